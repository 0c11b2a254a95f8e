//! The typing rules, as the searches apply them: each takes facts, and records the one that follows.
//!
//! One stage places the markers below some `level`. A gain is then a new flag of that order, or a second
//! use of a productive binding. With all n markers placed a gain is a step of the counter.

use super::facts::{COMPLETE, Fact, FactId, Facts, How};
use super::types::{Arrow, EMPTY, GROUND, RawId, STATES, Ty, TyId, Types, below};
use crate::search::ir::program::{Kind, NodeId, Program, VarId, Via};
use std::rc::Rc;

/// A unit of work is about one new fact. Copying or comparing a binding is this many times quicker.
const HANDLED_IN_A_UNIT: usize = 8;

/// What one search looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// A loop that gains, with the markers below this level.
    Gaining(u32),
    /// A pump at this order, with each marker free to go anywhere. This is the paper's system.
    Complete(u32),
    /// Any loop through the D of a triple, with these flags at the root.
    Periodic(u64),
}

pub struct Rules {
    pub program: Rc<Program>,
    pub stage: Stage,
    pub types: Types,
    pub facts: Facts,
    /// Where bindings are kept by weakening, the type that each variable has without the new marker.
    pub plain: Vec<TyId>,
    /// The facts that type a whole tree as the stage asks.
    pub roots: Vec<FactId>,
    /// Bindings and edges that have been copied or compared, and not yet paid for.
    pub handled: usize,
}

impl Stage {
    /// The root has the markers below this.
    pub fn level(self) -> u32 {
        match self {
            Stage::Gaining(level) | Stage::Complete(level) => level,
            Stage::Periodic(_) => 0,
        }
    }
}

impl Rules {
    pub fn new(program: Rc<Program>, stage: Stage) -> Self {
        let (types, facts, plain, roots, handled) = Default::default();
        Rules {
            program,
            stage,
            types,
            facts,
            plain,
            roots,
            handled,
        }
    }

    /// The raw type of a whole tree.
    pub fn whole(&self) -> RawId {
        if self.program.transitions.is_some() {
            STATES
        } else {
            GROUND
        }
    }

    /// The raw type of a terminal's node at place 0, and those of its children from place 1.
    pub fn ground(&self, node: NodeId, place: u32) -> RawId {
        match (&self.program.transitions, &self.program.node(node).kind) {
            (Some(all), &Kind::Const { letter, .. }) => {
                STATES + all[letter as usize][place as usize]
            }
            _ => GROUND,
        }
    }

    fn add(&mut self, mut fact: Fact, how: How, gain: bool) -> FactId {
        fact.gained |= gain && !matches!(self.stage, Stage::Periodic(_));
        let (id, new) = self.facts.add(fact, how, gain);
        let wanted = if let Stage::Periodic(flags) = self.stage {
            flags
        } else {
            0
        };
        let whole = (self.program.root, COMPLETE, below(self.stage.level()), 0);
        if new
            && (fact.node, fact.position, fact.markers, wanted & !fact.flags) == whole
            && fact.raw == self.whole()
        {
            self.roots.push(id);
        }
        id
    }

    /// Lets the markers act on the flags, as Comp does, and adds the fact as complete.
    fn complete(&mut self, fact: Fact, how: How, gain: bool) -> FactId {
        let (mut flags, mut lifted, level) = (fact.flags, 0, self.stage.level());
        while flags & fact.markers != 0 {
            let rising = (flags & fact.markers) << 1;
            lifted |= rising;
            flags = flags & !fact.markers | rising;
        }
        // At level n the top flag is the counter, which `gained` records. Below n it tells nothing more
        // than the next stage works out for itself.
        let kept = if matches!(self.stage, Stage::Periodic(_)) {
            u64::MAX
        } else {
            below(level)
        };
        let gain = gain || lifted >> level & 1 == 1;
        self.add(
            Fact {
                position: COMPLETE,
                flags: flags & kept,
                ..fact
            },
            how,
            gain,
        )
    }

    /// Adds a fact about an application or terminal, which may have all its premises by now.
    fn advance(&mut self, fact: Fact, how: How, gain: bool) -> FactId {
        let (needed, result) = match (
            self.types.arrow(fact.raw),
            &self.program.node(fact.node).kind,
        ) {
            (Some(arrow), _) => (arrow.members.len(), arrow.result),
            (None, Kind::Const { children, .. }) => (children.len(), self.ground(fact.node, 0)),
            _ => unreachable!("a function has an arrow type"),
        };
        if fact.position as usize == needed {
            self.complete(
                Fact {
                    raw: result,
                    ..fact
                },
                how,
                gain,
            )
        } else {
            self.add(fact, how, gain)
        }
    }

    /// A type that the variable's λ always gives it. Environments leave it out.
    pub fn weakened(&self, variable: VarId) -> Option<TyId> {
        self.plain
            .get(variable as usize)
            .copied()
            .filter(|&ty| self.types.tys[ty].markers == 0)
    }

    pub fn variable(&mut self, node: NodeId, ty: TyId) -> FactId {
        let Kind::Var(variable) = self.program.node(node).kind else {
            unreachable!("the node is a variable")
        };
        let Ty {
            flags,
            markers,
            raw,
            ..
        } = self.types.tys[ty];
        let env = if self.weakened(variable) == Some(ty) {
            EMPTY
        } else {
            self.types.env(&[(variable, ty)])
        };
        self.add(
            Fact {
                node,
                position: COMPLETE,
                env,
                raw,
                flags,
                markers,
                gained: false,
            },
            How::Leaf,
            false,
        )
    }

    /// A terminal before its first child.
    pub fn terminal(&mut self, node: NodeId, counted: bool) -> FactId {
        let fact = Fact {
            node,
            flags: counted.into(),
            ..Fact::default()
        };
        self.advance(fact, How::Leaf, counted && self.stage == Stage::Gaining(0))
    }

    pub fn alternative(&mut self, node: NodeId, side: u32, via: Via, premise: FactId) -> FactId {
        let gain = matches!(self.stage, Stage::Periodic(_)) && via == Via::Round;
        self.add(
            Fact {
                node,
                ..self.facts[premise]
            },
            How::Alternative(side, premise),
            gain,
        )
    }

    pub fn abstraction(&mut self, node: NodeId, copies: &[VarId], body: FactId) -> FactId {
        let fact = self.facts[body];
        let given = (0..)
            .zip(copies)
            .filter_map(|(copy, &x)| Some((copy, self.weakened(x)?)))
            .collect();
        let (env, raw, bound) = self.types.discharge(
            fact.env,
            copies,
            Arrow {
                members: given,
                result: fact.raw,
            },
        );
        self.handled += self.types.bindings(env).len();
        self.add(
            Fact {
                node,
                env,
                raw,
                markers: fact.markers & !bound,
                ..fact
            },
            How::From(body),
            false,
        )
    }

    /// Adds markers: new ones at the premise's own node, or settled ones at the node above it.
    pub fn mark(&mut self, node: NodeId, markers: u64, premise: FactId) {
        let fact = self.facts[premise];
        if fact.markers & markers == 0 {
            self.complete(
                Fact {
                    node,
                    markers: fact.markers | markers,
                    ..fact
                },
                How::Mark(premise),
                false,
            );
        }
    }

    /// An application whose function needs nothing of the argument.
    pub fn ignoring(&mut self, node: NodeId, function: FactId) -> FactId {
        self.advance(
            Fact {
                node,
                position: 0,
                ..self.facts[function]
            },
            How::From(function),
            false,
        )
    }

    /// Gives the next premise to a function, or to an incomplete application or terminal.
    pub fn join(&mut self, node: NodeId, partial: FactId, premise: FactId) -> Option<FactId> {
        let (left, right) = (self.facts[partial], self.facts[premise]);
        if left.markers & right.markers != 0 {
            return None;
        }
        let seen = match self.program.node(node).kind {
            Kind::App(function, _) => below(self.program.node(function).order),
            _ => 0,
        };
        let (env, shared) = self.types.join(left.env, right.env);
        self.handled += self.types.bindings(env).len();
        let fact = Fact {
            node,
            position: left.premises() + 1,
            env,
            raw: left.raw,
            flags: left.flags | right.flags & !seen,
            markers: left.markers | right.markers,
            gained: left.gained || right.gained,
        };
        Some(self.advance(fact, How::Join(partial, premise), shared))
    }

    /// What a function of this order sees of its argument.
    pub fn argument_type(&mut self, argument: FactId, order: u32, copied: bool) -> Option<TyId> {
        let (fact, low) = (self.facts[argument], below(order));
        // The function would take such an argument as one that it may copy, and LT would refuse that.
        if fact.markers != 0 && fact.markers & low == 0 {
            return None;
        }
        let productive = copied
            && order > self.stage.level()
            && (fact.gained || self.types.productive(fact.env));
        let ty = Ty {
            flags: fact.flags & low,
            markers: fact.markers & low,
            productive,
            raw: fact.raw,
        };
        Some(self.types.tys.intern(ty))
    }

    /// The work that is still to be paid for.
    pub fn spent(&mut self) -> usize {
        let rest = self.handled % HANDLED_IN_A_UNIT;
        std::mem::replace(&mut self.handled, rest) / HANDLED_IN_A_UNIT
    }
}
