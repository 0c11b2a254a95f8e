//! From words to leaves: the word alphabet, preprocessing, FTr and STr.

use crate::kit::*;
use hopump_check::Rejection;
use hopump_kernel::rules::chain;
use hopump_kernel::rules::chain::words;

#[test]
fn a_word_alphabet_has_unary_letters_and_one_end() {
    let judge = |rules: &str| {
        let grammar = triple_grammar(rules);
        let mut context = context(&grammar);
        let triple = triple(&mut context, false);
        verdict(words::require_word(&mut context, triple))
    };
    let other = "the triple is over a word alphabet";
    assert_eq!(
        judge("C -> H nil.  D x -> H (a x).  T x -> g nil."),
        ACCEPTED
    );
    assert_eq!(judge("C -> H nil.  D x -> H (a x).  T x -> g e."), other);
    assert_eq!(judge("C -> H nil.  D x -> H (b x x).  T x -> x."), other);
    assert_eq!(judge("C -> H (b nil nil).  D x -> H x.  T x -> x."), other);
}

#[test]
fn preprocessing_keeps_the_words() {
    let grammar = triple_grammar("C -> H e a e.  D x f y -> H (g x) f (f y).  T x f y -> f (f x).");
    let mut context = context(&grammar);
    let before = triple(&mut context, false);
    let after = words::preprocess(&mut context.terms, before).unwrap();
    assert_eq!(
        show(&context, after),
        [
            "□ ((λ. λ. #1) e) (λ. a #0) e",
            "λ. λ. λ. □ ((λ. λ. #1) (g (#2 e))) #1 (#1 #0)",
            "λ. λ. λ. #1 (#1 (#2 e))"
        ]
    );
    let sort = context.terms.facts(after.t).sort;
    assert_eq!(context.terms.show_sort(sort), "(o → o) → (o → o) → o → o");
    assert_eq!(
        tree(&mut context.terms, &grammar, after, 2).join(" "),
        "a a g g e"
    );
}

#[test]
fn preprocessing_changes_no_outer_variable() {
    let grammar = triple_grammar("C -> H g e a.  D h x f -> H h x f.  T h x f -> h (f x).");
    let mut context = context(&grammar);
    let before = triple(&mut context, false);
    let after = words::preprocess(&mut context.terms, before).unwrap();
    assert_eq!(context.show(after.t), "λ. λ. λ. #2 (#0 (#1 e))");
    assert_eq!(
        tree(&mut context.terms, &grammar, after, 1).join(" "),
        "g a e"
    );
}

#[test]
fn preprocessing_leaves_first_order_functions_alone() {
    let grammar = triple_grammar("C -> H e e.  D x y -> H y (a x).  T x y -> x.");
    let mut context = context(&grammar);
    let before = triple(&mut context, false);
    assert_eq!(words::preprocess(&mut context.terms, before), Ok(before));
}

fn first(rules: &str, text: &str) -> Result<[String; 3], Rejection> {
    let grammar = triple_grammar(rules);
    let mut context = context(&grammar);
    let triple = triple(&mut context, false);
    chain::first(&mut context, &transformation(0, text), triple)
        .map(|output| show(&context, output))
}

const TWICE: &str = "C -> H a.  D f -> H (fun x -> f (f x)).  T f -> f nil.";

const TWICE_FIRST: &str = "
    type f = {o}o;  type tau = {f}o;
    c = (App o (Hole tau) (Abs f (Const o (Var o))));
    d = (Abs tau (App o (Hole tau) (Abs f (App o (Var f) (App o (Var f) (Var o))))));
    t = (Abs tau (App o (Var f) (Const o)));";

#[test]
fn ftr_turns_letters_into_leaves() {
    assert_eq!(
        first(TWICE, TWICE_FIRST).unwrap(),
        ["□ (br a e)", "λ. □ (br #0 (br #0 e))", "λ. br #0 e"]
    );
}

#[test]
fn ftr_skips_an_argument_that_is_dropped() {
    let rules = "C -> H (fun x y -> x).  D f -> H f.  T f -> f (f e e) e.";
    let text = "
        type on = {o}{}o;  type tau = {on}o;
        c = (App o (Hole tau) (Abs on (Abs {}o (Var o))));
        d = (Abs tau (App o (Hole tau) (Var on)));
        t = (Abs tau (App o (App {}o (Var on) (App o (App {}o (Var on) (Const o))))));";
    assert_eq!(
        first(rules, text).unwrap(),
        ["□ e", "λ. □ #0", "λ. br #0 (br #0 e)"]
    );
}

#[test]
fn ftr_gives_a_variable_one_copy_for_each_type() {
    // One argument of f goes on with the word, and the other ends it.
    let rules = "C -> H (fun g -> g e).  D f -> H f.  T f -> f (fun x -> a (f (fun y -> x))).";
    let text = "
        type ends = {}o;  type goes = {o}o;  type f0 = {ends}o;  type f1 = {goes}o;  type tau = {f0 f1}o;
        c = (App o (Hole tau) (Abs f0 (App o (Var ends))) (Abs f1 (App o (Var goes) (Const o))));
        d = (Abs tau (App o (Hole tau) (Var f0) (Var f1)));
        t = (Abs tau (App o (Var f1) (Abs goes (Const o (App o (Var f0) (Abs ends (Var o)))))));";
    let expected = [
        "□ (λ. #0) (λ. br #0 e)",
        "λ. λ. □ #1 #0",
        "λ. λ. #0 (br a (#1 e))",
    ];
    assert_eq!(first(rules, text).unwrap(), expected);
}

#[test]
fn a_word_has_one_end() {
    let with = |ty: &str| verdict(first(TWICE, &format!("{TWICE_FIRST} type spare = {ty};")));
    for ty in ["{}{o}o", "{o}{}o", "{f {}o}o", "{f}f", "{{o}o}{o}o"] {
        assert_eq!(with(ty), ACCEPTED, "{ty}");
    }
    for ty in [
        "{o}{o}o",
        "{{}o}f",
        "{tau}f",
        "{{}{}o {o}{}o {{}o}{}{}o {}{}{}o}o",
    ] {
        assert_eq!(with(ty), "a word has one end", "{ty}");
    }
}

#[test]
fn ftr_drops_nothing_that_it_has_promised_to_use() {
    let rules = "C -> H (a e).  D x -> H x.  T x -> e.";
    let text =
        "c = (App o (Hole {}o));  d = (Abs {}o (App o (Hole {}o)));  t = (Abs {}o (Const o));";
    assert_eq!(first(rules, text).unwrap(), ["□", "□", "e"]);
    // This would give the word `a`, where the true one is empty.
    let false_use = "
        type f = {o}o;
        c = (App o (Hole f) (Const o (Const o)));  d = (Abs f (App o (Hole f) (Var o)));  t = (Abs f (Const o));";
    assert_eq!(
        verdict(first(rules, false_use)),
        "a λ takes exactly the bindings of its variable"
    );
    let weakened = edit(
        false_use,
        "(Abs f (Const o))",
        "(Abs f (Weak.0 o o (Const o)))",
    );
    assert_eq!(
        verdict(first(rules, &weakened)),
        "the rule belongs to the system"
    );
    let unapplied = edit(false_use, "(Hole f) (Const o (Const o))", "(Hole f)");
    assert_eq!(
        verdict(first(rules, &unapplied)),
        "the argument is typed once for each member"
    );
    let unbound = edit(
        false_use,
        "(Abs f (App o (Hole f) (Var o)))",
        "(Abs {}o (App o (Hole f) (Var o)))",
    );
    assert_eq!(
        verdict(first(rules, &unbound)),
        "a λ takes exactly the bindings of its variable"
    );
}

/// STr on C alone, where the hole is a leaf `a`.
fn second(c: &str, step: &str) -> Result<String, Rejection> {
    let grammar = triple_grammar(&format!("C -> {c}.  D -> H.  T -> a."));
    let mut context = context(&grammar);
    let triple = triple(&mut context, true);
    let text = format!(
        "type p = plus;  type z = empty;  a = (Const p);  e = (Const z);  h = (Hole p);  d = h;  t = a;  c = {step};"
    );
    chain::second(&mut context, &transformation(0, &text), triple)
        .map(|output| context.show(output.c))
}

#[test]
fn str_removes_empty_sides() {
    assert_eq!(second("br H a", "(Const p h a)").unwrap(), "br □ a");
    assert_eq!(second("br H e", "(Const p h e)").unwrap(), "□");
    assert_eq!(
        second("br (br e e) H", "(Const p (Const z e e) h)").unwrap(),
        "□"
    );
    let through = "(App p (Abs {z}p (Const p h (Var z))) (Const z e e))";
    assert_eq!(
        second("(fun x -> br H x) (br e e)", through).unwrap(),
        "(λ. □) e"
    );
}

#[test]
fn str_types_say_which_trees_are_empty() {
    let (leaf, branch) = (
        "e is the only empty leaf",
        "a branch is empty when both sides are",
    );
    assert_eq!(verdict(second("br H a", "(Const p h e)")), leaf);
    assert_eq!(verdict(second("br H e", "(Const p h a)")), leaf);
    assert_eq!(
        verdict(second("br H (br a e)", "(Const p h (Const z a e))")),
        branch
    );
    assert_eq!(
        verdict(second("br H (br e e)", "(Const p h (Const p e e))")),
        branch
    );
    assert_eq!(
        verdict(second("H", "(Sub p h)")),
        "the rule belongs to the system"
    );
    assert_eq!(
        verdict(second("H", "h; type spare = empty:{}p")),
        "an arrow has the label of its result"
    );
    assert_eq!(
        verdict(second("(fun x -> e) H", "(App z (Abs {p}z e) h)")),
        "C has the type of a whole tree"
    );
    assert_eq!(
        verdict(second("(fun x -> a) H", "(App p (Abs {p}p a) h)")),
        ACCEPTED
    );
    assert_eq!(
        verdict(second("(fun x -> e) H", "(App p (Abs {p}p e) h)")),
        "the result is the body's type"
    );
    assert_eq!(
        verdict(second("(fun x -> e) H", "(App p (Abs {p}z e) h)")),
        "the type is the function's result"
    );
}

#[test]
fn str_keeps_the_bindings_of_an_empty_side() {
    // If the binding of x were dropped, `(λx. br □ x) b` could lose its leaf b.
    let lost = "(App p (Abs {}p (Const p h (Var z))))";
    assert_eq!(
        verdict(second("(fun x -> br H x) b", lost)),
        "a variable has a type that its λ gives it"
    );
    let kept = "(App p (Abs {p}p (Const p h (Var p))) a)";
    assert_eq!(
        second("(fun x -> br H x) b", kept).unwrap(),
        "(λ. br □ #0) b"
    );
}

#[test]
fn output_variables_skip_the_copies_of_inner_ones() {
    // The λs give x two copies, y none and z two.
    let function = "(Abs {p z}{}{p z}p (Abs {}{p z}p (Abs {p z}p (Const p (Const p (Var p) (Var z)) (Var p)))))";
    let grammar =
        triple_grammar("C -> H.  D -> H.  T -> (fun g -> a) (fun x y z -> br (br x x) z).");
    let mut context = context(&grammar);
    let triple = triple(&mut context, true);
    let text = format!(
        "type p = plus;  type z = empty;  type g = {{p z}}{{}}{{p z}}p;
        c = (Hole p);  d = c;  t = (App p (Abs {{g}}p (Const p)) {function});"
    );
    let output = chain::second(&mut context, &transformation(0, &text), triple).unwrap();
    assert_eq!(context.show(output.t), "(λ. a) (λ. λ. λ. λ. br #3 #1)");
}

#[test]
fn holes_are_counted_without_sharing() {
    assert_eq!(
        verdict(second("br H H", "(Const p @h @h)")),
        "C has one hole"
    );
    assert_eq!(
        verdict(second("(fun x -> a) H", "(App p (Abs {}p a))")),
        "C has one hole"
    );
    // One hole in the input, but its argument is typed twice.
    let twice = "(App p (Abs {{p}p {}p}p a) (Abs {p}p @h) (Abs {}p @h))";
    assert_eq!(
        verdict(second("(fun f -> a) (fun x -> H)", twice)),
        "C has one hole"
    );
    let once = "(App p (Abs {{p}p}p a) (Abs {p}p @h))";
    assert_eq!(verdict(second("(fun f -> a) (fun x -> H)", once)), ACCEPTED);
}
