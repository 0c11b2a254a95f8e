//! Opaque values at every sort, and the rule Tame.

use crate::kit::*;
use hopump_check::{Certificate, Claim};

const REGISTER: &str = "S -> F a a.  F f g -> g e | F f (T f).  T f x -> f (f x).";

/// `T f`, read as βi where f has β0.
const DOUBLED: &str =
    "(Tame b1 (App {fin}fin (Cite.2 {{fin}fin}{fin}fin) (Sub {fin}fin (Var b0))))";

fn register_typing(doubled: &str) -> String {
    let letter = |index| format!("(Tame b{index} (Abs {{fin}}fin (Const fin (Var fin))))");
    format!(
        "S 2 (App b2 (App {{b1}}b2 (Cite.1 {{b0}}{{b1}}b2) {}) {});
         F 1 (Abs {{b0}}{{b1}}b2 (Abs {{b1}}b2 (Choices b2
             (Tame b2 (App fin (Sub {{fin}}fin (Var b1)) (Const fin)))
             (App b2 (App {{b1}}b2 (Cite.1 {{b0}}{{b1}}b2) (Var b0)) {doubled}))));
         T 0 (Abs {{{{fin}}fin}}{{fin}}fin (Abs {{fin}}fin
             (App fin (Var {{fin}}fin) (App fin (Var {{fin}}fin) (Var fin)))))",
        letter(0),
        letter(1)
    )
}

pub fn register() -> Certificate {
    bound(REGISTER, &register_typing(DOUBLED))
}

/// The verdict on an entry for F, in a derivation that has a Tame step elsewhere.
fn typed(rule: &str, step: &str) -> &'static str {
    let rules = format!("S -> e. {rule} N -> N.");
    verdict(check(bound(
        &rules,
        &format!("S 2 (Tame b0 (Const 1)); F 1 {step}; N 0 (Cite.2 none)"),
    )))
}

#[test]
fn opaque_functions_go_round_a_loop() {
    assert_eq!(check(register()).unwrap().claim(), Claim::Bounded);
}

#[test]
fn an_opaque_value_is_chosen_after_those_of_the_variables() {
    let later = "β is chosen after those of the variables";
    // This would bound a loop that doubles its function in each round.
    let same_index = format!("(Sub b1 {})", edit(DOUBLED, "Tame b1", "Tame b0"));
    assert_eq!(
        verdict(check(bound(REGISTER, &register_typing(&same_index)))),
        later
    );

    let read = |x: &str, i| format!("(Abs {{{x}}}b{i} (Tame b{i} (Const fin (Var {x}))))");
    assert_eq!(typed("F x -> a x.", &read("b1", 2)), ACCEPTED);
    assert_eq!(typed("F x -> a x.", &read("7", 0)), ACCEPTED);
    assert_eq!(typed("F x -> a x.", &read("b1", 1)), later);
    assert_eq!(typed("F x -> a x.", &read("b2", 1)), later);
    // The latest counts, wherever it stands. A variable that is not used does not.
    let pair = |x, y, body| format!("(Abs {{b{x}}}{{b{y}}}b1 (Abs {{b{y}}}b1 (Tame b1 {body})))");
    assert_eq!(
        typed(
            "F x y -> p x y.",
            &pair(0, 1, "(Const fin (Var b0) (Var b1))")
        ),
        later
    );
    assert_eq!(
        typed(
            "F x y -> p x y.",
            &pair(1, 0, "(Const fin (Var b1) (Var b0))")
        ),
        later
    );
    assert_eq!(
        typed("F x y -> a x.", &pair(0, 5, "(Const fin (Var b0))")),
        ACCEPTED
    );
    // So does a β that a variable takes.
    let taken = "(Abs {{b1}0}b1 (Tame b1 (Sub fin (App 0 (Var {b1}0) (Const b1)))))";
    assert_eq!(typed("F f -> f e.", taken), later);
}

#[test]
fn the_variables_have_a_greatest_value() {
    let greatest = "the variables have a greatest value";
    // No one number bounds every finite tree.
    assert_eq!(
        typed("F x -> x.", "(Abs {fin}b0 (Tame b0 (Var fin)))"),
        greatest
    );
    assert_eq!(
        typed(
            "F f -> f e.",
            "(Abs {{1}fin}b0 (Tame b0 (App fin (Var {1}fin) (Const 1))))"
        ),
        greatest
    );
    // The variable is bound outside a λ that lies within the premise.
    let under = |x: &str| {
        format!("(Abs {{{x}}}b0 (Tame b0 (Abs {{fin}}fin (Const fin (Var {x}) (Var fin)))))")
    };
    assert_eq!(typed("F x y -> p x y.", &under("3")), ACCEPTED);
    assert_eq!(typed("F x y -> p x y.", &under("fin")), greatest);
}

#[test]
fn a_variable_of_a_plain_lambda_may_have_any_type() {
    let rule = "F x -> (fun y -> p x y) e.";
    let typing = |outer: &str, wrap: &str| {
        let inner = "(Abs {b0}b1 (Tame b1 (Const fin (Var fin) (Var b0))))";
        format!("(Abs {{fin}}{outer} (Sub {outer} (App b1 {inner} {wrap})))")
    };
    assert_eq!(typed(rule, &typing("fin", "(Const b0)")), ACCEPTED);
    assert_eq!(
        typed(rule, &typing("b1", "(Const b0)")),
        "the variables have a greatest value"
    );
    // Opaque asks that the whole scope be plain.
    let old = edit(&typing("fin", "(Const b0)"), "Tame", "Opaque");
    assert_eq!(
        typed(rule, &old),
        "the variables in scope are fixed before β is chosen"
    );
    // A λ under one that is not plain is not plain either.
    let nested =
        "(Abs {b0}{fin}fin (Abs {fin}fin (Sub fin (Tame b1 (Const fin (Var b0) (Var fin))))))";
    assert_eq!(
        typed("F x y -> p x y.", nested),
        "the variables have a greatest value"
    );
    // What is chosen within a plain scope is no concern of a step further out.
    let within = "(Abs {fin}fin (Sub fin (Tame b0 (Sub fin (App b5 (Abs {b4}b5 (Const b5 (Const 1) (Var b4))) \
                  (Tame b4 (Var fin)))))))";
    assert_eq!(typed("F x -> (fun y -> p e y) x.", within), ACCEPTED);
}

#[test]
fn only_a_tame_function_is_opaque() {
    let not_tame = "the result is tame";
    for (rule, known, read, expected) in [
        ("F x", "{fin}fin", "b0", ACCEPTED),
        ("F x", "{}3", "b0", ACCEPTED),
        ("F x", "{7}fin", "b0", not_tame),
        ("F x", "{7 fin}fin", "b0", not_tame),
        ("Z -> F a. F f", "{{fin}fin}fin", "b0", ACCEPTED),
        ("Z -> F a. F f", "{{1}fin}fin", "b0", ACCEPTED),
        ("Z -> F a. F f", "{{fin}1}fin", "b0", not_tame),
        ("Z -> F a. F f", "{{}fin}fin", "b0", not_tame),
        ("Z -> F a. F f", "{{fin}fin}fin", "{b0}b1", ACCEPTED),
        (
            "Z -> F a. F f",
            "{{fin}fin}fin",
            "{b1}b1",
            "the arguments have a greatest element",
        ),
        (
            "Z -> F a. F f",
            "{{1}1}fin",
            "{b0}b1",
            "the premise accepts the arguments",
        ),
    ] {
        let end = known.rsplit('}').next().unwrap();
        let step = format!("(Tame {read} (Abs {known} (Stuck.0 {end} (Cite.2 none))))");
        assert_eq!(
            typed(&format!("{rule} -> a N."), &step),
            expected,
            "{known} read as {read}"
        );
    }
    let second = |y| {
        format!("(Tame {{1}}b0 (Abs {{1}}{{{y}}}fin (Abs {{{y}}}fin (Stuck.0 fin (Cite.2 none)))))")
    };
    assert_eq!(typed("F x y -> a N.", &second("fin")), ACCEPTED);
    assert_eq!(typed("F x y -> a N.", &second("1")), not_tame);
}

#[test]
fn an_opaque_function_is_tame_and_nothing_more() {
    let upwards = "subsumption goes upwards";
    let raised = |rule: &str, known: &str, upper: &str| {
        let step =
            format!("(Sub {upper} (Tame {known} (Abs {{}}none (Stuck.0 none (Cite.2 none)))))");
        typed(&format!("{rule} -> a N."), &step)
    };
    for (rule, upper, expected) in [
        ("F x", "b1", ACCEPTED),
        ("F x", "b2", ACCEPTED),
        ("F x", "b0", upwards),
        ("F x", "{fin}fin", ACCEPTED),
        ("F x", "{b7}fin", ACCEPTED),
        ("F x", "{}fin", upwards),
        ("F x", "{0}b1", upwards),
        ("F x", "{0}b9", upwards),
        ("Z -> F a. F f", "{{fin}fin}fin", ACCEPTED),
        ("Z -> F a. F f", "{b3}fin", ACCEPTED),
        ("Z -> F a. F f", "{{1}1}fin", upwards),
        ("Z -> F a. F f", "{{1}1 {fin}fin}fin", ACCEPTED),
    ] {
        assert_eq!(raised(rule, "b1", upper), expected, "β1 ≤ {upper}");
    }
    // No arrow lies below an opaque function.
    assert_eq!(raised("F x", "{0}b0", "b1"), upwards);
}

#[test]
fn an_opaque_value_is_chosen_outside_the_cycle() {
    let rules = "S -> e.  F x -> a (F x).";
    let typing = "S 1 (Const 1); F 0 (Tame b1 (Abs {fin}fin (Const fin (App fin (Sub {fin}fin (Cite.1 b1)) (Var fin)))))";
    assert_eq!(
        verdict(check(bound(rules, typing))),
        "an opaque number is chosen outside the cycle"
    );
}

#[test]
fn only_an_opaque_value_stands_for_a_function() {
    let rules = "S -> e.  F f -> e.  Z -> F a | a e.";
    let judge = |first: &str, member: &str| {
        verdict(check(bound(
            rules,
            &format!("S 1 {first}; F 0 (Abs {{{member}}}1 (Const 1))"),
        )))
    };
    assert_eq!(judge("(Tame b0 (Const 1))", "b0"), ACCEPTED);
    assert_eq!(
        judge("(Tame b0 (Const 1))", "fin"),
        "a type refines its term's sort"
    );
    assert_eq!(
        judge("(Tame b0 (Const 1))", "3"),
        "a type refines its term's sort"
    );
    assert_eq!(
        judge("(Opaque b0 (Const 1))", "b0"),
        "an opaque function comes with Tame"
    );
    let applied = "(Abs {b0}b0 (App b0 (Var b0) (Const 1)))";
    assert_eq!(
        typed("F f -> f e.", applied),
        "a function has an arrow type"
    );
}

#[test]
fn the_premise_is_not_itself_an_opaque_function() {
    // It has no arrow, so nothing would ask that the argument be tame. N is not.
    let rules = "S -> F N.  N -> e | a N.  F x -> a x.";
    let typing =
        "S 1 (App b1 (Tame {}b1 (Cite.1 b0))); F 0 (Tame b0 (Abs {fin}fin (Const fin (Var fin))))";
    assert_eq!(
        verdict(check(bound(rules, typing))),
        "the premise has no opaque number"
    );
}

#[test]
fn conditions_reach_through_lambdas_steps_and_arrows() {
    let (later, greatest) = (
        "β is chosen after those of the variables",
        "the variables have a greatest value",
    );
    let upwards = "subsumption goes upwards";
    // Each step is accepted with the first word for `?`, and refused with the second.
    for (rule, step, right, wrong, condition) in [
        (
            "F x y -> p x y.",
            "(Abs {?}b1 (Tame b1 (Abs {fin}fin (Const fin (Var ?) (Var fin)))))",
            "b0",
            "b1",
            later,
        ),
        (
            "F x -> a x.",
            "(Abs {b0}? (Tame ? (Sub fin (Tame b1 (Const fin (Var b0))))))",
            "b1",
            "b0",
            later,
        ),
        (
            "F x y z -> x.",
            "(Abs {?}b0 (Tame b0 (Abs {}{}? (Abs {}? (Var ?)))))",
            "1",
            "fin",
            greatest,
        ),
        (
            "F f -> f e.",
            "(Abs {{?}1}b0 (Tame b0 (App 1 (Var {?}1) (Const ?))))",
            "1",
            "fin",
            greatest,
        ),
        (
            "F x y -> y.",
            "(Tame b0 (Abs {fin}{?}? (Abs {?}? (Var ?))))",
            "fin",
            "1",
            "the result is tame",
        ),
        (
            "F x y -> p x y.",
            "(Sub {fin}{?}fin (Tame b0 (Abs {fin}{fin}fin (Abs {fin}fin (Const fin (Var fin) (Var fin))))))",
            "fin",
            "",
            upwards,
        ),
        (
            "F x y -> y.",
            "(Sub ? (Abs {}{1}1 (Abs {1}1 (Var 1))))",
            "{}{1}b0",
            "b0",
            upwards,
        ),
    ] {
        assert_eq!(typed(rule, &step.replace('?', right)), ACCEPTED, "{step}");
        assert_eq!(typed(rule, &step.replace('?', wrong)), condition, "{step}");
    }
}
