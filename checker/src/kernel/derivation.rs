//! What all the type systems share: well-formed tables, the term and scope of each step, and the
//! shape of the rules for λ and application.

use super::show::Label;
use super::statement::Context;
use super::terms::{Symbol, Term, Terms};
use crate::certificate::proof::{Derivation, Rule, Shape, Step, Type};
use crate::grammar::question::Transition;
use crate::grammar::{Grammar, Sort};
use crate::hashing::HashSet;
use crate::index::{SortId, StepId, SymbolId, TermId, TypeId};
use crate::limits;
use crate::rejection::{Rejection, Result, broken, refers, same};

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
    /// Whether each ground type has a state. Otherwise none has.
    stated: bool,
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
    check_types(&derivation.types).map_err(|rejection| rejection.within(format!("{system} types")))?;
    let mut goals = vec![None; derivation.steps.len()];
    for &(root, subject) in roots {
        assign(context, &mut goals, root, subject, None)
            .map_err(|rejection| rejection.within(format!("{system} root")))?;
    }
    let (refinements, nesting) = (Vec::new(), vec![(0, StepId(0)); goals.len()]);
    let mut placed = Placed { system, derivation, goals: Vec::new(), refinements, stated, nesting };
    let expected = if stated { "a type with a state" } else { "a type without one" };
    placed.check_each_type(|id, ty| match (&ty.shape, stated) {
        (Shape::Ground, true) | (Shape::State(_), false) => {
            broken("a question gives each ground type a state", expected, derivation.show(id))
        }
        _ => Ok(()),
    })?;
    let mut refined = HashSet::default();
    // Premises come before their step, so a step's goal is settled when the walk reaches it.
    while let Some(goal) = goals.pop() {
        let id = StepId::new(goals.len());
        let Some(goal) = goal else {
            return broken("every step is used", "a use", "none")
                .map_err(|r| r.within(format!("{system} step {}", id.0)));
        };
        placed
            .pass_down(context, id, goal, &mut goals, &mut refined)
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
            if let Some(pair) = members.windows(2).find(|pair| pair[0] >= pair[1]) {
                return broken("an intersection ascends", format!("an index above {}", pair[0].0), pair[1].0);
            }
        }
        if !seen.insert(ty) {
            return broken("no type is listed twice", "a new type", format!("a repeat at index {position}"));
        }
    }
    Ok(())
}

fn assign(
    context: &Context,
    goals: &mut [Option<Goal>],
    step: StepId,
    subject: TermId,
    scope: Option<StepId>,
) -> Result<()> {
    refers("a reference is to an earlier step", step.at(), goals.len())?;
    let goal = Goal { subject, scope: scope.filter(|_| context.terms.facts(subject).loose > 0) };
    let known = *goals[step.at()].get_or_insert(goal);
    if known == goal {
        return Ok(());
    }
    let show = |goal: Goal| match goal.scope {
        Some(scope) => format!("{} under step {}", context.show(goal.subject), scope.0),
        None => context.show(goal.subject),
    };
    broken("a shared step has one term and one scope", show(known), show(goal))
}

/// The terms that a rule's premises are about.
fn premise_subjects<L>(
    context: &Context,
    of: &Derivation<L>,
    step: &Step,
    subject: TermId,
) -> Result<Vec<TermId>> {
    use Rule::{Ceiling, Dereliction, Hole, Line, Mark, Opaque, Sub, Tame, Weak};
    Ok(match (step.rule, context.terms.get(subject)) {
        (Rule::Var, Term::Var(..)) | (Rule::Cite(_), Term::Nonterminal(..)) | (Hole | Ceiling, _) => {
            Vec::new()
        }
        (Rule::Transition(ty), Term::Const(_, all)) => {
            same("the terminal's type takes each child", all.len(), of.arrows(ty).count())?;
            let typed = all.iter().zip(of.arrows(ty));
            typed.flat_map(|(&child, (members, _))| members.iter().map(move |_| child)).collect()
        }
        (Rule::Abs, Term::Abs(_, _, body)) => vec![*body],
        (Rule::App, Term::App(function, argument)) => {
            [*function].into_iter().chain(step.premises.iter().skip(1).map(|_| *argument)).collect()
        }
        (Rule::Const | Rule::Directed(_), Term::Const(_, all)) | (Rule::Choices, Term::Choice(all)) => {
            all.to_vec()
        }
        (Rule::Stuck(one), Term::Const(_, all)) | (Rule::Choice(one), Term::Choice(all)) => {
            refers("the child picked exists", one as usize, all.len())?;
            vec![all[one as usize]]
        }
        (Rule::Nonterminal, Term::Nonterminal(nonterminal, _)) => {
            vec![context.statement.bodies[nonterminal.at()]]
        }
        (Weak(..) | Mark | Dereliction | Sub | Opaque | Tame | Line, _) => vec![subject],
        _ => return broken("the rule fits the term", "a term of the rule's form", context.show(subject)),
    })
}

impl<L> Derivation<L> {
    /// The intersection and the result of each arrow of a type, from the outside in.
    pub fn arrows(&self, ty: TypeId) -> impl Iterator<Item = (&[TypeId], TypeId)> {
        let arrow = |ty: TypeId| match &self.types[ty.at()].shape {
            Shape::Arrow(members, result) => Some((members.as_slice(), *result)),
            _ => None,
        };
        std::iter::successors(arrow(ty), move |&(_, result)| arrow(result))
    }
}

impl<'a, L: Label> Placed<'a, L> {
    fn pass_down(
        &mut self,
        context: &mut Context,
        id: StepId,
        goal: Goal,
        earlier: &mut [Option<Goal>],
        refined: &mut HashSet<(TypeId, SortId)>,
    ) -> Result<()> {
        let step = self.step(id);
        refers("a step's type exists", step.ty.at(), self.derivation.types.len())?;
        if let Rule::Weak(_, ty) | Rule::Transition(ty) = step.rule {
            refers("a binding's type exists", ty.at(), self.derivation.types.len())?;
        }
        // Rules compare the step's intersection, member by member.
        context.terms.spend(self.ty(step.ty).shape.members().len())?;
        let sort = context.terms.facts(goal.subject).sort;
        self.refine(&mut context.terms, step.ty, sort, refined)?;
        let subjects = premise_subjects(context, self.derivation, step, goal.subject)?;
        same("the rule has this many premises", subjects.len(), step.premises.len())?;
        let scope = if step.rule == Rule::Abs { Some(id) } else { goal.scope };
        step.premises
            .iter()
            .zip(subjects)
            .try_for_each(|(&premise, subject)| assign(context, earlier, premise, subject, scope))
    }

    fn refine(
        &mut self,
        terms: &mut Terms,
        ty: TypeId,
        sort: SortId,
        seen: &mut HashSet<(TypeId, SortId)>,
    ) -> Result<()> {
        let mut stack = vec![(ty, sort)];
        while let Some((ty, sort)) = stack.pop() {
            terms.spend(2)?;
            if !seen.insert((ty, sort)) {
                continue;
            }
            terms.spend(limits::PAIR_COST)?;
            self.refinements.push((ty, sort));
            match (&self.ty(ty).shape, terms.sort(sort)) {
                (Shape::Ground | Shape::State(_), Sort::Ground) => {}
                (Shape::Ground, _) if self.ty(ty).label.may_be_function() => {}
                (Shape::Arrow(members, result), Sort::Arrow(from, to)) => {
                    stack.extend(members.iter().map(|&member| (member, from)).chain([(*result, to)]));
                }
                _ => {
                    return broken(
                        "a type refines its term's sort",
                        terms.show_sort(sort),
                        self.derivation.show(ty),
                    );
                }
            }
        }
        Ok(())
    }

    fn blame(&self, context: &Context, id: StepId, goal: Goal, rejection: Rejection) -> Rejection {
        let (system, rule) = (self.system, self.step(id).rule.name());
        rejection.within(format!("step {} ({system}-{rule}) on `{}`", id.0, context.show(goal.subject)))
    }

    /// Tests each step once, premises first. `test` gets what it returned for the step's premises.
    pub fn check<J>(
        &self,
        context: &mut Context,
        mut test: impl FnMut(&mut Context, StepId, &[&J]) -> Result<J>,
    ) -> Result<Vec<J>> {
        let mut done: Vec<J> = Vec::with_capacity(self.goals.len());
        for (position, step) in self.derivation.steps.iter().enumerate() {
            let id = StepId::new(position);
            let premises: Vec<&J> = step.premises.iter().map(|premise| &done[premise.at()]).collect();
            let result =
                test(context, id, &premises).map_err(|r| self.blame(context, id, self.goals[position], r))?;
            done.push(result);
        }
        Ok(done)
    }

    /// Tests each type of the table once.
    pub fn check_each_type(&self, mut test: impl FnMut(TypeId, &Type<L>) -> Result<()>) -> Result<()> {
        self.derivation.types.iter().enumerate().try_for_each(|(position, ty)| {
            let place = |rejection: Rejection| rejection.within(format!("{} type {position}", self.system));
            test(TypeId::new(position), ty).map_err(place)
        })
    }

    /// For the systems in which an arrow carries the label of the ground type that it ends in.
    pub fn check_endings(&self) -> Result<()> {
        self.check_each_type(|_, ty| match ty.shape {
            Shape::Arrow(_, result) => same(
                "an arrow has the label of its result",
                self.ty(result).label.show(None),
                ty.label.show(None),
            ),
            _ => Ok(()),
        })
    }

    /// The shape of the start symbol's type.
    pub fn whole(&self) -> Shape {
        if self.stated { Shape::State(0) } else { Shape::Ground }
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
        let &Term::Const(symbol, _) = terms.get(self.subject(id)) else {
            unreachable!("the step is on a terminal")
        };
        symbol
    }

    /// For a step on a terminal whose type has a state: the transitions for the two.
    pub fn transitions<'g>(
        &self,
        grammar: &'g Grammar,
        terms: &mut Terms,
        id: StepId,
    ) -> Result<Option<&'g [Transition]>> {
        let found = match (&grammar.question, &self.type_of(id).shape, terms.symbol(self.symbol(terms, id))) {
            (Some(question), &Shape::State(state), Symbol::Terminal(a)) => question.transitions(state, a),
            _ => return Ok(None),
        };
        terms.spend(found.iter().map(|transition| 1 + transition.moves.len()).sum()).map(|()| Some(found))
    }

    /// The first premise of a step whose rule has one.
    pub fn premise(&self, id: StepId) -> StepId {
        self.step(id).premises[0]
    }

    /// The intersection and result of a step on a function. An opaque function or a line has none.
    pub fn arrow_of(&self, id: StepId) -> Result<(&'a [TypeId], TypeId)> {
        let arrow = self.derivation.arrows(self.step(id).ty).next();
        arrow.map_or_else(|| broken("a function has an arrow type", "an arrow", "a ground type"), Ok)
    }

    pub fn same_type(&self, condition: &'static str, expected: TypeId, found: TypeId) -> Result<()> {
        if expected == found {
            Ok(())
        } else {
            broken(condition, self.derivation.show(expected), self.derivation.show(found))
        }
    }

    /// The type `found` has this label and shape.
    pub fn is_type(&self, condition: &'static str, label: L, shape: &Shape, found: TypeId) -> Result<()> {
        if self.ty(found).label == label && self.ty(found).shape == *shape {
            return Ok(());
        }
        broken(condition, self.derivation.show_with(label, shape), self.derivation.show(found))
    }

    pub fn foreign_rule<T>(&self, id: StepId) -> Result<T> {
        broken(
            "the rule belongs to the system",
            format!("a rule of {}", self.system),
            format!("{:?}", self.step(id).rule),
        )
    }

    /// The types in a plain λ rule: from `t : θ` infer `λx.t : I → θ`. Gives I.
    pub fn plain_abs(&self, id: StepId) -> Result<&'a [TypeId]> {
        let (members, result) = self.arrow_of(id)?;
        self.same_type("the result is the body's type", self.step(self.premise(id)).ty, result)?;
        Ok(members)
    }

    /// The types in a plain application rule: from `s : {θ1, …, θk} → θ` and each `t : θi` infer `s t : θ`.
    pub fn plain_app(&self, id: StepId) -> Result<()> {
        let (members, result) = self.arrow_of(self.premise(id))?;
        let arguments = &self.step(id).premises[1..];
        same("the argument is typed once for each member", members.len(), arguments.len())?;
        for (&member, &argument) in members.iter().zip(arguments) {
            self.same_type(
                "the argument has the type that the function takes",
                member,
                self.step(argument).ty,
            )?;
        }
        self.same_type("the type is the function's result", result, self.step(id).ty)
    }

    /// The Abs step that binds index 0 in a step on an open term.
    pub(crate) fn scope(&self, id: StepId) -> StepId {
        self.goals[id.at()].scope.expect("roots are closed, so an open term lies under an Abs step")
    }

    /// Goes outwards from an Abs step to the one that has `depth` others in its scope.
    fn enclosing(&self, mut abs: StepId, depth: u32) -> StepId {
        while let (here, shortcut) = self.nesting[abs.at()]
            && here > depth
        {
            abs = if self.nesting[shortcut.at()].0 >= depth { shortcut } else { self.scope(abs) };
        }
        abs
    }

    /// For a Var step: its binder, and the position of the step's type in the binder's intersection.
    pub(crate) fn binder(&self, terms: &Terms, id: StepId) -> Result<(StepId, usize)> {
        let (nearest, index) = (self.scope(id), terms.facts(self.subject(id)).loose - 1);
        let binder = self.enclosing(nearest, self.nesting[nearest.at()].0 - index);
        let (members, ty) = (self.type_of(binder).shape.members(), self.step(id).ty);
        match members.binary_search(&ty) {
            Ok(position) => Ok((binder, position)),
            Err(_) => broken(
                "a variable has a type that its λ gives it",
                format!("a member of {}", self.derivation.show_all(members)),
                self.derivation.show(ty),
            ),
        }
    }
}
