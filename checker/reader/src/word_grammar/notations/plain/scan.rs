//! The tokens of a rule's right side. A sign is punctuation only where the left sides make it so:
//! `(` opens arguments after a macro, and is a letter elsewhere.

use super::nonterminals::Nonterminals;
use super::outline::Rule;
use super::spelling::{
    ARROWS, Lexeme, NOTHINGS, PRIMES, Quotes, Settings, Splitting, Terminals, angled, plain, quoted,
};
use super::strings::quoted_string;
use crate::cursor::Span;
use crate::word_grammar::fault::{Result, refuse};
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
    /// The brackets of `T[g]`. Once `stacks` has read them, the index that is pushed.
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
    /// The bytes that it takes up in the file.
    pub length: usize,
    /// Whether it touches the symbol before it.
    pub is_glued: bool,
    pub ends_line: bool,
}

impl Token {
    /// A name, with its angle brackets if it has them.
    pub fn spelt(&self) -> String {
        if self.kind == Kind::Angled {
            return format!("<{}>", self.text);
        }
        self.text.clone()
    }
}

/// A comment on a line of a rule.
pub struct Comment<'a> {
    /// What follows the `#`.
    pub text: &'a str,
    /// The place of the `#`.
    pub at: usize,
    pub position: Position,
}

/// Where a comment stands in its rule.
#[derive(Clone, Copy)]
pub enum Position {
    BeginsAlternative,
    AfterFullStop,
    TouchesBareSymbol,
    TouchesPrime,
    AfterSymbol,
}

pub struct Scanner<'a, 'text> {
    pub nonterminals: &'a Nonterminals,
    pub settings: Settings,
    /// Those of the rules so far.
    pub comments: Vec<Comment<'text>>,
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

impl<'text> Scanner<'_, 'text> {
    pub fn scan(&mut self, rule: &Rule<'text>) -> Result<Vec<Token>> {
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
    fn scan_line(&mut self, line: Span<'text>, tokens: &mut Vec<Token>) -> Result<()> {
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
                self.comment(comment, at, tokens.last())?;
                break;
            }

            let (kind, Lexeme { text, length }) = self.token(&Context {
                rest,
                at,
                previous: tokens[first_of_line..].last(),
                is_glued,
                is_in_call: !open_calls.is_empty(),
            })?;
            self.check_length(kind, &text, at)?;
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
                length,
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

    /// `text` follows the `#` at this place, and `last` is the rule's token before that.
    fn comment(&mut self, text: &'text str, at: usize, last: Option<&Token>) -> Result<()> {
        let symbol = last.filter(|last| !last.kind.begins_alternative());
        let is_glued = symbol.is_some_and(|symbol| symbol.at + symbol.length == at);
        let is_whole_alternative = symbol.is_none() && text.trim().is_empty();
        let precedes_bar = text.trim().starts_with('|');
        let is_in_word = is_glued && self.settings.splitting.is_by_character();
        if is_whole_alternative || precedes_bar || is_in_word {
            let letter = self.settings.terminals.noun();
            refuse!(
                at,
                "this `#` may be a {letter} or begin a comment; \
                 put a {letter} in quotes, and a space before a comment and words in it"
            );
        }

        let position = match symbol {
            None => Position::BeginsAlternative,
            Some(symbol) if symbol.kind != Kind::Bare => Position::AfterSymbol,
            Some(symbol) if symbol.text.ends_with('.') => Position::AfterFullStop,
            Some(symbol) if is_glued && symbol.text.ends_with('\'') => Position::TouchesPrime,
            Some(_) if is_glued => Position::TouchesBareSymbol,
            Some(_) => Position::AfterSymbol,
        };
        self.comments.push(Comment { text, at, position });
        Ok(())
    }

    /// A string in quotes is no name, and has no limit of its own.
    fn check_length(&self, kind: Kind, text: &str, at: usize) -> Result<()> {
        if text.len() <= NAME_BYTES {
            return Ok(());
        }
        let advice = match (self.settings.terminals, kind) {
            (Terminals::Strings, Kind::Quoted) => return Ok(()),
            (Terminals::Strings, Kind::Bare) => "; put a longer terminal in quotes",
            (Terminals::Strings | Terminals::Letters, _) => "",
        };
        refuse!(
            at,
            "this symbol is over the length limit of {NAME_BYTES} bytes{advice}"
        )
    }

    fn token(&self, context: &Context) -> Result<(Kind, Lexeme)> {
        let Context { rest, at, .. } = *context;
        let letter = self.settings.terminals.noun();
        if let Some(kind) = self.punctuation(context)? {
            return Ok((kind, Lexeme::new(&rest[..1], 1)));
        }
        if self.is_at_index(context) {
            let Some(end) = rest.find(']') else {
                refuse!(at, "this `[` is not closed; a {letter} needs quotes");
            };
            let text = rest[1..end].trim();
            return Ok((Kind::Index, Lexeme::new(text, end + 1)));
        }
        if let Some(arrow) = ARROWS.iter().find(|&arrow| rest.starts_with(arrow)) {
            refuse!(
                at,
                "this line has a second arrow; \
                 give each rule its own line, or write a {letter} as `'{arrow}'`"
            );
        }

        let quotes = match self.settings.terminals {
            Terminals::Letters => quoted(rest),
            Terminals::Strings => quoted_string(rest, at)?,
        };
        match quotes {
            Quotes::Closed(lexeme) => return Ok((Kind::Quoted, lexeme)),
            Quotes::Unclosed => {
                let advice = format!(r#"a quote as a {letter} is `"'"`, and a backslash `'\\'`"#);
                refuse!(at, "these quotes are not closed on their line; {advice}");
            }
            Quotes::Absent => {}
        }
        if let Some(lexeme) = angled(rest) {
            return Ok((Kind::Angled, lexeme));
        }

        let length = match self.settings.splitting {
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
                "`||` may be a {} or an empty alternative; write `'||'` or `| ε |`",
                self.settings.terminals.noun()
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
    /// an index only if some left side has one.
    fn is_at_index(&self, context: &Context) -> bool {
        let has_indices = self.nonterminals.any_pops || !self.settings.splitting.is_by_character();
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
