//! The top of the one tree of a scheme, which is a grammar without choice.

use std::collections::HashMap;

use super::terms::{Id, Step, Terms};
use crate::syntax::Grammar;
use crate::tree::{Forest, HOLE, Tree};

/// The steps after which a term that shows no terminal is given up. More would let one term that
/// loops use up the fuel of all the others.
const PATIENCE: usize = 300;

struct Unfolding<'a> {
    terms: Terms<'a>,
    forest: Forest,
    known: HashMap<(Id, usize), usize>,
    fuel: usize,
}

impl<'a> Unfolding<'a> {
    /// The terminal that a term rewrites to, and its children, unless that takes too long.
    fn root(&mut self, mut term: Id) -> Option<(&'a str, Vec<Id>)> {
        for _ in 0..PATIENCE.min(self.fuel) {
            self.fuel -= 1;
            match self.terms.step(term) {
                Step::Node(label, children) => return Some((label, children)),
                Step::Alternatives(next) => {
                    [term] = next.try_into().expect("a scheme has no choice");
                }
            }
        }
        None
    }

    fn top(&mut self, term: Id, depth: usize) -> usize {
        if let Some(&known) = self.known.get(&(term, depth)) {
            return known;
        }
        let tree = if depth > 0
            && let Some((label, children)) = self.root(term)
        {
            let children = children
                .into_iter()
                .map(|child| self.top(child, depth - 1))
                .collect();
            self.forest.add(label, children)
        } else {
            self.forest.add(HOLE, Vec::new())
        };
        self.known.insert((term, depth), tree);
        tree
    }
}

/// Up to `depth` levels of the tree. A leaf `_` stands for what is deeper, or was not found within
/// `fuel` steps.
pub fn prefix(scheme: &Grammar, depth: usize, fuel: usize) -> Tree {
    let (terms, start) = Terms::new(scheme);
    let mut unfolding = Unfolding {
        terms,
        forest: Forest::default(),
        known: HashMap::new(),
        fuel,
    };
    let root = unfolding.top(start, depth);
    unfolding.forest.tree(root)
}
