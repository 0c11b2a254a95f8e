//! The typing rules of PTr, as the strategies apply them: each takes facts, and records the one
//! that follows.
//!
//! A stage works with the markers below some *level*, and looks for a cycle with a *gain*: a new
//! flag whose order is the level, or a second use of a productive binding. At level 0 the new flag
//! is a counted letter. With all n markers in place it is a step of the counter.

use super::facts::{COMPLETE, Fact, FactId, Facts, How, Inference};
use super::orders::{self, Orders};
use super::types::{
    self, Arrow, Binding, EMPTY_ENV, GROUND, Member, Members, RawId, Ty, TyId, Types,
};
use crate::search::ir::program::{Kind, NodeId, Program, VarId, Via};
use std::rc::Rc;

/// A unit of work is about one new fact. Copying or comparing a binding is so many times quicker.
const SMALL_STEPS_PER_UNIT: usize = 8;

/// What one search looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// A loop that gains, with the markers below this level.
    Gaining { level: u32 },
    /// A pump at order n, with each marker free to go anywhere. This is the paper's system.
    Complete { n: u32 },
    /// Any loop through the D of a triple, for FTr or STr. Entering a D counts as the gain.
    Periodic { root_flags: Orders },
}

/// How often a function may use its argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    MayCopy,
    /// Only a second use could gain, so the function is not told whether the argument is
    /// productive.
    AtMostOnce,
}

pub struct Rules {
    pub program: Rc<Program>,
    pub stage: Stage,
    pub types: Types,
    pub facts: Facts,
    /// Where bindings are kept by weakening, the type that each variable has without the new
    /// marker. Otherwise it is empty.
    pub inherited: Vec<TyId>,
    /// The facts that type a whole tree as the stage asks.
    pub roots: Vec<FactId>,
    /// Bindings and edges that have been copied or compared, and not yet charged to the meter.
    pub small_steps: usize,
}

impl Stage {
    /// The first stage of a search for a pump: a loop that gains, without any markers.
    pub const UNMARKED: Stage = Stage::Gaining { level: 0 };

    /// The root has the markers below this.
    pub fn level(self) -> u32 {
        match self {
            Stage::Gaining { level } => level,
            Stage::Complete { n } => n,
            Stage::Periodic { .. } => 0,
        }
    }

    /// The flags that the root must have.
    fn root_flags(self) -> Orders {
        match self {
            Stage::Gaining { .. } | Stage::Complete { .. } => orders::NONE,
            Stage::Periodic { root_flags } => root_flags,
        }
    }

    /// The flags that a complete fact keeps. The flag at the level is a gain, which `Fact::gained`
    /// records. The next stage works out for itself where that flag is.
    fn kept_flags(self) -> Orders {
        match self {
            Stage::Gaining { .. } | Stage::Complete { .. } => orders::below(self.level()),
            Stage::Periodic { .. } => orders::ALL,
        }
    }

    fn is_periodic(self) -> bool {
        match self {
            Stage::Gaining { .. } | Stage::Complete { .. } => false,
            Stage::Periodic { .. } => true,
        }
    }
}

impl Rules {
    pub fn new(program: Rc<Program>, stage: Stage) -> Self {
        Rules {
            program,
            stage,
            types: Types::default(),
            facts: Facts::default(),
            inherited: Vec::new(),
            roots: Vec::new(),
            small_steps: 0,
        }
    }

    /// The whole units of work among the small steps, which the caller is to charge.
    pub fn take_work(&mut self) -> usize {
        let units = self.small_steps / SMALL_STEPS_PER_UNIT;
        self.small_steps %= SMALL_STEPS_PER_UNIT;
        units
    }

    /// The raw type of a whole tree. The question's automaton starts in state 0.
    pub fn root_type(&self) -> RawId {
        match self.program.transitions {
            Some(_) => types::at_state(0),
            None => GROUND,
        }
    }

    /// The raw type of the trees that start with this terminal.
    pub fn terminal_type(&self, terminal: NodeId) -> RawId {
        self.type_in_transition(terminal, 0)
    }

    /// The raw type that a terminal asks of a child, counted from 0.
    pub fn child_type(&self, terminal: NodeId, child: u32) -> RawId {
        self.type_in_transition(terminal, 1 + child)
    }

    /// A transition lists its own state, and then those of the children.
    fn type_in_transition(&self, terminal: NodeId, place: u32) -> RawId {
        match (&self.program.transitions, &self.program.node(terminal).kind) {
            (Some(transitions), &Kind::Const { letter, .. }) => {
                types::at_state(transitions[letter as usize][place as usize])
            }
            _ => GROUND,
        }
    }

    /// A type that the variable's λ always gives it, used or not. Environments leave it out, so
    /// that facts do not differ in whether they use it. Only a binding without markers can be
    /// weakened.
    pub fn weakened_type(&self, variable: VarId) -> Option<TyId> {
        let &ty = self.inherited.get(variable as usize)?;
        if self.types.tys[ty].markers == orders::NONE {
            Some(ty)
        } else {
            None
        }
    }

    /// What a function of this order sees of its argument: the flags and markers below that order.
    pub fn argument_type(&mut self, argument: FactId, order: u32, usage: Usage) -> Option<TyId> {
        let fact = self.facts[argument];
        let visible = orders::below(order);
        // A function that sees none of the markers may copy the argument, and LT would refuse that.
        if fact.markers != orders::NONE && fact.markers & visible == orders::NONE {
            return None;
        }

        let sees_gains = usage == Usage::MayCopy && order > self.stage.level();
        let productive = sees_gains && (fact.gained || self.types.has_productive_binding(fact.env));
        Some(self.types.tys.intern(Ty {
            flags: fact.flags & visible,
            markers: fact.markers & visible,
            productive,
            raw: fact.raw,
        }))
    }

    /// Var.
    pub fn variable(&mut self, node: NodeId, ty: TyId) -> FactId {
        let Kind::Var(variable) = self.program.node(node).kind else {
            unreachable!("the node is a variable")
        };
        let env = if self.weakened_type(variable) == Some(ty) {
            EMPTY_ENV
        } else {
            self.types.intern_env(&[Binding { variable, ty }])
        };

        let ty = self.types.tys[ty];
        let fact = Fact {
            node,
            position: COMPLETE,
            env,
            raw: ty.raw,
            flags: ty.flags,
            markers: ty.markers,
            gained: false,
        };
        self.add(fact, Inference::without_gain(How::Leaf))
    }

    /// The start of Const: a terminal before its first child.
    pub fn terminal(&mut self, node: NodeId) -> FactId {
        let Kind::Const { counted, .. } = self.program.node(node).kind else {
            unreachable!("the node is a terminal")
        };
        let fact = Fact {
            node,
            position: 0,
            env: EMPTY_ENV,
            raw: GROUND,
            flags: orders::of_terminal(counted),
            markers: orders::NONE,
            gained: false,
        };
        let how = How::Leaf;
        let gain = counted && self.stage == Stage::UNMARKED;
        self.add_partial(fact, Inference { how, gain })
    }

    /// Choice and NT.
    pub fn alternative(&mut self, node: NodeId, side: u32, via: Via, premise: FactId) -> FactId {
        let fact = Fact {
            node,
            ..self.facts[premise]
        };
        let how = How::Alternative { side, premise };
        let gain = self.stage.is_periodic() && via == Via::Round;
        self.add(fact, Inference { how, gain })
    }

    /// Abs, after any weakening.
    pub fn abstraction(&mut self, node: NodeId, copies: &[VarId], body: FactId) -> FactId {
        let premise = self.facts[body];
        let mut members = Members::new();
        for (copy, &variable) in (0..).zip(copies) {
            if let Some(ty) = self.weakened_type(variable) {
                members.push(Member { copy, ty });
            }
        }

        let result = premise.raw;
        let arrow = Arrow { members, result };
        let discharged = self.types.discharge(premise.env, copies, arrow);
        self.small_steps += self.types.bindings(discharged.env).len();
        let fact = Fact {
            node,
            env: discharged.env,
            raw: discharged.arrow,
            markers: premise.markers & !discharged.markers,
            ..premise
        };
        self.add(fact, Inference::without_gain(How::From(body)))
    }

    /// Mark, unless the premise has one of the markers already. New markers are placed at the
    /// premise's own node, and those of an earlier stage at the `Kind::Mark` above it.
    pub fn mark(&mut self, node: NodeId, markers: Orders, premise: FactId) {
        let before = self.facts[premise];
        if before.markers & markers != orders::NONE {
            return;
        }
        let fact = Fact {
            node,
            markers: before.markers | markers,
            ..before
        };
        self.add_complete(fact, Inference::without_gain(How::Mark(premise)));
    }

    /// App, where the function needs nothing of its argument.
    pub fn ignore_argument(&mut self, node: NodeId, function: FactId) -> FactId {
        let fact = Fact {
            node,
            position: 0,
            ..self.facts[function]
        };
        self.add_partial(fact, Inference::without_gain(How::From(function)))
    }

    /// One step of App or Const: gives the next premise to a function or to a partial fact. It
    /// fails if the two have a marker in common.
    pub fn join(&mut self, node: NodeId, partial: FactId, premise: FactId) -> Option<FactId> {
        let left = self.facts[partial];
        let right = self.facts[premise];
        if left.markers & right.markers != orders::NONE {
            return None;
        }

        // A function has accounted for the flags of its argument that are below its own order.
        let accounted = match self.program.node(node).kind {
            Kind::App(function, _) => orders::below(self.program.node(function).order),
            _ => orders::NONE,
        };
        let (env, shares_productive) = self.types.union(left.env, right.env);
        self.small_steps += self.types.bindings(env).len();
        let fact = Fact {
            node,
            position: left.operands_given() + 1,
            env,
            raw: left.raw,
            flags: left.flags | (right.flags & !accounted),
            markers: left.markers | right.markers,
            gained: left.gained || right.gained,
        };
        let inference = Inference {
            how: How::Join { partial, premise },
            gain: shares_productive,
        };
        Some(self.add_partial(fact, inference))
    }

    /// Adds a fact about an application or a terminal, and completes it if it has all its premises.
    fn add_partial(&mut self, fact: Fact, inference: Inference) -> FactId {
        let kind = &self.program.node(fact.node).kind;
        let (needed, result) = match (self.types.arrow(fact.raw), kind) {
            (Some(arrow), _) => (arrow.members.len(), arrow.result),
            (None, Kind::Const { children, .. }) => (children.len(), self.terminal_type(fact.node)),
            (None, _) => unreachable!("a function has an arrow type"),
        };
        if fact.position as usize == needed {
            self.add_complete(
                Fact {
                    raw: result,
                    ..fact
                },
                inference,
            )
        } else {
            self.add(fact, inference)
        }
    }

    /// Lets the markers act on the flags, as the paper's Comp does, and adds the fact as complete.
    fn add_complete(&mut self, mut fact: Fact, mut inference: Inference) -> FactId {
        // Marker ℓ turns a flag of order ℓ into one of order ℓ + 1.
        let mut new_flags = orders::NONE;
        while fact.flags & fact.markers != orders::NONE {
            let raised = orders::raised(fact.flags & fact.markers);
            new_flags |= raised;
            fact.flags = (fact.flags & !fact.markers) | raised;
        }
        inference.gain |= orders::contains(new_flags, self.stage.level());

        fact.flags &= self.stage.kept_flags();
        fact.position = COMPLETE;
        self.add(fact, inference)
    }

    fn add(&mut self, mut fact: Fact, inference: Inference) -> FactId {
        // In a periodic stage a fact must be the same however many Ds it has entered.
        if inference.gain && !self.stage.is_periodic() {
            fact.gained = true;
        }
        let (id, is_new) = self.facts.add(fact, inference);
        if is_new && self.is_root(&fact) {
            self.roots.push(id);
        }
        id
    }

    fn is_root(&self, fact: &Fact) -> bool {
        let wanted_flags = self.stage.root_flags();
        fact.node == self.program.root
            && fact.is_complete()
            && fact.markers == orders::below(self.stage.level())
            && fact.flags & wanted_flags == wanted_flags
            && fact.raw == self.root_type()
    }
}
