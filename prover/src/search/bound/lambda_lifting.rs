//! Turns a grammar into first-order code: each λ becomes a function of the variables that it captures and
//! its own, and each body becomes a list of operations that refer to earlier ones.

use crate::search::flow;
use crate::search::program::{Kind, NodeId, Program, VarId, Via};
use crate::stack::deeper;
use hopump_check::index::NonterminalId;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub type FunctionId = u32;
pub type OpId = usize;

/// Where function values meet: a flow class, and whether its code runs with opaque numbers.
pub type Site = (u32, bool);

/// Whether, and how eagerly, recursive rules run with opaque numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opacity {
    Off,
    /// Reads every first-order argument and closed helper opaquely. This hides towers.
    Eager,
    /// Reads only open arguments opaquely. This keeps apart what adds nothing, such as the identity.
    Sparing,
}

#[derive(Clone, Copy, Debug)]
pub enum Head {
    Parameter(usize),
    Function(FunctionId),
}

#[derive(Debug)]
pub enum Op {
    /// `site` is that of the result, if it is a function.
    Apply {
        head: Head,
        arguments: Vec<OpId>,
        site: Option<Site>,
    },
    Const {
        counted: bool,
        children: Vec<OpId>,
        opaquely: bool,
    },
    Choice(Vec<OpId>),
    /// Reads an opaque number as `fin`.
    Forget(OpId),
    /// Reads `fin` as the first opaque number past those of the listed operations.
    Name(OpId, Vec<OpId>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Rule(NonterminalId),
    /// A λ, whose first parameters are this many captured variables.
    Lambda(usize),
    /// The opaque reading of its first parameter.
    View,
}

pub struct Function {
    pub origin: Origin,
    /// The site of each parameter that is a function.
    pub parameters: Vec<Option<Site>>,
    /// The last one is the result.
    pub ops: Vec<Op>,
}

/// Function 0 is the start symbol.
pub struct Code {
    pub functions: Vec<Function>,
    /// For each function, those whose operations name it.
    pub callers: Vec<Vec<FunctionId>>,
}

struct Lifter<'a> {
    program: &'a Program,
    opacity: Opacity,
    classes: Vec<u32>,
    /// The flow class of each variable that is a function.
    variables: Vec<Option<u32>>,
    /// The strongly connected component of each node, if it is on a cycle and opaque numbers are in use.
    cycles: Vec<Option<usize>>,
    free: FxHashMap<NodeId, Rc<[VarId]>>,
    ids: FxHashMap<(NodeId, bool), FunctionId>,
    functions: Vec<Option<Function>>,
    pending: Vec<(NodeId, bool, FunctionId)>,
}

/// The body of one function, as it is written.
struct Body {
    positions: FxHashMap<VarId, usize>,
    ops: Vec<Op>,
    written: FxHashMap<(NodeId, bool), OpId>,
    cycle: Option<usize>,
}

impl Op {
    pub fn site(&self) -> Option<Site> {
        if let Op::Apply { site, .. } = *self { site } else { None }
    }
}

impl Body {
    fn push(&mut self, op: Op) -> OpId {
        self.ops.push(op);
        self.ops.len() - 1
    }
}

/// Gives nothing unless every run of λs ends in a ground body, as it does in any grammar that was read.
pub fn lift(program: &Program, opacity: Opacity) -> Option<Code> {
    let classes = flow::classes(program);
    let orders = program.variables.iter().zip(&classes[program.nodes.len()..]);
    let variables = orders.map(|(&order, &class)| (order > 0).then_some(class)).collect();
    let cycles = if opacity == Opacity::Off { vec![None; classes.len()] } else { cycles(program) };
    let (free, ids, functions, pending) = Default::default();
    let mut lifter = Lifter { program, opacity, classes, variables, cycles, free, ids, functions, pending };
    lifter.function(program.root, false);
    while let Some((node, opaquely, id)) = lifter.pending.pop() {
        lifter.functions[id as usize] = Some(lifter.define(node, opaquely)?);
    }

    let functions: Vec<Function> = lifter.functions.into_iter().flatten().collect();
    let mut callers = vec![Vec::new(); functions.len()];
    for (id, function) in (0..).zip(&functions) {
        for op in &function.ops {
            if let Op::Apply { head: Head::Function(callee), .. } = *op
                && callers[callee as usize].last() != Some(&id)
            {
                callers[callee as usize].push(id);
            }
        }
    }
    Some(Code { functions, callers })
}

fn cycles(program: &Program) -> Vec<Option<usize>> {
    let edges = (0..)
        .zip(&program.nodes)
        .flat_map(|(id, node)| node.kind.children().into_iter().map(move |child| (id, child)));
    let mut cycles = vec![None; program.nodes.len()];
    for (index, component) in kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges)).iter().enumerate() {
        component.iter().for_each(|node| cycles[node.index()] = (component.len() > 1).then_some(index));
    }
    cycles
}

impl Lifter<'_> {
    fn function(&mut self, node: NodeId, opaquely: bool) -> FunctionId {
        *self.ids.entry((node, opaquely)).or_insert_with(|| {
            self.functions.push(None);
            let id = self.functions.len() as FunctionId - 1;
            self.pending.push((node, opaquely, id));
            id
        })
    }

    fn free(&mut self, id: NodeId) -> Rc<[VarId]> {
        let node = self.program.node(id);
        if node.closed {
            return Rc::default();
        }
        if let Some(known) = self.free.get(&id) {
            return known.clone();
        }
        let mut free = Vec::new();
        deeper(|| node.kind.children().into_iter().for_each(|child| free.extend(self.free(child).iter())));
        match &node.kind {
            Kind::Var(x) => free.push(*x),
            Kind::Abs(bound, _) => free.retain(|x| !bound.contains(x)),
            _ => {}
        }
        free.sort_unstable();
        free.dedup();
        self.free.entry(id).or_insert(free.into()).clone()
    }

    fn define(&mut self, node: NodeId, opaquely: bool) -> Option<Function> {
        let mut variables = self.free(node).to_vec();
        let (origin, mut inner) = match self.program.node(node).kind {
            Kind::OneOf(ref sides) => match sides[0] {
                (Via::Unfold(rule), body) => (Origin::Rule(rule), body),
                _ => return None,
            },
            _ => (Origin::Lambda(variables.len()), node),
        };
        while let Kind::Abs(bound, body) = &self.program.node(inner).kind {
            variables.push(bound[0]);
            inner = *body;
        }
        if self.program.node(inner).order > 0 {
            return None;
        }
        let positions = variables.iter().enumerate().map(|(position, &x)| (x, position)).collect();
        let mut body = Body {
            positions,
            ops: Vec::new(),
            written: FxHashMap::default(),
            cycle: self.cycles[node as usize],
        };
        self.op(&mut body, inner, opaquely);
        let parameters =
            variables.iter().map(|&x| self.variables[x as usize].map(|class| (class, opaquely))).collect();
        Some(Function { origin, parameters, ops: body.ops })
    }

    fn site(&self, node: NodeId, opaquely: bool) -> Option<Site> {
        (self.program.node(node).order > 0).then_some((self.classes[node as usize], opaquely))
    }

    fn op(&mut self, body: &mut Body, id: NodeId, opaquely: bool) -> OpId {
        if let Some(&known) = body.written.get(&(id, opaquely)) {
            return known;
        }
        let node = self.program.node(id);
        let outside = body.cycle.is_some() && self.cycles[id as usize] != body.cycle;
        let op = deeper(|| match &node.kind {
            _ if opaquely && self.opacity == Opacity::Eager && node.closed && node.order <= 1 && outside => {
                self.view(body, id)
            }
            &Kind::Const { counted, ref children } => {
                let children = children.iter().map(|&child| self.op(body, child, opaquely)).collect();
                body.push(Op::Const { counted, children, opaquely })
            }
            Kind::OneOf(sides) if !node.cut => {
                let sides = sides.iter().map(|side| self.op(body, side.1, opaquely)).collect();
                body.push(Op::Choice(sides))
            }
            _ => self.application(body, id, opaquely),
        });
        body.written.insert((id, opaquely), op);
        op
    }

    fn application(&mut self, body: &mut Body, id: NodeId, opaquely: bool) -> OpId {
        let program = self.program;
        let (mut function, mut given) = (id, Vec::new());
        while let Kind::App(inner, copies) = &program.node(function).kind {
            given.push(copies[0]);
            function = *inner;
        }
        given.reverse();
        // A rule that runs without opaque numbers enters its own cycle too, so it is unrolled once.
        let cycle = self.cycles[function as usize].filter(|_| program.node(function).cut);
        let readable = |&node: &NodeId| {
            (program.node(node).order <= 1 || program.node(node).closed)
                && self.cycles[node as usize] != cycle
        };
        let enters_cycle =
            !opaquely && cycle.is_some() && program.node(id).order == 0 && given.iter().all(readable);

        let mut arguments = Vec::new();
        let head = match program.node(function).kind {
            Kind::Var(x) => Head::Parameter(body.positions[&x]),
            _ => {
                for x in self.free(function).iter() {
                    let head = Head::Parameter(body.positions[x]);
                    let site = self.variables[*x as usize].map(|class| (class, opaquely));
                    arguments.push(body.push(Op::Apply { head, arguments: Vec::new(), site }));
                }
                Head::Function(self.function(function, opaquely || enters_cycle))
            }
        };
        for argument in given {
            let node = program.node(argument);
            let viewed = enters_cycle && node.order <= 1 && (self.opacity == Opacity::Eager || !node.closed);
            arguments.push(match viewed {
                true => self.view(body, argument),
                false => self.op(body, argument, opaquely || enters_cycle),
            });
        }
        let applied = body.push(Op::Apply { head, arguments, site: self.site(id, opaquely) });
        if enters_cycle { body.push(Op::Forget(applied)) } else { applied }
    }

    /// Runs a term of order 0 or 1 without opaque numbers, and reads its `fin` results as opaque.
    fn view(&mut self, body: &mut Body, id: NodeId) -> OpId {
        let arity = self.program.node(id).arity as usize;
        let variable =
            |position| Op::Apply { head: Head::Parameter(position), arguments: Vec::new(), site: None };
        let mut ops: Vec<Op> = (1..=arity).map(variable).chain((0..arity).map(Op::Forget)).collect();
        ops.push(Op::Apply { head: Head::Parameter(0), arguments: (arity..2 * arity).collect(), site: None });
        ops.push(Op::Name(2 * arity, (0..arity).collect()));
        let parameters = [self.site(id, false)].into_iter().chain(vec![None; arity]).collect();
        self.functions.push(Some(Function { origin: Origin::View, parameters, ops }));
        let head = Head::Function(self.functions.len() as FunctionId - 1);
        let arguments = vec![self.op(body, id, false)];
        body.push(Op::Apply { head, arguments, site: self.site(id, true) })
    }
}
