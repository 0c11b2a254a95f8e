//! Derives the typings of all of a program's nodes from the leaves up, until a lasso appears.
//!
//! Each fact that the agenda hands out is used as a premise wherever it can be one. A variable gets
//! the types of the arguments that may flow to it. A *round* ends when the agenda holds back all
//! that is left, and the next round lets more through.

use super::agenda::{Agenda, Beam};
use super::compatibility::{Compatibility, Slot};
use super::size;
use crate::search::ir::flow;
use crate::search::ir::program::{Few, Kind, Node, NodeId, Program};
use crate::search::meter::{Meter, Outcome};
use crate::search::options::Unknown;
use crate::search::pump::analysis::facts::FactId;
use crate::search::pump::analysis::lasso::LassoFinder;
use crate::search::pump::analysis::node_table::NodeTable;
use crate::search::pump::analysis::orders::{self, Orders};
use crate::search::pump::analysis::rules::{Rules, Stage};
use crate::search::pump::analysis::slice::Slice;
use crate::search::pump::analysis::types::Member;
use smallvec::SmallVec;
use std::rc::Rc;

/// The edges before the first look for a lasso within a round: so many, and so many for each node.
/// An earlier look would find a loop sooner. This way a small program ends its round first, and
/// gives its smallest loop.
const FIRST_LOOK: usize = 2_000;
const FIRST_LOOK_PER_NODE: usize = 4;

/// An occurrence of a node as a child of another.
#[derive(Clone, Copy)]
struct Occurrence {
    parent: NodeId,
    /// Its place among the children. In an application the function comes first.
    place: u32,
}

/// A premise that an application or a terminal needs.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Need {
    node: NodeId,
    /// A copy of the application's argument, or a child of the terminal.
    operand: u32,
    /// The `TyId` of an argument, or the `RawId` of a child.
    ty: u32,
}

/// The facts that have one need, and those that meet it. Each of the first is joined with each of
/// the second, whichever comes later.
#[derive(Default)]
struct Meeting {
    waiting: Few,
    premises: Few,
}

pub struct Saturation {
    rules: Rules,
    agenda: Agenda,
    lassos: LassoFinder,
    /// For each node, the markers that may be placed there.
    sites: Vec<Orders>,
    occurrences: Vec<SmallVec<[Occurrence; 2]>>,
    /// The flow class of each node.
    classes: Vec<u32>,
    /// For each slot, the nodes that read one of its variables.
    readers: NodeTable<Slot, Few>,
    meetings: NodeTable<Need, Meeting>,
}

impl Saturation {
    /// Saturates a whole program, with the markers of the stage wherever they may help.
    pub fn new(program: Rc<Program>, stage: Stage) -> Self {
        let markers = orders::below(stage.level());
        let sites = program.nodes.iter();
        let sites = sites.map(|node| markers & useful_markers(node)).collect();
        Saturation::with_sites(Rules::new(program, stage), sites, Beam::UNIFORM)
    }

    /// `sites` has for each node the markers that may be placed there.
    pub(super) fn with_sites(rules: Rules, sites: Vec<Orders>, mut beam: Beam) -> Self {
        let program = rules.program.clone();
        let classes = flow::classes(&program);

        // Two shortcuts, for the first stage on a large program.
        let mut copying = None;
        if rules.stage == Stage::UNMARKED && size::is_large(&program) {
            copying = Some(flow::copying(&program, &classes));
            beam.slow_for_gains = true;
        }

        let compatibility = Compatibility::new(&program, &classes, copying);
        let first_look = FIRST_LOOK + FIRST_LOOK_PER_NODE * program.nodes.len();
        let mut saturation = Saturation {
            rules,
            agenda: Agenda::new(&program, beam, compatibility),
            lassos: LassoFinder::starting_at(first_look),
            sites,
            occurrences: vec![SmallVec::new(); program.nodes.len()],
            classes,
            readers: NodeTable::default(),
            meetings: NodeTable::default(),
        };
        for id in (0..program.nodes.len() as NodeId).rev() {
            saturation.register(id, &program.node(id).kind);
        }
        saturation
    }

    /// Notes what a node reads, and derives the facts about it that need no premise.
    fn register(&mut self, node: NodeId, kind: &Kind) {
        for (place, child) in (0..).zip(kind.children()) {
            let occurrence = Occurrence {
                parent: node,
                place,
            };
            self.occurrences[child as usize].push(occurrence);
        }
        match *kind {
            Kind::Const { .. } => {
                self.rules.terminal(node);
            }
            Kind::Var(variable) => {
                let slot = self.agenda.compatibility.slot(variable);
                self.readers.entry(slot.class, slot).push(node);
                // No argument flows into a function that is kept only by weakening, so its variable
                // has to start with a type.
                if let Some(&ty) = self.rules.inherited.get(variable as usize) {
                    self.rules.variable(node, ty);
                }
            }
            Kind::Abs(..) | Kind::App(..) | Kind::OneOf(_) | Kind::Mark(..) => {}
        }
    }

    /// Works until the meter shows `until`. After a find, a further call looks for another.
    pub fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        let program = self.rules.program.clone();
        while meter.work < until {
            let next = self.agenda.pop(&mut self.rules);
            meter.tick(1 + self.rules.take_work())?;
            if let Some(fact) = next {
                self.use_fact(&program, fact, meter)?;
            }

            let round_is_over = next.is_none();
            let edges = self.rules.facts.edges.len();
            if (round_is_over || self.lassos.is_due(edges))
                && let Some(lasso) = self.lassos.look(&mut self.rules, edges)
            {
                return Ok(Outcome::Found(Slice::of(&self.rules, &lasso)));
            }
            if round_is_over && !self.agenda.next_round(&self.rules) {
                return Ok(Outcome::Exhausted);
            }
        }
        Ok(Outcome::Paused)
    }

    /// Uses a fact as a premise wherever it can be one.
    fn use_fact(
        &mut self,
        program: &Program,
        id: FactId,
        meter: &mut Meter,
    ) -> Result<(), Unknown> {
        let fact = self.rules.facts[id];
        if !fact.is_complete() {
            return self.await_premise(fact.node, id, meter);
        }

        self.place_markers(fact.node, id);
        for index in 0..self.occurrences[fact.node as usize].len() {
            let occurrence = self.occurrences[fact.node as usize][index];
            meter.tick(1)?;
            self.use_in_parent(program, occurrence, id, meter)?;
        }
        Ok(())
    }

    fn place_markers(&mut self, node: NodeId, fact: FactId) {
        let mut markers = self.sites[node as usize];
        if markers == orders::NONE {
            return;
        }
        match self.rules.stage {
            Stage::Gaining { .. } | Stage::Periodic { .. } => self.rules.mark(node, markers, fact),
            // One at a time. The marked facts come back here, so that every subset is reached.
            Stage::Complete { .. } => {
                while let Some(order) = orders::highest(markers) {
                    self.rules.mark(node, orders::only(order), fact);
                    markers &= !orders::only(order);
                }
            }
        }
    }

    fn use_in_parent(
        &mut self,
        program: &Program,
        Occurrence { parent, place }: Occurrence,
        fact: FactId,
        meter: &mut Meter,
    ) -> Result<(), Unknown> {
        match program.node(parent).kind {
            Kind::OneOf(ref sides) => {
                let (via, _) = sides[place as usize];
                self.rules.alternative(parent, place, via, fact);
            }
            Kind::Abs(ref copies, _) => {
                self.rules.abstraction(parent, copies, fact);
            }
            Kind::Mark(markers, _) => self.rules.mark(parent, markers, fact),
            Kind::App(..) if place == 0 => self.await_premise(parent, fact, meter)?,
            Kind::App(function, _) => {
                self.pass_argument(parent, function, place - 1, fact, meter)?
            }
            Kind::Const { .. } => {
                let need = Need {
                    node: parent,
                    operand: place,
                    ty: self.rules.facts[fact].raw,
                };
                self.offer_premise(need, fact, meter)?;
            }
            Kind::Var(_) => unreachable!("a variable has no children"),
        }
        Ok(())
    }

    /// Gives an argument's type to the variables that it may reach, and the argument to its
    /// function.
    fn pass_argument(
        &mut self,
        application: NodeId,
        function: NodeId,
        copy: u32,
        argument: FactId,
        meter: &mut Meter,
    ) -> Result<(), Unknown> {
        let class = self.classes[function as usize];
        let slot = Slot { class, copy };
        let order = self.rules.program.node(function).order;
        let usage = self.agenda.compatibility.usage(slot);
        let Some(ty) = self.rules.argument_type(argument, order, usage) else {
            return Ok(());
        };

        let is_new_type = self.agenda.compatibility.add_argument(slot, ty, argument);
        if is_new_type {
            for &reader in self.readers.entry(class, slot).iter() {
                self.rules.variable(reader, ty);
            }
        }

        let need = Need {
            node: application,
            operand: copy,
            ty,
        };
        self.offer_premise(need, argument, meter)
    }

    /// Joins a function, or a partial fact, with each fact that is or will be its next premise.
    fn await_premise(
        &mut self,
        node: NodeId,
        partial: FactId,
        meter: &mut Meter,
    ) -> Result<(), Unknown> {
        let Some(need) = self.next_need(node, partial) else {
            self.rules.ignore_argument(node, partial);
            return Ok(());
        };
        let meeting = self.meetings.entry(node, need);
        meeting.waiting.push(partial);
        for &premise in &meeting.premises {
            self.rules.join(node, partial, premise);
            meter.tick(1)?;
        }
        Ok(())
    }

    /// What a function or a partial fact needs next. A function may need nothing at all.
    fn next_need(&self, node: NodeId, partial: FactId) -> Option<Need> {
        let fact = &self.rules.facts[partial];
        let given = fact.operands_given();
        let (operand, ty) = match self.rules.types.arrow(fact.raw) {
            Some(arrow) => {
                let &Member { copy, ty } = arrow.members.get(given as usize)?;
                (copy, ty)
            }
            None => (given, self.rules.child_type(node, given)),
        };
        Some(Need { node, operand, ty })
    }

    /// Joins a premise with each fact that needs it, now or later.
    fn offer_premise(
        &mut self,
        need: Need,
        premise: FactId,
        meter: &mut Meter,
    ) -> Result<(), Unknown> {
        let meeting = self.meetings.entry(need.node, need);
        meeting.premises.push(premise);
        for &partial in &meeting.waiting {
            self.rules.join(need.node, partial, premise);
            meter.tick(1)?;
        }
        Ok(())
    }
}

/// Markers go on ground terms only. Marker 0 ends a path, and the longest paths end at leaves, so
/// it goes on leaves only.
fn useful_markers(node: &Node) -> Orders {
    match &node.kind {
        Kind::Const { children, .. } if children.is_empty() => orders::ALL,
        _ if node.order == 0 => orders::ALL & !orders::only(0),
        _ => orders::NONE,
    }
}
