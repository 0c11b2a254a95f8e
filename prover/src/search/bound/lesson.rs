//! What a graph learns from a call.

use super::graphs::Graphs;
use super::lambda_lifting::{Action, Function, OpId};
use super::values::{BOTTOM, Slot, ValueId, Values};
use crate::search::program::Few;

/// A point for the result of a call, with only the parts of the arguments that the result rests on. So it
/// covers many calls.
pub fn lesson(graphs: &mut Graphs, values: &mut Values, function: &Function, slots: &[Slot]) -> Vec<ValueId> {
    // Of a function some points are wanted, and of a ground value some levels.
    let mut wanted = vec![Few::new(); function.ops.len()];
    let result = slots[function.result as usize].value;
    wanted[function.result as usize].push(result);
    let mut point = vec![result; 1 + function.arity];
    for (position, op) in function.ops.iter().enumerate().rev() {
        let mut parts = std::mem::take(&mut wanted[position]);
        parts.sort_unstable();
        parts.dedup();
        let level =
            parts.iter().copied().filter(|_| op.site.is_none()).max_by_key(|&part| values.level(part));
        let level = level.unwrap_or(BOTTOM);
        let value = |op: OpId| slots[op as usize].value;
        match op.action {
            Action::Parameter if op.site.is_some() => {
                point[1 + position] = graphs.join(values, BOTTOM, &parts)
            }
            Action::Parameter => point[1 + position] = level,
            _ if op.site.is_none() && level == BOTTOM => {}
            Action::Const { .. } => {
                op.operands.iter().for_each(|&child| wanted[child as usize].push(value(child)))
            }
            Action::Choice => {
                let best = op.operands.iter().find(|&&side| values.level(value(side)) >= values.level(level));
                wanted[*best.expect("a choice is as great as one of its sides") as usize].push(level);
            }
            Action::Call(_) | Action::Apply => {
                for part in if op.site.is_some() { parts.as_slice() } else { std::slice::from_ref(&level) } {
                    let goal =
                        if op.site.is_some() { &graphs.points[*part] } else { std::slice::from_ref(part) };
                    let cause = graphs.cause(values, slots[position].cell, goal);
                    if op.action == Action::Apply {
                        wanted[op.operands[0] as usize].push(cause);
                    }
                    for (&argument, &asked) in op.arguments().iter().zip(&graphs.points[cause][1..]) {
                        match function.op(argument).site {
                            Some(_) => {
                                wanted[argument as usize].extend_from_slice(graphs.points_of(values, asked))
                            }
                            None => wanted[argument as usize].push(asked),
                        }
                    }
                }
            }
        }
    }
    point
}
