//! Shared trees with holes, and gaps, which stand for trees that are left out.
//!
//! `a s t` is the pair of `a s` and `t`, so there is one way to join two trees.

use crate::search::interner::Table;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};
use std::cmp::Ordering;
use std::hash::BuildHasher;

pub type TreeId = u32;
pub type ClassId = u32;

/// Each hole of a tree with the number of its occurrences, in ascending order.
pub type Class = SmallVec<[(u32, u32); 2]>;

/// The class of trees without holes.
pub const CLOSED: ClassId = 0;

/// The most nodes of a tree that is listed. Sizes stop growing just above it.
pub const MOST_NODES: u32 = 10_000_000;

/// The causes of a gap, one for each of the caps.
pub const CROWDED: u32 = 1;
pub const LONG: u32 = 2;
pub const LARGE: u32 = 4;
pub const WIDE: u32 = 8;

/// In place of the left part of a pair.
const TERMINAL: u32 = u32::MAX;
const HOLE: u32 = u32::MAX - 1;
const GAP: u32 = u32::MAX - 2;

/// What keeps one evaluation finite.
#[derive(Clone, Copy)]
pub struct Caps {
    /// The trees of one class in a set.
    pub crowd: usize,
    /// The size of a tree.
    pub long: u32,
    /// The size of a tree in an argument that is remembered.
    pub large: u32,
    /// The holes of a tree.
    pub wide: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node {
    pub left: u32,
    /// The right part, the terminal, the hole, or the causes of the gap.
    pub right: u32,
    /// A hole counts 1. The trees of a gap have at least this size, and at least the holes of its class.
    pub size: u32,
    pub class: ClassId,
}

impl Node {
    pub fn is_pair(self) -> bool {
        self.left < GAP
    }

    pub fn causes(self) -> Option<u32> {
        (self.left == GAP).then_some(self.right)
    }
}

pub struct Trees {
    nodes: Vec<Node>,
    numbers: HashTable<TreeId>,
    pub classes: Table<Class>,
    sums: FxHashMap<(ClassId, ClassId), ClassId>,
    pub caps: Caps,
    /// Work that has not yet been charged.
    pub work: usize,
}

impl std::ops::Index<TreeId> for Trees {
    type Output = Node;

    fn index(&self, tree: TreeId) -> &Node {
        &self.nodes[tree as usize]
    }
}

impl Trees {
    pub fn new(caps: Caps) -> Self {
        let (nodes, numbers, mut classes, sums): (_, _, Table<Class>, _) = Default::default();
        classes.intern(Class::new());
        Trees {
            nodes,
            numbers,
            classes,
            sums,
            caps,
            work: 0,
        }
    }

    fn node(&mut self, node: Node) -> TreeId {
        self.work += 1;
        let (nodes, hash) = (&mut self.nodes, |node: &Node| FxBuildHasher.hash_one(node));
        let entry = self.numbers.entry(
            hash(&node),
            |&it| nodes[it as usize] == node,
            |&it| hash(&nodes[it as usize]),
        );
        *entry
            .or_insert_with(|| {
                nodes.push(node);
                nodes.len() as TreeId - 1
            })
            .get()
    }

    pub fn terminal(&mut self, terminal: u32) -> TreeId {
        self.node(Node {
            left: TERMINAL,
            right: terminal,
            size: 1,
            class: CLOSED,
        })
    }

    pub fn hole(&mut self, hole: u32) -> TreeId {
        let class = self.classes.intern(smallvec![(hole, 1)]);
        self.node(Node {
            left: HOLE,
            right: hole,
            size: 1,
            class,
        })
    }

    pub fn gap(&mut self, size: u32, class: ClassId, causes: u32) -> TreeId {
        self.node(Node {
            left: GAP,
            right: causes,
            size: size.min(MOST_NODES + 1),
            class,
        })
    }

    /// The class with each hole once.
    pub fn support(&mut self, class: ClassId) -> ClassId {
        self.classes.intern(
            self.classes[class]
                .iter()
                .map(|&(hole, _)| (hole, 1))
                .collect(),
        )
    }

    fn sum(&mut self, one: ClassId, other: ClassId) -> ClassId {
        if let Some(&known) = self.sums.get(&(one, other)) {
            return known;
        }
        let mut all = Vec::from_iter(
            self.classes[one]
                .iter()
                .chain(&self.classes[other])
                .copied(),
        );
        all.sort_unstable();
        self.work += all.len();
        let total = |same: &[(u32, u32)]| {
            (
                same[0].0,
                same.iter()
                    .fold(0, |total: u32, it| total.saturating_add(it.1)),
            )
        };
        let sum = self
            .classes
            .intern(all.chunk_by(|a, b| a.0 == b.0).map(total).collect());
        *self.sums.entry((one, other)).or_insert(sum)
    }

    /// The gap for a tree that has this size and is made of these parts, if it cannot be built.
    pub fn gap_for(&mut self, size: u32, class: ClassId, parts: [TreeId; 2]) -> Option<TreeId> {
        let causes = parts
            .into_iter()
            .filter_map(|part| self[part].causes())
            .reduce(|a, b| a | b);
        Some(self.gap(
            size,
            class,
            causes.or((size > self.caps.long).then_some(LONG))?,
        ))
    }

    pub fn pair(&mut self, left: TreeId, right: TreeId) -> TreeId {
        let (one, other) = (self[left], self[right]);
        let (size, mut class) = (one.size + other.size, one.class.max(other.class));
        if one.class != CLOSED && other.class != CLOSED {
            class = self.sum(one.class, other.class);
            if self.classes[class]
                .iter()
                .map(|it| u64::from(it.1))
                .sum::<u64>()
                > self.caps.wide.into()
            {
                let support = self.support(class);
                return self.gap(
                    size,
                    support,
                    WIDE | one.causes().unwrap_or(0) | other.causes().unwrap_or(0),
                );
            }
        }
        self.gap_for(size, class, [left, right]).unwrap_or_else(|| {
            self.node(Node {
                left,
                right,
                size,
                class,
            })
        })
    }

    /// By size, with gaps last. Words of one length are in the order of their letters' names.
    pub fn compare(&self, mut one: TreeId, mut other: TreeId) -> Ordering {
        while one != other {
            let (a, b) = (self[one], self[other]);
            if a.size != b.size || !a.is_pair() || !b.is_pair() {
                let key = |it: Node| (it.size, it.left == GAP, it.left, it.right, it.class);
                return key(a).cmp(&key(b));
            }
            (one, other) = if a.left != b.left {
                (a.left, b.left)
            } else {
                (a.right, b.right)
            };
        }
        Ordering::Equal
    }

    /// The terminals of a tree without holes, from the root down and from the left.
    pub fn preorder(&self, tree: TreeId) -> Vec<u32> {
        let (mut terminals, mut pending) = (Vec::new(), vec![tree]);
        while let Some(node) = pending.pop().map(|tree| self[tree]) {
            if node.is_pair() {
                pending.extend([node.right, node.left])
            } else {
                terminals.push(node.right)
            }
        }
        terminals
    }
}
