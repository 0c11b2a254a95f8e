//! The trees of a pump.
//!
//! `evaluate` turns C[Dⁱ[t]] into a first-order `program` that shares subtrees and contexts. From there
//! `measure` reads off the size, and `expand` writes the tree out if it is small enough. `top` finds the
//! nodes nearest to the root of one that is not.

mod draw;
mod error;
mod evaluate;
mod expand;
mod measure;
mod program;
mod top;
mod tree;

pub(crate) use draw::svg_element;
pub use error::SampleError;
pub(crate) use program::Program;
pub(crate) use tree::Tree;

use error::{Result, too_large};
use hopump_check::kernel::compute::Triple;
use hopump_check::kernel::terms::Terms;
use hopump_check::theorem::Evidence;
use hopump_check::{Grammar, Theorem};

/// The most nodes of a tree that is printed, and of one that is drawn.
const PRINTED_NODES: u64 = 10_000_000;
const DRAWN_NODES: u64 = 200_000;

/// The most binary digits of a size.
const SIZE_BITS: u64 = 1 << 21;

/// The entries that evaluation may make, besides those that it gets for each round.
const ENTRIES: usize = 4_000_000;

/// The numbers of rounds that are tried before a much larger one.
const PROBES: [u128; 2] = [64, 4_096];

/// Which tree to compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sample {
    /// `tree(C[Dⁱ[t]])`.
    Pump(u64),
    /// The chain's πᵢ, which is the pump's tree at j + i·k.
    Chain(u64),
}

/// How [`sample`] writes a tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SampleFormat {
    /// One term in `.hog` syntax.
    #[default]
    Term,
    /// The letters of a word, with spaces between them. The leaf is left out if the grammar has no other.
    Word,
    /// The number of nodes, in decimal.
    Size,
    /// A Graphviz graph.
    Dot,
    /// An SVG picture.
    Svg,
    /// As `Dot`, with at most this many nodes, from the root down. A leaf `⋯` stands for what is cut off.
    CutDot(u16),
    /// As `Svg`, and cut like [`CutDot`](Self::CutDot).
    CutSvg(u16),
}

/// One of the trees that a theorem promises, as text with no newline at its end.
///
/// Trees are computed with sharing, so [`SampleFormat::Size`] reaches far beyond what can be printed.
pub fn sample(theorem: &Theorem, which: Sample, format: SampleFormat) -> Result<String> {
    let Evidence::Infinite { pump, chain } = theorem.evidence() else { return Err(SampleError::NoPump) };
    let rounds = match (which, chain) {
        (Sample::Pump(index), _) => index.into(),
        (Sample::Chain(index), Some(chain)) => {
            u128::from(chain.at.j) + u128::from(index) * u128::from(chain.at.k)
        }
        (Sample::Chain(_), None) => return Err(SampleError::NoChain),
    };
    sample_triple(theorem.grammar(), theorem.terms(), pump.triple, rounds, format)
}

/// As [`sample`], for any triple. The terminal `a` with direction 1 is written `a_1`.
#[doc(hidden)]
pub fn sample_triple(
    grammar: &Grammar,
    terms: &Terms,
    triple: Triple,
    rounds: u128,
    format: SampleFormat,
) -> Result<String> {
    let tree = |nodes| program(terms, triple, rounds, 64)?.tree(grammar, terms, nodes);
    // Sharing reaches some small trees that head reduction does not.
    let top = |most: u16| match Tree::top(grammar, terms, triple, rounds, most.into()) {
        Some(top) => Ok(top),
        None => tree(most.into()).or_else(|_| too_large("finding even its root passes the limit on work")),
    };
    match format {
        SampleFormat::Term => Ok(tree(PRINTED_NODES)?.term()),
        SampleFormat::Word => {
            let leaves = grammar.terminals.iter().filter(|terminal| terminal.arity == 0).count();
            tree(PRINTED_NODES)?.word(leaves > 1)
        }
        SampleFormat::Dot => Ok(draw::dot(&tree(DRAWN_NODES)?)),
        SampleFormat::Svg => Ok(draw::svg(&tree(DRAWN_NODES)?)),
        SampleFormat::CutDot(most) => Ok(draw::dot(&top(most)?)),
        SampleFormat::CutSvg(most) => Ok(draw::svg(&top(most)?)),
        SampleFormat::Size => match program(terms, triple, rounds, SIZE_BITS)?.weigh(|_| true, SIZE_BITS)? {
            Some(size) => Ok(size.to_string()),
            None => too_large(format!("it has 2^{SIZE_BITS} nodes or more")),
        },
    }
}

/// The program for a tree that is of use only if it has fewer than 2^bits nodes.
fn program(terms: &Terms, triple: Triple, rounds: u128, bits: u64) -> Result<Program> {
    // Where trees explode, an early one shows that long before a late one has used up its allowance.
    for early in PROBES.into_iter().filter(|early| early * 8 <= rounds) {
        if Program::evaluate(terms, triple, early, ENTRIES)?.weigh(|_| true, bits)?.is_none() {
            return too_large(format!("the one after {early} rounds already has 2^{bits} nodes or more"));
        }
    }
    Program::evaluate(terms, triple, rounds, ENTRIES)
}
