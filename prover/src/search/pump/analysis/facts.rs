//! The typings that have been derived, every way in which each was, and how much each can gain.
//!
//! They form a hypergraph. Its vertices are *facts*, and each *edge* derives a fact from at most
//! two others. A rule with more premises takes them one at a time, through *partial* facts.

use super::node_table::NodeTable;
use super::orders::Orders;
use super::types::{EnvId, RawId};
use crate::search::ir::program::NodeId;
use std::ops::Index;

pub type FactId = u32;
pub type EdgeId = u32;

/// The position of a fact that has all its premises.
pub const COMPLETE: u32 = u32::MAX;

/// The gains of a fact that has a gaining cycle at or below it.
pub const UNBOUNDED: u32 = u32::MAX;

const NO_EDGE: EdgeId = u32::MAX;

/// A new edge is compared with this many of its fact's latest. Runs derive a fact in the same way
/// again and again, and this catches most repeats. One that is missed costs only space.
const RECENT_EDGES: usize = 4;

/// A typing of a node, or of an application or terminal that has only some of its premises.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Fact {
    pub node: NodeId,
    /// `COMPLETE`, or how many arguments or children a partial fact has been given.
    pub position: u32,
    pub env: EnvId,
    /// In a partial application, the type of the function.
    pub raw: RawId,
    pub flags: Orders,
    pub markers: Orders,
    /// Whether its derivations hold a gain.
    pub gained: bool,
}

/// The last step of a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum How {
    /// A variable, or a terminal before its first child.
    Leaf,
    /// From a λ's body, or from a function that ignores its argument.
    From(FactId),
    Alternative {
        side: u32,
        premise: FactId,
    },
    Mark(FactId),
    /// From a function or a partial fact, and its next argument or child.
    Join {
        partial: FactId,
        premise: FactId,
    },
}

/// A step, and whether that step is itself a gain.
#[derive(Clone, Copy)]
pub struct Inference {
    pub how: How,
    pub gain: bool,
}

/// One way to derive a fact.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub fact: FactId,
    pub how: How,
    pub gain: bool,
    /// The fact's edge before this one.
    earlier: EdgeId,
}

/// What is known of the derivations of one fact.
struct Record {
    latest_edge: EdgeId,
    /// The most gains that one of them is known to hold.
    gains: u32,
}

#[derive(Default)]
pub struct Facts {
    table: NodeTable<Fact, Record>,
    /// In the order of their arrival.
    pub edges: Vec<Edge>,
}

impl Fact {
    pub fn is_complete(&self) -> bool {
        self.position == COMPLETE
    }

    /// How many arguments or children it has been given. A complete fact, as a function, has none.
    pub fn operands_given(&self) -> u32 {
        if self.is_complete() { 0 } else { self.position }
    }
}

impl How {
    pub fn premises(self) -> impl Iterator<Item = FactId> {
        let (first, second) = match self {
            How::Leaf => (None, None),
            How::From(premise) | How::Alternative { premise, .. } | How::Mark(premise) => {
                (Some(premise), None)
            }
            How::Join { partial, premise } => (Some(partial), Some(premise)),
        };
        first.into_iter().chain(second)
    }

    /// The premise other than the one at `position`, if there are two.
    pub fn premise_beside(self, position: usize) -> Option<FactId> {
        match self {
            How::Join { premise, .. } if position == 0 => Some(premise),
            How::Join { partial, .. } => Some(partial),
            How::Leaf | How::From(_) | How::Alternative { .. } | How::Mark(_) => None,
        }
    }
}

impl Inference {
    pub fn without_gain(how: How) -> Self {
        Inference { how, gain: false }
    }
}

impl Default for Record {
    fn default() -> Self {
        Record {
            latest_edge: NO_EDGE,
            gains: 0,
        }
    }
}

impl Index<FactId> for Facts {
    type Output = Fact;

    fn index(&self, id: FactId) -> &Fact {
        self.table.key(id)
    }
}

impl Facts {
    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// The most gains that one of the fact's derivations is known to hold. It lags behind when a
    /// premise gets a better derivation, until `cycles::update_gains` is called.
    pub fn gains(&self, id: FactId) -> u32 {
        self.table.value(id).gains
    }

    pub fn set_gains(&mut self, id: FactId, gains: u32) {
        self.table.value_mut(id).gains = gains;
    }

    /// Records a derivation. Gives the fact's number, and whether the fact is new.
    pub fn add(&mut self, fact: Fact, Inference { how, gain }: Inference) -> (FactId, bool) {
        let (id, is_new) = self.table.insert(fact.node, &fact, Fact::clone);
        if !is_new && self.has_recent_edge(id, how) {
            return (id, false);
        }

        let edge = Edge {
            fact: id,
            how,
            gain,
            earlier: self.table.value(id).latest_edge,
        };
        *self.table.value_mut(id) = Record {
            latest_edge: self.edges.len() as EdgeId,
            gains: self.gains(id).max(self.gains_through(edge)),
        };
        self.edges.push(edge);
        (id, is_new)
    }

    fn has_recent_edge(&self, id: FactId, how: How) -> bool {
        let mut recent = self.edges_of(id).take(RECENT_EDGES);
        recent.any(|edge| edge.how == how)
    }

    /// The most gains of a derivation that ends in this edge. Only a cycle makes them unbounded.
    pub fn gains_through(&self, edge: Edge) -> u32 {
        let mut sum = u32::from(edge.gain);
        for premise in edge.how.premises() {
            let gains = self.gains(premise);
            if gains == UNBOUNDED {
                return UNBOUNDED;
            }
            sum = sum.saturating_add(gains);
        }
        sum.min(UNBOUNDED - 1)
    }

    /// The edges that derive a fact, from the latest to the earliest.
    pub fn edges_of(&self, id: FactId) -> impl Iterator<Item = Edge> {
        // `NO_EDGE` is out of range, and so ends the list.
        let edge = |number: EdgeId| self.edges.get(number as usize).copied();
        let latest = edge(self.table.value(id).latest_edge);
        std::iter::successors(latest, move |later| edge(later.earlier))
    }

    /// Whether a path gains where it follows this edge to the premise at `position`: in the step
    /// itself, or in the premise that it leaves aside.
    pub fn gains_beside(&self, edge: Edge, position: usize) -> bool {
        let beside = edge.how.premise_beside(position);
        edge.gain || beside.is_some_and(|other| self[other].gained)
    }
}
