//! Pumps, which show that weights are unbounded. `docs/proofs/infinite.md` gives the rules.

pub mod linearity;
pub mod markers;

use crate::calculus::{Context, Input, Statement, Triple};
use crate::certificate::proof::Pump;
use crate::rejection::{Result, refers};
use markers::{Pumped, System};

/// Derivations of `S` from `A : τ`, of `A : τ` from `A : τ`, and of `A : τ` outright, with linear outputs.
pub fn check(context: &mut Context, pump: &Pump) -> Result<Pumped> {
    let Statement {
        ref nonterminals,
        start,
        order,
        ..
    } = context.statement;
    refers(
        "the pumped nonterminal exists",
        pump.nonterminal.at(),
        nonterminals.len(),
    )?;
    let hole = nonterminals[pump.nonterminal.at()];
    let stated = context.grammar.question.is_some();
    let input = Input {
        triple: Triple {
            c: start,
            d: hole,
            t: hole,
        },
        hole,
        stated,
    };
    let pumped = markers::check(
        context,
        System::Ptr,
        order.max(1),
        &pump.derivation,
        pump.roots,
        input,
    )?;
    linearity::check(context, &pump.linearity, pumped.triple)?;
    Ok(pumped)
}
