//! Why a grammar is refused, and where.

use crate::visible::is_visible;
use std::fmt;

/// An excerpt has up to this many characters on either side of its place.
const EXCERPT_REACH: usize = 40;

/// Why a grammar was refused. It displays as `line:column: cause`, or as the cause alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub(crate) place: Option<(usize, usize)>,
    pub(crate) cause: String,
    #[doc(hidden)]
    pub site: Site,
    /// Two lines: the text around the place, and a caret under the place.
    #[doc(hidden)]
    pub excerpt: Option<Box<[String; 2]>>,
    /// Another way to read the file.
    #[doc(hidden)]
    pub advice: Option<String>,
}

/// The text that a fault is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    /// The grammar's own file.
    Grammar,
    /// The file of `--with` that has this position.
    With(usize),
    /// The question of an option.
    Question,
}

impl ReadError {
    /// The line and column, from 1, in the grammar or in the question that is at fault. A fault in
    /// the other options or in the file as a whole has none.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.place
    }

    /// The message as `file:line:column: cause`, or as `file: cause`.
    pub fn in_file(&self, file: impl fmt::Display) -> String {
        match self.place {
            Some(_) => format!("{file}:{self}"),
            None => format!("{file}: {self}"),
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.place {
            write!(f, "{line}:{column}: ")?;
        }
        write!(f, "{}", self.cause)
    }
}

impl std::error::Error for ReadError {}

/// An error whose place is still a byte offset in the decoded text.
#[derive(Clone)]
pub struct Fault {
    pub at: Option<usize>,
    pub cause: String,
}

impl Fault {
    pub(crate) fn new(at: impl Into<Option<usize>>, cause: String) -> Self {
        let at = at.into();
        Fault { at, cause }
    }

    pub(crate) fn in_text(self, text: &str, site: Site) -> ReadError {
        ReadError {
            place: self.at.map(|at| place(text, at)),
            excerpt: self.at.and_then(|at| excerpt(text, at)).map(Box::new),
            cause: self.cause,
            site,
            advice: None,
        }
    }

    /// Places the fault in the text of a grammar's file.
    pub(crate) fn in_grammar(self, text: &str) -> ReadError {
        self.in_text(text, Site::Grammar)
    }

    /// Places the fault in the text of a question that stands by itself.
    pub(crate) fn in_question(self, text: &str) -> ReadError {
        self.in_text(text, Site::Question)
    }
}

/// The line around a place, and a line with a caret under the place. A blank line gives none.
fn excerpt(text: &str, at: usize) -> Option<[String; 2]> {
    let backwards = within_reach(text[..at].chars().rev());
    let before: String = backwards.chars().rev().collect();
    let before = before.trim_start();
    let line = format!("{before}{}", within_reach(text[at..].chars()));
    if line.trim().is_empty() {
        return None;
    }
    let caret = " ".repeat(before.chars().count()) + "^";
    Some([line.trim_end().into(), caret])
}

/// The first of these characters, up to the end of their line. One that cannot be seen is replaced.
fn within_reach(characters: impl Iterator<Item = char>) -> String {
    let mut shown = String::new();
    for (position, c) in characters.take_while(|&c| c != '\n').enumerate() {
        if position == EXCERPT_REACH {
            return shown + "…";
        }
        shown.push(match c {
            '\t' => ' ',
            _ if is_visible(c) => c,
            _ => char::REPLACEMENT_CHARACTER,
        });
    }
    shown
}

/// The line and column of a byte offset. Both count from 1, and columns count characters.
pub fn place(text: &str, at: usize) -> (usize, usize) {
    let mut line = 1;
    let mut column = 1;
    for c in text[..at].chars() {
        if c == '\n' {
            line += 1;
            column = 1;
        } else {
            column += 1;
        }
    }
    (line, column)
}

/// Returns a fault at a byte offset, or at `None`. The other arguments are those of `format!`.
macro_rules! bail {
    ($at:expr, $($cause:tt)+) => {
        return Err($crate::error::Fault::new($at, format!($($cause)+)))
    };
}

pub(crate) use bail;
