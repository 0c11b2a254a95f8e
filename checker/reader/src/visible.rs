//! Which characters can be seen, and how others are shown.

/// The Hangul fillers and the blank Braille pattern, which Unicode counts as letters and signs.
const BLANKS: [char; 5] = ['\u{115f}', '\u{1160}', '\u{2800}', '\u{3164}', '\u{ffa0}'];

/// Whether a reader can tell that it is there, and that it is no plain space. The space itself
/// counts as visible.
pub fn is_visible(c: char) -> bool {
    if c.is_ascii() {
        return !c.is_control();
    }
    // The standard library escapes spaces, controls, marks that combine and what is unassigned.
    c.escape_debug().len() == 1 && !BLANKS.contains(&c)
}

/// The text, with an escape such as `\u{1b}` for each character that passes the test.
pub fn escape_where(text: &str, needs_escape: impl Fn(char) -> bool) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        if needs_escape(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}
