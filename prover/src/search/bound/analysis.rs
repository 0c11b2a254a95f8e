//! Evaluates the grammar in a finite model, from below, on the calls that the start symbol can reach.
//!
//! Closures with the same value at the same site form a class. Whatever is applied to one member of a
//! class is applied to all, so at the fixed point each class has one intersection type.

use super::closures::Closures;
use super::lambda_lifting::{Code, FunctionId, Head, Op, Site};
use super::levels::{BOTTOM, FIN, Level, Scale, ValueId};
use super::values::{Point, PointId, Values};
use crate::search::interner::Table;
use crate::search::meter::Meter;
use crate::search::options::Unknown;
use hopump_check::certificate::proof::Weight;
use rustc_hash::FxHashMap;
use std::collections::BinaryHeap;
use std::rc::Rc;

pub type CallId = u32;
pub type ClassId = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Callee {
    Function(FunctionId),
    Class(ClassId),
}

#[derive(Default)]
pub struct Class {
    /// Each closure is something applied to its first arguments.
    members: Table<(Callee, Vec<ValueId>)>,
    /// The full lists of arguments that the class is applied to.
    pub demands: Table<Vec<ValueId>>,
}

/// The calls and classes met since the last survey began.
#[derive(Default)]
pub struct Reached {
    pub calls: Table<(FunctionId, Vec<ValueId>)>,
    pub class_ids: Table<(Site, ValueId)>,
    pub classes: Vec<Class>,
    calls_of: Vec<Vec<CallId>>,
    /// With closures as values: the calls that have looked up each one's result.
    readers: FxHashMap<ValueId, Vec<CallId>>,
    /// The latest call comes first, so callees tend to settle before their callers run again.
    agenda: BinaryHeap<CallId>,
    queued: Vec<bool>,
    /// During a survey: the calls that give more than is known, which have to wait for its end.
    waiting: Option<Vec<CallId>>,
    /// How many calls there may be before the next survey.
    room: usize,
}

pub struct Analysis {
    pub code: Rc<Code>,
    pub values: Values,
    /// What is known of each function.
    pub known: Vec<ValueId>,
    pub reached: Reached,
}

pub enum Progress {
    /// Every call that is reached agrees with what is known.
    Settled,
    /// The start symbol has no type on this scale.
    Failed,
    Paused,
}

impl Reached {
    fn enqueue(&mut self, call: CallId) {
        if !std::mem::replace(&mut self.queued[call as usize], true) {
            self.agenda.push(call);
        }
    }
}

impl Analysis {
    pub fn new(code: Rc<Code>, scale: Scale, as_closures: bool) -> Self {
        let mut closures = as_closures.then(|| Closures::new(&code));
        let start =
            |function| closures.as_mut().map_or(BOTTOM, |closures| closures.closure(function, Vec::new()));
        let known = (0..code.functions.len() as FunctionId).map(start).collect();
        let mut analysis =
            Analysis { code, values: Values::new(scale, closures), known, reached: Reached::default() };
        analysis.survey();
        analysis
    }

    /// As values grow, calls on the old values are left behind, and they breed. So from time to time all
    /// is forgotten but what is known, and the calls that are really made are found again, learning nothing.
    fn survey(&mut self) {
        self.reached = Reached { calls_of: vec![Vec::new(); self.known.len()], ..Reached::default() };
        self.reached.waiting = Some(Vec::new());
        self.demand(Callee::Function(0), Vec::new());
    }

    /// Works until the meter shows `until`.
    pub fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Progress, Unknown> {
        while meter.work < until {
            if self.values.result(self.known[0], &[]) == Level::Top {
                return Ok(Progress::Failed);
            }
            let reached = &mut self.reached;
            let crowded = reached.waiting.is_none() && reached.calls.len() > reached.room;
            match reached.agenda.pop() {
                Some(call) if !crowded => self.visit(call),
                _ => match reached.waiting.take() {
                    None => self.survey(),
                    Some(waiting) if waiting.is_empty() => return Ok(Progress::Settled),
                    Some(waiting) => {
                        reached.room = 2 * reached.calls.len() + 16;
                        waiting.into_iter().for_each(|call| reached.enqueue(call));
                    }
                },
            }
            meter.tick(1 + std::mem::take(&mut self.values.work) / 4)?;
        }
        Ok(Progress::Paused)
    }

    /// Gives up on typing a call, and any call on greater arguments.
    pub fn abandon(&mut self, call: CallId) {
        let (function, arguments) = self.reached.calls[call].clone();
        self.learn(function, Point { arguments: arguments.into(), level: Level::Top });
    }

    fn learn(&mut self, function: FunctionId, point: Point) {
        let result = self.values.ground(point.level);
        if let Some(closures) = &mut self.values.closures {
            let closure = closures.closure(function, point.arguments.into());
            closures.set_result(closure, result);
            let readers = self.reached.readers.remove(&closure).unwrap_or_default();
            return readers.into_iter().for_each(|call| self.reached.enqueue(call));
        }
        let point = self.values.points.intern(point);
        self.known[function as usize] = self.values.join(self.known[function as usize], &[point]);
        let reached = &mut self.reached;
        for &caller in &self.code.callers[function as usize] {
            self.values.work += reached.calls_of[caller as usize].len();
            for call in 0..reached.calls_of[caller as usize].len() {
                reached.enqueue(reached.calls_of[caller as usize][call]);
            }
        }
    }

    fn head_value(&self, head: Head, parameters: &[ValueId]) -> ValueId {
        match head {
            Head::Parameter(position) => parameters[position],
            Head::Function(function) => self.known[function as usize],
        }
    }

    /// The value of each operation of a function on these arguments.
    pub fn evaluate(&mut self, function: FunctionId, parameters: &[ValueId]) -> Vec<ValueId> {
        let (code, scale) = (self.code.clone(), self.values.scale);
        let mut results: Vec<ValueId> = Vec::new();
        for op in &code.functions[function as usize].ops {
            self.values.work += 4;
            let level = |op: &usize| self.values.level(results[*op]);
            let level = match op {
                Op::Apply { head, arguments, .. } => {
                    let arguments: Vec<ValueId> =
                        arguments.iter().map(|&argument| results[argument]).collect();
                    results.push(self.values.apply(self.head_value(*head, parameters), &arguments));
                    continue;
                }
                Op::Const { counted, children, opaquely } => {
                    scale.sum(*counted, &children.iter().map(level).collect::<Vec<_>>(), *opaquely)
                }
                Op::Choice(sides) => sides.iter().map(level).fold(scale.floor, Level::max),
                Op::Forget(inner) if matches!(level(inner), Level::Typed(Weight::Opaque(_))) => FIN,
                Op::Name(inner, arguments) if level(inner) == FIN => {
                    match arguments.iter().map(level).filter(|&l| l != Level::Top).max() {
                        Some(FIN) => FIN,
                        Some(Level::Typed(Weight::Opaque(index))) => scale.opaque_level(index + 1),
                        _ => scale.opaque_level(0),
                    }
                }
                Op::Forget(inner) | Op::Name(inner, _) => level(inner),
            };
            results.push(self.values.ground(level));
        }
        results
    }

    fn visit(&mut self, call: CallId) {
        self.reached.queued[call as usize] = false;
        let (function, parameters) = self.reached.calls[call].clone();
        self.values.closures.iter_mut().for_each(|closures| closures.read.clear());
        let results = self.evaluate(function, &parameters);
        for &closure in self.values.closures.iter().flat_map(|closures| &closures.read) {
            self.reached.readers.entry(closure).or_default().push(call);
        }
        let code = self.code.clone();
        let body = &code.functions[function as usize];
        for (op, &result) in body.ops.iter().zip(&results) {
            let Op::Apply { head, arguments, site } = op else { continue };
            let callee = match *head {
                Head::Function(function) => Callee::Function(function),
                Head::Parameter(position) => match body.parameters[position] {
                    Some(site) if !arguments.is_empty() => {
                        Callee::Class(self.class(site, parameters[position]))
                    }
                    _ => continue,
                },
            };
            let arguments = arguments.iter().map(|&argument| results[argument]).collect();
            match *site {
                None => self.demand(callee, arguments),
                Some(site) => self.enrol(site, result, callee, arguments),
            }
        }

        let level = self.values.level(results[results.len() - 1]);
        if level > self.values.result(self.known[function as usize], &parameters) {
            if let Some(waiting) = &mut self.reached.waiting {
                return waiting.push(call);
            }
            let arguments = match self.values.closures {
                Some(_) => parameters.into(),
                None => self.needs(function, &parameters, &results),
            };
            self.learn(function, Point { arguments, level });
        }
    }

    fn class(&mut self, site: Site, value: ValueId) -> ClassId {
        let (class, new) = self.reached.class_ids.insert((site, value));
        if new {
            self.reached.classes.push(Class::default());
        }
        class
    }

    fn enrol(&mut self, site: Site, value: ValueId, callee: Callee, first: Vec<ValueId>) {
        let class = self.class(site, value) as usize;
        if self.reached.classes[class].members.insert((callee, first.clone())).1 {
            for demand in 0..self.reached.classes[class].demands.len() as u32 {
                self.demand(
                    callee,
                    [first.as_slice(), &self.reached.classes[class].demands[demand]].concat(),
                );
            }
        }
    }

    fn demand(&mut self, callee: Callee, arguments: Vec<ValueId>) {
        let reached = &mut self.reached;
        let mut stack = vec![(callee, arguments)];
        while let Some((callee, arguments)) = stack.pop() {
            self.values.work += 4 + arguments.len() / 2;
            match callee {
                Callee::Function(function) => {
                    if let (call, true) = reached.calls.insert((function, arguments)) {
                        reached.calls_of[function as usize].push(call);
                        reached.queued.push(true);
                        reached.agenda.push(call);
                    }
                }
                Callee::Class(class) => {
                    let class = &mut reached.classes[class as usize];
                    if class.demands.insert(arguments.clone()).1 {
                        let members = (0..class.members.len() as u32).map(|member| &class.members[member]);
                        stack.extend(
                            members.map(|(callee, first)| (*callee, [first.as_slice(), &arguments].concat())),
                        );
                    }
                }
            }
        }
    }

    /// The parts of the arguments that a call's result rests on. Learning only those covers many calls.
    fn needs(&mut self, function: FunctionId, parameters: &[ValueId], results: &[ValueId]) -> Box<[ValueId]> {
        let code = self.code.clone();
        let mut needed: Vec<Vec<PointId>> = vec![Vec::new(); results.len()];
        let mut used: Vec<Vec<PointId>> = vec![Vec::new(); parameters.len()];
        needed[results.len() - 1] = self.values.sets[results[results.len() - 1]].clone();
        for (position, op) in code.functions[function as usize].ops.iter().enumerate().rev() {
            let mut wanted = std::mem::take(&mut needed[position]);
            wanted.sort_unstable();
            wanted.dedup();
            if wanted.is_empty() {
                continue;
            }
            let whole: Vec<usize> = match op {
                Op::Apply { head, arguments, .. } => {
                    let given: Vec<ValueId> = arguments.iter().map(|&argument| results[argument]).collect();
                    let value = self.head_value(*head, parameters);
                    for point in wanted {
                        let cause =
                            if given.is_empty() { point } else { self.values.cause(value, &given, point) };
                        if let Head::Parameter(position) = *head {
                            used[position].push(cause);
                        }
                        for (&argument, &part) in arguments.iter().zip(&self.values.points[cause].arguments) {
                            needed[argument].extend(&self.values.sets[part]);
                        }
                    }
                    continue;
                }
                Op::Choice(sides) => {
                    let best = sides.iter().find(|&&side| results[side] == results[position]);
                    needed[*best.expect("a choice is as great as one of its sides")].extend(wanted);
                    continue;
                }
                Op::Const { children, .. } => children.clone(),
                Op::Forget(inner) => vec![*inner],
                Op::Name(inner, arguments) => [&[*inner], arguments.as_slice()].concat(),
            };
            whole.into_iter().for_each(|part| needed[part].extend(&self.values.sets[results[part]]));
        }
        used.iter().map(|points| self.values.join(BOTTOM, points)).collect()
    }
}
