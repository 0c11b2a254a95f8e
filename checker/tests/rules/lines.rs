//! Weights that depend on α, and the rule Line.

use crate::kit::*;
use hopump_check::{Certificate, Claim};

const MAX: u64 = u64::MAX;

pub fn doubled() -> Certificate {
    let apply = |w: &str, result: &str, x: &str| {
        format!("(App {result} (Sub {{{w}}}{result} (Var 1l1)) {x})")
    };
    let twice = apply("1a1", "1a2", &apply("1a0", "1a1", "(Var 1a0)"));
    let letter = "(Line 1l1 (Abs {1a0}1a1 (Const 1a1 (Var 1a0))))";
    let typing = format!(
        "S 1 (App 3 (Sub {{1}}3 (App 1l2 (Cite.1 {{1l1}}1l2) {letter})) (Const 1));
         T 0 (Abs {{1l1}}1l2 (Line 1l2 (Abs {{1a0}}1a2 {twice})))"
    );
    bound("S -> T a e.  T f x -> f (f x).", &typing)
}

/// The verdict on an entry for F.
fn typed(rule: &str, step: &str) -> &'static str {
    verdict(check(bound(
        &format!("S -> e. {rule}"),
        &format!("S 1 (Const 1); F 0 {step}"),
    )))
}

#[test]
fn a_line_serves_for_every_argument() {
    assert_eq!(check(doubled()).unwrap().claim(), Claim::AtMost(3));
    assert_eq!(doubled().version(), 2);
    // What holds for each α holds for 0.
    let root = bound("S -> e.", "S 0 (Const 1a1)");
    assert_eq!(
        (root.version(), check(root).unwrap().claim()),
        (2, Claim::Bounded)
    );
}

#[test]
fn weights_with_alpha_add_up_and_compare_part_by_part() {
    let sum = "a terminal weighs the sum of its parts";
    let (most, almost) = (format!("{MAX}a{MAX}"), format!("1a{}", MAX - 1));
    for (x, y, whole, expected) in [
        ("1a2", "3a4", "4a7", ACCEPTED),
        ("1a2", "3a4", "5a8", ACCEPTED),
        ("1a2", "3a4", "fin", ACCEPTED),
        ("1a2", "3a4", "3a99", sum),
        ("1a2", "3a4", "99a6", sum),
        ("1a2", "3a4", "99", sum),
        ("1a2", "5", "1a8", ACCEPTED),
        ("1a2", "5", "1a7", sum),
        ("1a2", "none", "1a3", ACCEPTED),
        ("2", "5", "1a8", ACCEPTED),
        ("2", "5", "99a7", sum),
        ("1a0", "fin", "fin", ACCEPTED),
        ("1a0", "fin", &most, sum),
        (&almost, "0", &most, ACCEPTED),
        (&almost, "1", &most, sum),
        (&format!("{MAX}a0"), "1a0", &most, sum),
    ] {
        let step = format!(
            "(Abs {{{x}}}{{{y}}}{whole} (Abs {{{y}}}{whole} (Const {whole} (Var {x}) (Var {y}))))"
        );
        assert_eq!(
            typed("F x y -> p x y.", &step),
            expected,
            "{x} + {y} ≤ {whole}"
        );
    }
    let side = |x: &str, whole: &str| {
        typed(
            "F x -> x | x.",
            &format!("(Abs {{{x}}}{whole} (Choices {whole} (Var {x}) (Var {x})))"),
        )
    };
    assert_eq!(side("none", "1a0"), ACCEPTED);
    for (x, whole) in [("fin", "1a0"), ("1a0", "none"), ("1a5", "2a4")] {
        assert_eq!(
            side(x, whole),
            "a choice is bounded on every side",
            "{x} ≤ {whole}"
        );
    }
}

#[test]
fn a_line_lies_below_its_instances() {
    let upwards = "subsumption goes upwards";
    let raised = |lower: &str, upper: &str| {
        let call = "(App 0 (Cite.1 {}0))";
        let rules = "S -> e. G g -> z. F f -> G f. Z -> F a | a e. %count e.";
        let g = format!("G 0 (Abs {{{upper}}}0 (Const 0))");
        let call = edit(
            call,
            "{}0)",
            &format!("{{{upper}}}0) (Sub {upper} (Var {lower}))"),
        );
        verdict(check(bound(
            rules,
            &format!("S 2 (Const 1); {g}; F 1 (Abs {{{lower}}}0 {call})"),
        )))
    };
    for (upper, expected) in [
        ("{5}13", ACCEPTED),
        ("{5}12", upwards),
        ("{5 9}13", ACCEPTED),
        ("{3a1}6a5", ACCEPTED),
        ("{3a1}5a5", upwards),
        ("{3a1}6a4", upwards),
        ("{fin}fin", ACCEPTED),
        ("{fin}99", upwards),
        ("{}99", upwards),
        ("{}fin", upwards),
        ("{none}none", upwards),
        (&format!("{{{}}}{MAX}", MAX / 2 - 1), ACCEPTED),
        (&format!("{{{}}}{MAX}", MAX / 2), upwards),
        (&format!("{{{MAX}}}{MAX}"), upwards),
        (&format!("{{{MAX}a0}}{MAX}a{MAX}"), upwards),
        ("3l4", ACCEPTED),
        ("1l9", upwards),
        ("9l2", upwards),
    ] {
        assert_eq!(raised("2l3", upper), expected, "2l3 ≤ {upper}");
    }
    assert_eq!(raised("0l3", "{1a0}3"), ACCEPTED);
    // One instance is no line.
    assert_eq!(raised("{1a0}1a0", "1l0"), upwards);
    for (lower, expected) in [
        ("{}3", ACCEPTED),
        ("{}none", ACCEPTED),
        ("{}4", upwards),
        ("{9}3", upwards),
        ("{}1a0", upwards),
    ] {
        assert_eq!(raised(lower, "2l3"), expected, "{lower} ≤ 2l3");
    }
}

#[test]
fn a_line_comes_from_its_instance_at_alpha() {
    let line = |ty: &str, x: &str, result: &str| {
        typed(
            "F x -> a x.",
            &format!("(Line {ty} (Abs {{{x}}}{result} (Const {result} (Var {x}))))"),
        )
    };
    assert_eq!(line("1l1", "1a0", "1a1"), ACCEPTED);
    assert_eq!(line("{1a0}1a1", "1a0", "1a1"), "the type is a line");
    assert_eq!(line("1l1", "0", "1a1"), "the premise takes α");
    assert_eq!(line("0l1", "0a0", "1"), "the premise takes α");
    for (ty, result) in [("1l0", "1a1"), ("0l1", "1a1"), ("1l1", "fin")] {
        assert_eq!(
            line(ty, "1a0", result),
            "the premise gives what the line does",
            "{ty} from {result}"
        );
    }
    assert_eq!(
        typed("F x -> e.", "(Line 0l1 (Abs {}1 (Const 1)))"),
        ACCEPTED
    );
    // The step's own type is the line, and no arrow that ends in one.
    let ends = "(Line {1a0}1l0 (Abs {1a0}{1a0}1a0 (Abs {1a0}1a0 (Var 1a0))))";
    assert_eq!(typed("F x y -> y.", ends), "the type is a line");
}

#[test]
fn a_line_does_not_bind_the_alpha_of_a_variable() {
    let varying = "the variables do not depend on α";
    let outer = |x: &str, line: &str, result: &str| {
        let inner = format!("(Abs {{1a0}}{result} (Const {result} (Var {x}) (Var 1a0)))");
        typed(
            "F x y -> p x y.",
            &format!("(Abs {{{x}}}{line} (Line {line} {inner}))"),
        )
    };
    assert_eq!(outer("7", "1l8", "1a8"), ACCEPTED);
    // This would say that `F x` takes 0 to 1, however heavy x is.
    assert_eq!(outer("1a0", "2l1", "2a1"), varying);
    let applied = |f: &str, result: &str, line: &str| {
        let inner = format!("(Abs {{1a0}}{result} (App {result} (Var {f}) (Var 1a0)))");
        typed(
            "F f x -> f x.",
            &format!("(Abs {{{f}}}{line} (Line {line} {inner}))"),
        )
    };
    assert_eq!(applied("{1a0}5", "5", "0l5"), varying);
    let given = "(Abs {{}1a0}1l0 (Line 1l0 (Abs {}1a0 (App 1a0 (Var {}1a0)))))";
    assert_eq!(typed("F f x -> f x.", given), varying);
}

#[test]
fn a_line_is_a_function_of_one_tree() {
    let sort = "a line takes a tree to a tree";
    assert_eq!(typed("F x -> e.", "(Abs {1l0}1 (Const 1))"), sort);
    assert_eq!(
        typed("F g -> e. G f -> f e. Z -> F G.", "(Abs {1l0}1 (Const 1))"),
        sort
    );
    assert_eq!(
        typed("F f -> e. Z -> F p | p e e.", "(Abs {1l0}1 (Const 1))"),
        sort
    );
    assert_eq!(
        typed("F f -> e. Z -> F a | a e.", "(Abs {1l0}1 (Const 1))"),
        ACCEPTED
    );
    assert_eq!(
        typed("F f -> e. Z -> F a | a e.", "(Abs {1a0}1 (Const 1))"),
        "a type refines its term's sort"
    );
}

#[test]
fn alpha_and_beta_do_not_meet() {
    let both = |x: &str| typed("F x -> e.", &format!("(Abs {{{x}}}b0 (Const b0))"));
    assert_eq!(both("1"), ACCEPTED);
    assert_eq!(both("1a0"), "a derivation with α has no β");
    assert_eq!(
        typed("F f -> e. Z -> F a | a e.", "(Abs {1l0}b0 (Const b0))"),
        "a derivation with α has no β"
    );
}

#[test]
fn conditions_reach_every_premise_member_and_argument() {
    let (takes, upwards) = ("the premise takes α", "subsumption goes upwards");
    // Each step is accepted with the first word for `?`, and refused with the second.
    for (rule, step, right, wrong, condition) in [
        (
            "F x y -> p y x.",
            "(Abs {?}2l1 (Line 2l1 (Abs {1a0}2a1 (Const 2a1 (Var 1a0) (Var ?)))))",
            "0",
            "1a0",
            "the variables do not depend on α",
        ),
        (
            "F x y -> p x y.",
            "(Sub {?}1l1 (Abs {0}1l1 (Line 1l1 (Abs {1a0}1a1 (Const 1a1 (Var 0) (Var 1a0))))))",
            "none",
            "9",
            upwards,
        ),
        (
            "F x -> e.",
            "(Line 0l1 (Abs {1a0 ?}1 (Const 1)))",
            "",
            "0",
            takes,
        ),
        (
            "F x -> x.",
            "(Line 1l1 (Abs {?}1a1 (Sub 1a1 (Var ?))))",
            "1a0",
            "1a1",
            takes,
        ),
        // Twice 2^63 is not 0.
        (
            "F x -> p x x.",
            "(Sub {?}1 (Line 2l1 (Abs {1a0}2a1 (Const 2a1 (Var 1a0) (Var 1a0)))))",
            "0",
            "9223372036854775808",
            upwards,
        ),
        (
            "F -> p e e.",
            "(Const 1a3 (Const ?) (Const 1))",
            "1",
            &MAX.to_string(),
            "a terminal weighs the sum of its parts",
        ),
    ] {
        assert_eq!(typed(rule, &step.replace('?', right)), ACCEPTED, "{step}");
        assert_eq!(typed(rule, &step.replace('?', wrong)), condition, "{step}");
    }
}

#[test]
fn a_line_cites_no_later_group() {
    let judge = |group: u32| {
        let call = "(Line 1l0 (Abs {1a0}1a0 (App 1a0 (Cite.2 {1a0}1a0) (Var 1a0))))";
        let typing = format!("S 3 (Const 1); F 1 {call}; G {group} (Abs {{1a0}}1a0 (Var 1a0))");
        verdict(check(bound("S -> e. F x -> G x. G x -> x.", &typing)))
    };
    assert_eq!(
        (judge(1), judge(2)),
        (ACCEPTED, "an entry cites no later group")
    );
}

#[test]
fn the_rule_or_the_type_alone_needs_version_2() {
    for step in ["(Line 1 (Const 1))", "(Const 1l0)"] {
        assert_eq!(
            bound("S -> e.", &format!("S 0 {step}")).version(),
            2,
            "{step}"
        );
    }
}
