//! Tokens and comments of the three formats.

use super::error::{Fault, bail, ensure};
use super::source::Format::{self, Hog, Hrs, Inf};
use super::spelling::{ascii, spelt};
use super::words::unquoted;
use hopump_kernel::grammar::names::{is_terminal_name, is_variable_name, name_of, quote, text_of};
use hopump_kernel::limits::NAME_BYTES;

/// How a section of a `.hrs` file begins: in HorSat2 and TRecS, and in their relatives for parity automata.
const HRS_HEADERS: [&str; 3] = ["%BEGIN", "%HORS", "%GRAMMAR"];

/// What begins a comment in any notation that users may be used to.
const COMMENTS: [&str; 7] = ["#", "//", "/*", "(*", "--", "% ", "%%"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Upper,
    Lower,
    /// A terminal in quotes, or a letter of a word that an option gives.
    Letter,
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

impl Token<'_> {
    /// How a certificate spells it.
    pub fn name(&self) -> String {
        if self.kind == Kind::Letter {
            name_of(&text_of(self.text))
        } else {
            self.text.into()
        }
    }
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    text: &'a str,
    pub format: Format,
    /// In an option about words there are no comments, and all but these signs and spaces make letters.
    signs: Option<&'static str>,
    /// The token that the parser is looking at.
    pub next: Token<'a>,
    /// Where the token before it ends.
    pub last_end: usize,
    /// Where the last token of an earlier line ends: the likely place of a missing full stop.
    pub last_line_end: usize,
}

impl<'a> Lexer<'a> {
    /// Begins at the offset `at`.
    pub fn new(
        text: &'a str,
        at: usize,
        format: Format,
        signs: Option<&'static str>,
    ) -> Result<Self, Fault> {
        let next = Token {
            kind: Kind::End,
            text: "",
            at,
        };
        let mut lexer = Lexer {
            text,
            format,
            signs,
            next,
            last_end: 0,
            last_line_end: 0,
        };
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
        let word = || {
            rest.char_indices()
                .skip(1)
                .find(|c| !continues_name(c.1))
                .map_or(rest.len(), |c| c.0)
        };
        let letter = |c: char| spelt(c)?.chars().next().filter(char::is_ascii_alphabetic);
        let ends_letter =
            |c: char| c.is_whitespace() || self.signs.is_none_or(|signs| signs.contains(c));
        let (kind, length) = match rest.chars().next().map(|c| letter(c).unwrap_or(c)) {
            None => (Kind::End, 0),
            Some('"') if self.format == Hog => {
                (Kind::Letter, rest.find(unquoted()).map_or(1, |end| end + 1))
            }
            Some(c) if !ends_letter(c) => {
                (Kind::Letter, rest.find(ends_letter).unwrap_or(rest.len()))
            }
            Some('A'..='Z') => (Kind::Upper, word()),
            Some('a'..='z' | '_') => (Kind::Lower, word()),
            Some('0'..='9') => (Kind::Number, word()),
            Some('%') => (Kind::Directive, word()),
            Some('-') if rest.starts_with("->") => (Kind::Arrow, 2),
            Some(c @ ('=' | '→' | '⟶')) => (Kind::Arrow, c.len_utf8()),
            Some(c @ ('\\' | 'λ' | '𝜆')) => (Kind::Sign('λ'), c.len_utf8()),
            Some(c) => (Kind::Sign(c), c.len_utf8()),
        };
        let text = &rest[..length];
        if kind == Kind::Letter {
            let is_closed =
                !text.starts_with('"') || quote(&text_of(text)) == text && !text.contains('\n');
            ensure!(
                is_closed,
                at,
                r#"quotes must close on their line, and `\` goes only before `\` or `"`"#
            );
            let is_legible = length > NAME_BYTES || is_terminal_name(&name_of(&text_of(text)));
            ensure!(
                is_legible,
                at,
                "a terminal cannot be empty, or have a control character"
            );
        }
        let fits = length <= NAME_BYTES
            && (text.is_ascii() || kind == Kind::Letter || ascii(text).len() <= NAME_BYTES);
        ensure!(
            fits,
            at,
            "this name is over the length limit of {NAME_BYTES} bytes"
        );
        Ok(std::mem::replace(&mut self.next, Token { kind, text, at }))
    }

    /// Passes the next token if it could be a terminal, and gives it without needless quotes.
    pub fn terminal(&mut self) -> Result<Option<Token<'a>>, Fault> {
        let Some(token) = self.accept(Kind::Letter)? else {
            return self.accept(Kind::Lower);
        };
        let inner = token
            .text
            .strip_prefix('"')
            .and_then(|it| it.strip_suffix('"'));
        Ok(Some(Token {
            text: inner
                .filter(|it| is_variable_name(it))
                .unwrap_or(token.text),
            ..token
        }))
    }

    /// Whether the next token is this word, and a full stop follows it.
    pub fn at_sentence(mut self, word: &str) -> bool {
        self.next.text == word && self.advance().is_ok() && self.next.kind == Kind::Sign('.')
    }

    /// Whether the next token is the first of its line.
    pub fn at_new_line(&self) -> bool {
        self.last_line_end == self.last_end
    }

    /// Passes the next token if it is of this kind.
    pub fn accept(&mut self, kind: Kind) -> Result<Option<Token<'a>>, Fault> {
        (self.next.kind == kind).then(|| self.advance()).transpose()
    }

    /// Passes this sign if it comes next, and says whether it did.
    pub fn sign(&mut self, sign: char) -> Result<bool, Fault> {
        Ok(self.accept(Kind::Sign(sign))?.is_some())
    }

    /// Passes the next token, which must be the one `wanted`.
    pub fn pass(&mut self, is_wanted: bool, wanted: &str) -> Result<Token<'a>, Fault> {
        if is_wanted {
            self.advance()
        } else {
            self.unexpected(wanted)
        }
    }

    /// Where a lower-case name is wanted, it is a terminal's.
    pub fn expect(&mut self, kind: Kind, wanted: &str) -> Result<Token<'a>, Fault> {
        self.pass(
            self.next.kind == kind || (kind, self.next.kind) == (Kind::Lower, Kind::Letter),
            wanted,
        )
    }

    /// Passes a number, which must be at most `most`.
    pub fn number(&mut self, wanted: &str, most: u32) -> Result<u32, Fault> {
        let Token { text, at, .. } = self.expect(Kind::Number, wanted)?;
        let number = text.parse().ok().filter(|&number| number <= most);
        number.map_or_else(
            || {
                bail!(
                    at,
                    "expected {wanted} up to the limit of {most}, found `{text}`"
                )
            },
            Ok,
        )
    }

    /// Passes the full stop that ends a directive or a declaration.
    pub fn full_stop(&mut self) -> Result<(), Fault> {
        let is_missing = self.next.kind == Kind::End || self.at_new_line() && self.next.text != ".";
        ensure!(
            !is_missing,
            self.last_end,
            "missing full stop `.` at the end of this line"
        );
        self.expect(Kind::Sign('.'), "a full stop `.`").map(drop)
    }

    pub fn unexpected<T>(&self, wanted: &str) -> Result<T, Fault> {
        let Token { kind, text, at } = self.next;
        let found = match kind {
            Kind::End => "the end of the file".into(),
            Kind::Sign(c) if c != 'λ' && !c.is_ascii_graphic() => {
                format!(
                    "the character `{}` (U+{:04X})",
                    c.escape_debug(),
                    u32::from(c)
                )
            }
            _ => format!("`{text}`"),
        };
        let is_letter = |c: char| c != 'λ' && c.is_alphanumeric();
        let comment = COMMENTS
            .iter()
            .any(|mark| self.text[at..].starts_with(mark));
        let hint = match (self.format, kind) {
            (Hog, _) if comment => {
                "; in the .hog format a comment runs from `#` to the end of the line"
            }
            (Hrs, _) if comment => "; in the .hrs format a comment is `/* ... */`",
            (Inf, _) if comment => "; in the .inf format a comment is `(* ... *)`",
            (Hog | Inf, Kind::Number) => "; a name begins with a letter",
            (Hrs, Kind::Sign('|' | '+')) => "; in the .hrs format a choice is `br s t`",
            (Inf, Kind::Sign('|' | '+')) => "; in the .inf format a choice is `b s t`",
            (_, Kind::Sign(',')) => "; spaces, not commas, separate names and arguments",
            (_, Kind::Sign(c)) if is_letter(c) => {
                "; a name cannot have this letter, so spell it in ASCII"
            }
            _ => "",
        };
        bail!(at, "expected {wanted}, found {found}{hint}")
    }

    fn skip_blanks(&self, from: usize) -> Result<usize, Fault> {
        let mut rest = &self.text[from..];
        loop {
            rest = rest.trim_start();
            let at = self.text.len() - rest.len();
            let opens = match self.format {
                Hog => rest.starts_with('#') && self.signs.is_none(),
                // An automaton's `\/` may have a comment right behind it.
                Hrs => {
                    rest.starts_with("/*")
                        || rest.starts_with("//") && !self.text[..at].ends_with('\\')
                }
                Inf => rest.starts_with("(*"),
            };
            match opens.then(|| comment(rest)) {
                Some(Some(length)) => rest = &rest[length..],
                Some(None) => bail!(at, "this comment is never closed (comments nest)"),
                None => return Ok(at),
            }
        }
    }
}

fn continues_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '\'' || spelt(c).is_some()
}

/// No `.hog` file has these marks. Opening comments of every kind are passed over, so that one of the
/// wrong kind gets the advice for the format that the file is in.
pub fn detect(text: &str) -> Format {
    let whole = text.trim_start();
    let mut text = whole;
    while COMMENTS.iter().any(|mark| text.starts_with(mark))
        && let Some(length) = comment(text)
    {
        text = text[length..].trim_start();
    }
    let after_header = text
        .strip_prefix("Grammar")
        .unwrap_or_default()
        .trim_start();
    let opens = |comment, header| whole.starts_with(comment) && whole.contains(header);
    let is_header = |line: &str| {
        HRS_HEADERS
            .iter()
            .any(|header| line.trim_start().starts_with(header))
    };
    match after_header.starts_with(['.', '(']) {
        true => Inf,
        false if text.lines().any(is_header) || opens("/*", "%BEGIN") => Hrs,
        false if opens("(*", "Grammar") => Inf,
        false => Hog,
    }
}

/// The length of the comment that `text` begins with, if it ends.
fn comment(text: &str) -> Option<usize> {
    let (open, close) = match text.as_bytes() {
        [b'/', b'*', ..] => (b"/*", b"*/"),
        [b'(', b'*', ..] => (b"(*", b"*)"),
        _ => return text.find('\n').or(Some(text.len())),
    };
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
