//! Finds the loops of the code, and the values that go round them.

use super::code::{Action, Function};
use crate::search::graph::components;

/// Sets the component of each function, and marks the operations that carry.
pub fn mark(code: &mut [Function]) {
    let calls = (0..)
        .zip(&*code)
        .flat_map(|(id, function)| function.callees().map(move |to| (id, to)));
    let (_, component_of) = components(code.len(), calls);
    let (mut starts, mut edges) = (vec![0], Vec::new());
    code.iter()
        .for_each(|function| starts.push(starts[starts.len() - 1] + function.ops.len() as u32));
    for (id, function) in code.iter().enumerate() {
        for (position, op) in (0..).zip(&function.ops) {
            let vertices = op.operands.iter().map(|&operand| starts[id] + operand);
            match op.action {
                Action::Call(callee) if component_of[callee as usize] == component_of[id] => {
                    edges.extend(vertices.zip(starts[callee as usize]..))
                }
                _ => edges.extend(vertices.map(|operand| (operand, starts[id] + position))),
            }
        }
    }
    let (sizes, cycle_of) = components(starts[code.len()] as usize, edges.into_iter());
    for (id, function) in code.iter_mut().enumerate() {
        function.component = component_of[id];
        let cycles = &cycle_of[starts[id] as usize..];
        function
            .ops
            .iter_mut()
            .zip(cycles)
            .for_each(|(op, &cycle)| op.carries = sizes[cycle] > 1);
    }
}
