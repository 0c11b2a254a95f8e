//! The strategies that look for the true maximum, and for a tree that attains it.

use super::deepening::{Caps, Deepening, Goal, Plan};
use super::schedule::Attempt;
use crate::search::bound::analysis::evaluator::Functions;
use crate::search::bound::analysis::levels::{Beyond, Level, NONE};
use crate::search::bound::analysis::values::Nesting;
use crate::search::bound::problem::Problem;
use hopump_kernel::certificate::proof::Weight;

/// A way to the true maximum. None of them merges functions or rounds a weight. The analysis works
/// from below, so each answer that it then reaches is the weight of some tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExactStrategy {
    /// Closures, all kept apart, which is to run the grammar with a memo table. Large numbers cost
    /// nothing extra, but it never ends on a loop that builds new functions.
    Closures,
    /// Function tables. They end on such a loop too, as in `L f -> f e | L (Same f)`, where
    /// `Same f x -> f x`.
    Tables,
    /// Closures with lines, where a type for each weight would be too many, as for the 65,536
    /// letters of `T4 T3 T2 T1 a e`. Their proof needs format version 2, so they come last.
    Lines,
}

impl ExactStrategy {
    /// In the order of their turns.
    pub const ALL: [ExactStrategy; 3] = [
        ExactStrategy::Closures,
        ExactStrategy::Tables,
        ExactStrategy::Lines,
    ];

    /// Those that seek the maximum even without `--tight`.
    pub const WITHOUT_LINES: [ExactStrategy; 2] = [ExactStrategy::Closures, ExactStrategy::Tables];

    /// Lines have no states, and the maximum of a whole language is not that of a part.
    pub fn applies_to(self, problem: &Problem) -> bool {
        match self {
            ExactStrategy::Closures | ExactStrategy::Tables => true,
            ExactStrategy::Lines => problem.code.question.is_none(),
        }
    }

    /// For a maximum that is at most `known`.
    pub fn attempt_at_maximum<'a>(self, problem: &'a Problem, known: u64) -> Box<dyn Attempt + 'a> {
        let caps = match self {
            ExactStrategy::Closures | ExactStrategy::Lines => Caps::Only(known),
            // Tables grow with the cap, whether or not the maximum is near it.
            ExactStrategy::Tables => Caps::DoublingTo(known),
        };
        self.attempt(problem, caps, Goal::UpperBound)
    }

    pub fn attempt_at_witness<'a>(
        self,
        problem: &'a Problem,
        maximum: u64,
    ) -> Box<dyn Attempt + 'a> {
        let goal = Goal::Witness(Level::Typed(Weight::Number(maximum)));
        self.attempt(problem, Caps::Only(maximum), goal)
    }

    fn attempt<'a>(self, problem: &'a Problem, caps: Caps, goal: Goal) -> Box<dyn Attempt + 'a> {
        let functions = match self {
            ExactStrategy::Closures | ExactStrategy::Lines => Functions::Closures(Nesting::APART),
            ExactStrategy::Tables => Functions::Tables,
        };
        let beyond = match self {
            ExactStrategy::Closures | ExactStrategy::Tables => Beyond::Nothing,
            ExactStrategy::Lines => Beyond::Lines,
        };
        let plan = Plan {
            code: &problem.code,
            functions,
            floor: NONE,
            caps,
            beyond,
            goal,
        };
        Box::new(Deepening::new(problem, plan))
    }
}
