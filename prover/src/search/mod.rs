//! Runs the two searches side by side, improves what they find, and has the checker accept it.

mod accept;
mod bound;
pub mod chain;
mod derivation;
mod graph;
mod interner;
mod ir;
pub mod list;
mod meter;
pub mod options;
mod pump;
mod sharpen;

use crate::stack::roomy;
use accept::accept;
use bound::{Found, Problem};
use hopump_check::certificate::proof::Proof;
use hopump_check::kernel::statement::Context;
use hopump_check::rules::bound::order::Side;
use hopump_check::{Grammar, Rejection, Theorem, limits};
use ir::program::Program;
use meter::{Meter, Outcome};
use options::{ChainMode, Interim, Options, Proved, Searches, Unknown, refused};
use std::rc::Rc;

/// The least work in the first turn of the pump search. With 30 units a node, it finds most loops at once.
const TURN: u64 = 20_000;

const ENDED: &str = "the searches have ended without a certificate";

/// Decides whether the weights of the grammar's trees are bounded, or whether its property holds, and has
/// the checker accept the proof.
///
/// The same grammar and options give the same certificate, unless a limit is reached after some bound has
/// been found. The search uses a second thread.
pub fn prove(grammar: &Grammar, options: &Options) -> Result<Proved, Unknown> {
    let meter = &mut Meter::new(options);
    let mut context = Context::new(grammar, limits::WORK_CEILING).map_err(refused)?;
    let only = if let Searches::Lane(lane) = options.searches {
        Some(lane)
    } else {
        None
    };
    let question = grammar.question.as_ref();
    if question.is_some_and(|question| question.kind.is_property()) {
        return settle(&context, only, meter);
    }
    let program = Rc::new(Program::of_grammar(&context, None));
    if let Some(most) =
        question.and_then(|question| question.ceiling(|a| grammar.terminals[a.at()].counted, 0))
        && let Some(problem) = Problem::new(&program, &context.terms, question)
        && let Some(found) = problem.ceiling(most)
    {
        return sharpen::sharpen(grammar, &problem, found, options, meter);
    }
    let narrowed = question.map_or_else(
        || program.clone(),
        |_| Rc::new(Program::of_grammar(&context, question)),
    );
    let (shared, terms, n) = (&*program, &context.terms, context.statement.order.max(1));
    let find_pump = |meter: &mut Meter| {
        if !matches!(
            options.searches,
            Searches::Both | Searches::PumpOnly | Searches::Deciding(_)
        ) {
            return Ok(None);
        }
        let (mut search, mut turn) = (
            pump::Search::new(narrowed.clone(), n),
            TURN + 30 * shared.nodes.len() as u64,
        );
        loop {
            match search.run(turn, meter)? {
                Outcome::Found(slice) => return Ok(Some((slice, search))),
                Outcome::Exhausted => return Ok(None),
                Outcome::Paused => turn += turn / 4,
            }
        }
    };
    let find_bound = |meter: &mut Meter| {
        let problem =
            (options.searches != Searches::PumpOnly).then(|| Problem::new(shared, terms, question));
        let Some(problem) = problem.flatten() else {
            return Ok(None);
        };
        Ok(if let Outcome::Found(found) = problem.any(only, meter)? {
            Some((found, problem))
        } else {
            None
        })
    };
    meter.activity = "looking for a pump or a bound";
    match meter.both(
        |meter| roomy(shared.nodes.len(), || find_pump(meter)),
        find_bound,
    ) {
        (Ok(Some((slice, mut search))), _) => {
            let alone = || Proof::Infinite {
                pump: Box::new(pump::pump(&slice)),
                chain: None,
            };
            if options.chain == ChainMode::Skip {
                return proved(accept(grammar, alone(), None), None);
            }
            options
                .interim
                .iter()
                .for_each(|receive| receive(Interim::Pump));
            let (proof, shortfall) =
                chain::extend(&mut context, &slice, &mut search, options.chain, meter)?;
            drop((context, search));
            match accept(grammar, proof, None) {
                // The search pays for each part of a chain separately, and the checker for all of them at once.
                Err(limit @ Rejection::Limit { .. }) if options.chain == ChainMode::Auto => proved(
                    accept(grammar, alone(), None),
                    Some(format!(
                        "the chain that was found is too large to check: {limit}"
                    )),
                ),
                result => proved(result, shortfall),
            }
        }
        (_, Ok(Some((found, problem)))) => {
            sharpen::sharpen(grammar, &problem, found, options, meter)
        }
        (Err(limit), _) | (_, Err(limit)) => Err(limit),
        _ => Err(Unknown(ENDED.into())),
    }
}

fn proved(
    result: Result<Theorem, Rejection>,
    shortfall: Option<String>,
) -> Result<Proved, Unknown> {
    Ok(Proved {
        theorem: result.map_err(refused)?,
        shortfall,
    })
}

/// Decides a property.
fn settle(context: &Context, only: Option<usize>, meter: &mut Meter) -> Result<Proved, Unknown> {
    meter.activity = "deciding the property";
    let program = Program::of_grammar(context, None);
    let problem = Problem::new(&program, &context.terms, context.grammar.question.as_ref());
    let proof = match problem
        .map(|problem| problem.decide(only, u64::MAX, meter))
        .transpose()?
    {
        Some(Outcome::Found(Found {
            bound,
            side: Side::Upper,
            ..
        })) => Proof::Holds(bound),
        Some(Outcome::Found(Found { bound, .. })) => Proof::Violated(bound),
        _ => return Err(Unknown(ENDED.into())),
    };
    proved(accept(context.grammar, proof, None), None)
}
