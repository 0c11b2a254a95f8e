//! A report under construction, to which each section adds its blocks.

use super::terms::{Printer, nonterminal_name};
use crate::report::explain::document::{Block, Pictures, derivation_place};
use crate::report::explain::markup::link;
use hopump_check::Theorem;
use hopump_kernel::calculus::statement::Context;
use hopump_kernel::index::NonterminalId;

/// The width beyond which a part of a rule gets a name.
pub const RULE_ROOM: usize = 4_000;

pub struct Writer<'a> {
    pub theorem: &'a Theorem,
    pub context: Context<'a>,
    pub blocks: Vec<Block>,
    /// How many steps of one derivation may be shown.
    pub steps: usize,
    pub pictures: Pictures,
    /// A sentence that says where all of the proof is.
    pub elsewhere: String,
}

impl Writer<'_> {
    pub fn say(&mut self, prose: impl Into<String>) {
        self.blocks.push(Block::Paragraph(prose.into()));
    }

    pub fn shows_derivations(&self) -> bool {
        self.steps > 0
    }

    /// A link to the derivation with this title, where derivations are shown.
    pub fn derived(&self, title: &str, prose: &str) -> String {
        if self.shows_derivations() {
            link(&derivation_place(title), prose)
        } else {
            prose.into()
        }
    }

    pub fn printer(&self, room: usize) -> Printer<'_> {
        Printer::new(self.context.grammar, &self.context.terms, room)
    }

    pub fn of_words(&self) -> bool {
        self.context.grammar.is_of_words()
    }

    /// What a member of the language is called.
    pub fn member(&self) -> &'static str {
        if self.of_words() { "word" } else { "tree" }
    }

    /// What a size counts.
    pub fn unit(&self) -> &'static str {
        if self.of_words() { "letter" } else { "node" }
    }

    pub fn all_count(&self) -> bool {
        self.context.grammar.weighs_all()
    }

    /// What the theorem is about.
    pub fn language(&self) -> &'static str {
        if self.context.grammar.question.is_some() {
            "narrowed language"
        } else {
            "language"
        }
    }

    /// What the weight of a tree counts.
    pub fn nodes(&self) -> &'static str {
        match (self.of_words(), self.all_count()) {
            (false, true) => "nodes",
            (false, false) => "counted nodes",
            (true, true) => "letters",
            (true, false) => "counted letters",
        }
    }

    pub fn nonterminal(&self, nonterminal: NonterminalId) -> String {
        nonterminal_name(self.context.grammar, nonterminal)
    }
}
