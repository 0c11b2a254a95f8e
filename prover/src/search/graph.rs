//! Strongly connected components.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// The size of each component, and the component of each vertex. Edges lead to the same or an earlier one.
pub fn components(
    vertices: usize,
    edges: impl Iterator<Item = (u32, u32)>,
) -> (Vec<usize>, Vec<usize>) {
    let mut graph = DiGraph::<(), ()>::from_edges(edges);
    while graph.node_count() < vertices {
        graph.add_node(());
    }
    let (all, mut component_of) = (kosaraju_scc(&graph), vec![0; vertices]);
    for (index, members) in all.iter().enumerate() {
        members
            .iter()
            .for_each(|member| component_of[member.index()] = index);
    }
    (all.iter().map(Vec::len).collect(), component_of)
}
