//! The trees that a report draws. Every pump has a picture, however large its first tree.

use super::chain::EVERY_INDEX;
use super::writer::Writer;
use crate::report::explain::document::{DRAWN_NODES, Picture};
use crate::report::explain::phrases::{counted, short};
use crate::report::sample::{Program, Tree, rounds_at, shown_size};
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::certificate::proof::Progression;

/// What evaluating one tree may spend. A report should not keep its reader waiting.
pub const ENTRIES: usize = 500_000;

/// The most trees that are drawn.
const DRAWN: u64 = 6;

/// The nodes of a tree that is cut. More would not be legible in half of the page.
pub const TOP_NODES: usize = 47;

/// The most binary digits of a size that is stated.
pub const BITS: u64 = 1_024;

impl Writer<'_> {
    /// The trees of the chain, or else of the pump. They end with the first that is cut, but not
    /// before the second. If even the first is out of reach, the picture is of its term.
    pub fn pictures(&self, triple: Triple, chain: Option<Progression>) -> Vec<Picture> {
        let mut pictures = Vec::new();
        for index in 0..DRAWN {
            let rounds = rounds_at(chain.unwrap_or(EVERY_INDEX), index);
            let label = match chain {
                Some(_) => format!("π_{{{index}}} = "),
                None => String::new(),
            };
            let Some(picture) = self.picture(triple, rounds, &label) else {
                break;
            };
            let is_last = picture.tree.is_cut() && index > 0;
            pictures.push(picture);
            if is_last {
                break;
            }
        }

        let grammar = self.context.grammar;
        if pictures.is_empty()
            && let Some(tree) = Tree::of_term(grammar, self.theorem.terms(), triple, TOP_NODES)
        {
            pictures.push(Picture {
                title: format!("The term ${}$", self.pumped(0)),
                tree,
                is_term: true,
            });
        }
        pictures
    }

    /// The tree after these rounds, or its top. `label` begins the formula in its title.
    fn picture(&self, triple: Triple, rounds: u128, label: &str) -> Option<Picture> {
        let grammar = self.context.grammar;
        let terms = self.theorem.terms();
        let program = Program::evaluate(terms, triple, rounds, ENTRIES).ok();
        let whole = program
            .as_ref()
            .and_then(|program| program.tree(grammar, terms, DRAWN_NODES).ok());
        let tree = match whole {
            Some(whole) => whole,
            None => Tree::top(grammar, terms, triple, rounds, TOP_NODES)?,
        };
        let tree = tree.shown(grammar);

        let size = if tree.is_cut() {
            self.size_of_cut_tree(program.as_ref())
        } else {
            counted(tree.size(), self.unit())
        };
        let member = self.member();
        let pumped = self.pumped(rounds);
        Some(Picture {
            title: format!("${label}‹w{member}›({pumped})$, {size}"),
            tree,
            is_term: false,
        })
    }

    fn size_of_cut_tree(&self, program: Option<&Program>) -> String {
        match program.map(|program| program.size(BITS)) {
            Some(Ok(Some(nodes))) => {
                let size = shown_size(self.context.grammar, nodes);
                format!("the top of ${}$ {}s", short(&size), self.unit())
            }
            Some(Ok(None)) => format!("the top of {}", self.size_past_bits()),
            Some(Err(_)) | None => "the top only".into(),
        }
    }

    /// The size of a tree with 2^BITS nodes or more. A word has one letter fewer than it has nodes.
    pub fn size_past_bits(&self) -> String {
        let exponent = if self.of_words() { BITS - 1 } else { BITS };
        format!("$≥ 2^{{{exponent}}}$ {}s", self.unit())
    }
}
