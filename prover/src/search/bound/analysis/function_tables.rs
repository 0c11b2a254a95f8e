//! Functions as tables of what they have been seen to do.
//!
//! A *row* says "on arguments at least these, the result is at least this". So `A x -> a x` may
//! have the table {1 ↦ 2, 2 ↦ 3}. Two functions with the same table are the same value, however
//! they were built. A finite scale has finitely many tables at each sort, so an analysis on them
//! ends.

use super::values::{BOTTOM, CellId, Value, ValueId, Values};
use crate::search::interner::Lists;
use crate::search::ir::code::FunctionId;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};

pub type RowId = u32;

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub result: ValueId,
    pub arguments: &'a [ValueId],
}

#[derive(Default)]
pub struct FunctionTables {
    /// Each is a result, and then the arguments.
    rows: Lists,
    /// Sets of rows, in ascending order.
    tables: Lists,
    /// The rows of each function of the code, in the order in which they were learnt.
    learnt: Vec<Vec<RowId>>,
    /// The same for each function at each state.
    learnt_at: FxHashMap<(FunctionId, u32), Vec<RowId>>,
    /// For each cell, how many rows of its head its result has taken in.
    rows_seen: Vec<u32>,
    /// Whether one table lies below another, for the pairs that have been compared.
    order: RefCell<FxHashMap<(ValueId, ValueId), bool>>,
    comparisons: Cell<usize>,
    /// Room to put a row together without allocating.
    buffer: Vec<ValueId>,
}

impl FunctionTables {
    pub fn new(functions: usize) -> Self {
        FunctionTables {
            learnt: vec![Vec::new(); functions],
            ..FunctionTables::default()
        }
    }

    pub fn row(&self, id: RowId) -> Row<'_> {
        let words = &self.rows[id];
        Row {
            result: words[0],
            arguments: &words[1..],
        }
    }

    pub fn intern_row(&mut self, result: ValueId, arguments: &[ValueId]) -> RowId {
        self.buffer.clear();
        self.buffer.push(result);
        self.buffer.extend_from_slice(arguments);
        self.rows.intern(&self.buffer)
    }

    /// What is left of a row once its first so many arguments have been given.
    pub fn rest_of_row(&mut self, id: RowId, given: usize) -> RowId {
        let words = &self.rows[id];
        self.buffer.clear();
        self.buffer.push(words[0]);
        self.buffer.extend_from_slice(&words[1 + given..]);
        self.rows.intern(&self.buffer)
    }

    /// Adds a row to a function of the code.
    pub fn learn(&mut self, values: &Values, function: FunctionId, row: RowId) {
        self.learnt[function as usize].push(row);
        if let Some(state) = values.final_state(self.row(row).arguments) {
            let rows = self.learnt_at.entry((function, state)).or_default();
            rows.push(row);
        }
    }

    /// How many rows have been compared since the last call.
    pub fn take_comparisons(&self) -> usize {
        self.comparisons.take()
    }

    fn count_comparisons(&self, count: usize) {
        self.comparisons.set(self.comparisons.get() + count);
    }

    /// A value that is no table has no rows.
    pub fn rows_of(&self, values: &Values, function: ValueId) -> &[RowId] {
        match *values.get(function) {
            Value::Table(table) => &self.tables[table],
            _ => &[],
        }
    }

    fn rows_of_head(&self, values: &Values, cell: CellId) -> &[RowId] {
        let head = values.head(cell);
        if !values.is_call(cell) {
            return self.rows_of(values, head);
        }
        let Some(state) = values.state(cell) else {
            return &self.learnt[head as usize];
        };
        match self.learnt_at.get(&(head, state)) {
            Some(rows) => rows,
            None => &[],
        }
    }

    #[inline]
    fn is_below(&self, values: &Values, lower: ValueId, upper: ValueId) -> bool {
        if lower == upper || lower == BOTTOM {
            return true;
        }
        if upper == BOTTOM {
            return false;
        }
        match *values.get(lower) {
            Value::Level(level) => level <= values.level(upper),
            Value::State(_) => false,
            _ => self.is_table_below(values, lower, upper),
        }
    }

    /// Whether each row of `lower` follows from some row of `upper`.
    fn is_table_below(&self, values: &Values, lower: ValueId, upper: ValueId) -> bool {
        if let Some(&known) = self.order.borrow().get(&(lower, upper)) {
            return known;
        }
        let upper_rows = self.rows_of(values, upper);
        let follows = |&row: &RowId| {
            upper_rows.binary_search(&row).is_ok() || self.any_implies(values, upper_rows, row)
        };
        let is_below = self.rows_of(values, lower).iter().all(follows);
        self.order.borrow_mut().insert((lower, upper), is_below);
        is_below
    }

    /// Whether each of `required` lies below what is given in its place, as far as both go.
    fn suffice(&self, values: &Values, required: &[ValueId], given: &[ValueId]) -> bool {
        self.count_comparisons(1);
        // The last may be a state, which is the quickest to compare.
        let mut pairs = required.iter().zip(given).rev();
        pairs.all(|(&required, &given)| self.is_below(values, required, given))
    }

    /// Whether one row gives as much as another, and requires no more.
    pub fn implies(&self, values: &Values, strong: RowId, weak: RowId) -> bool {
        let strong = self.row(strong);
        let weak = self.row(weak);
        self.suffice(values, strong.arguments, weak.arguments)
            && self.is_below(values, weak.result, strong.result)
    }

    fn any_implies(&self, values: &Values, rows: &[RowId], weak: RowId) -> bool {
        rows.iter()
            .any(|&strong| self.implies(values, strong, weak))
    }

    /// The least table above `function` that has these rows. It keeps none that another implies.
    pub fn join(&mut self, values: &mut Values, function: ValueId, rows: &[RowId]) -> ValueId {
        if rows.is_empty() {
            return function;
        }
        let mut kept = self.rows_of(values, function).to_vec();
        for &row in rows {
            if kept.contains(&row) || self.any_implies(values, &kept, row) {
                continue;
            }
            kept.retain(|&other| !self.implies(values, row, other));
            kept.push(row);
        }
        self.table_of(values, kept)
    }

    /// The table that has exactly these rows.
    pub fn table_of(&mut self, values: &mut Values, mut rows: Vec<RowId>) -> ValueId {
        rows.sort_unstable();
        values.intern(Value::Table(self.tables.intern(&rows)))
    }

    /// Brings the result of a cell up to date with the rows of its head. A full application gets
    /// the greatest result that a row gives it, and a partial one the rest of each row that fits.
    pub fn refresh(&mut self, values: &mut Values, cell: CellId) {
        self.rows_seen.resize(values.results.len(), 0);
        let seen = self.rows_seen[cell as usize] as usize;
        let new_rows = &self.rows_of_head(values, cell)[seen..];
        let arguments = values.arguments(cell);

        let mut result = values.results[cell as usize];
        let mut partial = Vec::new();
        for &id in new_rows {
            let row = self.row(id);
            let is_full = row.arguments.len() == arguments.len();
            if is_full && self.is_below(values, row.result, result) {
                continue;
            }
            if !self.suffice(values, row.arguments, arguments) {
                continue;
            }
            if is_full {
                result = row.result;
            } else {
                partial.push(id);
            }
        }
        self.count_comparisons(new_rows.len());
        self.rows_seen[cell as usize] = (seen + new_rows.len()) as u32;

        for id in &mut partial {
            *id = self.rest_of_row(*id, arguments.len());
        }
        values.results[cell as usize] = self.join(values, result, &partial);
    }

    /// The latest row of a cell's head from which the cell has `wanted`. For a full application,
    /// that is a result on no further arguments.
    pub fn cause(&self, values: &Values, cell: CellId, wanted: Row) -> RowId {
        let given = values.arguments(cell);
        let is_cause = |&id: &RowId| {
            let row = self.row(id);
            self.is_below(values, wanted.result, row.result)
                && self.suffice(values, row.arguments, given)
                && self.suffice(values, &row.arguments[given.len()..], wanted.arguments)
        };
        let mut latest_first = self.rows_of_head(values, cell).iter().rev().copied();
        latest_first
            .find(is_cause)
            .expect("what an application has, it has from its function")
    }
}
