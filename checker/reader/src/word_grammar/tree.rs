//! The syntax tree of a word grammar, in any notation. A parser builds it and does nothing else.
//!
//! Nodes lie in one table and refer to earlier ones, so that nesting costs no stack. A place is a
//! byte offset in the text of [`Files`](super::files::Files).

use super::fault::{Fault, Result, refuse};
use crate::characters::CharSet;
use crate::expectation::Expectation;
use hopump_kernel::limits::GRAMMAR_NODES;
use std::ops::Range;

/// A position in [`Tree::nodes`].
pub type NodeId = usize;

/// The index at the bottom of the start's stack, which no user can write as one. A rule that pops
/// it is for the empty stack alone, and must push it again for each nonterminal on its right.
pub const EMPTY_STACK: &str = "ε";

#[derive(Default)]
pub struct Tree {
    /// Each has one parent, or is the body of one definition.
    pub nodes: Vec<Node>,
    /// In the order of the files.
    pub definitions: Vec<Definition>,
    /// The name in a plain grammar's `%start`.
    pub start: Option<Name>,
    /// A plain grammar's `%expect`.
    pub expect: Option<Expectation>,
    /// What the user should know about the reading.
    pub notes: Vec<String>,
    /// Places where the writer may well have meant something else.
    pub doubts: Vec<Fault>,
    /// Places whose meaning is plain, but odd.
    pub slips: Vec<Fault>,
}

pub struct Node {
    pub expr: Expr,
    pub span: Range<usize>,
}

pub enum Expr {
    /// A letter of a plain grammar.
    Letter(String),
    /// One character of this set.
    Class(CharSet),
    /// The name of a rule, as it is written.
    Name(String),
    /// A nonterminal of an indexed grammar, and the index that is pushed for it.
    Push {
        name: String,
        index: String,
    },
    /// A macro with one argument or more.
    Call {
        name: String,
        arguments: Vec<NodeId>,
    },
    Parameter(String),
    /// With no parts, it is the empty word.
    Sequence(Vec<NodeId>),
    /// It has one side or more.
    Choice(Vec<NodeId>),
    /// From `least` to `most` times, where `least ≤ most`. An option is 0 to 1 times.
    Repeat {
        item: NodeId,
        least: u32,
        most: Option<u32>,
    },
    /// The words of the first that are not words of the second.
    Except([NodeId; 2]),
    /// Prose, or the like. If the start reaches it, this is the error.
    Meaningless(String),
}

#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub at: usize,
}

/// One rule as a file has it, such as `F(x) -> x x | F(x a)` or `digit =/ "0"`.
pub struct Definition {
    pub name: Name,
    pub role: Role,
    /// Those of a macro.
    pub parameters: Vec<String>,
    /// The index that it pops.
    pub pops: Option<String>,
    pub body: NodeId,
    /// All of its text.
    pub span: Range<usize>,
}

/// How a definition goes with others of the same name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It is the only one in its file, like ABNF's `=`.
    Whole,
    /// It adds alternatives to a whole one, like ABNF's `=/`.
    Further,
    /// All of this name are alternatives, in whichever file.
    Part,
}

impl Tree {
    pub fn add(&mut self, expr: Expr, span: Range<usize>) -> Result<NodeId> {
        if self.nodes.len() >= GRAMMAR_NODES {
            refuse!(
                span.start,
                "the grammar is over the size limit of {GRAMMAR_NODES} nodes"
            );
        }
        self.nodes.push(Node { expr, span });
        Ok(self.nodes.len() - 1)
    }

    /// These parts in a row. One part stands for itself.
    pub fn sequence(&mut self, parts: Vec<NodeId>, span: Range<usize>) -> Result<NodeId> {
        match parts[..] {
            [only] => Ok(only),
            _ => self.add(Expr::Sequence(parts), span),
        }
    }

    /// A choice among one side or more. One side stands for itself.
    pub fn choice(&mut self, sides: Vec<NodeId>, span: Range<usize>) -> Result<NodeId> {
        match sides[..] {
            [only] => Ok(only),
            _ => self.add(Expr::Choice(sides), span),
        }
    }

    /// One character of each set, in a row.
    pub fn string(
        &mut self,
        sets: impl IntoIterator<Item = CharSet>,
        span: Range<usize>,
    ) -> Result<NodeId> {
        let mut parts = Vec::new();
        for set in sets {
            parts.push(self.add(Expr::Class(set), span.clone())?);
        }
        self.sequence(parts, span)
    }
}

impl Expr {
    /// The nodes whose words it is made of. What is repeated zero times is not among them.
    pub fn parts(&self) -> &[NodeId] {
        match self {
            Expr::Letter(_) | Expr::Class(_) | Expr::Parameter(_) | Expr::Meaningless(_) => &[],
            Expr::Name(_) | Expr::Push { .. } => &[],
            Expr::Repeat { most: Some(0), .. } => &[],
            Expr::Repeat { item, .. } => std::slice::from_ref(item),
            Expr::Call { arguments, .. } => arguments,
            Expr::Sequence(parts) | Expr::Choice(parts) => parts,
            Expr::Except(sides) => sides,
        }
    }

    /// The name of the rule that it uses.
    pub fn rule_name(&self) -> Option<&str> {
        match self {
            Expr::Name(name) | Expr::Push { name, .. } | Expr::Call { name, .. } => Some(name),
            Expr::Letter(_) | Expr::Class(_) | Expr::Parameter(_) | Expr::Meaningless(_) => None,
            Expr::Sequence(_) | Expr::Choice(_) | Expr::Repeat { .. } | Expr::Except(_) => None,
        }
    }
}
