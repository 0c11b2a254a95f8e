//! Strings, classes and tokens.

use crate::cursor::{Cursor, quoted};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::notations::common::body::Body;
use crate::word_grammar::notations::common::literals::{self, CODE_ESCAPES, HEXADECIMAL, Members};
use crate::word_grammar::tree::Expr;

/// Reads what begins with `"`.
pub fn string(cursor: &mut Cursor, body: &mut Body) -> Result<()> {
    let start = cursor.at();
    cursor.advance();
    let mut codes = Vec::new();
    while !cursor.eat("\"") {
        let Some(code) = character(cursor)? else {
            refuse!(
                start,
                "this string is not closed on its line; a line break in it is written `\\n`"
            );
        };
        codes.push(code);
    }
    let span = start..cursor.at();
    match literals::sets_of(&codes) {
        Some(sets) => body.string(sets, span),
        None => body.item(literals::past_unicode(cursor.since(start)), span),
    }
}

/// Reads what begins with `[`.
pub fn class(cursor: &mut Cursor, body: &mut Body) -> Result<()> {
    let start = cursor.at();
    cursor.advance();
    let mut members = Members::Listed;
    if cursor.eat("^") {
        members = Members::Unlisted;
    }

    let mut ranges = Vec::new();
    while !cursor.eat("]") {
        let at = cursor.at();
        let first = member(cursor, start)?;
        let mut last = first;
        if !cursor.sees("-]") && cursor.eat("-") {
            last = member(cursor, start)?;
        }
        ranges.push(literals::range(cursor, at, first, last)?);
    }
    // llama.cpp takes both `[]` and `[^]` for the empty word, which no writer means.
    if ranges.is_empty() {
        refuse!(
            start,
            "this class lists nothing; write `.` for any character, and `\\]` for a bracket"
        );
    }
    let class = literals::class(ranges, members, cursor.since(start));
    body.item(class, start..cursor.at())
}

fn member(cursor: &mut Cursor, start_of_class: usize) -> Result<u32> {
    match character(cursor)? {
        Some(code) => Ok(code),
        None => refuse!(start_of_class, "this class has no `]` on its line"),
    }
}

/// A character or an escape. The end of the line gives none.
fn character(cursor: &mut Cursor) -> Result<Option<u32>> {
    let at = cursor.at();
    let is_escape = cursor.eat("\\");
    let c = match cursor.advance() {
        None | Some('\n') => return Ok(None),
        Some(c) if !is_escape => c,
        Some('n') => '\n',
        Some('r') => '\r',
        Some('t') => '\t',
        Some(c @ ('\\' | '"' | '[' | ']' | '-')) => c,
        Some(letter) => return code_escape(cursor, at, letter).map(Some),
    };
    Ok(Some(c.into()))
}

/// The rest of an escape like `\x41`, whose letter has been read.
fn code_escape(cursor: &mut Cursor, at: usize, letter: char) -> Result<u32> {
    let Some(&(_, length)) = CODE_ESCAPES.iter().find(|(known, _)| *known == letter) else {
        refuse!(
            at,
            "`\\{letter}` is no escape of GBNF, which has \
             `\\n \\r \\t \\\\ \\\" \\[ \\] \\- \\xHH \\uHHHH \\UHHHHHHHH`"
        );
    };
    let mut code = 0;
    for _ in 0..length {
        let Some(digit) = cursor.advance().and_then(|c| c.to_digit(HEXADECIMAL)) else {
            refuse!(at, "`\\{letter}` needs {length} hexadecimal digits");
        };
        code = code * HEXADECIMAL + digit;
    }
    Ok(code)
}

/// Reads what begins with `<` or `!<`.
pub fn token(cursor: &mut Cursor, body: &mut Body) -> Result<()> {
    let start = cursor.at();
    cursor.take_while(|c| c != '>' && c != '\n');
    if !cursor.eat(">") {
        refuse!(start, "this token has no `>` on its line");
    }
    let cause = format!(
        "{} speaks of a model's tokens, which have no meaning as characters; \
         text goes in quotes, and a rule's name has no angle brackets",
        quoted(cursor.since(start))
    );
    body.item(Expr::Meaningless(cause), start..cursor.at())
}
