//! Terminals in quotes, and what makes a grammar one of words.

use crate::kit::*;
use hopump_check::{Ask, ReadOptions, read_grammar};

const WORDS: &str = r##"%count "+" "#" a. S -> a ("+" ("#" _end))."##;

fn refusal(text: &str) -> String {
    read_grammar(text.as_bytes(), &ReadOptions::default())
        .unwrap_err()
        .to_string()
}

fn asked(rules: &str, ask: Ask) -> Result<String, String> {
    let mut options = ReadOptions::default();
    options.ask = Some(ask);
    let source = read_grammar(rules.as_bytes(), &options).map_err(|error| error.to_string())?;
    Ok(source.grammar.question.unwrap().text)
}

#[test]
fn quotes_close_and_hold_a_legible_text() {
    let leaf = |name: &str| format!("S -> {name}.");
    let long = |length: usize| format!("\"{}\"", "+".repeat(length));
    for name in [r#""\\\"""#, "\"é\"", &long(998)] {
        assert_eq!(grammar(&leaf(name)).terminals[0].name, name);
    }
    for (name, cause) in [
        ("\"+", "quotes must close"),
        ("\"+\n\"", "quotes must close"),
        (r#""\+""#, "quotes must close"),
        ("\"\"", "a terminal cannot be empty"),
        (
            "\"\t\"",
            "a terminal cannot be empty, or have a control character",
        ),
        (&long(999), "this name is over the length limit"),
    ] {
        assert!(
            refusal(&leaf(name)).starts_with(&format!("1:6: {cause}")),
            "{name}"
        );
    }
}

#[test]
fn only_hog_files_have_quotes() {
    assert!(refusal("%BEGING S -> \"E\". %ENDG").starts_with("1:14: expected a term"));
    assert!(refusal("Grammar. S -> \"e\". End.").starts_with("1:15: expected a term"));
}

#[test]
fn a_name_in_quotes_is_the_terminal_and_never_a_variable() {
    let digest = |rules| grammar(rules).digest().unwrap();
    assert_eq!(
        digest(r#"S -> F e. F a -> "a" a."#),
        digest("S -> F e. F x -> a x.")
    );
    let twice = r#"%property q a -> q. q "a" -> r. %end. S -> a S."#;
    assert!(refusal(twice).contains("has two different transitions"));
}

#[test]
fn a_letter_that_the_scheme_lacks_is_still_a_name() {
    let property = |letter| format!("%property q {letter} -> . %end. S -> e.");
    assert_eq!(verdict(grammar(&property("\"α\"")).digest()), ACCEPTED);
    assert!(refusal(&property("α")).contains("is not a terminal of this grammar"));
}

#[test]
fn a_grammar_of_words_has_letters_and_an_end_mark_that_does_not_count() {
    assert!(grammar(WORDS).is_of_words());
    for rules in [
        "S -> a _end.",
        "%count a. S -> a e.",
        "%count a. S -> a (_end S S).",
        "%count a. S -> a _end | e.",
        "%count a. S -> p (a _end) _end.",
        "%count a. %property q a -> q. %end. S -> a _end.",
    ] {
        assert!(!grammar(rules).is_of_words(), "{rules}");
    }
}

#[test]
fn only_an_option_about_words_has_bare_letters() {
    assert_eq!(
        asked(WORDS, Ask::Member("a + #".into())).unwrap(),
        r##"a "+" "#""##
    );
    assert_eq!(asked(WORDS, Ask::Member("ε".into())).unwrap(), "");
    assert_eq!(
        asked(WORDS, Ask::Within("a+ #".into())).unwrap(),
        r##"a+ "#""##
    );
    assert_eq!(
        asked(WORDS, Ask::Automaton(b"q a -> q. # q".into())).unwrap(),
        "q a -> q."
    );
    assert!(
        asked(WORDS, Ask::Member("a _end".into()))
            .unwrap_err()
            .contains("is no letter")
    );
    assert!(
        asked(r#"S -> "+" e."#, Ask::Member("+ e".into()))
            .unwrap_err()
            .contains("found `+`")
    );
    assert!(refusal(&format!("%member a +. {WORDS}")).contains("expected a letter"));
}

/// In an option this text would be the empty word.
#[test]
fn a_certificate_holds_its_question_as_a_directive_does() {
    let rules = "%count epsilon. %member epsilon. S -> epsilon _end.";
    assert_eq!(verdict(check(bound(rules, "S 0 (Ceiling q0.9)"))), ACCEPTED);
}
