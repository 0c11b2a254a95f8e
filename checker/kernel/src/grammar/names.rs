//! Which names a grammar may have. A terminal has one name: its text if that is a plain name, and
//! else its text in double quotes. So a name can be printed as it is.

use crate::limits::NAME_BYTES;

/// The leaf that ends each word.
pub const END_MARK: &str = "_end";

/// Whether it is a plain name with a capital, such as `Expr'`.
pub fn is_nonterminal_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase()) && is_plain(name)
}

/// Whether it is a plain name without one, such as `x1`. A terminal with such a name has no quotes.
pub fn is_variable_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase() || c == '_') && is_plain(name)
}

fn is_plain(name: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '\'';
    name.len() <= NAME_BYTES && name.chars().all(is_allowed)
}

/// Whether it is the one name of some text that is not empty and does no harm.
pub fn is_terminal_name(name: &str) -> bool {
    let fits = name != "\"\"" && name.len() <= NAME_BYTES;
    fits && !name.contains(is_harmful) && name_of(&text_of(name)) == name
}

/// Whether a character could drive a terminal, end a line, reorder the text around it or break XML.
pub fn is_harmful(c: char) -> bool {
    let separates_lines = matches!(c, '\u{2028}' | '\u{2029}');
    let reorders = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let breaks_xml = matches!(c, '\u{fffe}' | '\u{ffff}');
    c.is_control() || separates_lines || reorders || breaks_xml
}

/// The name of the terminal with this text.
pub fn name_of(text: &str) -> String {
    if is_variable_name(text) {
        text.into()
    } else {
        quote(text)
    }
}

pub fn quote(text: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('"', "\\\"");
    format!("\"{escaped}\"")
}

/// The text of a terminal: what is between the quotes of its name, if there are any.
pub fn text_of(name: &str) -> String {
    let Some(inner) = name
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    else {
        return name.into();
    };
    // Escaped backslashes go first, so that the second of a pair escapes no quote.
    let parts = inner.split(r"\\");
    let parts: Vec<String> = parts.map(|part| part.replace("\\\"", "\"")).collect();
    parts.join("\\")
}

/// A test to be given each character of a text in turn. It says whether no quotes are open after
/// that character, so in `a"b"c` it holds for `a`, for the closing quote and for `c`.
pub fn unquoted() -> impl FnMut(char) -> bool {
    let mut in_quotes = false;
    let mut escaped = false;
    move |c| {
        if escaped {
            escaped = false;
        } else if c == '"' {
            in_quotes = !in_quotes;
        } else if c == '\\' && in_quotes {
            escaped = true;
        }
        !in_quotes
    }
}
