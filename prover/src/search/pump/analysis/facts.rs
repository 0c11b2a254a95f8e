//! The typings that have been derived, every way in which each was, and how much each can gain.

use super::node_table::Homes;
use super::types::{EnvId, RawId};
use crate::search::ir::program::NodeId;
use std::ops::Index;

pub type FactId = u32;

/// The position of a fact that has all its premises.
pub const COMPLETE: u32 = u32::MAX;

/// The gains of a fact that has a gaining loop at or below it.
pub const ENDLESS: u32 = u32::MAX;

pub const NONE: u32 = u32::MAX;

/// Runs derive a fact in the same way again and again. A look at this many edges catches most repeats.
const RECENT: usize = 4;

/// A typing of a node, or of an application or terminal whose premises are in place up to `position`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Fact {
    pub node: NodeId,
    pub position: u32,
    pub env: EnvId,
    /// In an incomplete application, the function's.
    pub raw: RawId,
    pub flags: u64,
    pub markers: u64,
    /// Whether its derivations hold a gain.
    pub gained: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum How {
    Leaf,
    /// From a λ's body, or a function that ignores its argument.
    From(FactId),
    Alternative(u32, FactId),
    Mark(FactId),
    /// From a function or an incomplete fact, and its next premise.
    Join(FactId, FactId),
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub fact: FactId,
    pub how: How,
    pub gain: bool,
    /// The fact's edge before this one.
    earlier: u32,
}

#[derive(Default)]
pub struct Facts {
    /// For each fact, its latest edge, and the most gains that one of its derivations is known to hold.
    table: Homes<Fact, (u32, u32)>,
    pub edges: Vec<Edge>,
}

impl Fact {
    /// How many arguments or children it has been given. A complete fact is a function before its first.
    pub fn premises(self) -> u32 {
        if self.position == COMPLETE {
            0
        } else {
            self.position
        }
    }
}

impl How {
    pub fn premises(self) -> impl Iterator<Item = FactId> {
        let (first, second) = match self {
            How::Leaf => (None, None),
            How::From(only) | How::Alternative(_, only) | How::Mark(only) => (Some(only), None),
            How::Join(first, second) => (Some(first), Some(second)),
        };
        first.into_iter().chain(second)
    }
}

impl Index<FactId> for Facts {
    type Output = Fact;

    fn index(&self, id: FactId) -> &Fact {
        &self.table.keys[id as usize].0
    }
}

impl Facts {
    pub fn len(&self) -> usize {
        self.table.values.len()
    }

    pub fn gains(&self, id: FactId) -> u32 {
        self.table.values[id as usize].1
    }

    /// Records a derivation. Gives the fact's number, and whether the fact is new.
    pub fn add(&mut self, fact: Fact, how: How, gain: bool) -> (FactId, bool) {
        let (id, new) = self.table.insert(fact.node, &fact, Fact::clone);
        if !new && self.edges_of(id).take(RECENT).any(|edge| edge.how == how) {
            return (id, false);
        }
        let edge = Edge {
            fact: id,
            how,
            gain,
            earlier: if new {
                NONE
            } else {
                self.table.values[id as usize].0
            },
        };
        self.table.values[id as usize] = (
            self.edges.len() as u32,
            self.gains(id).max(self.gains_by(edge)),
        );
        self.edges.push(edge);
        (id, new)
    }

    fn gains_by(&self, edge: Edge) -> u32 {
        edge.how.premises().map(|premise| self.gains(premise)).fold(
            edge.gain.into(),
            |sum, gains| {
                if sum.max(gains) == ENDLESS {
                    ENDLESS
                } else {
                    sum.saturating_add(gains).min(ENDLESS - 1)
                }
            },
        )
    }

    pub fn edges_of(&self, id: FactId) -> impl Iterator<Item = Edge> {
        let edge = |number: u32| self.edges.get(number as usize).copied();
        std::iter::successors(edge(self.table.values[id as usize].0), move |later| {
            edge(later.earlier)
        })
    }

    /// Whether there is a gain in the edge, or beside its premise at `position`.
    pub fn gains_beside(&self, edge: Edge, position: usize) -> bool {
        edge.gain
            || edge
                .how
                .premises()
                .enumerate()
                .any(|(at, other)| at != position && self[other].gained)
    }

    /// Brings the gains up to date. Gives each fact's strongly connected component, if a cycle in that gains.
    ///
    /// This is Gabow's algorithm. A library's would need a copy of the graph at each call.
    pub fn settle(&mut self) -> Vec<u32> {
        const CLOSED: u32 = NONE - 1;
        // Where each fact stands on `open`, and where each possible component starts there.
        let (mut places, mut open, mut starts) = (vec![NONE; self.len()], Vec::new(), Vec::new());
        // Each fact is on the stack to be entered, and then to be left.
        let mut stack: Vec<_> = (0..self.len() as FactId)
            .rev()
            .map(|fact| (fact, true))
            .collect();
        let mut loops = places.clone();
        while let Some((fact, enter)) = stack.pop() {
            let place = places[fact as usize];
            if place == NONE {
                places[fact as usize] = open.len() as u32;
                starts.push(open.len() as u32);
                open.push(fact);
                stack.push((fact, false));
                self.edges_of(fact)
                    .for_each(|edge| edge.how.premises().for_each(|to| stack.push((to, true))));
            } else if enter {
                while starts.pop_if(|start| *start > place).is_some() {}
            } else if starts.pop_if(|start| *start == place).is_some() {
                let (mut most, mut gaining) = (0, false);
                for edge in open[place as usize..]
                    .iter()
                    .flat_map(|&member| self.edges_of(member))
                {
                    let mut premises = edge.how.premises().enumerate();
                    gaining |= premises.any(|(at, to)| {
                        places[to as usize] != CLOSED && self.gains_beside(edge, at)
                    });
                    most = most.max(self.gains_by(edge));
                }
                for member in open.drain(place as usize..).map(|member| member as usize) {
                    places[member] = CLOSED;
                    (loops[member], self.table.values[member].1) = if gaining {
                        (fact, ENDLESS)
                    } else {
                        (NONE, most)
                    };
                }
            }
        }
        loops
    }
}
