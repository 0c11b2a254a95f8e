//! The ways to end without a theorem.

use super::console::shown;
use std::fmt::Display;
use std::path::Path;

/// Stands before each line of an excerpt.
const MARGIN: &str = "\n  | ";

/// Each has its exit status.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Rejected = 1,
    Error = 2,
    Unknown = 3,
}

#[derive(Clone)]
pub struct Failure {
    pub kind: Kind,
    pub message: String,
}

impl Failure {
    pub fn rejected(message: impl Display) -> Self {
        Failure {
            kind: Kind::Rejected,
            message: message.to_string(),
        }
    }

    pub fn error(message: impl Display) -> Self {
        Failure {
            kind: Kind::Error,
            message: message.to_string(),
        }
    }

    pub fn unknown(message: impl Display) -> Self {
        Failure {
            kind: Kind::Unknown,
            message: message.to_string(),
        }
    }

    pub fn at(self, path: &Path) -> Self {
        Failure {
            message: format!("{}: {}", shown(path), self.message),
            ..self
        }
    }

    /// Adds the line that is at fault, and one with a caret under the place.
    pub fn with_excerpt(mut self, [line, caret]: &[String; 2]) -> Self {
        self.message += &format!("{MARGIN}{line}{MARGIN}{caret}");
        self
    }

    /// The message on one line, where a caret would point at nothing.
    pub fn on_one_line(&self) -> String {
        let mut parts = self.message.split(MARGIN);
        let mut text = parts.next().unwrap_or_default().replace("\n  ", "; ");
        if let Some(line) = parts.next() {
            text += &format!("; in: {line}");
        }
        text
    }

    pub fn verdict(&self) -> &'static str {
        match self.kind {
            Kind::Rejected => "rejected",
            Kind::Error => "error",
            Kind::Unknown => "unknown",
        }
    }
}
