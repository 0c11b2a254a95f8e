//! Each refusal and each doubt, with its place in what was typed.

use super::automaton::{Asked, read, within};
use super::{AB, by_characters, by_letters};
use hopump_check::cli::reading::Reading;
use hopump_reader::Severity;

const QUOTES: &str = r#"<v> ::= "[" <v> "]" | <s> | "true" | " "
<s> ::= '"' "a" '"'"#;

fn message(name: &str, grammar: &str, reading: &Reading) -> String {
    let source = match read(name, grammar, reading) {
        Ok(source) => source,
        Err(error) => return error,
    };
    let mut lines = Vec::new();
    for remark in source.remarks {
        let severity = match remark.severity {
            Severity::Doubt => "doubt",
            Severity::Slip => "slip",
        };
        lines.push(format!("{severity} in {:?}: {}", remark.site, remark.text));
    }
    lines.join("\n")
}

/// Each of the texts must draw a message.
fn transcript(texts: &[&str], message: impl Fn(&str) -> String) -> String {
    let mut entries = Vec::new();
    for text in texts {
        let message = message(text);
        assert!(!message.is_empty(), "nothing is said of {text}");
        entries.push(format!("> {text}\n{}", message.trim_end()));
    }
    entries.join("\n\n")
}

fn on_patterns(grammar: &str, reading: Reading, patterns: &[&str]) -> String {
    transcript(patterns, |pattern| {
        message("g.cfg", grammar, &within(pattern, reading.clone()))
    })
}

fn member(word: &str, reading: Reading) -> Reading {
    Reading {
        member: Some(word.into()),
        ..reading
    }
}

#[test]
fn over_letters() {
    let patterns = [
        "(a+b)*",
        "(a+b)+ a",
        "a*+b*",
        "a+?",
        "a{2,3}?",
        "a*+",
        "[ab]",
        "^a$",
        r"\w",
        "a{,2}",
        "a{2, 3}",
        "a{3,2}",
        "{2}",
        "c{2}",
        "b a{10000}",
        "a{99999999999}",
        "(a{5000}){5000}",
        "b{2} (a{200}){200}",
        ".* a .{20}",
        "(a?){9000}",
        "a |",
        "'a' ε 'b' (",
        "'a' 'b' + b",
    ];
    insta::assert_snapshot!(on_patterns(AB, Reading::default(), &patterns));
}

#[test]
fn under_letters() {
    let grammar = "S -> aS | bS | '{2}' | '{' 1 '}' | '+'";
    let patterns = ["ab(ab+ba)*", "abba[ab]", "^a$", r"ab\w", "abεab)", "ab{1}"];
    insta::assert_snapshot!(on_patterns(grammar, by_letters(), &patterns));
}

#[test]
fn in_a_directive() {
    let patterns = [
        "(a + b)*", "a+?", "[a b]", "^a", r"\w", "a{", "a{2 b", "a{2x}", "a |",
    ];
    insta::assert_snapshot!(transcript(&patterns, |pattern| {
        let file = format!("S -> a (b e).\n%within {pattern}.");
        message("g.hog", &file, &Reading::default())
    }));
}

#[test]
fn over_characters() {
    let patterns = [
        "(a+b)*",
        "(0 + 1)*",
        "a+?",
        "a{2}+",
        "(a",
        "a)",
        "*a",
        "^*",
        "a$?",
        "a^b",
        "a$b",
        "(^a)*",
        "(a$|b)a",
        "[a",
        "[b-a]",
        r"[\d-a]",
        r"[^\s\S]",
        "[:alpha:]",
        "[[:word:]]",
        "(?=a)",
        "(?<!a)",
        "(?>a)",
        "(?i)a",
        r"(a)\1",
        r"\ba",
        r"\Aa",
        r"\p{L}",
        r"\q",
        r"a\",
        r"\x4",
        r"\u{110000}",
        r"\uD83D\uDE00",
        "a{2",
        "a{3,2}",
        "a{99999999999}",
        "[ab]é[ab]{20000}",
        "[ab]{2}([ab]{200}){200}",
    ];
    insta::assert_snapshot!(on_patterns(AB, by_characters(), &patterns));
}

#[test]
fn on_words() {
    insta::assert_snapshot!(transcript(&[r#"["a"]"#, "[ ]", "[true]", "[[x"], |word| {
        message("g.bnf", QUOTES, &member(word, by_letters()))
    }));
}

#[test]
fn on_automata_over_characters() {
    let automata = [
        "q ab -> q.",
        "q a -> q.\nq \"[b-a]\" -> q.",
        "q \"[a-z]\" -> q\nq _end -> .",
        "q \"[a-z]\" -> q.\nq \"\\d\" -> q q.",
        "q \"a -> q.",
        "q -> q.",
    ];
    insta::assert_snapshot!(transcript(&automata, |lines| {
        Asked::by_automaton(AB, lines).err().unwrap_or_default()
    }));
}

#[test]
fn ordinary_usage_draws_no_doubt() {
    let letters = [
        "a+ b", "a+b+", "(a+ b)*", "(a+b|b)*", "(a+)?", "a*?", "a*{2}", "a{2}{3}", "(a b)+ .",
    ];
    for reading in [Reading::default(), by_letters()] {
        for pattern in letters {
            assert_eq!(message("g.cfg", AB, &within(pattern, reading.clone())), "");
        }
    }
    for pattern in ["a+b", r"([a-z]+\.)+", "((a+)b)*", "(a +b)", "a*?", "(a+)?"] {
        assert_eq!(message("g.cfg", AB, &within(pattern, by_characters())), "");
    }
    for word in [r#"['"'a'"']"#, "[‘a’]", r#"["true"]"#, "[' ']"] {
        assert_eq!(message("g.bnf", QUOTES, &member(word, by_letters())), "");
    }
    let literal = member(r#"["a"]"#, by_characters());
    assert_eq!(message("g.bnf", QUOTES, &literal), "");
}
