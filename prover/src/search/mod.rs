//! The searches for certificates. `docs/contributing/search.md` follows an example through them.
//!
//! [`prove()`] runs two searches side by side: [`pump`] for an infinite language, and [`bound`] for
//! a finite one. From a pump, [`chain`] goes on to a strict chain. From a bound, [`sharpen`] goes
//! on to a witness and the true maximum. In the end [`accept`] has the checker accept the proof.
//! [`list`] stands apart: it finds the smallest trees, and proves nothing.

mod accept;
mod bound;
pub mod chain;
mod derivation;
mod graph;
mod interner;
mod ir;
pub mod list;
mod meter;
pub mod options;
mod prove;
mod pump;
mod selection;
mod sharpen;
pub mod testing;

pub use prove::prove;
