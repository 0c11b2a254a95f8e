//! Runs the two searches side by side, improves what they find, and has the checker accept it.

mod bound;
pub mod chain;
mod derivation;
mod flow;
mod graph;
mod interner;
mod meter;
pub mod options;
mod program;
mod pump;

use crate::stack::roomy;
use bound::{Found, Problem};
use hopump_check::certificate::proof::{Bound, Proof, Rule, Weight};
use hopump_check::kernel::statement::Context;
use hopump_check::{Certificate, Grammar, Rejection, Theorem, limits};
use meter::{Meter, Outcome};
use options::{ChainMode, Interim, Options, Proved, Searches, Unknown, refused};
use program::Program;
use std::rc::Rc;

/// The least work in the first turn of the pump search. With 30 units a node, it finds most loops at once.
const TURN: u64 = 20_000;

/// Without `--tight`, the work for the true maximum: a few milliseconds, which do for textbook examples.
const SHARPENING: u64 = 60_000;

/// Without `--tight`, the work for deciding whether a bounded language is empty: about a second.
const EMPTINESS: u64 = 10_000_000;

/// Decides whether the weights of the grammar's trees are bounded, and has the checker accept the proof.
///
/// The same grammar and options give the same certificate, unless a limit cuts a `tight` run short. The
/// search uses a second thread.
pub fn prove(grammar: &Grammar, options: &Options) -> Result<Proved, Unknown> {
    let meter = &mut Meter::new(options);
    let mut context = Context::new(grammar, limits::WORK_CEILING).map_err(refused)?;
    let program = Rc::new(Program::of_grammar(&context));
    let (shared, terms, n) = (&*program, &context.terms, context.statement.order.max(1));
    let find_pump = |meter: &mut Meter| {
        if !matches!(options.searches, Searches::Both | Searches::PumpOnly) {
            return Ok(None);
        }
        let (mut search, mut turn) =
            (pump::Search::new(program.clone(), n), TURN + 30 * shared.nodes.len() as u64);
        loop {
            match search.run(turn, meter)? {
                Outcome::Found(slice) => return Ok(Some((slice, search))),
                Outcome::Exhausted => return Ok(None),
                Outcome::Paused => turn += turn / 4,
            }
        }
    };
    let find_bound = |meter: &mut Meter| {
        let problem = (options.searches != Searches::PumpOnly).then(|| Problem::new(shared, terms));
        let Some(problem) = problem.flatten() else { return Ok(None) };
        let only = if let Searches::Lane(lane) = options.searches { Some(lane) } else { None };
        Ok(if let Outcome::Found(found) = problem.any(only, meter)? { Some((found, problem)) } else { None })
    };
    meter.activity = "looking for a pump or a bound";
    match meter.both(|meter| roomy(shared.nodes.len(), || find_pump(meter)), find_bound) {
        (Ok(Some((slice, mut search))), _) => {
            let alone = || Proof::Infinite { pump: Box::new(pump::pump(&slice)), chain: None };
            if options.chain == ChainMode::Skip {
                return proved(accept(grammar, alone()), None);
            }
            options.interim.iter().for_each(|receive| receive(Interim::Pump));
            let (proof, shortfall) = chain::extend(&mut context, &slice, &mut search, options.chain, meter)?;
            drop((context, search));
            match accept(grammar, proof) {
                // The search pays for each part of a chain separately, and the checker for all of them at once.
                Err(limit @ Rejection::Limit { .. }) if options.chain == ChainMode::Auto => proved(
                    accept(grammar, alone()),
                    Some(format!("the chain that was found is too large to check: {limit}")),
                ),
                result => proved(result, shortfall),
            }
        }
        (_, Ok(Some((found, problem)))) => sharpen(grammar, &problem, found, options, meter),
        (Err(limit), _) | (_, Err(limit)) => Err(limit),
        _ => Err(Unknown("the searches have ended without a certificate".into())),
    }
}

fn proved(result: Result<Theorem, Rejection>, shortfall: Option<String>) -> Result<Proved, Unknown> {
    Ok(Proved { theorem: result.map_err(refused)?, shortfall })
}

/// What `hopump-check` would say of the proof's file.
fn accept(grammar: &Grammar, proof: Proof) -> Result<Theorem, Rejection> {
    let certificate = Certificate { grammar: grammar.clone(), proof };
    let bytes = certificate.to_bytes();
    // Decoding widens a byte to eight at the most, so a smaller file is within both limits on size.
    if bytes.len() > limits::DECODED_BYTES / 8 {
        Certificate::from_bytes(&bytes)?;
    }
    hopump_check::check(certificate)
}

/// Accepts a bound in format version 1 if Opaque can stand for each of its Tame steps.
fn accept_bound(grammar: &Grammar, bound: Bound) -> Result<Theorem, Rejection> {
    if bound.derivation.steps.iter().any(|step| step.rule == Rule::Tame) {
        let mut older = bound.clone();
        let tame = older.derivation.steps.iter_mut().filter(|step| step.rule == Rule::Tame);
        tame.for_each(|step| step.rule = Rule::Opaque);
        if let Ok(theorem) = accept(grammar, Proof::Finite(older)) {
            return Ok(theorem);
        }
    }
    accept(grammar, Proof::Finite(bound))
}

/// Goes on from some bound to "empty", or to the true maximum.
fn sharpen(
    grammar: &Grammar,
    problem: &Problem,
    found: Found,
    options: &Options,
    meter: &mut Meter,
) -> Result<Proved, Unknown> {
    let known = match found.weight {
        Weight::Number(number) if !found.exact => number,
        Weight::Number(_) | Weight::None => return proved(accept_bound(grammar, found.bound), None),
        _ => u64::MAX,
    };
    meter.activity = "looking for the least bound";
    if options.tight {
        let first = accept_bound(grammar, found.bound).map_err(refused)?;
        options.interim.iter().for_each(|receive| receive(Interim::Bound(first.clone().into())));
        let too_large = || "the greatest weight is too large to certify".to_string();
        let shortfall = match problem.least(known, true, u64::MAX, meter) {
            Ok(Outcome::Found(least)) => match accept_bound(grammar, least.bound) {
                Err(Rejection::Limit { .. }) => too_large(),
                result => return proved(result, None),
            },
            Ok(_) => too_large(),
            Err(limit) => format!("this may not be the least bound: {limit}"),
        };
        return Ok(Proved { theorem: first, shortfall: Some(shortfall) });
    }
    let mut sharper = problem.least(known, false, SHARPENING, meter)?;
    meter.activity = "deciding whether the language is empty";
    if let Outcome::Paused = sharper {
        sharper = if found.exact { Outcome::Exhausted } else { problem.empty(EMPTINESS, meter)? };
    }
    let (bound, shortfall) = match sharper {
        Outcome::Found(sharper) => (sharper.bound, None),
        Outcome::Exhausted => (found.bound, None),
        Outcome::Paused => {
            (found.bound, Some("the language may even be empty; --tight goes on to decide that".into()))
        }
    };
    proved(accept_bound(grammar, bound), shortfall)
}
