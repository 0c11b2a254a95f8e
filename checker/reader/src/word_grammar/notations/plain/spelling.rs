//! How the symbols of a word grammar are written: bare, in quotes or as `<name>`.
//! Files are often copied from papers, so typographic signs are read too.

use crate::source::ReadOptions;
use crate::words::EMPTY_WORDS;
use hopump_kernel::grammar::names::is_harmful;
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

/// What some books and tools write for the empty word. Here they are terminals, since each is one
/// in many a grammar.
pub const EMPTY_ELSEWHERE: [&str; 20] = [
    "$",
    "^",
    "@",
    "_",
    "&",
    "∧",
    "⋀",
    "ʌ",
    "€",
    "∊",
    "϶",
    "φ",
    "ϕ",
    "null",
    "nil",
    "none",
    "nothing",
    "epsi",
    "empty_string",
    "emptystring",
];

/// The zero-width space, the word joiner, the byte-order mark and the soft hyphen.
const INVISIBLE: [char; 4] = ['\u{200b}', '\u{2060}', '\u{feff}', '\u{ad}'];

/// Each kind of quotes: the characters that open it, and those that close it.
const QUOTES: [(&str, &str); 4] = [("'", "'’"), ("\"", "\"”"), ("‘’‚", "’‘'"), ("“”„", "”“\"")];

const ANGLES: [(char, char); 2] = [('<', '>'), ('⟨', '⟩')];

/// What `--letters` and `--characters` say.
#[derive(Clone, Copy)]
pub struct Settings {
    pub splitting: Splitting,
    pub terminals: Terminals,
}

impl Settings {
    pub fn of(options: &ReadOptions) -> Self {
        let mut settings = Settings {
            splitting: Splitting::AtSpaces,
            terminals: Terminals::Letters,
        };
        if options.letters {
            settings.splitting = Splitting::ByCharacter;
        }
        if options.characters {
            settings.terminals = Terminals::Strings;
        }
        settings
    }
}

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

impl Terminals {
    /// What a message calls one.
    pub fn noun(self) -> &'static str {
        match self {
            Terminals::Letters => "letter",
            Terminals::Strings => "terminal",
        }
    }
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

/// Whether anyone writes it for the empty word or for no word, in either case.
pub fn means_nothing(text: &str) -> bool {
    let lower = text.to_lowercase();
    let lower = lower.as_str();
    is_empty_word(lower) || NOTHINGS.contains(&lower) || EMPTY_ELSEWHERE.contains(&lower)
}

/// Whether it would hide in a terminal, or upset the screen.
pub fn is_unseen(c: char) -> bool {
    is_harmful(c) || INVISIBLE.contains(&c)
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

/// The letter in quotes that the text begins with. One that is over the limit on names is cut
/// short, for the caller to refuse.
pub fn quoted(text: &str) -> Quotes {
    quoted_up_to(text, NAME_BYTES)
}

/// The quotes that the text begins with. In them, `\` escapes itself and the closing quote. Stops
/// once they hold more than the `longest` number of bytes.
pub fn quoted_up_to(text: &str, longest: usize) -> Quotes {
    let Some((opening, closing)) = kind_of_quotes(text) else {
        return Quotes::Absent;
    };

    let mut inner = String::new();
    // The last straight quote that was looked for. Keeping it saves a search for each other quote.
    let mut straight = 0;
    let mut characters = text.char_indices().skip(1).peekable();
    while let Some((at, c)) = characters.next() {
        let length = at + c.len_utf8();
        if closing.contains(c) {
            // In straight quotes a typographic one is text, unless nothing else closes them.
            let may_be_text = opening.is_ascii() && !c.is_ascii();
            if may_be_text && straight < at {
                straight = text[at..].find(opening).map_or(0, |offset| at + offset);
            }
            if !may_be_text || straight < at {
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
        if inner.len() > longest {
            return Quotes::Closed(Lexeme::new(inner, length));
        }
    }
    Quotes::Unclosed
}

/// The entry of [`QUOTES`] for the quotes that the text begins with.
fn kind_of_quotes(text: &str) -> Option<(&'static str, &'static str)> {
    let opens_text = |(opening, _): &(&str, &str)| text.starts_with(|c| opening.contains(c));
    QUOTES.into_iter().find(opens_text)
}

/// A backslash in quotes, which is not itself escaped.
#[derive(Clone, Copy)]
pub struct Backslash {
    /// In bytes, from the opening quote.
    pub offset: usize,
    /// The backslash or the closing quote that follows it, if one does.
    pub escapes: Option<char>,
}

/// Those of a text that is written with its quotes.
pub fn backslashes(written: &str) -> impl Iterator<Item = Backslash> {
    let (_, closing) = kind_of_quotes(written).unwrap_or_default();
    let mut characters = written.char_indices().peekable();
    std::iter::from_fn(move || {
        let (offset, _) = characters.find(|&(_, c)| c == '\\')?;
        let escaped = characters.next_if(|&(_, c)| c == '\\' || closing.contains(c));
        let escapes = escaped.map(|(_, c)| c);
        Some(Backslash { offset, escapes })
    })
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
