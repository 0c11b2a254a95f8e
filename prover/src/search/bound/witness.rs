//! Writes lessons as a derivation of lower bounds. A point is a type: it takes its arguments, and gives at
//! least its result.

use super::frames::{Frames, Functions};
use super::graphs::{Graphs, PointId};
use super::lane::{Found, Setback};
use super::lesson::{Lessons, Reason};
use super::levels::Level;
use super::table::Table;
use super::values::{BOTTOM, Value, ValueId};
use crate::search::ir::code::{Action, Function, FunctionId, OpId, Origin};
use crate::search::ir::program::VarId;
use crate::search::meter::Meter;
use crate::stack::deeper;
use hopump_check::certificate::proof::{Rule, Shape, Weight};
use hopump_check::index::{EntryId, StepId, TypeId};
use hopump_check::rules::bound::order::{self, Side};
use rustc_hash::FxHashMap;
use std::rc::Rc;

const ALPHA: Weight = Weight::Affine(1, 0);

struct Witness<'t, 'a, 'm> {
    frames: &'t Frames<'a>,
    graphs: &'t Graphs,
    lessons: &'t Lessons,
    table: Table<'a>,
    meter: &'t mut Meter<'m>,
    /// The type of a point, and what is left of it after each argument.
    types: FxHashMap<PointId, Rc<[TypeId]>>,
    /// The citation of each point of a rule, and the derivation of each point of a closed λ.
    heads: FxHashMap<(FunctionId, PointId), StepId>,
    pending: Vec<(EntryId, FunctionId, PointId)>,
    /// What the λs that are open give their variables.
    bound: FxHashMap<VarId, ValueId>,
}

/// One derivation of a body, with the step for each reason.
struct Body<'t> {
    function: &'t Function,
    reasons: &'t [Reason],
    steps: Vec<Option<StepId>>,
}

/// The witness for the root of an analysis that has remembered its lessons, if it has learnt any.
pub fn witness<'a>(
    frames: &Frames<'a>,
    table: Table<'a>,
    meter: &mut Meter,
) -> Result<Option<Found>, Setback> {
    let (graphs, lessons) = match (&frames.functions, &frames.tracing, &frames.lessons) {
        (Functions::Graphs(graphs), _, Some(lessons)) => (&**graphs, lessons),
        (_, Some(tracing), Some(lessons)) => (&tracing.graphs, lessons),
        _ => return Ok(None),
    };
    let Some(root) = lessons.root else {
        return Ok(None);
    };
    let (types, heads, pending, bound) = Default::default();
    let mut this = Witness {
        frames,
        graphs,
        lessons,
        table,
        meter,
        types,
        heads,
        pending,
        bound,
    };
    let root = this.head(0, root)?;
    while let Some((entry, function, point)) = this.pending.pop() {
        this.table.bodies[entry.at()] = this.abstraction(function, point, 0)?;
    }
    Ok(this.table.finish(root, false).ok().map(|found| Found {
        side: Side::Lower,
        ..found
    }))
}

impl<'t> Witness<'t, '_, '_> {
    /// `Top` is above each number of the scale.
    fn weight(&self, value: ValueId) -> Weight {
        match self.frames.values.table[value] {
            Value::Level(Level::Typed(weight)) => weight,
            Value::Any => ALPHA,
            _ => Weight::Number(
                self.frames
                    .values
                    .scale
                    .cap
                    .map_or(0, |cap| cap.saturating_add(1)),
            ),
        }
    }

    /// The types that an argument must have, in order, each with its point if it is a function.
    fn members(&mut self, value: ValueId) -> Vec<(TypeId, Option<PointId>)> {
        let points = self.graphs.points_of(&self.frames.values, value);
        if points.is_empty() && value != BOTTOM {
            return vec![(self.table.ground(self.weight(value), None), None)];
        }
        let mut members = Vec::from_iter(
            points
                .iter()
                .map(|&point| (self.types(point)[0], Some(point))),
        );
        members.sort_unstable();
        members
    }

    fn types(&mut self, id: PointId) -> Rc<[TypeId]> {
        if let Some(known) = self.types.get(&id) {
            return known.clone();
        }
        let (point, values) = (&self.graphs.points[id], &self.frames.values);
        let state = values.state(point);
        let mut types =
            vec![self.table.ground(self.weight(point[0]), state); point.len() - state.iter().len()];
        for position in (1..types.len()).rev() {
            let label = self.table.writer.get(types[position]).label;
            types[position - 1] = match (values.table[point[position]], order::affine(label)) {
                (Value::Any, Some((c, d))) => {
                    self.table.writer.ty(Weight::Line(c, d), Shape::Ground)
                }
                _ => {
                    let members = deeper(|| self.members(point[position]));
                    self.table.writer.arrow(
                        label,
                        members.iter().map(|member| member.0).collect(),
                        types[position],
                    )
                }
            };
        }
        self.types.entry(id).or_insert(types.into()).clone()
    }

    /// A rule or a λ at a point, once it has the variables that it captures.
    fn head(&mut self, function: FunctionId, point: PointId) -> Result<StepId, Setback> {
        if let Some(&known) = self.heads.get(&(function, point)) {
            return Ok(known);
        }
        let step = match self.frames.code.functions[function as usize].origin {
            Origin::Rule(rule) => {
                let ty = self.types(point)[0];
                let (entry, new) = self.table.entry(rule, ty);
                self.pending.extend(new.then_some((entry, function, point)));
                self.table.writer.step(Rule::Cite(entry), ty, Vec::new())
            }
            Origin::Lambda(0) => self.abstraction(function, point, 0)?,
            Origin::Lambda(captured) => return self.abstraction(function, point, captured),
        };
        Ok(*self.heads.entry((function, point)).or_insert(step))
    }

    fn abstraction(
        &mut self,
        id: FunctionId,
        point: PointId,
        captured: usize,
    ) -> Result<StepId, Setback> {
        let (arguments, types) = (&self.graphs.points[point][1..], self.types(point));
        let function = self
            .frames
            .code
            .body(id, self.frames.values.state(arguments));
        self.bound
            .extend((captured..types.len() - 1).map(|it| (function.ops[it].source, arguments[it])));
        let reasons = self.lessons.reasons(id, point);
        let body = self.derive(
            &mut Body {
                function,
                reasons,
                steps: vec![None; reasons.len()],
            },
            function.result,
            None,
        )?;
        let body = self.table.subsume(body, types[types.len() - 1]);
        Ok(self
            .table
            .abstraction(&types[captured..types.len() - 1], body))
    }

    /// Derives that a function has at least a point, or that a tree has the level that is wanted of it.
    fn derive(
        &mut self,
        body: &mut Body<'t>,
        id: OpId,
        point: Option<PointId>,
    ) -> Result<StepId, Setback> {
        let op = body.function.op(id);
        self.meter.tick(2 + op.operands.len())?;
        self.table.has_room()?;
        if op.action == Action::Parameter {
            return Ok(self.variable(self.bound[&op.source], point));
        }
        let at = body
            .reasons
            .partition_point(|reason| (reason.op, reason.part) < (id, point.unwrap_or(0)));
        if let Some(known) = body.steps[at] {
            return Ok(known);
        }
        let Reason {
            part, ref causes, ..
        } = body.reasons[at];
        let step = if let Action::Call(_) | Action::Apply = op.action {
            let step = deeper(|| self.application(body, id, causes[0]))?;
            point
                .map(|point| self.types(point)[0])
                .map_or(step, |ty| self.table.subsume(step, ty))
        } else {
            let mut premises = Vec::new();
            for &cause in causes {
                premises.push(deeper(|| {
                    self.derive(body, op.operands[cause as usize], None)
                })?);
            }
            let ty = self.table.ground(self.weight(part), op.state);
            match op.action {
                Action::Branch(index) => {
                    let branching = &body.function.branchings[index as usize];
                    let children = causes
                        .iter()
                        .map(|&cause| branching.children[cause as usize]);
                    self.table
                        .transition(branching.arity, children.zip(premises), ty)
                }
                Action::Choice => self
                    .table
                    .writer
                    .step(Rule::Choice(causes[0]), ty, premises),
                _ => self.table.writer.step(Rule::Const, ty, premises),
            }
        };
        Ok(*body.steps[at].insert(step))
    }

    /// A variable that is bound to `value`. That keeps no point which another implies.
    fn variable(&mut self, value: ValueId, point: Option<PointId>) -> StepId {
        let Some(wanted) = point else {
            let ty = self.table.ground(self.weight(value), None);
            return self.table.writer.step(Rule::Var, ty, Vec::new());
        };
        let (values, points) = (
            &self.frames.values,
            self.graphs.points_of(&self.frames.values, value),
        );
        let given = match points.binary_search(&wanted) {
            Ok(_) => wanted,
            Err(_) => *points
                .iter()
                .find(|&&it| self.graphs.implies(values, it, wanted))
                .expect("a lesson asks for what it uses"),
        };
        let [given, wanted] = [given, wanted].map(|point| self.types(point)[0]);
        let step = self.table.writer.step(Rule::Var, given, Vec::new());
        self.table.subsume(step, wanted)
    }

    fn application(
        &mut self,
        body: &mut Body<'t>,
        id: OpId,
        cause: PointId,
    ) -> Result<StepId, Setback> {
        let (op, types, asked) = (
            body.function.op(id),
            self.types(cause),
            &self.graphs.points[cause][1..],
        );
        let (mut step, captured) = match op.action {
            Action::Call(callee) => {
                let origin = self.frames.code.functions[callee as usize].origin;
                (
                    self.head(callee, cause)?,
                    if let Origin::Lambda(captured) = origin {
                        captured
                    } else {
                        0
                    },
                )
            }
            _ => (self.derive(body, op.operands[0], Some(cause))?, 0),
        };
        for (position, &argument) in op.arguments().iter().enumerate().skip(captured) {
            let (mut premises, mut result) = (vec![step], types[position + 1]);
            for (ty, point) in self.members(asked[position]) {
                let given = self.derive(body, argument, point)?;
                let weight = self
                    .table
                    .writer
                    .get(self.table.writer.type_of(given))
                    .label;
                match self.table.instance(types[position], weight) {
                    Some((instance, value)) => {
                        (premises, result) =
                            (vec![self.table.subsume(step, instance), given], value)
                    }
                    None => premises.push(self.table.subsume(given, ty)),
                }
            }
            step = self.table.writer.step(Rule::App, result, premises);
        }
        Ok(step)
    }
}
