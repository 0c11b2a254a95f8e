//! Turns the steps of a derivation into judgments that can be read.

use super::terms::{Printer, Scope};
use super::types::{Notation, Types};
use super::writer::Writer;
use crate::report::explain::document::{Block, Definitions, Line, Steps};
use hopump_check::certificate::proof::{Derivation, Embed, Embedding, Entry, Rule};
use hopump_check::grammar::Sort;
use hopump_check::index::{StepId, TermId, TypeId};
use hopump_check::kernel::compute::Triple;
use hopump_check::kernel::derivation::{Goal, place};
use hopump_check::kernel::terms::{Term, Terms};
use hopump_check::rejection::Result;
use hopump_check::rules::chain::embedding::sides;
use hopump_check::rules::pump::markers::Judgment;
use indexmap::IndexSet;

/// The widths beyond which the parts of a judgment get names. Together they leave room for a rule's name.
const ENVIRONMENT_ROOM: usize = 250;
const TERM_ROOM: usize = 270;
const TYPE_ROOM: usize = 190;

/// An environment with more bindings than this is not spelt out.
const BINDINGS: usize = 200;

/// A derivation in one of the type systems.
pub struct Typing<'a, L> {
    pub system: &'static str,
    pub derivation: &'a Derivation<L>,
    /// What each root is for, its step and its term.
    pub roots: Vec<(String, StepId, TermId)>,
    /// The counters, where the checker has kept them.
    pub judgments: &'a [Judgment],
    pub entries: &'a [Entry],
}

/// The steps that are shown, in ascending order.
struct Selection(Vec<StepId>);

impl Selection {
    /// At most `most` steps, nearest to the roots first.
    fn new(roots: &[StepId], total: usize, most: usize, premises: impl Fn(StepId) -> Vec<StepId>) -> Self {
        let starts = if total <= most { roots.len() } else { most.div_ceil(20) };
        let mut found: IndexSet<StepId> = roots.iter().copied().take(starts).collect();
        let mut next = 0;
        while next < found.len() && found.len() < most {
            found.extend(premises(found[next]));
            next += 1;
        }
        let mut steps: Vec<StepId> = found.into_iter().take(most).collect();
        steps.sort_unstable();
        Selection(steps)
    }

    fn line(&self, step: StepId) -> Option<usize> {
        self.0.binary_search(&step).ok()
    }
}

impl Writer<'_> {
    /// No one derivation takes more than half of the steps that are still allowed.
    fn select(
        &mut self,
        roots: &[StepId],
        total: usize,
        premises: impl Fn(StepId) -> Vec<StepId>,
    ) -> Selection {
        let selection = Selection::new(roots, total, (self.steps / 2).max(1), premises);
        self.steps = self.steps.saturating_sub(selection.0.len());
        selection
    }

    pub fn typing<L: Notation>(&mut self, title: String, note: String, typing: Typing<L>) -> Result<()> {
        let Typing { system, derivation, roots, judgments, entries } = typing;
        let (steps, total) = (&derivation.steps, derivation.steps.len());
        let subjects: Vec<(StepId, TermId)> = roots.iter().map(|root| (root.1, root.2)).collect();
        let goals = place(&mut self.context, system, derivation, &subjects)?.goals;
        let starts: Vec<StepId> = roots.iter().map(|root| root.1).collect();
        let selection = self.select(&starts, total, |step| steps[step.at()].premises.clone());

        let environments = environments(&self.context.terms, derivation, &goals);
        let mut printer = Printer::new(self.context.grammar, &self.context.terms, TERM_ROOM);
        let mut types = Types::new(&derivation.types, TYPE_ROOM);
        let mut named = Definitions::new("Γ");
        let mut scopes: Vec<Scope> = vec![None; total];
        for &id in selection.0.iter().rev() {
            let (step, outer) = (&steps[id.at()], scopes[id.at()]);
            let scope =
                if step.rule == Rule::Abs { printer.bind(goals[id.at()].subject, outer) } else { outer };
            step.premises.iter().for_each(|premise| scopes[premise.at()] = scope);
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
                    named.fit(ordered.map(binding).collect::<Vec<_>>().join(", "), ENVIRONMENT_ROOM)
                }
            };
            let mut judgment = vec![
                environment + " ⊢ ",
                printer.show(goals[id.at()].subject, scope),
                format!(" : {}", types.show(step.ty)),
            ];
            judgment.extend(judgments.get(id.at()).map(|known| format!(" ▷ {}", known.counter)));
            let (mut rule, mut cites) = (format!("{system}-{}", step.rule.name()), None);
            if let Rule::Cite(entry) = step.rule {
                (rule, cites) = (format!("{rule} {}", entry.0), selection.line(entries[entry.at()].body));
            }
            let premises = step.premises.iter().map(|&premise| selection.line(premise)).collect();
            lines.push(Line { rule, judgment, premises, cites });
        }

        let roots =
            roots.into_iter().filter_map(|(label, step, _)| Some((label, selection.line(step)?))).collect();
        let definitions =
            types.definitions.equations().chain(named.equations()).chain(printer.definitions()).collect();
        self.blocks.push(Block::Derivation(Steps { title, note, roots, lines, definitions, total }));
        Ok(())
    }

    pub fn embedding(&mut self, title: String, embedding: &Embedding, triple: Triple) -> Result<()> {
        let (steps, total) = (&embedding.steps, embedding.steps.len());
        let root = StepId::new(total - 1);
        let selection = self.select(&[root], total, |step| premises(&steps[step.at()]));
        let terms = &mut self.context.terms;
        let mut goals = vec![sides(terms, triple, embedding.side, embedding.at)?; total];
        for id in selection.0.iter().rev() {
            let step = &steps[id.at()];
            for (premise, goal) in premises(step).into_iter().zip(premise_goals(terms, step, goals[id.at()])?)
            {
                goals[premise.at()] = goal;
            }
        }

        let mut printer = Printer::new(self.context.grammar, terms, TERM_ROOM);
        let line = |id: &StepId| {
            let (step, (left, right)) = (&steps[id.at()], goals[id.at()]);
            let detail = match *step {
                Embed::Dive(child, _) => format!(" {}", child + 1),
                Embed::Split { parameter, argument, .. } => format!(" $χ_{{{parameter}}}$, {}", argument + 1),
                _ => String::new(),
            };
            Line {
                rule: format!("Embed-{}{detail}", step.name()),
                judgment: vec![printer.show(left, None), " ≼ ".into(), printer.show(right, None)],
                premises: premises(step).into_iter().map(|premise| selection.line(premise)).collect(),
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
        let (roots, definitions) = (vec![("The embedding".into(), lines.len() - 1)], printer.definitions());
        self.blocks.push(Block::Derivation(Steps { title, note, roots, lines, definitions, total }));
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
        let parts: Option<Vec<&[_]>> =
            step.premises.iter().map(|premise| all[premise.at()].as_deref()).collect();
        let Some(mut bindings) = parts.map(|parts| parts.concat()) else {
            all.push((loose == 0).then(Vec::new));
            continue;
        };
        match step.rule {
            Rule::Var => bindings.push((loose - 1, step.ty)),
            Rule::Weak(index, ty) => bindings.push((index, ty)),
            Rule::Abs => {
                bindings = bindings.iter().filter_map(|&(x, ty)| Some((x.checked_sub(1)?, ty))).collect()
            }
            _ => {}
        }
        bindings.sort_unstable();
        bindings.dedup();
        all.push((bindings.len() <= BINDINGS).then_some(bindings));
    }
    all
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
            let number = terms.facts(left).parameters.max(terms.facts(right).parameters);
            let parameter = terms.make(Term::Parameter(number, from))?;
            vec![(terms.apply(left, [parameter])?, terms.apply(right, [parameter])?)]
        }
        (Embed::Heads(arguments), _) => {
            let pairs = terms.head_form(left)?.1.into_iter().zip(terms.head_form(right)?.1);
            pairs.zip(arguments).filter_map(|(pair, premise)| premise.map(|_| pair)).collect()
        }
        (Embed::Dive(child, _), _) => vec![(left, terms.head_form(right)?.1[*child as usize])],
        _ => vec![(left, right); 2],
    })
}
