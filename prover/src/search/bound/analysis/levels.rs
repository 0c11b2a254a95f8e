//! What stands for a tree in the analysis: its weight, rounded up to a *level* of some *scale*.
//!
//! On the scale with the numbers up to 2, `a e` has the level 2, and `a (a e)` has the level `Top`.
//! A term with choices has the greatest level of its trees, or `none` if it has no tree.

use hopump_kernel::certificate::proof::Weight;
use hopump_kernel::rules::bound::order;

/// A ground value, or an opaque one of any sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Typed(Weight),
    /// More than the scale can say. No type stands for it.
    Top,
}

/// The variable of a line `∀α. α → c·α + d`, as the weight 1·α + 0.
pub const ALPHA_WEIGHT: Weight = Weight::Affine(1, 0);

pub const NONE: Level = Level::Typed(Weight::None);
pub const ZERO: Level = Level::Typed(Weight::Number(0));
pub const ALPHA: Level = Level::Typed(ALPHA_WEIGHT);

/// What a scale has besides its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Beyond {
    Nothing,
    /// `fin`, for every weight past the numbers.
    Fin,
    /// This many opaque values β0, β1, …
    Opaque(u32),
    /// Weights c·α + d, where α stands for the last argument of a call.
    Lines,
}

/// The levels that one analysis tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    /// The level at which every call starts. From [`ZERO`], a call that has no tree looks like one
    /// whose trees weigh nothing, which saves work and may lose a bound.
    pub floor: Level,
    /// The greatest number. Without numbers, a scale only says whether there is a tree.
    pub cap: Option<u64>,
    pub beyond: Beyond,
}

impl Level {
    pub fn weight(self) -> Option<Weight> {
        match self {
            Level::Typed(weight) => Some(weight),
            Level::Top => None,
        }
    }

    /// The greater of two levels, or `Top` where that depends on α.
    pub fn join(self, other: Level) -> Level {
        match (self.min(other), self.max(other)) {
            (Level::Typed(lower), Level::Typed(upper)) if order::below(lower, upper) => {
                Level::Typed(upper)
            }
            _ => Level::Top,
        }
    }
}

impl Scale {
    fn has_number(self, number: u64) -> bool {
        self.cap.is_some_and(|cap| number <= cap)
    }

    pub fn has_lines(self) -> bool {
        self.beyond == Beyond::Lines
    }

    /// The least level that bounds a weight.
    pub fn round(self, weight: Weight) -> Level {
        match (weight, self.beyond) {
            (Weight::Number(number), _) if self.has_number(number) => Level::Typed(weight),
            (Weight::Affine(..), _) => Level::Typed(weight),
            (_, Beyond::Fin) => Level::Typed(Weight::Fin),
            (Weight::Number(_), Beyond::Opaque(_)) => Level::Typed(Weight::Opaque(0)),
            (Weight::Opaque(index), Beyond::Opaque(count)) if index < count => Level::Typed(weight),
            _ => Level::Top,
        }
    }

    /// The opaque value of what is built from parts up to `greatest`: the next β.
    pub fn opaque_after(self, greatest: Level) -> Level {
        match greatest {
            Level::Top => Level::Top,
            Level::Typed(Weight::Opaque(index)) => self.round(Weight::Opaque(index + 1)),
            Level::Typed(_) => self.round(Weight::Opaque(0)),
        }
    }

    /// The level of a terminal that has this weight of its own, and these children.
    pub fn sum(self, own: u64, children: impl Iterator<Item = Level> + Clone) -> Level {
        let mut has_top = false;
        for child in children.clone() {
            if child == NONE {
                return NONE;
            }
            has_top |= child == Level::Top;
        }
        if has_top {
            return Level::Top;
        }

        let weights = children.filter_map(Level::weight);
        self.round(order::sum(weights.chain([Weight::Number(own)])))
    }
}
