//! The checker.

#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod index;
#[doc(hidden)]
pub mod limits;
mod print;
mod reader;

pub use grammar::Grammar;
pub use reader::{Expect, Format, ReadError, ReadOptions, Source, read_grammar};
