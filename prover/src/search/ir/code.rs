//! First-order code: a grammar as functions whose bodies are lists of operations.

use super::program::{Few, NodeId};
use hopump_kernel::index::NonterminalId;
use std::collections::BTreeSet;

pub type FunctionId = u32;
pub type OpId = u32;

/// The function of the start symbol.
pub const START: FunctionId = 0;

/// The state in which a question's automaton reads the root of a tree.
pub const INITIAL_STATE: u32 = 0;

/// Where function values meet: a class of the flow analysis.
pub type Site = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Parameter,
    /// Applies a function of the code to the operands, which may be too few for it.
    Call(FunctionId),
    /// Applies the first operand, which is a parameter, to the others.
    Apply,
    Const {
        counted: bool,
        terminal: u32,
    },
    Choice,
    /// A state of the question's automaton. It is the last operand of each full application.
    State(u32),
    /// A terminal at a state, with its place in the function's `branchings`.
    Branch(u32),
}

#[derive(Clone)]
pub struct Op {
    pub action: Action,
    pub operands: Few,
    /// The site of the result, if that is a function. Under a question, a tree is a function of a
    /// state until it is given one.
    pub site: Option<Site>,
    /// The term that it stands for. A parameter has its variable here.
    pub source: NodeId,
    /// Whether that term has no free variables.
    pub closed: bool,
    /// The state at which a tree is read.
    pub state: Option<u32>,
    /// Whether a loop may pass its value back to a parameter that it depends on.
    pub carries: bool,
}

/// The transitions of a terminal at a state. Each operand is a child at some state.
pub struct Branching {
    pub counted: bool,
    pub arity: usize,
    /// For each operand, the child that it is.
    pub children: Few,
    /// For each transition, the positions of its moves among the operands.
    pub transitions: Vec<Few>,
    /// Whether the question is a property. The search is then for a tree that is rejected, so all
    /// transitions have to fail, where otherwise one has to succeed.
    pub refuting: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Rule(NonterminalId),
    /// A λ, whose first parameters are this many captured variables. It may have no others.
    Lambda(usize),
}

pub struct Function {
    pub origin: Origin,
    /// The nonterminal or the λ.
    pub source: NodeId,
    pub arity: usize,
    /// The parameters come first.
    pub ops: Vec<Op>,
    pub result: OpId,
    pub branchings: Vec<Branching>,
    /// Functions that call each other share this number, and call no greater one.
    pub component: usize,
}

impl Action {
    pub fn is_application(self) -> bool {
        matches!(self, Action::Call(_) | Action::Apply)
    }
}

impl Origin {
    /// How many of the first parameters are captured variables.
    pub fn captured(self) -> usize {
        match self {
            Origin::Rule(_) => 0,
            Origin::Lambda(captured) => captured,
        }
    }
}

impl Op {
    /// The operands of an application, without the parameter that is applied and without the state.
    pub fn arguments(&self) -> &[OpId] {
        let start = usize::from(self.action == Action::Apply);
        let end = self.operands.len() - usize::from(self.state.is_some());
        &self.operands[start..end]
    }

    /// Whether its value is a function.
    pub fn is_function(&self) -> bool {
        self.site.is_some()
    }
}

impl Function {
    pub fn op(&self, op: OpId) -> &Op {
        &self.ops[op as usize]
    }

    /// The parameters that an operation depends on.
    pub fn parameters_under(&self, op: OpId) -> Vec<OpId> {
        let mut reached = BTreeSet::new();
        let mut stack = vec![op];
        while let Some(op) = stack.pop() {
            for &operand in &self.op(op).operands {
                if reached.insert(operand) {
                    stack.push(operand);
                }
            }
        }
        reached.range(..self.arity as OpId).copied().collect()
    }

    pub fn callees(&self) -> impl Iterator<Item = FunctionId> {
        self.ops.iter().filter_map(|op| match op.action {
            Action::Call(callee) => Some(callee),
            _ => None,
        })
    }
}
