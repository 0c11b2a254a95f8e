//! Comments, in the three formats and in other notations that users may be used to.

/// What begins a comment in any of those notations.
const OPENINGS: [&str; 7] = ["#", "//", "/*", "(*", "--", "% ", "%%"];

/// Whether `text` begins with a comment of any notation.
pub fn begins(text: &str) -> bool {
    OPENINGS.iter().any(|opening| text.starts_with(opening))
}

/// The length of the comment that `text` begins with, or `None` if it is never closed.
pub fn length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'/', b'*', ..] => nested_length(text, b"/*", b"*/"),
        [b'(', b'*', ..] => nested_length(text, b"(*", b"*)"),
        _ => Some(text.find('\n').unwrap_or(text.len())),
    }
}

fn nested_length(text: &str, open: &[u8; 2], close: &[u8; 2]) -> Option<usize> {
    let mut depth = 1;
    let mut at = open.len();
    while depth > 0 {
        let pair = text.as_bytes().get(at..at + 2)?;
        if pair == open {
            depth += 1;
            at += open.len();
        } else if pair == close {
            depth -= 1;
            at += close.len();
        } else {
            at += 1;
        }
    }
    Some(at)
}
