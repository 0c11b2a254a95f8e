//! The prover's theorems on seeded random grammars, against the independent interpreter.
//!
//! `HOPUMP_SEEDS` sets how many grammars of each order are tried.

use crate::chains::check_chain;
use hopump::testing::{self, Searches, TestOptions};
use hopump::{ChainMode, Claim, ReadOptions, Sample, SampleFormat, Theorem};
use hopump_kernel::theorem::{Conclusion, Evidence};
use hopump_tests::rewrite::{Membership, enumerate, generates};
use hopump_tests::tree::Tree;
use hopump_tests::{random, syntax};
use std::collections::BTreeMap;
use std::time::Duration;

/// Trees up to this size are compared with the interpreter's.
pub const SMALL_TREE: u128 = 3_000;

/// Limits on work, and none on time, so that the tests do the same on every machine.
pub fn options(chain: ChainMode) -> TestOptions {
    TestOptions {
        chain,
        work: Some(100_000_000),
        timeout: Duration::MAX,
        memory_mb: u64::MAX,
        ..TestOptions::default()
    }
}

pub fn seeds(usual: u64) -> u64 {
    std::env::var("HOPUMP_SEEDS").map_or(usual, |seeds| seeds.parse().unwrap())
}

pub fn read(text: &str) -> hopump::Grammar {
    hopump::read_grammar(text.as_bytes(), &ReadOptions::default())
        .unwrap()
        .grammar
}

/// Whether a search merely found nothing. In particular, the checker has not refused its result.
pub fn gave_up(reason: &hopump::Unknown) -> bool {
    let reason = reason.to_string();
    reason == "the searches have ended without a certificate"
        || reason.contains("units of work was reached")
}

/// The sampled tree, if it is small.
pub fn small_tree(
    sample: impl Fn(SampleFormat) -> Result<String, hopump::SampleError>,
) -> Option<Tree> {
    sample(SampleFormat::Size)
        .ok()?
        .trim()
        .parse()
        .ok()
        .filter(|&size: &u128| size <= SMALL_TREE)?;
    Some(sample(SampleFormat::Term).unwrap().parse().unwrap())
}

pub type Tally = BTreeMap<&'static str, usize>;

fn check_pump(grammar: &syntax::Grammar, theorem: &Theorem, tally: &mut Tally) {
    let Evidence::Infinite { pump, .. } = theorem.evidence() else {
        panic!("no pump")
    };
    for i in 0..4 {
        let Some(tree) = small_tree(|format| hopump::sample(theorem, Sample::Pump(i), format))
        else {
            break;
        };
        assert!(
            tree.weight(&grammar.counted) >= u128::from(pump.c1 + i * pump.c2 + pump.c3),
            "tree {i} is too light"
        );
        let membership = generates(grammar, &tree, 100_000);
        assert_ne!(
            membership,
            Membership::No,
            "tree {i} is not in the language"
        );
        *tally
            .entry(if membership == Membership::Yes {
                "trees derived"
            } else {
                "trees out of fuel"
            })
            .or_default() += 1;
    }
}

pub fn check_bound(grammar: &syntax::Grammar, theorem: &Theorem, tally: &mut Tally) {
    let found = enumerate(grammar, 3_000);
    let heaviest = found
        .trees
        .iter()
        .map(|tree| tree.weight(&grammar.counted))
        .max();
    match theorem.conclusion() {
        Conclusion::Empty => assert_eq!(heaviest, None),
        Conclusion::AtMost(bound) => {
            assert!(heaviest <= Some(bound.into()), "a tree weighs {heaviest:?}")
        }
        Conclusion::Bounded => {}
        Conclusion::Infinite | Conclusion::Chain | Conclusion::Holds | Conclusion::Violated => {
            panic!("this is no bound: {theorem}")
        }
    }
    if found.exhaustive && heaviest <= Some(64) {
        let mut tight = options(ChainMode::Skip);
        tight.tight = true;
        let least = heaviest.map_or(Claim::Empty, |weight| Claim::AtMost(weight as u64));
        assert_eq!(
            testing::prove(theorem.grammar(), &tight)
                .unwrap()
                .theorem
                .claim(),
            least
        );
        assert_eq!(theorem.claim() == Claim::Empty, heaviest.is_none());
        *tally.entry("maxima confirmed").or_default() += 1;
    }
}

fn check(grammar: &syntax::Grammar, order: u32, tally: &mut Tally) {
    let chain = if order <= 3 {
        ChainMode::Require
    } else {
        ChainMode::Auto
    };
    let theorem = testing::prove(&read(&grammar.to_string()), &options(chain))
        .unwrap()
        .theorem;
    let (kind, other) = match theorem.conclusion() {
        Conclusion::Chain => ("chain", Searches::BoundOnly),
        Conclusion::Infinite => ("pump alone", Searches::BoundOnly),
        Conclusion::Empty => ("empty", Searches::PumpOnly),
        Conclusion::AtMost(_) | Conclusion::Bounded => ("bounded", Searches::PumpOnly),
        Conclusion::Holds | Conclusion::Violated => panic!("no property was asked"),
    };
    *tally.entry(kind).or_default() += 1;
    match other {
        Searches::BoundOnly => check_pump(grammar, &theorem, tally),
        _ => check_bound(grammar, &theorem, tally),
    }
    if theorem.claim() == Claim::Chain {
        let seen = check_chain(&theorem);
        *tally.entry("chain links").or_default() += seen.links;
        *tally.entry("embeddings confirmed").or_default() += seen.embeddings;
    }

    let mut alone = options(ChainMode::Skip);
    alone.searches = other;
    alone.work = Some(100_000);
    let reason = testing::prove(theorem.grammar(), &alone).expect_err("both searches succeed");
    assert!(gave_up(&reason), "{reason}");
}

fn check_order(order: u32) {
    let seeds = seeds(40);
    let mut tally = Tally::new();
    let mut failed = Vec::new();
    for seed in 0..seeds {
        let grammar = random::grammar(seed, order);
        if std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            check(&grammar, order, &mut tally)
        }))
        .is_err()
        {
            println!("order {order}, seed {seed}:\n{grammar}");
            failed.push(seed);
        }
    }
    println!("order {order}: {tally:?}");
    assert_eq!(failed, [0; 0], "these seeds fail");
    for kind in [
        "chain",
        "empty",
        "bounded",
        "trees derived",
        "maxima confirmed",
        "embeddings confirmed",
    ] {
        assert!(
            tally.get(kind).is_some_and(|&count| count > 0),
            "no grammar exercises: {kind}"
        );
    }
}

#[test]
fn random_grammars_of_order_0() {
    check_order(0);
}

#[test]
fn random_grammars_of_order_1() {
    check_order(1);
}

#[test]
fn random_grammars_of_order_2() {
    check_order(2);
}

#[test]
fn random_grammars_of_order_3() {
    check_order(3);
}

#[test]
fn random_grammars_of_order_4() {
    check_order(4);
}
