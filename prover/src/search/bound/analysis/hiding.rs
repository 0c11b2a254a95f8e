//! Which terms are *hidden*: read as opaque values, so that they are never evaluated.
//!
//! A function is *tame* if it keeps bounded weights bounded. A term that names only tame rules may
//! be hidden, and then gets the next β after those of its variables. So `T5 T4 T3 T2 T1 a` is just
//! β0, however large its tower. But in `L f -> f e | L (Same f)`, to hide `Same f` would raise its
//! β in every round. A term that carries a value round a loop therefore has to be evaluated.

use super::levels::{Level, NONE};
use crate::search::ir::code::{Action, Function, FunctionId, Op, OpId, Origin, START};
use std::cell::Cell;

/// How a function is known to be tame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tame {
    Not,
    /// It is not recursive, and all that it names is tame.
    Plainly,
    ByAnalysis,
}

/// Which of the terms that may be hidden are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hide {
    /// Nearly all. That leaves few values, and forgets what a boolean selects.
    Eagerly,
    /// Only calls of functions that can make a weight large.
    LargeOnly,
}

pub struct Hiding<'a> {
    code: &'a [Function],
    policy: Hide,
    /// The functions that are named from outside their cycle, with callees before their callers.
    pub entrances: Vec<FunctionId>,
    /// Cells, because functions are shown to be tame while an analysis borrows this struct.
    tame: Vec<Cell<Tame>>,
    traits: Vec<Traits>,
}

/// What the text of a function, and of those that it names, says about it.
#[derive(Clone, Default)]
struct Traits {
    has_counted_letter: bool,
    /// Whether it has a counted letter, or applies a parameter to that parameter's own result.
    is_large: bool,
    /// For each operation, whether it helps to carry a value round a loop.
    carries: Vec<bool>,
}

fn entrances(code: &[Function], callees_first: Vec<FunctionId>) -> Vec<FunctionId> {
    let mut is_entrance = vec![false; code.len()];
    is_entrance[START as usize] = true;
    for function in code {
        for callee in function.callees() {
            if code[callee as usize].component != function.component {
                is_entrance[callee as usize] = true;
            }
        }
    }

    let mut entrances = callees_first;
    entrances.retain(|&id| is_entrance[id as usize]);
    entrances
}

/// One pass over the code. Within a cycle it may miss a trait, which only changes what is hidden.
fn traits(code: &[Function], callees_first: &[FunctionId]) -> Vec<Traits> {
    let mut traits = vec![Traits::default(); code.len()];
    for &id in callees_first {
        let function = &code[id as usize];
        // For each operation, whether there is a counted letter in it or under it.
        let mut holds_letter: Vec<bool> = Vec::with_capacity(function.ops.len());
        for op in &function.ops {
            let has_letter = match op.action {
                Action::Call(callee) => traits[callee as usize].has_counted_letter,
                Action::Const { counted, .. } => counted,
                _ => false,
            };
            let is_large = match op.action {
                Action::Call(callee) => traits[callee as usize].is_large,
                Action::Const { counted, .. } => counted,
                Action::Apply => is_applied_to_own_result(function, op),
                _ => false,
            };
            traits[id as usize].has_counted_letter |= has_letter;
            traits[id as usize].is_large |= is_large;

            let is_lettered = |&operand: &OpId| holds_letter[operand as usize];
            holds_letter.push(has_letter || op.operands.iter().any(is_lettered));
        }
        traits[id as usize].carries = carriers(function, &holds_letter);
    }
    traits
}

/// Whether the head is applied to its own result, as `f` is in `f (f x)`.
fn is_applied_to_own_result(function: &Function, application: &Op) -> bool {
    let head = application.operands[0];
    let uses_head = |&argument: &OpId| function.op(argument).operands.contains(&head);
    application.arguments().iter().any(uses_head)
}

/// The operations that carry, and their operands that have no letter to add. Such an operand may be
/// an identity, which an opaque value could not show.
fn carriers(function: &Function, holds_letter: &[bool]) -> Vec<bool> {
    let mut carries: Vec<bool> = function.ops.iter().map(|op| op.carries).collect();
    for (position, op) in function.ops.iter().enumerate().rev() {
        if !carries[position] {
            continue;
        }
        for &operand in &op.operands {
            if !holds_letter[operand as usize] {
                carries[operand as usize] = true;
            }
        }
    }
    carries
}

impl<'a> Hiding<'a> {
    pub fn new(code: &'a [Function], policy: Hide) -> Self {
        let mut callees_first: Vec<FunctionId> = (0..code.len() as FunctionId).collect();
        callees_first.sort_by_key(|&id| code[id as usize].component);
        Hiding {
            code,
            policy,
            traits: traits(code, &callees_first),
            entrances: entrances(code, callees_first),
            tame: vec![Cell::new(Tame::Not); code.len()],
        }
    }

    pub fn tame(&self, function: FunctionId) -> Tame {
        self.tame[function as usize].get()
    }

    pub fn set_tame(&self, function: FunctionId, tame: Tame) {
        self.tame[function as usize].set(tame);
    }

    fn share_cycle(&self, one: FunctionId, other: FunctionId) -> bool {
        self.code[one as usize].component == self.code[other as usize].component
    }

    /// Whether `caller` may take `callee` to be tame.
    pub fn may_cite(&self, caller: FunctionId, callee: FunctionId) -> bool {
        self.tame(callee) != Tame::Not && !self.share_cycle(caller, callee)
    }

    /// For each operation the greatest level of its variables, or `Top` if it is not known to be
    /// tame. `parameters` has the level of each parameter.
    pub fn greatest_parts(&self, id: FunctionId, parameters: Vec<Level>) -> Vec<Level> {
        let mut levels = parameters;
        for op in &self.code[id as usize].ops[levels.len()..] {
            let own = match op.action {
                Action::Call(callee) if !self.may_cite(id, callee) => Level::Top,
                _ => NONE,
            };
            let parts = op.operands.iter().map(|&operand| levels[operand as usize]);
            levels.push(parts.fold(own, Level::max));
        }
        levels
    }

    /// Whether to hide an operation that may be hidden.
    pub fn hides(&self, function: FunctionId, position: usize, op: &Op) -> bool {
        let Action::Call(callee) = op.action else {
            return false;
        };
        if self.traits[function as usize].carries[position] {
            return false;
        }

        // A plainly tame function is evaluated only where it may carry a value, so it hides less.
        let is_plainly_tame = self.tame(function) == Tame::Plainly;
        let is_large = self.traits[callee as usize].is_large;
        match self.policy {
            Hide::Eagerly => is_large || !is_plainly_tame,
            Hide::LargeOnly => is_large && !is_plainly_tame,
        }
    }

    /// Whether a call gets the greatest levels that its loop has passed so far. The calls of a loop
    /// then form one chain, however many ways there are round it.
    pub fn widens(&self, caller: FunctionId, op: &Op) -> bool {
        let Action::Call(callee) = op.action else {
            return false;
        };
        self.policy == Hide::Eagerly
            && self.share_cycle(caller, callee)
            && matches!(self.code[callee as usize].origin, Origin::Rule(_))
    }
}
