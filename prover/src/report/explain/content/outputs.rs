//! The checker's output for each step, as a formula.
//!
//! An output is made of its premises' outputs and a little more. Only that little is spelt here, so a part
//! and its variables keep their names all the way down a derivation.

use super::terms::{Fits, Printer};
use crate::report::explain::document::Definitions;
use crate::report::explain::markup::{Role, Token, name, tokens, width};
use hopump_check::certificate::proof::Step;
use hopump_check::index::{StepId, TermId};
use hopump_check::kernel::derivation::Goal;
use hopump_check::kernel::terms::{Term, Terms};
use rustc_hash::FxHashMap;

/// The width beyond which an output gets a name.
const OUTPUT_ROOM: usize = 250;

pub struct Outputs<'a> {
    terms: &'a Terms,
    steps: &'a [Step],
    goals: &'a [Goal],
    outputs: &'a [TermId],
    /// For each Abs step, the variables that its output binds.
    variables: FxHashMap<StepId, Vec<String>>,
    shown: FxHashMap<StepId, (String, Fits)>,
    pub definitions: Definitions,
}

impl<'a> Outputs<'a> {
    pub fn new(
        terms: &'a Terms,
        steps: &'a [Step],
        goals: &'a [Goal],
        outputs: &'a [TermId],
    ) -> Self {
        let (variables, shown) = Default::default();
        Outputs {
            terms,
            steps,
            goals,
            outputs,
            variables,
            shown,
            definitions: Definitions::new("σ"),
        }
    }

    /// Names the copies of an Abs step's variable, after the types that the step gives it.
    pub fn bind(
        &mut self,
        abs: StepId,
        variable: &str,
        types: impl ExactSizeIterator<Item = String>,
    ) {
        let copies = match tokens(variable).next() {
            _ if self.outputs[abs.at()] == self.outputs[self.steps[abs.at()].premises[0].at()] => {
                Vec::new()
            }
            Some(Token::Name(_, text, copy)) if types.len() > 1 => {
                let (text, comma) = (
                    name(Role::Variable, text),
                    if copy.is_empty() { "" } else { "," },
                );
                types
                    .map(|ty| format!("{text}_{{{copy}{comma}{ty}}}"))
                    .collect()
            }
            _ => vec![variable.into()],
        };
        self.variables.insert(abs, copies);
    }

    /// The output or its name. The step's binders have been through `bind`, and its premises through here.
    pub fn show(&mut self, id: StepId, printer: &Printer) -> String {
        let mut premises = &self.steps[id.at()].premises[..];
        let (formula, fits) = self.spell(id, self.outputs[id.at()], &mut premises, printer);
        let shown = match width(&formula) > OUTPUT_ROOM {
            true => (self.definitions.name(formula), Fits::AsArgument),
            false => (formula, fits),
        };
        self.shown.insert(id, shown.clone());
        shown.0
    }

    /// A part of the step's output. Each rule uses the outputs of its premises in their order.
    fn spell(
        &self,
        id: StepId,
        term: TermId,
        premises: &mut &[StepId],
        printer: &Printer,
    ) -> (String, Fits) {
        let position = |premises: &[StepId], term| {
            premises.iter().position(|at| self.outputs[at.at()] == term)
        };
        if let Some(position) = position(premises, term) {
            let known = self.shown.get(&premises[position]).cloned();
            *premises = &premises[position + 1..];
            return known.unwrap_or(("⋯".into(), Fits::AsArgument));
        }
        let (mut formula, arguments) = match self.terms.get(term) {
            Term::Var(index, _) => (self.variable(id, *index as usize), Vec::new()),
            Term::Const(symbol, children) => (printer.symbol(*symbol), children.to_vec()),
            Term::Abs(..) => {
                let body = self
                    .spell(id, self.outputs[premises[0].at()], premises, printer)
                    .0;
                let variables = self.variables[&id].join(" ");
                return match body.strip_prefix('λ') {
                    Some(inner) => (format!("λ{variables} {inner}"), Fits::Alone),
                    None => (format!("λ{variables}. {body}"), Fits::Alone),
                };
            }
            Term::App(..) => {
                let (mut head, mut arguments) = (term, Vec::new());
                while let Term::App(function, argument) = *self.terms.get(head)
                    && head != self.outputs[premises[0].at()]
                {
                    head = function;
                    arguments.push(argument);
                }
                arguments.reverse();
                let (head, fits) = self.spell(id, head, premises, printer);
                (fits.enclose(&head, Fits::AsFunction), arguments)
            }
            _ => ("□".into(), Vec::new()),
        };
        for &argument in &arguments {
            let (argument, fits) = self.spell(id, argument, premises, printer);
            formula.extend([" ", &fits.enclose(&argument, Fits::AsArgument)]);
        }
        (
            formula,
            if arguments.is_empty() {
                Fits::AsArgument
            } else {
                Fits::AsFunction
            },
        )
    }

    fn variable(&self, id: StepId, index: usize) -> String {
        let binders =
            std::iter::successors(self.goals[id.at()].scope, |abs| self.goals[abs.at()].scope);
        let mut outwards = binders.flat_map(|abs| self.variables[&abs].iter().rev());
        outwards
            .nth(index)
            .cloned()
            .expect("a step is shown only with the λs above it")
    }
}
