//! Writes a stable analysis as a derivation of upper bounds.
//!
//! A query's type takes what the query demands, and gives its answer. If `Twice A 1` demands `f 1`,
//! `f 2` and the level of `x`, its type is `{{1} → 2, {2} → 3} → {1} → 3`.

use super::draft::{Draft, WORK_PER_STEP};
use crate::search::bound::analysis::evaluator::HIDDEN;
use crate::search::bound::analysis::levels::Level;
use crate::search::bound::analysis::solver::{Demand, LEVEL, QueryId, ROOT, Solver};
use crate::search::bound::analysis::values::ValueId;
use crate::search::bound::outcome::Setback;
use crate::search::ir::code::{Action, OpId, Origin};
use crate::search::ir::program::VarId;
use crate::search::meter::Meter;
use crate::stack::deeper;
use hopump_kernel::certificate::proof::{Rule, Shape};
use hopump_kernel::index::{EntryId, NonterminalId, StepId, TypeId};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The type of a query.
struct Signature {
    /// The type, and what is left of it after each argument.
    types: Vec<TypeId>,
    /// In ascending order.
    members: Vec<Member>,
}

/// One of the types that a query requires of an argument.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    position: u32,
    ty: TypeId,
    /// A demand that has this type: a query, or [`LEVEL`].
    query: QueryId,
}

/// One derivation of a call's body.
struct Body {
    call: QueryId,
    /// The steps for open terms, which can be shared only here.
    steps: FxHashMap<(OpId, TypeId), StepId>,
}

pub struct UpperWriter<'w, 'a, 'm> {
    solver: &'w mut Solver<'a>,
    draft: &'w mut Draft<'a>,
    meter: &'w mut Meter<'m>,
    /// One for each query.
    signatures: Vec<Option<Rc<Signature>>>,
    /// The entries that have been made, with their calls.
    entries: Vec<(EntryId, QueryId)>,
    citations: FxHashMap<EntryId, StepId>,
    /// While a rule is shown tame, the types of its parameters. Each use reads one as opaque.
    tame_parameters: FxHashMap<VarId, TypeId>,
}

/// The members for one argument, out of all in ascending order.
fn members_at(members: &[Member], position: usize) -> &[Member] {
    let start = members.partition_point(|member| (member.position as usize) < position);
    let end = members.partition_point(|member| (member.position as usize) <= position);
    &members[start..end]
}

/// Entries.
impl<'w, 'a, 'm> UpperWriter<'w, 'a, 'm> {
    pub fn new(
        solver: &'w mut Solver<'a>,
        draft: &'w mut Draft<'a>,
        meter: &'w mut Meter<'m>,
    ) -> Self {
        UpperWriter {
            signatures: vec![None; solver.query_count()],
            solver,
            draft,
            meter,
            entries: Vec::new(),
            citations: FxHashMap::default(),
            tame_parameters: FxHashMap::default(),
        }
    }

    /// Cites the root, and enters all that this needs. Also gives the call of each new entry.
    pub fn write_root(mut self) -> Result<(StepId, Vec<QueryId>), Setback> {
        let root = self.cite(ROOT);
        self.derive_entries()?;
        let calls = self.entries.iter().map(|&(_, call)| call).collect();
        Ok((root, calls))
    }

    /// Enters that the root's rule is tame, where the analysis has given it opaque arguments.
    pub fn write_tame_root(mut self) -> Result<(), Setback> {
        let function = self.solver.function(ROOT);
        let mut ty = self.draft.tame_type(function.source);
        let mut types = vec![ty];
        for parameter in &function.ops[..function.arity] {
            let Shape::Arrow(members, result) = &self.draft.writer.get(ty).shape else {
                break;
            };
            self.tame_parameters.insert(parameter.source, members[0]);
            ty = *result;
            types.push(ty);
        }

        let (entry, _) = self.draft.entry(self.rule(ROOT), types[0]);
        let body = self.abstraction(ROOT, &types)?;
        self.draft.set_body(entry, body);
        self.tame_parameters.clear();
        self.derive_entries()
    }

    /// Each body may make further entries.
    fn derive_entries(&mut self) -> Result<(), Setback> {
        let mut done = 0;
        while let Some(&(entry, call)) = self.entries.get(done) {
            let signature = self.signature(call);
            let body = self.abstraction(call, &signature.types)?;
            self.draft.set_body(entry, body);
            done += 1;
        }
        Ok(())
    }

    fn rule(&self, call: QueryId) -> NonterminalId {
        match self.solver.function(call).origin {
            Origin::Rule(rule) => rule,
            Origin::Lambda(_) => unreachable!("only rules have entries"),
        }
    }

    fn cite(&mut self, call: QueryId) -> StepId {
        let ty = self.signature(call).types[0];
        let (entry, is_new) = self.draft.entry(self.rule(call), ty);
        if is_new {
            self.entries.push((entry, call));
        }
        let citation = self.citations.entry(entry);
        *citation.or_insert_with(|| self.draft.axiom(Rule::Cite(entry), ty))
    }
}

/// Types.
impl UpperWriter<'_, '_, '_> {
    /// The type of a value's level. `Top` has none.
    fn level_type(&mut self, value: ValueId, state: Option<u32>) -> Option<TypeId> {
        let weight = self.solver.values().level(value).weight()?;
        Some(self.draft.ground(weight, state))
    }

    /// The type of an operation's own level.
    fn own_type(&mut self, call: QueryId, op: OpId) -> TypeId {
        let state = self.solver.function(call).op(op).state;
        self.level_type(self.solver.slot(call, op).value, state)
            .expect("only what has a type is derived")
    }

    /// For a query whose answer has a type.
    fn signature(&mut self, query: QueryId) -> Rc<Signature> {
        if let Some(known) = &self.signatures[query as usize] {
            return known.clone();
        }
        let members = self.members(query);
        let types = self.types(query, &members);
        let signature = Rc::new(Signature { types, members });
        self.signatures[query as usize] = Some(signature.clone());
        signature
    }

    /// The types of a query's demands. One whose answer is `Top` promises nothing, and is left out.
    fn members(&mut self, id: QueryId) -> Vec<Member> {
        let cell = self.solver.query(id).cell;
        let demands = self.solver.query(id).demands.clone();
        let mut members = Vec::new();
        for Demand { position, query } in demands.into_iter().rev() {
            let ty = if query == LEVEL {
                let argument = self.solver.values().arguments(cell)[position as usize];
                self.level_type(argument, None)
            } else if self.solver.level(query) != Level::Top {
                Some(self.signature(query).types[0])
            } else {
                None
            };
            if let Some(ty) = ty {
                members.push(Member {
                    position,
                    ty,
                    query,
                });
            }
        }
        members.sort_unstable();
        members.dedup_by_key(|member| (member.position, member.ty));
        members
    }

    /// A query's type, and what is left of it after each argument.
    fn types(&mut self, query: QueryId, members: &[Member]) -> Vec<TypeId> {
        let cell = self.solver.query(query).cell;
        let state = self.solver.values().state(cell);
        let result = self
            .level_type(self.solver.query(query).answer, state)
            .expect("the answer has a type");

        // A state is part of the result's type, and has no arrow.
        let values = self.solver.values();
        let arity = values.arguments(cell).len() - usize::from(state.is_some());
        let mut types = vec![result; arity + 1];
        for position in (0..arity).rev() {
            let own = members_at(members, position);
            let uses_last = position + 1 == arity && !own.is_empty();
            types[position] = if uses_last
                && values.is_line(&values.cells[cell])
                && let Some(line) = self.draft.line(result)
            {
                line
            } else {
                let own_types = own.iter().map(|member| member.ty).collect();
                self.draft.arrow(own_types, types[position + 1])
            };
        }
        types
    }
}

/// Steps.
impl UpperWriter<'_, '_, '_> {
    /// The body of a call under λs of these types. The last type is that of the body.
    fn abstraction(&mut self, call: QueryId, types: &[TypeId]) -> Result<StepId, Setback> {
        let (&ground, arrows) = types
            .split_last()
            .expect("a type ends in one that is no arrow");
        let mut body = Body {
            call,
            steps: FxHashMap::default(),
        };
        let result = self.solver.function(call).result;
        let step = self.derive(&mut body, Demand::level_of(result), ground)?;
        Ok(self.draft.abstraction(arrows, step))
    }

    /// Derives that an operation meets a demand, at a type that is no less than the demand's.
    fn derive(&mut self, body: &mut Body, demand: Demand, ty: TypeId) -> Result<StepId, Setback> {
        let op = self.solver.function(body.call).op(demand.position);
        let known = if op.closed {
            self.draft.closed.get(&(op.source, ty))
        } else {
            body.steps.get(&(demand.position, ty))
        };
        if let Some(&known) = known {
            return Ok(known);
        }
        self.meter.tick(WORK_PER_STEP + op.operands.len())?;
        self.draft.require_room()?;

        let least = if demand.query == LEVEL {
            self.own_type(body.call, demand.position)
        } else {
            ty
        };
        let step = deeper(|| self.derive_anew(body, demand, least))?;
        let step = self.draft.subsume(step, ty);
        if op.closed {
            self.draft.closed.insert((op.source, ty), step);
        } else {
            body.steps.insert((demand.position, ty), step);
        }
        Ok(step)
    }

    /// Derives that an operation has its own level.
    fn derive_level(&mut self, body: &mut Body, op: OpId) -> Result<StepId, Setback> {
        let ty = self.own_type(body.call, op);
        self.derive(body, Demand::level_of(op), ty)
    }

    fn derive_anew(
        &mut self,
        body: &mut Body,
        demand: Demand,
        ty: TypeId,
    ) -> Result<StepId, Setback> {
        let id = demand.position;
        if self.solver.slot(body.call, id).cell == HIDDEN {
            return Ok(self.hidden(body.call, id, ty));
        }
        let op = self.solver.function(body.call).op(id);
        match op.action {
            Action::Parameter => Ok(self.variable(op.source, ty)),
            Action::Call(_) | Action::Apply => self.application(body, demand),
            Action::Branch(index) => self.terminal_at_state(body, id, index, ty),
            Action::Choice => self.on_all_operands(body, id, Rule::Choices, ty),
            Action::Const { .. } => match self.solver.stuck_child(body.call, id) {
                Some(child) => {
                    let premises = vec![self.derive_level(body, op.operands[child])?];
                    let rule = Rule::Stuck(child as u32);
                    Ok(self.draft.writer.step(rule, ty, premises))
                }
                None => self.on_all_operands(body, id, Rule::Const, ty),
            },
            Action::State(_) => unreachable!("a state is no term"),
        }
    }

    fn variable(&mut self, variable: VarId, ty: TypeId) -> StepId {
        match self.tame_parameters.get(&variable) {
            Some(&tame) => {
                let premise = self.draft.axiom(Rule::Var, tame);
                self.draft.writer.step(Rule::Tame, ty, vec![premise])
            }
            None => self.draft.axiom(Rule::Var, ty),
        }
    }

    /// A hidden term has its opaque value because it is tame.
    fn hidden(&mut self, call: QueryId, id: OpId, ty: TypeId) -> StepId {
        let function = self.solver.function(call);
        let mut outer = FxHashMap::default();
        for parameter in function.parameters_under(id) {
            let variable = function.op(parameter).source;
            if !self.tame_parameters.contains_key(&variable) {
                outer.insert(variable, self.own_type(call, parameter));
            }
        }
        let premise = self.draft.derive_tame(function.op(id).source, &outer);
        self.draft.writer.step(Rule::Tame, ty, vec![premise])
    }

    fn on_all_operands(
        &mut self,
        body: &mut Body,
        id: OpId,
        rule: Rule,
        ty: TypeId,
    ) -> Result<StepId, Setback> {
        let mut premises = Vec::new();
        for &operand in &self.solver.function(body.call).op(id).operands {
            premises.push(self.derive_level(body, operand)?);
        }
        Ok(self.draft.writer.step(rule, ty, premises))
    }

    fn terminal_at_state(
        &mut self,
        body: &mut Body,
        id: OpId,
        branching: u32,
        ty: TypeId,
    ) -> Result<StepId, Setback> {
        let function = self.solver.function(body.call);
        let branching = &function.branchings[branching as usize];
        let mut children = Vec::new();
        for position in self.solver.limiting(body.call, id) {
            let step = self.derive_level(body, function.op(id).operands[position as usize])?;
            children.push((branching.children[position as usize], step));
        }
        Ok(self.draft.transition(branching.arity, children, ty))
    }

    /// Gives the head the type of the query by which it meets the demand, and applies it to each
    /// argument in turn.
    fn application(&mut self, body: &mut Body, demand: Demand) -> Result<StepId, Setback> {
        let op = self.solver.function(body.call).op(demand.position);
        let query = self.solver.query_for(body.call, demand);
        let signature = self.signature(query);
        let types = &signature.types;

        // What a λ captures is an argument in the code, and none in the term.
        let mut captured = 0;
        let mut step = if let Action::Call(callee) = op.action {
            let origin = self.solver.evaluator.code.functions[callee as usize].origin;
            captured = origin.captured();
            match origin {
                Origin::Rule(_) => self.cite(query),
                Origin::Lambda(_) => self.abstraction(query, &types[captured..])?,
            }
        } else {
            let position = op.operands[0];
            self.derive(body, Demand { position, query }, types[0])?
        };

        for (position, &argument) in op.arguments().iter().enumerate().skip(captured) {
            // A line takes the last argument.
            if let Level::Typed(given) = self.solver.level_of_op(body.call, argument)
                && let Some(instance) = self.draft.instance(types[position], given)
            {
                let ty = self.own_type(body.call, argument);
                let premises = vec![
                    self.draft.subsume(step, instance.arrow),
                    self.derive(body, Demand::level_of(argument), ty)?,
                ];
                return Ok(self.draft.writer.step(Rule::App, instance.result, premises));
            }

            let mut premises = vec![step];
            for member in members_at(&signature.members, position) {
                let demand = Demand {
                    position: argument,
                    query: member.query,
                };
                premises.push(self.derive(body, demand, member.ty)?);
            }
            let result = types[position + 1];
            step = self.draft.writer.step(Rule::App, result, premises);
        }
        Ok(step)
    }
}
