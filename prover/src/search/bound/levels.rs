//! Ground values, and the scales that tell them apart.

use hopump_check::certificate::proof::Weight;
use hopump_check::rules::bound::order;

/// A ground value, or an opaque one of any sort. `Top` has no type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Typed(Weight),
    Top,
}

pub const NONE: Level = Level::Typed(Weight::None);
pub const ZERO: Level = Level::Typed(Weight::Number(0));
pub const ALPHA: Level = Level::Typed(Weight::Affine(1, 0));

/// What a scale has besides its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Beyond {
    Nothing,
    Fin,
    /// This many opaque values.
    Opaque(u32),
    /// Weights with α, which stands for the last argument of a call.
    Lines,
}

/// The levels that one analysis tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    /// Nothing counts as less.
    pub floor: Level,
    /// The greatest number, if there are any.
    pub cap: Option<u64>,
    pub beyond: Beyond,
}

impl Level {
    pub fn weight(self) -> Option<Weight> {
        if let Level::Typed(weight) = self {
            Some(weight)
        } else {
            None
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
    /// The least level that bounds a weight.
    pub fn round(self, weight: Weight) -> Level {
        match (weight, self.beyond) {
            (Weight::Number(number), _) if Some(number) <= self.cap => Level::Typed(weight),
            (Weight::Affine(..), _) => Level::Typed(weight),
            (_, Beyond::Fin) => Level::Typed(Weight::Fin),
            (Weight::Number(_), Beyond::Opaque(_)) => Level::Typed(Weight::Opaque(0)),
            (Weight::Opaque(index), Beyond::Opaque(count)) if index < count => Level::Typed(weight),
            _ => Level::Top,
        }
    }

    /// The opaque value of what is built from parts up to `greatest`.
    pub fn after(self, greatest: Level) -> Level {
        let next = |weight| {
            if let Weight::Opaque(index) = weight {
                index + 1
            } else {
                0
            }
        };
        greatest.weight().map_or(Level::Top, |weight| {
            self.round(Weight::Opaque(next(weight)))
        })
    }

    /// The level of a terminal.
    pub fn sum(self, counted: bool, children: impl Iterator<Item = Level> + Clone) -> Level {
        match children
            .clone()
            .filter(|&child| child == NONE || child == Level::Top)
            .min()
        {
            Some(decisive) => decisive,
            None => self.round(order::sum(
                children
                    .filter_map(Level::weight)
                    .chain([Weight::Number(counted.into())]),
            )),
        }
    }
}
