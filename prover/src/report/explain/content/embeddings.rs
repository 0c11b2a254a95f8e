//! Turns the steps of an embedding into comparisons that can be read.

use super::judgments::TERM_ROOM;
use super::omissions::omission;
use super::selection::Selection;
use super::writer::Writer;
use crate::report::explain::document::{Block, Line, RootLine, Steps};
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::calculus::terms::{Term, Terms};
use hopump_kernel::certificate::proof::{Embed, Embedding};
use hopump_kernel::grammar::Sort;
use hopump_kernel::index::{StepId, TermId};
use hopump_kernel::rejection::Result;
use hopump_kernel::rules::chain::embedding::sides;

/// The two sides of `left ≼ right`.
#[derive(Clone, Copy)]
struct Comparison {
    left: TermId,
    right: TermId,
}

impl Writer<'_> {
    pub fn embedding(
        &mut self,
        title: String,
        embedding: &Embedding,
        triple: Triple,
    ) -> Result<()> {
        let steps = &embedding.steps;
        let total = steps.len();
        let root = StepId::new(total - 1);
        let premises_of = |step: StepId| premises(&steps[step.at()]);
        let selection = Selection::new(&[root], total, self.steps, premises_of);
        let goals = goals(&mut self.context.terms, embedding, triple, &selection)?;

        let mut printer = self.printer(TERM_ROOM);
        let mut lines = Vec::new();
        for &id in &selection.0 {
            let left = printer.show(goals[id.at()].left, None);
            let right = printer.show(goals[id.at()].right, None);
            let premises = premises_of(id).into_iter();
            lines.push(Line {
                rule: rule_name(&steps[id.at()]),
                judgment: vec![left, format!(" ≼ {right}")],
                premises: premises.map(|premise| selection.line(premise)).collect(),
                cites: None,
            });
        }
        let definitions = printer.definitions();

        let line = lines.len() - 1;
        let label = "The embedding".into();
        let omission = omission(&lines, total, &[Some(line)], |_| "the embedding".into());
        self.blocks.push(Block::Derivation(Steps {
            title,
            note: note(steps),
            roots: vec![RootLine { label, line }],
            lines,
            definitions,
            total,
            omission,
            elsewhere: self.elsewhere.clone(),
        }));
        Ok(())
    }
}

fn note(steps: &[Embed]) -> String {
    let mut note = String::from(
        "Each $χ$ stands for any closed term. Heads are compared after $β$-reduction, and Dive \
         names the child on the right that it enters.",
    );
    if steps.iter().any(|step| matches!(step, Embed::Split { .. })) {
        note += " Split names a $χ$ and one of its arguments: the first premise assumes that the \
                 argument is used, and the second that it is not.";
    }
    note
}

fn rule_name(step: &Embed) -> String {
    let name = format!("Embed-{}", step.name());
    match *step {
        Embed::Dive(child, _) => format!("{name} {}", child + 1),
        Embed::Split {
            parameter,
            argument,
            ..
        } => format!("{name} $χ_{{{parameter}}}$, {}", argument + 1),
        Embed::Refl | Embed::Abs(_) | Embed::Heads(_) => name,
    }
}

/// What each step compares. Only the goals of the steps that are shown mean anything.
fn goals(
    terms: &mut Terms,
    embedding: &Embedding,
    triple: Triple,
    selection: &Selection,
) -> Result<Vec<Comparison>> {
    let (left, right) = sides(terms, triple, embedding.side, embedding.at)?;
    let mut goals = vec![Comparison { left, right }; embedding.steps.len()];
    for id in selection.0.iter().rev() {
        let step = &embedding.steps[id.at()];
        let passed_up = premise_goals(terms, step, goals[id.at()])?;
        for (premise, goal) in premises(step).into_iter().zip(passed_up) {
            goals[premise.at()] = goal;
        }
    }
    Ok(goals)
}

fn premises(step: &Embed) -> Vec<StepId> {
    match *step {
        Embed::Refl => Vec::new(),
        Embed::Abs(premise) | Embed::Dive(_, premise) => vec![premise],
        Embed::Heads(ref arguments) => arguments.iter().flatten().copied().collect(),
        Embed::Split { used, unused, .. } => vec![used, unused],
    }
}

/// The terms that each of a step's `premises` compares.
fn premise_goals(terms: &mut Terms, step: &Embed, goal: Comparison) -> Result<Vec<Comparison>> {
    let Comparison { left, right } = goal;
    match step {
        Embed::Refl => Ok(Vec::new()),
        Embed::Abs(_) => {
            let Sort::Arrow(from, _) = terms.sort(terms.facts(left).sort) else {
                unreachable!("the checker allows Abs only on functions")
            };
            let fresh = u32::max(terms.facts(left).parameters, terms.facts(right).parameters);
            let parameter = terms.make(Term::Parameter(fresh, from))?;
            let left = terms.apply(left, [parameter])?;
            let right = terms.apply(right, [parameter])?;
            Ok(vec![Comparison { left, right }])
        }
        Embed::Heads(premises) => {
            let (_, lefts) = terms.head_form(left)?;
            let (_, rights) = terms.head_form(right)?;
            let mut goals = Vec::new();
            for ((left, right), premise) in lefts.into_iter().zip(rights).zip(premises) {
                if premise.is_some() {
                    goals.push(Comparison { left, right });
                }
            }
            Ok(goals)
        }
        Embed::Dive(child, _) => {
            let (_, children) = terms.head_form(right)?;
            let right = children[*child as usize];
            Ok(vec![Comparison { left, right }])
        }
        Embed::Split { .. } => Ok(vec![goal, goal]),
    }
}
