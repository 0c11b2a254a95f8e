//! The output terms that PTr, PDT, FTr and STr have in common. A variable with several types
//! becomes several variables, in the order of its intersection.

use super::compute::Triple;
use super::derivation::{GroundTypes, Placed};
use super::placement::place;
use super::show::Label;
use super::statement::Context;
use super::terms::{GROUND, Term, Terms};
use crate::certificate::proof::{Derivation, Roots, Shape};
use crate::index::{SortId, StepId, TermId, TypeId};
use crate::rejection::{Result, same, same_by};

/// The three terms to be transformed, and the term that stands for the hole in the first two.
#[derive(Clone, Copy)]
pub struct Input {
    pub triple: Triple,
    pub hole: TermId,
    /// They have states if the trees are to be accepted by the question's automaton.
    pub ground_types: GroundTypes,
}

/// What becomes of a λ over a ground variable.
#[derive(Clone, Copy, PartialEq)]
pub enum GroundVariables {
    Kept,
    /// FTr turns a ground argument into a leaf word, and so has no λ for it.
    Dropped,
}

/// Derivations for C and D from a hole of type τ, and for t at τ.
pub struct Transformer<'a, L> {
    pub placed: Placed<'a, L>,
    roots: Roots,
    hole: TermId,
    ground_variables: GroundVariables,
    /// The sort of an output of each type.
    sorts: Vec<SortId>,
    /// For each Abs step, the number of output variables that it and the steps in its scope bind.
    bound: Vec<usize>,
}

impl<'a, L: Label> Transformer<'a, L> {
    pub fn new(
        context: &mut Context,
        system: &'static str,
        derivation: &'a Derivation<L>,
        roots: Roots,
        input: Input,
        ground_variables: GroundVariables,
    ) -> Result<Self> {
        let Triple { c, d, t } = input.triple;
        let subjects = [(roots.c, c), (roots.d, d), (roots.t, t)];
        let mut transformer = Transformer {
            placed: place(context, system, derivation, &subjects, input.ground_types)?,
            roots,
            hole: input.hole,
            ground_variables,
            sorts: Vec::new(),
            bound: Vec::new(),
        };
        transformer.bound = transformer.count_variables();
        transformer.sorts = transformer.output_sorts(&mut context.terms)?;
        Ok(transformer)
    }

    fn count_variables(&self) -> Vec<usize> {
        let mut bound = vec![0; self.placed.goals.len()];
        for (position, goal) in self.placed.goals.iter().enumerate().rev() {
            let outside = goal.scope.map_or(0, |abs| bound[abs.at()]);
            let shape = &self.placed.type_of(StepId::new(position)).shape;
            bound[position] = outside + self.variables(shape).len();
        }
        bound
    }

    fn output_sorts(&self, terms: &mut Terms) -> Result<Vec<SortId>> {
        let mut sorts: Vec<SortId> = Vec::new();
        for ty in &self.placed.derivation.types {
            let mut sort = match ty.shape {
                Shape::Arrow(_, result) => sorts[result.at()],
                Shape::Ground | Shape::State(_) => GROUND,
            };
            for member in self.variables(&ty.shape).iter().rev() {
                sort = terms.arrow(sorts[member.at()], sort)?;
            }
            sorts.push(sort);
        }
        Ok(sorts)
    }

    /// The members of an arrow's intersection that get an output variable.
    fn variables<'s>(&self, shape: &'s Shape) -> &'s [TypeId] {
        let members = shape.members();
        let is_ground = |&member: &TypeId| self.placed.ty(member).shape == Shape::Ground;
        let takes_ground = members.first().is_some_and(is_ground);
        if takes_ground && self.ground_variables == GroundVariables::Dropped {
            return &[];
        }
        members
    }

    /// `x_τ`.
    pub fn var(&self, terms: &mut Terms, id: StepId) -> Result<TermId> {
        let placed = &self.placed;
        let (binder, position) = placed.binder(terms, id)?;
        let bound_in_between = self.bound[placed.scope(id).at()] - self.bound[binder.at()];
        let later_members = placed.type_of(binder).shape.members().len() - 1 - position;
        let index = (bound_in_between + later_members) as u32;
        terms.make(Term::Var(index, self.output_sort(id)))
    }

    /// `λx_τ1 … λx_τk. body`.
    pub fn abs(&self, terms: &mut Terms, id: StepId, body: TermId) -> Result<TermId> {
        let Term::Abs(name, ..) = *terms.get(self.placed.subject(id)) else {
            unreachable!("not a λ")
        };
        let mut output = body;
        for member in self.variables(&self.placed.type_of(id).shape).iter().rev() {
            output = terms.make(Term::Abs(name, self.sorts[member.at()], output))?;
        }
        Ok(output)
    }

    /// `∅ ⊢ □ : τ ⇒ □`, where τ is the type of t.
    pub fn hole(&self, context: &mut Context, id: StepId) -> Result<TermId> {
        let placed = &self.placed;
        let show = |term| context.show(term);
        same_by(
            "only the hole is assumed",
            self.hole,
            placed.subject(id),
            show,
        )?;
        placed.has_type_of("the hole has the type of t", id, self.roots.t)?;
        context.terms.make(Term::Hole(self.output_sort(id)))
    }

    fn output_sort(&self, id: StepId) -> SortId {
        self.sorts[self.placed.step(id).ty.at()]
    }

    /// The conditions on the roots: C is ground with the label `goal`, D leads from τ to τ, each
    /// has one hole, and t has none. Holes are counted in the unshared outputs.
    pub fn triple(
        &self,
        terms: &Terms,
        goal: L,
        output: impl Fn(StepId) -> TermId,
    ) -> Result<Triple> {
        let placed = &self.placed;
        let Roots { c, d, t } = self.roots;
        let condition = "C has the type of a whole tree";
        placed.is_type(condition, goal, &placed.whole(), placed.step(c).ty)?;
        placed.has_type_of("D has the type of t", d, t)?;

        let triple = Triple {
            c: output(c),
            d: output(d),
            t: output(t),
        };
        same("C has one hole", 1, terms.facts(triple.c).holes)?;
        same("D has one hole", 1, terms.facts(triple.d).holes)?;
        same("t has no hole", 0, terms.facts(triple.t).holes)?;
        Ok(triple)
    }
}
