//! The tokens of the three formats, and of questions.

use crate::comments;
use crate::error::{Fault, bail};
use crate::source::Format;
use crate::spelling::{ascii, spelt};
use crate::words::PATTERN_OPERATORS;
use hopump_kernel::grammar::names::{
    is_terminal_name, is_variable_name, name_of, quote, text_of, unquoted,
};
use hopump_kernel::limits::NAME_BYTES;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    /// A name that begins with a capital.
    Upper,
    /// A name that begins with a small letter or `_`.
    Lower,
    /// A terminal in quotes, or a letter of a word that an option gives.
    Letter,
    Number,
    /// `%`, and the name after it.
    Directive,
    Arrow,
    /// `λ` or `\`.
    Lambda,
    /// Any other character. The parser decides whether it is allowed.
    Sign(char),
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    /// Its byte offset.
    pub at: usize,
}

impl Token<'_> {
    /// How a certificate spells it.
    pub fn name(&self) -> String {
        if self.kind == TokenKind::Letter {
            name_of(&text_of(self.text))
        } else {
            self.text.into()
        }
    }

    fn check_letter(&self) -> Result<(), Fault> {
        let Token { text, at, .. } = *self;
        if text.starts_with('"') && (quote(&text_of(text)) != text || text.contains('\n')) {
            bail!(
                at,
                r#"quotes must close on their line, and `\` goes only before `\` or `"`"#
            );
        }
        // A letter that is too long is left to `check_length`, whose message fits it.
        if text.len() <= NAME_BYTES && !is_terminal_name(&self.name()) {
            bail!(
                at,
                "a terminal cannot be empty, or have a control character"
            );
        }
        Ok(())
    }

    /// A name must fit the limit both as it is written and as a certificate spells it.
    fn check_length(&self) -> Result<(), Fault> {
        let Token { kind, text, at } = *self;
        let is_respelt = kind != TokenKind::Letter && !text.is_ascii();
        if text.len() > NAME_BYTES || (is_respelt && ascii(text).len() > NAME_BYTES) {
            bail!(
                at,
                "this name is over the length limit of {NAME_BYTES} bytes"
            );
        }
        Ok(())
    }
}

/// How a terminal such as `+`, which is not a plain name, is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Letters {
    /// In quotes, as in every file.
    Quoted,
    /// With or without quotes. Only a blank ends a bare letter, and there are no comments.
    BareInWord,
    /// The same, except that an operator of patterns ends a bare letter too.
    BareInPattern,
    /// In quotes, which may hold a class of characters with its escapes.
    Classes,
}

impl Letters {
    fn allows_bare(self, c: char) -> bool {
        match self {
            Letters::Quoted | Letters::Classes => false,
            Letters::BareInWord => !c.is_whitespace(),
            Letters::BareInPattern => !c.is_whitespace() && !PATTERN_OPERATORS.contains(c),
        }
    }
}

/// A place in a text, with one token of lookahead. To look further ahead, advance a copy.
#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    text: &'a str,
    format: Format,
    letters: Letters,
    /// What a message calls the text.
    pub noun: &'static str,
    /// The token that the parser is looking at.
    pub next: Token<'a>,
    /// Where the token before it ends.
    pub last_end: usize,
    /// Where the last token of an earlier line ends: the likely place of a missing full stop.
    pub last_line_end: usize,
}

/// Finding tokens.
impl<'a> Lexer<'a> {
    /// Begins at the offset `at`.
    pub fn new(text: &'a str, at: usize, format: Format, letters: Letters) -> Result<Self, Fault> {
        let placeholder = Token {
            kind: TokenKind::End,
            text: "",
            at,
        };
        let mut lexer = Lexer {
            text,
            format,
            letters,
            noun: "file",
            next: placeholder,
            last_end: 0,
            last_line_end: 0,
        };
        lexer.advance()?;
        Ok(lexer)
    }

    /// Moves on by one token, and returns the one that was passed.
    pub fn advance(&mut self) -> Result<Token<'a>, Fault> {
        let passed = self.next;
        self.last_end = passed.at + passed.text.len();
        let at = self.skip_blanks_and_comments(self.last_end)?;
        if self.text[self.last_end..at].contains('\n') {
            self.last_line_end = self.last_end;
        }
        let (kind, length) = self.scan(&self.text[at..]);
        let text = &self.text[at..at + length];
        let token = Token { kind, text, at };
        let is_closed_class = self.letters == Letters::Classes && text != "\"";
        if kind == TokenKind::Letter && !is_closed_class {
            token.check_letter()?;
        }
        token.check_length()?;
        self.next = token;
        Ok(passed)
    }

    /// The kind and the length of the token that `rest` begins with.
    fn scan(&self, rest: &str) -> (TokenKind, usize) {
        let Some(first) = rest.chars().next() else {
            return (TokenKind::End, 0);
        };
        if first == '"' && self.format == Format::Hog {
            return (TokenKind::Letter, quoted_length(rest));
        }
        if self.letters.allows_bare(first) {
            let end = rest.find(|c| !self.letters.allows_bare(c));
            return (TokenKind::Letter, end.unwrap_or(rest.len()));
        }
        match ascii_initial(first) {
            'A'..='Z' => (TokenKind::Upper, name_length(rest)),
            'a'..='z' | '_' => (TokenKind::Lower, name_length(rest)),
            '0'..='9' => (TokenKind::Number, name_length(rest)),
            '%' => (TokenKind::Directive, name_length(rest)),
            '-' if rest.starts_with("->") => (TokenKind::Arrow, "->".len()),
            '=' | '→' | '⟶' => (TokenKind::Arrow, first.len_utf8()),
            '\\' | 'λ' | '𝜆' => (TokenKind::Lambda, first.len_utf8()),
            _ => (TokenKind::Sign(first), first.len_utf8()),
        }
    }

    /// The offset of the first token at or after `at`.
    fn skip_blanks_and_comments(&self, mut at: usize) -> Result<usize, Fault> {
        loop {
            let rest = self.text[at..].trim_start();
            at = self.text.len() - rest.len();
            if !self.opens_comment(at) {
                return Ok(at);
            }
            let Some(length) = comments::length(rest) else {
                bail!(at, "this comment is never closed (comments nest)");
            };
            at += length;
        }
    }

    fn opens_comment(&self, at: usize) -> bool {
        let (before, rest) = self.text.split_at(at);
        match self.format {
            Format::Hog => rest.starts_with('#') && !self.letters.allows_bare('#'),
            // In `\//* … */`, the first `/` belongs to an automaton's `\/`.
            Format::Hrs if rest.starts_with("//") => !before.ends_with('\\'),
            Format::Hrs => rest.starts_with("/*"),
            Format::Inf => rest.starts_with("(*"),
        }
    }
}

/// Taking tokens. Each `accept` passes the next token only if it fits. Each `expect` refuses the
/// text if it does not, with a message that says what was `wanted`.
impl<'a> Lexer<'a> {
    pub fn at_end(&self) -> bool {
        self.next.kind == TokenKind::End
    }

    /// Whether the next token is the first of its line.
    pub fn at_new_line(&self) -> bool {
        self.last_line_end == self.last_end
    }

    /// Whether the next token is this word, and a full stop follows it.
    pub fn at_sentence(&self, word: &str) -> bool {
        if self.next.text != word {
            return false;
        }
        let mut ahead = *self;
        ahead.advance().is_ok() && ahead.next.kind == TokenKind::Sign('.')
    }

    pub fn accept(&mut self, kind: TokenKind) -> Result<Option<Token<'a>>, Fault> {
        if self.next.kind != kind {
            return Ok(None);
        }
        Ok(Some(self.advance()?))
    }

    pub fn accept_sign(&mut self, sign: char) -> Result<bool, Fault> {
        Ok(self.accept(TokenKind::Sign(sign))?.is_some())
    }

    /// Gives the name without needless quotes, so `"a"` and `a` are one terminal.
    pub fn accept_terminal(&mut self) -> Result<Option<Token<'a>>, Fault> {
        let Some(mut letter) = self.accept(TokenKind::Letter)? else {
            return self.accept(TokenKind::Lower);
        };
        if let Some(opened) = letter.text.strip_prefix('"')
            && let Some(inner) = opened.strip_suffix('"')
            && is_variable_name(inner)
        {
            letter.text = inner;
        }
        Ok(Some(letter))
    }

    /// Passes all of these tokens, or none.
    pub fn accept_sequence(&mut self, texts: &[&str]) -> bool {
        let mut ahead = *self;
        for &text in texts {
            if ahead.next.text != text || ahead.advance().is_err() {
                return false;
            }
        }
        *self = ahead;
        true
    }

    pub fn expect(&mut self, kind: TokenKind, wanted: &str) -> Result<Token<'a>, Fault> {
        if self.next.kind != kind {
            return Err(self.unexpected(wanted));
        }
        self.advance()
    }

    /// Gives the name as it is written, with any quotes.
    pub fn expect_terminal(&mut self, wanted: &str) -> Result<Token<'a>, Fault> {
        match self.next.kind {
            TokenKind::Lower | TokenKind::Letter => self.advance(),
            _ => Err(self.unexpected(wanted)),
        }
    }

    pub fn expect_keyword(&mut self, keyword: &str) -> Result<(), Fault> {
        if self.next.text != keyword {
            return Err(self.unexpected(&format!("`{keyword}`")));
        }
        self.advance()?;
        Ok(())
    }

    pub fn expect_number(&mut self, wanted: &str, most: u32) -> Result<u32, Fault> {
        let Token { text, at, .. } = self.expect(TokenKind::Number, wanted)?;
        match text.parse() {
            Ok(number) if number <= most => Ok(number),
            _ => bail!(
                at,
                "expected {wanted} up to the limit of {most}, found `{text}`"
            ),
        }
    }

    /// Passes the full stop that ends a directive, a declaration or a transition.
    pub fn expect_full_stop(&mut self) -> Result<(), Fault> {
        if self.at_end() || (self.at_new_line() && self.next.text != ".") {
            bail!(
                self.last_end,
                "missing full stop `.` at the end of this line"
            );
        }
        self.expect(TokenKind::Sign('.'), "a full stop `.`")?;
        Ok(())
    }

    /// The fault that the next token is not what was wanted.
    pub fn unexpected(&self, wanted: &str) -> Fault {
        let Token { kind, text, at } = self.next;
        let found = match kind {
            TokenKind::End => format!("the end of the {}", self.noun),
            TokenKind::Sign(c) if !c.is_ascii_graphic() => {
                let code = u32::from(c);
                format!("the character `{}` (U+{code:04X})", c.escape_debug())
            }
            _ => format!("`{text}`"),
        };
        let hint = self.hint();
        Fault::new(at, format!("expected {wanted}, found {found}{hint}"))
    }

    /// Advice for a writer whose unexpected token may be a habit from another notation.
    fn hint(&self) -> &'static str {
        use Format::{Hog, Hrs, Inf};
        if comments::begins(&self.text[self.next.at..]) {
            return match self.format {
                Hog => "; in the .hog format a comment runs from `#` to the end of the line",
                Hrs => "; in the .hrs format a comment is `/* ... */`",
                Inf => "; in the .inf format a comment is `(* ... *)`",
            };
        }
        match (self.format, self.next.kind) {
            (Hog | Inf, TokenKind::Number) => "; a name begins with a letter",
            (Hrs, TokenKind::Sign('|' | '+')) => "; in the .hrs format a choice is `br s t`",
            (Inf, TokenKind::Sign('|' | '+')) => "; in the .inf format a choice is `b s t`",
            (_, TokenKind::Sign(',')) => "; spaces, not commas, separate names and arguments",
            (_, TokenKind::Sign(c)) if c.is_alphanumeric() => {
                "; a name cannot have this letter, so spell it in ASCII"
            }
            _ => "",
        }
    }
}

/// The first letter of a character's spelling, such as `P` for `Φ`, or else the character itself.
fn ascii_initial(c: char) -> char {
    if !c.is_ascii()
        && let Some(spelling) = spelt(c)
        && let Some(initial) = spelling.chars().next()
        && initial.is_ascii_alphabetic()
    {
        return initial;
    }
    c
}

/// The length of the first character and of all after it that continue a name.
fn name_length(text: &str) -> usize {
    for (at, c) in text.char_indices().skip(1) {
        if !continues_name(c) {
            return at;
        }
    }
    text.len()
}

fn continues_name(c: char) -> bool {
    if c.is_ascii() {
        c.is_ascii_alphanumeric() || c == '_' || c == '\''
    } else {
        spelt(c).is_some()
    }
}

/// The length up to and with the closing quote. A quote that is never closed is a token by itself,
/// which `check_letter` refuses.
fn quoted_length(text: &str) -> usize {
    match text.find(unquoted()) {
        Some(closing_quote) => closing_quote + 1,
        None => 1,
    }
}
