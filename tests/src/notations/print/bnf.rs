//! Plain BNF, in which a terminal is a string of characters.

use super::pen::{Level, Pen, Phrase, Style};
use crate::notations::grammar::Expr;

pub const STYLE: Style = Style {
    names: &["a", "A", "a_1", "a-1", "long name", "Start", "Stuck", "k"],
    fillers: &["", "# a comment"],
    bars: &[" | ", " | ", "\n    | "],
    commas: &[" ", " ", "\t"],
    inner_commas: &[],
    phrase,
    definitions,
};

fn definitions(pen: &mut Pen, rule: usize, body: &Expr) -> Vec<String> {
    let mut definitions = Vec::new();
    for group in pen.groups(body) {
        let sign = pen.dice.pick(&["::=", "::=", "->", "→"]);
        definitions.push(format!("<{}> {sign} {group}", pen.names[rule]));
    }
    definitions
}

fn phrase(pen: &mut Pen, expr: &Expr) -> Phrase {
    let text = match expr {
        &Expr::Name(rule) => format!("<{}>", pen.names[rule]),
        Expr::Text(text) if text.is_empty() => pen.dice.pick(&["''", "\"\"", "ε"]).into(),
        Expr::Text(text) => {
            let quote = pen.dice.pick(&['"', '\'']);
            let text = text.replace('\\', r"\\");
            let text = text.replace(quote, &format!("\\{quote}"));
            format!("{quote}{text}{quote}")
        }
        Expr::Sequence(_) | Expr::Choice(_) | Expr::Repeat(..) => unreachable!("{expr:?}"),
        Expr::AnyCase(_) | Expr::Class(_) | Expr::Except(..) => unreachable!("{expr:?}"),
    };
    (text, Level::Atom)
}
