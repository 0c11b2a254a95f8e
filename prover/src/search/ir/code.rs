//! First-order code: a grammar as functions whose bodies are lists of operations.

use super::program::{Few, NodeId};
use hopump_check::index::NonterminalId;
use std::collections::BTreeSet;

pub type FunctionId = u32;
pub type OpId = u32;

/// Where function values meet: a flow class.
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
    /// That of the result, if it is a function. Under a question, a tree is a function of a state.
    pub site: Option<Site>,
    /// The term that it stands for. A parameter has its variable here.
    pub source: NodeId,
    pub closed: bool,
    /// The state at which a tree is looked at.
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
    pub ways: Vec<Few>,
    /// Whether a level other than `none` says that the tree is rejected, as for a property.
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

impl Op {
    /// The operands that are arguments. A state is none.
    pub fn arguments(&self) -> &[OpId] {
        &self.operands[usize::from(self.action == Action::Apply)
            ..self.operands.len() - self.state.iter().len()]
    }
}

impl Function {
    pub fn op(&self, op: OpId) -> &Op {
        &self.ops[op as usize]
    }

    /// The parameters that an operation depends on.
    pub fn parameters_under(&self, op: OpId) -> Vec<OpId> {
        let (mut reached, mut stack) = (BTreeSet::new(), vec![op]);
        while let Some(op) = stack.pop() {
            stack.extend(
                self.op(op)
                    .operands
                    .iter()
                    .filter(|&&operand| reached.insert(operand)),
            );
        }
        reached.range(..self.arity as OpId).copied().collect()
    }

    pub fn callees(&self) -> impl Iterator<Item = FunctionId> {
        self.ops.iter().filter_map(|op| {
            if let Action::Call(callee) = op.action {
                Some(callee)
            } else {
                None
            }
        })
    }
}
