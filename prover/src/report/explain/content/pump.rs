//! The sections on a pump: its loop in the user's rules, its triple, and its derivations.

use super::judgments::{Root, Typing};
use super::writer::{RULE_ROOM, Writer};
use crate::report::explain::document::{Block, Equation};
use crate::report::explain::markup::{link, place};
use crate::report::explain::phrases::listing;
use hopump_check::wording::pump::PumpNames;
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::calculus::terms::Term;
use hopump_kernel::certificate::proof::{Linearity, Pump, Rule};
use hopump_kernel::index::{NonterminalId, StepId, TermId};
use hopump_kernel::rejection::Result;
use hopump_kernel::rules::pump::markers::Pumped;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// The width beyond which a part of a triple gets a name.
pub const TRIPLE_ROOM: usize = 640;

pub const TRIPLE: &str = "The triple";
pub const LINEARITY: &str = "Linearity of the contexts (LT)";
const DERIVATION: &str = "The pump (PTr)";

/// One of a nonterminal's rules: a side of the choice that is its body.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Alternative {
    nonterminal: NonterminalId,
    side: TermId,
}

/// The rules that one part of a pump uses.
#[derive(Default)]
struct Unfoldings {
    /// Those from its root down to the hole. Where there is no hole, all of them, each once.
    path: Vec<Alternative>,
    /// The nonterminals that are unfolded off that path.
    aside: BTreeSet<NonterminalId>,
}

impl Writer<'_> {
    pub fn the_loop(&mut self, pump: &Pump, pumped: &Pumped) {
        let hole = self.nonterminal(pump.nonterminal);
        let start = self.nonterminal(self.context.grammar.start);
        let PumpNames { c, d, t } = self.names.pump.clone();
        self.blocks.push(Block::Section("The loop"));

        let way_in = format!(
            "The pump goes round ${hole}$. The way in, ${c}$, leads from ${start}$ to ${hole}$"
        );
        let round = format!("One round, ${d}$, leads from ${hole}$ back to ${hole}$");
        let way_out = format!("The way out, ${t}$, leaves ${hole}$");
        for (lead, root, counter) in [
            (way_in, pump.roots.c, pumped.c3),
            (round, pump.roots.d, pumped.c2),
            (way_out, pump.roots.t, pumped.c1),
        ] {
            let unfoldings = self.unfoldings(pump, pumped, root);
            if unfoldings.path.is_empty() {
                self.say(format!(
                    "The pump goes round the start symbol ${hole}$, so ${c}$ uses no rule."
                ));
            } else {
                self.part_of_loop(&lead, &unfoldings, counter);
            }
        }
    }

    fn part_of_loop(&mut self, lead: &str, unfoldings: &Unfoldings, counter: u64) {
        let Unfoldings { path, aside } = unfoldings;
        let by = match path.len() {
            1 => "this rule",
            _ => "these rules",
        };
        let adds = match counter {
            0 => "nothing".into(),
            _ => counter.to_string(),
        };
        self.say(format!(
            "{lead} by {by}. It adds {adds} to the lower bound."
        ));
        self.blocks.push(Block::Equations(self.alternatives(path)));
        if !aside.is_empty() {
            let names = listing(aside.iter().map(|&other| self.nonterminal(other)));
            self.say(format!("Off that path it uses rules of {names}."));
        }
    }

    fn alternatives(&self, path: &[Alternative]) -> Vec<Equation> {
        let mut printer = self.printer(RULE_ROOM);
        let mut equations = Vec::new();
        for &Alternative { nonterminal, side } in path {
            let (left, right) = match self.production(side) {
                Some(symbols) => (self.nonterminal(nonterminal), symbols),
                None => {
                    let body = self.context.statement.bodies[nonterminal.at()];
                    let rule = printer.rule(nonterminal, body);
                    (rule.left, printer.show(side, rule.scope))
                }
            };
            let relation = "→";
            equations.push(Equation {
                left,
                relation,
                right,
            });
        }
        equations.extend(printer.definitions());
        equations
    }

    fn unfoldings(&self, pump: &Pump, pumped: &Pumped, root: StepId) -> Unfoldings {
        let terms = &self.context.terms;
        let has_hole = |step: StepId| terms.facts(pumped.judgments[step.at()].output).holes > 0;
        let mut found = Unfoldings::default();
        let mut seen = FxHashSet::default();
        let mut listed = FxHashSet::default();
        let mut stack = vec![root];
        while let Some(id) = stack.pop() {
            if !seen.insert(id) {
                continue;
            }
            stack.extend(pump.derivation.steps[id.at()].premises.iter().rev());
            let Some(nonterminal) = self.unfolded(pump, pumped, id) else {
                continue;
            };

            let side = self.side_taken(pump, pumped, id);
            let alternative = Alternative { nonterminal, side };
            if has_hole(id) {
                found.path.push(alternative);
            } else if has_hole(root) {
                found.aside.insert(nonterminal);
            } else if listed.insert(alternative) {
                found.path.push(alternative);
            }
        }
        found
    }

    /// The nonterminal that a step unfolds, if it unfolds one.
    fn unfolded(&self, pump: &Pump, pumped: &Pumped, id: StepId) -> Option<NonterminalId> {
        let rule = pump.derivation.steps[id.at()].rule;
        match *self.context.terms.get(pumped.goals[id.at()].subject) {
            Term::Nonterminal(nonterminal, _) if rule == Rule::Nonterminal => Some(nonterminal),
            _ => None,
        }
    }

    /// The alternative that an unfolding takes. It lies below the λs and the choices.
    fn side_taken(&self, pump: &Pump, pumped: &Pumped, mut step: StepId) -> TermId {
        loop {
            step = pump.derivation.steps[step.at()].premises[0];
            let subject = pumped.goals[step.at()].subject;
            if !matches!(
                self.context.terms.get(subject),
                Term::Abs(..) | Term::Choice(_)
            ) {
                return subject;
            }
        }
    }

    /// For each output without a hole that comes from a nonterminal, the first such nonterminal.
    fn origins(&self, pump: &Pump, pumped: &Pumped) -> FxHashMap<TermId, NonterminalId> {
        let mut origins = FxHashMap::default();
        for (step, judgment) in pumped.judgments.iter().enumerate() {
            if let Some(nonterminal) = self.unfolded(pump, pumped, StepId::new(step))
                && self.context.terms.facts(judgment.output).holes == 0
            {
                origins.entry(judgment.output).or_insert(nonterminal);
            }
        }
        origins
    }

    pub fn triple(&mut self, pump: &Pump, pumped: &Pumped) {
        let PumpNames { c, d, t } = self.names.pump.clone();
        let printer = self.printer(TRIPLE_ROOM);
        let printer = printer.with_origins(self.origins(pump, pumped));
        let equations = printer.triple([c, d, t], pumped.triple);
        self.blocks.push(Block::Section(TRIPLE));
        self.say(format!(
            "The terms are read off the {}. The hole $□$ stands for ${}$. A nonterminal with a \
             subscript is a copy in which every choice has been made. A variable that is used at \
             several types becomes several variables, and one that is not used is dropped.",
            self.derived(DERIVATION, "derivations"),
            self.nonterminal(pump.nonterminal)
        ));
        self.blocks.push(Block::Equations(equations));
    }

    pub fn pump_derivations(&mut self, pump: &Pump, pumped: &Pumped) -> Result<()> {
        self.say(
            "The type systems are those of “Pumping Lemma for Higher-order Languages” by Kazuyuki \
             Asada and Naoki Kobayashi. Each derivation has its own abbreviations: $τ$ for types, \
             $Γ$ for environments, $ξ$ for terms and $σ$ for outputs. A $ξ$ or $σ$ stands for its \
             text, whose variables are bound where it is used.",
        );
        self.say(
            "The output of a judgment follows $⇒$. A variable $x$ that its $λ$ gives several types \
             becomes one variable $x_{τ}$ for each type $τ$. With one type it stays $x$, and with \
             none it is dropped.",
        );

        let statement = &self.context.statement;
        let hole = statement.nonterminals[pump.nonterminal.at()];
        let PumpNames { c, d, t } = &self.names.pump;
        let roots = vec![
            Root::new(format!("The way in, ${c}$"), pump.roots.c, statement.start),
            Root::new(format!("One round, ${d}$"), pump.roots.d, hole),
            Root::new(format!("The way out, ${t}$"), pump.roots.t, hole),
        ];
        let flags = self.names.free(&["F", "Fl"]);
        let markers = self.names.free(&["M", "Mk"]);
        let term = self.names.free(&["r", "v"]);
        let output = self.names.free(&["s", "w"]);
        let mut note = format!(
            "In $Γ ⊢ {term} : ({flags}, {markers}, ρ) ▷ c ⇒ {output}$, the set ${flags}$ holds the \
             flags, ${markers}$ the markers, and $c$ is the counter, at order $n = {}$. The hole \
             is assumed with counter 0, so the three conclusions show what each part adds. Their \
             outputs are {}.",
            statement.order.max(1),
            link(&place(TRIPLE), "the triple")
        );
        if self.context.grammar.question.is_some() {
            note += &format!(
                " A ground raw type is a state of the {}, and Const follows one of its \
                 transitions. So every tree is accepted from the state of ${c}$.",
                link(&place(self.automaton_heading()), "automaton")
            );
        }
        let typing = Typing::new("PTr", &pump.derivation, roots).with_judgments(&pumped.judgments);
        self.typing(DERIVATION.into(), note, typing)?;
        self.linearity(LINEARITY.into(), &pump.linearity, pumped.triple)
    }

    pub fn linearity(
        &mut self,
        title: String,
        linearity: &Linearity,
        triple: Triple,
    ) -> Result<()> {
        let roots = vec![
            Root::new("The outer context", linearity.c, triple.c),
            Root::new("The repeated context", linearity.d, triple.d),
        ];
        let note = "A value of type $ρ^{1}$ is used exactly once, and one of type $ρ^{ω}$ any \
                    number of times. The hole is a linear variable.";
        let typing = Typing::new("LT", &linearity.derivation, roots);
        self.typing(title, note.into(), typing)
    }
}
