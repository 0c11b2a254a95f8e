//! What is wrong or odd in a word grammar, and where.

use hopump_kernel::grammar::names::is_harmful;
use hopump_reader::place;

/// The most warnings of one kind that are given.
pub const WARNINGS_SHOWN: usize = 5;

/// An error or a warning.
pub struct Fault {
    /// A byte offset in the decoded text.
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

    /// As `line:column: cause`. The cause may quote the file, so its control characters are
    /// escaped.
    pub fn placed(&self, text: &str) -> String {
        let (line, column) = place(text, self.at);
        let mut message = format!("{line}:{column}: ");
        for c in self.cause.chars() {
            if is_harmful(c) {
                message.extend(c.escape_default());
            } else {
                message.push(c);
            }
        }
        message
    }
}

/// Returns a fault at a place. The other arguments are those of `format!`.
macro_rules! refuse {
    ($at:expr, $($cause:tt)+) => {
        return Err($crate::import::fault::Fault::new($at, format!($($cause)+)))
    };
}

pub(super) use refuse;
