//! The search for upper and lower bound types: a few lanes that take turns. `docs/contributing/search.md` says why each exists.

mod analysis;
mod branching;
mod chart;
mod frames;
mod graphs;
mod hiding;
mod ladder;
mod lane;
mod lesson;
mod levels;
mod strategies;
mod summaries;
mod table;
mod taming;
mod tracing;
mod typing;
mod values;
mod witness;

use super::ir::lambda_lifting::Ground;
use super::ir::program::Program;
use super::ir::states::Code;
use super::ir::{lambda_lifting, loops};
use super::meter::{Meter, Outcome};
use super::options::Unknown;
use chart::Chart;
use hopump_check::certificate::proof::{Rule, Shape, Weight};
use hopump_check::grammar::question::Question;
use hopump_check::kernel::terms::Terms;
use ladder::Ladder;
use lane::{Lane, Setback};
use levels::{Beyond, Level, NONE, Scale, ZERO};

use std::collections::VecDeque;
use summaries::Summaries;
use table::Table;
use taming::Taming;
use values::{APART, Nesting};

pub use lane::Found;
pub use strategies::{EmptinessStrategy, ExactStrategy, Strategy};

/// A turn is under a millisecond, so that a lane with a small proof wins before one with a large one.
const TURN: u64 = 5_000;

/// A turn also lets a lane pass over the code a few times, which is all that merged closures need.
const TURN_PER_OPERATION: u64 = 20;

/// Merged closures are tried up to this number. Past it, they have probably merged a letter into a loop.
const MERGED_CAP: u64 = 4;

/// What a loop wraps round a function mostly stops mattering after two rounds: one to replace what came in,
/// and one to repeat it. Lines are cheaper, and can wait twice as long.
const ROUNDS: u32 = 2;

/// Without numbers graphs are small, and nearly always decide first. They take this many turns at once.
const GRAPHS_SHARE: u64 = 4;

const GRAPHS: Option<Nesting> = None;

/// A grammar, ready for the searches.
pub struct Problem<'a> {
    code: Code<'a>,
    /// Beside a narrowed language, the whole one.
    whole: Option<Code<'a>>,
    blank: Table<'a>,
}

/// 1, 2, 4, … and then `last`. All the scales before one take about as long as it does.
fn doubling(last: u64) -> impl Iterator<Item = Option<u64>> {
    (0..64)
        .map(|power| 1 << power)
        .take_while(move |&cap| cap < last)
        .chain([last])
        .map(Some)
}

impl<'a> Problem<'a> {
    pub fn new(
        program: &'a Program,
        terms: &'a Terms,
        question: Option<&'a Question>,
    ) -> Option<Self> {
        let lift = |question: Option<&'a Question>| {
            let ground = match question {
                Some(_) => Ground::FunctionOfState,
                None => Ground::Tree,
            };
            let mut functions = lambda_lifting::lift(program, ground)?;
            loops::mark(&mut functions);
            Some(Code::new(functions, question))
        };
        let whole = question
            .filter(|question| !question.kind.is_property())
            .and_then(|_| lift(None));
        Some(Problem {
            code: lift(question)?,
            whole,
            blank: Table::new(program, terms),
        })
    }

    /// The bound that the automaton itself sets, if it has no cycle.
    pub fn ceiling(&self, most: u64) -> Option<Found> {
        let mut table = self.blank.clone();
        let ty = table.ground(Weight::Number(most), Some(0));
        let root = table.writer.step(Rule::Ceiling, ty, Vec::new());
        table.finish(root, false).ok()
    }

    /// Looks for any bound.
    pub fn any(
        &self,
        strategies: &[Strategy],
        meter: &mut Meter,
    ) -> Result<Outcome<Found>, Unknown> {
        // Opaque values and lines have no states, but a bound on the whole language covers each part.
        let whole = self.whole.as_ref().unwrap_or(&self.code);
        let floor = if self.whole.is_some() { NONE } else { ZERO };
        let lanes = [
            self.ladder(
                Some(Nesting::Merge(0)),
                floor,
                Beyond::Nothing,
                doubling(MERGED_CAP),
            )
            .boxed(),
            Ladder {
                code: whole,
                ..self.ladder(GRAPHS, ZERO, Beyond::Nothing, doubling(u64::MAX))
            }
            .boxed(),
            self.ladder(GRAPHS, NONE, Beyond::Fin, doubling(u64::MAX))
                .boxed(),
            self.ladder(
                Some(Nesting::Fold(ROUNDS)),
                NONE,
                Beyond::Nothing,
                [Some(u64::MAX)],
            )
            .boxed(),
            Box::new(Taming::new(whole, self.blank.clone(), true)),
            Box::new(Taming::new(whole, self.blank.clone(), false)),
            Ladder {
                code: whole,
                ..self.ladder(
                    Some(Nesting::Fold(2 * ROUNDS)),
                    NONE,
                    Beyond::Lines,
                    [Some(u64::MAX)],
                )
            }
            .boxed(),
        ];
        let lanes = lanes
            .into_iter()
            .enumerate()
            .filter(|lane| strategies.contains(&Strategy::ALL[lane.0]));
        let mut outcome = self.race(lanes.map(|lane| lane.1).collect(), false, u64::MAX, meter)?;
        if let (Outcome::Found(found), Some(_)) = (&mut outcome, &self.whole) {
            found.exact &= found
                .bound
                .derivation
                .types
                .iter()
                .all(|ty| ty.shape != Shape::Ground);
        }
        Ok(outcome)
    }

    /// Looks for the true maximum, if it is at most `known`. Lines need format version 2, so they come last.
    pub fn least(
        &self,
        strategies: &[ExactStrategy],
        known: u64,
        work: u64,
        meter: &mut Meter,
    ) -> Result<Outcome<Found>, Unknown> {
        let lines = strategies.contains(&ExactStrategy::Lines);
        let lanes = self.exact(known, doubling(known), lines).map(Ladder::boxed);
        self.race(lanes.collect(), true, work, meter)
    }

    /// Looks for a tree that attains the true maximum.
    pub fn attain(
        &self,
        most: u64,
        work: u64,
        meter: &mut Meter,
    ) -> Result<Outcome<Found>, Unknown> {
        let enough = Some(Level::Typed(Weight::Number(most)));
        let lanes = self
            .exact(most, [Some(most)], true)
            .map(|lane| Ladder { enough, ..lane }.boxed());
        self.race(lanes.collect(), false, work, meter)
    }

    /// The lanes that find the true maximum.
    fn exact(
        &self,
        most: u64,
        caps: impl IntoIterator<Item = Option<u64>>,
        lines: bool,
    ) -> impl Iterator<Item = Ladder<'_>> {
        let apart = |beyond| self.ladder(Some(APART), NONE, beyond, [Some(most)]);
        let lines = (lines && self.code.question.is_none()).then(|| apart(Beyond::Lines));
        [
            apart(Beyond::Nothing),
            self.ladder(GRAPHS, NONE, Beyond::Nothing, caps),
        ]
        .into_iter()
        .chain(lines)
    }

    /// Looks for a proof that there is no tree, or for a witness. A property is violated if there is one.
    pub fn decide(
        &self,
        strategies: &[EmptinessStrategy],
        work: u64,
        meter: &mut Meter,
    ) -> Result<Outcome<Found>, Unknown> {
        let lane = |closures, enough, share| {
            Ladder {
                enough,
                share,
                ..self.ladder(closures, NONE, Beyond::Nothing, [None])
            }
            .boxed()
        };
        let lanes = [
            lane(GRAPHS, Some(Level::Top), GRAPHS_SHARE),
            lane(Some(Nesting::Merge(0)), None, 1),
            lane(Some(APART), Some(Level::Top), 1),
        ];
        let chart = self
            .whole
            .as_ref()
            .and_then(|whole| Chart::new(&whole.functions, self.code.question?));
        let summaries = chart.map(|chart| {
            Box::new(Summaries {
                chart,
                blank: &self.blank,
            }) as Box<dyn Lane>
        });
        let lanes = lanes
            .into_iter()
            .chain(summaries)
            .enumerate()
            .filter(|lane| strategies.contains(&EmptinessStrategy::ALL[lane.0]));
        self.race(lanes.map(|lane| lane.1).collect(), false, work, meter)
    }

    fn ladder(
        &self,
        closures: Option<Nesting>,
        floor: Level,
        beyond: Beyond,
        caps: impl IntoIterator<Item = Option<u64>>,
    ) -> Ladder<'_> {
        let scales = caps
            .into_iter()
            .map(|cap| Scale { floor, cap, beyond })
            .collect();
        Ladder {
            code: &self.code,
            blank: self.blank.clone(),
            closures,
            scales,
            enough: None,
            share: 1,
            analysis: None,
        }
    }

    /// Gives the lanes their shares of work, until one finds a bound or they have done `work` units in all. If they
    /// are `exact`, one that finds no bound speaks for all.
    fn race(
        &self,
        mut lanes: VecDeque<Box<dyn Lane + '_>>,
        exact: bool,
        work: u64,
        meter: &mut Meter,
    ) -> Result<Outcome<Found>, Unknown> {
        let until = meter.work.saturating_add(work);
        let turn = TURN
            + TURN_PER_OPERATION
                * self
                    .code
                    .functions
                    .iter()
                    .map(|function| function.ops.len() as u64)
                    .sum::<u64>();
        while let Some(mut lane) = lanes.pop_front() {
            if meter.work >= until {
                return Ok(Outcome::Paused);
            }
            let outcome = lane.run(until.min(meter.work + lane.share() * turn), meter);
            match outcome {
                Ok(Outcome::Paused) => lanes.push_back(lane),
                Ok(Outcome::Exhausted) if !exact => {}
                Ok(end) => return Ok(end),
                Err(Setback::TooLarge) => {}
                Err(Setback::Limit(limit)) => return Err(limit),
            }
        }
        Ok(Outcome::Exhausted)
    }
}
