//! What an evaluation keeps.

use super::values::Values;
use crate::search::interner::Table;
use crate::search::ir::code::{Function, FunctionId};
use crate::search::ir::program::{Few, NodeId, Program};
use crate::search::list::languages::{Language, Languages};
use hopump_kernel::calculus::terms::Terms;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

pub type CallId = u32;

/// The units of work for making a call, beside one for each operation of its function.
pub const WORK_PER_CALL: usize = 10;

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
    pub program: &'a Program,
    pub terms: &'a Terms,
    pub functions: Vec<Function>,
    /// For each function and each of its parameters, whether a closure may hold on to that. Such a
    /// parameter gets no hole, since those could pile up.
    pub captured: Vec<Vec<bool>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Call {
    pub function: FunctionId,
    pub arguments: Few,
}

/// What a call gives so far, and the calls that have used that.
pub struct Approximation {
    pub trees: Language,
    pub users: Few,
}

pub struct Evaluation<'a, 'm> {
    pub code: &'a Code<'a>,
    pub strategy: Strategy,
    pub languages: &'a mut Languages<'m>,
    pub values: Values,

    pub calls: Table<Call>,
    /// One for each call.
    pub approximations: Vec<Approximation>,
    /// The call that is being evaluated.
    pub current: CallId,
    pub stale: BTreeSet<CallId>,

    /// For each term whose values have been made into function tables.
    pub demands: FxHashMap<NodeId, Demands>,
    /// The terms whose function tables lack a row that has been demanded.
    pub incomplete_tables: BTreeSet<NodeId>,
}

/// The demands on the function tables of one term, and the calls that make those tables.
#[derive(Default)]
pub struct Demands {
    pub rows: Table<Few>,
    pub makers: BTreeSet<CallId>,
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
