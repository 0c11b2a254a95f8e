//! Function values as closures, never merged. Each application is then exact and cheap, however large the
//! numbers, but the analysis ends only if the grammar builds finitely many closures.

use super::lambda_lifting::{Code, FunctionId};
use super::levels::{BOTTOM, ValueId};
use crate::search::interner::Table;

/// Sets closures apart from ground values.
const TAG: ValueId = 1 << 31;

pub struct Closures {
    arities: Vec<usize>,
    table: Table<(FunctionId, Vec<ValueId>)>,
    /// For each closure that has all its arguments, what is known of its result.
    results: Vec<ValueId>,
    /// The closures whose results have been looked up since the caller last took them.
    pub read: Vec<ValueId>,
}

impl Closures {
    pub fn new(code: &Code) -> Self {
        let arities = code.functions.iter().map(|function| function.parameters.len()).collect();
        Closures { arities, table: Table::default(), results: Vec::new(), read: Vec::new() }
    }

    pub fn holds(value: ValueId) -> bool {
        value & TAG != 0
    }

    pub fn closure(&mut self, function: FunctionId, arguments: Vec<ValueId>) -> ValueId {
        let closure = self.table.intern((function, arguments));
        self.results.resize(self.table.len(), BOTTOM);
        closure | TAG
    }

    pub fn apply(&mut self, closure: ValueId, arguments: &[ValueId]) -> ValueId {
        let (function, first) = &self.table[closure & !TAG];
        let (function, all) = (*function, [first, arguments].concat());
        let complete = all.len() == self.arities[function as usize];
        let applied = self.closure(function, all);
        if !complete {
            return applied;
        }
        self.read.push(applied);
        self.results[(applied & !TAG) as usize]
    }

    pub fn set_result(&mut self, closure: ValueId, result: ValueId) {
        self.results[(closure & !TAG) as usize] = result;
    }
}
