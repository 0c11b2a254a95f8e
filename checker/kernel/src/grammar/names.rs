//! How names and words are spelt. A terminal has one name: its text if that is a plain name, and else its
//! text in double quotes. So a name can be printed as it is.

/// The leaf that ends each word.
pub const END_MARK: &str = "_end";

/// The ways to write the empty word.
pub const EMPTY_WORDS: [&str; 3] = ["ε", "λ", "epsilon"];

/// Whether `name` is spelt as a name of the `.hog` format, with a capital for a nonterminal only.
pub fn is_name(name: &str, nonterminal: bool) -> bool {
    let starts = |c: char| {
        if nonterminal {
            c.is_ascii_uppercase()
        } else {
            matches!(c, 'a'..='z' | '_')
        }
    };
    let continues = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '\'';
    name.starts_with(starts)
        && name.chars().all(continues)
        && name.len() <= crate::limits::NAME_BYTES
}

pub fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\""))
}

/// What is between the quotes, if there are any.
pub fn text_of(name: &str) -> String {
    let Some(inner) = name.strip_prefix('"').and_then(|it| it.strip_suffix('"')) else {
        return name.into();
    };
    Vec::from_iter(inner.split(r"\\").map(|part| part.replace("\\\"", "\""))).join("\\")
}

pub fn name_of(text: &str) -> String {
    if is_name(text, false) {
        text.into()
    } else {
        quote(text)
    }
}

/// Whether a character could drive a terminal, end a line, reorder the text around it or break XML.
pub fn is_harmful(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

pub fn is_terminal_name(name: &str) -> bool {
    let fits = name != "\"\"" && name.len() <= crate::limits::NAME_BYTES;
    fits && !name.contains(is_harmful) && name_of(&text_of(name)) == name
}

/// Given a text's characters in turn, says of each whether no quotes are open after it.
pub fn unquoted() -> impl FnMut(char) -> bool {
    let (mut inside, mut escaped) = (false, false);
    move |c| {
        inside ^= c == '"' && !escaped;
        escaped = inside && c == '\\' && !escaped;
        !inside
    }
}

/// A terminal as a letter of a word. It has quotes only where the word could else be misread.
pub fn letter(name: &str) -> String {
    let text = text_of(name);
    let is_odd =
        text.contains([' ', '"', '`']) || text.starts_with('\'') || EMPTY_WORDS.contains(&&*text);
    if is_odd { quote(&text) } else { text }
}

/// The word of a tree such as `a (b _end)`, or of its letters alone.
pub fn word(tree: &str) -> String {
    let mut outside = unquoted();
    let names = tree
        .split(|c| outside(c) && " ()".contains(c))
        .filter(|it| !["", END_MARK].contains(it));
    Vec::from_iter(names.map(letter)).join(" ")
}

pub fn is_variable_name(name: &str) -> bool {
    is_name(name, false)
}
