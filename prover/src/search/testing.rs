//! The searches as tests call them: each alone, and under a limit on work. Nothing here is stable.

use super::chain::{TripleChain, chain_of_triple_with};
use super::list::list_with;
use super::meter::Meter;
use super::options::{ChainMode, Options, Proved, Unknown};
use super::prove::prove_with;
use hopump_check::Grammar;
use std::ops::ControlFlow;
use std::time::Duration;

pub use super::bound::{EmptinessStrategy, Strategy};
pub use super::selection::Searches;

/// The settings of [`Options`] that steer a search, and two more.
#[derive(Clone, Copy, Debug)]
pub struct TestOptions {
    pub chain: ChainMode,
    pub tight: bool,
    pub timeout: Duration,
    pub memory_mb: u64,
    pub searches: Searches,
    /// Gives up after this many units of work. Unlike a timeout, that is the same on every machine.
    pub work: Option<u64>,
}

impl Default for TestOptions {
    fn default() -> Self {
        let usual = Options::default();
        TestOptions {
            chain: usual.chain,
            tight: usual.tight,
            timeout: usual.timeout,
            memory_mb: usual.memory_mb,
            searches: Searches::Both,
            work: None,
        }
    }
}

impl TestOptions {
    fn options(&self) -> Options {
        Options {
            chain: self.chain,
            tight: self.tight,
            timeout: self.timeout,
            memory_mb: self.memory_mb,
            ..Options::default()
        }
    }
}

/// As [`crate::prove`].
pub fn prove(grammar: &Grammar, test: &TestOptions) -> Result<Proved, Unknown> {
    let options = test.options();
    let mut meter = Meter::with_work_limit(&options, test.work);
    prove_with(grammar, &options, test.searches, &mut meter)
}

/// As [`crate::chain_of_triple`].
pub fn chain_of_triple(
    grammar: &Grammar,
    names: [&str; 3],
    at: Option<(u32, u32)>,
    test: &TestOptions,
) -> Result<TripleChain, Unknown> {
    let options = test.options();
    let meter = Meter::with_work_limit(&options, test.work);
    chain_of_triple_with(grammar, names, at, meter)
}

/// As [`crate::list`].
pub fn list(
    grammar: &Grammar,
    most: usize,
    test: &TestOptions,
    take: impl FnMut(Vec<u32>) -> ControlFlow<()>,
) -> Result<(), Unknown> {
    let options = test.options();
    let meter = Meter::with_work_limit(&options, test.work);
    list_with(grammar, most, meter, take)
}
