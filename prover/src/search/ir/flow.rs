//! Flow analysis by unification, in nearly linear time: which λs may meet which arguments.

use super::program::{Few, Kind, NodeId, Program};
use petgraph::unionfind::UnionFind;

/// A class for each node of function sort, and then for each such variable.
/// A λ can be applied only where a function of its class is.
pub fn classes(program: &Program) -> Vec<u32> {
    let nodes = program.nodes.len();
    // Variables come after the nodes.
    let variable = |variable: u32| nodes as u32 + variable;
    let mut equal: Vec<(u32, u32)> = Vec::new();
    // For each class, the result of its functions and then each copy of their argument.
    let mut arrows: Vec<Few> = vec![Few::new(); nodes + program.variables.len()];
    let mut ground = vec![false; arrows.len()];
    let mut attach = |function: NodeId, parts: Few, equal: &mut Vec<(u32, u32)>| {
        let known = &mut arrows[function as usize];
        if known.is_empty() {
            *known = parts
        } else {
            equal.extend(known.iter().copied().zip(parts))
        }
    };
    for (id, node) in (0..).zip(&program.nodes) {
        ground[id as usize] = node.order == 0;
        match &node.kind {
            Kind::Var(x) => equal.push((id, variable(*x))),
            Kind::Abs(copies, body) => {
                attach(
                    id,
                    [*body]
                        .into_iter()
                        .chain(copies.iter().map(|&x| variable(x)))
                        .collect(),
                    &mut equal,
                );
            }
            Kind::App(function, copies) => {
                attach(
                    *function,
                    [id].into_iter().chain(copies.iter().copied()).collect(),
                    &mut equal,
                );
            }
            Kind::OneOf(alternatives) => {
                equal.extend(alternatives.iter().map(|&(_, other)| (id, other)))
            }
            Kind::Const { .. } | Kind::Mark(..) => {}
        }
    }

    let mut sets = UnionFind::<u32>::new(arrows.len());
    while let Some((left, right)) = equal.pop() {
        let (left, right) = (sets.find_mut(left), sets.find_mut(right));
        if ground[left as usize] || ground[right as usize] || !sets.union(left, right) {
            continue;
        }
        let (one, other) = (
            std::mem::take(&mut arrows[left as usize]),
            std::mem::take(&mut arrows[right as usize]),
        );
        equal.extend(one.iter().copied().zip(other.iter().copied()));
        arrows[sets.find_mut(left) as usize] = if one.is_empty() { other } else { one };
    }
    (0..arrows.len() as u32)
        .map(|node| sets.find_mut(node))
        .collect()
}

/// For each class of functions, whether one of them may use its argument more than once.
pub fn copying(program: &Program, classes: &[u32]) -> Vec<bool> {
    let mut binders = vec![0; program.variables.len()];
    for (node, &class) in program.nodes.iter().zip(classes) {
        if let Kind::Abs(copies, _) = &node.kind {
            copies.iter().for_each(|&x| binders[x as usize] = class);
        }
    }
    // The free variables of each node. Open terms come before their parents.
    let mut free: Vec<Few> = Vec::with_capacity(program.nodes.len());
    // For each class, the classes whose variables are free in its arguments.
    let (mut captured, mut found) = (vec![Few::new(); classes.len()], Vec::new());
    for node in &program.nodes {
        let open = |child: &NodeId| free.get(*child as usize).into_iter().flatten().copied();
        let mut all: Few = node.kind.children().iter().flat_map(open).collect();
        all.sort_unstable();
        match &node.kind {
            Kind::Var(x) => all.push(*x),
            Kind::Abs(copies, _) => all.retain(|x| !copies.contains(x)),
            Kind::App(function, copies) => captured[classes[*function as usize] as usize]
                .extend(copies.iter().flat_map(open).map(|x| binders[x as usize])),
            _ => {}
        }
        if !matches!(node.kind, Kind::OneOf(_)) {
            found.extend(
                all.windows(2)
                    .filter(|pair| pair[0] == pair[1])
                    .map(|pair| binders[pair[0] as usize]),
            );
        }
        all.dedup();
        free.push(all);
    }
    let mut copying = vec![false; classes.len()];
    while let Some(class) = found.pop() {
        copying[class as usize] = true;
        found.extend(std::mem::take(&mut captured[class as usize]));
    }
    copying
}
