//! A report under construction, to which each section adds its blocks.

use super::terms::Printer;
use crate::report::explain::document::Block;
use crate::report::explain::markup::{Role, name};
use hopump_check::Theorem;
use hopump_check::index::NonterminalId;
use hopump_check::kernel::statement::Context;

/// The width beyond which a part of a rule gets a name.
pub const RULE_ROOM: usize = 4_000;

pub struct Writer<'a> {
    pub theorem: &'a Theorem,
    pub context: Context<'a>,
    pub blocks: Vec<Block>,
    /// How many more steps of derivations may be shown.
    pub steps: usize,
}

impl Writer<'_> {
    pub fn say(&mut self, prose: impl Into<String>) {
        self.blocks.push(Block::Paragraph(prose.into()));
    }

    pub fn printer(&self, room: usize) -> Printer<'_> {
        Printer::new(self.context.grammar, &self.context.terms, room)
    }

    pub fn all_count(&self) -> bool {
        self.context.grammar.terminals.iter().all(|terminal| terminal.counted)
    }

    /// What the weight of a tree counts.
    pub fn nodes(&self) -> &'static str {
        if self.all_count() { "nodes" } else { "counted nodes" }
    }

    pub fn nonterminal(&self, nonterminal: NonterminalId) -> String {
        name(Role::Nonterminal, &self.context.grammar.rules[nonterminal.at()].name)
    }
}
