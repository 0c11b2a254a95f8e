//! Type environments, computed from the leaves of a derivation towards its root.

use super::derivation::Placed;
use super::show::Label;
use super::terms::Terms;
use crate::index::{StepId, TypeId};
use crate::rejection::{Result, broken, same_by};

/// Each step keeps its environment, at eight bytes a binding.
const BINDING_COST: usize = 2;

/// `x : τ`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Binding {
    /// The de Bruijn index of x.
    pub index: u32,
    pub ty: TypeId,
}

/// A set of bindings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Environment {
    /// In ascending order.
    pub bindings: Vec<Binding>,
}

impl<L: Label> Placed<'_, L> {
    /// `x : τ`, for the Var step `x : τ`.
    pub fn single(&self, terms: &Terms, id: StepId) -> Environment {
        let binding = Binding {
            index: self.index(terms, id),
            ty: self.step(id).ty,
        };
        Environment {
            bindings: vec![binding],
        }
    }

    /// `Γ1 + … + Γk`. It is undefined if two of them share a binding whose type `is_linear`.
    pub fn sum<'e>(
        &self,
        terms: &mut Terms,
        parts: impl IntoIterator<Item = &'e Environment>,
        is_linear: impl Fn(TypeId) -> bool,
    ) -> Result<Environment> {
        let mut bindings: Vec<Binding> = Vec::new();
        for part in parts {
            terms.spend(BINDING_COST * part.bindings.len())?;
            bindings.extend(&part.bindings);
        }
        bindings.sort_unstable();
        for (&binding, &next) in bindings.iter().zip(bindings.iter().skip(1)) {
            if binding == next && is_linear(binding.ty) {
                let found = format!("two uses of {}", self.show_binding(binding));
                return broken("a linear binding is used once", "one use", found);
            }
        }
        bindings.dedup();
        bindings.shrink_to_fit();
        Ok(Environment { bindings })
    }

    /// `x : τ`, to be added by weakening. So τ must not be linear.
    pub fn unused(
        &self,
        binding: Binding,
        is_linear: impl Fn(TypeId) -> bool,
    ) -> Result<Environment> {
        self.require(
            !is_linear(binding.ty),
            "an unused binding is not linear",
            "a type that may be dropped",
            binding.ty,
        )?;
        Ok(Environment {
            bindings: vec![binding],
        })
    }

    /// From `Γ, x : taken` gives Γ, with indices as seen from outside the λ.
    pub fn discharge(
        &self,
        terms: &mut Terms,
        inner: &Environment,
        taken: &[TypeId],
    ) -> Result<Environment> {
        terms.spend(BINDING_COST * inner.bindings.len())?;
        let of_variable = inner.bindings.partition_point(|binding| binding.index == 0);
        let (own, rest) = inner.bindings.split_at(of_variable);

        let own: Vec<TypeId> = own.iter().map(|binding| binding.ty).collect();
        let condition = "a λ takes exactly the bindings of its variable";
        same_by(condition, &own[..], taken, |types| {
            self.derivation.show_all(types)
        })?;

        let from_outside = |binding: &Binding| Binding {
            index: binding.index - 1,
            ty: binding.ty,
        };
        let bindings = rest.iter().map(from_outside).collect();
        Ok(Environment { bindings })
    }

    /// A root's environment is empty. Only weakening can make it otherwise.
    pub fn closed(&self, environment: &Environment) -> Result<()> {
        match environment.bindings.first() {
            None => Ok(()),
            Some(&binding) => broken("a root assumes nothing", "∅", self.show_binding(binding)),
        }
    }

    fn show_binding(&self, binding: Binding) -> String {
        format!("#{} : {}", binding.index, self.show(binding.ty))
    }
}
