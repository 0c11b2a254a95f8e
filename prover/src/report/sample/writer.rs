//! Writes the trees that `hopump list` finds, one to a line.

use super::error::Result;
use super::tree::{Label, Leaf, Tree};
use hopump_check::Grammar;
use hopump_reader::characters::letters::Letter;
use hopump_reader::words::{self, unescaped};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeNotation {
    /// As in `a (b e)`.
    Term,
    /// As in `a b`.
    Word,
}

pub struct TreeWriter {
    /// Its labels are the grammar's terminals, and serve for every tree.
    tree: Tree,
    notation: TreeNotation,
    leaf: Leaf,
}

impl TreeWriter {
    pub fn new(grammar: &Grammar, notation: TreeNotation) -> Self {
        let labels = grammar.terminals.iter().map(|terminal| Label {
            name: words::terminal(&terminal.name),
            arity: terminal.arity as usize,
        });
        let tree = Tree::new(labels.collect(), Vec::new());
        let tree = match notation {
            TreeNotation::Term => tree,
            TreeNotation::Word if grammar.is_of_characters() => with_classes(tree),
            TreeNotation::Word => tree.shown(grammar),
        };
        TreeWriter {
            tree,
            notation,
            leaf: Leaf::of(grammar),
        }
    }

    /// The tree that has these terminals in preorder.
    pub fn write(&mut self, preorder: Vec<u32>) -> Result<String> {
        self.tree.preorder = preorder;
        self.tree.check_length()?;
        match self.notation {
            TreeNotation::Term => Ok(self.tree.term()),
            TreeNotation::Word => self.tree.word(self.leaf),
        }
    }
}

/// A list stands for all its words, so it shows a letter as its class. Where no letter is a class,
/// a `[` cannot be taken for the start of one, and needs no backslash.
fn with_classes(tree: Tree) -> Tree {
    let mut letters = tree
        .labels
        .iter()
        .filter_map(|it| Letter::named(&unescaped(&it.name)));
    if letters.any(|letter| letter.is_class()) {
        tree.joined(Letter::shown)
    } else {
        tree.joined(Letter::shown_example)
    }
}
