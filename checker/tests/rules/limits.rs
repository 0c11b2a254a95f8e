//! Large honest certificates pass, and small costly ones pay for what they ask.

use crate::kit::*;
use crate::notation::{Builder, embedding};
use crate::ptr::{COMBS, PUMP};
use hopump_check::{Certificate, Claim};
use hopump_kernel::calculus::terms::{BRANCH, END, Terms};
use hopump_kernel::certificate::proof::{Entry, Marks, Proof, Rule, Shape, Type, Weight};
use hopump_kernel::grammar::{Expr, Sort};
use hopump_kernel::index::{EntryId, ExprId, NonterminalId, SortId, StepId, TypeId};
use hopump_kernel::limits;
use hopump_kernel::rules::chain::embedding;
use serde_json::Value;

const WORK: &str = "units of work for a certificate of this size";
const DEEP: usize = 50_000;

fn entry(nonterminal: usize, group: usize, body: StepId) -> Entry {
    Entry {
        nonterminal: NonterminalId::new(nonterminal),
        group: group as u32,
        body,
    }
}

/// The work that an accepted certificate takes.
fn work(certificate: Certificate) -> usize {
    check(certificate).unwrap().terms().spent as usize
}

/// Pumps `A -> body | a A`, where `typed` derives the body with marker 0.
fn pump_around(body: &str, typed: impl FnOnce(&mut Builder<Marks>) -> StepId) -> Certificate {
    let text = "
        type whole = /0:o;
        c = (NT whole (Hole whole));
        d = (NT whole (Choice.1 whole (Const whole (Hole whole))));
        t = (NT whole (Choice.0 whole (Mark whole (Const 0/:o))));";
    let mut certificate = pump("S -> A.  A -> e | a A.", "A", text);
    certificate.grammar = grammar(&format!("S -> A.  A -> {body} | a A."));
    let (mut builder, pump) = (Builder::new(text), pump_of(&mut certificate));
    (pump.roots.c, pump.roots.d) = (builder.step("c"), builder.step("d"));
    let (body, whole) = (typed(&mut builder), builder.ty("whole"));
    let choice = builder.push(Rule::Choice(0), whole, &[body]);
    pump.roots.t = builder.push(Rule::Nonterminal, whole, &[choice]);
    pump.derivation = builder.derivation;
    certificate
}

#[test]
fn a_deep_term_passes() {
    let body = format!("{}e{}", "a (".repeat(DEEP), ")".repeat(DEEP));
    let mut certificate = pump_around(&body, |builder| {
        let (whole, end) = (
            builder.ty("whole"),
            builder.step("(Mark whole (Const 0/:o))"),
        );
        (0..DEEP).fold(end, |inner, _| builder.push(Rule::Const, whole, &[inner]))
    });
    let Proof::Infinite { chain, .. } = &mut certificate.proof else {
        unreachable!()
    };
    *chain = Some(crate::chain::spine(crate::chain::dives("#", 0, 1)));
    let theorem = check(decode(&certificate.to_bytes()).unwrap()).unwrap();
    assert_eq!(
        (theorem.claim(), pumped(&theorem).c1),
        (Claim::Chain, DEEP as u64 + 1)
    );
}

#[test]
fn a_variable_may_be_used_at_every_depth_of_a_nest_of_lambdas() {
    let body = format!(
        "(fun x -> {}e{}) e",
        "b x ((fun y -> ".repeat(DEEP),
        ") e)".repeat(DEEP)
    );
    let certificate = pump_around(&body, |builder| {
        let [whole, leaf, dropping, outer] =
            ["whole", "0/:o", "/0:{}o", "/0:{0/:o}o"].map(|ty| builder.ty(ty));
        let mut step = builder.step("(Mark whole (Const 0/:o))");
        for _ in 0..DEEP {
            let function = builder.push(Rule::Abs, dropping, &[step]);
            let children = [
                builder.push(Rule::Var, leaf, &[]),
                builder.push(Rule::App, whole, &[function]),
            ];
            step = builder.push(Rule::Const, whole, &children);
        }
        let premises = [
            builder.push(Rule::Abs, outer, &[step]),
            builder.step("(Const 0/:o)"),
        ];
        builder.push(Rule::App, whole, &premises)
    });
    assert_eq!(counters(certificate)[0], 2 * DEEP as u64 + 1);
}

#[test]
fn many_rules_pass() {
    let rules: String = (0..DEEP)
        .map(|i| format!("A{i} -> a A{}.\n", i + 1))
        .collect();
    let mut builder = Builder::new("");
    let mut entries = vec![entry(DEEP, 0, builder.step("(Const 1)"))];
    for (weight, rule) in (1..).zip((0..DEEP).rev()) {
        let [before, after] =
            [weight, weight + 1].map(|n| builder.list(Weight::Number(n), Shape::Ground));
        let cited = builder.push(Rule::Cite(EntryId::new(rule + 1)), before, &[]);
        entries.push(entry(rule, 0, builder.push(Rule::Const, after, &[cited])));
    }
    entries.reverse();
    let certificate = finite(grammar(&format!("{rules} A{DEEP} -> e.")), builder, entries);
    assert_eq!(
        check(certificate).unwrap().claim(),
        Claim::AtMost(DEEP as u64 + 1)
    );
}

#[test]
fn files_and_tables_have_limits() {
    let file = |length| decode(&vec![0; length]).unwrap_err().to_string();
    assert!(file(64 << 20).starts_with("not a certificate"));
    assert_eq!(
        file((64 << 20) + 1),
        "past the limit on the bytes of a certificate (67108864)"
    );

    // The padding is not valid, so at the limit the check ends at its first entry.
    let padded = |mut certificate: Certificate, entries: usize, total: usize| {
        let sorts = &mut certificate.grammar.sorts;
        sorts.resize(
            sorts.len() + total - entries,
            Sort::Arrow(SortId(9), SortId(9)),
        );
        verdict(check(certificate))
    };
    for certificate in [
        crate::chain::chained(),
        bound(crate::bound::IDLE, crate::bound::IDLE_TYPING),
    ] {
        let entries = count_entries(&serde_json::to_value(&certificate).unwrap());
        assert_eq!(
            padded(certificate.clone(), entries, limits::ENTRIES),
            "a reference is to an earlier entry"
        );
        assert_eq!(
            padded(certificate, entries, limits::ENTRIES + 1),
            "the entries of all tables"
        );
    }
}

fn count_entries(value: &Value) -> usize {
    const TABLES: [&str; 10] = [
        "terminals",
        "names",
        "sorts",
        "terms",
        "rules",
        "types",
        "steps",
        "entries",
        "links",
        "Heads",
    ];
    let own = |key: &str, value: &Value| {
        if TABLES.contains(&key) {
            value.as_array().unwrap().len()
        } else {
            0
        }
    };
    match value {
        Value::Object(fields) => fields
            .iter()
            .map(|(key, value)| own(key, value) + count_entries(value))
            .sum(),
        Value::Array(items) => items.iter().map(count_entries).sum(),
        _ => 0,
    }
}

#[test]
fn the_budget_grows_with_the_certificate() {
    let certificate = crate::chain::chained();
    let entries = count_entries(&serde_json::to_value(&certificate).unwrap()) as u64;
    assert_eq!(
        check(certificate).unwrap().terms().budget,
        20_000_000 + 50 * entries
    );
}

/// If the price of a rule rose, a certificate that is accepted today could be refused tomorrow.
#[test]
fn prices_are_fixed() {
    let opaque = "S 1 (Const 1);  F 0 (Opaque {1 2}b0 (Abs {3}fin (Const fin (Var 3) (Var 3))))";
    let certificates = [
        pump(COMBS, "A", PUMP),
        crate::chain::chained(),
        bound(crate::bound::IDLE, crate::bound::IDLE_TYPING),
        bound("S -> e.  F x -> b x x.", opaque),
        crate::tame::register(),
        crate::lines::doubled(),
    ];
    assert_eq!(certificates.map(work), [660, 2642, 460, 335, 1038, 707]);

    let grammar =
        grammar("S -> e.  L f -> f e.  R f -> f (f e).  W -> w e e e e e e e e e e e e e e e e e.");
    let mut context = context(&grammar);
    let [left, right, wide] = ["L", "R", "W"].map(|name| body(&context, name));
    let steps = embedding("(Abs (Split.0.0 (Heads (Dive.0 Refl)) (Heads _)))");
    let loaded = context.terms.spent;
    embedding::check(&mut context, left, right, &steps).unwrap();
    let embedded = context.terms.spent;
    context.terms.size(wide).unwrap();
    assert_eq!(
        [loaded, embedded - loaded, context.terms.spent - embedded],
        [424, 264, 24]
    );
}

#[test]
fn a_huge_start_runs_out_of_work() {
    let mut certificate = crate::chain::chained();
    let Proof::Infinite {
        chain: Some(chain), ..
    } = &mut certificate.proof
    else {
        unreachable!()
    };
    chain.spine.at.j = u32::MAX;
    assert_eq!(verdict(check(certificate)), WORK);
}

#[test]
fn a_tower_of_reductions_runs_out_of_work() {
    let twice = "(fun f x -> f (f x))";
    let head = |height: usize| {
        let grammar = grammar(&format!("S -> {} (fun x -> x) e.", twice.repeat(height)));
        let mut context = context(&grammar);
        context.terms.budget = 100_000;
        verdict(context.terms.head_form(context.statement.bodies[0]))
    };
    assert_eq!([head(3), head(6)], [ACCEPTED, WORK]);
}

#[test]
fn sizes_are_exact_and_pay_for_their_digits() {
    let mut terms = Terms::new(limits::WORK);
    let end = terms.constant(END, &[]).unwrap();
    let doubled = (0..6400).fold(end, |half, _| {
        terms.constant(BRANCH, &[half, half]).unwrap()
    });
    let before = terms.spent;
    assert_eq!(
        terms.size(doubled).unwrap() + 1u32,
        num_bigint::BigUint::from(2u32).pow(6401)
    );
    let bytes_kept = 6400 * 6400 / 2 / 8;
    assert!(terms.spent - before >= bytes_kept / 4);
}

#[test]
fn environments_pay_for_their_bindings() {
    // Each of the weakenings keeps all the bindings below it.
    let weakened = |bindings: u32| {
        pump_around("e", |builder| {
            let (whole, leaf) = (builder.ty("whole"), builder.ty("0/:o"));
            let end = builder.step("(Mark whole (Const 0/:o))");
            (0..bindings).fold(end, |inner, index| {
                builder.push(Rule::Weak(index, leaf), whole, &[inner])
            })
        })
    };
    assert_eq!(verdict(check(weakened(100))), "a root assumes nothing");
    assert_eq!(verdict(check(weakened(3500))), WORK);
}

/// The ground types `first..first + count`.
fn numbers(builder: &mut Builder<Weight>, first: u64, count: u64) -> Vec<TypeId> {
    (first..first + count)
        .map(|n| builder.list(Weight::Number(n), Shape::Ground))
        .collect()
}

/// Reads `λx. e`, which asks for the members `needs`, as taking the members `gives`.
fn subsumed(members: impl FnOnce(&mut Builder<Weight>) -> [Vec<TypeId>; 2]) -> Certificate {
    let mut builder = Builder::new("");
    let [lower, upper] = members(&mut builder).map(|members| {
        let one = builder.ty("1");
        builder.list(Weight::Number(1), Shape::Arrow(members, one))
    });
    let end = builder.step("(Const 1)");
    let function = builder.push(Rule::Abs, lower, &[end]);
    let entries = vec![
        entry(0, 0, end),
        entry(1, 0, builder.push(Rule::Sub, upper, &[function])),
    ];
    finite(grammar("S -> e.  F x -> e."), builder, entries)
}

#[test]
fn subtyping_pays_for_the_pairs_that_it_remembers() {
    // Only the last of the members given meets any need.
    let searched = subsumed(|builder| {
        let needs = numbers(builder, 10, 100);
        [
            needs,
            [numbers(builder, 1000, 100), numbers(builder, 0, 1)].concat(),
        ]
    });
    assert!(work(searched) >= 14 * 100 * 100);
    let contained = subsumed(|builder| [numbers(builder, 0, 20_000), numbers(builder, 0, 20_001)]);
    assert!(work(contained) < 20 * 20_000);
}

#[test]
fn refinement_pays_for_the_pairs_that_it_remembers() {
    // Each of 100 types `{} → n` refines each of 30 sorts `σ → o`.
    let mut rules = String::from("S -> e.");
    for arity in 1..=30 {
        rules += &format!(" F{arity} f -> a (N (f (fun {}-> e))).", "_ ".repeat(arity));
    }
    let mut builder = Builder::new("");
    let members: Vec<String> = (0..100).map(|n| format!("{{}}{n}")).collect();
    let typing = format!(
        "(Abs {{{}}}none (Stuck.0 none (App none (Cite.1 {{}}none))))",
        members.join(" ")
    );
    let never = "(Abs {}none (App none (Cite.1 {}none)))";
    let mut entries = vec![
        entry(0, 0, builder.step("(Const 1)")),
        entry(31, 0, builder.step(never)),
    ];
    entries.extend((1..=30).map(|rule| entry(rule, 0, builder.step(&typing))));
    assert!(work(finite(grammar(&(rules + " N x -> N x.")), builder, entries)) >= 12 * 100 * 30);
}

#[test]
fn a_wide_type_is_not_read_once_for_each_arrow_that_ends_in_it() {
    let mut certificate = pump(COMBS, "A", PUMP);
    let types = &mut pump_of(&mut certificate).derivation.types;
    let arrow = |members: Vec<TypeId>, result| Type {
        label: Marks::default(),
        shape: Shape::Arrow(members, result),
    };
    let mut members = vec![TypeId(0)];
    for _ in 0..300_000 {
        types.push(arrow(Vec::new(), members[members.len() - 1]));
        members.push(TypeId::new(types.len() - 1));
    }
    // Outputs need no λ for an empty intersection, so all of these types have the output sort o.
    types.push(arrow(members.clone(), TypeId(0)));
    let wide = TypeId::new(types.len() - 1);
    types.extend(members.iter().map(|&member| arrow(vec![member], wide)));
    assert_eq!(verdict(check(certificate)), ACCEPTED);
}

#[test]
fn each_lambda_over_a_shared_body_pays_for_its_type() {
    let mut text = String::from("type x = 0/:o;");
    let (mut members, mut weakened) = (
        String::new(),
        String::from("(App x (Abs 0/:{}o (Const x)))"),
    );
    for i in 0..64 {
        let [first, second, third] =
            [i % 4, i / 4 % 4, i / 16].map(|i| ["{}", "{o}", "{x}", "{o x}"][i]);
        text += &format!("type y{i} = 0/:{first}{second}{third}o;");
        members += &format!(" y{i}");
        weakened = format!("(Weak.0 y{i} x {weakened})");
    }
    text +=
        &format!("type raw = {{{members}}}o;  body = (Abs 0/:raw {weakened});  d = @c;  t = @c;");
    let grammar = grammar("S -> (fun g -> e) (fun x y -> (fun z -> e) (y e e e)).");
    let spent = |lambdas: usize| {
        let arguments = "(Abs 0/:{}raw @body)".repeat(lambdas);
        let text = format!("{text} c = (NT x (App x (Abs 0/:{{}}o (Const x)) {arguments}));");
        let mut context = context(&grammar);
        assert_eq!(
            verdict(ptr_alone(&mut context, "S", &text)),
            "the argument is typed once for each member"
        );
        context.terms.spent
    };
    assert!(spent(101) - spent(1) >= 100 * 64);
}

#[test]
fn messages_are_short_whatever_they_show() {
    // A term, a sort and a type that are each deep, and huge without sharing.
    let mut certificate = bound("S -> b e e.", "S 0 (Var 1)");
    let grammar = &mut certificate.grammar;
    for _ in 0..15 {
        grammar
            .terms
            .push(Expr::Choice(vec![grammar.rules[0].body; 2]));
        grammar.rules[0].body = ExprId::new(grammar.terms.len() - 1);
    }
    let term = check(certificate).unwrap_err().to_string();

    let mut certificate = bound("S -> e.", "S 0 (Const 1)");
    let sorts = &mut certificate.grammar.sorts;
    sorts.extend((0..60).map(|below| Sort::Arrow(SortId(below), SortId(below))));
    certificate.grammar.rules[0].sort = SortId(60);
    let sort = check(certificate).unwrap_err().to_string();

    let mut builder = Builder::new("");
    let one = builder.ty("1");
    let huge = (0..DEEP).fold(one, |half, _| {
        builder.list(Weight::Number(1), Shape::Arrow(vec![half], half))
    });
    let entries = vec![entry(0, 0, builder.push(Rule::Const, huge, &[]))];
    let ty = check(finite(crate::kit::grammar("S -> e."), builder, entries))
        .unwrap_err()
        .to_string();

    for message in [term, sort, ty] {
        assert!(message.contains('…') && message.len() < 2000, "{message}");
    }
}
