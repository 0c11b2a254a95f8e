//! The trees of a pump, against the oracle and against closed formulas.

mod witnesses;

use hopump::testing::{self, TestOptions};
use hopump::{ChainMode, Options, ReadOptions, Sample, SampleError, SampleFormat, Theorem};
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::calculus::statement::Context;
use hopump_kernel::calculus::terms::{Term, Terms};
use hopump_kernel::grammar::Sort;
use hopump_kernel::theorem::Evidence;
use hopump_reader::reread_question;
use hopump_tests::random;
use hopump_tests::rewrite::{Membership, enumerate, generates};
use hopump_tests::tree::Tree;

/// Rules for a triple: `C h` and `D h` are the contexts with `h` in the hole, and `T` is the term.
const REGULAR: &str = "C h -> h. D h -> a h. T -> e.";
const NESTED: &str = "C h -> h e. D h x -> a (h (b x)). T x -> x.";
const GROWING_ARGUMENT: &str = "C h -> h a. D h f -> h (fun x -> f (a x)). T f -> f e.";
const DOUBLING_WORD: &str = "C h -> h a. D h f -> h (Two f). T f -> f e. Two f x -> f (f x).";
const DOUBLING_TREE: &str =
    "C h -> h (fun x -> a x x). D h f -> h (Two f). T f -> f e. Two f x -> f (f x).";
const TOWER: &str =
    "C h -> h Two. D h g -> h (Again g). T g -> g a e. Two f x -> f (f x). Again g f -> g (g f).";
/// Functions of order 1 that hold ground variables from outside.
const UNSAFE: &str =
    "C h -> h e (p c). D h x f -> (fun y -> h (f y) (fun z -> q (f z) y)) (a x). T x f -> f (f x).";
const SWAPPING: &str = "C h -> h p. D h f -> b (h (fun x y -> f y x)). T f -> f (a e) e.";
const DROPPING: &str =
    "C h -> h (fun x y -> a x). D h f -> h (fun x y -> f (f x y) (b y)). T f -> f e c.";

pub fn theorem(text: &str, chain: ChainMode) -> Theorem {
    let grammar = hopump::read_grammar(text.as_bytes(), &ReadOptions::default())
        .unwrap()
        .grammar;
    let mut options = Options::default();
    options.chain = chain;
    hopump::prove(&grammar, &options).unwrap().theorem
}

fn of_triple(rules: &str, rounds: u128, format: SampleFormat) -> Result<String, SampleError> {
    let text = format!("S -> C (D T). {rules}");
    let grammar = hopump::read_grammar(text.as_bytes(), &ReadOptions::default())
        .unwrap()
        .grammar;
    let Context {
        statement,
        mut terms,
        ..
    } = Context::new(&grammar, u64::MAX, reread_question).unwrap();
    let mut part = |name: &str| {
        let body = statement.bodies[grammar
            .rules
            .iter()
            .position(|rule| rule.name == name)
            .unwrap()];
        let inline = |terms: &mut Terms, term| match term {
            Term::Nonterminal(nonterminal, _) => Ok(statement.bodies[nonterminal.at()]),
            other => terms.make(other),
        };
        let term = terms.rebuild(body, inline).unwrap();
        match terms.sort(terms.facts(term).sort) {
            Sort::Arrow(sort, _) if name != "T" => {
                let hole = terms.make(Term::Hole(sort)).unwrap();
                terms.apply(term, [hole]).unwrap()
            }
            _ => term,
        }
    };
    let triple = Triple {
        c: part("C"),
        d: part("D"),
        t: part("T"),
    };
    hopump::sample_triple(&grammar, &terms, triple, rounds, format)
}

fn size(rules: &str, rounds: u128) -> String {
    of_triple(rules, rounds, SampleFormat::Size).unwrap()
}

#[test]
fn triples_give_the_trees_that_rewriting_gives() {
    for rules in [
        REGULAR,
        NESTED,
        GROWING_ARGUMENT,
        DOUBLING_WORD,
        DOUBLING_TREE,
        TOWER,
        UNSAFE,
        SWAPPING,
        DROPPING,
    ] {
        for rounds in 0..=3 {
            // The unused rule fixes the sorts when there is no round.
            let text = format!(
                "S -> C ({}T{}). U -> C (D T). {rules}",
                "D (".repeat(rounds),
                ")".repeat(rounds)
            );
            let expected = &enumerate(&text.parse().unwrap(), 200_000).trees[0];
            let term = of_triple(rules, rounds as u128, SampleFormat::Term).unwrap();
            assert_eq!(term, expected.to_string(), "{text}");
            assert_eq!(
                size(rules, rounds as u128),
                expected.size().to_string(),
                "{text}"
            );
        }
    }
}

#[test]
fn sizes_go_far_beyond_what_can_be_written() {
    assert_eq!(size(DOUBLING_WORD, 64), ((1u128 << 64) + 1).to_string());
    assert_eq!(size(DOUBLING_TREE, 6), ((1u128 << 65) - 1).to_string());
    assert_eq!(size(TOWER, 6), ((1u128 << 64) + 1).to_string());
    assert_eq!(size(REGULAR, u64::MAX.into()), (1u128 << 64).to_string());

    let huge = size(TOWER, 16);
    assert!(huge.len() == 19_729 && huge.starts_with("200352993") && huge.ends_with("156737"));
}

#[test]
fn slow_pumps_reach_large_indices() {
    assert_eq!(size(NESTED, 1_000_000), "2000001");
    assert_eq!(size(GROWING_ARGUMENT, 1_000_000), "1000002");
    assert_eq!(size(SWAPPING, 100_001), "100005");
}

#[test]
fn deep_trees_come_in_every_format() {
    const DEPTH: usize = 100_000;
    let show = |format| of_triple(GROWING_ARGUMENT, DEPTH as u128 - 1, format).unwrap();
    assert!(
        show(SampleFormat::Term)
            == format!("{}a e{}", "a (".repeat(DEPTH - 1), ")".repeat(DEPTH - 1))
    );
    assert!(show(SampleFormat::Word) == ["a"; DEPTH].join(" "));
    assert_eq!(show(SampleFormat::Dot).matches(" -> ").count(), DEPTH);
    assert_eq!(show(SampleFormat::Svg).matches("<rect").count(), DEPTH + 1);
}

#[test]
fn what_is_too_large_is_an_error() {
    for (rules, rounds, format, cause) in [
        (
            DOUBLING_WORD,
            30,
            SampleFormat::Term,
            "it has 1073741825 nodes",
        ),
        (
            DOUBLING_WORD,
            18,
            SampleFormat::Svg,
            "this format takes 200000",
        ),
        (
            DOUBLING_TREE,
            1000,
            SampleFormat::Word,
            "2^64 nodes or more",
        ),
        (
            DOUBLING_TREE,
            1000,
            SampleFormat::Size,
            "2^2097152 nodes or more",
        ),
        (TOWER, 100, SampleFormat::Size, "limit on work"),
        (
            NESTED,
            u128::MAX,
            SampleFormat::Size,
            "more than fit in memory",
        ),
    ] {
        let error = of_triple(rules, rounds, format).unwrap_err();
        assert!(
            matches!(&error, SampleError::TooLarge(text) if text.contains(cause)),
            "{error}"
        );
    }
}

#[test]
fn a_word_keeps_its_leaf_only_where_that_says_something() {
    assert_eq!(of_triple(NESTED, 2, SampleFormat::Word).unwrap(), "a a b b");
    assert_eq!(of_triple(NESTED, 0, SampleFormat::Word).unwrap(), "");
    assert_eq!(of_triple(DROPPING, 1, SampleFormat::Word).unwrap(), "a a e");
    assert_eq!(
        of_triple(SWAPPING, 1, SampleFormat::Word),
        Err(SampleError::NotAWord("p".into()))
    );
}

#[test]
fn pictures_keep_names_and_the_order_of_children() {
    let rules = "C h -> node_2' h graph. D h -> a h. T -> e.";
    insta::assert_snapshot!("dot", of_triple(rules, 1, SampleFormat::Dot).unwrap());
    insta::assert_snapshot!("svg", of_triple(rules, 1, SampleFormat::Svg).unwrap());
}

#[test]
fn a_sample_needs_the_evidence_that_it_asks_for() {
    let ask =
        |text, which| hopump::sample(&theorem(text, ChainMode::Skip), which, SampleFormat::Term);
    assert_eq!(ask("S -> a e.", Sample::Pump(0)), Err(SampleError::NoPump));
    assert_eq!(ask("S -> a e.", Sample::Chain(0)), Err(SampleError::NoPump));
    assert_eq!(
        ask("S -> a S | e.", Sample::Chain(0)),
        Err(SampleError::NoChain)
    );
}

#[test]
fn the_chain_counts_along_its_progression() {
    let theorem = theorem(
        include_str!("../../../certs/paper-period-two.hog"),
        ChainMode::Require,
    );
    let Evidence::Infinite {
        chain: Some(chain), ..
    } = theorem.evidence()
    else {
        panic!("there is no chain")
    };
    let term = |which| hopump::sample(&theorem, which, SampleFormat::Term).unwrap();
    for index in 0..4 {
        let rounds = u64::from(chain.at.j) + index * u64::from(chain.at.k);
        assert_eq!(term(Sample::Chain(index)), term(Sample::Pump(rounds)));
        let [tree, next] =
            [index, index + 1].map(|index| term(Sample::Chain(index)).parse::<Tree>().unwrap());
        assert!(tree.strictly_embeds_in(&next));
    }
}

#[test]
fn samples_of_random_grammars_are_members_of_the_stated_size() {
    let mut members = 0;
    for (seed, order) in itertools::iproduct!(0..25, 1..=3) {
        let drawn = random::grammar(seed, order);
        let source =
            hopump::read_grammar(drawn.to_string().as_bytes(), &ReadOptions::default()).unwrap();
        let options = TestOptions {
            chain: ChainMode::Skip,
            work: Some(200_000),
            ..TestOptions::default()
        };
        let Ok(proved) = testing::prove(&source.grammar, &options) else {
            continue;
        };
        for index in 0..3 {
            let show = |format| hopump::sample(&proved.theorem, Sample::Pump(index), format);
            let Ok(size) = show(SampleFormat::Size) else {
                break;
            };
            let has_a_thousand_nodes = size.len() > 3;
            if has_a_thousand_nodes {
                break;
            }
            let tree: Tree = show(SampleFormat::Term).unwrap().parse().unwrap();
            assert_eq!(tree.size().to_string(), size, "{drawn}");
            let found = generates(&drawn, &tree, 50_000);
            assert_ne!(found, Membership::No, "{drawn}");
            members += usize::from(found == Membership::Yes);
        }
    }
    assert!(members >= 30, "{members}");
}

#[test]
fn a_cut_tree_is_the_top_of_the_whole_one() {
    let labels = |rules, rounds, most| {
        let graph = of_triple(rules, rounds, SampleFormat::CutDot(most)).unwrap();
        graph
            .split("label=\"")
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(labels(NESTED, 3, 5), "a a a b ⋯");
    assert_eq!(labels(DOUBLING_TREE, 200, 6), "a a ⋯ ⋯ ⋯");
    assert_eq!(labels(REGULAR, 1, 1), "⋯");
    assert_eq!(
        labels("C h -> h. D h -> p h e e e e e e e. T -> c.", 1, 6),
        "p c e ⋯"
    );
    for rules in [NESTED, DOUBLING_TREE, UNSAFE, SWAPPING, DROPPING] {
        assert_eq!(
            of_triple(rules, 2, SampleFormat::CutSvg(1_000)).unwrap(),
            of_triple(rules, 2, SampleFormat::Svg).unwrap()
        );
    }
    assert!(matches!(
        of_triple(TOWER, 100, SampleFormat::CutSvg(9)),
        Err(SampleError::TooLarge(_))
    ));
}
