//! Witnesses without states, and the trees that are printed for witnesses and violations.

use crate::kit::*;
use crate::systems::plain_witness;
use hopump_check::Certificate;
use hopump_kernel::certificate::proof::Proof;
use hopump_kernel::limits;

const MAX: u64 = u64::MAX;

fn found(certificate: Certificate) -> (u64, Option<String>) {
    let theorem = check(certificate).unwrap();
    assert_eq!(theorem.counterexample(), None);
    theorem
        .witness()
        .map(|(weight, tree)| (weight, tree.map(String::from)))
        .unwrap()
}

fn tree(weight: u64, text: &str) -> (u64, Option<String>) {
    (weight, Some(text.into()))
}

#[test]
fn a_witness_weighs_no_more_than_its_parts() {
    let (sum, most) = ("a terminal weighs the sum of its parts", MAX.to_string());
    for (x, y, whole, expected) in [
        ("2", "5", "8", ACCEPTED),
        ("2", "5", "0", ACCEPTED),
        ("2", "5", "9", sum),
        ("2", "5", "1a0", sum),
        ("1a2", "3a4", "4a7", ACCEPTED),
        ("1a2", "3a4", "3a6", ACCEPTED),
        ("1a2", "3a4", "7", ACCEPTED),
        ("1a2", "3a4", "5a0", sum),
        ("1a2", "3a4", "0a8", sum),
        ("1a2", "3a4", "8", sum),
        (&most, &most, &most, ACCEPTED),
        // A sum with α that passes 64 bits is `fin`, which says nothing from below.
        ("1a0", &(MAX - 1).to_string(), "2", ACCEPTED),
        ("1a0", &most, "2", sum),
        (&most, &most, "1a0", sum),
    ] {
        let step = format!(
            "(Abs {{{x}}}{{{y}}}{whole} (Abs {{{y}}}{whole} (Const {whole} (Var {x}) (Var {y}))))"
        );
        assert_eq!(
            plain_witness("F x y -> p x y.", &step),
            expected,
            "{x} + {y} ≥ {whole}"
        );
    }
}

#[test]
fn a_lower_line_lies_below_its_lighter_instances() {
    let upwards = "subsumption goes upwards";
    let raised = |from: &str, to: &str| {
        let call = format!("(App 1 (Abs {{{to}}}1 (Const 1)) (Sub {to} (Var {from})))");
        plain_witness(
            "F f -> (fun g -> e) f. Z -> F a | a e.",
            &format!("(Abs {{{from}}}1 {call})"),
        )
    };
    for (from, to, expected) in [
        ("2l3", "{5}13", ACCEPTED),
        ("2l3", "{5}14", upwards),
        ("2l3", "{5 9}21", ACCEPTED),
        ("2l3", "{5 9}22", upwards),
        ("2l3", "{3a1}6a5", ACCEPTED),
        ("2l3", "{3a1}7a5", upwards),
        ("2l3", "{3a1}6a6", upwards),
        // The argument may have no tree.
        ("2l3", "{}0", upwards),
        ("2l3", &format!("{{{}}}{MAX}", MAX / 2 - 1), ACCEPTED),
        ("2l3", &format!("{{{MAX}a0}}{MAX}"), upwards),
        ("2l3", "1l2", ACCEPTED),
        ("2l3", "3l3", upwards),
        ("2l3", "2l4", upwards),
        // From above these would hold.
        ("{}3", "2l3", upwards),
        ("{}3", "0l4", upwards),
    ] {
        assert_eq!(raised(from, to), expected, "{from} ≤ {to}");
    }
}

#[test]
fn the_tree_takes_the_sides_that_the_derivation_takes() {
    let rules = "S -> F (a e | e) z.  F x y -> p x (p y x).";
    let upper = "S 1 (App 7 (App {1}7 (Cite.1 {2}{1}7) (Choices 2 (Const 2 (Const 1)) (Const 1))) (Const 1));
                 F 0 (Abs {2}{1}7 (Abs {1}7 (Const 7 (Var 2) (Const 4 (Var 1) (Var 2)))))";
    // The first x needs the heavy side, and the second takes the first side that fits.
    let lower =
        "S 1 (App 6 (App {1}6 (Cite.1 {1 2}{1}6) (Choice.1 1 (Const 1)) (Choice.0 2 (Const 2 (Const 1))))
                     (Const 1));
                 F 0 (Abs {1 2}{1}6 (Abs {1}6 (Const 6 (Var 2) (Const 3 (Var 1) (Var 1)))))";
    assert_eq!(
        found(witnessed(rules, upper, lower)),
        tree(6, "p (a e) (p z e)")
    );
    assert_eq!(check(bound(rules, upper)).unwrap().witness(), None);
}

#[test]
fn the_tree_follows_the_states() {
    let rules = "%member p (b e) (a e).  S -> F (a e | b e).  F x -> p x x.";
    let side = |side: u32, state: u32| {
        let leaf = format!("q{}.1", state + 1);
        format!(
            "(Choice.{side} q{state}.2 (Transition {{{leaf}}}q{state}.2 q{state}.2 (Transition {leaf} {leaf})))"
        )
    };
    let lower = format!(
        "S 1 (App q0.5 (Cite.1 {{q3.2 q1.2}}q0.5) {} {});
         F 0 (Abs {{q3.2 q1.2}}q0.5 (Transition {{q1.2}}{{q3.2}}q0.5 q0.5 (Var q1.2) (Var q3.2)))",
        side(0, 3),
        side(1, 1)
    );
    assert_eq!(
        found(witnessed(rules, "S 0 (Ceiling q0.5)", &lower)),
        tree(5, "p (b e) (a e)")
    );
}

#[test]
fn the_tree_of_a_line_is_found() {
    let mut certificate = crate::lines::doubled();
    certificate.witness = Some(bound_of(&mut certificate).clone());
    assert_eq!(found(certificate), tree(3, "a (a e)"));
}

#[test]
fn a_tree_that_is_heavier_than_stated_gives_its_own_weight() {
    let (upper, lower) = (
        "S 0 (Const 3 (Const 2 (Const 1)))",
        "S 0 (Const 0 (Const 0 (Const 0)))",
    );
    assert_eq!(
        found(witnessed("S -> a (b e).", upper, lower)),
        tree(3, "a (b e)")
    );
    assert_eq!(
        found(witnessed("%count b. S -> a (b e).", upper, lower)),
        tree(1, "a (b e)")
    );
}

#[test]
fn a_tree_past_the_limit_on_nodes_is_not_printed() {
    for (nodes, printed) in [
        (limits::WITNESS_NODES, true),
        (limits::WITNESS_NODES + 1, false),
    ] {
        let rules = format!("S -> w{}.", " e".repeat(nodes - 1));
        let typing = |weight| format!("S 0 (Const {weight}{})", " (Const 1)".repeat(nodes - 1));
        let (weight, tree) = found(witnessed(&rules, &typing(nodes), &typing(7)));
        assert_eq!(
            (weight as usize, tree.is_some()),
            (if printed { nodes } else { 7 }, printed)
        );
    }
}

/// A leaf under 2^floors identities, with its typing at one ground type.
fn idling(floors: u32, ty: &str, leaf: &str) -> (String, String) {
    let rule = |i: u32| format!("F{i} x -> F{0} (F{0} x). ", i + 1);
    let entry = |i: u32| {
        let call = |argument: &str| format!("(App ? (Cite.{} {{?}}?) {argument})", i + 2);
        format!(
            "F{i} {} (Abs {{?}}? {}); ",
            floors - i,
            call(&call("(Var ?)"))
        )
    };
    let (rules, entries) = (
        String::from_iter((0..floors).map(rule)),
        String::from_iter((0..floors).map(entry)),
    );
    let typing =
        format!("S 99 (App ? (Cite.1 {{?}}?) {leaf}); {entries} F{floors} 0 (Abs {{?}}? (Var ?))");
    (
        format!("S -> F0 e. {rules} F{floors} x -> x."),
        typing.replace('?', ty),
    )
}

#[test]
fn a_tree_past_the_limit_on_work_is_not_printed() {
    for (floors, printed) in [(10, true), (40, false)] {
        let (rules, typing) = idling(floors, "1", "(Const 1)");
        assert_eq!(
            found(witnessed(&rules, &typing, &typing)),
            (1, printed.then(|| "e".into()))
        );
    }
    let (rules, typing) = idling(40, "q0.0", "(Transition ? ?)");
    let theorem = check(claimed(
        Proof::Violated,
        &format!("%property q a -> q. %end. {rules}"),
        &typing,
    ))
    .unwrap();
    assert_eq!(theorem.counterexample(), None);
    let unprinted =
        "The rejected path is past what the checker computes; `hopump sample` goes further.";
    assert!(theorem.to_string().ends_with(unprinted));
}

fn rejected(rules: &str, typing: &str) -> String {
    let theorem = check(claimed(Proof::Violated, rules, &typing.replace('?', ".0"))).unwrap();
    assert_eq!(theorem.witness(), None);
    theorem.counterexample().unwrap().into()
}

#[test]
fn a_violation_shows_a_path_or_a_prefix() {
    let scheme = "S -> br S (read (br e S)).";
    let typing =
        "S 0 (Transition {}{q0?}q0? q0? (Transition {q1?}q0? q0? (Transition {}{}q1? q1?)))";
    let deterministic = format!("%property q br -> q q. q read -> r. %end. {scheme}");
    assert_eq!(rejected(&deterministic, typing), "(br,2)(read,1)(br,0)");
    let alternating =
        format!(r"%alternating q br -> (1,q) /\ (2,q). q read -> (1,r). %end. {scheme}");
    assert_eq!(rejected(&alternating, typing), "br _ (read (br _ _))");
}

#[test]
fn a_prefix_tells_a_blank_from_the_terminal_of_that_name() {
    let rules = r"%alternating q a -> (2,r). %end. S -> a e _.";
    let typing = "S 0 (Transition {}{q1?}q0? q0? (Transition q1? q1?))";
    assert_eq!(rejected(rules, typing), r#"a _ "_""#);
}

#[test]
fn a_witness_has_no_blanks_and_so_needs_no_quotes() {
    let leaf = "S 0 (Const 1)";
    let theorem = check(witnessed("S -> _.", leaf, leaf)).unwrap();
    assert_eq!(theorem.witness(), Some((1, Some("_"))));
}

#[test]
fn a_child_that_is_rejected_from_two_states_shows_both_reasons() {
    let rules =
        r"%alternating q a -> (1,l) \/ (1,r). l p -> (1,l). r p -> (2,r). %end.  S -> a (p e z).";
    let typing = "S 0 (Transition {q1? q2?}q0? q0? (Transition {q1?}{}q1? q1? (Transition q1? q1?))
                                                   (Transition {}{q2?}q2? q2? (Transition q2? q2?)))";
    assert_eq!(rejected(rules, typing), "a (p e z)");
}
