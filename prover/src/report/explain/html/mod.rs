//! A document as one web page. Derivations travel as data, and `page.js` builds a step when it is unfolded.

mod plot;

use super::document::{Block, DRAWN_NODES, Document, Equation, Growth, Line, Steps, can_align};
use super::markup::{Role, Span, Token, counted, spans, tokens};
use crate::report::sample::{Tree, svg_element};
use indexmap::IndexSet;
use serde_json::{Value, json};

/// The steps of derivations that a page may hold.
pub const STEPS: usize = 400_000;

/// The rows of a long list that show at first, and that each request for more adds.
const FIRST_ROWS: usize = 30;
const MORE_ROWS: usize = 500;

pub fn render(document: &Document) -> String {
    let (mut main, mut links) = (String::new(), String::new());
    let mut rest = String::new();
    for block in &document.blocks {
        if let Block::Section(title) = block {
            links += &format!("<a href=\"#{}\">{title}</a>\n", anchor(title));
        }
        // The links come after the theorem, and before the first section.
        let part = if links.is_empty() { &mut main } else { &mut rest };
        *part += &self::block(block);
    }
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
         <link rel=\"icon\" href=\"data:,\">\n<style>\n{}</style>\n</head>\n<body>\n<main>\n<h1>{title}</h1>\n\
         {main}<nav>\n{links}</nav>\n{rest}<noscript><p>Derivations and long lists need JavaScript.</p></noscript>\n\
         </main>\n<script>\n{}</script>\n</body>\n</html>\n",
        include_str!("page.css"),
        include_str!("page.js"),
        title = document.title
    )
}

fn anchor(title: &str) -> String {
    title.to_lowercase().replace(' ', "-")
}

fn block(block: &Block) -> String {
    let paragraph = |text: &String| format!("<p>{}</p>\n", prose(text));
    match block {
        Block::Theorem(paragraphs) => {
            let paragraphs: String = paragraphs.iter().map(paragraph).collect();
            format!("<section class=\"theorem\">\n<h2>Theorem</h2>\n{paragraphs}</section>\n")
        }
        Block::Section(title) => format!("<h2 id=\"{}\">{title}</h2>\n", anchor(title)),
        Block::Subsection(title) => format!("<h3>{}</h3>\n", prose(title)),
        Block::Paragraph(text) => paragraph(text),
        Block::Equations(all) if all.is_empty() => String::new(),
        Block::Equations(all) => equations(all),
        Block::Table { head, rows } => {
            let row = |cells: &Vec<String>| cells.iter().map(|cell| format!("<td>{}", prose(cell))).collect();
            let class = if head.is_empty() { "facts" } else { "data" };
            let head: String = head.iter().map(|cell| format!("<th>{}", prose(cell))).collect();
            table(class, head, rows.iter().map(row).collect())
        }
        Block::Figures(growth) => trees(growth) + &chart(growth),
        Block::Derivation(steps) => derivation(steps),
    }
}

fn equations(all: &[Equation]) -> String {
    let gap = if can_align(all) { "<td>" } else { " " };
    let row = |Equation { left, relation, right }: &Equation| {
        let indent = if left.is_empty() { "&emsp;" } else { "" };
        format!("<td>{indent}{}{gap}{relation}{gap}{}", formula(left), formula(right))
    };
    table("equations formula", String::new(), all.iter().map(row).collect())
}

/// Later rows wait as text, which costs the browser next to nothing.
fn table(class: &str, head: String, rows: Vec<String>) -> String {
    let joined = |rows: &[String]| rows.iter().map(|row| format!("<tr>{row}\n")).collect::<String>();
    let (first, later) = rows.split_at(if rows.len() > 2 * FIRST_ROWS { FIRST_ROWS } else { rows.len() });
    let head = if head.is_empty() { head } else { format!("<thead><tr>{head}</thead>") };
    let mut text = format!(
        "<div class=\"rows\"><table class=\"{class}\">{head}<tbody>\n{}</tbody></table>",
        joined(first)
    );
    if !later.is_empty() {
        text +=
            &format!("<button class=\"more\" data-left=\"{0}\">Show more ({0} left)</button>", later.len());
        text += &data(&later.chunks(MORE_ROWS).map(|rows| json!([rows.len(), joined(rows)])).collect());
    }
    text + "</div>\n"
}

fn data(value: &Value) -> String {
    format!("<script type=\"application/json\">{}</script>", value.to_string().replace("</", "<\\/"))
}

fn trees(growth: &Growth) -> String {
    let trees = &growth.trees;
    let pane = |(name, tree): &(String, Tree)| {
        format!(
            "<div class=\"pane\"><p><span class=\"formula\">{}</span>, {}</p><div class=\"canvas\">{}</div></div>",
            formula(name),
            counted(tree.size(), "node"),
            svg_element(tree)
        )
    };
    let limit = format!("Trees of more than {DRAWN_NODES} nodes are not drawn.");
    match &trees[..] {
        [] => return format!("<p>{limit} The first one is larger.</p>\n"),
        [only] => return format!("<figure>{}<figcaption>{limit}</figcaption></figure>\n", pane(only)),
        _ => {}
    }
    let mut text = String::from(
        "<figure id=\"trees\">\n<div class=\"controls\"><button id=\"previous\">← Previous</button>\
         <button id=\"next\">Next →</button><label><input type=\"checkbox\" id=\"actual\"> Actual size</label></div>\n",
    );
    for (position, pair) in trees.windows(2).enumerate() {
        let embedding = pair[0].1.embedding(&pair[1].1);
        let caption = match embedding {
            Some(_) if growth.is_chain => "The shaded nodes are a copy of the first tree inside the second.",
            Some(_) => {
                "The shaded nodes are a copy of the first tree inside the second. The theorem does not promise one."
            }
            None => "The first tree does not embed in the second, and the theorem does not promise that.",
        };
        let hint = if embedding.is_some() { " Point at a node to see its partner." } else { "" };
        text += &format!(
            "<div class=\"pair\" data-images=\"{}\"{}><div class=\"panes\">{}{}</div>\
             <p class=\"caption\">{caption}{hint}</p></div>\n",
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
        "<figure id=\"growth\">\n<div class=\"controls\"><span class=\"key weight\">{} in the tree</span>\
         <span class=\"key bound\">certified lower bound</span>\
         <label><input type=\"checkbox\" id=\"logarithmic\"{}> Logarithmic scale</label></div>\n\
         <div class=\"linear\">{}</div>\n<div class=\"logarithmic\">{}</div>\n</figure>\n",
        growth.nodes,
        if plot::is_steep(growth) { " checked" } else { "" },
        plot::svg(growth, false),
        plot::svg(growth, true)
    )
}

fn derivation(steps: &Steps) -> String {
    let (mut formulas, mut rules) = (IndexSet::new(), IndexSet::new());
    let mut lines = Vec::new();
    for Line { rule, judgment, premises, cites } in &steps.lines {
        let parts: Vec<usize> = judgment.iter().map(|part| formulas.insert_full(part).0).collect();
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
    let omission =
        steps.omission().map(|text| format!("<p><em>{}</em></p>", prose(&text))).unwrap_or_default();
    format!(
        "<details class=\"derivation\"><summary>{} <span class=\"count\">{}</span></summary>\n\
         <p>{} A step unfolds to its premises, and an underlined abbreviation to its meaning.</p>{omission}\n\
         {}</details>\n",
        prose(&steps.title),
        counted(steps.total, "step"),
        prose(&steps.note),
        data(&value)
    )
}

fn prose(text: &str) -> String {
    let span = |span| match span {
        Span::Words(words) => words.into(),
        Span::Code(code) => format!("<code>{code}</code>"),
        Span::Formula(inside) => format!("<span class=\"formula\">{}</span>", formula(inside)),
    };
    spans(text).into_iter().map(span).collect()
}

/// Neither names nor the notation have `<`, `&` or `"`, so nothing needs escaping.
fn formula(inside: &str) -> String {
    let token = |token| match token {
        Token::Char(c) if c.is_ascii_alphabetic() => format!("<i>{c}</i>"),
        Token::Char(c) => c.to_string(),
        Token::Above(script) => format!("<sup>{}</sup>", formula(script)),
        Token::Below(script) => format!("<sub>{}</sub>", formula(script)),
        Token::Name(role, name, subscript) => {
            let subscript =
                if subscript.is_empty() { String::new() } else { format!("<sub>{subscript}</sub>") };
            match role {
                Role::Terminal => format!("<code>{name}</code>"),
                Role::Nonterminal => format!("<b>{name}{subscript}</b>"),
                Role::Variable => format!("<var>{name}</var>{subscript}"),
                Role::Defined => format!("<abbr>{name}{subscript}</abbr>"),
                Role::Word => name.into(),
            }
        }
    };
    tokens(inside).map(token).collect()
}
