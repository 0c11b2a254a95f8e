//! The rules that read the automaton: Transition, Ceiling, and PTr-Const under a question.

use crate::kit::*;
use crate::systems::System::{self, Bound, Holds, Violated, Witness};
use hopump_check::Claim;
use hopump_kernel::certificate::proof::{Rule, Shape, Type, Weight};
use hopump_kernel::index::TypeId;

const MAX: u64 = u64::MAX;

/// The verdict on `p x y : result`, where x and y have these types.
fn node(system: System, x: &str, y: &str, result: &str) -> &'static str {
    let children = format!("{x} {y}");
    let premises = String::from_iter(children.split_whitespace().map(|ty| format!("(Var {ty})")));
    let ty = format!("{{{x}}}{{{y}}}{result}");
    let entry =
        format!("F 0 (Abs {ty} (Abs {{{y}}}{result} (Transition {ty} {result} {premises})))");
    system.judge("F x y -> p x y.", &entry)
}

#[test]
fn a_bound_covers_every_transition() {
    let (unbounded, most) = ("every transition is bounded", format!("q0.{MAX}"));
    // The transitions are `s p -> l r` and `s p -> r l`.
    for (x, y, result, expected) in [
        ("q1.1 q2.2", "q1.4 q2.8", "q0.10", ACCEPTED),
        ("q1.1 q2.2", "q1.4 q2.8", "q0.9", unbounded),
        ("q1.1 q2.2", "q1.8 q2.4", "q0.11", ACCEPTED),
        ("q1.1 q2.2", "q1.8 q2.4", "q0.10", unbounded),
        ("q1.1 q2.none", "q2.2", "q0.4", ACCEPTED),
        ("q1.1 q2.0", "q2.2", "q0.fin", unbounded),
        ("q1.1", "q2.2", "q0.fin", unbounded),
        ("q1.none q2.none", "", "q0.none", ACCEPTED),
        ("q1.none", "q1.none", "q0.none", ACCEPTED),
        ("q1.none", "q2.none", "q0.none", unbounded),
        ("q1.0 q2.none", "q2.0", "q0.none", unbounded),
        // A move weighs what the first member at its state does.
        ("q1.5 q1.1 q2.none", "q2.2", "q0.8", ACCEPTED),
        ("q1.5 q1.1 q2.none", "q2.2", "q0.7", unbounded),
        ("q1.fin q2.none", "q2.2", "q0.fin", ACCEPTED),
        ("q1.fin q2.none", "q2.2", &most, unbounded),
        (&format!("q1.{} q2.none", MAX - 1), "q2.0", &most, ACCEPTED),
        (&format!("q1.{} q2.none", MAX - 1), "q2.1", &most, unbounded),
        (
            &format!("q1.{} q2.none", MAX - 1),
            "q2.1",
            "q0.fin",
            ACCEPTED,
        ),
        // These states have no transition for p, and the second does not even exist.
        ("", "", "q1.none", ACCEPTED),
        ("", "", "q4294967295.none", ACCEPTED),
        ("", "", "q0.fin", unbounded),
    ] {
        assert_eq!(
            node(Bound, x, y, result),
            expected,
            "p {{{x}}} {{{y}}} : {result}"
        );
    }
}

#[test]
fn a_witness_meets_one_transition() {
    let unmet = "some transition is met";
    for (x, y, result, expected) in [
        ("q1.1", "q2.2", "q0.4", ACCEPTED),
        ("q1.1", "q2.2", "q0.0", ACCEPTED),
        ("q1.1", "q2.2", "q0.5", unmet),
        ("q2.2", "q1.1", "q0.4", ACCEPTED),
        ("q1.1 q2.2", "q1.8 q2.4", "q0.11", ACCEPTED),
        ("q1.1 q2.2", "q1.8 q2.4", "q0.12", unmet),
        ("q1.1", "q1.1", "q0.0", unmet),
        ("q1.1", "", "q0.0", unmet),
        ("", "q2.2", "q0.0", unmet),
        ("q1.1", "q2.2", "q1.0", unmet),
        (
            &format!("q1.{MAX}"),
            &format!("q2.{MAX}"),
            &format!("q0.{MAX}"),
            ACCEPTED,
        ),
    ] {
        assert_eq!(
            node(Witness, x, y, result),
            expected,
            "p {{{x}}} {{{y}}} : {result}"
        );
    }
}

#[test]
fn a_property_needs_one_transition_and_its_violation_needs_all() {
    // The formula is `(1,l) /\ (2,r) \/ (2,l)` at s, and there is none at l.
    for (x, y, result, holds, violated) in [
        ("q1?", "q2?", "q0?", true, false),
        ("", "q1?", "q0?", true, false),
        ("q1?", "q1?", "q0?", true, true),
        ("", "q1? q2?", "q0?", true, true),
        ("q1?", "", "q0?", false, false),
        ("q2?", "q2?", "q0?", false, false),
        ("", "", "q0?", false, false),
        ("", "", "q1?", false, true),
    ] {
        for (system, accepted, condition) in [
            (Holds, holds, "some transition is met"),
            (Violated, violated, "every transition is refuted"),
        ] {
            let [x, y, result] =
                [x, y, result].map(|it| it.replace('?', &format!(".{}", system.weight())));
            let expected = if accepted { ACCEPTED } else { condition };
            assert_eq!(
                node(system, &x, &y, &result),
                expected,
                "p {{{x}}} {{{y}}} : {result}"
            );
        }
    }
    // `true` cannot be refuted.
    assert_eq!(
        Violated.judge("F -> z.", "F 0 (Transition q1.0 q1.0)"),
        ACCEPTED
    );
    assert_eq!(
        Violated.judge("F -> z.", "F 0 (Transition q0.0 q0.0)"),
        "every transition is refuted"
    );
}

#[test]
fn only_a_counted_terminal_weighs() {
    for (count, weight, upper, lower) in [
        ("e", 0, false, true),
        ("e", 1, true, true),
        ("", 0, true, true),
        ("", 1, true, false),
    ] {
        let entry = format!("F 0 (Transition q1.{weight} q1.{weight})");
        let accepted = |system: System| {
            system.judge(&format!("%count z {count}. F -> e."), &entry) == ACCEPTED
        };
        assert_eq!(
            [Bound, Witness].map(accepted),
            [upper, lower],
            "{count} {weight}"
        );
    }
}

#[test]
fn the_premises_of_a_transition_are_those_of_its_type() {
    for system in System::ALL {
        for (step, expected) in [
            ("(Transition {q1?}q2? q2? (Var q1?))", ACCEPTED),
            (
                "(Transition {q1?}q2? q2? (Var q3?))",
                "a child has the type that the terminal takes",
            ),
            (
                "(Transition {q1? q3?}q2? q2? (Var q1?) (Var q1?))",
                "a child has the type that the terminal takes",
            ),
            (
                "(Transition {q1?}q3? q2? (Var q1?))",
                "the type is the terminal's result",
            ),
            (
                "(Transition {q1?}q2? q2?)",
                "the rule has this many premises",
            ),
            (
                "(Transition {}q2? q2? (Var q1?))",
                "the rule has this many premises",
            ),
            (
                "(Transition q2? q2?)",
                "the terminal's type takes each child",
            ),
            (
                "(Transition {q1?}{}q2? q2? (Var q1?))",
                "the terminal's type takes each child",
            ),
        ] {
            let weight = if system == Bound {
                "none"
            } else {
                system.weight()
            };
            let entry =
                format!("F 0 (Abs {{q1? q3?}}q2? {step})").replace('?', &format!(".{weight}"));
            assert_eq!(
                system.judge("F x -> a x.", &entry),
                expected,
                "{step} in {system:?}"
            );
        }
    }
    assert_eq!(
        Bound.judge("F -> S.", "F 0 (Transition q1.1 q1.1)"),
        "the rule fits the term"
    );
    let mut dangling = bound("%member e. S -> e.", "S 0 (Transition q0.1 q0.1)");
    bound_of(&mut dangling).derivation.steps[0].rule = Rule::Transition(TypeId(1));
    assert_eq!(verdict(check(dangling)), "a binding's type exists");
}

#[test]
fn a_ceiling_is_the_heaviest_tree_of_an_automaton_without_loops() {
    let heavier = "the automaton accepts no heavier tree";
    let judge = |directives: &str, ty: &str| {
        let rules = format!("{directives} S -> z. F -> a F | p F F | e.");
        verdict(check(bound(
            &rules,
            &format!("S 1 (Transition q0.1 q0.1); F 0 (Ceiling {ty})"),
        )))
    };
    let doubling = |floors: u32| {
        String::from_iter((0..floors).map(|i| format!("t{i} p -> t{0} t{0}. ", i + 1)))
    };
    let (full, over) = (doubling(64), doubling(65));
    for (lines, ceiling) in [
        ("t e -> .", Some(1)),
        ("t p -> u v. u a -> v. v e -> .", Some(4)),
        ("t a -> u. t p -> u u. t e -> . u a -> v. v e -> .", Some(5)),
        ("t a -> u. t p -> v v. u p -> v v. v e -> .", Some(4)),
        // A state without a transition has the ceiling 0.
        ("t a -> u.", Some(1)),
        ("t a -> t. t e -> .", None),
        ("t e -> . t a -> u. u a -> t.", None),
        ("t a -> u. u e -> . u p -> v u. v e -> .", None),
        ("t a -> s.", None),
        ("t a -> top.", None),
        (&full, Some(MAX)),
        (&over, None),
    ] {
        let automaton = format!("%automaton s z -> . {lines} %end.");
        let at = |weight: &dyn ToString| judge(&automaton, &format!("q1.{}", weight.to_string()));
        assert_eq!(
            (at(&"fin"), at(&"none")),
            (ceiling.map_or(heavier, |_| ACCEPTED), heavier),
            "{lines}"
        );
        if let Some(most) = ceiling {
            assert_eq!((at(&most), at(&(most - 1))), (ACCEPTED, heavier), "{lines}");
        }
    }
    let counted = "%count a z. %automaton s z -> . t p -> u u. u a -> v. v e -> . %end.";
    assert_eq!(
        ["q1.2", "q1.1", "q3.0", "q4.fin"].map(|ty| judge(counted, ty)),
        [ACCEPTED, heavier, ACCEPTED, heavier]
    );
    let member = bound("%member a (a e). S -> a S | e.", "S 0 (Ceiling q0.3)");
    assert_eq!(check(member).unwrap().claim(), Claim::AtMost(3));
}

#[test]
fn each_step_pays_for_the_transitions_that_it_reads() {
    let work = |lines: usize, step: &str| {
        let automaton = String::from_iter((0..lines).map(|i| format!("s p -> t u{i}. ")));
        let rules = format!("%automaton {automaton} %end. S -> p F F. F -> F.");
        check(bound(&rules, &format!("S 1 {step}; F 0 (Cite.1 q1.none)")))
            .unwrap()
            .terms()
            .spent
    };
    // Each line has a transition, two moves and a state.
    for (step, each) in [
        ("(Transition {q1.none}{}q0.1 q0.1 (Cite.1 q1.none))", 3),
        ("(Ceiling q0.1)", 4),
    ] {
        assert_eq!(work(101, step) - work(1, step), 100 * each, "{step}");
    }
}

#[test]
fn each_step_pays_for_the_arrows_of_its_terminal() {
    let work = |arity: usize, steps: usize| {
        let rules = format!("%automaton s e -> . %end. S -> p{}.", " e".repeat(arity));
        let entry = format!("S 0 (Transition {}q0.none q0.none)", "{}".repeat(arity));
        check(bound(&rules, &vec![entry; steps].join(";")))
            .unwrap()
            .terms()
            .spent
    };
    let step = |arity| work(arity, 2) - work(arity, 1);
    assert_eq!(step(101) - step(1), 100);
}

/// Left combs, whose spine has the state 0 and whose other leaves have the state 1.
const COMBS: &str = "%automaton s b -> r r. s b -> s r. s e -> . r e -> . %end.  S -> A e.  A x -> b x e | A (b x e).";

const PUMP: &str = "
    type whole = /0:q0;  type tau = {whole}q0;
    bxe = (Const whole (Var whole) (Const 0/:q1));
    c = (NT whole (App whole (Hole tau) (Mark whole (Const 0/:q0))));
    d = (NT tau (Abs tau (Choice.1 whole (App whole (Hole tau) bxe))));
    t = (NT tau (Abs tau (Choice.0 whole bxe)));";

#[test]
fn a_pump_follows_the_transitions() {
    let astray = "the children have the states of a transition";
    let judge = |rules: &str, text: &str| verdict(check(pump(rules, "A", text)));
    assert_eq!(counters(pump(COMBS, "A", PUMP)), [2, 2, 1]);
    for (old, new) in [
        ("s b -> s r.", "s b -> r s."),
        ("s b -> s r.", "s b -> s s."),
        ("s b -> s r.", "r b -> s r."),
        ("s e -> .", ""),
        ("r e -> .", ""),
    ] {
        assert_eq!(
            judge(&edit(COMBS, old, new), PUMP),
            astray,
            "{old} to {new}"
        );
    }
    assert_eq!(
        judge(COMBS, &edit(PUMP, "(Const 0/:q0)", "(Const 0/:q1)")),
        "the type is the one that Comp gives"
    );
}

#[test]
fn a_pump_starts_in_the_initial_state_and_returns_to_its_own() {
    let rules = "%automaton even a -> odd. odd a -> even. even e -> . odd e -> . %end.  S -> A.  A -> e | a A.";
    let pumping = "
        type even = /0:q0;  type odd = /0:q1;
        c = (NT even (Hole even));
        d = (NT even (Choice.1 even (Const even (NT odd (Choice.1 odd (Const odd (Hole even)))))));
        t = (NT even (Choice.0 even (Mark even (Const 0/:q0))));";
    let judge = |rules: &str, text: &str| verdict(check(pump(rules, "A", text)));
    assert_eq!(counters(pump(rules, "A", pumping)), [1, 2, 0]);
    let swapped = pumping
        .replace("q0", "q2")
        .replace("q1", "q0")
        .replace("q2", "q1");
    assert_eq!(judge(rules, &swapped), "C has the type of a whole tree");
    let once = |inner: &str| {
        format!("{pumping} d = (NT even (Choice.1 even (Const even (Hole {inner}))));")
    };
    assert_eq!(judge(rules, &once("odd")), "the hole has the type of t");
    assert_eq!(
        judge(rules, &once("even")),
        "the children have the states of a transition"
    );

    let mixed = "a question gives each ground type a state";
    assert_eq!(judge("S -> A.  A -> e | a A.", pumping), mixed);
    let plain = once("even").replace("q0", "o").replace("q1", "o");
    assert_eq!(
        (
            judge("S -> A.  A -> e | a A.", &plain),
            judge(rules, &plain)
        ),
        (ACCEPTED, mixed)
    );
}

/// The first release cannot decode such a type, so no file of its version may hold one.
#[test]
fn a_state_is_not_even_listed_without_a_question() {
    let mixed = "a question gives each ground type a state";
    let mut finite = bound("S -> e.", "S 0 (Const 1)");
    bound_of(&mut finite).derivation.types.push(Type {
        label: Weight::None,
        shape: Shape::State(0),
    });
    assert_eq!(verdict(check(finite)), mixed);
    assert_eq!(crate::ptr::combs("type unused = q0;"), mixed);
}
