//! Evaluates a grammar on weights in place of trees, from below and only on demand.
//!
//! For `S -> Twice A e. Twice f x -> f (f x). A x -> a x.` the analysis finds that `A` gives 2 on 1
//! and 3 on 2, so that `S` gives 3. It never asks what `A` gives on any other weight.
//!
//! - [`levels`] has what stands for a tree, and [`values`] what stands for a term of any sort.
//!   A function is a closure, a table from [`function_tables`], or an opaque value where [`hiding`]
//!   allows one. A strategy chooses among these.
//! - [`evaluator`] evaluates the body of one call from what is known so far. Under a question,
//!   [`branching`] evaluates a terminal at a state.
//! - [`solver`] decides which calls to evaluate, until their results agree.
//! - [`provenance`] records why a call has its result, from which a witness is written. For
//!   closures that takes [`tracing`].
//!
//! [`chart`] is an analysis of its own, for questions about words at order 1.

mod branching;
pub mod chart;
pub mod evaluator;
pub mod function_tables;
pub mod hiding;
pub mod levels;
pub mod provenance;
pub mod solver;
mod tracing;
pub mod values;
