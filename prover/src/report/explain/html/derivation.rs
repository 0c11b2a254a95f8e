//! A derivation as the data from which `page.js` builds its steps.

use super::inline::{data, formula, prose};
use crate::report::explain::document::{Steps, derivation_place};
use crate::report::explain::phrases::counted;
use indexmap::IndexSet;
use serde_json::{Value, json};

pub fn render(steps: &Steps) -> String {
    let omission = match &steps.omission {
        Some(omission) => {
            let text = prose(&format!("{omission} {}", steps.elsewhere));
            format!("<p><em>{text}</em></p>")
        }
        None => String::new(),
    };
    format!(
        "<details class=\"derivation\" id=\"{}\">\
         <summary>{} <span class=\"count\">{}</span></summary>\n\
         <p>{} A step unfolds to its premises, and an underlined abbreviation to its meaning.</p>\
         {omission}\n{}</details>\n",
        derivation_place(&steps.title),
        prose(&steps.title),
        counted(steps.total, "step"),
        prose(&steps.note),
        data(&as_json(steps))
    )
}

/// Lines share most of their text. So a line is the position of its rule, those of the pieces of
/// its judgment, and those of the lines above it.
fn as_json(steps: &Steps) -> Value {
    let mut formulas = IndexSet::new();
    let mut rules = IndexSet::new();
    let mut lines = Vec::new();
    for line in &steps.lines {
        let (rule, _) = rules.insert_full(&line.rule);
        let mut pieces = Vec::new();
        for piece in &line.judgment {
            let (position, _) = formulas.insert_full(piece);
            pieces.push(position);
        }
        let mut above = line.premises.clone();
        if line.cites.is_some() {
            above.push(line.cites);
        }
        lines.push(json!([rule, pieces, above]));
    }

    let formulas: Vec<String> = formulas.into_iter().map(|piece| formula(piece)).collect();
    let rules: Vec<String> = rules.into_iter().map(|rule| prose(rule)).collect();
    let mut definitions = Vec::new();
    for equation in &steps.definitions {
        definitions.push([formula(&equation.left), formula(&equation.right)]);
    }
    let mut roots = Vec::new();
    for root in &steps.roots {
        roots.push(json!([prose(&root.label), root.line]));
    }
    json!({
        "definitions": definitions,
        "formulas": formulas,
        "lines": lines,
        "roots": roots,
        "rules": rules,
    })
}
