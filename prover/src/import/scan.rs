//! The tokens of a rule's right side.

use super::fault::{Result, refuse};
use super::outline::{ARROWS, Rule, angled, index, plain};
use hopump_check::limits::{GRAMMAR_NODES, NAME_BYTES};
use rustc_hash::FxHashMap;

/// Each kind of quotes: those that open, and those that close.
const QUOTES: [(&str, &str); 4] = [("'", "'’"), ("\"", "\"”"), ("‘’‚", "’‘'"), ("“”„", "”“\"")];

/// What people write for the empty word, or for no word at all, besides what is read as that.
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Bare,
    Quoted,
    Angled,
    Bar,
    /// What a nonterminal before it pushes.
    Index,
    /// The punctuation of a macro's arguments.
    Open,
    Comma,
    Close,
}

pub struct Token {
    pub kind: Kind,
    pub text: String,
    pub at: usize,
    /// Whether it touches the symbol before it.
    pub is_glued: bool,
    pub ends_line: bool,
}

/// What the left sides of all rules say.
pub struct Scanner<'a> {
    /// Each nonterminal, and whether it is a macro.
    pub nonterminals: FxHashMap<&'a str, bool>,
    pub has_pops: bool,
    pub letters: bool,
}

/// If the text begins with a quote: what is in the quotes and their length, or `None` if they do not close.
pub fn quoted(text: &str) -> Option<Option<(String, usize)>> {
    let (open, close) = QUOTES
        .into_iter()
        .find(|(open, _)| text.starts_with(|c| open.contains(c)))?;
    let mut characters = text.char_indices().skip(1).peekable();
    let mut inner = String::new();
    while let Some((at, c)) = characters.next() {
        // In straight quotes a typographic one is text, unless nothing else closes them.
        let is_text =
            open.is_ascii() && !c.is_ascii() && close.contains(c) && text[at..].contains(open);
        if close.contains(c) && !is_text {
            return Some(Some((inner, at + c.len_utf8())));
        }
        let escaped =
            characters.next_if(|next| c == '\\' && (next.1 == '\\' || close.contains(next.1)));
        inner.push(escaped.map_or(c, |next| next.1));
        if inner.len() > NAME_BYTES {
            return Some(Some((inner, at + c.len_utf8())));
        }
    }
    Some(None)
}

impl Scanner<'_> {
    pub fn scan(&self, rule: &Rule) -> Result<Vec<Token>> {
        let mut tokens: Vec<Token> = Vec::new();
        for &(start, line) in &rule.lines {
            if line.starts_with('|') && start > rule.lines[0].0 && tokens.is_empty() {
                let advice = "write `ε` before it if it is meant, or move the first alternative up";
                refuse!(
                    start,
                    "this `|` may or may not follow an empty alternative; {advice}"
                );
            }
            // The macros whose arguments are being read.
            let mut open = Vec::new();
            let mut done = 0;
            while let Some(gap) = line[done..].find(|c: char| !c.is_whitespace()) {
                let (rest, at, last) = (&line[done + gap..], start + done + gap, tokens.last());
                let follows_symbol =
                    last.is_some_and(|it| !matches!(it.kind, Kind::Bar | Kind::Open | Kind::Comma));
                let is_glued = gap == 0 && follows_symbol;
                if let Some(comment) = rest.strip_prefix('#').map(str::trim) {
                    if !follows_symbol && comment.is_empty()
                        || comment.starts_with('|')
                        || is_glued && self.letters
                    {
                        let advice =
                            "put a letter in quotes, and a space before a comment and words in it";
                        refuse!(at, "this `#` may be a letter or begin a comment; {advice}");
                    }
                    break;
                }
                let (kind, text, length) = self.token(
                    rest,
                    at,
                    last.filter(|_| done > 0),
                    is_glued,
                    !open.is_empty(),
                )?;
                if text.len() > NAME_BYTES {
                    refuse!(
                        at,
                        "this symbol is over the length limit of {NAME_BYTES} bytes"
                    );
                }
                match kind {
                    Kind::Open if open.len() == GRAMMAR_NODES => {
                        refuse!(at, "this call is over the nesting limit of {GRAMMAR_NODES}")
                    }
                    Kind::Open => open.push(at),
                    Kind::Close => _ = open.pop(),
                    _ => {}
                }
                tokens.push(Token {
                    kind,
                    text,
                    at,
                    is_glued,
                    ends_line: false,
                });
                done += gap + length;
            }
            if let Some(&at) = open.last() {
                refuse!(at, "this `(` is not closed on its line");
            }
            tokens
                .last_mut()
                .into_iter()
                .for_each(|last| last.ends_line = true);
        }
        Ok(tokens)
    }

    /// The token that `rest` begins with, and its length.
    fn token(
        &self,
        rest: &str,
        at: usize,
        last: Option<&Token>,
        is_glued: bool,
        in_call: bool,
    ) -> Result<(Kind, String, usize)> {
        let named = last.filter(|it| matches!(it.kind, Kind::Bare | Kind::Angled));
        let is_macro = named.and_then(|it| self.nonterminals.get(it.text.as_str()));
        let sign = |kind| Ok((kind, rest[..1].into(), 1));
        match rest.as_bytes() {
            [b'|', b'|', ..] => {
                refuse!(
                    at,
                    "`||` may be a letter or an empty alternative; write `'||'` or `| ε |`"
                )
            }
            [b'|', ..] => return sign(Kind::Bar),
            [b'(', ..] if is_macro == Some(&true) => return sign(Kind::Open),
            [b'(', ..] if in_call => {
                refuse!(at, "in an argument, a `(` that calls no macro needs quotes")
            }
            [b',', ..] if in_call => return sign(Kind::Comma),
            [b')', ..] if in_call => return sign(Kind::Close),
            [b'[', ..] if is_glued && is_macro.is_some() && (self.has_pops || !self.letters) => {
                let Some(end) = rest.find(']') else {
                    refuse!(at, "this `[` is not closed; a letter needs quotes")
                };
                return Ok((Kind::Index, index(&rest[1..end], at)?, end + 1));
            }
            _ => {}
        }
        if let Some(arrow) = ARROWS.iter().find(|&arrow| rest.starts_with(arrow)) {
            refuse!(
                at,
                "this line has a second arrow; give each rule its own line, or write a letter as `'{arrow}'`"
            );
        }
        match (quoted(rest), angled(rest)) {
            (Some(Some((text, length))), _) => Ok((Kind::Quoted, text, length)),
            (Some(None), _) => {
                refuse!(
                    at,
                    r#"these quotes are not closed on their line; a quote as a letter is `"'"`, and a backslash `'\\'`"#
                )
            }
            (_, Some((name, length))) => Ok((Kind::Angled, name, length)),
            _ => {
                let length = if self.letters {
                    self.character(rest, is_glued)
                } else {
                    self.run(rest, in_call)
                };
                Ok((Kind::Bare, plain(&rest[..length]), length))
            }
        }
    }

    /// The length of one character, with the primes that make it a nonterminal.
    fn character(&self, rest: &str, is_glued: bool) -> usize {
        let stands_alone = |after: &str| !is_glued && !after.starts_with(char::is_alphanumeric);
        if let Some(word) = ["epsilon", r"\mid"]
            .iter()
            .chain(&NOTHINGS)
            .find(|&it| rest.strip_prefix(it).is_some_and(stands_alone))
        {
            return word.len();
        }
        let ends = rest
            .char_indices()
            .take(NAME_BYTES)
            .take_while(|&(at, c)| at == 0 || "'’′".contains(c));
        let ends = Vec::from_iter(ends.map(|(at, c)| at + c.len_utf8()));
        *ends
            .iter()
            .rfind(|&&end| self.nonterminals.contains_key(plain(&rest[..end]).as_str()))
            .unwrap_or(&ends[0])
    }

    /// The length of a bare symbol.
    fn run(&self, rest: &str, in_call: bool) -> usize {
        let own = |end: usize| self.nonterminals.get(plain(&rest[..end]).as_str());
        let ends = |&(at, c): &(usize, char)| match c {
            _ if at > NAME_BYTES * 3 => true,
            '\'' | '’' => !rest[..at]
                .ends_with(|before: char| before.is_alphanumeric() || "'’′".contains(before)),
            '(' => in_call || own(at) == Some(&true),
            '[' => own(at).is_some(),
            ',' | ')' => in_call,
            '<' | '⟨' => angled(&rest[at..]).is_some(),
            _ => {
                c.is_whitespace()
                    || "|#\"“”„‘‚".contains(c)
                    || ARROWS.iter().any(|it| rest[at..].starts_with(it))
            }
        };
        rest.char_indices()
            .skip(1)
            .find(ends)
            .map_or(rest.len(), |(at, _)| at)
    }
}
