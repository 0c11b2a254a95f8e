//! Terms, computing on them, and what the derivations of all type systems share.
//!
//! A step of a certificate states only a rule, a type and its premises. Two passes, neither of
//! them recursive, work out the rest:
//!
//! 1. From the roots down, [`placement`] gives each step its term and its scope.
//! 2. From the leaves up, [`derivation`] has one function of `rules` test each step, and compute
//!    its [`environment`], counter and [`output`].
//!
//! So a certificate has no way to misstate a term, an environment or an output.

pub mod compute;
pub mod derivation;
pub mod environment;
mod excerpt;
pub mod output;
pub mod placement;
mod scopes;
pub mod show;
pub mod statement;
pub mod terms;
