//! The EBNF of XML 1.0, section 6.

use super::pen::{Level, Pen, Phrase, Style, is_printable, one_by_one};
use crate::notations::grammar::{Class, Expr};

pub const STYLE: Style = Style {
    names: &["a", "A", "a_1", "A_1", "b", "Start", "Stuck", "k", "fun"],
    fillers: &["", "/* a ::= 'b */", "/* two\n   lines */"],
    bars: &[" | ", " | ", "|", "\n    | ", " /* or \" */ | "],
    commas: &[" ", " ", " ", "\t", "\n    ", " /* then | [ */ "],
    inner_commas: &[],
    phrase,
    definitions,
};

fn definitions(pen: &mut Pen, rule: usize, body: &Expr) -> Vec<String> {
    let label = pen.dice.pick(&["", "", "[12] ", "[4a]\t"]);
    let sign = pen.dice.pick(&[" ::= ", " ::= ", "::=", "\n    ::= "]);
    let body = pen.write(body, Level::Choice);
    let ends = ["", "", "", " [ wfc: No < in it ]", "\n    [VC: It's valid]"];
    let end = pen.dice.pick(&ends);
    vec![format!("{label}{}{sign}{body}{end}", pen.names[rule])]
}

fn phrase(pen: &mut Pen, expr: &Expr) -> Phrase {
    match expr {
        &Expr::Name(rule) => (pen.names[rule].into(), Level::Atom),
        Expr::Text(text) => literal(pen, text),
        Expr::Class(listed) => (class(pen, listed), Level::Atom),
        Expr::Repeat(item, count) => {
            let sign = match (count.least, count.most) {
                (0, None) => "*",
                (1, None) => "+",
                (0, Some(1)) => "?",
                _ => unreachable!("{count:?}"),
            };
            (pen.write(item, Level::Atom) + sign, Level::Factor)
        }
        // The standard does not say how `A B - C` is grouped, so that gets parentheses.
        Expr::Except(kept, removed) => {
            let kept = pen.write(kept, Level::Factor);
            let removed = pen.write(removed, Level::Factor);
            (format!("{kept} - {removed}"), Level::Choice)
        }
        Expr::Sequence(_) | Expr::Choice(_) | Expr::AnyCase(_) => unreachable!("{expr:?}"),
    }
}

fn literal(pen: &mut Pen, text: &str) -> Phrase {
    let wants_quotes = text.is_empty() || pen.dice.chance(80);
    if wants_quotes
        && text.chars().all(is_printable)
        && let Some(quoted) = pen.quoted(text)
    {
        return (quoted, Level::Atom);
    }
    match text.parse() {
        Ok(only) => (number(pen, only), Level::Atom),
        Err(_) => {
            let sequence = pen.write(&one_by_one(text), Level::Sequence);
            (sequence, Level::Sequence)
        }
    }
}

fn class(pen: &mut Pen, class: &Class) -> String {
    let mut text = String::from(if class.is_negated { "[^" } else { "[" });
    let mut follows_number = false;
    for &(low, high) in &class.ranges {
        // A digit after a number would be part of it, and `[5]` would be the next rule's label.
        let is_misleading = if follows_number {
            low.is_ascii_hexdigit()
        } else {
            low == high && low.is_ascii_digit()
        };
        let is_plain = |c| is_printable(c) && !"[]^-# ".contains(c);
        follows_number = is_misleading || !is_plain(low) || !is_plain(high) || pen.dice.chance(30);

        let mut spell = |c| {
            if follows_number {
                number(pen, c)
            } else {
                c.to_string()
            }
        };
        text += &spell(low);
        if low != high {
            text += "-";
            text += &spell(high);
        }
    }
    text + "]"
}

fn number(pen: &mut Pen, c: char) -> String {
    let digits = pen.dice.pick(&[1, 2, 4]);
    format!("#x{}", pen.hexadecimal(c, digits))
}
