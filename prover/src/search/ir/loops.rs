//! Finds the loops of the code, and the values that go round them.
//!
//! In `L f -> f e | L (Twice f)`, the value of `Twice f` depends on `f` and becomes the next `f`.
//! We say that this operation *carries* a value round the loop, and so does the parameter.

use super::code::{Action, Function};
use crate::search::graph::Components;

/// Sets the component of each function, and marks the operations that carry.
pub fn mark(code: &mut [Function]) {
    mark_components(code);
    mark_carriers(code);
}

fn mark_components(code: &mut [Function]) {
    let mut calls = Vec::new();
    for (caller, function) in (0..).zip(&*code) {
        calls.extend(function.callees().map(|callee| (caller, callee)));
    }

    let components = Components::new(code.len(), calls);
    for (id, function) in code.iter_mut().enumerate() {
        function.component = components.of(id);
    }
}

/// An operation carries if it lies on a cycle of the data flow. That graph has a vertex for each
/// operation of each function.
fn mark_carriers(code: &mut [Function]) {
    let mut first_vertex = Vec::with_capacity(code.len());
    let mut vertices = 0;
    for function in &*code {
        first_vertex.push(vertices);
        vertices += function.ops.len() as u32;
    }

    let mut edges = Vec::new();
    for (function, &first) in code.iter().zip(&first_vertex) {
        for (vertex, op) in (first..).zip(&function.ops) {
            let operands = op.operands.iter().map(|&operand| first + operand);
            match op.action {
                // The arguments of a recursive call flow into the callee's parameters.
                Action::Call(callee) if code[callee as usize].component == function.component => {
                    let parameters = first_vertex[callee as usize]..;
                    edges.extend(operands.zip(parameters));
                }
                _ => edges.extend(operands.map(|operand| (operand, vertex))),
            }
        }
    }

    let components = Components::new(vertices as usize, edges);
    for (function, &first) in code.iter_mut().zip(&first_vertex) {
        for (vertex, op) in (first as usize..).zip(&mut function.ops) {
            op.carries = components.shares_cycle(vertex);
        }
    }
}
