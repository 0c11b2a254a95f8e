//! The rules behind each claim, with a file for each type system.

pub mod bound;
pub mod chain;
pub mod pump;
