//! Why a grammar is refused, and where.

use std::fmt;

/// Why a grammar was refused. It displays as `line:column: cause`, or as the cause alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub(super) place: Option<(usize, usize)>,
    pub(super) cause: String,
    /// Whether the fault is in the text of an option's question, and not in the grammar's file.
    pub(crate) in_option: bool,
}

impl ReadError {
    /// The line and column, from 1, in the grammar or in the question that is at fault. A fault in the
    /// other options or in the file as a whole has none.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.place
    }

    /// The message as `file:line:column: cause`, or as `file: cause`.
    pub fn in_file(&self, file: impl fmt::Display) -> String {
        format!("{file}:{}{self}", if self.place.is_some() { "" } else { " " })
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Some((line, column)) => write!(f, "{line}:{column}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for ReadError {}

/// An error whose place is still a byte offset in the decoded text.
pub struct Fault {
    pub at: Option<usize>,
    pub cause: String,
}

pub fn fail<T>(at: impl Into<Option<usize>>, cause: impl Into<String>) -> Result<T, Fault> {
    Err(Fault { at: at.into(), cause: cause.into() })
}
