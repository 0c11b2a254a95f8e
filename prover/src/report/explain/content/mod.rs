//! What a report says, and in which order. `claim` picks the sections for each kind of claim.

mod bound;
mod chain;
mod claim;
mod embeddings;
mod environments;
mod first_trees;
mod judgments;
mod names;
mod omissions;
mod outputs;
mod pictures;
mod pump;
mod question;
mod quoting;
mod selection;
mod statement;
mod systems;
mod terms;
mod translation;
mod types;
mod witness;
mod writer;

pub use quoting::without_end_mark;

use super::document::{Block, Capacity, Document, PAGE_COMMAND, PAGE_STEPS};
use hopump_check::Theorem;
use hopump_kernel::calculus::statement::Context;
use names::Names;
use writer::Writer;

pub fn document(theorem: &Theorem, capacity: Capacity) -> Document {
    let mut terms = theorem.terms().clone();
    terms.budget = u64::MAX;
    let context = Context {
        grammar: theorem.grammar(),
        statement: theorem.statement().clone(),
        terms,
    };
    let steps = selection::allowance(theorem.certificate(), capacity.steps);
    let elsewhere = if steps > 0 {
        omissions::elsewhere(theorem)
    } else {
        String::new()
    };
    let mut writer = Writer {
        theorem,
        context,
        names: Names::of(theorem),
        blocks: Vec::new(),
        steps,
        pictures: capacity.pictures,
        elsewhere,
    };
    writer.statement();
    writer.grammar();
    writer.question();
    if let Some(translation) = theorem.translation() {
        writer.translation(translation);
        writer.translated_question();
    }
    writer
        .proof()
        .expect("a report repeats only what the checker has accepted, and has no budget");
    writer.sum_up_omissions();
    Document {
        title: claim::title(theorem),
        blocks: writer.blocks,
    }
}

impl Writer<'_> {
    /// Starts the section on derivations. A format that shows none says where they are.
    fn open_derivations(&mut self) {
        self.blocks.push(Block::Section("Derivations"));
        if self.shows_derivations() {
            return;
        }
        let part = if self.theorem.certificate().steps() > PAGE_STEPS {
            "a part of "
        } else {
            ""
        };
        self.say(format!(
            "The formats `latex` and `html` show {part}the derivations step by step. With the \
             certificate's file for `CERT`, run {PAGE_COMMAND}."
        ));
    }
}
