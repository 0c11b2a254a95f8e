//! Has the checker accept what a search has found.

use hopump_check::certificate::proof::{Bound, Proof, Rule};
use hopump_check::{Certificate, Grammar, Rejection, Theorem, limits};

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
    let bytes = certificate.to_bytes();
    // Decoding widens a byte to eight at the most, so a smaller file is within both limits on size.
    if bytes.len() > limits::DECODED_BYTES / 8 {
        Certificate::from_bytes(&bytes)?;
    }
    hopump_check::check(certificate)
}

/// Accepts a bound without a witness in format version 1, if Opaque can stand for each of its Tame steps.
pub fn accept_bound(
    grammar: &Grammar,
    bound: Bound,
    witness: Option<Bound>,
) -> Result<Theorem, Rejection> {
    if witness.is_none()
        && bound
            .derivation
            .steps
            .iter()
            .any(|step| step.rule == Rule::Tame)
    {
        let mut older = bound.clone();
        let tame = older
            .derivation
            .steps
            .iter_mut()
            .filter(|step| step.rule == Rule::Tame);
        tame.for_each(|step| step.rule = Rule::Opaque);
        if let Ok(theorem) = accept(grammar, Proof::Finite(older), None) {
            return Ok(theorem);
        }
    }
    accept(grammar, Proof::Finite(bound), witness)
}
