//! Sorts the entries of a bound into groups, so that none cites a later group than its own.

use crate::search::graph::Components;
use hopump_kernel::certificate::proof::{Rule, Step};
use hopump_kernel::index::StepId;

/// Which entries cite which, and the cycles among them.
pub struct Citations {
    components: Components,
    cites_only_itself: Vec<bool>,
}

impl Citations {
    /// `bodies` has the last step of each entry's derivation.
    ///
    /// Derivations share steps, so to list what each entry cites could take quadratic time. The
    /// graph instead has a vertex for each entry, and one for each step where citations meet.
    pub fn new(steps: &[Step], bodies: &[StepId]) -> Self {
        let mut vertices = bodies.len() as u32;
        let mut edges = Vec::new();
        // For each step that cites anything, the vertex that leads to all that it cites.
        let mut vertex_of: Vec<Option<u32>> = Vec::with_capacity(steps.len());
        let mut cited = Vec::new();
        for step in steps {
            cited.clear();
            cited.extend(
                step.premises
                    .iter()
                    .filter_map(|premise| vertex_of[premise.at()]),
            );

            if let Rule::Cite(entry) = step.rule {
                vertex_of.push(Some(entry.0));
            } else if cited.len() <= 1 {
                vertex_of.push(cited.first().copied());
            } else {
                edges.extend(cited.iter().map(|&target| (vertices, target)));
                vertex_of.push(Some(vertices));
                vertices += 1;
            }
        }

        let mut cites_only_itself = Vec::with_capacity(bodies.len());
        for (entry, body) in (0..).zip(bodies) {
            let target = vertex_of[body.at()];
            if let Some(target) = target {
                edges.push((entry, target));
            }
            cites_only_itself.push(target == Some(entry));
        }
        Citations {
            components: Components::new(vertices as usize, edges),
            cites_only_itself,
        }
    }

    pub fn is_on_cycle(&self, entry: usize) -> bool {
        self.components.shares_cycle(entry) || self.cites_only_itself[entry]
    }

    /// The group of each entry. Groups are numbered without gaps.
    pub fn groups(&self) -> Vec<u32> {
        let entries = 0..self.cites_only_itself.len();
        let components = entries.map(|entry| self.components.of(entry));
        let mut in_use: Vec<usize> = components.clone().collect();
        in_use.sort_unstable();
        in_use.dedup();

        let rank = |component| in_use.partition_point(|&other| other < component) as u32;
        components.map(rank).collect()
    }
}
