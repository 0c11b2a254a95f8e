//! Equations and tables. A list that is too long for print is cut, and says which lines it has
//! lost.

use super::formula::{formula, prose, typed};
use crate::report::explain::document::{Equation, Steps, TEXT_COMMAND, can_align};
use crate::report::explain::markup::{Role, Span, Token, numbered, spans, tokens};
use crate::report::explain::phrases::{counted, runs};
use crate::report::explain::widths::{prose_width, text_width, width};
use indexmap::IndexSet;
use std::collections::HashMap;

/// The most that one list may hold, as a width, and that one of its lines may.
const LIST_WIDTH: usize = 600_000;
const LINE_WIDTH: usize = 40_000;

/// Each item takes a line of this width, however short it is.
const SHORT_LINE: usize = 500;

/// A table repeats its head after this many rows, which is about once in a column.
const HEADED_ROWS: usize = 45;

/// A table of at most this many rows and this width stays in one piece. It fits in the narrowest
/// column.
const SHORT_TABLE_ROWS: usize = 8;
const SHORT_TABLE_WIDTH: usize = 7_000;

/// The room that each line of a derivation adds for its abbreviations.
const ROOM_PER_STEP: usize = 2 * SHORT_LINE;

const TAB_COLUMNS: usize = 8;

/// One unit of `widths` in ems.
const EMS_PER_UNIT: f64 = 0.052;

/// A paragraph that says what is left out, and where it is.
pub fn omitted(what: &str, elsewhere: &str) -> String {
    format!(
        "\n{{\\itshape {} {}\\par}}\n\n",
        prose(what),
        prose(elsewhere)
    )
}

/// The positions of a list's lines, in ascending order.
struct Division {
    shown: Vec<usize>,
    hidden: Vec<usize>,
}

/// Shows lines in this order until `room` is used up, but none that is too wide.
fn divide(
    order: impl IntoIterator<Item = usize>,
    mut room: usize,
    width: impl Fn(usize) -> usize,
) -> Division {
    let mut shown = Vec::new();
    let mut hidden = Vec::new();
    for position in order {
        if room == 0 {
            hidden.push(position);
            continue;
        }
        let width = width(position).max(SHORT_LINE);
        if width > LINE_WIDTH {
            hidden.push(position);
        } else {
            shown.push(position);
            room = room.saturating_sub(width);
        }
    }
    shown.sort_unstable();
    hidden.sort_unstable();
    Division { shown, hidden }
}

/// Says which lines of a list are lost. The text report has no limit on its lists.
fn lost_lines(hidden: usize, total: usize, which: &str) -> String {
    let total = counted(total, "line");
    let what = format!("This list leaves out {hidden} of its {total}: {which}.");
    let elsewhere = format!(
        "The text report has them all: run {TEXT_COMMAND}, with the certificate's file for `CERT`."
    );
    omitted(&what, &elsewhere)
}

fn equation_width(equation: &Equation) -> usize {
    width(&equation.left) + width(&equation.right)
}

/// The name that the equation at a position is for. The sides of a choice are for the name above
/// them.
fn defined(all: &[Equation], position: usize) -> String {
    let mut lefts = all[..=position].iter().map(|equation| &*equation.left);
    let left = lefts.rfind(|left| !left.is_empty()).unwrap_or_default();
    let name = left.split(' ').next().unwrap_or_default();
    format!("${name}$")
}

pub fn equations(all: &[Equation]) -> String {
    let width_at = |at: usize| equation_width(&all[at]);
    let Division { shown, hidden } = divide(0..all.len(), LIST_WIDTH, width_at);
    let mut text = set_equations(all, &shown);
    if !hidden.is_empty() {
        let noun = if hidden.len() == 1 { "line" } else { "lines" };
        let numbers = runs(&hidden, |at| {
            format!("{} (for {})", at + 1, defined(all, at))
        });
        text += &lost_lines(hidden.len(), all.len(), &format!("{noun} {numbers}"));
    }
    text
}

pub fn source(lines: &[String]) -> String {
    let width_at = |at: usize| text_width(&lines[at]);
    let Division { shown, hidden } = divide(0..lines.len(), LIST_WIDTH, width_at);
    let mut text = String::from("\\nopagebreak\\smallskip\n");
    for at in shown {
        let line = typed(&without_tabs(&lines[at]), "\\ ");
        text += &format!("\\hpsource{{{line}}}\n");
    }
    if !hidden.is_empty() {
        let noun = if hidden.len() == 1 { "line" } else { "lines" };
        let numbers = runs(&hidden, |at| (at + 1).to_string());
        text += &lost_lines(hidden.len(), lines.len(), &format!("{noun} {numbers}"));
    }
    text
}

fn without_tabs(line: &str) -> String {
    let mut columns = Vec::new();
    for c in line.chars() {
        if c == '\t' {
            columns.resize((columns.len() + 1).next_multiple_of(TAB_COLUMNS), ' ');
        } else {
            columns.push(c);
        }
    }
    String::from_iter(columns)
}

/// A derivation's abbreviations.
pub fn definitions(steps: &Steps) -> String {
    let all = &steps.definitions;
    let room = LIST_WIDTH + ROOM_PER_STEP * steps.lines.len();
    let width_at = |at: usize| equation_width(&all[at]);
    let Division { shown, hidden } = divide(in_order_of_use(steps), room, width_at);
    let mut text = set_equations(all, &shown);
    if !hidden.is_empty() {
        let letter = |at: usize| all[at].left.split('.').next();
        let mut by_letter = Vec::new();
        for alike in hidden.chunk_by(|&a, &b| letter(a) == letter(b)) {
            by_letter.push(runs(alike, |at| defined(all, at)));
        }
        let what = format!(
            "This list leaves out {}: {}.",
            counted(hidden.len(), "abbreviation"),
            by_letter.join("; ")
        );
        text += &omitted(&what, &steps.elsewhere);
    }
    text
}

/// The positions of the abbreviations that the judgments use, then of those that these use, and so
/// on.
fn in_order_of_use(steps: &Steps) -> IndexSet<usize> {
    let all = &steps.definitions;
    let names = all.iter().map(|equation| equation.left.as_str());
    let positions: HashMap<&str, usize> = names.zip(0..).collect();
    let position = |token: Token| match token {
        Token::Name(Role::Defined, letter, number) => {
            positions.get(&*numbered(Role::Defined, letter, number))
        }
        // The subscript of a variable's copy ends in its type.
        Token::Below(script) => positions.get(script.rsplit(',').next()?),
        Token::Name(..) | Token::Char(_) | Token::Above(_) => None,
    };

    let mut order = IndexSet::<usize>::new();
    for piece in steps.lines.iter().flat_map(|line| &line.judgment) {
        order.extend(tokens(piece).filter_map(position).copied());
    }
    let mut next = 0;
    while next < order.len() {
        let meaning = &all[order[next]].right;
        order.extend(tokens(meaning).filter_map(position).copied());
        next += 1;
    }
    order
}

fn set_equations(all: &[Equation], shown: &[usize]) -> String {
    let widest = shown.iter().map(|&at| width(&all[at].left)).max();
    let column = widest.unwrap_or(0) as f64 * EMS_PER_UNIT;
    let is_aligned = can_align(all);
    let mut text = String::from("\\nopagebreak\\smallskip\n");
    for &at in shown {
        let left = formula(&all[at].left);
        let relation = formula(all[at].relation);
        let rest = format!("\\mathrel{{{relation}}}{}", formula(&all[at].right));
        if is_aligned {
            text += &format!("\\hpeq{{{column:.1}em}}{{{left}}}{{{rest}}}\n");
        } else if left.is_empty() {
            text += &format!("\\hplong{{\\quad{rest}}}\n");
        } else {
            text += &format!("\\hplong{{{left}{rest}}}\n");
        }
    }
    text
}

pub fn table(head: &[&str], rows: &[Vec<String>]) -> String {
    let width_at = |at: usize| prose_width(&rows[at].concat());
    let Division { shown, hidden } = divide(0..rows.len(), LIST_WIDTH, width_at);
    let is_short =
        rows.len() <= SHORT_TABLE_ROWS && prose_width(&rows.concat().concat()) <= SHORT_TABLE_WIDTH;
    let between_rows = if is_short { "\\nobreak" } else { "" };
    let alignment = if head.is_empty() { 'l' } else { 'r' };

    let mut text = format!("\\hptable {alignment}{{%\n");
    if is_short {
        text += "\\interlinepenalty=10000\\relax\n";
    }
    for part in shown.chunks(HEADED_ROWS) {
        if !head.is_empty() {
            text += &set_row("hphead", head);
        }
        let set: Vec<String> = part.iter().map(|&at| set_row("hprow", &rows[at])).collect();
        text += &set.join(between_rows);
    }
    text += "}\n";

    if !hidden.is_empty() {
        // Rows go by their first cells, after the name of that column.
        let mut which = runs(&hidden, |at| words(&rows[at][0]));
        if let Some(column) = head.first() {
            which = format!("{column} {which}");
        }
        text += &lost_lines(hidden.len(), rows.len(), &which);
    }
    text
}

/// The narrow columns are named a, b, …, and the last one takes the rest of the line.
fn set_row(command: &str, cells: &[impl AsRef<str>]) -> String {
    let mut cells: Vec<String> = cells.iter().map(|cell| prose(cell.as_ref())).collect();
    let last = cells.pop().unwrap_or_default();
    let mut narrow = String::new();
    for (column, cell) in ('a'..).zip(cells) {
        narrow += &format!("\\hpcell {column}{{{cell}}}");
    }
    format!("\\{command}{{{narrow}}}{{{last}}}%\n")
}

/// The words of a cell, which is no longer a place to link to once it is only mentioned.
fn words(cell: &str) -> String {
    let span = |span| match span {
        Span::Words(text) | Span::Link(_, text) => text.into(),
        Span::Formula(inside) => format!("${inside}$"),
        Span::Code(_) | Span::Quoted(_) | Span::Anchor(_) => String::new(),
    };
    spans(cell).map(span).collect()
}
