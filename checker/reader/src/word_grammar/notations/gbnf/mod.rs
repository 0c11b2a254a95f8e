//! GBNF, of llama.cpp.
//!
//! ```text
//! rule    = name "::=" choice
//! choice  = item* ("|" item*)*
//! item    = element count*
//! count   = "*" | "+" | "?" | "{" number ("," number?)? "}"
//! element = name | "(" choice ")" | string | class | "." | "!"? "<" token ">"
//! ```
//!
//! A line break ends a rule, except in brackets, after `::=`, and after or before `|`.

mod doubts;
mod rule;
mod terminals;

pub use rule::parse;
