//! The sections on a bound, a witness or a property: its table, and its derivation.

use super::judgments::{Typing, entry_places};
use super::systems::System;
use super::types::{Types, has_states};
use super::writer::Writer;
use crate::report::explain::document::Block;
use crate::report::explain::markup::{anchor, link, place};
use hopump_check::certificate::proof::{Bound, Entry, Weight};
use hopump_check::index::StepId;
use hopump_check::rejection::Result;

/// The width beyond which a part of a type in the table gets a name.
const ENTRY_ROOM: usize = 600;

impl Writer<'_> {
    pub fn table(&mut self, system: System, bound: &Bound) {
        let mut types = Types::new(&bound.derivation.types, self.context.grammar, ENTRY_ROOM);
        let mut typed = |nonterminal, step: StepId| {
            format!(
                "${} : {}$",
                self.nonterminal(nonterminal),
                types.show(bound.derivation.steps[step.at()].ty)
            )
        };
        let start = typed(self.context.grammar.start, bound.root);
        let shown = self.table_typing(system, bound).select(self.steps);
        let row = |(position, entry): (usize, &Entry)| {
            let ((row, derived), number) =
                (entry_places(system.name(), position), position.to_string());
            let number = if shown.line(entry.body).is_some() {
                link(&derived, &number)
            } else {
                number
            };
            vec![
                anchor(&row) + &number,
                entry.group.to_string(),
                typed(entry.nonterminal, entry.body),
            ]
        };
        let rows: Vec<_> = bound.entries.iter().enumerate().map(row).collect();
        self.blocks.push(Block::Section(system.table()));
        if self.context.grammar.question.is_some() && !has_states(&bound.derivation, bound.root) {
            self.say(
                "This table needs no states. It bounds the whole language, and so each part of it.",
            );
        }
        system
            .legend(bound, self.nodes())
            .into_iter()
            .for_each(|paragraph| self.say(paragraph));
        let conclusion = if system == System::Witness {
            "The witness is"
        } else {
            "The theorem is"
        };
        if rows.is_empty() {
            self.say(format!("{conclusion} {start}, which needs no entry."));
        } else {
            self.say(format!(
                "Each entry is derived from its nonterminal's rules, and {}. {conclusion} {start}.",
                system.induction()
            ));
            let last = if system == System::Bound {
                "Bound"
            } else {
                "Type"
            };
            self.blocks.push(Block::Table {
                head: vec!["Entry", "Group", last],
                rows,
            });
        }
        self.blocks
            .push(Block::Equations(types.definitions.equations().collect()));
    }

    fn table_typing<'a>(&self, system: System, bound: &'a Bound) -> Typing<'a, Weight> {
        let statement = &self.context.statement;
        let mut roots = vec![("The start symbol".into(), bound.root, statement.start)];
        roots.extend(bound.entries.iter().enumerate().map(|(position, entry)| {
            let (row, derived) = entry_places(system.name(), position);
            let name = anchor(&derived) + &link(&row, &format!("Entry {position}"));
            let label = format!("{name}, for ${}$", self.nonterminal(entry.nonterminal));
            (label, entry.body, statement.bodies[entry.nonterminal.at()])
        }));
        Typing {
            entries: &bound.entries,
            ..Typing::new(system.name(), &bound.derivation, roots)
        }
    }

    pub fn table_derivation(&mut self, system: System, bound: &Bound) -> Result<()> {
        let note = format!(
            "In $Γ ⊢ s : θ$, the environment lists the bindings that are used. Cite names an entry of the {}. \
             A $τ$ abbreviates a type, a $Γ$ an environment, and a $ξ$ the text of a term.",
            link(&place(system.table()), "table")
        );
        self.typing(
            system.derivation().into(),
            note,
            self.table_typing(system, bound),
        )
    }
}
