//! Places the markers on a slice from the lowest up, and slices again after each success.
//!
//! Each attempt is a saturation of the slice, in which the new markers may go on a few *sites*.
//! Marker 0 goes on a leaf. A later marker goes where the one before it is, or on a ground term
//! that makes the flags which it counts.

use super::agenda::Beam;
use super::saturation::Saturation;
use super::size;
use super::weakening::inherited_types;
use crate::search::ir::program::{Kind, NodeId, Via};
use crate::search::meter::{Meter, Outcome};
use crate::search::options::Unknown;
use crate::search::pump::analysis::orders::{self, Orders};
use crate::search::pump::analysis::rules::{Rules, Stage};
use crate::search::pump::analysis::slice::Slice;

/// A plan that is a guess is given up once the width has doubled more often than this. Guesses that
/// succeed rarely need more, and those that fail delay the next plan.
const GUESS_DOUBLINGS: u32 = 2;

/// The ways to go on from a slice, in the order in which they are tried.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Plan {
    /// Guesses that all remaining markers go at one place. Most programs need nothing else, and it
    /// takes one pass instead of n.
    AllAtOnce,
    /// Places the next marker alone, and guesses that it needs few types. With exact types the pump
    /// has no unused argument.
    Exact,
    /// Places the next marker alone, and keeps each binding that the slice has, whether it is still
    /// used or not. Towers need this: see `weakening`.
    Weakened,
}

pub struct Placement {
    slice: Slice,
    /// The number of markers that a pump needs.
    n: u32,
    plan: Plan,
    saturation: Saturation,
}

impl Plan {
    /// The plan to try on the same slice when this one fails.
    fn after_failure(self) -> Option<Plan> {
        match self {
            Plan::AllAtOnce => Some(Plan::Exact),
            Plan::Exact => Some(Plan::Weakened),
            Plan::Weakened => None,
        }
    }

    /// The plan for the next marker. Once the guesses have failed, they are not tried again.
    fn after_success(self) -> Plan {
        match self {
            Plan::AllAtOnce | Plan::Exact => Plan::AllAtOnce,
            Plan::Weakened => Plan::Weakened,
        }
    }

    fn is_guess(self) -> bool {
        match self {
            Plan::AllAtOnce | Plan::Exact => true,
            Plan::Weakened => false,
        }
    }
}

impl Placement {
    pub fn new(slice: Slice, n: u32) -> Self {
        let plan = Plan::AllAtOnce;
        let saturation = attempt(&slice, plan, n);
        Placement {
            slice,
            n,
            plan,
            saturation,
        }
    }

    /// Works until the meter shows `until`, or the slice has all n markers, or every plan has
    /// failed.
    pub fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        loop {
            match self.saturation.run(until, meter)? {
                Outcome::Found(slice) if slice.level < self.n => {
                    self.slice = slice;
                    self.plan = self.plan.after_success();
                }
                Outcome::Found(slice) => return Ok(Outcome::Found(slice)),
                Outcome::Exhausted => match self.plan.after_failure() {
                    Some(plan) => self.plan = plan,
                    None => return Ok(Outcome::Exhausted),
                },
                Outcome::Paused => return Ok(Outcome::Paused),
            }
            self.saturation = attempt(&self.slice, self.plan, self.n);
        }
    }
}

/// Sets up the saturation that carries out a plan.
fn attempt(slice: &Slice, plan: Plan, n: u32) -> Saturation {
    let level = match plan {
        Plan::AllAtOnce => n,
        Plan::Exact | Plan::Weakened => slice.level + 1,
    };
    let mut rules = Rules::new(slice.program.clone(), Stage::Gaining { level });
    // The types at level 0 do not always tell which arguments are productive, so none are
    // inherited.
    if plan == Plan::Weakened && slice.level > 0 {
        rules.inherited = inherited_types(slice, &mut rules.types);
    }

    // A marker may take many rounds to come back. So the beam is wider on the nodes of the loop,
    // which together keep as many rivals as all other nodes.
    let loop_nodes = slice.round + 1;
    let mut beam = Beam {
        favoured_nodes: loop_nodes,
        favoured_factor: slice.program.nodes.len() / loop_nodes as usize,
        ..Beam::UNIFORM
    };
    if plan.is_guess() {
        beam.most_doublings = Some(GUESS_DOUBLINGS);
    }

    let new_markers = orders::below(level) & !orders::below(slice.level);
    Saturation::with_sites(rules, sites(slice, plan, new_markers), beam)
}

/// For each node, the new markers if they may go there.
fn sites(slice: &Slice, plan: Plan, new_markers: Orders) -> Vec<Orders> {
    let program = &slice.program;
    // Putting all markers on the rule that leaves the loop saves passes of saturation over a large
    // slice. On a small one it would only lower the counters.
    let exit = if plan == Plan::AllAtOnce && size::is_large(program) {
        loop_exit(slice)
    } else {
        None
    };
    // On a tiny slice a guess can afford to try them all, for the smallest pump.
    let tries_all_ground_terms = plan.is_guess() && size::is_tiny(program);

    let is_site = |id: NodeId| {
        let node = program.node(id);
        if is_default_site(&node.kind, slice.level) {
            return true;
        }
        if let Some(exit) = exit {
            return id == exit;
        }
        slice.level > 0 && node.order == 0 && (tries_all_ground_terms || makes_top_flag(slice, id))
    };
    (0..program.nodes.len() as NodeId)
        .map(|id| {
            if is_site(id) {
                new_markers
            } else {
                orders::NONE
            }
        })
        .collect()
}

/// Every plan tries marker 0 on each leaf, and a later marker where the one before it is.
fn is_default_site(kind: &Kind, next_marker: u32) -> bool {
    match kind {
        Kind::Const { children, .. } => next_marker == 0 && children.is_empty(),
        Kind::Mark(markers, _) => {
            next_marker > 0 && orders::highest(*markers) == Some(next_marker - 1)
        }
        Kind::Var(_) | Kind::Abs(..) | Kind::App(..) | Kind::OneOf(_) => false,
    }
}

/// Whether a term, or a function at its head, makes a flag for the next marker to count.
fn makes_top_flag(slice: &Slice, term: NodeId) -> bool {
    let flags_of = |node: NodeId| slice.type_of(node).flags;

    // The flags that Comp is given along the applications down to the head.
    let mut flags = orders::NONE;
    let mut head = term;
    while let Kind::App(function, ref copies) = slice.program.node(head).kind {
        let accounted = orders::below(slice.program.node(function).order);
        flags |= flags_of(function);
        for &copy in copies {
            flags |= flags_of(copy) & !accounted;
        }
        head = function;
    }
    if let Kind::Const {
        counted, children, ..
    } = &slice.program.node(head).kind
    {
        flags |= orders::of_terminal(*counted);
        for &child in children {
            flags |= flags_of(child);
        }
    }

    // A flag rises to the top if the term has every marker from the flag's order up.
    let missing_markers = orders::below(slice.level) & !slice.type_of(term).markers;
    match (orders::highest(flags), orders::highest(missing_markers)) {
        (Some(flag), Some(missing)) => flag > missing,
        (Some(_), None) => true,
        (None, _) => false,
    }
}

/// The body of the rule that leaves the loop, under its λs. A triple has no rules and so no exit,
/// which suits PDT: that wants marker 0 on a terminal.
fn loop_exit(slice: &Slice) -> Option<NodeId> {
    let program = &slice.program;
    let first_child = |node: NodeId| program.node(node).kind.children().first().copied();
    let is_nonterminal = |node: NodeId| match &program.node(node).kind {
        Kind::OneOf(sides) => matches!(sides[0], (Via::Unfold(_), _)),
        _ => false,
    };

    let mut nonterminal = slice.base;
    while !is_nonterminal(nonterminal) {
        nonterminal = first_child(nonterminal)?;
    }
    let mut body = first_child(nonterminal)?;
    while program.node(body).order > 0 {
        body = first_child(body)?;
    }
    Some(body)
}
