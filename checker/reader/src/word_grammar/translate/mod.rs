//! From the rules of a word grammar to `.hog` text, in the same way for every notation.
//!
//! 1. `alphabet` splits the characters into classes, each of which becomes a letter.
//! 2. `exceptions` finds an automaton for each `A - B`.
//! 3. `lower` gives each group, repetition, class and exception a nonterminal. That leaves
//!    `productions`: alternatives of symbols in a row.
//! 4. `emit` writes those as functions, with `stacks` for indices and `hog_names` for names.

mod alphabet;
mod emit;
mod exceptions;
mod helpers;
mod hog_names;
mod lower;
mod naming;
mod productions;
mod stacks;

pub use alphabet::{Alphabet, TooManyClasses};
pub use emit::{Emitted, emit};
pub use exceptions::{Exceptions, exceptions};
pub use lower::lower;
pub use productions::Productions;
