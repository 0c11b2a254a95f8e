//! The first pass over a derivation: it tests the tables, and gives each step its term and scope.

use super::derivation::{Goal, GroundTypes, Placed};
use super::scopes::Scopes;
use super::show::Label;
use super::statement::Context;
use super::terms::{Term, Terms};
use crate::certificate::proof::{Derivation, Rule, Shape, Step, Type};
use crate::grammar::Sort;
use crate::hashing::HashSet;
use crate::index::{SortId, StepId, TermId, TypeId};
use crate::limits;
use crate::rejection::{Result, broken, refers, require, same, same_by, within};

/// Looking up a type and a sort among the pairs that have been seen.
const REFINEMENT_COST: usize = 2;

struct Placement<'a, L> {
    placed: Placed<'a, L>,
    /// For each step that is still to be visited, the goal that a later step has given it.
    pending: Vec<Option<Goal>>,
    /// The pairs of `placed.refinements`.
    refined: HashSet<(TypeId, SortId)>,
}

/// Gives each root its closed subject, and passes goals from each step to its premises.
pub fn place<'a, L: Label>(
    context: &mut Context,
    system: &'static str,
    derivation: &'a Derivation<L>,
    roots: &[(StepId, TermId)],
    ground_types: GroundTypes,
) -> Result<Placed<'a, L>> {
    check_types(&derivation.types).map_err(within(format_args!("{system} types")))?;
    let mut placement = Placement {
        placed: Placed {
            system,
            derivation,
            goals: Vec::new(),
            refinements: Vec::new(),
            ground_types,
            scopes: Scopes::new(derivation.steps.len()),
        },
        pending: vec![None; derivation.steps.len()],
        refined: HashSet::default(),
    };
    for &(root, subject) in roots {
        let goal = Goal {
            subject,
            scope: None,
        };
        placement
            .assign(context, root, goal)
            .map_err(within(format_args!("{system} root")))?;
    }
    check_states(&placement.placed)?;
    placement.visit_all(context)?;

    let mut placed = placement.placed;
    nest_scopes(&mut placed);
    Ok(placed)
}

/// With no duplicates and with sorted intersections, types are equal exactly when their indices
/// are.
fn check_types<L: Label>(types: &[Type<L>]) -> Result<()> {
    let mut seen = HashSet::default();
    for (position, ty) in types.iter().enumerate() {
        if let Shape::Arrow(members, result) = &ty.shape {
            for part in members.iter().chain([result]) {
                refers("a type refers to earlier types", part.at(), position)?;
            }
            for (last, next) in members.iter().zip(members.iter().skip(1)) {
                require(
                    last < next,
                    "an intersection ascends",
                    format_args!("an index above {}", last.at()),
                    next.at(),
                )?;
            }
        }
        require(
            seen.insert(ty),
            "no type is listed twice",
            "a new type",
            format_args!("a repeat at index {position}"),
        )?;
    }
    Ok(())
}

/// Either every ground type has a state, or none has.
fn check_states<L: Label>(placed: &Placed<L>) -> Result<()> {
    placed.check_each_type(|id, ty| {
        let expected = match (&ty.shape, placed.ground_types) {
            (Shape::Ground, GroundTypes::WithStates) => "a type with a state",
            (Shape::State(_), GroundTypes::Plain) => "a type without one",
            _ => return Ok(()),
        };
        broken(
            "a question gives each ground type a state",
            expected,
            placed.show(id),
        )
    })
}

/// An Abs step comes after those in its scope's body, so in reverse the outer ones are first.
fn nest_scopes<L>(placed: &mut Placed<L>) {
    for (position, step) in placed.derivation.steps.iter().enumerate().rev() {
        if step.rule == Rule::Abs
            && let Some(parent) = placed.goals[position].scope
        {
            placed.scopes.nest(StepId::new(position), parent);
        }
    }
}

/// The goal that later steps have given to a step.
pub(crate) fn used<G>(goal: Option<G>) -> Result<G> {
    match goal {
        Some(goal) => Ok(goal),
        None => broken("every step is used", "a use", "none"),
    }
}

impl<L: Label> Placement<'_, L> {
    /// Premises come before their step, so a step's goal is settled when the walk reaches it.
    fn visit_all(&mut self, context: &mut Context) -> Result<()> {
        let system = self.placed.system;
        while let Some(goal) = self.pending.pop() {
            let id = StepId::new(self.pending.len());
            let goal = used(goal).map_err(within(format_args!("{system} step {}", id.at())))?;
            self.visit(context, id, goal)
                .map_err(|rejection| self.placed.blame(context, id, goal, rejection))?;
            self.placed.goals.push(goal);
        }
        self.placed.goals.reverse();
        Ok(())
    }

    /// Checks a step against its goal, and gives its premises theirs.
    fn visit(&mut self, context: &mut Context, id: StepId, goal: Goal) -> Result<()> {
        let derivation = self.placed.derivation;
        let step = self.placed.step(id);
        refers("a step's type exists", step.ty.at(), derivation.types.len())?;
        if let Rule::Weak(_, ty) | Rule::Transition(ty) = step.rule {
            refers("a binding's type exists", ty.at(), derivation.types.len())?;
        }
        if let Rule::Transition(ty) = step.rule {
            context.terms.spend(derivation.arrows(ty).count())?;
        }
        // Rules compare the step's intersection, member by member.
        let members = self.placed.ty(step.ty).shape.members();
        context.terms.spend(members.len())?;

        let sort = context.terms.facts(goal.subject).sort;
        self.refine(&mut context.terms, step.ty, sort)?;

        let subjects = self.premise_subjects(context, step, goal.subject)?;
        same(
            "the rule has this many premises",
            subjects.len(),
            step.premises.len(),
        )?;
        let scope = if step.rule == Rule::Abs {
            Some(id)
        } else {
            goal.scope
        };
        for (subject, &premise) in subjects.into_iter().zip(&step.premises) {
            self.assign(context, premise, Goal { subject, scope })?;
        }
        Ok(())
    }

    /// Gives a goal to a step that has not been visited. If it has one, the two must agree.
    fn assign(&mut self, context: &Context, step: StepId, mut goal: Goal) -> Result<()> {
        refers(
            "a reference is to an earlier step",
            step.at(),
            self.pending.len(),
        )?;
        let is_closed = context.terms.facts(goal.subject).loose == 0;
        if is_closed {
            goal.scope = None;
        }
        let known = *self.pending[step.at()].get_or_insert(goal);
        let show = |goal: Goal| match goal.scope {
            Some(scope) => format!("{} under step {}", context.show(goal.subject), scope.at()),
            None => context.show(goal.subject),
        };
        same_by(
            "a shared step has one term and one scope",
            known,
            goal,
            show,
        )
    }

    /// The terms that a rule's premises are about.
    fn premise_subjects(
        &self,
        context: &Context,
        step: &Step,
        subject: TermId,
    ) -> Result<Vec<TermId>> {
        use Rule::*;
        Ok(match (step.rule, context.terms.get(subject)) {
            (Var, Term::Var(..)) | (Cite(_), Term::Nonterminal(..)) => Vec::new(),
            (Hole | Ceiling, _) => Vec::new(),
            (Abs, Term::Abs(_, _, body)) => vec![*body],
            (App, Term::App(function, argument)) => {
                let mut subjects = vec![*function];
                subjects.extend(step.premises.iter().skip(1).map(|_| *argument));
                subjects
            }
            (Const | Directed(_), Term::Const(_, children)) => children.to_vec(),
            (Transition(ty), Term::Const(_, children)) => self.typed_children(ty, children)?,
            (Choices, Term::Choice(sides)) => sides.to_vec(),
            (Stuck(picked), Term::Const(_, all)) | (Choice(picked), Term::Choice(all)) => {
                refers("the child picked exists", picked as usize, all.len())?;
                vec![all[picked as usize]]
            }
            (Nonterminal, Term::Nonterminal(rule, _)) => vec![context.statement.bodies[rule.at()]],
            (Weak(..) | Mark | Dereliction | Sub | Opaque | Tame | Line, _) => vec![subject],
            _ => {
                let expected = "a term of the rule's form";
                return broken("the rule fits the term", expected, context.show(subject));
            }
        })
    }

    /// Each child of a terminal, once for each member of its intersection in the terminal's type.
    fn typed_children(&self, ty: TypeId, children: &[TermId]) -> Result<Vec<TermId>> {
        let derivation = self.placed.derivation;
        let arrows = derivation.arrows(ty).count();
        same(
            "the terminal's type takes each child",
            children.len(),
            arrows,
        )?;
        let mut subjects = Vec::new();
        for (&child, (members, _)) in children.iter().zip(derivation.arrows(ty)) {
            subjects.extend(std::iter::repeat_n(child, members.len()));
        }
        Ok(subjects)
    }

    /// The type has the shape of the sort. Each pair of a part and its sort is tested once.
    fn refine(&mut self, terms: &mut Terms, ty: TypeId, sort: SortId) -> Result<()> {
        let mut stack = vec![(ty, sort)];
        while let Some((id, sort)) = stack.pop() {
            terms.spend(REFINEMENT_COST)?;
            if !self.refined.insert((id, sort)) {
                continue;
            }
            terms.spend(limits::PAIR_COST)?;
            self.placed.refinements.push((id, sort));
            let ty = self.placed.ty(id);
            match (&ty.shape, terms.sort(sort)) {
                (Shape::Ground | Shape::State(_), Sort::Ground) => {}
                (Shape::Ground, _) if ty.label.may_be_function() => {}
                (Shape::Arrow(members, result), Sort::Arrow(from, to)) => {
                    stack.extend(members.iter().map(|&member| (member, from)));
                    stack.push((*result, to));
                }
                _ => {
                    let condition = "a type refines its term's sort";
                    return broken(condition, terms.show_sort(sort), self.placed.show(id));
                }
            }
        }
        Ok(())
    }
}
