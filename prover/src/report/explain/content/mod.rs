//! What a report says, and in which order.

mod bound;
mod chain;
mod embeddings;
mod first_trees;
mod judgments;
mod omissions;
mod outputs;
mod pictures;
mod pump;
mod question;
mod selection;
mod statement;
mod systems;
mod terms;
mod types;
mod witness;
mod writer;

use super::document::{Block, Capacity, Document, PAGE_COMMAND, PAGE_STEPS};
use hopump_check::certificate::proof::{Bound, Proof};
use hopump_check::grammar::question::Kind;
use hopump_check::kernel::statement::Context;
use hopump_check::rejection::Result;
use hopump_check::theorem::Evidence;
use hopump_check::{Claim, Theorem};
use systems::System;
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
        blocks: Vec::new(),
        steps,
        pictures: capacity.pictures,
        elsewhere,
    };
    writer
        .write()
        .expect("a report repeats only what the checker has accepted, and has no budget");
    Document {
        title: title(theorem),
        blocks: writer.blocks,
    }
}

fn title(theorem: &Theorem) -> &'static str {
    match (
        theorem.claim(),
        theorem
            .grammar()
            .question
            .as_ref()
            .map(|question| question.kind),
    ) {
        (Claim::Chain, _) if theorem.grammar().is_of_words() => "A certified chain of words",
        (Claim::Chain, _) => "A certified chain of trees",
        (Claim::Infinite, _) => "A certified pump",
        (Claim::Holds, _) => "A certified property",
        (Claim::Violated, _) => "A certified violation",
        (Claim::Empty, Some(Kind::Outside)) => "A certified inclusion",
        (Claim::Empty, Some(Kind::Member)) => "A certified non-member",
        (Claim::Empty, _) => "A certified empty language",
        (_, Some(Kind::Member)) if theorem.witness().is_some() => "A certified member",
        _ => "A certified bound",
    }
}

impl Writer<'_> {
    fn write(&mut self) -> Result<()> {
        self.statement();
        self.grammar();
        self.question();
        let certificate = self.theorem.certificate();
        match (&certificate.proof, self.theorem.evidence()) {
            (
                Proof::Infinite { pump, chain },
                Evidence::Infinite {
                    pump: pumped,
                    chain: chained,
                },
            ) => {
                let chain = chain.as_ref().zip(chained.as_ref());
                self.first_trees(pumped, chained.as_ref().map(|chained| chained.at));
                self.the_loop(pump, pumped);
                self.triple(pump, pumped);
                chain
                    .map(|(chain, chained)| self.chain(chain, chained))
                    .transpose()?;
                if self.open_derivations() {
                    self.pump_derivations(pump, pumped)?;
                    chain
                        .map(|(chain, chained)| {
                            self.chain_derivations(chain, chained, pumped.triple)
                        })
                        .transpose()?;
                }
            }
            (Proof::Finite(bound), _) => {
                let witness = certificate
                    .witness
                    .iter()
                    .map(|witness| (System::Witness, witness));
                self.tables(&Vec::from_iter(
                    [(System::Bound, bound)].into_iter().chain(witness),
                ))?;
            }
            (Proof::Holds(table), _) => self.tables(&[(System::Holds, table)])?,
            (Proof::Violated(table), _) => self.tables(&[(System::Violated, table)])?,
            _ => unreachable!("the evidence is of the proof's kind"),
        }
        self.sum_up_omissions();
        Ok(())
    }

    /// The sections of a proof that has no pump.
    fn tables(&mut self, tables: &[(System, &Bound)]) -> Result<()> {
        if tables
            .iter()
            .any(|table| matches!(table.0, System::Witness | System::Violated))
        {
            self.witness();
        }
        tables
            .iter()
            .for_each(|&(system, table)| self.table(system, table));
        if self.open_derivations() {
            tables
                .iter()
                .try_for_each(|&(system, table)| self.table_derivation(system, table))?;
        }
        Ok(())
    }

    /// Starts the section, and says whether the derivations are to follow.
    fn open_derivations(&mut self) -> bool {
        self.blocks.push(Block::Section("Derivations"));
        if self.steps == 0 {
            let part = if self.theorem.certificate().steps() > PAGE_STEPS {
                "a part of "
            } else {
                ""
            };
            self.say(format!(
                "The formats `latex` and `html` show {part}the derivations step by step. With the certificate's \
                 file for `CERT`, run {PAGE_COMMAND}."
            ));
        } else if self.theorem.claim() == Claim::Infinite || self.theorem.claim() == Claim::Chain {
            self.say(
                "The type systems are those of “Pumping Lemma for Higher-order Languages” by Kazuyuki Asada and \
                 Naoki Kobayashi. Each derivation has its own abbreviations: $τ$ for types, $Γ$ for environments, \
                 $ξ$ for terms and $σ$ for outputs. A $ξ$ or $σ$ stands for its text, whose variables are bound \
                 where it is used.",
            );
            self.say(
                "The output of a judgment follows $⇒$. A variable $x$ that its $λ$ gives several types becomes one \
                 variable $x_{τ}$ for each type $τ$. With one type it stays $x$, and with none it is dropped.",
            );
        }
        self.steps > 0
    }
}
