//! Reads off a saturation which types each argument has together.

use super::families::{Binding, Families, Slot};
use super::saturation::{COMPLETE, Saturation};
use super::types::TyId;
use crate::search::meter::Meter;
use crate::search::options::Unknown;
use crate::search::program::{Kind, Node, NodeId, VarId};
use std::collections::{BTreeMap, BTreeSet};

/// The most families of one slot. They are told apart by the bits of a word.
const MOST: usize = 64;

impl Families {
    /// Takes on the families that a saturation under the present ones shows. Says whether they differ.
    pub fn learn(&mut self, saturation: &mut Saturation, meter: &mut Meter) -> Result<bool, Unknown> {
        let program = saturation.program.clone();
        let mut facts_of = vec![Vec::new(); program.nodes.len()];
        for fact in (0..saturation.facts.len() as u32).map(|fact| saturation.facts[fact]) {
            if fact.position == COMPLETE {
                facts_of[fact.node as usize].push(fact);
            }
        }
        let mut found: BTreeMap<Slot, Vec<BTreeSet<(Slot, TyId)>>> = BTreeMap::new();
        let calls = (0..).zip(&program.nodes).filter(|call| !self.joined[call.0 as usize]);
        let copies =
            |node: &Node| if let Kind::App(_, copies) = &node.kind { copies.len() as u32 } else { 0 };
        for (last, copy) in
            calls.flat_map(|(id, node): (NodeId, _)| (0..copies(node)).map(move |copy| (id, copy)))
        {
            let (mut envs, mut types, mut first, mut at) = (Vec::new(), Vec::new(), None, Some(last));
            while let Some(Kind::App(function, copies)) = at.map(|at| &program.node(at).kind) {
                let slot = saturation.slot(*function, copy);
                for &fact in &facts_of[copies[copy as usize] as usize] {
                    if let Some(ty) = saturation.argument_type(fact, program.node(*function).order) {
                        envs.push(fact.env);
                        types.push((slot, ty));
                    }
                }
                (first, at) = (Some(slot), self.joined[*function as usize].then_some(*function));
            }
            if let Some(first) = first {
                let envs: Vec<_> = envs.into_iter().map(|env| saturation.types.bindings(env)).collect();
                let groups = self.groups(&saturation.slots, &envs, meter)?;
                found
                    .entry(first)
                    .or_default()
                    .extend(groups.iter().map(|group| group.iter().map(|&i| types[i]).collect()));
            }
        }
        let mut holders = BTreeMap::new();
        for families in found.into_values() {
            for (bit, family) in maximal(families, meter)?.into_iter().enumerate() {
                family.into_iter().for_each(|member| *holders.entry(member).or_default() |= 1 << bit);
            }
        }
        Ok(std::mem::replace(&mut self.holders, holders) != self.holders)
    }

    /// Sorts environments into groups that agree on a family for each leader.
    fn groups(
        &self,
        slots: &[Slot],
        envs: &[&[Binding]],
        meter: &mut Meter,
    ) -> Result<Vec<BTreeSet<usize>>, Unknown> {
        let leaders: BTreeSet<VarId> =
            envs.iter().flat_map(|env| env.iter().map(|binding| self.leader(binding))).collect();
        let mut groups = vec![(0..envs.len()).collect::<BTreeSet<_>>()];
        for leader in leaders {
            let led = |binding: &&Binding| self.leader(binding) == leader;
            let holding: Vec<u64> =
                envs.iter().map(|env| self.holding(slots, env.iter().filter(led))).collect();
            let in_use = holding.iter().filter(|&&bits| bits != u64::MAX).fold(1, |all, bits| all | bits);
            let mut parts = Vec::new();
            for group in &groups {
                meter.tick(group.len() * in_use.count_ones() as usize / 4)?;
                for bit in (0..MOST).filter(|bit| in_use >> bit & 1 == 1) {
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
