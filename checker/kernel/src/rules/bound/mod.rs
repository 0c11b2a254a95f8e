//! Upper and lower bound types. `docs/proofs/finite.md` and `docs/proofs/states.md` prove these
//! rules sound.
//!
//! One set of rules serves four systems. Upper bound types show that weights are bounded, or that
//! a property holds. Lower bound types show that some tree exists, or that a property is violated.

pub mod order;
mod states;
mod steps;
mod tree;

use crate::calculus::derivation::{Goal, GroundTypes, Placed};
use crate::calculus::placement::place;
use crate::calculus::statement::Context;
use crate::calculus::terms::{GROUND, Terms};
use crate::certificate::proof::{Bound, Entry, Rule, Shape, Weight};
use crate::grammar::{Grammar, Sort};
use crate::hashing::HashMap;
use crate::index::{StepId, TermId};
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
    let system = match side {
        Side::Upper => "Bound",
        Side::Lower => "Witness",
    };
    let roots = roots(context, bound)?;
    let ground_types = ground_types(context.grammar, bound, side);
    let placed = place(context, system, &bound.derivation, &roots, ground_types)?;

    let mut weight = placed.type_of(bound.root).label;
    let condition = "the start symbol has the initial state";
    placed.is_type(
        condition,
        weight,
        &placed.whole(),
        placed.step(bound.root).ty,
    )?;
    placed.check_endings()?;
    check_weights(context.grammar, &placed, side)?;
    check_function_weights(&context.terms, &placed)?;

    let mut rules = Rules::new(side, &placed, &bound.entries);
    let uses = placed.check(context, |context, id, premises| {
        rules.step(context, id, premises)
    })?;
    check_groups(context.grammar, &placed, bound, side, &uses)?;

    let mut text = None;
    if side == Side::Lower
        && let Some((_, least)) = affine(weight)
    {
        let tree = tree::find(context, &placed, &mut rules.order, bound);
        let counted = tree.as_ref().map_or(0, |tree| tree.weight(context));
        if counted >= least {
            text = tree.map(|tree| tree.show(context));
        }
        weight = Weight::Number(least.max(counted));
    }
    Ok(Bounded {
        weight,
        goals: placed.goals,
        tree: text,
    })
}

/// The step for the start symbol and the step for each entry's rule, each with its term.
fn roots(context: &Context, bound: &Bound) -> Result<Vec<(StepId, TermId)>> {
    let bodies = &context.statement.bodies;
    let mut roots = vec![(bound.root, context.statement.start)];
    for entry in &bound.entries {
        let nonterminal = entry.nonterminal.at();
        refers("an entry's nonterminal exists", nonterminal, bodies.len())?;
        roots.push((entry.body, bodies[nonterminal]));
    }
    Ok(roots)
}

/// A question needs states, with one exception: an upper bound on the whole language is one on each
/// part of it.
fn ground_types(grammar: &Grammar, bound: &Bound, side: Side) -> GroundTypes {
    let mut shapes = bound.derivation.types.iter().map(|ty| &ty.shape);
    let has_state = shapes.any(|shape| matches!(shape, Shape::State(_)));
    let needs_states = grammar.asks_property() || side == Side::Lower;
    if grammar.question.is_some() && (has_state || needs_states) {
        GroundTypes::WithStates
    } else {
        GroundTypes::Plain
    }
}

/// Each system has only some of the weights. A property needs no numbers.
fn check_weights(grammar: &Grammar, placed: &Placed<Weight>, side: Side) -> Result<()> {
    let is_upper = side == Side::Upper;
    let is_property = grammar.asks_property();
    let proves_that_it_holds = is_upper && is_property;
    placed.check_each_type(|_, ty| {
        let belongs = match ty.label {
            Weight::None => is_upper,
            Weight::Number(0) => !proves_that_it_holds,
            Weight::Number(_) => !is_property,
            Weight::Fin => is_upper && !is_property,
            Weight::Opaque(_) => is_upper && !placed.has_states(),
            Weight::Affine(..) | Weight::Line(..) => !placed.has_states(),
        };
        require(
            belongs,
            "the weight belongs to the system",
            "another weight",
            ty.label,
        )
    })
}

/// The conditions on lines and opaque numbers, which may stand for a function without an arrow.
fn check_function_weights(terms: &Terms, placed: &Placed<Weight>) -> Result<()> {
    let derivation = placed.derivation;
    let labels = || derivation.types.iter().map(|ty| ty.label);
    if labels().any(Weight::has_alpha)
        && let Some(opaque) = labels().find(|label| matches!(label, Weight::Opaque(_)))
    {
        return broken("a derivation with α has no β", "no β", opaque);
    }

    let has_tame = derivation.steps.iter().any(|step| step.rule == Rule::Tame);
    for &(id, sort) in &placed.refinements {
        let ty = placed.ty(id);
        if ty.shape != Shape::Ground {
            continue;
        }
        let is_line = matches!(ty.label, Weight::Line(..));
        if is_line && terms.sort(sort) != Sort::Arrow(GROUND, GROUND) {
            return broken(
                "a line takes a tree to a tree",
                "o → o",
                terms.show_sort(sort),
            );
        }
        // Without that rule the proof may be one of version 1, which has no such types.
        let is_opaque_function = matches!(ty.label, Weight::Opaque(_)) && sort != GROUND;
        let condition = "an opaque function comes with Tame";
        placed.require(has_tame || !is_opaque_function, condition, "an arrow", id)?;
    }
    Ok(())
}

fn check_groups(
    grammar: &Grammar,
    placed: &Placed<Weight>,
    bound: &Bound,
    side: Side,
    uses: &[Uses],
) -> Result<()> {
    let mut sizes: HashMap<u32, usize> = HashMap::default();
    for entry in &bound.entries {
        *sizes.entry(entry.group).or_default() += 1;
    }
    for (position, entry) in bound.entries.iter().enumerate() {
        let name = &grammar.rules[entry.nonterminal.at()].name;
        let ending = placed.type_of(entry.body).label;
        cycle(
            side,
            entry,
            ending,
            uses[entry.body.at()],
            sizes[&entry.group],
        )
        .map_err(within(format_args!("entry {position} for {name}")))?;
    }
    Ok(())
}

/// Groups are proved in ascending order, each by one fixed-point induction. That needs types that
/// are closed under limits, which `fin` is not, and opaque numbers that are chosen before it
/// starts.
fn cycle(side: Side, entry: &Entry, ending: Weight, uses: Uses, group_size: usize) -> Result<()> {
    let own = entry.group;
    if let Some(latest) = uses.latest_group
        && latest > own
    {
        return broken(
            "an entry cites no later group",
            format!("group {own} at most"),
            latest,
        );
    }
    let cites_own_group = uses.latest_group == Some(own);
    require(
        side == Side::Upper || !cites_own_group,
        "a witness has no cycle",
        "a citation of an earlier group",
        "its own group",
    )?;
    let is_in_cycle = cites_own_group || group_size > 1;
    require(
        ending != Weight::Fin || !is_in_cycle,
        "an entry in a cycle ends in none or a number",
        "none or a number",
        ending,
    )?;
    require(
        uses.latest_opaque_group != Some(own),
        "an opaque number is chosen outside the cycle",
        "a citation of an earlier group",
        "its own group",
    )
}
