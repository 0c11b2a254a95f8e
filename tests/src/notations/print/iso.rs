//! The EBNF of ISO/IEC 14977.

use super::pen::{Level, Pen, Phrase, Style, one_by_one};
use crate::notations::grammar::{Count, Expr};

pub const STYLE: Style = Style {
    names: &["a", "A", "a1", "b", "long name", "Start", "Stuck", "k"],
    fillers: &["", "(* a = b; *)", "(* one (* within *)\n   another *)"],
    bars: &[" | ", " | ", "|", "\n    | ", " / ", " ! ", " (* or *) | "],
    commas: &[", ", ", ", ",", " , ", ",\n", " (* then | *), "],
    inner_commas: &[],
    phrase,
    definitions,
};

fn definitions(pen: &mut Pen, rule: usize, body: &Expr) -> Vec<String> {
    let sign = pen.dice.pick(&[" = ", " = ", "=", "\n    = "]);
    let body = pen.write(body, Level::Choice);
    let end = pen.dice.pick(&[";", ";", " ;", "\n    ;", "."]);
    vec![format!("{}{sign}{body}{end}", pen.names[rule])]
}

fn phrase(pen: &mut Pen, expr: &Expr) -> Phrase {
    match expr {
        // Spaces within a name do not matter.
        &Expr::Name(rule) => {
            let gap = pen.dice.pick(&[" ", " ", "  ", ""]);
            (pen.names[rule].replace(' ', gap), Level::Atom)
        }
        Expr::Text(text) if text.is_empty() => (" ".into(), Level::Term),
        Expr::Text(text) => match pen.quoted(text) {
            Some(quoted) => (quoted, Level::Atom),
            None => {
                let sequence = pen.write(&one_by_one(text), Level::Sequence);
                (sequence, Level::Sequence)
            }
        },
        Expr::Repeat(item, count) => repetition(pen, item, *count),
        // The standard's own way to say "one or more" is `{x}-`.
        Expr::Except(kept, removed) if **removed == Expr::Text(String::new()) => {
            let sign = pen.dice.pick(&["- ", " - "]);
            (pen.write(kept, Level::Factor) + sign, Level::Term)
        }
        Expr::Except(kept, removed) => {
            let kept = pen.write(kept, Level::Factor);
            let removed = pen.write(removed, Level::Factor);
            (format!("{kept} - {removed}"), Level::Term)
        }
        Expr::Sequence(_) | Expr::Choice(_) | Expr::AnyCase(_) | Expr::Class(_) => {
            unreachable!("{expr:?}")
        }
    }
}

fn repetition(pen: &mut Pen, item: &Expr, count: Count) -> Phrase {
    let is_usual = pen.dice.chance(80);
    let (opening, closing) = match (count.least, count.most) {
        (0, Some(1)) if is_usual => ("[", "]"),
        (0, Some(1)) => ("(/", "/)"),
        (0, None) if is_usual => ("{", "}"),
        (0, None) => ("(:", ":)"),
        (times, Some(most)) if times == most => {
            let sign = pen.dice.pick(&[" * ", "*"]);
            let item = pen.write(item, Level::Atom);
            return (format!("{times}{sign}{item}"), Level::Factor);
        }
        _ => unreachable!("{count:?}"),
    };
    (pen.enclosed(opening, item, closing), Level::Atom)
}
