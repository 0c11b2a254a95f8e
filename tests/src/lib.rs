//! Support for the tests in `tests/tests`: an oracle that shares no code with the prover or the
//! checker.
//!
//! It meets them only through text. Grammars go out as `.hog` files, and trees come back as terms.

pub mod families;
pub mod hard;
pub mod notations;
pub mod programs;
pub mod question;
pub mod random;
pub mod rewrite;
pub mod syntax;
pub mod tree;
pub mod words;

#[cfg(test)]
mod gallery;
