//! Strongly connected components.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// The components, each after those that it has edges to, and the component of each vertex.
pub fn components(vertices: usize, edges: impl Iterator<Item = (u32, u32)>) -> (Vec<Vec<u32>>, Vec<usize>) {
    let mut graph = DiGraph::<(), ()>::from_edges(edges);
    while graph.node_count() < vertices {
        graph.add_node(());
    }
    let numbers = |members: Vec<NodeIndex>| members.into_iter().map(|member| member.index() as u32).collect();
    let all: Vec<Vec<u32>> = kosaraju_scc(&graph).into_iter().map(numbers).collect();
    let mut component_of = vec![0; vertices];
    for (index, members) in all.iter().enumerate() {
        members.iter().for_each(|&member| component_of[member as usize] = index);
    }
    (all, component_of)
}
