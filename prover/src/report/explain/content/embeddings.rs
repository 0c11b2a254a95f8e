//! Turns the steps of an embedding into comparisons that can be read.

use super::judgments::TERM_ROOM;
use super::omissions::omission;
use super::selection::Selection;
use super::terms::Printer;
use super::writer::Writer;
use crate::report::explain::document::{Block, Line, Steps};
use hopump_check::certificate::proof::{Embed, Embedding};
use hopump_check::grammar::Sort;
use hopump_check::index::{StepId, TermId};
use hopump_check::kernel::compute::Triple;
use hopump_check::kernel::terms::{Term, Terms};
use hopump_check::rejection::Result;
use hopump_check::rules::chain::embedding::sides;

impl Writer<'_> {
    pub fn embedding(
        &mut self,
        title: String,
        embedding: &Embedding,
        triple: Triple,
    ) -> Result<()> {
        let (steps, total) = (&embedding.steps, embedding.steps.len());
        let root = StepId::new(total - 1);
        let selection = Selection::new(&[root], total, self.steps, |step| {
            premises(&steps[step.at()])
        });
        let terms = &mut self.context.terms;
        let mut goals = vec![sides(terms, triple, embedding.side, embedding.at)?; total];
        for id in selection.0.iter().rev() {
            let step = &steps[id.at()];
            for (premise, goal) in
                premises(step)
                    .into_iter()
                    .zip(premise_goals(terms, step, goals[id.at()])?)
            {
                goals[premise.at()] = goal;
            }
        }

        let mut printer = Printer::new(self.context.grammar, terms, TERM_ROOM);
        let line = |id: &StepId| {
            let (step, (left, right)) = (&steps[id.at()], goals[id.at()]);
            let detail = match *step {
                Embed::Dive(child, _) => format!(" {}", child + 1),
                Embed::Split {
                    parameter,
                    argument,
                    ..
                } => format!(" $χ_{{{parameter}}}$, {}", argument + 1),
                _ => String::new(),
            };
            Line {
                rule: format!("Embed-{}{detail}", step.name()),
                judgment: vec![
                    printer.show(left, None),
                    format!(" ≼ {}", printer.show(right, None)),
                ],
                premises: premises(step)
                    .into_iter()
                    .map(|premise| selection.line(premise))
                    .collect(),
                cites: None,
            }
        };
        let lines: Vec<Line> = selection.0.iter().map(line).collect();
        let mut note = String::from(
            "Each $χ$ stands for any closed term. Heads are compared after $β$-reduction, and Dive names the child \
             on the right that it enters.",
        );
        if steps.iter().any(|step| matches!(step, Embed::Split { .. })) {
            note += " Split names a $χ$ and one of its arguments: the first premise assumes that the argument is \
                     used, and the second that it is not.";
        }
        let (roots, definitions) = (
            vec![("The embedding".into(), lines.len() - 1)],
            printer.definitions(),
        );
        let omission = omission(&lines, total, &[Some(lines.len() - 1)], |_| {
            "the embedding".into()
        });
        let elsewhere = self.elsewhere.clone();
        self.blocks.push(Block::Derivation(Steps {
            title,
            note,
            roots,
            lines,
            definitions,
            total,
            omission,
            elsewhere,
        }));
        Ok(())
    }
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
fn premise_goals(
    terms: &mut Terms,
    step: &Embed,
    (left, right): (TermId, TermId),
) -> Result<Vec<(TermId, TermId)>> {
    Ok(match (step, terms.sort(terms.facts(left).sort)) {
        (Embed::Abs(_), Sort::Arrow(from, _)) => {
            let number = terms
                .facts(left)
                .parameters
                .max(terms.facts(right).parameters);
            let parameter = terms.make(Term::Parameter(number, from))?;
            vec![(
                terms.apply(left, [parameter])?,
                terms.apply(right, [parameter])?,
            )]
        }
        (Embed::Heads(arguments), _) => {
            let pairs = terms
                .head_form(left)?
                .1
                .into_iter()
                .zip(terms.head_form(right)?.1);
            pairs
                .zip(arguments)
                .filter_map(|(pair, premise)| premise.map(|_| pair))
                .collect()
        }
        (Embed::Dive(child, _), _) => vec![(left, terms.head_form(right)?.1[*child as usize])],
        _ => vec![(left, right); 2],
    })
}
