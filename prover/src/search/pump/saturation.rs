//! Derives typings of a program's nodes from the leaves up, small ones first, and records every way in
//! which each was derived. A variable gets the types of the arguments that may flow to it.
//!
//! One stage places the markers below some `level`. A gain is then a new flag of that order, or a second
//! use of a productive binding. With all n markers placed a gain is a step of the counter.

use super::families::{Families, Slot};
use super::node_table::Homes;
use super::types::{EMPTY, EnvId, GROUND, RawId, Ty, TyId, Types, below};
use crate::search::flow;
use crate::search::meter::Meter;
use crate::search::options::Unknown;
use crate::search::program::{Kind, NodeId, Program, VarId};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

pub type FactId = u32;

/// The position of a fact that has all its premises.
pub const COMPLETE: u32 = u32::MAX;

#[derive(Clone)]
pub struct Stage {
    /// The root has the markers below this.
    pub level: u32,
    /// Sets of markers to be placed, each at one ground node.
    pub blocks: Vec<u64>,
    /// Whether a loop has to gain. If not, any loop will do.
    pub gains: bool,
    /// Flags that the root must have.
    pub root_flags: u64,
}

/// A typing of a node, or of an application or terminal whose premises are in place up to `position`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fact {
    pub node: NodeId,
    pub position: u32,
    pub env: EnvId,
    /// In an incomplete application, the function's.
    pub raw: RawId,
    pub flags: u64,
    pub markers: u64,
    /// Whether its derivations hold a gain.
    pub gained: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum How {
    Leaf,
    /// From a λ's body, a function, or what a settled marker stands above.
    From(FactId),
    Alternative(u32, FactId),
    Mark(FactId),
    /// From an incomplete fact and its next premise.
    Join(FactId, FactId),
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub fact: FactId,
    pub how: How,
    pub gain: bool,
}

#[derive(Clone, Copy)]
enum Role {
    Function,
    Argument(u32),
    Child(u32),
    Body,
    Alternative(u32),
}

/// Incomplete facts that wait for one kind of premise, and the facts that can be that premise.
#[derive(Default)]
struct Meeting {
    waiting: SmallVec<[FactId; 4]>,
    offered: SmallVec<[FactId; 4]>,
}

/// Facts still to be used, by size and then by age.
#[derive(Default)]
struct Agenda(BTreeMap<u32, VecDeque<FactId>>);

pub struct Saturation {
    pub program: Rc<Program>,
    pub stage: Stage,
    pub types: Types,
    pub facts: Homes<Fact>,
    pub edges: Vec<Edge>,
    pub roots: Vec<FactId>,
    /// With families, a variable's types all come from one of them.
    pub families: Option<Families>,
    /// The slot of each variable.
    pub slots: Vec<Slot>,
    parents: Vec<SmallVec<[(NodeId, Role); 1]>>,
    classes: Vec<u32>,
    /// The variable nodes that a copy of an argument of a class of functions may flow to.
    receivers: FxHashMap<Slot, Vec<(NodeId, VarId)>>,
    flowed: FxHashSet<(Slot, TyId)>,
    meeting_ids: Homes<(NodeId, u32, TyId)>,
    meetings: Vec<Meeting>,
    agenda: Agenda,
}

impl Agenda {
    fn pop(&mut self) -> Option<FactId> {
        let mut smallest = self.0.first_entry()?;
        let fact = smallest.get_mut().pop_front();
        if smallest.get().is_empty() {
            smallest.remove();
        }
        fact
    }
}

impl Stage {
    /// The first stage, which places no marker.
    pub fn unmarked() -> Self {
        Stage::gaining(0, Vec::new())
    }

    pub fn gaining(level: u32, blocks: Vec<u64>) -> Self {
        Stage { level, blocks, gains: true, root_flags: 0 }
    }
}

impl How {
    pub fn premises(self) -> impl Iterator<Item = FactId> {
        let (first, second) = match self {
            How::Leaf => (None, None),
            How::From(only) | How::Alternative(_, only) | How::Mark(only) => (Some(only), None),
            How::Join(first, second) => (Some(first), Some(second)),
        };
        first.into_iter().chain(second)
    }
}

impl Saturation {
    pub fn new(program: Rc<Program>, stage: Stage, types: Types, families: Option<Families>) -> Self {
        let classes = flow::classes(&program);
        let mut parents = vec![SmallVec::new(); program.nodes.len()];
        let mut slots = vec![(0, 0); program.variables.len()];
        for (id, node) in (0..).zip(&program.nodes) {
            let mut link = |child: NodeId, role| parents[child as usize].push((id, role));
            match &node.kind {
                Kind::Var(_) => {}
                Kind::Abs(copies, body) => {
                    link(*body, Role::Body);
                    (0..).zip(copies).for_each(|(copy, &x)| slots[x as usize] = (classes[id as usize], copy));
                }
                Kind::Mark(_, body) => link(*body, Role::Body),
                Kind::App(function, copies) => {
                    link(*function, Role::Function);
                    (0..).zip(copies).for_each(|(copy, &argument)| link(argument, Role::Argument(copy)));
                }
                Kind::Const { children, .. } => {
                    (0..).zip(children).for_each(|(i, &child)| link(child, Role::Child(i)))
                }
                Kind::OneOf(sides) => {
                    (0..).zip(sides).for_each(|(i, side)| link(side.1, Role::Alternative(i)))
                }
            }
        }
        let (facts, edges, roots, receivers, flowed, meeting_ids, meetings, agenda) = Default::default();
        let mut this = Saturation {
            program: program.clone(),
            stage,
            types,
            facts,
            edges,
            roots,
            families,
            slots,
            parents,
            classes,
            receivers,
            flowed,
            meeting_ids,
            meetings,
            agenda,
        };
        for (node, kind) in (0..).zip(program.nodes.iter().map(|node| &node.kind)) {
            match *kind {
                Kind::Var(x) => this.receivers.entry(this.slots[x as usize]).or_default().push((node, x)),
                Kind::Const { counted, .. } => {
                    let seed = Fact {
                        node,
                        position: 0,
                        env: EMPTY,
                        raw: GROUND,
                        flags: counted.into(),
                        markers: 0,
                        gained: false,
                    };
                    this.advance(seed, How::Leaf, counted && this.stage.level == 0);
                }
                _ => {}
            }
        }
        this
    }

    pub fn slot(&self, function: NodeId, copy: u32) -> Slot {
        (self.classes[function as usize], copy)
    }

    pub fn exhausted(&self) -> bool {
        self.agenda.0.is_empty()
    }

    /// Works until there are `edges` edges, or nothing is left to derive.
    pub fn run(&mut self, edges: usize, meter: &mut Meter) -> Result<(), Unknown> {
        let program = self.program.clone();
        while self.edges.len() < edges
            && let Some(id) = self.agenda.pop()
        {
            let fact = self.facts[id];
            if fact.position != COMPLETE {
                self.wait(id, fact, meter)?;
                continue;
            }
            if fact.node == program.root
                && fact.markers == below(self.stage.level)
                && !fact.flags & self.stage.root_flags == 0
            {
                self.roots.push(id);
            }
            self.place_blocks(id, fact);
            for parent in 0..self.parents[fact.node as usize].len() {
                let (parent, role) = self.parents[fact.node as usize][parent];
                meter.tick(1)?;
                self.lift(id, fact, parent, role, meter)?;
            }
        }
        Ok(())
    }

    fn add(&mut self, mut fact: Fact, how: How, gain: bool) {
        let gain = gain && self.stage.gains;
        fact.gained |= gain;
        let (id, new) = self.facts.insert(fact.node, &fact, |&fact| fact);
        self.edges.push(Edge { fact: id, how, gain });
        if new {
            self.agenda.0.entry(self.types.size(fact.env, fact.raw)).or_default().push_back(id);
        }
    }

    /// Lets the markers act on the flags, as Comp does, and adds the fact as complete.
    fn complete(&mut self, fact: Fact, how: How, gain: bool) {
        let (mut flags, mut lifted) = (fact.flags, 0);
        while flags & fact.markers != 0 {
            let rising = (flags & fact.markers) << 1;
            lifted |= rising;
            flags = flags & !fact.markers | rising;
        }
        let gain = gain || lifted >> self.stage.level & 1 == 1;
        // At level n the top flag is the counter, which `gained` records. Below n it tells nothing more
        // than the next stage works out for itself.
        let kept = if self.stage.gains { below(self.stage.level) } else { u64::MAX };
        self.add(Fact { position: COMPLETE, flags: flags & kept, ..fact }, how, gain);
    }

    /// Adds a fact about an application or terminal, which may have all its premises by now.
    fn advance(&mut self, fact: Fact, how: How, gain: bool) {
        let (needed, result) = match (&self.program.node(fact.node).kind, self.types.arrow(fact.raw)) {
            (Kind::Const { children, .. }, _) => (children.len(), GROUND),
            (_, Some(arrow)) => (arrow.members.len(), arrow.result),
            _ => unreachable!("a function has an arrow type"),
        };
        if fact.position as usize == needed {
            self.complete(Fact { raw: result, ..fact }, how, gain);
        } else {
            self.add(fact, how, gain);
        }
    }

    fn place_blocks(&mut self, id: FactId, fact: Fact) {
        let node = self.program.node(fact.node);
        if node.order > 0 || self.stage.blocks.is_empty() {
            return;
        }
        // Marker 0 ends a path, and the longest paths end at leaves.
        let leaf = matches!(&node.kind, Kind::Const { children, .. } if children.is_empty());
        for block in 0..self.stage.blocks.len() {
            let block = self.stage.blocks[block];
            if fact.markers & block == 0 && (leaf || block & 1 == 0) {
                self.complete(Fact { markers: fact.markers | block, ..fact }, How::Mark(id), false);
            }
        }
    }

    /// Uses a complete fact as a premise for its node's parent.
    fn lift(
        &mut self,
        id: FactId,
        fact: Fact,
        parent: NodeId,
        role: Role,
        meter: &mut Meter,
    ) -> Result<(), Unknown> {
        let program = self.program.clone();
        let above = Fact { node: parent, ..fact };
        match (role, &program.node(parent).kind) {
            (Role::Alternative(side), _) => self.add(above, How::Alternative(side, id), false),
            (Role::Function, _) => self.advance(Fact { position: 0, ..above }, How::From(id), false),
            (Role::Child(child), _) => self.offer(id, (parent, child, 0), meter)?,
            (Role::Body, Kind::Abs(copies, _)) => {
                let (env, raw, bound) = self.types.discharge(fact.env, copies, fact.raw);
                meter.tick(self.types.bindings(env).len() / 4)?;
                self.add(Fact { env, raw, markers: fact.markers & !bound, ..above }, How::From(id), false);
            }
            (Role::Body, &Kind::Mark(markers, _)) if fact.markers & markers == 0 => {
                self.complete(Fact { markers: fact.markers | markers, ..above }, How::From(id), false);
            }
            (Role::Argument(copy), &Kind::App(function, _)) => {
                if let Some(ty) = self.argument_type(fact, program.node(function).order) {
                    self.flow(self.slot(function, copy), ty, meter)?;
                    self.offer(id, (parent, copy, ty), meter)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// What a function of this order sees of its argument.
    pub fn argument_type(&mut self, fact: Fact, order: u32) -> Option<TyId> {
        let low = below(order);
        // The function would take such an argument as one that it may copy, and LT would refuse that.
        if fact.markers != 0 && fact.markers & low == 0 {
            return None;
        }
        let productive = order > self.stage.level && (fact.gained || self.types.productive(fact.env));
        Some(self.types.tys.intern(Ty {
            flags: fact.flags & low,
            markers: fact.markers & low,
            productive,
            raw: fact.raw,
        }))
    }

    fn flow(&mut self, slot: Slot, ty: TyId, meter: &mut Meter) -> Result<(), Unknown> {
        if !self.flowed.insert((slot, ty)) {
            return Ok(());
        }
        let Ty { flags, markers, raw, .. } = self.types.tys[ty];
        for (node, variable) in self.receivers.get(&slot).cloned().unwrap_or_default() {
            meter.tick(1)?;
            let env = self.types.env(&[(variable, ty)]);
            self.add(
                Fact { node, position: COMPLETE, env, raw, flags, markers, gained: false },
                How::Leaf,
                false,
            );
        }
        Ok(())
    }

    fn meeting(&mut self, key: (NodeId, u32, TyId)) -> usize {
        let (meeting, new) = self.meeting_ids.insert(key.0, &key, |&key| key);
        if new {
            self.meetings.push(Meeting::default());
        }
        meeting as usize
    }

    fn offer(&mut self, premise: FactId, key: (NodeId, u32, TyId), meter: &mut Meter) -> Result<(), Unknown> {
        let meeting = self.meeting(key);
        self.meetings[meeting].offered.push(premise);
        (0..self.meetings[meeting].waiting.len())
            .try_for_each(|i| self.join(self.meetings[meeting].waiting[i], premise, meter))
    }

    fn wait(&mut self, id: FactId, fact: Fact, meter: &mut Meter) -> Result<(), Unknown> {
        let (slot, ty) = self
            .types
            .arrow(fact.raw)
            .map_or((fact.position, 0), |arrow| arrow.members[fact.position as usize]);
        let meeting = self.meeting((fact.node, slot, ty));
        self.meetings[meeting].waiting.push(id);
        (0..self.meetings[meeting].offered.len())
            .try_for_each(|i| self.join(id, self.meetings[meeting].offered[i], meter))
    }

    fn join(&mut self, partial: FactId, premise: FactId, meter: &mut Meter) -> Result<(), Unknown> {
        let (left, right) = (self.facts[partial], self.facts[premise]);
        meter.tick(1)?;
        if left.markers & right.markers != 0 {
            return Ok(());
        }
        let seen = match self.program.node(left.node).kind {
            Kind::App(function, _) => below(self.program.node(function).order),
            _ => 0,
        };
        let (env, shared) = self.types.join(left.env, right.env);
        meter.tick(self.types.bindings(env).len() / 4)?;
        if self
            .families
            .as_ref()
            .is_some_and(|families| !families.admit(&self.slots, self.types.bindings(env)))
        {
            return Ok(());
        }
        let fact = Fact {
            position: left.position + 1,
            env,
            flags: left.flags | right.flags & !seen,
            markers: left.markers | right.markers,
            gained: left.gained || right.gained,
            ..left
        };
        self.advance(fact, How::Join(partial, premise), shared);
        Ok(())
    }
}
