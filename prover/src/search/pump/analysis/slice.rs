//! Cuts a program down to one lasso: one way in, one loop and one way out, with every node typed.
//!
//! A node of the slice is a fact of the lasso. So a term that is used at two types becomes two
//! nodes, and a variable that has two types becomes two *copies*, each with its own argument.

use super::facts::{Fact, FactId, How};
use super::lasso::{Hop, Lasso};
use super::node_table::NodeTable;
use super::rules::Rules;
use super::types::{Binding, Ty, TyId, Types};
use crate::search::ir::program::{Few, Kind, Node, NodeId, Program, VarId, Via};
use crate::stack::deeper;
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// The node of a slice at which the pump has its hole.
pub const HOLE: NodeId = 0;

/// The scope of a closed term. The body of each λ that is entered gets a later number.
const NO_SCOPE: u32 = 0;

/// A program whose only choice is at `HOLE`, between `base` and `round`. In the terms of a pump,
/// its root is C, `round` is D and `base` is t.
pub struct Slice {
    pub program: Rc<Program>,
    /// Goes once round the loop. The nodes from `HOLE` up to this one are those of the loop.
    pub round: NodeId,
    /// Leaves the loop.
    pub base: NodeId,
    /// It has the markers below this.
    pub level: u32,
    pub types: Types,
    pub node_types: Vec<Ty>,
    pub variable_types: Vec<TyId>,
}

/// A fact that is to become a node.
#[derive(Clone, Copy)]
struct Target<'a> {
    fact: FactId,
    /// If the hole lies below it, the hops that lead there. Else its smallest derivation is taken.
    path: Option<&'a [Hop]>,
}

type Targets<'a> = SmallVec<[Target<'a>; 4]>;

struct Slicer<'a> {
    rules: &'a Rules,
    lasso: &'a Lasso,
    program: Program,
    node_types: Vec<Ty>,
    variable_types: Vec<TyId>,
    /// The copy that stands for a variable at a type, under the λs that are now open.
    copies: NodeTable<Binding, VarId>,
    /// The number of the innermost open λ, and the greatest that any has had.
    scope: u32,
    last_scope: u32,
    /// The node for a fact in a scope, off the path. Open terms are shared under one λ only.
    built: NodeTable<(FactId, u32), Option<NodeId>>,
}

impl Slice {
    pub fn of(rules: &Rules, lasso: &Lasso) -> Slice {
        let mut slicer = Slicer {
            rules,
            lasso,
            program: Program::default(),
            node_types: Vec::new(),
            variable_types: Vec::new(),
            copies: NodeTable::default(),
            scope: NO_SCOPE,
            last_scope: NO_SCOPE,
            built: NodeTable::default(),
        };
        // The first node is `HOLE`. It gets its sides once they are built.
        slicer.push(lasso.hole, Kind::OneOf(SmallVec::new()));
        let round = slicer.build(Target::above_hole(lasso.hole, &lasso.cycle));
        let base = slicer.build(Target::off_path(lasso.hole));
        let root = slicer.build(Target::above_hole(lasso.root, &lasso.stem));

        let mut program = slicer.program;
        program.root = root;
        program.transitions = rules.program.transitions.clone();
        let hole = &mut program.nodes[HOLE as usize];
        hole.kind = Kind::OneOf(smallvec![(Via::Silent, base), (Via::Silent, round)]);
        hole.cut = true;
        Slice {
            program: Rc::new(program),
            round,
            base,
            level: rules.stage.level(),
            types: rules.types.without_environments(),
            node_types: slicer.node_types,
            variable_types: slicer.variable_types,
        }
    }

    pub fn type_of(&self, node: NodeId) -> Ty {
        self.node_types[node as usize]
    }
}

impl<'a> Target<'a> {
    fn above_hole(fact: FactId, path: &'a [Hop]) -> Self {
        let path = Some(path);
        Target { fact, path }
    }

    fn off_path(fact: FactId) -> Self {
        Target { fact, path: None }
    }
}

impl<'a> Slicer<'a> {
    fn push(&mut self, fact: FactId, kind: Kind) -> NodeId {
        let fact = self.rules.facts[fact];
        self.node_types.push(Ty {
            flags: fact.flags,
            markers: fact.markers,
            productive: false,
            raw: fact.raw,
        });
        self.program.push(Node {
            kind,
            cut: false,
            ..*self.rules.program.node(fact.node)
        })
    }

    fn build(&mut self, target: Target<'a>) -> NodeId {
        match target.path {
            Some([]) => HOLE,
            Some(_) => self.build_new(target),
            None => self.build_shared(target),
        }
    }

    fn build_shared(&mut self, target: Target<'a>) -> NodeId {
        let source = self.rules.program.node(self.rules.facts[target.fact].node);
        let scope = if source.closed { NO_SCOPE } else { self.scope };
        let key = (target.fact, scope);
        if let Some(node) = *self.built.entry(target.fact, key) {
            return node;
        }
        let node = self.build_new(target);
        *self.built.entry(target.fact, key) = Some(node);
        node
    }

    fn build_new(&mut self, target: Target<'a>) -> NodeId {
        let kind = deeper(|| self.kind(target));
        self.push(target.fact, kind)
    }

    fn build_each(&mut self, targets: &[Target<'a>]) -> Few {
        targets.iter().map(|&target| self.build(target)).collect()
    }

    /// The last step of the target's derivation, and its premises.
    fn last_step(&self, target: Target<'a>) -> (How, Targets<'a>) {
        if let Some([hop, rest @ ..]) = target.path {
            let how = hop.edge.how;
            let mut premises: Targets = how.premises().map(Target::off_path).collect();
            premises[hop.premise].path = Some(rest);
            return (how, premises);
        }
        let edge = self.lasso.smallest[target.fact as usize].last_edge;
        let how = self.rules.facts.edges[edge as usize].how;
        (how, how.premises().map(Target::off_path).collect())
    }

    /// Replaces a partial fact, which can only be the first premise, by all that it has been given.
    fn complete_premises(&self, mut premises: Targets<'a>) -> Targets<'a> {
        // Reversed, the list grows at its end.
        premises.reverse();
        while let Some(&first) = premises.last()
            && !self.rules.facts[first.fact].is_complete()
        {
            let (_, earlier) = self.last_step(first);
            premises.pop();
            premises.extend(earlier.into_iter().rev());
        }
        premises.reverse();
        premises
    }

    fn kind(&mut self, target: Target<'a>) -> Kind {
        let rules = self.rules;
        let fact = rules.facts[target.fact];
        let (how, premises) = self.last_step(target);
        let premises = self.complete_premises(premises);

        match (how, &rules.program.node(fact.node).kind) {
            (How::Mark(premise), _) => {
                let placed = fact.markers & !rules.facts[premise].markers;
                Kind::Mark(placed, self.build(premises[0]))
            }
            (How::Alternative { side, .. }, Kind::OneOf(sides)) => {
                let (via, _) = sides[side as usize];
                Kind::OneOf(smallvec![(via, self.build(premises[0]))])
            }
            (_, &Kind::Var(variable)) => self.variable(fact, variable),
            (_, Kind::Abs(variables, _)) => self.abstraction(fact, variables, premises[0]),
            (_, Kind::App(..)) => {
                let function = self.build(premises[0]);
                Kind::App(function, self.build_each(&premises[1..]))
            }
            (
                _,
                &Kind::Const {
                    counted, letter, ..
                },
            ) => Kind::Const {
                counted,
                letter,
                children: self.build_each(&premises),
            },
            (_, Kind::OneOf(_) | Kind::Mark(..)) => unreachable!("an edge fits its node"),
        }
    }

    fn variable(&mut self, fact: Fact, variable: VarId) -> Kind {
        let ty = match self.rules.types.bindings(fact.env).first() {
            Some(binding) => Some(binding.ty),
            None => self.rules.weakened_type(variable),
        };
        let ty = ty.expect("a variable has a binding");
        Kind::Var(*self.copy_for(Binding { variable, ty }))
    }

    /// Makes a new copy of the variable for each member of the λ's type.
    fn abstraction(&mut self, fact: Fact, variables: &[VarId], body: Target<'a>) -> Kind {
        let rules = self.rules;
        let arrow = rules.types.arrow(fact.raw).expect("a λ has an arrow type");

        let mut copies = Few::new();
        // Recursion can open the same λ again inside itself, so the outer copies are put back
        // after.
        let mut shadowed = SmallVec::<[(Binding, VarId); 4]>::new();
        for member in &arrow.members {
            let variable = variables[member.copy as usize];
            let order = rules.program.variables[variable as usize];
            let copy = self.program.variable(order);
            self.variable_types.push(member.ty);
            copies.push(copy);

            let binding = Binding {
                variable,
                ty: member.ty,
            };
            let outer_copy = std::mem::replace(self.copy_for(binding), copy);
            shadowed.push((binding, outer_copy));
        }

        let outer_scope = self.scope;
        self.last_scope += 1;
        self.scope = self.last_scope;
        let body = self.build(body);
        self.scope = outer_scope;

        for (binding, outer_copy) in shadowed {
            *self.copy_for(binding) = outer_copy;
        }
        Kind::Abs(copies, body)
    }

    fn copy_for(&mut self, binding: Binding) -> &mut VarId {
        self.copies.entry(binding.variable, binding)
    }
}
