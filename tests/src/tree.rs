//! Finite first-order trees, stored flat with equal subtrees shared. Nothing here recurses.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::str::FromStr;

use indexmap::IndexSet;

/// The leaf that stands for any tree, in a prefix.
pub const HOLE: &str = "_";

/// A failed test shows a tree of up to this many nodes, and only the size of a larger one.
const LARGEST_SHOWN: u128 = 1000;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Node {
    pub label: String,
    pub children: Vec<usize>,
}

/// The distinct subtrees are listed in post-order, so equal trees have equal lists.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tree {
    pub(crate) nodes: Vec<Node>,
}

/// Many trees in one table, where equal trees have one index.
#[derive(Default)]
pub(crate) struct Forest(IndexSet<Node>);

impl Forest {
    pub fn add(&mut self, label: &str, children: Vec<usize>) -> usize {
        let label = label.to_owned();
        let (index, _) = self.0.insert_full(Node { label, children });
        index
    }

    pub fn tree(&self, root: usize) -> Tree {
        let mut listed = IndexSet::new();
        let mut pending = vec![root];
        while let Some(&top) = pending.last() {
            let children = &self.0[top].children;
            if let Some(&child) = children.iter().find(|&child| !listed.contains(child)) {
                pending.push(child);
            } else {
                listed.insert(top);
                pending.pop();
            }
        }

        let mut nodes = Vec::with_capacity(listed.len());
        for &index in &listed {
            let mut node = self.0[index].clone();
            for child in &mut node.children {
                *child = listed.get_index_of(child).expect("a child is listed");
            }
            nodes.push(node);
        }
        Tree { nodes }
    }
}

impl Tree {
    pub(crate) fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The labels met on going down from the root, where `next` picks a child by its parent's
    /// label.
    pub fn path(&self, next: impl Fn(&str) -> Option<usize>) -> Vec<&str> {
        let down = |node: &&Node| Some(&self.nodes[*node.children.get(next(&node.label)?)?]);
        std::iter::successors(self.nodes.last(), down)
            .map(|node| node.label.as_str())
            .collect()
    }

    fn weights(&self, counts: impl Fn(&str) -> bool) -> Vec<u128> {
        let mut weights = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let own = u128::from(counts(&node.label));
            let below = node.children.iter().map(|&child| weights[child]);
            weights.push(below.fold(own, u128::saturating_add));
        }
        weights
    }

    /// The number of nodes, up to `u128::MAX`.
    pub fn size(&self) -> u128 {
        self.weights(|_| true)[self.root()]
    }

    /// The number of counted nodes, up to `u128::MAX`.
    pub fn weight(&self, counted: &BTreeSet<String>) -> u128 {
        self.weights(|label| counted.contains(label))[self.root()]
    }

    fn preorder(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self.root()];
        std::iter::from_fn(move || {
            let node = &self.nodes[pending.pop()?];
            pending.extend(node.children.iter().rev());
            Some(node)
        })
    }

    /// All labels in pre-order: for a word, its letters and then its end mark.
    pub fn labels(&self) -> Vec<&str> {
        self.preorder().map(|node| node.label.as_str()).collect()
    }

    /// The labels of the leaves, from left to right.
    pub fn leaves(&self) -> Vec<&str> {
        self.preorder()
            .filter(|node| node.children.is_empty())
            .map(|node| node.label.as_str())
            .collect()
    }

    /// Homeomorphic embedding, `self ≼ other`: the roots agree and the children embed pairwise, or
    /// `self` embeds in a child of `other`.
    pub fn embeds_in(&self, other: &Tree) -> bool {
        let mut embedding = Embedding {
            small: self,
            large: other,
            small_sizes: self.weights(|_| true),
            large_sizes: other.weights(|_| true),
            known: HashMap::new(),
        };
        let roots = (self.root(), other.root());
        let mut pending = vec![roots];
        while let Some(&pair) = pending.last() {
            match embedding.decide(pair) {
                Ok(answer) => {
                    embedding.known.insert(pair, answer);
                    pending.pop();
                }
                Err(needed) => pending.push(needed),
            }
        }
        embedding.known[&roots]
    }

    /// `self ≺ other`.
    pub fn strictly_embeds_in(&self, other: &Tree) -> bool {
        self != other && self.embeds_in(other)
    }
}

/// A subtree of the small tree, and one of the large tree.
type Pair = (usize, usize);

/// Which subtrees of one tree are known to embed in which subtrees of another.
struct Embedding<'a> {
    small: &'a Tree,
    large: &'a Tree,
    small_sizes: Vec<u128>,
    large_sizes: Vec<u128>,
    known: HashMap<Pair, bool>,
}

impl Embedding<'_> {
    /// The answer for a pair, or else the pair whose answer is needed first.
    fn decide(&self, (small, large): Pair) -> Result<bool, Pair> {
        if self.small_sizes[small] > self.large_sizes[large] {
            return Ok(false);
        }
        let ask = |pair: Pair| self.known.get(&pair).copied().ok_or(pair);
        let left = &self.small.nodes[small];
        let right = &self.large.nodes[large];
        if left.label == right.label && left.children.len() == right.children.len() {
            let mut coupled = true;
            for (&left, &right) in left.children.iter().zip(&right.children) {
                coupled = coupled && ask((left, right))?;
            }
            // `a s ≼ t` implies `s ≼ t`, so diving past an equal unary root cannot help. This keeps
            // the test linear on words.
            if coupled || left.children.len() == 1 {
                return Ok(coupled);
            }
        }
        for &child in &right.children {
            if ask((small, child))? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn is_name(token: &str) -> bool {
    token
        .chars()
        .all(|c| c.is_alphanumeric() || matches!(c, '_' | '\''))
}

impl FromStr for Tree {
    type Err = String;

    /// Reads one term, such as `a (a e e) (a e e)`.
    fn from_str(text: &str) -> Result<Tree, String> {
        let spaced = text.replace('(', " ( ").replace(')', " ) ");
        let mut forest = Forest::default();
        let mut current: Option<(&str, Vec<usize>)> = None;
        let mut enclosing = Vec::new();
        for (index, token) in spaced.split_whitespace().enumerate() {
            let unexpected = || format!("token {}: unexpected `{token}`", index + 1);
            let (label, children) = match token {
                "(" => {
                    enclosing.push(current.take());
                    continue;
                }
                ")" => {
                    let outer = enclosing.pop().ok_or_else(unexpected)?;
                    std::mem::replace(&mut current, outer).ok_or_else(unexpected)?
                }
                _ if is_name(token) => (token, Vec::new()),
                _ => return Err(unexpected()),
            };
            match &mut current {
                Some((_, siblings)) => siblings.push(forest.add(label, children)),
                None => current = Some((label, children)),
            }
        }
        let (label, children) = match current {
            Some(node) if enclosing.is_empty() => node,
            _ => return Err("the term ends early".into()),
        };
        let root = forest.add(label, children);
        Ok(forest.tree(root))
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let root = &self.nodes[self.root()];
        f.write_str(&root.label)?;
        let mut open = vec![root.children.iter()];
        while let Some(children) = open.last_mut() {
            match children.next().map(|&child| &self.nodes[child]) {
                Some(leaf) if leaf.children.is_empty() => write!(f, " {}", leaf.label)?,
                Some(node) => {
                    write!(f, " ({}", node.label)?;
                    open.push(node.children.iter());
                }
                None => {
                    open.pop();
                    if !open.is_empty() {
                        f.write_str(")")?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.size() {
            ..=LARGEST_SHOWN => write!(f, "{self}"),
            size => write!(f, "<a tree of {size} nodes>"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tree(text: &str) -> Tree {
        text.parse().unwrap()
    }

    #[test]
    fn measures_and_prints() {
        let example = tree("((p (a e)) (p (z) (a e)))\n");
        assert_eq!(example.to_string(), "p (a e) (p z (a e))");
        assert_eq!(
            (example.size(), example.weight(&["a".to_owned()].into())),
            (7, 2)
        );
        assert_eq!(example.leaves(), ["e", "z", "e"]);
        for bad in ["", "a (e", "a e)", "a ()", "a | e"] {
            assert!(bad.parse::<Tree>().is_err(), "{bad}");
        }
    }

    #[test]
    fn embedding_keeps_order_and_branching() {
        for (small, large, expected) in [
            ("p e z", "a (p (a e) (p e z))", true),
            ("p e z", "p z (p e z)", true),
            ("p e z", "p z e", false),
            ("a (b e)", "b (a (a e))", false),
            ("p (p e e) e", "p e (p e (p e e))", false),
        ] {
            assert_eq!(
                tree(small).strictly_embeds_in(&tree(large)),
                expected,
                "{small} in {large}"
            );
        }
        assert!(tree("a e").embeds_in(&tree("a e")));
        assert!(!tree("a e").strictly_embeds_in(&tree("a e")));
    }

    #[test]
    fn deep_trees_need_no_stack() {
        let word = |depth: usize, end: &str| {
            format!(
                "{}a {end}{}",
                "a (".repeat(depth - 1),
                ")".repeat(depth - 1)
            )
        };
        let deep = tree(&word(100_000, "e"));
        assert_eq!(deep.size(), 100_001);
        assert_eq!(deep.to_string(), word(100_000, "e"));
        assert!(tree(&word(50_000, "e")).strictly_embeds_in(&deep));
        assert!(!tree(&word(50_000, "z")).embeds_in(&deep));
    }
}
