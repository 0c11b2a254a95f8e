//! Strings, numeric values and prose.

use super::layout;
use crate::characters::CharSet;
use crate::cursor::{Cursor, is_blank, quoted};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::notations::common::body::Body;
use crate::word_grammar::notations::common::doubts::Doubts;
use crate::word_grammar::notations::common::literals::{self, DECIMAL, HEXADECIMAL, Members};
use crate::word_grammar::tree::Expr;

const BINARY: u32 = 2;

const VALUES: &str = "values are written like `%x41`, `%d65`, `%b1000001`, `%x41-5A` or `%x0D.0A`";

/// Reads what begins with `"` or `%`.
pub fn terminal(cursor: &mut Cursor, body: &mut Body, doubts: &mut Doubts) -> Result<()> {
    let start = cursor.at();
    // A string without a prefix means what it does with `%i`.
    let mut kind = Some('i');
    if cursor.eat("%") {
        kind = cursor.advance().map(|c| c.to_ascii_lowercase());
    }
    let set_of = match kind {
        Some('b') => return value(cursor, body, start, BINARY),
        Some('d') => return value(cursor, body, start, DECIMAL),
        Some('x') => return value(cursor, body, start, HEXADECIMAL),
        Some('i') if cursor.sees("\"") => either_case,
        Some('s') if cursor.sees("\"") => CharSet::of,
        _ => refuse!(
            start,
            "`%` begins a value like `%x41`, `%d65` or `%b1000001`, or a string like `%s\"a\"`"
        ),
    };
    let text = literals::string(cursor, '"')?;
    doubts.on_doubled_quote(cursor, '"', "as `DQUOTE`");
    body.string(text.chars().map(set_of), start..cursor.at())
}

fn either_case(c: char) -> CharSet {
    let lower = c.to_ascii_lowercase().into();
    let upper = c.to_ascii_uppercase().into();
    CharSet::new(vec![(lower, lower), (upper, upper)])
}

/// Reads what follows `%x`, `%d` or `%b`.
fn value(cursor: &mut Cursor, body: &mut Body, start: usize, radix: u32) -> Result<()> {
    let first = code(cursor, radix)?;
    if cursor.eat("-") {
        let last = code(cursor, radix)?;
        check_end(cursor)?;
        let range = literals::range(cursor, start, first, last)?;
        let class = literals::class(vec![range], Members::Listed, cursor.since(start));
        return body.item(class, start..cursor.at());
    }

    let mut codes = vec![first];
    while cursor.eat(".") {
        codes.push(code(cursor, radix)?);
    }
    check_end(cursor)?;
    let span = start..cursor.at();
    match literals::sets_of(&codes) {
        Some(sets) => body.string(sets, span),
        None => body.item(literals::past_unicode(cursor.since(start)), span),
    }
}

fn code(cursor: &mut Cursor, radix: u32) -> Result<u32> {
    match literals::number(cursor, radix) {
        Some(code) => Ok(code),
        None => refuse!(cursor.at(), "a digit of base {radix} is missing; {VALUES}"),
    }
}

fn check_end(cursor: &Cursor) -> Result<()> {
    match cursor.peek() {
        Some('-' | '.') => refuse!(
            cursor.at(),
            "a value is either one range or a series with `.`; {VALUES}"
        ),
        Some(c) if c.is_ascii_alphanumeric() => refuse!(
            cursor.at(),
            "`{c}` is no digit in the base of this value; {VALUES}"
        ),
        _ => Ok(()),
    }
}

/// Reads what begins with `<`. RFCs wrap long prose, so it goes on in lines that begin no rule.
pub fn prose(cursor: &mut Cursor, body: &mut Body) -> Result<()> {
    let start = cursor.at();
    cursor.take_while(|c| c != '>' && c != '\n');
    while !cursor.eat(">") {
        let is_wrapped = cursor.eat("\n") && !cursor.take_while(is_blank).is_empty();
        if !is_wrapped || layout::begins_rule(*cursor) || cursor.sees(";") {
            refuse!(start, "this `<` begins prose, and has no `>` on its line");
        }
        // A second `<` shows that the first was left open.
        cursor.take_while(|c| !"<>\n".contains(c));
    }
    let cause = format!(
        "{} is prose, which has no meaning as a grammar; \
         write it out, or give a file that defines its rule with --with",
        quoted(cursor.since(start))
    );
    body.item(Expr::Meaningless(cause), start..cursor.at())
}
