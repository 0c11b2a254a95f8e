//! The search's own flag-and-marker types and environments, hash-consed.
//!
//! They are the types of PTr (`docs/proofs/infinite.md`) with two additions. A type says whether it
//! is productive, and an arrow says which copy of the variable takes each of its members.

use super::node_table::NodeTable;
use super::orders::{self, Orders};
use crate::search::interner::Table;
use crate::search::ir::program::VarId;
use smallvec::SmallVec;

pub type TyId = u32;
pub type EnvId = u32;

/// A type without its flags and markers: `GROUND`, the ground type at a state, or an arrow.
pub type RawId = u32;

pub const GROUND: RawId = 0;
const FIRST_ARROW: RawId = 1;
const FIRST_STATE: RawId = 1 << 31;

pub const EMPTY_ENV: EnvId = 0;
const FIRST_NONEMPTY_ENV: EnvId = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty {
    pub flags: Orders,
    pub markers: Orders,
    /// Whether each further use of an argument of this type is a gain. So `Twice a` gains more than
    /// `a` does, while `Twice Identity` gains nothing.
    pub productive: bool,
    pub raw: RawId,
}

/// `variable : ty` in an environment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Binding {
    pub variable: VarId,
    pub ty: TyId,
}

/// A type at which a function uses its argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Member {
    /// Which copy of the variable is used, counted from 0. Only a slice has more than one.
    pub copy: u32,
    pub ty: TyId,
}

pub type Members = SmallVec<[Member; 2]>;

/// `members → result`, with the members in ascending order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arrow {
    pub members: Members,
    pub result: RawId,
}

/// An environment under construction. Nearly all fit without an allocation.
type Scratch = SmallVec<[Binding; 32]>;

/// What the rule Abs makes of the typing of a body.
pub struct Discharged {
    /// The bindings of the other variables.
    pub env: EnvId,
    pub arrow: RawId,
    /// The markers of the bindings that have moved into the arrow.
    pub markers: Orders,
}

#[derive(Default)]
pub struct Types {
    pub tys: Table<Ty>,
    arrows: Table<Arrow>,
    /// Each belongs to its last variable.
    envs: NodeTable<SmallVec<[Binding; 2]>, ()>,
}

/// The ground type of the trees that the question's automaton accepts from this state.
pub fn at_state(state: u32) -> RawId {
    FIRST_STATE + state
}

pub fn state_of(raw: RawId) -> Option<u32> {
    raw.checked_sub(FIRST_STATE)
}

impl Types {
    pub fn without_environments(&self) -> Self {
        Types {
            tys: self.tys.clone(),
            arrows: self.arrows.clone(),
            envs: NodeTable::default(),
        }
    }

    pub fn intern_arrow(&mut self, arrow: Arrow) -> RawId {
        FIRST_ARROW + self.arrows.intern(arrow)
    }

    pub fn arrow(&self, raw: RawId) -> Option<&Arrow> {
        if (FIRST_ARROW..FIRST_STATE).contains(&raw) {
            Some(&self.arrows[raw - FIRST_ARROW])
        } else {
            None
        }
    }

    /// `bindings` are in ascending order.
    pub fn intern_env(&mut self, bindings: &[Binding]) -> EnvId {
        let Some(last) = bindings.last() else {
            return EMPTY_ENV;
        };
        let owner = last.variable;
        let (number, _) = self.envs.insert(owner, bindings, SmallVec::from_slice);
        FIRST_NONEMPTY_ENV + number
    }

    pub fn bindings(&self, env: EnvId) -> &[Binding] {
        if env == EMPTY_ENV {
            &[]
        } else {
            self.envs.key(env - FIRST_NONEMPTY_ENV)
        }
    }

    pub fn has_productive_binding(&self, env: EnvId) -> bool {
        self.bindings(env)
            .iter()
            .any(|binding| self.tys[binding.ty].productive)
    }

    /// The union of two environments, and whether they share a productive binding.
    pub fn union(&mut self, left: EnvId, right: EnvId) -> (EnvId, bool) {
        if left == EMPTY_ENV {
            return (right, false);
        }
        if right == EMPTY_ENV {
            return (left, false);
        }

        let mut union = Scratch::from_slice(self.bindings(left));
        union.extend_from_slice(self.bindings(right));
        union.sort_unstable();
        let shares_productive = union
            .windows(2)
            .any(|pair| pair[0] == pair[1] && self.tys[pair[0].ty].productive);
        union.dedup();
        (self.intern_env(&union), shares_productive)
    }

    /// Moves the bindings of a λ's copies from the environment into the members of `arrow`.
    pub fn discharge(&mut self, env: EnvId, copies: &[VarId], mut arrow: Arrow) -> Discharged {
        // The copies of one λ are numbered consecutively.
        let first = copies.first().copied().unwrap_or_default();
        let bound = first..first + copies.len() as VarId;

        let mut rest = Scratch::new();
        let mut markers = orders::NONE;
        for &Binding { variable, ty } in self.bindings(env) {
            if bound.contains(&variable) {
                let copy = variable - first;
                arrow.members.push(Member { copy, ty });
                markers |= self.tys[ty].markers;
            } else {
                rest.push(Binding { variable, ty });
            }
        }
        arrow.members.sort_unstable();

        let unchanged = rest.len() == self.bindings(env).len();
        let env = if unchanged {
            env
        } else {
            self.intern_env(&rest)
        };
        Discharged {
            env,
            arrow: self.intern_arrow(arrow),
            markers,
        }
    }
}
