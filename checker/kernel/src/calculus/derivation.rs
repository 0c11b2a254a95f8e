//! The second pass over a derivation, and the conditions that several type systems share.

use super::scopes::Scopes;
use super::show::Label;
use super::statement::Context;
use super::terms::{Symbol, Term, Terms};
use crate::certificate::proof::{Derivation, Shape, Step, Type};
use crate::grammar::question::Transition;
use crate::index::{SortId, StepId, SymbolId, TermId, TypeId};
use crate::rejection::{Condition, Rejection, Result, broken, same, same_by, within};

/// What a step is about. A step that is shared must have the same goal at each use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Goal {
    pub subject: TermId,
    /// The Abs step that binds index 0. A closed subject has none, so its steps can be shared
    /// anywhere.
    pub scope: Option<StepId>,
}

/// Which ground types a derivation has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GroundTypes {
    /// `o`, which describes any tree.
    Plain,
    /// `o` at a state, which describes the trees that the question's automaton accepts from there.
    WithStates,
}

/// A derivation whose references are valid, and whose every step has a goal that fits its rule and
/// type.
pub struct Placed<'a, L> {
    /// The prefix of the rules' names.
    pub system: &'static str,
    pub derivation: &'a Derivation<L>,
    pub goals: Vec<Goal>,
    /// Each type that occurs, with each sort that it refines there.
    pub refinements: Vec<(TypeId, SortId)>,
    pub ground_types: GroundTypes,
    pub(super) scopes: Scopes,
}

/// The passes over the tables.
impl<L: Label> Placed<'_, L> {
    /// Tests each step once, premises first. `test` gets what it returned for the step's premises.
    pub fn check<J>(
        &self,
        context: &mut Context,
        mut test: impl FnMut(&mut Context, StepId, &[&J]) -> Result<J>,
    ) -> Result<Vec<J>> {
        let mut done: Vec<J> = Vec::with_capacity(self.goals.len());
        for (position, &goal) in self.goals.iter().enumerate() {
            let id = StepId::new(position);
            let premises = self.step(id).premises.iter();
            let premises: Vec<&J> = premises.map(|premise| &done[premise.at()]).collect();
            let judgment = test(context, id, &premises)
                .map_err(|rejection| self.blame(context, id, goal, rejection))?;
            done.push(judgment);
        }
        Ok(done)
    }

    /// Tests each type of the table once.
    pub fn check_each_type(
        &self,
        mut test: impl FnMut(TypeId, &Type<L>) -> Result<()>,
    ) -> Result<()> {
        let system = self.system;
        for (position, ty) in self.derivation.types.iter().enumerate() {
            test(TypeId::new(position), ty)
                .map_err(within(format_args!("{system} type {position}")))?;
        }
        Ok(())
    }

    /// Names the step in a rejection.
    pub(super) fn blame(
        &self,
        context: &Context,
        id: StepId,
        goal: Goal,
        rejection: Rejection,
    ) -> Rejection {
        let rule = format!("{}-{}", self.system, self.step(id).rule.name());
        let subject = context.show(goal.subject);
        within(format!("step {} ({rule}) on `{subject}`", id.at()))(rejection)
    }
}

/// The parts of a step.
impl<'a, L: Label> Placed<'a, L> {
    pub fn has_states(&self) -> bool {
        self.ground_types == GroundTypes::WithStates
    }

    /// The shape of the start symbol's type.
    pub fn whole(&self) -> Shape {
        match self.ground_types {
            GroundTypes::Plain => Shape::Ground,
            GroundTypes::WithStates => Shape::State(0),
        }
    }

    pub fn step(&self, id: StepId) -> &'a Step {
        &self.derivation.steps[id.at()]
    }

    pub fn ty(&self, ty: TypeId) -> &'a Type<L> {
        &self.derivation.types[ty.at()]
    }

    pub fn type_of(&self, id: StepId) -> &'a Type<L> {
        self.ty(self.step(id).ty)
    }

    pub fn subject(&self, id: StepId) -> TermId {
        self.goals[id.at()].subject
    }

    /// The first premise of a step whose rule has one.
    pub fn premise(&self, id: StepId) -> StepId {
        self.step(id).premises[0]
    }

    /// The terminal of a step that was placed on one.
    pub fn symbol(&self, terms: &Terms, id: StepId) -> SymbolId {
        let Term::Const(symbol, _) = *terms.get(self.subject(id)) else {
            unreachable!("not a terminal")
        };
        symbol
    }

    /// The de Bruijn index of a step that was placed on a variable.
    pub fn index(&self, terms: &Terms, id: StepId) -> u32 {
        let Term::Var(index, _) = *terms.get(self.subject(id)) else {
            unreachable!("not a variable")
        };
        index
    }

    /// The Abs step that binds index 0 in a step on an open term.
    pub(crate) fn scope(&self, id: StepId) -> StepId {
        let scope = self.goals[id.at()].scope;
        scope.expect("roots are closed, so an open term lies under an Abs step")
    }

    /// For a step on a terminal: the transitions for that terminal and the state of the step's
    /// type.
    pub fn transitions<'g>(
        &self,
        context: &mut Context<'g>,
        id: StepId,
    ) -> Result<&'g [Transition]> {
        let symbol = context.terms.symbol(self.symbol(&context.terms, id));
        let mut transitions: &[Transition] = &[];
        if let Some(question) = &context.grammar.question
            && let Shape::State(state) = self.type_of(id).shape
            && let Symbol::Terminal(terminal) = symbol
        {
            transitions = question.transitions(state, terminal);
        }
        context
            .terms
            .spend(transitions.iter().map(Transition::size).sum())?;
        Ok(transitions)
    }

    pub fn show(&self, ty: TypeId) -> String {
        let ty = self.ty(ty);
        self.derivation.show_with(ty.label, &ty.shape)
    }
}

/// The conditions that rules are written with.
impl<'a, L: Label> Placed<'a, L> {
    /// Rejects unless the condition `holds`, and then shows the type at fault.
    pub fn require(
        &self,
        holds: bool,
        condition: Condition,
        expected: &str,
        found: TypeId,
    ) -> Result<()> {
        if holds {
            return Ok(());
        }
        broken(condition, expected, self.show(found))
    }

    /// The step has the type `expected`.
    pub fn has_type(&self, condition: Condition, id: StepId, expected: TypeId) -> Result<()> {
        same_by(condition, expected, self.step(id).ty, |ty| self.show(ty))
    }

    /// The step has the type of the `other` step.
    pub fn has_type_of(&self, condition: Condition, id: StepId, other: StepId) -> Result<()> {
        self.has_type(condition, id, self.step(other).ty)
    }

    /// The type `found` has this label and shape.
    pub fn is_type(
        &self,
        condition: Condition,
        label: L,
        shape: &Shape,
        found: TypeId,
    ) -> Result<()> {
        let found = self.ty(found);
        let show = |(label, shape)| self.derivation.show_with(label, shape);
        same_by(condition, (label, shape), (found.label, &found.shape), show)
    }

    /// Rejects a step whose rule the system does not have.
    pub fn foreign_rule<T>(&self, id: StepId) -> Result<T> {
        let expected = format!("a rule of {}", self.system);
        let found = format!("{:?}", self.step(id).rule);
        broken("the rule belongs to the system", expected, found)
    }

    /// For the systems in which an arrow carries the label of the ground type that it ends in.
    pub fn check_endings(&self) -> Result<()> {
        self.check_each_type(|_, ty| {
            let Shape::Arrow(_, result) = ty.shape else {
                return Ok(());
            };
            let condition = "an arrow has the label of its result";
            same_by(condition, self.ty(result).label, ty.label, |label| {
                label.show(None)
            })
        })
    }

    /// The intersection and result of a step on a function. An opaque function or a line has none.
    pub fn arrow_of(&self, id: StepId) -> Result<(&'a [TypeId], TypeId)> {
        match &self.type_of(id).shape {
            Shape::Arrow(members, result) => Ok((members, *result)),
            Shape::Ground | Shape::State(_) => {
                broken("a function has an arrow type", "an arrow", "a ground type")
            }
        }
    }

    /// The types in a plain λ rule: from `t : θ` infer `λx.t : I → θ`. Gives I.
    pub fn plain_abs(&self, id: StepId) -> Result<&'a [TypeId]> {
        let (members, result) = self.arrow_of(id)?;
        let body = self.step(self.premise(id)).ty;
        same_by("the result is the body's type", body, result, |ty| {
            self.show(ty)
        })?;
        Ok(members)
    }

    /// The types in a plain application rule: from `s : {θ1, …, θk} → θ` and each `t : θi` infer
    /// `s t : θ`.
    pub fn plain_app(&self, id: StepId) -> Result<()> {
        let (members, result) = self.arrow_of(self.premise(id))?;
        let arguments = &self.step(id).premises[1..];
        let condition = "the argument is typed once for each member";
        same(condition, members.len(), arguments.len())?;
        for (&member, &argument) in members.iter().zip(arguments) {
            let condition = "the argument has the type that the function takes";
            self.has_type(condition, argument, member)?;
        }
        self.has_type("the type is the function's result", id, result)
    }

    /// For a Var step: its binder, and the position of the step's type in the binder's
    /// intersection.
    pub(crate) fn binder(&self, terms: &Terms, id: StepId) -> Result<(StepId, usize)> {
        let binder = self.scopes.binder(self.scope(id), self.index(terms, id));
        let members = self.type_of(binder).shape.members();
        let ty = self.step(id).ty;
        let Ok(position) = members.binary_search(&ty) else {
            let condition = "a variable has a type that its λ gives it";
            let expected = format!("a member of {}", self.derivation.show_all(members));
            return broken(condition, expected, self.show(ty));
        };
        Ok((binder, position))
    }
}
