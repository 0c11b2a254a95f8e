//! The strategies that look for some upper bound.

use super::deepening::{Caps, Deepening, Goal, Plan};
use super::schedule::Attempt;
use super::taming::Taming;
use crate::search::bound::analysis::evaluator::Functions;
use crate::search::bound::analysis::hiding::Hide;
use crate::search::bound::analysis::levels::{Beyond, NONE, ZERO};
use crate::search::bound::analysis::values::Nesting;
use crate::search::bound::problem::Problem;

/// Merged closures are tried up to this number. Past it, they have probably merged a letter into a
/// loop, and a higher cap would fail too.
const MERGED_CAP: u64 = 4;

/// What a loop wraps round a function mostly stops mattering after two rounds: one to replace what
/// came in, and one to repeat it. Each further round multiplies the closures.
const FOLDED_ROUNDS: u32 = 2;

/// With lines a closure costs less, so folding can wait twice as long.
const FOLDED_ROUNDS_WITH_LINES: u32 = 2 * FOLDED_ROUNDS;

/// A way to some upper bound. The examples use these rules:
///
/// ```text
/// True x y -> x.    False x y -> y.    Not b x y -> b y x.
/// Many -> e | a Many.
/// T1 f x -> f (f x).    (and T2 to T5 likewise, so T5 T4 T3 T2 T1 a e has 2^65536 letters)
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// For a small bound that does not depend on which function a variable holds. All functions
    /// that may reach the same variables are one value, so it takes about linear time.
    ///
    /// ```text
    /// S -> L True True True.
    /// L x y z -> x (y (z e (a e)) (a e)) (a e) | L y z True | L y z False.
    /// ```
    ///
    /// With n bits, the others that give a number need 2ⁿ types for `L`. This needs one.
    MergedClosures,

    /// For a small bound that rests on what functions do, however they were built.
    ///
    /// ```text
    /// S -> L True True.
    /// L b c -> b (c e Many) (c Many e) | L (Not b) (Not c).
    /// ```
    ///
    /// `Many` is never reached, since `b` and `c` always agree. Closures lose that when they are
    /// merged or folded, but there are only two tables. It tracks weights alone, and takes every
    /// term to have a tree. So a table needs no row for a call that meets no counted letter.
    WeightTables,

    /// For a bound that also rests on a term having no tree. Only this strategy is complete: it
    /// finds every bound below 2⁶⁴ at some cap.
    ///
    /// ```text
    /// S -> L True True.
    /// L b c -> b (c e Many) (c Many e) | L (Not b) (Not c) | p Many Never.
    /// Never -> Never.
    /// ```
    ///
    /// Its tables have a row for each call that ends, so they are larger than weight tables. Past
    /// the cap it says `fin`, which also settles a tower that is in no loop.
    CompleteTables,

    /// For a bound in the hundreds, where tables would need a row for each weight up to it. This
    /// counter is an example, with ten bits in place of three.
    ///
    /// ```text
    /// S -> C False False False.
    /// C x y z -> x (y (z e (a (C False False True))) (a (C False True z))) (a (C True y z)).
    /// ```
    ///
    /// Lines settle it too, but their proof needs format version 2.
    FoldedClosures,

    /// For weights too large to write that go round a loop. It hides nearly all that it may, and
    /// gives each parameter of a loop the greatest β that it has been passed. So a shift register
    /// has one type however it moves, where the next strategy fails at twenty places.
    ///
    /// ```text
    /// S -> R (T5 T4 T3 T2 T1 a) a a.
    /// R f g h -> h e | R a (T1 f) (T1 g) | R f f g.
    /// ```
    OpaqueFunctions,

    /// For such weights beside a small function whose behaviour matters. It hides only what can
    /// make a weight large. Here it hides the tower, and still sees that `b` never takes the side
    /// that grows.
    ///
    /// ```text
    /// S -> L True (T5 T4 T3 T2 T1 a).
    /// L b f -> b (f e) (a (L b f)) | L (Not (Not b)) f.
    /// ```
    OpaqueLargeFunctions,

    /// For a number in the thousands or more, made by functions that add or multiply. One type
    /// `∀α. α → c·α + d` replaces a type for each weight. This bound is 2³² + 1, and opaque values
    /// miss it because `g` is both rebuilt and applied to itself.
    ///
    /// ```text
    /// S -> L (T4 T3 T2 T1).
    /// L g -> g (g a) e | L (Same g).
    /// Same g -> g.
    /// ```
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
    pub fn attempt<'a>(self, problem: &'a Problem) -> Box<dyn Attempt + 'a> {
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
