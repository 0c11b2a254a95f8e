//! A bound under construction: its entries, their groups, and the derivations that a term is tame.

use super::lane::{Found, Setback};
use crate::search::derivation::Writer;
use crate::search::graph::Components;
use crate::search::interner;
use crate::search::ir::program::{Kind, NodeId, Program, VarId, Via};
use crate::stack::deeper;
use hopump_check::certificate::proof::{Bound, Entry, Rule, Shape, Type, Weight};
use hopump_check::grammar::Sort;
use hopump_check::index::{EntryId, NonterminalId, SortId, StepId, TypeId};
use hopump_check::kernel::terms::Terms;
use hopump_check::limits;
use hopump_check::rules::bound::order::{self, Side};
use rustc_hash::FxHashMap;

/// Steps and types that a typing may have. With more it would pass the checker's limit on bytes.
const MOST_ENTRIES: usize = limits::ENTRIES * 2 / 3;

#[derive(Clone)]
pub struct Table<'a> {
    pub program: &'a Program,
    terms: &'a Terms,
    pub writer: Writer<Weight>,
    /// No two entries say the same.
    entries: interner::Table<(NonterminalId, TypeId)>,
    pub bodies: Vec<StepId>,
    /// The derivations of closed terms, which may be shared anywhere.
    pub closed: FxHashMap<(NodeId, TypeId), StepId>,
    tame_types: FxHashMap<SortId, TypeId>,
    /// Entries that say that a nonterminal is tame, with the body that has yet to be derived.
    plainly_tame: Vec<(EntryId, NodeId)>,
}

impl<'a> Table<'a> {
    pub fn new(program: &'a Program, terms: &'a Terms) -> Self {
        let (writer, entries, bodies, closed, tame_types, plainly_tame) = Default::default();
        Table {
            program,
            terms,
            writer,
            entries,
            bodies,
            closed,
            tame_types,
            plainly_tame,
        }
    }

    /// The entry `rule : ty`, and whether it is new. The caller then has to give it a body.
    pub fn entry(&mut self, rule: NonterminalId, ty: TypeId) -> (EntryId, bool) {
        let (entry, new) = self.entries.insert((rule, ty));
        self.bodies.resize(self.entries.len(), StepId(0));
        (EntryId(entry), new)
    }

    pub fn has_room(&self) -> Result<(), Setback> {
        if self.writer.entries() > MOST_ENTRIES {
            Err(Setback::TooLarge)
        } else {
            Ok(())
        }
    }

    /// A body under λs of these types.
    pub fn abstraction(&mut self, types: &[TypeId], body: StepId) -> StepId {
        types.iter().rev().fold(body, |body, &ty| {
            match self.instance(ty, Weight::Affine(1, 0)) {
                Some((instance, _)) => {
                    let abs = self.writer.step(Rule::Abs, instance, vec![body]);
                    self.writer.step(Rule::Line, ty, vec![abs])
                }
                None => self.writer.step(Rule::Abs, ty, vec![body]),
            }
        })
    }

    pub fn ground(&mut self, weight: Weight, state: Option<u32>) -> TypeId {
        self.writer
            .ty(weight, state.map_or(Shape::Ground, Shape::State))
    }

    /// The step for a terminal at a state, from steps for some of its children.
    pub fn transition(
        &mut self,
        arity: usize,
        premises: impl Iterator<Item = (u32, StepId)>,
        ty: TypeId,
    ) -> StepId {
        let mut premises =
            Vec::from_iter(premises.map(|(child, step)| (child, self.writer.type_of(step), step)));
        premises.sort_unstable();
        premises.dedup();
        let (label, mut terminal, mut rest) = (self.writer.get(ty).label, ty, premises.as_slice());
        for child in (0..arity as u32).rev() {
            let (earlier, own) = rest.split_at(rest.partition_point(|premise| premise.0 < child));
            (terminal, rest) = (
                self.writer
                    .arrow(label, own.iter().map(|it| it.1).collect(), terminal),
                earlier,
            );
        }
        self.writer.step(
            Rule::Transition(terminal),
            ty,
            premises.into_iter().map(|premise| premise.2).collect(),
        )
    }

    pub fn subsume(&mut self, step: StepId, ty: TypeId) -> StepId {
        if self.writer.type_of(step) == ty {
            step
        } else {
            self.writer.step(Rule::Sub, ty, vec![step])
        }
    }

    /// If the type is a line: the arrow that it gives at this argument, and that arrow's result.
    pub fn instance(&mut self, ty: TypeId, argument: Weight) -> Option<(TypeId, TypeId)> {
        let &Type {
            label: Weight::Line(c, d),
            shape: Shape::Ground,
        } = self.writer.get(ty)
        else {
            return None;
        };
        let weight = order::line_at((c, d), argument);
        let [argument, result] =
            [argument, weight].map(|weight| self.writer.ty(weight, Shape::Ground));
        Some((self.writer.arrow(weight, vec![argument], result), result))
    }

    pub fn tame_type(&mut self, sort: SortId) -> TypeId {
        if let Some(&known) = self.tame_types.get(&sort) {
            return known;
        }
        let ty = match self.terms.sort(sort) {
            Sort::Ground => self.writer.ty(Weight::Fin, Shape::Ground),
            Sort::Arrow(from, to) => {
                let (from, to) = deeper(|| (self.tame_type(from), self.tame_type(to)));
                self.writer.arrow(Weight::Fin, vec![from], to)
            }
        };
        *self.tame_types.entry(sort).or_insert(ty)
    }

    /// Derives that a term is tame. `outer` has the variables to which their λs give a lower type.
    pub fn tame(&mut self, id: NodeId, outer: &FxHashMap<VarId, TypeId>) -> StepId {
        let node = self.program.node(id);
        let ty = self.tame_type(node.sort);
        if let Some(&known) = self.closed.get(&(id, ty)) {
            return known;
        }
        let rule = match node.kind {
            Kind::Var(x) if outer.contains_key(&x) => {
                let variable = self.writer.step(Rule::Var, outer[&x], Vec::new());
                return self.subsume(variable, ty);
            }
            Kind::Var(_) => Rule::Var,
            Kind::Abs(..) => Rule::Abs,
            Kind::App(..) => Rule::App,
            Kind::OneOf(ref sides) => match sides[0] {
                (Via::Unfold(rule), body) => {
                    let (entry, new) = self.entry(rule, ty);
                    self.plainly_tame.extend(new.then_some((entry, body)));
                    Rule::Cite(entry)
                }
                _ => Rule::Choices,
            },
            _ => Rule::Const,
        };
        let parts = node.kind.children().into_iter().filter(|_| !node.cut);
        let premises = deeper(|| parts.map(|part| self.tame(part, outer)).collect());
        let step = self.writer.step(rule, ty, premises);
        self.closed.extend(node.closed.then_some(((id, ty), step)));
        step
    }

    /// The bound with this root, or the entries that end in `fin` on a cycle.
    pub fn finish(mut self, root: StepId, exact: bool) -> Result<Found, Vec<EntryId>> {
        while let Some((entry, body)) = self.plainly_tame.pop() {
            self.bodies[entry.at()] = self.tame(body, &FxHashMap::default());
        }
        let derivation = self.writer.finish();
        // A graph of citations. Its vertices are the entries, and then the steps where citations meet.
        let (mut vertices, mut edges) = (self.bodies.len() as u32, Vec::new());
        let mut cited: Vec<Option<u32>> = Vec::new();
        for step in &derivation.steps {
            let mut below = step
                .premises
                .iter()
                .filter_map(|premise| cited[premise.at()]);
            let vertex = match (step.rule, below.next(), below.next()) {
                (Rule::Cite(entry), ..) => Some(entry.0),
                (_, Some(first), Some(second)) => {
                    edges.extend(
                        [first, second]
                            .into_iter()
                            .chain(below)
                            .map(|to| (vertices, to)),
                    );
                    vertices += 1;
                    Some(vertices - 1)
                }
                (_, only, _) => only,
            };
            cited.push(vertex);
        }
        edges.extend(
            (0..)
                .zip(&self.bodies)
                .filter_map(|(entry, body)| Some((entry, cited[body.at()]?))),
        );
        let components = Components::new(vertices as usize, edges);
        let component_of = Vec::from_iter((0..self.bodies.len()).map(|entry| components.of(entry)));
        let on_cycle = |entry: usize| {
            components.shares_cycle(entry) || cited[self.bodies[entry].at()] == Some(entry as u32)
        };
        let ends_in_fin =
            |entry: usize| derivation.types[self.entries[entry as u32].1.at()].label == Weight::Fin;
        let obstacles =
            (0..self.bodies.len()).filter(|&entry| on_cycle(entry) && ends_in_fin(entry));
        let obstacles: Vec<EntryId> = obstacles.map(EntryId::new).collect();
        if !obstacles.is_empty() {
            return Err(obstacles);
        }
        let mut groups = component_of.clone();
        groups.sort_unstable();
        groups.dedup();
        let group = |entry: u32| {
            groups.partition_point(|&group| group < component_of[entry as usize]) as u32
        };
        let entry = |(entry, &body)| Entry {
            nonterminal: self.entries[entry].0,
            group: group(entry),
            body,
        };
        let entries = (0..).zip(&self.bodies).map(entry).collect();
        let weight = derivation.types[derivation.steps[root.at()].ty.at()].label;
        Ok(Found {
            bound: Bound {
                derivation,
                entries,
                root,
            },
            side: Side::Upper,
            weight,
            exact,
        })
    }
}
