//! Hash-consed values. Those of order 0 and 1 form a first-order program without recursion.
//!
//! A function is called and never copied, so a word of 2ⁿ letters takes about n entries.

use hashbrown::HashTable;
use hopump_check::index::{SymbolId, TermId};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// A position in a program. Every node comes after its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(pub u32);

pub const NIL: Id = Id(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Nil,
    /// A list and a new last item.
    Snoc(Id, Id),
    Parameter(u32),
    Symbol(SymbolId, Id),
    /// A `Function` with all of its arguments.
    Call(Id, Id),
    /// A `Function` with some of its arguments.
    Partial(Id, Id),
    /// Binds the parameters from this number up, in a ground body.
    Function(u32, Id),
    /// A λ of order 2 or more, the values of its variables, and the value of the hole.
    Closure(TermId, Id, Id),
}

pub struct Program {
    /// Each node, with a number that is above all of its free parameters.
    nodes: Vec<(Node, u32)>,
    ids: HashTable<Id>,
    /// The closed tree that the program computes.
    pub(super) root: Id,
}

impl Id {
    pub fn at(self) -> usize {
        self.0 as usize
    }
}

impl Program {
    pub(super) fn new() -> Self {
        Program { nodes: vec![(Node::Nil, 0)], ids: HashTable::new(), root: NIL }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn get(&self, id: Id) -> Node {
        self.nodes[id.at()].0
    }

    /// A parameter that is not free in the node, nor is any later one.
    pub(super) fn fresh(&self, id: Id) -> u32 {
        self.nodes[id.at()].1
    }

    pub(super) fn make(&mut self, node: Node) -> Id {
        let hash = FxBuildHasher.hash_one(node);
        if let Some(&known) = self.ids.find(hash, |&id| self.get(id) == node) {
            return known;
        }
        let fresh = match node {
            Node::Nil => 0,
            Node::Parameter(number) => number + 1,
            Node::Symbol(_, children) => self.fresh(children),
            Node::Function(first, body) => self.fresh(body).min(first),
            Node::Snoc(a, b) | Node::Call(a, b) | Node::Partial(a, b) | Node::Closure(_, a, b) => {
                self.fresh(a).max(self.fresh(b))
            }
        };
        let id = Id(self.nodes.len() as u32);
        self.nodes.push((node, fresh));
        self.ids.insert_unique(hash, id, |id| FxBuildHasher.hash_one(self.nodes[id.at()].0));
        id
    }

    pub(super) fn list(&mut self, items: impl IntoIterator<Item = Id>) -> Id {
        items.into_iter().fold(NIL, |list, item| self.make(Node::Snoc(list, item)))
    }

    /// The items of a list, last first.
    pub(super) fn backwards(&self, mut list: Id) -> impl Iterator<Item = Id> {
        std::iter::from_fn(move || {
            let Node::Snoc(rest, item) = self.get(list) else { return None };
            list = rest;
            Some(item)
        })
    }

    pub(super) fn items(&self, list: Id) -> Vec<Id> {
        let mut items: Vec<Id> = self.backwards(list).collect();
        items.reverse();
        items
    }

    /// The first parameter and the body.
    pub(super) fn function(&self, function: Id) -> (u32, Id) {
        let Node::Function(first, body) = self.get(function) else {
            unreachable!("only functions are called")
        };
        (first, body)
    }

    /// Calls that add no node are resolved here. Otherwise a small tree could take very long to expand.
    pub(super) fn call(&mut self, function: Id, arguments: Id) -> Id {
        let (first, body) = self.function(function);
        let passed_on = |item: Id| match self.get(item) {
            _ if self.fresh(item) <= first => Some(item),
            Node::Parameter(number) => Some(self.items(arguments)[(number - first) as usize]),
            _ => None,
        };
        if let Some(result) = passed_on(body) {
            return result;
        }
        if let Node::Call(inner, list) = self.get(body)
            && self.fresh(inner) <= first
            && let Some(items) = self.backwards(list).map(passed_on).collect::<Option<Vec<Id>>>()
        {
            let list = self.list(items.into_iter().rev());
            return self.make(Node::Call(inner, list));
        }
        self.make(Node::Call(function, arguments))
    }
}
