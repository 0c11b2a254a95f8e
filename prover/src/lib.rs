//! Decides whether a higher-order grammar's language is finite or infinite, and proves it.
//!
//! [`prove`] searches for a certificate and has the independent checker, `hopump_check`, accept it.
//! [`sample`], [`explain`] and [`archive`] work on the [`Theorem`] that results.
//!
//! Only the items documented here are stable.
//!
//! ```
#![doc = include_str!("../examples/doubling.rs")]
//! ```

mod archive;
mod bound;
mod chain;
mod flow;
mod hog;
mod meter;
mod options;
mod program;
mod prove;
mod pump;
mod report;
mod sample;
mod table;

pub use archive::{ArchiveError, archive};
pub use chain::{TripleChain, chain_of_triple};
pub use hopump_check::{
    Certificate, Claim, Grammar, ReadError, ReadOptions, Rejection, Source, Theorem, check, read_grammar,
};
pub use options::{ChainMode, Options, Progress, Proved, Unknown};
pub use prove::prove;
pub use report::{ReportFormat, explain};
pub use sample::{Sample, SampleError, SampleFormat, sample};

#[doc(hidden)]
pub use {chain::embeds, hog::hog_file, options::Searches, sample::sample_triple};
