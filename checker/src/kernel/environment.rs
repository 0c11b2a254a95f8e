//! Type environments, computed from the leaves of a derivation towards its root.

use super::derivation::Placed;
use super::show::Label;
use super::terms::Terms;
use crate::index::{StepId, TypeId};
use crate::rejection::{Result, broken};

/// Each step keeps its environment, at eight bytes a binding.
const BINDING_COST: usize = 2;

/// A set of bindings, each a de Bruijn index and a type, in ascending order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Environment(pub Vec<(u32, TypeId)>);

impl<L: Label> Placed<'_, L> {
    /// `x : τ`, for the Var step `x : τ`.
    pub fn single(&self, terms: &Terms, id: StepId) -> Environment {
        Environment(vec![(terms.facts(self.subject(id)).loose - 1, self.step(id).ty)])
    }

    /// `Γ1 + … + Γk`. It is undefined if two of them share a binding whose type is `linear`.
    pub fn sum<'e>(
        &self,
        terms: &mut Terms,
        parts: impl IntoIterator<Item = &'e Environment>,
        linear: impl Fn(TypeId) -> bool,
    ) -> Result<Environment> {
        let mut bindings: Vec<(u32, TypeId)> = Vec::new();
        for part in parts {
            terms.spend(BINDING_COST * part.0.len())?;
            bindings.extend(&part.0);
        }
        bindings.sort_unstable();
        if let Some(&[(index, ty), _]) =
            bindings.windows(2).find(|pair| pair[0] == pair[1] && linear(pair[0].1))
        {
            let found = format!("two uses of #{index} : {}", self.derivation.show(ty));
            return broken("a linear binding is used once", "one use", found);
        }
        bindings.dedup();
        bindings.shrink_to_fit();
        Ok(Environment(bindings))
    }

    /// `Γ, x : τ`, for a type that is not `linear`.
    pub fn weaken(
        &self,
        terms: &mut Terms,
        environment: &Environment,
        binding: (u32, TypeId),
        linear: impl Fn(TypeId) -> bool,
    ) -> Result<Environment> {
        if linear(binding.1) {
            return broken(
                "an unused binding is not linear",
                "a type that may be dropped",
                self.derivation.show(binding.1),
            );
        }
        self.sum(terms, [environment, &Environment(vec![binding])], linear)
    }

    /// From `Γ, x : members` gives Γ, with indices as seen from outside the λ.
    pub fn discharge(
        &self,
        terms: &mut Terms,
        environment: &Environment,
        members: &[TypeId],
    ) -> Result<Environment> {
        terms.spend(BINDING_COST * environment.0.len())?;
        let (own, rest) = environment.0.split_at(environment.0.partition_point(|binding| binding.0 == 0));
        let own: Vec<TypeId> = own.iter().map(|binding| binding.1).collect();
        if own != members {
            let show = |types| self.derivation.show_all(types);
            return broken("a λ takes exactly the bindings of its variable", show(&own), show(members));
        }
        Ok(Environment(rest.iter().map(|&(index, ty)| (index - 1, ty)).collect()))
    }

    /// A root's environment is empty. Only weakening can make it otherwise.
    pub fn closed(&self, environment: &Environment) -> Result<()> {
        match environment.0.first() {
            Some(&(index, ty)) => {
                broken("a root assumes nothing", "∅", format!("#{index} : {}", self.derivation.show(ty)))
            }
            None => Ok(()),
        }
    }
}
