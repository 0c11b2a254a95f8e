//! Tokens and comments of the three formats.

use super::error::{Fault, fail};
use super::source::Format;
use crate::limits::NAME_BYTES;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Upper,
    Lower,
    Number,
    Directive,
    Arrow,
    /// Any other character. The parser decides whether it is allowed.
    Sign(char),
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: usize,
}

pub struct Lexer<'a> {
    text: &'a str,
    pub format: Format,
    /// The token that the parser is looking at.
    pub next: Token<'a>,
    /// Where the token before it ends.
    pub last_end: usize,
    /// Where the last token of an earlier line ends: the likely place of a missing full stop.
    pub last_line_end: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Result<Self, Fault> {
        let next = Token { kind: Kind::End, text: "", at: 0 };
        let mut lexer = Lexer { text, format: detect(text), next, last_end: 0, last_line_end: 0 };
        lexer.advance()?;
        Ok(lexer)
    }

    /// Moves on by one token, and returns the one that was passed.
    pub fn advance(&mut self) -> Result<Token<'a>, Fault> {
        self.last_end = self.next.at + self.next.text.len();
        let at = self.skip_blanks(self.last_end)?;
        if self.text[self.last_end..at].contains('\n') {
            self.last_line_end = self.last_end;
        }
        let rest = &self.text[at..];
        let word = || 1 + rest.bytes().skip(1).take_while(|&b| continues_name(b)).count();
        let (kind, length) = match rest.chars().next() {
            None => (Kind::End, 0),
            Some('A'..='Z') => (Kind::Upper, word()),
            Some('a'..='z' | '_') => (Kind::Lower, word()),
            Some('0'..='9') => (Kind::Number, word()),
            Some('%') => (Kind::Directive, word()),
            Some('-') if rest.starts_with("->") => (Kind::Arrow, 2),
            Some(c @ ('=' | '→' | '⟶')) => (Kind::Arrow, c.len_utf8()),
            Some(c @ ('\\' | 'λ' | '𝜆')) => (Kind::Sign('λ'), c.len_utf8()),
            Some(c) => (Kind::Sign(c), c.len_utf8()),
        };
        if length > NAME_BYTES {
            return fail(at, format!("this name is over the length limit of {NAME_BYTES} bytes"));
        }
        Ok(std::mem::replace(&mut self.next, Token { kind, text: &rest[..length], at }))
    }

    /// Passes the next token if it is of this kind.
    pub fn accept(&mut self, kind: Kind) -> Result<Option<Token<'a>>, Fault> {
        (self.next.kind == kind).then(|| self.advance()).transpose()
    }

    pub fn expect(&mut self, kind: Kind, wanted: &str) -> Result<Token<'a>, Fault> {
        if self.next.kind == kind { self.advance() } else { self.unexpected(wanted) }
    }

    /// Passes the full stop that ends a directive or a declaration.
    pub fn full_stop(&mut self) -> Result<(), Fault> {
        if self.next.kind != Kind::Sign('.')
            && (self.last_line_end == self.last_end || self.next.kind == Kind::End)
        {
            return fail(self.last_end, "missing full stop `.` at the end of this line");
        }
        self.expect(Kind::Sign('.'), "a full stop `.`").map(drop)
    }

    pub fn unexpected<T>(&self, wanted: &str) -> Result<T, Fault> {
        let Token { kind, text, at } = self.next;
        let found = match kind {
            Kind::End => "the end of the file".into(),
            Kind::Sign(c) if c != 'λ' && !c.is_ascii_graphic() => {
                format!("the character `{}` (U+{:04X})", c.escape_debug(), u32::from(c))
            }
            _ => format!("`{text}`"),
        };
        let comment =
            ["#", "//", "/*", "(*", "--", "% "].iter().any(|mark| self.text[at..].starts_with(mark));
        let hint = match (self.format, kind) {
            (Format::Hog, _) if comment => "; in the .hog format a comment starts with `#`",
            (Format::Hrs, _) if comment => "; in the .hrs format a comment is `/* ... */`",
            (Format::Inf, _) if comment => "; in the .inf format a comment is `(* ... *)`",
            (Format::Hrs, Kind::Sign(',')) => "; pairs are not supported",
            (Format::Hrs, Kind::Number) => "; numbers, as used by `_case`, are not supported",
            (Format::Hrs, Kind::Sign('|' | '+')) => "; in the .hrs format a choice is `br s t`",
            (Format::Inf, Kind::Sign('|' | '+')) => "; in the .inf format a choice is `b s t`",
            (_, Kind::Sign(',')) => "; spaces, not commas, separate names and arguments",
            (_, Kind::Sign(c)) if c != 'λ' && c.is_alphanumeric() => "; names are spelt in ASCII",
            _ => "",
        };
        fail(at, format!("expected {wanted}, found {found}{hint}"))
    }

    fn skip_blanks(&self, from: usize) -> Result<usize, Fault> {
        let mut rest = &self.text[from..];
        loop {
            rest = rest.trim_start();
            let at = self.text.len() - rest.len();
            let length = match self.format {
                Format::Hog if rest.starts_with('#') => rest.find('\n').or(Some(rest.len())),
                Format::Hrs if rest.starts_with("/*") => nested_comment(rest, b"/*", b"*/"),
                Format::Inf if rest.starts_with("(*") => nested_comment(rest, b"(*", b"*)"),
                _ => return Ok(at),
            };
            let Some(length) = length else {
                return fail(at, "this comment is never closed (comments nest)");
            };
            rest = &rest[length..];
        }
    }
}

fn continues_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\''
}

/// No `.hog` file can begin in any of these ways.
fn detect(text: &str) -> Format {
    let text = text.trim_start();
    let after_header = text.strip_prefix("Grammar").unwrap_or_default().trim_start();
    let opens = |comment, header| text.starts_with(comment) && text.contains(header);
    if text.starts_with("%BEGIN") || opens("/*", "%BEGIN") {
        Format::Hrs
    } else if after_header.starts_with(['.', '(']) || opens("(*", "Grammar") {
        Format::Inf
    } else {
        Format::Hog
    }
}

/// The length of the comment that `text` begins with, if it ends.
fn nested_comment(text: &str, open: &[u8; 2], close: &[u8; 2]) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            pair if pair == open => (depth, at) = (depth + 1, at + 2),
            pair if pair == close => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}
