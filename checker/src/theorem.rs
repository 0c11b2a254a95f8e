//! The stable face of the kernel's theorem.

use hopump_kernel::calculus::statement::Statement;
use hopump_kernel::calculus::terms::Terms;
use hopump_kernel::certificate::Certificate;
use hopump_kernel::grammar::Grammar;
use hopump_kernel::rejection::{Rejection, broken, within};
use hopump_kernel::theorem as kernel;
use hopump_kernel::theorem::{Conclusion, Evidence};
use hopump_reader::translation::Translation;
use hopump_reader::{Expectation, Source, reread_question, reread_source};
use std::sync::Arc;

/// What an accepted certificate proves. Only [`check`] makes one. It displays as the theorem in
/// words.
#[derive(Clone, Debug)]
pub struct Theorem {
    checked: kernel::Theorem,
    /// That of the source, if the certificate keeps one.
    translation: Option<Arc<Translation>>,
}

/// The kind of claim that a theorem makes about the weights of a language's trees, or about a
/// property.
// This mirrors the kernel's `Conclusion`, but lets later releases add variants. That forces a
// catch-all on each match in another package, so our own code matches on `Conclusion`.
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
    /// The automaton accepts the scheme's tree.
    Holds,
    /// It does not.
    Violated,
}

/// Checks every step of a certificate against the grammar that it holds.
///
/// To learn that this is the grammar you mean, compare [`Theorem::digest`] with
/// [`Grammar::digest`].
pub fn check(certificate: Certificate) -> Result<Theorem, Rejection> {
    let checked = kernel::check(certificate, reread_question)?;
    let translation = check_source(checked.grammar()).map_err(within("grammar"))?;
    Ok(Theorem {
        checked,
        translation,
    })
}

/// As [`check`]. If the certificate has the very grammar and source that have been read from a
/// file, they need not be translated a second time.
pub(crate) fn check_beside(certificate: Certificate, read: &Source) -> Result<Theorem, Rejection> {
    if certificate.grammar != read.grammar {
        return check(certificate);
    }
    Ok(Theorem {
        checked: kernel::check(certificate, reread_question)?,
        translation: read.translation.clone(),
    })
}

/// The theorem is stated in terms of the source, and the rules have its translation. So the two
/// must agree.
fn check_source(grammar: &Grammar) -> Result<Option<Arc<Translation>>, Rejection> {
    let Some(text) = &grammar.source else {
        return Ok(None);
    };
    let condition = "the grammar is the translation of the source";
    match reread_source(text, grammar) {
        Ok(translation) => Ok(Some(translation)),
        Err(found) => broken(condition, "the source of this grammar", found),
    }
}

impl Theorem {
    pub fn claim(&self) -> Claim {
        match self.conclusion() {
            Conclusion::Empty => Claim::Empty,
            Conclusion::AtMost(most) => Claim::AtMost(most),
            Conclusion::Bounded => Claim::Bounded,
            Conclusion::Infinite => Claim::Infinite,
            Conclusion::Chain => Claim::Chain,
            Conclusion::Holds => Claim::Holds,
            Conclusion::Violated => Claim::Violated,
        }
    }

    /// For a bounded language with a witness: some tree has at least this weight. The tree comes
    /// with it, unless it is too large to print.
    pub fn witness(&self) -> Option<(u64, Option<&str>)> {
        self.checked.witness()
    }

    /// For a violated property: a rejected path or prefix, unless it is past the limits on size and
    /// work.
    pub fn counterexample(&self) -> Option<&str> {
        self.checked.counterexample()
    }

    /// The grammar that the theorem is about.
    pub fn grammar(&self) -> &Grammar {
        self.checked.grammar()
    }

    /// The grammar's SHA-256, in hexadecimal.
    pub fn digest(&self) -> &str {
        &self.statement().digest
    }

    /// The grammar's order.
    pub fn order(&self) -> u32 {
        self.statement().order
    }

    /// The certificate that was checked.
    pub fn certificate(&self) -> &Certificate {
        self.checked.certificate()
    }
}

/// For the prover of the same version.
#[doc(hidden)]
impl Theorem {
    pub fn conclusion(&self) -> Conclusion {
        self.checked.conclusion()
    }

    /// For a word grammar: the user's rules and names.
    pub fn translation(&self) -> Option<&Translation> {
        self.translation.as_deref()
    }

    pub fn evidence(&self) -> &Evidence {
        self.checked.evidence()
    }

    pub fn statement(&self) -> &Statement {
        self.checked.statement()
    }

    pub fn terms(&self) -> &Terms {
        self.checked.terms()
    }

    pub fn meets(&self, expectation: Expectation) -> bool {
        expectation.is_met_by(&self.checked)
    }

    /// The expectation that records this theorem's answer.
    pub fn expectation(&self) -> Expectation {
        Expectation::recording(&self.checked)
    }
}
