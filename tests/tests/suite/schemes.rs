//! Schemes that are read with their property: open arities, and numbers without a branch.

use crate::reader::{assert_round_trip, read};
use hopump::{Claim, Theorem};
use hopump_check::{Ask, ReadOptions, Source, read_grammar};

fn with_property(rules: &str, automaton: &str) -> Result<Source, String> {
    let text = format!("%BEGING\n{rules}\n%ENDG\n{automaton}");
    let mut options = ReadOptions::default();
    options.ask = Some(Ask::Property);
    read_grammar(text.as_bytes(), &options).map_err(|error| error.to_string())
}

fn theorem(source: &Source) -> Theorem {
    assert_round_trip(&source.grammar);
    let proved = hopump::prove(&source.grammar, &Default::default());
    proved.unwrap().theorem
}

const ONE_OPEN: &str = "S -> F a. F f -> c.";
const TWO_ALIKE: &str = "S -> g (F a) (F b). F f -> c.";

#[test]
fn the_automaton_gives_an_arity_that_the_rules_leave_open() {
    for (rules, automaton, alphabet) in [
        (ONE_OPEN, "%BEGINA q a -> q. q c -> . %ENDA", "a/1 c/0"),
        (ONE_OPEN, "%BEGINA q a -> . q c -> . %ENDA", "a/0 c/0"),
        (ONE_OPEN, "%BEGINA q c -> . q z -> q. %ENDA", "a/0 c/0"),
        (ONE_OPEN, "%BEGINA 7 c -> . 7 a -> 7 top. %ENDA", "a/2 c/0"),
        (
            ONE_OPEN,
            "%BEGINATA 7 c -> true. 7 a -> (2,7). %ENDATA",
            "a/2 c/0",
        ),
        (
            ONE_OPEN,
            "%BEGINATA q c -> true. q a -> (1,q). %ENDATA %BEGINR a -> 3. %ENDR",
            "a/3 c/0",
        ),
        (
            "S -> F (a c). F f -> c.",
            "%BEGINA q c -> . q a -> q q. %ENDA",
            "a/2 c/0",
        ),
        (
            TWO_ALIKE,
            "%BEGINA q g -> q q. q c -> . q b -> q. %ENDA",
            "a/1 b/1 c/0 g/2",
        ),
        (
            TWO_ALIKE,
            "%BEGINATA q g -> true. q a -> (1,q). q b -> (2,q). %ENDATA",
            "a/2 b/2 c/0 g/2",
        ),
        (
            "S -> _dcons (a, c) K. K x y -> y.",
            "%BEGINA q c -> . q a -> q. %ENDA",
            "a/1 c/0",
        ),
    ] {
        let source = with_property(rules, automaton).unwrap();
        assert_eq!(source.grammar.alphabet().join(" "), alphabet, "{automaton}");
        assert_eq!(theorem(&source).claim(), Claim::Holds, "{automaton}");
    }
}

#[test]
fn a_directive_gives_arities_too() {
    let grammar = read(r#"%property q "+" -> q q. q "a" -> q. %end. S -> K a "+". K x y -> c."#);
    assert_eq!(grammar.alphabet().join(" "), r#""+"/2 a/1 c/0"#);
}

#[test]
fn an_arity_that_is_fixed_does_not_change() {
    for (rules, automaton, message) in [
        (
            "S -> a.",
            "q a -> q.",
            "4:11: `a` has arity 0 in the grammar, but arity 1 here",
        ),
        (
            ONE_OPEN,
            "q a -> q. r a -> .",
            "4:21: `a` has arity 1 in the grammar, but arity 0 here",
        ),
        (
            TWO_ALIKE,
            "q a -> q. q b -> q q.",
            "4:21: `b` has arity 1 in the grammar, but arity 2 here",
        ),
        // Here `b` is a child of `a`.
        (
            "S -> F a b. F f x -> f x.",
            "q b -> q.",
            "4:11: `b` has arity 0 in the grammar, but arity 1 here",
        ),
    ] {
        let refusal = with_property(rules, &format!("%BEGINA {automaton} %ENDA")).map(drop);
        assert_eq!(refusal, Err(message.into()));
    }
}

const GUARDED: &str = "F b n -> _case 2 b ok (G n).\nG n -> _case 2 n ok fail.";
const ONLY_OK: &str = "%BEGINA q ok -> . %ENDA";

#[test]
fn a_number_that_no_run_takes_to_its_case_does_no_harm() {
    let source = with_property(&format!("S -> F 0 2.\n{GUARDED}"), ONLY_OK).unwrap();
    assert_eq!(theorem(&source).claim(), Claim::Holds);
    assert_eq!(
        source.notes,
        [
            "the number 2 on line 2 has no branch in the `_case 2` on line 4; a run that took it \
          there would end in the leaf `no_branch`, which the automaton has no line for"
        ]
    );
}

#[test]
fn without_a_property_a_stuck_run_gives_no_tree() {
    let text = format!("%BEGING S -> F 1 2. {GUARDED} %ENDG {ONLY_OK}");
    let source = read_grammar(text.as_bytes(), &ReadOptions::default()).unwrap();
    assert_eq!(theorem(&source).claim(), Claim::Empty);
    assert!(source.notes[1].ends_with("would be stuck, and give no tree"));
}

#[test]
fn a_property_does_not_hold_because_a_run_is_stuck() {
    let rules = format!("S -> F 1 2.\n{GUARDED}");
    let stuck = theorem(&with_property(&rules, ONLY_OK).unwrap());
    assert_eq!(stuck.counterexample(), Some("(no_branch,0)"));

    let rules = format!("{rules}\nNoBranch -> no_branch.");
    let automaton = "%BEGINA q no_branch -> . q no_branch1 -> . %ENDA";
    let renamed = theorem(&with_property(&rules, automaton).unwrap());
    assert_eq!(renamed.counterexample(), Some("(no_branch2,0)"));
}
