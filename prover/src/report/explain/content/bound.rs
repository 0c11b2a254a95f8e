//! The sections on a bound, a witness or a property: its table, and its derivation.

use super::judgments::{Root, Table, Typing};
use super::systems::System;
use super::types::{Types, has_states};
use super::writer::Writer;
use crate::report::explain::document::Block;
use crate::report::explain::markup::{anchor, link, place};
use hopump_kernel::certificate::proof::{Bound, Weight};
use hopump_kernel::index::{NonterminalId, StepId};
use hopump_kernel::rejection::Result;

/// The width beyond which a part of a type in the table gets a name.
const ENTRY_ROOM: usize = 600;

impl Writer<'_> {
    pub fn table(&mut self, system: System, bound: &Bound) {
        let grammar = self.context.grammar;
        let mut types = Types::new(&bound.derivation.types, &self.names, ENTRY_ROOM);
        let mut typed = |nonterminal: NonterminalId, step: StepId| {
            let ty = types.show(bound.derivation.steps[step.at()].ty);
            format!("${} : {ty}$", self.nonterminal(nonterminal))
        };
        let start = typed(grammar.start, bound.root);

        let shown = self.table_typing(system, bound).select(self.steps);
        let mut rows = Vec::new();
        for (position, entry) in bound.entries.iter().enumerate() {
            let places = system.places(position);
            let mut number = position.to_string();
            if shown.line(entry.body).is_some() {
                number = link(&places.derivation, &number);
            }
            rows.push(vec![
                anchor(&places.row) + &number,
                entry.group.to_string(),
                typed(entry.nonterminal, entry.body),
            ]);
        }

        let definitions = types.definitions.equations().collect();

        self.blocks.push(Block::Section(system.table()));
        if grammar.question.is_some() && !has_states(&bound.derivation, bound.root) {
            self.say(
                "This table needs no states. It bounds the whole language, and so each part of it.",
            );
        }
        for paragraph in system.legend(bound, &self.nodes()) {
            self.say(paragraph);
        }
        let conclusion = system.conclusion();
        if rows.is_empty() {
            self.say(format!("{conclusion} {start}, which needs no entry."));
        } else {
            self.say(format!(
                "Each entry is derived from its nonterminal's rules, and {}. {conclusion} {start}.",
                system.induction()
            ));
            let head = vec!["Entry", "Group", system.column()];
            self.blocks.push(Block::Table { head, rows });
        }
        self.blocks.push(Block::Equations(definitions));
    }

    fn table_typing<'a>(&self, system: System, bound: &'a Bound) -> Typing<'a, Weight> {
        let statement = &self.context.statement;
        let mut roots = vec![Root::new("The start symbol", bound.root, statement.start)];
        for (position, entry) in bound.entries.iter().enumerate() {
            let places = system.places(position);
            let label = format!(
                "{}{}, for ${}$",
                anchor(&places.derivation),
                link(&places.row, &format!("Entry {position}")),
                self.nonterminal(entry.nonterminal)
            );
            let body = statement.bodies[entry.nonterminal.at()];
            roots.push(Root::new(label, entry.body, body));
        }
        let entries = &bound.entries;
        Typing::new(system.name(), &bound.derivation, roots).with_table(Table { system, entries })
    }

    pub fn table_derivation(&mut self, system: System, bound: &Bound) -> Result<()> {
        let note = format!(
            "In $Γ ⊢ s : θ$, the environment lists the bindings that are used. Cite names an entry \
             of the {}. A $τ$ abbreviates a type, a $Γ$ an environment, and a $ξ$ the text of a \
             term.",
            link(&place(system.table()), "table")
        );
        let typing = self.table_typing(system, bound);
        self.typing(system.derivation().into(), note, typing)
    }
}
