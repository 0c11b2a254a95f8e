//! `list` against the independent interpreter. `HOPUMP_SEEDS` sets how many grammars of each order
//! are tried.

use crate::properties::{Tally, options, read, seeds};
use hopump::{ChainMode, Grammar, TreeNotation, TreeWriter, testing};
use hopump_tests::question::Kind;
use hopump_tests::rewrite::{Membership, enumerate, generates};
use hopump_tests::tree::Tree;
use hopump_tests::{random, syntax};
use itertools::{Itertools, iproduct};
use std::ops::ControlFlow;

const LISTED: usize = 12;

/// Up to `most` lines, and not past one that is not `wanted`. Says whether no limit has cut them.
pub fn listed(
    grammar: &Grammar,
    as_words: bool,
    most: usize,
    wanted: impl Fn(&[u32]) -> bool,
) -> (Vec<String>, bool) {
    let notation = if as_words {
        TreeNotation::Word
    } else {
        TreeNotation::Term
    };
    let mut writer = TreeWriter::new(grammar, notation);
    let mut lines = Vec::new();
    let mut options = options(ChainMode::Skip);
    // Some random grammars of trees would take any amount.
    options.work = options
        .work
        .map(|work| if as_words { work } else { work / 10 });
    let result = testing::list(grammar, most, &options, |tree| {
        if !wanted(&tree) {
            return ControlFlow::Break(());
        }
        lines.push(writer.write(tree).unwrap());
        ControlFlow::Continue(())
    });
    (lines, result.is_ok())
}

fn compare(
    grammar: &syntax::Grammar,
    directive: &str,
    accepts: impl Fn(&Tree) -> bool,
    tally: &mut Tally,
) {
    let text = format!("{directive}{grammar}");
    let (lines, is_whole) = listed(&read(&text), false, LISTED, |_| true);
    let trees = Vec::from_iter(lines.iter().map(|line| line.parse::<Tree>().unwrap()));
    assert!(
        trees.is_sorted_by_key(Tree::size) && lines.iter().all_unique(),
        "{text}{lines:?}"
    );
    for tree in trees.iter().filter(|tree| tree.size() < 200) {
        assert!(
            accepts(tree) && generates(grammar, tree, 20_000) != Membership::No,
            "{text}{tree}"
        );
    }
    let has_ended = is_whole && trees.len() < LISTED;
    let below = if has_ended {
        u128::MAX
    } else {
        trees.last().map_or(0, Tree::size)
    };
    for tree in enumerate(grammar, 3_000)
        .trees
        .iter()
        .filter(|tree| tree.size() < below && accepts(tree))
    {
        assert!(
            trees.contains(tree),
            "{text}{tree} is missing from {lines:?}"
        );
        *tally.entry("compared").or_default() += 1;
    }
    if !is_whole {
        println!("cut after {}:\n{text}", lines.len());
    }
    *tally
        .entry(if has_ended {
            "ended"
        } else if is_whole {
            "full"
        } else {
            "cut"
        })
        .or_default() += 1;
}

fn assert_varied(tally: &Tally) {
    println!("{tally:?}");
    let cut = tally.get("cut").unwrap_or(&0);
    assert!(
        tally["compared"] > tally["ended"] && tally["full"] > 4 * cut,
        "{tally:?}"
    );
}

#[test]
fn no_tree_is_missed_at_any_order() {
    let mut tally = Tally::new();
    for (seed, order) in iproduct!(0..seeds(60), 0..=4) {
        compare(&random::grammar(seed, order), "", |_| true, &mut tally);
    }
    assert_varied(&tally);
}

#[test]
fn no_tree_is_missed_under_a_question() {
    let mut tally = Tally::new();
    for (seed, order, kind) in iproduct!(
        0..seeds(15),
        0..=3,
        [Kind::Within, Kind::Outside, Kind::Automaton]
    ) {
        let (grammar, question) = random::asked(seed, order, kind);
        compare(&grammar, &question.directive(), question.test(), &mut tally);
    }
    assert_varied(&tally);
}

#[test]
fn rules_that_produce_nothing_end_the_list() {
    for (rules, trees) in [
        ("S -> S.", ""),
        ("S -> a S.", ""),
        ("S -> e | p e N. N -> a N.", "e"),
        ("S -> F e. F x -> F (a x) | z.", "z"),
        ("S -> F a d. F f g -> F g f | f (g e).", "a (d e)|d (a e)"),
        (
            "S -> R I. R f -> f e | R (T f). T f x -> f (f x). I x -> x.",
            "e",
        ),
        ("S -> R a. R f -> e | R (T f). T f x -> f (f x).", "e"),
        // Each round hands a tree on to a parameter that a function holds.
        (
            "S -> F a e z. F f x y -> f y | F (fun w -> f x) y y.",
            "a e|a z",
        ),
        (
            "S -> R T. R g -> g I e | R (U g). U g f x -> g (g f) x. T f x -> f (f x). I x -> x.",
            "e",
        ),
    ] {
        let (lines, is_whole) = listed(&read(rules), false, 20, |_| true);
        assert_eq!(
            (lines.join("|").as_str(), is_whole),
            (trees, true),
            "{rules}"
        );
    }
}
