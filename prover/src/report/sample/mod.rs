//! The trees of a pump, and witnesses.
//!
//! `claim` says which trees a theorem has. `evaluate` turns C[Dⁱ[t]] into a first-order `program`
//! that shares subtrees and contexts. From there `measure` reads off the size, and `expand` writes
//! the `tree` out if it is small enough. If it is not, `top` finds the nodes nearest to its root.
//! A `witness` takes the same way, once `extract` has made a term of its derivation.

mod claim;
mod draw;
mod error;
mod evaluate;
mod expand;
mod extract;
mod layout;
mod measure;
mod program;
mod syntax;
mod top;
mod tree;
mod witness;
mod writer;

pub(crate) use claim::Form;
pub(crate) use draw::{escaped, svg_element};
pub use error::SampleError;
pub(crate) use program::Program;
pub(crate) use syntax::{lowered_digits, variable_name};
pub(crate) use tree::{Label, Leaf, Tree};
pub(crate) use witness::{Turn, Witness, terminal_named};
pub use writer::{TreeNotation, TreeWriter};

use error::{Result, too_large};
use expand::WRITTEN_SIZE_BITS;
use hopump_check::{Grammar, Theorem};
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::calculus::terms::Terms;
use hopump_kernel::certificate::proof::Progression;
use num_bigint::BigUint;

/// The most nodes of a tree that is printed, and of one that is drawn.
const PRINTED_NODES: u64 = 10_000_000;
const DRAWN_NODES: u64 = 200_000;

/// The most binary digits of a size.
const SIZE_BITS: u64 = 1 << 21;

/// The entries that evaluation may make, besides those that it gets for each round.
const ENTRIES: usize = 4_000_000;

/// The numbers of rounds that are tried before a much larger one. If trees explode, an early tree
/// shows that long before a late one has used up its allowance.
const PROBES: [u128; 2] = [64, 4_096];

/// A probe is worth its cost if at least this many times its rounds are asked for.
const PROBE_RATIO: u128 = 8;

/// Which tree to compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sample {
    /// `tree(C[Dⁱ[t]])`.
    Pump(u64),
    /// The chain's πᵢ, which is the pump's tree at j + i·k.
    Chain(u64),
    /// The witness of a bound, or the path or prefix that a violated property rejects. Where the
    /// theorem prints one, this is the same.
    Witness,
}

/// How [`sample`] writes a tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SampleFormat {
    /// One term in `.hog` syntax.
    #[default]
    Term,
    /// The letters of a word, with spaces between them. The leaf is left out if the grammar has no
    /// other. A word of characters is one string, with escapes for `\` and for what cannot be seen.
    Word,
    /// The number of nodes, in decimal. For a word grammar, the number of letters.
    Size,
    /// A Graphviz graph.
    Dot,
    /// An SVG picture.
    Svg,
    /// As `Dot`, with at most this many nodes, from the root down. A leaf `⋯` stands for what is
    /// cut off.
    CutDot(u16),
    /// As `Svg`, and cut like [`CutDot`](Self::CutDot).
    CutSvg(u16),
}

/// One of the trees that a theorem promises, as text with no newline at its end.
///
/// Trees are computed with sharing, so [`SampleFormat::Size`] reaches far beyond what can be
/// printed.
pub fn sample(theorem: &Theorem, which: Sample, format: SampleFormat) -> Result<String> {
    let (triple, rounds) = match which {
        Sample::Witness => return sample_witness(theorem, format),
        Sample::Pump(index) => {
            let (triple, _) = claim::pump(theorem)?;
            (triple, index.into())
        }
        Sample::Chain(index) => {
            let (triple, chain) = claim::pump(theorem)?;
            let chain = chain.ok_or(SampleError::NoChain)?;
            (triple, rounds_at(chain, index))
        }
    };
    sample_triple(theorem.grammar(), theorem.terms(), triple, rounds, format)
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
    let program = |bits| evaluate_after_probes(terms, triple, rounds, bits);
    let whole = |most| program(WRITTEN_SIZE_BITS)?.tree(grammar, terms, most);
    let top = |most| Tree::top(grammar, terms, triple, rounds, most);
    let drawn = || whole(DRAWN_NODES).map(|tree| tree.shown(grammar));
    let cut = |most| top_or_whole(most, top, whole).map(|tree| tree.shown(grammar));
    match format {
        SampleFormat::Term => Ok(whole(PRINTED_NODES)?.term()),
        SampleFormat::Word => whole(PRINTED_NODES)?.shown(grammar).word(Leaf::of(grammar)),
        SampleFormat::Size => decimal(grammar, program(SIZE_BITS)?.size(SIZE_BITS)?),
        SampleFormat::Dot => Ok(draw::dot(&drawn()?)),
        SampleFormat::Svg => Ok(draw::svg(&drawn()?)),
        SampleFormat::CutDot(most) => Ok(draw::dot(&cut(most)?)),
        SampleFormat::CutSvg(most) => Ok(draw::svg(&cut(most)?)),
    }
}

fn sample_witness(theorem: &Theorem, format: SampleFormat) -> Result<String> {
    let grammar = theorem.grammar();
    let witness = Witness::of(theorem, ENTRIES)?;
    let whole = |most| witness.tree(most);
    let top = |most| witness.top(most);
    let drawn = || whole(DRAWN_NODES).map(|tree| tree.shown(grammar));
    let cut = |most| top_or_whole(most, top, whole).map(|tree| tree.shown(grammar));
    match format {
        SampleFormat::Term => Ok(witness.as_term(&whole(PRINTED_NODES)?)),
        SampleFormat::Word => witness.as_word(whole(PRINTED_NODES)?),
        SampleFormat::Size => decimal(grammar, witness.size(SIZE_BITS)?),
        SampleFormat::Dot => Ok(draw::dot(&drawn()?)),
        SampleFormat::Svg => Ok(draw::svg(&drawn()?)),
        SampleFormat::CutDot(most) => Ok(draw::dot(&cut(most)?)),
        SampleFormat::CutSvg(most) => Ok(draw::svg(&cut(most)?)),
    }
}

/// The rounds of the pump that give the chain's tree with this index.
pub(crate) fn rounds_at(chain: Progression, index: u64) -> u128 {
    u128::from(chain.j) + u128::from(index) * u128::from(chain.k)
}

/// The size that is shown, given the number of nodes. The end mark of a word is no letter.
pub(crate) fn shown_size(grammar: &Grammar, nodes: BigUint) -> BigUint {
    if grammar.is_of_words() {
        nodes - 1u32
    } else {
        nodes
    }
}

fn decimal(grammar: &Grammar, nodes: Option<BigUint>) -> Result<String> {
    match nodes {
        Some(nodes) => Ok(shown_size(grammar, nodes).to_string()),
        None => too_large(format!("it has 2^{SIZE_BITS} nodes or more")),
    }
}

/// At most `most` nodes of a tree. `top` and `whole` get the most nodes that they may give.
fn top_or_whole(
    most: u16,
    top: impl Fn(usize) -> Option<Tree>,
    whole: impl Fn(u64) -> Result<Tree>,
) -> Result<Tree> {
    if let Some(tree) = top(most.into()) {
        return Ok(tree);
    }
    // Sharing reaches some small trees that head reduction does not.
    whole(most.into()).or_else(|_| too_large("finding even its root passes the limit on work"))
}

/// The program for a tree that is of use only if it has fewer than 2^bits nodes.
fn evaluate_after_probes(
    terms: &Terms,
    triple: Triple,
    rounds: u128,
    bits: u64,
) -> Result<Program> {
    for probe in PROBES {
        if rounds < probe * PROBE_RATIO {
            continue;
        }
        let size = Program::evaluate(terms, triple, probe, ENTRIES)?.size(bits)?;
        if size.is_none() {
            return too_large(format!(
                "the one after {probe} rounds already has 2^{bits} nodes or more"
            ));
        }
    }
    Program::evaluate(terms, triple, rounds, ENTRIES)
}
