//! The level of a terminal at a state of a question's automaton.
//!
//! Usually a level is that of the trees which the state accepts, so it is the greatest over the
//! transitions. Under a property it is `Top` if the state rejects a tree, and else `none`. One
//! transition whose moves are all `none` then keeps the terminal at `none`.

use super::levels::{Level, NONE, Scale};
use crate::search::ir::code::Branching;
use crate::search::ir::program::Few;

/// Each method takes `level`, which gives the level of the operand at a position.
impl Branching {
    pub fn level(&self, scale: Scale, level: impl Fn(u32) -> Level + Copy) -> Level {
        if self.refuting {
            return match self.accepting_transition(level) {
                Some(_) => NONE,
                None => Level::Top,
            };
        }

        let mut greatest = NONE;
        for moves in &self.transitions {
            greatest = greatest.join(self.transition_level(moves, scale, level));
        }
        greatest
    }

    /// The positions of the operands that show that its level is no higher.
    pub fn limiting(&self, level: impl Fn(u32) -> Level) -> Few {
        if self.refuting {
            return self
                .accepting_transition(level)
                .cloned()
                .unwrap_or_default();
        }

        let mut positions = Few::new();
        for moves in &self.transitions {
            match moves.iter().find(|&&position| level(position) == NONE) {
                Some(&stuck) => positions.push(stuck),
                None => positions.extend_from_slice(moves),
            }
        }
        positions
    }

    /// The positions of the operands that show that its level is at least `least`.
    pub fn attaining(
        &self,
        least: Level,
        scale: Scale,
        level: impl Fn(u32) -> Level + Copy,
    ) -> Few {
        if self.refuting {
            let rejected_move = |moves: &Few| {
                let mut positions = moves.iter().copied();
                positions.find(|&position| level(position) != NONE)
            };
            return self.transitions.iter().filter_map(rejected_move).collect();
        }

        self.transitions
            .iter()
            .find(|moves| self.transition_level(moves, scale, level) >= least)
            .expect("a terminal is as great as one of its transitions")
            .clone()
    }

    fn transition_level(&self, moves: &Few, scale: Scale, level: impl Fn(u32) -> Level) -> Level {
        let children = moves.iter().map(|&position| level(position));
        scale.sum(u64::from(self.counted), children)
    }

    /// Under a property, the first transition none of whose moves rejects.
    fn accepting_transition(&self, level: impl Fn(u32) -> Level) -> Option<&Few> {
        let accepts = |moves: &&Few| moves.iter().all(|&position| level(position) == NONE);
        self.transitions.iter().find(accepts)
    }
}
