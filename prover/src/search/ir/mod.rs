//! The intermediate representations that the searches run on.
//!
//! A grammar first becomes a [`program`]: a graph of terms, on which [`flow`] finds which functions
//! may meet which arguments. The searches for pumps and chains work on that. For bounds and lists,
//! [`lambda_lifting`] goes on to first-order [`code`], in which [`loops`] finds the recursion.
//! Under a question, [`states`] specialises that code to each state of the automaton.

pub mod code;
pub mod flow;
pub mod lambda_lifting;
pub mod loops;
pub mod program;
pub mod states;
