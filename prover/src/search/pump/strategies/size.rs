//! The two sizes of program at which the strategies change their ways.

use crate::search::ir::program::Program;

/// Below this many nodes a search can afford to look wider at once, and so finds a smaller pump.
const TINY: usize = 200;

/// Below this many nodes a round of saturation takes about a millisecond, so no shortcut pays.
const LARGE: usize = 2_000;

pub fn is_tiny(program: &Program) -> bool {
    program.nodes.len() < TINY
}

pub fn is_large(program: &Program) -> bool {
    program.nodes.len() >= LARGE
}
