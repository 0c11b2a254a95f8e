//! The grammar in a certificate, which need not have come from the reader.

use crate::kit::*;
use hopump_check::Grammar;
use hopump_kernel::grammar::{Equation, Expr, Sort, Terminal};
use hopump_kernel::index::{ExprId, NameId, NonterminalId, SortId, TerminalId};

const O: SortId = SortId(0);
const UNARY: SortId = SortId(1);

/// `S -> F e.  F x -> a x | e.`
fn tables() -> Grammar {
    let terminal = |name: &str, arity| Terminal {
        name: name.into(),
        arity,
        counted: true,
    };
    let rule = |name: &str, sort, body| Equation {
        name: name.into(),
        sort,
        body: ExprId(body),
    };
    Grammar {
        question: None,
        source: None,
        terminals: vec![terminal("a", 1), terminal("e", 0)],
        names: vec!["x".into()],
        sorts: vec![Sort::Ground, Sort::Arrow(O, O)],
        terms: vec![
            Expr::Const(TerminalId(1), vec![]),
            Expr::Nonterminal(NonterminalId(1)),
            Expr::App(ExprId(1), ExprId(0)),
            Expr::Var(0, O),
            Expr::Const(TerminalId(0), vec![ExprId(3)]),
            Expr::Choice(vec![ExprId(4), ExprId(0)]),
            Expr::Abs(NameId(0), O, ExprId(5)),
        ],
        rules: vec![rule("S", O, 2), rule("F", UNARY, 6)],
        start: NonterminalId(0),
    }
}

fn altered(change: impl FnOnce(&mut Grammar)) -> &'static str {
    let mut grammar = tables();
    change(&mut grammar);
    verdict(grammar.digest())
}

fn with_term(position: usize, term: Expr) -> &'static str {
    altered(|grammar| grammar.terms[position] = term)
}

#[test]
fn the_tables_are_those_of_the_text() {
    assert_eq!(
        tables().digest(),
        grammar("S -> F e.  F y -> a y | e.").digest()
    );
}

#[test]
fn references_are_valid() {
    let earlier = "a reference is to an earlier entry";
    assert_eq!(altered(|_| ()), ACCEPTED);
    assert_eq!(
        altered(|grammar| grammar.sorts[1] = Sort::Arrow(UNARY, O)),
        earlier
    );
    assert_eq!(
        altered(|grammar| grammar.sorts[1] = Sort::Arrow(O, UNARY)),
        earlier
    );
    assert_eq!(
        altered(|grammar| grammar.rules[0].sort = SortId(2)),
        earlier
    );
    assert_eq!(
        altered(|grammar| grammar.rules[0].body = ExprId(7)),
        earlier
    );
    assert_eq!(altered(|grammar| grammar.start = NonterminalId(2)), earlier);
    assert_eq!(altered(|grammar| grammar.rules.clear()), earlier);
    assert_eq!(with_term(1, Expr::Nonterminal(NonterminalId(2))), earlier);
    assert_eq!(with_term(2, Expr::App(ExprId(1), ExprId(2))), earlier);
    assert_eq!(with_term(3, Expr::Var(0, SortId(2))), earlier);
    assert_eq!(
        with_term(6, Expr::Abs(NameId(0), SortId(2), ExprId(5))),
        earlier
    );
    assert_eq!(
        with_term(6, Expr::Abs(NameId(1), O, ExprId(5))),
        "a variable's name must exist"
    );
    assert_eq!(
        with_term(0, Expr::Const(TerminalId(2), vec![])),
        "a terminal must exist"
    );
}

#[test]
fn terms_are_well_sorted() {
    let (arity, ground) = (
        "a terminal has as many children as its arity",
        "children of terminals and choices are ground",
    );
    assert_eq!(with_term(0, Expr::Const(TerminalId(0), vec![])), arity);
    assert_eq!(
        with_term(4, Expr::Const(TerminalId(1), vec![ExprId(3)])),
        arity
    );
    assert_eq!(
        with_term(4, Expr::Const(TerminalId(0), vec![ExprId(1)])),
        ground
    );
    assert_eq!(
        with_term(5, Expr::Choice(vec![ExprId(4), ExprId(1)])),
        ground
    );
    assert_eq!(with_term(5, Expr::Choice(vec![ExprId(4); 3])), ACCEPTED);
    assert_eq!(
        with_term(5, Expr::Choice(vec![ExprId(4)])),
        "a choice has sides"
    );
    assert_eq!(with_term(5, Expr::Choice(vec![])), "a choice has sides");
    assert_eq!(
        with_term(2, Expr::App(ExprId(0), ExprId(0))),
        "an application must be well sorted"
    );
    assert_eq!(
        with_term(2, Expr::App(ExprId(1), ExprId(1))),
        "an application must be well sorted"
    );
    assert_eq!(
        altered(|grammar| grammar.rules[1].body = ExprId(0)),
        "a rule has its nonterminal's sort"
    );
    assert_eq!(
        altered(|grammar| grammar.start = NonterminalId(1)),
        "the start symbol is ground"
    );
}

#[test]
fn variables_are_bound_at_their_sort() {
    assert_eq!(with_term(3, Expr::Var(1, O)), "a variable is bound");
    assert_eq!(with_term(3, Expr::Var(u32::MAX, O)), "a variable is bound");
    // The same shared term is fine under F's λ.
    assert_eq!(
        altered(|grammar| grammar.rules[0].body = ExprId(4)),
        "a variable is bound"
    );
    let misread = |grammar: &mut Grammar| {
        (grammar.terms[3], grammar.terms[4]) =
            (Expr::Var(0, UNARY), Expr::App(ExprId(3), ExprId(0)));
    };
    assert_eq!(altered(misread), "a variable has its binder's sort");
    assert_eq!(
        verdict(grammar("S -> e.  F f x g -> g (fun y -> f x y) (fun h -> h x).").digest()),
        ACCEPTED
    );
}

#[test]
fn names_are_harmless_and_unambiguous() {
    let spelt = "names are spelt as in a .hog file";
    for name in [
        "",
        "A",
        "1",
        "a b",
        "a\n",
        "a\u{1b}[2J",
        "é",
        &"a".repeat(1001),
    ] {
        assert_eq!(
            altered(|grammar| grammar.terminals[0].name = name.into()),
            spelt,
            "{name:?}"
        );
        assert_eq!(
            altered(|grammar| grammar.names[0] = name.into()),
            spelt,
            "{name:?}"
        );
    }
    for name in ["_", "aB_9'", &"a".repeat(1000)] {
        assert_eq!(
            altered(|grammar| grammar.terminals[0].name = name.into()),
            ACCEPTED,
            "{name:?}"
        );
    }
    assert_eq!(altered(|grammar| grammar.rules[1].name = "f".into()), spelt);
    assert_eq!(
        altered(|grammar| grammar.terminals[0].name = "e".into()),
        "terminals ascend by name"
    );
    assert_eq!(
        altered(|grammar| grammar.terminals[0].name = "f".into()),
        "terminals ascend by name"
    );
    assert_eq!(
        altered(|grammar| grammar.rules[1].name = "S".into()),
        "each nonterminal has one equation"
    );
}

#[test]
fn a_quoted_name_has_one_spelling() {
    let spelt = "names are spelt as in a .hog file";
    let long = |length: usize| format!("\"{}\"", "+".repeat(length));
    let named = |name: &str| {
        let mut certificate = bound("S -> a e.", "S 0 (Const 2 (Const 1))");
        certificate.grammar.terminals[0].name = name.into();
        verdict(check(certificate))
    };
    for name in [r#""+""#, r#""A b""#, r#""\\\"""#, "\"é日𝜀\"", &long(998)] {
        assert_eq!(named(name), ACCEPTED, "{name}");
        assert_eq!(
            altered(|grammar| grammar.names[0] = name.into()),
            spelt,
            "{name}"
        );
    }
    for name in [
        "\"",
        "\"\"",
        r#""a""#,
        r#""+"#,
        r#""+"+""#,
        r#""\+""#,
        r#""+\""#,
        &long(999),
    ] {
        assert_eq!(named(name), spelt, "{name}");
    }
    for harmful in "\n\u{1b}\u{7f}\u{9f}\u{2028}\u{202e}\u{2066}\u{2069}\u{fffe}\u{ffff}".chars() {
        assert_eq!(named(&format!("\"{harmful}\"")), spelt, "{harmful:?}");
    }
}

#[test]
fn order_and_arity_have_exact_limits() {
    let tower = |height: u32, arrow: fn(SortId) -> Sort| {
        altered(|grammar| {
            grammar
                .sorts
                .extend((1..height).map(|below| arrow(SortId(below))))
        })
    };
    assert_eq!(tower(60, |below| Sort::Arrow(below, O)), ACCEPTED);
    assert_eq!(tower(61, |below| Sort::Arrow(below, O)), "order");
    assert_eq!(tower(10_000, |below| Sort::Arrow(O, below)), ACCEPTED);
    assert_eq!(tower(10_001, |below| Sort::Arrow(O, below)), "arity");
    let terminal = |arity| {
        altered(|grammar| {
            grammar.terminals.push(Terminal {
                name: "z".into(),
                arity,
                counted: true,
            })
        })
    };
    assert_eq!([terminal(10_000), terminal(10_001)], [ACCEPTED, "arity"]);
}

#[test]
fn nodes_are_counted_without_sharing() {
    let doubled = |times: usize| {
        altered(|grammar| {
            for _ in 0..times {
                grammar
                    .terms
                    .push(Expr::Choice(vec![grammar.rules[0].body; 2]));
                grammar.rules[0].body = ExprId::new(grammar.terms.len() - 1);
            }
        })
    };
    assert_eq!(
        [doubled(17), doubled(100)],
        [ACCEPTED, "the nodes of a grammar"]
    );
}

#[test]
fn the_order_covers_every_subterm() {
    let order = |rules: &str| context(&grammar(rules)).statement.order;
    assert_eq!(order("S -> a e."), 0);
    assert_eq!(order("S -> a ((fun f -> f e) a)."), 2);
    assert_eq!(order("S -> e.  F g -> g (fun x -> x)."), 3);
}
