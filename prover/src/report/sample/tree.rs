//! A tree written out. It is flat, so nothing that handles it needs recursion.

use super::error::{Result, SampleError, too_large};
use hopump_check::Grammar;
use hopump_kernel::calculus::terms::{Symbol, Terms};
use hopump_kernel::index::SymbolId;
use hopump_reader::characters::letters::Letter;
use hopump_reader::words::{letter, terminal, unescaped};

/// The most bytes that the names of a tree's nodes may take.
const NAME_BYTES: usize = 200_000_000;

/// The name of a leaf that stands for what is cut off. No terminal can have it.
pub const CUT: &str = "⋯";

/// The terminal `a` with direction 1 is named `a_1`.
pub fn symbol_name(grammar: &Grammar, terms: &Terms, symbol: SymbolId) -> String {
    if let Symbol::Directed(inner, direction) = terms.symbol(symbol) {
        format!("{}_{direction}", symbol_name(grammar, terms, inner))
    } else {
        terminal(&terms.show_symbol(grammar, symbol))
    }
}

#[derive(PartialEq, Eq)]
pub struct Label {
    pub name: String,
    pub arity: usize,
}

/// Whether a word is written with the leaf that ends it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Leaf {
    Written,
    Omitted,
}

impl Leaf {
    /// A leaf says something only if the grammar has several.
    pub fn of(grammar: &Grammar) -> Leaf {
        let terminals = grammar.terminals.iter();
        let leaves = terminals.filter(|terminal| terminal.arity == 0).count();
        if leaves > 1 {
            Leaf::Written
        } else {
            Leaf::Omitted
        }
    }
}

pub struct Tree {
    pub(super) labels: Vec<Label>,
    /// The label of each node. Nodes are numbered in this order.
    pub(super) preorder: Vec<u32>,
    spelling: Spelling,
}

/// How the labels make up a word.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spelling {
    /// They are letters, with spaces between them.
    Spaced,
    /// They are characters or classes, with nothing between them.
    Joined,
}

impl Tree {
    pub(super) fn new(labels: Vec<Label>, preorder: Vec<u32>) -> Self {
        Tree {
            labels,
            preorder,
            spelling: Spelling::Spaced,
        }
    }

    pub fn size(&self) -> usize {
        self.preorder.len()
    }

    pub fn is_cut(&self) -> bool {
        let is_cut = |label: &Label| label.arity == 0 && label.name == CUT;
        self.labels.iter().any(is_cut)
    }

    /// Whether no node has several children.
    pub fn is_word(&self) -> bool {
        self.nodes().all(|node| node.arity <= 1)
    }

    pub(super) fn check_length(&self) -> Result<()> {
        let bytes: usize = self.nodes().map(|node| node.name.len()).sum();
        if bytes > NAME_BYTES {
            return too_large(format!(
                "the names of its nodes take more than {NAME_BYTES} bytes"
            ));
        }
        Ok(())
    }

    /// The tree as the user sees it. In a grammar of words that is the letters without the end
    /// mark, so the last node lacks its child, and there may be no node at all. A letter that is a
    /// class of characters is shown as one of them.
    pub fn shown(mut self, grammar: &Grammar) -> Tree {
        if !grammar.is_of_words() {
            return self;
        }

        if let Some(&last) = self.preorder.last() {
            let last = &self.labels[last as usize];
            let is_end_mark = last.arity == 0 && last.name != CUT;
            if is_end_mark {
                self.preorder.pop();
            }
        }

        if grammar.is_of_characters() {
            return self.joined(Letter::shown_example);
        }
        for label in self.labels.iter_mut().filter(|label| label.arity == 1) {
            // A letter keeps its quotes if it would else pass for the mark of a cut.
            let letter = letter(&label.name);
            if letter != CUT {
                label.name = letter;
            }
        }
        self
    }

    /// Spells each letter of a grammar of characters in this way.
    pub(super) fn joined(mut self, spell: impl Fn(&Letter) -> String) -> Tree {
        for label in self.labels.iter_mut().filter(|label| label.arity == 1) {
            if let Some(letter) = Letter::named(&unescaped(&label.name)) {
                label.name = spell(&letter);
            }
        }
        self.spelling = Spelling::Joined;
        self
    }

    /// The label of each node, in preorder.
    pub fn nodes(&self) -> impl Iterator<Item = &Label> {
        self.preorder
            .iter()
            .map(|&label| &self.labels[label as usize])
    }

    /// The children of each node.
    pub fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.size()];
        // Each node stands here once for each child that it still lacks.
        let mut parents: Vec<usize> = Vec::new();
        for (node, label) in self.nodes().enumerate() {
            if let Some(parent) = parents.pop() {
                children[parent].push(node);
            }
            parents.extend(std::iter::repeat_n(node, label.arity));
        }
        children
    }

    /// As in `a (b e) e`.
    pub fn term(&self) -> String {
        self.term_with(|text, name| text.push_str(name))
    }

    /// As `term`, where `write` appends a name.
    pub fn term_with(&self, write: impl Fn(&mut String, &str)) -> String {
        let mut text = String::new();
        // For each node that is still open, the number of children that it lacks.
        let mut open: Vec<usize> = Vec::new();
        for node in self.nodes() {
            if let Some(lacking) = open.last_mut() {
                *lacking -= 1;
                text.push_str(if node.arity > 0 { " (" } else { " " });
            }
            write(&mut text, &node.name);

            if node.arity > 0 {
                open.push(node.arity);
            }
            while open.last() == Some(&0) {
                open.pop();
                // The root has no parentheses.
                if !open.is_empty() {
                    text.push(')');
                }
            }
        }
        text
    }

    /// As in `a b b`.
    pub fn word(&self, leaf: Leaf) -> Result<String> {
        let mut text = String::new();
        for Label { name, arity } in self.nodes() {
            if *arity > 1 {
                return Err(SampleError::NotAWord(name.clone()));
            }
            if *arity == 0 && leaf == Leaf::Omitted {
                continue;
            }

            if self.spelling == Spelling::Joined {
                text += name;
                continue;
            }
            if !text.is_empty() {
                text.push(' ');
            }
            if name.starts_with('"') {
                text += &letter(name);
            } else {
                text += name;
            }
        }
        Ok(text)
    }

    /// The image of each node under a homeomorphic embedding in `other`. Takes quadratic time.
    pub fn embedding(&self, other: &Tree) -> Option<Vec<usize>> {
        let our_children = self.children();
        let their_children = other.children();
        let our_labels: Vec<&Label> = self.nodes().collect();
        let their_labels: Vec<&Label> = other.nodes().collect();

        // `image[u][v]` is where u goes when its subtree embeds in that of v.
        let mut image = vec![vec![None::<u32>; other.size()]; self.size()];
        for u in (0..self.size()).rev() {
            for v in (0..other.size()).rev() {
                let mut pairs = our_children[u].iter().zip(&their_children[v]);
                let goes_to_v = our_labels[u] == their_labels[v]
                    && our_children[u].len() <= their_children[v].len()
                    && pairs.all(|(&ours, &theirs)| image[ours][theirs].is_some());
                image[u][v] = if goes_to_v {
                    Some(v as u32)
                } else {
                    their_children[v].iter().find_map(|&child| image[u][child])
                };
            }
        }

        // Until a node has its image, its entry is the root of the subtree that it must go into.
        let mut map = vec![0; self.size()];
        for u in 0..self.size() {
            map[u] = image[u][map[u]]? as usize;
            for (&ours, &theirs) in our_children[u].iter().zip(&their_children[map[u]]) {
                map[ours] = theirs;
            }
        }
        Some(map)
    }
}
