//! Looks for a counterexample to a theorem, by rewriting.

use hopump::{Claim, Sample, SampleFormat, Theorem, sample};
use hopump_check::theorem::Evidence;
use hopump_tests::rewrite::{Membership, enumerate, generates};
use hopump_tests::syntax::Grammar;
use hopump_tests::tree::Tree;
use itertools::Itertools;

const FUEL: usize = 2_000;
const LARGEST_TREE: u32 = 300;

/// The grammar as the interpreter reads it, which is with the start symbol's rule first.
pub fn language(grammar: &hopump::Grammar) -> Grammar {
    let text = grammar.to_string();
    let text = text.lines().filter(|line| !line.starts_with("%start")).join("\n");
    let mut language: Grammar = text.parse().expect(&text);
    language.rules.swap(0, grammar.start.at());
    language
}

/// Why the theorem is false of `language`, if the interpreter can tell.
pub fn refutation(theorem: &Theorem, language: &Grammar) -> Option<String> {
    let found = enumerate(language, FUEL);
    let weight = |tree: &Tree| tree.weight(&language.counted);
    let Evidence::Infinite { pump, chain } = theorem.evidence() else {
        let excluded = found.trees.iter().find(|tree| match theorem.claim() {
            Claim::Empty => true,
            Claim::AtMost(bound) => weight(tree) > bound.into(),
            _ => false,
        });
        return excluded.map(|tree| format!("the language has {tree}"));
    };
    if found.exhaustive {
        return Some(format!("the language has only {} trees", found.trees.len()));
    }

    for (i, tree) in (0..).zip(first_trees(theorem, Sample::Pump)) {
        if weight(&tree) < u128::from(pump.c1 + i * pump.c2 + pump.c3) {
            return Some(format!("tree {i} is too light: {tree}"));
        }
        if generates(language, &tree, FUEL) == Membership::No {
            return Some(format!("tree {i} is not in the language: {tree}"));
        }
    }

    let chain = chain.as_ref()?;
    let trees = first_trees(theorem, Sample::Chain);
    for (i, tree) in trees.iter().enumerate() {
        let base = u128::try_from(&chain.c * i + &chain.d).unwrap_or(u128::MAX);
        if tree.size() > (0..chain.height).fold(base, |power, _| 1 << power.min(127)) {
            return Some(format!("π_{i} is too large: {tree}"));
        }
    }
    let broken = trees.iter().tuple_windows().find(|(tree, next)| !tree.strictly_embeds_in(next));
    broken.map(|(tree, next)| format!("{tree} does not embed strictly in {next}"))
}

/// Up to three trees of a sequence, as long as they are small.
fn first_trees(theorem: &Theorem, sequence: fn(u64) -> Sample) -> Vec<Tree> {
    let tree = |i| {
        let size: u32 = sample(theorem, sequence(i), SampleFormat::Size).ok()?.parse().ok()?;
        (size <= LARGEST_TREE)
            .then(|| sample(theorem, sequence(i), SampleFormat::Term).unwrap().parse().unwrap())
    };
    (0..3).map_while(tree).collect()
}
