//! The ways to choose which typings are derived.

pub mod agenda;
pub mod compatibility;
pub mod placement;
pub mod runs;
pub mod saturation;
