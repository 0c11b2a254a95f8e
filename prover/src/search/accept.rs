//! Has the checker accept what a search has found.

use hopump_check::{Certificate, Grammar, Rejection, Theorem};
use hopump_kernel::certificate::proof::{Bound, Proof, Rule};
use hopump_kernel::limits;

/// Decoding widens a byte of a certificate to so many at the most.
const WIDEST_DECODING: usize = 8;

/// What `hopump-check` would say of the proof's file.
pub fn accept(
    grammar: &Grammar,
    proof: Proof,
    witness: Option<Bound>,
) -> Result<Theorem, Rejection> {
    let certificate = Certificate {
        grammar: grammar.clone(),
        proof,
        witness,
    };

    // A smaller file is within both limits on size, and need not be decoded to see that.
    let bytes = certificate.to_bytes();
    if bytes.len() > limits::DECODED_BYTES / WIDEST_DECODING {
        Certificate::from_bytes(&bytes)?;
    }
    hopump_check::check(certificate)
}

/// Accepts a bound, in format version 1 where that will do. That version has no witnesses, and has
/// the rule Opaque in place of the more general Tame.
pub fn accept_bound(
    grammar: &Grammar,
    bound: Bound,
    witness: Option<Bound>,
) -> Result<Theorem, Rejection> {
    let steps = &bound.derivation.steps;
    if witness.is_none() && steps.iter().any(|step| step.rule == Rule::Tame) {
        let older = Proof::Finite(with_opaque_for_tame(bound.clone()));
        if let Ok(theorem) = accept(grammar, older, None) {
            return Ok(theorem);
        }
    }
    accept(grammar, Proof::Finite(bound), witness)
}

fn with_opaque_for_tame(mut bound: Bound) -> Bound {
    for step in &mut bound.derivation.steps {
        if step.rule == Rule::Tame {
            step.rule = Rule::Opaque;
        }
    }
    bound
}
