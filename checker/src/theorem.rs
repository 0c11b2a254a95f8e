//! Checking a certificate, and the theorem that results.

use crate::certificate::Certificate;
use crate::certificate::proof::{Proof, Weight};
use crate::grammar::Grammar;
use crate::kernel::derivation::Goal;
use crate::kernel::statement::{Context, Statement};
use crate::kernel::terms::Terms;
use crate::limits;
use crate::rejection::{Result, at_most};
use crate::rules::chain::{self, Chained};
use crate::rules::pump::markers::Pumped;
use crate::rules::{bound, pump};
use std::fmt::{self, Display};

/// What an accepted certificate proves. Only [`check`] makes one.
#[derive(Clone, Debug)]
pub struct Theorem {
    certificate: Certificate,
    statement: Statement,
    terms: Terms,
    evidence: Evidence,
}

/// What the checker has computed on the way, for reports.
#[derive(Clone, Debug)]
pub enum Evidence {
    Infinite { pump: Pumped, chain: Option<Chained> },
    Finite { weight: Weight, goals: Vec<Goal> },
}

/// The kind of claim that a theorem makes about the weights of a language's trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// The language has no tree.
    Empty,
    /// No tree weighs more than this.
    AtMost(u64),
    /// Some number bounds the weights.
    Bounded,
    /// A pump gives trees of unbounded weight.
    Infinite,
    /// As `Infinite`, and some of the pump's trees form a strict chain of embeddings.
    Chain,
}

/// Checks every step of a certificate against the grammar that it holds.
///
/// To learn that this is the grammar you mean, compare [`Theorem::digest`] with [`Grammar::digest`].
pub fn check(certificate: Certificate) -> Result<Theorem> {
    let entries = certificate.entries() as u64;
    at_most("the entries of all tables", entries, limits::ENTRIES as u64)?;
    let budget = (limits::WORK + limits::WORK_PER_ENTRY * entries).min(limits::WORK_CEILING);
    let mut context = Context::new(&certificate.grammar, budget)?;
    let evidence = match &certificate.proof {
        Proof::Finite(bound) => {
            let (weight, goals) = bound::check(&mut context, bound)?;
            Evidence::Finite { weight, goals }
        }
        Proof::Infinite { pump, chain } => {
            let pump = pump::check(&mut context, pump).map_err(|rejection| rejection.within("pump"))?;
            let chain = chain.as_ref().map(|chain| chain::check(&mut context, chain, pump.triple));
            Evidence::Infinite {
                pump,
                chain: chain.transpose().map_err(|rejection| rejection.within("chain"))?,
            }
        }
    };
    let Context { statement, terms, .. } = context;
    Ok(Theorem { certificate, statement, terms, evidence })
}

impl Theorem {
    pub fn claim(&self) -> Claim {
        match self.evidence {
            Evidence::Finite { weight: Weight::None, .. } => Claim::Empty,
            Evidence::Finite { weight: Weight::Number(bound), .. } => Claim::AtMost(bound),
            Evidence::Finite { .. } => Claim::Bounded,
            Evidence::Infinite { chain: None, .. } => Claim::Infinite,
            Evidence::Infinite { .. } => Claim::Chain,
        }
    }

    /// The grammar that the theorem is about.
    pub fn grammar(&self) -> &Grammar {
        &self.certificate.grammar
    }

    /// The grammar's SHA-256, in hexadecimal.
    pub fn digest(&self) -> &str {
        &self.statement.digest
    }

    /// The grammar's order.
    pub fn order(&self) -> u32 {
        self.statement.order
    }

    /// The certificate that was checked.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    #[doc(hidden)]
    pub fn evidence(&self) -> &Evidence {
        &self.evidence
    }

    #[doc(hidden)]
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    #[doc(hidden)]
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// Which terminals are counted, in words. `list` writes out their names.
    #[doc(hidden)]
    pub fn counted(&self, list: impl FnOnce(&[&str]) -> String) -> String {
        let terminals = &self.grammar().terminals;
        let names = Vec::from_iter(terminals.iter().filter(|a| a.counted).map(|a| a.name.as_str()));
        // A list of names stands after a colon, so that no names can spell one of the other two phrases.
        match names.len() {
            all if all == terminals.len() => "all terminals".into(),
            0 => "no terminal".into(),
            some => format!("only {some} of the {} terminals: {}", terminals.len(), list(&names)),
        }
    }

    /// The claim in words, one sentence an item.
    #[doc(hidden)]
    pub fn sentences(&self) -> Vec<String> {
        let all_count = self.grammar().terminals.iter().all(|terminal| terminal.counted);
        let nodes = if all_count { "nodes" } else { "counted nodes" };
        let headline = match (self.claim(), all_count) {
            (Claim::Empty, _) => {
                "The language is empty: no rewriting of the start symbol ends in a finite tree."
            }
            (Claim::Infinite | Claim::Chain, true) => "The language is infinite.",
            (Claim::Infinite | Claim::Chain, false) => {
                "The number of counted letters in a tree is unbounded."
            }
            (_, true) => "The language is finite.",
            (_, false) => "The number of counted letters in a tree is bounded.",
        };
        let mut sentences = vec![headline.to_string()];
        if let Claim::AtMost(bound) = self.claim() {
            sentences.push(format!("In every tree the number of {nodes} is at most {bound}."));
        }
        if let Evidence::Infinite { pump: Pumped { c1, c2, c3, .. }, chain } = &self.evidence {
            sentences.push("There are linear contexts C, D and a term t such that, for all i ≥ 0,".into());
            let (factor, first) = (if *c2 == 1 { String::new() } else { format!("{c2}·") }, c1 + c3);
            sentences.push(format!(
                "tree(C[D^i[t]]) is in the language and has at least {factor}i + {first} {nodes}."
            ));
            if let Some(Chained { at, height, c, d, .. }) = chain {
                sentences.push(format!(
                    "With j = {} and k = {}, the trees π_i = tree(C[D^(j+i·k)[t]]) form a chain",
                    at.j, at.k
                ));
                sentences.push("π_0 ≺ π_1 ≺ π_2 ≺ … of strict homeomorphic embeddings, and".into());
                sentences.push(format!(
                    "size(π_i) ≤ exp_h(c·i + d) with height h = {height}, c = {c} and d = {d}."
                ));
            }
        }
        sentences
    }
}

impl Display for Theorem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let terminals: Vec<String> =
            self.grammar().terminals.iter().map(|a| format!("{}/{}", a.name, a.arity)).collect();
        writeln!(f, "Grammar    sha256 {}", self.digest())?;
        writeln!(f, "Order      {}", self.order())?;
        writeln!(f, "Terminals  {}", if terminals.is_empty() { "none".into() } else { terminals.join(" ") })?;
        writeln!(f, "Counted    {}", self.counted(|names| names.join(", ")))?;
        write!(f, "Theorem    {}", self.sentences().join("\n           "))
    }
}
