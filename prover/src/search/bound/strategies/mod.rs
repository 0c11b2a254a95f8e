//! The ways to set up the analysis. There is one enum for each thing that may be sought.
//!
//! - [`Strategy`], for any upper bound.
//! - [`ExactStrategy`], for the true maximum and a tree that attains it.
//! - [`EmptinessStrategy`], for whether there is a tree at all.
//!
//! The variants of an enum take turns under a [`schedule`], and the first to succeed wins. Most of
//! them are a plan for [`deepening`]. The opaque ones are [`taming`], and a chart is [`parsing`].

mod any_bound;
mod deepening;
mod emptiness;
mod exact;
mod parsing;
pub mod schedule;
mod taming;

pub use any_bound::Strategy;
pub use emptiness::EmptinessStrategy;
pub use exact::ExactStrategy;
