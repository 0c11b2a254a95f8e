//! Which trees a theorem has. All that sampling knows about the kinds of claim and of question is
//! here.

use super::error::{Result, SampleError};
use hopump_check::{Grammar, Theorem};
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::certificate::proof::{Bound, Progression, Proof};
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::rules::bound::Bounded;
use hopump_kernel::theorem::{Conclusion, Evidence};

/// What a derivation of lower bound types shows to exist.
#[derive(Clone, Copy)]
pub enum Form {
    /// A tree of the language.
    Tree,
    /// A path of the scheme's tree, as a word whose letters have names such as `(br,2)`.
    Path,
    /// A prefix of the scheme's tree, with `_` for the subtrees that do not matter.
    Prefix,
}

impl Form {
    pub fn of(grammar: &Grammar) -> Form {
        let Some(question) = &grammar.question else {
            return Form::Tree;
        };
        match question.kind {
            Kind::Within | Kind::Outside | Kind::Automaton | Kind::Member => Form::Tree,
            Kind::Property => Form::Path,
            Kind::Alternating => Form::Prefix,
        }
    }
}

/// The triple of the theorem's pump, and the rounds of its chain if it has one.
pub fn pump(theorem: &Theorem) -> Result<(Triple, Option<Progression>)> {
    match theorem.evidence() {
        Evidence::Infinite { pump, chain } => {
            Ok((pump.triple, chain.as_ref().map(|chain| chain.at)))
        }
        Evidence::Finite { .. } | Evidence::Holds(_) | Evidence::Violated(_) => {
            Err(SampleError::NoPump)
        }
    }
}

/// The table that derives the witness or the counterexample, and what the checker made of it.
pub fn witness_table(theorem: &Theorem) -> Result<(&Bound, &Bounded)> {
    let certificate = theorem.certificate();
    let table = match &certificate.proof {
        Proof::Finite(_) => certificate.witness.as_ref(),
        Proof::Violated(table) => Some(table),
        Proof::Infinite { .. } | Proof::Holds(_) => None,
    };
    let checked = match theorem.evidence() {
        Evidence::Finite { witness, .. } => witness.as_ref(),
        Evidence::Violated(checked) => Some(checked),
        Evidence::Infinite { .. } | Evidence::Holds(_) => None,
    };
    table
        .zip(checked)
        .ok_or_else(|| SampleError::NoWitness(why_no_witness(theorem).into()))
}

fn why_no_witness(theorem: &Theorem) -> &'static str {
    match theorem.conclusion() {
        Conclusion::Empty if theorem.grammar().question.is_some() => {
            "the narrowed language is empty, so it has no tree"
        }
        Conclusion::Empty => "the language is empty, so it has no tree",
        Conclusion::AtMost(_) | Conclusion::Bounded => {
            "the certificate has a bound but no witness; `hopump prove --tight` looks for one"
        }
        Conclusion::Infinite | Conclusion::Chain => "the certificate has a pump, and no witness",
        Conclusion::Holds => "the property holds, so there is no counterexample",
        Conclusion::Violated => unreachable!("a violation has a counterexample"),
    }
}
