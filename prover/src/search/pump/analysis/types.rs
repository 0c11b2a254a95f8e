//! The search's own flag-and-marker types and environments, hash-consed.

use super::node_table::Homes;
use crate::search::interner::Table;
use crate::search::ir::program::VarId;
use smallvec::SmallVec;

pub type TyId = u32;
pub type RawId = u32;
pub type EnvId = u32;
pub type Bindings = SmallVec<[(VarId, TyId); 2]>;

pub const GROUND: RawId = 0;
/// The ground type at state q is this plus q.
pub const STATES: RawId = 1 << 31;
pub const EMPTY: EnvId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty {
    pub flags: u64,
    pub markers: u64,
    /// Whether each further use of an argument of this type is a gain.
    pub productive: bool,
    pub raw: RawId,
}

/// An arrow: for each copy of the variable, counted from 0, the types that it is used at, and the result.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arrow {
    pub members: Bindings,
    pub result: RawId,
}

#[derive(Default)]
pub struct Types {
    pub tys: Table<Ty>,
    /// Raw type r is arrow r − 1.
    arrows: Table<Arrow>,
    /// Environment e is entry e − 1.
    envs: Homes<Bindings, ()>,
}

pub fn below(order: u32) -> u64 {
    (1 << order) - 1
}

impl Types {
    pub fn without_environments(&self) -> Self {
        Types {
            tys: self.tys.clone(),
            arrows: self.arrows.clone(),
            ..Types::default()
        }
    }

    pub fn raw(&mut self, arrow: Arrow) -> RawId {
        self.arrows.intern(arrow) + 1
    }

    pub fn arrow(&self, raw: RawId) -> Option<&Arrow> {
        (raw != GROUND && raw < STATES).then(|| &self.arrows[raw - 1])
    }

    /// `bindings` are in ascending order.
    pub fn env(&mut self, bindings: &[(VarId, TyId)]) -> EnvId {
        bindings.last().map_or(EMPTY, |last| {
            self.envs.insert(last.0, bindings, SmallVec::from_slice).0 + 1
        })
    }

    pub fn bindings(&self, env: EnvId) -> &[(VarId, TyId)] {
        if env == EMPTY {
            &[]
        } else {
            &self.envs.keys[env as usize - 1].0
        }
    }

    pub fn productive(&self, env: EnvId) -> bool {
        self.bindings(env)
            .iter()
            .any(|binding| self.tys[binding.1].productive)
    }

    /// The union, and whether the two share a productive binding.
    pub fn join(&mut self, left: EnvId, right: EnvId) -> (EnvId, bool) {
        if left == EMPTY || right == EMPTY {
            return (left.max(right), false);
        }
        let mut union = SmallVec::<[_; 32]>::from_slice(self.bindings(left));
        union.extend_from_slice(self.bindings(right));
        union.sort_unstable();
        let shared = union
            .windows(2)
            .any(|pair| pair[0] == pair[1] && self.tys[pair[0].1].productive);
        union.dedup();
        (self.env(&union), shared)
    }

    /// Moves the bindings of a λ's copies from the environment into its arrow. Also gives their markers.
    pub fn discharge(
        &mut self,
        env: EnvId,
        copies: &[VarId],
        mut arrow: Arrow,
    ) -> (EnvId, RawId, u64) {
        let (mut rest, mut markers) = (SmallVec::<[_; 32]>::new(), 0);
        for &(variable, ty) in self.bindings(env) {
            // The copies of one λ are numbered consecutively.
            match copies.first().map(|&first| variable.wrapping_sub(first)) {
                Some(copy) if (copy as usize) < copies.len() => {
                    arrow.members.push((copy, ty));
                    markers |= self.tys[ty].markers;
                }
                _ => rest.push((variable, ty)),
            }
        }
        arrow.members.sort_unstable();
        (
            if rest.len() == self.bindings(env).len() {
                env
            } else {
                self.env(&rest)
            },
            self.raw(arrow),
            markers,
        )
    }
}
