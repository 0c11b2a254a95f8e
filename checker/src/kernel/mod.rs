//! Terms, computing on them, and what the derivations of all type systems share.

pub mod compute;
pub mod derivation;
pub mod environment;
mod excerpt;
pub mod output;
pub mod show;
pub mod statement;
pub mod terms;
