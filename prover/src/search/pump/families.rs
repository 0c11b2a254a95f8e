//! Which types one and the same argument can have.
//!
//! Flow analysis offers a variable the types of all arguments that may reach it. A variable that is used
//! ten times can mix those in very many ways, and nearly all the mixtures fit no real argument. A *family*
//! is a set of types that one argument has together. Families are learnt from one saturation, and keep the
//! next from mixing. They only speed the search up: the complete search does without them.
//!
//! Joint families do the same for the arguments of one call, which matters where a rule has many.

use super::types::TyId;
use crate::search::flow;
use crate::search::program::{Kind, Program, VarId};
use std::collections::BTreeMap;

/// A flow class of functions, and a copy of their argument.
pub type Slot = (u32, u32);

pub type Binding = (VarId, TyId);

pub struct Families {
    /// For each slot and type, the families that hold the type.
    pub holders: BTreeMap<(Slot, TyId), u64>,
    /// For each node, whether it is a function whose argument shares its families with the one before.
    pub joined: Vec<bool>,
    /// For each variable, the first of those that share its families.
    leaders: Vec<VarId>,
}

impl Families {
    /// No families yet: each variable, or with `joint` each list of parameters, may have one binding.
    /// Joint families are not for slices, whose variables come in copies.
    pub fn new(program: &Program, joint: bool) -> Self {
        // Arguments come in one call if the function between them is never passed on or named.
        let classes = flow::classes(program);
        let mut escapes = vec![!joint; classes.len()];
        for (id, node) in (0..).zip(&program.nodes) {
            let values = match &node.kind {
                Kind::App(_, copies) => copies.clone(),
                Kind::Abs(..) => continue,
                _ => [id].into_iter().collect(),
            };
            values.iter().for_each(|&value| escapes[classes[value as usize] as usize] = true);
        }
        let mut joined = vec![false; classes.len()];
        for (id, node) in program.nodes.iter().enumerate() {
            if matches!(node.kind, Kind::App(..)) && node.order > 0 {
                joined[classes[id] as usize] = !escapes[classes[id] as usize];
            }
        }
        let joined: Vec<bool> = classes.iter().map(|&class| joined[class as usize]).collect();

        let mut leaders: Vec<VarId> = (0..program.variables.len() as VarId).collect();
        // A λ is numbered after its body, so this meets outer ones first.
        for node in program.nodes.iter().rev() {
            if let Kind::Abs(outer, body) = &node.kind
                && let Kind::Abs(inner, _) = &program.node(*body).kind
                && joined[*body as usize]
            {
                leaders[inner[0] as usize] = leaders[outer[0] as usize];
            }
        }
        Families { holders: BTreeMap::new(), joined, leaders }
    }

    /// The families that hold all of these bindings.
    pub fn holding<'a>(&self, slots: &[Slot], bindings: impl IntoIterator<Item = &'a Binding>) -> u64 {
        let holders = |&(x, ty): &Binding| self.holders.get(&(slots[x as usize], ty)).copied().unwrap_or(0);
        bindings.into_iter().map(holders).fold(u64::MAX, |all, holders| all & holders)
    }

    pub fn leader(&self, binding: &Binding) -> VarId {
        self.leaders[binding.0 as usize]
    }

    /// Whether the variables under each leader have one binding, or several from one family.
    pub fn admit(&self, slots: &[Slot], bindings: &[Binding]) -> bool {
        let mut parts = bindings.chunk_by(|one, other| self.leader(one) == self.leader(other));
        parts.all(|part| part.len() == 1 || self.holding(slots, part) != 0)
    }
}
