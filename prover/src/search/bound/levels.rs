//! Ground values, and the scales that tell them apart.

use hopump_check::certificate::proof::Weight;

/// A ground value, or an opaque one of any sort. `Top` has no type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Typed(Weight),
    Top,
}

pub const NONE: Level = Level::Typed(Weight::None);
pub const ZERO: Level = Level::Typed(Weight::Number(0));
pub const FIN: Level = Level::Typed(Weight::Fin);

/// What lies past the numbers of a scale, before `Top`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Beyond {
    Nothing,
    Fin,
    /// This many opaque values.
    Opaque(u32),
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

impl Scale {
    /// The first level past the numbers that bounds whatever is built from parts up to `greatest`.
    pub fn after(self, greatest: Level) -> Level {
        match (self.beyond, greatest) {
            (Beyond::Nothing, _) | (_, Level::Top) => Level::Top,
            (Beyond::Fin, _) => FIN,
            (Beyond::Opaque(count), Level::Typed(Weight::Opaque(index))) if index + 1 >= count => Level::Top,
            (_, Level::Typed(Weight::Opaque(index))) => Level::Typed(Weight::Opaque(index + 1)),
            _ => Level::Typed(Weight::Opaque(0)),
        }
    }

    /// The level of a terminal.
    pub fn sum(self, counted: bool, children: impl Iterator<Item = Level>) -> Level {
        let (mut greatest, mut summands, mut total) = (ZERO, u32::from(counted), u128::from(counted));
        for child in children {
            match child {
                NONE => return NONE,
                Level::Typed(Weight::Number(number)) => total += u128::from(number),
                _ => {}
            }
            (greatest, summands) = (greatest.max(child), summands + u32::from(child != ZERO));
        }
        match (greatest, u64::try_from(total)) {
            (Level::Typed(Weight::Number(_)), Ok(total)) if Some(total) <= self.cap => {
                Level::Typed(Weight::Number(total))
            }
            (Level::Typed(Weight::Opaque(_)), _) if summands == 1 => greatest,
            _ => self.after(greatest),
        }
    }
}
