//! The trusted half of hopump: it reads higher-order grammars and checks certificates about them.
//!
//! [`read_grammar`] reads a grammar, [`Certificate::from_bytes`] decodes a certificate, and [`check`] turns
//! a certificate into a [`Theorem`] or a [`Rejection`].
//!
//! Only the items documented here are stable. The hidden modules serve the prover of the same version.

mod pool;
mod stored;

#[doc(hidden)]
pub mod certificate;
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod hashing;
#[doc(hidden)]
pub mod index;
#[doc(hidden)]
pub mod kernel;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod reader;
#[doc(hidden)]
pub mod rejection;
#[doc(hidden)]
pub mod rules;
#[doc(hidden)]
pub mod theorem;

pub use certificate::Certificate;
pub use grammar::Grammar;
pub use reader::{Ask, Expect, Expectation, Format, ReadError, ReadOptions, Source, read_grammar};
pub use rejection::Rejection;
pub use theorem::{Claim, Theorem, check};
