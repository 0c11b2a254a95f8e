//! Interning, and derivations under construction.

use hopump_check::index::{StepId, TypeId};
use hopump_check::proof::{Derivation, Rule, Shape, Step, Type};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::hash::Hash;
use std::ops::Index;

/// Numbers distinct values in the order of their arrival.
#[derive(Clone)]
pub struct Table<T>(IndexSet<T, FxBuildHasher>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Table(IndexSet::default())
    }
}

impl<T: Hash + Eq> Table<T> {
    /// The value's number, and whether the value is new.
    pub fn insert(&mut self, value: T) -> (u32, bool) {
        let (number, new) = self.0.insert_full(value);
        (number as u32, new)
    }

    pub fn intern(&mut self, value: T) -> u32 {
        self.insert(value).0
    }

    pub fn find<Q: Hash + indexmap::Equivalent<T> + ?Sized>(&self, value: &Q) -> Option<u32> {
        self.0.get_index_of(value).map(|number| number as u32)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl<T> Index<u32> for Table<T> {
    type Output = T;

    fn index(&self, number: u32) -> &T {
        &self.0[number as usize]
    }
}

/// The types and steps of a certificate's derivation, as they are written.
pub struct Writer<L> {
    types: Table<Type<L>>,
    steps: Vec<Step>,
}

impl<L> Default for Writer<L> {
    fn default() -> Self {
        Writer { types: Table::default(), steps: Vec::new() }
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

    pub fn entries(&self) -> usize {
        self.types.len() + self.steps.len()
    }

    pub fn finish(self) -> Derivation<L> {
        Derivation { types: self.types.0.into_iter().collect(), steps: self.steps }
    }
}
