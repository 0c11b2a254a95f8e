//! Finds, among the derived facts, the cheapest way from a root into a loop that gains.

use super::facts::{ENDLESS, Edge, FactId, Facts, NONE};
use super::rules::Rules;
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A derivation of an edge's fact that goes on through one of its premises, counted from 0.
#[derive(Clone, Copy)]
pub struct Hop {
    pub edge: Edge,
    pub premise: usize,
}

pub struct Lasso {
    pub root: FactId,
    /// From the root down to the hole.
    pub stem: Vec<Hop>,
    pub hole: FactId,
    /// From the hole down to the hole again.
    pub cycle: Vec<Hop>,
    /// For each fact, the size of a small derivation and the number of its last edge.
    pub smallest: Vec<(u64, u32)>,
}

/// A fact, and whether the way to it has gained.
type State = (FactId, bool);

/// Looks for a lasso whenever a search has grown by half, so that all looks together take linear time.
#[derive(Default)]
pub struct Lookout {
    pub next: usize,
    /// How many lassos have been handed out.
    pub found: usize,
}

impl Lookout {
    /// The lasso whose hole is nearest to a root, of those that have not been handed out.
    pub fn look(&mut self, rules: &mut Rules, size: usize) -> Option<Lasso> {
        self.next = self.next.max(size + size / 2);
        rules.handled += rules.facts.edges.len();
        let (loops, facts) = (rules.facts.settle(), &rules.facts);
        let endless = |fact: FactId| facts.gains(fact) == ENDLESS;
        let roots: Vec<State> = rules
            .roots
            .iter()
            .filter(|&&root| endless(root))
            .map(|&root| (root, true))
            .collect();
        let (smallest, mut passed) = (roots.first().map(|_| smallest(facts))?, 0);
        let is_hole = |(fact, _): State| {
            passed += usize::from(
                loops[fact as usize] != NONE && rules.program.node(facts[fact].node).cut,
            );
            passed > self.found
        };
        let (root, stem, hole) = shortest(facts, &smallest, &roots, endless, is_hole)?;
        let inside = |fact: FactId| loops[fact as usize] == loops[hole as usize];
        let (_, cycle, _) = shortest(facts, &smallest, &[(hole, false)], inside, |state| {
            state == (hole, true)
        })?;
        self.found += 1;
        Some(Lasso {
            root,
            stem,
            hole,
            cycle,
            smallest,
        })
    }
}

/// Edges come after some derivation of each premise, so one sweep sizes every fact. A second takes up the
/// smaller derivations that were found late.
fn smallest(facts: &Facts) -> Vec<(u64, u32)> {
    let mut smallest = vec![(0, 0); facts.len()];
    for (number, edge) in (0..2).flat_map(|_| (0..).zip(&facts.edges)) {
        let size = edge
            .how
            .premises()
            .map(|premise| smallest[premise as usize].0)
            .fold(1, u64::saturating_add);
        let known = &mut smallest[edge.fact as usize];
        if known.0 == 0 || size < known.0 {
            *known = (size, number);
        }
    }
    smallest
}

/// The cheapest way from a source to a goal, counting the derivations beside it. Gives both its ends.
fn shortest(
    facts: &Facts,
    smallest: &[(u64, u32)],
    sources: &[State],
    allowed: impl Fn(FactId) -> bool,
    mut is_goal: impl FnMut(State) -> bool,
) -> Option<(FactId, Vec<Hop>, FactId)> {
    // Each offer of a state, with the offer that it goes on from.
    let mut offers: Vec<(State, Option<(usize, Hop)>)> =
        sources.iter().map(|&source| (source, None)).collect();
    let mut queue: BinaryHeap<_> = (0..offers.len())
        .map(|offer| Reverse((0u64, offer)))
        .collect();
    let mut reached = vec![[false; 2]; facts.len()];
    while let Some(Reverse((cost, offer))) = queue.pop() {
        let (fact, gained) = offers[offer].0;
        if std::mem::replace(&mut reached[fact as usize][usize::from(gained)], true) {
            continue;
        }
        if is_goal((fact, gained)) {
            let way = std::iter::successors(offers[offer].1, |&(before, _)| offers[before].1);
            let mut hops: Vec<Hop> = way.map(|(_, hop)| hop).collect();
            hops.reverse();
            return Some((hops.first().map_or(fact, |hop| hop.edge.fact), hops, fact));
        }
        for edge in SmallVec::<[_; 4]>::from_iter(facts.edges_of(fact))
            .into_iter()
            .rev()
        {
            for (premise, to) in edge
                .how
                .premises()
                .enumerate()
                .filter(|&(_, to)| allowed(to))
            {
                let beside = edge
                    .how
                    .premises()
                    .enumerate()
                    .filter(|other| other.0 != premise);
                let cost = beside
                    .map(|other| smallest[other.1 as usize].0)
                    .chain([1])
                    .fold(cost, u64::saturating_add);
                offers.push((
                    (to, gained || facts.gains_beside(edge, premise)),
                    Some((offer, Hop { edge, premise })),
                ));
                queue.push(Reverse((cost, offers.len() - 1)));
            }
        }
    }
    None
}
