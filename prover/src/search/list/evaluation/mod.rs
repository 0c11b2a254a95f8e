//! The least fixed point of a grammar's rules, under one set of caps.
//!
//! Calls are memoised, and each starts out with no trees. When the result of one grows, the calls
//! that have used it become *stale*, and are evaluated again. This file does that, `values` has the
//! arguments by which calls are told apart, and `functions` makes the values of functions. Under
//! the caps there are finitely many values, so an evaluation ends.

mod functions;
mod values;

use super::languages::{Language, Languages};
use super::sets::Result;
use crate::search::interner::Table;
use crate::search::ir::code::{Action, Function, FunctionId, Op, START};
use crate::search::ir::program::{Few, NodeId, Program};
use crate::stack::deeper;
use functions::Demands;
use hopump_kernel::calculus::terms::Terms;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use values::{Argument, Closure, Head, Value, ValueId, Values, trees_of};

type CallId = u32;

/// The call of the start symbol, which is the first to be made.
const START_CALL: CallId = 0;

/// Among the arguments of a memoised call, one that is a hole.
const HOLE: ValueId = ValueId::MAX;

/// The units of work for making a call, beside one for each operation of its function.
const WORK_PER_CALL: usize = 10;

/// How a call is given its trees.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    /// It is evaluated on holes, which each caller then fills. So `F x -> a x` is evaluated once,
    /// and gives `a □`. The value of a function of order 1 is likewise its trees with holes.
    WithHoles,
    /// It is evaluated on the trees themselves, once for each different argument. A function of
    /// order 1 is like any other.
    WithoutHoles,
}

/// What is the same in every evaluation.
pub struct Code<'a> {
    program: &'a Program,
    terms: &'a Terms,
    functions: Vec<Function>,
    /// For each function and each of its parameters, whether a closure may hold on to that. Such a
    /// parameter gets no hole, since those could pile up.
    captured: Vec<Vec<bool>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Call {
    function: FunctionId,
    arguments: Few,
}

/// What a call gives so far, and the calls that have used that.
struct Approximation {
    trees: Language,
    users: Few,
}

struct Evaluation<'a, 'm> {
    code: &'a Code<'a>,
    strategy: Strategy,
    languages: &'a mut Languages<'m>,
    values: Values,

    calls: Table<Call>,
    /// One for each call.
    approximations: Vec<Approximation>,
    /// The call that is being evaluated.
    current: CallId,
    stale: BTreeSet<CallId>,

    /// For each term whose values have been made into function tables.
    demands: FxHashMap<NodeId, Demands>,
    /// The terms whose function tables lack a row that has been demanded.
    incomplete_tables: BTreeSet<NodeId>,
}

impl<'a> Code<'a> {
    pub fn new(program: &'a Program, terms: &'a Terms, functions: Vec<Function>) -> Self {
        Code {
            program,
            terms,
            captured: functions.iter().map(captured_ops).collect(),
            functions,
        }
    }
}

/// For each operation, whether its value goes into one that is a function.
fn captured_ops(function: &Function) -> Vec<bool> {
    let mut captured = vec![false; function.ops.len()];
    for (position, op) in function.ops.iter().enumerate().rev() {
        if captured[position] || op.is_function() {
            for &operand in &op.operands {
                captured[operand as usize] = true;
            }
        }
    }
    captured
}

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

impl Evaluation<'_, '_> {
    /// Brings the calls from `first` on up to date, in sweeps from the latest to the earliest.
    fn settle(&mut self, first: CallId) -> Result<()> {
        let mut previous = CallId::MAX;
        loop {
            let in_this_sweep = self.stale.range(first..previous).next_back();
            let in_next_sweep = self.stale.range(first..).next_back();
            let Some(&call) = in_this_sweep.or(in_next_sweep) else {
                return Ok(());
            };
            self.stale.remove(&call);
            self.update(call)?;
            previous = call;
        }
    }

    /// Evaluates a call once more. If its result grows, its users become stale.
    fn update(&mut self, id: CallId) -> Result<()> {
        let call = self.calls[id].clone();
        let caller = std::mem::replace(&mut self.current, id);
        let new = self.evaluate_body(&call)?;
        self.current = caller;

        let approximation = &mut self.approximations[id as usize];
        let trees = self.languages.union(&[approximation.trees.clone(), new]);
        if trees != approximation.trees {
            approximation.trees = trees;
            self.stale.extend(std::mem::take(&mut approximation.users));
        }
        Ok(())
    }

    fn evaluate_body(&mut self, call: &Call) -> Result<Language> {
        let function = &self.code.functions[call.function as usize];
        self.languages
            .sets
            .charge(WORK_PER_CALL + function.ops.len())?;

        // The value of each operation. The parameters come first.
        let mut results = Vec::with_capacity(function.ops.len());
        let mut next_hole = self.first_hole_of(&call.arguments);
        for &value in &call.arguments {
            if value == HOLE {
                results.push(Argument::Trees(self.languages.hole(next_hole)));
                next_hole += 1;
            } else {
                results.push(self.values.as_argument(value));
            }
        }
        for op in &function.ops[function.arity..] {
            let operands = op
                .operands
                .iter()
                .map(|&operand| results[operand as usize].clone());
            let operands: Vec<Argument> = operands.collect();
            results.push(self.evaluate_op(op, &operands)?);
        }

        match results.swap_remove(function.result as usize) {
            Argument::Trees(trees) => Ok(trees),
            Argument::Function(_) => unreachable!("a function's body is ground"),
        }
    }

    fn evaluate_op(&mut self, op: &Op, operands: &[Argument]) -> Result<Argument> {
        match op.action {
            Action::Call(function) => {
                self.application(op, Head::Code(function), Few::new(), operands)
            }
            Action::Apply => {
                let [Argument::Function(function), arguments @ ..] = operands else {
                    unreachable!("only a function is applied")
                };
                match &self.values[*function] {
                    Value::Closure(closure) => {
                        self.application(op, closure.head, closure.given.clone(), arguments)
                    }
                    _ => self.application(op, Head::Table(*function), Few::new(), arguments),
                }
            }
            Action::Const { terminal, .. } => {
                let trees = self.languages.terminal(terminal, &trees_of(operands))?;
                Ok(Argument::Trees(trees))
            }
            Action::Choice => Ok(Argument::Trees(self.languages.union(&trees_of(operands)))),
            Action::Parameter => unreachable!("the parameters come first"),
            Action::State(_) | Action::Branch(_) => unreachable!("this code has no states"),
        }
    }

    /// Gives more arguments to a head that has been `given` some. They may still be too few.
    fn application(
        &mut self,
        op: &Op,
        head: Head,
        mut given: Few,
        arguments: &[Argument],
    ) -> Result<Argument> {
        if !op.is_function() {
            return Ok(Argument::Trees(self.apply(head, &given, arguments)?));
        }
        for argument in arguments {
            given.push(self.intern_argument(argument));
        }
        let term = op.source;
        let function = self.function_value(Closure { term, head, given })?;
        Ok(Argument::Function(function))
    }

    /// The trees of a head that has all its arguments.
    fn apply(&mut self, head: Head, given: &[ValueId], arguments: &[Argument]) -> Result<Language> {
        let given = given.iter().map(|&value| self.values.as_argument(value));
        let all: Vec<Argument> = given.chain(arguments.iter().cloned()).collect();
        deeper(|| match head {
            Head::Code(function) => self.call(function, &all),
            Head::Table(table) => self.look_up(table, &all),
        })
    }

    /// What is known so far of a call's trees. A new call is evaluated at once.
    fn call(&mut self, function: FunctionId, arguments: &[Argument]) -> Result<Language> {
        let mut key = Few::new();
        let mut fillers = Vec::new();
        let captured = &self.code.captured[function as usize];
        for (argument, &is_captured) in arguments.iter().zip(captured) {
            match argument {
                Argument::Trees(trees) if self.strategy == Strategy::WithHoles && !is_captured => {
                    key.push(HOLE);
                    fillers.push(trees.clone());
                }
                _ => key.push(self.intern_argument(argument)),
            }
        }
        let first_hole = self.first_hole_of(&key);
        if first_hole > self.languages.sets.trees.caps.holes {
            return Ok(self.languages.with_too_many_holes());
        }

        let (id, is_new) = self.calls.insert(Call {
            function,
            arguments: key,
        });
        if is_new {
            self.approximations.push(Approximation {
                trees: self.languages.empty(),
                users: Few::new(),
            });
            self.update(id)?;
        }

        let Approximation { trees, users } = &mut self.approximations[id as usize];
        if users.last() != Some(&self.current) {
            users.push(self.current);
        }
        self.languages.fill(trees, first_hole, &fillers)
    }

    /// A call's own holes are numbered after all that are free in its other arguments.
    fn first_hole_of(&self, arguments: &[ValueId]) -> u32 {
        let values = arguments.iter().filter(|&&value| value != HOLE);
        values
            .map(|&value| self.values.fresh_hole(value))
            .max()
            .unwrap_or(0)
    }

    /// An argument as a part of a call, a closure or a demand. Its trees are capped for that.
    fn intern_argument(&mut self, argument: &Argument) -> ValueId {
        match argument {
            Argument::Function(value) => *value,
            Argument::Trees(trees) => {
                let trees = self.languages.cap_as_argument(trees);
                let fresh_hole = self.languages.fresh_hole(&trees, u32::MAX);
                self.values.intern_trees(trees, fresh_hole)
            }
        }
    }
}
