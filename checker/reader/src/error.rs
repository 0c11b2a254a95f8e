//! Why a grammar is refused, and where.

use std::fmt;

/// Why a grammar was refused. It displays as `line:column: cause`, or as the cause alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub(crate) place: Option<(usize, usize)>,
    pub(crate) cause: String,
    /// Whether the fault is in the text of an option's question, and not in the grammar's file.
    #[doc(hidden)]
    pub in_option: bool,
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
pub struct Fault {
    pub at: Option<usize>,
    pub cause: String,
}

impl Fault {
    pub(crate) fn new(at: impl Into<Option<usize>>, cause: String) -> Self {
        let at = at.into();
        Fault { at, cause }
    }

    /// Places the fault in the text of a grammar's file.
    pub(crate) fn in_grammar(self, text: &str) -> ReadError {
        ReadError {
            place: self.at.map(|at| place(text, at)),
            cause: self.cause,
            in_option: false,
        }
    }

    /// Places the fault in the text of a question that stands by itself.
    pub(crate) fn in_question(self, text: &str) -> ReadError {
        ReadError {
            in_option: true,
            ..self.in_grammar(text)
        }
    }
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
