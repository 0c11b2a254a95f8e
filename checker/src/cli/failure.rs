//! The ways to end without a theorem.

use super::console::shown;
use std::fmt::Display;
use std::path::Path;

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

    pub fn verdict(&self) -> &'static str {
        match self.kind {
            Kind::Rejected => "rejected",
            Kind::Error => "error",
            Kind::Unknown => "unknown",
        }
    }
}
