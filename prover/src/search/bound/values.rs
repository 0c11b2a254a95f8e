//! Abstract values: lower bounds on what a term denotes, in a finite model of weights.

use super::closures::Closures;
use super::levels::{BOTTOM, Level, Scale, ValueId};
use crate::search::interner::Table;
use rustc_hash::FxHashMap;

pub type PointId = u32;

/// "On arguments at least these, the result is at least this." A ground value has no arguments.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Point {
    pub arguments: Box<[ValueId]>,
    pub level: Level,
}

/// A value is a set of points, none of which follows from another.
pub struct Values {
    pub scale: Scale,
    pub points: Table<Point>,
    pub sets: Table<Vec<PointId>>,
    grounds: FxHashMap<Level, ValueId>,
    /// The level of each ground value but the least. Comparing these is the hottest path.
    levels: Vec<Option<Level>>,
    order: FxHashMap<(ValueId, ValueId), bool>,
    applications: FxHashMap<Vec<ValueId>, ValueId>,
    /// Comparisons made since the caller last took the count.
    pub work: usize,
    /// If present, a function value is a closure from here and not a set of points.
    pub closures: Option<Closures>,
}

impl Values {
    pub fn new(scale: Scale, closures: Option<Closures>) -> Self {
        let (points, mut sets, grounds, order, applications): (_, Table<_>, _, _, _) = Default::default();
        sets.intern(Vec::new());
        Values { scale, points, sets, grounds, levels: vec![None], order, applications, work: 0, closures }
    }

    pub fn ground(&mut self, level: Level) -> ValueId {
        if level <= self.scale.floor {
            return BOTTOM;
        }
        if let Some(&known) = self.grounds.get(&level) {
            return known;
        }
        let point = self.points.intern(Point { arguments: Box::default(), level });
        let value = self.value(vec![point]);
        self.grounds.insert(level, value);
        value
    }

    fn value(&mut self, set: Vec<PointId>) -> ValueId {
        let (value, new) = self.sets.insert(set);
        if new {
            let first = &self.points[self.sets[value][0]];
            self.levels.push(first.arguments.is_empty().then_some(first.level));
        }
        value
    }

    /// The level of a ground value.
    pub fn level(&self, value: ValueId) -> Level {
        self.levels[value as usize].unwrap_or(self.scale.floor)
    }

    #[inline]
    fn below(&mut self, lower: ValueId, upper: ValueId) -> bool {
        if lower == upper || lower == BOTTOM || upper == BOTTOM {
            return lower == upper || lower == BOTTOM;
        }
        match self.levels[lower as usize] {
            Some(level) => level <= self.level(upper),
            None => self.function_below(lower, upper),
        }
    }

    fn function_below(&mut self, lower: ValueId, upper: ValueId) -> bool {
        if let Some(&known) = self.order.get(&(lower, upper)) {
            return known;
        }
        let (lowers, uppers) = (self.sets[lower].clone(), self.sets[upper].clone());
        let holds = lowers.iter().all(|&weak| uppers.iter().any(|&strong| self.implies(strong, weak)));
        self.order.insert((lower, upper), holds);
        holds
    }

    /// Whether the point's arguments, from `skip` on, lie below the given ones as far as those go.
    fn accepts(&mut self, point: PointId, skip: usize, given: &[ValueId]) -> bool {
        self.work += 1 + given.len() / 8;
        given.iter().enumerate().all(|(i, &value)| self.below(self.points[point].arguments[skip + i], value))
    }

    fn implies(&mut self, strong: PointId, weak: PointId) -> bool {
        self.work += 1;
        let arity = self.points[weak].arguments.len();
        self.points[strong].level >= self.points[weak].level
            && (0..arity)
                .all(|i| self.below(self.points[strong].arguments[i], self.points[weak].arguments[i]))
    }

    /// Adds a point to a set in which no point follows from another, and keeps it so.
    fn include(&mut self, set: &mut Vec<PointId>, point: PointId) {
        if !set.iter().any(|&other| other == point || self.implies(other, point)) {
            set.retain(|&other| !self.implies(point, other));
            set.push(point);
        }
    }

    /// The least value above `value` that has these points.
    pub fn join(&mut self, value: ValueId, points: &[PointId]) -> ValueId {
        let mut set = self.sets[value].clone();
        points.iter().for_each(|&point| self.include(&mut set, point));
        set.sort_unstable();
        self.value(set)
    }

    /// A function applied to some or all of its arguments.
    pub fn apply(&mut self, function: ValueId, arguments: &[ValueId]) -> ValueId {
        if let Some(closures) = self.closures.as_mut().filter(|_| Closures::holds(function)) {
            self.work += 4 + arguments.len();
            return closures.apply(function, arguments);
        }
        if function == BOTTOM || arguments.is_empty() {
            return function;
        }
        let key = [&[function], arguments].concat();
        if let Some(&known) = self.applications.get(&key) {
            return known;
        }
        let mut rests = Vec::new();
        for point in self.sets[function].clone() {
            if self.accepts(point, 0, arguments) {
                let Point { arguments: all, level } = &self.points[point];
                rests.push(
                    self.points.intern(Point { arguments: all[arguments.len()..].into(), level: *level }),
                );
            }
        }
        let result = self.join(BOTTOM, &rests);
        self.applications.insert(key, result);
        result
    }

    /// The level of a function on all its arguments.
    pub fn result(&mut self, function: ValueId, arguments: &[ValueId]) -> Level {
        let value = self.apply(function, arguments);
        self.level(value)
    }

    /// A point of `function` that gives `wanted` once the function is applied to `arguments`.
    pub fn cause(&mut self, function: ValueId, arguments: &[ValueId], wanted: PointId) -> PointId {
        let Point { arguments: rest, level } = self.points[wanted].clone();
        let mut points = self.sets[function].clone().into_iter();
        let gives = |&point: &PointId| {
            self.points[point].level >= level
                && self.accepts(point, 0, arguments)
                && self.accepts(point, arguments.len(), &rest)
        };
        points.find(gives).expect("what an application has, it has from its function")
    }
}
