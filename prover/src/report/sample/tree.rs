//! A tree written out. It is flat, so nothing that handles it needs recursion.

use super::error::{Result, SampleError, too_large};
use hopump_check::Grammar;
use hopump_check::grammar::names::letter;
use hopump_check::index::SymbolId;
use hopump_check::kernel::terms::{Symbol, Terms};

/// The most bytes that the names of a tree's nodes may take.
const NAME_BYTES: usize = 200_000_000;

/// The name of a leaf that stands for what is cut off. No terminal can have it.
pub const CUT: &str = "⋯";

pub fn label(grammar: &Grammar, terms: &Terms, symbol: SymbolId) -> String {
    match terms.symbol(symbol) {
        Symbol::Directed(inner, direction) => {
            format!("{}_{direction}", label(grammar, terms, inner))
        }
        _ => terms.show_symbol(grammar, symbol),
    }
}

pub fn has_several_leaves(grammar: &Grammar) -> bool {
    grammar
        .terminals
        .iter()
        .filter(|terminal| terminal.arity == 0)
        .count()
        > 1
}

pub struct Tree {
    /// Names and arities.
    pub(super) labels: Vec<(String, usize)>,
    /// The label of each node. Nodes are numbered in this order.
    pub(super) preorder: Vec<u32>,
}

impl Tree {
    pub fn size(&self) -> usize {
        self.preorder.len()
    }

    pub fn is_cut(&self) -> bool {
        self.labels.iter().any(|(name, _)| name == CUT)
    }

    pub(super) fn check_length(&self) -> Result<()> {
        match self.nodes().map(|(name, _)| name.len()).sum::<usize>() {
            ..=NAME_BYTES => Ok(()),
            _ => too_large(format!(
                "the names of its nodes take more than {NAME_BYTES} bytes"
            )),
        }
    }

    /// In a grammar of words, the letters without the end mark. The last then lacks its child, and there may be none.
    pub fn shown(mut self, grammar: &Grammar) -> Tree {
        if grammar.is_of_words() {
            self.preorder.pop_if(
                |&mut last| matches!(&self.labels[last as usize], (name, 0) if name != CUT),
            );
            for (name, _) in self.labels.iter_mut().filter(|label| label.1 == 1) {
                // A letter must not pass for the mark of a cut.
                *name = Some(letter(name))
                    .filter(|letter| letter != CUT)
                    .unwrap_or(name.clone());
            }
        }
        self
    }

    /// The name and arity of each node.
    pub fn nodes(&self) -> impl Iterator<Item = (&str, usize)> {
        self.preorder
            .iter()
            .map(|&label| &self.labels[label as usize])
            .map(|(name, arity)| (&**name, *arity))
    }

    /// The children of each node.
    pub fn children(&self) -> Vec<Vec<usize>> {
        let (mut children, mut slots) = (vec![Vec::new(); self.size()], Vec::<usize>::new());
        for (node, (_, arity)) in self.nodes().enumerate() {
            if let Some(parent) = slots.pop() {
                children[parent].push(node);
            }
            slots.extend(std::iter::repeat_n(node, arity));
        }
        children
    }

    pub fn term(&self) -> String {
        self.term_with(|text, name| text.push_str(name))
    }

    /// As `term`, where `write` appends a name.
    pub fn term_with(&self, write: impl Fn(&mut String, &str)) -> String {
        let mut text = String::new();
        // For each node that is still open, the children that it lacks.
        let mut open: Vec<usize> = Vec::new();
        for (name, arity) in self.nodes() {
            if let Some(lacking) = open.last_mut() {
                *lacking -= 1;
                text.push_str(if arity > 0 { " (" } else { " " });
            }
            write(&mut text, name);
            open.extend((arity > 0).then_some(arity));
            while open.pop_if(|lacking| *lacking == 0).is_some() && !open.is_empty() {
                text.push(')');
            }
        }
        text
    }

    pub fn word(&self, with_leaf: bool) -> Result<String> {
        let mut text = String::new();
        for (name, arity) in self.nodes().filter(|&(_, arity)| with_leaf || arity > 0) {
            if arity > 1 {
                return Err(SampleError::NotAWord(name.into()));
            }
            let name = if name.starts_with('"') {
                &letter(name)
            } else {
                name
            };
            text.extend([if text.is_empty() { "" } else { " " }, name]);
        }
        Ok(text)
    }

    /// The image of each node under a homeomorphic embedding in `other`. Takes quadratic time.
    pub fn embedding(&self, other: &Tree) -> Option<Vec<usize>> {
        let (ours, theirs) = (self.children(), other.children());
        let (labels, other_labels): (Vec<_>, Vec<_>) =
            (self.nodes().collect(), other.nodes().collect());
        // `image[u][v]` is where u goes when its subtree embeds in that of v.
        let mut image = vec![vec![None::<u32>; other.size()]; self.size()];
        for u in (0..self.size()).rev() {
            for v in (0..other.size()).rev() {
                let here = labels[u] == other_labels[v]
                    && ours[u].len() <= theirs[v].len()
                    && ours[u]
                        .iter()
                        .zip(&theirs[v])
                        .all(|(&u, &v)| image[u][v].is_some());
                image[u][v] = if here {
                    Some(v as u32)
                } else {
                    theirs[v].iter().find_map(|&v| image[u][v])
                };
            }
        }
        let mut map = vec![0; self.size()];
        for u in 0..self.size() {
            map[u] = image[u][map[u]]? as usize;
            for (&child, &below) in ours[u].iter().zip(&theirs[map[u]]) {
                map[child] = below;
            }
        }
        Some(map)
    }
}
