//! Gives the strategies turns of work, round robin, until one succeeds.

use crate::search::bound::outcome::{Found, Setback};
use crate::search::ir::states::Code;
use crate::search::meter::{Meter, Outcome};
use crate::search::options::Unknown;
use std::collections::VecDeque;

/// A turn is under a millisecond, so that a strategy with a small proof wins before one with a
/// large proof, even if it comes later in the order.
const TURN: u64 = 5_000;

/// A turn also allows a few passes over the code. That is all that merged closures need, so on a
/// large grammar they end before any other strategy has taken memory.
const TURN_PER_OPERATION: u64 = 20;

/// A strategy at work on a problem. It can be paused and taken up again.
pub trait Attempt {
    /// Works until the meter shows `until`.
    fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Found>, Setback>;
}

/// What the others do when one attempt has nothing left to try.
#[derive(Clone, Copy)]
pub enum OnExhaustion {
    GoOn,
    Stop,
}

pub struct Schedule<'a> {
    /// Each attempt, with the number of turns that it takes at once.
    queue: VecDeque<(Box<dyn Attempt + 'a>, u64)>,
    turn: u64,
    on_exhaustion: OnExhaustion,
}

impl<'a> Schedule<'a> {
    pub fn new(code: &Code, on_exhaustion: OnExhaustion) -> Self {
        Schedule {
            queue: VecDeque::new(),
            turn: TURN + TURN_PER_OPERATION * code.size() as u64,
            on_exhaustion,
        }
    }

    pub fn add(&mut self, attempt: Box<dyn Attempt + 'a>) {
        self.add_with_share(attempt, 1);
    }

    pub fn add_with_share(&mut self, attempt: Box<dyn Attempt + 'a>, share: u64) {
        self.queue.push_back((attempt, share));
    }

    /// Runs until an attempt succeeds, or all together have done `work` units.
    pub fn run(mut self, work: u64, meter: &mut Meter) -> Result<Outcome<Found>, Unknown> {
        let end = meter.work.saturating_add(work);
        while let Some((mut attempt, share)) = self.queue.pop_front() {
            if meter.work >= end {
                return Ok(Outcome::Paused);
            }
            let end_of_turn = end.min(meter.work + share * self.turn);
            match attempt.run(end_of_turn, meter) {
                Ok(Outcome::Found(found)) => return Ok(Outcome::Found(found)),
                Ok(Outcome::Paused) => self.queue.push_back((attempt, share)),
                Ok(Outcome::Exhausted) => match self.on_exhaustion {
                    OnExhaustion::GoOn => {}
                    OnExhaustion::Stop => break,
                },
                Err(Setback::TooLarge) => {}
                Err(Setback::Limit(limit)) => return Err(limit),
            }
        }
        Ok(Outcome::Exhausted)
    }
}
