//! Looking things up in a table of lower bound types, and making the terms that its types call for.

use crate::stack::deeper;
use hopump_kernel::calculus::terms::{GROUND, Term, Terms, UNNAMED};
use hopump_kernel::certificate::proof::{Bound, Shape, Step, Type, Weight};
use hopump_kernel::index::{SortId, StepId, TermId, TypeId};
use hopump_kernel::rejection::Result;

/// A table that the checker has accepted.
#[derive(Clone, Copy)]
pub struct Table<'a>(pub &'a Bound);

impl<'a> Table<'a> {
    pub fn step(self, id: StepId) -> &'a Step {
        &self.0.derivation.steps[id.at()]
    }

    pub fn ty(self, id: TypeId) -> &'a Type<Weight> {
        &self.0.derivation.types[id.at()]
    }

    pub fn type_of(self, step: StepId) -> &'a Type<Weight> {
        self.ty(self.step(step).ty)
    }

    /// The intersection that a step's type asks of its argument.
    pub fn members(self, step: StepId) -> &'a [TypeId] {
        self.type_of(step).shape.members()
    }
}

/// Makes variables and λs for the types of a table.
pub struct Builder<'a> {
    pub table: Table<'a>,
    pub terms: &'a mut Terms,
    sorts: Vec<Option<SortId>>,
}

impl<'a> Builder<'a> {
    pub fn new(bound: &'a Bound, terms: &'a mut Terms) -> Self {
        Builder {
            table: Table(bound),
            terms,
            sorts: vec![None; bound.derivation.types.len()],
        }
    }

    /// The sort of the outputs of a type. They take an argument for each member of an intersection.
    fn sort(&mut self, id: TypeId) -> Result<SortId> {
        if let Some(known) = self.sorts[id.at()] {
            return Ok(known);
        }
        let ty = self.table.ty(id);
        let sort = match &ty.shape {
            Shape::Arrow(members, result) => {
                let mut sort = deeper(|| self.sort(*result))?;
                for &member in members.iter().rev() {
                    let from = self.sort(member)?;
                    sort = self.terms.arrow(from, sort)?;
                }
                sort
            }
            Shape::Ground | Shape::State(_) => match line(ty.label) {
                Some(_) => self.terms.arrow(GROUND, GROUND)?,
                None => GROUND,
            },
        };
        self.sorts[id.at()] = Some(sort);
        Ok(sort)
    }

    pub fn variable(&mut self, index: usize, ty: TypeId) -> Result<TermId> {
        let sort = self.sort(ty)?;
        self.terms.make(Term::Var(index as u32, sort))
    }

    /// `λx1 … xk. body`, with a variable for each type.
    pub fn lambdas(&mut self, types: &[TypeId], mut body: TermId) -> Result<TermId> {
        for &ty in types.iter().rev() {
            let sort = self.sort(ty)?;
            body = self.terms.make(Term::Abs(UNNAMED, sort, body))?;
        }
        Ok(body)
    }
}

/// The c and d of a line, which is the type of a function that takes each weight α to c·α + d.
pub fn line(weight: Weight) -> Option<(u64, u64)> {
    match weight {
        Weight::Line(c, d) => Some((c, d)),
        Weight::None | Weight::Number(_) | Weight::Opaque(_) | Weight::Fin | Weight::Affine(..) => {
            None
        }
    }
}
