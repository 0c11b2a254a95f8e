//! A certificate's question: its text fixes its automaton, and its kind fixes the kind of proof.

use crate::kit::*;
use hopump_check::{Certificate, Claim};
use hopump_kernel::certificate::proof::{Bound, Proof};
use hopump_kernel::grammar::Expr;
use hopump_kernel::grammar::question::{Kind, Question};
use hopump_kernel::index::{ExprId, TerminalId};

const TEXT: &str = "the automaton is the one that the question's text stands for";

#[test]
fn a_member_is_a_word_only_in_a_grammar_of_words() {
    let changed = |change: fn(&mut hopump_check::Grammar)| {
        let rules = r#"%count "+" a. %member a "+". S -> a ("+" _end)."#;
        let mut certificate = bound(rules, "S 0 (Ceiling q0.9)");
        change(&mut certificate.grammar);
        verdict(check(certificate))
    };
    assert_eq!(changed(|_| {}), ACCEPTED);
    let changes: [fn(&mut hopump_check::Grammar); 6] = [
        |it| it.terminals[1].counted = true,
        |it| it.terminals[1].name = "_fin".into(),
        |it| {
            it.terminals.push(hopump_kernel::grammar::Terminal {
                name: "z".into(),
                arity: 0,
                counted: false,
            })
        },
        |it| it.question.as_mut().unwrap().text = r#"a ("+" _end)"#.into(),
        |it| it.question.as_mut().unwrap().text = "a +".into(),
        |it| it.question.as_mut().unwrap().text = r#""a" "+""#.into(),
    ];
    assert_eq!(changes.map(changed), [TEXT; 6]);
}

#[test]
fn the_automaton_is_read_again_from_the_text() {
    let changed = |change: fn(&mut Question)| {
        let mut certificate = bound("%within a b?. S -> a (b e).", "S 0 (Ceiling q0.9)");
        change(certificate.grammar.question.as_mut().unwrap());
        verdict(check(certificate))
    };
    assert_eq!(changed(|_| {}), ACCEPTED);
    assert_eq!(changed(|it| it.text = "a (b?)".into()), ACCEPTED);
    let changes: [fn(&mut Question); 14] = [
        |it| it.text = "a b*".into(),
        |it| it.text = "a c?".into(),
        |it| it.text = "a  b?".into(),
        |it| it.text = "a b? # \x1b[2K".into(),
        |it| it.text.clear(),
        |it| it.kind = Kind::Outside,
        |it| it.kind = Kind::Property,
        |it| it.states[0] = "other".into(),
        |it| it.states.clear(),
        |it| _ = it.transitions.pop(),
        |it| it.transitions.reverse(),
        |it| it.transitions[0].state = u32::MAX,
        |it| it.transitions[0].terminal = TerminalId(9),
        |it| it.transitions[0].moves[0] = (7, 7),
    ];
    assert_eq!(changes.map(changed), [TEXT; 14]);
}

/// A bound without states holds under any pattern, so only the pattern is on trial.
fn with_pattern(directive: &str) -> Certificate {
    let rules = format!("%terminals a/1 b/1 c/1 e/0. {directive}. S -> e.");
    bound(&rules, "S 0 (Const 1)")
}

/// The verified checker is compared on these, and must make the same automata.
#[test]
fn a_count_is_read_again() {
    for pattern in [
        "a{0}",
        "a{0,}",
        "a{3} b{2,} c{1,4}",
        "a*{2} b+{0,2} c?{3,}",
        "a{2}{3} b{1,2}* c{2}+",
        "(a{1,2} b | c{0}){2,3} a",
        "((a | b) | c){0,2} (c | a){2} (b){2}",
        "(){2} (() | a){3} (a b?){0}{2} c",
        ".* a .{3}",
        ".{0,300}",
    ] {
        for directive in ["%within", "%outside"] {
            let certificate = with_pattern(&format!("{directive} {pattern}"));
            assert_eq!(verdict(check(certificate)), ACCEPTED, "{pattern}");
        }
    }
}

#[test]
fn a_count_has_one_spelling_and_one_automaton() {
    let with_text = |text: &str| {
        let mut certificate = with_pattern("%within a{2}");
        certificate.grammar.question.as_mut().unwrap().text = text.into();
        verdict(check(certificate))
    };
    assert_eq!(["a{2}", "a{1}{2}", "a a"].map(with_text), [ACCEPTED; 3]);
    let others = [
        "a{3}",
        "a{2,}",
        "a{1,2}",
        "a{2,1}",
        "a{2,2}",
        "a{02}",
        "a {2}",
        "a{ 2}",
        "a{2",
        "a{,2}",
        "{2}",
        "a{2} b{10000}{0}",
        "a{2} b{2000}{2000}{0}",
    ];
    assert_eq!(others.map(with_text), [TEXT; 13]);
}

const SCHEME: &str = "%property q e -> . %end. S -> e.";
const ACCEPTING: &str = "S 0 (Transition q0.none q0.none)";

#[test]
fn a_property_is_about_a_grammar_without_choice() {
    let mut certificate = claimed(Proof::Holds, SCHEME, ACCEPTING);
    assert_eq!(check(certificate.clone()).unwrap().claim(), Claim::Holds);
    certificate
        .grammar
        .terms
        .push(Expr::Choice(vec![ExprId(0), ExprId(0)]));
    assert_eq!(verdict(check(certificate)), TEXT);
}

#[test]
fn the_proof_answers_the_question() {
    let other = "the proof answers the question";
    let proofs = [
        (Proof::Finite as fn(Bound) -> Proof, ACCEPTING),
        (Proof::Holds, ACCEPTING),
        (Proof::Violated, "S 0 (Transition q0.0 q0.0)"),
    ];
    for (question, verdicts) in [
        (
            "%property q e -> . %end.",
            [other, ACCEPTED, "every transition is refuted"],
        ),
        (
            "%alternating q e -> false. %end.",
            [other, "some transition is met", ACCEPTED],
        ),
        ("%automaton q z -> . %end.", [ACCEPTED, other, other]),
        ("%member z.", [ACCEPTED, other, other]),
        ("%within ().", ["every transition is bounded", other, other]),
        ("%outside ().", [ACCEPTED, other, other]),
        (
            "",
            ["a question gives each ground type a state", other, other],
        ),
    ] {
        let rules = format!("%terminals e/0 z/0. {question} S -> e.");
        assert_eq!(
            proofs.map(|(proof, typing)| verdict(check(claimed(proof, &rules, typing)))),
            verdicts,
            "{question}"
        );
    }
    let pump = pump(crate::ptr::COMBS, "A", crate::ptr::PUMP);
    assert_eq!(
        verdict(check(Certificate {
            grammar: grammar(SCHEME),
            ..pump
        })),
        other
    );
}

#[test]
fn a_witness_goes_only_with_a_bound() {
    let rejecting = claimed(
        Proof::Violated,
        "%property q a -> q. %end. S -> e.",
        "S 0 (Transition q0.0 q0.0)",
    );
    for alone in [
        claimed(Proof::Holds, SCHEME, ACCEPTING),
        rejecting,
        pump(crate::ptr::COMBS, "A", crate::ptr::PUMP),
    ] {
        let witness = Some(table(&alone.grammar, "S 0 (Const 1)"));
        assert_eq!(
            verdict(check(Certificate {
                witness,
                ..alone.clone()
            })),
            "a witness goes with a bound"
        );
        assert_eq!(verdict(check(alone)), ACCEPTED);
    }
}

#[test]
fn the_steps_of_a_witness_are_counted() {
    let leaf = "S 0 (Const 1)";
    assert_eq!(
        (
            bound("S -> e.", leaf).steps(),
            witnessed("S -> e.", leaf, leaf).steps()
        ),
        (2, 4)
    );
}

#[test]
fn theorems_answer_in_the_words_of_the_question() {
    let (leaf, one) = ("S 0 (Const 1)", "S 0 (Transition q0.1 q0.1)");
    let rules = |question: &str| format!("%terminals a/1 e/0. {question} S -> e.");
    let long = |lines: usize| {
        format!(
            "%automaton s e -> . {} %end.",
            "state a -> s. ".repeat(lines)
        )
    };
    let certificates = [
        witnessed(&rules(""), leaf, leaf),
        witnessed(&rules("%count e."), "S 0 (Const 5)", leaf),
        witnessed(&rules("%within a*."), leaf, one),
        bound(&rules("%within a."), ACCEPTING),
        bound(&rules("%outside a*."), ACCEPTING),
        bound(&rules("%outside a."), one),
        witnessed(&rules("%member e."), leaf, one),
        bound(&rules("%member e."), leaf),
        bound(&rules("%member a e."), ACCEPTING),
        bound(&rules(&long(1)), one),
        bound(&rules(&long(30)), one),
        claimed(Proof::Holds, SCHEME, ACCEPTING),
        claimed(
            Proof::Violated,
            &rules("%property q a -> q. %end."),
            "S 0 (Transition q0.0 q0.0)",
        ),
        claimed(
            Proof::Violated,
            &rules("%alternating q e -> false. %end."),
            "S 0 (Transition q0.0 q0.0)",
        ),
    ];
    insta::assert_snapshot!(
        certificates
            .map(|it| check(it).unwrap().sentences().join("\n"))
            .join("\n\n")
    );
}
