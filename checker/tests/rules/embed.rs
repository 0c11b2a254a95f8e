//! Embedding of terms.

use crate::kit::*;
use crate::notation::embedding;
use hopump_kernel::certificate::proof::Embed;
use hopump_kernel::index::StepId;
use hopump_kernel::rules::chain::embedding;

const STRICT: &str = "strict";
const WEAK: &str = "weak";
const DIVE: &str = "a dive goes into what is kept";
const SKIP: &str = "only what is dropped is skipped";

/// Compares two rules, each written from its parameters on.
fn compare(left: &str, right: &str, steps: &[Embed]) -> &'static str {
    let grammar = grammar(&format!(
        "S -> e.  L {left}.  R {right}.  OfOneSort -> L | R."
    ));
    let mut context = context(&grammar);
    let (left, right) = (body(&context, "L"), body(&context, "R"));
    match embedding::check(&mut context, left, right, steps) {
        Ok(true) => STRICT,
        Ok(false) => WEAK,
        rejected => verdict(rejected),
    }
}

fn embeds(left: &str, right: &str, steps: &str) -> &'static str {
    compare(left, right, &embedding(steps))
}

#[test]
fn refl_needs_the_same_term() {
    assert_eq!(embeds("-> a e", "-> a e", "Refl"), WEAK);
    assert_eq!(
        embeds("-> a e", "-> a c", "Refl"),
        "the two terms are the same"
    );
}

#[test]
fn heads_are_compared_after_reduction() {
    assert_eq!(
        embeds("-> (fun x y -> b y x) e c", "-> b c e", "(Heads Refl Refl)"),
        WEAK
    );
    assert_eq!(
        embeds(
            "-> (fun f x -> f (f x)) a e",
            "-> a (a e)",
            "(Heads (Heads Refl))"
        ),
        WEAK
    );
    assert_eq!(
        embeds(
            "-> (fun x -> (fun y z -> b x z) c e) d",
            "-> b d e",
            "(Heads Refl Refl)"
        ),
        WEAK
    );
    assert_eq!(
        embeds("-> b e c", "-> b e (a c)", "(Heads Refl (Dive.0 Refl))"),
        STRICT
    );
    assert_eq!(
        embeds("-> a e", "-> g e", "(Heads Refl)"),
        "the heads are equal"
    );
    assert_eq!(
        embeds("x y -> x", "x y -> y", "(Abs (Abs (Heads)))"),
        "the heads are equal"
    );
    assert_eq!(
        embeds("-> b e c", "-> b e e", "(Heads Refl)"),
        "each argument has a premise or is skipped"
    );
    assert_eq!(embeds("-> b e c", "-> b e e", "(Heads Refl _)"), SKIP);
    assert_eq!(
        embeds(
            "f -> f e c",
            "f -> f e (a c)",
            "(Abs (Heads Refl (Dive.0 Refl)))"
        ),
        WEAK
    );
}

#[test]
fn a_function_has_no_head() {
    let grammar = grammar("S -> (fun x -> x) e.  F x -> x.");
    let mut context = context(&grammar);
    context.terms.budget = 10_000;
    let heads = ["S", "F"]
        .map(|name| body(&context, name))
        .map(|term| verdict(context.terms.head_form(term)));
    assert_eq!(heads, [ACCEPTED, "only closed ground λ-terms have a head"]);
}

#[test]
fn a_dive_picks_a_child_on_the_right() {
    assert_eq!(embeds("-> e", "-> b c e", "(Dive.1 Refl)"), STRICT);
    assert_eq!(
        embeds("-> e", "-> b c e", "(Dive.0 Refl)"),
        "the two terms are the same"
    );
    assert_eq!(
        embeds("-> e", "-> b c e", "(Dive.2 Refl)"),
        "the child picked exists"
    );
    assert_eq!(
        embeds("-> a e", "-> e", "(Dive.0 Refl)"),
        "the child picked exists"
    );
}

#[test]
fn rules_fit_the_sort() {
    assert_eq!(
        embeds("x -> x", "x -> a x", "(Abs (Dive.0 (Heads)))"),
        STRICT
    );
    assert_eq!(
        embeds("x -> x", "x -> a x", "(Dive.0 Refl)"),
        "heads are compared at the ground sort"
    );
    assert_eq!(
        embeds("x -> x", "x -> x", "(Heads)"),
        "heads are compared at the ground sort"
    );
    assert_eq!(
        embeds("-> e", "-> e", "(Abs Refl)"),
        "only a function takes a parameter"
    );
}

#[test]
fn a_variable_may_drop_its_argument() {
    let once_twice = |steps: &str| embeds("f -> f e", "f -> f (f e)", &format!("(Abs {steps})"));
    assert_eq!(
        once_twice("(Split.0.0 (Heads (Dive.0 Refl)) (Heads _))"),
        WEAK
    );
    assert_eq!(once_twice("(Heads (Dive.0 Refl))"), DIVE);
    assert_eq!(once_twice("(Heads _)"), SKIP);
    assert_eq!(
        once_twice("(Split.0.0 (Heads (Dive.0 Refl)) (Heads (Dive.0 Refl)))"),
        DIVE
    );
    assert_eq!(once_twice("(Split.0.0 (Heads _) (Heads _))"), SKIP);
    assert_eq!(
        once_twice("(Split.0.1 (Heads (Dive.0 Refl)) (Heads _))"),
        SKIP
    );
    assert_eq!(
        once_twice("(Split.1.0 (Heads (Dive.0 Refl)) (Heads _))"),
        SKIP
    );
}

#[test]
fn only_first_order_variables_are_split() {
    let steps = "(Abs (Split.0.1 (Heads Refl (Dive.0 Refl)) (Heads Refl _)))";
    assert_eq!(embeds("h -> h c e", "h -> h c (a e)", steps), WEAK);
    assert_eq!(embeds("h -> h a e", "h -> h a (a e)", steps), SKIP);
}

#[test]
fn a_new_parameter_is_new() {
    // The inner parameter must differ from the outer one, which only one side mentions.
    let steps = "(Abs (Abs (Heads (Abs (Heads)))))";
    assert_eq!(
        embeds("x h -> h (fun y -> y)", "x h -> h (fun y -> y)", steps),
        WEAK
    );
    assert_eq!(
        embeds("x h -> h (fun y -> x)", "x h -> h (fun y -> y)", steps),
        "the heads are equal"
    );
    assert_eq!(
        embeds("x h -> h (fun y -> y)", "x h -> h (fun y -> x)", steps),
        "the heads are equal"
    );

    // Assumptions last under further λs, but do not pass to a later parameter with the same number.
    let cases = "(Split.0.0 (Abs (Heads (Dive.0 Refl))) (Abs (Heads _)))";
    assert_eq!(
        embeds("f x -> f x", "f x -> f (f x)", &format!("(Abs {cases})")),
        WEAK
    );
    assert_eq!(embeds("f -> f e", "f -> f (f e)", cases), SKIP);
}

#[test]
fn strictness_needs_a_terminal_that_is_surely_there() {
    let (left, right) = ("f -> f e", "f -> a (f e)");
    let dive = "(Dive.0 (Heads Refl))";
    assert_eq!(
        embeds(left, right, &format!("(Abs (Split.0.0 {dive} {dive}))")),
        STRICT
    );
    assert_eq!(
        embeds(left, "f -> f (a e)", "(Abs (Heads (Dive.0 Refl)))"),
        WEAK
    );

    // Both cases must be strict, and a dive under a variable is not.
    let (left, right) = ("f -> a (f e)", "f -> a (f (a (f e)))");
    let steps = "(Abs (Split.0.0 (Heads (Dive.0 (Dive.0 Refl))) (Heads (Heads _))))";
    assert_eq!(embeds(left, right, steps), WEAK);
    let (left, right) = ("f -> a (f e)", "f -> a (a (f e))");
    let steps = "(Abs (Split.0.0 (Dive.0 (Heads Refl)) (Heads (Dive.0 Refl))))";
    assert_eq!(embeds(left, right, steps), STRICT);
    let (left, right) = ("f -> b (f e) e", "f -> b (f e) (f e)");
    let steps = "(Abs (Split.0.0 (Heads Refl (Dive.0 Refl)) (Heads Refl (Dive.0 Refl))))";
    assert_eq!(embeds(left, right, steps), DIVE);
    let (left, right) = ("f -> f e", "f -> f (a (f e))");
    let steps = "(Abs (Split.0.0 (Dive.0 (Dive.0 (Heads Refl))) (Heads _)))";
    assert_eq!(embeds(left, right, steps), WEAK);
}

#[test]
fn steps_form_a_table() {
    let shared = [Embed::Refl, Embed::Heads(vec![Some(StepId(0)); 2])];
    assert_eq!(compare("-> b e e", "-> b e e", &shared), WEAK);
    assert_eq!(
        compare("-> b e c", "-> b e e", &shared),
        "a shared step has one goal"
    );
    let case = StepId(0);
    let split = [
        Embed::Refl,
        Embed::Split {
            parameter: 0,
            argument: 0,
            used: case,
            unused: case,
        },
    ];
    assert_eq!(
        compare("-> e", "-> e", &split),
        "a shared step has one goal"
    );
    assert_eq!(compare("-> e", "-> e", &[]), "an embedding has a root");
    assert_eq!(
        compare("-> e", "-> e", &[Embed::Refl, Embed::Refl]),
        "every step is used"
    );
    assert_eq!(
        compare("-> e", "-> a e", &[Embed::Dive(0, StepId(0))]),
        "a reference is to an earlier step"
    );
}
