//! A word grammar with each name resolved.

use hopump_check::Expectation;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// Names, numbered in the order in which they first occur.
pub type Names = IndexSet<String, FxBuildHasher>;

#[derive(Default)]
pub struct WordGrammar {
    pub nonterminals: Names,
    pub letters: Names,
    pub indices: Names,
    pub parameters: Names,
    pub rules: Vec<Production>,
    pub start: usize,
    pub expect: Option<Expectation>,
}

pub struct Production {
    pub nonterminal: usize,
    pub parameters: Vec<usize>,
    pub pops: Option<usize>,
    pub right: Vec<Item>,
}

/// A right side is flat, so that nesting costs no stack. The empty word is no item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Letter(usize),
    Parameter(usize),
    /// With the index that it pushes.
    Nonterminal(usize, Option<usize>),
    /// A macro, whose first argument follows.
    Call(usize),
    Comma,
    Close,
    Bar,
}

impl WordGrammar {
    pub fn notation(&self) -> &'static str {
        match (self.parameters.is_empty(), self.indices.is_empty()) {
            (true, true) => "a context-free grammar",
            (true, false) => "an indexed grammar",
            (false, _) => "a macro grammar",
        }
    }
}

impl Production {
    /// The nonterminals on its right, each with the index that it pushes.
    pub fn uses(&self) -> impl Iterator<Item = (usize, Option<usize>)> {
        self.right.iter().filter_map(|item| match *item {
            Item::Nonterminal(it, pushes) => Some((it, pushes)),
            Item::Call(it) => Some((it, None)),
            _ => None,
        })
    }
}
