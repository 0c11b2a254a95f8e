//! How many trees the numbers of each sort pick from.

use super::unify::{Solution, Unknown};
use crate::syntax::{Shape, Syntax};
use hopump_kernel::hashing::HashMap;

/// A `_case` with `width` branches. The least is the narrowest, and of those the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case {
    pub width: usize,
    pub at: usize,
}

/// A number, and a `_case` of its sort that has no branch for it.
pub struct Overflow {
    pub number: u32,
    pub at: usize,
    pub case: Case,
}

/// The numbers of one sort, and each `_case` that looks at such a number.
struct Group {
    narrowest: Case,
    /// The most branches.
    widest: usize,
    greatest_number: usize,
}

pub struct Numbers {
    /// By the root of their sort.
    groups: HashMap<usize, Group>,
    /// The first in the text.
    pub overflow: Option<Overflow>,
}

impl Numbers {
    /// `sorts` has the sort of each node of the syntax.
    pub fn of(syntax: &Syntax, sorts: &[Unknown], solution: &Solution) -> Self {
        let mut groups = groups_of_cases(syntax, sorts, solution);
        let mut overflow = None;
        for (node, &sort) in syntax.nodes.iter().zip(sorts) {
            if let Shape::Number(number) = node.shape
                && let Some(group) = groups.get_mut(&solution.root(sort))
            {
                group.greatest_number = group.greatest_number.max(number as usize);
                if overflow.is_none() && number as usize >= group.narrowest.width {
                    overflow = Some(Overflow {
                        number,
                        at: node.at,
                        case: group.narrowest,
                    });
                }
            }
        }
        Numbers { groups, overflow }
    }

    /// The number of trees for the sort with this root.
    pub fn width(&self, root: usize) -> usize {
        let Some(group) = self.groups.get(&root) else {
            // A number that no `_case` looks at may as well pick from one tree.
            return 1;
        };
        // All numbers that no `_case` has a branch for are alike, and share the last tree.
        let last = group.greatest_number.min(group.widest);
        group.narrowest.width.max(last + 1)
    }
}

fn groups_of_cases(
    syntax: &Syntax,
    sorts: &[Unknown],
    solution: &Solution,
) -> HashMap<usize, Group> {
    let mut groups = HashMap::default();
    for node in &syntax.nodes {
        if let Shape::Case { number, branches } = &node.shape {
            let case = Case {
                width: branches.len(),
                at: node.at,
            };
            let root = solution.root(sorts[*number]);
            let group = groups.entry(root).or_insert(Group {
                narrowest: case,
                widest: case.width,
                greatest_number: 0,
            });
            group.narrowest = group.narrowest.min(case);
            group.widest = group.widest.max(case.width);
        }
    }
    groups
}
