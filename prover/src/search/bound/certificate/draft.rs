//! A bound under construction: its entries, and the steps that all its writers need.

use super::groups::Citations;
use crate::search::bound::analysis::levels::ALPHA_WEIGHT;
use crate::search::bound::outcome::{Found, Setback};
use crate::search::derivation::Writer;
use crate::search::interner::Table;
use crate::search::ir::program::{Kind, NodeId, Program, VarId, Via};
use crate::stack::deeper;
use hopump_kernel::calculus::terms::Terms;
use hopump_kernel::certificate::proof::{Bound, Entry, Rule, Shape, Type, Weight};
use hopump_kernel::grammar::Sort;
use hopump_kernel::index::{EntryId, NonterminalId, SortId, StepId, TypeId};
use hopump_kernel::limits;
use hopump_kernel::rules::bound::order::{self, Side};
use rustc_hash::FxHashMap;

/// Steps and types that a bound may have. With more it would pass the checker's limit on bytes.
const MOST_STEPS_AND_TYPES: usize = limits::ENTRIES * 2 / 3;

/// The work for a step is this, and one unit for each operand.
pub const WORK_PER_STEP: usize = 2;

#[derive(Clone)]
pub struct Draft<'a> {
    program: &'a Program,
    terms: &'a Terms,
    pub writer: Writer<Weight>,
    /// No two entries say the same.
    entries: Table<(NonterminalId, TypeId)>,
    /// The derivation of each entry.
    bodies: Vec<StepId>,
    /// The derivations of closed terms, which may be shared anywhere.
    pub closed: FxHashMap<(NodeId, TypeId), StepId>,
    tame_types: FxHashMap<SortId, TypeId>,
    /// Entries that say that a nonterminal is tame, with the body that has yet to be derived.
    plainly_tame: Vec<(EntryId, NodeId)>,
}

/// What a line says at one argument.
pub struct Instance {
    pub arrow: TypeId,
    pub result: TypeId,
}

/// A premise of a terminal at a state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Premise {
    child: u32,
    ty: TypeId,
    step: StepId,
}

impl<'a> Draft<'a> {
    pub fn new(program: &'a Program, terms: &'a Terms) -> Self {
        Draft {
            program,
            terms,
            writer: Writer::default(),
            entries: Table::default(),
            bodies: Vec::new(),
            closed: FxHashMap::default(),
            tame_types: FxHashMap::default(),
            plainly_tame: Vec::new(),
        }
    }

    /// The entry `rule : ty`, and whether it is new. The caller then has to give it a body.
    pub fn entry(&mut self, rule: NonterminalId, ty: TypeId) -> (EntryId, bool) {
        let (entry, is_new) = self.entries.insert((rule, ty));
        self.bodies.resize(self.entries.len(), StepId(0));
        (EntryId(entry), is_new)
    }

    pub fn set_body(&mut self, entry: EntryId, body: StepId) {
        self.bodies[entry.at()] = body;
    }

    pub fn require_room(&self) -> Result<(), Setback> {
        if self.writer.entries() > MOST_STEPS_AND_TYPES {
            return Err(Setback::TooLarge);
        }
        Ok(())
    }

    pub fn ground(&mut self, weight: Weight, state: Option<u32>) -> TypeId {
        let shape = state.map_or(Shape::Ground, Shape::State);
        self.writer.ty(weight, shape)
    }

    /// `members → result`. An arrow has the label of its result.
    pub fn arrow(&mut self, members: Vec<TypeId>, result: TypeId) -> TypeId {
        self.writer.arrow(self.label(result), members, result)
    }

    /// The line that gives `result` on α, if that has a weight c·α + d.
    pub fn line(&mut self, result: TypeId) -> Option<TypeId> {
        let (c, d) = order::affine(self.label(result))?;
        Some(self.writer.ty(Weight::Line(c, d), Shape::Ground))
    }

    /// The weight that a type ends in.
    pub fn label(&self, ty: TypeId) -> Weight {
        self.writer.get(ty).label
    }

    /// What a type says at this argument, if it is a line.
    pub fn instance(&mut self, ty: TypeId, argument: Weight) -> Option<Instance> {
        let Type {
            label: Weight::Line(c, d),
            shape: Shape::Ground,
        } = *self.writer.get(ty)
        else {
            return None;
        };
        let member = self.ground(argument, None);
        let result = self.ground(order::line_at((c, d), argument), None);
        let arrow = self.arrow(vec![member], result);
        Some(Instance { arrow, result })
    }

    /// A step without premises.
    pub fn axiom(&mut self, rule: Rule, ty: TypeId) -> StepId {
        self.writer.step(rule, ty, Vec::new())
    }

    /// Weakens a step to this type.
    pub fn subsume(&mut self, step: StepId, ty: TypeId) -> StepId {
        if self.writer.type_of(step) == ty {
            step
        } else {
            self.writer.step(Rule::Sub, ty, vec![step])
        }
    }

    /// A body under λs of these types, from the outermost to the innermost.
    pub fn abstraction(&mut self, types: &[TypeId], body: StepId) -> StepId {
        let mut step = body;
        for &ty in types.iter().rev() {
            step = match self.instance(ty, ALPHA_WEIGHT) {
                Some(on_alpha) => {
                    let abstraction = self.writer.step(Rule::Abs, on_alpha.arrow, vec![step]);
                    self.writer.step(Rule::Line, ty, vec![abstraction])
                }
                None => self.writer.step(Rule::Abs, ty, vec![step]),
            };
        }
        step
    }

    /// The step for a terminal at a state, from steps for some of its children.
    pub fn transition(
        &mut self,
        arity: usize,
        children: impl IntoIterator<Item = (u32, StepId)>,
        ty: TypeId,
    ) -> StepId {
        let mut premises = Vec::new();
        for (child, step) in children {
            let ty = self.writer.type_of(step);
            premises.push(Premise { child, ty, step });
        }
        premises.sort_unstable();
        premises.dedup();

        let mut terminal_type = ty;
        let mut rest = premises.as_slice();
        for child in (0..arity as u32).rev() {
            let (earlier, own) =
                rest.split_at(rest.partition_point(|premise| premise.child < child));
            let members = own.iter().map(|premise| premise.ty).collect();
            terminal_type = self.arrow(members, terminal_type);
            rest = earlier;
        }

        let steps = premises.iter().map(|premise| premise.step).collect();
        self.writer.step(Rule::Transition(terminal_type), ty, steps)
    }

    /// The type that says that a term is tame: `fin`, or `{tame} → tame`.
    pub fn tame_type(&mut self, term: NodeId) -> TypeId {
        self.tame_type_of_sort(self.program.node(term).sort)
    }

    fn tame_type_of_sort(&mut self, sort: SortId) -> TypeId {
        if let Some(&known) = self.tame_types.get(&sort) {
            return known;
        }
        let ty = match self.terms.sort(sort) {
            Sort::Ground => self.ground(Weight::Fin, None),
            Sort::Arrow(from, to) => {
                let from = deeper(|| self.tame_type_of_sort(from));
                let to = deeper(|| self.tame_type_of_sort(to));
                self.arrow(vec![from], to)
            }
        };
        self.tame_types.insert(sort, ty);
        ty
    }

    /// Derives that a term is tame. `outer` has the variables to which their λs give a lower type.
    pub fn derive_tame(&mut self, id: NodeId, outer: &FxHashMap<VarId, TypeId>) -> StepId {
        let node = self.program.node(id);
        let ty = self.tame_type(id);
        if let Some(&known) = self.closed.get(&(id, ty)) {
            return known;
        }
        if let Kind::Var(variable) = &node.kind
            && let Some(&lower) = outer.get(variable)
        {
            let step = self.axiom(Rule::Var, lower);
            return self.subsume(step, ty);
        }

        let rule = match &node.kind {
            Kind::Var(_) => Rule::Var,
            Kind::Abs(..) => Rule::Abs,
            Kind::App(..) => Rule::App,
            Kind::OneOf(sides) => match sides[0] {
                (Via::Unfold(rule), body) => Rule::Cite(self.tame_entry(rule, body, ty)),
                _ => Rule::Choices,
            },
            Kind::Const { .. } => Rule::Const,
            Kind::Mark(..) => unreachable!("only a slice has markers"),
        };
        let mut premises = Vec::new();
        // A nonterminal is cited, and its body is no premise.
        if !node.cut {
            for child in node.kind.children() {
                premises.push(deeper(|| self.derive_tame(child, outer)));
            }
        }

        let step = self.writer.step(rule, ty, premises);
        if node.closed {
            self.closed.insert((id, ty), step);
        }
        step
    }

    /// If no analysis has made this entry, the rule is plainly tame, and `finish` derives that.
    fn tame_entry(&mut self, rule: NonterminalId, body: NodeId, ty: TypeId) -> EntryId {
        let (entry, is_new) = self.entry(rule, ty);
        if is_new {
            self.plainly_tame.push((entry, body));
        }
        entry
    }

    /// The bound with this root. It fails with the entries that end in `fin` on a cycle, which the
    /// checker would refuse: `fin` holds of each round of a loop, and need not hold of the limit.
    pub fn finish(mut self, root: StepId, side: Side) -> Result<Found, Vec<EntryId>> {
        while let Some((entry, body)) = self.plainly_tame.pop() {
            let step = self.derive_tame(body, &FxHashMap::default());
            self.set_body(entry, step);
        }
        let weight = self.label(self.writer.type_of(root));
        let derivation = self.writer.finish();
        let citations = Citations::new(&derivation.steps, &self.bodies);

        let mut entries = Vec::new();
        let mut unsound = Vec::new();
        for (entry, group) in citations.groups().into_iter().enumerate() {
            let (nonterminal, ty) = self.entries[entry as u32];
            if citations.is_on_cycle(entry) && derivation.types[ty.at()].label == Weight::Fin {
                unsound.push(EntryId::new(entry));
            }
            entries.push(Entry {
                nonterminal,
                group,
                body: self.bodies[entry],
            });
        }
        if !unsound.is_empty() {
            return Err(unsound);
        }

        Ok(Found {
            bound: Bound {
                derivation,
                entries,
                root,
            },
            side,
            weight,
            exact: false,
        })
    }
}
