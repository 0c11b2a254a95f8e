//! Which searches and strategies run. Users always get all of them, and tests try each alone.

use super::bound::{EmptinessStrategy, Strategy};
use std::slice;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Searches {
    Both,
    PumpOnly,
    BoundOnly,
    /// Only the search for a bound, with one strategy.
    BoundBy(Strategy),
    /// Both searches. Then this strategy alone decides whether there is a tree.
    EmptinessBy(EmptinessStrategy),
}

impl Searches {
    pub(super) fn include_pump(self) -> bool {
        match self {
            Searches::Both | Searches::PumpOnly | Searches::EmptinessBy(_) => true,
            Searches::BoundOnly | Searches::BoundBy(_) => false,
        }
    }

    pub(super) fn include_bound(self) -> bool {
        self != Searches::PumpOnly
    }

    /// Whether the true maximum is sought before emptiness is decided. A tree of that weight would
    /// leave nothing to decide.
    pub(super) fn include_maximum(self) -> bool {
        !matches!(self, Searches::EmptinessBy(_))
    }

    pub(super) fn strategies(&self) -> &[Strategy] {
        match self {
            Searches::BoundBy(strategy) => slice::from_ref(strategy),
            _ => &Strategy::ALL,
        }
    }

    pub(super) fn emptiness_strategies(&self) -> &[EmptinessStrategy] {
        match self {
            Searches::EmptinessBy(strategy) => slice::from_ref(strategy),
            _ => &EmptinessStrategy::ALL,
        }
    }
}
