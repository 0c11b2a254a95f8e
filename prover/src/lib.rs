//! The prover.

mod archive;
mod bound;
mod chain;
mod flow;
mod meter;
mod options;
mod program;
mod prove;
mod pump;
mod report;
mod sample;
mod table;

pub use archive::{ArchiveError, archive};
pub use chain::{TripleChain, chain_of_triple, embeds};
pub use hopump_check::{Certificate, Claim, Grammar, ReadOptions, Rejection, Theorem, check, read_grammar};
pub use options::{ChainMode, Options, Progress, Proved, Searches, Unknown};
pub use prove::prove;
pub use report::{ReportFormat, explain};
pub use sample::{Sample, SampleError, SampleFormat, sample, sample_triple};
