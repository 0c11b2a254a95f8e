//! The sections on a pump: its loop in the user's rules, its triple, and its derivations.

use super::judgments::Typing;
use super::question::QUESTION;
use super::writer::{RULE_ROOM, Writer};
use crate::report::explain::document::{Block, Equation};
use crate::report::explain::markup::{link, listing, place};
use hopump_check::certificate::proof::{Linearity, Pump, Rule};
use hopump_check::index::{NonterminalId, StepId, TermId};
use hopump_check::kernel::compute::Triple;
use hopump_check::kernel::terms::Term;
use hopump_check::rejection::Result;
use hopump_check::rules::pump::markers::Pumped;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// The width beyond which a part of a triple gets a name.
pub const TRIPLE_ROOM: usize = 640;

pub const TRIPLE: &str = "The triple";
pub const LINEARITY: &str = "Linearity of the contexts (LT)";
const DERIVATION: &str = "The pump (PTr)";

impl Writer<'_> {
    pub fn the_loop(&mut self, pump: &Pump, pumped: &Pumped) {
        let (hole, roots) = (self.nonterminal(pump.nonterminal), pump.roots);
        let Pumped { c1, c2, c3, .. } = pumped;
        let start = self.nonterminal(self.context.grammar.start);
        self.blocks.push(Block::Section("The loop"));
        let ways = [
            (
                roots.c,
                format!(
                    "The pump goes round ${hole}$. The way in, $C$, leads from ${start}$ to ${hole}$"
                ),
                c3,
            ),
            (
                roots.d,
                format!("One round, $D$, leads from ${hole}$ back to ${hole}$"),
                c2,
            ),
            (roots.t, format!("The way out, $t$, leaves ${hole}$"), c1),
        ];
        for (root, lead, counter) in ways {
            let (path, aside) = self.unfoldings(pump, pumped, root);
            if path.is_empty() {
                self.say(format!(
                    "The pump goes round the start symbol ${hole}$, so $C$ uses no rule."
                ));
                continue;
            }
            let mut printer = self.printer(RULE_ROOM);
            let mut rule = |&(nonterminal, side): &(NonterminalId, TermId)| {
                let body = self.context.statement.bodies[nonterminal.at()];
                let (left, scope, _) = printer.rule(nonterminal, body);
                Equation {
                    left,
                    relation: "→",
                    right: printer.show(side, scope),
                }
            };
            let mut rules: Vec<Equation> = path.iter().map(&mut rule).collect();
            rules.extend(printer.definitions());
            let by = if path.len() == 1 {
                "this rule"
            } else {
                "these rules"
            };
            let adds = if *counter == 0 {
                "nothing".into()
            } else {
                counter.to_string()
            };
            self.say(format!(
                "{lead} by {by}. It adds {adds} to the lower bound."
            ));
            self.blocks.push(Block::Equations(rules));
            if !aside.is_empty() {
                let names = listing(
                    aside
                        .into_iter()
                        .map(|nonterminal| self.nonterminal(nonterminal)),
                );
                self.say(format!("Off that path it uses rules of {names}."));
            }
        }
    }

    /// The alternatives taken from a root down to the hole, and the other nonterminals that are unfolded.
    /// Where there is no hole, every alternative is listed, once.
    fn unfoldings(
        &self,
        pump: &Pump,
        pumped: &Pumped,
        root: StepId,
    ) -> (Vec<(NonterminalId, TermId)>, BTreeSet<NonterminalId>) {
        let (terms, steps) = (&self.context.terms, &pump.derivation.steps);
        let subject = |step: StepId| pumped.goals[step.at()].subject;
        let has_hole = |step: StepId| terms.facts(pumped.judgments[step.at()].output).holes > 0;
        let (mut path, mut aside) = (Vec::new(), BTreeSet::new());
        let (mut seen, mut listed, mut stack) =
            (FxHashSet::default(), FxHashSet::default(), vec![root]);
        while let Some(id) = stack.pop() {
            let step = &steps[id.at()];
            if !seen.insert(id) {
                continue;
            }
            stack.extend(step.premises.iter().rev());
            let (Rule::Nonterminal, &Term::Nonterminal(nonterminal, _)) =
                (step.rule, terms.get(subject(id)))
            else {
                continue;
            };
            // The alternative that is taken lies below the λs and the choices.
            let mut side = step.premises[0];
            while matches!(terms.get(subject(side)), Term::Abs(..) | Term::Choice(_)) {
                side = steps[side.at()].premises[0];
            }
            if has_hole(root) && !has_hole(id) {
                aside.insert(nonterminal);
            } else if has_hole(id) || listed.insert((nonterminal, subject(side))) {
                path.push((nonterminal, subject(side)));
            }
        }
        (path, aside)
    }

    pub fn triple(&mut self, pump: &Pump, pumped: &Pumped) {
        let terms = &self.context.terms;
        let mut origins = FxHashMap::default();
        for ((step, goal), judgment) in pump
            .derivation
            .steps
            .iter()
            .zip(&pumped.goals)
            .zip(&pumped.judgments)
        {
            if let (Rule::Nonterminal, &Term::Nonterminal(nonterminal, _)) =
                (step.rule, terms.get(goal.subject))
                && terms.facts(judgment.output).holes == 0
            {
                origins.entry(judgment.output).or_insert(nonterminal);
            }
        }
        let equations = self.printer(TRIPLE_ROOM).triple(
            ["C", "D", "t"].map(String::from),
            pumped.triple,
            origins,
        );
        self.blocks.push(Block::Section(TRIPLE));
        self.say(format!(
            "The terms are read off the {}. The hole $□$ stands for ${}$. A nonterminal \
             with a subscript is a copy in which every choice has been made. A variable that is used at several \
             types becomes several variables, and one that is not used is dropped.",
            self.derived(DERIVATION, "derivations"),
            self.nonterminal(pump.nonterminal)
        ));
        self.blocks.push(Block::Equations(equations));
    }

    pub fn pump_derivations(&mut self, pump: &Pump, pumped: &Pumped) -> Result<()> {
        let statement = &self.context.statement;
        let hole = statement.nonterminals[pump.nonterminal.at()];
        let roots = vec![
            ("The way in, $C$".into(), pump.roots.c, statement.start),
            ("One round, $D$".into(), pump.roots.d, hole),
            ("The way out, $t$".into(), pump.roots.t, hole),
        ];
        let mut note = format!(
            "In $Γ ⊢ r : (F, M, ρ) ▷ c ⇒ s$, the set $F$ holds the flags, $M$ the markers, and $c$ is the counter, at \
             order $n = {}$. The hole is assumed with counter 0, so the three conclusions show what each part adds. \
             Their outputs are {}.",
            statement.order.max(1),
            link(&place(TRIPLE), "the triple")
        );
        if self.context.grammar.question.is_some() {
            note += &format!(
                " A ground raw type is a state of the {}, and Const follows one of its transitions. So every tree \
                 is accepted from the state of $C$.",
                link(&place(QUESTION), "automaton")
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
            ("The outer context".into(), linearity.c, triple.c),
            ("The repeated context".into(), linearity.d, triple.d),
        ];
        let note = "A value of type $ρ^{1}$ is used exactly once, and one of type $ρ^{ω}$ any number of times. \
                    The hole is a linear variable.";
        self.typing(
            title,
            note.into(),
            Typing::new("LT", &linearity.derivation, roots),
        )
    }
}
