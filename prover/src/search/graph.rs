//! The strongly connected components of a directed graph.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// Components are numbered so that each edge leads to the same component or an earlier one.
pub struct Components {
    sizes: Vec<usize>,
    component_of: Vec<usize>,
}

impl Components {
    pub fn new(vertices: usize, edges: Vec<(u32, u32)>) -> Self {
        let mut graph = DiGraph::<(), ()>::from_edges(edges);
        while graph.node_count() < vertices {
            graph.add_node(());
        }

        let mut sizes = Vec::new();
        let mut component_of = vec![0; vertices];
        for (component, members) in kosaraju_scc(&graph).iter().enumerate() {
            sizes.push(members.len());
            for member in members {
                component_of[member.index()] = component;
            }
        }
        Components {
            sizes,
            component_of,
        }
    }

    /// The component of a vertex.
    pub fn of(&self, vertex: usize) -> usize {
        self.component_of[vertex]
    }

    /// Whether a vertex lies on a cycle with some other vertex.
    pub fn shares_cycle(&self, vertex: usize) -> bool {
        self.sizes[self.of(vertex)] > 1
    }
}
