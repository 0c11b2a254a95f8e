//! Turns a grammar into first-order code: each λ becomes a function of the variables that it captures and
//! its own, and each body becomes a list of operations that refer to earlier ones.

use super::code::{Action, Function, FunctionId, Op, OpId, Origin};
use super::flow;
use super::program::{Few, Kind, NodeId, Program, VarId, Via};
use crate::stack::deeper;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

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
    /// Whether trees are functions of a state. One that is built as an argument is then a λ of its own.
    stated: bool,
    suspended: FxHashMap<(usize, NodeId), OpId>,
    code: Vec<Function>,
    ops: Vec<Op>,
}

/// Gives nothing unless every run of λs ends in a ground body, as it does in any grammar that was read.
pub fn lift(program: &Program, stated: bool) -> Option<Vec<Function>> {
    let classes = flow::classes(program);
    let (ids, written) = (
        vec![UNSEEN; program.nodes.len()],
        vec![(UNSEEN, 0); classes.len()],
    );
    let (free, sources, suspended, code, ops) = Default::default();
    let mut lifter = Lifter {
        program,
        classes,
        free,
        sources,
        ids,
        written,
        stated,
        suspended,
        code,
        ops,
    };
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
        deeper(|| {
            node.kind
                .children()
                .into_iter()
                .for_each(|child| free.extend(self.free(child)))
        });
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
            Kind::OneOf(ref sides) if self.program.node(source).cut => match sides[0] {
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
            self.written[self.program.nodes.len() + x as usize] =
                self.push(self.place(x), order, Action::Parameter, Few::new(), x);
        }
        let result = self.op(inner);
        Some(Function {
            origin,
            source,
            arity: variables.len(),
            ops: std::mem::take(&mut self.ops),
            result,
            branchings: Vec::new(),
            component: 0,
        })
    }

    /// Where `classes` and `written` have a variable.
    fn place(&self, variable: VarId) -> usize {
        self.program.nodes.len() + variable as usize
    }

    /// Gives the function and the operation.
    fn push(
        &mut self,
        place: usize,
        order: u32,
        action: Action,
        operands: Few,
        source: NodeId,
    ) -> (FunctionId, OpId) {
        let site = (order > 0 || self.stated).then_some(self.classes[place]);
        let closed = action != Action::Parameter && self.program.node(source).closed;
        self.ops.push(Op {
            action,
            operands,
            site,
            source,
            closed,
            state: None,
            carries: false,
        });
        (self.code.len() as FunctionId, self.ops.len() as OpId - 1)
    }

    fn argument(&mut self, id: NodeId) -> OpId {
        let node = self.program.node(id);
        if !self.stated || node.cut || !matches!(node.kind, Kind::Const { .. } | Kind::OneOf(_)) {
            return self.op(id);
        }
        if !self.suspended.contains_key(&(self.code.len(), id)) {
            let (action, operands) = self.application(id);
            let (_, op) = self.push(id as usize, 0, action, operands, id);
            self.suspended.insert((self.code.len(), id), op);
        }
        self.suspended[&(self.code.len(), id)]
    }

    fn op(&mut self, id: NodeId) -> OpId {
        let node = self.program.node(id);
        let place = if let Kind::Var(x) = node.kind {
            self.place(x)
        } else {
            id as usize
        };
        if self.written[place].0 as usize == self.code.len() {
            return self.written[place].1;
        }
        let (action, operands) = deeper(|| match &node.kind {
            &Kind::Const {
                counted,
                ref children,
                letter,
            } => (
                Action::Const {
                    counted,
                    terminal: letter,
                },
                children.iter().map(|&child| self.op(child)).collect(),
            ),
            Kind::OneOf(sides) if !node.cut => (
                Action::Choice,
                sides.iter().map(|side| self.op(side.1)).collect(),
            ),
            _ => self.application(id),
        });
        self.written[place] = self.push(place, node.order, action, operands, id);
        self.written[place].1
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
                let captured: Few = self
                    .free(head)
                    .iter()
                    .map(|&x| self.written[self.place(x)].1)
                    .collect();
                (Action::Call(self.function(head)), captured)
            }
        };
        operands.extend(given.iter().rev().map(|&argument| self.argument(argument)));
        (action, operands)
    }
}
