//! The oldest version of the format that can hold a certificate.
//!
//! The bytes of a released version are fixed. So no match here has a catch-all: a new proof,
//! question, rule or weight does not compile until it is given its version.

use super::proof::{Bound, Proof, Rule, Weight};
use super::tables::Certificate;
use crate::grammar::Grammar;
use crate::grammar::names::unquoted;
use crate::grammar::question::{Kind, Question};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    One = 1,
    Two = 2,
    Three = 3,
}

impl Version {
    pub fn from_number(number: u32) -> Option<Version> {
        let mut all = [Version::One, Version::Two, Version::Three].into_iter();
        all.find(|&version| version as u32 == number)
    }

    pub fn needed_by(certificate: &Certificate) -> Version {
        let mut version = of_grammar(&certificate.grammar).max(of_proof(&certificate.proof));
        if let Some(witness) = &certificate.witness {
            version = version.max(Version::Two).max(of_bound(witness));
        }
        version
    }
}

impl Certificate {
    /// The number of the oldest format version that can hold this.
    #[doc(hidden)]
    pub fn version(&self) -> u32 {
        Version::needed_by(self) as u32
    }
}

fn of_grammar(grammar: &Grammar) -> Version {
    let mut version = Version::One;
    let mut terminals = grammar.terminals.iter();
    let has_quoted_name = terminals.any(|terminal| terminal.name.starts_with('"'));
    if has_quoted_name {
        version = Version::Two;
    }
    if let Some(question) = &grammar.question {
        version = version.max(of_question(question));
    }
    if grammar.source.is_some() {
        version = Version::Three;
    }
    version
}

fn of_question(question: &Question) -> Version {
    match question.kind {
        Kind::Within | Kind::Outside if has_count(&question.text) => Version::Three,
        Kind::Within | Kind::Outside | Kind::Automaton | Kind::Member => Version::Two,
        Kind::Property | Kind::Alternating => Version::Two,
    }
}

/// Whether a pattern has a count such as `{2,4}`. Any other brace stands in quotes.
fn has_count(pattern: &str) -> bool {
    let mut is_unquoted = unquoted();
    pattern.chars().any(|c| is_unquoted(c) && c == '{')
}

fn of_proof(proof: &Proof) -> Version {
    match proof {
        // The systems of a pump and of a chain refuse every rule that version 1 lacks.
        Proof::Infinite { .. } => Version::One,
        Proof::Finite(bound) => of_bound(bound),
        Proof::Holds(bound) | Proof::Violated(bound) => Version::Two.max(of_bound(bound)),
    }
}

fn of_bound(bound: &Bound) -> Version {
    let rules = bound.derivation.steps.iter().map(|step| of_rule(step.rule));
    let weights = bound.derivation.types.iter().map(|ty| of_weight(ty.label));
    rules.chain(weights).max().unwrap_or(Version::One)
}

fn of_rule(rule: Rule) -> Version {
    use Rule::*;
    match rule {
        Var | Abs | App | Const | Hole | Weak(..) | Mark | Choice(_) | Nonterminal => Version::One,
        Directed(_) | Dereliction | Choices | Stuck(_) | Cite(_) | Sub | Opaque => Version::One,
        Tame | Line => Version::Two,
        // These are refused without a question, and a question needs version 2 by itself.
        Transition(_) | Ceiling => Version::One,
    }
}

fn of_weight(weight: Weight) -> Version {
    match weight {
        Weight::None | Weight::Number(_) | Weight::Opaque(_) | Weight::Fin => Version::One,
        Weight::Affine(..) | Weight::Line(..) => Version::Two,
    }
}
