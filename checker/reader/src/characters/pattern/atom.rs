//! The parts of a pattern that match one character: a literal, `.`, an escape or a class.

use crate::characters::set::{CharSet, LAST_CODE_POINT};
use crate::cursor::Cursor;
use crate::error::{Fault, bail};

/// The classes of POSIX, in ASCII. Each range is a pair of characters.
const NAMED_CLASSES: [(&str, &str); 12] = [
    ("alnum", "09AZaz"),
    ("alpha", "AZaz"),
    ("blank", "\t\t  "),
    ("cntrl", "\0\x1f\x7f\x7f"),
    ("digit", DIGITS),
    ("graph", "!~"),
    ("lower", "az"),
    ("print", " ~"),
    ("punct", "!/:@[`{~"),
    ("space", SPACES),
    ("upper", "AZ"),
    ("xdigit", "09AFaf"),
];

/// The digits after `\u`.
const UNIT_DIGITS: usize = 4;

const DIGITS: &str = "09";
const SPACES: &str = "\t\r  ";
const WORD_CHARACTERS: &str = "09AZ__az";

/// The set of the ranges that a text lists as pairs.
fn ranges(pairs: &str) -> CharSet {
    let pairs = pairs.as_bytes().chunks(2);
    CharSet::new(pairs.map(|it| (it[0].into(), it[1].into())).collect())
}

fn single(code: u32) -> CharSet {
    CharSet::new(vec![(code, code)])
}

/// Reads one atom. The pattern must not be at its end.
pub fn atom(cursor: &mut Cursor) -> Result<CharSet, Fault> {
    let at = cursor.at();
    if cursor.eat(".") {
        Ok(CharSet::all())
    } else if cursor.eat("[") {
        class(cursor, at)
    } else {
        literal_or_escape(cursor)
    }
}

fn literal_or_escape(cursor: &mut Cursor) -> Result<CharSet, Fault> {
    let at = cursor.at();
    match cursor.advance() {
        Some('\\') => escape(cursor, at),
        Some(c) => Ok(CharSet::of(c)),
        None => bail!(at, "the pattern ends too soon"),
    }
}

/// What follows the backslash `at`.
fn escape(cursor: &mut Cursor, at: usize) -> Result<CharSet, Fault> {
    let Some(c) = cursor.advance() else {
        bail!(at, r"the pattern ends in `\`; the character is `\\`");
    };
    let name = match c {
        'd' => return Ok(ranges(DIGITS)),
        's' => return Ok(ranges(SPACES)),
        'w' => return Ok(ranges(WORD_CHARACTERS)),
        'D' => return Ok(ranges(DIGITS).complement()),
        'S' => return Ok(ranges(SPACES).complement()),
        'W' => return Ok(ranges(WORD_CHARACTERS).complement()),
        'n' => return Ok(CharSet::of('\n')),
        'r' => return Ok(CharSet::of('\r')),
        't' => return Ok(CharSet::of('\t')),
        'f' => return Ok(CharSet::of('\x0c')),
        'v' => return Ok(CharSet::of('\x0b')),
        'x' => return code_point(cursor, 2, at),
        'u' if at_surrogate_pair(cursor) => bail!(
            at,
            r"a pair of surrogates is not one character here; write it as in `\u{{1F600}}`"
        ),
        'u' => return code_point(cursor, UNIT_DIGITS, at),
        'U' => return code_point(cursor, 8, at),
        '1'..='9' | 'k' | 'g' => "a backreference",
        'b' | 'B' | '<' | '>' => "a word boundary",
        'A' | 'z' | 'Z' | 'G' => "an anchor",
        'p' | 'P' => "a Unicode property",
        _ if c.is_alphanumeric() => "an unknown escape",
        _ => return Ok(CharSet::of(c)),
    };
    bail!(at, "`\\{c}` is {name}, which a pattern cannot have")
}

/// Whether what follows a `\u` is as in JSON's `\uD83D\uDE00`.
fn at_surrogate_pair(cursor: &Cursor) -> bool {
    let unit = |text: &str| u32::from_str_radix(text.get(..UNIT_DIGITS)?, 16).ok();
    let after = cursor.rest().get(UNIT_DIGITS..).unwrap_or_default();
    let high = unit(cursor.rest());
    let low = after.strip_prefix(r"\u").and_then(unit);
    matches!((high, low), (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)))
}

/// So many hexadecimal digits, or any number of them in braces.
fn code_point(cursor: &mut Cursor, width: usize, at: usize) -> Result<CharSet, Fault> {
    let digits = if cursor.eat("{") {
        let digits = cursor.take_while(|c| c.is_ascii_hexdigit());
        if cursor.eat("}") { digits } else { "" }
    } else {
        let digits = cursor.rest().get(..width).unwrap_or_default();
        cursor.skip(digits.len());
        digits
    };
    if digits.is_empty() || !digits.chars().all(|c| c.is_ascii_hexdigit()) {
        bail!(at, r"a code point is written as in `\x41` or `\u{{1F600}}`");
    }
    match u32::from_str_radix(digits, 16) {
        Ok(code) if code <= LAST_CODE_POINT => Ok(single(code)),
        _ => bail!(at, "this is past U+10FFFF, the last code point"),
    }
}

/// What follows the `[` at `start`.
fn class(cursor: &mut Cursor, start: usize) -> Result<CharSet, Fault> {
    if let Some((name, _)) = name_of_class(cursor, ":") {
        bail!(start, "a named class goes in a class: `[[:{name}:]]`");
    }
    let is_negated = cursor.eat("^");
    let mut members = Vec::new();
    // A `]` that comes first is a character.
    while members.is_empty() || !cursor.eat("]") {
        if cursor.peek().is_none() {
            bail!(start, r"this `[` is never closed; the character is `\[`");
        }
        members.extend_from_slice(class_item(cursor)?.ranges());
    }

    let listed = CharSet::new(members);
    let set = if is_negated {
        listed.complement()
    } else {
        listed
    };
    if set.is_empty() {
        bail!(start, "this class has no character");
    }
    Ok(set)
}

/// The known name, and the ranges, if `opening`, that name and `:]` come next.
fn name_of_class(cursor: &Cursor, opening: &str) -> Option<(&'static str, &'static str)> {
    let rest = cursor.rest().strip_prefix(opening)?;
    let comes_next = |name| {
        rest.strip_prefix(name)
            .is_some_and(|it| it.starts_with(":]"))
    };
    NAMED_CLASSES
        .into_iter()
        .find(|&(name, _)| comes_next(name))
}

/// A character, a range, an escape or a named class.
fn class_item(cursor: &mut Cursor) -> Result<CharSet, Fault> {
    let at = cursor.at();
    let first = class_member(cursor)?;
    let is_range = cursor.rest().starts_with('-') && !cursor.rest().starts_with("-]");
    if !is_range {
        return Ok(first);
    }

    cursor.advance();
    let last = class_member(cursor)?;
    match (first.single(), last.single()) {
        (Some(first), Some(last)) if first <= last => Ok(CharSet::new(vec![(first, last)])),
        (Some(_), Some(_)) => bail!(at, "this range goes backwards"),
        _ => bail!(
            at,
            r"a range lies between two characters; the hyphen is `\-`"
        ),
    }
}

fn class_member(cursor: &mut Cursor) -> Result<CharSet, Fault> {
    if let Some((name, pairs)) = name_of_class(cursor, "[:") {
        cursor.skip("[:".len() + name.len() + ":]".len());
        return Ok(ranges(pairs));
    }
    for opening in ["[:", "[=", "[."] {
        if cursor.rest().starts_with(opening) {
            bail!(
                cursor.at(),
                "`{opening}` begins no class that is known, such as `[:alpha:]`; \
                 the character is `\\[`"
            );
        }
    }
    literal_or_escape(cursor)
}
