//! What a search for a bound ends in.

use crate::search::options::Unknown;
use hopump_kernel::certificate::proof::{Bound, Weight};
use hopump_kernel::rules::bound::order::Side;

/// An upper bound, or a witness.
pub struct Found {
    pub bound: Bound,
    pub side: Side,
    /// The type of the start symbol.
    pub weight: Weight,
    /// Whether an upper bound is attained: a number is the weight of some tree, and `fin` says that
    /// there is a tree.
    pub exact: bool,
}

pub enum Setback {
    /// The checker would refuse a proof of this size. Another strategy may give a smaller one.
    TooLarge,
    /// The whole search has to stop.
    Limit(Unknown),
}

impl From<Unknown> for Setback {
    fn from(limit: Unknown) -> Self {
        Setback::Limit(limit)
    }
}
