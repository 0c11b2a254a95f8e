//! A regular expression as a flat list, so that nesting costs no stack.

use crate::characters::set::CharSet;

#[derive(Clone, PartialEq, Eq)]
pub enum Piece {
    /// One character of a set, which is not empty.
    Class(CharSet),
    Open,
    Close,
    Bar,
    /// Repeats what stands before it.
    Repeat {
        least: u32,
        most: Option<u32>,
    },
}

/// A piece, and its byte offset in the pattern.
pub struct Placed {
    pub piece: Piece,
    pub at: usize,
}
