//! Pumps, which show that weights are unbounded. `docs/proofs/infinite.md` gives the rules.

mod comp;
pub mod linearity;
pub mod markers;

use crate::calculus::compute::Triple;
use crate::calculus::derivation::GroundTypes;
use crate::calculus::output::Input;
use crate::calculus::statement::Context;
use crate::certificate::proof::Pump;
use crate::rejection::{Result, refers};
use markers::{Pumped, System};

/// Derivations of `S` from `A : τ`, of `A : τ` from `A : τ`, and of `A : τ` outright, with linear
/// outputs.
pub fn check(context: &mut Context, pump: &Pump) -> Result<Pumped> {
    let statement = &context.statement;
    let pumped = pump.nonterminal.at();
    refers(
        "the pumped nonterminal exists",
        pumped,
        statement.nonterminals.len(),
    )?;
    let hole = statement.nonterminals[pumped];
    let input = Input {
        triple: Triple {
            c: statement.start,
            d: hole,
            t: hole,
        },
        hole,
        ground_types: match context.grammar.question {
            Some(_) => GroundTypes::WithStates,
            None => GroundTypes::Plain,
        },
    };
    let n = statement.order.max(1);
    let pumped = markers::check(context, System::Ptr, n, &pump.derivation, pump.roots, input)?;
    linearity::check(context, &pump.linearity, pumped.triple)?;
    Ok(pumped)
}
