//! A grammar as it was written, in flat tables, with every name resolved.

use super::expectation::Expectation;
use super::lexer::Token;
use super::source::Format;
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::hashing::{HashMap, HashSet};
use std::ops::Range;

#[derive(Default)]
pub struct Syntax<'a> {
    pub text: &'a str,
    pub format: Format,
    /// Each node has one parent, or is the right side of one rule.
    pub nodes: Vec<Node<'a>>,
    /// The number of bound variables.
    pub variables: usize,
    /// In order of first definition, each with the right sides of its rules.
    pub nonterminals: Table<'a, Vec<usize>>,
    /// Each with its declaration, if it has one.
    pub terminals: Table<'a, Option<Declaration>>,
    pub start: usize,
    /// The name in `%start`.
    pub start_name: Option<Token<'a>>,
    /// Whether every terminal must be declared.
    pub closed: bool,
    pub count: Option<Vec<Token<'a>>>,
    pub expect: Option<Expectation>,
    /// Where the text of a directive's question lies, or that of each automaton of a `.hrs` file.
    pub questions: Vec<(Kind, Range<usize>)>,
    /// Where the `%BEGINR` section lies.
    pub ranks: Vec<Range<usize>>,
    pub notes: Vec<String>,
    /// The name of each rule that is not the first for its nonterminal.
    pub further_rules: Vec<Token<'a>>,
    /// The names in the automaton of a `.hrs` file.
    pub automaton_names: HashSet<&'a str>,
    /// The first capitalised name on the left of each of its transitions.
    pub automaton_heads: Vec<Token<'a>>,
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
    /// A variable and a body. A rule's parameters are λs too.
    Abs(usize, usize),
    /// A head, which is no application itself, and its arguments.
    App(usize, Vec<usize>),
    Choice(Vec<usize>),
    Number(u32),
    /// `_case`: a number, and the branches.
    Case(usize, Vec<usize>),
    Pair(usize, usize),
    /// `_dcons`: a pair, and the function that gets its parts.
    Unpair(usize, usize),
}

#[derive(Clone, Copy)]
pub struct Declaration {
    pub arity: u32,
    pub role: Role,
    pub counted: bool,
}

/// What a terminal of the file stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Node,
    Choice,
    /// InfSat's `+`: a unary node above one of the children.
    NodeAboveChoice,
}

/// Names in order of first entry, each with its place and a value.
#[derive(Default)]
pub struct Table<'a, T> {
    pub entries: Vec<(Token<'a>, T)>,
    positions: HashMap<&'a str, usize>,
}

impl<'a, T: Default> Table<'a, T> {
    pub fn enter(&mut self, name: Token<'a>) -> usize {
        *self.positions.entry(name.text).or_insert_with(|| {
            self.entries.push((name, T::default()));
            self.entries.len() - 1
        })
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// The end of a message about a name that is not here: the nearest one, if any is near.
    pub fn suggest(&self, name: &str) -> String {
        suggest(self.entries.iter().map(|(known, _)| known.text), name, true)
    }
}

/// Suggests the nearest of `names`. With `only_near`, it must be within a few edits.
pub fn suggest<'a>(names: impl Iterator<Item = &'a str>, name: &str, only_near: bool) -> String {
    let similar = names.filter(|known| !only_near || known.len().abs_diff(name.len()) <= 2);
    let nearest = similar
        .map(|known| (distance(name.as_bytes(), known.as_bytes()), known))
        .min();
    let nearest =
        nearest.filter(|&(edits, _)| !only_near || edits < name.len().min(2 + name.len() / 4));
    nearest.map_or(String::new(), |(_, known)| {
        format!("; did you mean `{known}`?")
    })
}

/// The edit distance without regard to case. Cutting long names keeps a search of all names linear.
fn distance(left: &[u8], right: &[u8]) -> usize {
    let shared = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let [left, right] = [left, right].map(|name| &name[shared..name.len().min(shared + 32)]);
    let mut row: Vec<usize> = (0..=right.len()).collect();
    for (i, a) in left.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, b) in right.iter().enumerate() {
            let best = (diagonal + usize::from(!a.eq_ignore_ascii_case(b)))
                .min(row[j].min(row[j + 1]) + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[right.len()]
}
