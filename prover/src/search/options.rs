//! What a caller asks of the prover, and what it gets back.

use hopump_check::{Rejection, Theorem};
use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Whether to go on from a pump to a strict chain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChainMode {
    /// Try within a fixed amount of work, and else keep the pump alone.
    #[default]
    Auto,
    /// Try until a limit is reached, and fail without a chain. A finite language needs none.
    Require,
    /// Keep the pump alone.
    Skip,
}

/// What is already known when a search goes on for more. The command line keeps it, in case it has
/// to end the search from outside.
#[doc(hidden)]
pub enum Interim {
    /// The search for a first proof is over. What it has found is still to be improved and checked.
    Searched,
    /// There is a pump, and the search for its chain begins.
    Pump,
    /// There is this bound, and the search for the least one begins.
    Bound(Box<Theorem>),
}

/// Receives a short description of what the search is doing, a few times a second.
pub type Progress = Arc<dyn Fn(&str) + Send + Sync>;

/// Settings for [`prove`](crate::prove). Start from `Options::default()`.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    pub chain: ChainMode,
    /// For a finite language, go on to the least bound that can be proved in time.
    pub tight: bool,
    /// 60 seconds by default.
    pub timeout: Duration,
    /// The resident memory of the whole process at which the search gives up. 2,000 MB by default.
    /// The search checks it between its steps, so the peak can be higher.
    pub memory_mb: u64,
    pub progress: Option<Progress>,
    /// When the time began to count, if that was before the search.
    #[doc(hidden)]
    pub started: Option<Instant>,
    #[doc(hidden)]
    pub interim: Option<Arc<dyn Fn(Interim) + Send + Sync>>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            chain: ChainMode::Auto,
            tight: false,
            timeout: Duration::from_secs(60),
            memory_mb: 2_000,
            progress: None,
            started: None,
            interim: None,
        }
    }
}

/// A theorem that the checker has accepted. Its certificate is [`Theorem::certificate`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proved {
    pub theorem: Theorem,
    /// Why the theorem is weaker than was asked for: it has no chain, or its bound may not be the
    /// least.
    pub shortfall: Option<String>,
}

/// Why a search ended without a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unknown(pub(crate) String);

impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Unknown {}

/// The checker's rejection of a proof that a search has found, as the reason for having none.
pub(crate) fn refused(rejection: Rejection) -> Unknown {
    Unknown(format!("the checker refuses what was found: {rejection}"))
}
