//! The export to Coq, as text. `tests/scripts/verified.sh` has Coq check it.

use super::{between, gallery, stored};
use crate::sample::theorem;
use hopump::{ChainMode, ReportFormat, Theorem, explain};

fn export(theorem: &Theorem) -> String {
    explain(theorem, ReportFormat::Coq)
}

fn of(grammar: &str) -> String {
    export(&theorem(grammar, ChainMode::Skip))
}

/// The file without its head and the certificate's bytes.
fn statement(file: &str) -> String {
    let (definitions, rest) = file.split_once("(** The bytes").unwrap();
    let definitions = definitions
        .find("Definition G")
        .map(|at| &definitions[at..]);
    let theorem = rest.find("Theorem");
    definitions.unwrap().to_string() + &rest[theorem.unwrap()..]
}

fn without_strings(file: &str) -> String {
    file.split('"').step_by(2).collect()
}

#[test]
fn each_claim_is_a_theorem_about_a_readable_grammar() {
    let made = [
        "%count a. S -> F e. F x -> x | a (F (b x)).",
        "S -> Two a e. Two f x -> p (f x) x | x.",
    ];
    let kept = [
        "paper-doubling",
        "empty",
        "anbncn-inclusion",
        "file-safe",
        "file-unsafe",
        "pairs-alternating",
    ];
    let files = made
        .map(of)
        .into_iter()
        .chain(kept.map(|name| export(&stored(name))));
    insta::assert_snapshot!(Vec::from_iter(files.map(|file| statement(&file))).join("\n----\n\n"));
}

#[test]
fn the_file_holds_the_certificate_and_ends_with_its_assumptions() {
    for (name, theorem) in gallery() {
        let file = export(&theorem);
        assert!(file.ends_with("\nPrint Assumptions certified.\n"), "{name}");
        let digits = between(&file, "(** The bytes", "Definition certificate")[0];
        let digits = String::from_iter(digits.split('"').skip(1).step_by(2));
        let bytes = (0..digits.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap());
        assert_eq!(
            Vec::from_iter(bytes),
            theorem.certificate().to_bytes(),
            "{name}"
        );
    }
}

#[test]
fn what_a_user_wrote_is_only_in_strings() {
    let plain = of("%within (a*) (b*). Start -> Loop c. Loop v -> v | a (Loop (b v)).");
    let coqish =
        of("%within (end*) (forall*). Qed -> G name. G call -> call | end (G (forall call)).");
    assert!(coqish.contains("(end*) (forall*)\""), "{coqish}");
    let words = |file: &str| {
        without_strings(&statement(file))
            .split_whitespace()
            .collect::<String>()
    };
    assert_eq!(words(&plain), words(&coqish));
}

#[test]
fn a_variable_hides_neither_a_terminal_nor_another_variable() {
    let file = of("S -> F e | a e. F a -> (fun x -> (fun x -> p x a) (b x)) a | e.");
    let rule = between(&file, "rule_of \"F\"", "];\n")[0]
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    assert_eq!(
        rule,
        r#"["x1"] (choice [(lambda "x" ((lambda "x2" ("p" "x2" "x1")) ("b" "x"))) "x1"; name "e"])"#
    );
}

#[test]
fn a_large_witness_is_stated_without_its_tree() {
    let file = of(include_str!("../../../exports/large-witness.hog"));
    assert!(
        file.contains("exists p, L p /\\ 4097 <= weigh p") && !file.contains("Definition example")
    );
}

#[test]
fn a_deep_grammar_is_written_in_short_lines() {
    let depth = 20_000;
    let file = of(&format!(
        "S -> {}e{}.",
        "a (".repeat(depth),
        ")".repeat(depth)
    ));
    assert_eq!(
        between(&file, "rule_of", "start :=")[0]
            .matches("\"a\"")
            .count(),
        depth
    );
    assert!(
        file.lines()
            .filter(|line| !line.contains("))))"))
            .all(|line| line.len() <= 120)
    );
}
