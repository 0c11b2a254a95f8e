//! The checker's output for each step, as a formula.
//!
//! An output is made of its premises' outputs and a little more. Only that little is spelt here, so
//! a part and its variables keep their names all the way down a derivation.

use super::terms::{Fits, Printer, Spelt};
use crate::report::explain::document::Definitions;
use crate::report::explain::markup::{Role, Token, name, tokens};
use crate::report::explain::widths::width;
use hopump_kernel::calculus::derivation::Goal;
use hopump_kernel::calculus::terms::{Term, Terms};
use hopump_kernel::certificate::proof::Step;
use hopump_kernel::index::{StepId, TermId};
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
    shown: FxHashMap<StepId, Spelt>,
    pub definitions: Definitions,
}

impl<'a> Outputs<'a> {
    pub fn new(
        terms: &'a Terms,
        steps: &'a [Step],
        goals: &'a [Goal],
        outputs: &'a [TermId],
    ) -> Self {
        Outputs {
            terms,
            steps,
            goals,
            outputs,
            variables: FxHashMap::default(),
            shown: FxHashMap::default(),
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
        let body = self.steps[abs.at()].premises[0];
        let is_dropped = self.output(abs) == self.output(body);
        let copies = if is_dropped {
            Vec::new()
        } else if let Some(Token::Name(_, text, subscript)) = tokens(variable).next()
            && types.len() > 1
        {
            let text = name(Role::Variable, text);
            let comma = if subscript.is_empty() { "" } else { "," };
            let copy = |ty| format!("{text}_{{{subscript}{comma}{ty}}}");
            types.map(copy).collect()
        } else {
            vec![variable.into()]
        };
        self.variables.insert(abs, copies);
    }

    /// The output or its name. The step's binders have been through `bind`, and its premises
    /// through here.
    pub fn show(&mut self, id: StepId, printer: &Printer) -> String {
        let mut premises = &self.steps[id.at()].premises[..];
        let mut spelt = self.spell(id, self.output(id), &mut premises, printer);
        if width(&spelt.formula) > OUTPUT_ROOM {
            spelt = Spelt::atom(self.definitions.name(spelt.formula));
        }
        self.shown.insert(id, spelt.clone());
        spelt.formula
    }

    fn output(&self, step: StepId) -> TermId {
        self.outputs[step.at()]
    }

    /// A part of the step's output. Each rule uses the outputs of its premises in their order, so
    /// `premises` are those that have not been passed yet.
    fn spell(
        &self,
        id: StepId,
        term: TermId,
        premises: &mut &[StepId],
        printer: &Printer,
    ) -> Spelt {
        if let Some(position) = premises.iter().position(|&step| self.output(step) == term) {
            let known = self.shown.get(&premises[position]).cloned();
            *premises = &premises[position + 1..];
            return known.unwrap_or(Spelt::atom("⋯"));
        }

        let (head, arguments) = match self.terms.get(term) {
            Term::Var(index, _) => return Spelt::atom(self.variable(id, *index as usize)),
            Term::Abs(..) => {
                let body = self.spell(id, self.output(premises[0]), premises, printer);
                return self.lambdas(id, &body.formula);
            }
            Term::Const(symbol, children) => (printer.symbol(*symbol), children.to_vec()),
            Term::App(..) => {
                let (head, arguments) = self.unapplied(term, self.output(premises[0]));
                let head = self.spell(id, head, premises, printer);
                (head.at(Fits::AsFunction), arguments)
            }
            // Of these, an output has only the hole.
            Term::Hole(_) | Term::Choice(_) | Term::Nonterminal(..) | Term::Parameter(..) => {
                return Spelt::atom("□");
            }
        };
        let mut spelt = Vec::new();
        for argument in arguments {
            let argument = self.spell(id, argument, premises, printer);
            spelt.push(argument.at(Fits::AsArgument));
        }
        Spelt::applied(head, &spelt)
    }

    /// The λs of an Abs step before its body. They merge with any that begin the body.
    fn lambdas(&self, abs: StepId, body: &str) -> Spelt {
        let variables = self.variables[&abs].join(" ");
        match body.strip_prefix('λ') {
            Some(inner) => Spelt::loose(format!("λ{variables} {inner}")),
            None => Spelt::loose(format!("λ{variables}. {body}")),
        }
    }

    /// The head and the arguments of an application. The term `whole` is not taken apart.
    fn unapplied(&self, mut head: TermId, whole: TermId) -> (TermId, Vec<TermId>) {
        let mut arguments = Vec::new();
        while let Term::App(function, argument) = *self.terms.get(head)
            && head != whole
        {
            head = function;
            arguments.push(argument);
        }
        arguments.reverse();
        (head, arguments)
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
