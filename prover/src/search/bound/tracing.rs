//! Lessons from calls on closures. A closure has no points of its own, so what a call has used of one is
//! traced to the call that the closure led to.

use super::graphs::{Graphs, PointId};
use super::lesson::{Reason, attaining};
use super::levels::{Beyond, Level};
use super::values::{BOTTOM, CALL, CellId, Slot, Value, ValueId, Values};
use crate::search::ir::code::{Action, Function, OpId};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

/// A point that is wanted of a function, and the trace of the call whose last arguments it has.
type Use = (PointId, usize);

/// A point of a call, and what it uses of each argument that is a function.
struct Trace {
    point: PointId,
    uses: Vec<Vec<Use>>,
}

#[derive(Default)]
pub struct Tracing {
    pub graphs: Graphs,
    traces: Vec<Trace>,
    /// The trace by which each call has had each result.
    attained: FxHashMap<(CellId, ValueId), usize>,
}

/// The call that a full application stands for.
fn resolve(values: &mut Values, cell: CellId) -> CellId {
    let mut key = values.cells[cell].to_vec();
    while key[0] != CALL {
        let Value::Closure(inner, ..) = values.table[key[1]] else {
            unreachable!("closures are kept apart")
        };
        key.splice(..2, values.cells[inner].iter().copied());
    }
    values.cells.insert(&key).0
}

impl Tracing {
    /// The point for the result that a call has just attained. With lines, `Top` says nothing.
    pub fn trace(
        &mut self,
        values: &mut Values,
        call: CellId,
        function: &Function,
        slots: &[Slot],
        reasons: &mut Option<Vec<Reason>>,
    ) -> Option<PointId> {
        let result = slots[function.result as usize].value;
        let joined = values.join(result, values.results[call as usize]);
        if values.level(joined) == Level::Top && values.scale.beyond == Beyond::Lines {
            return None;
        }
        let (mut uses, mut needed) = (
            vec![Vec::<Use>::new(); function.ops.len()],
            vec![false; function.ops.len()],
        );
        needed[function.result as usize] = true;
        for (position, op) in function.ops.iter().enumerate().skip(function.arity).rev() {
            let (
                Slot {
                    value,
                    cell,
                    answer,
                    ..
                },
                mut wanted,
            ) = (slots[position], std::mem::take(&mut uses[position]));
            let mut note = |part, causes| {
                reasons.as_mut().map(|all| {
                    all.push(Reason {
                        op: position as OpId,
                        part,
                        causes,
                    })
                })
            };
            if needed[position] && !matches!(op.action, Action::Call(_) | Action::Apply) {
                let causes = attaining(values, function, slots, position, value);
                causes
                    .iter()
                    .for_each(|&cause| needed[op.operands[cause as usize] as usize] = true);
                note(value, causes);
                continue;
            }
            wanted.extend(
                needed[position].then(|| (value, self.attained[&(resolve(values, cell), answer)])),
            );
            wanted.sort_unstable();
            wanted.dedup_by_key(|wanted| wanted.0);
            for (part, trace) in wanted {
                let point = self.graphs.points[self.traces[trace].point].to_vec();
                let later = if op.site.is_some() {
                    self.graphs.points[part].len() - 1
                } else {
                    op.state.iter().len()
                };
                let first = point.len() - later - op.arguments().len();
                let cause = self
                    .graphs
                    .points
                    .insert(&[&point[..1], &point[first..]].concat())
                    .0;
                note(part, smallvec![cause]);
                if op.action == Action::Apply {
                    uses[op.operands[0] as usize].push((cause, trace));
                }
                for (&argument, place) in op.arguments().iter().zip(first..) {
                    uses[argument as usize].extend(&self.traces[trace].uses[place - 1]);
                    needed[argument as usize] |=
                        function.op(argument).site.is_none() && point[place] != BOTTOM;
                }
            }
        }
        uses.truncate(function.arity);
        let mut point = vec![result];
        for (position, uses) in uses.iter_mut().enumerate() {
            uses.sort_unstable();
            uses.dedup_by_key(|it| it.0);
            let value = slots[position].value;
            point.push(match needed[position] {
                true if position + 1 == function.arity && values.is_line(&values.cells[call]) => {
                    values.table.intern(Value::Any)
                }
                _ if !uses.is_empty() => self
                    .graphs
                    .function(values, uses.iter().map(|it| it.0).collect()),
                false if values.state(&[value]).is_none() => BOTTOM,
                _ => value,
            });
        }
        let point = self.graphs.points.insert(&point).0;
        self.attained.insert((call, result), self.traces.len());
        self.traces.push(Trace { point, uses });
        Some(point)
    }
}
