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

mod report;
mod search;
mod stack;

pub use hopump_check::{
    Ask, Certificate, Claim, Grammar, Notation, ReadError, ReadOptions, Rejection, Source, Theorem,
    check, read_grammar,
};
pub use report::archive::{ArchiveError, archive};
pub use report::explain::{ReportFormat, explain};
pub use report::sample::{Sample, SampleError, SampleFormat, sample};
pub use search::chain::{TripleChain, chain_of_triple};
pub use search::options::{ChainMode, Options, Progress, Proved, Unknown};
pub use search::prove;

// For the command line and the tests.
#[doc(hidden)]
pub use report::archive::{LatexReports, deposit, zipped};
#[doc(hidden)]
pub use report::hog::hog_file;
#[doc(hidden)]
pub use report::limits::JSON_BYTES;
#[doc(hidden)]
pub use report::origin::{Original, translation_file};
#[doc(hidden)]
pub use report::sample::{TreeNotation, TreeWriter, sample_triple};
#[doc(hidden)]
pub use search::chain::embeds;
#[doc(hidden)]
pub use search::list::list;
#[doc(hidden)]
pub use search::options::Interim;
#[doc(hidden)]
pub use search::testing;
