//! Wirth's EBNF of 1977. It has no commas, and a rule ends in a full stop.

use super::pen::{Level, Pen, Phrase, Style, one_by_one};
use crate::notations::grammar::Expr;

pub const STYLE: Style = Style {
    names: &["a", "A", "a1", "b", "item", "Start", "Stuck", "k", "fun"],
    fillers: &["", "(* a = b. *)"],
    bars: &[" | ", " | ", "|", "\n    | "],
    commas: &[" ", " ", " ", "\t", "\n    "],
    inner_commas: &[],
    phrase,
    definitions,
};

fn definitions(pen: &mut Pen, rule: usize, body: &Expr) -> Vec<String> {
    let sign = pen.dice.pick(&[" = ", " = ", "="]);
    let body = pen.write(body, Level::Choice);
    let end = pen.dice.pick(&[".", " ."]);
    vec![format!("{}{sign}{body}{end}", pen.names[rule])]
}

fn phrase(pen: &mut Pen, expr: &Expr) -> Phrase {
    match expr {
        &Expr::Name(rule) => (pen.names[rule].into(), Level::Atom),
        Expr::Text(text) => match pen.quoted(text) {
            Some(quoted) => (quoted, Level::Atom),
            None => {
                let sequence = pen.write(&one_by_one(text), Level::Sequence);
                (sequence, Level::Sequence)
            }
        },
        Expr::Repeat(item, count) => match (count.least, count.most) {
            (0, Some(1)) => (pen.enclosed("[", item, "]"), Level::Atom),
            (0, None) => (pen.enclosed("{", item, "}"), Level::Atom),
            _ => unreachable!("{count:?}"),
        },
        Expr::Sequence(_) | Expr::Choice(_) => unreachable!("{expr:?}"),
        Expr::AnyCase(_) | Expr::Class(_) | Expr::Except(..) => unreachable!("{expr:?}"),
    }
}
