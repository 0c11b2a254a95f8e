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
    /// The line and column, from 1, in the grammar or in the question that is at fault. A fault in the
    /// other options or in the file as a whole has none.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.place
    }

    /// The message as `file:line:column: cause`, or as `file: cause`.
    pub fn in_file(&self, file: impl fmt::Display) -> String {
        format!(
            "{file}:{}{self}",
            if self.place.is_some() { "" } else { " " }
        )
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self
            .place
            .map_or(String::new(), |(line, column)| format!("{line}:{column}: "));
        write!(f, "{place}{}", self.cause)
    }
}

impl std::error::Error for ReadError {}

/// An error whose place is still a byte offset in the decoded text.
pub struct Fault {
    pub at: Option<usize>,
    pub cause: String,
}

impl Fault {
    pub fn placed(self, text: &str, in_option: bool) -> ReadError {
        ReadError {
            place: self.at.map(|at| place(text, at)),
            cause: self.cause,
            in_option,
        }
    }
}

/// The line and column of a byte offset. Both count from 1, and columns count characters.
pub fn place(text: &str, at: usize) -> (usize, usize) {
    let next = |(line, column), c| {
        if c == '\n' {
            (line + 1, 1)
        } else {
            (line, column + 1)
        }
    };
    text[..at].chars().fold((1, 1), next)
}

/// Returns a fault at a place, or at `None`. The other arguments are those of `format!`.
macro_rules! bail {
    ($at:expr, $($cause:tt)+) => {
        return Err(Fault { at: $at.into(), cause: format!($($cause)+) })
    };
}

/// Bails unless the condition holds.
macro_rules! ensure {
    ($holds:expr, $($fault:tt)+) => {
        if !$holds {
            $crate::error::bail!($($fault)+)
        }
    };
}

pub(crate) use {bail, ensure};
