//! The prover's answers to seeded random questions, against the independent interpreter.
//!
//! `HOPUMP_SEEDS` sets how many questions of each kind and order are tried.

use crate::forgery::refute::refutation;
use crate::properties::{Tally, options, read, seeds};
use hopump::{ChainMode, Claim, Theorem, testing};
use hopump_kernel::theorem::Conclusion;
use hopump_tests::question::{Kind, Question};
use hopump_tests::rewrite::{enumerate, prefix};
use hopump_tests::{random, syntax};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// `None` at the limit on work. The checker must never refuse what a search has found.
fn answer(
    grammar: &syntax::Grammar,
    question: &Question,
    tight: bool,
    tally: &mut Tally,
) -> Option<Theorem> {
    let mut options = options(ChainMode::Auto);
    options.tight = tight;
    options.work = Some(10_000_000);
    *tally.entry("asked").or_default() += 1;
    match testing::prove(
        &read(&format!("{}{grammar}", question.directive())),
        &options,
    ) {
        Ok(proved) => {
            assert_eq!(
                refutation(&proved.theorem, grammar),
                None,
                "{}",
                proved.theorem
            );
            Some(proved.theorem)
        }
        Err(reason) => {
            assert!(reason.to_string().contains("units of work"), "{reason}");
            println!("unknown:\n{}{grammar}", question.directive());
            *tally.entry("unknown").or_default() += 1;
            None
        }
    }
}

fn check(grammar: &syntax::Grammar, question: &Question, tally: &mut Tally) {
    let Some(theorem) = answer(grammar, question, false, tally) else {
        return;
    };
    let kind = match theorem.conclusion() {
        Conclusion::Holds => "holds",
        Conclusion::Violated if theorem.counterexample().is_some() => "violated",
        Conclusion::Violated => "violated out of sight",
        Conclusion::Empty => "empty",
        Conclusion::Infinite | Conclusion::Chain => "infinite",
        Conclusion::AtMost(_) | Conclusion::Bounded if theorem.witness().is_some() => "witnessed",
        Conclusion::AtMost(_) | Conclusion::Bounded => "bounded without a witness",
    };
    *tally.entry(kind).or_default() += 1;
    let accepts = question.test();
    if question.is_property() {
        assert!(
            kind != "violated out of sight" || accepts(&prefix(grammar, 4, 100)),
            "a short counterexample is left out"
        );
        return;
    }

    let found = enumerate(grammar, 2_000);
    let heaviest = found
        .trees
        .iter()
        .filter(|tree| accepts(tree))
        .map(|it| it.weight(&grammar.counted))
        .max();
    if found.exhaustive && heaviest <= Some(64)
        || question.kind == Kind::Member && heaviest.is_some()
    {
        let Some(exact) = answer(grammar, question, true, tally) else {
            return;
        };
        let heaviest = heaviest.map(|weight| weight as u64);
        assert_eq!(exact.claim(), heaviest.map_or(Claim::Empty, Claim::AtMost));
        assert_eq!(exact.witness().map(|witness| witness.0), heaviest);
        *tally.entry("maxima confirmed").or_default() += 1;
    }
    if question.kind == Kind::Member {
        let small = Vec::from_iter(found.trees.iter().filter(|tree| tree.size() <= 40));
        // The first few, and some that take longer to reach.
        for tree in (0..6).filter_map(|i| small.get((1 << i) - 1)) {
            let member = Question {
                kind: Kind::Member,
                text: tree.to_string(),
            };
            let Some(theorem) = answer(grammar, &member, false, tally) else {
                continue;
            };
            assert_eq!(
                theorem.witness().and_then(|witness| witness.1),
                Some(member.text.as_str())
            );
            *tally.entry("members certified").or_default() += 1;
        }
    }
}

fn check_kind(kind: Kind, common: &[&str]) {
    let seeds = seeds(16);
    let mut tally = Tally::new();
    let mut failed = Vec::new();
    for (seed, order) in itertools::iproduct!(0..seeds, 0..=4) {
        let (grammar, question) = random::asked(seed, order, kind);
        if catch_unwind(AssertUnwindSafe(|| check(&grammar, &question, &mut tally))).is_err() {
            println!(
                "order {order}, seed {seed}:\n{}{grammar}",
                question.directive()
            );
            failed.push((seed, order));
        }
    }
    println!("{kind:?}: {tally:?}");
    assert_eq!(failed, [], "these seeds and orders fail");
    assert!(
        tally.get("unknown").unwrap_or(&0) * 50 <= tally["asked"],
        "too many are unknown"
    );
    for outcome in common {
        assert!(
            tally.get(outcome) >= Some(&5),
            "few questions exercise: {outcome}"
        );
    }
}

const NARROWED: [&str; 4] = ["empty", "witnessed", "infinite", "maxima confirmed"];

#[test]
fn random_words_within_a_pattern() {
    check_kind(Kind::Within, &NARROWED);
}

#[test]
fn random_words_outside_a_pattern() {
    check_kind(Kind::Outside, &NARROWED);
}

#[test]
fn random_automata() {
    check_kind(Kind::Automaton, &NARROWED);
}

#[test]
fn random_members() {
    check_kind(Kind::Member, &["empty", "witnessed", "members certified"]);
}

#[test]
fn random_deterministic_properties() {
    check_kind(Kind::Property, &["holds", "violated"]);
}

#[test]
fn random_alternating_properties() {
    check_kind(Kind::Alternating, &["holds", "violated"]);
}
