//! A document as one web page. Derivations travel as data, and `page.js` builds a step when it is unfolded.

mod plot;

use super::document::{
    Block, Document, Equation, Growth, Line, Picture, Steps, can_align, derivation_place,
};
use super::markup::{Role, Span, Token, counted, place, spans, tokens, unveiled};
use crate::report::sample::{escaped, svg_element};
use indexmap::IndexSet;
use serde_json::{Value, json};

/// The rows of a long list that show at first, and that each request for more adds.
const FIRST_ROWS: usize = 30;
const MORE_ROWS: usize = 500;

pub fn render(document: &Document) -> String {
    let link = |block: &Block| match block {
        Block::Section(title) => Some(format!("<a href=\"#{}\">{title}</a>\n", place(title))),
        _ => None,
    };
    let links: String = document.blocks.iter().filter_map(link).collect();
    let main: String = document.blocks.iter().map(block).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
         <link rel=\"icon\" href=\"data:,\">\n<style>\n{}</style>\n</head>\n<body>\n<main>\n<h1>{title}</h1>\n\
         <nav>\n{links}</nav>\n{main}<noscript><p>Derivations and long lists need JavaScript.</p></noscript>\n\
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
        Block::Table { head, rows } => {
            let row = |cells: &Vec<String>| {
                cells
                    .iter()
                    .map(|cell| format!("<td>{}", prose(cell)))
                    .collect()
            };
            let class = if head.is_empty() { "facts" } else { "data" };
            let head: String = head
                .iter()
                .map(|cell| format!("<th>{}", prose(cell)))
                .collect();
            table(class, head, rows.iter().map(row).collect())
        }
        Block::Figures(growth) => trees(growth) + &chart(growth),
        Block::Picture(picture) => single(picture),
        Block::Derivation(steps) => derivation(steps),
    }
}

fn equations(all: &[Equation]) -> String {
    let gap = if can_align(all) { "<td>" } else { " " };
    let row = |Equation {
                   left,
                   relation,
                   right,
               }: &Equation| {
        let indent = if left.is_empty() { "&emsp;" } else { "" };
        format!(
            "<td>{indent}{}{gap}{relation}{gap}{}",
            formula(left),
            formula(right)
        )
    };
    table(
        "equations formula",
        String::new(),
        all.iter().map(row).collect(),
    )
}

/// Later rows wait as text, which costs the browser next to nothing.
fn table(class: &str, head: String, rows: Vec<String>) -> String {
    let joined = |rows: &[String]| {
        rows.iter()
            .map(|row| format!("<tr>{row}\n"))
            .collect::<String>()
    };
    let (first, later) = rows.split_at(if rows.len() > 2 * FIRST_ROWS {
        FIRST_ROWS
    } else {
        rows.len()
    });
    let head = if head.is_empty() {
        head
    } else {
        format!("<thead><tr>{head}</thead>")
    };
    let mut text = format!(
        "<div class=\"rows\"><table class=\"{class}\">{head}<tbody>\n{}</tbody></table>",
        joined(first)
    );
    if !later.is_empty() {
        text += &format!(
            "<button class=\"more\" data-left=\"{0}\">Show more ({0} left)</button>",
            later.len()
        );
        text += &data(
            &later
                .chunks(MORE_ROWS)
                .map(|rows| json!([rows.len(), joined(rows)]))
                .collect(),
        );
    }
    text + "</div>\n"
}

fn data(value: &Value) -> String {
    format!(
        "<script type=\"application/json\">{}</script>",
        value.to_string().replace("</", "<\\/")
    )
}

fn pane(Picture { title, tree, .. }: &Picture) -> String {
    format!(
        "<div class=\"pane\"><p>{}</p><div class=\"canvas\">{}</div></div>",
        prose(title),
        svg_element(tree)
    )
}

fn mark(picture: &Picture) -> &'static str {
    if picture.tree.is_cut() {
        " A dashed ⋯ stands for what is cut off."
    } else {
        ""
    }
}

/// One tree. It keeps its size, since a witness may be wide.
fn single(picture: &Picture) -> String {
    let caption = picture
        .tree
        .is_cut()
        .then(|| format!("<figcaption>{}</figcaption>", mark(picture).trim()));
    format!(
        "<figure class=\"single\">{}{}</figure>\n",
        pane(picture),
        caption.unwrap_or_default()
    )
}

fn trees(growth: &Growth) -> String {
    let pictures = &growth.pictures;
    match &pictures[..] {
        [] => return String::new(),
        [only] => {
            let caption = match only.is_term {
                true => {
                    "Even the root of the first tree takes too long to compute, so this is its term, with @ for \
                         application."
                }
                false => "The next tree takes too long to compute.",
            };
            return format!(
                "<figure>{}<figcaption>{caption}{}</figcaption></figure>\n",
                pane(only),
                mark(only)
            );
        }
        _ => {}
    }
    let mut text = String::from(
        "<figure id=\"trees\">\n<div class=\"controls\"><button id=\"previous\">← Previous</button>\
         <button id=\"next\">Next →</button><label><input type=\"checkbox\" id=\"actual\"> Actual size</label></div>\n",
    );
    for (position, pair) in pictures.windows(2).enumerate() {
        let (small, large) = (&pair[0].tree, &pair[1].tree);
        // A copy in the top of a tree is a copy in the tree, but a copy of a top shows nothing.
        let embedding = if small.is_cut() {
            None
        } else {
            small.embedding(large)
        };
        let caption = match embedding {
            Some(_) if growth.is_chain => {
                "The shaded nodes are a copy of the first tree inside the second."
            }
            Some(_) => {
                "The shaded nodes are a copy of the first tree inside the second. The theorem does not promise one."
            }
            None if small.is_cut() || large.is_cut() => {
                "Too little is drawn to show a copy of one tree in the other."
            }
            None => {
                "The first tree does not embed in the second, and the theorem does not promise that."
            }
        };
        let caption = caption.replace("tree", growth.member);
        let cut = pair.iter().map(mark).max().unwrap_or_default();
        let hint = if embedding.is_some() {
            " Point at a node to see its partner."
        } else {
            ""
        };
        text += &format!(
            "<div class=\"pair\" data-images=\"{}\"{}><div class=\"panes\">{}{}</div>\
             <p class=\"caption\">{caption}{hint}{cut}</p></div>\n",
            json!(embedding.unwrap_or_default()),
            if position == 0 { "" } else { " hidden" },
            pane(&pair[0]),
            pane(&pair[1])
        );
    }
    text + "</figure>\n"
}

fn chart(growth: &Growth) -> String {
    if growth.weights.len() < 2 {
        return String::new();
    }
    format!(
        "<figure id=\"growth\">\n<div class=\"controls\"><span class=\"key weight\">{} in the {}</span>\
         <span class=\"key bound\">certified lower bound</span>\
         <label><input type=\"checkbox\" id=\"logarithmic\"{}> Logarithmic scale</label></div>\n\
         <div class=\"linear\">{}</div>\n<div class=\"logarithmic\">{}</div>\n</figure>\n",
        growth.nodes,
        growth.member,
        if plot::is_steep(growth) {
            " checked"
        } else {
            ""
        },
        plot::svg(growth, false),
        plot::svg(growth, true)
    )
}

fn derivation(steps: &Steps) -> String {
    let (mut formulas, mut rules) = (IndexSet::new(), IndexSet::new());
    let mut lines = Vec::new();
    for Line {
        rule,
        judgment,
        premises,
        cites,
    } in &steps.lines
    {
        let parts: Vec<usize> = judgment
            .iter()
            .map(|part| formulas.insert_full(part).0)
            .collect();
        let above: Vec<Option<usize>> = premises.iter().copied().chain(cites.map(Some)).collect();
        lines.push(json!([rules.insert_full(rule).0, parts, above]));
    }
    let definition = |equation: &Equation| [formula(&equation.left), formula(&equation.right)];
    let value = json!({
        "definitions": steps.definitions.iter().map(definition).collect::<Vec<_>>(),
        "formulas": formulas.into_iter().map(|part| formula(part)).collect::<Vec<_>>(),
        "lines": lines,
        "roots": steps.roots.iter().map(|(label, line)| json!([prose(label), line])).collect::<Vec<_>>(),
        "rules": rules.into_iter().map(|rule| prose(rule)).collect::<Vec<_>>(),
    });
    let omission = |text| {
        format!(
            "<p><em>{}</em></p>",
            prose(&format!("{text} {}", steps.elsewhere))
        )
    };
    let omission = steps.omission.as_ref().map(omission).unwrap_or_default();
    format!(
        "<details class=\"derivation\" id=\"{}\"><summary>{} <span class=\"count\">{}</span></summary>\n\
         <p>{} A step unfolds to its premises, and an underlined abbreviation to its meaning.</p>{omission}\n\
         {}</details>\n",
        derivation_place(&steps.title),
        prose(&steps.title),
        counted(steps.total, "step"),
        prose(&steps.note),
        data(&value)
    )
}

fn prose(text: &str) -> String {
    let span = |span| match span {
        Span::Words(words) => words.into(),
        Span::Code(code) | Span::Quoted(code) => typed(code),
        Span::Formula(inside) => format!("<span class=\"formula\">{}</span>", formula(inside)),
        Span::Link(place, text) => format!("<a href=\"#{place}\">{}</a>", prose(text)),
        Span::Anchor(place) => format!("<span id=\"{place}\"></span>"),
    };
    spans(text).map(span).collect()
}

fn typed(text: &str) -> String {
    format!(
        "<code>{}</code>",
        escaped(&String::from_iter(text.chars().map(unveiled)))
    )
}

/// Only the name of a terminal can have `<` or `&`.
fn formula(inside: &str) -> String {
    let token = |token| match token {
        Token::Char(c) if c.is_ascii_alphabetic() => format!("<i>{c}</i>"),
        Token::Char(c) => c.to_string(),
        Token::Above(script) => format!("<sup>{}</sup>", formula(script)),
        Token::Below(script) => format!("<sub>{}</sub>", formula(script)),
        Token::Name(role, name, subscript) => {
            let subscript = if subscript.is_empty() {
                String::new()
            } else {
                format!("<sub>{subscript}</sub>")
            };
            match role {
                Role::Terminal => typed(name),
                Role::Nonterminal => format!("<b>{name}{subscript}</b>"),
                Role::Variable => format!("<var>{name}</var>{subscript}"),
                Role::Defined => format!("<abbr>{name}{subscript}</abbr>"),
                Role::Word => name.into(),
            }
        }
    };
    tokens(inside).map(token).collect()
}
