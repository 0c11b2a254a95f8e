//! The search for a bound typing: a few lanes that take equal turns. `docs/search.md` says why each exists.

mod analysis;
mod frames;
mod graphs;
mod hiding;
mod ladder;
mod lambda_lifting;
mod lane;
mod lesson;
mod levels;
mod loops;
mod table;
mod taming;
mod typing;
mod values;

use super::meter::{Meter, Outcome};
use super::options::Unknown;
use super::program::Program;
use hopump_check::kernel::terms::Terms;
use ladder::Ladder;
use lambda_lifting::Code;
use lane::{Lane, Setback};
use levels::{Beyond, Level, NONE, Scale, ZERO};
use std::collections::VecDeque;
use table::Table;
use taming::Taming;
use values::{APART, Nesting};

pub use lane::Found;

/// A turn is under a millisecond, so that a lane with a small proof wins before one with a large one.
const TURN: u64 = 5_000;

/// A turn also lets a lane pass over the code a few times, which is all that merged closures need.
const TURN_PER_OPERATION: u64 = 20;

/// Merged closures are tried up to this number. Past it, they have probably merged a letter into a loop.
const MERGED_CAP: u64 = 4;

/// What a loop wraps round a function mostly stops mattering after two rounds: one to replace what came in,
/// and one to repeat it. Lines are cheaper, and can wait twice as long.
const ROUNDS: u32 = 2;

const GRAPHS: Option<Nesting> = None;

/// A grammar, ready for the searches.
pub struct Problem<'a> {
    code: Code,
    blank: Table<'a>,
}

/// 1, 2, 4, … and then `last`. All the scales before one take about as long as it does.
fn doubling(last: u64) -> impl Iterator<Item = Option<u64>> {
    (0..64).map(|power| 1 << power).take_while(move |&cap| cap < last).chain([last]).map(Some)
}

impl<'a> Problem<'a> {
    pub fn new(program: &'a Program, terms: &'a Terms) -> Option<Self> {
        let mut code = lambda_lifting::lift(program)?;
        loops::mark(&mut code);
        Some(Problem { code, blank: Table::new(program, terms) })
    }

    /// Looks for any bound. Tests take `only` one lane.
    pub fn any(&self, only: Option<usize>, meter: &mut Meter) -> Result<Outcome<Found>, Unknown> {
        let lanes = [
            self.ladder(Some(Nesting::Merge(0)), ZERO, Beyond::Nothing, doubling(MERGED_CAP)),
            self.ladder(GRAPHS, ZERO, Beyond::Nothing, doubling(u64::MAX)),
            self.ladder(GRAPHS, NONE, Beyond::Fin, doubling(u64::MAX)),
            self.ladder(Some(Nesting::Fold(ROUNDS)), NONE, Beyond::Nothing, [Some(u64::MAX)]),
            Box::new(Taming::new(&self.code, self.blank.clone(), true)),
            Box::new(Taming::new(&self.code, self.blank.clone(), false)),
            self.ladder(Some(Nesting::Fold(2 * ROUNDS)), NONE, Beyond::Lines, [Some(u64::MAX)]),
        ];
        let lanes = lanes.into_iter().enumerate().filter(|lane| only.is_none_or(|only| only == lane.0));
        self.race(lanes.map(|lane| lane.1).collect(), false, u64::MAX, meter)
    }

    /// Looks for the true maximum, if it is at most `known`. Lines need format version 2, so they come last.
    pub fn least(
        &self,
        known: u64,
        lines: bool,
        work: u64,
        meter: &mut Meter,
    ) -> Result<Outcome<Found>, Unknown> {
        let mut lanes = VecDeque::from([
            self.ladder(Some(APART), NONE, Beyond::Nothing, [Some(known)]),
            self.ladder(GRAPHS, NONE, Beyond::Nothing, doubling(known)),
        ]);
        lanes.extend(lines.then(|| self.ladder(Some(APART), NONE, Beyond::Lines, [Some(known)])));
        self.race(lanes, true, work, meter)
    }

    /// Looks for a proof that the language is empty.
    pub fn empty(&self, work: u64, meter: &mut Meter) -> Result<Outcome<Found>, Unknown> {
        self.race([self.ladder(GRAPHS, NONE, Beyond::Nothing, [None])].into(), true, work, meter)
    }

    fn ladder(
        &self,
        closures: Option<Nesting>,
        floor: Level,
        beyond: Beyond,
        caps: impl IntoIterator<Item = Option<u64>>,
    ) -> Box<dyn Lane + '_> {
        let scales = caps.into_iter().map(|cap| Scale { floor, cap, beyond }).collect();
        Box::new(Ladder { code: &self.code, blank: self.blank.clone(), closures, scales, analysis: None })
    }

    /// Gives the lanes equal work, until one finds a bound or they have done `work` units in all. If they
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
            + TURN_PER_OPERATION * self.code.iter().map(|function| function.ops.len() as u64).sum::<u64>();
        while let Some(mut lane) = lanes.pop_front() {
            if meter.work >= until {
                return Ok(Outcome::Paused);
            }
            let outcome = lane.run(until.min(meter.work + turn), meter);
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
