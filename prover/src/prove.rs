//! Runs the searches.

use crate::options::{Options, Proved, Unknown};
use hopump_check::Grammar;

/// Searches for a certificate, and checks it.
pub fn prove(_: &Grammar, _: &Options) -> Result<Proved, Unknown> {
    Err(Unknown("there is no search yet".into()))
}
