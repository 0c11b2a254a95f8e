//! Which types one and the same argument can have.
//!
//! Flow analysis offers a variable the types of all arguments that may reach it. A variable that is used
//! ten times can mix those in very many ways, and nearly all the mixtures fit no real argument. A *family*
//! is a set of types that one argument has together. Families are learnt from one saturation, and keep the
//! next from mixing. They only speed the search up: the complete search does without them.
//!
//! Joint families do the same for the arguments of one call, which matters where a rule has many.

use super::saturate::{COMPLETE, Saturation};
use super::types::TyId;
use crate::flow;
use crate::meter::Meter;
use crate::options::Unknown;
use crate::program::{Kind, Node, NodeId, Program, VarId};
use std::collections::{BTreeMap, BTreeSet};

/// A flow class of functions, and a copy of their argument.
pub type Slot = (u32, u32);

type Binding = (VarId, TyId);

/// The most families of one slot. They are told apart by the bits of a word.
const MOST: usize = 64;

pub struct Families {
    /// For each slot and type, the families that hold the type.
    holders: BTreeMap<(Slot, TyId), u64>,
    /// For each node, whether it is a function whose argument shares its families with the one before.
    joined: Vec<bool>,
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
    fn holding<'a>(&self, slots: &[Slot], bindings: impl IntoIterator<Item = &'a Binding>) -> u64 {
        let holders = |&(x, ty): &Binding| self.holders.get(&(slots[x as usize], ty)).copied().unwrap_or(0);
        bindings.into_iter().map(holders).fold(u64::MAX, |all, holders| all & holders)
    }

    fn leader(&self, binding: &Binding) -> VarId {
        self.leaders[binding.0 as usize]
    }

    /// Whether the variables under each leader have one binding, or several from one family.
    pub fn admit(&self, slots: &[Slot], bindings: &[Binding]) -> bool {
        let mut parts = bindings.chunk_by(|one, other| self.leader(one) == self.leader(other));
        parts.all(|part| part.len() == 1 || self.holding(slots, part) != 0)
    }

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
