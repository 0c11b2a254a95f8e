//! Turns the steps of a derivation into judgments that can be read.

use super::environments::{Environment, environments};
use super::names::Names;
use super::omissions::omission;
use super::outputs::Outputs;
use super::selection::Selection;
use super::systems::System;
use super::terms::{Printer, Scope};
use super::types::{Notation, Types, has_states};
use super::writer::Writer;
use crate::report::explain::document::{Block, Definitions, Equation, Line, RootLine, Steps};
use crate::report::explain::markup::link;
use crate::report::explain::phrases::{enumeration, runs};
use hopump_kernel::calculus::derivation::{Goal, GroundTypes};
use hopump_kernel::calculus::placement::place;
use hopump_kernel::calculus::statement::Context;
use hopump_kernel::certificate::proof::{Derivation, Entry, Rule};
use hopump_kernel::index::{StepId, TermId};
use hopump_kernel::rejection::Result;
use hopump_kernel::rules::pump::markers::Judgment;

/// The widths beyond which the parts of a judgment get names. Each fits in a narrow column.
const ENVIRONMENT_ROOM: usize = 250;
pub const TERM_ROOM: usize = 270;
const TYPE_ROOM: usize = 190;

/// A derivation in one of the type systems.
pub struct Typing<'a, L> {
    /// The prefix of its rules' names.
    system: &'static str,
    derivation: &'a Derivation<L>,
    roots: Vec<Root>,
    /// The checker's counter and output for each step, in the systems that have them.
    counters: Vec<u64>,
    outputs: Vec<TermId>,
    /// The table that it proves, if any. The roots are then the start symbol and each entry.
    table: Option<Table<'a>>,
}

/// A step that is no premise, and the term that it types.
pub struct Root {
    /// What it is for.
    label: String,
    step: StepId,
    subject: TermId,
}

#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub system: System,
    pub entries: &'a [Entry],
}

impl Root {
    pub fn new(label: impl Into<String>, step: StepId, subject: TermId) -> Self {
        Root {
            label: label.into(),
            step,
            subject,
        }
    }
}

impl<'a, L> Typing<'a, L> {
    /// A derivation whose judgments have only types.
    pub fn new(system: &'static str, derivation: &'a Derivation<L>, roots: Vec<Root>) -> Self {
        Typing {
            system,
            derivation,
            roots,
            counters: Vec::new(),
            outputs: Vec::new(),
            table: None,
        }
    }

    /// With the counters and outputs of PTr or PDT.
    pub fn with_judgments(mut self, judgments: &[Judgment]) -> Self {
        self.counters = judgments.iter().map(|judgment| judgment.counter).collect();
        self.outputs = judgments.iter().map(|judgment| judgment.output).collect();
        self
    }

    /// With the outputs of FTr or STr.
    pub fn with_outputs(mut self, outputs: Vec<TermId>) -> Self {
        self.outputs = outputs;
        self
    }

    pub fn with_table(mut self, table: Table<'a>) -> Self {
        self.table = Some(table);
        self
    }

    pub fn select(&self, most: usize) -> Selection {
        let steps = &self.derivation.steps;
        let roots: Vec<StepId> = self.roots.iter().map(|root| root.step).collect();
        let premises = |step: StepId| steps[step.at()].premises.clone();
        Selection::new(&roots, steps.len(), most, premises)
    }

    /// The roots at these positions, in words. Entries of a table go by their numbers.
    fn name_roots(&self, positions: &[usize]) -> String {
        let mut names = Vec::new();
        let mut entries = Vec::new();
        for &position in positions {
            if self.table.is_some() && position > 0 {
                entries.push(position - 1);
            } else {
                names.push(format!("“{}”", self.roots[position].label));
            }
        }
        let numbers = runs(&entries, |entry| entry.to_string());
        match entries.len() {
            0 => {}
            1 => names.push(format!("entry {numbers}")),
            _ => names.push(format!("entries {numbers}")),
        }
        enumeration(&names)
    }
}

impl Writer<'_> {
    /// Adds a derivation, or as much of it as the format has room for.
    pub fn typing<L: Notation>(
        &mut self,
        title: String,
        note: String,
        typing: Typing<L>,
    ) -> Result<()> {
        let goals = goals(&mut self.context, &typing)?;
        let selection = typing.select(self.steps);
        let mut judgments = Judgments::new(&self.context, &self.names, &typing, &goals, &selection);
        judgments.name_variables();
        let lines: Vec<Line> = selection.0.iter().map(|&id| judgments.line(id)).collect();
        let definitions = judgments.definitions();

        let mut root_lines = Vec::new();
        let mut roots = Vec::new();
        for root in &typing.roots {
            let line = selection.line(root.step);
            root_lines.push(line);
            if let Some(line) = line {
                let label = root.label.clone();
                roots.push(RootLine { label, line });
            }
        }

        let total = typing.derivation.steps.len();
        let name_roots = |positions: &[usize]| typing.name_roots(positions);
        let mut omission = omission(&lines, total, &root_lines, name_roots);
        if let Some(text) = &mut omission
            && !typing.outputs.is_empty()
        {
            *text += " In an output, $⋯$ stands for that of such a premise.";
        }
        self.blocks.push(Block::Derivation(Steps {
            title,
            note,
            roots,
            lines,
            definitions,
            total,
            omission,
            elsewhere: self.elsewhere.clone(),
        }));
        Ok(())
    }
}

/// The term and the scope of each step, as the checker finds them.
fn goals<L: Notation>(context: &mut Context, typing: &Typing<L>) -> Result<Vec<Goal>> {
    let roots = typing.roots.iter();
    let subjects: Vec<(StepId, TermId)> = roots.map(|root| (root.step, root.subject)).collect();
    let ground_types = if has_states(typing.derivation, typing.roots[0].step) {
        GroundTypes::WithStates
    } else {
        GroundTypes::Plain
    };
    let placed = place(
        context,
        typing.system,
        typing.derivation,
        &subjects,
        ground_types,
    )?;
    Ok(placed.goals)
}

/// Writes the lines of one derivation. Abbreviations are numbered in the order of their first use.
struct Judgments<'a, L> {
    typing: &'a Typing<'a, L>,
    goals: &'a [Goal],
    selection: &'a Selection,
    /// For each step, the bindings that it uses and the names of the variables in its scope.
    environments: Vec<Environment>,
    scopes: Vec<Scope>,
    printer: Printer<'a>,
    types: Types<'a, L>,
    named_environments: Definitions,
    outputs: Option<Outputs<'a>>,
}

impl<'a, L: Notation> Judgments<'a, L> {
    fn new(
        context: &'a Context,
        names: &'a Names<'a>,
        typing: &'a Typing<'a, L>,
        goals: &'a [Goal],
        selection: &'a Selection,
    ) -> Self {
        let derivation = typing.derivation;
        let terms = &context.terms;
        let mut types = Types::new(&derivation.types, names, TYPE_ROOM);
        let mut outputs = None;
        if !typing.outputs.is_empty() {
            types = types.for_outputs();
            outputs = Some(Outputs::new(
                terms,
                &derivation.steps,
                goals,
                &typing.outputs,
            ));
        }
        Judgments {
            typing,
            goals,
            selection,
            environments: environments(terms, derivation, goals),
            scopes: vec![None; derivation.steps.len()],
            printer: Printer::new(names, terms, TERM_ROOM),
            types,
            named_environments: Definitions::new("Γ"),
            outputs,
        }
    }

    /// Passes scopes from each step that is shown to its premises.
    fn name_variables(&mut self) {
        let derivation = self.typing.derivation;
        for &id in self.selection.0.iter().rev() {
            let step = &derivation.steps[id.at()];
            let mut scope = self.scopes[id.at()];
            if step.rule == Rule::Abs {
                scope = self.printer.bind(self.goals[id.at()].subject, scope);
                if let Some(outputs) = &mut self.outputs {
                    let members = derivation.types[step.ty.at()].shape.members();
                    let types = members.iter().map(|&ty| self.types.show(ty));
                    outputs.bind(id, &self.printer.variable(0, scope), types);
                }
            }
            for premise in &step.premises {
                self.scopes[premise.at()] = scope;
            }
        }
    }

    fn line(&mut self, id: StepId) -> Line {
        let step = &self.typing.derivation.steps[id.at()];
        let premises = step.premises.iter();
        let mut line = Line {
            rule: format!("{}-{}", self.typing.system, step.rule.name()),
            judgment: self.judgment(id),
            premises: premises.map(|&step| self.selection.line(step)).collect(),
            cites: None,
        };

        // Cite links to the entry's derivation if that is shown, and else to its row.
        if let Rule::Cite(entry) = step.rule {
            let table = self.typing.table.expect("only a table's steps cite");
            let places = table.system.places(entry.at());
            line.cites = self.selection.line(table.entries[entry.at()].body);
            let target = match line.cites {
                Some(_) => places.derivation,
                None => places.row,
            };
            line.rule = link(&target, &format!("{} {}", line.rule, entry.0));
        }
        line
    }

    /// `Γ ⊢ s : τ ▷ c ⇒ t`, in the pieces between which a line may break.
    fn judgment(&mut self, id: StepId) -> Vec<String> {
        let environment = self.environment(id);
        let subject = self.goals[id.at()].subject;
        let subject = self.printer.show(subject, self.scopes[id.at()]);
        let ty = self.typing.derivation.steps[id.at()].ty;
        let mut typed = format!(" : {}", self.types.show(ty));
        if let Some(counter) = self.typing.counters.get(id.at()) {
            typed += &format!(" ▷ {counter}");
        }

        let mut pieces = vec![environment + " ⊢ ", subject, typed];
        if let Some(outputs) = &mut self.outputs {
            pieces.push(format!(" ⇒ {}", outputs.show(id, &self.printer)));
        }
        pieces
    }

    fn environment(&mut self, id: StepId) -> String {
        let Some(bindings) = &self.environments[id.at()] else {
            return "…".into();
        };
        if bindings.is_empty() {
            return "∅".into();
        }

        // The outermost variable comes first, and the types of one variable keep their order.
        let mut written = Vec::new();
        for binding in bindings.chunk_by(|a, b| a.index == b.index).rev().flatten() {
            let variable = self.printer.variable(binding.index, self.scopes[id.at()]);
            written.push(format!("{variable} : {}", self.types.show(binding.ty)));
        }
        self.named_environments
            .fit(written.join(", "), ENVIRONMENT_ROOM)
    }

    fn definitions(self) -> Vec<Equation> {
        let mut all: Vec<Equation> = self.types.definitions.equations().collect();
        all.extend(self.named_environments.equations());
        all.extend(self.printer.definitions());
        if let Some(outputs) = self.outputs {
            all.extend(outputs.definitions.equations());
        }
        all
    }
}
