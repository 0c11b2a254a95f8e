//! `--start` on a grammar of trees.

use crate::reader::{assert_round_trip, read};
use hopump_check::{Expectation, ReadOptions, Source, read_grammar};

fn starting(text: &str, rule: &str) -> Result<Source, String> {
    let mut options = ReadOptions::default();
    options.start = Some(rule.into());
    read_grammar(text.as_bytes(), &options).map_err(|error| error.to_string())
}

#[test]
fn it_means_what_the_directive_does() {
    let rules = "S -> a T. T -> b T | e.";
    for (text, rule, directed) in [
        (rules, "T", rules),
        ("%start S. S -> a T. T -> b T | e.", "T", rules),
        ("%BEGING S -> a T. T -> br (b T) e. %ENDG", "T", rules),
        (
            "Grammar. S -> a T. T -> b S e. End.",
            "T",
            "%count a. S -> a T. T -> S | e.",
        ),
        // The first rule need no longer have the sort `o`.
        ("F x -> x. T -> F e.", "T", "F x -> x. T -> F e."),
        ("F -> a. T -> F e.", "T", "F -> a. T -> F e."),
        ("S -> Φ₁. Φ₁ -> e.", "Φ₁", "S -> Phi1. Phi1 -> e."),
        ("S -> Φ₁. Φ₁ -> e.", "Phi1", "S -> Phi1. Phi1 -> e."),
    ] {
        let source = starting(text, rule).unwrap();
        let expected = read(format!("%start {rule}. {directed}").replace("Φ₁", "Phi1"));
        assert_eq!(source.grammar.digest(), expected.digest(), "{text}");
        assert_eq!(source.warnings, [""; 0], "{text}");
        assert_round_trip(&source.grammar);
    }
}

#[test]
fn the_file_expects_nothing_of_another_rule() {
    let text = "%expect infinite. S -> a S | T. T -> e.";
    let of_own = starting(text, "S").unwrap();
    assert_eq!(of_own.expectation, Some(Expectation::Infinite));
    let of_other = starting(text, "T").unwrap();
    assert_eq!((of_other.expectation, of_other.expect), (None, None));
}

#[test]
fn a_rule_that_cannot_be_the_start_is_refused() {
    let not_ground = "but a start symbol has sort `o`";
    for (text, rule, message) in [
        (
            "S -> Tree. Tree -> e.",
            "tree",
            "--start names `tree`, which is not a rule of this grammar; did you mean `Tree`?"
                .into(),
        ),
        (
            "S -> e.",
            "\u{1b}\n",
            r"--start names `\u{1B}\n`, which is not a rule of this grammar".into(),
        ),
        (
            "S -> F e. F -> a.",
            "F",
            format!("1:11: --start names `F`, which has sort `o -> o`, {not_ground}"),
        ),
        (
            "%BEGING S -> _case 1 N e. N -> 0. %ENDG",
            "N",
            format!("1:27: --start names `N`, which has sort `number`, {not_ground}"),
        ),
        (
            "%count a. S -> A _end. A k -> a k.",
            "A",
            format!(
                "1:24: --start names `A`, which has sort `o -> o`, {not_ground}; if this file is \
                 the translation of a word grammar, ask that grammar itself"
            ),
        ),
    ] {
        assert_eq!(starting(text, rule).map(drop), Err(message));
    }
}
