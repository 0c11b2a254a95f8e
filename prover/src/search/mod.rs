//! Runs the two searches in turns, improves what they find, and has the checker accept it.

mod bound;
pub mod chain;
mod derivation;
mod flow;
mod interner;
mod meter;
pub mod options;
mod program;
mod pump;

use hopump_check::certificate::proof::{Bound, Proof, Weight};
use hopump_check::kernel::statement::Context;
use hopump_check::{Certificate, Grammar, Rejection, limits};
use meter::{Meter, Outcome};
use options::{ChainMode, Interim, Options, Proved, Searches, Unknown, refused};
use program::Program;
use std::rc::Rc;

/// The least work in one turn of a search.
const TURN: u64 = 20_000;

/// Work for deciding whether a language known to be bounded is empty.
const EMPTINESS: u64 = 20_000_000;

/// Without `--tight`, a maximum up to this is still found if that takes next to no work.
const SMALL_MAXIMUM: u64 = 64;

/// Decides whether the weights of the grammar's trees are bounded, and has the checker accept the proof.
///
/// The same grammar and options give the same certificate, unless a limit cuts a `tight` run short.
pub fn prove(grammar: &Grammar, options: &Options) -> Result<Proved, Unknown> {
    let mut meter = Meter::new(options);
    let (proof, shortfall) = decide(grammar, options, &mut meter)?;
    let check = |proof| hopump_check::check(Certificate { grammar: grammar.clone(), proof });
    let pump_alone = match &proof {
        Proof::Infinite { pump, chain: Some(_) } if options.chain == ChainMode::Auto => Some(pump.clone()),
        _ => None,
    };
    match (check(proof), pump_alone) {
        (Ok(theorem), _) => Ok(Proved { theorem, shortfall }),
        // The search pays for each part of a chain separately, and the checker for all of them at once.
        (Err(limit @ Rejection::Limit { .. }), Some(pump)) => Ok(Proved {
            theorem: check(Proof::Infinite { pump, chain: None }).map_err(refused)?,
            shortfall: Some(format!("the chain that was found is too large to check: {limit}")),
        }),
        (Err(rejection), _) => Err(refused(rejection)),
    }
}

fn decide(
    grammar: &Grammar,
    options: &Options,
    meter: &mut Meter,
) -> Result<(Proof, Option<String>), Unknown> {
    let mut context = Context::new(grammar, limits::WORK_CEILING).map_err(refused)?;
    let program = Rc::new(Program::of_grammar(&context));
    let n = context.statement.order.max(1);
    let mut pumps = (options.searches != Searches::BoundOnly).then(|| pump::Search::new(program.clone(), n));
    // Most infinite languages are settled in the first turn, so the other search is set up after it.
    let mut bounds = None;
    let mut turn = TURN + 30 * program.nodes.len() as u64;
    let mut has_tree = false;
    loop {
        if let Some(search) = &mut pumps {
            meter.activity = "looking for a pump";
            // Where no loop gains without markers, a pump is all but ruled out.
            let share = if search.hopeful() { turn } else { turn / 8 };
            match search.run(share, meter)? {
                Outcome::Found(slice) if options.chain == ChainMode::Skip => {
                    return Ok((Proof::Infinite { pump: Box::new(pump::pump(&slice)), chain: None }, None));
                }
                Outcome::Found(slice) => {
                    options.interim.iter().for_each(|receive| receive(Interim::Pump));
                    return chain::extend(&mut context, &slice, search, options.chain, meter);
                }
                outcome => {
                    has_tree = search.has_tree();
                    pumps.take_if(|_| matches!(outcome, Outcome::Exhausted));
                }
            }
        }
        let start =
            || (options.searches != Searches::PumpOnly).then(|| bound::Search::any(&program)).flatten();
        if let Some(search) = bounds.get_or_insert_with(start) {
            meter.activity = "looking for a bound";
            match search.run(turn, meter)? {
                Outcome::Found(bound) => {
                    drop((pumps, bounds));
                    if let Some(receive) = options.interim.as_ref().filter(|_| options.tight) {
                        let first =
                            Certificate { grammar: grammar.clone(), proof: Proof::Finite(bound.clone()) };
                        hopump_check::check(first)
                            .into_iter()
                            .for_each(|theorem| receive(Interim::Bound(theorem.into())));
                    }
                    let (bound, shortfall) = sharpen(&program, bound, has_tree, options.tight, meter)?;
                    return Ok((Proof::Finite(bound), shortfall));
                }
                Outcome::Exhausted => bounds = Some(None),
                Outcome::Paused => {}
            }
        } else if pumps.is_none() {
            return Err(Unknown("the searches have ended without a certificate".into()));
        }
        turn += turn / 4;
    }
}

/// Goes on from some bound to "empty", or to the true maximum.
fn sharpen(
    program: &Rc<Program>,
    bound: Bound,
    has_tree: bool,
    tight: bool,
    meter: &mut Meter,
) -> Result<(Bound, Option<String>), Unknown> {
    let known = match bound::weight(&bound) {
        Weight::None => return Ok((bound, None)),
        Weight::Number(number) => number,
        _ => u64::MAX,
    };
    meter.activity = "looking for the least bound";
    if tight {
        let caps =
            (0..=6).chain((8..64).step_by(4)).map(|power| 1u64 << power).take_while(|&cap| cap < known);
        return Ok(match run(bound::Search::exact(program, caps.chain([known])), u64::MAX, meter) {
            Ok(Outcome::Found(least)) => (least, None),
            Ok(_) => (bound, Some("the greatest weight is too large to certify".into())),
            Err(limit) => (bound, Some(format!("this may not be the least bound: {limit}"))),
        });
    }
    if program.nodes.len() as u64 <= TURN
        && let Outcome::Found(least) =
            run(bound::Search::exact(program, [known.min(SMALL_MAXIMUM)].into_iter()), TURN, meter)?
    {
        return Ok((least, None));
    }
    if has_tree {
        return Ok((bound, None));
    }
    meter.activity = "deciding whether the language is empty";
    Ok(match run(bound::Search::empty(program), EMPTINESS, meter)? {
        Outcome::Found(empty) => (empty, None),
        Outcome::Exhausted => (bound, None),
        Outcome::Paused => {
            (bound, Some("the language may even be empty; --tight goes on to decide that".into()))
        }
    })
}

/// Runs a search until it ends or has done `work` units.
fn run(search: Option<bound::Search>, work: u64, meter: &mut Meter) -> Result<Outcome<Bound>, Unknown> {
    let Some(mut search) = search else { return Ok(Outcome::Exhausted) };
    let until = meter.work.saturating_add(work);
    loop {
        match search.run(TURN, meter)? {
            Outcome::Paused if meter.work < until => {}
            outcome => return Ok(outcome),
        }
    }
}
