//! How the symbols of a word grammar are written: bare, in quotes, as `<name>` or as `[index]`.
//! Files are often copied from papers, so typographic signs are read too.

use crate::word_grammar::fault::{Result, refuse};
use crate::words::EMPTY_WORDS;
use hopump_kernel::limits::NAME_BYTES;

pub const ARROWS: [&str; 4] = ["->", "→", "⟶", "::="];

pub const PRIMES: [char; 3] = ['\'', '’', '′'];

/// Other shapes of ε and λ, which are read as the empty word too.
const EPSILONS: [&str; 5] = ["ϵ", "ɛ", "𝜀", "𝜖", "𝜆"];

/// What else people write for the empty word, or for no word at all. These are not read as either.
pub const NOTHINGS: [&str; 15] = [
    "eps",
    "lambda",
    "empty",
    "%empty",
    r"\epsilon",
    r"\varepsilon",
    r"\eps",
    r"\lambda",
    r"$\epsilon$",
    r"$\varepsilon$",
    r"$\lambda$",
    "∅",
    "ø",
    "∈",
    "є",
];

/// Each kind of quotes: the characters that open it, and those that close it.
const QUOTES: [(&str, &str); 4] = [("'", "'’"), ("\"", "\"”"), ("‘’‚", "’‘'"), ("“”„", "”“\"")];

const ANGLES: [(char, char); 2] = [('<', '>'), ('⟨', '⟩')];

/// In an index, these suggest several indices, or a name for the rest of the stack.
const NOT_IN_INDEX: &str = ".,·…σ[]()<>|*\"";

/// A message quotes this many characters of a bad index.
const SHOWN_CHARACTERS: usize = 40;

/// Where one bare symbol ends and the next begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Splitting {
    /// `ab` is one symbol.
    AtSpaces,
    /// `ab` is two symbols, as `--letters` asks.
    ByCharacter,
}

impl Splitting {
    pub fn is_by_character(self) -> bool {
        self == Splitting::ByCharacter
    }
}

/// What a terminal stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Terminals {
    /// `'if'` is one letter.
    Letters,
    /// `'if'` is two characters, as `--characters` asks.
    Strings,
}

/// A symbol at the start of a text.
pub struct Lexeme {
    /// What it stands for, without quotes or brackets.
    pub text: String,
    /// The bytes that it takes up, with them.
    pub length: usize,
}

impl Lexeme {
    pub fn new(text: impl Into<String>, length: usize) -> Self {
        Lexeme {
            text: text.into(),
            length,
        }
    }
}

/// Whether a text begins with quotes.
pub enum Quotes {
    Absent,
    Unclosed,
    Closed(Lexeme),
}

/// A name with straight primes. An editor may have made them typographic.
pub fn plain(name: &str) -> String {
    name.replace(['’', '′'], "'")
}

pub fn begins_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn is_empty_word(text: &str) -> bool {
    EMPTY_WORDS.contains(&text) || EPSILONS.contains(&text)
}

pub fn has_several_characters(text: &str) -> bool {
    text.chars().nth(1).is_some()
}

/// Each character, as a text of its own.
pub fn characters(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(|_| true)
}

/// What comes before the first `#`, even one in quotes.
pub fn without_comment(line: &str) -> &str {
    match line.split_once('#') {
        Some((code, _comment)) => code,
        None => line,
    }
}

/// The quotes that the text begins with. In them, `\` escapes itself and the closing quote.
pub fn quoted(text: &str) -> Quotes {
    let opens_text = |(opening, _): &(&str, &str)| text.starts_with(|c| opening.contains(c));
    let Some((opening, closing)) = QUOTES.into_iter().find(opens_text) else {
        return Quotes::Absent;
    };

    let mut inner = String::new();
    let mut characters = text.char_indices().skip(1).peekable();
    while let Some((at, c)) = characters.next() {
        let length = at + c.len_utf8();
        if closing.contains(c) {
            // In straight quotes a typographic one is text, unless nothing else closes them.
            let is_text = opening.is_ascii() && !c.is_ascii() && text[at..].contains(opening);
            if !is_text {
                return Quotes::Closed(Lexeme::new(inner, length));
            }
        }

        match characters.peek() {
            Some(&(_, next)) if c == '\\' && (next == '\\' || closing.contains(next)) => {
                inner.push(next);
                characters.next();
            }
            _ => inner.push(c),
        }
        // This will be refused for its length, so there is no need to find its end.
        if inner.len() > NAME_BYTES {
            return Quotes::Closed(Lexeme::new(inner, length));
        }
    }
    Quotes::Unclosed
}

/// The `<name>` that the text begins with, with single spaces between its words. In `< a >` and
/// `<a|b>`, the angle brackets are letters.
pub fn angled(text: &str) -> Option<Lexeme> {
    let (open, close) = ANGLES
        .into_iter()
        .find(|&(open, _)| text.starts_with(open))?;
    let rest = &text[open.len_utf8()..];
    let (inner, after) = rest.split_at(rest.find([open, close, '|'])?);

    let is_name = inner.starts_with(begins_name) && inner == inner.trim_end();
    if !is_name || !after.starts_with(close) {
        return None;
    }
    let words: Vec<&str> = inner.split_whitespace().collect();
    Some(Lexeme {
        text: plain(&words.join(" ")),
        length: open.len_utf8() + inner.len() + close.len_utf8(),
    })
}

/// The index in `[inner]`. Papers also write the rest of the stack there, or several indices, and
/// both are refused.
pub fn index(inner: &str, at: usize) -> Result<String> {
    let name = inner.trim();
    if name.contains(['=', '?']) || EMPTY_WORDS.contains(&name) {
        refuse!(
            at,
            "`[{inner:.SHOWN_CHARACTERS$}]` is no index; features are not read, \
             and to test for an empty stack, push an index of your own first"
        );
    }

    let is_forbidden = |c: char| c.is_whitespace() || NOT_IN_INDEX.contains(c);
    if name.is_empty() || name.contains(is_forbidden) || name.len() > NAME_BYTES {
        refuse!(
            at,
            "`[{inner:.SHOWN_CHARACTERS$}]` is not one index. Write `T[g]` to push or pop g, \
             and leave out the rest of the stack, which is inherited. Push a second index in a \
             rule of its own. If the brackets are letters, put them in quotes"
        );
    }
    Ok(plain(name))
}
