//! A derivation under construction.

use super::interner::Table;
use hopump_kernel::certificate::proof::{Derivation, Rule, Shape, Step, Type};
use hopump_kernel::index::{StepId, TypeId};
use std::hash::Hash;

/// The types and steps of a certificate's derivation, as they are written. `L` is the label of a
/// type. Equal types are written once.
#[derive(Clone)]
pub struct Writer<L> {
    types: Table<Type<L>>,
    steps: Vec<Step>,
}

impl<L> Default for Writer<L> {
    fn default() -> Self {
        Writer {
            types: Table::default(),
            steps: Vec::new(),
        }
    }
}

impl<L: Hash + Eq + Copy> Writer<L> {
    pub fn ty(&mut self, label: L, shape: Shape) -> TypeId {
        TypeId(self.types.intern(Type { label, shape }))
    }

    /// `members → result`, with the members put in order.
    pub fn arrow(&mut self, label: L, mut members: Vec<TypeId>, result: TypeId) -> TypeId {
        members.sort_unstable();
        members.dedup();
        self.ty(label, Shape::Arrow(members, result))
    }

    pub fn get(&self, ty: TypeId) -> &Type<L> {
        &self.types[ty.0]
    }

    pub fn type_of(&self, step: StepId) -> TypeId {
        self.steps[step.at()].ty
    }

    pub fn step(&mut self, rule: Rule, ty: TypeId, premises: Vec<StepId>) -> StepId {
        self.steps.push(Step { rule, ty, premises });
        StepId::new(self.steps.len() - 1)
    }

    /// How many types and steps there are. The checker has a limit on that.
    pub fn entries(&self) -> usize {
        self.types.len() + self.steps.len()
    }

    pub fn finish(self) -> Derivation<L> {
        Derivation {
            types: self.types.into_values(),
            steps: self.steps,
        }
    }
}
