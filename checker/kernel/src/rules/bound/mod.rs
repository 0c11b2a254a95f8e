//! Upper and lower bound types. `docs/proofs/finite.md` and `docs/proofs/states.md` prove these rules sound.

pub mod order;
mod states;
mod steps;
mod tree;

use crate::calculus::{Context, GROUND, Goal, Placed, Terms, place};
use crate::certificate::proof::{Bound, Entry, Rule, Shape, Weight};
use crate::grammar::Sort;
use crate::grammar::question::Kind;
use crate::hashing::HashMap;
use crate::rejection::{Result, broken, refers, require, within};
use order::{Side, affine};
use steps::{Rules, Uses};

/// A table that has been checked.
#[derive(Clone, Debug)]
pub struct Bounded {
    /// That of the start symbol, or that of the tree if there is one.
    pub weight: Weight,
    pub goals: Vec<Goal>,
    /// What lower bound types show to exist, unless it is too large.
    pub tree: Option<String>,
}

pub fn check(context: &mut Context, bound: &Bound, side: Side) -> Result<Bounded> {
    let mut roots = vec![(bound.root, context.statement.start)];
    for entry in &bound.entries {
        refers(
            "an entry's nonterminal exists",
            entry.nonterminal.at(),
            context.statement.bodies.len(),
        )?;
        roots.push((entry.body, context.statement.bodies[entry.nonterminal.at()]));
    }
    let kind = context
        .grammar
        .question
        .as_ref()
        .map(|question| question.kind);
    let property = context.grammar.asks_property();
    // An upper bound on the whole language is one on each part of it.
    let has_state = bound
        .derivation
        .types
        .iter()
        .any(|ty| matches!(ty.shape, Shape::State(_)));
    let stated = kind.is_some() && (has_state || property || side == Side::Lower);
    let system = if side == Side::Upper {
        "Bound"
    } else {
        "Witness"
    };
    let placed = place(context, system, &bound.derivation, &roots, stated)?;
    let (mut weight, root) = (placed.type_of(bound.root).label, placed.step(bound.root).ty);
    placed.is_type(
        "the start symbol has the initial state",
        weight,
        &placed.whole(),
        root,
    )?;
    placed.check_endings()?;
    placed.check_each_type(|_, ty| match (ty.label, side) {
        (Weight::None, Side::Upper) | (Weight::Number(0), Side::Lower) => Ok(()),
        (Weight::Number(_), _) | (Weight::Fin, Side::Upper) if !property => Ok(()),
        (Weight::Affine(..) | Weight::Line(..), _) | (Weight::Opaque(_), Side::Upper)
            if !stated =>
        {
            Ok(())
        }
        (label, _) => broken("the weight belongs to the system", "another weight", label),
    })?;
    well_formed(&context.terms, &placed)?;
    let mut rules = Rules::new(side, &placed, &bound.entries);
    let uses = placed.check(context, |context, id, premises| {
        rules.step(context, id, premises)
    })?;

    let mut sizes: HashMap<u32, usize> = HashMap::default();
    bound
        .entries
        .iter()
        .for_each(|entry| *sizes.entry(entry.group).or_default() += 1);
    for (position, entry) in bound.entries.iter().enumerate() {
        let name = &context.grammar.rules[entry.nonterminal.at()].name;
        cycle(
            side,
            entry,
            placed.type_of(entry.body).label,
            uses[entry.body.at()],
            sizes[&entry.group],
        )
        .map_err(within(format_args!("entry {position} for {name}")))?;
    }
    let mut text = None;
    if let (Side::Lower, Some((_, least))) = (side, affine(weight)) {
        let tree = tree::find(context, &placed, &mut rules.order, bound);
        let counted = tree
            .iter()
            .flatten()
            .filter(|node| context.counts(node.0))
            .count() as u64;
        let is_path = kind == Some(Kind::Property);
        text = tree
            .filter(|_| counted >= least)
            .map(|tree| tree::show(context, &tree, is_path));
        weight = Weight::Number(least.max(counted));
    }
    Ok(Bounded {
        weight,
        goals: placed.goals,
        tree: text,
    })
}

/// The types that stand for a function, or for any number.
fn well_formed(terms: &Terms, placed: &Placed<Weight>) -> Result<()> {
    let derivation = placed.derivation;
    let opaque = derivation
        .types
        .iter()
        .find(|ty| matches!(ty.label, Weight::Opaque(_)));
    if let Some(ty) = opaque.filter(|_| derivation.types.iter().any(|ty| ty.label.has_alpha())) {
        return broken("a derivation with α has no β", "no β", ty.label);
    }
    let has_tame = derivation.steps.iter().any(|step| step.rule == Rule::Tame);
    for &(ty, sort) in placed
        .refinements
        .iter()
        .filter(|&&(ty, _)| placed.ty(ty).shape == Shape::Ground)
    {
        let label = placed.ty(ty).label;
        if matches!(label, Weight::Line(..)) && terms.sort(sort) != Sort::Arrow(GROUND, GROUND) {
            return broken(
                "a line takes a tree to a tree",
                "o → o",
                terms.show_sort(sort),
            );
        }
        // Without that rule the proof may be one of version 1, which has no such types.
        let is_allowed = has_tame || sort == GROUND || !matches!(label, Weight::Opaque(_));
        placed.require(
            is_allowed,
            "an opaque function comes with Tame",
            "an arrow",
            ty,
        )?;
    }
    Ok(())
}

/// Groups are proved in ascending order, each by one fixed-point induction. That needs types that are
/// closed under limits, which `fin` is not, and opaque numbers that are chosen before it starts.
fn cycle(side: Side, entry: &Entry, ending: Weight, uses: Uses, group_size: usize) -> Result<()> {
    let (own, latest, earlier) = (entry.group, uses.anywhere, "a citation of an earlier group");
    if let Some(later) = latest.filter(|&group| group > own) {
        return broken(
            "an entry cites no later group",
            format!("group {own} at most"),
            later,
        );
    }
    require(
        side == Side::Upper || latest != Some(own),
        "a witness has no cycle",
        earlier,
        "its own group",
    )?;
    let is_admissible = ending != Weight::Fin || (latest != Some(own) && group_size == 1);
    require(
        is_admissible,
        "an entry in a cycle ends in none or a number",
        "none or a number",
        ending,
    )?;
    let is_outside = uses.opaquely != Some(own);
    require(
        is_outside,
        "an opaque number is chosen outside the cycle",
        earlier,
        "its own group",
    )
}
