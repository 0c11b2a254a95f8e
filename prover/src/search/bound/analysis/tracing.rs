//! Provenance where functions are closures.
//!
//! A closure has no rows of its own, but a witness has to give it a type. So where a call has
//! applied a closure, we find the call that this led to, and take the row from the *trace* of that
//! call. If `f` is the closure `P 1`, and `f 2` has led to the call `P 1 2` with the row "4 on 1
//! and 2", then `f` is used at the row "4 on 2".

use super::function_tables::{FunctionTables, RowId};
use super::levels::Level;
use super::provenance::{Frame, Part, Reasons};
use super::values::{BOTTOM, CALL, CellId, FIRST_ARGUMENT, HEAD, Value, ValueId, Values};
use crate::search::ir::code::{Action, OpId};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

/// A part of a value that is wanted, and the trace of the call that has given it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Use {
    part: Part,
    trace: usize,
}

/// A row of a call, and what the call uses of each argument that is a function.
struct Trace {
    row: RowId,
    uses: Vec<Vec<Use>>,
}

#[derive(Default)]
pub struct Tracing {
    pub tables: FunctionTables,
    traces: Vec<Trace>,
    /// The trace by which each call has had each result.
    attained: FxHashMap<(CellId, ValueId), usize>,
}

/// The walk back through one call.
struct Walk<'a> {
    tracing: &'a mut Tracing,
    values: &'a mut Values,
    frame: Frame<'a>,
    reasons: &'a mut Reasons,
    /// For each operation that is a function, the rows that later ones rest on.
    uses: Vec<Vec<Use>>,
    /// For each that is a tree, whether later ones rest on its level.
    needed: Vec<bool>,
}

/// The call that a full application stands for, with the closures at its head unpacked.
fn call_behind(values: &mut Values, cell: CellId) -> CellId {
    let mut key = values.cells[cell].to_vec();
    while key[0] != CALL {
        let Value::Closure { cell: inner, .. } = *values.get(key[HEAD]) else {
            unreachable!("closures are kept apart")
        };
        key.splice(..FIRST_ARGUMENT, values.cells[inner].iter().copied());
    }
    values.cells.intern(&key)
}

/// Keeps one use of each part: the one with the earliest trace.
fn drop_repeats(uses: &mut Vec<Use>) {
    uses.sort_unstable();
    uses.dedup_by_key(|used| used.part);
}

impl Tracing {
    /// The row for the result that a call has just attained, if that is a lower bound.
    pub fn trace(
        &mut self,
        values: &mut Values,
        call: CellId,
        frame: Frame,
        reasons: &mut Reasons,
    ) -> Option<RowId> {
        let function = frame.function;
        let result = frame.value(function.result);

        // With lines, `Top` may only mean that two weights cannot be compared.
        let joined = values.join(result, values.results[call as usize]);
        if values.level(joined) == Level::Top && values.scale.has_lines() {
            return None;
        }

        let mut walk = Walk {
            tracing: self,
            values,
            frame,
            reasons,
            uses: vec![Vec::new(); function.ops.len()],
            needed: vec![false; function.ops.len()],
        };
        walk.needed[function.result as usize] = true;
        for id in (function.arity..function.ops.len()).rev() {
            walk.explain(id as OpId);
        }
        let arguments: Vec<ValueId> = (0..function.arity)
            .map(|parameter| walk.required_of(call, parameter))
            .collect();

        let mut uses = walk.uses;
        uses.truncate(function.arity);
        let row = self.tables.intern_row(result, &arguments);
        self.attained.insert((call, result), self.traces.len());
        self.traces.push(Trace { row, uses });
        Some(row)
    }
}

impl Walk<'_> {
    /// Finds the reason for each part that is wanted of an operation, and marks as wanted the parts
    /// of its operands on which that reason rests.
    fn explain(&mut self, id: OpId) {
        let op = self.frame.function.op(id);
        let slot = self.frame.slot(id);
        let is_needed = self.needed[id as usize];

        if is_needed && !op.action.is_application() {
            let causes = self.frame.attaining(self.values, op, slot.value);
            for &position in &causes {
                self.needed[op.operands[position as usize] as usize] = true;
            }
            self.reasons.note(id, slot.value, causes);
            return;
        }

        let mut uses = std::mem::take(&mut self.uses[id as usize]);
        if is_needed {
            let call = call_behind(self.values, slot.cell);
            uses.push(Use {
                part: slot.value,
                trace: self.tracing.attained[&(call, slot.answer)],
            });
        }
        drop_repeats(&mut uses);
        for used in uses {
            self.explain_application(id, used);
        }
    }

    fn explain_application(&mut self, id: OpId, used: Use) {
        let op = self.frame.function.op(id);
        let tables = &mut self.tracing.tables;
        let trace = &self.tracing.traces[used.trace];

        // The traced call has the arguments that the head had captured, then those of this
        // operation, and then those that come later.
        let later = if op.is_function() {
            tables.row(used.part).arguments.len()
        } else {
            usize::from(op.state.is_some())
        };
        let captured = tables.row(trace.row).arguments.len() - later - op.arguments().len();
        let cause = tables.rest_of_row(trace.row, captured);
        self.reasons.note(id, used.part, smallvec![cause]);

        if op.action == Action::Apply {
            self.uses[op.operands[0] as usize].push(Use {
                part: cause,
                trace: used.trace,
            });
        }
        let required = tables.row(trace.row).arguments;
        for (&argument, position) in op.arguments().iter().zip(captured..) {
            self.uses[argument as usize].extend(&trace.uses[position]);
            let is_tree = !self.frame.function.op(argument).is_function();
            if is_tree && required[position] != BOTTOM {
                self.needed[argument as usize] = true;
            }
        }
    }

    /// What the row of a call requires of a parameter.
    fn required_of(&mut self, call: CellId, parameter: usize) -> ValueId {
        let uses = &mut self.uses[parameter];
        drop_repeats(uses);
        let given = self.frame.slots[parameter].value;
        let is_needed = self.needed[parameter];
        let is_last = parameter + 1 == self.frame.function.arity;

        if is_needed && is_last && self.values.is_line(&self.values.cells[call]) {
            self.values.intern(Value::Any)
        } else if !uses.is_empty() {
            let rows = uses.iter().map(|used| used.part).collect();
            self.tracing.tables.table_of(self.values, rows)
        } else if is_needed || self.values.is_state(given) {
            given
        } else {
            BOTTOM
        }
    }
}
