//! Writes a typed slice as derivations about the source terms.
//!
//! Copies of a variable whose types come out equal become one binding, with one derivation of the
//! argument. Such copies carry no marker, so the derivations that are dropped add nothing to the counter.
//! Bindings that only they used are kept by weakening.

use crate::search::derivation::Writer;
use crate::search::ir::program::{Few, Kind, NodeId, VarId, Via};
use crate::search::pump::analysis::slice::Slice;
use crate::search::pump::analysis::types::{RawId, STATES, Ty};
use crate::stack::deeper;
use hopump_check::certificate::proof::{Leaves, Marks, Roots, Rule, Shape, Transformation};
use hopump_check::index::{NonterminalId, StepId, TypeId};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// How a system of the checker reads the search's types.
pub trait Labelled: Copy + Eq + Hash {
    fn of(flags: u64, markers: u64) -> Self;

    /// The label of the result of an arrow with this label.
    fn result(self) -> Self {
        self
    }
}

impl Labelled for Marks {
    fn of(flags: u64, markers: u64) -> Self {
        Marks { flags, markers }
    }

    fn result(self) -> Self {
        Marks::default()
    }
}

impl Labelled for () {
    fn of(_: u64, _: u64) {}
}

/// A function's flags include those of its arguments, so flag 0 says that its result has a letter.
impl Labelled for Leaves {
    fn of(flags: u64, _: u64) -> Self {
        if flags & 1 == 1 {
            Leaves::Plus
        } else {
            Leaves::Empty
        }
    }
}

#[derive(Clone)]
struct Emitted {
    step: StepId,
    /// The free variables that the derivation uses.
    used: Few,
    /// How many Ds of a triple it enters.
    rounds: u32,
}

struct Emitter<'a, L> {
    slice: &'a Slice,
    directed: bool,
    writer: Writer<L>,
    types: FxHashMap<(L, RawId), TypeId>,
    emitted: Vec<Option<Emitted>>,
}

/// The three derivations. With `directed`, each terminal gets the direction that leads to marker 0.
pub fn derivations<L: Labelled>(slice: &Slice, directed: bool) -> Transformation<L> {
    let emitted = vec![None; slice.program.nodes.len()];
    let mut emitter = Emitter {
        slice,
        directed,
        writer: Writer::default(),
        types: FxHashMap::default(),
        emitted,
    };
    let [t, d, c] = [slice.base, slice.round, slice.program.root].map(|root| emitter.emit(root));
    let (derivation, roots) = (
        emitter.writer.finish(),
        Roots {
            c: c.step,
            d: d.step,
            t: t.step,
        },
    );
    Transformation {
        lead: c.rounds,
        period: d.rounds,
        offset: t.rounds,
        derivation,
        roots,
    }
}

/// The nonterminal at the hole of a grammar's slice.
pub fn nonterminal(slice: &Slice) -> NonterminalId {
    let mut node = slice.base;
    loop {
        node = match slice.program.node(node).kind {
            Kind::OneOf(ref sides) => match sides[0] {
                (Via::Unfold(nonterminal), _) => return nonterminal,
                (_, next) => next,
            },
            Kind::Mark(_, next) => next,
            _ => unreachable!("a grammar is cut at a nonterminal"),
        };
    }
}

impl<L: Labelled> Emitter<'_, L> {
    fn ty(&mut self, ty: Ty) -> TypeId {
        self.labelled(L::of(ty.flags, ty.markers), ty.raw)
    }

    fn labelled(&mut self, label: L, raw: RawId) -> TypeId {
        if let Some(&known) = self.types.get(&(label, raw)) {
            return known;
        }
        let types = &self.slice.types;
        let ty = match types.arrow(raw) {
            None => self.writer.ty(
                label,
                raw.checked_sub(STATES).map_or(Shape::Ground, Shape::State),
            ),
            Some(arrow) => deeper(|| {
                let members = arrow
                    .members
                    .iter()
                    .map(|member| self.ty(types.tys[member.1]))
                    .collect();
                let result = self.labelled(label.result(), arrow.result);
                self.writer.arrow(label, members, result)
            }),
        };
        self.types.insert((label, raw), ty);
        ty
    }

    fn emit(&mut self, node: NodeId) -> Emitted {
        if let Some(known) = &self.emitted[node as usize] {
            return known.clone();
        }
        let emitted = deeper(|| self.node(node));
        self.emitted[node as usize] = Some(emitted.clone());
        emitted
    }

    fn step(&mut self, rule: Rule, node: NodeId, premises: &[NodeId]) -> Emitted {
        let premises: Vec<Emitted> = premises.iter().map(|&premise| self.emit(premise)).collect();
        let mut used: Few = premises
            .iter()
            .flat_map(|premise| premise.used.iter().copied())
            .collect();
        used.sort_unstable();
        used.dedup();
        let ty = self.ty(self.slice.typing[node as usize]);
        let step = self.writer.step(
            rule,
            ty,
            premises.iter().map(|premise| premise.step).collect(),
        );
        Emitted {
            step,
            used,
            rounds: premises
                .iter()
                .map(|premise| premise.rounds)
                .max()
                .unwrap_or(0),
        }
    }

    fn node(&mut self, node: NodeId) -> Emitted {
        let slice = self.slice;
        match slice.program.node(node).kind {
            _ if node == slice.hole => self.step(Rule::Hole, node, &[]),
            Kind::Var(variable) => Emitted {
                used: Few::from_slice(&[variable]),
                ..self.step(Rule::Var, node, &[])
            },
            Kind::Abs(ref copies, body) => self.abs(node, copies, body),
            Kind::App(function, ref copies) => self.app(node, function, copies),
            Kind::Const { ref children, .. } if self.directed => {
                let marked = children
                    .iter()
                    .position(|&child| slice.typing[child as usize].markers & 1 == 1);
                let direction = marked.map_or(children.len().min(1), |child| child + 1);
                self.step(Rule::Directed(direction as u32), node, children)
            }
            Kind::Const { ref children, .. } => self.step(Rule::Const, node, children),
            Kind::Mark(_, body) => self.step(Rule::Mark, node, &[body]),
            Kind::OneOf(ref sides) => match sides[0] {
                (Via::Choice(side), next) => self.step(Rule::Choice(side), node, &[next]),
                (Via::Unfold(_), next) => self.step(Rule::Nonterminal, node, &[next]),
                (via, next) => {
                    let inner = self.emit(next);
                    Emitted {
                        rounds: inner.rounds + u32::from(via == Via::Round),
                        ..inner
                    }
                }
            },
        }
    }

    fn abs(&mut self, node: NodeId, copies: &[VarId], body: NodeId) -> Emitted {
        let (body, ty) = (self.emit(body), self.ty(self.slice.typing[node as usize]));
        let (own, used): (Few, Few) = body
            .used
            .iter()
            .copied()
            .partition(|variable| copies.contains(variable));
        let present: Vec<TypeId> = own
            .iter()
            .map(|&x| self.ty(self.slice.types.tys[self.slice.bindings[x as usize]]))
            .collect();
        let mut step = body.step;
        for member in self.writer.get(ty).shape.members().to_vec() {
            if !present.contains(&member) {
                step =
                    self.writer
                        .step(Rule::Weak(0, member), self.writer.type_of(step), vec![step]);
            }
        }
        Emitted {
            step: self.writer.step(Rule::Abs, ty, vec![step]),
            used,
            rounds: body.rounds,
        }
    }

    fn app(&mut self, node: NodeId, function: NodeId, copies: &[NodeId]) -> Emitted {
        let types = &self.slice.types;
        let arrow = types
            .arrow(self.slice.typing[function as usize].raw)
            .expect("a function has an arrow type");
        let mut arguments: Vec<(TypeId, NodeId)> = arrow
            .members
            .iter()
            .zip(copies)
            .map(|(member, &copy)| (self.ty(types.tys[member.1]), copy))
            .collect();
        arguments.sort_by_key(|argument| argument.0);
        arguments.dedup_by_key(|argument| argument.0);
        let premises: Vec<NodeId> = [function]
            .into_iter()
            .chain(arguments.iter().map(|argument| argument.1))
            .collect();
        self.step(Rule::App, node, &premises)
    }
}
