//! What is wrong or odd in a word grammar, and where.

use hopump_check::grammar::names::is_harmful;
use hopump_check::reader::place;

pub struct Fault {
    /// A byte offset in the decoded text.
    pub at: usize,
    pub cause: String,
    /// Whether the file does not even have the outline of a word grammar.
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

    /// As `line:column: cause`.
    pub fn placed(&self, text: &str) -> String {
        let (line, column) = place(text, self.at);
        let cause = self.cause.chars().map(|c| match is_harmful(c) {
            true => c.escape_default().to_string(),
            false => c.to_string(),
        });
        format!("{line}:{column}: {}", String::from_iter(cause))
    }
}

/// Returns a fault at a place. The other arguments are those of `format!`.
macro_rules! refuse {
    ($at:expr, $($cause:tt)+) => {
        return Err($crate::import::fault::Fault::new($at, format!($($cause)+)))
    };
}

pub(super) use refuse;
