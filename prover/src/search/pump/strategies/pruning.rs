//! Makes a program simpler by taking away one side of one choice.
//!
//! A choice within an argument multiplies its types in ways that are all real, and nearly all
//! needless for a pump. A pruned program has only trees of the original, so a loop in it is a loop
//! of the original. If it has none, that shows nothing.

use crate::search::ir::program::{Kind, Program};

/// The program without the side that has this turn. The sides of all choices take turns for ever.
pub fn pruned(program: &Program, turn: usize) -> Program {
    let mut candidates = Vec::new();
    for (id, node) in program.nodes.iter().enumerate() {
        if let Kind::OneOf(sides) = &node.kind
            && sides.len() > 1
        {
            candidates.extend((0..sides.len()).map(|side| (id, side)));
        }
    }

    let mut pruned = program.clone();
    if !candidates.is_empty() {
        let (id, side) = candidates[turn % candidates.len()];
        if let Kind::OneOf(sides) = &mut pruned.nodes[id].kind {
            sides.remove(side);
        }
    }
    pruned
}
