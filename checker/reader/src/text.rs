//! From bytes to text, however an editor saved them.

use super::error::{Fault, bail, ensure};
use hopump_kernel::certificate::MAGIC;
use hopump_kernel::limits::GRAMMAR_BYTES;

/// Decodes UTF-8 or UTF-16, drops a byte-order mark, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, Fault> {
    ensure!(
        !bytes.starts_with(MAGIC),
        None,
        "this is a certificate, not a grammar"
    );
    let fits = bytes.len() <= GRAMMAR_BYTES;
    ensure!(
        fits,
        None,
        "the file is over the size limit of {GRAMMAR_BYTES} bytes for a grammar"
    );
    // After an ASCII character at the start, UTF-16 shows even without its mark.
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8_or_latin1(bytes),
    };
    ensure!(
        !text.contains('\0'),
        None,
        "this is not text in UTF-8, UTF-16 or Latin-1: it holds a zero byte"
    );
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    Ok(text.replace(['\r', '\u{2028}', '\u{2029}'], "\n"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Fault> {
    let units: Vec<u16> = bytes
        .chunks_exact(2)
        .map(|pair| unit([pair[0], pair[1]]))
        .collect();
    let text = String::from_utf16(&units)
        .ok()
        .filter(|_| units.len() * 2 == bytes.len());
    text.map_or_else(
        || {
            bail!(
                None,
                "the file begins as UTF-16 text, but is damaged or cut short"
            )
        },
        Ok,
    )
}

/// A wrong guess at a code page can change only a terminal in quotes, and each theorem lists those.
fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}
