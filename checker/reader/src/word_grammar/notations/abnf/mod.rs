//! ABNF, of RFC 5234 and RFC 7405.
//!
//! ```text
//! rule    = name ("=" | "=/") choice           the name is first on its line
//! choice  = item+ ("/" item+)*
//! item    = count? element                     with no space between the two
//! count   = number | number? "*" number?
//! element = name | "(" choice ")" | "[" choice "]" | string | "%" value | "<" prose ">"
//! ```

mod core_rules;
mod layout;
mod rule;
mod terminals;

pub use core_rules::CORE_RULES;
pub use rule::parse;
