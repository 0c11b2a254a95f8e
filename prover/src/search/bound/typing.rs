//! Reads derivations off a settled analysis. A question's type takes what it demands and gives its answer.

use super::analysis::{Analysis, QuestionId, WHOLE};
use super::frames::HIDDEN;
use super::lane::Setback;
use super::levels::Level;
use super::table::Table;
use super::values::ValueId;
use crate::search::ir::code::{Action, OpId, Origin};
use crate::search::ir::program::VarId;
use crate::search::meter::Meter;
use crate::stack::deeper;
use hopump_check::certificate::proof::{Rule, Shape, Weight};
use hopump_check::index::{EntryId, StepId, TypeId};
use hopump_check::rules::bound::order;
use rustc_hash::FxHashMap;
use std::rc::Rc;

struct Signature {
    /// The type, and what is left of it after each argument.
    types: Vec<TypeId>,
    /// The position of each member, its type, and a demand that it stands for. In ascending order.
    members: Vec<(u32, TypeId, QuestionId)>,
}

pub struct Typing<'t, 'a, 'm> {
    analysis: &'t mut Analysis<'a>,
    table: &'t mut Table<'a>,
    meter: &'t mut Meter<'m>,
    signatures: Vec<Option<Rc<Signature>>>,
    /// The entries that have been made, with their calls.
    pub entries: Vec<(EntryId, QuestionId)>,
    citations: FxHashMap<EntryId, StepId>,
    /// While a rule is shown tame: the types of its variables, which are read as opaque where they are used.
    tame: FxHashMap<VarId, TypeId>,
}

/// The steps of one derivation of a call's body.
type Derived = FxHashMap<(OpId, TypeId), StepId>;

impl<'t, 'a, 'm> Typing<'t, 'a, 'm> {
    pub fn new(
        analysis: &'t mut Analysis<'a>,
        table: &'t mut Table<'a>,
        meter: &'t mut Meter<'m>,
    ) -> Self {
        let signatures = vec![None; analysis.questions.len()];
        let (entries, citations, tame) = Default::default();
        Typing {
            analysis,
            table,
            meter,
            signatures,
            entries,
            citations,
            tame,
        }
    }

    /// Cites the root, and enters all that this needs.
    pub fn root(&mut self) -> Result<StepId, Setback> {
        let step = self.cite(0);
        self.derive_entries().map(|()| step)
    }

    /// Enters that the root's rule is tame, where the analysis has given it opaque arguments.
    pub fn tame_root(&mut self) -> Result<(), Setback> {
        let function = self.analysis.frames.function(self.analysis.get(0).cell);
        let Origin::Rule(rule) = function.origin else {
            unreachable!("only rules have entries")
        };
        let mut types = vec![
            self.table
                .tame_type(self.table.program.node(function.source).sort),
        ];
        for parameter in &function.ops[..function.arity] {
            let Shape::Arrow(members, result) =
                &self.table.writer.get(types[types.len() - 1]).shape
            else {
                break;
            };
            self.tame.insert(parameter.source, members[0]);
            types.push(*result);
        }
        let (entry, _) = self.table.entry(rule, types[0]);
        self.table.bodies[entry.at()] = self.abstraction(0, &types)?;
        self.tame.clear();
        self.derive_entries()
    }

    fn derive_entries(&mut self) -> Result<(), Setback> {
        let mut done = 0;
        while let Some(&(entry, call)) = self.entries.get(done) {
            let signature = self.signature(call);
            self.table.bodies[entry.at()] = self.abstraction(call, &signature.types)?;
            done += 1;
        }
        Ok(())
    }

    fn whole(&mut self, value: ValueId, state: Option<u32>) -> Option<TypeId> {
        Some(
            self.table
                .ground(self.analysis.frames.values.level(value).weight()?, state),
        )
    }

    /// For a question whose answer has a type. A demand without one is left out.
    fn signature(&mut self, question: QuestionId) -> Rc<Signature> {
        if let Some(known) = &self.signatures[question as usize] {
            return known.clone();
        }
        let (cell, mut members) = (self.analysis.get(question).cell, Vec::new());
        for (position, demand) in self
            .analysis
            .get(question)
            .demands
            .clone()
            .into_iter()
            .rev()
        {
            let ty = match demand {
                WHOLE => self.whole(
                    self.analysis.frames.values.arguments(cell)[position as usize],
                    None,
                ),
                _ => (self.analysis.level(demand) != Level::Top)
                    .then(|| self.signature(demand).types[0]),
            };
            members.extend(ty.map(|ty| (position, ty, demand)));
        }
        members.sort_unstable();
        members.dedup_by_key(|member| (member.0, member.1));
        let state = self
            .analysis
            .frames
            .values
            .state(self.analysis.frames.values.arguments(cell));
        let result = self
            .whole(self.analysis.get(question).answer, state)
            .expect("the answer has a type");
        let values = &self.analysis.frames.values;
        let (mut types, mut rest) = (
            vec![result; values.arguments(cell).len() + usize::from(state.is_none())],
            members.as_slice(),
        );
        for position in (0..types.len() - 1).rev() {
            let (earlier, own) =
                rest.split_at(rest.partition_point(|member| (member.0 as usize) < position));
            let label = self.table.writer.get(types[position + 1]).label;
            types[position] = match order::affine(label) {
                Some((c, d))
                    if position + 2 == types.len()
                        && !own.is_empty()
                        && values.is_line(&values.cells[cell]) =>
                {
                    self.table.writer.ty(Weight::Line(c, d), Shape::Ground)
                }
                _ => self.table.writer.arrow(
                    label,
                    own.iter().map(|member| member.1).collect(),
                    types[position + 1],
                ),
            };
            rest = earlier;
        }
        self.signatures[question as usize]
            .insert(Rc::new(Signature { types, members }))
            .clone()
    }

    fn cite(&mut self, call: QuestionId) -> StepId {
        let Origin::Rule(rule) = self
            .analysis
            .frames
            .function(self.analysis.get(call).cell)
            .origin
        else {
            unreachable!("only rules have entries")
        };
        let ty = self.signature(call).types[0];
        let (entry, new) = self.table.entry(rule, ty);
        self.entries.extend(new.then_some((entry, call)));
        *self
            .citations
            .entry(entry)
            .or_insert_with(|| self.table.writer.step(Rule::Cite(entry), ty, Vec::new()))
    }

    /// The body of a call under λs of these types.
    fn abstraction(&mut self, call: QuestionId, types: &[TypeId]) -> Result<StepId, Setback> {
        let result = self
            .analysis
            .frames
            .function(self.analysis.get(call).cell)
            .result;
        let (&ground, arrows) = types
            .split_last()
            .expect("a type ends in one that is no arrow");
        let body = self.derive(call, &mut Derived::default(), (result, WHOLE), ground)?;
        Ok(self.table.abstraction(arrows, body))
    }

    fn own_type(&mut self, call: QuestionId, op: OpId) -> TypeId {
        let state = self
            .analysis
            .frames
            .function(self.analysis.get(call).cell)
            .op(op)
            .state;
        self.whole(self.analysis.slot(call, op).value, state)
            .expect("only what has a type is derived")
    }

    /// Derives that an operation meets a demand, at a type that is no less than the demand's.
    fn derive(
        &mut self,
        call: QuestionId,
        derived: &mut Derived,
        (position, demand): (OpId, QuestionId),
        ty: TypeId,
    ) -> Result<StepId, Setback> {
        let op = self
            .analysis
            .frames
            .function(self.analysis.get(call).cell)
            .op(position);
        let closed = op.closed;
        let known = if closed {
            self.table.closed.get(&(op.source, ty))
        } else {
            derived.get(&(position, ty))
        };
        if let Some(&known) = known {
            return Ok(known);
        }
        self.meter.tick(2 + op.operands.len())?;
        self.table.has_room()?;
        let own = if demand == WHOLE {
            self.own_type(call, position)
        } else {
            ty
        };
        let step = deeper(|| self.derive_anew(call, derived, (position, demand), own))?;
        let step = self.table.subsume(step, ty);
        if closed {
            self.table.closed.insert((op.source, ty), step)
        } else {
            derived.insert((position, ty), step)
        };
        Ok(step)
    }

    fn derive_anew(
        &mut self,
        call: QuestionId,
        derived: &mut Derived,
        (position, demand): (OpId, QuestionId),
        ty: TypeId,
    ) -> Result<StepId, Setback> {
        let function = self.analysis.frames.function(self.analysis.get(call).cell);
        let op = function.op(position);
        let mut as_it_is = |this: &mut Self, op| {
            let ty = this.own_type(call, op);
            this.derive(call, derived, (op, WHOLE), ty)
        };
        let (rule, premises) = match op.action {
            Action::Parameter => match self.tame.get(&op.source) {
                Some(&tame) => (
                    Rule::Tame,
                    vec![self.table.writer.step(Rule::Var, tame, Vec::new())],
                ),
                None => (Rule::Var, Vec::new()),
            },
            _ if self.analysis.slot(call, position).cell == HIDDEN => {
                let mut outer = FxHashMap::default();
                for x in function.parameters_under(position) {
                    if !self.tame.contains_key(&function.op(x).source) {
                        outer.insert(function.op(x).source, self.own_type(call, x));
                    }
                }
                (Rule::Tame, vec![self.table.tame(op.source, &outer)])
            }
            Action::Call(_) | Action::Apply => {
                return self.application(call, derived, (position, demand));
            }
            Action::Branch(index) => {
                let (branching, mut premises) = (&function.branchings[index as usize], Vec::new());
                for it in self.analysis.limiting(call, position) {
                    premises.push((
                        branching.children[it as usize],
                        as_it_is(self, op.operands[it as usize])?,
                    ));
                }
                return Ok(self
                    .table
                    .transition(branching.arity, premises.into_iter(), ty));
            }
            _ => match self.analysis.stuck_child(call, position) {
                Some(child) => (
                    Rule::Stuck(child as u32),
                    vec![as_it_is(self, op.operands[child])?],
                ),
                None => {
                    let rule = if op.action == Action::Choice {
                        Rule::Choices
                    } else {
                        Rule::Const
                    };
                    (
                        rule,
                        op.operands
                            .iter()
                            .map(|&operand| as_it_is(self, operand))
                            .collect::<Result<_, _>>()?,
                    )
                }
            },
        };
        Ok(self.table.writer.step(rule, ty, premises))
    }

    fn application(
        &mut self,
        call: QuestionId,
        derived: &mut Derived,
        need: (OpId, QuestionId),
    ) -> Result<StepId, Setback> {
        let op = self
            .analysis
            .frames
            .function(self.analysis.get(call).cell)
            .op(need.0);
        let question = self.analysis.question_for(call, need);
        let signature = self.signature(question);
        let (mut step, captured) = match op.action {
            Action::Call(callee) => {
                match self.analysis.frames.code.functions[callee as usize].origin {
                    Origin::Rule(_) => (self.cite(question), 0),
                    Origin::Lambda(captured) => (
                        self.abstraction(question, &signature.types[captured..])?,
                        captured,
                    ),
                }
            }
            _ => (
                self.derive(
                    call,
                    derived,
                    (op.operands[0], question),
                    signature.types[0],
                )?,
                0,
            ),
        };
        let mut members = signature
            .members
            .iter()
            .skip_while(|member| (member.0 as usize) < captured)
            .peekable();
        for (position, &argument) in op.arguments().iter().enumerate().skip(captured) {
            if let Level::Typed(given) = self
                .analysis
                .frames
                .values
                .level(self.analysis.slot(call, argument).value)
                && let Some((instance, result)) =
                    self.table.instance(signature.types[position], given)
            {
                let own = self.own_type(call, argument);
                let premises = vec![
                    self.table.subsume(step, instance),
                    self.derive(call, derived, (argument, WHOLE), own)?,
                ];
                return Ok(self.table.writer.step(Rule::App, result, premises));
            }
            let mut premises = vec![step];
            while let Some(&(_, ty, demand)) =
                members.next_if(|member| member.0 as usize == position)
            {
                premises.push(self.derive(call, derived, (argument, demand), ty)?);
            }
            step = self
                .table
                .writer
                .step(Rule::App, signature.types[position + 1], premises);
        }
        Ok(step)
    }
}
