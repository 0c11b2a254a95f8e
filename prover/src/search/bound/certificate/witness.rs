//! Writes the provenance of an analysis as a derivation of lower bounds.
//!
//! A row is a type: it takes its arguments, and gives at least its result. The reasons for the row
//! say which side of each choice to take, and which row of each head to use.

use super::draft::{Draft, WORK_PER_STEP};
use crate::search::bound::analysis::evaluator::Evaluator;
use crate::search::bound::analysis::function_tables::{FunctionTables, RowId};
use crate::search::bound::analysis::levels::{ALPHA_WEIGHT, Level};
use crate::search::bound::analysis::provenance::{Provenance, Reason};
use crate::search::bound::analysis::values::{BOTTOM, Value, ValueId, Values};
use crate::search::bound::outcome::{Found, Setback};
use crate::search::ir::code::{Action, Function, FunctionId, OpId, Origin, START};
use crate::search::ir::program::VarId;
use crate::search::ir::states::Code;
use crate::search::meter::Meter;
use crate::stack::deeper;
use hopump_kernel::certificate::proof::{Rule, Weight};
use hopump_kernel::index::{EntryId, StepId, TypeId};
use hopump_kernel::rules::bound::order::Side;
use rustc_hash::FxHashMap;
use std::rc::Rc;

struct WitnessWriter<'w, 'a, 'm> {
    code: &'w Code<'a>,
    values: &'w Values,
    tables: &'w FunctionTables,
    provenance: &'w Provenance,
    draft: Draft<'a>,
    meter: &'w mut Meter<'m>,
    /// The type of each row, and what is left of it after each argument.
    types: FxHashMap<RowId, Rc<[TypeId]>>,
    /// The citation of each row of a rule, and the derivation of each row of a closed λ.
    heads: FxHashMap<(FunctionId, RowId), StepId>,
    /// Entries that have no body yet.
    pending: Vec<(EntryId, FunctionId, RowId)>,
    /// What the λs that are open give their variables.
    variables: FxHashMap<VarId, ValueId>,
}

/// One derivation of a body, with the step for each reason.
struct Body<'w> {
    function: &'w Function,
    reasons: &'w [Reason],
    steps: Vec<Option<StepId>>,
}

/// What is to be derived of a term.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Wanted {
    /// That a tree has the one level for which its reasons were recorded.
    Level,
    /// That a function has this row.
    Row(RowId),
}

/// The witness for the start symbol, if the analysis has recorded the provenance of some tree.
pub fn write_witness<'a>(
    evaluator: &Evaluator<'a>,
    draft: Draft<'a>,
    meter: &mut Meter,
) -> Result<Option<Found>, Setback> {
    let Some((provenance, tables)) = evaluator.provenance() else {
        return Ok(None);
    };
    let Some(root) = provenance.root else {
        return Ok(None);
    };
    let mut writer = WitnessWriter {
        code: evaluator.code,
        values: &evaluator.values,
        tables,
        provenance,
        draft,
        meter,
        types: FxHashMap::default(),
        heads: FxHashMap::default(),
        pending: Vec::new(),
        variables: FxHashMap::default(),
    };

    let root = writer.head(START, root)?;
    while let Some((entry, function, row)) = writer.pending.pop() {
        let body = writer.abstraction(function, row)?;
        writer.draft.set_body(entry, body);
    }
    Ok(writer.draft.finish(root, Side::Lower).ok())
}

/// Types.
impl WitnessWriter<'_, '_, '_> {
    /// The weight that a ground value has at least.
    fn weight(&self, value: ValueId) -> Weight {
        match *self.values.get(value) {
            Value::Level(Level::Typed(weight)) => weight,
            Value::Any => ALPHA_WEIGHT,
            // `Top` is above each number of the scale.
            _ => match self.values.scale.cap {
                Some(cap) => Weight::Number(cap.saturating_add(1)),
                None => Weight::Number(0),
            },
        }
    }

    /// The types that an argument must have in order to be this value, in ascending order.
    fn members(&mut self, value: ValueId) -> Vec<(TypeId, Wanted)> {
        let rows = self.tables.rows_of(self.values, value);
        if rows.is_empty() && value != BOTTOM {
            let ty = self.draft.ground(self.weight(value), None);
            return vec![(ty, Wanted::Level)];
        }

        let mut members = Vec::with_capacity(rows.len());
        for &row in rows {
            members.push((self.type_of(row), Wanted::Row(row)));
        }
        members.sort_unstable();
        members
    }

    fn type_of(&mut self, row: RowId) -> TypeId {
        self.types(row)[0]
    }

    /// A row's type, and what is left of it after each argument.
    fn types(&mut self, id: RowId) -> Rc<[TypeId]> {
        if let Some(known) = self.types.get(&id) {
            return known.clone();
        }
        let row = self.tables.row(id);
        let state = self.values.final_state(row.arguments);
        let result = self.draft.ground(self.weight(row.result), state);

        // A state is part of the result's type, and has no arrow.
        let arity = row.arguments.len() - usize::from(state.is_some());
        let mut types = vec![result; arity + 1];
        for position in (0..arity).rev() {
            let argument = row.arguments[position];
            let rest = types[position + 1];
            types[position] = if *self.values.get(argument) == Value::Any
                && let Some(line) = self.draft.line(rest)
            {
                line
            } else {
                let members = deeper(|| self.members(argument));
                let member_types = members.iter().map(|&(ty, _)| ty).collect();
                self.draft.arrow(member_types, rest)
            };
        }

        let types: Rc<[TypeId]> = types.into();
        self.types.insert(id, types.clone());
        types
    }
}

/// Steps.
impl<'w> WitnessWriter<'w, '_, '_> {
    /// A rule or a λ at a row, once it has the variables that it captures.
    fn head(&mut self, function: FunctionId, row: RowId) -> Result<StepId, Setback> {
        if let Some(&known) = self.heads.get(&(function, row)) {
            return Ok(known);
        }
        let origin = self.code.functions[function as usize].origin;
        let step = match origin {
            Origin::Rule(rule) => {
                let ty = self.type_of(row);
                let (entry, is_new) = self.draft.entry(rule, ty);
                if is_new {
                    self.pending.push((entry, function, row));
                }
                self.draft.axiom(Rule::Cite(entry), ty)
            }
            Origin::Lambda(_) => self.abstraction(function, row)?,
        };

        // Only a closed term can be shared between scopes.
        if origin.captured() == 0 {
            self.heads.insert((function, row), step);
        }
        Ok(step)
    }

    /// The body of a function at a row, under the λs of the parameters that it does not capture.
    fn abstraction(&mut self, id: FunctionId, row: RowId) -> Result<StepId, Setback> {
        let arguments = self.tables.row(row).arguments;
        let function = self.code.body(id, self.values.final_state(arguments));
        let types = self.types(row);
        let arity = types.len() - 1;
        let own = function.origin.captured()..arity;
        for position in own.clone() {
            let variable = function.ops[position].source;
            self.variables.insert(variable, arguments[position]);
        }

        let reasons = self.provenance.reasons(id, row);
        let mut body = Body {
            function,
            reasons,
            steps: vec![None; reasons.len()],
        };
        let step = self.derive(&mut body, function.result, Wanted::Level)?;
        let step = self.draft.subsume(step, types[arity]);
        Ok(self.draft.abstraction(&types[own], step))
    }

    fn derive(&mut self, body: &mut Body<'w>, id: OpId, wanted: Wanted) -> Result<StepId, Setback> {
        let op = body.function.op(id);
        self.meter.tick(WORK_PER_STEP + op.operands.len())?;
        self.draft.require_room()?;
        if op.action == Action::Parameter {
            return Ok(self.variable(self.variables[&op.source], wanted));
        }

        // A tree has only one reason, so the search for it may start from any part.
        let part = match wanted {
            Wanted::Level => 0,
            Wanted::Row(row) => row,
        };
        let reasons = body.reasons;
        let index = reasons.partition_point(|reason| (reason.op, reason.part) < (id, part));
        if let Some(known) = body.steps[index] {
            return Ok(known);
        }

        let reason = &reasons[index];
        let mut step;
        if op.action.is_application() {
            step = deeper(|| self.application(body, id, reason.causes[0]))?;
            if let Wanted::Row(row) = wanted {
                let ty = self.type_of(row);
                step = self.draft.subsume(step, ty);
            }
        } else {
            step = deeper(|| self.terminal_or_choice(body, id, reason))?;
        }
        body.steps[index] = Some(step);
        Ok(step)
    }

    fn terminal_or_choice(
        &mut self,
        body: &mut Body<'w>,
        id: OpId,
        reason: &Reason,
    ) -> Result<StepId, Setback> {
        let op = body.function.op(id);
        let mut premises = Vec::new();
        for &position in &reason.causes {
            premises.push(self.derive(body, op.operands[position as usize], Wanted::Level)?);
        }

        let ty = self.draft.ground(self.weight(reason.part), op.state);
        let rule = match op.action {
            Action::Branch(index) => {
                let branching = &body.function.branchings[index as usize];
                let child_at = |&position: &u32| branching.children[position as usize];
                let children = reason.causes.iter().map(child_at).zip(premises);
                return Ok(self.draft.transition(branching.arity, children, ty));
            }
            Action::Choice => Rule::Choice(reason.causes[0]),
            _ => Rule::Const,
        };
        Ok(self.draft.writer.step(rule, ty, premises))
    }

    /// A variable that is bound to `value`.
    fn variable(&mut self, value: ValueId, wanted: Wanted) -> StepId {
        let Wanted::Row(wanted) = wanted else {
            let ty = self.draft.ground(self.weight(value), None);
            return self.draft.axiom(Rule::Var, ty);
        };

        // A table may have dropped the row, because another implies it.
        let rows = self.tables.rows_of(self.values, value);
        let given = if rows.binary_search(&wanted).is_ok() {
            wanted
        } else {
            let implies = |&row: &RowId| self.tables.implies(self.values, row, wanted);
            let stronger = rows.iter().copied().find(implies);
            stronger.expect("a row requires all that its reasons use")
        };
        let given = self.type_of(given);
        let wanted = self.type_of(wanted);
        let step = self.draft.axiom(Rule::Var, given);
        self.draft.subsume(step, wanted)
    }

    /// Gives the head the type of the row `cause`, and applies it to each argument in turn.
    fn application(
        &mut self,
        body: &mut Body<'w>,
        id: OpId,
        cause: RowId,
    ) -> Result<StepId, Setback> {
        let op = body.function.op(id);
        let types = self.types(cause);
        let required = self.tables.row(cause).arguments;

        // What a λ captures is an argument in the code, and none in the term.
        let mut captured = 0;
        let mut step = if let Action::Call(callee) = op.action {
            captured = self.code.functions[callee as usize].origin.captured();
            self.head(callee, cause)?
        } else {
            self.derive(body, op.operands[0], Wanted::Row(cause))?
        };

        for (position, &argument) in op.arguments().iter().enumerate().skip(captured) {
            let mut premises = vec![step];
            let mut result = types[position + 1];
            for (ty, wanted) in self.members(required[position]) {
                let given = self.derive(body, argument, wanted)?;
                let weight = self.draft.label(self.draft.writer.type_of(given));
                match self.draft.instance(types[position], weight) {
                    Some(instance) => {
                        premises = vec![self.draft.subsume(step, instance.arrow), given];
                        result = instance.result;
                    }
                    None => premises.push(self.draft.subsume(given, ty)),
                }
            }
            step = self.draft.writer.step(Rule::App, result, premises);
        }
        Ok(step)
    }
}
