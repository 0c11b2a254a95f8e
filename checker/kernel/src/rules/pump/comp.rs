//! Sets of flags and markers, and the paper's function Comp on them.
//!
//! A set of orders is a word whose bit ℓ stands for order ℓ.

use crate::calculus::show::Set;
use crate::limits;
use crate::rejection::{Condition, Result, require, same};

/// A pair `(F, c)`: flags, and a counter.
#[derive(Clone, Copy)]
pub struct Count {
    pub flags: u64,
    pub counter: u64,
}

/// `{order}`.
pub fn only(order: u32) -> u64 {
    1 << order
}

/// `{0, …, order − 1}`.
pub fn below(order: u32) -> u64 {
    only(order) - 1
}

/// `Comp_n({(F1, c1), …, (Fk, ck)}, M)`, on a multiset. A marker of order ℓ turns each flag of
/// order ℓ into one of order ℓ + 1, and those that reach order n go to the counter.
pub fn comp(n: u32, parts: &[Count], markers: u64) -> Count {
    let mut flags = 0;
    // The number of flags that the marker of the order below has raised to this one.
    let mut raised = 0;
    for order in 0..n {
        let flagged = parts.iter().filter(|part| Set(part.flags).contains(order));
        let count = raised + flagged.count() as u64;
        if Set(markers).contains(order) {
            raised = count;
        } else {
            raised = 0;
            if count > 0 {
                flags |= only(order);
            }
        }
    }
    let mut counter = raised;
    for part in parts {
        counter = (counter + part.counter).min(limits::COUNTER);
    }
    Count { flags, counter }
}

/// `M1 ⊎ … ⊎ Mk`.
pub fn disjoint_union(sets: impl IntoIterator<Item = u64>) -> Result<u64> {
    let mut union = 0;
    for set in sets {
        same(
            "marker sets that are joined share nothing",
            Set(0),
            Set(union & set),
        )?;
        union |= set;
    }
    Ok(union)
}

pub fn subset(condition: Condition, set: u64, allowed: u64) -> Result<()> {
    require(
        set & !allowed == 0,
        condition,
        format_args!("a subset of {}", Set(allowed)),
        Set(set),
    )
}
