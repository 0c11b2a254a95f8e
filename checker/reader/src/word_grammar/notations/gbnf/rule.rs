//! Rules, and the signs and counts in them.

use super::{doubts, terminals};
use crate::characters::CharSet;
use crate::cursor::{Cursor, Span, quoted};
use crate::notation::Notation;
use crate::word_grammar::fault::{Fault, Result, refuse};
use crate::word_grammar::notations::common::body::{Body, Count, ROUND};
use crate::word_grammar::notations::common::doubts::{Doubt, Doubts};
use crate::word_grammar::notations::common::literals::{self, DECIMAL};
use crate::word_grammar::notations::common::slips::{self, Advice};
use crate::word_grammar::tree::{Definition, Expr, Name, Role, Tree};

const ADVICE: &[Advice] = &[
    (&["'"], "a string has double quotes"),
    (&["::="], "each rule begins on a line of its own"),
    (&["//", "/*"], "a comment begins with `#`"),
    (
        &[";"],
        "a rule ends with its line, and a comment begins with `#`",
    ),
    (&[","], "the parts of a sequence are separated by spaces"),
    (&["\\"], "an escape belongs in a string or a class"),
    (&["]"], "in a class, a bracket is written `\\]`"),
];

const LINE_ENDS_RULE: &str = "a line break ends a rule, unless it is in brackets or next to a `|`";

pub fn parse(file: Span, tree: &mut Tree) -> Result<()> {
    let mut cursor = Cursor::new(file);
    let mut doubts = Doubts::default();
    let first_node = tree.nodes.len();
    skip_gap(&mut cursor);
    while !cursor.is_at_end() {
        let definition = rule(&mut cursor, tree, &mut doubts)?;
        tree.definitions.push(definition);
        skip_gap(&mut cursor);
    }
    doubts::find(tree, first_node, &cursor, &mut doubts);
    doubts.give_to(tree);
    Ok(())
}

/// Passes over white space and comments.
fn skip_gap(cursor: &mut Cursor) {
    cursor.skip_blanks_and_lines();
    while cursor.sees("#") {
        cursor.skip_rest_of_line();
        cursor.skip_blanks_and_lines();
    }
}

/// It is empty if none comes next.
fn name<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    cursor.take_while(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_')
}

fn rule(cursor: &mut Cursor, tree: &mut Tree, doubts: &mut Doubts) -> Result<Definition> {
    let at = cursor.at();
    let name = head(cursor)?;
    let mut body = Body::new(tree);
    let mut end = cursor.at();
    let mut opening_bar = None;
    loop {
        skip_gap(cursor);
        let is_on_new_line = cursor.since(end).contains('\n');
        let may_end = is_on_new_line && body.ends_in_item() && !body.is_in_brackets();
        if cursor.is_at_end() || (may_end && !cursor.sees("|")) {
            break;
        }
        if is_on_new_line && begins_rule(*cursor) {
            body.check_closed()?;
            refuse!(
                end,
                "after `::=` or `|` a rule goes on in the next line, but there another begins; \
                 write `\"\"` for the empty word"
            );
        }

        if body.is_empty() && cursor.sees("|") {
            opening_bar = Some(cursor.at());
        }
        // llama.cpp refuses a `|` where the rule has ended, so it does not settle this one's meaning.
        if may_end && let Some(at) = opening_bar.take() {
            let cause = "the empty word is an alternative before this `|`; \
                         write `\"\"` for it, or remove the `|`";
            doubts.add(Doubt::EmptyAlternative, at, cause);
        }
        step(cursor, &mut body)?;
        end = cursor.at();
    }
    Ok(Definition {
        name: Name {
            text: name.into(),
            at,
        },
        role: Role::Whole,
        parameters: Vec::new(),
        pops: None,
        body: body.finish(end)?,
        span: at..end,
    })
}

/// Reads a name and `::=`.
fn head<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str> {
    let at = cursor.at();
    let name = name(cursor);
    if name.is_empty() {
        let mut fault = slips::no_name(cursor, Notation::Gbnf, "::=", "# …");
        if cursor.sees_one(|c| "\"[(".contains(c)) && !cursor.sees("(*") {
            fault.cause += &format!("; {LINE_ENDS_RULE}");
        }
        return Err(fault);
    }
    cursor.skip_blanks();
    if cursor.eat("::=") {
        return Ok(name);
    }
    if slips::sees_defining_sign(cursor) {
        return Err(slips::no_sign(cursor, Notation::Gbnf, "::=", name, at));
    }
    let name = quoted(name);
    let cause = format!("{name} begins a rule, but no `::=` follows it; {LINE_ENDS_RULE}");
    Err(Fault::new(at, cause))
}

fn begins_rule(mut cursor: Cursor) -> bool {
    let has_name = !name(&mut cursor).is_empty();
    cursor.skip_blanks();
    has_name && cursor.sees("::=")
}

/// Reads one element, count or sign.
fn step(cursor: &mut Cursor, body: &mut Body) -> Result<()> {
    let at = cursor.at();
    let name = name(cursor);
    if !name.is_empty() {
        return body.item(Expr::Name(name.into()), at..cursor.at());
    }
    if cursor.sees("\"") {
        return terminals::string(cursor, body);
    }
    if cursor.sees("[") {
        return terminals::class(cursor, body);
    }
    if cursor.sees("<") || cursor.sees("!<") {
        return terminals::token(cursor, body);
    }
    if cursor.sees("{") {
        let count = braces(cursor)?;
        return body.count_last(count, at..cursor.at());
    }

    let before = *cursor;
    let sign = cursor.advance();
    let span = at..cursor.at();
    match sign {
        Some('.') => body.item(Expr::Class(CharSet::all()), span),
        Some('*') => body.count_last(Count::ANY, span),
        Some('+') => body.count_last(Count::SOME, span),
        Some('?') => body.count_last(Count::OPTION, span),
        Some('|') => body.bar(at),
        Some('(') => body.open(&ROUND, at),
        Some(')') => body.close(ROUND.closing, at),
        _ => Err(slips::unexpected(&before, Notation::Gbnf, ADVICE)),
    }
}

/// Reads a count like `{2,5}`.
fn braces(cursor: &mut Cursor) -> Result<Count> {
    let at = cursor.at();
    cursor.advance();
    let least = spaced_number(cursor);
    let mut most = least;
    if cursor.eat(",") {
        most = spaced_number(cursor);
    }
    match least {
        Some(least) if cursor.eat("}") => literals::count(cursor, at, least, most),
        _ => refuse!(
            at,
            "a count is written like `x{{3}}`, `x{{3,}}` or `x{{0,3}}`, and any number of `x` is `x*`"
        ),
    }
}

fn spaced_number(cursor: &mut Cursor) -> Option<u32> {
    skip_gap(cursor);
    let number = literals::number(cursor, DECIMAL);
    skip_gap(cursor);
    number
}
