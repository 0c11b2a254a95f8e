//! Evaluates the body of one call from what is known so far, and learns from the result.

use super::graphs::Graphs;
use super::hiding::Hiding;
use super::lesson::{Lessons, lesson};
use super::levels::{ALPHA, Beyond, Level, NONE, Scale};
use super::tracing::Tracing;
use super::values::{BOTTOM, CALL, CellId, Nesting, Slot, Value, ValueId, Values};
use crate::search::ir::code::{Action, Function, FunctionId, Op};
use crate::search::ir::states::Code;
use hopump_check::certificate::proof::Weight;
use hopump_check::rules::bound::order;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The cell of an operation that has none, and of one that is read as an opaque value.
const NO_CELL: CellId = u32::MAX;
pub const HIDDEN: CellId = u32::MAX - 1;

/// How functions are told apart.
pub enum Functions<'a> {
    Graphs(Box<Graphs>),
    /// As closures, or as the opaque values that the hiding makes of them.
    Closures(Nesting, Option<Rc<Hiding<'a>>>),
}

pub struct Frames<'a> {
    pub code: &'a Code<'a>,
    pub values: Values,
    pub functions: Functions<'a>,
    /// The slots of each call that has been evaluated lie together.
    pub slots: Vec<Slot>,
    /// For each operation of the last evaluation, whether its value or its parts have changed.
    moved: Vec<bool>,
    pub rearranged: Vec<bool>,
    /// The greatest level that a loop has passed to each parameter.
    widest: FxHashMap<(FunctionId, usize), Level>,
    /// Why each result was attained, if a witness is wanted. Closures need tracing for that.
    pub lessons: Option<Lessons>,
    pub tracing: Option<Tracing>,
    key: Vec<u32>,
    pub work: usize,
}

impl<'a> Frames<'a> {
    pub fn new(code: &'a Code<'a>, scale: Scale, functions: Functions<'a>) -> Self {
        let (slots, moved, rearranged, widest, lessons, tracing, key, work) = Default::default();
        let values = Values::new(scale);
        Frames {
            code,
            values,
            functions,
            slots,
            moved,
            rearranged,
            widest,
            lessons,
            tracing,
            key,
            work,
        }
    }

    /// Keeps the reason for each result. Closures must be kept apart.
    pub fn remember(&mut self) {
        self.lessons = Some(Lessons::default());
        self.tracing = matches!(self.functions, Functions::Closures(..)).then(Tracing::default);
    }

    pub fn function(&self, call: CellId) -> &'a Function {
        let state = self
            .code
            .question
            .and_then(|_| self.values.state(self.values.arguments(call)));
        self.code.body(self.values.cells[call][1], state)
    }

    /// The cell of `key`. A partial application comes with its operation.
    fn cell(&mut self, op: Option<&Op>) -> CellId {
        self.work += 1 + self.key.len() / 4;
        let (cell, new) = self.values.cells.insert(&self.key);
        if new {
            let result = match self.functions {
                Functions::Graphs(_) => BOTTOM,
                Functions::Closures(nesting, _) => self.values.as_closure(cell, op, nesting),
            };
            self.values.results.push(result);
        }
        cell
    }

    /// The call of a function with this level for each argument, at the initial state.
    pub fn call(&mut self, function: FunctionId, level: Level) -> CellId {
        self.key = vec![CALL, function];
        self.key.resize(
            2 + self.code.functions[function as usize].arity,
            self.values.of(level),
        );
        self.key.extend(
            self.code
                .question
                .map(|_| self.values.table.intern(Value::State(0))),
        );
        self.cell(None)
    }

    /// What `cell` becomes with the arguments of `rest`.
    pub fn extend(&mut self, cell: CellId, rest: CellId) -> CellId {
        self.key.clear();
        self.key.extend(
            self.values.cells[cell]
                .iter()
                .chain(self.values.arguments(rest)),
        );
        self.cell(None)
    }

    pub fn result(&mut self, cell: CellId) -> ValueId {
        if let Functions::Graphs(graphs) = &mut self.functions {
            graphs.refresh(&mut self.values, cell);
            self.work += graphs.comparisons.take() / 4;
        }
        self.values.results[cell as usize]
    }

    /// Makes the slots of a call, and says where they start.
    pub fn open(&mut self, call: CellId) -> usize {
        let (start, ops) = (self.slots.len(), self.function(call).ops.len());
        let values = self
            .values
            .arguments(call)
            .iter()
            .copied()
            .chain(std::iter::repeat(BOTTOM));
        self.slots
            .extend(values.take(ops).map(|value| Slot::new(NO_CELL, value)));
        start
    }

    /// Brings the slots of a call up to date, and gives what the call is then known to give.
    pub fn evaluate(&mut self, call: CellId, start: usize) -> ValueId {
        let (id, function) = (self.values.cells[call][1], self.function(call));
        let hiding = if let Functions::Closures(_, hiding) = &self.functions {
            hiding.clone()
        } else {
            None
        };
        let parameters = self
            .values
            .arguments(call)
            .iter()
            .map(|&argument| self.values.level(argument));
        let greatest = hiding
            .as_ref()
            .map(|hiding| hiding.greatest_parts(id, parameters.collect()));
        for flags in [&mut self.moved, &mut self.rearranged] {
            flags.clear();
            flags.resize(function.ops.len(), false);
        }
        self.work += function.ops.len() - function.arity;
        for (position, op) in function.ops.iter().enumerate().skip(function.arity) {
            let old = self.slots[start + position];
            if old.cell == HIDDEN || matches!(op.action, Action::State(_)) && old.value != BOTTOM {
                continue;
            }
            let moved = op
                .operands
                .iter()
                .any(|&operand| self.moved[operand as usize]);
            let widened = hiding.as_ref().is_some_and(|hiding| hiding.widens(id, op));
            let mut new = self.operation(
                function,
                op,
                start,
                Some(old.cell).filter(|_| !moved),
                widened,
            );
            if let (Some(hiding), Some(greatest)) = (&hiding, &greatest) {
                // An opaque function says nothing about an argument that is not opaque too.
                let stuck = op.action == Action::Apply
                    && self.values.is_opaque(new.cell)
                    && self.values.level(new.value) == Level::Top;
                if greatest[position] != Level::Top && (stuck || hiding.hides(id, position, op)) {
                    new = Slot::new(
                        HIDDEN,
                        self.values.of(self.values.scale.after(greatest[position])),
                    );
                }
            }
            // Of new arguments nothing may be known yet, but they are greater than the old.
            // A trace can follow only what is known.
            let value = match op.site.is_none() && self.tracing.is_none() {
                true => self.values.join(new.value, old.value),
                false => new.value,
            };
            self.moved[position] = value != old.value;
            self.rearranged[position] = new.cell != old.cell || (moved && new.cell == NO_CELL);
            self.slots[start + position] = Slot {
                value,
                needed: old.needed,
                ..new
            };
        }
        let (result, known) = (
            self.slots[start + function.result as usize].value,
            self.result(call),
        );
        let result = self.values.join(result, known);
        if result == known {
            return known;
        }
        let (values, slots) = (&mut self.values, &self.slots[start..]);
        let mut reasons = self.lessons.is_some().then(Vec::new);
        let point = match (&mut self.functions, &mut self.tracing) {
            (Functions::Graphs(graphs), _) => {
                let point = lesson(graphs, values, function, slots, &mut reasons);
                Some(graphs.learn(values, id, &point))
            }
            (_, Some(tracing)) => tracing.trace(values, call, function, slots, &mut reasons),
            _ => None,
        };
        self.work += point.map_or(0, |_| function.ops.len());
        if let (Some(lessons), Some(point), Some(reasons)) = (&mut self.lessons, point, reasons) {
            lessons.note(id, point, reasons);
            if id == 0
                && values
                    .state(values.arguments(call))
                    .is_none_or(|state| state == 0)
            {
                lessons.root = Some(point);
            }
        }
        self.values.results[call as usize] = result;
        result
    }

    /// `same` is the cell that the operation had, if its operands are as they were.
    fn operation(
        &mut self,
        function: &Function,
        op: &Op,
        start: usize,
        same: Option<CellId>,
        widened: bool,
    ) -> Slot {
        let (scale, slots) = (self.values.scale, &self.slots[start..]);
        let operands = op
            .operands
            .iter()
            .map(|&operand| slots[operand as usize].value);
        let levels = operands.clone().map(|operand| self.values.level(operand));
        self.key.clear();
        match (op.action, same) {
            (Action::State(state), _) => {
                return Slot::new(NO_CELL, self.values.table.intern(Value::State(state)));
            }
            (Action::Branch(index), _) => {
                let level = |position: u32| {
                    self.values
                        .level(slots[op.operands[position as usize] as usize].value)
                };
                let level = function.branchings[index as usize].level(scale, level);
                return Slot::new(NO_CELL, self.values.of(level));
            }
            (Action::Const { counted, .. }, _) => {
                return Slot::new(NO_CELL, self.values.of(scale.sum(counted, levels)));
            }
            (Action::Choice, _) => {
                return Slot::new(NO_CELL, self.values.of(levels.fold(NONE, Level::join)));
            }
            (_, Some(cell)) if cell != NO_CELL && !widened && scale.beyond != Beyond::Lines => {
                return Slot::new(cell, self.result(cell));
            }
            (Action::Call(callee), _) => {
                self.key.extend([CALL, callee].into_iter().chain(operands))
            }
            _ => self
                .key
                .extend(function.op(op.operands[0]).site.into_iter().chain(operands)),
        }
        for argument in (2..self.key.len()).filter(|_| widened) {
            let level = self.values.level(self.key[argument]);
            if level != Level::Top {
                let widest = self.widest.entry((self.key[1], argument)).or_insert(level);
                *widest = level.max(*widest);
                self.key[argument] = self.values.of(*widest);
            }
        }
        let line = (scale.beyond == Beyond::Lines && op.site.is_none() && self.key.len() > 2)
            .then(|| self.line());
        line.flatten().unwrap_or_else(|| {
            let cell = self.cell(Some(op));
            Slot::new(cell, self.result(cell))
        })
    }

    /// Answers the full application in `key` from the same one on α, if that has a line.
    fn line(&mut self) -> Option<Slot> {
        let (last, given) = (self.key.len() - 1, self.key[self.key.len() - 1]);
        let argument = self
            .values
            .level(given)
            .weight()
            .filter(|&weight| order::affine(weight).is_some())?;
        self.key[last] = self.values.of(ALPHA);
        let cell = self.values.is_line(&self.key).then(|| self.cell(None));
        self.key[last] = given;
        let mut slot = Slot::new(cell?, self.result(cell?));
        if let Weight::Affine(c, d) = self.values.level(slot.answer).weight()? {
            slot.value = self
                .values
                .of(self.values.scale.round(order::line_at((c, d), argument)));
        }
        Some(slot)
    }

    /// Gives up on typing a call, and any call on greater arguments.
    pub fn abandon(&mut self, call: CellId) {
        let top = self.values.of(Level::Top);
        if let Functions::Graphs(graphs) = &mut self.functions {
            graphs.learn(
                &self.values,
                self.values.cells[call][1],
                &[&[top], self.values.arguments(call)].concat(),
            );
        }
    }
}
