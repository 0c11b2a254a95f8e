//! A report under construction, to which each section adds its blocks.

use super::names::Names;
use super::terms::Printer;
use crate::report::explain::document::{Block, Pictures, derivation_place};
use crate::report::explain::markup::link;
use crate::report::explain::phrases::power;
use hopump_check::Theorem;
use hopump_check::wording::claim::letter_noun;
use hopump_check::wording::pump::PumpNames;
use hopump_kernel::calculus::statement::Context;
use hopump_kernel::index::NonterminalId;
use hopump_reader::characters::letters::Letter;

/// The width beyond which a part of a rule gets a name.
pub const RULE_ROOM: usize = 4_000;

pub struct Writer<'a> {
    pub theorem: &'a Theorem,
    pub context: Context<'a>,
    pub names: Names<'a>,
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
        Printer::new(&self.names, &self.context.terms, room)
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
        if self.of_words() {
            letter_noun(self.context.grammar)
        } else {
            "node"
        }
    }

    /// Whether some letter stands for several characters.
    pub fn has_classes(&self) -> bool {
        let grammar = self.context.grammar;
        let mut letters = grammar
            .terminals
            .iter()
            .filter_map(|it| Letter::named(&it.name));
        grammar.is_of_characters() && letters.any(|letter| letter.is_class())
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
    pub fn nodes(&self) -> String {
        let counted = if self.all_count() { "" } else { "counted " };
        format!("{counted}{}s", self.unit())
    }

    /// `C[D^rounds[t]]`, with the names that the pump has.
    pub fn pumped(&self, rounds: impl ToString) -> String {
        let PumpNames { c, d, t } = &self.names.pump;
        format!("{c}[{}]", power(d, rounds, t))
    }

    pub fn nonterminal(&self, nonterminal: NonterminalId) -> String {
        self.names.nonterminal(nonterminal)
    }
}
