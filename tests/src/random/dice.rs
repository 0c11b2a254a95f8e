//! Random numbers that are the same on every machine.
//!
//! Tests and benchmarks name a grammar by its seed. One draw more or fewer, or two in another
//! order, gives every seed another grammar.

use fastrand::Rng;

pub const HIGHEST_ORDER: u32 = 4;

/// A different number for each seed and order.
pub fn combined_seed(seed: u64, order: u32) -> u64 {
    let orders = u64::from(HIGHEST_ORDER) + 1;
    seed.wrapping_mul(orders).wrapping_add(order.into())
}

pub struct Dice(Rng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        // Close seeds of fastrand give streams that are alike at first, so draw the real seed.
        Dice(Rng::with_seed(seed).fork())
    }

    /// Drawn as a `u32`, since a `usize` would give other numbers on other machines.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.u32(..bound as u32) as usize
    }

    pub fn between(&mut self, least: u32, most: u32) -> u32 {
        self.0.u32(least..=most)
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub fn one_in(&mut self, outcomes: usize) -> bool {
        self.below(outcomes) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
