//! Evaluates the body of one call from what is known so far, and learns from the result.

use super::graphs::Graphs;
use super::hiding::Hiding;
use super::lambda_lifting::{Action, Code, Function, FunctionId, Op, OpId};
use super::levels::{ALPHA, Beyond, Level, NONE, Scale};
use super::values::{BOTTOM, CALL, CellId, Nesting, ValueId, Values};
use crate::search::program::Few;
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

/// One operation in one call.
#[derive(Clone, Copy)]
pub struct Slot {
    pub value: ValueId,
    pub cell: CellId,
    /// What the cell was known to give. The value may be an instance of that, or what an earlier cell gave.
    pub answer: ValueId,
    /// The last survey in which its value was needed as a whole.
    pub needed: u32,
}

pub struct Frames<'a> {
    pub code: &'a Code,
    pub values: Values,
    pub functions: Functions<'a>,
    /// The slots of each call that has been evaluated lie together.
    pub slots: Vec<Slot>,
    /// For each operation of the last evaluation, whether its value or its parts have changed.
    moved: Vec<bool>,
    pub rearranged: Vec<bool>,
    /// The greatest level that a loop has passed to each parameter.
    widest: FxHashMap<(FunctionId, usize), Level>,
    key: Vec<u32>,
    pub work: usize,
}

impl<'a> Frames<'a> {
    pub fn new(code: &'a Code, scale: Scale, functions: Functions<'a>) -> Self {
        let (slots, moved, rearranged, widest, key) = Default::default();
        Frames { code, values: Values::new(scale), functions, slots, moved, rearranged, widest, key, work: 0 }
    }

    pub fn function(&self, call: CellId) -> &'a Function {
        &self.code[self.values.cells[call][1] as usize]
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

    /// The call of a function with this level for each argument.
    pub fn call(&mut self, function: FunctionId, level: Level) -> CellId {
        self.key = vec![CALL, function];
        self.key.resize(2 + self.code[function as usize].arity, self.values.of(level));
        self.cell(None)
    }

    /// What `cell` becomes with the arguments of `rest`.
    pub fn extend(&mut self, cell: CellId, rest: CellId) -> CellId {
        self.key.clear();
        self.key.extend(self.values.cells[cell].iter().chain(self.values.arguments(rest)));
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
        let values = self.values.arguments(call).iter().copied().chain(std::iter::repeat(BOTTOM));
        self.slots.extend(values.take(ops).map(|value| Slot {
            value,
            answer: value,
            cell: NO_CELL,
            needed: 0,
        }));
        start
    }

    /// Brings the slots of a call up to date, and gives what the call is then known to give.
    pub fn evaluate(&mut self, call: CellId, start: usize) -> ValueId {
        let (id, function) = (self.values.cells[call][1], self.function(call));
        let hiding = if let Functions::Closures(_, hiding) = &self.functions { hiding.clone() } else { None };
        let parameters = self.values.arguments(call).iter().map(|&argument| self.values.level(argument));
        let greatest = hiding.as_ref().map(|hiding| hiding.greatest_parts(id, parameters.collect()));
        let lines = self.values.scale.beyond == Beyond::Lines;
        for flags in [&mut self.moved, &mut self.rearranged] {
            flags.clear();
            flags.resize(function.ops.len(), false);
        }
        for (position, op) in function.ops.iter().enumerate().skip(function.arity) {
            self.work += 1;
            let old = self.slots[start + position];
            let moved = op.operands.iter().any(|&operand| self.moved[operand as usize]);
            let levels =
                op.operands.iter().map(|&part| self.values.level(self.slots[start + part as usize].value));
            let (mut cell, mut value) = match op.action {
                _ if old.cell == HIDDEN => continue,
                Action::Const { counted } => {
                    (NO_CELL, self.values.of(self.values.scale.sum(counted, levels)))
                }
                Action::Choice => (NO_CELL, self.values.of(levels.fold(NONE, Level::join))),
                _ => {
                    let widened = hiding.as_ref().is_some_and(|hiding| hiding.widens(id, op));
                    let unchanged = !moved && !widened && !lines && old.cell != NO_CELL;
                    let cell = if unchanged {
                        old.cell
                    } else {
                        self.application(function, position, start, widened)
                    };
                    (cell, self.result(cell))
                }
            };
            if let (Some(hiding), Some(greatest)) = (&hiding, &greatest) {
                // An opaque function says nothing about an argument that is not opaque too.
                let stuck = op.action == Action::Apply
                    && self.values.is_opaque(cell)
                    && self.values.level(value) == Level::Top;
                if greatest[position] != Level::Top && (stuck || hiding.hides(id, position, op)) {
                    (cell, value) = (HIDDEN, self.values.of(self.values.scale.after(greatest[position])));
                }
            }
            let answer = value;
            if let Level::Typed(Weight::Affine(c, d)) = self.values.level(answer)
                && cell != NO_CELL
                && self.values.is_line(&self.values.cells[cell])
                && let Some(last) = self.last_argument(op, start)
            {
                value = self.values.of(self.values.scale.round(order::line_at((c, d), last)));
            }
            // Of new arguments nothing may be known yet, but they are greater than the old.
            if op.site.is_none() {
                value = self.values.join(value, old.value);
            }
            self.moved[position] = value != old.value;
            self.rearranged[position] = cell != old.cell || (moved && cell == NO_CELL);
            self.slots[start + position] = Slot { value, cell, answer, ..old };
        }
        let (result, known) = (self.slots[start + function.result as usize].value, self.result(call));
        let result = self.values.join(result, known);
        if result == known {
            return known;
        }
        if let Functions::Graphs(graphs) = &mut self.functions {
            let point = lesson(graphs, &mut self.values, function, &self.slots[start..]);
            graphs.learn(id, &point);
            self.work += function.ops.len();
        }
        self.values.results[call as usize] = result;
        result
    }

    fn application(&mut self, function: &Function, position: usize, start: usize, widened: bool) -> CellId {
        let op = &function.ops[position];
        self.key.clear();
        match op.action {
            Action::Call(callee) => self.key.extend([CALL, callee]),
            _ => self.key.extend(function.op(op.operands[0]).site),
        }
        self.key.extend(op.operands.iter().map(|&operand| self.slots[start + operand as usize].value));
        for argument in (2..self.key.len()).filter(|_| widened) {
            let level = self.values.level(self.key[argument]);
            if level != Level::Top {
                let widest = self.widest.entry((self.key[1], argument)).or_insert(level);
                *widest = level.max(*widest);
                self.key[argument] = self.values.of(*widest);
            }
        }
        // One call on α serves for each last argument, unless it has no line.
        if self.values.scale.beyond == Beyond::Lines && self.last_argument(op, start).is_some() {
            let last = self.key.len() - 1;
            let given = std::mem::replace(&mut self.key[last], self.values.of(ALPHA));
            let line = self.values.is_line(&self.key).then(|| self.cell(None));
            if let Some(line) =
                line.filter(|&line| self.values.level(self.values.results[line as usize]) != Level::Top)
            {
                return line;
            }
            self.key[last] = given;
        }
        self.cell(Some(op))
    }

    /// The last argument of a full application, if a line can be taken at it.
    fn last_argument(&self, op: &Op, start: usize) -> Option<Weight> {
        let last = self.slots[start + *op.arguments().last()? as usize].value;
        self.values
            .level(last)
            .weight()
            .filter(|&weight| op.site.is_none() && order::affine(weight).is_some())
    }

    /// Gives up on typing a call, and any call on greater arguments.
    pub fn abandon(&mut self, call: CellId) {
        let top = self.values.of(Level::Top);
        if let Functions::Graphs(graphs) = &mut self.functions {
            graphs.learn(self.values.cells[call][1], &[&[top], self.values.arguments(call)].concat());
        }
    }
}

/// A point for the result of a call, with only the parts of the arguments that the result rests on. So it
/// covers many calls.
fn lesson(graphs: &mut Graphs, values: &mut Values, function: &Function, slots: &[Slot]) -> Vec<ValueId> {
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
