//! The embedding search against the paper's test by canonical terms, on random terms of order up to
//! 2.

use crate::properties::read;
use fastrand::Rng;
use hopump_tests::rewrite::enumerate;
use hopump_tests::tree::Tree;
use itertools::Itertools;

const TERMINALS: [(&str, usize); 4] = [("e", 0), ("a", 1), ("b", 1), ("p", 2)];

/// A ground normal form over the terminals and the parameters `f0`, `f1`, … of the given arities.
fn body(rng: &mut Rng, arities: &[usize], depth: usize) -> String {
    let parameters = arities
        .iter()
        .enumerate()
        .map(|(i, &arity)| (format!("f{i}"), arity));
    let heads = TERMINALS
        .into_iter()
        .map(|(name, arity)| (name.to_string(), arity))
        .chain(parameters.clone())
        .chain(parameters);
    let (head, arity) = rng
        .choice(heads.filter(|head| depth > 0 || head.1 == 0).collect_vec())
        .unwrap();
    format!(
        "({head} {})",
        (0..arity).map(|_| body(rng, arities, depth - 1)).join(" ")
    )
}

/// Puts a random context around each of some leaves and around the whole, which often keeps the
/// embedding.
fn grown(rng: &mut Rng, term: &str, arities: &[usize]) -> String {
    let mut wrap = |inner: &str| body(rng, arities, 2).replacen("(e )", inner, 1);
    let leaves = term
        .split("(e )")
        .map(String::from)
        .reduce(|left, right| left + &wrap("(e )") + &right)
        .unwrap();
    if rng.bool() {
        leaves
    } else {
        body(rng, arities, 2).replacen("(e )", &leaves, 1)
    }
}

/// The tree of a body when each parameter is a new terminal over the arguments in its subset.
fn canonical_tree(body: &str, arities: &[usize], subsets: &[Vec<usize>]) -> Tree {
    let mut text = format!(
        "S -> L {}.\n",
        (0..arities.len()).map(|i| format!("U{i}")).join(" ")
    );
    text += &format!(
        "L {} -> {body}.\n",
        (0..arities.len()).map(|i| format!("f{i}")).join(" ")
    );
    for (i, (&arity, kept)) in arities.iter().zip(subsets).enumerate() {
        let variables = |positions: &[usize]| {
            positions
                .iter()
                .map(|position| format!("x{position}"))
                .join(" ")
        };
        text += &format!(
            "U{i} {} -> new{i} {}.\n",
            variables(&(0..arity).collect_vec()),
            variables(kept)
        );
    }
    enumerate(&text.parse().unwrap(), 100_000).trees.remove(0)
}

fn by_canonical_terms(left: &str, right: &str, arities: &[usize]) -> bool {
    let mut choices = arities
        .iter()
        .map(|&arity| (0..arity).powerset())
        .multi_cartesian_product();
    choices.all(|subsets| {
        canonical_tree(left, arities, &subsets).embeds_in(&canonical_tree(right, arities, &subsets))
    })
}

fn by_search(left: &str, right: &str, arities: &[usize]) -> bool {
    let parameters = (0..arities.len()).map(|i| format!("f{i}")).join(" ");
    // Applying both to the same arguments fixes the sorts of parameters that a body leaves out.
    let argument = |&arity: &usize| ["e", "a", "p"][arity];
    let arguments = arities.iter().map(argument).join(" ");
    let text = format!(
        "%terminals e/0 a/1 b/1 p/2.\nS -> p (L {arguments}) (R {arguments}).\nL {parameters} -> {left}.\nR {parameters} -> {right}."
    );
    hopump::embeds(&read(&text), ["L", "R"]).unwrap()
}

#[test]
fn the_search_agrees_with_canonical_terms() {
    let mut answers = [0, 0];
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let arities = (0..rng.u8(0..=3))
            .map(|_| rng.u8(0..=2).into())
            .collect_vec();
        let one = body(&mut rng, &arities, 3);
        let other = if seed % 3 == 0 {
            body(&mut rng, &arities, 4)
        } else {
            grown(&mut rng, &one, &arities)
        };
        for (left, right) in [(&one, &other), (&other, &one)] {
            let expected = by_canonical_terms(left, right, &arities);
            assert_eq!(
                by_search(left, right, &arities),
                expected,
                "{left} against {right}, arities {arities:?}"
            );
            answers[usize::from(expected)] += 1;
        }
    }
    assert!(answers.iter().all(|&count| count > 200), "{answers:?}");
}

#[test]
fn a_split_covers_both_cases() {
    // If f uses its argument, the right side holds `a e` and `f e`. If not, `f (a e)` is `f e`.
    assert!(by_search("f0 (a e)", "p (f0 (b (a e))) e", &[1]));
    assert!(by_search("f0 e", "f0 (f0 e)", &[1]));
    assert!(!by_search("a e", "f0 (a e)", &[1]));
}
