//! The rules that go through the transitions of a question. `docs/proofs/states.md` proves them sound.

use super::order::{Side, below, sum};
use crate::calculus::{Context, Placed};
use crate::certificate::proof::{Rule, Shape, Weight};
use crate::grammar::question::Transition;
use crate::hashing::HashMap;
use crate::index::{StepId, TypeId};
use crate::rejection::{Result, broken, require};

/// For each typed move, the first premise that types it.
type Typed = HashMap<(u32, u32), StepId>;

/// Children, each with a premise about it.
type Grounds = Vec<(u32, StepId)>;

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
/// Gives the children and premises that a witness or a violation rests on.
pub fn transition(
    context: &mut Context,
    placed: &Placed<Weight>,
    side: Side,
    id: StepId,
) -> Result<Grounds> {
    let Rule::Transition(ty) = placed.step(id).rule else {
        unreachable!("the step has this rule")
    };
    let typed = typed_moves(context, placed, id, ty)?;
    let (weight, property) = (
        |id| placed.type_of(id).label,
        context.grammar.asks_property(),
    );
    let own = Weight::Number(context.counts(placed.symbol(&context.terms, id)).into());
    let premise = |&(child, state): &(u32, u32)| Some((child, *typed.get(&(child, state))?));
    let met = |transition: &Transition| {
        let all: Grounds = transition
            .moves
            .iter()
            .map(premise)
            .collect::<Option<_>>()?;
        let total = sum(all.iter().map(|it| weight(it.1)).chain([own]));
        (property || side.implies(total, weight(id))).then_some(all)
    };
    let refuted = |transition: &Transition| {
        transition
            .moves
            .iter()
            .filter_map(premise)
            .find(|it| property || weight(it.1) == Weight::None)
    };
    let bounded = |transition| refuted(transition).is_some() || met(transition).is_some();
    let mut all = placed.transitions(context, id)?.iter();
    let (condition, grounds) = match (side, property) {
        (Side::Upper, false) => (
            "every transition is bounded",
            all.all(bounded).then(Vec::new),
        ),
        (Side::Lower, false) | (Side::Upper, true) => ("some transition is met", all.find_map(met)),
        (Side::Lower, true) => ("every transition is refuted", all.map(refuted).collect()),
    };
    grounds.map_or_else(
        || {
            broken(
                condition,
                "a terminal's type that shows it",
                placed.show(ty),
            )
        },
        Ok,
    )
}

/// Checks a step and its premises against the terminal's type `ty`.
fn typed_moves(
    context: &mut Context,
    placed: &Placed<Weight>,
    id: StepId,
    ty: TypeId,
) -> Result<Typed> {
    let (premises, mut typed) = (&placed.step(id).premises, Typed::default());
    let arrows = || (0..).zip(placed.derivation.arrows(ty));
    let members =
        arrows().flat_map(|(child, (members, _))| members.iter().map(move |&it| (child, it)));
    context.terms.spend(2 * premises.len())?;
    for ((child, member), &premise) in members.zip(premises) {
        placed.has_type(
            "a child has the type that the terminal takes",
            premise,
            member,
        )?;
        if let Shape::State(state) = placed.ty(member).shape {
            typed.entry((child, state)).or_insert(premise);
        }
    }
    let result = arrows().last().map_or(ty, |(_, (_, result))| result);
    placed
        .has_type("the type is the terminal's result", id, result)
        .map(|()| typed)
}

/// `Γ ⊢ t : (q, w)` for any t, if the automaton itself accepts no heavier tree from q.
pub fn ceiling(context: &mut Context, placed: &Placed<Weight>, id: StepId) -> Result<()> {
    let (grammar, ty) = (context.grammar, placed.type_of(id));
    let narrowing = grammar
        .question
        .as_ref()
        .filter(|question| !question.kind.is_property());
    let (Some(question), Shape::State(q)) = (narrowing, &ty.shape) else {
        return placed.foreign_rule(id);
    };
    let moves: usize = question
        .transitions
        .iter()
        .map(|transition| 1 + transition.moves.len())
        .sum();
    context.terms.spend(question.states.len() + moves)?;
    let most = question.ceiling(|a| grammar.terminals[a.at()].counted, *q);
    let holds = most.is_some_and(|most| below(Weight::Number(most), ty.label));
    require(
        holds,
        "the automaton accepts no heavier tree",
        "its greatest weight or more",
        ty.label,
    )
}
