//! Equations and tables. A list that is too long for print is cut, and says which lines it has lost.

use super::formula::{formula, prose};
use crate::report::explain::document::{Equation, Steps, TEXT_COMMAND, can_align};
use crate::report::explain::markup::{
    Role, Span, Token, counted, numbered, prose_width, runs, spans, tokens, width,
};
use indexmap::IndexSet;
use std::collections::HashMap;

/// The most that one list may hold, as a width, and that one of its lines may.
const LIST_WIDTH: usize = 600_000;
const LINE_WIDTH: usize = 40_000;

/// Each item takes a line of this width, however short it is.
const SHORT_LINE: usize = 500;

/// A table repeats its head after this many rows, which is about once in a column.
const HEADED_ROWS: usize = 45;

/// A table of at most this many rows and this width stays in one piece. It fits in the narrowest column.
const SHORT_TABLE: (usize, usize) = (8, 7_000);

/// A paragraph that says what is left out, and where it is.
pub fn omitted(what: &str, elsewhere: &str) -> String {
    format!(
        "\n{{\\itshape {} {}\\par}}\n\n",
        prose(what),
        prose(elsewhere)
    )
}

/// The positions that fit in `room` when they are taken in this order, and the others. Both ascend.
fn divide(
    order: Vec<usize>,
    mut room: usize,
    width: impl Fn(usize) -> usize,
) -> (Vec<usize>, Vec<usize>) {
    let fits = |&position: &usize| {
        let width = if room > 0 {
            width(position).max(SHORT_LINE)
        } else {
            usize::MAX
        };
        width <= LINE_WIDTH && {
            room = room.saturating_sub(width);
            true
        }
    };
    let (mut shown, mut hidden): (Vec<usize>, Vec<usize>) = order.into_iter().partition(fits);
    shown.sort_unstable();
    hidden.sort_unstable();
    (shown, hidden)
}

/// Says which lines of a list are lost. The text report has no limit on its lists.
fn lost_lines(hidden: &[usize], total: usize, which: impl FnOnce() -> String) -> String {
    if hidden.is_empty() {
        return String::new();
    }
    let what = format!(
        "This list leaves out {} of its {}: {}.",
        hidden.len(),
        counted(total, "line"),
        which()
    );
    omitted(
        &what,
        &format!(
            "The text report has them all: run {TEXT_COMMAND}, with the certificate's file for `CERT`."
        ),
    )
}

fn equation_width(equation: &Equation) -> usize {
    width(&equation.left) + width(&equation.right)
}

/// The name that the equation at a position is for. The sides of a choice are for the name above them.
fn defined(all: &[Equation], position: usize) -> String {
    let mut lefts = all[..=position]
        .iter()
        .rev()
        .filter(|equation| !equation.left.is_empty());
    format!(
        "${}$",
        lefts
            .next()
            .and_then(|equation| equation.left.split(' ').next())
            .unwrap_or_default()
    )
}

pub fn equations(all: &[Equation]) -> String {
    let (shown, hidden) = divide((0..all.len()).collect(), LIST_WIDTH, |at| {
        equation_width(&all[at])
    });
    let which = || {
        let noun = if hidden.len() == 1 { "line" } else { "lines" };
        format!(
            "{noun} {}",
            runs(&hidden, |at| format!(
                "{} (for {})",
                at + 1,
                defined(all, at)
            ))
        )
    };
    set_equations(all, &shown) + &lost_lines(&hidden, all.len(), which)
}

/// A derivation's abbreviations. Those that its judgments use have room first, and then those that they use.
pub fn definitions(steps: &Steps) -> String {
    let all = &steps.definitions;
    let positions: HashMap<&str, usize> = all
        .iter()
        .map(|equation| &*equation.left)
        .zip(0..)
        .collect();
    let used = |formula: &str| -> Vec<usize> {
        let position = |token| match token {
            Token::Name(Role::Defined, letter, number) => {
                positions.get(&*numbered(Role::Defined, letter, number))
            }
            Token::Below(script) => positions.get(script.rsplit(',').next()?),
            _ => None,
        };
        tokens(formula).filter_map(position).copied().collect()
    };
    let parts = steps.lines.iter().flat_map(|line| &line.judgment);
    let (mut order, mut next): (IndexSet<usize>, _) =
        (parts.flat_map(|part| used(part)).collect(), 0);
    while next < order.len() {
        order.extend(used(&all[order[next]].right));
        next += 1;
    }
    let room = LIST_WIDTH + 2 * SHORT_LINE * steps.lines.len();
    let (shown, hidden) = divide(order.into_iter().collect(), room, |at| {
        equation_width(&all[at])
    });
    let mut text = set_equations(all, &shown);
    if !hidden.is_empty() {
        let letter = |at: usize| all[at].left.split('.').next();
        let alike = hidden.chunk_by(|&a, &b| letter(a) == letter(b));
        let which = alike
            .map(|alike| runs(alike, |at| defined(all, at)))
            .collect::<Vec<_>>()
            .join("; ");
        let what = format!(
            "This list leaves out {}: {which}.",
            counted(hidden.len(), "abbreviation")
        );
        text += &omitted(&what, &steps.elsewhere);
    }
    text
}

fn set_equations(all: &[Equation], shown: &[usize]) -> String {
    let widest = shown.iter().map(|&at| width(&all[at].left)).max();
    let aligned = can_align(all);
    let column = format!("{:.1}em", widest.unwrap_or(0) as f64 * 0.052);
    let line = |&at: &usize| {
        let Equation {
            left,
            relation,
            right,
        } = &all[at];
        let rest = format!("\\mathrel{{{}}}{}", formula(relation), formula(right));
        match aligned {
            true => format!("\\hpeq{{{column}}}{{{}}}{{{rest}}}\n", formula(left)),
            false if left.is_empty() => format!("\\hplong{{\\quad{rest}}}\n"),
            false => format!("\\hplong{{{}{rest}}}\n", formula(left)),
        }
    };
    format!(
        "\\nopagebreak\\smallskip\n{}",
        shown.iter().map(line).collect::<String>()
    )
}

pub fn table(head: &[&str], rows: &[Vec<String>]) -> String {
    let line = |command: &str, mut cells: Vec<String>| {
        let last = cells.pop().unwrap_or_default();
        let narrow = ('a'..)
            .zip(cells)
            .map(|(column, cell)| format!("\\hpcell {column}{{{cell}}}"));
        format!("\\{command}{{{}}}{{{last}}}%\n", narrow.collect::<String>())
    };
    let (shown, hidden) = divide((0..rows.len()).collect(), LIST_WIDTH, |at| {
        prose_width(&rows[at].concat())
    });
    let mut text = format!("\\hptable {}{{%\n", if head.is_empty() { 'l' } else { 'r' });
    let is_short =
        rows.len() <= SHORT_TABLE.0 && prose_width(&rows.concat().concat()) <= SHORT_TABLE.1;
    text.extend(is_short.then_some("\\interlinepenalty=10000\\relax\n"));
    for part in shown.chunks(HEADED_ROWS) {
        text.extend(
            (!head.is_empty())
                .then(|| line("hphead", head.iter().map(|cell| prose(cell)).collect())),
        );
        let row = |&at: &usize| line("hprow", rows[at].iter().map(|cell| prose(cell)).collect());
        text +=
            &part
                .iter()
                .map(row)
                .collect::<Vec<_>>()
                .join(if is_short { "\\nobreak" } else { "" });
    }
    let key = head
        .first()
        .map(|key| format!("{key} "))
        .unwrap_or_default();
    text + "}\n"
        + &lost_lines(&hidden, rows.len(), || {
            key + &runs(&hidden, |at| words(&rows[at][0]))
        })
}

/// The words of a cell, which is no longer a place to link to once it is only mentioned.
fn words(cell: &str) -> String {
    let span = |span| match span {
        Span::Words(text) | Span::Link(_, text) => text,
        _ => "",
    };
    spans(cell).map(span).collect()
}
