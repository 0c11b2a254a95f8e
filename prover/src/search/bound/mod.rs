//! The search for bound types: upper bounds on the weights of all trees, and witnesses for one.
//!
//! [`analysis`] evaluates the grammar on weights in place of trees. Each of the [`strategies`] sets
//! that analysis up in its own way, and they take turns. [`certificate`] writes the result of the
//! first that succeeds. `docs/contributing/search.md` follows an example through all three.

mod analysis;
mod certificate;
mod outcome;
mod problem;
mod strategies;

use super::ir::code::INITIAL_STATE;
use super::meter::{Meter, Outcome};
use super::options::Unknown;
use hopump_kernel::certificate::proof::{Rule, Shape, Weight};
use hopump_kernel::rules::bound::order::Side;
use strategies::schedule::{OnExhaustion, Schedule};

pub use outcome::Found;
pub use problem::Problem;
pub use strategies::{EmptinessStrategy, ExactStrategy, Strategy};

impl Problem<'_> {
    /// The bound that the automaton itself sets, if it has no cycle.
    pub fn ceiling(&self, most: u64) -> Option<Found> {
        let mut draft = self.draft();
        let ty = draft.ground(Weight::Number(most), Some(INITIAL_STATE));
        let root = draft.axiom(Rule::Ceiling, ty);
        draft.finish(root, Side::Upper).ok()
    }

    /// Looks for any upper bound.
    pub fn any(
        &self,
        strategies: &[Strategy],
        meter: &mut Meter,
    ) -> Result<Outcome<Found>, Unknown> {
        let mut schedule = Schedule::new(&self.code, OnExhaustion::GoOn);
        for strategy in strategies {
            schedule.add(strategy.attempt(self));
        }
        let mut outcome = schedule.run(u64::MAX, meter)?;

        // A type without a state is about the whole language, whose maximum a part need not attain.
        if self.whole.is_some()
            && let Outcome::Found(found) = &mut outcome
        {
            let types = &found.bound.derivation.types;
            found.exact &= types.iter().all(|ty| ty.shape != Shape::Ground);
        }
        Ok(outcome)
    }

    /// Looks for the true maximum, if that is at most `known`.
    pub fn maximum(
        &self,
        strategies: &[ExactStrategy],
        known: u64,
        work: u64,
        meter: &mut Meter,
    ) -> Result<Outcome<Found>, Unknown> {
        // These strategies are exact, so if one finds that the maximum is greater, then it is.
        let mut schedule = Schedule::new(&self.code, OnExhaustion::Stop);
        for strategy in strategies {
            if strategy.applies_to(self) {
                schedule.add(strategy.attempt_at_maximum(self, known));
            }
        }
        schedule.run(work, meter)
    }

    /// Looks for a tree that attains the true maximum.
    pub fn attain(
        &self,
        maximum: u64,
        work: u64,
        meter: &mut Meter,
    ) -> Result<Outcome<Found>, Unknown> {
        let mut schedule = Schedule::new(&self.code, OnExhaustion::GoOn);
        for strategy in ExactStrategy::ALL {
            if strategy.applies_to(self) {
                schedule.add(strategy.attempt_at_witness(self, maximum));
            }
        }
        schedule.run(work, meter)
    }

    /// Looks for a proof that there is no tree, or for a witness. A property is violated if there
    /// is a witness.
    pub fn decide(
        &self,
        strategies: &[EmptinessStrategy],
        work: u64,
        meter: &mut Meter,
    ) -> Result<Outcome<Found>, Unknown> {
        let mut schedule = Schedule::new(&self.code, OnExhaustion::GoOn);
        for strategy in strategies {
            if let Some(attempt) = strategy.attempt(self) {
                schedule.add_with_share(attempt, strategy.share());
            }
        }
        schedule.run(work, meter)
    }
}
