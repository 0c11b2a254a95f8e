//! Strings without escapes, numbers, and code points.

use super::body::Count;
use crate::characters::{CharSet, LAST_CODE_POINT};
use crate::cursor::{Cursor, quoted};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::tree::Expr;
use hopump_kernel::limits::COUNT;

pub const DECIMAL: u32 = 10;
pub const HEXADECIMAL: u32 = 16;

/// After a backslash, these are escapes in most programming languages or regular expressions.
const ESCAPE_LETTERS: &str = "nrtfv0dswDSW";

/// The escapes that give a code point, and the number of their digits.
pub const CODE_ESCAPES: [(char, usize); 3] = [('x', 2), ('u', 4), ('U', 8)];

/// The text between the quote that comes next and the same quote after it.
pub fn string<'a>(cursor: &mut Cursor<'a>, quote: char) -> Result<&'a str> {
    let start = cursor.at();
    cursor.advance();
    let text = cursor.take_while(|c| c != quote && c != '\n');
    if cursor.advance() == Some(quote) {
        return Ok(text);
    }
    let earlier = cursor.rewound(start).before().rsplit('\n').next();
    if earlier.is_some_and(|line| line.contains(&format!("\\{quote}"))) {
        refuse!(
            start,
            "this quote begins a string that is not closed on its line; \
             a backslash does not escape a quote"
        );
    }
    refuse!(start, "this string is not closed on its line")
}

/// The first thing in a text that other notations read as an escape, such as `\n`. After a
/// backslash, each of the `signs` counts too.
pub fn seeming_escape<'a>(text: &'a str, signs: &str) -> Option<(usize, &'a str)> {
    let mut characters = text.char_indices();
    while let Some((offset, c)) = characters.next() {
        if c != '\\' {
            continue;
        }
        let (_, letter) = characters.next()?;
        let end = offset + 1 + letter.len_utf8();
        if ESCAPE_LETTERS.contains(letter) || signs.contains(letter) {
            return Some((offset, &text[offset..end]));
        }
        if let Some(length) = length_of_code(letter, &text[end..]) {
            return Some((offset, &text[offset..end + length]));
        }
    }
    None
}

/// The length of the `41` in `\x41`, or of the brace in `\u{41}` and `\p{L}`. A text that ends with
/// the brace is how a grammar describes such an escape.
fn length_of_code(letter: char, rest: &str) -> Option<usize> {
    if "xupP".contains(letter) && rest.starts_with('{') && rest != "{" {
        return Some(1);
    }
    let &(_, length) = CODE_ESCAPES.iter().find(|(known, _)| *known == letter)?;
    let digits = rest.get(..length)?;
    if digits.chars().all(|c| c.is_ascii_hexdigit()) {
        Some(length)
    } else {
        None
    }
}

/// The number that comes next, if one does. One that is too large gives `u32::MAX`.
pub fn number(cursor: &mut Cursor, radix: u32) -> Option<u32> {
    let digits = cursor.take_while(|c| c.is_digit(radix));
    if digits.is_empty() {
        return None;
    }
    Some(u32::from_str_radix(digits, radix).unwrap_or(u32::MAX))
}

/// The count that is written from `start` up to the cursor, if its bounds are in order.
pub fn count(cursor: &Cursor, start: usize, least: u32, most: Option<u32>) -> Result<Count> {
    let text = || quoted(cursor.since(start));
    if least.max(most.unwrap_or(0)) > COUNT {
        refuse!(start, "the count {} is over the limit of {COUNT}", text());
    }
    if most.is_some_and(|most| most < least) {
        refuse!(
            start,
            "the count {} is reversed; the smaller number comes first",
            text()
        );
    }
    Ok(Count::new(least, most))
}

/// The range that is written from `start` up to the cursor, if its ends are in order.
pub fn range(cursor: &Cursor, start: usize, first: u32, last: u32) -> Result<(u32, u32)> {
    if last < first {
        refuse!(
            start,
            "the range {} is reversed; the lower end comes first",
            quoted(cursor.since(start))
        );
    }
    Ok((first, last))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Members {
    Listed,
    Unlisted,
}

/// The class that is written as `text`.
pub fn class(ranges: Vec<(u32, u32)>, members: Members, text: &str) -> Expr {
    if ranges.iter().any(|&(_, last)| last > LAST_CODE_POINT) {
        return past_unicode(text);
    }
    let listed = CharSet::new(ranges);
    match members {
        Members::Listed => Expr::Class(listed),
        Members::Unlisted => Expr::Class(listed.complement()),
    }
}

pub fn past_unicode(text: &str) -> Expr {
    Expr::Meaningless(format!(
        "{} goes past U+10FFFF, the last code point of Unicode",
        quoted(text)
    ))
}

/// A set for each of these code points, unless one is past the last.
pub fn sets_of(codes: &[u32]) -> Option<impl Iterator<Item = CharSet>> {
    if codes.iter().any(|&code| code > LAST_CODE_POINT) {
        return None;
    }
    Some(codes.iter().map(|&code| CharSet::new(vec![(code, code)])))
}
