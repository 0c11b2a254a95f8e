//! What is wrong or odd in a word grammar, and where.

use crate::visible::escape_where;
use hopump_kernel::grammar::names::is_harmful;

/// The most warnings of one kind that are given.
pub const WARNINGS_SHOWN: usize = 5;

/// An error or a warning.
#[derive(Clone)]
pub struct Fault {
    /// A byte offset in the text of all files.
    pub at: usize,
    pub cause: String,
    /// Whether the file does not even have the outline of a word grammar, and so is probably in
    /// another notation.
    pub is_foreign: bool,
}

pub type Result<T> = std::result::Result<T, Fault>;

impl Fault {
    pub fn new(at: usize, cause: impl Into<String>) -> Self {
        Fault {
            at,
            cause: cause.into(),
            is_foreign: false,
        }
    }

    pub fn foreign(at: usize, cause: impl Into<String>) -> Self {
        Fault {
            at,
            cause: cause.into(),
            is_foreign: true,
        }
    }

    /// The cause may quote the file, so its control characters are escaped.
    pub fn escaped_cause(&self) -> String {
        escape_where(&self.cause, is_harmful)
    }
}

/// Returns a fault at a place. The other arguments are those of `format!`.
macro_rules! refuse {
    ($at:expr, $($cause:tt)+) => {
        return Err($crate::word_grammar::fault::Fault::new($at, format!($($cause)+)))
    };
}

pub(crate) use refuse;
