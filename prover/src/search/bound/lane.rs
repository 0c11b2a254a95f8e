//! What the lanes of the search have in common.

use crate::search::meter::{Meter, Outcome};
use crate::search::options::Unknown;
use hopump_check::certificate::proof::{Bound, Weight};
use hopump_check::rules::bound::order::Side;

pub struct Found {
    pub bound: Bound,
    pub side: Side,
    /// The type of the start symbol.
    pub weight: Weight,
    /// Whether a number here is the weight of some tree, and `fin` says that there is one.
    pub exact: bool,
}

pub enum Setback {
    /// The checker would refuse a typing of this size. Another analysis may give a smaller one.
    TooLarge,
    Limit(Unknown),
}

/// A way to a bound, which can be paused and taken up again.
pub trait Lane {
    /// Works until the meter shows `until`.
    fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Found>, Setback>;

    /// How many turns it takes at once.
    fn share(&self) -> u64 {
        1
    }
}

impl From<Unknown> for Setback {
    fn from(limit: Unknown) -> Self {
        Setback::Limit(limit)
    }
}
