//! The rules that go through the transitions of a question. `docs/questions.md` proves them sound.

use super::order::{Side, below, sum};
use crate::certificate::proof::{Rule, Shape, Weight};
use crate::grammar::question::Transition;
use crate::hashing::HashMap;
use crate::index::StepId;
use crate::kernel::derivation::Placed;
use crate::kernel::statement::Context;
use crate::rejection::{Result, broken};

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
) -> Result<Vec<(u32, StepId)>> {
    let (step, mut typed) = (placed.step(id), HashMap::default());
    let Rule::Transition(ty) = step.rule else { unreachable!("the step has this rule") };
    let arrows = || (0..).zip(placed.derivation.arrows(ty));
    let members = arrows().flat_map(|(child, (members, _))| members.iter().map(move |&it| (child, it)));
    context.terms.spend(arrows().count() + 2 * step.premises.len())?;
    for ((child, member), &premise) in members.zip(&step.premises) {
        placed.same_type("a child has the type that the terminal takes", member, placed.step(premise).ty)?;
        if let Shape::State(state) = placed.ty(member).shape {
            typed.entry((child, state)).or_insert(premise);
        }
    }
    let result = arrows().last().map_or(ty, |(_, (_, result))| result);
    placed.same_type("the type is the terminal's result", result, step.ty)?;

    let weight = |id| placed.type_of(id).label;
    let own = Weight::Number(context.counts(placed.symbol(&context.terms, id)).into());
    let property = context.grammar.question.as_ref().is_some_and(|question| question.kind.is_property());
    let premise = |step: &(u32, u32)| Some((step.0, *typed.get(step)?));
    let whole = |transition: &Transition| {
        let all: Vec<_> = transition.moves.iter().map(premise).collect::<Option<_>>()?;
        let total = sum(all.iter().map(|it| weight(it.1)).chain([own]));
        (property || side.implies(total, weight(id))).then_some(all)
    };
    let stopped = |transition: &Transition| {
        transition.moves.iter().filter_map(premise).find(|it| property || weight(it.1) == Weight::None)
    };
    let mut all = placed.transitions(context.grammar, &mut context.terms, id)?.unwrap_or_default().iter();
    let (condition, found) = match (side, property) {
        (Side::Upper, false) => {
            let bounded = all.all(|it| stopped(it).is_some() || whole(it).is_some());
            ("every transition is bounded", bounded.then(Vec::new))
        }
        (Side::Lower, true) => ("every transition is refuted", all.map(stopped).collect()),
        _ => ("some transition is met", all.find_map(whole)),
    };
    found.map_or_else(|| broken(condition, "a terminal's type that shows it", placed.derivation.show(ty)), Ok)
}

/// `Γ ⊢ t : (q, w)` for any t, if the automaton itself accepts no heavier tree from q.
pub fn ceiling(context: &mut Context, placed: &Placed<Weight>, id: StepId) -> Result<()> {
    let question = context.grammar.question.as_ref().filter(|question| !question.kind.is_property());
    let (Some(question), &Shape::State(state)) = (question, &placed.type_of(id).shape) else {
        return placed.foreign_rule(id);
    };
    context
        .terms
        .spend(question.transitions.iter().fold(question.states.len(), |sum, it| sum + 1 + it.moves.len()))?;
    match (question.ceiling(|a| context.grammar.terminals[a.at()].counted, state), placed.type_of(id).label) {
        (Some(most), weight) if below(Weight::Number(most), weight) => Ok(()),
        (_, weight) => broken("the automaton accepts no heavier tree", "its greatest weight or more", weight),
    }
}
