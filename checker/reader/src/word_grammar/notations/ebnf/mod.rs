//! The EBNF of the W3C, of XML 1.0, section 6.
//!
//! ```text
//! file    = (rule | "@terminals" | "@pass" "::="? choice)*
//! rule    = label? name "::=" choice              it ends where the next begins
//! choice  = term* ("|" term*)*
//! term    = item ("-" item)*
//! item    = element ("*" | "+" | "?")*
//! element = name | "(" choice ")" | string | class | link | "#x" digits
//! ```

mod class;
mod layout;
mod rule;

pub use layout::is_w3c;
pub use rule::parse;
