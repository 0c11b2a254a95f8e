//! Type environments, computed from the leaves of a derivation towards its root.

use super::derivation::Placed;
use super::show::Label;
use super::terms::Terms;
use crate::index::{StepId, TypeId};
use crate::rejection::{Result, broken, same_by};

/// Each step keeps its environment, at eight bytes a binding.
const BINDING_COST: usize = 2;

/// A de Bruijn index and a type.
pub type Binding = (u32, TypeId);

/// A set of bindings, in ascending order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Environment(pub Vec<Binding>);

impl<L: Label> Placed<'_, L> {
    /// `x : τ`, for the Var step `x : τ`.
    pub fn single(&self, terms: &Terms, id: StepId) -> Environment {
        Environment(vec![(
            terms.facts(self.subject(id)).loose - 1,
            self.step(id).ty,
        )])
    }

    /// `Γ1 + … + Γk`. It is undefined if two of them share a binding whose type is `linear`.
    pub fn sum<'e>(
        &self,
        terms: &mut Terms,
        parts: impl IntoIterator<Item = &'e Environment>,
        linear: impl Fn(TypeId) -> bool,
    ) -> Result<Environment> {
        let mut bindings: Vec<Binding> = Vec::new();
        for part in parts {
            terms.spend(BINDING_COST * part.0.len())?;
            bindings.extend(&part.0);
        }
        bindings.sort_unstable();
        let twice = bindings
            .windows(2)
            .find(|pair| pair[0] == pair[1] && linear(pair[0].1));
        if let Some(&[(index, ty), _]) = twice {
            let found = format!("two uses of #{index} : {}", self.show(ty));
            return broken("a linear binding is used once", "one use", found);
        }
        bindings.dedup();
        bindings.shrink_to_fit();
        Ok(Environment(bindings))
    }

    /// `x : τ`, to be added by weakening. So τ must not be linear.
    pub fn unused(&self, binding: Binding, is_linear: bool) -> Result<Environment> {
        self.require(
            !is_linear,
            "an unused binding is not linear",
            "a type that may be dropped",
            binding.1,
        )?;
        Ok(Environment(vec![binding]))
    }

    /// From `Γ, x : taken` gives Γ, with indices as seen from outside the λ.
    pub fn discharge(
        &self,
        terms: &mut Terms,
        inner: &Environment,
        taken: &[TypeId],
    ) -> Result<Environment> {
        terms.spend(BINDING_COST * inner.0.len())?;
        let (own, rest) = inner
            .0
            .split_at(inner.0.partition_point(|binding| binding.0 == 0));
        let own: Vec<TypeId> = own.iter().map(|binding| binding.1).collect();
        let show = |types| self.derivation.show_all(types);
        same_by(
            "a λ takes exactly the bindings of its variable",
            &own[..],
            taken,
            show,
        )?;
        Ok(Environment(
            rest.iter().map(|&(index, ty)| (index - 1, ty)).collect(),
        ))
    }

    /// A root's environment is empty. Only weakening can make it otherwise.
    pub fn closed(&self, environment: &Environment) -> Result<()> {
        let Some(&(index, ty)) = environment.0.first() else {
            return Ok(());
        };
        broken(
            "a root assumes nothing",
            "∅",
            format!("#{index} : {}", self.show(ty)),
        )
    }
}
