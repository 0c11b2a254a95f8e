//! How long each random run is, and how it makes its choices.
//!
//! A run first *wanders*, with random choices, in the hope of going round a loop twice. Then it
//! *finishes*, by the sides that have given a tree soonest, since only a whole tree types the root.
//! No one length or manner suits all grammars, so the runs take turns among several. The random
//! numbers depend only on the number of the run, and so are the same on every machine.

use crate::search::ir::program::NodeId;

/// The fewest steps for which a run wanders: some twenty calls.
const LEAST_WANDERING: u32 = 1 << 8;

/// The most steps for which a run wanders. Each step may take a frame of the stack.
const MOST_WANDERING: u32 = 1 << 15;

/// A run is given up after this many times as many steps as it wanders. More would let slower runs
/// finish, and waste more on those that never do.
const PATIENCE: u32 = 4;

/// A run prefers one side of each choice, so as to stay in a loop, and draws a side afresh one time
/// in so many. Runs take these in turn.
const REDRAW_ONE_IN: [u32; 3] = [1, 4, 16];

/// Whether a run backtracks from each leaf while it wanders. Where most ways end at once, only such
/// a run gets far. Runs take these in turn, and as 5 is odd and prime to 3, with every length and
/// every rate of redrawing.
const AVOIDS_LEAVES: [bool; 5] = [false, false, false, true, true];

/// The plan of one run. The default comes before the first.
#[derive(Clone, Copy, Default)]
pub struct Schedule {
    run: u32,
    /// For how many steps it wanders.
    wandering: u32,
}

impl Schedule {
    /// The schedule of the next run, given the fewest steps in which any run has finished.
    pub fn next(self, shortest_run: Option<u32>) -> Schedule {
        let run = self.run.wrapping_add(1);
        let wandering = match shortest_run {
            // The factors go 1, 2, 1, 4, 1, 2, 1, 8, …, so each length gets about the same work.
            Some(steps) => u64::from(steps.max(LEAST_WANDERING)) << run.trailing_zeros(),
            None => 2 * u64::from(self.wandering),
        };
        let wandering = wandering.clamp(LEAST_WANDERING.into(), MOST_WANDERING.into()) as u32;
        Schedule { run, wandering }
    }

    pub fn step_limit(self) -> u32 {
        PATIENCE * self.wandering
    }

    pub fn is_finishing_at(self, step: u32) -> bool {
        step > self.wandering
    }

    pub fn refuses_leaf_at(self, step: u32) -> bool {
        self.in_turn(&AVOIDS_LEAVES) && step < self.wandering
    }

    /// A side of the choice, before it is reduced modulo the number of sides.
    pub fn random_side(self, choice: NodeId, step: u32) -> u32 {
        /// No step has this number, so it stands for the whole run.
        const PREFERRED: u32 = 0;

        // The complement makes this draw independent of the draw of a side at the same step.
        let dice = self.random(choice, !step);
        let redraws = dice.is_multiple_of(self.in_turn(&REDRAW_ONE_IN));
        self.random(choice, if redraws { step } else { PREFERRED })
    }

    fn in_turn<T: Copy>(self, options: &[T]) -> T {
        options[self.run as usize % options.len()]
    }

    /// A hash of the run, the choice and a salt, which is below 2³¹.
    fn random(self, choice: NodeId, salt: u32) -> u32 {
        /// 2⁶⁴ divided by the golden ratio, as in Fibonacci hashing.
        const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
        /// A product mixes upwards only, so its high bits are shifted down into the next.
        const FEEDBACK_SHIFT: u32 = 29;
        const RESULT_BITS: u32 = 31;

        let mut hash: u64 = 0;
        // The last round only mixes the salt further.
        for part in [self.run, choice, salt, 0] {
            hash ^= hash >> FEEDBACK_SHIFT;
            hash = (hash ^ u64::from(part)).wrapping_mul(MULTIPLIER);
        }
        (hash >> (u64::BITS - RESULT_BITS)) as u32
    }
}
