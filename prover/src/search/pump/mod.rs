//! The search for a pump: contexts C and D and a term t, such that the trees of C\[Dⁱ\[t\]\] grow
//! heavier without bound. `docs/proofs/infinite.md` has the rules that certify one.
//!
//! Deriving all flag-and-marker types at once explodes from order 3, even on four rules. So the
//! search goes in stages:
//!
//! 1. **Find a loop**, with types that have no markers. Random runs and saturation take turns,
//!    because each is weak where the other is strong. A small program is also saturated with one
//!    side of a choice pruned away.
//! 2. **Slice.** The program is cut down to one way into that loop, one way round and one way out.
//! 3. **Place the markers** on the slice, where types are few. If that fails, take the next loop.
//! 4. **The last resort**, when the loops have run out, is to saturate the whole program with each
//!    marker free to go anywhere. That is the paper's system, and makes the search complete.
//! 5. **Write the certificate** from a slice that has all its markers.
//!
//! `analysis` has what the stages share: the typing rules, the facts that they derive, and finding
//! and slicing a loop among those. `strategies` decides which facts to derive, in stages 1, 3
//! and 4. `certificate` is stage 5. This file shares out the work.

mod analysis;
mod certificate;
mod strategies;

pub use analysis::orders;
pub use analysis::rules::Stage;
pub use analysis::slice::Slice;
pub use certificate::derivations::{Label, derivations, directed_derivations};
pub use certificate::linearity::linearity;
pub use certificate::pump;
pub use strategies::saturation::Saturation;

use super::ir::program::Program;
use super::meter::{Meter, Outcome};
use super::options::Unknown;
use std::rc::Rc;
use strategies::placement::Placement;
use strategies::pruning::pruned;
use strategies::runs::Runs;
use strategies::size;

/// Saturating the whole program gets this many times the work of the runs, or of a pruned program,
/// since those may miss a loop.
const SATURATION_SHARE: u64 = 2;

/// On a large program the runs go first, with this much work for each node. That is about what it
/// would take to set up a saturation and run its first round.
const HEAD_START_PER_NODE: u64 = 4;

/// The search on a grammar or on a triple, which can be paused and resumed.
pub struct Search {
    program: Rc<Program>,
    /// The order of the program, which is the number of markers that a pump needs.
    n: u32,
    /// `Stage::UNMARKED`, and once the loops have run out `Stage::Complete`.
    stage: Stage,
    /// Runs and pruning vary the choices. Both are left out while this is none.
    runs: Option<Runs>,
    /// How many pruned programs have been tried.
    prunings: usize,
    /// The saturation of the whole program, from its first turn on.
    saturation: Option<Saturation>,
    /// The loop that is being given its markers.
    placement: Option<Placement>,
}

impl Search {
    pub fn new(program: Rc<Program>, n: u32) -> Self {
        Search {
            runs: Some(Runs::new(program.clone())),
            ..Search::without_runs(program, n)
        }
    }

    /// The search for a triple. That has one choice only, so runs and pruning would add nothing.
    pub fn without_runs(program: Rc<Program>, n: u32) -> Self {
        Search {
            program,
            n,
            stage: Stage::UNMARKED,
            runs: None,
            prunings: 0,
            saturation: None,
            placement: None,
        }
    }

    /// Whether the loops without markers have run out.
    pub fn is_at_last_resort(&self) -> bool {
        self.stage != Stage::UNMARKED
    }

    /// Takes one turn, in which each strategy does up to about `work` units. A slice that it gives
    /// has all n markers. After a find, a further call looks for another.
    pub fn run(&mut self, work: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        if self.is_at_last_resort() {
            return self.saturate(work, meter);
        }
        if self.placement.is_none() {
            match self.find_loop(work, meter)? {
                Outcome::Found(slice) => {
                    meter.expect_success();
                    self.placement = Some(Placement::new(slice, self.n));
                }
                Outcome::Exhausted => {
                    meter.expect_failure();
                    self.begin_last_resort();
                }
                Outcome::Paused => {}
            }
        }
        self.place_markers(work, meter)
    }

    /// Gives a turn to each strategy that looks for a loop, until one has an answer.
    fn find_loop(&mut self, work: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        let mut outcome = self.try_runs(work, meter)?;
        if let Outcome::Paused = outcome {
            outcome = self.saturate(work, meter)?;
        }
        if let Outcome::Paused = outcome {
            outcome = self.try_pruning(work, meter)?;
        }
        Ok(outcome)
    }

    fn try_runs(&mut self, work: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        let Some(runs) = &mut self.runs else {
            return Ok(Outcome::Paused);
        };
        let share = if self.saturation.is_some() {
            work / SATURATION_SHARE
        } else if size::is_large(&self.program) {
            work.min(HEAD_START_PER_NODE * self.program.nodes.len() as u64)
        } else {
            // On a small program saturation goes first, since it gives the smallest loop.
            return Ok(Outcome::Paused);
        };
        runs.run(meter.work + share, meter)
    }

    fn saturate(&mut self, work: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        let start = || Saturation::new(self.program.clone(), self.stage);
        let saturation = self.saturation.get_or_insert_with(start);
        saturation.run(meter.work + work, meter)
    }

    /// Each turn starts afresh on another pruned program, which only a small one can afford.
    fn try_pruning(&mut self, work: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        if self.runs.is_none() || size::is_large(&self.program) {
            return Ok(Outcome::Paused);
        }
        let program = Rc::new(pruned(&self.program, self.prunings));
        self.prunings += 1;

        let until = meter.work + work / SATURATION_SHARE;
        match Saturation::new(program, self.stage).run(until, meter)? {
            Outcome::Found(slice) => Ok(Outcome::Found(slice)),
            // The whole program may have a loop that this one lacks.
            Outcome::Exhausted | Outcome::Paused => Ok(Outcome::Paused),
        }
    }

    fn place_markers(&mut self, work: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        let Some(placement) = &mut self.placement else {
            return Ok(Outcome::Paused);
        };
        match placement.run(meter.work + work, meter)? {
            Outcome::Found(slice) => {
                self.placement = None;
                Ok(Outcome::Found(slice))
            }
            // The next turn looks for another loop.
            Outcome::Exhausted => {
                self.placement = None;
                Ok(Outcome::Paused)
            }
            Outcome::Paused => Ok(Outcome::Paused),
        }
    }

    fn begin_last_resort(&mut self) {
        self.stage = Stage::Complete { n: self.n };
        self.runs = None;
        self.saturation = None;
    }
}
