//! Characters, classes and strings as people read them. The escapes are those of a pattern.

use super::set::{CharSet, LAST_CODE_POINT};
use crate::visible::is_visible;

/// These have a meaning between the brackets of a class.
const SIGNS_IN_CLASS: &str = r"\[]^-";

/// Which characters stand for themselves.
#[derive(Clone, Copy)]
pub enum Repertoire {
    /// Those of ASCII that print. This does not depend on the version of Unicode.
    Ascii,
    /// All that can be seen.
    Visible,
}

/// A code point as itself, or as an escape. Each of the `signs` gets a backslash.
pub fn character(code: u32, signs: &str, repertoire: Repertoire) -> String {
    let stands_for_itself = |c: char| match repertoire {
        Repertoire::Ascii => c.is_ascii() && is_visible(c),
        Repertoire::Visible => is_visible(c),
    };
    match char::from_u32(code) {
        Some('\n') => r"\n".into(),
        Some('\r') => r"\r".into(),
        Some('\t') => r"\t".into(),
        Some(c) if signs.contains(c) => format!("\\{c}"),
        Some(c) if stands_for_itself(c) => c.into(),
        Some(_) | None => format!("\\u{{{code:X}}}"),
    }
}

/// A range as it stands in a class: `a`, `ab` or `a-z`.
pub fn range((first, last): (u32, u32), repertoire: Repertoire) -> String {
    let spell = |code| character(code, SIGNS_IN_CLASS, repertoire);
    match last - first {
        0 => spell(first),
        1 => spell(first) + &spell(last),
        _ => format!("{}-{}", spell(first), spell(last)),
    }
}

/// A set as a class, such as `[0-9]` or `[^"\\]`.
pub fn class(set: &CharSet) -> String {
    let complement = set.complement();
    let is_negated = set.contains(0) && set.contains(LAST_CODE_POINT) && !complement.is_empty();
    let (mut text, listed) = if is_negated {
        (String::from("[^"), &complement)
    } else {
        (String::from("["), set)
    };
    for &each in listed.ranges() {
        text += &range(each, Repertoire::Visible);
    }
    text + "]"
}

/// A string in double quotes.
pub fn string(codes: impl IntoIterator<Item = u32>) -> String {
    let mut text = String::from('"');
    for code in codes {
        text += &character(code, "\\\"", Repertoire::Visible);
    }
    text + "\""
}

/// Any text, made fit for one line of a message.
pub fn on_one_line(text: &str) -> String {
    let spell = |c: char| character(c.into(), "", Repertoire::Visible);
    text.chars().map(spell).collect()
}
