//! The checker.

#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod index;
#[doc(hidden)]
pub mod limits;

pub use grammar::Grammar;
