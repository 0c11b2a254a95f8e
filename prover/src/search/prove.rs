//! The steps from a grammar to a theorem.

use super::accept::accept;
use super::bound::{Found, Problem};
use super::chain;
use super::ir::program::Program;
use super::meter::{Meter, Outcome};
use super::options::{ChainMode, Interim, Options, Proved, Unknown, refused};
use super::pump::{self, Slice};
use super::selection::Searches;
use super::sharpen::sharpen;
use crate::stack::roomy;
use hopump_check::{Grammar, Rejection, Theorem};
use hopump_kernel::calculus::statement::Context;
use hopump_kernel::certificate::proof::Proof;
use hopump_kernel::limits;
use hopump_kernel::rules::bound::order::Side;
use hopump_reader::reread_question;
use std::rc::Rc;

/// The work in the first turn of the pump search is this, and so much for each node of the program.
/// That finds most loops in one turn. A longer turn would keep the other methods waiting.
const FIRST_TURN: u64 = 20_000;
const FIRST_TURN_PER_NODE: u64 = 30;

/// Each turn is longer than the last by one part in so many.
const TURN_GROWTH: u64 = 4;

const ENDED: &str = "the searches have ended without a certificate";

/// Decides whether the weights of the grammar's trees are bounded, or whether its property holds,
/// and has the checker accept the proof.
///
/// The same grammar and options give the same certificate, unless a limit is reached after some
/// bound has been found. The search uses a second thread.
pub fn prove(grammar: &Grammar, options: &Options) -> Result<Proved, Unknown> {
    prove_with(grammar, options, Searches::Both, &mut Meter::new(options))
}

/// [`prove`], with only some of the searches, or under other limits.
pub fn prove_with(
    grammar: &Grammar,
    options: &Options,
    searches: Searches,
    meter: &mut Meter,
) -> Result<Proved, Unknown> {
    let context = Context::new(grammar, limits::WORK_CEILING, reread_question).map_err(refused)?;
    if grammar.asks_property() {
        return decide_property(&context, options, searches, meter);
    }

    let question = grammar.question.as_ref();
    let program = Rc::new(Program::of_grammar(&context, None));
    if let Some((found, problem)) = bound_by_automaton(&context, &program) {
        announce(options, Interim::Searched);
        return sharpen(grammar, &problem, found, options, searches, meter);
    }

    // The pump search needs the automaton in its program. The bound search adds it on demand.
    let narrowed = match question {
        Some(_) => Rc::new(Program::of_grammar(&context, question)),
        None => program.clone(),
    };
    let program = &*program;
    let nodes = program.nodes.len();
    let order = context.statement.order.max(1);
    let terms = &context.terms;

    meter.activity = "looking for a pump or a bound";
    let (pumped, bounded) = meter.both(
        |meter| {
            if !searches.include_pump() {
                return Ok(None);
            }
            roomy(nodes, || find_pump(narrowed.clone(), order, nodes, meter))
        },
        |meter| {
            if !searches.include_bound() {
                return Ok(None);
            }
            match Problem::new(program, terms, question) {
                Some(problem) => find_bound(problem, searches, meter),
                None => Ok(None),
            }
        },
    );

    announce(options, Interim::Searched);
    match (pumped, bounded) {
        (Ok(Some((slice, search))), _) => prove_infinite(context, &slice, search, options, meter),
        (_, Ok(Some((found, problem)))) => {
            sharpen(grammar, &problem, found, options, searches, meter)
        }
        (Err(limit), _) | (_, Err(limit)) => Err(limit),
        (Ok(None), Ok(None)) => Err(Unknown(ENDED.into())),
    }
}

/// A property holds if no tree is rejected, so it is decided as emptiness is.
fn decide_property(
    context: &Context,
    options: &Options,
    searches: Searches,
    meter: &mut Meter,
) -> Result<Proved, Unknown> {
    meter.activity = "deciding the property";
    let program = Program::of_grammar(context, None);
    let question = context.grammar.question.as_ref();
    let Some(problem) = Problem::new(&program, &context.terms, question) else {
        return Err(Unknown(ENDED.into()));
    };
    let outcome = problem.decide(searches.emptiness_strategies(), u64::MAX, meter)?;
    let Outcome::Found(found) = outcome else {
        return Err(Unknown(ENDED.into()));
    };

    announce(options, Interim::Searched);
    let proof = match found.side {
        Side::Upper => Proof::Holds(found.bound),
        Side::Lower => Proof::Violated(found.bound),
    };
    proved(accept(context.grammar, proof, None), None)
}

/// An automaton without a cycle, such as that of one word, bounds its own trees with no search.
fn bound_by_automaton<'a>(
    context: &'a Context,
    program: &'a Program,
) -> Option<(Found, Problem<'a>)> {
    let grammar = context.grammar;
    let question = grammar.question.as_ref()?;
    let most = question.ceiling(|terminal| grammar.terminals[terminal.at()].counted, 0)?;
    let problem = Problem::new(program, &context.terms, Some(question))?;
    Some((problem.ceiling(most)?, problem))
}

/// The first pump, and the search, which can go on to others. `nodes` is the size of the grammar's
/// program without its question.
fn find_pump(
    program: Rc<Program>,
    order: u32,
    nodes: usize,
    meter: &mut Meter,
) -> Result<Option<(Slice, pump::Search)>, Unknown> {
    let mut search = pump::Search::new(program, order);
    let mut turn = FIRST_TURN + FIRST_TURN_PER_NODE * nodes as u64;
    loop {
        match search.run(turn, meter)? {
            Outcome::Found(slice) => return Ok(Some((slice, search))),
            Outcome::Exhausted => return Ok(None),
            Outcome::Paused => turn += turn / TURN_GROWTH,
        }
    }
}

/// The first bound, and the problem, on which a better one can be sought.
fn find_bound<'a>(
    problem: Problem<'a>,
    searches: Searches,
    meter: &mut Meter,
) -> Result<Option<(Found, Problem<'a>)>, Unknown> {
    match problem.any(searches.strategies(), meter)? {
        Outcome::Found(found) => Ok(Some((found, problem))),
        Outcome::Exhausted | Outcome::Paused => Ok(None),
    }
}

/// Goes on from a pump to a chain, as far as the options ask.
fn prove_infinite(
    mut context: Context,
    slice: &Slice,
    mut search: pump::Search,
    options: &Options,
    meter: &mut Meter,
) -> Result<Proved, Unknown> {
    let grammar = context.grammar;
    if options.chain == ChainMode::Skip {
        return proved(accept_pump_alone(grammar, slice), None);
    }

    announce(options, Interim::Pump);
    let (proof, shortfall) = chain::extend(&mut context, slice, &mut search, options.chain, meter)?;
    // The checker needs the memory.
    drop(context);
    drop(search);

    match accept(grammar, proof, None) {
        // The search pays for each part of a chain separately, and the checker for all at once.
        Err(limit @ Rejection::Limit { .. }) if options.chain == ChainMode::Auto => {
            let shortfall = format!("the chain that was found is too large to check: {limit}");
            proved(accept_pump_alone(grammar, slice), Some(shortfall))
        }
        result => proved(result, shortfall),
    }
}

fn announce(options: &Options, interim: Interim) {
    if let Some(receive) = &options.interim {
        receive(interim);
    }
}

fn accept_pump_alone(grammar: &Grammar, slice: &Slice) -> Result<Theorem, Rejection> {
    let proof = Proof::Infinite {
        pump: Box::new(pump::pump(slice)),
        chain: None,
    };
    accept(grammar, proof, None)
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
