//! The level of a terminal at a state.

use super::levels::{Level, NONE, Scale};
use crate::search::ir::code::Branching;
use crate::search::ir::program::Few;

/// Each method takes the level of the operand at each position.
impl Branching {
    fn sum(&self, way: &Few, scale: Scale, level: impl Fn(u32) -> Level) -> Level {
        scale.sum(self.counted, way.iter().map(|&position| level(position)))
    }

    pub fn level(&self, scale: Scale, level: impl Fn(u32) -> Level + Copy) -> Level {
        match self.refuting {
            true if self
                .transitions
                .iter()
                .any(|way| way.iter().all(|&it| level(it) == NONE)) =>
            {
                NONE
            }
            true => Level::Top,
            false => self
                .transitions
                .iter()
                .map(|way| self.sum(way, scale, level))
                .fold(NONE, Level::join),
        }
    }

    /// The positions that show that its level is no higher.
    pub fn limiting(&self, level: impl Fn(u32) -> Level) -> Few {
        if self.refuting {
            let met = self
                .transitions
                .iter()
                .find(|way| way.iter().all(|&it| level(it) == NONE));
            return met.cloned().unwrap_or_default();
        }
        let mut all = Few::new();
        for way in &self.transitions {
            match way.iter().find(|&&it| level(it) == NONE) {
                Some(&stuck) => all.push(stuck),
                None => all.extend_from_slice(way),
            }
        }
        all
    }

    /// The positions that show that its level is at least `least`.
    pub fn attaining(
        &self,
        least: Level,
        scale: Scale,
        level: impl Fn(u32) -> Level + Copy,
    ) -> Few {
        if self.refuting {
            return self
                .transitions
                .iter()
                .filter_map(|way| way.iter().copied().find(|&it| level(it) != NONE))
                .collect();
        }
        let best = self
            .transitions
            .iter()
            .find(|way| self.sum(way, scale, level) >= least);
        best.expect("a terminal is as great as one of its transitions")
            .clone()
    }
}
