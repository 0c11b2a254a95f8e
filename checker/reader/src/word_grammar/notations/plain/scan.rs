//! The tokens of a rule's right side. A sign is punctuation only where the left sides make it so:
//! `(` opens arguments after a macro, and is a letter elsewhere.

use super::nonterminals::Nonterminals;
use super::outline::Rule;
use super::spelling::{
    ARROWS, Lexeme, NOTHINGS, PRIMES, Quotes, Splitting, angled, index, plain, quoted,
};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::files::Span;
use hopump_kernel::limits::{GRAMMAR_NODES, NAME_BYTES};

/// Besides white space and arrows, these always end a bare symbol.
const ENDS_SYMBOL: &str = "|#\"“”„‘‚";

/// Even under `--letters` these words stay whole, as the [`NOTHINGS`] do, so that they can be read
/// or refused for what they mean.
const WHOLE_WORDS: [&str; 2] = ["epsilon", r"\mid"];

/// A symbol that is written with more bytes than this is too long, even if it shrinks because each
/// typographic prime of three bytes becomes a straight one.
const WRITTEN_BYTES: usize = 3 * NAME_BYTES;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A symbol without quotes or brackets: a letter, a nonterminal or a parameter.
    Bare,
    Quoted,
    /// `<name>`.
    Angled,
    Bar,
    /// `[g]`, which the nonterminal before it pushes.
    Index,
    /// The punctuation of a macro's arguments.
    Open,
    Comma,
    Close,
}

impl Kind {
    /// Whether an alternative begins after it, in the rule itself or in an argument.
    pub fn begins_alternative(self) -> bool {
        matches!(self, Kind::Bar | Kind::Open | Kind::Comma)
    }

    /// Whether an alternative ends before it.
    pub fn ends_alternative(self) -> bool {
        matches!(self, Kind::Bar | Kind::Comma | Kind::Close)
    }

    /// Whether it could be a nonterminal or a parameter.
    pub fn is_name(self) -> bool {
        matches!(self, Kind::Bare | Kind::Angled)
    }
}

pub struct Token {
    pub kind: Kind,
    /// Without its quotes or brackets.
    pub text: String,
    pub at: usize,
    /// Whether it touches the symbol before it.
    pub is_glued: bool,
    pub ends_line: bool,
}

pub struct Scanner<'a> {
    pub nonterminals: &'a Nonterminals<'a>,
    pub splitting: Splitting,
}

/// Where the next token begins.
struct Context<'a> {
    /// The rest of the line.
    rest: &'a str,
    at: usize,
    /// The token before it on this line.
    previous: Option<&'a Token>,
    is_glued: bool,
    /// Whether it is among the arguments of a macro.
    is_in_call: bool,
}

impl Scanner<'_> {
    pub fn scan(&self, rule: &Rule) -> Result<Vec<Token>> {
        let mut tokens = Vec::new();
        for (number, &line) in rule.lines.iter().enumerate() {
            // Each further line begins with `|`.
            if number > 0 && tokens.is_empty() {
                refuse!(
                    line.at,
                    "this `|` may or may not follow an empty alternative; \
                     write `ε` before it if it is meant, or move the first alternative up"
                );
            }
            self.scan_line(line, &mut tokens)?;
            if let Some(last) = tokens.last_mut() {
                last.ends_line = true;
            }
        }
        Ok(tokens)
    }

    /// Adds the tokens of one line to those of the rule's earlier lines.
    fn scan_line(&self, line: Span, tokens: &mut Vec<Token>) -> Result<()> {
        let first_of_line = tokens.len();
        // The place of each `(` whose arguments are being read.
        let mut open_calls = Vec::new();
        let mut done = 0;
        while let Some(gap) = line.text[done..].find(|c: char| !c.is_whitespace()) {
            done += gap;
            let rest = &line.text[done..];
            let at = line.at + done;
            let follows_symbol = tokens
                .last()
                .is_some_and(|last| !last.kind.begins_alternative());
            let is_glued = gap == 0 && follows_symbol;

            if let Some(comment) = rest.strip_prefix('#') {
                let is_whole_alternative = !follows_symbol && comment.trim().is_empty();
                let precedes_bar = comment.trim().starts_with('|');
                let is_in_word = is_glued && self.splitting.is_by_character();
                if is_whole_alternative || precedes_bar || is_in_word {
                    refuse!(
                        at,
                        "this `#` may be a letter or begin a comment; \
                         put a letter in quotes, and a space before a comment and words in it"
                    );
                }
                break;
            }

            let (kind, Lexeme { text, length }) = self.token(&Context {
                rest,
                at,
                previous: tokens[first_of_line..].last(),
                is_glued,
                is_in_call: !open_calls.is_empty(),
            })?;
            if text.len() > NAME_BYTES {
                refuse!(
                    at,
                    "this symbol is over the length limit of {NAME_BYTES} bytes"
                );
            }
            if kind == Kind::Open {
                if open_calls.len() == GRAMMAR_NODES {
                    refuse!(at, "this call is over the nesting limit of {GRAMMAR_NODES}");
                }
                open_calls.push(at);
            } else if kind == Kind::Close {
                open_calls.pop();
            }
            tokens.push(Token {
                kind,
                text,
                at,
                is_glued,
                ends_line: false,
            });
            done += length;
        }

        if let Some(&at) = open_calls.last() {
            refuse!(at, "this `(` is not closed on its line");
        }
        Ok(())
    }

    fn token(&self, context: &Context) -> Result<(Kind, Lexeme)> {
        let Context { rest, at, .. } = *context;
        if let Some(kind) = self.punctuation(context)? {
            return Ok((kind, Lexeme::new(&rest[..1], 1)));
        }
        if self.is_at_index(context) {
            let Some(end) = rest.find(']') else {
                refuse!(at, "this `[` is not closed; a letter needs quotes");
            };
            let text = index(&rest[1..end], at)?;
            return Ok((Kind::Index, Lexeme::new(text, end + 1)));
        }
        if let Some(arrow) = ARROWS.iter().find(|&arrow| rest.starts_with(arrow)) {
            refuse!(
                at,
                "this line has a second arrow; \
                 give each rule its own line, or write a letter as `'{arrow}'`"
            );
        }

        match quoted(rest) {
            Quotes::Closed(lexeme) => return Ok((Kind::Quoted, lexeme)),
            Quotes::Unclosed => {
                let advice = r#"a quote as a letter is `"'"`, and a backslash `'\\'`"#;
                refuse!(at, "these quotes are not closed on their line; {advice}");
            }
            Quotes::Absent => {}
        }
        if let Some(lexeme) = angled(rest) {
            return Ok((Kind::Angled, lexeme));
        }

        let length = match self.splitting {
            Splitting::AtSpaces => self.length_of_symbol(context),
            Splitting::ByCharacter => self.length_of_character(context),
        };
        Ok((Kind::Bare, Lexeme::new(plain(&rest[..length]), length)))
    }

    /// The kind of the next character, if it is a bar or a macro's punctuation.
    fn punctuation(&self, context: &Context) -> Result<Option<Kind>> {
        let follows_macro = || {
            context
                .previous_name()
                .is_some_and(|name| self.nonterminals.is_macro(name))
        };
        let kind = match context.rest.as_bytes() {
            [b'|', b'|', ..] => refuse!(
                context.at,
                "`||` may be a letter or an empty alternative; write `'||'` or `| ε |`"
            ),
            [b'|', ..] => Kind::Bar,
            [b'(', ..] if follows_macro() => Kind::Open,
            [b'(', ..] if context.is_in_call => {
                refuse!(
                    context.at,
                    "in an argument, a `(` that calls no macro needs quotes"
                )
            }
            [b',', ..] if context.is_in_call => Kind::Comma,
            [b')', ..] if context.is_in_call => Kind::Close,
            _ => return Ok(None),
        };
        Ok(Some(kind))
    }

    /// An index touches its nonterminal. Under `--letters` so does any letter, and there `[` begins
    /// an index only if some rule pops one.
    fn is_at_index(&self, context: &Context) -> bool {
        let has_indices = self.nonterminals.any_pops || !self.splitting.is_by_character();
        has_indices
            && context.is_glued
            && context.rest.starts_with('[')
            && context
                .previous_name()
                .is_some_and(|name| self.nonterminals.contains(name))
    }

    /// The length of a bare symbol under `--letters`: one character, with as many of the primes
    /// after it as make it a nonterminal.
    fn length_of_character(&self, context: &Context) -> usize {
        let rest = context.rest;
        for word in WHOLE_WORDS.iter().chain(&NOTHINGS) {
            if let Some(after) = rest.strip_prefix(word)
                && !context.is_glued
                && !after.starts_with(char::is_alphanumeric)
            {
                return word.len();
            }
        }

        let mut length = 0;
        for (at, c) in rest.char_indices().take(NAME_BYTES) {
            let end = at + c.len_utf8();
            if at == 0 {
                length = end;
            } else if !PRIMES.contains(&c) {
                break;
            } else if self.nonterminals.contains(&plain(&rest[..end])) {
                length = end;
            }
        }
        length
    }

    /// The length of a bare symbol without `--letters`.
    fn length_of_symbol(&self, context: &Context) -> usize {
        for (at, c) in context.rest.char_indices().skip(1) {
            if at > WRITTEN_BYTES || self.ends_symbol(context, at, c) {
                return at;
            }
        }
        context.rest.len()
    }

    /// Whether the character `c`, which is `length` bytes into a bare symbol, is no part of it.
    fn ends_symbol(&self, context: &Context, length: usize, c: char) -> bool {
        let (symbol, after) = context.rest.split_at(length);
        match c {
            '\'' | '’' => {
                let is_prime = symbol.ends_with(char::is_alphanumeric) || symbol.ends_with(PRIMES);
                !is_prime
            }
            '(' => context.is_in_call || self.nonterminals.is_macro(&plain(symbol)),
            '[' => self.nonterminals.contains(&plain(symbol)),
            ',' | ')' => context.is_in_call,
            '<' | '⟨' => angled(after).is_some(),
            _ => {
                c.is_whitespace()
                    || ENDS_SYMBOL.contains(c)
                    || ARROWS.iter().any(|arrow| after.starts_with(arrow))
            }
        }
    }
}

impl Context<'_> {
    /// The text of the token before, if that could be a nonterminal.
    fn previous_name(&self) -> Option<&str> {
        match self.previous {
            Some(token) if token.kind.is_name() => Some(&token.text),
            _ => None,
        }
    }
}
