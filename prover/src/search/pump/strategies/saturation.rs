//! Derives typings of all of a program's nodes from the leaves up, in rounds that take ever more of them.
//! A variable gets the types of the arguments that may flow to it.

use super::agenda::Agenda;
use crate::search::ir::flow;
use crate::search::ir::program::{Few, Kind, Node, NodeId, Program};
use crate::search::meter::{Meter, Outcome};
use crate::search::options::Unknown;
use crate::search::pump::analysis::facts::{COMPLETE, FactId};
use crate::search::pump::analysis::lasso::Lookout;
use crate::search::pump::analysis::node_table::Homes;
use crate::search::pump::analysis::rules::{Rules, Stage};
use crate::search::pump::analysis::slice::{self, Slice};
use crate::search::pump::analysis::types::{TyId, below};
use smallvec::SmallVec;
use std::rc::Rc;

/// Edges before the first look within a round. A small program's round ends sooner, with its smallest loop.
const FIRST_LOOK: usize = 2_000;

/// Below this many nodes a search can afford to look wider at once, for the smallest pump.
pub const TINY: usize = 200;

/// Below this many nodes a round takes about a millisecond, so that no shortcut pays.
pub const SMALL: usize = 2_000;

pub struct Saturation {
    rules: Rules,
    pub agenda: Agenda,
    lookout: Lookout,
    /// For each node, the markers that may be placed there.
    sites: Vec<u64>,
    /// Each node's parents, with its place among their children.
    parents: Vec<SmallVec<[(NodeId, u32); 2]>>,
    classes: Vec<u32>,
    /// For a flow class of functions and a copy of their variable, the nodes that read it.
    readers: Homes<(u32, u32), Few>,
    /// For a node, a child or copy of its argument, and a type: the facts that wait for it, and those that are it.
    meetings: Homes<(NodeId, u32, TyId), [Few; 2]>,
}

impl Saturation {
    /// Any markers go on ground terms, and marker 0 on leaves: it ends a path, and the longest paths end there.
    pub fn whole(program: Rc<Program>, stage: Stage) -> Self {
        let site = |node: &Node| match node.kind {
            Kind::Const { ref children, .. } if children.is_empty() => below(stage.level()),
            _ if node.order == 0 => below(stage.level()) & !1,
            _ => 0,
        };
        Saturation::new(
            Rules::new(program.clone(), stage),
            program.nodes.iter().map(site).collect(),
        )
    }

    pub fn new(mut rules: Rules, sites: Vec<u64>) -> Self {
        let (program, mut agenda, mut readers) = (
            rules.program.clone(),
            Agenda::default(),
            Homes::<_, Few>::default(),
        );
        let (classes, mut parents) = (
            flow::classes(&program),
            vec![SmallVec::new(); program.nodes.len()],
        );
        agenda.pairs.slots = vec![(0, 0); program.variables.len()];
        // A λ comes after its body.
        for (id, node) in (0..program.nodes.len() as NodeId).zip(&program.nodes).rev() {
            (0..)
                .zip(node.kind.children())
                .for_each(|(place, child)| parents[child as usize].push((id, place)));
            match node.kind {
                Kind::Const { counted, .. } => _ = rules.terminal(id, counted),
                Kind::Abs(ref copies, _) => {
                    (0..).zip(copies).for_each(|(copy, &x)| {
                        agenda.pairs.slots[x as usize] = (classes[id as usize], copy)
                    });
                }
                Kind::Var(x) => {
                    let slot = agenda.pairs.slots[x as usize];
                    readers.entry(slot.0, slot).push(id);
                    // Nothing flows into a function that is kept only by weakening.
                    rules
                        .plain
                        .get(x as usize)
                        .copied()
                        .map(|ty| rules.variable(id, ty));
                }
                _ => {}
            }
        }
        agenda.doublings = if program.nodes.len() < TINY { 2 } else { 0 };
        let large = rules.stage == Stage::Gaining(0) && program.nodes.len() >= SMALL;
        agenda.pairs.copying = large.then(|| flow::copying(&program, &classes));
        let lookout = Lookout {
            next: FIRST_LOOK + 4 * program.nodes.len(),
            found: 0,
        };
        Saturation {
            rules,
            agenda,
            lookout,
            sites,
            parents,
            classes,
            readers,
            meetings: Homes::default(),
        }
    }

    /// Works until the meter shows `until`. After a find, a further call looks for another.
    pub fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        let program = self.rules.program.clone();
        while meter.work < until {
            let next = self.agenda.pop(&mut self.rules);
            meter.tick(1 + self.rules.spent())?;
            next.map(|fact| self.take(&program, fact, meter))
                .transpose()?;
            let edges = self.rules.facts.edges.len();
            if (next.is_none() || edges >= self.lookout.next)
                && let Some(lasso) = self.lookout.look(&mut self.rules, edges)
            {
                return Ok(Outcome::Found(slice::cut(&self.rules, &lasso)));
            }
            if next.is_none() && !self.agenda.widen(&self.rules) {
                return Ok(Outcome::Exhausted);
            }
        }
        Ok(Outcome::Paused)
    }

    /// Uses a fact as a premise wherever it can be one.
    fn take(&mut self, program: &Program, id: FactId, meter: &mut Meter) -> Result<(), Unknown> {
        let (node, position) = (self.rules.facts[id].node, self.rules.facts[id].position);
        if position != COMPLETE {
            return self.wait(node, id, meter);
        }
        let mut site = self.sites[node as usize];
        while site != 0 {
            let markers = if let Stage::Complete(_) = self.rules.stage {
                1 << site.ilog2()
            } else {
                site
            };
            self.rules.mark(node, markers, id);
            site &= !markers;
        }
        for entry in 0..self.parents[node as usize].len() {
            let (parent, place) = self.parents[node as usize][entry];
            meter.tick(1)?;
            match program.node(parent).kind {
                Kind::OneOf(ref sides) => {
                    _ = self
                        .rules
                        .alternative(parent, place, sides[place as usize].0, id)
                }
                Kind::Abs(ref copies, _) => _ = self.rules.abstraction(parent, copies, id),
                Kind::Mark(markers, _) => self.rules.mark(parent, markers, id),
                Kind::App(..) if place == 0 => self.wait(parent, id, meter)?,
                Kind::App(function, _) => {
                    let slot = (self.classes[function as usize], place - 1);
                    let (order, copied) = (
                        program.node(function).order,
                        self.agenda.pairs.copies(slot.0),
                    );
                    let Some(ty) = self.rules.argument_type(id, order, copied) else {
                        continue;
                    };
                    let arguments = self.agenda.pairs.arguments.entry(slot.0, (slot, ty));
                    if arguments.is_empty() {
                        self.readers
                            .entry(slot.0, slot)
                            .iter()
                            .for_each(|&node| _ = self.rules.variable(node, ty));
                    }
                    arguments.push(id);
                    self.meet((parent, place - 1, ty), id, true, meter)?;
                }
                _ => self.meet((parent, place, self.rules.facts[id].raw), id, true, meter)?,
            }
        }
        Ok(())
    }

    /// Has a function, or an incomplete fact, wait for its next premise.
    fn wait(&mut self, node: NodeId, partial: FactId, meter: &mut Meter) -> Result<(), Unknown> {
        let (fact, premises) = (
            self.rules.facts[partial],
            self.rules.facts[partial].premises(),
        );
        match self
            .rules
            .types
            .arrow(fact.raw)
            .map(|arrow| arrow.members.get(premises as usize))
        {
            Some(Some(&(copy, ty))) => self.meet((node, copy, ty), partial, false, meter)?,
            Some(None) => _ = self.rules.ignoring(node, partial),
            None => self.meet(
                (node, premises, self.rules.ground(node, premises + 1)),
                partial,
                false,
                meter,
            )?,
        }
        Ok(())
    }

    fn meet(
        &mut self,
        need: (NodeId, u32, TyId),
        id: FactId,
        premise: bool,
        meter: &mut Meter,
    ) -> Result<(), Unknown> {
        let sides = self.meetings.entry(need.0, need);
        sides[usize::from(premise)].push(id);
        sides[usize::from(!premise)].iter().try_for_each(|&other| {
            if premise {
                self.rules.join(need.0, other, id)
            } else {
                self.rules.join(need.0, id, other)
            };
            meter.tick(1)
        })
    }
}
