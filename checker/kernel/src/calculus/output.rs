//! The output terms that PTr, PDT, FTr and STr have in common. A variable with several types becomes
//! several variables, in the order of its intersection.

use super::compute::Triple;
use super::derivation::{Placed, place};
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
    /// Whether the trees are to be accepted by the question's automaton.
    pub stated: bool,
}

/// Derivations for C and D from a hole of type τ, and for t at τ.
pub struct Transformer<'a, L> {
    pub placed: Placed<'a, L>,
    roots: Roots,
    hole: TermId,
    /// The sort of an output of each type.
    sorts: Vec<SortId>,
    /// For each Abs step, the number of output variables that it and the steps in its scope bind.
    bound: Vec<usize>,
    /// FTr turns a ground argument into a leaf word, and so has no λ for it.
    ground_arguments: bool,
}

impl<'a, L: Label> Transformer<'a, L> {
    pub fn new(
        context: &mut Context,
        system: &'static str,
        derivation: &'a Derivation<L>,
        roots: Roots,
        input: Input,
        ground_arguments: bool,
    ) -> Result<Self> {
        let Input {
            triple: Triple { c, d, t },
            hole,
            stated,
        } = input;
        let placed = place(
            context,
            system,
            derivation,
            &[(roots.c, c), (roots.d, d), (roots.t, t)],
            stated,
        )?;
        let bound = vec![0; derivation.steps.len()];
        let mut this = Transformer {
            placed,
            roots,
            hole,
            sorts: Vec::new(),
            bound,
            ground_arguments,
        };
        for (position, step) in derivation.steps.iter().enumerate().rev() {
            let outside = this.placed.goals[position]
                .scope
                .map_or(0, |abs| this.bound[abs.at()]);
            this.bound[position] =
                outside + this.slots(this.placed.ty(step.ty).shape.members()).len();
        }
        for ty in &derivation.types {
            let result = if let Shape::Arrow(_, it) = ty.shape {
                this.sorts[it.at()]
            } else {
                GROUND
            };
            let mut slots = this
                .slots(ty.shape.members())
                .iter()
                .map(|member| this.sorts[member.at()]);
            let sort = slots.try_rfold(result, |to, from| context.terms.arrow(from, to))?;
            this.sorts.push(sort);
        }
        Ok(this)
    }

    /// The members of an intersection that get an output variable.
    fn slots<'m>(&self, members: &'m [TypeId]) -> &'m [TypeId] {
        let ground = members
            .first()
            .is_some_and(|&member| self.placed.ty(member).shape == Shape::Ground);
        if ground && !self.ground_arguments {
            &[]
        } else {
            members
        }
    }

    /// `x_τ`.
    pub fn var(&self, terms: &mut Terms, id: StepId) -> Result<TermId> {
        let (binder, position) = self.placed.binder(terms, id)?;
        let between = self.bound[self.placed.scope(id).at()] - self.bound[binder.at()];
        let index = between + self.placed.type_of(binder).shape.members().len() - 1 - position;
        terms.make(Term::Var(
            index as u32,
            self.sorts[self.placed.step(id).ty.at()],
        ))
    }

    /// `λx_τ1 … λx_τk. body`.
    pub fn abs(&self, terms: &mut Terms, id: StepId, body: TermId) -> Result<TermId> {
        let Term::Abs(name, ..) = *terms.get(self.placed.subject(id)) else {
            unreachable!("not a λ")
        };
        let slots = self.slots(self.placed.type_of(id).shape.members()).iter();
        slots.rev().try_fold(body, |body, member| {
            terms.make(Term::Abs(name, self.sorts[member.at()], body))
        })
    }

    /// `∅ ⊢ □ : τ ⇒ □`, where τ is the type of t.
    pub fn hole(&self, context: &mut Context, id: StepId) -> Result<TermId> {
        same_by(
            "only the hole is assumed",
            self.hole,
            self.placed.subject(id),
            |it| context.show(it),
        )?;
        self.placed
            .has_type_of("the hole has the type of t", id, self.roots.t)?;
        context
            .terms
            .make(Term::Hole(self.sorts[self.placed.step(id).ty.at()]))
    }

    /// The conditions on the roots: C is ground with the label `goal`, D leads from τ to τ, each has one
    /// hole, and t has none. Holes are counted in the unshared outputs.
    pub fn triple(
        &self,
        terms: &Terms,
        goal: L,
        output: impl Fn(StepId) -> TermId,
    ) -> Result<Triple> {
        let (Roots { c, d, t }, placed) = (self.roots, &self.placed);
        placed.is_type(
            "C has the type of a whole tree",
            goal,
            &placed.whole(),
            placed.step(c).ty,
        )?;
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
