//! Turns a program into first-order code. Each λ becomes a function of the variables that it
//! captures and its own, and each body becomes a list of operations that refer to earlier ones.
//!
//! So `F g x -> g (fun y -> p x y)` gives two functions: `F g x -> g (L x)` and `L x y -> p x y`.

use super::code::{Action, Function, FunctionId, Op, OpId, Origin};
use super::flow;
use super::program::{Few, Kind, NodeId, Program, VarId, Via};
use crate::stack::deeper;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

const NO_FUNCTION: FunctionId = FunctionId::MAX;

/// What a term of ground sort stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ground {
    Tree,
    /// Under a question, a tree is a function of the state at which it is read. One that is built
    /// as an argument is then a λ of its own, since only the callee knows the state.
    FunctionOfState,
}

/// The operation for a node or a variable, in the last function that held it.
#[derive(Clone, Copy)]
struct Written {
    function: FunctionId,
    op: OpId,
}

struct Lifter<'a> {
    program: &'a Program,
    ground: Ground,
    /// These two have a place for each node, and then one for each variable.
    classes: Vec<u32>,
    written: Vec<Written>,
    free: FxHashMap<NodeId, Few>,
    /// The node of each function, and the function of each node.
    sources: Vec<NodeId>,
    ids: Vec<FunctionId>,
    /// The operations for trees that have become λs.
    suspended: FxHashMap<(FunctionId, NodeId), OpId>,
    /// The functions that are complete, and the operations of the next.
    code: Vec<Function>,
    ops: Vec<Op>,
}

/// Function 0 is the start symbol. Gives nothing unless every run of λs ends in a ground body, as
/// it does in any grammar that was read.
pub fn lift(program: &Program, ground: Ground) -> Option<Vec<Function>> {
    let classes = flow::classes(program);
    let unwritten = Written {
        function: NO_FUNCTION,
        op: 0,
    };
    let mut lifter = Lifter {
        program,
        ground,
        written: vec![unwritten; classes.len()],
        classes,
        free: FxHashMap::default(),
        sources: Vec::new(),
        ids: vec![NO_FUNCTION; program.nodes.len()],
        suspended: FxHashMap::default(),
        code: Vec::new(),
        ops: Vec::new(),
    };

    lifter.function_for(program.root);
    while let Some(&source) = lifter.sources.get(lifter.code.len()) {
        let function = lifter.define(source)?;
        lifter.code.push(function);
    }
    Some(lifter.code)
}

impl Lifter<'_> {
    /// The function that is being defined.
    fn current(&self) -> FunctionId {
        self.code.len() as FunctionId
    }

    /// Where `classes` and `written` have a variable.
    fn place_of(&self, variable: VarId) -> usize {
        self.program.nodes.len() + variable as usize
    }

    /// The function for a nonterminal or a λ. A new one is defined later.
    fn function_for(&mut self, node: NodeId) -> FunctionId {
        if self.ids[node as usize] == NO_FUNCTION {
            self.ids[node as usize] = self.sources.len() as FunctionId;
            self.sources.push(node);
        }
        self.ids[node as usize]
    }

    /// In ascending order.
    fn free_variables(&mut self, id: NodeId) -> Few {
        let node = self.program.node(id);
        if node.closed {
            return Few::new();
        }
        if let Some(known) = self.free.get(&id) {
            return known.clone();
        }

        let mut free = Few::new();
        for child in node.kind.children() {
            free.extend(deeper(|| self.free_variables(child)));
        }
        match &node.kind {
            Kind::Var(variable) => free.push(*variable),
            Kind::Abs(bound, _) => free.retain(|variable| !bound.contains(variable)),
            _ => {}
        }
        free.sort_unstable();
        free.dedup();
        self.free.insert(id, free.clone());
        free
    }

    fn define(&mut self, source: NodeId) -> Option<Function> {
        let node = self.program.node(source);
        let mut parameters = self.free_variables(source);
        let (origin, mut body) = match &node.kind {
            Kind::OneOf(sides) if node.cut => match sides[0] {
                (Via::Unfold(rule), body) => (Origin::Rule(rule), body),
                _ => return None,
            },
            _ => (Origin::Lambda(parameters.len()), source),
        };
        while let Kind::Abs(bound, inner) = &self.program.node(body).kind {
            parameters.push(bound[0]);
            body = *inner;
        }
        if self.program.node(body).order > 0 {
            return None;
        }

        for &variable in &parameters {
            let place = self.place_of(variable);
            let order = self.program.variables[variable as usize];
            let op = self.push(place, order, Action::Parameter, Few::new(), variable);
            self.note_written(place, op);
        }
        let result = self.op(body);
        Some(Function {
            origin,
            source,
            arity: parameters.len(),
            ops: std::mem::take(&mut self.ops),
            result,
            branchings: Vec::new(),
            component: 0,
        })
    }

    fn push(
        &mut self,
        place: usize,
        order: u32,
        action: Action,
        operands: Few,
        source: NodeId,
    ) -> OpId {
        let is_function = order > 0 || self.ground == Ground::FunctionOfState;
        self.ops.push(Op {
            action,
            operands,
            site: is_function.then_some(self.classes[place]),
            source,
            closed: action != Action::Parameter && self.program.node(source).closed,
            state: None,
            carries: false,
        });
        self.ops.len() as OpId - 1
    }

    fn note_written(&mut self, place: usize, op: OpId) {
        let function = self.current();
        self.written[place] = Written { function, op };
    }

    /// The operation for a node. A node that a body holds twice gets one operation.
    fn op(&mut self, id: NodeId) -> OpId {
        let node = self.program.node(id);
        let place = match node.kind {
            Kind::Var(variable) => self.place_of(variable),
            _ => id as usize,
        };
        if self.written[place].function == self.current() {
            return self.written[place].op;
        }

        let (action, operands) = deeper(|| self.action_and_operands(id));
        let op = self.push(place, node.order, action, operands, id);
        self.note_written(place, op);
        op
    }

    fn action_and_operands(&mut self, id: NodeId) -> (Action, Few) {
        let node = self.program.node(id);
        match &node.kind {
            Kind::Const {
                counted,
                children,
                letter,
            } => {
                let action = Action::Const {
                    counted: *counted,
                    terminal: *letter,
                };
                let operands = children.iter().map(|&child| self.op(child)).collect();
                (action, operands)
            }
            Kind::OneOf(sides) if !node.cut => {
                let operands = sides.iter().map(|&(_, side)| self.op(side)).collect();
                (Action::Choice, operands)
            }
            _ => self.application(id),
        }
    }

    /// A variable, a nonterminal or a λ, with all the arguments that it is given, if any.
    fn application(&mut self, id: NodeId) -> (Action, Few) {
        let mut head = id;
        let mut arguments = Few::new();
        while let Kind::App(function, copies) = &self.program.node(head).kind {
            arguments.push(copies[0]);
            head = *function;
        }
        arguments.reverse();

        let (action, mut operands) = match self.program.node(head).kind {
            Kind::Var(_) => (Action::Apply, smallvec![self.op(head)]),
            _ => {
                let captured = self.captured_by(head);
                (Action::Call(self.function_for(head)), captured)
            }
        };
        for argument in arguments {
            operands.push(self.argument(argument));
        }
        (action, operands)
    }

    /// The parameters of the current function that are free in a node.
    fn captured_by(&mut self, id: NodeId) -> Few {
        let free = self.free_variables(id);
        free.iter()
            .map(|&variable| self.written[self.place_of(variable)].op)
            .collect()
    }

    fn argument(&mut self, id: NodeId) -> OpId {
        let node = self.program.node(id);
        let builds_tree = !node.cut && matches!(node.kind, Kind::Const { .. } | Kind::OneOf(_));
        if self.ground == Ground::Tree || !builds_tree {
            return self.op(id);
        }

        let key = (self.current(), id);
        if let Some(&known) = self.suspended.get(&key) {
            return known;
        }
        let (action, operands) = self.application(id);
        let op = self.push(id as usize, 0, action, operands, id);
        self.suspended.insert(key, op);
        op
    }
}
