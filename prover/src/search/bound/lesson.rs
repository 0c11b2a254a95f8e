//! What a graph learns from a call, and the reasons for it.

use super::graphs::{Graphs, PointId};
use super::values::{BOTTOM, Slot, ValueId, Values};
use crate::search::ir::code::{Action, Function, FunctionId, OpId};
use crate::search::ir::program::Few;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

/// Why an operation has a part of its value: a level, or a point.
pub struct Reason {
    pub op: OpId,
    pub part: u32,
    /// For an application, a point of its head. Otherwise the positions of the operands that it rests on.
    pub causes: Few,
}

/// For each point of each function, the first reasons that were found. They rest on earlier points only.
#[derive(Default)]
pub struct Lessons {
    reasons: FxHashMap<(FunctionId, PointId), Vec<Reason>>,
    /// The latest point of the start symbol at the initial state.
    pub root: Option<PointId>,
}

impl Lessons {
    pub fn note(&mut self, function: FunctionId, point: PointId, mut reasons: Vec<Reason>) {
        reasons.sort_unstable_by_key(|reason| (reason.op, reason.part));
        self.reasons.entry((function, point)).or_insert(reasons);
    }

    pub fn reasons(&self, function: FunctionId, point: PointId) -> &[Reason] {
        &self.reasons[&(function, point)]
    }
}

/// The positions of the operands by which a terminal or a choice has at least a level.
pub fn attaining(
    values: &Values,
    function: &Function,
    slots: &[Slot],
    op: usize,
    least: ValueId,
) -> Few {
    let (operands, least) = (&function.ops[op].operands, values.level(least));
    let level = |position: u32| values.level(slots[operands[position as usize] as usize].value);
    let mut positions = 0..operands.len() as u32;
    match function.ops[op].action {
        Action::Choice => {
            smallvec![
                positions
                    .find(|&side| level(side) >= least)
                    .expect("a choice is as great as one of its sides")
            ]
        }
        Action::Branch(index) => {
            function.branchings[index as usize].attaining(least, values.scale, level)
        }
        _ => positions.collect(),
    }
}

/// A point for the result of a call, with only the parts of the arguments that the result rests on. So it
/// covers many calls.
pub fn lesson(
    graphs: &mut Graphs,
    values: &mut Values,
    function: &Function,
    slots: &[Slot],
    reasons: &mut Option<Vec<Reason>>,
) -> Vec<ValueId> {
    // Of a function some points are wanted, and of a ground value some levels.
    let mut wanted = vec![Few::new(); function.ops.len()];
    let result = slots[function.result as usize].value;
    wanted[function.result as usize].push(result);
    let mut point = vec![result; 1 + function.arity];
    for (position, op) in function.ops.iter().enumerate().rev() {
        let mut parts = std::mem::take(&mut wanted[position]);
        parts.sort_unstable();
        parts.dedup();
        let level = parts
            .iter()
            .copied()
            .filter(|_| op.site.is_none())
            .max_by_key(|&part| values.level(part));
        let level = level.unwrap_or(BOTTOM);
        let value = |op: OpId| slots[op as usize].value;
        let mut note = |part, causes| {
            if let Some(reasons) = reasons {
                reasons.push(Reason {
                    op: position as OpId,
                    part,
                    causes,
                });
            }
        };
        match op.action {
            Action::Parameter if op.site.is_some() => {
                point[1 + position] = graphs.join(values, BOTTOM, &parts)
            }
            Action::Parameter if values.state(&[slots[position].value]).is_some() => {
                point[1 + position] = slots[position].value
            }
            Action::Parameter => point[1 + position] = level,
            _ if op.site.is_none() && level == BOTTOM => {}
            Action::Call(_) | Action::Apply => {
                for part in if op.site.is_some() {
                    parts.as_slice()
                } else {
                    std::slice::from_ref(&level)
                } {
                    let goal = if op.site.is_some() {
                        &graphs.points[*part]
                    } else {
                        std::slice::from_ref(part)
                    };
                    let cause = graphs.cause(values, slots[position].cell, goal);
                    note(*part, smallvec![cause]);
                    if op.action == Action::Apply {
                        wanted[op.operands[0] as usize].push(cause);
                    }
                    for (&argument, &asked) in op.arguments().iter().zip(&graphs.points[cause][1..])
                    {
                        match function.op(argument).site {
                            Some(_) => wanted[argument as usize]
                                .extend_from_slice(graphs.points_of(values, asked)),
                            None => wanted[argument as usize].push(asked),
                        }
                    }
                }
            }
            action => {
                let causes = attaining(values, function, slots, position, level);
                for operand in causes
                    .iter()
                    .map(|&position| op.operands[position as usize])
                {
                    wanted[operand as usize].push(if action == Action::Choice {
                        level
                    } else {
                        value(operand)
                    });
                }
                note(level, causes);
            }
        }
    }
    point
}
