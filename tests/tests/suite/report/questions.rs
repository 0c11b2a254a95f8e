//! Reports on questions, witnesses and properties.

use super::links::assert_links_hold;
use super::{assert_well_formed, derivations, gallery, stored, without_tags};
use crate::sample::theorem;
use hopump::{ChainMode, ReportFormat, Theorem, explain};
use hopump_kernel::certificate::proof::{Proof, Shape, Type, Weight};

/// The text report, on one line.
fn text(theorem: &Theorem) -> String {
    Vec::from_iter(explain(theorem, ReportFormat::Text).split_whitespace()).join(" ")
}

fn proved(grammar: &str) -> Theorem {
    let theorem = theorem(grammar, ChainMode::Skip);
    assert_well_formed(&theorem);
    assert_links_hold(&theorem);
    theorem
}

/// The rule and the judgment of each step.
fn judgments(theorem: &Theorem) -> Vec<String> {
    let mut all = Vec::new();
    for data in derivations(&explain(theorem, ReportFormat::Html)) {
        let entry = |table: &str, at: &serde_json::Value| {
            without_tags(data[table][at.as_u64().unwrap() as usize].as_str().unwrap())
        };
        for line in data["lines"].as_array().unwrap() {
            let parts: String = line[1]
                .as_array()
                .unwrap()
                .iter()
                .map(|at| entry("formulas", at))
                .collect();
            all.push(format!("{} {parts}", entry("rules", &line[0])));
        }
    }
    all
}

#[test]
fn text_for_each_answer() {
    for name in ["file-safe", "file-unsafe", "pairs-alternating"] {
        insta::assert_snapshot!(name, explain(&stored(name), ReportFormat::Text));
    }
    let narrowed = proved("%within a b?. S -> a S | b S | e.");
    insta::assert_snapshot!("within", explain(&narrowed, ReportFormat::Text));
}

#[test]
fn the_theorem_has_each_of_the_checkers_sentences() {
    for (name, theorem) in gallery() {
        let report = text(&theorem);
        let sentences = theorem.sentences();
        let stated: Vec<String> = sentences
            .into_iter()
            .take_while(|sentence| !sentence.contains("contexts"))
            .collect();
        assert!(!stated.is_empty(), "{name}");
        assert!(report.contains(&stated.join(" ")), "{name}");
    }
    assert!(
        text(&stored("anbncn-within"))
            .contains("is in the narrowed language and has at least 4·i + 4 nodes")
    );
}

#[test]
fn titles_say_what_is_certified() {
    for (theorem, title) in [
        (stored("anbncn-inclusion"), "inclusion"),
        (stored("copy-member"), "member"),
        (proved("%member a e. S -> e | a (a S)."), "non-member"),
        (stored("doubling-shallow"), "bound"),
        (stored("file-safe"), "property"),
        (stored("file-unsafe"), "violation"),
    ] {
        assert!(
            text(&theorem).starts_with(&format!("A certified {title} =")),
            "{title}"
        );
    }
}

#[test]
fn each_system_names_its_states() {
    for (grammar, expected) in [
        (
            "%property go a -> go. %end. S -> a S.",
            &["Holds-Transition ∅ ⊢ a S : go"][..],
        ),
        (
            "%property go b -> go. %end. S -> a S.",
            &["Violated-Transition ∅ ⊢ a S : ¬go"],
        ),
        (
            "%automaton go a -> stop. stop e -> . %end. S -> a S | e.",
            &[
                "Witness-Transition ∅ ⊢ a S : (go, 2)",
                "Witness-Transition ∅ ⊢ e : (stop, 1)",
            ],
        ),
        (
            "%automaton go a -> go. go e -> . %end. S -> a S | e.",
            &["PTr-Const ∅ ⊢ e : ({0}, ∅, go)"],
        ),
        (
            "S -> a e.",
            &["Bound-Const ∅ ⊢ a e : 2", "Witness-Const ∅ ⊢ a e : 2"],
        ),
    ] {
        let all = judgments(&proved(grammar));
        assert!(
            expected
                .iter()
                .all(|line| all.iter().any(|it| it.starts_with(line))),
            "{all:#?}"
        );
    }
}

#[test]
fn a_rule_is_explained_where_it_is_used() {
    let mut seen = Vec::new();
    for (name, theorem) in gallery() {
        let report = text(&theorem);
        let all = judgments(&theorem);
        for (rule, lead) in [
            ("-Transition ", "Transition types a terminal"),
            ("-Ceiling ", "Ceiling gives"),
        ] {
            let is_used = all.iter().any(|line| line.contains(rule));
            assert_eq!(report.contains(lead), is_used, "{name}");
            if is_used {
                seen.push(rule);
            }
        }
    }
    assert!(seen.contains(&"-Transition ") && seen.contains(&"-Ceiling "));
}

#[test]
fn the_signs_of_a_question_stay_text() {
    let pattern = proved("%within (a_1' | b)+ .? b*. S -> a_1' (b e).");
    let formula = proved(
        r"%alternating q_0' a -> (1,q_0') /\ (1,7) \/ false. 7 a -> true. %end. S -> a (a e).",
    );
    for (theorem, format, expected) in [
        (&pattern, ReportFormat::Text, "`(a_1' | b)+ .? b*`"),
        (
            &pattern,
            ReportFormat::Html,
            "<code>(a_1' | b)+ .? b*</code>",
        ),
        (
            &pattern,
            ReportFormat::Latex,
            r"\texttt{(a\_1\textquotesingle{} \symbol{124} b)+ .\symbol{63} b*}",
        ),
        (
            &pattern,
            ReportFormat::Latex,
            r"many: {\hpcode\texttt{a\_1\textquotesingle{} (b e)}}",
        ),
        (
            &formula,
            ReportFormat::Html,
            r"<code>q_0' a -&gt; (1,q_0') /\ (1,7) \/ false.",
        ),
        (
            &formula,
            ReportFormat::Latex,
            r"/\symbol{92} (1,7) \symbol{92}/ false.",
        ),
        (
            &formula,
            ReportFormat::Latex,
            r"\neg \hpv{q\_0\textquotesingle{}}",
        ),
        (
            &formula,
            ReportFormat::Latex,
            r"rejected: {\hpcode\texttt{a (a e)}}",
        ),
    ] {
        let report = explain(theorem, format);
        assert!(report.contains(expected), "{expected} in {report}");
    }
}

#[test]
fn a_large_question_is_cut_and_says_so() {
    let word = "a (".repeat(2_000) + "e" + &")".repeat(2_000);
    let report = text(&proved(&format!("%member {word}. S -> a e.")));
    assert!(
        report.contains("(a (a … ") && report.contains("the first 400 of its 2001 transitions")
    );
    assert!(report.contains("q399 a → (1, q400)") && !report.contains("q400 a →"));
}

#[test]
fn a_long_path_shows_its_ends() {
    let rules = "S -> T (T (T (T (T (T (T a)))))) e. T f x -> f (f x).";
    let report = text(&proved(&format!(
        "%property even a -> odd. odd a -> even. odd e -> . %end. {rules}"
    )));
    assert!(
        report.contains("14 1 a in even ⋮ 99 more nodes 114 1 a in even"),
        "{report}"
    );
    assert!(report.contains("128 0 e in even The state even has no transition for e."));
}

#[test]
fn a_type_that_no_step_has_may_have_any_state() {
    let with_unused_type = |name| {
        let mut certificate = stored(name).certificate().clone();
        let Proof::Finite(bound) = &mut certificate.proof else {
            panic!("the language is finite")
        };
        bound.derivation.types.push(Type {
            label: Weight::None,
            shape: Shape::State(7),
        });
        hopump::check(certificate)
    };
    // This question has fewer states than that.
    assert_well_formed(&with_unused_type("doubling-shallow").unwrap());

    // Without a question no state gets past the checker, so no report has to name one.
    let rejection = with_unused_type("finite-four-bits")
        .unwrap_err()
        .to_string();
    assert!(
        rejection.contains("a question gives each ground type a state"),
        "{rejection}"
    );
}
