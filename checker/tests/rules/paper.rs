//! Derivations from "Pumping Lemma for Higher-order Languages" by Kazuyuki Asada and Naoki
//! Kobayashi.

use crate::kit::*;
use crate::lt::lt;
use hopump_check::Claim;

pub const DOUBLING: &str = "S -> R A.  R f -> f e | R (T f).  A x -> a x x.  T f x -> f (f x).";

/// The first example, with the flags that the rules give where the figures differ.
pub const DERIVATION: &str = "
    type x0 = 0/:o;  type x1 = /0:o;  type whole = /01:o;
    type rho1 = {x0 x1}o;  type rho2 = {x0}o;
    type f0 = 1/:rho1;  type f1 = 0/:rho2;  type f2 = /1:rho1;
    type tau = /0:{f0 f1 f2}o;

    a0 = (NT f0 (Abs f0 (Const 1/0:o (Var x0) (Var x1))));
    a1 = (NT f1 (Abs f1 (Const x0 (Var x0) (Var x0))));
    a2 = (Mark f2 @a0);

    fx = (App x0 (Var f1) (Var x0));
    twice0 = (Abs f0 (App 1/0:o (Var f0) fx (App 1/0:o (Var f0) (Var x0) (Var x1))));
    twice1 = (Abs f1 (App x0 (Var f1) fx));
    twice2 = (Abs f2 (App whole (Var f0) fx (App whole (Var f2) (Var x0) (Var x1))));
    tf0 = (App f0 (NT 1/:{f0 f1}rho1 (Abs 1/:{f0 f1}rho1 twice0)) (Var f0) (Var f1));
    tf1 = (App f1 (NT 0/:{f1}rho2 (Abs 0/:{f1}rho2 twice1)) (Var f1));
    tf2 = (App f2 (NT {f0 f1 f2}rho1 (Abs {f0 f1 f2}rho1 twice2)) (Var f0) (Var f1) (Var f2));

    fe = (App whole (Var f2) (Const x0) (Mark 1/0:o (Const x0)));
    last = (NT /0:{f2}o (Abs /0:{f2}o (Choice.0 whole fe)));

    c = (NT whole (App whole (Hole tau) @a0 a1 a2));
    d = (NT tau (Abs tau (Choice.1 whole (App whole (Hole tau) tf0 tf1 tf2))));
    t = (NT tau (Abs tau (Choice.1 whole (App whole last tf2))));";

#[test]
fn the_first_example_gives_trees_of_7_31_and_511_nodes() {
    let theorem = check(pump(DOUBLING, "R", DERIVATION)).unwrap();
    assert_eq!((theorem.claim(), theorem.order()), (Claim::Infinite, 2));
    let (pumped, mut terms) = (pumped(&theorem), theorem.terms().clone());
    assert_eq!([pumped.c1, pumped.c2, pumped.c3], [2, 1, 1]);
    let trees = [0, 1, 2].map(|i| tree(&mut terms, theorem.grammar(), pumped.triple, i));
    assert_eq!(trees[0].join(" "), "a a e e a e e");
    assert_eq!(trees.map(|tree| tree.len()), [7, 31, 511]);
    let c = terms.show_term(theorem.grammar(), pumped.triple.c);
    assert_eq!(c, "□ (λ. λ. a #1 #0) (λ. a #0 #0) (λ. λ. a #1 #0)");
    insta::assert_snapshot!(theorem);
}

#[test]
fn a_marked_argument_may_be_copied_in_ptr_but_not_in_lt() {
    let rules = "S -> A.  A -> b ((fun x -> a x x) c) e | b e A.  OfOrderTwo f -> f e.";
    let derivation = "
        type x = 0/:o;  type whole = /01:o;
        figure = (App 0/1:o (Abs 0/:{x}o (Const x (Var x) (Var x))) (Mark 0/1:o (Const x)));
        c = (NT whole (Hole whole));
        d = (NT whole (Choice.1 whole (Const whole (Const x) (Hole whole))));
        t = (NT whole (Choice.0 whole (Const whole figure (Mark 1/0:o (Const x)))));";
    assert_eq!(
        verdict(ptr_alone(&mut context(&grammar(rules)), "A", derivation)),
        ACCEPTED
    );

    // The marker makes the argument linear, as a hole is.
    let contexts = "C -> (fun x -> a x x) H.  D -> H.  T -> c.";
    let figure =
        "c = (App 1:o (Abs {o}1:o (Dereliction 1:o (Const o (Var o) (Var o)))) d); d = (Hole 1:o);";
    assert_eq!(
        lt(contexts, figure),
        "the argument has the type that the function takes"
    );
    let linear = "c = (App 1:o (Abs {1:o}1:o (Const 1:o (Var 1:o) (Var 1:o))) d); d = (Hole 1:o);";
    assert_eq!(lt(contexts, linear), "a linear binding is used once");
}
