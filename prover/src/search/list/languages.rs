//! The trees of a term, with a set for each state of the question's automaton. Without a question
//! there is one state.
//!
//! Here arguments are numbered, and a hole stands for one argument at one state.

use super::caps::Causes;
use super::sets::{Result, Set, Sets};
use super::trees::{CLOSED, HoleId};
use crate::search::ir::code::INITIAL_STATE;
use crate::search::ir::program::Few;
use hopump_kernel::grammar::Grammar;
use std::rc::Rc;

/// For each state, the trees that are accepted from it.
pub type Language = Rc<[Set]>;

#[derive(Clone)]
struct Transition {
    state: u32,
    child_states: Few,
}

pub struct Languages<'m> {
    pub sets: Sets<'m>,
    states: u32,
    /// Those of each terminal.
    transitions: Vec<Vec<Transition>>,
    /// The holes of each argument, as far as they have been needed.
    holes: Vec<Language>,
}

impl<'m> Languages<'m> {
    pub fn new(grammar: &Grammar, sets: Sets<'m>) -> Self {
        let states = match &grammar.question {
            Some(question) => question.states.len() as u32,
            None => 1,
        };
        Languages {
            sets,
            states,
            transitions: transitions_by_terminal(grammar),
            holes: Vec::new(),
        }
    }

    pub fn empty(&self) -> Language {
        self.at_every_state(Set::default())
    }

    /// A language of which nothing is known, because it needs more holes than the cap allows.
    pub fn with_too_many_holes(&mut self) -> Language {
        let gap = self.sets.trees.gap(1, CLOSED, Causes::HOLES);
        self.at_every_state(Set::from([gap]))
    }

    fn at_every_state(&self, set: Set) -> Language {
        vec![set; self.states as usize].into()
    }

    /// The holes that stand for the argument with this number.
    pub fn hole(&mut self, argument: u32) -> Language {
        while self.holes.len() <= argument as usize {
            let first = self.holes.len() as u32 * self.states;
            let holes = first..first + self.states;
            let sets = holes.map(|hole| Set::from([self.sets.trees.hole(hole)]));
            self.holes.push(sets.collect());
        }
        self.holes[argument as usize].clone()
    }

    /// The least number that is above all arguments that the language has holes for. Arguments from
    /// `end` on are disregarded.
    pub fn fresh_hole(&self, language: &Language, end: u32) -> u32 {
        let mut fresh = 0;
        for &member in language.iter().flat_map(|set| set.iter()) {
            for occurrences in self.sets.trees.holes_of(member) {
                let argument = occurrences.hole / self.states;
                if argument < end {
                    fresh = fresh.max(argument + 1);
                }
            }
        }
        fresh
    }

    pub fn terminal(&mut self, terminal: u32, children: &[Language]) -> Result<Language> {
        let mut by_state = vec![Vec::new(); self.states as usize];
        for transition in &self.transitions[terminal as usize] {
            let mut set = Set::from([self.sets.trees.terminal(terminal)]);
            for (child, &state) in children.iter().zip(&transition.child_states) {
                set = self.sets.product(&set, &child[state as usize])?;
            }
            by_state[transition.state as usize].push(set);
        }
        Ok(by_state.iter().map(|sets| self.sets.union(sets)).collect())
    }

    pub fn union(&mut self, languages: &[Language]) -> Language {
        let union_at = |state: usize| {
            let sets: Vec<Set> = languages
                .iter()
                .map(|language| language[state].clone())
                .collect();
            self.sets.union(&sets)
        };
        (0..self.states as usize).map(union_at).collect()
    }

    /// The language with a gap in place of each tree that is too large for an argument.
    pub fn cap_as_argument(&mut self, language: &Language) -> Language {
        language
            .iter()
            .map(|set| self.sets.cap_as_argument(set))
            .collect()
    }

    /// Puts the fillers into the holes of the arguments from `first` on.
    pub fn fill(
        &mut self,
        contexts: &Language,
        first: u32,
        fillers: &[Language],
    ) -> Result<Language> {
        let mut numbered = (first..).zip(fillers);
        let changes_nothing = numbered.all(|(argument, filler)| self.hole(argument) == *filler);
        if changes_nothing {
            return Ok(contexts.clone());
        }

        let states = self.states;
        let filling = |hole: HoleId| {
            let argument = hole / states;
            let state = hole % states;
            if argument < first {
                return None;
            }
            let filler = &fillers[(argument - first) as usize];
            Some(filler[state as usize].clone())
        };
        contexts
            .iter()
            .map(|set| self.sets.fill(set, &filling))
            .collect()
    }
}

/// Without a question, each terminal has one transition, which stays in the only state.
fn transitions_by_terminal(grammar: &Grammar) -> Vec<Vec<Transition>> {
    let mut by_terminal = vec![Vec::new(); grammar.terminals.len()];
    match &grammar.question {
        Some(question) => {
            for transition in &question.transitions {
                by_terminal[transition.terminal.at()].push(Transition {
                    state: transition.state,
                    child_states: transition.moves.iter().map(|&(_, state)| state).collect(),
                });
            }
        }
        None => {
            for (transitions, terminal) in by_terminal.iter_mut().zip(&grammar.terminals) {
                transitions.push(Transition {
                    state: INITIAL_STATE,
                    child_states: Few::from_elem(INITIAL_STATE, terminal.arity as usize),
                });
            }
        }
    }
    by_terminal
}
