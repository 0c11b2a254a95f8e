//! What all systems share: tables, goals, and the plain rules for λ and application.

use crate::kit::*;
use crate::ptr::{COMBS, PUMP, combs};
use hopump_kernel::certificate::proof::{Pump, Rule, Shape};
use hopump_kernel::index::{StepId, TypeId};

fn altered(change: impl FnOnce(&mut Pump)) -> &'static str {
    let mut certificate = pump(COMBS, "A", PUMP);
    change(pump_of(&mut certificate));
    verdict(check(certificate))
}

#[test]
fn types_form_a_canonical_table() {
    let appended = |shape: fn(TypeId) -> Shape| {
        altered(|pump| {
            let types = &mut pump.derivation.types;
            types.push(types[0].clone());
            types.last_mut().unwrap().shape = shape(TypeId::new(types.len() - 1));
        })
    };
    const O: TypeId = TypeId(0);
    assert_eq!(appended(|_| Shape::Arrow(vec![O, TypeId(1)], O)), ACCEPTED);
    assert_eq!(
        appended(|own| Shape::Arrow(vec![own], O)),
        "a type refers to earlier types"
    );
    assert_eq!(
        appended(|own| Shape::Arrow(vec![O], own)),
        "a type refers to earlier types"
    );
    assert_eq!(
        appended(|_| Shape::Arrow(vec![TypeId(1), O], O)),
        "an intersection ascends"
    );
    assert_eq!(
        appended(|_| Shape::Arrow(vec![O, O], O)),
        "an intersection ascends"
    );
    assert_eq!(appended(|_| Shape::Ground), "no type is listed twice");
}

#[test]
fn references_are_valid() {
    let earlier = "a reference is to an earlier step";
    assert_eq!(altered(|_| ()), ACCEPTED);
    assert_eq!(altered(|pump| pump.roots.t.0 += 1), earlier);
    assert_eq!(
        altered(|pump| pump.derivation.steps[pump.roots.t.at()].premises[0] = pump.roots.t),
        earlier
    );
    assert_eq!(
        altered(|pump| pump.derivation.steps[pump.roots.c.at()].premises[0] = pump.roots.t),
        earlier
    );
    let beyond = |pump: &Pump| TypeId::new(pump.derivation.types.len());
    assert_eq!(
        altered(|pump| pump.derivation.steps[0].ty = beyond(pump)),
        "a step's type exists"
    );
    let weakened =
        altered(|pump| pump.derivation.steps[pump.roots.t.at()].rule = Rule::Weak(0, beyond(pump)));
    assert_eq!(weakened, "a binding's type exists");
    assert_eq!(
        altered(|pump| pump.derivation.steps.push(pump.derivation.steps[0].clone())),
        "every step is used"
    );
    assert_eq!(altered(|pump| pump.linearity.d = StepId(u32::MAX)), earlier);
}

#[test]
fn a_shared_step_has_one_goal() {
    let differs = "a shared step has one term and one scope";
    assert_eq!(combs("bxe = (Const whole (Var whole) @e);"), ACCEPTED);
    // The term is `b x e` both times, but under two Abs steps that could give x different types.
    assert_eq!(
        verdict(check(pump(COMBS, "A", &PUMP.replace("bxe))", "@bxe))")))),
        differs
    );
    assert_eq!(combs("bxe = (Const whole @e @e);"), differs);
    assert_eq!(combs("c = @t;"), differs);
}

#[test]
fn a_rule_fits_its_term() {
    for step in [
        "(Var leaf)",
        "(Abs leaf)",
        "(App leaf)",
        "(NT leaf)",
        "(Choice.0 leaf)",
        "(Choices leaf)",
        "(Cite.0 leaf)",
    ] {
        assert_eq!(
            combs(&format!("e = {step};")),
            "the rule fits the term",
            "{step}"
        );
    }
    assert_eq!(combs("c = (Const whole);"), "the rule fits the term");
    assert_eq!(
        combs("t = (NT tau (Abs tau (Choice.2 whole bxe)));"),
        "the child picked exists"
    );
    for change in [
        "bxe = (Const whole (Var whole));",
        "c = (NT whole (App whole));",
        "t = (NT tau);",
        "e = (Mark leaf);",
    ] {
        assert_eq!(combs(change), "the rule has this many premises", "{change}");
    }
    assert_eq!(
        combs("bxe = (Const whole (Var whole e) e);"),
        "the rule has this many premises"
    );
}

#[test]
fn a_type_refines_the_sort() {
    for change in [
        "e = (Const tau);",
        "d = (Hole whole);",
        "d = (Hole {tau}o);",
        "d = (Hole {whole}tau);",
    ] {
        assert_eq!(combs(change), "a type refines its term's sort", "{change}");
    }
}

const REDEX: &str = "S 0 (App 2 (Abs {1}2 (Const 2 (Var 1))) (Const 1))";

fn redex(old: &str, new: &str) -> &'static str {
    verdict(check(bound(
        "S -> (fun x -> a x) e.",
        &edit(REDEX, old, new),
    )))
}

#[test]
fn plain_abs_and_app() {
    assert_eq!(redex("", ""), ACCEPTED);
    assert_eq!(
        redex("(Const 2", "(Const 3"),
        "the result is the body's type"
    );
    assert_eq!(
        redex("(Var 1)", "(Var 0)"),
        "a variable has a type that its λ gives it"
    );
    assert_eq!(
        redex(" (Const 1))", ")"),
        "the argument is typed once for each member"
    );
    assert_eq!(
        redex("(Const 1)", "(Const 1) (Const 1)"),
        "the argument is typed once for each member"
    );
    assert_eq!(
        redex("(Const 1)", "(Const 2)"),
        "the argument has the type that the function takes"
    );
    assert_eq!(
        redex("(App 2", "(App 1"),
        "the type is the function's result"
    );
    assert_eq!(
        redex("{1}2", "1:{1}2"),
        "an arrow has the label of its result"
    );
}

#[test]
fn each_variable_finds_its_own_binder() {
    // Only the variable picked has the type `picked + 1`, so any other binder refuses it.
    // The use of x0 keeps every λ open, and so in the scope.
    let arity = 21;
    let parameters: String = (0..arity).map(|i| format!(" x{i}")).collect();
    for picked in 0..arity {
        let rules = format!("S -> e.  F{parameters} -> x{picked} | x0.");
        let (mut ty, mut step) = (
            arity.to_string(),
            format!("(Choices {arity} (Var {}) (Var 1))", picked + 1),
        );
        for i in (0..arity).rev() {
            ty = format!("{{{}}}{ty}", i + 1);
            step = format!("(Abs {ty} {step})");
        }
        assert_eq!(
            verdict(check(bound(&rules, &format!("S 0 (Const 1); F 0 {step}")))),
            ACCEPTED,
            "x{picked}"
        );
    }
}

#[test]
fn rejections_name_the_place_and_both_sides() {
    let ptr = |change: &str| {
        check(pump(COMBS, "A", &format!("{PUMP} {change}")))
            .unwrap_err()
            .to_string()
    };
    let finite = |rules: &str, text: &str| check(bound(rules, text)).unwrap_err().to_string();
    let messages = [
        ptr("c = (NT whole (App leaf (Hole tau) (Mark whole e)));"),
        ptr("t = (NT tau (Abs {leaf whole}o (Choice.0 whole bxe)));"),
        ptr("bxe = (Const whole @e @e);"),
        ptr("d = (Hole {tau}o);"),
        ptr("type spare = 1/:o;"),
        finite("S -> a e.", "S 0 (Const 1 (Const 1))"),
        finite(
            "S -> e | a S.",
            "S 0 (Choices fin (Const 1) (Const fin (Cite.0 fin)))",
        ),
        finite(
            "S -> e.  F x -> x.",
            "S 0 (Const 1); F 0 (Sub {b0}none (Abs {1}1 (Var 1)))",
        ),
    ];
    insta::assert_snapshot!(messages.join("\n\n"));
}
