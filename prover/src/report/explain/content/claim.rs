//! What a report says for each kind of claim and of question. The other sections do not look at
//! those kinds. Every match here names all variants, so a new one does not compile until it is
//! handled.

use super::quoting::quoting;
use super::systems::System;
use super::writer::Writer;
use crate::report::explain::markup::quoted;
use hopump_check::wording::question::{member, pattern};
use hopump_check::{Grammar, Theorem};
use hopump_kernel::certificate::proof::{Bound, Chain, Proof, Pump};
use hopump_kernel::grammar::question::{Kind, Question};
use hopump_kernel::rejection::Result;
use hopump_kernel::rules::chain::Chained;
use hopump_kernel::rules::pump::markers::Pumped;
use hopump_kernel::theorem::{Conclusion, Evidence};
use hopump_reader::words::{tree, word};

/// The most characters of a pattern or a member that are shown.
const QUOTED: usize = 4_000;

const BOUND_TITLE: &str = "A certified bound";
const EMPTY_TITLE: &str = "A certified empty language";

pub fn title(theorem: &Theorem) -> &'static str {
    let grammar = theorem.grammar();
    let kind = grammar.question.as_ref().map(|question| question.kind);
    let has_witness = theorem.witness().is_some();
    match theorem.conclusion() {
        Conclusion::Empty => kind.map_or(EMPTY_TITLE, title_if_empty),
        Conclusion::AtMost(_) | Conclusion::Bounded if has_witness => {
            kind.map_or(BOUND_TITLE, title_if_witnessed)
        }
        Conclusion::AtMost(_) | Conclusion::Bounded => BOUND_TITLE,
        Conclusion::Infinite => "A certified pump",
        Conclusion::Chain if grammar.is_of_words() => "A certified chain of words",
        Conclusion::Chain => "A certified chain of trees",
        Conclusion::Holds => "A certified property",
        Conclusion::Violated => "A certified violation",
    }
}

/// The title where a question's narrowed language is empty.
fn title_if_empty(kind: Kind) -> &'static str {
    match kind {
        Kind::Outside => "A certified inclusion",
        Kind::Member => "A certified non-member",
        Kind::Within | Kind::Automaton | Kind::Property | Kind::Alternating => EMPTY_TITLE,
    }
}

/// The title where a question's narrowed language has a bound and a witness.
fn title_if_witnessed(kind: Kind) -> &'static str {
    match kind {
        Kind::Member => "A certified member",
        Kind::Within | Kind::Outside | Kind::Automaton => BOUND_TITLE,
        Kind::Property | Kind::Alternating => BOUND_TITLE,
    }
}

/// The question about a word grammar as the user asked it, unless it is an automaton of her own.
pub fn as_asked(question: &Question, grammar: &Grammar) -> Option<String> {
    let sentence = match question.kind {
        Kind::Within => format!(
            "The theorem is about the words of the language that match `{}`.",
            pattern(question, grammar)
        ),
        Kind::Outside => format!(
            "The theorem is about the words of the language that do not match `{}`.",
            pattern(question, grammar)
        ),
        Kind::Member => format!("Is the {} in the language?", member(question, grammar)),
        Kind::Automaton | Kind::Property | Kind::Alternating => return None,
    };
    Some(quoting(&sentence, grammar, QUOTED))
}

/// What the automaton for such a question is.
pub enum Translated {
    /// It has a state for each position in a word, which says all about it.
    Positions,
    /// Its moves have to be listed, after this sentence.
    Listed(&'static str),
}

pub fn translated(kind: Kind) -> Option<Translated> {
    match kind {
        Kind::Within => Some(Translated::Listed(
            "The pattern becomes this automaton, which accepts the words that match.",
        )),
        Kind::Outside => Some(Translated::Listed(
            "The pattern becomes this automaton, which accepts the words that do not match.",
        )),
        Kind::Member => Some(Translated::Positions),
        Kind::Automaton | Kind::Property | Kind::Alternating => None,
    }
}

/// The paragraph that says what a question's automaton is for.
pub fn purpose(question: &Question, grammar: &Grammar) -> String {
    const WORDS: &str = "A word is the letters of a tree from the root down, without its leaf.";
    let text = quoted(&tree(&question.text), QUOTED);
    match question.kind {
        Kind::Within => format!("{WORDS} This automaton accepts the words that match {text}."),
        Kind::Outside => {
            format!("{WORDS} This automaton accepts the words that do not match {text}.")
        }
        Kind::Member if grammar.is_of_words() => purpose_for_word(&word(&question.text)),
        Kind::Member => format!(
            "This automaton has a state for each node of {text}, and accepts no other tree."
        ),
        Kind::Automaton if grammar.is_of_words() => {
            "The theorem is about the words of the language that this automaton accepts.".into()
        }
        Kind::Automaton => {
            "The theorem is about the trees of the language that this automaton accepts.".into()
        }
        Kind::Property | Kind::Alternating => {
            "The grammar has no choice, so it rewrites to one tree, which may be infinite. The \
             property is that this automaton accepts the tree. A part that diverges is accepted \
             from every state."
                .into()
        }
    }
}

fn purpose_for_word(word: &str) -> String {
    if word.is_empty() {
        return "This automaton accepts the empty word, and no other.".into();
    }
    let word = quoted(word, QUOTED);
    format!("This automaton reads the word {word}, and accepts no other.")
}

/// Whether the automaton has a state `top` that accepts every tree, and to which it stores no move.
pub fn has_top_state(question: &Question) -> bool {
    match question.kind {
        Kind::Property => question.states.iter().any(|name| name == "top"),
        Kind::Within | Kind::Outside | Kind::Automaton | Kind::Member | Kind::Alternating => false,
    }
}

impl Writer<'_> {
    /// The paragraphs of the theorem.
    pub fn theorem_paragraphs(&self) -> Vec<String> {
        match self.theorem.evidence() {
            Evidence::Infinite { pump, chain } => self.pump_theorem(pump, chain.as_ref()),
            Evidence::Finite { .. } | Evidence::Holds(_) | Evidence::Violated(_) => {
                self.quoted_sentences(&self.theorem.sentences())
            }
        }
    }

    /// The sections after the question.
    pub fn proof(&mut self) -> Result<()> {
        let certificate = self.theorem.certificate();
        match &certificate.proof {
            Proof::Infinite { pump, chain } => {
                let Evidence::Infinite {
                    pump: pumped,
                    chain: chained,
                } = self.theorem.evidence()
                else {
                    unreachable!("the evidence is of the proof's kind")
                };
                self.pump_sections(pump, pumped, chain.as_ref().zip(chained.as_ref()))
            }
            Proof::Finite(bound) => {
                let mut tables = vec![(System::Bound, bound)];
                if let Some(witness) = &certificate.witness {
                    self.witness("The witness");
                    tables.push((System::Witness, witness));
                }
                self.table_sections(&tables)
            }
            Proof::Holds(table) => self.table_sections(&[(System::Holds, table)]),
            Proof::Violated(table) => {
                self.witness("The counterexample");
                self.table_sections(&[(System::Violated, table)])
            }
        }
    }

    fn pump_sections(
        &mut self,
        pump: &Pump,
        pumped: &Pumped,
        chain: Option<(&Chain, &Chained)>,
    ) -> Result<()> {
        self.first_trees(pumped, chain.map(|(_, chained)| chained.at));
        self.the_loop(pump, pumped);
        self.triple(pump, pumped);
        if let Some((chain, chained)) = chain {
            self.chain(chain, chained)?;
        }

        self.open_derivations();
        if self.shows_derivations() {
            self.pump_derivations(pump, pumped)?;
            if let Some((chain, chained)) = chain {
                self.chain_derivations(chain, chained, pumped.triple)?;
            }
        }
        Ok(())
    }

    /// The sections of a proof that is made of tables of types.
    fn table_sections(&mut self, tables: &[(System, &Bound)]) -> Result<()> {
        for &(system, table) in tables {
            self.table(system, table);
        }

        self.open_derivations();
        if self.shows_derivations() {
            for &(system, table) in tables {
                self.table_derivation(system, table)?;
            }
        }
        Ok(())
    }
}
