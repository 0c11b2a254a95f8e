//! The top of the one tree of a scheme, which is a grammar without choice.

use std::collections::HashMap;

use super::terms::{Id, Step, Terms};
use crate::syntax::Grammar;
use crate::tree::{Forest, HOLE, Tree};

/// The steps after which a term that shows no terminal is given up.
const PATIENCE: usize = 300;

struct Unfolding<'a> {
    terms: Terms<'a>,
    forest: Forest,
    known: HashMap<(Id, usize), usize>,
    fuel: usize,
}

impl Unfolding<'_> {
    fn top(&mut self, term: Id, depth: usize) -> usize {
        if let Some(&known) = self.known.get(&(term, depth)) {
            return known;
        }
        let (mut reduct, mut node) = (term, (HOLE, Vec::new()));
        for _ in 0..if depth == 0 {
            0
        } else {
            PATIENCE.min(self.fuel)
        } {
            self.fuel -= 1;
            match self.terms.step(reduct) {
                Step::Alternatives(next) => {
                    [reduct] = next.try_into().expect("a scheme has no choice")
                }
                Step::Node(label, children) => {
                    node = (label, children);
                    break;
                }
            }
        }
        let children = node
            .1
            .into_iter()
            .map(|child| self.top(child, depth - 1))
            .collect();
        let tree = self.forest.add(node.0, children);
        self.known.insert((term, depth), tree);
        tree
    }
}

/// Up to `depth` levels of the tree. A leaf `_` stands for what is deeper, or was not found within `fuel` steps.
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
