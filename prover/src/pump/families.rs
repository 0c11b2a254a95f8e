//! Which types one and the same argument can have.
//!
//! Flow analysis offers a variable the types of all arguments that may reach it. A variable that is used
//! ten times can mix those in very many ways, and nearly all the mixtures fit no real argument. A *family*
//! is a set of types that one argument has together. Families are learnt from one saturation, and keep the
//! next from mixing. They only speed the search up: the complete search does without them.

use super::saturate::{COMPLETE, Saturation};
use super::types::TyId;
use crate::meter::Meter;
use crate::options::Unknown;
use crate::program::{Kind, VarId};
use std::collections::{BTreeMap, BTreeSet};

/// A flow class of functions, and a copy of their argument.
pub type Slot = (u32, u32);

/// The most families of one slot. They are told apart by the bits of a word.
const MOST: usize = 64;

/// For each slot and type, the families that hold the type.
#[derive(Default, PartialEq)]
pub struct Families(BTreeMap<(Slot, TyId), u64>);

impl Families {
    fn holding(&self, slot: Slot, bindings: &[(VarId, TyId)]) -> u64 {
        bindings.iter().fold(u64::MAX, |all, &(_, ty)| all & self.0.get(&(slot, ty)).copied().unwrap_or(0))
    }

    /// Whether each variable has one type, or several from one family.
    pub fn admit(&self, slots: &[Slot], bindings: &[(VarId, TyId)]) -> bool {
        let mut variables = bindings.chunk_by(|one, other| one.0 == other.0);
        variables.all(|own| own.len() == 1 || self.holding(slots[own[0].0 as usize], own) != 0)
    }

    /// The families that the facts of a saturation under these families show.
    pub fn next(&self, saturation: &mut Saturation, meter: &mut Meter) -> Result<Families, Unknown> {
        let program = saturation.program.clone();
        let mut facts_of = vec![Vec::new(); program.nodes.len()];
        for fact in (0..saturation.facts.len() as u32).map(|fact| saturation.facts[fact]) {
            if fact.position == COMPLETE {
                facts_of[fact.node as usize].push(fact);
            }
        }
        let mut found: BTreeMap<Slot, Vec<BTreeSet<TyId>>> = BTreeMap::new();
        for node in &program.nodes {
            let Kind::App(function, copies) = &node.kind else { continue };
            for (copy, &argument) in (0..).zip(copies) {
                let order = program.node(*function).order;
                let typed = facts_of[argument as usize].iter();
                let typed: Vec<_> = typed
                    .filter_map(|&fact| Some((fact.env, saturation.argument_type(fact, order)?)))
                    .collect();
                let envs: Vec<_> = typed.iter().map(|fact| saturation.types.bindings(fact.0)).collect();
                let groups = self.groups(&saturation.slots, &envs, meter)?;
                let families = groups.iter().map(|group| group.iter().map(|&fact| typed[fact].1).collect());
                found.entry(saturation.slot(*function, copy)).or_default().extend(families);
            }
        }
        let mut next = Families::default();
        for (slot, families) in found {
            for (bit, family) in maximal(families, meter)?.into_iter().enumerate() {
                family.into_iter().for_each(|ty| *next.0.entry((slot, ty)).or_default() |= 1 << bit);
            }
        }
        Ok(next)
    }

    /// Sorts the environments of one argument into groups that agree on a family for each variable.
    fn groups(
        &self,
        slots: &[Slot],
        envs: &[&[(VarId, TyId)]],
        meter: &mut Meter,
    ) -> Result<Vec<BTreeSet<usize>>, Unknown> {
        let variables: BTreeSet<VarId> =
            envs.iter().flat_map(|env| env.iter().map(|binding| binding.0)).collect();
        let mut groups = vec![(0..envs.len()).collect::<BTreeSet<_>>()];
        for x in variables {
            let own = |env: &[(VarId, TyId)]| {
                env.iter().filter(|binding| binding.0 == x).copied().collect::<Vec<_>>()
            };
            let holding: Vec<u64> =
                envs.iter().map(|env| self.holding(slots[x as usize], &own(env))).collect();
            let in_use = holding.iter().filter(|&&bits| bits != u64::MAX).fold(0, |all, bits| all | bits);
            let mut parts = Vec::new();
            for group in &groups {
                meter.tick(group.len() * in_use.count_ones() as usize / 4)?;
                for bit in (0..MOST).filter(|bit| in_use.max(1) >> bit & 1 == 1) {
                    parts.push(group.iter().copied().filter(|&env| holding[env] >> bit & 1 == 1).collect());
                }
            }
            groups = maximal(parts, meter)?;
        }
        Ok(groups)
    }
}

/// The largest sets that lie within no other.
fn maximal<T: Ord>(mut sets: Vec<BTreeSet<T>>, meter: &mut Meter) -> Result<Vec<BTreeSet<T>>, Unknown> {
    sets.sort_by(|one, other| other.len().cmp(&one.len()).then_with(|| one.cmp(other)));
    let mut kept: Vec<BTreeSet<T>> = Vec::new();
    for set in sets {
        meter.tick(1 + kept.len() / 8)?;
        if kept.len() < MOST && !kept.iter().any(|larger| set.is_subset(larger)) {
            kept.push(set);
        }
    }
    Ok(kept)
}
