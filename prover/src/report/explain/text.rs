//! A document as plain text.

use super::document::{Block, Document, Equation, can_align};
use super::markup::{Span, Token, spans, tokens, unveiled};
use crate::report::sample::lowered_digits;

const COLUMNS: usize = 100;

/// The indent of later lines, where the beginning of the first is too long to align with.
const SHORT_INDENT: usize = 8;

pub fn render(document: &Document) -> String {
    let underlined = |title: &str, line: &str| format!("{title}\n{}\n", line.repeat(length(title)));
    let mut pieces = vec![underlined(document.title, "=")];
    for block in &document.blocks {
        pieces.push(match block {
            Block::Theorem(paragraphs) => theorem(paragraphs),
            Block::Section(title) => format!("\n{}", underlined(title, "-")),
            Block::Subsection(title) => format!("{}.\n", prose(title)),
            Block::Paragraph(text) => wrap("", &prose(text)),
            Block::Equations(all) => equations(all),
            Block::Source(lines) => source(lines),
            Block::Table { head, rows } => table(head, rows),
            Block::Figures(_) | Block::Picture(_) | Block::Derivation(_) => continue,
        });
    }
    pieces.retain(|piece| !piece.is_empty());
    pieces.join("\n").chars().map(unveiled).collect()
}

fn theorem(paragraphs: &[String]) -> String {
    let mut text = String::new();
    let mut lead = String::from("Theorem. ");
    for paragraph in paragraphs {
        text += &wrap(&lead, &prose(paragraph));
        lead = " ".repeat(length(&lead));
    }
    text
}

fn source(lines: &[String]) -> String {
    let mut text = String::new();
    for line in lines {
        text += format!("    {line}").trim_end();
        text.push('\n');
    }
    text
}

fn length(text: &str) -> usize {
    text.chars().count()
}

/// Breaks at spaces, and indents the later lines as far as `lead` reaches, if that leaves room.
fn wrap(lead: &str, text: &str) -> String {
    let indent = if length(lead) > COLUMNS / 2 {
        SHORT_INDENT
    } else {
        length(lead)
    };
    let mut lines = lead.to_string();
    let mut column = length(lead);
    for (position, word) in text.split(' ').enumerate() {
        if position > 0 && column + 1 + length(word) > COLUMNS {
            lines += &format!("\n{:indent$}", "");
            column = indent;
        } else if position > 0 {
            lines.push(' ');
            column += 1;
        }
        lines += word;
        column += length(word);
    }
    lines + "\n"
}

fn equations(all: &[Equation]) -> String {
    let lefts: Vec<String> = all.iter().map(|equation| formula(&equation.left)).collect();
    let mut column = 1;
    if can_align(all) {
        column = lefts.iter().map(|left| length(left)).max().unwrap_or(0);
    }
    let mut text = String::new();
    for (left, equation) in lefts.iter().zip(all) {
        let lead = format!("    {left:>column$} {} ", equation.relation);
        text += &wrap(&lead, &formula(&equation.right));
    }
    text
}

/// A table with a head is indented, and has its narrow columns flush right.
fn table(head: &[&str], rows: &[Vec<String>]) -> String {
    let has_head = !head.is_empty();
    let mut lines: Vec<Vec<String>> = Vec::new();
    if has_head {
        lines.push(head.iter().map(|cell| prose(cell)).collect());
    }
    for row in rows {
        lines.push(row.iter().map(|cell| prose(cell)).collect());
    }

    let last = lines[0].len() - 1;
    let mut widths = vec![0; last];
    for line in &lines {
        for (width, cell) in widths.iter_mut().zip(line) {
            *width = usize::max(*width, length(cell));
        }
    }

    let mut text = String::new();
    for line in &lines {
        let mut lead = String::new();
        for (cell, &width) in line.iter().zip(&widths) {
            if has_head {
                lead += &format!("  {cell:>width$}  ");
            } else {
                lead += &format!("{cell:width$}  ");
            }
        }
        text += &wrap(&lead, &line[last]);
    }
    text
}

fn prose(text: &str) -> String {
    let span = |span| match span {
        Span::Words(words) | Span::Code(words) => words.into(),
        Span::Quoted(text) => format!("`{text}`"),
        Span::Formula(inside) => formula(inside),
        Span::Link(_, text) => prose(text),
        Span::Anchor(_) => String::new(),
    };
    spans(text).map(span).collect()
}

/// Numeric subscripts are lowered, so that they differ from a user's `x_1`.
fn formula(inside: &str) -> String {
    let token = |token| match token {
        Token::Char(c) => c.to_string(),
        Token::Name(_, name, subscript) => {
            format!("{name}{}", lowered_digits(subscript).unwrap_or_default())
        }
        Token::Below(below) => {
            lowered_digits(below).unwrap_or_else(|| script('_', &formula(below)))
        }
        Token::Above(above) => script('^', &formula(above)),
    };
    tokens(inside).map(token).collect()
}

/// A subscript or a superscript after its sign. A direction such as `⟨1⟩` needs none.
fn script(sign: char, text: &str) -> String {
    if text.chars().all(char::is_alphanumeric) {
        format!("{sign}{text}")
    } else if text.starts_with('⟨') {
        text.into()
    } else {
        format!("{sign}({text})")
    }
}
