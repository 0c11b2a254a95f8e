//! Plain grammars with `--start`, and with further rules from `--with`.

use super::{doubts, first, input, refusal};
use hopump_check::Expectation;
use hopump_check::cli::reading::Reading;
use std::fs;
use tempfile::TempDir;

fn from(start: &str) -> Reading {
    Reading {
        start: Some(start.into()),
        ..Reading::default()
    }
}

/// The files are `1.cfg`, `2.cfg` and so on, and last as long as the folder.
fn with(texts: &[&str]) -> (Reading, TempDir) {
    let folder = TempDir::new().unwrap();
    let mut reading = Reading::default();
    for (number, text) in (1..).zip(texts) {
        let path = folder.path().join(format!("{number}.cfg"));
        fs::write(&path, text).unwrap();
        reading.with.push(path);
    }
    (reading, folder)
}

#[test]
fn any_rule_can_be_the_start() {
    let text = "%start B\n%expect infinite\nA -> a\nB -> B A | <a pair>\n<a pair> -> A A";
    assert_eq!(first(text, &from("A")), "a");
    assert_eq!(first(text, &from("a pair")), "a a");
    assert_eq!(first(text, &from("<a pair>")), "a a");

    // What the file expects, and what it never reaches, are about its own start.
    let source = input("g.cfg", text, &from("A")).unwrap();
    assert_eq!((source.expectation, source.warnings), (None, Vec::new()));
}

#[test]
fn the_start_must_be_a_rule_that_can_begin() {
    let macros = "S -> F(a)\nF(x) -> x";
    assert!(refusal(macros, &from("a")).contains("--start names `a`, which has no rule"));
    assert!(refusal(macros, &from("F")).contains("2:1: the start symbol `F` has parameters"));
    assert!(refusal("S -> T[f]\nT[f] -> a", &from("T")).contains("all its rules pop"));
}

#[test]
fn only_a_rule_that_is_reached_needs_its_names_defined() {
    let text = "<s> ::= <missing>\n<t> ::= x";
    assert_eq!(first(text, &from("t")), "x");
    assert!(refusal(text, &from("s")).contains("1:9: the nonterminal `<missing>` has no rule"));
}

#[test]
fn the_rules_of_all_files_make_one_grammar() {
    for (text, others, words) in [
        ("S -> A b", &["A -> a"] as &[&str], "a b"),
        (
            "s -> np 'go'",
            &["np -> det 'dog'", "det -> 'a'"],
            "a dog go",
        ),
        ("S -> a", &["S -> b b"], "a|b b"),
        ("S -> F(a)", &["F(x) -> x x"], "a a"),
        ("S -> T[f]", &["T[fσ] -> a T[σ]\nT[] -> b"], "a b"),
        // Each file has its own habits.
        ("S -> A b", &["A -> 'a'."], "a b"),
    ] {
        let (reading, _folder) = with(others);
        assert_eq!(first(text, &reading), words, "{text}");
        assert_eq!(doubts(text, &reading), [""; 0], "{text}");
    }
}

#[test]
fn the_directives_are_those_of_the_first_file() {
    let (mut reading, _folder) = with(&["%start A\n%expect empty\nA -> a"]);
    let text = "%expect finite\nS -> A A";
    assert_eq!(first(text, &reading), "a a");
    let source = input("g.cfg", text, &reading).unwrap();
    assert_eq!(source.expectation, Some(Expectation::Finite));

    reading.start = Some("A".into());
    assert_eq!(first(text, &reading), "a");
}

#[test]
fn a_message_names_the_file_that_it_is_about() {
    let (reading, _folder) = with(&["A -> B", "\nB -> b*"]);
    assert!(refusal("S -> A", &reading).contains("2.cfg:2:6: `b*` looks like repetition"));

    let (reading, _folder) = with(&["# Nothing yet."]);
    assert!(refusal("S -> a", &reading).contains("1.cfg:1:1: the grammar has no rules"));

    let (reading, _folder) = with(&["A -> a | $"]);
    let source = input("g.cfg", "S -> A", &reading).unwrap();
    assert_eq!(source.remarks[0].site, hopump_reader::Site::With(0));
    assert!(source.remarks[0].text.starts_with("1:10: `$`"));
}
