//! The EBNF of ISO/IEC 14977, and Wirth's, which has no commas.
//!
//! ```text
//! rule    = name ("=" | "::=") choice (";" | ".")
//! choice  = terms (("|" | "/" | "!") terms)*
//! terms   = (term | ",")*
//! term    = item ("-" item?)*
//! item    = (number "*")? element
//! element = name | string ("…" string)? | "?" special "?"
//!         | "(" choice ")" | "[" choice "]" | "{" choice "}" | "(/" choice "/)" | "(:" choice ":)"
//! ```
//!
//! What a name is depends on the files, so `survey` goes through their `tokens` before `rule` does.

mod elision;
mod names;
mod rule;
mod survey;
mod tokens;

pub use rule::parse;
