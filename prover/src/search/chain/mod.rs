//! From a pump to a strict chain. `docs/proofs/chain.md` describes the steps, and `docs/contributing/search.md` the search.

mod embedding;
mod given_triple;
mod strict;

pub use given_triple::{TripleChain, chain_of_triple, chain_of_triple_with, embeds};

use super::meter::{Meter, Outcome};
use super::options::{ChainMode, Unknown, refused};
use super::pump::{self, Slice};
use hopump_check::certificate::proof::{Proof, Pump};
use hopump_check::kernel::compute::Triple;
use hopump_check::kernel::statement::Context;
use hopump_check::{limits, rules};
use strict::{Effort, Failure, PASS, Strict};

/// All the work that `--chain auto` may add for a small pump: about a third of a second.
const AUTO_WORK: u64 = 2_500_000;

/// For a large pump it may add this many passes over it, which do for two links.
const AUTO_PASSES: u64 = 4;

/// It leaves alone a pump of more steps. The chain would take over ten seconds and ten megabytes.
const AUTO_STEPS: u64 = 400_000;

/// How many pumps are tried in turn. Later ones are mostly the first with another place for the hole.
const PUMPS: usize = 4;

/// The proof of an infinite language: the pump of `slice` or a later one, with a chain if one is found.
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
            return Err(Unknown(format!(
                "{limit}; a pump was found, and --chain skip certifies it"
            )));
        }
        Err(Failure::NoChain(reason)) => reason,
    };
    match mode {
        ChainMode::Require => Err(Unknown(format!(
            "the language is infinite, but no chain was found: {reason}"
        ))),
        _ => Ok((
            Proof::Infinite {
                pump: Box::new(first),
                chain: None,
            },
            Some(format!(
                "no chain was found: {reason}; --chain require tries harder"
            )),
        )),
    }
}

fn search(
    context: &mut Context,
    first: &Pump,
    others: &mut pump::Search,
    mode: ChainMode,
    meter: &mut Meter,
) -> Result<Proof, Failure> {
    let size = first.derivation.steps.len() as u64;
    let until = match mode {
        ChainMode::Require => u64::MAX,
        _ if size <= AUTO_STEPS => meter.work + AUTO_WORK + AUTO_PASSES * PASS * size,
        _ => {
            return Err(Failure::NoChain(
                "the pump is too large for the work allowed".into(),
            ));
        }
    };
    let mut pumps = vec![(triple_of(context, first)?, first.clone())];
    let mut more = true;
    let mut reason = None;
    for effort in Effort::rising(size) {
        for position in 0..PUMPS {
            if position == pumps.len() && more {
                match others.run(effort.work.min(until.saturating_sub(meter.work)), meter)? {
                    Outcome::Found(slice) => {
                        let pump = pump::pump(&slice);
                        pumps.push((triple_of(context, &pump)?, pump));
                    }
                    _ => more = !others.is_at_last_resort(),
                }
            }
            let Some((triple, pump)) = pumps.get(position).filter(|_| meter.work < until) else {
                break;
            };
            match (Strict {
                context,
                meter,
                effort,
                until,
            })
            .top(*triple, None)
            {
                Ok(chain) => {
                    return Ok(Proof::Infinite {
                        pump: Box::new(pump.clone()),
                        chain: Some(chain),
                    });
                }
                Err(Failure::NoChain(why)) if position == 0 => reason = Some(why),
                Err(Failure::NoChain(_)) => {}
                Err(limit) => return Err(limit),
            }
        }
    }
    Err(Failure::NoChain(
        reason.unwrap_or("the work allowed ran out".into()),
    ))
}

/// The certificate holds no terms, so the triple is taken from the checker as it accepts the pump.
fn triple_of(context: &mut Context, pump: &Pump) -> Result<Triple, Unknown> {
    context.terms.budget = context.terms.spent + limits::WORK_CEILING;
    Ok(rules::pump::check(context, pump).map_err(refused)?.triple)
}
