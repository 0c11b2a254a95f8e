//! The trees of a term, with a set for each state of the question's automaton. Without a question there is one state.
//!
//! A hole stands for one argument at one state.

use super::sets::{Result, Set, Sets};
use super::trees::{CLOSED, WIDE};
use crate::search::ir::program::Few;
use hopump_check::Grammar;
use std::rc::Rc;

pub type Language = Rc<[Set]>;

pub struct Languages<'m> {
    pub sets: Sets<'m>,
    states: u32,
    /// For each terminal its transitions: a state, and those of the children.
    transitions: Vec<Vec<(u32, Few)>>,
    holes: Vec<Language>,
}

impl<'m> Languages<'m> {
    pub fn new(grammar: &Grammar, sets: Sets<'m>) -> Self {
        let mut transitions = vec![Vec::new(); grammar.terminals.len()];
        match &grammar.question {
            Some(question) => question.transitions.iter().for_each(|it| {
                transitions[it.terminal.at()]
                    .push((it.state, it.moves.iter().map(|step| step.1).collect()))
            }),
            None => (transitions.iter_mut().zip(&grammar.terminals)).for_each(|(own, terminal)| {
                own.push((0, Few::from_elem(0, terminal.arity as usize)))
            }),
        }
        let states = grammar
            .question
            .as_ref()
            .map_or(1, |question| question.states.len() as u32);
        Languages {
            sets,
            states,
            transitions,
            holes: Vec::new(),
        }
    }

    pub fn empty(&self) -> Language {
        vec![Set::default(); self.states as usize].into()
    }

    /// Nothing is known of it, because it needs more holes than the cap allows.
    pub fn too_wide(&mut self) -> Language {
        vec![Set::from([self.sets.trees.gap(1, CLOSED, WIDE)]); self.states as usize].into()
    }

    /// The argument with this number.
    pub fn hole(&mut self, number: u32) -> Language {
        for next in self.holes.len() as u32..=number {
            let at_states = (0..self.states)
                .map(|state| Set::from([self.sets.trees.hole(next * self.states + state)]));
            self.holes.push(at_states.collect());
        }
        self.holes[number as usize].clone()
    }

    /// One more than the greatest number of an argument that it has a hole for, of those below `end`.
    pub fn reach(&self, language: &Language, end: u32) -> u32 {
        let trees = &self.sets.trees;
        let holes = language
            .iter()
            .flat_map(|set| set.iter())
            .flat_map(|&tree| &trees.classes[trees[tree].class]);
        holes
            .map(|hole| hole.0 / self.states + 1)
            .filter(|&reach| reach <= end)
            .max()
            .unwrap_or(0)
    }

    pub fn terminal(&mut self, terminal: u32, children: &[Language]) -> Result<Language> {
        let mut found = vec![Vec::new(); self.states as usize];
        for (state, below) in &self.transitions[terminal as usize] {
            let mut set = Set::from([self.sets.trees.terminal(terminal)]);
            for (child, &state) in children.iter().zip(below) {
                set = self.sets.product(&set, &child[state as usize])?;
            }
            found[*state as usize].push(set);
        }
        Ok(found.iter().map(|sets| self.sets.union(sets)).collect())
    }

    pub fn union(&mut self, all: &[Language]) -> Language {
        let at_state = |state| {
            self.sets.union(&Vec::from_iter(
                all.iter().map(|it: &Language| Set::clone(&it[state])),
            ))
        };
        (0..self.states as usize).map(at_state).collect()
    }

    pub fn cut(&mut self, language: &Language) -> Language {
        language.iter().map(|set| self.sets.cut(set)).collect()
    }

    /// Puts the arguments into the holes from `first` on.
    pub fn fill(
        &mut self,
        contexts: &Language,
        first: u32,
        arguments: &[Language],
    ) -> Result<Language> {
        if (first..)
            .zip(arguments)
            .all(|(number, argument)| self.hole(number) == *argument)
        {
            return Ok(contexts.clone());
        }
        let states = self.states;
        let filling = |hole: u32| {
            Some(
                arguments[(hole / states).checked_sub(first)? as usize][(hole % states) as usize]
                    .clone(),
            )
        };
        contexts
            .iter()
            .map(|set| self.sets.fill(set, &filling))
            .collect()
    }
}
