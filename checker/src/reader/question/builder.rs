//! An automaton under construction, over the terminals of a grammar.

use crate::grammar::Grammar;
use crate::grammar::question::{Kind, Transition};
use crate::index::TerminalId;
use crate::limits::{MOVES, STATES};
use crate::reader::error::{Fault, fail};
use crate::reader::lexer::{Lexer, Token};
use crate::reader::syntax::suggest;

pub struct Builder<'a> {
    pub kind: Kind,
    pub lexer: Lexer<'a>,
    pub grammar: &'a Grammar,
    pub states: Vec<String>,
    pub transitions: Vec<Transition>,
    size: usize,
}

impl<'a> Builder<'a> {
    pub fn new(kind: Kind, lexer: Lexer<'a>, grammar: &'a Grammar) -> Self {
        Builder { kind, lexer, grammar, states: Vec::new(), transitions: Vec::new(), size: 0 }
    }

    /// A new state, which is named by its number if it has no name.
    pub fn state(&mut self, name: Option<&str>, at: usize) -> Result<u32, Fault> {
        if self.states.len() == STATES {
            return fail(at, format!("the automaton for this is over the limit of {STATES} states"));
        }
        self.states.push(name.map_or_else(|| format!("q{}", self.states.len()), String::from));
        Ok(self.states.len() as u32 - 1)
    }

    /// Pays for moves that are about to be made.
    pub fn spend(&mut self, moves: usize, at: usize) -> Result<(), Fault> {
        self.size = self.size.saturating_add(moves);
        match self.size > MOVES {
            true => fail(at, format!("the automaton for this is over the limit of {MOVES} moves")),
            false => Ok(()),
        }
    }

    /// The automaton of a property may serve other schemes too, so it may have letters that this one lacks.
    pub fn terminal(&self, name: Token, arity: Option<usize>) -> Result<Option<TerminalId>, Fault> {
        let (Token { text, at, .. }, all) = (name, &self.grammar.terminals);
        let Ok(position) = all.binary_search_by_key(&text, |terminal| &terminal.name) else {
            let hint = match self.kind.is_property() {
                true => return Ok(None),
                _ if text.chars().all(|c| all.iter().any(|it| it.name.chars().eq([c]))) => {
                    "; spaces separate letters".into()
                }
                false => suggest(all.iter().map(|terminal| terminal.name.as_str()), text, usize::MAX),
            };
            return fail(at, format!("`{text}` is not a terminal of this grammar{hint}"));
        };
        match (all[position].arity as usize, arity) {
            (own, Some(here)) if own != here => {
                fail(at, format!("`{text}` has arity {own} in the grammar, but arity {here} here"))
            }
            _ => Ok(Some(TerminalId::new(position))),
        }
    }

    /// The transition that gives each child one state.
    pub fn add(
        &mut self,
        state: u32,
        terminal: TerminalId,
        children: &[u32],
        at: usize,
    ) -> Result<(), Fault> {
        self.transitions.push(Transition { state, terminal, moves: (0..).zip(children.to_vec()).collect() });
        self.spend(1 + children.len(), at)
    }
}
