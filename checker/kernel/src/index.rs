//! One index type for each kind of table, so that they cannot be mixed up.

use serde::{Deserialize, Serialize};

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            /// The index of a table's entry. The limits keep every table below 2³² entries.
            pub fn new(position: usize) -> Self {
                Self(position as u32)
            }

            pub fn at(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indices! {
    /// A position in a grammar's terminals.
    TerminalId,
    /// A position in a grammar's rules.
    NonterminalId,
    /// A position in a grammar's variable names.
    NameId,
    /// A position in a table of sorts.
    SortId,
    /// A position in a grammar's table of terms.
    ExprId,
    /// A term that the checker has built.
    TermId,
    /// A terminal, or a letter that a transformation has made from one.
    SymbolId,
    /// A position in a derivation's types.
    TypeId,
    /// A position in a derivation's steps.
    StepId,
    /// A position in a bound typing's entries.
    EntryId,
}
