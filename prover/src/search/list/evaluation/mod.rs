//! The least fixed point of a grammar's rules, under one set of caps.
//!
//! Calls are memoised, and each starts out with no trees. When the result of one grows, the calls
//! that have used it become *stale*, and are evaluated again. `calls` does that, `values` has the
//! arguments by which calls are told apart, and `functions` makes the values of functions. Under
//! the caps there are finitely many values, so an evaluation ends.

mod calls;
mod functions;
mod state;
mod values;

pub use state::{Code, Strategy};

use super::languages::{Language, Languages};
use super::sets::Result;
use crate::search::interner::Table;
use crate::search::ir::code::START;
use rustc_hash::FxHashMap;
use state::{CallId, Evaluation};
use std::collections::BTreeSet;
use values::Values;

/// The call of the start symbol, which is the first to be made.
const START_CALL: CallId = 0;

/// The trees of the start symbol.
pub fn evaluate<'a>(
    code: &'a Code<'a>,
    languages: &'a mut Languages,
    strategy: Strategy,
) -> Result<Language> {
    let mut evaluation = Evaluation {
        code,
        strategy,
        languages,
        values: Values::default(),
        calls: Table::default(),
        approximations: Vec::new(),
        current: START_CALL,
        stale: BTreeSet::new(),
        demands: FxHashMap::default(),
        incomplete_tables: BTreeSet::new(),
    };
    evaluation.call(START, &[])?;
    while !evaluation.stale.is_empty() || !evaluation.incomplete_tables.is_empty() {
        evaluation.settle(START_CALL)?;
        // New rows wait until now, so that few tables are made of results that still grow.
        evaluation.schedule_new_rows();
    }
    Ok(evaluation.approximations[START_CALL as usize].trees.clone())
}
