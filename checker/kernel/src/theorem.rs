//! Checking a certificate, and the theorem that results.

use crate::calculus::statement::{Context, ReadQuestion, Statement};
use crate::calculus::terms::Terms;
use crate::certificate::Certificate;
use crate::certificate::proof::{Proof, Weight};
use crate::grammar::Grammar;
use crate::grammar::question::Kind;
use crate::limits;
use crate::rejection::{Result, at_most, require, within};
use crate::rules::bound::order::{Side, affine};
use crate::rules::bound::{self, Bounded};
use crate::rules::chain::{self, Chained};
use crate::rules::pump;
use crate::rules::pump::markers::Pumped;

/// What an accepted certificate proves. Only [`check`] makes one.
#[derive(Clone, Debug)]
pub struct Theorem {
    certificate: Certificate,
    statement: Statement,
    terms: Terms,
    evidence: Evidence,
}

/// What the rules have computed on the way. There is one variant for each kind of [`Proof`].
#[derive(Clone, Debug)]
pub enum Evidence {
    Infinite {
        pump: Pumped,
        chain: Option<Chained>,
    },
    Finite {
        bound: Bounded,
        witness: Option<Bounded>,
    },
    Holds(Bounded),
    Violated(Bounded),
}

/// What a theorem says. A tree's weight is the number of its counted nodes. If the grammar has a
/// question that narrows its language, "tree" means a tree that the automaton accepts.
///
/// Match on this without a catch-all, so that a new conclusion does not compile until it is
/// handled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conclusion {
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
    /// The automaton accepts the scheme's tree.
    Holds,
    /// It does not.
    Violated,
}

/// Checks every step of a certificate against the grammar that it holds.
///
/// A question is stored both as text and as an automaton. The rules use the automaton, so it must
/// be the one that `read_question` gives for the text.
pub fn check(certificate: Certificate, read_question: ReadQuestion) -> Result<Theorem> {
    let budget = budget(&certificate)?;
    let mut context = Context::new(&certificate.grammar, budget, read_question)?;
    check_fit(&certificate)?;
    let evidence = check_proof(&mut context, &certificate)?;
    let Context {
        statement, terms, ..
    } = context;
    Ok(Theorem {
        certificate,
        statement,
        terms,
        evidence,
    })
}

/// The units of work that checking may take. A larger certificate gets more, up to a ceiling.
fn budget(certificate: &Certificate) -> Result<u64> {
    let entries = certificate.entries() as u64;
    at_most("the entries of all tables", entries, limits::ENTRIES as u64)?;
    let budget = limits::WORK + limits::WORK_PER_ENTRY * entries;
    Ok(budget.min(limits::WORK_CEILING))
}

/// What a question asks about, and what a proof speaks of.
#[derive(Clone, Copy, PartialEq)]
enum Topic {
    /// The weights of the language, or of the part to which the question narrows it.
    Language,
    /// Whether the automaton accepts the scheme's tree.
    Property,
}

/// The kind of proof fits the question, and the witness fits the proof.
fn check_fit(certificate: &Certificate) -> Result<()> {
    let question = certificate.grammar.question.as_ref();
    let asked = match question.map(|question| question.kind) {
        None => Topic::Language,
        Some(Kind::Within | Kind::Outside | Kind::Automaton | Kind::Member) => Topic::Language,
        Some(Kind::Property | Kind::Alternating) => Topic::Property,
    };
    let answered = match certificate.proof {
        Proof::Finite(_) | Proof::Infinite { .. } => Topic::Language,
        Proof::Holds(_) | Proof::Violated(_) => Topic::Property,
    };
    let expected = match asked {
        Topic::Language => "a claim about the language",
        Topic::Property => "a verdict on the property",
    };
    let condition = "the proof answers the question";
    require(answered == asked, condition, expected, "another")?;

    let may_have_witness = match certificate.proof {
        Proof::Finite(_) => true,
        Proof::Infinite { .. } | Proof::Holds(_) | Proof::Violated(_) => false,
    };
    require(
        may_have_witness || certificate.witness.is_none(),
        "a witness goes with a bound",
        "a bound",
        "another proof",
    )
}

fn check_proof(context: &mut Context, certificate: &Certificate) -> Result<Evidence> {
    Ok(match &certificate.proof {
        Proof::Infinite { pump, chain } => {
            let pump = pump::check(context, pump).map_err(within("pump"))?;
            let chain = match chain {
                Some(chain) => {
                    Some(chain::check(context, chain, pump.triple).map_err(within("chain"))?)
                }
                None => None,
            };
            Evidence::Infinite { pump, chain }
        }
        Proof::Finite(bound) => {
            let bound = bound::check(context, bound, Side::Upper)?;
            let witness = match &certificate.witness {
                Some(witness) => Some(bound::check(context, witness, Side::Lower)?),
                None => None,
            };
            Evidence::Finite { bound, witness }
        }
        Proof::Holds(bound) => Evidence::Holds(bound::check(context, bound, Side::Upper)?),
        Proof::Violated(bound) => Evidence::Violated(bound::check(context, bound, Side::Lower)?),
    })
}

impl Theorem {
    pub fn conclusion(&self) -> Conclusion {
        match &self.evidence {
            Evidence::Infinite { chain: None, .. } => Conclusion::Infinite,
            Evidence::Infinite { chain: Some(_), .. } => Conclusion::Chain,
            Evidence::Finite { bound, .. } => match bound.weight {
                Weight::None => Conclusion::Empty,
                Weight::Number(most) => Conclusion::AtMost(most),
                Weight::Fin | Weight::Opaque(_) | Weight::Affine(..) | Weight::Line(..) => {
                    Conclusion::Bounded
                }
            },
            Evidence::Holds(_) => Conclusion::Holds,
            Evidence::Violated(_) => Conclusion::Violated,
        }
    }

    /// For a bounded language with a witness: some tree has at least this weight. The tree comes
    /// with it, unless it is too large to print.
    pub fn witness(&self) -> Option<(u64, Option<&str>)> {
        let witness = match &self.evidence {
            Evidence::Finite { witness, .. } => witness.as_ref()?,
            Evidence::Infinite { .. } | Evidence::Holds(_) | Evidence::Violated(_) => return None,
        };
        let (_, least) = affine(witness.weight)?;
        Some((least, witness.tree.as_deref()))
    }

    /// For a violated property: a rejected path or prefix, unless it is past the limits.
    pub fn counterexample(&self) -> Option<&str> {
        match &self.evidence {
            Evidence::Violated(rejected) => rejected.tree.as_deref(),
            Evidence::Infinite { .. } | Evidence::Finite { .. } | Evidence::Holds(_) => None,
        }
    }

    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    pub fn grammar(&self) -> &Grammar {
        &self.certificate.grammar
    }

    pub fn evidence(&self) -> &Evidence {
        &self.evidence
    }

    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    pub fn terms(&self) -> &Terms {
        &self.terms
    }
}
