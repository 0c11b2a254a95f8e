//! From a pump to a strict chain: numbers j and k such that each of the trees at j, j + k,
//! j + 2k, … embeds strictly in the next. `docs/proofs/chain.md` has the rules that certify one.
//!
//! The search goes from the outside in:
//!
//! 1. This file tries a few pumps in turn, since one may have a short chain where another has none
//!    within reach. It does so at each `effort`, by iterative deepening, so that small chains are
//!    found first and cheaply.
//! 2. `strict` looks for a chain on the triple (C, D, t) of one pump. Where no embedding shows it
//!    at once, it lowers the order of the triple and looks again. The pump search finds the typings
//!    that this takes.
//! 3. `embedding` finds the embeddings of terms on which every chain rests.
//!
//! `given_triple` starts at stage 2, with a triple that the caller has written. `failure` tells an
//! attempt that has failed from a limit that ends the run.

mod effort;
mod embedding;
mod failure;
mod given_triple;
mod strict;

pub use given_triple::{TripleChain, chain_of_triple, chain_of_triple_with, embeds};

use super::meter::{Meter, Outcome};
use super::options::{ChainMode, Unknown, refused};
use super::pump::{self, Slice};
use effort::{Effort, WORK_PER_STEP};
use failure::{Failure, OUT_OF_WORK, no_chain};
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::calculus::statement::Context;
use hopump_kernel::certificate::proof::{Proof, Pump};
use hopump_kernel::{limits, rules};
use strict::ChainSearch;

/// All the work that `--chain auto` may add for a small pump: about a third of a second. More would
/// find more chains, and delay every answer that has none.
const AUTO_WORK: u64 = 2_500_000;

/// For a large pump it may add this many passes over it, which is enough for two links.
const AUTO_PASSES: u64 = 4;

/// It leaves alone a pump of more steps. The chain would take over ten seconds and ten megabytes.
const AUTO_MOST_STEPS: u64 = 400_000;

/// How many pumps are tried in turn. More would add little: later ones are mostly the first with
/// another place for the hole.
const MOST_PUMPS: usize = 4;

/// A pump for which a chain is sought.
struct Candidate {
    pump: Pump,
    triple: Triple,
}

/// The proof of an infinite language: the pump of `slice` or a later one from `others`, with a
/// chain if one is found. If none is, the text says why.
pub fn extend(
    context: &mut Context,
    slice: &Slice,
    others: &mut pump::Search,
    mode: ChainMode,
    meter: &mut Meter,
) -> Result<(Proof, Option<String>), Unknown> {
    let first = pump::pump(slice);
    meter.activity = "looking for a chain";
    let reason = match search(context, &first, others, mode, meter) {
        Ok(proof) => return Ok((proof, None)),
        // Falling back to the pump here would make the certificate depend on the machine.
        Err(Failure::Limit(limit)) => {
            let message = format!("{limit}; a pump was found, and --chain skip certifies it");
            return Err(Unknown(message));
        }
        Err(Failure::NoChain(reason)) => reason,
    };

    match mode {
        ChainMode::Require => {
            let message = format!("the language is infinite, but no chain was found: {reason}");
            Err(Unknown(message))
        }
        ChainMode::Auto | ChainMode::Skip => {
            let proof = Proof::Infinite {
                pump: Box::new(first),
                chain: None,
            };
            let shortfall = format!("no chain was found: {reason}; --chain require tries harder");
            Ok((proof, Some(shortfall)))
        }
    }
}

/// Tries each pump at each effort. A further pump is looked for only when those before it have
/// failed. The reason for a failure is always about the first, since that one is then certified.
fn search(
    context: &mut Context,
    first: &Pump,
    others: &mut pump::Search,
    mode: ChainMode,
    meter: &mut Meter,
) -> Result<Proof, Failure> {
    let steps = first.derivation.steps.len() as u64;
    let until = work_limit(mode, steps, meter)?;

    let mut candidates = vec![Candidate::new(context, first.clone())?];
    let mut may_find_pumps = true;
    let mut reason = OUT_OF_WORK.to_string();
    for effort in Effort::rising(steps) {
        for position in 0..MOST_PUMPS {
            if position == candidates.len() && may_find_pumps {
                match others.run(effort.allowance(until, meter), meter)? {
                    Outcome::Found(slice) => {
                        candidates.push(Candidate::new(context, pump::pump(&slice))?);
                    }
                    Outcome::Exhausted | Outcome::Paused => {
                        may_find_pumps = !others.is_at_last_resort();
                    }
                }
            }
            if position == candidates.len() || meter.work >= until {
                break;
            }

            let Candidate { pump, triple } = &candidates[position];
            match ChainSearch::new(context, meter, effort, until).any_chain(*triple) {
                Ok(chain) => {
                    return Ok(Proof::Infinite {
                        pump: Box::new(pump.clone()),
                        chain: Some(chain),
                    });
                }
                Err(Failure::NoChain(why)) if position == 0 => reason = why,
                Err(Failure::NoChain(_)) => {}
                Err(Failure::Limit(limit)) => return Err(Failure::Limit(limit)),
            }
        }
    }
    Err(Failure::NoChain(reason))
}

/// What the meter will show when the search is to give up, for a pump of so many steps.
fn work_limit(mode: ChainMode, steps: u64, meter: &Meter) -> Result<u64, Failure> {
    match mode {
        ChainMode::Require => Ok(u64::MAX),
        ChainMode::Auto | ChainMode::Skip => {
            if steps > AUTO_MOST_STEPS {
                return no_chain("the pump is too large for the work allowed");
            }
            Ok(meter.work + AUTO_WORK + AUTO_PASSES * WORK_PER_STEP * steps)
        }
    }
}

impl Candidate {
    /// A pump holds no terms, so its triple is taken from the checker as that accepts it.
    fn new(context: &mut Context, pump: Pump) -> Result<Self, Unknown> {
        context.terms.budget = context.terms.spent + limits::WORK_CEILING;
        let triple = rules::pump::check(context, &pump).map_err(refused)?.triple;
        Ok(Candidate { pump, triple })
    }
}
