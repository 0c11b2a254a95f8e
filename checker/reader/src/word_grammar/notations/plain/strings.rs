//! Text in quotes under `--characters`. It may have any length, and `\u{a}` is a code point.

use super::spelling::{Backslash, Lexeme, Quotes, backslashes, is_unseen, quoted_up_to};
use crate::word_grammar::fault::{Result, refuse};

/// The last code point is U+10FFFF.
const HEX_DIGITS: usize = 6;

/// The string that `text` begins with. `at` is its place.
pub fn quoted_string(text: &str, at: usize) -> Result<Quotes> {
    let length = match quoted_up_to(text, usize::MAX) {
        Quotes::Closed(lexeme) => lexeme.length,
        other @ (Quotes::Absent | Quotes::Unclosed) => return Ok(other),
    };
    let written = &text[..length];
    let mut characters = written.char_indices();
    if let Some((offset, c)) = characters.find(|&(_, c)| c != '\t' && is_unseen(c)) {
        refuse!(at + offset, "{}", unseen(c));
    }

    let mut string = String::new();
    let mut done = 0;
    for backslash in backslashes(written) {
        let (c, end) = escape(written, backslash, at)?;
        string += &written[done..backslash.offset];
        string.push(c);
        done = end;
    }
    string += &written[done..];

    // The first and the last character are the quotes.
    string.pop();
    string.remove(0);
    Ok(Quotes::Closed(Lexeme::new(string, length)))
}

/// Why this character is refused where it stands for itself.
pub fn unseen(c: char) -> String {
    let code = u32::from(c);
    format!(
        "here is the character U+{code:04X}, which cannot be seen; \
         remove it, or write `\\u{{{code:x}}}` in quotes"
    )
}

/// The character that a backslash begins, and the offset of what follows that.
fn escape(written: &str, backslash: Backslash, at: usize) -> Result<(char, usize)> {
    let at = at + backslash.offset;
    let start = backslash.offset + '\\'.len_utf8();
    if let Some(c) = backslash.escapes {
        return Ok((c, start + c.len_utf8()));
    }

    let rest = &written[start..];
    let Some(inner) = rest.strip_prefix("u{") else {
        let next = rest.chars().next().unwrap_or_default();
        refuse!(
            at,
            "`\\{next}` may begin an escape, or be a backslash and `{next}`; write a backslash \
             as `\\\\`, and any character by its code point, as in `\\u{{a}}` for a line feed"
        );
    };
    let after = inner.trim_start_matches(|c: char| c.is_ascii_hexdigit());
    let digits = &inner[..inner.len() - after.len()];
    let is_well_formed = digits.len() <= HEX_DIGITS && after.starts_with('}');
    match u32::from_str_radix(digits, 16)
        .ok()
        .and_then(char::from_u32)
    {
        Some(c) if is_well_formed => Ok((c, written.len() - after.len() + '}'.len_utf8())),
        Some(_) | None => refuse!(
            at,
            "`\\u{{…}}` takes a character's code point in 1 to {HEX_DIGITS} hex digits: \
             at most 10ffff, and not d800 to dfff"
        ),
    }
}
