//! The two ways in which the search for a chain fails.

use crate::search::options::Unknown;
use hopump_kernel::rejection::Rejection;

pub const OUT_OF_WORK: &str = "the work allowed ran out";

pub enum Failure {
    /// A limit of the user's has been reached, and the whole run must stop.
    Limit(Unknown),
    /// This attempt has failed, for this reason. Another may succeed.
    NoChain(String),
}

pub fn no_chain<T>(reason: &str) -> Result<T, Failure> {
    Err(Failure::NoChain(reason.into()))
}

impl From<Unknown> for Failure {
    fn from(limit: Unknown) -> Self {
        Failure::Limit(limit)
    }
}

/// The search sets the checker's budget itself, so running out of that ends only the attempt.
impl From<Rejection> for Failure {
    fn from(rejection: Rejection) -> Self {
        Failure::NoChain(match rejection {
            Rejection::Limit { .. } => "the terms are too large for the work allowed".into(),
            other => format!("the checker refuses a step: {other}"),
        })
    }
}
