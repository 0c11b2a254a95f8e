//! An automaton under construction, over the terminals of a grammar.

use crate::error::{Fault, bail, ensure};
use crate::lexer::{Lexer, Token};
use crate::syntax::suggest;
use hopump_kernel::grammar::Grammar;
use hopump_kernel::grammar::names::{is_terminal_name, name_of, text_of};
use hopump_kernel::grammar::question::{Kind, Transition};
use hopump_kernel::hashing::HashMap;
use hopump_kernel::index::TerminalId;
use hopump_kernel::limits::{MOVES, STATES};

pub struct Builder<'a> {
    pub kind: Kind,
    pub lexer: Lexer<'a>,
    pub grammar: &'a Grammar,
    pub states: Vec<String>,
    pub transitions: Vec<Transition>,
    /// The states that the text has named.
    pub numbers: HashMap<&'a str, u32>,
    size: usize,
}

impl<'a> Builder<'a> {
    pub fn new(kind: Kind, lexer: Lexer<'a>, grammar: &'a Grammar) -> Self {
        let (states, transitions, numbers, size) = Default::default();
        Builder {
            kind,
            lexer,
            grammar,
            states,
            transitions,
            numbers,
            size,
        }
    }

    /// A new state, which is named by its number if it has no name.
    pub fn state(&mut self, name: Option<&'a str>, at: usize) -> Result<u32, Fault> {
        let number = self.states.len();
        ensure!(
            number < STATES,
            at,
            "the automaton for this is over the limit of {STATES} states"
        );
        self.states
            .push(name.map_or_else(|| format!("q{number}"), String::from));
        self.numbers.extend(name.map(|name| (name, number as u32)));
        Ok(number as u32)
    }

    /// Pays for moves that are about to be made.
    pub fn spend(&mut self, moves: usize, at: usize) -> Result<(), Fault> {
        self.size = self.size.saturating_add(moves);
        ensure!(
            self.size <= MOVES,
            at,
            "the automaton for this is over the limit of {MOVES} moves"
        );
        Ok(())
    }

    /// The automaton of a property may serve other schemes too, so it may have letters that this one lacks.
    pub fn terminal(&self, name: Token, arity: Option<usize>) -> Result<Option<TerminalId>, Fault> {
        let (text, at, all) = (&*name.name(), name.at, &self.grammar.terminals);
        let find = |text: &str| {
            all.binary_search_by_key(&text, |terminal| &terminal.name)
                .ok()
        };
        match (find(text).map(|it| (it, all[it].arity as usize)), arity) {
            (Some((_, own)), Some(here)) if own != here => {
                bail!(
                    at,
                    "`{text}` has arity {own} in the grammar, but arity {here} here"
                )
            }
            (Some((position, _)), _) => Ok(Some(TerminalId::new(position))),
            (None, _) if self.kind.is_property() && is_terminal_name(text) => Ok(None),
            (None, _) => {
                let is_word = text_of(text)
                    .split_inclusive(|_| true)
                    .all(|it| find(&name_of(it)).is_some());
                let nearest = suggest(
                    all.iter().map(|terminal| terminal.name.as_str()),
                    text,
                    false,
                );
                let hint = if is_word {
                    "; spaces separate letters"
                } else {
                    &nearest
                };
                bail!(at, "`{text}` is not a terminal of this grammar{hint}")
            }
        }
    }

    /// The transition that gives each child the `next` state in turn.
    pub fn add(
        &mut self,
        state: u32,
        terminal: TerminalId,
        next: &[u32],
        at: usize,
    ) -> Result<(), Fault> {
        self.transitions.push(Transition {
            state,
            terminal,
            moves: (0..).zip(next.to_vec()).collect(),
        });
        self.spend(1 + next.len(), at)
    }
}
