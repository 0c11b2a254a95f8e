//! Equal terms have equal indices, and only they. The rules compare nothing else.

use hopump_kernel::calculus::terms::{BRANCH, GROUND, Term, Terms};
use hopump_kernel::hashing::HashSet;
use std::hash::BuildHasher;

#[test]
fn terms_on_the_same_parts_stay_apart_and_are_found_again() {
    let mut terms = Terms::new(u64::MAX);
    let leaves = [0, 1, 2].map(|number| terms.make(Term::Parameter(number, GROUND)).unwrap());
    let mut make_all = || {
        let pairs = leaves
            .iter()
            .flat_map(|&left| leaves.map(|right| [left, right]));
        let shapes =
            pairs.flat_map(|pair| [Term::Const(BRANCH, pair.into()), Term::Choice(pair.into())]);
        Vec::from_iter(shapes.map(|shape| (terms.make(shape.clone()).unwrap(), shape)))
    };
    let (first, again) = (make_all(), make_all());
    assert_eq!(first, again);
    assert!(first.iter().all(|(id, shape)| terms.get(*id) == shape));
}

#[test]
fn a_term_that_was_refused_is_not_remembered() {
    let mut terms = Terms::new(u64::MAX);
    let leaf = terms.make(Term::Hole(GROUND)).unwrap();
    assert!(terms.make(Term::App(leaf, leaf)).is_err());
    assert!(terms.make(Term::App(leaf, leaf)).is_err());
}

/// Thrown at random into as many buckets, 4,096 keys fill about 2,590, give or take 20.
#[test]
fn regular_keys_spread_over_a_table() {
    let hasher = HashSet::<u32>::default().hasher().clone();
    let families: [&dyn Fn(u32) -> u64; 4] = [
        &|n| hasher.hash_one(n),
        &|n| hasher.hash_one(n << 20),
        &|n| hasher.hash_one((n % 64, n / 64)),
        &|n| hasher.hash_one(vec![0u8; n as usize]),
    ];
    for hash in families {
        let buckets: HashSet<u64> = (0..4096).map(|n| hash(n) % 4096).collect();
        assert!(
            buckets.len() > 2000,
            "only {} buckets are used",
            buckets.len()
        );
    }
}
