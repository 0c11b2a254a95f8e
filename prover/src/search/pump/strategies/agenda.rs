//! Decides which facts a saturation uses next, and which wait for a later round.
//!
//! Facts are *rivals* if they give one node the same type, and differ in what they need of the
//! variables or in whether they gain. It is rivals that explode, so three tests hold them back:
//!
//! 1. A fact waits while no argument has the types that it needs of one variable (see
//!    `compatibility`). No call can supply such a mixture.
//! 2. It waits while a rival *subsumes* it, by needing less and gaining as much. That loses no
//!    loop: a loop gains more than its own way out, and gains are counted again before each round.
//! 3. It waits if the round has used enough of its rivals, as in a beam search. The next round
//!    doubles the *width* of the beam, so the fact is only put off.
//!
//! These reasons are not proofs. Facts with fewer bindings go first, and so get the places.

use super::compatibility::Compatibility;
use super::size;
use crate::search::ir::program::{Kind, NodeId, Program};
use crate::search::pump::analysis::facts::{Fact, FactId, How, UNBOUNDED};
use crate::search::pump::analysis::node_table::NodeTable;
use crate::search::pump::analysis::orders;
use crate::search::pump::analysis::rules::{Rules, Stage, Usage};
use crate::search::pump::analysis::types::{Binding, EMPTY_ENV};
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The first round takes this many rivals of each tier: one to go round a loop, and one to leave
/// it.
const FIRST_WIDTH: usize = 2;

/// A tiny program starts as if the width had doubled so often. That costs it little, and the first
/// lasso is then chosen from more, which gives a smaller pump.
const TINY_DOUBLINGS: u32 = 2;

/// After so many doublings there is a place for every fact that can be numbered.
const MOST_DOUBLINGS: u32 = FactId::BITS;

/// The small steps that are charged for finding a fact's rivals, and how many are compared in one.
const LOOKUP_STEPS: usize = 8;
const RIVALS_PER_STEP: usize = 4;

/// How many rivals a round may use, where that differs from one saturation to another.
#[derive(Clone, Copy)]
pub struct Beam {
    /// The saturation gives up once the width has doubled more often than this.
    pub most_doublings: Option<u32>,
    /// The nodes below this number have `favoured_factor` times the width.
    pub favoured_nodes: NodeId,
    pub favoured_factor: usize,
    /// Whether the width for facts that gain doubles only every other round. In a large program
    /// those are the most varied, and one is nearly as good as another.
    pub slow_for_gains: bool,
}

/// Rivals compete for places within their tier only. Those that gain need more than those that do
/// not, and would always lose to them.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Tier {
    /// One for having gained, and one for having a gaining cycle below.
    gain_rank: u8,
    has_productive_binding: bool,
}

/// A fact as it competes for a place.
#[derive(Clone, Copy)]
struct Rival {
    fact: FactId,
    tier: Tier,
    /// A Bloom filter of its bindings, which rules out most subsumptions at once.
    signature: u64,
}

pub struct Agenda {
    pub compatibility: Compatibility,
    beam: Beam,
    /// How often the width has doubled.
    doublings: u32,
    /// The rivals that have been used. Their key is their fact with its environment and gain
    /// erased.
    used: NodeTable<Fact, SmallVec<[Rival; 1]>>,

    /// The facts from this one on are in none of the lists below.
    first_unseen: FactId,
    /// Facts that may be used now.
    ready: Vec<FactId>,
    /// Facts that are still to be tested, by the number of their bindings and then by age.
    candidates: BinaryHeap<Reverse<(usize, FactId)>>,
    /// Facts that wait for an argument that has their types together.
    inconsistent: Vec<FactId>,
    /// Facts that wait for the next round.
    postponed: Vec<FactId>,

    /// Whether a fact has been used since the inconsistent ones were last tested.
    should_retest: bool,
    /// Whether this round has used a fact, and whether one has found no place.
    has_progressed: bool,
    has_overflowed: bool,
}

impl Beam {
    /// The same width at every node, and no limit to it.
    pub const UNIFORM: Beam = Beam {
        most_doublings: None,
        favoured_nodes: 0,
        favoured_factor: 1,
        slow_for_gains: false,
    };

    /// Whether the fact finds a place, when its tier has `taken` already.
    fn has_room(&self, fact: &Fact, taken: usize, mut doublings: u32) -> bool {
        let mut first_width = FIRST_WIDTH;
        if fact.node < self.favoured_nodes {
            first_width *= self.favoured_factor;
        }
        if self.slow_for_gains && fact.gained {
            doublings /= 2;
        }
        // This is `taken < first_width · 2^doublings`, without overflow.
        (taken >> doublings.min(MOST_DOUBLINGS)) < first_width
    }
}

impl Rival {
    fn new(id: FactId, rules: &Rules) -> Self {
        /// Keeps neighbouring variables with neighbouring types off the same bit.
        const VARIABLE_STRIDE: u32 = 11;

        let fact = &rules.facts[id];
        let mut signature = 0;
        for &Binding { variable, ty } in rules.types.bindings(fact.env) {
            let hash = variable.wrapping_mul(VARIABLE_STRIDE).wrapping_add(ty);
            signature |= 1 << (hash % u64::BITS);
        }
        let is_unbounded = rules.facts.gains(id) == UNBOUNDED;
        let tier = Tier {
            gain_rank: u8::from(fact.gained) + u8::from(is_unbounded),
            has_productive_binding: rules.types.has_productive_binding(fact.env),
        };
        Rival {
            fact: id,
            tier,
            signature,
        }
    }

    /// Whether this gains as much as the other, and needs only some of the other's bindings. Each
    /// binding that it lacks must be one that could not add to the gain.
    fn subsumes(&self, other: &Rival, rules: &Rules, compatibility: &Compatibility) -> bool {
        let may_be_subset = self.signature & !other.signature == 0;
        if !may_be_subset {
            return false;
        }
        let gains = rules.facts.gains(self.fact);
        if gains < rules.facts.gains(other.fact) {
            return false;
        }

        let is_dispensable = |binding: &Binding| {
            let ty = rules.types.tys[binding.ty];
            // A type says whether it is productive only where the argument may be copied.
            let usage = compatibility.usage(compatibility.slot(binding.variable));
            let is_unproductive = !ty.productive && usage == Usage::MayCopy;
            ty.markers == orders::NONE && (is_unproductive || gains == UNBOUNDED)
        };
        // Both lists are in ascending order.
        let mut unmatched = rules.types.bindings(rules.facts[self.fact].env);
        for binding in rules.types.bindings(rules.facts[other.fact].env) {
            if unmatched.first() == Some(binding) {
                unmatched = &unmatched[1..];
            } else if !is_dispensable(binding) {
                return false;
            }
        }
        unmatched.is_empty()
    }
}

impl Agenda {
    pub fn new(program: &Program, beam: Beam, compatibility: Compatibility) -> Self {
        let doublings = if size::is_tiny(program) {
            TINY_DOUBLINGS
        } else {
            0
        };
        Agenda {
            compatibility,
            beam,
            doublings,
            used: NodeTable::default(),
            first_unseen: 0,
            ready: Vec::new(),
            candidates: BinaryHeap::new(),
            inconsistent: Vec::new(),
            postponed: Vec::new(),
            should_retest: false,
            has_progressed: false,
            has_overflowed: false,
        }
    }

    /// The next fact to use, or none at the end of the round.
    pub fn pop(&mut self, rules: &mut Rules) -> Option<FactId> {
        self.sort_new_facts(rules);
        while self.ready.is_empty() {
            let id = self.next_candidate(rules)?;
            let env = rules.facts[id].env;
            if rules.stage == Stage::UNMARKED && !self.compatibility.is_consistent(env, rules) {
                self.inconsistent.push(id);
            } else if self.admit(id, rules) {
                self.ready.push(id);
            } else {
                self.postponed.push(id);
            }
        }
        self.should_retest = true;
        self.has_progressed = true;
        self.ready.pop()
    }

    /// Starts another round, and says whether that is worth running. The gains must be up to date.
    pub fn next_round(&mut self, rules: &Rules) -> bool {
        let may_find_more = self.has_overflowed || self.has_progressed;
        if self.has_overflowed {
            self.doublings += 1;
        }
        self.has_overflowed = false;
        self.has_progressed = false;
        for id in std::mem::take(&mut self.postponed) {
            self.add_candidate(id, rules);
        }

        let is_too_wide = self
            .beam
            .most_doublings
            .is_some_and(|most| self.doublings > most);
        may_find_more && !is_too_wide
    }

    fn sort_new_facts(&mut self, rules: &Rules) {
        let end = rules.facts.len() as FactId;
        for id in self.first_unseen..end {
            if must_compete(id, rules) {
                self.add_candidate(id, rules);
            } else {
                self.ready.push(id);
            }
        }
        self.first_unseen = end;
    }

    fn add_candidate(&mut self, id: FactId, rules: &Rules) {
        let bindings = rules.types.bindings(rules.facts[id].env).len();
        self.candidates.push(Reverse((bindings, id)));
    }

    /// When the candidates run out, the inconsistent facts get another chance.
    fn next_candidate(&mut self, rules: &Rules) -> Option<FactId> {
        if self.candidates.is_empty() && self.should_retest {
            self.should_retest = false;
            self.compatibility.forget_refusals();
            for id in std::mem::take(&mut self.inconsistent) {
                self.add_candidate(id, rules);
            }
        }
        let Reverse((_, id)) = self.candidates.pop()?;
        Some(id)
    }

    /// Gives the fact a place among its rivals, unless one subsumes it or the beam is full.
    fn admit(&mut self, id: FactId, rules: &mut Rules) -> bool {
        let fact = rules.facts[id];
        let key = Fact {
            env: EMPTY_ENV,
            gained: false,
            ..fact
        };
        let rivals = self.used.entry(fact.node, key);
        rules.small_steps += LOOKUP_STEPS + rivals.len() / RIVALS_PER_STEP;

        let new = Rival::new(id, rules);
        let subsumes_new = |rival: &Rival| rival.subsumes(&new, rules, &self.compatibility);
        let is_subsumed = match rules.stage {
            Stage::Gaining { .. } => rivals.iter().any(subsumes_new),
            // These searches are exhaustive, with the width as their only restraint.
            Stage::Complete { .. } | Stage::Periodic { .. } => false,
        };
        if is_subsumed {
            return false;
        }

        let taken = rivals.iter().filter(|rival| rival.tier == new.tier).count();
        if !self.beam.has_room(&fact, taken, self.doublings) {
            self.has_overflowed = true;
            return false;
        }
        rivals.push(new);
        true
    }
}

/// Only the places where facts multiply are tested: choices, ground applications, and arguments or
/// children that are more than a variable. Any other fact is used at once.
fn must_compete(id: FactId, rules: &Rules) -> bool {
    let kind_of = |id: FactId| &rules.program.node(rules.facts[id].node).kind;
    let latest_edge = rules.facts.edges_of(id).next();
    match latest_edge.map(|edge| edge.how) {
        Some(How::Alternative { .. }) => {
            matches!(kind_of(id), Kind::OneOf(sides) if sides.len() > 1)
        }
        Some(How::Join { premise, .. }) if !matches!(kind_of(premise), Kind::Var(_)) => true,
        _ => {
            let fact = &rules.facts[id];
            let is_application = matches!(kind_of(id), Kind::App(..));
            is_application && fact.is_complete() && rules.types.arrow(fact.raw).is_none()
        }
    }
}
