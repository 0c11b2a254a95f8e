//! How hard one attempt at a chain tries. Efforts rise by iterative deepening.

use crate::search::meter::Meter;
use hopump_kernel::certificate::proof::Progression;

/// How many efforts there are. Each further one would make a failure several times as slow.
const EFFORTS: u32 = 4;

/// The first effort is small, so that it wastes little on a pump that has no short chain.
const FIRST_REACH: u32 = 4;
const FIRST_WORK: u64 = 50_000;

/// From one effort to the next. Twice the reach means about four times the progressions, and their
/// terms are larger too.
const REACH_FACTOR: u32 = 2;
const WORK_FACTOR: u64 = 6;

/// Each part of a chain has to pass over the whole triple, so it also gets this much work for each
/// step of the pump. With less, rules that have dozens of parameters would get no chain.
pub const WORK_PER_STEP: u64 = 50;

#[derive(Clone, Copy)]
pub struct Effort {
    /// The greatest j + k for which an embedding is tried.
    reach: u32,
    /// The work for each *part* of a chain: one transformation, or one search among embeddings.
    pub work: u64,
}

impl Effort {
    /// The efforts for a pump of so many steps, the least first.
    pub fn rising(steps: u64) -> impl Iterator<Item = Effort> {
        (0..EFFORTS).map(move |level| Effort {
            reach: FIRST_REACH * REACH_FACTOR.pow(level),
            work: FIRST_WORK * WORK_FACTOR.pow(level) + WORK_PER_STEP * steps,
        })
    }

    /// The work for the next part, if the whole search is to end when the meter shows `until`.
    pub fn allowance(self, until: u64, meter: &Meter) -> u64 {
        self.work.min(until.saturating_sub(meter.work))
    }

    /// The progressions within `whole` and within reach, early and short ones first. The reach
    /// counts in periods of `whole`. So within (0, 1) they go (0, 1), (1, 1), (0, 2), (2, 1), …
    pub fn progressions_within(self, whole: Progression) -> Vec<Progression> {
        let mut progressions = Vec::new();
        for sum in 1..=self.reach {
            for periods in 1..=sum {
                let skipped = sum - periods;
                progressions.push(Progression {
                    j: whole.j + skipped * whole.k,
                    k: periods * whole.k,
                });
            }
        }
        progressions
    }
}
