//! The elaborated grammar: the statement that a certificate is about.

mod digest;
pub mod names;
mod print;
pub mod question;
mod source;
mod tables;

pub use digest::digest;
pub use source::SourceText;
pub use tables::{Equation, Expr, Grammar, Sort, Terminal};
