//! Bound types, which show that weights are bounded. `docs/finite.md` proves these rules sound.

pub mod order;
mod steps;

use crate::certificate::proof::{Bound, Entry, Rule, Shape, Weight};
use crate::grammar::Sort;
use crate::hashing::HashMap;
use crate::kernel::derivation::{Goal, Placed, place};
use crate::kernel::statement::Context;
use crate::kernel::terms::{GROUND, Terms};
use crate::rejection::{Result, broken, refers};
use steps::{Rules, Uses};

/// Gives the ground type of the start symbol, and the goal of each step.
pub fn check(context: &mut Context, bound: &Bound) -> Result<(Weight, Vec<Goal>)> {
    let mut roots = vec![(bound.root, context.statement.start)];
    for entry in &bound.entries {
        refers("an entry's nonterminal exists", entry.nonterminal.at(), context.statement.bodies.len())?;
        roots.push((entry.body, context.statement.bodies[entry.nonterminal.at()]));
    }
    let placed = place(context, "Bound", &bound.derivation, &roots)?;
    placed.check_endings()?;
    well_formed(&context.terms, &placed)?;
    let mut rules = Rules::new(&placed, &bound.entries);
    let uses = placed.check(context, |context, id, premises| rules.step(context, id, premises))?;

    let mut sizes: HashMap<u32, usize> = HashMap::default();
    for entry in &bound.entries {
        *sizes.entry(entry.group).or_default() += 1;
    }
    for (position, entry) in bound.entries.iter().enumerate() {
        let name = &context.grammar.rules[entry.nonterminal.at()].name;
        cycle(entry, placed.type_of(entry.body).label, uses[entry.body.at()], sizes[&entry.group])
            .map_err(|rejection| rejection.within(format!("entry {position} for {name}")))?;
    }
    Ok((placed.type_of(bound.root).label, placed.goals))
}

/// The types that stand for a function, or for any number.
fn well_formed(terms: &Terms, placed: &Placed<Weight>) -> Result<()> {
    let derivation = placed.derivation;
    let opaque = derivation.types.iter().find(|ty| matches!(ty.label, Weight::Opaque(_)));
    if let Some(ty) = opaque.filter(|_| derivation.types.iter().any(|ty| ty.label.has_alpha())) {
        return broken("a derivation with α has no β", "no β", ty.label);
    }
    let has_tame = derivation.steps.iter().any(|step| step.rule == Rule::Tame);
    for &(ty, sort) in placed.refinements.iter().filter(|&&(ty, _)| placed.ty(ty).shape == Shape::Ground) {
        match placed.ty(ty).label {
            Weight::Line(..) if terms.sort(sort) != Sort::Arrow(GROUND, GROUND) => {
                return broken("a line takes a tree to a tree", "o → o", terms.show_sort(sort));
            }
            // Without that rule the proof may be one of version 1, which has no such types.
            Weight::Opaque(_) if sort != GROUND && !has_tame => {
                return broken("an opaque function comes with Tame", "an arrow", derivation.show(ty));
            }
            _ => {}
        }
    }
    Ok(())
}

/// Groups are proved in ascending order, each by one fixed-point induction. That needs types that are
/// closed under limits, which `fin` is not, and opaque numbers that are chosen before it starts.
fn cycle(entry: &Entry, ending: Weight, uses: Uses, group_size: usize) -> Result<()> {
    let own = Some(entry.group);
    if let Some(later) = uses.anywhere.filter(|&group| group > entry.group) {
        return broken("an entry cites no later group", format!("group {} at most", entry.group), later);
    }
    if ending == Weight::Fin && (uses.anywhere == own || group_size > 1) {
        return broken("an entry in a cycle ends in none or a number", "none or a number", ending);
    }
    if uses.opaquely == own {
        return broken(
            "an opaque number is chosen outside the cycle",
            "a citation of an earlier group",
            "its own group",
        );
    }
    Ok(())
}
