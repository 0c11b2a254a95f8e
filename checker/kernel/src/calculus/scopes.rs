//! The Abs steps of a derivation, as a tree in which a variable finds its binder.
//!
//! A walk from one Abs step to the next would take time linear in the variable's index, and so
//! quadratic in all. With one shortcut for each step, as in a Fenwick tree, it is polylogarithmic.

use crate::index::StepId;

/// Where an Abs step stands among the Abs steps of its scope.
#[derive(Clone, Copy)]
struct Nesting {
    /// The number of Abs steps in its scope.
    depth: u32,
    /// The innermost of them. It means nothing at depth 0, and nor does the shortcut.
    parent: StepId,
    /// The one of them whose depth is this depth without its lowest set bit.
    shortcut: StepId,
}

pub struct Scopes {
    /// An entry for each step, of which only those of Abs steps are read.
    nesting: Vec<Nesting>,
}

impl Scopes {
    /// At first no step lies in the scope of another.
    pub fn new(steps: usize) -> Self {
        let outermost = Nesting {
            depth: 0,
            parent: StepId(0),
            shortcut: StepId(0),
        };
        Scopes {
            nesting: vec![outermost; steps],
        }
    }

    /// Puts one Abs step directly into the scope of another, whose own place is settled.
    pub fn nest(&mut self, abs: StepId, parent: StepId) {
        let depth = self.nesting[parent.at()].depth + 1;
        let without_lowest_bit = depth & (depth - 1);
        self.nesting[abs.at()] = Nesting {
            depth,
            parent,
            shortcut: self.enclosing(parent, without_lowest_bit),
        };
    }

    /// The Abs step that binds this de Bruijn index, where `nearest` binds index 0.
    pub fn binder(&self, nearest: StepId, index: u32) -> StepId {
        self.enclosing(nearest, self.nesting[nearest.at()].depth - index)
    }

    /// Goes outwards from an Abs step to the one at this depth.
    fn enclosing(&self, mut abs: StepId, depth: u32) -> StepId {
        while self.nesting[abs.at()].depth > depth {
            let Nesting {
                parent, shortcut, ..
            } = self.nesting[abs.at()];
            let overshoots = self.nesting[shortcut.at()].depth < depth;
            abs = if overshoots { parent } else { shortcut };
        }
        abs
    }
}
