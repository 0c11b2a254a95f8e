//! The steps Spine, Descend and Word, their arithmetic, and the size of the chain's trees.
//! `docs/proofs/chain.md` proves them sound.
//!
//! Strict(j, k) says of a triple that its trees at j, j + k, j + 2k, … each embed strictly in the next.

pub mod embedding;
pub mod empty_leaves;
pub mod word_to_leaves;
pub mod words;

use super::pump::linearity;
use super::pump::markers::{self, System};
use crate::calculus::{Context, Input, Term, Terms, Triple};
use crate::certificate::proof::{
    Chain, Descend, Leaves, Linearity, Link, Marks, Progression, Transformation,
};
use crate::limits;
use crate::rejection::{Result, at_most, broken, require, within};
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
    let place = |position: usize| within(format!("link {position}"));
    let (mut stages, mut triple) = (Vec::new(), top);
    for (position, link) in chain.links.iter().enumerate() {
        let stage = transform(context, link, triple).map_err(place(position))?;
        triple = stage.lowered;
        stages.push(stage);
    }
    let mut at = spine(context, triple, chain).map_err(within("Spine"))?;
    let mut below = at;
    for (position, link) in chain.links.iter().enumerate().rev() {
        below = at;
        at = word_step(link, at).map_err(place(position))?;
        if let Some(descend) = &link.descend {
            at = descend_step(descend, at).map_err(place(position))?;
        }
    }

    // A word has one node more than the lowered tree has leaves.
    let (measured, Progression { j, k }, extra) = match stages.first() {
        Some(&Stage {
            directed: None,
            lowered,
            ..
        }) => (lowered, below, 1u32),
        _ => (top, at, 0),
    };
    let terms = &mut context.terms;
    let pump = terms.size(measured.d)?;
    let d = terms.size(measured.c)? + &pump * j + terms.size(measured.t)? + extra;
    Ok(Chained {
        at,
        height: measured.order(terms),
        c: pump * k,
        d,
        stages,
    })
}

/// Spine: a strict outside derivation at (j, k) gives Strict(j, k).
fn spine(context: &mut Context, triple: Triple, chain: &Chain) -> Result<Progression> {
    let expected = "an outside derivation that dives under a terminal of the spine";
    require(
        embedding::weak(context, triple, &chain.spine)?,
        "the chain is strict",
        expected,
        "a weak one",
    )?;
    Ok(chain.spine.at)
}

/// Word: the leaves of the lowered trees spell the words, so Strict passes from the one to the other.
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
fn carries_over(condition: &'static str, from: Progression, to: Progression) -> Result<()> {
    if to.j >= from.j
        && (to.j - from.j).is_multiple_of(from.k)
        && to.k > 0
        && to.k.is_multiple_of(from.k)
    {
        return Ok(());
    }
    broken(
        condition,
        format!("a part of {} + {}·i", from.j, from.k),
        format!("{} + {}·i", to.j, to.k),
    )
}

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
    let (n, input) = (
        triple.order(&context.terms).max(1),
        step.input(&mut context.terms, triple)?,
    );
    let output =
        markers::check(context, System::Pdt, n, &step.derivation, step.roots, input)?.triple;
    linearity::check(context, linearity, output)?;
    Ok(output)
}

/// The output of FTr.
pub fn first(context: &mut Context, step: &Transformation<()>, triple: Triple) -> Result<Triple> {
    let input = step.input(&mut context.terms, triple)?;
    Ok(word_to_leaves::check(context, step, input)?.0)
}

/// The output of STr.
pub fn second(
    context: &mut Context,
    step: &Transformation<Leaves>,
    triple: Triple,
) -> Result<Triple> {
    let input = step.input(&mut context.terms, triple)?;
    Ok(empty_leaves::check(context, step, input)?.0)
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
        let (c, d) = (
            terms.plug(triple.c, lead)?,
            terms.power(triple.d, self.period, hole)?,
        );
        let t = terms.power(triple.d, self.offset, triple.t)?;
        Ok(Input {
            triple: Triple { c, d, t },
            hole,
            stated: false,
        })
    }

    /// The new triple at i stands for the old one at lead + period·i + offset.
    pub fn source(&self, at: Progression) -> Result<Progression> {
        let times = |index: u32| u64::from(index) * u64::from(self.period);
        let (j, k) = (
            times(at.j) + u64::from(self.lead) + u64::from(self.offset),
            times(at.k),
        );
        at_most("a chain's start and period", j.max(k), u32::MAX.into())?;
        Ok(Progression {
            j: j as u32,
            k: k as u32,
        })
    }
}
