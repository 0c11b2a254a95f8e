//! The steps Spine, Descend and Word, their arithmetic, and the size of the chain's trees.
//! `docs/proofs/chain.md` proves them sound.
//!
//! Strict(j, k) says of a triple that its trees at j, j + k, j + 2k, … each embed strictly in the
//! next.

pub mod embedding;
pub mod empty_leaves;
pub mod word_to_leaves;
pub mod words;

use super::pump::linearity;
use super::pump::markers::{self, System};
use crate::calculus::compute::Triple;
use crate::calculus::derivation::GroundTypes;
use crate::calculus::output::Input;
use crate::calculus::statement::Context;
use crate::calculus::terms::{Term, Terms};
use crate::certificate::proof::{
    Chain, Descend, Leaves, Linearity, Link, Marks, Progression, Transformation,
};
use crate::limits;
use crate::rejection::{Condition, Result, at_most, require, within};
use num_bigint::BigUint;

/// A chain that has been checked: size(πi) ≤ exp_height(c·i + d).
#[derive(Clone, Debug)]
pub struct Chained {
    pub at: Progression,
    pub height: u32,
    pub c: BigUint,
    pub d: BigUint,
    /// For each link, the triples that it passes through.
    pub stages: Vec<Stage>,
}

#[derive(Clone, Copy, Debug)]
pub struct Stage {
    /// The output of PDT, in a Descend step.
    pub directed: Option<Triple>,
    /// The preprocessed word triple.
    pub word: Triple,
    /// The output of FTr.
    pub first: Triple,
    /// The output of STr.
    pub lowered: Triple,
}

pub fn check(context: &mut Context, chain: &Chain, top: Triple) -> Result<Chained> {
    // Each link lowers the order, so an honest chain has no more links than that.
    at_most(
        "the links of a chain",
        chain.links.len() as u64,
        limits::ORDER.into(),
    )?;
    let in_link = |position: usize| within(format!("link {position}"));

    // Triples go down the links.
    let mut stages = Vec::new();
    let mut triple = top;
    for (position, link) in chain.links.iter().enumerate() {
        let stage = transform(context, link, triple).map_err(in_link(position))?;
        triple = stage.lowered;
        stages.push(stage);
    }

    // Strict comes back up. `lowered_at` ends as its progression just below the first link.
    let mut at = spine(context, triple, chain).map_err(within("Spine"))?;
    let mut lowered_at = at;
    for (position, link) in chain.links.iter().enumerate().rev() {
        lowered_at = at;
        at = word_step(link, at).map_err(in_link(position))?;
        if let Some(descend) = &link.descend {
            at = descend_step(descend, at).map_err(in_link(position))?;
        }
    }

    let terms = &mut context.terms;
    let size = match stages.first() {
        // A word is measured one order lower, and has one node more than that tree has leaves.
        Some(&Stage {
            directed: None,
            lowered,
            ..
        }) => {
            let mut size = size_bound(terms, lowered, lowered_at)?;
            size.d += 1u32;
            size
        }
        Some(_) | None => size_bound(terms, top, at)?,
    };
    Ok(Chained {
        at,
        height: size.height,
        c: size.c,
        d: size.d,
        stages,
    })
}

/// `exp_height(c·i + d)`.
struct SizeBound {
    height: u32,
    c: BigUint,
    d: BigUint,
}

/// The term `C[D^(j+i·k)[t]]` has size c·i + d, and its normal form is at most a tower above that.
fn size_bound(terms: &mut Terms, triple: Triple, at: Progression) -> Result<SizeBound> {
    let size_of_d = terms.size(triple.d)?;
    let size_of_c = terms.size(triple.c)?;
    let size_of_t = terms.size(triple.t)?;
    Ok(SizeBound {
        height: triple.order(terms),
        c: &size_of_d * at.k,
        d: size_of_c + size_of_d * at.j + size_of_t,
    })
}

/// Spine: a strict outside derivation at (j, k) gives Strict(j, k).
fn spine(context: &mut Context, triple: Triple, chain: &Chain) -> Result<Progression> {
    let is_strict = embedding::weak(context, triple, &chain.spine)?;
    let expected = "an outside derivation that dives under a terminal of the spine";
    require(is_strict, "the chain is strict", expected, "a weak one")?;
    Ok(chain.spine.at)
}

/// Word: the leaves of the lowered trees spell the words, so Strict passes from the one to the
/// other.
fn word_step(link: &Link, lowered: Progression) -> Result<Progression> {
    link.first.source(link.second.source(lowered)?)
}

/// Descend: where the directed trees embed weakly and their paths strictly, they embed strictly.
fn descend_step(descend: &Descend, paths: Progression) -> Result<Progression> {
    carries_over(
        "the weak chain covers the progression",
        descend.weak.at,
        descend.at,
    )?;
    carries_over(
        "the strict chain of paths covers the progression",
        paths,
        descend.at,
    )?;
    descend.directed.source(descend.at)
}

/// A chain holds from any later start on its progression, and for any multiple of its period.
fn carries_over(condition: Condition, from: Progression, to: Progression) -> Result<()> {
    let starts_on_it = to.j >= from.j && (to.j - from.j).is_multiple_of(from.k);
    let stays_on_it = to.k > 0 && to.k.is_multiple_of(from.k);
    require(
        starts_on_it && stays_on_it,
        condition,
        format_args!("a part of {} + {}·i", from.j, from.k),
        format_args!("{} + {}·i", to.j, to.k),
    )
}

/// Takes a triple through one link, to a triple of lower order.
fn transform(context: &mut Context, link: &Link, mut triple: Triple) -> Result<Stage> {
    let mut directed = None;
    if let Some(descend) = &link.descend {
        let output = direct(context, &descend.directed, &descend.linearity, triple)?;
        embedding::weak(context, output, &descend.weak)?;
        triple = words::path(&mut context.terms, output)?;
        directed = Some(output);
    }
    words::require_word(context, triple)?;
    let word = words::preprocess(&mut context.terms, triple)?;
    let first = first(context, &link.first, word)?;
    Ok(Stage {
        directed,
        word,
        first,
        lowered: second(context, &link.second, first)?,
    })
}

/// The output of PDT, which must be linear.
pub fn direct(
    context: &mut Context,
    step: &Transformation<Marks>,
    linearity: &Linearity,
    triple: Triple,
) -> Result<Triple> {
    let n = triple.order(&context.terms).max(1);
    let input = step.input(&mut context.terms, triple)?;
    let output =
        markers::check(context, System::Pdt, n, &step.derivation, step.roots, input)?.triple;
    linearity::check(context, linearity, output)?;
    Ok(output)
}

/// The output of FTr.
pub fn first(context: &mut Context, step: &Transformation<()>, triple: Triple) -> Result<Triple> {
    let input = step.input(&mut context.terms, triple)?;
    Ok(word_to_leaves::check(context, step, input)?.triple)
}

/// The output of STr.
pub fn second(
    context: &mut Context,
    step: &Transformation<Leaves>,
    triple: Triple,
) -> Result<Triple> {
    let input = step.input(&mut context.terms, triple)?;
    Ok(empty_leaves::check(context, step, input)?.triple)
}

impl<L> Transformation<L> {
    /// C[D^lead[□]], D^period[□] and D^offset[t].
    pub fn input(&self, terms: &mut Terms, triple: Triple) -> Result<Input> {
        require(
            self.period > 0,
            "a transformation's period is positive",
            "1 or more",
            0,
        )?;
        let hole = terms.make(Term::Hole(terms.facts(triple.t).sort))?;
        let lead = terms.power(triple.d, self.lead, hole)?;
        let c = terms.plug(triple.c, lead)?;
        let d = terms.power(triple.d, self.period, hole)?;
        let t = terms.power(triple.d, self.offset, triple.t)?;
        Ok(Input {
            triple: Triple { c, d, t },
            hole,
            ground_types: GroundTypes::Plain,
        })
    }

    /// The new triple at i stands for the old one at lead + period·i + offset.
    pub fn source(&self, at: Progression) -> Result<Progression> {
        let period = u64::from(self.period);
        let j = u64::from(self.lead) + period * u64::from(at.j) + u64::from(self.offset);
        let k = period * u64::from(at.k);
        at_most("a chain's start and period", j.max(k), u32::MAX.into())?;
        Ok(Progression {
            j: j as u32,
            k: k as u32,
        })
    }
}
