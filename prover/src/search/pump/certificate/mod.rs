//! Writes a slice as the derivations of a certificate. Nothing here searches.
//!
//! 1. `derivations` writes the typings of C, D and t, in PTr for a pump, or in PDT, FTr or STr for
//!    a link of a chain.
//! 2. `linearity` reads the LT derivations off those, which show that C and D use their hole once.

pub mod derivations;
pub mod linearity;

use crate::search::ir::program::{Kind, Via};
use crate::search::pump::analysis::slice::Slice;
use derivations::derivations;
use hopump_kernel::certificate::proof::Pump;
use hopump_kernel::index::NonterminalId;
use linearity::linearity;

/// The certificate's pump, from a grammar's slice that has all its markers.
pub fn pump(slice: &Slice) -> Pump {
    let written = derivations(slice);
    let linearity = linearity(&written.derivation, written.roots);
    Pump {
        nonterminal: nonterminal_at_hole(slice),
        derivation: written.derivation,
        roots: written.roots,
        linearity,
    }
}

/// The first nonterminal that is unfolded on the way out of the loop. Before it there are only
/// markers, and the holes of earlier slices.
fn nonterminal_at_hole(slice: &Slice) -> NonterminalId {
    let mut node = slice.base;
    loop {
        node = match slice.program.node(node).kind {
            Kind::OneOf(ref sides) => match sides[0] {
                (Via::Unfold(nonterminal), _) => return nonterminal,
                (_, next) => next,
            },
            Kind::Mark(_, next) => next,
            _ => unreachable!("a grammar is cut at a nonterminal"),
        };
    }
}
