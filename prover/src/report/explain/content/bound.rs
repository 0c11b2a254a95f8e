//! The sections on a bound: its table, and its derivation.

use super::judgments::{Typing, entry_places};
use super::types::Types;
use super::writer::Writer;
use crate::report::explain::document::Block;
use crate::report::explain::markup::{anchor, link, place};
use hopump_check::certificate::proof::{Bound, Entry, Rule, Weight};
use hopump_check::index::StepId;
use hopump_check::rejection::Result;

/// The width beyond which a part of a type in the table gets a name.
const ENTRY_ROOM: usize = 600;

const TABLE: &str = "The table of bounds";

impl Writer<'_> {
    pub fn bound(&mut self, bound: &Bound) {
        let mut types = Types::new(&bound.derivation.types, ENTRY_ROOM);
        let mut typed = |nonterminal, step: StepId| {
            format!(
                "${} : {}$",
                self.nonterminal(nonterminal),
                types.show(bound.derivation.steps[step.at()].ty)
            )
        };
        let start = typed(self.context.grammar.start, bound.root);
        let shown = self.bound_typing(bound).select(self.steps);
        let row = |(position, entry): (usize, &Entry)| {
            let ((row, derived), number) = (entry_places(position), position.to_string());
            let number = if shown.line(entry.body).is_some() { link(&derived, &number) } else { number };
            vec![anchor(&row) + &number, entry.group.to_string(), typed(entry.nonterminal, entry.body)]
        };
        let rows = bound.entries.iter().enumerate().map(row).collect();
        self.blocks.push(Block::Section(TABLE));
        self.say(format!(
            "A ground type bounds the {} in every tree of a term: $‹wnone›$ says that there is no finite tree, a \
             number is a bound, and $‹wfin›$ says that some bound exists. Each $β$ is a number that is fixed but \
             not stated. A function of type $θ_{{1}} ∧ θ_{{2}} → θ$ takes an argument with both types to a \
             result of type $θ$, and $⊤$ asks nothing of the argument.",
            self.nodes()
        ));
        let has = |rule| bound.derivation.steps.iter().any(|step| step.rule == rule);
        if has(Rule::Tame) {
            self.say("A $β$ may also stand for a function that is fixed but not stated, and that keeps weights bounded. \
                      Tame reads a term as a $β$ that comes after those of its variables.");
        }
        if has(Rule::Line) {
            self.say("An $α$ is any natural number, and an entry holds for each. The type $∀α. α → θ$ says so of one \
                      function, and Line derives it where no variable depends on $α$.");
        }
        self.say(format!(
            "Each entry is derived from its nonterminal's rules, and may cite entries of its own or an earlier \
             group. No entry in a cycle ends in $‹wfin›$, so induction proves each group in turn. \
             The theorem is {start}."
        ));
        self.blocks.push(Block::Table { head: vec!["Entry", "Group", "Bound"], rows });
        self.blocks.push(Block::Equations(types.definitions.equations().collect()));
    }

    fn bound_typing<'a>(&self, bound: &'a Bound) -> Typing<'a, Weight> {
        let statement = &self.context.statement;
        let mut roots = vec![("The start symbol".into(), bound.root, statement.start)];
        roots.extend(bound.entries.iter().enumerate().map(|(position, entry)| {
            let (row, derived) = entry_places(position);
            let name = anchor(&derived) + &link(&row, &format!("Entry {position}"));
            let label = format!("{name}, for ${}$", self.nonterminal(entry.nonterminal));
            (label, entry.body, statement.bodies[entry.nonterminal.at()])
        }));
        Typing { entries: &bound.entries, ..Typing::new("Bound", &bound.derivation, roots) }
    }

    pub fn bound_derivation(&mut self, bound: &Bound) -> Result<()> {
        let note = format!(
            "In $Γ ⊢ s : θ$, the environment lists the bindings that are used. Cite names an entry of the {}. \
             A $τ$ abbreviates a type, a $Γ$ an environment, and a $ξ$ the text of a term.",
            link(&place(TABLE), "table")
        );
        self.typing("Bound types".into(), note, self.bound_typing(bound))
    }
}
