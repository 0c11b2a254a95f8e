//! GBNF, after llama.cpp. A line break ends a rule, except after `::=` or `|` and in parentheses.

use super::pen::{Level, Pen, Phrase, Style, is_printable};
use crate::notations::grammar::{Class, Count, Expr};

pub const STYLE: Style = Style {
    names: &["a", "A", "a-1", "A-1", "b", "Start", "Stuck", "k", "fun"],
    fillers: &["", "# a ::= \"b", "  # indented"],
    bars: &[" | ", " | ", "|", " |\n    ", " | # or \"\n"],
    commas: &[" ", " ", "\t"],
    inner_commas: &["\n    ", " # then | [\n"],
    phrase,
    definitions,
};

fn definitions(pen: &mut Pen, rule: usize, body: &Expr) -> Vec<String> {
    let sign = pen.dice.pick(&[" ::= ", " ::= ", "::=", " ::=\n    "]);
    let body = pen.write(body, Level::Choice);
    let end = pen.dice.pick(&["", "", " # the end"]);
    vec![format!("{}{sign}{body}{end}", pen.names[rule])]
}

fn phrase(pen: &mut Pen, expr: &Expr) -> Phrase {
    match expr {
        &Expr::Name(rule) => (pen.names[rule].into(), Level::Atom),
        // llama.cpp does not let `""` be repeated without parentheses.
        Expr::Text(text) if text.is_empty() => ("\"\"".into(), Level::Term),
        Expr::Text(text) => {
            let spelt: String = text.chars().map(|c| character(pen, c, "\"")).collect();
            (format!("\"{spelt}\""), Level::Atom)
        }
        Expr::Class(listed) => (class(pen, listed), Level::Atom),
        Expr::Repeat(item, count) => {
            let item = pen.write(item, Level::Atom);
            (item + &times(pen, *count), Level::Factor)
        }
        Expr::Sequence(_) | Expr::Choice(_) | Expr::AnyCase(_) | Expr::Except(..) => {
            unreachable!("{expr:?}")
        }
    }
}

fn times(pen: &mut Pen, Count { least, most }: Count) -> String {
    let is_short = pen.dice.chance(75);
    match (least, most) {
        (0, None) if is_short => "*".into(),
        (1, None) if is_short => "+".into(),
        (0, Some(1)) if is_short => "?".into(),
        (_, Some(most)) if is_short && most == least => format!("{{{most}}}"),
        (_, Some(most)) if is_short => format!("{{{least},{most}}}"),
        (_, Some(most)) => format!("{{ {least}, {most} }}"),
        (_, None) => format!("{{{least},}}"),
    }
}

fn class(pen: &mut Pen, class: &Class) -> String {
    const SIGNS: &str = "]^-";
    if !class.is_negated && class.ranges.contains(&('\0', char::MAX)) {
        return ".".into();
    }
    let mut text = String::from(if class.is_negated { "[^" } else { "[" });
    for &(low, high) in &class.ranges {
        text += &character(pen, low, SIGNS);
        if low != high {
            text += "-";
            text += &character(pen, high, SIGNS);
        }
    }
    text + "]"
}

/// The `signs` cannot stand for themselves at this place.
fn character(pen: &mut Pen, c: char, signs: &str) -> String {
    if is_printable(c) && c != '\\' && !signs.contains(c) && pen.dice.chance(75) {
        return c.into();
    }
    let is_short = pen.dice.chance(75);
    match c {
        '\t' | '\n' | '\r' if is_short => c.escape_default().to_string(),
        '\\' | '"' | '[' | ']' if is_short => format!("\\{c}"),
        '\0'..='\u{ff}' if is_short => format!("\\x{}", pen.hexadecimal(c, 2)),
        '\0'..='\u{ffff}' if pen.dice.chance(75) => format!("\\u{}", pen.hexadecimal(c, 4)),
        _ => format!("\\U{}", pen.hexadecimal(c, 8)),
    }
}
