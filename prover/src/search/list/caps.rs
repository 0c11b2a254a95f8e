//! The caps that keep one evaluation finite, and which of them have caused a gap.

use std::ops::{BitOr, BitOrAssign};

/// The most nodes of a tree that is listed. Sizes stop growing just above it, and so never
/// overflow.
pub const MOST_NODES: u32 = 10_000_000;

/// Higher first caps would save evaluations on a few grammars, and slow the first one on all.
const FIRST_CAPS: Caps = Caps {
    set_size: 20,
    tree_size: 32,
    argument_size: 4,
    holes: 4,
};

#[derive(Clone, Copy)]
pub struct Caps {
    /// The trees in a set that have the same holes.
    pub set_size: usize,
    /// The size of any tree.
    pub tree_size: u32,
    /// The size of a tree in an argument by which a call is memoised.
    pub argument_size: u32,
    /// The holes of a tree.
    pub holes: u32,
}

/// A set of caps, with a bit for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Causes(pub u32);

impl Caps {
    /// The caps of the first evaluation, when so many trees are wanted.
    pub fn first(wanted: usize) -> Caps {
        Caps {
            set_size: FIRST_CAPS.set_size.min(wanted),
            ..FIRST_CAPS
        }
    }
}

impl Causes {
    pub const NONE: Causes = Causes(0);
    pub const SET_SIZE: Causes = Causes(1);
    pub const TREE_SIZE: Causes = Causes(2);
    pub const ARGUMENT_SIZE: Causes = Causes(4);
    pub const HOLES: Causes = Causes(8);

    pub fn contains(self, causes: Causes) -> bool {
        self.0 & causes.0 == causes.0
    }
}

impl BitOr for Causes {
    type Output = Causes;

    fn bitor(self, other: Causes) -> Causes {
        Causes(self.0 | other.0)
    }
}

impl BitOrAssign for Causes {
    fn bitor_assign(&mut self, other: Causes) {
        self.0 |= other.0;
    }
}
