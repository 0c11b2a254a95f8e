//! Chains: the paper's three triples, and what every chain must satisfy when its trees are
//! computed.

use crate::properties::{options, read, small_tree};
use crate::report::gallery;
use hopump::{ChainMode, Sample, SampleFormat, Theorem, TripleChain, testing};
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::certificate::proof::{Progression, Proof, Transformation};
use hopump_kernel::theorem::Evidence;
use hopump_tests::tree::Tree;
use std::collections::BTreeSet;

/// The index in the old triple that index `i` of a transformation's output stands for.
fn source<L>(transformation: &Transformation<L>, i: u32) -> u32 {
    transformation.lead + transformation.period * i + transformation.offset
}

fn direction(label: &str) -> (&str, usize) {
    let (terminal, direction) = label.rsplit_once('_').unwrap();
    (terminal, direction.parse().unwrap())
}

/// How much of a chain was tested. Large trees are passed over, so this may be little.
pub struct Seen {
    pub links: usize,
    /// The trees that were found to embed in the next one.
    pub embeddings: usize,
    /// The trees whose word was followed through the transformations of a link.
    pub words: usize,
}

/// Tests a chain on its first small trees.
pub fn check_chain(theorem: &Theorem) -> Seen {
    let (
        Evidence::Infinite {
            pump,
            chain: Some(checked),
        },
        Proof::Infinite {
            chain: Some(chain), ..
        },
    ) = (theorem.evidence(), &theorem.certificate().proof)
    else {
        panic!("no chain")
    };
    let trees: Vec<Tree> = (0..4)
        .map_while(|i| small_tree(|format| hopump::sample(theorem, Sample::Chain(i), format)))
        .collect();
    assert!(
        trees
            .windows(2)
            .all(|pair| pair[0].strictly_embeds_in(&pair[1]))
    );
    for (i, tree) in trees.iter().enumerate() {
        let argument: f64 = (&checked.c * i + &checked.d).to_string().parse().unwrap();
        assert!(
            tree.size() as f64 <= (0..checked.height).fold(argument, |x, _| x.exp2()),
            "tree {i} is too large"
        );
    }
    let terminals = &theorem.grammar().terminals;
    if terminals.iter().all(|a| a.arity <= 1)
        && terminals.iter().filter(|a| a.arity == 0).count() == 1
    {
        assert!(
            !(1..=3).contains(&theorem.order()) || checked.height < theorem.order(),
            "the word corollary fails"
        );
    }

    let tree = |triple: Triple, i: u32| {
        small_tree(|format| {
            hopump::sample_triple(theorem.grammar(), theorem.terms(), triple, i.into(), format)
        })
    };
    assert_eq!(chain.links.len(), checked.stages.len());
    let mut words = 0;
    let mut above = pump.triple;
    for (link, stage) in chain.links.iter().zip(&checked.stages) {
        for i in 0..3 {
            let second = source(&link.second, i);
            let first = source(&link.first, second);
            let top = link
                .descend
                .as_ref()
                .map_or(first, |descend| source(&descend.directed, first));
            let (Some(original), Some(with_ends)) = (tree(above, top), tree(stage.first, second))
            else {
                break;
            };
            let mut word: Vec<String> = original.labels().into_iter().map(String::from).collect();
            if let Some(directed) = stage
                .directed
                .map(|directed| tree(directed, first).unwrap())
            {
                assert_eq!(
                    directed
                        .labels()
                        .into_iter()
                        .map(|label| direction(label).0)
                        .collect::<Vec<_>>(),
                    word
                );
                word = directed
                    .path(|label| direction(label).1.checked_sub(1))
                    .into_iter()
                    .map(String::from)
                    .collect();
            }
            word.pop();
            assert_eq!(
                tree(stage.word, first)
                    .unwrap()
                    .labels()
                    .split_last()
                    .unwrap()
                    .1,
                word
            );
            assert_eq!(
                with_ends
                    .leaves()
                    .into_iter()
                    .filter(|&leaf| leaf != "e")
                    .collect::<Vec<_>>(),
                word
            );
            assert_eq!(tree(stage.lowered, i).unwrap().leaves(), word);
            words += 1;
        }
        above = stage.lowered;
    }
    Seen {
        links: chain.links.len(),
        embeddings: trees.len().saturating_sub(1),
        words,
    }
}

fn chain_of(text: &str, at: Option<(u32, u32)>) -> Result<TripleChain, String> {
    let found = testing::chain_of_triple(
        &read(text),
        ["C", "D", "T"],
        at,
        &options(ChainMode::Require),
    );
    found.map_err(|unknown| unknown.to_string())
}

const FIRST: &str = "S -> C (D T).
    C h -> h (fun x y -> a x y) (fun x -> a x x) (fun x y -> a x y).
    D h f0 f1 f2 -> h (fun x y -> f0 (f1 x) (f0 x y)) (fun x -> f1 (f1 x)) (fun x y -> f0 (f1 x) (f2 x y)).
    T f0 f1 f2 -> (fun g -> g e e) (fun x y -> f0 (f1 x) (f2 x y)).";
const SECOND: &str = "S -> C (D T). C h -> h (a (a e)). D h x -> a (h e). T x -> x.";
const THIRD: &str = "S -> C (D T). C h -> h (fun x y -> y). D h f -> a (h (fun x y -> f y x)). T f -> f e (a (a e)).";

#[test]
fn the_first_triple_descends_to_trees_of_2_4_and_8_leaves() {
    let grammar = read(FIRST);
    let chain = chain_of(FIRST, None).unwrap();
    assert!(chain.proof.links[0].descend.is_some());
    let lowered = |i| {
        hopump::sample_triple(
            &grammar,
            &chain.terms,
            chain.checked.stages[0].lowered,
            i,
            SampleFormat::Term,
        )
    };
    let leaves = [0, 1, 2].map(|i| lowered(i).unwrap().parse::<Tree>().unwrap().leaves().len());
    assert_eq!(leaves, [2, 4, 8]);
    assert_eq!(chain.checked.at, Progression { j: 0, k: 1 });
}

#[test]
fn the_second_triple_starts_late() {
    assert_eq!(
        chain_of(SECOND, Some((1, 1))).map(|chain| (chain.j, chain.k)),
        Ok((1, 1))
    );
    assert!(
        chain_of(SECOND, Some((0, 1)))
            .unwrap_err()
            .starts_with("no chain was found")
    );
}

#[test]
fn the_third_triple_has_period_two() {
    assert_eq!(
        chain_of(THIRD, Some((0, 2))).map(|chain| (chain.j, chain.k)),
        Ok((0, 2))
    );
    for j in 0..4 {
        assert!(
            chain_of(THIRD, Some((j, 1)))
                .unwrap_err()
                .starts_with("no chain was found")
        );
    }
}

#[test]
fn a_triple_must_be_one() {
    let refusal = |text| chain_of(text, None).unwrap_err();
    assert_eq!(
        refusal("S -> C T. C h -> h. T -> e."),
        "the grammar has no nonterminal D"
    );
    assert_eq!(
        refusal("S -> C (D T). C h -> h. D h -> a h. T -> a T."),
        "T uses choice or recursion"
    );
    assert_eq!(
        refusal("S -> C (D T). C h -> h. D h -> a h | h. T -> e."),
        "D uses choice or recursion"
    );
    assert_eq!(
        refusal("S -> C (D T). C h -> h. D h -> p h h. T -> e."),
        "D must take T first, and mention it once"
    );
}

#[test]
fn the_gallery_has_sound_chains_with_each_kind_of_step() {
    let mut first_steps = BTreeSet::new();
    for (name, theorem) in gallery() {
        let Proof::Infinite {
            chain: Some(chain), ..
        } = &theorem.certificate().proof
        else {
            continue;
        };
        let seen = check_chain(&theorem);
        // Even the first tree of this one has 65,537 nodes.
        if name != "tower-order-4" {
            assert!(seen.embeddings > 0, "{name}");
            assert!(seen.words >= seen.links, "{name}");
        }
        first_steps.insert(match chain.links.first() {
            None => "Spine",
            Some(link) if link.descend.is_none() => "Word",
            Some(_) => "Descend",
        });
    }
    assert_eq!(first_steps, BTreeSet::from(["Spine", "Word", "Descend"]));
}
