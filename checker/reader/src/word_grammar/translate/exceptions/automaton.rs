//! The automaton that an exception becomes, and the limits on finding it.

use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::tree::NodeId;
use hopump_kernel::hashing::HashMap;
use hopump_kernel::limits::{STATES, WORK};

pub type Exceptions = HashMap<NodeId, Automaton>;

/// It is deterministic, its first state is initial, and each state accepts some word. So the empty
/// language has no state.
pub struct Automaton {
    pub states: Vec<State>,
}

pub struct State {
    pub accepts: bool,
    pub moves: Vec<Move>,
}

/// Each of these letters leads to this state.
pub struct Move {
    pub letters: Vec<usize>,
    pub to: usize,
}

/// All exceptions of a grammar share the limit on work.
#[derive(Default)]
pub struct Budget {
    spent: u64,
    /// The place of the exception that is being worked on.
    pub at: usize,
}

impl Budget {
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.spent += work as u64;
        if self.spent > WORK {
            refuse!(
                self.at,
                "finding the automaton for this exception is over the limit of {WORK} units of work"
            );
        }
        Ok(())
    }

    pub fn allow_states(&self, states: usize) -> Result<()> {
        if states > STATES {
            refuse!(
                self.at,
                "the automaton for this exception is over the limit of {STATES} states"
            );
        }
        Ok(())
    }
}
