//! The trees that a report draws. Every pump has a picture, however large its first tree.

use super::writer::Writer;
use crate::report::explain::document::{DRAWN_NODES, Picture};
use crate::report::explain::markup::{counted, power, short};
use crate::report::sample::{Program, Tree, length};
use hopump_check::certificate::proof::Progression;
use hopump_check::kernel::compute::Triple;

/// What evaluating one tree may spend. A report should not keep its reader waiting.
pub const ENTRIES: usize = 500_000;

/// The most trees that are drawn.
const DRAWN: u128 = 6;

/// The nodes of a tree that is cut. More would not be legible in half of the page.
pub const TOP_NODES: usize = 47;

/// The most binary digits of a size that is stated.
pub const BITS: u64 = 1_024;

impl Writer<'_> {
    /// The trees of the chain, or else of the pump, up to the first that is cut. That one is at least the second.
    pub fn pictures(&self, triple: Triple, chain: Option<Progression>) -> Vec<Picture> {
        let (grammar, terms) = (self.context.grammar, self.theorem.terms());
        let Progression { j, k } = chain.unwrap_or(Progression { j: 0, k: 1 });
        let mut pictures = Vec::new();
        for index in 0..DRAWN {
            let rounds = u128::from(j) + index * u128::from(k);
            let program = Program::evaluate(terms, triple, rounds, ENTRIES).ok();
            let whole = program
                .as_ref()
                .and_then(|program| program.tree(grammar, terms, DRAWN_NODES).ok());
            let Some(tree) = whole.or_else(|| Tree::top(grammar, terms, triple, rounds, TOP_NODES))
            else {
                break;
            };
            let (tree, unit) = (tree.shown(grammar), self.unit());
            let size = match program
                .filter(|_| tree.is_cut())
                .map(|program| program.weigh(|_| true, BITS))
            {
                _ if !tree.is_cut() => counted(tree.size(), unit),
                Some(Ok(Some(size))) => {
                    format!("the top of ${}$ {unit}s", short(&length(grammar, size)))
                }
                Some(Ok(None)) => {
                    format!(
                        "the top of $≥ 2^{{{}}}$ {unit}s",
                        BITS - u64::from(self.of_words())
                    )
                }
                _ => "the top only".into(),
            };
            let member = if chain.is_some() {
                format!("π_{{{index}}} = ")
            } else {
                String::new()
            };
            let title = format!(
                "${member}‹w{}›(C[{}])$, {size}",
                self.member(),
                power("D", rounds, "t")
            );
            let is_last = tree.is_cut() && index > 0;
            pictures.push(Picture {
                title,
                tree,
                is_term: false,
            });
            if is_last {
                break;
            }
        }
        if pictures.is_empty() {
            let term = Tree::of_term(grammar, terms, triple, TOP_NODES);
            pictures.extend(term.map(|tree| Picture {
                title: "The term $C[t]$".into(),
                tree,
                is_term: true,
            }));
        }
        pictures
    }
}
