//! Warnings, and the hint about choice.

use crate::reader::options;
use hopump_check::{Source, read_grammar};
use hopump_reader::Severity;

fn source(text: &str, choice: Option<&str>) -> Source {
    read_grammar(text.as_bytes(), &options(None, choice)).unwrap()
}

/// The places of the warnings that have these words.
#[track_caller]
fn assert_places(words: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let warnings = source(text, None).warnings;
        let places = warnings
            .iter()
            .filter(|it| it.contains(words))
            .map(|it| it.split(": ").next().unwrap());
        assert_eq!(
            places.collect::<Vec<_>>().join(" "),
            *expected,
            "{text}: {warnings:?}"
        );
    }
}

#[test]
fn a_terminal_that_seems_to_hold_a_nonterminal() {
    assert_places(
        "seems to hold the nonterminal",
        &[
            ("S -> xS | y.", "1:6"),
            ("S -> aSb | aaSbb | c e.", "1:6 1:12"),
            ("S -> openSclose | e.", "1:6"),
            ("S -> openSclose | close e.", "1:6"),
            ("S -> a Expr. Expr -> plusExpr e | e.", "1:22"),
            ("S -> TermList. TermList -> xTermList | a e.", "1:28"),
            ("S -> a A1. A1 -> bA1A1 | e.", "1:18"),
            ("%BEGING S -> br aS e. %ENDG", "1:17"),
            ("S -> aSbc | a c | b c.", "1:6"),
            ("S -> newSet (readString e).", ""),
            ("S -> xT | y.", ""),
            ("%terminals xS/0. S -> xS.", ""),
            ("%BEGING S -> aS e. %ENDG %BEGINA q aS -> q. %ENDA", ""),
            ("S -> F e. F xS -> xS.", ""),
        ],
    );
}

#[test]
fn a_rule_that_is_never_reached() {
    assert_places(
        "is never reached",
        &[
            ("S -> e. A -> B. B -> A.", "1:9 1:17"),
            ("A -> S. S -> e. %start S.", "1:1"),
            ("Grammar. S -> e. A -> a S. End.", "1:18"),
            ("S -> K A. K x -> e. A -> (fun x -> B) e. B -> S.", ""),
        ],
    );
}

#[test]
fn an_alternative_that_is_only_its_own_name() {
    assert_places(
        "is only the rule's own name",
        &[
            ("S -> x | ( S ).", "1:12"),
            ("S -> x. S -> S.", "1:14"),
            ("S -> S.", "1:6"),
            ("S -> a E. E -> (E).", "1:17"),
            ("S -> F e. F -> a | (b | F).", "1:25"),
            ("%BEGING S -> br e (br (S) e). %ENDG", "1:24"),
            ("Grammar. S -> b S e. End.", "1:17"),
            ("S -> a (S) | Stuck. Stuck -> Stuck.", ""),
            ("S -> F e. F x -> x | F x.", ""),
        ],
    );
}

#[test]
fn a_further_rule_where_the_peers_allow_one() {
    assert_places(
        "is read as a choice",
        &[
            ("%BEGING S -> e. S -> a S. %ENDG", "1:17"),
            (
                "Grammar. S -> A. A -> e. S -> a S. A -> S. End.",
                "1:26 1:36",
            ),
            ("S -> e. S -> a S.", ""),
        ],
    );
}

#[test]
fn a_rule_among_the_transitions() {
    assert_places(
        "is skipped with the automaton",
        &[
            ("%HORS S -> e. %APT q e -> true. S -> a S.", "1:33"),
            (
                "%BEGINA F x -> x. %ENDA %BEGING S -> F e. F x -> e. %ENDG",
                "1:9",
            ),
            ("%BEGING S -> a e. %ENDG %BEGINA Q a -> S. %ENDA", ""),
        ],
    );
}

#[test]
fn a_variable_that_horsat2_binds_otherwise() {
    assert_places(
        "HorSat2 takes the outer one",
        &[
            (
                "%BEGING S -> F c. F x -> (_fun x -> a x x) d. %ENDG",
                "1:32",
            ),
            (
                "%BEGING S -> (_fun x -> (_fun y x -> x) x d) c. %ENDG",
                "1:33",
            ),
            ("%BEGING S -> F c. F x -> (_fun x -> e) x. %ENDG", ""),
            (
                "%BEGING S -> a ((_fun x -> x) c) ((_fun x -> x) c). %ENDG",
                "",
            ),
            ("%BEGING S -> F c d. F x x -> x. %ENDG", ""),
            ("S -> F c. F x -> (fun x -> x) d.", ""),
        ],
    );
}

#[test]
fn a_doubt_is_where_another_grammar_may_be_meant() {
    use Severity::{Doubt, Slip};
    for (text, severity) in [
        ("S -> aSb | c.", Doubt),
        ("S -> x | ( S ).", Doubt),
        ("%HORS S -> e. %APT q e -> true. S -> a S.", Doubt),
        ("%BEGING S -> F c. F x -> (_fun x -> x) d. %ENDG", Doubt),
        ("S -> x | S.", Slip),
        ("%BEGING S -> br (S) (e). %ENDG", Slip),
        ("S -> e. B -> b B.", Slip),
        ("%BEGING S -> e. S -> a S. %ENDG", Slip),
    ] {
        let remarks = source(text, None).remarks;
        let severities: Vec<Severity> = remarks.iter().map(|it| it.severity).collect();
        assert_eq!(severities, [severity], "{text}");
    }
    assert!(
        source(r#"S -> "aSb" | "(" S ")"."#, None)
            .remarks
            .is_empty()
    );
}

#[test]
fn slips_do_not_hide_a_doubt_of_their_kind() {
    let text = format!("S -> e {}| (S).", "| S ".repeat(9));
    let remarks = source(&text, None).remarks;
    assert_eq!(remarks.last().unwrap().severity, Severity::Doubt);
}

#[test]
fn many_warnings_of_one_kind_are_counted() {
    let text: String = (0..100).map(|i| format!("A{i} -> e.\n")).collect();
    let warnings = source(&text, None).warnings;
    assert_eq!(warnings.len(), 5);
    assert_eq!(
        warnings[4],
        "6:1: `A5` is never reached from the start symbol `A0` (and 94 more like this)"
    );
}

#[test]
fn the_hint_about_choice_gives_a_flag_that_ends_it() {
    let flag = |text: &str, choice: Option<&str>| {
        let notes = source(text, choice).notes.concat();
        Some(
            notes
                .split_once("pass --choice ")?
                .1
                .split_once(", or")?
                .0
                .to_string(),
        )
    };
    for name in [
        "or",
        "amb",
        "br3",
        "br_exists",
        "brIf",
        "nondet_choice",
        "myOr",
        "choice2",
        "ndchoice",
        "nondeterministic",
    ] {
        let text = format!("%BEGING S -> br e ({name} e S). %ENDG");
        let both = format!("br,{name}");
        assert_eq!(flag(&text, None), Some(both.clone()));
        assert_eq!(flag(&text, Some(name)), Some(format!("{name},br")));
        assert_eq!(
            (flag(&text, Some(&both)), flag(&text, Some(""))),
            (None, None)
        );
    }
    assert_eq!(flag("S -> br e S.", None).unwrap(), "br");
    assert_eq!(flag("S -> or' e S.", None).unwrap(), "\"or'\"");
    assert_eq!(
        flag(
            "Grammar. S -> or e S. End. Terminals. or -> 2 *. End.",
            None
        )
        .unwrap(),
        "or"
    );
    for text in [
        "S -> form e (brk e (author e e)).",
        "S -> or e.",
        "Grammar. S -> or e S. End. Terminals. or -> 2 +. End.",
    ] {
        assert_eq!(flag(text, None), None, "{text}");
    }
}
