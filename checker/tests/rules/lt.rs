//! The linear type system.

use crate::kit::*;
use crate::notation::Builder;
use hopump_kernel::certificate::proof::Linearity;

/// The verdict on the definitions `c` and `d`, for the contexts of these rules.
pub fn lt(rules: &str, text: &str) -> &'static str {
    let grammar = triple_grammar(rules);
    let mut context = context(&grammar);
    let (triple, mut builder) = (triple(&mut context, false), Builder::new(text));
    let [c, d] = ["@c", "@d"].map(|root| builder.step(root));
    verdict(hopump_kernel::rules::pump::linearity::check(
        &mut context,
        &Linearity {
            derivation: builder.derivation,
            c,
            d,
        },
        triple,
    ))
}

/// The verdict on C alone, with a ground hole.
fn ground(c: &str, step: &str) -> &'static str {
    lt(
        &format!("C -> {c}.  D -> H.  T -> e."),
        &format!("hole = (Hole 1:o); d = hole; c = {step};"),
    )
}

#[test]
fn types_are_well_formed() {
    let with = |ty: &str| ground("H", &format!("hole; type spare = {ty}"));
    for ty in ["{o}o", "{o}1:o", "{1:o}1:o", "1:{o}1:o", "1:{1:o}1:o"] {
        assert_eq!(with(ty), ACCEPTED, "{ty}");
    }
    assert_eq!(with("{}o"), "a linear arrow has one argument type");
    assert_eq!(with("{o 1:o}1:o"), "a linear arrow has one argument type");
    assert_eq!(with("{1:o}o"), "what holds a linear value is linear");
    assert_eq!(with("1:{o}o"), "what holds a linear value is linear");
}

#[test]
fn the_hole_is_one_linear_variable() {
    assert_eq!(ground("H", "hole"), ACCEPTED);
    assert_eq!(ground("a H", "hole"), "only the hole is assumed");
    assert_eq!(ground("H", "(Hole o)"), "the hole has the type of D");
    assert_eq!(ground("H", "hole; hole = (Hole o)"), "the hole is linear");
}

#[test]
fn children_have_the_terminals_multiplicity() {
    let differs = "each child has the terminal's multiplicity";
    assert_eq!(ground("b H e", "(Const 1:o hole (Const 1:o))"), ACCEPTED);
    assert_eq!(ground("b H e", "(Const 1:o hole (Const o))"), differs);
    assert_eq!(ground("b H e", "(Const o hole (Const o))"), differs);
}

#[test]
fn dereliction_goes_from_many_to_one() {
    let on_e = |step: &str| ground("b H e", &format!("(Const 1:o hole {step})"));
    assert_eq!(on_e("(Dereliction 1:o (Const o))"), ACCEPTED);
    assert_eq!(
        on_e("(Dereliction 1:o (Const 1:o))"),
        "dereliction starts from ω"
    );
    assert_eq!(
        on_e("(Dereliction 1:o (Dereliction o (Const o)))"),
        "dereliction ends at 1"
    );
    let on_function = |from: &str| {
        let function = format!("(Abs {{{from}}}{from} (Var {from}))");
        ground(
            "(fun x -> x) H",
            &format!("(App 1:o (Dereliction 1:{{1:o}}1:o {function}) hole)"),
        )
    };
    assert_eq!(on_function("1:o"), ACCEPTED);
    assert_eq!(on_function("o"), "dereliction starts from ω");
}

#[test]
fn a_linear_variable_is_neither_copied_nor_dropped() {
    let applied = |body: &str, step: &str| {
        ground(
            &format!("(fun x -> {body}) H"),
            &format!("(App 1:o (Abs {{1:o}}1:o {step}) hole)"),
        )
    };
    assert_eq!(
        applied("b x e", "(Const 1:o (Var 1:o) (Const 1:o))"),
        ACCEPTED
    );
    assert_eq!(
        applied("b x x", "(Const 1:o (Var 1:o) (Var 1:o))"),
        "a linear binding is used once"
    );
    assert_eq!(
        applied("e", "(Weak.0 1:o 1:o (Const 1:o))"),
        "an unused binding is not linear"
    );
    let exactly = "a λ takes exactly the bindings of its variable";
    assert_eq!(applied("e", "(Const 1:o)"), exactly);
    assert_eq!(
        applied("b x x", "(Const 1:o (Var 1:o) (Dereliction 1:o (Var o)))"),
        exactly
    );
    let in_both = "(App 1:o (Abs 1:{1:o}1:o (Const 1:o (Var 1:o) (Var 1:o))) (Var 1:o))";
    assert_eq!(
        applied("(fun y -> b x y) x", in_both),
        "a linear binding is used once"
    );
}

#[test]
fn a_function_that_holds_something_linear_is_linear() {
    let holds = "a λ over a linear variable is linear";
    let over_hole = |ty: &str| {
        ground(
            "(fun y -> H) e",
            &format!("(App 1:o (Abs {ty} (Weak.0 o 1:o hole)) (Const o))"),
        )
    };
    assert_eq!(over_hole("1:{o}1:o"), ACCEPTED);
    assert_eq!(over_hole("{o}1:o"), holds);
    let over_variable = |ty: &str| {
        let inner = format!("(App 1:o (Abs {ty} (Weak.0 o 1:o (Var 1:o))) (Const o))");
        ground(
            "(fun x -> (fun y -> x) e) H",
            &format!("(App 1:o (Abs {{1:o}}1:o {inner}) hole)"),
        )
    };
    assert_eq!(over_variable("1:{o}1:o"), ACCEPTED);
    assert_eq!(over_variable("{o}1:o"), holds);
}

#[test]
fn the_other_conditions() {
    assert_eq!(
        ground("H", "(Weak.0 o o hole)"),
        "the type is the premise's"
    );
    assert_eq!(ground("H", "(Weak.0 o 1:o hole)"), "a root assumes nothing");
    assert_eq!(
        ground("H", "hole; d = (Weak.0 o 1:o hole)"),
        "a root assumes nothing"
    );
    assert_eq!(
        ground("H", "(Mark 1:o hole)"),
        "the rule belongs to the system"
    );
    let dropping = "(App o (Abs 1:{o}1:o (Weak.0 o 1:o hole)) (Const o))";
    assert_eq!(
        ground("(fun y -> H) e", dropping),
        "the type is the function's result"
    );
    let hiding = "(App o (Abs {o}o (Weak.0 o 1:o hole)) (Const o))";
    assert_eq!(
        ground("(fun y -> H) e", hiding),
        "the result is the body's type"
    );
}
