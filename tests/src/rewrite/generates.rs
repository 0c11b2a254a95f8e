//! Membership, directed by the tree. A goal asks whether a term yields a subtree, and is explored
//! once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;

use super::terms::{Id, Step, Terms};
use crate::syntax::Grammar;
use crate::tree::{HOLE, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Membership {
    Yes,
    No,
    OutOfFuel,
}

/// A term and the index of a subtree.
type Goal = (Id, usize);

/// The goal `conclusion` holds once all `premises` do.
struct Clause {
    conclusion: usize,
    premises: Vec<Goal>,
}

#[derive(Default)]
struct Status {
    proved: bool,
    waiting: Vec<Clause>,
}

#[derive(Default)]
struct Search {
    goals: IndexMap<Goal, Status>,
    /// Unexplored goals, those with the fewest steps since a terminal was matched first. Only
    /// finitely many goals lie within a given number of such steps, so no derivation waits for
    /// ever.
    frontier: BinaryHeap<(Reverse<usize>, usize)>,
}

impl Search {
    fn status(&mut self, goal: Goal, silent_steps: usize) -> &mut Status {
        let index = self.goals.len();
        self.goals.entry(goal).or_insert_with(|| {
            self.frontier.push((Reverse(silent_steps), index));
            Status::default()
        })
    }

    /// Makes the clause wait for its next premise, or draws its conclusion and all that follows.
    fn advance(&mut self, clause: Clause, silent_steps: usize) {
        let mut ready = vec![clause];
        while let Some(mut clause) = ready.pop() {
            if let Some(premise) = clause.premises.pop() {
                let status = self.status(premise, silent_steps);
                if status.proved {
                    ready.push(clause);
                } else {
                    status.waiting.push(clause);
                }
            } else {
                let status = &mut self.goals[clause.conclusion];
                status.proved = true;
                ready.append(&mut status.waiting);
            }
        }
    }
}

/// Whether `tree` is in the language, within `fuel` rewriting steps. `Yes` and `No` are certain,
/// and a member gets `Yes` given enough fuel.
pub fn generates(grammar: &Grammar, tree: &Tree, fuel: usize) -> Membership {
    derive(grammar, tree, None, fuel)
}

/// The same for a term that has the nodes of `prefix` at its top, and anything at each `_`.
pub fn begins_with(grammar: &Grammar, prefix: &Tree, fuel: usize) -> Membership {
    derive(grammar, prefix, Some(HOLE), fuel)
}

fn derive(grammar: &Grammar, tree: &Tree, hole: Option<&str>, fuel: usize) -> Membership {
    let (mut terms, start) = Terms::new(grammar);
    let mut search = Search::default();
    search.status((start, tree.root()), 0);
    for _ in 0..fuel {
        let Some((Reverse(silent_steps), conclusion)) = search.frontier.pop() else {
            return Membership::No;
        };
        let (&(term, subtree), _) = search.goals.get_index(conclusion).expect("a recorded goal");
        let node = &tree.nodes[subtree];
        let clause = |premises| Clause {
            conclusion,
            premises,
        };
        match terms.step(term) {
            _ if hole == Some(&node.label) => search.advance(clause(Vec::new()), 0),
            Step::Alternatives(alternatives) => {
                for term in alternatives {
                    search.advance(clause(vec![(term, subtree)]), silent_steps + 1);
                }
            }
            Step::Node(label, children) => {
                if label == node.label && children.len() == node.children.len() {
                    let subtrees = node.children.iter().copied();
                    let premises = children.into_iter().zip(subtrees).rev().collect();
                    search.advance(clause(premises), 0);
                }
            }
        }
        if search.goals[0].proved {
            return Membership::Yes;
        }
    }
    Membership::OutOfFuel
}
