//! The sections on a bound: its table, and its derivation.

use super::judgments::Typing;
use super::types::Types;
use super::writer::Writer;
use crate::report::explain::document::Block;
use hopump_check::certificate::proof::{Bound, Entry};
use hopump_check::index::StepId;
use hopump_check::rejection::Result;

/// The width beyond which a part of a type in the table gets a name.
const ENTRY_ROOM: usize = 600;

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
        let row = |(position, entry): (usize, &Entry)| {
            vec![position.to_string(), entry.group.to_string(), typed(entry.nonterminal, entry.body)]
        };
        let rows = bound.entries.iter().enumerate().map(row).collect();
        self.blocks.push(Block::Section("The table of bounds"));
        self.say(format!(
            "A ground type bounds the {} in every tree of a term: $‹wnone›$ says that there is no finite tree, a \
             number is a bound, and $‹wfin›$ says that some bound exists. Each $β$ is a number that is fixed but \
             not stated. A function of type $θ_{{1}} ∧ θ_{{2}} → θ$ takes an argument with both types to a \
             result of type $θ$, and $⊤$ asks nothing of the argument.",
            self.nodes()
        ));
        self.say(format!(
            "Each entry is derived from its nonterminal's rules, and may cite entries of its own or an earlier \
             group. No entry in a cycle ends in $‹wfin›$, so induction proves each group in turn. \
             The theorem is {start}."
        ));
        self.blocks.push(Block::Table { head: vec!["Entry", "Group", "Bound"], rows });
        self.blocks.push(Block::Equations(types.definitions.equations().collect()));
    }

    pub fn bound_derivation(&mut self, bound: &Bound) -> Result<()> {
        let statement = &self.context.statement;
        let mut roots = vec![("The start symbol".into(), bound.root, statement.start)];
        roots.extend(bound.entries.iter().enumerate().map(|(position, entry)| {
            let label = format!("Entry {position}, for ${}$", self.nonterminal(entry.nonterminal));
            (label, entry.body, statement.bodies[entry.nonterminal.at()])
        }));
        let note = "In $Γ ⊢ s : θ$, the environment lists the bindings that are used. Cite names an entry of the \
                    table. A $τ$ abbreviates a type, a $Γ$ an environment, and a $ξ$ the text of a term.";
        let (derivation, entries) = (&bound.derivation, &bound.entries);
        let typing = Typing { system: "Bound", derivation, roots, judgments: &[], entries };
        self.typing("Bound types".into(), note.into(), typing)
    }
}
