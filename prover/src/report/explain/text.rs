//! A document as plain text.

use super::document::{Block, Document, Equation, can_align};
use super::markup::{Span, Token, spans, tokens, unveiled};

const COLUMNS: usize = 100;

pub fn render(document: &Document) -> String {
    let underlined = |title: &str, line: &str| format!("{title}\n{}\n", line.repeat(length(title)));
    let mut pieces = vec![underlined(document.title, "=")];
    for block in &document.blocks {
        pieces.push(match block {
            Block::Theorem(paragraphs) => {
                let lead = |position| {
                    if position == 0 {
                        "Theorem. "
                    } else {
                        "         "
                    }
                };
                paragraphs
                    .iter()
                    .enumerate()
                    .map(|(position, text)| wrap(lead(position), &prose(text)))
                    .collect()
            }
            Block::Section(title) => format!("\n{}", underlined(title, "-")),
            Block::Subsection(title) => format!("{}.\n", prose(title)),
            Block::Paragraph(text) => wrap("", &prose(text)),
            Block::Equations(all) => equations(all),
            Block::Table { head, rows } => table(head, rows),
            Block::Figures(_) | Block::Picture(_) | Block::Derivation(_) => continue,
        });
    }
    pieces.retain(|piece| !piece.is_empty());
    pieces.join("\n").chars().map(unveiled).collect()
}

fn length(text: &str) -> usize {
    text.chars().count()
}

/// Breaks at spaces, and indents the later lines as far as `lead` reaches, if that leaves room.
fn wrap(lead: &str, text: &str) -> String {
    let indent = if length(lead) > COLUMNS / 2 {
        8
    } else {
        length(lead)
    };
    let (mut lines, mut column) = (lead.to_string(), length(lead));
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
    let widest = lefts
        .iter()
        .map(|left| length(left))
        .max()
        .filter(|_| can_align(all))
        .unwrap_or(1);
    let line = |(left, equation): (&String, &Equation)| {
        wrap(
            &format!("    {left:>widest$} {} ", equation.relation),
            &formula(&equation.right),
        )
    };
    lefts.iter().zip(all).map(line).collect()
}

fn table(head: &[&str], rows: &[Vec<String>]) -> String {
    let mut cells: Vec<Vec<String>> = vec![head.iter().map(|cell| prose(cell)).collect()];
    cells.extend(
        rows.iter()
            .map(|row| row.iter().map(|cell| prose(cell)).collect()),
    );
    cells.retain(|row| !row.is_empty());
    let widest = |column: usize| {
        cells
            .iter()
            .map(|row| length(&row[column]))
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..cells[0].len() - 1).map(widest).collect();
    let line = |row: &Vec<String>| {
        let cell = |(cell, &width): (&String, &usize)| match head.is_empty() {
            true => format!("{cell:width$}  "),
            false => format!("  {cell:>width$}  "),
        };
        wrap(
            &row.iter().zip(&widths).map(cell).collect::<String>(),
            &row[widths.len()],
        )
    };
    cells.iter().map(line).collect()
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
    let lowered = |script: &str| -> Option<String> {
        script
            .chars()
            .map(|c| char::from_u32('₀' as u32 + c.to_digit(10)?))
            .collect()
    };
    let script = |sign: char, script: &str| match script.chars().all(char::is_alphanumeric) {
        true => format!("{sign}{script}"),
        false if script.starts_with('⟨') => script.into(),
        false => format!("{sign}({script})"),
    };
    let token = |token| match token {
        Token::Char(c) => c.to_string(),
        Token::Name(_, name, subscript) => {
            format!("{name}{}", lowered(subscript).unwrap_or_default())
        }
        Token::Below(below) => lowered(below).unwrap_or_else(|| script('_', &formula(below))),
        Token::Above(above) => script('^', &formula(above)),
    };
    tokens(inside).map(token).collect()
}
