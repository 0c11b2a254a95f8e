//! The trusted half of hopump: it reads higher-order grammars and checks certificates about them.
//!
//! [`read_grammar`] reads a grammar, [`Certificate::from_bytes`] decodes a certificate, and
//! [`check`] turns a certificate into a [`Theorem`] or a [`Rejection`].
//!
//! Only the items documented here are stable. The hidden modules serve the prover of the same
//! version, as do the packages `hopump-kernel` and `hopump-reader`, which do the work.

#[doc(hidden)]
pub mod cli;
mod theorem;
#[doc(hidden)]
pub mod wording;

#[doc(inline)]
pub use hopump_kernel::certificate::Certificate;
#[doc(inline)]
pub use hopump_kernel::grammar::Grammar;
#[doc(inline)]
pub use hopump_kernel::rejection::Rejection;
#[doc(inline)]
pub use hopump_reader::{
    Ask, Expect, Expectation, Format, Notation, ReadError, ReadOptions, Source, read_grammar,
};
pub use theorem::{Claim, Theorem, check};
