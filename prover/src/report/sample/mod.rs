//! The trees of a pump, and witnesses.
//!
//! `evaluate` turns C[Dⁱ[t]] into a first-order `program` that shares subtrees and contexts. From there
//! `measure` reads off the size, and `expand` writes the tree out if it is small enough. `top` finds the
//! nodes nearest to the root of one that is not. A `witness` takes the same way, once `extract` has made a term of it.

mod draw;
mod error;
mod evaluate;
mod expand;
mod extract;
mod measure;
mod program;
mod top;
mod tree;
mod witness;
mod writer;

pub(crate) use draw::{escaped, svg_element};
pub use error::SampleError;
pub(crate) use program::Program;
pub(crate) use tree::Tree;
pub(crate) use witness::{Form, Witness, terminal_named, turn};
pub use writer::TreeWriter;

use error::{Result, too_large};
use hopump_check::kernel::compute::Triple;
use hopump_check::kernel::terms::Terms;
use hopump_check::theorem::Evidence;
use hopump_check::{Grammar, Theorem};
use num_bigint::BigUint;
use tree::has_several_leaves;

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
    /// The witness of a bound, or the path or prefix that a violated property rejects. Where the theorem
    /// prints one, this is the same.
    Witness,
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
    /// The number of nodes, in decimal. For a word grammar, the number of letters.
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
    let (pump, rounds) = match (which, theorem.evidence()) {
        (Sample::Witness, _) => return sample_witness(theorem, format),
        (Sample::Pump(index), Evidence::Infinite { pump, .. }) => (pump, index.into()),
        (Sample::Chain(index), Evidence::Infinite { pump, chain }) => {
            let at = chain.as_ref().ok_or(SampleError::NoChain)?.at;
            (
                pump,
                u128::from(at.j) + u128::from(index) * u128::from(at.k),
            )
        }
        _ => return Err(SampleError::NoPump),
    };
    sample_triple(
        theorem.grammar(),
        theorem.terms(),
        pump.triple,
        rounds,
        format,
    )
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
    match format {
        SampleFormat::Term => Ok(tree(PRINTED_NODES)?.term()),
        SampleFormat::Word => tree(PRINTED_NODES)?
            .shown(grammar)
            .word(has_several_leaves(grammar)),
        SampleFormat::Size => decimal(
            grammar,
            program(terms, triple, rounds, SIZE_BITS)?.weigh(|_| true, SIZE_BITS)?,
        ),
        _ => picture(grammar, format, tree, |most| {
            Tree::top(grammar, terms, triple, rounds, most)
        }),
    }
}

fn sample_witness(theorem: &Theorem, format: SampleFormat) -> Result<String> {
    let (grammar, witness) = (theorem.grammar(), Witness::of(theorem, ENTRIES)?);
    let whole = || witness.tree(PRINTED_NODES);
    match (format, witness.form) {
        (SampleFormat::Term, _) => Ok(witness.text(&whole()?)),
        (SampleFormat::Word, Form::Tree) => {
            whole()?.shown(grammar).word(has_several_leaves(grammar))
        }
        (SampleFormat::Word, Form::Prefix) => whole()?.word(true),
        (SampleFormat::Word, Form::Path) => Ok(Vec::from_iter(
            whole()?.nodes().filter_map(|(name, _)| Some(turn(name)?.0)),
        )
        .join(" ")),
        (SampleFormat::Size, _) => decimal(grammar, witness.size(SIZE_BITS)?),
        _ => picture(
            grammar,
            format,
            |nodes| witness.tree(nodes),
            |most| witness.top(most),
        ),
    }
}

/// The size that is shown, given the number of nodes.
pub(crate) fn length(grammar: &Grammar, nodes: BigUint) -> BigUint {
    nodes - u32::from(grammar.is_of_words())
}

fn decimal(grammar: &Grammar, nodes: Option<BigUint>) -> Result<String> {
    match nodes {
        Some(nodes) => Ok(length(grammar, nodes).to_string()),
        None => too_large(format!("it has 2^{SIZE_BITS} nodes or more")),
    }
}

/// One of the formats that draw. `whole` and `top` get the most nodes that they may give.
fn picture(
    grammar: &Grammar,
    format: SampleFormat,
    whole: impl Fn(u64) -> Result<Tree>,
    top: impl Fn(usize) -> Option<Tree>,
) -> Result<String> {
    let tree = match format {
        SampleFormat::CutDot(most) | SampleFormat::CutSvg(most) => match top(most.into()) {
            Some(top) => top,
            // Sharing reaches some small trees that head reduction does not.
            None => whole(most.into())
                .or_else(|_| too_large("finding even its root passes the limit on work"))?,
        },
        _ => whole(DRAWN_NODES)?,
    };
    let tree = tree.shown(grammar);
    let is_graph = matches!(format, SampleFormat::Dot | SampleFormat::CutDot(_));
    Ok(if is_graph {
        draw::dot(&tree)
    } else {
        draw::svg(&tree)
    })
}

/// The program for a tree that is of use only if it has fewer than 2^bits nodes.
fn program(terms: &Terms, triple: Triple, rounds: u128, bits: u64) -> Result<Program> {
    // Where trees explode, an early one shows that long before a late one has used up its allowance.
    for early in PROBES.into_iter().filter(|early| early * 8 <= rounds) {
        if Program::evaluate(terms, triple, early, ENTRIES)?
            .weigh(|_| true, bits)?
            .is_none()
        {
            return too_large(format!(
                "the one after {early} rounds already has 2^{bits} nodes or more"
            ));
        }
    }
    Program::evaluate(terms, triple, rounds, ENTRIES)
}
