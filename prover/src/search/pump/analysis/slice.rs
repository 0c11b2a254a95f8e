//! Cuts a program down to one lasso: one way in, one loop and one way out, with every node typed.

use super::facts::{COMPLETE, FactId, How};
use super::lasso::{Hop, Lasso};
use super::node_table::Homes;
use super::rules::Rules;
use super::types::{Bindings, Ty, TyId, Types};
use crate::search::ir::program::{Few, Kind, Node, NodeId, Program, VarId, Via};
use crate::stack::deeper;
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// A program whose only choice is at `hole`, between `base` and `round`. The nodes from `hole` to
/// `round` are those of the loop.
pub struct Slice {
    pub program: Rc<Program>,
    pub hole: NodeId,
    pub round: NodeId,
    pub base: NodeId,
    /// It has the markers below this.
    pub level: u32,
    pub types: Types,
    /// The type of each node.
    pub typing: Vec<Ty>,
    /// The type of each variable.
    pub bindings: Vec<TyId>,
}

struct Cutter<'a> {
    rules: &'a Rules,
    lasso: &'a Lasso,
    program: Program,
    typing: Vec<Ty>,
    bindings: Vec<TyId>,
    hole: NodeId,
    /// The copy that stands for a variable at a type, under the λs now open.
    copies: Homes<(VarId, TyId), VarId>,
    /// Tells apart the λs that have been entered. Open terms are shared under one λ only.
    scope: u32,
    scopes: u32,
    /// The hole, node 0, stands for none.
    built: Homes<(FactId, u32), NodeId>,
}

/// A fact, and the hops that remain if the hole lies below it.
type Target<'a> = (FactId, Option<&'a [Hop]>);
type Targets<'a> = SmallVec<[Target<'a>; 4]>;

pub fn cut(rules: &Rules, lasso: &Lasso) -> Slice {
    let (program, typing, bindings, copies, built) = Default::default();
    let mut cutter = Cutter {
        rules,
        lasso,
        program,
        typing,
        bindings,
        hole: 0,
        copies,
        scope: 0,
        scopes: 0,
        built,
    };
    cutter.hole = cutter.push(lasso.hole, Kind::OneOf(SmallVec::new()));
    let round = cutter.build((lasso.hole, Some(&lasso.cycle)));
    let base = cutter.build((lasso.hole, None));
    cutter.program.root = cutter.build((lasso.root, Some(&lasso.stem)));
    let Cutter {
        mut program,
        typing,
        bindings,
        hole,
        ..
    } = cutter;
    program.nodes[hole as usize].kind =
        Kind::OneOf(smallvec![(Via::Silent, base), (Via::Silent, round)]);
    program.nodes[hole as usize].cut = true;
    program.transitions = rules.program.transitions.clone();
    Slice {
        program: Rc::new(program),
        hole,
        round,
        base,
        level: rules.stage.level(),
        types: rules.types.without_environments(),
        typing,
        bindings,
    }
}

impl<'a> Cutter<'a> {
    fn push(&mut self, fact: FactId, kind: Kind) -> NodeId {
        let fact = self.rules.facts[fact];
        let source = self.rules.program.node(fact.node);
        self.typing.push(Ty {
            flags: fact.flags,
            markers: fact.markers,
            productive: false,
            raw: fact.raw,
        });
        self.program.push(Node {
            kind,
            cut: false,
            ..*source
        })
    }

    fn build(&mut self, target: Target<'a>) -> NodeId {
        let (fact, hops) = target;
        let closed = self.rules.program.node(self.rules.facts[fact].node).closed;
        let key = (fact, if closed { 0 } else { self.scope });
        match (
            hops,
            hops.map_or_else(|| *self.built.entry(fact, key), |_| 0),
        ) {
            (Some([]), _) => return self.hole,
            (_, node @ 1..) => return node,
            _ => {}
        }
        let kind = deeper(|| self.kind(target));
        let node = self.push(fact, kind);
        if hops.is_none() {
            *self.built.entry(fact, key) = node;
        }
        node
    }

    /// How the target is derived, and its premises as targets.
    fn derivation(&self, (fact, hops): Target<'a>) -> (How, Targets<'a>) {
        let (how, onwards) = match hops {
            Some([hop, rest @ ..]) => (hop.edge.how, Some((hop.premise, rest))),
            _ => (
                self.rules.facts.edges[self.lasso.smallest[fact as usize].1 as usize].how,
                None,
            ),
        };
        let rest = |position| {
            onwards
                .filter(|onwards| onwards.0 == position)
                .map(|onwards| onwards.1)
        };
        (
            how,
            how.premises()
                .enumerate()
                .map(|(position, premise)| (premise, rest(position)))
                .collect(),
        )
    }

    /// The complete premises of a target, found by going back through its incomplete facts.
    fn premises(&self, mut premises: Targets<'a>) -> Targets<'a> {
        premises.reverse();
        while let Some(&partial) = premises
            .last()
            .filter(|last| self.rules.facts[last.0].position != COMPLETE)
        {
            premises.pop();
            premises.extend(self.derivation(partial).1.into_iter().rev());
        }
        premises.reverse();
        premises
    }

    fn kind(&mut self, target: Target<'a>) -> Kind {
        let rules = self.rules;
        let fact = rules.facts[target.0];
        let (how, premises) = self.derivation(target);
        let premises = self.premises(premises);
        match (how, &rules.program.node(fact.node).kind) {
            (How::Mark(before), _) => Kind::Mark(
                fact.markers & !rules.facts[before].markers,
                self.build(premises[0]),
            ),
            (How::Alternative(side, _), Kind::OneOf(sides)) => {
                Kind::OneOf(smallvec![(sides[side as usize].0, self.build(premises[0]))])
            }
            (_, &Kind::Var(x)) => {
                let ty = rules
                    .types
                    .bindings(fact.env)
                    .first()
                    .map(|binding| binding.1)
                    .or(rules.weakened(x));
                Kind::Var(
                    *self
                        .copies
                        .entry(x, (x, ty.expect("a variable has a binding"))),
                )
            }
            (_, Kind::Abs(variables, _)) => {
                let members = &rules
                    .types
                    .arrow(fact.raw)
                    .expect("a λ has an arrow type")
                    .members;
                let bindings: Bindings = members
                    .iter()
                    .map(|&(copy, ty)| (variables[copy as usize], ty))
                    .collect();
                self.abs(&bindings, premises[0])
            }
            (_, Kind::App(..)) => Kind::App(
                self.build(premises[0]),
                premises[1..]
                    .iter()
                    .map(|&argument| self.build(argument))
                    .collect(),
            ),
            (
                _,
                &Kind::Const {
                    counted, letter, ..
                },
            ) => Kind::Const {
                counted,
                letter,
                children: premises
                    .into_iter()
                    .map(|child| self.build(child))
                    .collect(),
            },
            _ => unreachable!("an edge fits its node"),
        }
    }

    fn abs(&mut self, bindings: &[(VarId, TyId)], body: Target<'a>) -> Kind {
        let orders = &self.rules.program.variables;
        let copies: Few = bindings
            .iter()
            .map(|&(x, _)| self.program.variable(orders[x as usize]))
            .collect();
        self.bindings
            .extend(bindings.iter().map(|binding| binding.1));
        // Recursion can open the same λ again inside itself.
        let open = |(&binding, &copy): (&(VarId, TyId), _)| {
            std::mem::replace(self.copies.entry(binding.0, binding), copy)
        };
        let shadowed: Few = bindings.iter().zip(&copies).map(open).collect();
        self.scopes += 1;
        let outer = std::mem::replace(&mut self.scope, self.scopes);
        let body = self.build(body);
        self.scope = outer;
        bindings
            .iter()
            .zip(shadowed)
            .for_each(|(&binding, copy)| *self.copies.entry(binding.0, binding) = copy);
        Kind::Abs(copies, body)
    }
}
