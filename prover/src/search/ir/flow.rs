//! Flow analysis by unification, in nearly linear time: which λs may meet which arguments.
//!
//! The analysis is about *places*: the nodes of a program, and then its variables.

use super::program::{Few, Kind, NodeId, Program};
use petgraph::unionfind::UnionFind;
use smallvec::smallvec;
use std::mem::take;

/// What is to be unified.
struct Constraints {
    /// Pairs of places that hold the same functions.
    equal: Vec<(u32, u32)>,
    /// For each class, the place of its functions' result and then of each copy of their argument.
    arrows: Vec<Few>,
}

/// A class for each place of function sort. A λ can be applied only where a function of its class
/// is.
pub fn classes(program: &Program) -> Vec<u32> {
    let Constraints {
        mut equal,
        mut arrows,
    } = Constraints::of(program);
    let is_ground = |place: u32| {
        let node = program.nodes.get(place as usize);
        node.is_some_and(|node| node.order == 0)
    };

    let mut sets = UnionFind::<u32>::new(arrows.len());
    while let Some((left, right)) = equal.pop() {
        let left = sets.find_mut(left);
        let right = sets.find_mut(right);
        if left == right || is_ground(left) || is_ground(right) {
            continue;
        }
        sets.union(left, right);

        // Equal functions have equal results and equal arguments.
        let one = take(&mut arrows[left as usize]);
        let other = take(&mut arrows[right as usize]);
        equal.extend(one.iter().copied().zip(other.iter().copied()));
        arrows[sets.find_mut(left) as usize] = if one.is_empty() { other } else { one };
    }

    let places = 0..arrows.len() as u32;
    places.map(|place| sets.find_mut(place)).collect()
}

impl Constraints {
    fn of(program: &Program) -> Self {
        let place_of = |variable: u32| program.nodes.len() as u32 + variable;
        let mut constraints = Constraints {
            equal: Vec::new(),
            arrows: vec![Few::new(); program.nodes.len() + program.variables.len()],
        };
        for (id, node) in (0..).zip(&program.nodes) {
            match &node.kind {
                Kind::Var(variable) => constraints.equal.push((id, place_of(*variable))),
                Kind::Abs(copies, body) => {
                    let arguments = copies.iter().map(|&copy| place_of(copy));
                    constraints.add_arrow(id, *body, arguments);
                }
                Kind::App(function, copies) => {
                    constraints.add_arrow(*function, id, copies.iter().copied());
                }
                Kind::OneOf(sides) => {
                    let pairs = sides.iter().map(|&(_, side)| (id, side));
                    constraints.equal.extend(pairs);
                }
                Kind::Const { .. } | Kind::Mark(..) => {}
            }
        }
        constraints
    }

    fn add_arrow(&mut self, function: NodeId, result: u32, arguments: impl Iterator<Item = u32>) {
        let mut parts: Few = smallvec![result];
        parts.extend(arguments);

        let known = &mut self.arrows[function as usize];
        if known.is_empty() {
            *known = parts;
        } else {
            self.equal.extend(known.iter().copied().zip(parts));
        }
    }
}

/// For each class of functions, whether one of them may use its argument more than once: because
/// its variable occurs twice, or occurs in an argument that is itself copied.
pub fn copying(program: &Program, classes: &[u32]) -> Vec<bool> {
    let binders = binder_classes(program, classes);
    // The classes that are known to copy, and have yet to be marked.
    let mut pending = Vec::new();
    // For each class, the classes whose variables are free in its arguments.
    let mut captured = vec![Few::new(); classes.len()];

    // The free variables of each node so far. Open terms come before their parents.
    let mut free: Vec<Few> = Vec::with_capacity(program.nodes.len());
    for node in &program.nodes {
        let free_in = |child: &NodeId| free.get(*child as usize).into_iter().flatten().copied();
        let mut occurrences: Few = node.kind.children().iter().flat_map(free_in).collect();
        occurrences.sort_unstable();
        match &node.kind {
            Kind::Var(variable) => occurrences.push(*variable),
            Kind::Abs(copies, _) => occurrences.retain(|variable| !copies.contains(variable)),
            Kind::App(function, copies) => {
                let class = classes[*function as usize];
                for variable in copies.iter().flat_map(free_in) {
                    captured[class as usize].push(binders[variable as usize]);
                }
            }
            _ => {}
        }

        // Only one side of a choice is taken, so a variable in two of them is used once.
        if !matches!(node.kind, Kind::OneOf(_)) {
            for pair in occurrences.windows(2) {
                if pair[0] == pair[1] {
                    pending.push(binders[pair[0] as usize]);
                }
            }
        }
        occurrences.dedup();
        free.push(occurrences);
    }

    let mut copying = vec![false; classes.len()];
    while let Some(class) = pending.pop() {
        copying[class as usize] = true;
        pending.extend(take(&mut captured[class as usize]));
    }
    copying
}

/// For each variable, the class of the λ that binds it.
fn binder_classes(program: &Program, classes: &[u32]) -> Vec<u32> {
    let mut binders = vec![0; program.variables.len()];
    for (node, &class) in program.nodes.iter().zip(classes) {
        if let Kind::Abs(copies, _) = &node.kind {
            for &copy in copies {
                binders[copy as usize] = class;
            }
        }
    }
    binders
}
