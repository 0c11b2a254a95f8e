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
    /// A term, the values of its variables, and that of the hole. A λ of order 2 or more is a value so.
    Closure(TermId, Id, Id),
}

struct Entry {
    node: Node,
    /// A number that is above all of the node's free parameters.
    fresh: u32,
    /// The first nodes whose newest part is this one, or `NIL`. Most nodes are found here, in memory
    /// that has just been used, which is several times as fast as a large hash table.
    parents: [Id; 2],
}

pub struct Program {
    nodes: Vec<Entry>,
    /// The nodes that have found no room among `parents`.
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
        Program {
            nodes: vec![Entry {
                node: Node::Nil,
                fresh: 0,
                parents: [NIL; 2],
            }],
            ids: HashTable::new(),
            root: NIL,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn get(&self, id: Id) -> Node {
        self.nodes[id.at()].node
    }

    /// A parameter that is not free in the node, nor is any later one.
    pub(super) fn fresh(&self, id: Id) -> u32 {
        self.nodes[id.at()].fresh
    }

    pub(super) fn make(&mut self, node: Node) -> Id {
        let (newest, fresh) = match node {
            Node::Nil => return NIL,
            Node::Parameter(number) => (0, number + 1),
            Node::Symbol(_, children) => (children.at(), self.fresh(children)),
            Node::Function(first, body) => (body.at(), self.fresh(body).min(first)),
            Node::Snoc(a, b) | Node::Call(a, b) | Node::Partial(a, b) | Node::Closure(_, a, b) => {
                (a.at().max(b.at()), self.fresh(a).max(self.fresh(b)))
            }
        };
        let (id, parents) = (Id(self.nodes.len() as u32), self.nodes[newest].parents);
        match parents
            .iter()
            .position(|&parent| parent == NIL || self.get(parent) == node)
        {
            Some(slot) if parents[slot] != NIL => return parents[slot],
            Some(slot) => self.nodes[newest].parents[slot] = id,
            None => {
                let hash = FxBuildHasher.hash_one(node);
                if let Some(&known) = self.ids.find(hash, |&id| self.get(id) == node) {
                    return known;
                }
                self.ids.insert_unique(hash, id, |id| {
                    FxBuildHasher.hash_one(self.nodes[id.at()].node)
                });
            }
        }
        self.nodes.push(Entry {
            node,
            fresh,
            parents: [NIL; 2],
        });
        id
    }

    pub(super) fn list(&mut self, items: impl IntoIterator<Item = Id>) -> Id {
        items
            .into_iter()
            .fold(NIL, |list, item| self.make(Node::Snoc(list, item)))
    }

    /// The items of a list, last first.
    pub(super) fn backwards(&self, mut list: Id) -> impl Iterator<Item = Id> {
        std::iter::from_fn(move || {
            let Node::Snoc(rest, item) = self.get(list) else {
                return None;
            };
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
            && let Some(items) = self
                .backwards(list)
                .map(passed_on)
                .collect::<Option<Vec<Id>>>()
        {
            let list = self.list(items.into_iter().rev());
            return self.make(Node::Call(inner, list));
        }
        self.make(Node::Call(function, arguments))
    }
}
