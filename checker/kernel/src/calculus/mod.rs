//! Terms, computing on them, and what the derivations of all type systems share.

pub mod compute;
pub mod derivation;
pub mod environment;
mod excerpt;
pub mod output;
pub mod show;
pub mod statement;
pub mod terms;

// What the rules are written with.
pub(crate) use compute::{Head, Triple};
pub(crate) use derivation::{Goal, Placed, place, used};
pub(crate) use environment::{Binding, Environment};
pub(crate) use output::{Input, Transformer};
pub(crate) use show::Set;
pub(crate) use statement::{Context, Statement};
pub(crate) use terms::{BRANCH, END, GROUND, Symbol, Term, Terms, UNNAMED};
