//! What all the type systems share: well-formed tables, the term and scope of each step, and the
//! shape of the rules for λ and application.

use super::show::Label;
use super::statement::Context;
use super::terms::{Symbol, Term, Terms};
use crate::certificate::proof::{Derivation, Rule, Shape, Step, Type};
use crate::grammar::Sort;
use crate::grammar::question::Transition;
use crate::hashing::HashSet;
use crate::index::{SortId, StepId, SymbolId, TermId, TypeId};
use crate::limits;
use crate::rejection::{Rejection, Result, broken, refers, require, same, same_by, within};

/// What a step is about. A step that is shared must have the same goal at each use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Goal {
    pub subject: TermId,
    /// The Abs step that binds index 0. A closed subject has none, so its steps can be shared anywhere.
    pub scope: Option<StepId>,
}

/// A derivation whose references are valid, and whose every step has a goal that fits its rule and type.
pub struct Placed<'a, L> {
    /// The prefix of the rules' names.
    pub system: &'static str,
    pub derivation: &'a Derivation<L>,
    pub goals: Vec<Goal>,
    /// Each type that occurs, with each sort that it refines there.
    pub refinements: Vec<(TypeId, SortId)>,
    refined: HashSet<(TypeId, SortId)>,
    /// Whether each ground type has a state. Otherwise none has.
    pub stated: bool,
    /// For each Abs step, the number d of Abs steps in its scope, and the one of them whose own number
    /// is d without its lowest set bit. By these shortcuts a variable finds a distant binder quickly.
    nesting: Vec<(u32, StepId)>,
}

/// Gives each root its closed subject, and passes goals from each step to its premises.
pub fn place<'a, L: Label>(
    context: &mut Context,
    system: &'static str,
    derivation: &'a Derivation<L>,
    roots: &[(StepId, TermId)],
    stated: bool,
) -> Result<Placed<'a, L>> {
    check_types(&derivation.types).map_err(within(format_args!("{system} types")))?;
    let mut pending = vec![None; derivation.steps.len()];
    for &(root, subject) in roots {
        let goal = Goal {
            subject,
            scope: None,
        };
        assign(context, &mut pending, root, goal).map_err(within(format_args!("{system} root")))?;
    }
    let ((goals, refinements, refined), nesting) =
        (Default::default(), vec![(0, StepId(0)); pending.len()]);
    let mut placed = Placed {
        system,
        derivation,
        goals,
        refinements,
        refined,
        stated,
        nesting,
    };
    let expected = if stated {
        "a type with a state"
    } else {
        "a type without one"
    };
    placed.check_each_type(|id, ty| {
        let is_foreign = matches!(
            (&ty.shape, stated),
            (Shape::Ground, true) | (Shape::State(_), false)
        );
        placed.require(
            !is_foreign,
            "a question gives each ground type a state",
            expected,
            id,
        )
    })?;
    // Premises come before their step, so a step's goal is settled when the walk reaches it.
    while let Some(goal) = pending.pop() {
        let id = StepId::new(pending.len());
        let goal = used(goal).map_err(within(format_args!("{system} step {}", id.0)))?;
        placed
            .pass_down(context, goal, &mut pending)
            .map_err(|r| placed.blame(context, id, goal, r))?;
        placed.goals.push(goal);
    }
    placed.goals.reverse();
    for (position, step) in derivation.steps.iter().enumerate().rev() {
        if let (Rule::Abs, Some(scope)) = (step.rule, placed.goals[position].scope) {
            let depth = placed.nesting[scope.at()].0 + 1;
            placed.nesting[position] = (depth, placed.enclosing(scope, depth & (depth - 1)));
        }
    }
    Ok(placed)
}

/// With no duplicates and with sorted intersections, types are equal exactly when their indices are.
fn check_types<L: Label>(types: &[Type<L>]) -> Result<()> {
    let mut seen = HashSet::default();
    for (position, ty) in types.iter().enumerate() {
        if let Shape::Arrow(members, result) = &ty.shape {
            for part in members.iter().chain([result]) {
                refers("a type refers to earlier types", part.at(), position)?;
            }
            for (last, next) in members.windows(2).map(|pair| (pair[0].0, pair[1].0)) {
                require(
                    last < next,
                    "an intersection ascends",
                    format_args!("an index above {last}"),
                    next,
                )?;
            }
        }
        let condition = "no type is listed twice";
        require(
            seen.insert(ty),
            condition,
            "a new type",
            format_args!("a repeat at index {position}"),
        )?;
    }
    Ok(())
}

/// The goal that later steps have given to a step.
pub(crate) fn used<G>(goal: Option<G>) -> Result<G> {
    goal.map_or_else(|| broken("every step is used", "a use", "none"), Ok)
}

fn assign(
    context: &Context,
    goals: &mut [Option<Goal>],
    step: StepId,
    mut goal: Goal,
) -> Result<()> {
    refers("a reference is to an earlier step", step.at(), goals.len())?;
    goal.scope = goal
        .scope
        .filter(|_| context.terms.facts(goal.subject).loose > 0);
    let show = |goal: Goal| match goal.scope {
        Some(scope) => format!("{} under step {}", context.show(goal.subject), scope.0),
        None => context.show(goal.subject),
    };
    same_by(
        "a shared step has one term and one scope",
        *goals[step.at()].get_or_insert(goal),
        goal,
        show,
    )
}

impl<'a, L: Label> Placed<'a, L> {
    /// Checks the step that follows the `earlier` ones against its goal, and gives its premises theirs.
    fn pass_down(
        &mut self,
        context: &mut Context,
        goal: Goal,
        earlier: &mut [Option<Goal>],
    ) -> Result<()> {
        let id = StepId::new(earlier.len());
        let step = self.step(id);
        refers(
            "a step's type exists",
            step.ty.at(),
            self.derivation.types.len(),
        )?;
        if let Rule::Weak(_, ty) | Rule::Transition(ty) = step.rule {
            refers(
                "a binding's type exists",
                ty.at(),
                self.derivation.types.len(),
            )?;
        }
        if let Rule::Transition(ty) = step.rule {
            context.terms.spend(self.derivation.arrows(ty).count())?;
        }
        // Rules compare the step's intersection, member by member.
        context
            .terms
            .spend(self.ty(step.ty).shape.members().len())?;
        self.refine(
            step.ty,
            context.terms.facts(goal.subject).sort,
            &mut context.terms,
        )?;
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
        let mut premises = subjects
            .into_iter()
            .map(|subject| Goal { subject, scope })
            .zip(&step.premises);
        premises.try_for_each(|(goal, &premise)| assign(context, earlier, premise, goal))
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
            (Var, Term::Var(..)) | (Cite(_), Term::Nonterminal(..)) | (Hole | Ceiling, _) => {
                Vec::new()
            }
            (Transition(ty), Term::Const(_, all)) => {
                same(
                    "the terminal's type takes each child",
                    all.len(),
                    self.derivation.arrows(ty).count(),
                )?;
                let typed = all.iter().zip(self.derivation.arrows(ty));
                typed
                    .flat_map(|(&child, (members, _))| members.iter().map(move |_| child))
                    .collect()
            }
            (Abs, Term::Abs(_, _, body)) => vec![*body],
            (App, Term::App(function, argument)) => [*function]
                .into_iter()
                .chain(step.premises.iter().skip(1).map(|_| *argument))
                .collect(),
            (Const | Directed(_), Term::Const(_, all)) | (Choices, Term::Choice(all)) => {
                all.to_vec()
            }
            (Stuck(one), Term::Const(_, all)) | (Choice(one), Term::Choice(all)) => {
                refers("the child picked exists", one as usize, all.len())?;
                vec![all[one as usize]]
            }
            (Nonterminal, Term::Nonterminal(rule, _)) => vec![context.statement.bodies[rule.at()]],
            (Weak(..) | Mark | Dereliction | Sub | Opaque | Tame | Line, _) => vec![subject],
            _ => {
                return broken(
                    "the rule fits the term",
                    "a term of the rule's form",
                    context.show(subject),
                );
            }
        })
    }

    fn refine(&mut self, ty: TypeId, sort: SortId, terms: &mut Terms) -> Result<()> {
        let mut stack = vec![(ty, sort)];
        while let Some((ty, sort)) = stack.pop() {
            terms.spend(2)?;
            if !self.refined.insert((ty, sort)) {
                continue;
            }
            terms.spend(limits::PAIR_COST)?;
            self.refinements.push((ty, sort));
            match (&self.ty(ty).shape, terms.sort(sort)) {
                (Shape::Ground | Shape::State(_), Sort::Ground) => {}
                (Shape::Ground, _) if self.ty(ty).label.may_be_function() => {}
                (Shape::Arrow(members, result), Sort::Arrow(from, to)) => {
                    stack.extend(
                        members
                            .iter()
                            .map(|&member| (member, from))
                            .chain([(*result, to)]),
                    );
                }
                _ => {
                    return broken(
                        "a type refines its term's sort",
                        terms.show_sort(sort),
                        self.show(ty),
                    );
                }
            }
        }
        Ok(())
    }

    fn blame(&self, context: &Context, id: StepId, goal: Goal, rejection: Rejection) -> Rejection {
        let (system, rule) = (self.system, self.step(id).rule.name());
        within(format!(
            "step {} ({system}-{rule}) on `{}`",
            id.0,
            context.show(goal.subject)
        ))(rejection)
    }

    /// Tests each step once, premises first. `test` gets what it returned for the step's premises.
    pub fn check<J>(
        &self,
        context: &mut Context,
        mut test: impl FnMut(&mut Context, StepId, &[&J]) -> Result<J>,
    ) -> Result<Vec<J>> {
        let mut done: Vec<J> = Vec::with_capacity(self.goals.len());
        for (id, &goal) in (0..).map(StepId).zip(&self.goals) {
            let premises = Vec::from_iter(
                self.step(id)
                    .premises
                    .iter()
                    .map(|premise| &done[premise.at()]),
            );
            done.push(test(context, id, &premises).map_err(|r| self.blame(context, id, goal, r))?);
        }
        Ok(done)
    }

    /// Tests each type of the table once.
    pub fn check_each_type(
        &self,
        mut test: impl FnMut(TypeId, &Type<L>) -> Result<()>,
    ) -> Result<()> {
        let (mut types, system) = ((0..).map(TypeId).zip(&self.derivation.types), self.system);
        types.try_for_each(|(id, ty)| {
            test(id, ty).map_err(within(format_args!("{system} type {}", id.0)))
        })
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

    /// The shape of the start symbol's type.
    pub fn whole(&self) -> Shape {
        if self.stated {
            Shape::State(0)
        } else {
            Shape::Ground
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

    /// The terminal of a step that was placed on one.
    pub fn symbol(&self, terms: &Terms, id: StepId) -> SymbolId {
        let Term::Const(symbol, _) = *terms.get(self.subject(id)) else {
            unreachable!("not a terminal")
        };
        symbol
    }

    /// For a step on a terminal: the transitions for that terminal and the state of the step's type.
    pub fn transitions<'g>(
        &self,
        context: &mut Context<'g>,
        id: StepId,
    ) -> Result<&'g [Transition]> {
        let (question, terms) = (&context.grammar.question, &mut context.terms);
        let found = match (
            question,
            &self.type_of(id).shape,
            terms.symbol(self.symbol(terms, id)),
        ) {
            (Some(question), &Shape::State(state), Symbol::Terminal(a)) => {
                question.transitions(state, a)
            }
            _ => &[],
        };
        terms
            .spend(
                found
                    .iter()
                    .map(|transition| 1 + transition.moves.len())
                    .sum(),
            )
            .map(|()| found)
    }

    /// The first premise of a step whose rule has one.
    pub fn premise(&self, id: StepId) -> StepId {
        self.step(id).premises[0]
    }

    /// The intersection and result of a step on a function. An opaque function or a line has none.
    pub fn arrow_of(&self, id: StepId) -> Result<(&'a [TypeId], TypeId)> {
        let arrow = self.derivation.arrows(self.step(id).ty).next();
        arrow.map_or_else(
            || broken("a function has an arrow type", "an arrow", "a ground type"),
            Ok,
        )
    }

    pub fn show(&self, ty: TypeId) -> String {
        self.derivation
            .show_with(self.ty(ty).label, &self.ty(ty).shape)
    }

    /// Rejects unless the condition `holds`, and then shows the type at fault.
    pub fn require(
        &self,
        holds: bool,
        condition: &'static str,
        expected: &str,
        found: TypeId,
    ) -> Result<()> {
        if holds {
            Ok(())
        } else {
            broken(condition, expected, self.show(found))
        }
    }

    /// The step has the type `expected`.
    pub fn has_type(&self, condition: &'static str, id: StepId, expected: TypeId) -> Result<()> {
        same_by(condition, expected, self.step(id).ty, |ty| self.show(ty))
    }

    /// The step has the type of the `other` step.
    pub fn has_type_of(&self, condition: &'static str, id: StepId, other: StepId) -> Result<()> {
        self.has_type(condition, id, self.step(other).ty)
    }

    /// The type `found` has this label and shape.
    pub fn is_type(
        &self,
        condition: &'static str,
        label: L,
        shape: &Shape,
        found: TypeId,
    ) -> Result<()> {
        let show = |(label, shape)| self.derivation.show_with(label, shape);
        same_by(
            condition,
            (label, shape),
            (self.ty(found).label, &self.ty(found).shape),
            show,
        )
    }

    pub fn foreign_rule<T>(&self, id: StepId) -> Result<T> {
        let (system, rule) = (self.system, self.step(id).rule);
        broken(
            "the rule belongs to the system",
            format!("a rule of {system}"),
            format!("{rule:?}"),
        )
    }

    /// The types in a plain λ rule: from `t : θ` infer `λx.t : I → θ`. Gives I.
    pub fn plain_abs(&self, id: StepId) -> Result<&'a [TypeId]> {
        let ((members, result), body) = (self.arrow_of(id)?, self.step(self.premise(id)).ty);
        same_by("the result is the body's type", body, result, |ty| {
            self.show(ty)
        })
        .map(|()| members)
    }

    /// The types in a plain application rule: from `s : {θ1, …, θk} → θ` and each `t : θi` infer `s t : θ`.
    pub fn plain_app(&self, id: StepId) -> Result<()> {
        let (members, result) = self.arrow_of(self.premise(id))?;
        let arguments = &self.step(id).premises[1..];
        same(
            "the argument is typed once for each member",
            members.len(),
            arguments.len(),
        )?;
        for (&member, &argument) in members.iter().zip(arguments) {
            self.has_type(
                "the argument has the type that the function takes",
                argument,
                member,
            )?;
        }
        self.has_type("the type is the function's result", id, result)
    }

    /// The Abs step that binds index 0 in a step on an open term.
    pub(crate) fn scope(&self, id: StepId) -> StepId {
        self.goals[id.at()]
            .scope
            .expect("roots are closed, so an open term lies under an Abs step")
    }

    /// Goes outwards from an Abs step to the one that has `depth` others in its scope.
    fn enclosing(&self, mut abs: StepId, depth: u32) -> StepId {
        while self.nesting[abs.at()].0 > depth {
            let shortcut = self.nesting[abs.at()].1;
            abs = if self.nesting[shortcut.at()].0 >= depth {
                shortcut
            } else {
                self.scope(abs)
            };
        }
        abs
    }

    /// For a Var step: its binder, and the position of the step's type in the binder's intersection.
    pub(crate) fn binder(&self, terms: &Terms, id: StepId) -> Result<(StepId, usize)> {
        let (nearest, index) = (self.scope(id), terms.facts(self.subject(id)).loose - 1);
        let binder = self.enclosing(nearest, self.nesting[nearest.at()].0 - index);
        let (members, ty) = (self.type_of(binder).shape.members(), self.step(id).ty);
        let Ok(position) = members.binary_search(&ty) else {
            let expected = format!("a member of {}", self.derivation.show_all(members));
            return broken(
                "a variable has a type that its λ gives it",
                expected,
                self.show(ty),
            );
        };
        Ok((binder, position))
    }
}
