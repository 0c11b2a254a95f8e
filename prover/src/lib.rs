//! The prover.

mod options;
mod prove;

pub use hopump_check::{Certificate, Claim, Grammar, ReadOptions, Rejection, Theorem, check, read_grammar};
pub use options::{ChainMode, Options, Progress, Proved, Searches, Unknown};
pub use prove::prove;
