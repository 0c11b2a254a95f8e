//! The rules that go through the transitions of a question. `docs/proofs/states.md` proves them
//! sound.

use super::order::{Side, below, sum};
use crate::calculus::derivation::Placed;
use crate::calculus::statement::Context;
use crate::certificate::proof::{Rule, Shape, Weight};
use crate::grammar::question::Transition;
use crate::hashing::HashMap;
use crate::index::{StepId, TypeId};
use crate::rejection::{Result, broken, require};

/// Comparing a premise's type, and noting its move.
const PREMISE_COST: usize = 2;

/// A child of a terminal, counted from 0, and a premise about it.
#[derive(Clone, Copy)]
pub struct Child {
    pub position: u32,
    pub premise: StepId,
}

/// A Transition step whose premises fit the terminal's type.
struct Node<'a> {
    placed: &'a Placed<'a, Weight>,
    side: Side,
    is_property: bool,
    /// The weight of the terminal itself.
    own: Weight,
    /// The weight that the step claims.
    claimed: Weight,
    /// For each typed move, the first premise that types it.
    typed: HashMap<(u32, u32), StepId>,
}

/// ```text
/// a : I1 → … → Ik → (q, w)    Γ ⊢ ti : θ for each θ in Ii
/// ─────────────────────────────────────────────────────── Transition
/// Γ ⊢ a t1 … tk : (q, w)
/// ```
/// A move (i, q') is *typed* if Ii has a member at q'. Of the transitions for q and a:
/// - in a bound, each has a move typed `none`, or has all moves typed with a sum of at most w;
/// - in a witness, one has all moves typed with a sum of at least w;
/// - where a property holds, one has all moves typed;
/// - where it is violated, each has a typed move.
///
/// Gives the children that a witness or a violation rests on.
pub fn transition(
    context: &mut Context,
    placed: &Placed<Weight>,
    side: Side,
    id: StepId,
) -> Result<Vec<Child>> {
    let Rule::Transition(ty) = placed.step(id).rule else {
        unreachable!("the step has this rule")
    };
    let counts = context.counts(placed.symbol(&context.terms, id));
    let node = Node {
        placed,
        side,
        is_property: context.grammar.asks_property(),
        own: Weight::Number(counts.into()),
        claimed: placed.type_of(id).label,
        typed: typed_moves(context, placed, id, ty)?,
    };
    let transitions = placed.transitions(context, id)?;
    let (condition, children) = match (side, node.is_property) {
        (Side::Upper, false) => ("every transition is bounded", node.all_bounded(transitions)),
        (Side::Lower, false) => ("some transition is met", node.some_met(transitions)),
        (Side::Upper, true) => ("some transition is met", node.some_met(transitions)),
        (Side::Lower, true) => ("every transition is refuted", node.all_refuted(transitions)),
    };
    match children {
        Some(children) => Ok(children),
        None => broken(
            condition,
            "a terminal's type that shows it",
            placed.show(ty),
        ),
    }
}

/// Each of these gives the children that it rests on, or `None` if it does not hold.
impl Node<'_> {
    fn all_bounded(&self, transitions: &[Transition]) -> Option<Vec<Child>> {
        for transition in transitions {
            if self.refuted(transition).is_none() && self.met(transition).is_none() {
                return None;
            }
        }
        Some(Vec::new())
    }

    fn some_met(&self, transitions: &[Transition]) -> Option<Vec<Child>> {
        transitions
            .iter()
            .find_map(|transition| self.met(transition))
    }

    fn all_refuted(&self, transitions: &[Transition]) -> Option<Vec<Child>> {
        transitions
            .iter()
            .map(|transition| self.refuted(transition))
            .collect()
    }

    /// All moves are typed, and their weights add up to what is claimed.
    fn met(&self, transition: &Transition) -> Option<Vec<Child>> {
        let mut children = Vec::new();
        for &(position, state) in &transition.moves {
            children.push(self.typed(position, state)?);
        }
        let weights = children.iter().map(|&child| self.weight(child));
        let total = sum(weights.chain([self.own]));
        if !self.is_property && !self.side.implies(total, self.claimed) {
            return None;
        }
        Some(children)
    }

    /// Some move leads to no accepted tree. In a violation, each typed move says so.
    fn refuted(&self, transition: &Transition) -> Option<Child> {
        let moves = transition.moves.iter();
        let mut typed = moves.filter_map(|&(position, state)| self.typed(position, state));
        typed.find(|&child| self.is_property || self.weight(child) == Weight::None)
    }

    fn typed(&self, position: u32, state: u32) -> Option<Child> {
        let premise = *self.typed.get(&(position, state))?;
        Some(Child { position, premise })
    }

    fn weight(&self, child: Child) -> Weight {
        self.placed.type_of(child.premise).label
    }
}

/// Checks a step and its premises against the terminal's type `ty`.
fn typed_moves(
    context: &mut Context,
    placed: &Placed<Weight>,
    id: StepId,
    ty: TypeId,
) -> Result<HashMap<(u32, u32), StepId>> {
    let premises = &placed.step(id).premises;
    context.terms.spend(PREMISE_COST * premises.len())?;

    // Placement has seen to it that there is one premise for each member of each intersection.
    let mut premises = premises.iter();
    let mut typed = HashMap::default();
    let mut result = ty;
    for (position, (members, rest)) in (0..).zip(placed.derivation.arrows(ty)) {
        for (&member, &premise) in members.iter().zip(&mut premises) {
            placed.has_type(
                "a child has the type that the terminal takes",
                premise,
                member,
            )?;
            if let Shape::State(state) = placed.ty(member).shape {
                typed.entry((position, state)).or_insert(premise);
            }
        }
        result = rest;
    }
    placed.has_type("the type is the terminal's result", id, result)?;
    Ok(typed)
}

/// `Γ ⊢ t : (q, w)` for any t, if the automaton itself accepts no heavier tree from q.
pub fn ceiling(context: &mut Context, placed: &Placed<Weight>, id: StepId) -> Result<()> {
    let grammar = context.grammar;
    let ty = placed.type_of(id);
    let (Some(question), &Shape::State(state)) = (&grammar.question, &ty.shape) else {
        return placed.foreign_rule(id);
    };
    if question.kind.is_property() {
        return placed.foreign_rule(id);
    }
    let transitions: usize = question.transitions.iter().map(Transition::size).sum();
    context.terms.spend(question.states.len() + transitions)?;

    let most = question.ceiling(|terminal| grammar.terminals[terminal.at()].counted, state);
    require(
        most.is_some_and(|most| below(Weight::Number(most), ty.label)),
        "the automaton accepts no heavier tree",
        "its greatest weight or more",
        ty.label,
    )
}
