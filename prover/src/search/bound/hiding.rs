//! Which terms are read as opaque values, so that what they compute is never looked at.
//!
//! Any term may be, if all that it names is tame. But its opaque value is greater than those of its
//! variables, so a term that carries a value round a loop has to be looked at.

use super::levels::{Level, NONE};
use crate::search::ir::code::{Action, Function, FunctionId, Op, OpId, Origin};
use std::cell::Cell;

/// How a function is known to be tame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tame {
    Not,
    /// It is not recursive, and all that it names is tame.
    Plainly,
    ByAnalysis,
}

pub struct Hiding<'a> {
    code: &'a [Function],
    /// Whether to hide small functions too, such as booleans.
    eager: bool,
    /// The functions that are named from outside their cycle, with the called before the calling.
    pub entrances: Vec<FunctionId>,
    pub tame: Vec<Cell<Tame>>,
    /// For each function, whether it can make a weight large: whether it, or one that it names, has a
    /// counted letter or applies a parameter to that parameter's own result.
    large: Vec<bool>,
    /// For each operation, whether it helps to carry a value round a loop.
    carries: Vec<Vec<bool>>,
}

impl<'a> Hiding<'a> {
    pub fn new(code: &'a [Function], eager: bool) -> Self {
        let mut order = Vec::from_iter(0..code.len() as FunctionId);
        order.sort_by_key(|&id| code[id as usize].component);
        let mut carries = Vec::from_iter(
            code.iter()
                .map(|function| Vec::from_iter(function.ops.iter().map(|op| op.carries))),
        );
        let [mut named, mut lettered, mut large] = [(); 3].map(|()| vec![false; code.len()]);
        for id in order.iter().map(|&id| id as usize) {
            let (function, mut letters) = (&code[id], Vec::new());
            for op in &function.ops {
                let repeats =
                    |&argument: &OpId| function.op(argument).operands.contains(&op.operands[0]);
                let (letter, is_large) = match op.action {
                    Action::Call(callee) => {
                        named[callee as usize] |=
                            code[callee as usize].component != function.component;
                        (lettered[callee as usize], large[callee as usize])
                    }
                    Action::Const { counted, .. } => (counted, counted),
                    _ => (
                        false,
                        op.action == Action::Apply && op.arguments().iter().any(repeats),
                    ),
                };
                letters
                    .push(letter || op.operands.iter().any(|&operand| letters[operand as usize]));
                (lettered[id], large[id]) = (lettered[id] || letter, large[id] || is_large);
            }
            // An operand that has no letter to add to what is carried may be an identity of any size.
            for (position, op) in function.ops.iter().enumerate().rev() {
                for &operand in op
                    .operands
                    .iter()
                    .filter(|&&operand| !letters[operand as usize])
                {
                    carries[id][operand as usize] |= carries[id][position];
                }
            }
        }
        let entrances = order
            .into_iter()
            .filter(|&id| id == 0 || named[id as usize])
            .collect();
        Hiding {
            code,
            eager,
            entrances,
            tame: vec![Cell::new(Tame::Not); code.len()],
            large,
            carries,
        }
    }

    fn together(&self, one: FunctionId, other: FunctionId) -> bool {
        self.code[one as usize].component == self.code[other as usize].component
    }

    /// Whether `caller` may take `callee` to be tame.
    pub fn may_cite(&self, caller: FunctionId, callee: FunctionId) -> bool {
        self.tame[callee as usize].get() != Tame::Not && !self.together(caller, callee)
    }

    /// For each operation the greatest level of its variables, or `Top` if it is not known to be tame.
    pub fn greatest_parts(&self, id: FunctionId, mut levels: Vec<Level>) -> Vec<Level> {
        for op in &self.code[id as usize].ops[levels.len()..] {
            let wild = matches!(op.action, Action::Call(callee) if !self.may_cite(id, callee));
            let parts = op.operands.iter().map(|&operand| levels[operand as usize]);
            levels.push(parts.fold(if wild { Level::Top } else { NONE }, Level::max));
        }
        levels
    }

    /// A plainly tame function is looked at only where it may carry a value, so it hides less.
    pub fn hides(&self, function: FunctionId, position: usize, op: &Op) -> bool {
        let Action::Call(callee) = op.action else {
            return false;
        };
        let (large, plainly) = (
            self.large[callee as usize],
            self.tame[function as usize].get() == Tame::Plainly,
        );
        !self.carries[function as usize][position]
            && if self.eager {
                large || !plainly
            } else {
                large && !plainly
            }
    }

    /// Whether a call gets the greatest levels that its loop has passed so far. The calls of a loop then
    /// form one chain, however many ways there are round it.
    pub fn widens(&self, caller: FunctionId, op: &Op) -> bool {
        let Action::Call(callee) = op.action else {
            return false;
        };
        self.eager
            && self.together(caller, callee)
            && matches!(self.code[callee as usize].origin, Origin::Rule(_))
    }
}
