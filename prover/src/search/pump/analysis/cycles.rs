//! Finds the cycles of facts that gain, and brings the gains of all facts up to date.
//!
//! This is Gabow's path-based algorithm for strongly connected components, without recursion. A
//! library's would need a copy of the graph at each call. It closes a component after all that the
//! component rests on, which is also the order in which gains can be added up.

use super::facts::{FactId, Facts, UNBOUNDED};

/// Two marks that a fact has in place of a position on the stack of open facts.
const UNVISITED: u32 = u32::MAX;
const CLOSED: u32 = u32::MAX - 1;

const NO_COMPONENT: FactId = u32::MAX;

/// The strongly connected components in which some cycle gains.
pub struct GainingComponents {
    representatives: Vec<FactId>,
}

enum Visit {
    Enter(FactId),
    Leave(FactId),
}

struct Gabow<'a> {
    facts: &'a mut Facts,
    /// The facts that have been entered, and whose component is not yet closed.
    open: Vec<FactId>,
    /// For each fact its position in `open`, or `UNVISITED`, or `CLOSED`.
    positions: Vec<u32>,
    /// The positions in `open` at which a component may start.
    starts: Vec<u32>,
    gaining: GainingComponents,
}

impl GainingComponents {
    /// The fact that stands for this one's component, if that gains.
    pub fn of(&self, fact: FactId) -> Option<FactId> {
        match self.representatives[fact as usize] {
            NO_COMPONENT => None,
            representative => Some(representative),
        }
    }
}

/// Gives each fact the most gains of any of its derivations, in time linear in the edges.
pub fn update_gains(facts: &mut Facts) -> GainingComponents {
    let count = facts.len();
    let mut gabow = Gabow {
        facts,
        open: Vec::new(),
        positions: vec![UNVISITED; count],
        starts: Vec::new(),
        gaining: GainingComponents {
            representatives: vec![NO_COMPONENT; count],
        },
    };

    let mut visits: Vec<Visit> = (0..count as FactId).rev().map(Visit::Enter).collect();
    while let Some(visit) = visits.pop() {
        match visit {
            Visit::Enter(fact) => gabow.enter(fact, &mut visits),
            Visit::Leave(fact) => gabow.leave(fact),
        }
    }
    gabow.gaining
}

impl Gabow<'_> {
    fn enter(&mut self, fact: FactId, visits: &mut Vec<Visit>) {
        match self.positions[fact as usize] {
            UNVISITED => {
                let position = self.open.len() as u32;
                self.positions[fact as usize] = position;
                self.starts.push(position);
                self.open.push(fact);

                visits.push(Visit::Leave(fact));
                for edge in self.facts.edges_of(fact) {
                    for premise in edge.how.premises() {
                        visits.push(Visit::Enter(premise));
                    }
                }
            }
            CLOSED => {}
            // This closes a cycle, so all that was opened after the fact is in its component.
            position => {
                while self.starts.last().is_some_and(|&start| start > position) {
                    self.starts.pop();
                }
            }
        }
    }

    fn leave(&mut self, fact: FactId) {
        let position = self.positions[fact as usize];
        if self.starts.last() != Some(&position) {
            return;
        }
        self.starts.pop();

        let gains = self.gains_of(&self.open[position as usize..]);
        for member in self.open.drain(position as usize..) {
            self.positions[member as usize] = CLOSED;
            match gains {
                Gains::OnCycle => {
                    self.facts.set_gains(member, UNBOUNDED);
                    self.gaining.representatives[member as usize] = fact;
                }
                Gains::FromBelow(most) => self.facts.set_gains(member, most),
            }
        }
    }

    /// The premises of the members are either closed, or members themselves.
    fn gains_of(&self, component: &[FactId]) -> Gains {
        let mut most = 0;
        for &member in component {
            for edge in self.facts.edges_of(member) {
                for (position, premise) in edge.how.premises().enumerate() {
                    let is_member = self.positions[premise as usize] != CLOSED;
                    if is_member && self.facts.gains_beside(edge, position) {
                        return Gains::OnCycle;
                    }
                }
                most = most.max(self.facts.gains_through(edge));
            }
        }
        Gains::FromBelow(most)
    }
}

/// Where the gains of a component come from.
#[derive(Clone, Copy)]
enum Gains {
    /// One of its own cycles gains.
    OnCycle,
    /// None does, and its derivations hold at most so many.
    FromBelow(u32),
}
