//! Rules, and the signs and counts in them.

use super::{layout, terminals};
use crate::cursor::{Cursor, Span, is_blank, quoted};
use crate::notation::Notation;
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::notations::common::body::{Body, ROUND, SQUARE};
use crate::word_grammar::notations::common::doubts::{Doubt, Doubts};
use crate::word_grammar::notations::common::literals::{self, DECIMAL};
use crate::word_grammar::notations::common::slips::{self, Advice};
use crate::word_grammar::tree::{Definition, Expr, Name, Role, Tree};

const ADVICE: &[Advice] = &[
    (&["|"], "alternatives are separated by `/`"),
    (
        &["'"],
        "a string has double quotes, and `%s\"a\"` keeps its case",
    ),
    (
        &["::=", ":=", "="],
        "each rule begins on a line of its own, with a name and `=`",
    ),
    (&["+"], "one or more of `x` is `1*x`"),
    (&["?"], "an optional `x` is `[x]`"),
    (
        &["{"],
        "any number of `x` is `*x`, and two to five are `2*5x`",
    ),
    (
        &["-", "..", "…"],
        "a range is written like `%x41-5A`, and there are no exceptions",
    ),
    (&[","], "the parts of a sequence are separated by spaces"),
    (
        &["."],
        "a rule ends with its last line, and needs no sign for that",
    ),
    (
        &["\\"],
        "there are no escapes, so write `DQUOTE` or a value like `%x0A`",
    ),
    (&["#", "//", "/*"], "a comment begins with `;`"),
];

pub fn parse(file: Span, tree: &mut Tree) -> Result<()> {
    let mut cursor = Cursor::new(file);
    let mut doubts = Doubts::default();
    layout::skip_gap(&mut cursor);
    while !cursor.is_at_end() {
        let definition = rule(&mut cursor, tree, &mut doubts)?;
        tree.definitions.push(definition);
    }
    doubts.give_to(tree);
    Ok(())
}

/// Reads a rule and the gap after it.
fn rule(cursor: &mut Cursor, tree: &mut Tree, doubts: &mut Doubts) -> Result<Definition> {
    let at = cursor.at();
    let margin = layout::margin(cursor).unwrap_or(0);
    let Some(name) = layout::name(cursor) else {
        return Err(slips::no_name(cursor, Notation::Abnf, "=", "; …"));
    };
    layout::skip_gap(cursor);
    let role = if cursor.eat("=/") {
        Role::Further
    } else if cursor.eat("=") {
        Role::Whole
    } else {
        return Err(slips::no_sign(cursor, Notation::Abnf, "=", name, at));
    };

    let mut body = Body::new(tree);
    let mut end = cursor.at();
    layout::skip_gap(cursor);
    while !cursor.is_at_end() && !layout::begins_rule(*cursor) {
        check_indentation(cursor, &body, margin)?;
        step(cursor, &mut body, doubts)?;
        end = cursor.at();
        layout::skip_gap(cursor);
    }
    body.check_closed()?;
    check_side(&body, end)?;
    Ok(Definition {
        name: Name {
            text: name.into(),
            at,
        },
        role,
        parameters: Vec::new(),
        pops: None,
        body: body.finish(end)?,
        span: at..end,
    })
}

/// A line goes on with a rule if it is indented further than the rule's name, or if it cannot be
/// meant in another way.
fn check_indentation(cursor: &Cursor, body: &Body, margin_of_rule: usize) -> Result<()> {
    let is_outdented = layout::margin(cursor).is_some_and(|it| it <= margin_of_rule);
    let may_end = body.ends_in_item() && !body.is_in_brackets();
    if is_outdented && may_end && !cursor.sees_one(|c| "/|".contains(c)) {
        if cursor.sees_one(|c| "#<".contains(c)) {
            return Err(slips::no_name(cursor, Notation::Abnf, "=", "; …"));
        }
        refuse!(
            cursor.at(),
            "this line does not begin with a name and `=`; \
             indent it further if it goes on with the rule above, or put `;` before a comment"
        );
    }
    Ok(())
}

fn check_side(body: &Body, at: usize) -> Result<()> {
    if body.is_side_empty() {
        refuse!(
            at,
            "an alternative is missing here; the empty word is `\"\"`"
        );
    }
    Ok(())
}

/// Reads one element, count or sign.
fn step(cursor: &mut Cursor, body: &mut Body, doubts: &mut Doubts) -> Result<()> {
    let at = cursor.at();
    if let Some(name) = layout::name(cursor) {
        return body.item(Expr::Name(name.into()), at..cursor.at());
    }
    for brackets in [&ROUND, &SQUARE] {
        if cursor.eat(brackets.opening) {
            return body.open(brackets, at);
        }
        if cursor.eat(brackets.closing) {
            check_side(body, at)?;
            return body.close(brackets.closing, at);
        }
    }
    match cursor.peek() {
        // `a /*b` is a choice, so only a star that repeats nothing shows a comment.
        Some('/') if !cursor.sees("//") && !cursor.sees("/* ") => {
            if body.is_empty() {
                refuse!(
                    at,
                    "nothing stands before this `/`; `=/` has no space in it"
                );
            }
            cursor.advance();
            check_side(body, at)?;
            body.bar(at)
        }
        Some('"' | '%') => terminals::terminal(cursor, body, doubts),
        Some('<') => terminals::prose(cursor, body),
        Some('#') if cursor.rest()[1..].starts_with(is_blank) => {
            Err(slips::unexpected(cursor, Notation::Abnf, ADVICE))
        }
        Some('0'..='9' | '*' | '#') => count(cursor, body, doubts),
        _ => Err(slips::unexpected(cursor, Notation::Abnf, ADVICE)),
    }
}

fn count(cursor: &mut Cursor, body: &mut Body, doubts: &mut Doubts) -> Result<()> {
    let at = cursor.at();
    let is_glued = body.ends_in_item() && !cursor.before().ends_with(char::is_whitespace);
    let least = literals::number(cursor, DECIMAL);
    let mut most = least;
    if cursor.eat("*") || cursor.eat("#") {
        most = literals::number(cursor, DECIMAL);
    }
    let text = cursor.since(at);
    if !cursor.sees_one(|c| c.is_ascii_alphabetic() || "([\"%<".contains(c)) {
        refuse!(
            at,
            "the count {} must stand right before what it repeats, as in `*x` or `1*4DIGIT`; \
             characters are written like `\"1\"` or `%x30-39`",
            quoted(text)
        );
    }
    if text.contains('#') {
        return body.item(list(text), at..cursor.at());
    }

    if is_glued && text.starts_with('*') {
        let cause = "this `*` repeats what follows it; \
                     put a space before it, or move it before what it is meant to repeat";
        doubts.add(Doubt::StarBetween, at, cause);
    }
    if text == "0" {
        doubt_zero(*cursor, doubts);
    }
    let count = literals::count(cursor, at, least.unwrap_or(0), most)?;
    body.count_next(count, at)
}

/// RFC 9110 expands such a list in one way for senders, and in another for recipients.
fn list(count: &str) -> Expr {
    Expr::Meaningless(format!(
        "{} begins a list of HTTP, which is no part of RFC 5234; \
         write `1#x` out, for instance as `x *( OWS \",\" OWS x )`",
        quoted(count)
    ))
}

/// `0x41`, and the `0A` in `%x0D 0A`, repeat a rule zero times. That rule need not even exist.
fn doubt_zero(mut cursor: Cursor, doubts: &mut Doubts) {
    let at = cursor.at() - 1;
    let name = layout::name(&mut cursor).unwrap_or_default();
    let digits = name.strip_prefix(['x', 'X']).unwrap_or(name);
    if !digits.is_empty() && digits.chars().all(|c| c.is_ascii_hexdigit()) {
        let cause = format!(
            "{} repeats a rule zero times; write `\"\"` for the empty word, \
             and a value like `%x0A` for a character",
            quoted(cursor.since(at))
        );
        doubts.add(Doubt::ZeroCount, at, cause);
    }
}
