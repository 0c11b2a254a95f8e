//! Writes a typed slice as derivations about the source terms.
//!
//! Copies of a variable whose types come out equal become one binding, with one derivation of the
//! argument. Such copies carry no marker, so the derivations that are dropped add nothing to the
//! counter. Bindings that only they used are kept by weakening.

use crate::search::derivation::Writer;
use crate::search::ir::program::{Few, Kind, NodeId, VarId, Via};
use crate::search::pump::analysis::orders::{self, Orders};
use crate::search::pump::analysis::slice::{HOLE, Slice};
use crate::search::pump::analysis::types::{self, Arrow, RawId, Ty, TyId};
use crate::stack::deeper;
use hopump_kernel::certificate::proof::{Leaves, Marks, Roots, Rule, Shape, Transformation};
use hopump_kernel::index::{StepId, TypeId};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// The label of a type in one of the checker's systems, made from the search's flags and markers.
pub trait Label: Copy + Eq + Hash {
    fn of(flags: Orders, markers: Orders) -> Self;

    /// The label of the result of an arrow with this label.
    fn result(self) -> Self {
        self
    }
}

/// PTr and PDT. The result of an arrow is a raw type, which has neither flags nor markers.
impl Label for Marks {
    fn of(flags: Orders, markers: Orders) -> Self {
        Marks { flags, markers }
    }

    fn result(self) -> Self {
        Marks::default()
    }
}

/// FTr, whose types have no labels.
impl Label for () {
    fn of(_: Orders, _: Orders) {}
}

/// STr. A function's flags include those of its arguments, so flag 0 says that its result has a
/// letter.
impl Label for Leaves {
    fn of(flags: Orders, _: Orders) -> Self {
        if orders::contains(flags, 0) {
            Leaves::Plus
        } else {
            Leaves::Empty
        }
    }
}

/// The rule that types a terminal.
#[derive(Clone, Copy)]
enum TerminalRule {
    Const,
    Directed,
}

/// The derivation of one node.
#[derive(Clone)]
struct Emitted {
    step: StepId,
    /// The free variables that it uses.
    used: Few,
    /// How many Ds of a triple it enters.
    rounds: u32,
}

struct Emitter<'a, L> {
    slice: &'a Slice,
    terminal_rule: TerminalRule,
    writer: Writer<L>,
    types: FxHashMap<(L, RawId), TypeId>,
    emitted: Vec<Option<Emitted>>,
}

/// The derivations of C, D and t, in the system that has the labels `L`.
pub fn derivations<L: Label>(slice: &Slice) -> Transformation<L> {
    write(slice, TerminalRule::Const)
}

/// The same in PDT, where each terminal gets the direction that leads to marker 0.
pub fn directed_derivations(slice: &Slice) -> Transformation<Marks> {
    write(slice, TerminalRule::Directed)
}

fn write<L: Label>(slice: &Slice, terminal_rule: TerminalRule) -> Transformation<L> {
    let mut emitter = Emitter {
        slice,
        terminal_rule,
        writer: Writer::default(),
        types: FxHashMap::default(),
        emitted: vec![None; slice.program.nodes.len()],
    };
    let t = emitter.emit(slice.base);
    let d = emitter.emit(slice.round);
    let c = emitter.emit(slice.program.root);
    Transformation {
        lead: c.rounds,
        period: d.rounds,
        offset: t.rounds,
        derivation: emitter.writer.finish(),
        roots: Roots {
            c: c.step,
            d: d.step,
            t: t.step,
        },
    }
}

/// Types.
impl<L: Label> Emitter<'_, L> {
    fn node_type(&mut self, node: NodeId) -> TypeId {
        self.write_type(self.slice.type_of(node))
    }

    fn member_type(&mut self, ty: TyId) -> TypeId {
        self.write_type(self.slice.types.tys[ty])
    }

    fn write_type(&mut self, ty: Ty) -> TypeId {
        self.write_labelled(L::of(ty.flags, ty.markers), ty.raw)
    }

    fn write_labelled(&mut self, label: L, raw: RawId) -> TypeId {
        if let Some(&known) = self.types.get(&(label, raw)) {
            return known;
        }
        let ty = if let Some(arrow) = self.slice.types.arrow(raw) {
            deeper(|| self.write_arrow(label, arrow))
        } else if let Some(state) = types::state_of(raw) {
            self.writer.ty(label, Shape::State(state))
        } else {
            self.writer.ty(label, Shape::Ground)
        };
        self.types.insert((label, raw), ty);
        ty
    }

    fn write_arrow(&mut self, label: L, arrow: &Arrow) -> TypeId {
        let members = arrow.members.iter();
        let members = members.map(|member| self.member_type(member.ty)).collect();
        let result = self.write_labelled(label.result(), arrow.result);
        self.writer.arrow(label, members, result)
    }
}

/// Steps.
impl<L: Label> Emitter<'_, L> {
    fn emit(&mut self, node: NodeId) -> Emitted {
        if let Some(known) = &self.emitted[node as usize] {
            return known.clone();
        }
        let emitted = deeper(|| self.emit_new(node));
        self.emitted[node as usize] = Some(emitted.clone());
        emitted
    }

    fn emit_new(&mut self, node: NodeId) -> Emitted {
        if node == HOLE {
            return self.step(Rule::Hole, node, &[]);
        }
        let slice = self.slice;
        match slice.program.node(node).kind {
            Kind::Var(variable) => {
                let mut emitted = self.step(Rule::Var, node, &[]);
                emitted.used.push(variable);
                emitted
            }
            Kind::Abs(ref copies, body) => self.abstraction(node, copies, body),
            Kind::App(function, ref copies) => self.application(node, function, copies),
            Kind::Const { ref children, .. } => {
                let rule = match self.terminal_rule {
                    TerminalRule::Const => Rule::Const,
                    TerminalRule::Directed => Rule::Directed(self.direction(children)),
                };
                self.step(rule, node, children)
            }
            Kind::Mark(_, body) => self.step(Rule::Mark, node, &[body]),
            // Away from the hole, a slice has one side left of each choice.
            Kind::OneOf(ref sides) => match sides[0] {
                (Via::Choice(side), next) => self.step(Rule::Choice(side), node, &[next]),
                (Via::Unfold(_), next) => self.step(Rule::Nonterminal, node, &[next]),
                (Via::Silent, next) => self.emit(next),
                (Via::Round, next) => {
                    let mut emitted = self.emit(next);
                    emitted.rounds += 1;
                    emitted
                }
            },
        }
    }

    /// The child with marker 0, counted from 1. Off that path the first child will do, and a leaf
    /// has direction 0.
    fn direction(&self, children: &[NodeId]) -> u32 {
        let is_marked = |&child: &NodeId| orders::contains(self.slice.type_of(child).markers, 0);
        match children.iter().position(is_marked) {
            Some(child) => child as u32 + 1,
            None if children.is_empty() => 0,
            None => 1,
        }
    }

    /// Derives the node by one rule, from the derivations of other nodes.
    fn step(&mut self, rule: Rule, node: NodeId, premises: &[NodeId]) -> Emitted {
        let mut steps = Vec::with_capacity(premises.len());
        let mut used = Few::new();
        let mut rounds = 0;
        for &premise in premises {
            let premise = self.emit(premise);
            steps.push(premise.step);
            used.extend(premise.used);
            rounds = rounds.max(premise.rounds);
        }
        used.sort_unstable();
        used.dedup();

        let ty = self.node_type(node);
        let step = self.writer.step(rule, ty, steps);
        Emitted { step, used, rounds }
    }

    /// Abs, after a Weak for each member of the λ's type that the body does not use.
    fn abstraction(&mut self, node: NodeId, copies: &[VarId], body: NodeId) -> Emitted {
        let body = self.emit(body);
        let ty = self.node_type(node);

        let mut used_members = Vec::new();
        let mut free = Few::new();
        for &variable in &body.used {
            if copies.contains(&variable) {
                let ty = self.slice.variable_types[variable as usize];
                used_members.push(self.member_type(ty));
            } else {
                free.push(variable);
            }
        }

        let mut step = body.step;
        let body_type = self.writer.type_of(step);
        let members = self.writer.get(ty).shape.members().to_vec();
        for member in members {
            if !used_members.contains(&member) {
                step = self
                    .writer
                    .step(Rule::Weak(0, member), body_type, vec![step]);
            }
        }
        Emitted {
            step: self.writer.step(Rule::Abs, ty, vec![step]),
            used: free,
            rounds: body.rounds,
        }
    }

    /// App, with the first copy of the argument at each type, in the order of the certificate's
    /// types.
    fn application(&mut self, node: NodeId, function: NodeId, copies: &[NodeId]) -> Emitted {
        let slice = self.slice;
        let arrow = slice.types.arrow(slice.type_of(function).raw);
        let arrow = arrow.expect("a function has an arrow type");

        let mut arguments = Vec::with_capacity(copies.len());
        for (member, &copy) in arrow.members.iter().zip(copies) {
            arguments.push((self.member_type(member.ty), copy));
        }
        arguments.sort_by_key(|&(ty, _)| ty);
        arguments.dedup_by_key(|&mut (ty, _)| ty);

        let mut premises = Few::from_slice(&[function]);
        premises.extend(arguments.iter().map(|&(_, copy)| copy));
        self.step(Rule::App, node, &premises)
    }
}
