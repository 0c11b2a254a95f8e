//! The strategies that look for some upper bound.

use super::deepening::{Caps, Deepening, Goal, Plan};
use super::schedule::Attempt;
use super::taming::Taming;
use crate::search::bound::Problem;
use crate::search::bound::analysis::evaluator::Functions;
use crate::search::bound::analysis::hiding::Hide;
use crate::search::bound::analysis::levels::{Beyond, NONE, ZERO};
use crate::search::bound::analysis::values::Nesting;

/// Merged closures are tried up to this number. Past it, they have probably merged a letter into a
/// loop, and a higher cap would fail too.
const MERGED_CAP: u64 = 4;

/// What a loop wraps round a function mostly stops mattering after two rounds: one to replace what
/// came in, and one to repeat it. Each further round multiplies the closures.
const FOLDED_ROUNDS: u32 = 2;

/// With lines a closure costs less, so folding can wait twice as long.
const FOLDED_ROUNDS_WITH_LINES: u32 = 2 * FOLDED_ROUNDS;

/// A way to some upper bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    MergedClosures,
    WeightTables,
    CompleteTables,
    FoldedClosures,
    OpaqueFunctions,
    OpaqueLargeFunctions,
    Lines,
}

impl Strategy {
    /// In the order of their turns.
    pub const ALL: [Strategy; 7] = [
        Strategy::MergedClosures,
        Strategy::WeightTables,
        Strategy::CompleteTables,
        Strategy::FoldedClosures,
        Strategy::OpaqueFunctions,
        Strategy::OpaqueLargeFunctions,
        Strategy::Lines,
    ];

    /// Opaque values and lines have no states, so under a question they bound the whole language.
    /// So do weight tables, which cannot see that a state accepts no tree.
    pub(in crate::search::bound) fn attempt<'a>(
        self,
        problem: &'a Problem,
    ) -> Box<dyn Attempt + 'a> {
        let plan = match self {
            Strategy::MergedClosures => Plan {
                code: &problem.code,
                functions: Functions::Closures(Nesting::MERGED),
                // A question narrows the language by leaving terms without a tree.
                floor: if problem.whole.is_some() { NONE } else { ZERO },
                caps: Caps::DoublingTo(MERGED_CAP),
                beyond: Beyond::Nothing,
                goal: Goal::UpperBound,
            },
            Strategy::WeightTables => Plan {
                code: problem.whole_code(),
                functions: Functions::Tables,
                floor: ZERO,
                caps: Caps::DoublingTo(u64::MAX),
                beyond: Beyond::Nothing,
                goal: Goal::UpperBound,
            },
            Strategy::CompleteTables => Plan {
                code: &problem.code,
                functions: Functions::Tables,
                floor: NONE,
                caps: Caps::DoublingTo(u64::MAX),
                beyond: Beyond::Fin,
                goal: Goal::UpperBound,
            },
            Strategy::FoldedClosures => Plan {
                code: &problem.code,
                functions: Functions::Closures(Nesting::Fold(FOLDED_ROUNDS)),
                floor: NONE,
                caps: Caps::Only(u64::MAX),
                beyond: Beyond::Nothing,
                goal: Goal::UpperBound,
            },
            Strategy::OpaqueFunctions => return Box::new(Taming::new(problem, Hide::Eagerly)),
            Strategy::OpaqueLargeFunctions => {
                return Box::new(Taming::new(problem, Hide::LargeOnly));
            }
            Strategy::Lines => Plan {
                code: problem.whole_code(),
                functions: Functions::Closures(Nesting::Fold(FOLDED_ROUNDS_WITH_LINES)),
                floor: NONE,
                caps: Caps::Only(u64::MAX),
                beyond: Beyond::Lines,
                goal: Goal::UpperBound,
            },
        };
        Box::new(Deepening::new(problem, plan))
    }
}
