//! A grammar as it was written, in flat tables, with every name resolved.

use crate::expectation::Expectation;
use crate::lexer::Token;
use crate::source::Format;
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::hashing::{HashMap, HashSet};
use std::ops::Range;

/// A position in [`Syntax::nodes`].
pub type NodeId = usize;

#[derive(Default)]
pub struct Syntax<'a> {
    pub text: &'a str,
    pub format: Format,
    /// Each node has one parent, or is the right side of one rule.
    pub nodes: Vec<Node<'a>>,
    /// The number of bound variables.
    pub variables: usize,
    /// In order of first definition.
    pub nonterminals: Table<'a, Nonterminal<'a>>,
    /// In order of first mention.
    pub terminals: Table<'a, Terminal<'a>>,
    /// The position of the start symbol among the nonterminals.
    pub start: usize,
    pub start_origin: StartOrigin,
    /// The name in `%start`.
    pub start_name: Option<Token<'a>>,
    /// Whether every terminal must be declared.
    pub needs_declarations: bool,
    /// The names in `%count`.
    pub count: Option<Vec<Token<'a>>>,
    pub expect: Option<Expectation>,
    /// A directive's question, or each automaton of a `.hrs` file that is to be read.
    pub questions: Vec<WrittenQuestion>,
    /// Where each `%BEGINR` section lies.
    pub ranks: Vec<Range<usize>>,
    pub notes: Vec<String>,
    /// The name of each rule that is not the first for its nonterminal.
    pub further_rules: Vec<Token<'a>>,
    /// Where each variable is bound that hides another, and is used.
    pub hiding_variables: Vec<Token<'a>>,
    /// The lower-case names in the automaton of a `.hrs` file.
    pub automaton_names: HashSet<&'a str>,
    /// The first capitalised name on the left of each of its transitions.
    pub automaton_heads: Vec<Token<'a>>,
}

impl<'a> Syntax<'a> {
    pub fn has_property(&self) -> bool {
        self.questions.iter().any(|it| it.kind.is_property())
    }

    /// The position of a nonterminal, which is added if it is new.
    pub fn enter_nonterminal(&mut self, name: Token<'a>) -> usize {
        let rules = Vec::new();
        self.nonterminals
            .enter(name.text, Nonterminal { name, rules })
    }

    /// The position of a terminal, which is added if it is new.
    pub fn enter_terminal(&mut self, name: Token<'a>) -> usize {
        let declaration = None;
        self.terminals
            .enter(name.text, Terminal { name, declaration })
    }
}

/// What names the start symbol.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum StartOrigin {
    /// `%start`, or the first rule.
    #[default]
    File,
    /// `--start`.
    Option,
}

pub struct Node<'a> {
    pub shape: Shape,
    /// The name that is used or bound here.
    pub name: &'a str,
    pub at: usize,
}

pub enum Shape {
    Variable(usize),
    Terminal(usize),
    Nonterminal(usize),
    /// A rule's parameters are λs too.
    Abs {
        variable: usize,
        body: NodeId,
    },
    /// The head is no application itself.
    App {
        head: NodeId,
        arguments: Vec<NodeId>,
    },
    Choice(Vec<NodeId>),
    Number(u32),
    /// `_case`: the number picks a branch.
    Case {
        number: NodeId,
        branches: Vec<NodeId>,
    },
    Pair(NodeId, NodeId),
    /// `_dcons`: the function gets the parts of the pair.
    Unpair {
        pair: NodeId,
        function: NodeId,
    },
}

pub struct Nonterminal<'a> {
    /// As its first rule has it.
    pub name: Token<'a>,
    /// The right side of each of its rules.
    pub rules: Vec<NodeId>,
}

pub struct Terminal<'a> {
    /// As it is first mentioned.
    pub name: Token<'a>,
    pub declaration: Option<Declaration>,
}

#[derive(Clone, Copy)]
pub struct Declaration {
    pub arity: u32,
    pub role: Role,
    pub counted: bool,
}

impl Declaration {
    /// What a terminal is unless something else is said.
    pub fn counted_node(arity: u32) -> Self {
        Declaration {
            arity,
            role: Role::Node,
            counted: true,
        }
    }
}

/// What a terminal of the file stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Node,
    Choice,
    /// InfSat's `+`: a unary node above one of the children.
    NodeAboveChoice,
}

/// A question whose text has been found but not yet read.
pub struct WrittenQuestion {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// Entries that can be found by name.
pub struct Table<'a, T> {
    pub entries: Vec<T>,
    positions: HashMap<&'a str, usize>,
}

impl<T> Default for Table<'_, T> {
    fn default() -> Self {
        Table {
            entries: Vec::new(),
            positions: HashMap::default(),
        }
    }
}

impl<'a, T> Table<'a, T> {
    /// The position of the name. If the name is new, `entry` is added for it.
    fn enter(&mut self, name: &'a str, entry: T) -> usize {
        let end = self.entries.len();
        let position = *self.positions.entry(name).or_insert(end);
        if position == end {
            self.entries.push(entry);
        }
        position
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.positions.contains_key(name)
    }

    /// In no fixed order.
    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.positions.keys().copied()
    }
}
