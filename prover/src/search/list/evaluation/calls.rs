//! Evaluates calls, and evaluates them again while they are stale.

use super::state::{Approximation, Call, CallId, Evaluation, Strategy, WORK_PER_CALL};
use super::values::{Argument, Closure, Head, Value, ValueId, trees_of};
use crate::search::ir::code::{Action, FunctionId, Op};
use crate::search::ir::program::Few;
use crate::search::list::languages::Language;
use crate::search::list::sets::Result;
use crate::stack::deeper;

/// Among the arguments of a memoised call, one that is a hole.
const HOLE: ValueId = ValueId::MAX;

impl Evaluation<'_, '_> {
    /// Brings the calls from `first` on up to date, in sweeps from the latest to the earliest.
    pub fn settle(&mut self, first: CallId) -> Result<()> {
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
    pub fn apply(
        &mut self,
        head: Head,
        given: &[ValueId],
        arguments: &[Argument],
    ) -> Result<Language> {
        let given = given.iter().map(|&value| self.values.as_argument(value));
        let all: Vec<Argument> = given.chain(arguments.iter().cloned()).collect();
        deeper(|| match head {
            Head::Code(function) => self.call(function, &all),
            Head::Table(table) => self.look_up(table, &all),
        })
    }

    /// What is known so far of a call's trees. A new call is evaluated at once.
    pub fn call(&mut self, function: FunctionId, arguments: &[Argument]) -> Result<Language> {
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
    pub fn intern_argument(&mut self, argument: &Argument) -> ValueId {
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
