//! The outputs and counters that judgments show are the checker's.

use super::{derivations, gallery, stored, without_tags};
use hopump::{ReportFormat, Theorem, explain};
use hopump_kernel::calculus::terms::Term;
use hopump_kernel::index::TermId;
use hopump_kernel::theorem::Evidence;
use serde_json::Value;

/// The judgment of each line, with its outputs' abbreviations written out.
fn judgment(data: &Value, line: &Value) -> String {
    let formula = |part: &Value| {
        data["formulas"][part.as_u64().unwrap() as usize]
            .as_str()
            .unwrap()
    };
    let mut html: String = line[1].as_array().unwrap().iter().map(formula).collect();
    for definition in data["definitions"].as_array().unwrap().iter().rev() {
        let [name, meaning] = [0, 1].map(|side| definition[side].as_str().unwrap());
        if name.contains('σ') {
            html = html.replace(name, &format!("({meaning})"));
        }
    }
    without_tags(&html)
}

fn conclusions(data: &Value) -> Vec<String> {
    let line = |root: &Value| &data["lines"][root[1].as_u64().unwrap() as usize];
    data["roots"]
        .as_array()
        .unwrap()
        .iter()
        .map(|root| judgment(data, line(root)))
        .collect()
}

/// A term as a reader takes it, with de Bruijn indices and every parenthesis.
fn read<'a>(words: &mut impl Iterator<Item = &'a str>, scope: &[&'a str]) -> String {
    let mut parts = Vec::new();
    while let Some(word) = words.next().filter(|&word| word != ")") {
        parts.push(match word {
            "(" => read(words, scope),
            "λ" => {
                let bound: Vec<&str> = words.by_ref().take_while(|&word| word != ".").collect();
                return "λ".repeat(bound.len()) + &read(words, &[scope, &bound].concat());
            }
            _ => scope
                .iter()
                .rev()
                .position(|&name| name == word)
                .map_or(word.into(), |at| format!("#{at}")),
        });
    }
    parts
        .into_iter()
        .reduce(|function, argument| format!("({function} {argument})"))
        .unwrap()
}

fn write(theorem: &Theorem, term: TermId) -> String {
    let terms = theorem.terms();
    let head = match terms.get(term) {
        Term::Var(index, _) => return format!("#{index}"),
        Term::Abs(_, _, body) => return format!("λ{}", write(theorem, *body)),
        Term::App(..) => None,
        Term::Const(symbol, _) => Some(
            terms
                .show_symbol(theorem.grammar(), *symbol)
                .replace('<', "⟨")
                .replace('>', "⟩")
                .replace("_end", "ε"),
        ),
        _ => Some("□".into()),
    };
    let parts = head
        .into_iter()
        .chain(terms.get(term).children().map(|part| write(theorem, part)));
    parts
        .reduce(|function, argument| format!("({function} {argument})"))
        .unwrap()
}

#[test]
fn the_outputs_of_conclusions_read_as_the_checkers_triples() {
    let mut compared = 0;
    for (name, theorem) in gallery() {
        let Evidence::Infinite { pump, chain } = theorem.evidence() else {
            continue;
        };
        let stages = chain.iter().flat_map(|chain| &chain.stages);
        let later = stages.flat_map(|stage| {
            stage
                .directed
                .into_iter()
                .chain([stage.first, stage.lowered])
        });
        let terms = [pump.triple]
            .into_iter()
            .chain(later)
            .flat_map(|triple| [triple.c, triple.d, triple.t]);
        let expected: Vec<String> = terms.map(|term| write(&theorem, term)).collect();

        let output = |judgment: String| {
            let spaced = judgment
                .split_once('⇒')?
                .1
                .replace('(', " ( ")
                .replace(')', " ) ");
            Some(read(
                &mut spaced
                    .replace('λ', " λ ")
                    .replace('.', " . ")
                    .split_whitespace(),
                &[],
            ))
        };
        let all = derivations(&explain(&theorem, ReportFormat::Html));
        assert_eq!(
            all.iter()
                .flat_map(conclusions)
                .filter_map(output)
                .collect::<Vec<_>>(),
            expected,
            "{name}"
        );
        compared += expected.len();
    }
    assert!(compared > 100);
}

#[test]
fn each_system_shows_what_its_judgments_have() {
    let theorem = stored("paper-doubling");
    let mut shown = String::new();
    for data in derivations(&explain(&theorem, ReportFormat::Html)) {
        let system = data["rules"][0]
            .as_str()
            .unwrap()
            .split('-')
            .next()
            .unwrap();
        for line in data["lines"].as_array().unwrap() {
            let judgment = judgment(&data, line);
            assert_eq!(
                judgment.contains('⇒'),
                ["PTr", "PDT", "FTr", "STr"].contains(&system)
            );
            assert_eq!(judgment.contains('▷'), ["PTr", "PDT"].contains(&system));
        }
        shown.extend(
            conclusions(&data)
                .iter()
                .filter(|text| text.contains('⇒'))
                .map(|text| format!("{system} {text}\n")),
        );
    }
    insta::assert_snapshot!("conclusions", shown);
    let latex = explain(&theorem, ReportFormat::Latex);
    assert!(latex.contains(r"\mathrel\triangleright  0 \Rightarrow  \hpv{x}_{\tau _{1}}"));
}
