//! From bytes to text, however an editor saved them.

use crate::error::{Fault, bail};
use hopump_kernel::certificate::MAGIC;
use hopump_kernel::limits::GRAMMAR_BYTES;

pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';

/// A carriage return, and Unicode's separators of lines and of paragraphs.
const OTHER_LINE_ENDS: [char; 3] = ['\r', '\u{2028}', '\u{2029}'];

/// Decodes UTF-8 or UTF-16, drops a byte-order mark, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, Fault> {
    if bytes.starts_with(MAGIC) {
        bail!(None, "this is a certificate, not a grammar");
    }
    if bytes.len() > GRAMMAR_BYTES {
        bail!(
            None,
            "the file is over the size limit of {GRAMMAR_BYTES} bytes for a grammar"
        );
    }
    // After an ASCII character at the start, UTF-16 shows even without its mark.
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8_or_latin1(bytes),
    };
    if text.contains('\0') {
        bail!(
            None,
            "this is not text in UTF-8, UTF-16 or Latin-1: it holds a zero byte"
        );
    }
    let text = text.trim_start_matches(BYTE_ORDER_MARK);
    Ok(text.replace("\r\n", "\n").replace(OTHER_LINE_ENDS, "\n"))
}

/// Whether it is as [`decode`] leaves a text.
pub fn is_decoded(text: &str) -> bool {
    !text.contains('\0') && !text.contains(OTHER_LINE_ENDS)
}

/// Whether [`decode`] takes some of these bytes for Latin-1.
pub fn is_latin1(bytes: &[u8]) -> bool {
    let is_utf16 = bytes.contains(&0);
    !is_utf16 && str::from_utf8(bytes).is_err()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Fault> {
    let pairs = bytes.chunks_exact(2);
    let is_whole = pairs.remainder().is_empty();
    let units: Vec<u16> = pairs.map(|pair| unit([pair[0], pair[1]])).collect();
    match String::from_utf16(&units) {
        Ok(text) if is_whole => Ok(text),
        _ => bail!(
            None,
            "the file begins as UTF-16 text, but is damaged or cut short"
        ),
    }
}

/// A byte that is not valid UTF-8 is taken for Latin-1. If that guess is wrong, it can change only
/// a terminal in quotes, and each theorem lists those.
fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}

/// The character of a text that has just one.
pub fn only_character(text: &str) -> Option<char> {
    let mut characters = text.chars();
    match (characters.next(), characters.next()) {
        (Some(c), None) => Some(c),
        _ => None,
    }
}
