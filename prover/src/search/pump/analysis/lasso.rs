//! Finds a *lasso* among the derived facts: a path from a root into a cycle that gains.
//!
//! The path becomes the context C of a pump, and the cycle becomes D. Both should be small, so the
//! cost of a path counts the derivations that hang beside it.

use super::cycles::update_gains;
use super::facts::{Edge, EdgeId, FactId, Facts, UNBOUNDED};
use super::rules::Rules;
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// One step of a path: from the fact of an edge down to one of its premises, counted from 0.
#[derive(Clone, Copy)]
pub struct Hop {
    pub edge: Edge,
    pub premise: usize,
}

/// A small derivation of a fact.
#[derive(Clone, Copy)]
pub struct Smallest {
    size: u64,
    pub last_edge: EdgeId,
}

pub struct Lasso {
    pub root: FactId,
    /// From the root down to the hole.
    pub stem: Vec<Hop>,
    pub hole: FactId,
    /// From the hole down to the hole again.
    pub cycle: Vec<Hop>,
    /// For each fact, the derivation to use off the path.
    pub smallest: Vec<Smallest>,
}

/// Looks for a lasso whenever a search has grown by half, so that all looks together take linear
/// time. The search measures its own size.
pub struct LassoFinder {
    next_look: usize,
    /// How many lassos have been handed out.
    found: usize,
}

impl LassoFinder {
    pub fn starting_at(size: usize) -> Self {
        LassoFinder {
            next_look: size,
            found: 0,
        }
    }

    pub fn is_due(&self, size: usize) -> bool {
        size >= self.next_look
    }

    /// The lasso whose hole is nearest to a root, after skipping as many holes as there have been
    /// lassos. Whether it finds one or not, the gains of the facts are up to date afterwards.
    pub fn look(&mut self, rules: &mut Rules, size: usize) -> Option<Lasso> {
        self.next_look = self.next_look.max(size + size / 2);
        rules.small_steps += rules.facts.edges.len();
        let components = update_gains(&mut rules.facts);

        let facts = &rules.facts;
        let is_unbounded = |fact: FactId| facts.gains(fact) == UNBOUNDED;
        // The stem need not gain, so it starts as if it had.
        let roots = rules.roots.iter().filter(|&&root| is_unbounded(root));
        let roots: Vec<State> = roots.map(|&root| State::after_gain(root)).collect();
        if roots.is_empty() {
            return None;
        }
        let smallest = smallest_derivations(facts);

        let mut holes_seen = 0;
        let is_new_hole = |State { fact, .. }| {
            if components.of(fact).is_some() && rules.program.node(facts[fact].node).cut {
                holes_seen += 1;
            }
            holes_seen > self.found
        };
        let stem = cheapest_path(facts, &smallest, &roots, is_unbounded, is_new_hole)?;
        let hole = stem.end;

        let start = [State::before_gain(hole)];
        let is_inside = |fact: FactId| components.of(fact) == components.of(hole);
        let is_back = |state: State| state == State::after_gain(hole);
        let cycle = cheapest_path(facts, &smallest, &start, is_inside, is_back)?;

        self.found += 1;
        Some(Lasso {
            root: stem.start(),
            stem: stem.hops,
            hole,
            cycle: cycle.hops,
            smallest,
        })
    }
}

/// An edge comes after some derivation of each of its premises, so one sweep sizes every fact. A
/// second takes up the smaller derivations that were found late. The result need not be the least.
fn smallest_derivations(facts: &Facts) -> Vec<Smallest> {
    const SWEEPS: usize = 2;
    const UNSIZED: u64 = 0;

    let unknown = Smallest {
        size: UNSIZED,
        last_edge: 0,
    };
    let mut smallest = vec![unknown; facts.len()];
    for _ in 0..SWEEPS {
        for (last_edge, edge) in (0..).zip(&facts.edges) {
            let mut size: u64 = 1;
            for premise in edge.how.premises() {
                size = size.saturating_add(smallest[premise as usize].size);
            }
            let known = &mut smallest[edge.fact as usize];
            if known.size == UNSIZED || size < known.size {
                *known = Smallest { size, last_edge };
            }
        }
    }
    smallest
}

/// A fact, and whether the path to it has gained.
#[derive(Clone, Copy, PartialEq, Eq)]
struct State {
    fact: FactId,
    gained: bool,
}

impl State {
    fn before_gain(fact: FactId) -> Self {
        State {
            fact,
            gained: false,
        }
    }

    fn after_gain(fact: FactId) -> Self {
        State { fact, gained: true }
    }
}

/// One way to reach a state.
struct Arrival {
    state: State,
    /// The arrival that it goes on from, and by which hop. A source has none.
    from: Option<(usize, Hop)>,
}

struct Path {
    hops: Vec<Hop>,
    end: FactId,
}

impl Path {
    fn to(arrival: &Arrival, arrivals: &[Arrival]) -> Self {
        let mut hops = Vec::new();
        let mut from = arrival.from;
        while let Some((earlier, hop)) = from {
            hops.push(hop);
            from = arrivals[earlier].from;
        }
        hops.reverse();
        Path {
            hops,
            end: arrival.state.fact,
        }
    }

    fn start(&self) -> FactId {
        self.hops.first().map_or(self.end, |hop| hop.edge.fact)
    }
}

/// Dijkstra's algorithm, from the sources through allowed facts to the first goal. `is_goal` sees
/// each state once, the cheapest first. Of two equal costs the earlier arrival wins.
fn cheapest_path(
    facts: &Facts,
    smallest: &[Smallest],
    sources: &[State],
    is_allowed: impl Fn(FactId) -> bool,
    mut is_goal: impl FnMut(State) -> bool,
) -> Option<Path> {
    let mut arrivals = Vec::new();
    let mut queue = BinaryHeap::new();
    for &state in sources {
        queue.push(Reverse((0u64, arrivals.len())));
        arrivals.push(Arrival { state, from: None });
    }

    // For each fact, before a gain and after one.
    let mut reached = vec![[false; 2]; facts.len()];
    while let Some(Reverse((cost, arrival))) = queue.pop() {
        let state = arrivals[arrival].state;
        let is_reached = &mut reached[state.fact as usize][usize::from(state.gained)];
        if *is_reached {
            continue;
        }
        *is_reached = true;
        if is_goal(state) {
            return Some(Path::to(&arrivals[arrival], &arrivals));
        }

        let latest_first: SmallVec<[Edge; 4]> = facts.edges_of(state.fact).collect();
        for &edge in latest_first.iter().rev() {
            for (premise, fact) in edge.how.premises().enumerate() {
                if !is_allowed(fact) {
                    continue;
                }
                let beside = edge.how.premise_beside(premise);
                let size_beside = beside.map_or(0, |other| smallest[other as usize].size);
                let cost = cost.saturating_add(size_beside).saturating_add(1);
                let gained = state.gained || facts.gains_beside(edge, premise);
                queue.push(Reverse((cost, arrivals.len())));
                arrivals.push(Arrival {
                    state: State { fact, gained },
                    from: Some((arrival, Hop { edge, premise })),
                });
            }
        }
    }
    None
}
