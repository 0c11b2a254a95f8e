//! Recursion on terms, which can nest more deeply than any fixed stack allows.

/// Runs a recursive call, on a new stack segment when the current one is nearly full.
pub fn deeper<T>(call: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, call)
}
