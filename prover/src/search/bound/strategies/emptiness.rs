//! The strategies that decide whether there is a tree, or whether a property is violated.

use super::deepening::{Caps, Deepening, Goal, Plan};
use super::parsing::Parsing;
use super::schedule::Attempt;
use crate::search::bound::analysis::evaluator::Functions;
use crate::search::bound::analysis::levels::{Beyond, Level, NONE};
use crate::search::bound::analysis::values::Nesting;
use crate::search::bound::problem::Problem;

/// Without numbers, tables are small, and decide first on most public schemes.
const TABLES_SHARE: u64 = 4;

/// Where a chart applies, no other strategy does better on a large question.
const CHART_SHARE: u64 = 12;

/// A way to decide whether there is a tree. The scale has only `none` and `Top`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmptinessStrategy {
    /// Function tables. They give either answer, and only they are sure to do so on every grammar.
    Tables,
    /// Merged closures. They can only show that there is no tree. Where a grammar passes on n
    /// booleans that do not matter to that, they need one type where the others need 2ⁿ.
    MergedClosures,
    /// Closures, all kept apart. They give either answer, unless a loop builds new functions for
    /// ever. Among n booleans they find a tree that any run would find, without waiting until
    /// tables have covered all 2ⁿ values.
    Closures,
    /// A chart, for a question about words at order 1, such as whether a word is in `S -> S S | a`.
    /// Without it, a word of 200 letters in an ambiguous grammar takes ten seconds or more.
    Chart,
}

impl EmptinessStrategy {
    /// In the order of their turns.
    pub const ALL: [EmptinessStrategy; 4] = [
        EmptinessStrategy::Tables,
        EmptinessStrategy::MergedClosures,
        EmptinessStrategy::Closures,
        EmptinessStrategy::Chart,
    ];

    /// How many turns it takes at once.
    pub fn share(self) -> u64 {
        match self {
            EmptinessStrategy::Tables => TABLES_SHARE,
            EmptinessStrategy::MergedClosures | EmptinessStrategy::Closures => 1,
            EmptinessStrategy::Chart => CHART_SHARE,
        }
    }

    /// Gives nothing if the strategy does not apply.
    pub fn attempt<'a>(self, problem: &'a Problem) -> Option<Box<dyn Attempt + 'a>> {
        let either_answer = Goal::Witness(Level::Top);
        let (functions, goal) = match self {
            EmptinessStrategy::Tables => (Functions::Tables, either_answer),
            EmptinessStrategy::MergedClosures => {
                (Functions::Closures(Nesting::MERGED), Goal::UpperBound)
            }
            EmptinessStrategy::Closures => (Functions::Closures(Nesting::APART), either_answer),
            EmptinessStrategy::Chart => return Some(Box::new(Parsing::new(problem)?)),
        };
        let plan = Plan {
            code: &problem.code,
            functions,
            floor: NONE,
            caps: Caps::NoNumbers,
            beyond: Beyond::Nothing,
            goal,
        };
        Some(Box::new(Deepening::new(problem, plan)))
    }
}
