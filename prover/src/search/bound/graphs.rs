//! Functions as graphs: sets of points "on arguments at least these, the result is at least this". Over a
//! finite scale there are finitely many, so an analysis on graphs always ends.

use super::values::{BOTTOM, CellId, Value, ValueId, Values};
use crate::search::interner::Lists;
use crate::search::ir::code::FunctionId;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};

/// A result, and then the arguments.
pub type PointId = u32;

#[derive(Default)]
pub struct Graphs {
    pub points: Lists,
    /// Sets of points, none of which follows from another.
    sets: Lists,
    /// The points of each function of the code, in the order in which they were learnt.
    learnt: Vec<Vec<PointId>>,
    /// The same for each function at each state.
    learnt_at: FxHashMap<(FunctionId, u32), Vec<PointId>>,
    /// For each cell, how many points of its head its result has taken in.
    seen: Vec<u32>,
    order: RefCell<FxHashMap<(ValueId, ValueId), bool>>,
    /// Points compared since the caller last took the count.
    pub comparisons: Cell<usize>,
}

impl Graphs {
    pub fn new(functions: usize) -> Self {
        Graphs {
            learnt: vec![Vec::new(); functions],
            ..Graphs::default()
        }
    }

    pub fn learn(&mut self, values: &Values, function: FunctionId, point: &[ValueId]) -> PointId {
        let id = self.points.insert(point).0;
        self.learnt[function as usize].push(id);
        if let Some(state) = values.state(point) {
            self.learnt_at
                .entry((function, state))
                .or_default()
                .push(id);
        }
        id
    }

    pub fn points_of(&self, values: &Values, function: ValueId) -> &[PointId] {
        if let Value::Graph(set) = values.table[function] {
            &self.sets[set]
        } else {
            &[]
        }
    }

    fn points_of_head(&self, values: &Values, cell: CellId) -> &[PointId] {
        match values
            .callee(cell)
            .map(|function| (function, values.state(values.arguments(cell))))
        {
            Some((function, None)) => &self.learnt[function as usize],
            Some((function, Some(state))) => self
                .learnt_at
                .get(&(function, state))
                .map_or(&[], Vec::as_slice),
            None => self.points_of(values, values.cells[cell][1]),
        }
    }

    #[inline]
    fn below(&self, values: &Values, lower: ValueId, upper: ValueId) -> bool {
        if lower == upper || lower == BOTTOM || upper == BOTTOM {
            return lower == upper || lower == BOTTOM;
        }
        match values.table[lower] {
            Value::Level(level) => level <= values.level(upper),
            Value::State(_) => false,
            _ => self.function_below(values, lower, upper),
        }
    }

    fn function_below(&self, values: &Values, lower: ValueId, upper: ValueId) -> bool {
        if let Some(&known) = self.order.borrow().get(&(lower, upper)) {
            return known;
        }
        let follows = |&weak: &PointId| {
            let uppers = self.points_of(values, upper);
            uppers.binary_search(&weak).is_ok()
                || uppers
                    .iter()
                    .any(|&strong| self.implies(values, strong, weak))
        };
        let holds = self.points_of(values, lower).iter().all(follows);
        self.order.borrow_mut().insert((lower, upper), holds);
        holds
    }

    /// Whether each of `asked` lies below what is given in its place, as far as both go.
    fn accepts(&self, values: &Values, asked: &[ValueId], given: &[ValueId]) -> bool {
        self.comparisons.set(self.comparisons.get() + 1);
        // The last may be a state, which is the quickest to compare.
        asked
            .iter()
            .zip(given)
            .rev()
            .all(|(&asked, &given)| self.below(values, asked, given))
    }

    pub fn implies(&self, values: &Values, strong: PointId, weak: PointId) -> bool {
        let (strong, weak) = (&self.points[strong], &self.points[weak]);
        self.accepts(values, &strong[1..], &weak[1..]) && self.below(values, weak[0], strong[0])
    }

    /// The least function above `function` that has these points.
    pub fn join(&mut self, values: &mut Values, function: ValueId, points: &[PointId]) -> ValueId {
        if points.is_empty() {
            return function;
        }
        let mut set = self.points_of(values, function).to_vec();
        for &point in points {
            if !set.contains(&point) && !set.iter().any(|&other| self.implies(values, other, point))
            {
                set.retain(|&other| !self.implies(values, point, other));
                set.push(point);
            }
        }
        self.function(values, set)
    }

    /// The function that has exactly these points.
    pub fn function(&mut self, values: &mut Values, mut set: Vec<PointId>) -> ValueId {
        set.sort_unstable();
        values.table.intern(Value::Graph(self.sets.insert(&set).0))
    }

    /// Brings the result of a cell up to date with the points of its head.
    pub fn refresh(&mut self, values: &mut Values, cell: CellId) {
        self.seen.resize(values.results.len(), 0);
        let (all, arguments) = (self.points_of_head(values, cell), values.arguments(cell));
        let (mut result, mut partial) = (values.results[cell as usize], Vec::new());
        for &id in &all[self.seen[cell as usize] as usize..] {
            let point = &self.points[id];
            let complete = point.len() == 1 + arguments.len();
            if !(complete && self.below(values, point[0], result))
                && self.accepts(values, &point[1..], arguments)
            {
                if complete {
                    result = point[0]
                } else {
                    partial.push(id)
                }
            }
        }
        self.comparisons
            .set(self.comparisons.get() + all.len() - self.seen[cell as usize] as usize);
        self.seen[cell as usize] = all.len() as u32;
        let mut rest = Vec::new();
        for id in &mut partial {
            rest.clear();
            rest.push(self.points[*id][0]);
            rest.extend(&self.points[*id][1 + arguments.len()..]);
            *id = self.points.insert(&rest).0;
        }
        values.results[cell as usize] = self.join(values, result, &partial);
    }

    /// A point of the cell's head from which the cell has the point `wanted`.
    pub fn cause(&self, values: &Values, cell: CellId, wanted: &[ValueId]) -> PointId {
        let arguments = values.arguments(cell);
        let gives = |&id: &PointId| {
            let (result, asked) = (self.points[id][0], &self.points[id][1..]);
            self.below(values, wanted[0], result)
                && self.accepts(values, asked, arguments)
                && self.accepts(values, &asked[arguments.len()..], &wanted[1..])
        };
        let mut points = self.points_of_head(values, cell).iter().rev().copied();
        points
            .find(gives)
            .expect("what an application has, it has from its function")
    }
}
