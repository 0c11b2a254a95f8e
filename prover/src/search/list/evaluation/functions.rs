//! The values of functions: closures where those are few, and else function tables.
//!
//! Under `F f -> f e | F (Twice f)` the closures `Twice f`, `Twice (Twice f)`, … nest without end.
//! So a closure that holds another from the same term becomes a *function table* of its results,
//! and under the caps there are finitely many of those.
//!
//! A table has a row for each *demand*: a list of arguments, other than holes, on which some table
//! of the same term has been looked up. A new demand gets no trees at first. The calls that make
//! those tables are then evaluated again, with one more row.

use super::state::{CallId, Evaluation, Strategy, WORK_PER_CALL};
use super::values::{Argument, Closure, FunctionTable, Value, ValueId, trees_of};
use crate::search::ir::program::{Few, NodeId};
use crate::search::list::languages::Language;
use crate::search::list::sets::Result;
use hopump_kernel::calculus::terms::GROUND;
use hopump_kernel::grammar::Sort;

/// A function's result on one demand, and on so many holes for its other arguments.
struct Row {
    trees: Language,
    holes: u32,
}

impl Evaluation<'_, '_> {
    /// The value of a term that is still a function.
    pub fn function_value(&mut self, closure: Closure) -> Result<ValueId> {
        if self.takes_only_holes(closure.term) || self.values.is_nested(&closure) {
            self.tabulate(&closure)
        } else {
            Ok(self.values.intern_closure(closure))
        }
    }

    /// The trees of a function table on all its arguments.
    pub fn look_up(&mut self, table: ValueId, arguments: &[Argument]) -> Result<Language> {
        let Value::Table(table) = self.values[table].clone() else {
            unreachable!("the head is a function table")
        };
        let demand = self.demand_for(arguments)?;
        let first_hole = table.fresh_hole.max(self.values.fresh_hole_of_all(&demand));
        if first_hole > self.languages.sets.trees.caps.holes {
            return Ok(self.languages.with_too_many_holes());
        }

        let row = match table.term {
            Some(term) => self.row_number(term, demand),
            None => 0,
        };
        match table.rows.get(row as usize) {
            Some(contexts) => self
                .languages
                .fill(contexts, first_hole, &trees_of(arguments)),
            None => Ok(self.languages.empty()),
        }
    }

    /// Has the calls that make incomplete tables evaluated again.
    pub fn schedule_new_rows(&mut self) {
        for term in std::mem::take(&mut self.incomplete_tables) {
            self.stale.extend(&self.demands[&term].makers);
        }
    }

    /// A demand holds no closures, since those could nest through it.
    fn demand_for(&mut self, arguments: &[Argument]) -> Result<Few> {
        let mut demand = Few::new();
        for argument in arguments {
            match *argument {
                Argument::Function(function) => demand.push(self.as_table(function)?),
                Argument::Trees(_) => match self.strategy {
                    Strategy::WithHoles => {}
                    Strategy::WithoutHoles => demand.push(self.intern_argument(argument)),
                },
            }
        }
        Ok(demand)
    }

    fn row_number(&mut self, term: NodeId, demand: Few) -> u32 {
        let demands = self.demands.entry(term).or_default();
        let (number, is_new) = demands.rows.insert(demand);
        if is_new {
            self.incomplete_tables.insert(term);
        }
        number
    }

    fn takes_only_holes(&self, term: NodeId) -> bool {
        self.strategy == Strategy::WithHoles && self.code.program.node(term).order == 1
    }

    fn as_table(&mut self, function: ValueId) -> Result<ValueId> {
        match &self.values[function] {
            Value::Closure(closure) => self.tabulate(&closure.clone()),
            Value::Table(_) | Value::Trees(_) => Ok(function),
        }
    }

    fn tabulate(&mut self, closure: &Closure) -> Result<ValueId> {
        let table = if self.takes_only_holes(closure.term) {
            self.table_on_holes(closure)?
        } else {
            self.table_on_demands(closure)?
        };
        Ok(self.values.intern_table(table))
    }

    /// The table with one row: the function's trees, with holes for its arguments.
    fn table_on_holes(&mut self, closure: &Closure) -> Result<FunctionTable> {
        let first_hole = self.values.fresh_hole_of_closure(closure);
        let row = self.row(closure, &[])?;

        // The trees may have fewer free holes than the closure. The holes for the arguments then
        // move down, so that equal functions get equal tables.
        let fresh_hole = self.languages.fresh_hole(&row.trees, first_hole);
        let lower = fresh_hole..fresh_hole + row.holes;
        let lower: Vec<Language> = lower.map(|hole| self.languages.hole(hole)).collect();
        let trees = self.languages.fill(&row.trees, first_hole, &lower)?;
        Ok(FunctionTable {
            term: None,
            fresh_hole,
            rows: [trees].into(),
        })
    }

    /// The table with a row for each demand that has been made so far.
    fn table_on_demands(&mut self, closure: &Closure) -> Result<FunctionTable> {
        let demands = self.demands.entry(closure.term).or_default();
        demands.makers.insert(self.current);
        let count = demands.rows.len() as u32;

        let mut rows = Vec::new();
        for number in 0..count {
            let demand = self.demands[&closure.term].rows[number].clone();
            rows.push(self.row(closure, &demand)?.trees);
        }
        // A new demand that gets no trees must not make the table a new value.
        while rows.last().is_some_and(is_empty) {
            rows.pop();
        }
        Ok(FunctionTable {
            term: Some(closure.term),
            fresh_hole: self.values.fresh_hole_of_closure(closure),
            rows: rows.into(),
        })
    }

    fn row(&mut self, closure: &Closure, demand: &[ValueId]) -> Result<Row> {
        let (arguments, holes) = self.arguments_for(closure, demand);
        self.languages.sets.charge(WORK_PER_CALL)?;

        // Each approximation of a result that still grows would be a table of its own. So the calls
        // that are new here are brought to their fixed point first.
        let first_new_call = self.calls.len() as CallId;
        loop {
            let trees = self.apply(closure.head, &closure.given, &arguments)?;
            let has_settled = self.stale.range(first_new_call..).next().is_none();
            if has_settled {
                let trees = self.languages.cap_as_argument(&trees);
                return Ok(Row { trees, holes });
            }
            self.settle(first_new_call)?;
        }
    }

    /// The arguments that a closure still lacks, from a demand and new holes, and how many are
    /// holes.
    fn arguments_for(&mut self, closure: &Closure, demand: &[ValueId]) -> (Vec<Argument>, u32) {
        let after_closure = self.values.fresh_hole_of_closure(closure);
        let first_hole = after_closure.max(self.values.fresh_hole_of_all(demand));

        let mut arguments = Vec::new();
        let mut holes = 0;
        let mut demanded = demand.iter();
        let mut sort = self.code.program.node(closure.term).sort;
        while let Sort::Arrow(from, to) = self.code.terms.sort(sort) {
            if self.strategy == Strategy::WithHoles && from == GROUND {
                arguments.push(Argument::Trees(self.languages.hole(first_hole + holes)));
                holes += 1;
            } else if let Some(&value) = demanded.next() {
                arguments.push(self.values.as_argument(value));
            }
            sort = to;
        }
        (arguments, holes)
    }
}

fn is_empty(language: &Language) -> bool {
    language.iter().all(|set| set.is_empty())
}
