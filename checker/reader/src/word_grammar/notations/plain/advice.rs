//! Advice that several refusals and doubts give.

use super::spelling::Terminals;

pub const USE_SPACES: &str =
    "put spaces between symbols, or pass --letters to read each character as one";

/// It follows the name of an operator, and the other way to write that follows it.
pub const USE_NOTATION: &str =
    "which the plain notation lacks; pass --notation if the file is in EBNF, ABNF or GBNF, or";

pub const USE_A_RULE: &str = "write it as a rule of its own: \
                              for `x*` use `Xs` with `Xs -> x Xs | ε`, for `x+` use `x Xs`, \
                              and for `x?` use `Opt` with `Opt -> x | ε`";

/// What else a bare text may mean, and then how to write it if it is one terminal after all.
pub fn or_quote(cause: &str, text: &str, terminals: Terminals) -> String {
    let quote = if text.contains('\'') { '"' } else { '\'' };
    let escaped = text.replace('\\', r"\\");
    let letter = terminals.noun();
    format!("{cause}. If `{text}` is one {letter}, write `{quote}{escaped}{quote}`")
}
