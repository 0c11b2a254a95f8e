//! A word grammar without the operators of EBNF, and with a number for each name.

use crate::word_grammar::names::Names;

#[derive(Default)]
pub struct Productions {
    pub nonterminals: Vec<Nonterminal>,
    pub letters: Names,
    /// The stack symbols of an indexed grammar.
    pub indices: Names,
    /// The parameters of all macros together.
    pub parameters: Names,
    pub rules: Vec<Production>,
    pub start: usize,
}

pub struct Nonterminal {
    /// The user's name for it, or one that is made from the name of the rule that first needs it.
    pub name: String,
    /// If it is no rule of the user's: the words that it has, such as `1*4HEXDIG`.
    pub stands_for: Option<String>,
}

/// One rule, with all its alternatives.
pub struct Production {
    pub nonterminal: usize,
    pub parameters: Vec<usize>,
    /// The index that it pops.
    pub pops: Option<usize>,
    pub right: Vec<Item>,
    /// The place of what it comes from.
    pub at: usize,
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    Letter(usize),
    Parameter(usize),
    Nonterminal(Use),
}

/// A nonterminal on the right of a rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Use {
    pub nonterminal: usize,
    /// The index that is pushed for it.
    pub pushes: Option<usize>,
}

impl Symbol {
    /// A nonterminal for which nothing is pushed.
    pub fn nonterminal(nonterminal: usize) -> Symbol {
        let pushes = None;
        Symbol::Nonterminal(Use {
            nonterminal,
            pushes,
        })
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
