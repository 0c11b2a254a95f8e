//! A word grammar with each name resolved to its number.

use hopump_reader::Expectation;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// Names, numbered in the order in which they first occur.
pub type Names = IndexSet<String, FxBuildHasher>;

/// The number of a name, which is entered if it is new.
pub fn enter(names: &mut Names, name: &str) -> usize {
    let (number, _is_new) = names.insert_full(name.into());
    number
}

#[derive(Default)]
pub struct WordGrammar {
    pub nonterminals: Names,
    pub letters: Names,
    /// The stack symbols of an indexed grammar.
    pub indices: Names,
    /// The parameters of all macros together.
    pub parameters: Names,
    pub rules: Vec<Production>,
    pub start: usize,
    pub expect: Option<Expectation>,
}

/// One rule, with all its alternatives.
pub struct Production {
    pub nonterminal: usize,
    pub parameters: Vec<usize>,
    /// The index that it pops.
    pub pops: Option<usize>,
    pub right: Vec<Item>,
}

/// A right side is a flat list of items, so that nesting costs no stack. `F(a, x) | b` is
/// `Call, Letter, Comma, Parameter, Close, Bar, Letter`. The empty word is no item.
#[derive(Clone, Copy)]
pub enum Item {
    Symbol(Symbol),
    /// A macro and its opening parenthesis.
    Call(usize),
    Comma,
    Close,
    Bar,
}

#[derive(Clone, Copy)]
pub enum Symbol {
    Letter(usize),
    Parameter(usize),
    Nonterminal(Use),
}

/// A nonterminal on the right of a rule.
#[derive(Clone, Copy)]
pub struct Use {
    pub nonterminal: usize,
    /// The index that is pushed for it.
    pub pushes: Option<usize>,
}

impl WordGrammar {
    /// What kind of grammar it is, for messages.
    pub fn notation(&self) -> &'static str {
        if !self.parameters.is_empty() {
            "a macro grammar"
        } else if !self.indices.is_empty() {
            "an indexed grammar"
        } else {
            "a context-free grammar"
        }
    }

    /// For each nonterminal, whether the start symbol leads to it.
    pub fn reached(&self) -> Vec<bool> {
        let mut successors = vec![Vec::new(); self.nonterminals.len()];
        for rule in &self.rules {
            successors[rule.nonterminal].extend(rule.uses().map(|used| used.nonterminal));
        }

        let mut reached = vec![false; self.nonterminals.len()];
        let mut pending = vec![self.start];
        while let Some(nonterminal) = pending.pop() {
            reached[nonterminal] = true;
            // This empties the list, so each successor is followed once.
            pending.append(&mut successors[nonterminal]);
        }
        reached
    }
}

impl Production {
    /// The nonterminals and macros on its right.
    pub fn uses(&self) -> impl Iterator<Item = Use> {
        self.right.iter().filter_map(|item| match *item {
            Item::Symbol(Symbol::Nonterminal(used)) => Some(used),
            Item::Call(nonterminal) => Some(Use {
                nonterminal,
                pushes: None,
            }),
            Item::Symbol(Symbol::Letter(_) | Symbol::Parameter(_)) => None,
            Item::Comma | Item::Close | Item::Bar => None,
        })
    }
}
