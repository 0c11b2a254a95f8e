//! Places the markers on a slice from the lowest up, and slices again after each success.

use super::saturation::{SMALL, Saturation, TINY};
use crate::search::ir::program::{Kind, NodeId, Via};
use crate::search::meter::{Meter, Outcome};
use crate::search::options::Unknown;
use crate::search::pump::analysis::rules::{Rules, Stage};
use crate::search::pump::analysis::slice::Slice;
use crate::search::pump::analysis::types::{Arrow, RawId, Ty, TyId, Types, below};
use crate::stack::deeper;
use rustc_hash::FxHashMap;

/// A guess is given up once the width has doubled more often than this. Those that succeed rarely need it.
const NARROW: u32 = 2;

/// The ways to go on from a slice, in the order in which they are tried.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Plan {
    /// Guesses that all remaining markers go together.
    AllAtOnce,
    /// Guesses that the next marker needs few types. Then no argument is typed in vain.
    Exact,
    /// Places the next marker, and keeps each binding that the slice has, whether it is still used or not.
    Weakened,
}

pub struct Placement {
    slice: Slice,
    plan: Plan,
    n: u32,
    saturation: Saturation,
}

impl Placement {
    pub fn new(slice: Slice, n: u32) -> Self {
        Placement {
            saturation: start(&slice, Plan::AllAtOnce, n),
            slice,
            plan: Plan::AllAtOnce,
            n,
        }
    }

    /// Works until the meter shows `until`, or the slice has all n markers.
    pub fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        loop {
            self.plan = match (self.saturation.run(until, meter)?, self.plan) {
                (Outcome::Found(slice), _) if slice.level < self.n => {
                    self.slice = slice;
                    if self.plan == Plan::Weakened {
                        self.plan
                    } else {
                        Plan::AllAtOnce
                    }
                }
                (Outcome::Exhausted, Plan::AllAtOnce) => Plan::Exact,
                (Outcome::Exhausted, Plan::Exact) => Plan::Weakened,
                (outcome, _) => return Ok(outcome),
            };
            self.saturation = start(&self.slice, self.plan, self.n);
        }
    }
}

fn start(slice: &Slice, plan: Plan, n: u32) -> Saturation {
    let (program, first) = (&slice.program, slice.level);
    let level = if plan == Plan::AllAtOnce {
        n
    } else {
        first + 1
    };
    let mut rules = Rules::new(program.clone(), Stage::Gaining(level));
    // The first stage does not always tell which arguments are productive.
    if plan == Plan::Weakened && first > 0 {
        let mut plain = Plain {
            slice,
            types: &mut rules.types,
            known: FxHashMap::default(),
        };
        rules.plain = slice.bindings.iter().map(|&ty| plain.ty(ty)).collect();
    }
    // The exit saves passes over a large slice. On a small one it would only lower the counters.
    let exit = exit(slice).filter(|_| plan == Plan::AllAtOnce && program.nodes.len() >= SMALL);
    let is_site = |id: NodeId| match program.node(id).kind {
        Kind::Const { ref children, .. } if first == 0 && children.is_empty() => true,
        Kind::Mark(markers, _) if markers << 1 >> first == 1 => true,
        _ if exit.is_some() || first == 0 || program.node(id).order > 0 => exit == Some(id),
        _ => program.nodes.len() < TINY && plan != Plan::Weakened || lifts(slice, id),
    };
    let block = below(level) & !below(first);
    let sites = (0..program.nodes.len() as NodeId)
        .map(|id| if is_site(id) { block } else { 0 })
        .collect();
    let mut saturation = Saturation::new(rules, sites);
    // A marker may take many rounds to come back, so the loop gets as many places as all the rest.
    saturation.agenda.favoured = (
        slice.round + 1,
        program.nodes.len() / (slice.round as usize + 1),
    );
    saturation.agenda.widest = (plan != Plan::Weakened).then_some(NARROW);
    saturation
}

/// Whether a term, or a function at its head, makes a flag for the next marker to count.
fn lifts(slice: &Slice, mut node: NodeId) -> bool {
    let (flags, markers) = (
        |node: NodeId| slice.typing[node as usize].flags,
        slice.typing[node as usize].markers,
    );
    let mut brought = 0;
    while let Kind::App(function, ref copies) = slice.program.node(node).kind {
        let seen = below(slice.program.node(function).order);
        brought |= copies
            .iter()
            .fold(flags(function), |all, &copy| all | flags(copy) & !seen);
        node = function;
    }
    if let Kind::Const {
        counted,
        ref children,
        ..
    } = slice.program.node(node).kind
    {
        brought |= children
            .iter()
            .fold(u64::from(counted), |all, &child| all | flags(child));
    }
    // A flag rises to the top if no marker is missing above it.
    brought.leading_zeros() < (!markers & below(slice.level)).leading_zeros()
}

/// The body of the rule that leaves the loop. A triple has none, and PDT wants marker 0 on a terminal.
fn exit(slice: &Slice) -> Option<NodeId> {
    let program = &slice.program;
    let mut spine = std::iter::successors(Some(slice.base), |&node| {
        program.node(node).kind.children().first().copied()
    });
    let unfolds =
        |kind: &Kind| matches!(kind, Kind::OneOf(sides) if matches!(sides[0].0, Via::Unfold(_)));
    spine.find(|&node| unfolds(&program.node(node).kind))?;
    spine.find(|&node| program.node(node).order == 0)
}

/// Reads a slice's types at the next level, as they are where the next marker plays no part.
struct Plain<'a> {
    slice: &'a Slice,
    types: &'a mut Types,
    /// Each raw type, and the flags of all that it takes.
    known: FxHashMap<RawId, (RawId, u64)>,
}

impl Plain<'_> {
    /// What was a gain is now a flag, which a function shares with its arguments.
    fn ty(&mut self, ty: TyId) -> TyId {
        let (old, flag) = (self.slice.types.tys[ty], 1 << self.slice.level);
        let (raw, taken) = self.raw(old.raw);
        let flags = old.flags | if old.productive { flag } else { taken & flag };
        self.types.tys.intern(Ty {
            flags,
            markers: old.markers,
            productive: false,
            raw,
        })
    }

    fn raw(&mut self, raw: RawId) -> (RawId, u64) {
        let Some(old) = self.slice.types.arrow(raw) else {
            return (raw, 0);
        };
        if let Some(&known) = self.known.get(&raw) {
            return known;
        }
        let (result, taken) = deeper(|| self.raw(old.result));
        let arrow = Arrow {
            members: (0..)
                .zip(&old.members)
                .map(|(copy, member)| (copy, self.ty(member.1)))
                .collect(),
            result,
        };
        let taken = arrow.members.iter().fold(taken, |taken, member| {
            taken | self.types.tys[member.1].flags
        });
        *self
            .known
            .entry(raw)
            .or_insert((self.types.raw(arrow), taken))
    }
}
