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
mod selection;
mod statement;
mod terms;
mod types;
mod writer;

use super::document::{Block, Capacity, Document, PAGE_COMMAND, PAGE_STEPS};
use hopump_check::certificate::proof::Proof;
use hopump_check::kernel::statement::Context;
use hopump_check::rejection::Result;
use hopump_check::theorem::Evidence;
use hopump_check::{Claim, Theorem};
use writer::Writer;

pub fn document(theorem: &Theorem, capacity: Capacity) -> Document {
    let mut terms = theorem.terms().clone();
    terms.budget = u64::MAX;
    let context = Context { grammar: theorem.grammar(), statement: theorem.statement().clone(), terms };
    let steps = selection::allowance(theorem.certificate(), capacity.steps);
    let elsewhere = if steps > 0 { omissions::elsewhere(theorem) } else { String::new() };
    let mut writer =
        Writer { theorem, context, blocks: Vec::new(), steps, pictures: capacity.pictures, elsewhere };
    writer.write().expect("a report repeats only what the checker has accepted, and has no budget");
    let title = match theorem.claim() {
        Claim::Chain => "A certified chain of trees",
        Claim::Infinite => "A certified pump",
        Claim::Empty => "A certified empty language",
        _ => "A certified bound",
    };
    Document { title, blocks: writer.blocks }
}

impl Writer<'_> {
    fn write(&mut self) -> Result<()> {
        self.statement();
        self.grammar();
        match (&self.theorem.certificate().proof, self.theorem.evidence()) {
            (Proof::Infinite { pump, chain }, Evidence::Infinite { pump: pumped, chain: chained }) => {
                let chain = chain.as_ref().zip(chained.as_ref());
                self.first_trees(pumped, chained.as_ref().map(|chained| chained.at));
                self.the_loop(pump, pumped);
                self.triple(pump, pumped);
                chain.map(|(chain, chained)| self.chain(chain, chained)).transpose()?;
                if self.open_derivations() {
                    self.pump_derivations(pump, pumped)?;
                    chain
                        .map(|(chain, chained)| self.chain_derivations(chain, chained, pumped.triple))
                        .transpose()?;
                }
            }
            (Proof::Finite(bound), _) => {
                self.bound(bound);
                if self.open_derivations() {
                    self.bound_derivation(bound)?;
                }
            }
            _ => unreachable!("the evidence is of the proof's kind"),
        }
        self.sum_up_omissions();
        Ok(())
    }

    /// Starts the section, and says whether the derivations are to follow.
    fn open_derivations(&mut self) -> bool {
        self.blocks.push(Block::Section("Derivations"));
        if self.steps == 0 {
            let part = if self.theorem.certificate().steps() > PAGE_STEPS { "a part of " } else { "" };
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
