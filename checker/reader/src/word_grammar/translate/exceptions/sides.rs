//! A nondeterministic automaton for both sides of an exception, by Thompson's construction.

use super::automaton::{Automaton, Budget, Exceptions};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::rules::Rules;
use crate::word_grammar::translate::alphabet::Alphabet;
use crate::word_grammar::tree::{Expr, NodeId};

/// Units of work for a state, or for a link that is still to be made. This bounds their memory.
const ENTRY_COST: usize = 10;

pub struct Sides<'a> {
    /// Those of the first side come before those of the second.
    pub states: Vec<State<'a>>,
    pub first: Ends,
    pub second: Ends,
}

#[derive(Clone, Copy)]
pub struct Ends {
    pub entry: usize,
    pub exit: usize,
}

#[derive(Default)]
pub struct State<'a> {
    /// Where it leads without reading.
    pub epsilon: Vec<usize>,
    /// Where each of these letters leads.
    pub reads: Vec<(&'a [usize], usize)>,
}

/// `inner` has the exceptions within the two sides.
pub fn build<'a>(
    rules: &'a Rules<'a>,
    alphabet: &'a Alphabet,
    inner: &'a Exceptions,
    [first, second]: [NodeId; 2],
    budget: &mut Budget,
) -> Result<Sides<'a>> {
    let mut builder = Builder {
        rules,
        alphabet,
        inner,
        budget,
        states: Vec::new(),
        pending: Vec::new(),
    };
    let first = builder.side(first)?;
    let second = builder.side(second)?;
    Ok(Sides {
        states: builder.states,
        first,
        second,
    })
}

struct Builder<'a, 'b> {
    rules: &'a Rules<'a>,
    alphabet: &'a Alphabet,
    inner: &'a Exceptions,
    budget: &'b mut Budget,
    states: Vec<State<'a>>,
    /// The words of each node must still be made to lead from one state to another.
    pending: Vec<(NodeId, Ends)>,
}

impl<'a> Builder<'a, '_> {
    fn side(&mut self, node: NodeId) -> Result<Ends> {
        let entry = self.fresh_state()?;
        let exit = self.append(node, entry)?;
        while let Some((node, ends)) = self.pending.pop() {
            self.link(node, ends)?;
        }
        Ok(Ends { entry, exit })
    }

    fn fresh_state(&mut self) -> Result<usize> {
        self.budget.spend(ENTRY_COST)?;
        self.states.push(State::default());
        Ok(self.states.len() - 1)
    }

    fn link_later(&mut self, node: NodeId, ends: Ends) -> Result<()> {
        self.pending.push((node, ends));
        self.budget.spend(ENTRY_COST)
    }

    /// Lets the node's words lead from `entry` to a new state, which is given.
    fn append(&mut self, node: NodeId, entry: usize) -> Result<usize> {
        let exit = self.fresh_state()?;
        self.link_later(node, Ends { entry, exit })?;
        Ok(exit)
    }

    fn skip(&mut self, from: usize, to: usize) {
        self.states[from].epsilon.push(to);
    }

    /// Adds no move into the entry or out of the exit. So alternatives can share both.
    fn link(&mut self, node: NodeId, ends: Ends) -> Result<()> {
        let rules = self.rules;
        match &rules.tree.nodes[node].expr {
            Expr::Class(set) => {
                let letters = self.alphabet.letters_in(set);
                self.states[ends.entry].reads.push((letters, ends.exit));
            }
            Expr::Name(_) => {
                let rule = rules
                    .target(node)
                    .expect("a name that is reached has a rule");
                for body in rules.all[rule].bodies() {
                    self.link_later(body, ends)?;
                }
            }
            Expr::Choice(sides) => {
                for &side in sides {
                    self.link_later(side, ends)?;
                }
            }
            Expr::Sequence(parts) => {
                let mut state = ends.entry;
                for &part in parts {
                    state = self.append(part, state)?;
                }
                self.skip(state, ends.exit);
            }
            &Expr::Repeat { item, least, most } => self.repeat(item, least, most, ends)?,
            Expr::Except(_) => self.copy(&self.inner[&node], ends)?,
            Expr::Letter(_)
            | Expr::Push { .. }
            | Expr::Call { .. }
            | Expr::Parameter(_)
            | Expr::Meaningless(_) => refuse!(self.budget.at, "an exception is about characters"),
        }
        Ok(())
    }

    fn repeat(&mut self, item: NodeId, least: u32, most: Option<u32>, ends: Ends) -> Result<()> {
        let mut state = ends.entry;
        for _ in 0..least {
            state = self.append(item, state)?;
        }
        if let Some(most) = most {
            for _ in least..most {
                self.skip(state, ends.exit);
                state = self.append(item, state)?;
            }
        } else {
            let start_of_loop = self.fresh_state()?;
            let end_of_loop = self.append(item, start_of_loop)?;
            self.skip(state, start_of_loop);
            self.skip(end_of_loop, start_of_loop);
            state = start_of_loop;
        }
        self.skip(state, ends.exit);
        Ok(())
    }

    fn copy(&mut self, automaton: &'a Automaton, ends: Ends) -> Result<()> {
        let offset = self.states.len();
        if !automaton.states.is_empty() {
            self.skip(ends.entry, offset);
        }
        for original in &automaton.states {
            let state = self.fresh_state()?;
            if original.accepts {
                self.skip(state, ends.exit);
            }
            self.budget.spend(ENTRY_COST * original.moves.len())?;
            for step in &original.moves {
                let read = (step.letters.as_slice(), offset + step.to);
                self.states[state].reads.push(read);
            }
        }
        Ok(())
    }
}
