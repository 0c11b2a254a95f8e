//! Decides which facts a saturation uses next, and which wait for a later round.
//!
//! Facts are *rivals* if they differ only in what they need of the variables. A round uses only a few of
//! any rivals, those that need least, and none that needs more than another for no greater gain.

use super::compatibility::Pairs;
use crate::search::ir::program::{Kind, NodeId};
use crate::search::pump::analysis::facts::{COMPLETE, ENDLESS, Fact, FactId, How};
use crate::search::pump::analysis::node_table::Homes;
use crate::search::pump::analysis::rules::{Rules, Stage};
use crate::search::pump::analysis::types::{EMPTY, Ty};
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The first round takes this many rivals of each class: one to go round a loop, and one to leave it.
const FIRST_WIDTH: usize = 2;

/// A fact that has been used, its class, and one bit for each of its bindings.
type Rival = (FactId, u8, u64);

#[derive(Default)]
pub struct Agenda {
    /// How many facts have been sorted into the lists below.
    seen: FactId,
    ready: Vec<FactId>,
    /// By the number of bindings, and then by age.
    queue: BinaryHeap<Reverse<(usize, FactId)>>,
    /// Facts that wait for an argument that fits them, and those that wait for the next round.
    unfit: Vec<FactId>,
    beaten: Vec<FactId>,
    rivals: Homes<Fact, SmallVec<[Rival; 1]>>,
    pub pairs: Pairs,
    /// How often the width has doubled, and how often it may.
    pub doublings: u32,
    pub widest: Option<u32>,
    /// The nodes below this one have so many times the width.
    pub favoured: (NodeId, usize),
    /// Whether a fact has been used since `unfit` was tried, and in this round, and whether one found no place.
    retry: bool,
    moved: bool,
    crowded: bool,
}

impl Agenda {
    fn push(&mut self, id: FactId, rules: &Rules) {
        self.queue.push(Reverse((
            rules.types.bindings(rules.facts[id].env).len(),
            id,
        )));
    }

    /// The next fact to use in this round.
    pub fn pop(&mut self, rules: &mut Rules) -> Option<FactId> {
        for id in std::mem::replace(&mut self.seen, rules.facts.len() as FactId)..self.seen {
            if competes(rules, id) {
                self.push(id, rules)
            } else {
                self.ready.push(id)
            }
        }
        while self.ready.is_empty() {
            if self.queue.is_empty() && std::mem::take(&mut self.retry) {
                self.pairs.known.retain(|_, fits| *fits);
                std::mem::take(&mut self.unfit)
                    .into_iter()
                    .for_each(|id| self.push(id, rules));
            }
            let Reverse((_, id)) = self.queue.pop()?;
            let (env, mut handled) = (rules.facts[id].env, 0);
            if rules.stage == Stage::Gaining(0) && !self.pairs.agree(env, env, rules, &mut handled)
            {
                self.unfit.push(id);
            } else if self.admits(id, rules) {
                self.ready.push(id);
            } else {
                self.beaten.push(id);
            }
            rules.handled += handled;
        }
        (self.retry, self.moved) = (true, true);
        self.ready.pop()
    }

    fn admits(
        &mut self,
        id: FactId,
        Rules {
            facts,
            types,
            stage,
            handled,
            ..
        }: &mut Rules,
    ) -> bool {
        let (fact, gains, needs) = (facts[id], facts.gains(id), types.bindings(facts[id].env));
        let rivals = self.rivals.entry(
            fact.node,
            Fact {
                env: EMPTY,
                gained: false,
                ..fact
            },
        );
        *handled += 8 + rivals.len() / 4;
        let bits = needs.iter().fold(0, |bits, &(x, ty)| {
            bits | 1 << (x.wrapping_mul(11).wrapping_add(ty) % 64)
        });
        let outdoes = |&(rival, _, part): &Rival| {
            part & !bits == 0 && facts.gains(rival) >= gains && {
                let idle = |x: u32, ty: Ty| {
                    !ty.productive && self.pairs.copies(self.pairs.slots[x as usize].0)
                };
                let spare =
                    |x, ty: Ty| ty.markers == 0 && (idle(x, ty) || facts.gains(rival) == ENDLESS);
                let mut less = types.bindings(facts[rival].env).iter().peekable();
                needs.iter().all(|need| {
                    less.next_if_eq(&need).is_some() || spare(need.0, types.tys[need.1])
                }) && less.next().is_none()
            }
        };
        if matches!(stage, Stage::Gaining(_)) && rivals.iter().any(outdoes) {
            return false;
        }
        // Facts that gain need more than those that do not, and would always lose to them.
        let class = u8::from(fact.gained)
            + u8::from(gains == ENDLESS)
            + 3 * u8::from(types.productive(fact.env));
        let width = if fact.node < self.favoured.0 {
            self.favoured.1
        } else {
            1
        } * FIRST_WIDTH;
        // In a large program those that gain are the most varied, and one is nearly as good as another.
        let doublings = self.doublings >> u32::from(fact.gained && self.pairs.copying.is_some());
        let room =
            rivals.iter().filter(|rival| rival.1 == class).count() >> doublings.min(32) < width;
        rivals.extend(room.then_some((id, class, bits)));
        self.crowded |= !room;
        room
    }

    /// Starts another round, unless it could find nothing new. The gains must be up to date.
    pub fn widen(&mut self, rules: &Rules) -> bool {
        let (crowded, moved) = (
            std::mem::take(&mut self.crowded),
            std::mem::take(&mut self.moved),
        );
        self.doublings += u32::from(crowded);
        std::mem::take(&mut self.beaten)
            .into_iter()
            .for_each(|id| self.push(id, rules));
        (crowded || moved) && self.widest.is_none_or(|widest| self.doublings <= widest)
    }
}

/// Facts multiply at choices, at ground applications, and where an argument or child is more than a variable.
fn competes(rules: &Rules, id: FactId) -> bool {
    let (fact, kind) = (rules.facts[id], |id: FactId| {
        &rules.program.node(rules.facts[id].node).kind
    });
    match rules.facts.edges_of(id).next().map(|edge| edge.how) {
        Some(How::Alternative(..)) => matches!(kind(id), Kind::OneOf(sides) if sides.len() > 1),
        Some(How::Join(_, premise)) if !matches!(kind(premise), Kind::Var(_)) => true,
        _ => {
            matches!(kind(id), Kind::App(..))
                && fact.position == COMPLETE
                && rules.types.arrow(fact.raw).is_none()
        }
    }
}
