//! Hash-consed values. Those of order 0 and 1 form a first-order program without recursion.
//!
//! A function is called and never copied, so a word of 2ⁿ letters takes about n entries.
//!
//! Parameters are numbered from the outside in, and a function binds all that have at least some
//! number. So a value keeps its meaning when it is moved under more functions.

use hashbrown::HashTable;
use hopump_kernel::index::{SymbolId, TermId};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// A position in a program. Every node comes after its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(pub u32);

/// The empty list. It also stands for "no value".
pub const NIL: Id = Id(0);

/// The parents that a node records itself. More would spare the hash table, and enlarge each entry.
const PARENT_SLOTS: usize = 2;

/// A term with the values of all that is free in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Closure {
    pub term: TermId,
    /// A list, whose last item is the value of the de Bruijn index 0.
    pub variables: Id,
    pub hole: Id,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Nil,
    /// A list and a new last item.
    Snoc(Id, Id),
    Parameter(u32),
    /// A terminal and the list of its children.
    Symbol(SymbolId, Id),
    /// A `Function` and the list of all of its arguments.
    Call(Id, Id),
    /// A `Function` and the list of its first few arguments.
    Partial(Id, Id),
    /// Binds the parameters from this number up, in a ground body.
    Function(u32, Id),
    /// The value of a λ of order 2 or more, and the key under which any term's value is remembered.
    Closure(Closure),
}

struct Entry {
    node: Node,
    /// A number that is above all of the node's free parameters.
    fresh: u32,
    /// The first nodes whose newest part is this one, or `NIL`. Most nodes are found here, in
    /// memory that has just been used, which is several times as fast as a large hash table.
    parents: [Id; PARENT_SLOTS],
}

pub struct Program {
    entries: Vec<Entry>,
    /// The nodes that have found no room among `parents`.
    overflow: HashTable<Id>,
    /// The closed tree that the program computes.
    pub(super) root: Id,
}

impl Id {
    pub fn at(self) -> usize {
        self.0 as usize
    }
}

impl Entry {
    fn new(node: Node, fresh: u32) -> Self {
        Entry {
            node,
            fresh,
            parents: [NIL; PARENT_SLOTS],
        }
    }
}

impl Program {
    pub(super) fn new() -> Self {
        Program {
            entries: vec![Entry::new(Node::Nil, 0)],
            overflow: HashTable::new(),
            root: NIL,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn get(&self, id: Id) -> Node {
        self.entries[id.at()].node
    }

    /// A parameter that is not free in the node, nor is any later one.
    pub(super) fn fresh(&self, id: Id) -> u32 {
        self.entries[id.at()].fresh
    }

    /// The position of a node, which is added if it is new.
    pub(super) fn make(&mut self, node: Node) -> Id {
        let of_both = |a: Id, b: Id| (Id(a.0.max(b.0)), self.fresh(a).max(self.fresh(b)));
        let (newest_part, fresh) = match node {
            Node::Nil => return NIL,
            Node::Parameter(number) => (NIL, number + 1),
            Node::Symbol(_, children) => (children, self.fresh(children)),
            Node::Function(first, body) => (body, self.fresh(body).min(first)),
            Node::Snoc(a, b) | Node::Call(a, b) | Node::Partial(a, b) => of_both(a, b),
            Node::Closure(closure) => of_both(closure.variables, closure.hole),
        };

        let next = Id(self.entries.len() as u32);
        let id = self.find_or_record(node, newest_part, next);
        if id == next {
            self.entries.push(Entry::new(node, fresh));
        }
        id
    }

    /// The position of a known node. A new one is recorded as being at `next`.
    fn find_or_record(&mut self, node: Node, newest_part: Id, next: Id) -> Id {
        let parents = self.entries[newest_part.at()].parents;
        for (slot, parent) in parents.into_iter().enumerate() {
            if parent == NIL {
                self.entries[newest_part.at()].parents[slot] = next;
                return next;
            }
            if self.get(parent) == node {
                return parent;
            }
        }

        let hash = FxBuildHasher.hash_one(node);
        if let Some(&known) = self.overflow.find(hash, |&id| self.get(id) == node) {
            return known;
        }
        let rehash = |id: &Id| FxBuildHasher.hash_one(self.entries[id.at()].node);
        self.overflow.insert_unique(hash, next, rehash);
        next
    }

    pub(super) fn list(&mut self, items: impl IntoIterator<Item = Id>) -> Id {
        let mut list = NIL;
        for item in items {
            list = self.make(Node::Snoc(list, item));
        }
        list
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

    /// Calls that add no node are resolved here. Otherwise a small tree could take very long to
    /// expand.
    pub(super) fn call(&mut self, function: Id, arguments: Id) -> Id {
        let (first, body) = self.function(function);
        // The value of a part of the body that is a parameter, or has none of this function's.
        let substituted = |part: Id| {
            if self.fresh(part) <= first {
                Some(part)
            } else if let Node::Parameter(number) = self.get(part) {
                Some(self.items(arguments)[(number - first) as usize])
            } else {
                None
            }
        };
        if let Some(result) = substituted(body) {
            return result;
        }

        // A body such as `g y x` only passes its arguments on.
        if let Node::Call(inner, list) = self.get(body)
            && self.fresh(inner) <= first
        {
            let passed: Option<Vec<Id>> = self.backwards(list).map(substituted).collect();
            if let Some(last_first) = passed {
                let list = self.list(last_first.into_iter().rev());
                return self.make(Node::Call(inner, list));
            }
        }
        self.make(Node::Call(function, arguments))
    }
}
