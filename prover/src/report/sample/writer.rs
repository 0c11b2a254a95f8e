//! The lines of a list.

use super::error::Result;
use super::tree::{Tree, has_several_leaves};
use hopump_check::Grammar;

pub struct TreeWriter {
    /// Its labels are the grammar's terminals.
    tree: Tree,
    /// For words, whether the leaf is written.
    with_leaf: Option<bool>,
}

impl TreeWriter {
    pub fn new(grammar: &Grammar, as_words: bool) -> Self {
        let labels = grammar
            .terminals
            .iter()
            .map(|it| (it.name.clone(), it.arity as usize))
            .collect();
        let tree = Tree {
            labels,
            preorder: Vec::new(),
        };
        let tree = if as_words { tree.shown(grammar) } else { tree };
        TreeWriter {
            tree,
            with_leaf: as_words.then(|| has_several_leaves(grammar)),
        }
    }

    /// The tree that has these terminals in preorder.
    pub fn write(&mut self, preorder: Vec<u32>) -> Result<String> {
        self.tree.preorder = preorder;
        self.tree.check_length()?;
        self.with_leaf.map_or_else(
            || Ok(self.tree.term()),
            |with_leaf| self.tree.word(with_leaf),
        )
    }
}
