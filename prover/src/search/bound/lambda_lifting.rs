//! Turns a grammar into first-order code: each λ becomes a function of the variables that it captures and
//! its own, and each body becomes a list of operations that refer to earlier ones.

use crate::search::flow;
use crate::search::program::{Few, Kind, NodeId, Program, VarId, Via};
use crate::stack::deeper;
use hopump_check::index::NonterminalId;
use rustc_hash::FxHashMap;
use smallvec::smallvec;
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
    },
    Choice,
}

pub struct Op {
    pub action: Action,
    pub operands: Few,
    /// That of the result, if it is a function.
    pub site: Option<Site>,
    /// The term that it stands for. A parameter has its variable here.
    pub source: NodeId,
    /// Whether a loop may pass its value back to a parameter that it depends on.
    pub carries: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Rule(NonterminalId),
    /// A λ, whose first parameters are this many captured variables.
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
    /// Functions that call each other share this number, and call no greater one.
    pub component: usize,
}

/// Function 0 is the start symbol.
pub type Code = Vec<Function>;

const UNSEEN: u32 = u32::MAX;

struct Lifter<'a> {
    program: &'a Program,
    classes: Vec<u32>,
    free: FxHashMap<NodeId, Few>,
    /// The node of each function, and the function of each node.
    sources: Vec<NodeId>,
    ids: Vec<FunctionId>,
    /// For each node and then each variable, its operation in the last function that held it.
    written: Vec<(FunctionId, OpId)>,
    code: Code,
    ops: Vec<Op>,
}

impl Op {
    /// The operands that are arguments.
    pub fn arguments(&self) -> &[OpId] {
        &self.operands[usize::from(self.action == Action::Apply)..]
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
            stack.extend(self.op(op).operands.iter().filter(|&&operand| reached.insert(operand)));
        }
        reached.range(..self.arity as OpId).copied().collect()
    }

    pub fn callees(&self) -> impl Iterator<Item = FunctionId> {
        self.ops
            .iter()
            .filter_map(|op| if let Action::Call(callee) = op.action { Some(callee) } else { None })
    }
}

/// Gives nothing unless every run of λs ends in a ground body, as it does in any grammar that was read.
pub fn lift(program: &Program) -> Option<Code> {
    let classes = flow::classes(program);
    let (ids, written) = (vec![UNSEEN; program.nodes.len()], vec![(UNSEEN, 0); classes.len()]);
    let (free, sources, code, ops) = Default::default();
    let mut lifter = Lifter { program, classes, free, sources, ids, written, code, ops };
    lifter.function(program.root);
    while let Some(&source) = lifter.sources.get(lifter.code.len()) {
        let function = lifter.define(source)?;
        lifter.code.push(function);
    }
    Some(lifter.code)
}

impl Lifter<'_> {
    fn function(&mut self, node: NodeId) -> FunctionId {
        if self.ids[node as usize] == UNSEEN {
            self.ids[node as usize] = self.sources.len() as FunctionId;
            self.sources.push(node);
        }
        self.ids[node as usize]
    }

    fn free(&mut self, id: NodeId) -> Few {
        let node = self.program.node(id);
        if node.closed {
            return Few::new();
        }
        if let Some(known) = self.free.get(&id) {
            return known.clone();
        }
        let mut free = Few::new();
        deeper(|| node.kind.children().into_iter().for_each(|child| free.extend(self.free(child))));
        match &node.kind {
            Kind::Var(x) => free.push(*x),
            Kind::Abs(bound, _) => free.retain(|x| !bound.contains(x)),
            _ => {}
        }
        free.sort_unstable();
        free.dedup();
        self.free.entry(id).or_insert(free).clone()
    }

    fn define(&mut self, source: NodeId) -> Option<Function> {
        let mut variables = self.free(source);
        let (origin, mut inner) = match self.program.node(source).kind {
            Kind::OneOf(ref sides) => match sides[0] {
                (Via::Unfold(rule), body) => (Origin::Rule(rule), body),
                _ => return None,
            },
            _ => (Origin::Lambda(variables.len()), source),
        };
        while let Kind::Abs(bound, body) = &self.program.node(inner).kind {
            variables.push(bound[0]);
            inner = *body;
        }
        if self.program.node(inner).order > 0 {
            return None;
        }
        for &x in &variables {
            let order = self.program.variables[x as usize];
            self.push(self.place(x), order, Action::Parameter, Few::new(), x);
        }
        let result = self.op(inner);
        Some(Function {
            origin,
            source,
            arity: variables.len(),
            ops: std::mem::take(&mut self.ops),
            result,
            component: 0,
        })
    }

    /// Where `classes` and `written` have a variable.
    fn place(&self, variable: VarId) -> usize {
        self.program.nodes.len() + variable as usize
    }

    fn push(&mut self, place: usize, order: u32, action: Action, operands: Few, source: NodeId) -> OpId {
        self.written[place] = (self.code.len() as FunctionId, self.ops.len() as OpId);
        self.ops.push(Op {
            action,
            operands,
            site: (order > 0).then_some(self.classes[place]),
            source,
            carries: false,
        });
        self.written[place].1
    }

    fn op(&mut self, id: NodeId) -> OpId {
        let node = self.program.node(id);
        let place = if let Kind::Var(x) = node.kind { self.place(x) } else { id as usize };
        if self.written[place].0 as usize == self.code.len() {
            return self.written[place].1;
        }
        let (action, operands) = deeper(|| match &node.kind {
            &Kind::Const { counted, ref children } => {
                (Action::Const { counted }, children.iter().map(|&child| self.op(child)).collect())
            }
            Kind::OneOf(sides) if !node.cut => {
                (Action::Choice, sides.iter().map(|side| self.op(side.1)).collect())
            }
            _ => self.application(id),
        });
        self.push(place, node.order, action, operands, id)
    }

    fn application(&mut self, mut head: NodeId) -> (Action, Few) {
        let mut given = Few::new();
        while let Kind::App(function, copies) = &self.program.node(head).kind {
            given.push(copies[0]);
            head = *function;
        }
        let (action, mut operands) = match self.program.node(head).kind {
            Kind::Var(_) => (Action::Apply, smallvec![self.op(head)]),
            _ => {
                let captured: Few = self.free(head).iter().map(|&x| self.written[self.place(x)].1).collect();
                (Action::Call(self.function(head)), captured)
            }
        };
        operands.extend(given.iter().rev().map(|&argument| self.op(argument)));
        (action, operands)
    }
}
