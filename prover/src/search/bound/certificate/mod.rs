//! Writes what an analysis has found as a certificate's bound. Nothing here searches.
//!
//! - [`upper`] writes the queries of a stable analysis as an upper bound.
//! - [`witness`] writes the provenance of an analysis as a lower bound.
//! - [`from_chart`] writes a chart as either.
//!
//! All three write into a [`draft`], whose entries [`groups`] puts in order at the end.

pub mod draft;
pub mod from_chart;
mod groups;
pub mod upper;
pub mod witness;
