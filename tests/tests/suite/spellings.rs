//! The ways in which other tools and papers write a grammar.

use crate::reader::{assert_round_trip, options, read, refusal};
use hopump_check::read_grammar;

#[track_caller]
fn assert_same(text: &str, plain: &str) {
    assert_round_trip(&read(text));
    assert_eq!(
        read(text).digest().unwrap(),
        read(plain).digest().unwrap(),
        "{text}"
    );
}

fn notes(text: &str) -> Vec<String> {
    read_grammar(text.as_bytes(), &options(None, None))
        .unwrap()
        .notes
}

#[test]
fn names_may_be_written_as_in_papers() {
    for name in [
        "φ", "ϕ", "𝜑", "𝜙", "ψ₁", "f′", "f’", "g″", "xᵢ", "𝑓", "ℎ", "µ", "αβ_2'", "ε", "ϱₐ", "ℓ",
    ] {
        let text = format!("S → F a. F {name} → {name} e | F (λξ.{name}({name} ξ)).");
        assert_same(&text, "S -> F a. F f -> f e | F (fun x -> f (f x)).");
    }
    assert_same(
        "%start Σ. Φ₁′ x → a x. Σ → Φ₁′ 𝐴. 𝐴 → 𝛹. 𝛹 → e.",
        "%start Sigma. Phi1' x -> a x. Sigma -> Phi1' A. A -> Psi. Psi -> e.",
    );
    assert_same("%BEGING S -> F e. F α -> α. %ENDG", "S -> F e. F x -> x.");
    assert_eq!(read("S -> F e e. F φ ψ₁ -> φ.").names, ["psi1", "phi"]);
}

#[test]
fn a_name_that_could_be_meant_as_another_is_refused() {
    for (text, cause) in [
        ("S -> F e. F φ -> ϕ.", "1:18: `ϕ` is no parameter here"),
        ("S -> a S | ε.", "1:12: `ε` is no parameter here"),
        ("%terminals α/0. S -> e.", "1:12: `α` is no parameter here"),
        ("S -> F e. F x₁ -> x1.", "1:19: `x1` and `x₁` are too alike"),
        ("S -> F e. F 𝑥 -> x.", "1:18: `x` and `𝑥` are too alike"),
        ("S -> F e. F ο -> o.", "1:18: `o` and `ο` are too alike"),
        (
            "S -> Φ. Φ -> e. Phi -> a e.",
            "1:17: `Phi` and `Φ` are too alike",
        ),
        (
            "S -> F e. F \u{430} -> a.",
            "1:13: expected a lower-case parameter",
        ),
        (
            &format!("S -> e. F {} -> e.", "ε".repeat(200)),
            "1:11: this name is over the length limit",
        ),
    ] {
        assert!(refusal(text).starts_with(cause), "{}", refusal(text));
    }
}

#[test]
fn schemes_for_parity_automata_are_read() {
    for (text, note) in [
        (
            "%HORS\nS -> br e (a S).\n%APT\nintial state: Q\ntransitions:\nQ e -> \\true.",
            "%APT",
        ),
        (
            "%GRAMMAR S -> br e (a S). %TRANSITION q e -> true. %PRIORITY q -> 0.",
            "%PRIORITY, %TRANSITION",
        ),
        (
            "%BEGINR a -> 1. %ENDR %BEGING S -> br e (a S). %ENDG %BEGINATA %ENDATA",
            "%BEGINATA, %BEGINR",
        ),
    ] {
        assert_same(text, "S -> e | a S.");
        assert_eq!(notes(text), [format!("the automaton was skipped: {note}")]);
    }
    assert_eq!(notes("%HORS S -> e."), [""; 0]);
    assert!(
        refusal("%HORS S -> e. %APT %BEGING T -> e. %ENDG")
            .starts_with("1:20: `%BEGING` begins a second")
    );
    assert!(refusal("%HORS S -> e. %count e.").contains("found `%count`"));
}

#[test]
fn an_unknown_section_is_skipped_only_if_it_holds_no_rule() {
    let around = |section: &str| {
        [
            format!("%BEGINX {section} %ENDX %BEGING S -> e. %ENDG"),
            format!("%BEGING S -> e. %ENDG %BEGINX {section} %ENDX"),
        ]
    };
    for text in [
        "Main t -> Grow t.",
        "S = a e.",
        "Loop → e",
        "Main t ⇒ t.",
        "n -> 1. main t -> Grow t.",
    ]
    .into_iter()
    .flat_map(around)
    {
        assert!(
            refusal(&text).contains("the section `%BEGINX` is unknown, and could hold rules"),
            "{text}"
        );
    }
    for text in ["", "q0 -> 1.", "By Hand. q a -> q.", "/* S -> a e. */"]
        .into_iter()
        .flat_map(around)
    {
        assert_eq!(
            notes(&text),
            ["an unknown section was skipped: %BEGINX"],
            "{text}"
        );
    }
}

#[test]
fn an_opening_comment_of_the_wrong_kind_gets_advice_that_works() {
    let files = [
        ("S -> e.", "`#`", "# it"),
        ("%BEGING\nS -> e.\n%ENDG", "`/* ... */`", "/* it */"),
        ("Grammar.\nS -> e.\nEnd.", "`(* ... *)`", "(* it *)"),
    ];
    for (text, advice, right) in files {
        assert_eq!(read(format!("{right}\n{text}")), read(text));
        for wrong in [
            "# it", "// it", "/* it */", "(* it *)", "-- it", "% it", "%% it",
        ] {
            let accepted = wrong == right || wrong == "// it" && text.starts_with('%');
            let found = read_grammar(format!("{wrong}\n{text}").as_bytes(), &options(None, None));
            if accepted {
                assert_eq!(found.unwrap().grammar, read(text), "{wrong} {text}");
            } else {
                let error = found.unwrap_err().to_string();
                assert!(error.contains(advice), "{wrong} {text}: {error}");
            }
        }
    }
    assert_same(
        "// one\n/* two */ %BEGING // three\nS -> e. //\n%ENDG // four",
        "S -> e.",
    );
    assert_same(
        "%BEGING S -> e. %ENDG %BEGINATA q e -> true \\//* or */ false. %ENDATA",
        "S -> e.",
    );
    assert!(refusal("A title\n%BEGING S -> e. %ENDG").contains("a section of the .hrs format"));
    assert!(
        refusal("(* A *) title\nGrammar. S -> e. End.")
            .contains("the section `Grammar.` of the .inf format")
    );
    assert_same(
        "# %BEGING\nS -> a\nGrammar.\nGrammar -> e.",
        "S -> a Grammar. Grammar -> e.",
    );
}

#[test]
fn a_nonterminal_may_be_named_after_a_section_of_the_inf_format() {
    let text = "Grammar.\nS -> t\n End (Terminals Grammar).\nEnd -> e.\nTerminals x -> a x.\nGrammar -> End.\nEnd .";
    assert_same(
        text,
        "%count a. S -> t End (Terminals Grammar). End -> e. Terminals x -> a x. Grammar -> End.",
    );
}

#[test]
fn a_repeated_parameter_of_a_scheme_means_the_first() {
    for (repeated, plain) in [
        (
            "S -> F a b c. F x y x -> g x y.",
            "S -> F a b c. F x y z -> g x y.",
        ),
        (
            "S -> F a. F x -> g ((_fun x x x -> x) b c d) x.",
            "S -> F a. F x -> g ((fun u v w -> u) b c d) x.",
        ),
        (
            "S -> F a e. F x x -> x G. G -> x.",
            "S -> F a e. F y z -> y G. G -> x.",
        ),
    ] {
        let text = format!("%BEGING\n{repeated} %ENDG");
        assert_same(&text, plain);
        assert!(
            notes(&text)
                .concat()
                .starts_with("the parameter `x` is named twice on line 2")
        );
    }
}
