//! Turns the steps of a derivation into judgments that can be read.

use super::omissions::omission;
use super::outputs::Outputs;
use super::selection::Selection;
use super::systems::System;
use super::terms::{Printer, Scope};
use super::types::{Notation, Types, has_states};
use super::writer::Writer;
use crate::report::explain::document::{Block, Definitions, Line, Steps};
use crate::report::explain::markup::{enumeration, link, runs};
use hopump_check::certificate::proof::{Derivation, Entry, Rule};
use hopump_check::index::{StepId, TermId, TypeId};
use hopump_check::kernel::derivation::{Goal, place};
use hopump_check::kernel::terms::Terms;
use hopump_check::rejection::Result;
use hopump_check::rules::pump::markers::Judgment;

/// The widths beyond which the parts of a judgment get names. Each fits in a narrow column.
const ENVIRONMENT_ROOM: usize = 250;
pub const TERM_ROOM: usize = 270;
const TYPE_ROOM: usize = 190;

/// An environment with more bindings than this is not spelt out.
const BINDINGS: usize = 200;

/// A derivation in one of the type systems.
pub struct Typing<'a, L> {
    pub system: &'static str,
    pub derivation: &'a Derivation<L>,
    /// What each root is for, its step and its term.
    pub roots: Vec<(String, StepId, TermId)>,
    /// The checker's counter and output for each step, in the systems that have them.
    pub counters: Vec<u64>,
    pub outputs: Vec<TermId>,
    pub entries: &'a [Entry],
}

impl<'a, L> Typing<'a, L> {
    /// A derivation whose judgments have only types.
    pub fn new(
        system: &'static str,
        derivation: &'a Derivation<L>,
        roots: Vec<(String, StepId, TermId)>,
    ) -> Self {
        Typing {
            system,
            derivation,
            roots,
            counters: Vec::new(),
            outputs: Vec::new(),
            entries: &[],
        }
    }

    /// With the counters and outputs of PTr or PDT.
    pub fn with_judgments(self, judgments: &[Judgment]) -> Self {
        let (counters, outputs) = judgments
            .iter()
            .map(|judgment| (judgment.counter, judgment.output))
            .unzip();
        Typing {
            counters,
            outputs,
            ..self
        }
    }

    pub fn select(&self, most: usize) -> Selection {
        let (steps, roots) = (
            &self.derivation.steps,
            Vec::from_iter(self.roots.iter().map(|root| root.1)),
        );
        Selection::new(&roots, steps.len(), most, |step| {
            steps[step.at()].premises.clone()
        })
    }

    /// The roots at these positions, in words. Those of a bound are the start symbol and then its entries.
    fn name(&self, positions: &[usize]) -> String {
        let (labelled, entries) = match self.entries {
            [] => (positions, &[][..]),
            _ => positions.split_at(usize::from(positions[0] == 0)),
        };
        let mut names: Vec<String> = labelled
            .iter()
            .map(|&root| format!("“{}”", self.roots[root].0))
            .collect();
        let noun = if entries.len() == 1 {
            "entry"
        } else {
            "entries"
        };
        names.extend(
            (!entries.is_empty())
                .then(|| format!("{noun} {}", runs(entries, |root| (root - 1).to_string()))),
        );
        enumeration(&names)
    }
}

/// The places of an entry's row in the table, and of its derivation. Only a witness stands beside another table.
pub fn entry_places(system: &str, entry: usize) -> (String, String) {
    let table = if system == System::Witness.name() {
        "w"
    } else {
        ""
    };
    (
        format!("row-{table}{entry}"),
        format!("entry-{table}{entry}"),
    )
}

impl Writer<'_> {
    pub fn typing<L: Notation>(
        &mut self,
        title: String,
        note: String,
        typing: Typing<L>,
    ) -> Result<()> {
        let Typing {
            system,
            derivation,
            ref roots,
            ref counters,
            ref outputs,
            entries,
        } = typing;
        let (steps, total) = (&derivation.steps, derivation.steps.len());
        let subjects: Vec<(StepId, TermId)> = roots.iter().map(|root| (root.1, root.2)).collect();
        let stated = has_states(derivation, roots[0].1);
        let goals = place(&mut self.context, system, derivation, &subjects, stated)?.goals;
        let selection = typing.select(self.steps);

        let environments = environments(&self.context.terms, derivation, &goals);
        let mut printer = Printer::new(self.context.grammar, &self.context.terms, TERM_ROOM);
        let mut types = Types::new(&derivation.types, self.context.grammar, TYPE_ROOM);
        let mut transformed = None;
        if !outputs.is_empty() {
            types = types.for_outputs();
            transformed = Some(Outputs::new(&self.context.terms, steps, &goals, outputs));
        }
        let mut named = Definitions::new("Γ");
        let mut scopes: Vec<Scope> = vec![None; total];
        for &id in selection.0.iter().rev() {
            let (step, outer) = (&steps[id.at()], scopes[id.at()]);
            let scope = if step.rule == Rule::Abs {
                printer.bind(goals[id.at()].subject, outer)
            } else {
                outer
            };
            step.premises
                .iter()
                .for_each(|premise| scopes[premise.at()] = scope);
            if let (Rule::Abs, Some(outputs)) = (step.rule, &mut transformed) {
                let members = derivation.types[step.ty.at()].shape.members();
                outputs.bind(
                    id,
                    &printer.variable(0, scope),
                    members.iter().map(|&ty| types.show(ty)),
                );
            }
        }

        let mut lines = Vec::new();
        for &id in &selection.0 {
            let (step, scope) = (&steps[id.at()], scopes[id.at()]);
            let binding = |&(index, ty): &(u32, TypeId)| {
                format!("{} : {}", printer.variable(index, scope), types.show(ty))
            };
            let environment = match &environments[id.at()] {
                None => "…".into(),
                Some(bindings) if bindings.is_empty() => "∅".into(),
                Some(bindings) => {
                    let ordered = bindings.chunk_by(|a, b| a.0 == b.0).rev().flatten();
                    named.fit(
                        ordered.map(binding).collect::<Vec<_>>().join(", "),
                        ENVIRONMENT_ROOM,
                    )
                }
            };
            let counter = counters
                .get(id.at())
                .map(|counter| format!(" ▷ {counter}"))
                .unwrap_or_default();
            let mut judgment = vec![
                environment + " ⊢ ",
                printer.show(goals[id.at()].subject, scope),
                format!(" : {}{counter}", types.show(step.ty)),
            ];
            judgment.extend(
                transformed
                    .as_mut()
                    .map(|outputs| format!(" ⇒ {}", outputs.show(id, &printer))),
            );
            let (mut rule, mut cites) = (format!("{system}-{}", step.rule.name()), None);
            if let Rule::Cite(entry) = step.rule {
                cites = selection.line(entries[entry.at()].body);
                let (row, derived) = entry_places(system, entry.at());
                rule = link(
                    if cites.is_some() { &derived } else { &row },
                    &format!("{rule} {}", entry.0),
                );
            }
            let premises = step
                .premises
                .iter()
                .map(|&premise| selection.line(premise))
                .collect();
            lines.push(Line {
                rule,
                judgment,
                premises,
                cites,
            });
        }

        let starts: Vec<Option<usize>> = roots.iter().map(|root| selection.line(root.1)).collect();
        let mut omission = omission(&lines, total, &starts, |positions| typing.name(positions));
        let roots = roots
            .iter()
            .zip(starts)
            .filter_map(|(root, line)| Some((root.0.clone(), line?)))
            .collect();
        let mut definitions: Vec<_> = types
            .definitions
            .equations()
            .chain(named.equations())
            .chain(printer.definitions())
            .collect();
        if let Some(outputs) = transformed {
            definitions.extend(outputs.definitions.equations());
            omission =
                omission.map(|text| text + " In an output, $⋯$ stands for that of such a premise.");
        }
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

/// The bindings that each step uses, or `None` where they are too many.
fn environments<L>(
    terms: &Terms,
    derivation: &Derivation<L>,
    goals: &[Goal],
) -> Vec<Option<Vec<(u32, TypeId)>>> {
    let mut all: Vec<Option<Vec<(u32, TypeId)>>> = Vec::new();
    for (step, goal) in derivation.steps.iter().zip(goals) {
        let loose = terms.facts(goal.subject).loose;
        let parts: Option<Vec<&[_]>> = step
            .premises
            .iter()
            .map(|premise| all[premise.at()].as_deref())
            .collect();
        let Some(mut bindings) = parts.map(|parts| parts.concat()) else {
            all.push((loose == 0).then(Vec::new));
            continue;
        };
        match step.rule {
            Rule::Var => bindings.push((loose - 1, step.ty)),
            Rule::Weak(index, ty) => bindings.push((index, ty)),
            Rule::Abs => {
                bindings = bindings
                    .iter()
                    .filter_map(|&(x, ty)| Some((x.checked_sub(1)?, ty)))
                    .collect()
            }
            _ => {}
        }
        bindings.sort_unstable();
        bindings.dedup();
        all.push((bindings.len() <= BINDINGS).then_some(bindings));
    }
    all
}
