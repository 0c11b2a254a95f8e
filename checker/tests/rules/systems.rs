//! What sets the four systems of `docs/proofs/states.md` apart: their weights, rules and cycles.

use crate::kit::*;
use System::{Bound, Holds, Violated, Witness};
use hopump_kernel::certificate::proof::Proof;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum System {
    Bound,
    Witness,
    Holds,
    Violated,
}

/// The states are s = 0, l = 1 and r = 2.
const NARROWING: &str = "%automaton s z -> . s p -> l r. s p -> r l. l e -> . r a -> l. %end.";
const PROPERTY: &str =
    r"%alternating s z -> true. s p -> (1,l) /\ (2,r) \/ (2,l). l e -> true. r a -> (1,l). %end.";

impl System {
    pub const ALL: [System; 4] = [Bound, Witness, Holds, Violated];

    /// The verdict on some entries for `rules`, beside a start symbol that is typed rightly.
    pub fn judge(self, rules: &str, entries: &str) -> &'static str {
        let question = if matches!(self, Bound | Witness) {
            NARROWING
        } else {
            PROPERTY
        };
        let leaf = if self == Violated { "e" } else { "z" };
        let rules = format!("%terminals a/1 e/0 p/2 z/0. {question} S -> {leaf}. {rules}");
        let typing = format!("S 9 (Transition q0.{0} q0.{0}); {entries}", self.weight());
        verdict(check(match self {
            Bound => bound(&rules, &typing),
            Witness => witnessed(&rules, "S 0 (Const 1)", &typing),
            Holds => claimed(Proof::Holds, &rules, &typing),
            Violated => claimed(Proof::Violated, &rules, &typing),
        }))
    }

    /// A weight that the system has.
    pub fn weight(self) -> &'static str {
        match self {
            Bound | Witness => "1",
            Holds => "none",
            Violated => "0",
        }
    }
}

/// The verdict on an entry for F, in a witness without a question.
pub fn plain_witness(rules: &str, step: &str) -> &'static str {
    let lower = format!("S 9 (Const 1); F 1 {step}");
    verdict(check(witnessed(
        &format!("S -> e. {rules}"),
        "S 0 (Const 1)",
        &lower,
    )))
}

#[test]
fn each_system_has_its_own_weights() {
    let expected = |fits| {
        if fits {
            ACCEPTED
        } else {
            "the weight belongs to the system"
        }
    };
    for (weight, systems) in [
        ("none", &[Bound, Holds][..]),
        ("0", &[Bound, Witness, Violated]),
        ("7", &[Bound, Witness]),
        ("fin", &[Bound]),
        ("b0", &[]),
        ("1a0", &[]),
        ("1l0", &[]),
    ] {
        for system in System::ALL {
            let found = system.judge(
                "F x -> x.",
                &"F 0 (Abs {?}? (Var ?))".replace('?', &format!("q1.{weight}")),
            );
            assert_eq!(
                found,
                expected(systems.contains(&system)),
                "{weight} in {system:?}"
            );
        }
        let found = plain_witness("F x -> x.", &"(Abs {?}? (Var ?))".replace('?', weight));
        assert!(
            weight == "1l0" || found == expected(["0", "7", "1a0"].contains(&weight)),
            "{weight}"
        );
    }
}

#[test]
fn all_ground_types_have_a_state_or_none_has() {
    let mixed = "a question gives each ground type a state";
    for system in System::ALL {
        let identity =
            |ty: &str| system.judge("F x -> x.", &"F 0 (Abs {?}? (Var ?))".replace('?', ty));
        assert_eq!(identity(&format!("q1.{}", system.weight())), ACCEPTED);
        assert_eq!(identity(system.weight()), mixed, "{system:?}");
    }
    let narrowed = "%member e. S -> e.";
    let plain = "S 0 (Const 1)";
    let stated = "S 0 (Transition q0.1 q0.1)";
    // A bound on the whole language holds of each part, but a tree of the whole need not lie in the
    // part.
    assert_eq!(verdict(check(witnessed(narrowed, plain, stated))), ACCEPTED);
    assert_eq!(verdict(check(witnessed(narrowed, stated, plain))), mixed);
    assert_eq!(verdict(check(bound("S -> e.", stated))), mixed);
    assert_eq!(verdict(check(witnessed("S -> e.", plain, stated))), mixed);
    let property = "%property q a -> q. %end. S -> a S.";
    assert_eq!(
        verdict(check(claimed(
            Proof::Holds,
            property,
            "S 0 (Stuck.0 none (Cite.0 none))"
        ))),
        mixed
    );
    assert_eq!(
        verdict(check(claimed(
            Proof::Violated,
            "%property q e -> . %end. S -> e.",
            "S 0 (Const 0)"
        ))),
        mixed
    );
}

#[test]
fn a_state_is_a_ground_type() {
    let given = |ty: &str| {
        Bound.judge(
            "F f -> e. G -> F a.",
            &format!("F 0 (Abs {{{ty}}}q1.1 (Ceiling q1.1))"),
        )
    };
    assert_eq!(
        (given("{}q1.1"), given("q1.1")),
        (ACCEPTED, "a type refines its term's sort")
    );
}

#[test]
fn the_start_symbol_has_the_initial_state() {
    let initial = "the start symbol has the initial state";
    let leaf = |ty: &str| format!("S 0 (Transition {ty} {ty})");
    let narrowed = "%automaton s e -> . t e -> . %end. S -> e.";
    let (accepting, rejecting) = (
        edit(narrowed, "automaton", "property"),
        "%property s a -> t. %end. S -> e.",
    );
    for (state, expected) in [(0, ACCEPTED), (1, initial)] {
        let leaf = |weight: &str| leaf(&format!("q{state}.{weight}"));
        for certificate in [
            bound(narrowed, &leaf("1")),
            witnessed(narrowed, "S 0 (Const 1)", &leaf("1")),
            claimed(Proof::Holds, &accepting, &leaf("none")),
            claimed(Proof::Violated, rejecting, &leaf("0")),
        ] {
            assert_eq!(verdict(check(certificate)), expected);
        }
    }
}

#[test]
fn each_system_refuses_the_rules_of_the_others() {
    let foreign = "the rule belongs to the system";
    for (rule, step, systems) in [
        ("F x -> x | x.", "(Choices ? (Var ?) (Var ?))", &[Bound][..]),
        ("F x -> x | x.", "(Choice.1 ? (Var ?))", &[Witness]),
        ("F x -> x.", "(Ceiling ?)", &[Bound]),
        ("F x -> x.", "(Sub ? (Var ?))", &System::ALL),
        ("F x -> a x.", "(Const ? (Var ?))", &[]),
        ("F x -> a x.", "(Stuck.0 ? (Var ?))", &[]),
        ("F x -> x.", "(Hole ?)", &[]),
    ] {
        // A property is not asked of a grammar with a choice.
        for &system in &System::ALL[..if rule.contains('|') { 2 } else { 4 }] {
            let entry =
                format!("F 0 (Abs {{?}}? {step})").replace('?', &format!("q1.{}", system.weight()));
            let expected = if systems.contains(&system) {
                ACCEPTED
            } else {
                foreign
            };
            assert_eq!(system.judge(rule, &entry), expected, "{step} in {system:?}");
        }
    }
    for step in ["(Transition 1 1)", "(Ceiling 1)"] {
        assert_eq!(plain_witness("F -> e.", step), foreign);
        for question in ["", "%member e."] {
            assert_eq!(
                verdict(check(bound(
                    &format!("{question} S -> e."),
                    &format!("S 0 {step}")
                ))),
                foreign
            );
        }
    }
    assert_eq!(plain_witness("F -> a e.", "(Const 2 (Const 1))"), ACCEPTED);
    assert_eq!(plain_witness("F -> a e.", "(Stuck.0 2 (Const 1))"), foreign);
    assert_eq!(
        plain_witness("F -> e | e.", "(Choices 1 (Const 1) (Const 1))"),
        foreign
    );
    assert_eq!(
        plain_witness("F -> e.", "(Tame 9 (Const 1))"),
        "the type ends in an opaque number"
    );
}

#[test]
fn only_upper_bounds_have_cycles() {
    for system in System::ALL {
        let typed = |rules, entries: &str| {
            system.judge(
                rules,
                &entries.replace('?', &format!("q1.{}", system.weight())),
            )
        };
        let cyclic = if matches!(system, Bound | Holds) {
            ACCEPTED
        } else {
            "a witness has no cycle"
        };
        assert_eq!(typed("F -> F.", "F 0 (Cite.1 ?)"), cyclic);
        assert_eq!(
            typed("F -> G. G -> F.", "F 0 (Cite.2 ?); G 0 (Cite.1 ?)"),
            cyclic
        );
        assert_eq!(
            typed("F -> G. G -> F.", "F 0 (Cite.2 ?); G 1 (Cite.1 ?)"),
            "an entry cites no later group"
        );
        let calls = |group: u32| {
            format!(
                "F {group} (Abs {{?}}? (App ? (Cite.2 {{?}}?) (Var ?))); G 0 (Abs {{?}}? (Var ?))"
            )
        };
        assert_eq!(typed("F x -> G x. G x -> x.", &calls(1)), ACCEPTED);
        assert_eq!(typed("F x -> G x. G x -> x.", &calls(0)), cyclic);
    }
    assert_eq!(
        Bound.judge("F -> F.", "F 0 (Cite.1 q1.fin)"),
        "an entry in a cycle ends in none or a number"
    );
    assert_eq!(
        plain_witness("F -> a F.", "(Const 5 (Cite.1 5))"),
        "a witness has no cycle"
    );
}

#[test]
fn a_choice_has_the_state_and_the_weight_of_its_sides() {
    let (state, weight) = (
        "a choice has the state of its sides",
        "a choice is bounded on every side",
    );
    for (side, upper, lower) in [
        ("q1.5", ACCEPTED, ACCEPTED),
        ("q1.4", ACCEPTED, weight),
        ("q1.6", weight, ACCEPTED),
        ("q2.5", state, state),
    ] {
        let typed = |system: System, step: &str| {
            let entry =
                format!("F 0 (Abs {{q1.5}}{{?}}q1.5 (Abs {{?}}q1.5 {step}))").replace('?', side);
            system.judge("F x y -> x | y.", &entry)
        };
        assert_eq!(
            typed(Bound, "(Choices q1.5 (Var q1.5) (Var ?))"),
            upper,
            "{side}"
        );
        assert_eq!(typed(Witness, "(Choice.1 q1.5 (Var ?))"), lower, "{side}");
    }
}

#[test]
fn subtypes_keep_their_state_and_a_witness_reverses_their_order() {
    let upwards = "subsumption goes upwards";
    let raised = |system: System, from: &str, to: &str| {
        let rules = if from.starts_with('{') {
            "F f -> G f. G f -> e. Z -> F a."
        } else {
            "F x -> G x. G x -> e."
        };
        let leaf = if system == Violated {
            "q2.0"
        } else {
            &format!("q1.{}", system.weight())
        };
        let call = format!("(App {leaf} (Cite.2 {{{to}}}{leaf}) (Sub {to} (Var {from})))");
        let callee = format!("(Abs {{{to}}}{leaf} (Transition {leaf} {leaf}))");
        system.judge(
            rules,
            &format!("F 1 (Abs {{{from}}}{leaf} {call}); G 0 {callee}"),
        )
    };
    for (from, to, upper, lower) in [
        ("q1.4", "q1.5", ACCEPTED, upwards),
        ("q1.5", "q1.4", upwards, ACCEPTED),
        ("q1.5", "q2.5", upwards, upwards),
        ("{q1.5}q2.7", "{q1.4}q2.7", ACCEPTED, upwards),
        ("{q1.5}q2.7", "{q1.6}q2.7", upwards, ACCEPTED),
        ("{q1.5}q2.7", "{q1.5}q2.6", upwards, ACCEPTED),
        ("{q1.5}q2.7", "{q2.5}q2.7", upwards, upwards),
        ("{q1.5}q2.7", "{q1.5}q1.7", upwards, upwards),
        ("{}q2.7", "{q1.5}q2.7", ACCEPTED, ACCEPTED),
        ("{q1.5}q2.7", "{}q2.7", upwards, upwards),
    ] {
        assert_eq!(
            [Bound, Witness].map(|system| raised(system, from, to)),
            [upper, lower],
            "{from} ≤ {to}"
        );
    }
    for system in [Holds, Violated] {
        let [l, r] = [1, 2].map(|state| format!("q{state}.{}", system.weight()));
        assert_eq!(
            raised(system, &format!("{{}}{l}"), &format!("{{{r}}}{l}")),
            ACCEPTED
        );
        assert_eq!(
            raised(system, &format!("{{{r}}}{l}"), &format!("{{}}{l}")),
            upwards
        );
        assert_eq!(raised(system, &l, &r), upwards);
    }
}
