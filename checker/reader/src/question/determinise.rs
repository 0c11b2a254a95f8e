//! From the nodes of a pattern to a deterministic automaton, by the subset construction.

use super::builder::{Builder, State};
use super::pattern::{ENTRY, EXIT, Node, Reads, exit_of};
use crate::error::{Fault, bail};
use hopump_kernel::hashing::HashMap;
use hopump_kernel::index::TerminalId;
use hopump_kernel::limits::WORK;
use std::collections::BTreeSet;

/// Units of work for putting a node in an ordered set. Just looking at a node costs one.
const INSERTION_COST: usize = 4;

/// The words that the automaton is to accept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Accepted {
    Matching,
    NotMatching,
}

/// The nodes that a word can lead to, in ascending order. It lists only those that read a letter or
/// end the pattern, so that subsets which differ in nothing else are one state.
type Subset = Vec<usize>;

/// Gives the builder a state for each subset that is reached. Faults are placed `at`.
pub fn build(
    builder: &mut Builder,
    nodes: &[Node],
    accepted: Accepted,
    at: usize,
) -> Result<(), Fault> {
    let is_leaf = |&terminal: &TerminalId| builder.arity(terminal) == 0;
    let (leaves, letters): (Vec<_>, Vec<_>) = builder.all_terminals().partition(is_leaf);
    let mut subsets = Subsets {
        nodes,
        states: HashMap::default(),
        pending: Vec::new(),
        work: 0,
        at,
    };
    let initial = subsets.closure(vec![ENTRY])?;
    subsets.state_of(initial, builder)?;
    while let Some((state, subset)) = subsets.pending.pop() {
        subsets.charge(leaves.len().saturating_mul(1 + subset.len()))?;
        // A leaf ends the word.
        let accepts_here = match accepted {
            Accepted::Matching => subset.contains(&EXIT),
            Accepted::NotMatching => !subset.contains(&EXIT),
        };
        if accepts_here {
            for &leaf in &leaves {
                builder.add_transition(state, leaf, &[], at)?;
            }
        }
        for &letter in &letters {
            let successor = subsets.successor(&subset, letter)?;
            // No word that goes on from the empty subset matches.
            if successor.is_empty() && accepted == Accepted::Matching {
                continue;
            }
            let next = subsets.state_of(successor, builder)?;
            builder.add_transition(state, letter, &[next], at)?;
        }
    }
    Ok(())
}

struct Subsets<'a> {
    nodes: &'a [Node],
    states: HashMap<Subset, State>,
    /// The states that have no transitions yet.
    pending: Vec<(State, Subset)>,
    work: u64,
    at: usize,
}

impl Subsets<'_> {
    /// The state of a subset, which is added if it is new.
    fn state_of(&mut self, subset: Subset, builder: &mut Builder) -> Result<State, Fault> {
        if let Some(&state) = self.states.get(&subset) {
            return Ok(state);
        }
        let state = builder.fresh_state(self.at)?;
        self.states.insert(subset.clone(), state);
        self.pending.push((state, subset));
        Ok(state)
    }

    fn successor(&mut self, subset: &Subset, letter: TerminalId) -> Result<Subset, Fault> {
        self.charge(1 + subset.len())?;
        let mut targets = Vec::new();
        for &node in subset {
            if self.nodes[node].reads.includes(letter) {
                targets.push(exit_of(node));
            }
        }
        self.closure(targets)
    }

    /// The ε-closure: where these nodes lead without reading.
    fn closure(&mut self, mut to_visit: Vec<usize>) -> Result<Subset, Fault> {
        let mut reached = BTreeSet::new();
        while let Some(node) = to_visit.pop() {
            if reached.insert(node) {
                to_visit.extend(&self.nodes[node].epsilon);
            }
        }
        self.charge(INSERTION_COST * reached.len())?;
        let matters = |&node: &usize| node == EXIT || self.nodes[node].reads != Reads::Nothing;
        Ok(reached.into_iter().filter(matters).collect())
    }

    fn charge(&mut self, work: usize) -> Result<(), Fault> {
        self.work += work as u64;
        if self.work > WORK {
            bail!(
                self.at,
                "determinising this pattern is over the limit of {WORK} units of work"
            );
        }
        Ok(())
    }
}
