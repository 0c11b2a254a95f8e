//! The search's own flag-and-marker types and environments, hash-consed.

use super::node_table::Homes;
use crate::search::interner::Table;
use crate::search::program::VarId;
use smallvec::SmallVec;

pub type TyId = u32;
pub type RawId = u32;
pub type EnvId = u32;

pub const GROUND: RawId = 0;
pub const EMPTY: EnvId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty {
    pub flags: u64,
    pub markers: u64,
    /// Whether each further use of an argument of this type is a gain.
    pub productive: bool,
    pub raw: RawId,
}

/// An arrow: for each copy of the variable the types that it is used at, and the result.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arrow {
    pub members: Vec<(u32, TyId)>,
    pub result: RawId,
}

pub struct Types {
    pub tys: Table<Ty>,
    raws: Table<Option<Arrow>>,
    envs: Homes<SmallVec<[(VarId, TyId); 2]>>,
    raw_sizes: Vec<u32>,
    /// The size of each environment, and whether it has a productive binding.
    env_facts: Vec<(u32, bool)>,
    scratch: Vec<(VarId, TyId)>,
}

pub fn below(order: u32) -> u64 {
    (1 << order) - 1
}

impl Types {
    pub fn new() -> Self {
        let (tys, mut raws, mut envs) = (Table::default(), Table::default(), Homes::default());
        raws.intern(None);
        envs.insert(0, [].as_slice(), SmallVec::from_slice);
        Types { tys, raws, envs, raw_sizes: vec![0], env_facts: vec![(0, false)], scratch: Vec::new() }
    }

    pub fn without_environments(&self) -> Self {
        Types {
            tys: self.tys.clone(),
            raws: self.raws.clone(),
            raw_sizes: self.raw_sizes.clone(),
            ..Types::new()
        }
    }

    pub fn arrow(&self, raw: RawId) -> Option<&Arrow> {
        self.raws[raw].as_ref()
    }

    pub fn bindings(&self, env: EnvId) -> &[(VarId, TyId)] {
        &self.envs[env]
    }

    pub fn productive(&self, env: EnvId) -> bool {
        self.env_facts[env as usize].1
    }

    /// The number of bindings in a typing, at any depth.
    pub fn size(&self, env: EnvId, raw: RawId) -> u32 {
        self.env_facts[env as usize].0.saturating_add(self.raw_sizes[raw as usize])
    }

    fn total_size(&self, bindings: &[(u32, TyId)]) -> u32 {
        let size = |ty| self.raw_sizes[self.tys[ty].raw as usize].saturating_add(1);
        bindings.iter().fold(0, |sum: u32, &(_, ty)| sum.saturating_add(size(ty)))
    }

    pub fn raw(&mut self, arrow: Arrow) -> RawId {
        let size = self.total_size(&arrow.members).saturating_add(self.raw_sizes[arrow.result as usize]);
        let (raw, new) = self.raws.insert(Some(arrow));
        if new {
            self.raw_sizes.push(size);
        }
        raw
    }

    /// `bindings` are in ascending order.
    pub fn env(&mut self, bindings: &[(VarId, TyId)]) -> EnvId {
        let (env, new) =
            self.envs.insert(bindings.last().map_or(0, |binding| binding.0), bindings, SmallVec::from_slice);
        if new {
            let productive = bindings.iter().any(|&(_, ty)| self.tys[ty].productive);
            self.env_facts.push((self.total_size(bindings), productive));
        }
        env
    }

    /// The union, and whether the two share a productive binding.
    pub fn join(&mut self, left: EnvId, right: EnvId) -> (EnvId, bool) {
        if left == EMPTY || right == EMPTY {
            return (left.max(right), false);
        }
        let mut union = std::mem::take(&mut self.scratch);
        union.clear();
        union.extend(self.envs[left].iter().chain(&self.envs[right]));
        union.sort_unstable();
        let shared = union.windows(2).any(|pair| pair[0] == pair[1] && self.tys[pair[0].1].productive);
        union.dedup();
        let env = self.env(&union);
        self.scratch = union;
        (env, shared)
    }

    /// Moves the bindings of a λ's copies from the environment into an arrow.
    pub fn discharge(&mut self, env: EnvId, copies: &[VarId], result: RawId) -> (EnvId, RawId, u64) {
        let (mut members, mut rest, mut markers) = (Vec::new(), Vec::new(), 0);
        for &(variable, ty) in &self.envs[env] {
            // The copies of one λ are numbered consecutively.
            match copies.first().map(|&first| variable.wrapping_sub(first)) {
                Some(copy) if (copy as usize) < copies.len() => {
                    members.push((copy, ty));
                    markers |= self.tys[ty].markers;
                }
                _ => rest.push((variable, ty)),
            }
        }
        (self.env(&rest), self.raw(Arrow { members, result }), markers)
    }
}
