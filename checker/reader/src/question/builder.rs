//! An automaton under construction, over the terminals of a grammar.

use crate::error::{Fault, bail};
use crate::lexer::{Lexer, Token, TokenKind};
use crate::{suggest, words};
use hopump_kernel::grammar::Grammar;
use hopump_kernel::grammar::names::{is_terminal_name, name_of, text_of};
use hopump_kernel::grammar::question::{Kind, Transition};
use hopump_kernel::hashing::HashMap;
use hopump_kernel::index::TerminalId;
use hopump_kernel::limits::{MOVES, STATES};

/// A position in [`Builder::states`]. The initial state is 0.
pub type State = u32;

/// A child, counted from 0, and the state from which it must be accepted.
pub type Move = (u32, State);

pub struct Builder<'a> {
    pub kind: Kind,
    pub lexer: Lexer<'a>,
    pub grammar: &'a Grammar,
    /// The name of each state.
    pub states: Vec<String>,
    pub transitions: Vec<Transition>,
    /// The states that the text has named.
    pub named_states: HashMap<&'a str, State>,
    /// What has been spent of the limit on moves.
    spent: usize,
}

impl<'a> Builder<'a> {
    pub fn new(kind: Kind, lexer: Lexer<'a>, grammar: &'a Grammar) -> Self {
        Builder {
            kind,
            lexer,
            grammar,
            states: Vec::new(),
            transitions: Vec::new(),
            named_states: HashMap::default(),
            spent: 0,
        }
    }

    /// A new state, which is named for its number.
    pub fn fresh_state(&mut self, at: usize) -> Result<State, Fault> {
        self.add_state(format!("q{}", self.states.len()), at)
    }

    /// Whether the next token could be the name of a state.
    pub fn at_state(&self) -> bool {
        let Token { kind, text, .. } = self.lexer.next;
        matches!(
            kind,
            TokenKind::Lower | TokenKind::Upper | TokenKind::Number
        ) && text.is_ascii()
    }

    /// Reads the name of a state, which is added if it is new.
    pub fn read_state(&mut self) -> Result<State, Fault> {
        if !self.at_state() {
            return Err(self.lexer.unexpected("a state, as in `q a -> q1 q2.`"));
        }
        let name = self.lexer.advance()?;
        if let Some(&state) = self.named_states.get(name.text) {
            return Ok(state);
        }
        let state = self.add_state(name.text.into(), name.at)?;
        self.named_states.insert(name.text, state);
        Ok(state)
    }

    fn add_state(&mut self, name: String, at: usize) -> Result<State, Fault> {
        let state = self.states.len();
        if state >= STATES {
            bail!(
                at,
                "the automaton for this is over the limit of {STATES} states"
            );
        }
        self.states.push(name);
        Ok(state as State)
    }

    /// Adds the transition `state terminal -> children`, and pays for it.
    pub fn add_transition(
        &mut self,
        state: State,
        terminal: TerminalId,
        children: &[State],
        at: usize,
    ) -> Result<(), Fault> {
        self.transitions.push(Transition {
            state,
            terminal,
            moves: (0..).zip(children.iter().copied()).collect(),
        });
        self.spend(1 + children.len(), at)
    }

    /// Counts moves against their limit.
    pub fn spend(&mut self, moves: usize, at: usize) -> Result<(), Fault> {
        self.spent = self.spent.saturating_add(moves);
        if self.spent > MOVES {
            bail!(
                at,
                "the automaton for this is over the limit of {MOVES} moves"
            );
        }
        Ok(())
    }

    /// Finds a terminal of the grammar, and checks its arity if the question shows one.
    ///
    /// The automaton of a property may serve other schemes too, so it may have terminals that this
    /// one lacks. Those give `None`. In any other question they are refused.
    pub fn terminal(
        &self,
        token: Token,
        arity: Option<usize>,
    ) -> Result<Option<TerminalId>, Fault> {
        let name = token.name();
        let Some(terminal) = self.find_terminal(&name) else {
            if self.kind.is_property() && is_terminal_name(&name) {
                return Ok(None);
            }
            let hint = if self.is_run_together(&text_of(&name)) {
                "; spaces separate letters".into()
            } else {
                self.hint_for_unknown(&name)
            };
            let name = words::terminal(&name);
            bail!(token.at, "`{name}` is not a terminal of this grammar{hint}");
        };
        let own = self.arity(terminal) as usize;
        if let Some(here) = arity
            && here != own
        {
            let name = words::terminal(&name);
            bail!(
                token.at,
                "`{name}` has arity {own} in the grammar, but arity {here} here"
            );
        }
        Ok(Some(terminal))
    }

    pub fn arity(&self, terminal: TerminalId) -> u32 {
        self.grammar.terminals[terminal.at()].arity
    }

    pub fn all_terminals(&self) -> impl Iterator<Item = TerminalId> + use<> {
        (0..self.grammar.terminals.len()).map(TerminalId::new)
    }

    pub fn find_terminal(&self, name: &str) -> Option<TerminalId> {
        let terminals = &self.grammar.terminals;
        let position = terminals.binary_search_by_key(&name, |terminal| &terminal.name);
        position.ok().map(TerminalId::new)
    }

    /// Whether each character of the text is a terminal.
    pub fn is_run_together(&self, text: &str) -> bool {
        let is_letter = |c: char| self.find_terminal(&name_of(&c.to_string())).is_some();
        text.chars().all(is_letter)
    }

    /// Suggests a terminal that is near to this name, if there is one.
    pub fn hint_for_unknown(&self, name: &str) -> String {
        let terminals = self.grammar.terminals.iter();
        let known: Vec<String> = if self.grammar.is_of_words() {
            words::letters(self.grammar)
        } else {
            terminals.map(|it| words::terminal(&it.name)).collect()
        };
        suggest::near(known.iter().map(String::as_str), &text_of(name))
    }
}
