//! A document as one web page. Derivations travel as data, and `page.js` builds a step when it is
//! unfolded.

mod derivation;
mod figures;
mod inline;
mod plot;

use super::document::{Block, Document, Equation, can_align};
use super::markup::place;
use crate::report::sample::escaped;
use inline::{data, formula, prose};
use serde_json::json;

/// The rows of a long list that show at first, and that each request for more adds.
const FIRST_ROWS: usize = 30;
const MORE_ROWS: usize = 500;

/// A list of at most this many rows shows whole, since folding it would save little.
const WHOLE_ROWS: usize = 2 * FIRST_ROWS;

pub fn render(document: &Document) -> String {
    let mut links = String::new();
    for block in &document.blocks {
        if let Block::Section(title) = block {
            links += &format!("<a href=\"#{}\">{title}</a>\n", place(title));
        }
    }
    let main: String = document.blocks.iter().map(block).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<link rel=\"icon\" href=\"data:,\">\n<style>\n{}</style>\n\
         </head>\n<body>\n<main>\n<h1>{title}</h1>\n<nav>\n{links}</nav>\n{main}\
         <noscript><p>Derivations and long lists need JavaScript.</p></noscript>\n\
         </main>\n<script>\n{}</script>\n</body>\n</html>\n",
        include_str!("page.css"),
        include_str!("page.js"),
        title = document.title
    )
}

fn block(block: &Block) -> String {
    let paragraph = |text: &String| format!("<p>{}</p>\n", prose(text));
    match block {
        Block::Theorem(paragraphs) => {
            let paragraphs: String = paragraphs.iter().map(paragraph).collect();
            format!("<section class=\"theorem\">\n<h2>Theorem</h2>\n{paragraphs}</section>\n")
        }
        Block::Section(title) => format!("<h2 id=\"{}\">{title}</h2>\n", place(title)),
        Block::Subsection(title) => format!("<h3 id=\"{}\">{}</h3>\n", place(title), prose(title)),
        Block::Paragraph(text) => paragraph(text),
        Block::Equations(all) if all.is_empty() => String::new(),
        Block::Equations(all) => equations(all),
        Block::Source(lines) => format!("<pre>\n{}</pre>\n", escaped(&lines.join("\n"))),
        Block::Table { head, rows } => {
            let class = if head.is_empty() { "facts" } else { "data" };
            let rows: Vec<String> = rows.iter().map(|row| cells("<td>", row)).collect();
            table(class, &cells("<th>", head), &rows)
        }
        Block::Figures(growth) => figures::trees(growth) + &plot::chart(growth),
        Block::Picture(picture) => figures::single(picture),
        Block::Derivation(steps) => derivation::render(steps),
    }
}

fn cells(tag: &str, row: &[impl AsRef<str>]) -> String {
    let mut text = String::new();
    for cell in row {
        text += tag;
        text += &prose(cell.as_ref());
    }
    text
}

fn equations(all: &[Equation]) -> String {
    let gap = if can_align(all) { "<td>" } else { " " };
    let mut rows = Vec::new();
    for equation in all {
        let left = match equation.left.as_str() {
            "" => "&emsp;".into(),
            left => formula(left),
        };
        let relation = equation.relation;
        let right = formula(&equation.right);
        rows.push(format!("<td>{left}{gap}{relation}{gap}{right}"));
    }
    table("equations formula", "", &rows)
}

/// Later rows wait as text, which costs the browser next to nothing.
fn table(class: &str, head: &str, rows: &[String]) -> String {
    let shown = if rows.len() > WHOLE_ROWS {
        FIRST_ROWS
    } else {
        rows.len()
    };
    let (first, later) = rows.split_at(shown);

    let mut text = format!("<div class=\"rows\"><table class=\"{class}\">");
    if !head.is_empty() {
        text += &format!("<thead><tr>{head}</thead>");
    }
    text += &format!("<tbody>\n{}</tbody></table>", joined(first));
    if !later.is_empty() {
        let left = later.len();
        text += &format!("<button class=\"more\" data-left=\"{left}\">");
        text += &format!("Show more ({left} left)</button>");
        let batch = |rows: &[String]| json!([rows.len(), joined(rows)]);
        text += &data(&later.chunks(MORE_ROWS).map(batch).collect());
    }
    text + "</div>\n"
}

fn joined(rows: &[String]) -> String {
    rows.iter().map(|row| format!("<tr>{row}\n")).collect()
}
