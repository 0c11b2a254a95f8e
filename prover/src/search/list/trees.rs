//! Hash-consed trees with holes, and gaps, which stand for trees that are left out.
//!
//! Trees are curried: `a s t` is the pair of `a s` and `t`. So there is one way to join two trees.

use super::caps::{Caps, Causes, MOST_NODES};
use crate::search::interner::Table;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};
use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::ops::Index;

pub type TreeId = u32;
pub type HoleId = u32;
pub type ClassId = u32;

/// How often a hole occurs in a tree.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Occurrences {
    pub hole: HoleId,
    pub count: u32,
}

/// The holes of a tree, in ascending order. Trees of one class grow alike when their holes are
/// filled, so only among them can the larger be left out.
pub type Class = SmallVec<[Occurrences; 2]>;

/// The class of trees without holes.
pub const CLOSED: ClassId = 0;

/// In `Node::left`, the tags of all that is not a pair.
const TERMINAL: u32 = u32::MAX;
const HOLE: u32 = u32::MAX - 1;
const GAP: u32 = u32::MAX - 2;

/// A tree or a gap. Its shape is packed into two words, since nodes take most of the memory.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node {
    /// The left part of a pair, or a tag.
    left: u32,
    /// The right part, the terminal, the hole, or the causes of the gap.
    right: u32,
    /// A hole counts 1. The trees of a gap have at least this size, and at least the holes of its
    /// class.
    pub size: u32,
    pub class: ClassId,
}

pub enum Shape {
    Pair(TreeId, TreeId),
    Terminal(u32),
    Hole(HoleId),
    Gap(Causes),
}

#[derive(Clone, Copy)]
pub struct Gap {
    pub size: u32,
    pub causes: Causes,
}

pub struct Trees {
    nodes: Vec<Node>,
    numbers: HashTable<TreeId>,
    pub classes: Table<Class>,
    /// The class of a pair, from those of its parts.
    sums: FxHashMap<(ClassId, ClassId), ClassId>,
    pub caps: Caps,
    /// Work that has not yet been charged to the meter.
    pub work: usize,
}

impl Node {
    pub fn shape(self) -> Shape {
        match self.left {
            TERMINAL => Shape::Terminal(self.right),
            HOLE => Shape::Hole(self.right),
            GAP => Shape::Gap(Causes(self.right)),
            left => Shape::Pair(left, self.right),
        }
    }

    pub fn is_gap(self) -> bool {
        self.left == GAP
    }

    pub fn as_gap(self) -> Option<Gap> {
        let Shape::Gap(causes) = self.shape() else {
            return None;
        };
        let size = self.size;
        Some(Gap { size, causes })
    }

    /// Those of a gap. A tree has none.
    pub fn causes(self) -> Causes {
        self.as_gap().map_or(Causes::NONE, |gap| gap.causes)
    }

    fn is_pair(self) -> bool {
        self.left < GAP
    }
}

impl Index<TreeId> for Trees {
    type Output = Node;

    fn index(&self, tree: TreeId) -> &Node {
        &self.nodes[tree as usize]
    }
}

impl Trees {
    pub fn new(caps: Caps) -> Self {
        // The first class is `CLOSED`.
        let mut classes = Table::default();
        classes.intern(Class::new());
        Trees {
            nodes: Vec::new(),
            numbers: HashTable::new(),
            classes,
            sums: FxHashMap::default(),
            caps,
            work: 0,
        }
    }

    pub fn terminal(&mut self, terminal: u32) -> TreeId {
        self.intern(Node {
            left: TERMINAL,
            right: terminal,
            size: 1,
            class: CLOSED,
        })
    }

    pub fn hole(&mut self, hole: HoleId) -> TreeId {
        let class = self
            .classes
            .intern(smallvec![Occurrences { hole, count: 1 }]);
        self.intern(Node {
            left: HOLE,
            right: hole,
            size: 1,
            class,
        })
    }

    pub fn gap(&mut self, size: u32, class: ClassId, causes: Causes) -> TreeId {
        self.intern(Node {
            left: GAP,
            right: causes.0,
            size: size.min(MOST_NODES + 1),
            class,
        })
    }

    /// The pair of two trees, or a gap if either is one or the pair would exceed a cap.
    pub fn pair(&mut self, left: TreeId, right: TreeId) -> TreeId {
        let one = self[left];
        let other = self[right];
        let size = one.size + other.size;
        let class = match (one.class, other.class) {
            (CLOSED, class) | (class, CLOSED) => class,
            _ => {
                let sum = self.sum(one.class, other.class);
                if self.has_too_many_holes(sum) {
                    let support = self.support(sum);
                    let causes = Causes::HOLES | one.causes() | other.causes();
                    return self.gap(size, support, causes);
                }
                sum
            }
        };

        if let Some(gap) = self.gap_in_place_of(size, class, [left, right]) {
            return gap;
        }
        self.intern(Node {
            left,
            right,
            size,
            class,
        })
    }

    /// The gap for a tree that has this size and is made of these parts, if it cannot be built.
    pub fn gap_in_place_of(
        &mut self,
        size: u32,
        class: ClassId,
        parts: [TreeId; 2],
    ) -> Option<TreeId> {
        let [one, other] = parts.map(|part| self[part]);
        if one.is_gap() || other.is_gap() {
            Some(self.gap(size, class, one.causes() | other.causes()))
        } else if size > self.caps.tree_size {
            Some(self.gap(size, class, Causes::TREE_SIZE))
        } else {
            None
        }
    }

    pub fn holes_of(&self, tree: TreeId) -> &Class {
        &self.classes[self[tree].class]
    }

    /// The class with each of these holes once. Gaps get such classes, of which there are few.
    pub fn support(&mut self, class: ClassId) -> ClassId {
        let mut support = self.classes[class].clone();
        for occurrences in &mut support {
            occurrences.count = 1;
        }
        self.classes.intern(support)
    }

    /// By size, with gaps last. Words of one length are in the order of their letters' names.
    pub fn compare(&self, mut one: TreeId, mut other: TreeId) -> Ordering {
        while one != other {
            let a = self[one];
            let b = self[other];
            if a.size != b.size || !a.is_pair() || !b.is_pair() {
                let key =
                    |node: Node| (node.size, node.is_gap(), node.left, node.right, node.class);
                return key(a).cmp(&key(b));
            }
            // The first parts that differ decide.
            if a.left != b.left {
                one = a.left;
                other = b.left;
            } else {
                one = a.right;
                other = b.right;
            }
        }
        Ordering::Equal
    }

    /// The terminals of a tree without holes, from the root down and from the left.
    pub fn preorder(&self, tree: TreeId) -> Vec<u32> {
        let mut terminals = Vec::new();
        let mut pending = vec![tree];
        while let Some(tree) = pending.pop() {
            match self[tree].shape() {
                Shape::Pair(left, right) => pending.extend([right, left]),
                Shape::Terminal(terminal) => terminals.push(terminal),
                Shape::Hole(_) | Shape::Gap(_) => unreachable!("a tree that is listed is whole"),
            }
        }
        terminals
    }

    fn intern(&mut self, node: Node) -> TreeId {
        self.work += 1;
        let hash = FxBuildHasher.hash_one(node);
        let is_equal = |&tree: &TreeId| self.nodes[tree as usize] == node;
        if let Some(&known) = self.numbers.find(hash, is_equal) {
            return known;
        }

        let tree = self.nodes.len() as TreeId;
        self.nodes.push(node);
        let hash_of = |&tree: &TreeId| FxBuildHasher.hash_one(self.nodes[tree as usize]);
        self.numbers.insert_unique(hash, tree, hash_of);
        tree
    }

    /// The class that has the holes of both.
    fn sum(&mut self, one: ClassId, other: ClassId) -> ClassId {
        if let Some(&known) = self.sums.get(&(one, other)) {
            return known;
        }
        let mut all = self.classes[one].to_vec();
        all.extend_from_slice(&self.classes[other]);
        all.sort_unstable();
        self.work += all.len();

        let mut sum = Class::new();
        for next in all {
            match sum.last_mut() {
                Some(last) if last.hole == next.hole => {
                    last.count = last.count.saturating_add(next.count);
                }
                _ => sum.push(next),
            }
        }
        let sum = self.classes.intern(sum);
        self.sums.insert((one, other), sum);
        sum
    }

    fn has_too_many_holes(&self, class: ClassId) -> bool {
        let counts = self.classes[class]
            .iter()
            .map(|occurrences| u64::from(occurrences.count));
        counts.sum::<u64>() > u64::from(self.caps.holes)
    }
}
