//! Why a call has its result.
//!
//! When the result of a call rises, we walk back from it through the body, and keep only what it
//! rests on. If `First x y -> x` gives 3 on 3 and 5, that leaves the row "3 on 3 and anything".
//! Such a row covers many calls, and the reasons that were met on the way are a derivation of it.

use super::function_tables::{FunctionTables, Row, RowId};
use super::values::{BOTTOM, Slot, ValueId, Values};
use crate::search::ir::code::{Action, Function, FunctionId, Op, OpId};
use crate::search::ir::program::Few;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

/// A level of a tree as a [`ValueId`], or a row of a function as a [`RowId`].
pub type Part = u32;

/// Why an operation has a part of its value.
pub struct Reason {
    pub op: OpId,
    pub part: Part,
    /// For an application, one row of its head. Otherwise the positions of the operands that it
    /// rests on.
    pub causes: Few,
}

/// The reasons for one row, as they are met.
pub enum Reasons {
    Kept(Vec<Reason>),
    /// No witness is wanted.
    Dropped,
}

/// For each row of each function, the first reasons that were found. They rest on earlier rows
/// only, so a derivation that follows them has no cycle.
#[derive(Default)]
pub struct Provenance {
    reasons: FxHashMap<(FunctionId, RowId), Vec<Reason>>,
    /// The latest row of the start symbol at the initial state.
    pub root: Option<RowId>,
}

/// A call that has just been evaluated.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub function: &'a Function,
    pub slots: &'a [Slot],
}

impl Reasons {
    pub fn note(&mut self, op: OpId, part: Part, causes: Few) {
        match self {
            Reasons::Kept(reasons) => reasons.push(Reason { op, part, causes }),
            Reasons::Dropped => {}
        }
    }
}

impl Provenance {
    pub fn record(&mut self, function: FunctionId, row: RowId, mut reasons: Vec<Reason>) {
        reasons.sort_unstable_by_key(|reason| (reason.op, reason.part));
        self.reasons.entry((function, row)).or_insert(reasons);
    }

    /// In ascending order of operation and part.
    pub fn reasons(&self, function: FunctionId, row: RowId) -> &[Reason] {
        &self.reasons[&(function, row)]
    }
}

impl Frame<'_> {
    pub fn slot(&self, op: OpId) -> Slot {
        self.slots[op as usize]
    }

    pub fn value(&self, op: OpId) -> ValueId {
        self.slots[op as usize].value
    }

    /// The positions of the operands by which a terminal or a choice has at least a level.
    pub fn attaining(&self, values: &Values, op: &Op, least: ValueId) -> Few {
        let least = values.level(least);
        let level = |position: u32| values.level(self.value(op.operands[position as usize]));
        let mut positions = 0..op.operands.len() as u32;
        match op.action {
            Action::Choice => {
                let side = positions.find(|&side| level(side) >= least);
                smallvec![side.expect("a choice is as great as one of its sides")]
            }
            Action::Branch(index) => {
                let branching = &self.function.branchings[index as usize];
                branching.attaining(least, values.scale, level)
            }
            _ => positions.collect(),
        }
    }
}

/// The walk back through one call, where functions are tables.
struct Walk<'a> {
    tables: &'a mut FunctionTables,
    values: &'a mut Values,
    frame: Frame<'a>,
    reasons: &'a mut Reasons,
    /// For each operation, the parts of its value that later ones rest on.
    wanted: Vec<Few>,
}

/// A row for the result of a call, with only those parts of the arguments that it rests on.
pub fn minimal_row(
    tables: &mut FunctionTables,
    values: &mut Values,
    frame: Frame,
    reasons: &mut Reasons,
) -> RowId {
    let function = frame.function;
    let result = frame.value(function.result);
    let mut walk = Walk {
        tables,
        values,
        frame,
        reasons,
        wanted: vec![Few::new(); function.ops.len()],
    };
    walk.wanted[function.result as usize].push(result);

    for id in (function.arity..function.ops.len()).rev() {
        walk.explain(id as OpId);
    }
    let mut arguments = vec![BOTTOM; function.arity];
    for parameter in (0..function.arity).rev() {
        arguments[parameter] = walk.required_of(parameter as OpId);
    }
    tables.intern_row(result, &arguments)
}

impl Walk<'_> {
    fn take_wanted(&mut self, id: OpId) -> Few {
        let mut parts = std::mem::take(&mut self.wanted[id as usize]);
        parts.sort_unstable();
        parts.dedup();
        parts
    }

    /// Of the levels that are wanted of a tree, the greatest covers the rest.
    fn greatest(&self, levels: &[ValueId]) -> ValueId {
        let levels = levels.iter().copied();
        let greatest = levels.max_by_key(|&level| self.values.level(level));
        greatest.unwrap_or(BOTTOM)
    }

    /// The least value of a parameter that has all that is wanted of it.
    fn required_of(&mut self, parameter: OpId) -> ValueId {
        let parts = self.take_wanted(parameter);
        let given = self.frame.value(parameter);
        if self.frame.function.op(parameter).is_function() {
            self.tables.join(self.values, BOTTOM, &parts)
        } else if self.values.is_state(given) {
            given
        } else {
            self.greatest(&parts)
        }
    }

    /// Finds the reason for each part that is wanted of an operation, and wants that in turn.
    fn explain(&mut self, id: OpId) {
        let op = self.frame.function.op(id);
        let parts = self.take_wanted(id);
        if op.is_function() {
            for row in parts {
                self.explain_application(id, row);
            }
            return;
        }

        let level = self.greatest(&parts);
        if level == BOTTOM {
            return;
        }
        if op.action.is_application() {
            self.explain_application(id, level);
        } else {
            self.explain_terminal_or_choice(id, level);
        }
    }

    fn explain_application(&mut self, id: OpId, part: Part) {
        let op = self.frame.function.op(id);
        let goal = if op.is_function() {
            self.tables.row(part)
        } else {
            Row {
                result: part,
                arguments: &[],
            }
        };
        let cell = self.frame.slot(id).cell;
        let cause = self.tables.cause(self.values, cell, goal);
        self.reasons.note(id, part, smallvec![cause]);

        if op.action == Action::Apply {
            self.wanted[op.operands[0] as usize].push(cause);
        }
        let required = self.tables.row(cause).arguments;
        for (&argument, &required) in op.arguments().iter().zip(required) {
            let wanted = &mut self.wanted[argument as usize];
            if self.frame.function.op(argument).is_function() {
                wanted.extend_from_slice(self.tables.rows_of(self.values, required));
            } else {
                wanted.push(required);
            }
        }
    }

    fn explain_terminal_or_choice(&mut self, id: OpId, level: ValueId) {
        let op = self.frame.function.op(id);
        let causes = self.frame.attaining(self.values, op, level);
        for &position in &causes {
            let operand = op.operands[position as usize];
            let wanted = match op.action {
                Action::Choice => level,
                _ => self.frame.value(operand),
            };
            self.wanted[operand as usize].push(wanted);
        }
        self.reasons.note(id, level, causes);
    }
}
