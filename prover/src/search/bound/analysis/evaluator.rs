//! Evaluates the body of one call from what is known so far, and learns from the result.
//!
//! It never enters another call: an application just looks up its cell. The solver sees to it that
//! the cells which matter are evaluated, and that their callers are then evaluated again.

use super::function_tables::FunctionTables;
use super::hiding::Hiding;
use super::levels::{ALPHA, Level, NONE, Scale};
use super::provenance::{Frame, Provenance, Reasons, minimal_row};
use super::tracing::Tracing;
use super::values::{
    BOTTOM, CALL, CellId, FIRST_ARGUMENT, HEAD, Nesting, Slot, Value, ValueId, Values,
};
use crate::search::ir::code::{Action, Function, FunctionId, INITIAL_STATE, Op, OpId, START};
use crate::search::ir::states::Code;
use hopump_kernel::certificate::proof::Weight;
use hopump_kernel::rules::bound::order;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The cell of an operation that is no application, or has not been evaluated.
const NO_CELL: CellId = u32::MAX;

/// The cell of an operation that is read as an opaque value.
pub const HIDDEN: CellId = u32::MAX - 1;

/// So many words of a key are hashed, or rows compared, in the time of a unit of work.
const WORDS_IN_A_UNIT: usize = 4;
const COMPARISONS_IN_A_UNIT: usize = 4;

/// When two functions count as the same value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Functions {
    /// If they have given the same results.
    Tables,
    /// If they were built alike.
    Closures(Nesting),
}

/// [`Functions`], with what each kind has to keep.
enum Store {
    Tables(Box<FunctionTables>),
    Closures(Nesting),
}

pub struct Evaluator<'a> {
    pub code: &'a Code<'a>,
    pub values: Values,
    store: Store,
    hiding: Option<Rc<Hiding<'a>>>,
    /// The frames of all calls that have been opened, one after another.
    pub slots: Vec<Slot>,
    /// For each operation of the last evaluation, whether its value has changed.
    changed: Vec<bool>,
    /// For each of them, whether it now rests on something else: an application on another cell,
    /// and a terminal or a choice on operands that have changed.
    pub rewired: Vec<bool>,
    /// The greatest level that a loop has passed to a function, by its position in the key.
    widest: FxHashMap<(FunctionId, usize), Level>,
    /// Why each result was attained, if a witness is wanted. Closures need tracing for that.
    provenance: Option<Provenance>,
    tracing: Option<Tracing>,
    /// The key of the cell that is being looked up.
    key: Vec<u32>,
    /// Work that has yet to go on the meter.
    pub work: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(code: &'a Code<'a>, scale: Scale, functions: Functions) -> Self {
        let store = match functions {
            Functions::Tables => Store::Tables(Box::new(FunctionTables::new(code.functions.len()))),
            Functions::Closures(nesting) => Store::Closures(nesting),
        };
        Evaluator {
            code,
            values: Values::new(scale),
            store,
            hiding: None,
            slots: Vec::new(),
            changed: Vec::new(),
            rewired: Vec::new(),
            widest: FxHashMap::default(),
            provenance: None,
            tracing: None,
            key: Vec::new(),
            work: 0,
        }
    }

    /// Reads some terms as opaque values. Functions must be closures.
    pub fn hide(&mut self, hiding: Rc<Hiding<'a>>) {
        self.hiding = Some(hiding);
    }

    /// Keeps the reason for each result. Closures must be kept apart.
    pub fn record_provenance(&mut self) {
        self.provenance = Some(Provenance::default());
        if self.has_closures() {
            self.tracing = Some(Tracing::default());
        }
    }

    /// The provenance, if it was recorded, and the tables that hold its rows.
    pub fn provenance(&self) -> Option<(&Provenance, &FunctionTables)> {
        let tables = match &self.store {
            Store::Tables(tables) => tables,
            Store::Closures(_) => &self.tracing.as_ref()?.tables,
        };
        Some((self.provenance.as_ref()?, tables))
    }

    pub fn has_closures(&self) -> bool {
        match self.store {
            Store::Tables(_) => false,
            Store::Closures(_) => true,
        }
    }

    /// The body that a call runs.
    pub fn function(&self, call: CellId) -> &'a Function {
        let state = match self.code.question {
            Some(_) => self.values.state(call),
            None => None,
        };
        self.code.body(self.values.head(call), state)
    }

    /// The cell of `self.key`. A partial application must come with its operation.
    fn cell(&mut self, op: Option<&Op>) -> CellId {
        self.work += 1 + self.key.len() / WORDS_IN_A_UNIT;
        let (cell, is_new) = self.values.cells.insert(&self.key);
        if is_new {
            let result = match self.store {
                Store::Tables(_) => BOTTOM,
                Store::Closures(nesting) => self.values.first_result(cell, op, nesting),
            };
            self.values.results.push(result);
        }
        cell
    }

    /// The call of a function with this level for each argument, at the initial state.
    pub fn root_call(&mut self, function: FunctionId, level: Level) -> CellId {
        let arity = self.code.functions[function as usize].arity;
        let argument = self.values.of_level(level);
        self.key = vec![CALL, function];
        self.key.resize(FIRST_ARGUMENT + arity, argument);
        if self.code.question.is_some() {
            let state = self.values.intern(Value::State(INITIAL_STATE));
            self.key.push(state);
        }
        self.cell(None)
    }

    /// The full application that `partial` becomes with the arguments of `rest`.
    pub fn complete(&mut self, partial: CellId, rest: CellId) -> CellId {
        self.key.clear();
        self.key.extend_from_slice(&self.values.cells[partial]);
        self.key.extend_from_slice(self.values.arguments(rest));
        self.cell(None)
    }

    /// What a cell is now known to give.
    pub fn result(&mut self, cell: CellId) -> ValueId {
        if let Store::Tables(tables) = &mut self.store {
            tables.refresh(&mut self.values, cell);
            self.work += tables.take_comparisons() / COMPARISONS_IN_A_UNIT;
        }
        self.values.results[cell as usize]
    }

    /// Makes the frame of a call, and says where it starts.
    pub fn open_frame(&mut self, call: CellId) -> usize {
        let frame = self.slots.len();
        let end = frame + self.function(call).ops.len();
        for &argument in self.values.arguments(call) {
            self.slots.push(Slot::new(NO_CELL, argument));
        }
        self.slots.resize(end, Slot::new(NO_CELL, BOTTOM));
        frame
    }

    /// Brings the frame of a call up to date, and gives what the call is then known to give.
    pub fn evaluate(&mut self, call: CellId, frame: usize) -> ValueId {
        let function = self.function(call);
        self.update_frame(call, function, frame);

        let computed = self.slots[frame + function.result as usize].value;
        let known = self.result(call);
        let result = self.values.join(computed, known);
        if result != known {
            self.learn(call, function, frame);
            self.values.results[call as usize] = result;
        }
        result
    }

    fn update_frame(&mut self, call: CellId, function: &Function, frame: usize) {
        let id = self.values.head(call);
        let greatest_parts = self.greatest_parts(call);
        for flags in [&mut self.changed, &mut self.rewired] {
            flags.clear();
            flags.resize(function.ops.len(), false);
        }
        self.work += function.ops.len() - function.arity;

        for (position, op) in function.ops.iter().enumerate().skip(function.arity) {
            let old = self.slots[frame + position];
            let is_known_state = matches!(op.action, Action::State(_)) && old.value != BOTTOM;
            if old.cell == HIDDEN || is_known_state {
                continue;
            }

            let has_changed = |&operand: &OpId| self.changed[operand as usize];
            let has_new_operands = op.operands.iter().any(has_changed);
            let mut new = if op.action.is_application() {
                let old_cell = if has_new_operands { NO_CELL } else { old.cell };
                self.application(id, function, op, frame, old_cell)
            } else {
                Slot::new(NO_CELL, self.primitive(function, op, frame))
            };

            if let Some(greatest_parts) = &greatest_parts
                && greatest_parts[position] != Level::Top
                && self.should_hide(id, position, op, new)
            {
                let opaque = self.values.scale.opaque_after(greatest_parts[position]);
                new = Slot::new(HIDDEN, self.values.of_level(opaque));
            }

            // Nothing may be known yet of a cell with new arguments. But they are greater than the
            // old ones, so the old value still holds. A trace, though, can follow only a cell.
            if !op.is_function() && self.tracing.is_none() {
                new.value = self.values.join(new.value, old.value);
            }
            new.needed_in = old.needed_in;

            self.changed[position] = new.value != old.value;
            self.rewired[position] =
                new.cell != old.cell || (has_new_operands && new.cell == NO_CELL);
            self.slots[frame + position] = new;
        }
    }

    /// [`Hiding::greatest_parts`] for a call, if terms are hidden at all.
    fn greatest_parts(&self, call: CellId) -> Option<Vec<Level>> {
        let hiding = self.hiding.as_ref()?;
        let arguments = self.values.arguments(call).iter();
        let levels = arguments.map(|&argument| self.values.level(argument));
        Some(hiding.greatest_parts(self.values.head(call), levels.collect()))
    }

    fn should_hide(&self, function: FunctionId, position: usize, op: &Op, slot: Slot) -> bool {
        let Some(hiding) = &self.hiding else {
            return false;
        };
        // An opaque function says nothing about an argument that is not opaque too.
        let is_stuck = op.action == Action::Apply
            && self.values.is_opaque(slot.cell)
            && self.values.level(slot.value) == Level::Top;
        is_stuck || hiding.hides(function, position, op)
    }

    /// The value of an operation that is neither a parameter nor an application.
    fn primitive(&mut self, function: &Function, op: &Op, frame: usize) -> ValueId {
        let scale = self.values.scale;
        let slots = &self.slots[frame..];
        let level_of = |&operand: &OpId| self.values.level(slots[operand as usize].value);
        let levels = op.operands.iter().map(level_of);
        let value = match op.action {
            Action::State(state) => Value::State(state),
            Action::Const { counted, .. } => Value::Level(scale.sum(u64::from(counted), levels)),
            Action::Choice => Value::Level(levels.fold(NONE, Level::join)),
            Action::Branch(index) => {
                let level_at = |position: u32| level_of(&op.operands[position as usize]);
                Value::Level(function.branchings[index as usize].level(scale, level_at))
            }
            Action::Parameter | Action::Call(_) | Action::Apply => unreachable!("not a primitive"),
        };
        self.values.intern(value)
    }

    /// `old_cell` is the cell that the operation had, if its operands are as they were.
    fn application(
        &mut self,
        id: FunctionId,
        function: &Function,
        op: &Op,
        frame: usize,
        old_cell: CellId,
    ) -> Slot {
        let has_lines = self.values.scale.has_lines();
        let widens = match &self.hiding {
            Some(hiding) => hiding.widens(id, op),
            None => false,
        };
        if old_cell != NO_CELL && !widens && !has_lines {
            return Slot::new(old_cell, self.result(old_cell));
        }

        self.set_key(function, op, frame);
        if widens {
            self.widen_key();
        }
        if has_lines
            && !op.is_function()
            && let Some(slot) = self.apply_line()
        {
            return slot;
        }
        let cell = self.cell(Some(op));
        Slot::new(cell, self.result(cell))
    }

    fn set_key(&mut self, function: &Function, application: &Op, frame: usize) {
        self.key.clear();
        if let Action::Call(callee) = application.action {
            self.key.extend([CALL, callee]);
        } else {
            let site = function.op(application.operands[0]).site;
            self.key.push(site.expect("only a function is applied"));
        }

        let slots = &self.slots[frame..];
        let value_of = |&operand: &OpId| slots[operand as usize].value;
        self.key.extend(application.operands.iter().map(value_of));
    }

    /// Raises each argument in `self.key` to the greatest level that its place has had.
    fn widen_key(&mut self) {
        let callee = self.key[HEAD];
        for position in FIRST_ARGUMENT..self.key.len() {
            let level = self.values.level(self.key[position]);
            if level != Level::Top {
                let widest = self.widest.entry((callee, position)).or_insert(level);
                *widest = level.max(*widest);
                self.key[position] = self.values.of_level(*widest);
            }
        }
    }

    /// Answers the full application in `self.key` from the same one on α, if that has a line. So
    /// `A 7` is 8 because `A α` is α + 1, and no weight needs a cell of its own.
    fn apply_line(&mut self) -> Option<Slot> {
        let given = *self.key[FIRST_ARGUMENT..].last()?;
        let argument = self.values.level(given).weight()?;
        // Only a number, or a weight with α, can be put into a line.
        order::affine(argument)?;

        let last = self.key.len() - 1;
        self.key[last] = self.values.of_level(ALPHA);
        if !self.values.is_line(&self.key) {
            self.key[last] = given;
            return None;
        }
        let cell = self.cell(None);
        self.key[last] = given;

        let mut slot = Slot::new(cell, self.result(cell));
        if let Weight::Affine(c, d) = self.values.level(slot.answer).weight()? {
            let level = self.values.scale.round(order::line_at((c, d), argument));
            slot.value = self.values.of_level(level);
        }
        Some(slot)
    }

    /// Makes a row of a result that has risen, if tables or a witness need one.
    fn learn(&mut self, call: CellId, function: &Function, frame: usize) {
        let id = self.values.head(call);
        let frame = Frame {
            function,
            slots: &self.slots[frame..],
        };
        let mut reasons = match self.provenance {
            Some(_) => Reasons::Kept(Vec::new()),
            None => Reasons::Dropped,
        };

        let values = &mut self.values;
        let row = match (&mut self.store, &mut self.tracing) {
            (Store::Tables(tables), _) => {
                let row = minimal_row(tables, values, frame, &mut reasons);
                tables.learn(values, id, row);
                Some(row)
            }
            (Store::Closures(_), Some(tracing)) => tracing.trace(values, call, frame, &mut reasons),
            (Store::Closures(_), None) => None,
        };
        let Some(row) = row else { return };
        self.work += function.ops.len();

        if let Some(provenance) = &mut self.provenance
            && let Reasons::Kept(reasons) = reasons
        {
            provenance.record(id, row, reasons);
            let state = values.state(call);
            if id == START && state.is_none_or(|state| state == INITIAL_STATE) {
                provenance.root = Some(row);
            }
        }
    }

    /// Gives up on typing a call, and any call on greater arguments. Functions must be tables.
    pub fn abandon(&mut self, call: CellId) {
        let top = self.values.of_level(Level::Top);
        if let Store::Tables(tables) = &mut self.store {
            let row = tables.intern_row(top, self.values.arguments(call));
            tables.learn(&self.values, self.values.head(call), row);
        }
    }
}
