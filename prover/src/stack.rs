//! Recursion on terms, which can nest more deeply than any fixed stack allows.

/// Runs a recursive call, on a new stack segment when the current one is nearly full.
pub fn deeper<T>(call: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, call)
}

/// Runs a call that may recurse through so many nodes several times. New segments would be given
/// back to the system after each time, and have to be faulted in again. One that has room for all
/// is reused.
pub fn roomy<T>(nodes: usize, call: impl FnOnce() -> T) -> T {
    const BYTES_PER_NODE: usize = 2 << 10;
    let bytes = nodes.saturating_mul(BYTES_PER_NODE).min(1 << 30);
    stacker::maybe_grow(bytes, bytes, call)
}
