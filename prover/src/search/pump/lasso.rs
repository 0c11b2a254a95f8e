//! Finds, among the derived facts, a way from a root into a loop that gains.

use super::saturation::{Edge, FactId, Saturation};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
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
    /// For each fact that the roots reach, the last edge of a smallest derivation.
    pub smallest: Vec<Option<Edge>>,
}

/// The part of the derived facts that the roots reach, numbered afresh.
struct Graph<'a> {
    saturation: &'a Saturation,
    facts: Vec<FactId>,
    numbers: Vec<u32>,
    /// Edges in order of their facts, and where those of each fact start.
    edges: Vec<u32>,
    starts: Vec<u32>,
}

const UNREACHED: u32 = u32::MAX;

/// A fact's number, and whether the way to it has gained.
type State = (u32, bool);

/// The lasso whose hole is nearest to a root, after passing over `skip` others.
pub fn find(saturation: &Saturation, skip: usize) -> Option<Lasso> {
    if saturation.roots.is_empty() {
        return None;
    }
    let graph = Graph::new(saturation);
    let (component, gaining) = graph.components();
    if !gaining.contains(&true) {
        return None;
    }
    let (costs, smallest) = graph.smallest();
    let roots: Vec<u32> = saturation.roots.iter().map(|&root| graph.number(root)).collect();
    let mut passed = 0;
    let is_hole = |(fact, _): State| {
        let node = saturation.facts[graph.facts[fact as usize]].node;
        let fits = saturation.program.node(node).cut && gaining[component[fact as usize]];
        passed += usize::from(fits);
        passed > skip
    };
    let (root, stem, hole) = graph.shortest(&costs, &roots, |_| true, false, is_hole)?;
    let inside = |fact: u32| component[fact as usize] == component[hole as usize];
    let (_, cycle, _) = graph.shortest(&costs, &[hole], inside, true, |state| state == (hole, true))?;
    Some(Lasso { root: graph.facts[root as usize], stem, hole: graph.facts[hole as usize], cycle, smallest })
}

impl<'a> Graph<'a> {
    fn new(saturation: &'a Saturation) -> Self {
        let mut starts = vec![0; saturation.facts.len() + 1];
        saturation.edges.iter().for_each(|edge| starts[edge.fact as usize] += 1);
        (1..starts.len()).for_each(|fact| starts[fact] += starts[fact - 1]);
        let mut edges = vec![0; saturation.edges.len()];
        for (index, edge) in saturation.edges.iter().enumerate().rev() {
            starts[edge.fact as usize] -= 1;
            edges[starts[edge.fact as usize] as usize] = index as u32;
        }
        let mut graph = Graph {
            saturation,
            facts: Vec::new(),
            numbers: vec![UNREACHED; saturation.facts.len()],
            edges,
            starts,
        };
        let mut stack = saturation.roots.clone();
        while let Some(fact) = stack.pop() {
            if graph.number(fact) == UNREACHED {
                graph.numbers[fact as usize] = graph.facts.len() as u32;
                graph.facts.push(fact);
                stack.extend(graph.edges_of(graph.number(fact)).flat_map(|edge| edge.how.premises()));
            }
        }
        graph
    }

    fn number(&self, fact: FactId) -> u32 {
        self.numbers[fact as usize]
    }

    fn edges_of(&self, number: u32) -> impl Iterator<Item = Edge> {
        let fact = self.facts[number as usize] as usize;
        let range = self.starts[fact] as usize..self.starts[fact + 1] as usize;
        self.edges[range].iter().map(|&edge| self.saturation.edges[edge as usize])
    }

    /// Each hop from a fact, with the number of the premise that it leads to and whether it gains.
    fn hops(&self, number: u32) -> impl Iterator<Item = (Hop, u32, bool)> {
        self.edges_of(number).flat_map(move |edge| {
            edge.how.premises().enumerate().map(move |(premise, fact)| {
                let mut beside = edge.how.premises().enumerate().filter(|other| other.0 != premise);
                let gains = edge.gain || beside.any(|other| self.saturation.facts[other.1].gained);
                (Hop { edge, premise }, self.number(fact), gains || !self.saturation.stage.gains)
            })
        })
    }

    /// The strongly connected component of each fact, and for each component whether it holds a gain.
    fn components(&self) -> (Vec<usize>, Vec<bool>) {
        let all = || {
            (0..self.facts.len() as u32).flat_map(|from| self.hops(from).map(move |hop| (from, hop.1, hop.2)))
        };
        let mut graph = DiGraph::<(), ()>::from_edges(all().map(|(from, to, _)| (from, to)));
        while graph.node_count() < self.facts.len() {
            graph.add_node(());
        }
        let components = kosaraju_scc(&graph);
        let mut component = vec![0; self.facts.len()];
        for (index, members) in components.iter().enumerate() {
            members.iter().for_each(|member: &NodeIndex| component[member.index()] = index);
        }
        let mut gaining = vec![false; components.len()];
        for (from, to, gains) in all() {
            gaining[component[from as usize]] |= gains && component[from as usize] == component[to as usize];
        }
        (component, gaining)
    }

    /// Knuth's generalisation of Dijkstra's algorithm, for the size of the smallest derivation of each fact.
    fn smallest(&self) -> (Vec<u64>, Vec<Option<Edge>>) {
        let edges: Vec<Edge> = (0..self.facts.len() as u32).flat_map(|fact| self.edges_of(fact)).collect();
        let mut users = vec![SmallVec::<[usize; 2]>::new(); self.facts.len()];
        let mut missing = Vec::new();
        let mut queue = BinaryHeap::new();
        for (index, edge) in edges.iter().enumerate() {
            edge.how.premises().for_each(|premise| users[self.number(premise) as usize].push(index));
            missing.push(edge.how.premises().count());
            if missing[index] == 0 {
                queue.push(Reverse((1, index)));
            }
        }
        let (mut costs, mut smallest) = (vec![0u64; self.facts.len()], vec![None; self.numbers.len()]);
        while let Some(Reverse((cost, index))) = queue.pop() {
            let number = self.number(edges[index].fact) as usize;
            if costs[number] > 0 {
                continue;
            }
            costs[number] = cost;
            smallest[edges[index].fact as usize] = Some(edges[index]);
            for &user in &users[number] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    let parts =
                        edges[user].how.premises().map(|premise| costs[self.number(premise) as usize]);
                    queue.push(Reverse((parts.fold(1, u64::saturating_add), user)));
                }
            }
        }
        (costs, smallest)
    }

    /// The cheapest way from a source to a goal, counting the derivations beside it. Gives both its ends.
    fn shortest(
        &self,
        costs: &[u64],
        sources: &[u32],
        allowed: impl Fn(u32) -> bool,
        track_gain: bool,
        mut is_goal: impl FnMut(State) -> bool,
    ) -> Option<(u32, Vec<Hop>, u32)> {
        let mut offers: Vec<(State, Option<(State, Hop)>)> =
            sources.iter().map(|&source| ((source, false), None)).collect();
        let mut queue: BinaryHeap<_> = (0..offers.len()).map(|offer| Reverse((0u64, offer))).collect();
        // For each state, the offer by which it was reached.
        let mut reached = vec![[usize::MAX; 2]; self.facts.len()];
        while let Some(Reverse((cost, offer))) = queue.pop() {
            let state = offers[offer].0;
            let known = &mut reached[state.0 as usize][usize::from(state.1)];
            if *known != usize::MAX {
                continue;
            }
            *known = offer;
            if is_goal(state) {
                let (mut hops, mut at) = (Vec::new(), state);
                while let Some((before, hop)) = offers[reached[at.0 as usize][usize::from(at.1)]].1 {
                    hops.push(hop);
                    at = before;
                }
                hops.reverse();
                return Some((at.0, hops, state.0));
            }
            for (hop, to, gains) in self.hops(state.0).filter(|hop| allowed(hop.1)) {
                let beside = hop.edge.how.premises().enumerate().filter(|other| other.0 != hop.premise);
                let extra = beside
                    .fold(1, |sum: u64, other| sum.saturating_add(costs[self.number(other.1) as usize]));
                offers.push(((to, track_gain && (state.1 || gains)), Some((state, hop))));
                queue.push(Reverse((cost.saturating_add(extra), offers.len() - 1)));
            }
        }
        None
    }
}
