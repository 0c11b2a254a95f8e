//! Ground values, and the scales that tell them apart.

use hopump_check::certificate::proof::Weight;

/// A ground value. `Top` has no type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Typed(Weight),
    Top,
}

pub const NONE: Level = Level::Typed(Weight::None);
pub const FIN: Level = Level::Typed(Weight::Fin);

/// The ground values that one analysis tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    /// Nothing counts as less. A high floor makes the analysis coarse and cheap.
    pub floor: Level,
    /// The greatest plain number, if there are any.
    pub cap: Option<u64>,
    /// How many opaque numbers there are.
    pub opaque: u32,
    /// What lies past the numbers: `FIN` or `Top`.
    pub beyond: Level,
}

pub type ValueId = u32;

/// The least value of every sort.
pub const BOTTOM: ValueId = 0;

impl Scale {
    /// The level of the opaque number with this index.
    pub fn opaque_level(self, index: u32) -> Level {
        if index < self.opaque { Level::Typed(Weight::Opaque(index)) } else { self.beyond }
    }

    /// The level of a terminal. Only code that runs `opaquely` rounds up to opaque numbers.
    pub fn sum(self, counted: bool, children: &[Level], opaquely: bool) -> Level {
        if children.contains(&NONE) {
            return NONE;
        }
        let next = |index| if opaquely { self.opaque_level(index) } else { self.beyond };
        let add = |sum: Level, &child: &Level| match (sum.min(child), sum.max(child)) {
            (Level::Typed(Weight::Number(one)), Level::Typed(Weight::Number(other))) => {
                Level::Typed(one.checked_add(other).map_or(Weight::Fin, Weight::Number))
            }
            (Level::Typed(Weight::Number(0)), only) => only,
            (_, Level::Typed(Weight::Opaque(index))) => next(index + 1),
            (_, greater) => greater,
        };
        let level = match children.iter().fold(Level::Typed(Weight::Number(counted.into())), add) {
            Level::Typed(Weight::Number(number)) if Some(number) > self.cap => next(0),
            FIN => self.beyond,
            level => level,
        };
        level.max(self.floor)
    }
}
