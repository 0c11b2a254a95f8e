//! Advice that several refusals give.

pub const USE_SPACES: &str =
    "put spaces between symbols, or pass --letters to read each character as one";

pub const USE_A_RULE: &str = "write it as a rule of its own: \
                              for `x*` use `Xs` with `Xs -> x Xs | ε`, for `x+` use `x Xs`, \
                              and for `x?` use `Opt` with `Opt -> x | ε`";

/// A doubt, and then how to write the text if it is one letter after all.
pub fn or_quote(doubt: &str, text: &str) -> String {
    let quote = if text.contains('\'') { '"' } else { '\'' };
    let escaped = text.replace('\\', r"\\");
    format!("{doubt}. If `{text}` is one letter, write `{quote}{escaped}{quote}`")
}
