//! Bound types.

use crate::kit::*;
use crate::notation::Builder;
use hopump_check::Claim;
use hopump_kernel::certificate::proof::{Entry, Rule, Shape};
use hopump_kernel::index::NonterminalId;

fn judge(rules: &str, text: &str) -> &'static str {
    verdict(check(bound(rules, text)))
}

fn claim(rules: &str, text: &str) -> Claim {
    check(bound(rules, text)).unwrap().claim()
}

pub const IDLE: &str = "S -> F (a e) | e.  F x -> b x x | F x.";

pub const IDLE_TYPING: &str = "
    S 1 (Choices 5 (App 5 (Cite.1 {2}5) (Const 2 (Const 1))) (Const 1));
    F 0 (Abs {2}5 (Choices 5 (Const 5 (Var 2) (Var 2)) (App 5 (Cite.1 {2}5) (Var 2))))";

#[test]
fn the_root_gives_the_claim() {
    assert_eq!(claim(IDLE, IDLE_TYPING), Claim::AtMost(5));
    assert_eq!(
        claim("S -> a S.", "S 0 (Stuck.0 none (Cite.0 none))"),
        Claim::Empty
    );
    assert_eq!(claim("S -> e.", "S 0 (Const fin)"), Claim::Bounded);
    assert_eq!(claim("S -> e.", "S 0 (Const b0)"), Claim::Bounded);
}

#[test]
fn theorems_say_what_is_counted() {
    let theorems = [
        bound(IDLE, IDLE_TYPING),
        bound("%count a. S -> a e.", "S 0 (Const 1 (Const 0))"),
        bound("%count. S -> a e.", "S 0 (Const fin (Const 0))"),
        bound("S -> S.", "S 0 (Cite.0 none)"),
        pump(
            &format!("%count e. {}", crate::ptr::COMBS),
            "A",
            crate::ptr::PUMP,
        ),
    ];
    insta::assert_snapshot!(
        theorems
            .map(|certificate| check(certificate).unwrap().to_string())
            .join("\n\n")
    );
}

#[test]
fn a_choice_is_bounded_on_every_side() {
    let rules = "S -> e | a e | e.";
    let (short, long) = ("(Const 1)", "(Const 2 (Const 1))");
    assert_eq!(
        judge(rules, &format!("S 0 (Choices 2 {short} {long} {short})")),
        ACCEPTED
    );
    let low = format!("S 0 (Choices 1 {short} {long} {short})");
    assert_eq!(judge(rules, &low), "a choice is bounded on every side");
    assert_eq!(
        judge(rules, &format!("S 0 (Choices 1 {short})")),
        "the rule has this many premises"
    );
    assert_eq!(
        judge(rules, &format!("S 0 (Choice.0 1 {short})")),
        "the rule belongs to the system"
    );
}

#[test]
fn a_terminal_weighs_the_sum_of_its_parts() {
    const MAX: &str = "18446744073709551615";
    const ALMOST: &str = "18446744073709551614";
    // Whether b counts, the children's types, the least type of the whole, and the one before it.
    for (counts, left, right, least, too_small) in [
        (true, "2", "3", "6", "5"),
        (false, "2", "3", "5", "4"),
        (true, "0", "0", "1", "0"),
        (false, "0", "0", "0", "none"),
        (true, ALMOST, "0", MAX, ALMOST),
        (true, MAX, "0", "b0", MAX),
        (true, MAX, MAX, "b0", MAX),
        (false, "b1", "0", "b1", "b0"),
        (true, "b1", "0", "b2", "b1"),
        (false, "1", "b1", "b2", "b1"),
        (false, "b1", "b1", "b2", "b1"),
        (false, "b3", "b1", "b4", "b3"),
        (true, "b4294967295", "0", "fin", "b4294967295"),
        (false, "0", "fin", "fin", "b4294967295"),
        (true, "fin", "b0", "fin", "b4294967295"),
    ] {
        let rules = format!("%count {}. S -> b e e.", if counts { "b" } else { "" });
        let typed = |whole: &str| {
            judge(
                &rules,
                &format!("S 0 (Const {whole} (Const {left}) (Const {right}))"),
            )
        };
        assert_eq!(typed(least), ACCEPTED, "{left} + {right}");
        assert_eq!(
            typed(too_small),
            "a terminal weighs the sum of its parts",
            "{left} + {right}"
        );
    }
}

#[test]
fn none_is_only_for_terms_without_a_tree() {
    let rules = "S -> b e S.";
    assert_eq!(judge(rules, "S 0 (Stuck.1 none (Cite.0 none))"), ACCEPTED);
    assert_eq!(
        judge(rules, "S 0 (Stuck.0 none (Const 1))"),
        "the child has no tree"
    );
    assert_eq!(
        judge(rules, "S 0 (Stuck.0 none (Const none))"),
        "a terminal weighs the sum of its parts"
    );
    assert_eq!(
        judge(rules, "S 0 (Stuck.0 none (Sub none (Const 1)))"),
        "subsumption goes upwards"
    );
    assert_eq!(
        judge(rules, "S 0 (Stuck.2 none (Cite.0 none))"),
        "the child picked exists"
    );
    let one_sided = "S 0 (Choices none (Cite.0 none) (Const 1))";
    assert_eq!(
        judge("S -> S | e.", one_sided),
        "a choice is bounded on every side"
    );
}

#[test]
fn a_citation_matches_its_entry() {
    let rules = "S -> A.  A -> a e.  B -> e.";
    let citing = |step: &str| {
        judge(
            rules,
            &format!("S 1 {step}; A 0 (Const 2 (Const 1)); B 0 (Const 1)"),
        )
    };
    assert_eq!(citing("(Cite.1 2)"), ACCEPTED);
    assert_eq!(citing("(Cite.1 1)"), "the type is the entry's");
    assert_eq!(citing("(Cite.2 1)"), "the entry is for this nonterminal");
    assert_eq!(citing("(Cite.3 1)"), "the entry cited exists");
    assert_eq!(citing("(Hole 1)"), "the rule belongs to the system");

    let mut certificate = bound(IDLE, IDLE_TYPING);
    bound_of(&mut certificate).entries[1].nonterminal = NonterminalId(2);
    assert_eq!(verdict(check(certificate)), "an entry's nonterminal exists");
}

#[test]
fn fin_is_not_for_cycles() {
    let in_cycle = "an entry in a cycle ends in none or a number";
    let growing = "(Choices fin (Const 1) (Const fin (Cite.1 fin)))";
    assert_eq!(
        judge(
            "S -> e | a A.  A -> e.",
            &format!("S 1 {growing}; A 0 (Const fin)")
        ),
        ACCEPTED
    );
    assert_eq!(
        judge(
            "S -> e | a S.",
            &format!("S 0 {}", edit(growing, "Cite.1", "Cite.0"))
        ),
        in_cycle
    );

    let through = |groups: [u32; 2]| {
        judge(
            "S -> e | a A.  A -> S.",
            &format!("S {} {growing}; A {} (Cite.0 fin)", groups[0], groups[1]),
        )
    };
    assert_eq!(through([0, 0]), in_cycle);
    assert_eq!(through([0, 1]), "an entry cites no later group");
    assert_eq!(through([1, 0]), "an entry cites no later group");

    // The citation in the cycle is not the last one made, nor the only one.
    let hidden = "S 1 (Choices fin (Const fin (Cite.0 fin)) (Cite.1 1)); A 0 (Const 1)";
    assert_eq!(judge("S -> a S | A.  A -> e.", hidden), in_cycle);
    let function = "S 1 (Const 1); F 0 (Abs {}fin (Const fin (App fin (Cite.1 {}fin))))";
    assert_eq!(judge("S -> e.  F x -> a (F x).", function), in_cycle);
    // A group is proved as a whole, whether or not its entries cite each other.
    assert_eq!(
        judge("S -> e.  A -> e.", "S 0 (Const fin); A 0 (Const 1)"),
        in_cycle
    );
    assert_eq!(
        judge(
            "S -> e | A.  A -> S.",
            "S 0 (Choices 1 (Const 1) (Cite.1 1)); A 0 (Cite.0 1)"
        ),
        ACCEPTED
    );
}

/// The verdict on a step of this rule from `known` to `read`. F has no tree, so it has any type.
fn converts(parameters: &str, rule: Rule, known: &str, read: &str) -> &'static str {
    let arguments = parameters.split(' ').count();
    let uses = if parameters == "f" { "Z -> F a." } else { "" };
    let rules = format!("S -> e.  F {parameters} -> a N.  N -> N.  {uses}");
    let mut builder = Builder::new("");
    // Intersections ascend in this order.
    for ty in ["0", "1", "2", "3"] {
        builder.ty(ty);
    }
    let mut types = vec![builder.ty(known)];
    while let Shape::Arrow(_, result) = builder.derivation.types[types[0].at()].shape {
        types.insert(0, result);
    }
    assert_eq!(types.len(), arguments + 1);
    let none = builder.step("(Cite.1 none)");
    let mut step = builder.push(Rule::Stuck(0), types[0], &[none]);
    for &ty in &types[1..] {
        step = builder.push(Rule::Abs, ty, &[step]);
    }
    let read = builder.ty(read);
    let step = builder.push(rule, read, &[step]);
    let entries = [
        (0, 2, builder.step("(Const 1)")),
        (2, 0, builder.step("(Cite.1 none)")),
        (1, 1, step),
    ];
    let entries = entries.map(|(rule, group, body)| Entry {
        nonterminal: NonterminalId(rule),
        group,
        body,
    });
    verdict(check(finite(grammar(&rules), builder, entries.into())))
}

#[test]
fn subsumption_goes_upwards() {
    for (parameters, lower, upper) in [
        ("x", "{1}none", "{1}0"),
        ("x", "{1}2", "{1}b0"),
        ("x", "{1}b0", "{1}b1"),
        ("x", "{1}b9", "{1}fin"),
        ("x", "{2}1", "{1}1"),
        ("x", "{}1", "{fin}1"),
        ("x", "{2 3}1", "{1 3}1"),
        ("x y", "{1}{2}1", "{1}{1}1"),
        ("f", "{{1}2}1", "{{2}2}1"),
        ("f", "{{1}1}1", "{{1}1 {2}2}1"),
    ] {
        assert_eq!(
            converts(parameters, Rule::Sub, lower, lower),
            ACCEPTED,
            "{lower}"
        );
        assert_eq!(
            converts(parameters, Rule::Sub, lower, upper),
            ACCEPTED,
            "{lower} ≤ {upper}"
        );
        assert_eq!(
            converts(parameters, Rule::Sub, upper, lower),
            "subsumption goes upwards",
            "{upper} ≤ {lower}"
        );
    }
}

#[test]
fn an_opaque_number_carries_a_finite_tree_round_a_loop() {
    let rules = "S -> L B.  L x -> x | L x.  B -> a e.";
    let typing = "
        S 2 (App b0 (Cite.1 {b0}b0) (Opaque b0 (Cite.2 fin)));
        L 1 (Abs {b0}b0 (Choices b0 (Var b0) (App b0 (Cite.1 {b0}b0) (Var b0))));
        B 0 (Const fin (Const 1))";
    assert_eq!(claim(rules, typing), Claim::Bounded);
    let growing = edit(
        typing,
        "(Cite.1 {b0}b0) (Var b0)",
        "(Cite.1 {b0}b0) (Const b0 (Var b0))",
    );
    assert_eq!(
        judge(&edit(rules, "| L x", "| L (a x)"), &growing),
        "a terminal weighs the sum of its parts"
    );
}

#[test]
fn an_opaque_number_is_chosen_outside_the_cycle() {
    let typing =
        "S 1 (Choices b1 (Const b1 (Opaque b0 (Sub fin (Cite.1 b1)))) (Cite.0 b1)); A 0 (Const b1)";
    assert_eq!(judge("S -> a A | S.  A -> e.", typing), ACCEPTED);
    let circular = edit(typing, "Cite.1", "Cite.0");
    assert_eq!(
        judge("S -> a S | S.  A -> e.", &circular),
        "an opaque number is chosen outside the cycle"
    );
    let same_group = edit(typing, "A 0", "A 1");
    assert_eq!(
        judge("S -> a A | S.  A -> e.", &same_group),
        "an opaque number is chosen outside the cycle"
    );
}

#[test]
fn an_opaque_number_bounds_one_fixed_value() {
    let greatest = "the arguments have a greatest element";
    for (parameters, known, read, expected) in [
        ("x", "{1}fin", "{1}b0", ACCEPTED),
        ("x", "{1}fin", "{1}7", "the type ends in an opaque number"),
        ("x", "{1}fin", "{1}fin", "the type ends in an opaque number"),
        ("x", "{1}b1", "{1}b0", "the premise has no opaque number"),
        ("x", "{b0}fin", "{1}b1", "the premise has no opaque number"),
        ("x", "{fin}fin", "{b0}b1", ACCEPTED),
        ("x", "{fin}fin", "{b1}b1", greatest),
        ("x", "{fin}fin", "{b2}b1", greatest),
        ("x", "{fin}fin", "{fin}b1", greatest),
        ("x y", "{fin}{fin}fin", "{1}{1}b0", ACCEPTED),
        ("x y", "{fin}{fin}fin", "{1}{fin}b0", greatest),
        ("f", "{}fin", "{{b0}b0}b1", ACCEPTED),
        ("f", "{}fin", "{{1}fin}b1", greatest),
        ("f", "{}fin", "{{fin}1}b1", greatest),
        ("f", "{}fin", "{{fin}fin}b1", greatest),
        ("f", "{}fin", "{{b1}b0}b1", greatest),
        ("f", "{}fin", "{{b0}b1}b1", greatest),
        ("x", "{1}fin", "{0}b0", ACCEPTED),
        ("x", "{1}fin", "{2}b0", "the premise accepts the arguments"),
        ("x", "{1}fin", "{b0}b1", "the premise accepts the arguments"),
    ] {
        for rule in [Rule::Opaque, Rule::Tame] {
            assert_eq!(
                converts(parameters, rule, known, read),
                expected,
                "{known} read as {read}"
            );
        }
    }
}

#[test]
fn an_opaque_number_is_chosen_after_the_variables() {
    let later = "the variables in scope are fixed before β is chosen";
    let typed = |rule: &str, step: &str| {
        judge(
            &format!("S -> e. {rule}"),
            &format!("S 1 (Const 1); F 0 {step}"),
        )
    };
    assert_eq!(
        typed(
            "F x -> x.",
            "(Abs {fin}fin (Sub fin (Opaque b0 (Var fin))))"
        ),
        ACCEPTED
    );
    // No one number bounds every finite tree.
    assert_eq!(
        typed("F x -> x.", "(Abs {fin}b0 (Opaque b0 (Var fin)))"),
        later
    );
    // A closed term does not depend on the variables.
    assert_eq!(
        typed("F x -> e.", "(Abs {b1}b0 (Opaque b0 (Const fin)))"),
        ACCEPTED
    );
    let outer = |x: &str| {
        format!("(Abs {{{x}}}{{}}fin (Abs {{}}fin (Sub fin (Opaque b0 (Sub fin (Var {x}))))))")
    };
    assert_eq!(typed("F x y -> x.", &outer("1")), ACCEPTED);
    assert_eq!(typed("F x y -> x.", &outer("b0")), later);
}
