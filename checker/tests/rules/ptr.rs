//! PTr and PDT, their environments and outputs, and the conditions on a pump.

use crate::kit::*;
use crate::paper::{DERIVATION, DOUBLING};
use hopump_check::Rejection;
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::calculus::derivation::GroundTypes;
use hopump_kernel::calculus::output::Input;
use hopump_kernel::calculus::statement::Context;
use hopump_kernel::index::NonterminalId;
use hopump_kernel::limits;
use hopump_kernel::rules::pump::markers::{self, System};

/// Left combs.
pub const COMBS: &str = "S -> A e.  A x -> b x e | A (b x e).";

pub const PUMP: &str = "
    type leaf = 0/:o;  type whole = /0:o;  type tau = {whole}o;
    e = (Const leaf);
    bxe = (Const whole (Var whole) e);
    c = (NT whole (App whole (Hole tau) (Mark whole e)));
    d = (NT tau (Abs tau (Choice.1 whole (App whole (Hole tau) bxe))));
    t = (NT tau (Abs tau (Choice.0 whole bxe)));";

/// The verdict on the combs' pump, with some definitions replaced.
pub fn combs(changes: &str) -> &'static str {
    verdict(check(pump(COMBS, "A", &format!("{PUMP} {changes}"))))
}

fn doubling(changes: &str) -> &'static str {
    verdict(check(pump(
        DOUBLING,
        "R",
        &format!("{DERIVATION} {changes}"),
    )))
}

#[test]
fn comp_counts_a_multiset_of_flags() {
    assert_eq!(counters(pump(COMBS, "A", PUMP)), [2, 2, 1]);
}

#[test]
fn only_counted_terminals_bring_flags() {
    let uncounted_e = format!("{PUMP} e = (Const o);");
    assert_eq!(
        counters(pump(&format!("%count b. {COMBS}"), "A", &uncounted_e)),
        [1, 1, 0]
    );
    assert_eq!(
        counters(pump(&format!("%count e. {COMBS}"), "A", PUMP)),
        [1, 1, 1]
    );
    let flagged = pump(&format!("%count b. {COMBS}"), "A", PUMP);
    assert_eq!(
        verdict(check(flagged)),
        "the type is the one that Comp gives"
    );
}

#[test]
fn a_pump_gains() {
    let derivation = "
        type whole = /0:o;
        c = (NT whole (Hole whole));
        d = (NT whole (Choice.1 whole (Const whole (Hole whole))));
        t = (NT whole (Choice.0 whole (Mark whole (Const 0/:o))));";
    let judge = |count: &str, text: &str| {
        verdict(check(pump(
            &format!("%count {count}. S -> A. A -> e | a A."),
            "A",
            text,
        )))
    };
    assert_eq!(judge("a e", derivation), ACCEPTED);
    assert_eq!(judge("e", derivation), "the counter grows through D");
    assert_eq!(
        judge("a", &edit(derivation, "0/:o", "o")),
        "the counter of t is positive"
    );
    assert_eq!(combs("d = (Hole tau);"), "the counter grows through D");
}

#[test]
fn the_pumped_nonterminal_exists() {
    let mut certificate = pump(COMBS, "A", PUMP);
    pump_of(&mut certificate).nonterminal = NonterminalId(2);
    assert_eq!(verdict(check(certificate)), "the pumped nonterminal exists");
}

#[test]
fn a_pump_needs_its_lt_derivations() {
    let mut certificate = pump(COMBS, "A", PUMP);
    let linearity = &mut pump_of(&mut certificate).linearity;
    (linearity.c, linearity.d) = (linearity.d, linearity.c);
    assert_eq!(
        verdict(check(certificate)),
        "a type refines its term's sort"
    );
}

#[test]
fn types_are_well_formed() {
    assert_eq!(combs("type spare = 0/:{leaf whole}o;"), ACCEPTED);
    assert_eq!(combs("type spare = 1/:o;"), "flags and markers are below n");
    assert_eq!(combs("type spare = /1:o;"), "flags and markers are below n");
    assert_eq!(
        combs("type spare = 1/1:o;"),
        "flags and markers are below n"
    );
    assert_eq!(
        combs("type spare = 0/0:o;"),
        "no order is both a flag and a marker"
    );
    assert_eq!(combs("type spare = {}leaf;"), "a result is a raw type");

    let mut wide = pump(COMBS, "A", PUMP);
    pump_of(&mut wide).derivation.types[0].label.markers = 1 << 63;
    assert_eq!(verdict(check(wide)), "flags and markers are below n");
}

#[test]
fn an_argument_type_stays_below_its_functions_order() {
    // No application supplies the argument of f, so no other rule sees its type.
    let rules = "S -> (fun f -> A) a.  A -> e | a A.";
    let text = "
        type x = 0/:o;  type y = /0:o;  type whole = /01:o;
        c = (NT whole (App whole (Abs /01:{}o (Hole whole))));
        d = (NT whole (Choice.1 whole (Const whole (Hole whole))));
        t = (NT whole (Choice.0 whole (Mark whole (Const x))));";
    assert_eq!(
        verdict(ptr_alone(&mut context(&grammar(rules)), "A", text)),
        ACCEPTED
    );
    let with_argument = |members: &str| {
        let weak =
            format!("(Abs /01:{{{{{members}}}o}}o (Weak.0 {{{members}}}o whole (Hole whole)))");
        verdict(ptr_alone(
            &mut context(&grammar(rules)),
            "A",
            &edit(text, "(Abs /01:{}o (Hole whole))", &weak),
        ))
    };
    // Well formed, and refused only later.
    assert_eq!(
        with_argument("x y"),
        "the argument is typed once for each member"
    );
    for members in ["1/:o", "/1:o", "1/:o /1:o", "x 1/:o 01/:o"] {
        assert_eq!(
            with_argument(members),
            "an argument type mentions only orders below the function's"
        );
    }
}

#[test]
fn mark() {
    assert_eq!(combs("e = (Mark leaf (Const leaf));"), ACCEPTED);
    assert_eq!(
        combs("bxe = (Mark whole (Const whole (Var whole) e));"),
        ACCEPTED
    );
    assert_eq!(
        combs("e = (Mark o (Const leaf));"),
        "the type is the one that Comp gives"
    );
    assert_eq!(
        combs("bxe = (Const whole (Mark o (Var whole)) e);"),
        "the type is the one that Comp gives"
    );
    let on_function = "c = (NT whole (App whole (Mark /0:tau (Hole tau)) (Mark whole e)));";
    assert_eq!(
        combs(on_function),
        "a new marker is at least the term's order"
    );
    // Marker 0 is already there, so it is not new.
    assert_eq!(
        doubling("last = (Mark /0:{f2}o (NT /0:{f2}o (Abs /0:{f2}o (Choice.0 whole fe))));"),
        ACCEPTED
    );
    assert_eq!(
        doubling("a2 = (Mark /1:rho2 @a0);"),
        "the type is the one that Comp gives"
    );
}

#[test]
fn choice_and_nonterminal_keep_the_type() {
    let changed = "the type is the premise's";
    assert_eq!(
        combs("c = (NT leaf (App whole (Hole tau) (Mark whole e)));"),
        changed
    );
    assert_eq!(combs("t = (NT tau (Abs tau (Choice.0 o bxe)));"), changed);
    assert_eq!(combs("e = (Weak.0 leaf o (Const leaf));"), changed);
}

#[test]
fn abs() {
    let t = |ty: &str| combs(&format!("t = (NT tau (Abs {ty} (Choice.0 whole bxe)));"));
    assert_eq!(t("tau"), ACCEPTED);
    assert_eq!(t("0/:tau"), "a λ keeps its body's flags");
    assert_eq!(t("/0:tau"), "a λ keeps the markers that its variable lacks");
    assert_eq!(
        t("{leaf whole}o"),
        "a λ takes exactly the bindings of its variable"
    );
    assert_eq!(t("{leaf}o"), "a variable has a type that its λ gives it");
    let lost_marker = "last = (NT {f2}o (Abs {f2}o (Choice.0 whole fe)));";
    assert_eq!(
        doubling(lost_marker),
        "a λ keeps the markers that its variable lacks"
    );
    let other_result = "tf1 = (App f1 (NT 0/:{f1}rho1 (Abs 0/:{f1}rho1 twice1)) (Var f1));";
    assert_eq!(doubling(other_result), "the result is the body's raw type");
}

#[test]
fn app() {
    let c = |step: &str| combs(&format!("c = (NT whole {step});"));
    assert_eq!(c("(App whole (Hole tau) (Mark whole e))"), ACCEPTED);
    assert_eq!(
        c("(App whole (Hole tau))"),
        "the argument is typed once for each member"
    );
    assert_eq!(
        c("(App whole (Hole tau) (Mark whole e) e)"),
        "the argument is typed once for each member"
    );
    assert_eq!(
        c("(App whole (Hole tau) e)"),
        "the function takes the argument's type, cut off at its order"
    );
    assert_eq!(
        c("(App leaf (Hole tau) (Mark whole e))"),
        "the type is the one that Comp gives"
    );
    let other_shape = "c = (NT whole (App whole (Hole tau) @a0 a1 (Mark 0/1:rho2 a1)));";
    assert_eq!(
        doubling(other_shape),
        "the function takes the argument's type, cut off at its order"
    );
    // The argument's flag 1 is above what the function sees, and passes to the conclusion.
    let dropped_flag = "fe = (App whole (Var f2) (Const x0) (Mark /0:o (Const x0)));";
    assert_eq!(
        doubling(dropped_flag),
        "the type is the one that Comp gives"
    );
}

#[test]
fn a_marker_is_placed_once() {
    let twice = "marker sets that are joined share nothing";
    assert_eq!(
        combs("bxe = (Const whole (Var whole) (Mark whole e));"),
        twice
    );
    assert_eq!(
        doubling("fe = (App whole (Var f2) (Const x0) (Mark whole (Const x0)));"),
        twice
    );
}

#[test]
fn a_binding_with_markers_is_used_exactly_once() {
    let copying = pump(
        &edit(COMBS, "b x e |", "b x x |"),
        "A",
        &format!(
            "{PUMP} t = (NT tau (Abs tau (Choice.0 whole (Const whole (Var whole) (Var whole)))));"
        ),
    );
    assert_eq!(verdict(check(copying)), "a linear binding is used once");
    assert_eq!(
        combs("e = (Weak.0 whole leaf (Const leaf));"),
        "an unused binding is not linear"
    );
}

#[test]
fn a_binding_without_markers_may_be_unused() {
    let text = "
        type leaf = 0/:o;  type whole = /0:o;  type tau = /0:{leaf}o;
        c = (NT whole (App whole (Hole tau) (Const leaf)));
        d = (NT tau (Abs tau (Choice.1 whole (Const whole (App whole (Hole tau) (Var leaf))))));
        t = (NT tau (Abs tau (Choice.0 whole (Weak.0 leaf whole end))));
        end = (Mark whole (Const leaf));";
    let judge = |text: &str| verdict(check(pump("S -> A e.  A x -> e | a (A x).", "A", text)));
    assert_eq!(judge(text), ACCEPTED);
    let unweakened = edit(text, "(Weak.0 leaf whole end)", "end");
    assert_eq!(
        judge(&unweakened),
        "a λ takes exactly the bindings of its variable"
    );
    let extra = edit(
        text,
        "(Weak.0 leaf whole end)",
        "(Weak.0 o whole (Weak.0 leaf whole end))",
    );
    assert_eq!(
        judge(&extra),
        "a λ takes exactly the bindings of its variable"
    );
}

#[test]
fn a_root_assumes_nothing() {
    for (root, ty) in [("c", "whole"), ("d", "tau"), ("t", "tau")] {
        let text = edit(
            PUMP,
            &format!(" {root} = (NT"),
            &format!(" {root} = (Weak.7 leaf {ty} old); old = (NT"),
        );
        let result = check(pump(COMBS, "A", &text));
        let Err(Rejection::Broken {
            condition, found, ..
        }) = result
        else {
            panic!("{result:?}")
        };
        assert_eq!(condition, "a root assumes nothing");
        assert_eq!(found, "#7 : ({0}, {}, o)");
    }
}

#[test]
fn the_roots_fit_together() {
    assert_eq!(combs("e = (Hole leaf);"), "only the hole is assumed");
    assert_eq!(combs("c = (Hole whole);"), "only the hole is assumed");
    assert_eq!(
        combs("c = (NT whole (App whole (Hole /0:{}o)));"),
        "the hole has the type of t"
    );
    assert_eq!(
        combs("c = (NT whole (App whole t (Mark whole e)));"),
        "C has one hole"
    );
    assert_eq!(combs("d = t;"), "D has one hole");
    assert_eq!(combs("t = d;"), "t has no hole");
    let other = "d = (NT /0:{}o (Abs /0:{}o (Choice.1 whole (App whole (Hole tau) (Const whole (Mark whole e) e)))));";
    let rules = edit(COMBS, "A (b x e)", "A (b e e)");
    assert_eq!(
        verdict(check(pump(&rules, "A", &format!("{PUMP} {other}")))),
        "D has the type of t"
    );
}

#[test]
fn c_holds_every_marker() {
    // With an unused rule of order 2 the same derivation lacks marker 1, and its flags are no
    // longer counted.
    let rules = "S -> A.  A -> e | a A.  OfOrderTwo f -> f e.";
    let text = "
        type whole = /01:o;
        c = (NT whole (Hole whole));
        d = (NT whole (Choice.1 whole (Const whole (Hole whole))));
        t = (NT whole (Choice.0 whole (Mark whole (Const 0/:o))));";
    assert_eq!(counters(pump(rules, "A", text)), [1, 1, 0]);
    let lacking = pump(rules, "A", &edit(text, "/01:o", "1/0:o"));
    assert_eq!(verdict(check(lacking)), "C has the type of a whole tree");
}

#[test]
fn counters_stop_at_their_limit() {
    // Each rule applies the one before twice, so the counter doubles.
    let doubled = |rules: usize| {
        let mut grammar = format!("S -> A.  A -> F{rules} e | a A.  F0 x -> a x.");
        let mut text = format!(
            "type whole = /0:o;  type f = {{whole}}o;
            c = (NT whole (Hole whole));
            d = (NT whole (Choice.1 whole (Const whole (Hole whole))));
            t = (NT whole (Choice.0 whole (App whole @f{rules} (Mark whole (Const 0/:o)))));
            f0 = (NT f (Abs f (Const whole (Var whole))));"
        );
        for (i, before) in (1..=rules).zip(0..) {
            grammar += &format!(" F{i} x -> F{before} (F{before} x).");
            text += &format!(
                "f{i} = (NT f (Abs f (App whole @f{before} (App whole @f{before} (Var whole)))));"
            );
        }
        counters(pump(&grammar, "A", &text))[0]
    };
    assert_eq!(doubled(52), (1 << 52) + 1);
    assert_eq!(doubled(70), (1 << 53) - 1);
    assert_eq!(limits::COUNTER, (1 << 53) - 1);
}

pub const DIRECTED: &str = "
    type leaf = 0/:o;  type whole = /0:o;  type tau = {whole}o;
    e = (Directed.0 leaf);
    bxe = (Directed.1 whole (Var whole) e);
    c = (App whole (Hole tau) (Mark whole e));
    d = (Abs tau (App whole (Hole tau) bxe));
    t = (Abs tau bxe);";

/// The output of PDT, for a triple whose C applies the hole to one argument.
pub fn directed(context: &mut Context, changes: &str) -> Result<Triple, Rejection> {
    let triple = triple(context, false);
    let hole = context.terms.get(triple.c).children().next().unwrap();
    let (derivation, roots) = rooted(&format!("{DIRECTED} {changes}"));
    Ok(markers::check(
        context,
        System::Pdt,
        1,
        &derivation,
        roots,
        Input {
            triple,
            hole,
            ground_types: GroundTypes::Plain,
        },
    )?
    .triple)
}

fn pdt(rules: &str, changes: &str) -> Result<[String; 3], Rejection> {
    let grammar = triple_grammar(rules);
    let mut context = context(&grammar);
    directed(&mut context, changes).map(|output| show(&context, output))
}

pub const COMB_TRIPLE: &str = "C -> H e.  D x -> H (b x e).  T x -> b x e.";

#[test]
fn pdt_keeps_directions_and_counts_every_terminal() {
    let expected = ["□ e<0>", "λ. □ (b<1> #0 e<0>)", "λ. b<1> #0 e<0>"];
    assert_eq!(pdt(COMB_TRIPLE, "").unwrap(), expected);
    assert_eq!(
        pdt(&format!("%count. {COMB_TRIPLE}"), "").unwrap(),
        expected
    );
}

#[test]
fn a_direction_leads_to_marker_0() {
    let direction = |i: u32| {
        verdict(pdt(
            COMB_TRIPLE,
            &format!("bxe = (Directed.{i} whole (Var whole) e);"),
        ))
    };
    assert_eq!(direction(0), "the direction leads to marker 0");
    assert_eq!(direction(1), ACCEPTED);
    assert_eq!(direction(2), "the direction leads to marker 0");
    assert_eq!(direction(3), "a direction is 0 or a child");
}

#[test]
fn marker_0_goes_where_the_path_ends() {
    let marked = |argument: &str, step: &str| {
        let rules = edit(COMB_TRIPLE, "H e", &format!("H ({argument})"));
        verdict(pdt(
            &rules,
            &format!("c = (App whole (Hole tau) (Mark whole {step}));"),
        ))
    };
    let elsewhere = "marker 0 goes where the path ends";
    assert_eq!(marked("b e e", "(Directed.0 leaf e e)"), ACCEPTED);
    assert_eq!(
        marked("b e e", "(Mark whole (Directed.0 leaf e e))"),
        ACCEPTED
    );
    assert_eq!(
        marked("b e e", "(Directed.1 whole (Mark whole e) e)"),
        ACCEPTED
    );
    assert_eq!(marked("b e e", "(Directed.1 leaf e e)"), elsewhere);
    // The output of this redex is the bare terminal, but the subject is not.
    assert_eq!(
        marked("(fun x -> e) e", "(App leaf (Abs 0/:{}o e))"),
        elsewhere
    );
}

#[test]
fn each_system_has_its_own_rule_for_terminals() {
    assert_eq!(
        combs("e = (Directed.0 leaf);"),
        "the rule belongs to the system"
    );
    assert_eq!(
        combs("e = (Sub leaf (Const leaf));"),
        "the rule belongs to the system"
    );
    assert_eq!(
        verdict(pdt(COMB_TRIPLE, "e = (Const leaf);")),
        "the rule belongs to the system"
    );
}
