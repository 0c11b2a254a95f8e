//! The kernel of `hopump-check`: from a certificate to a theorem, rule by rule.
//!
//! It opens no file and parses no notation. Each module uses only those before it in this list,
//! which is also an order in which to read them:
//!
//! 1. [`limits`], [`index`], [`rejection`], [`hashing`], [`pool`]: small tools.
//! 2. [`grammar`]: what a theorem is about.
//! 3. [`certificate`]: the tables of a proof, and the bytes of a file.
//! 4. [`calculus`]: λ-terms, and what the derivations of all type systems share.
//! 5. [`rules`]: the type systems, with a function for each rule.
//! 6. [`theorem`]: `check`, the only way to make a `Theorem`.
//!
//! This package serves `hopump-check` and `hopump` of the same version. An item is stable only if
//! one of them documents it.

pub mod calculus;
pub mod certificate;
pub mod grammar;
pub mod hashing;
pub mod index;
pub mod limits;
pub mod pool;
pub mod rejection;
pub mod rules;
mod stored;
pub mod theorem;
