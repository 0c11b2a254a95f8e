//! What the user typed, where her question is restated before it is read.

use crate::error::{Fault, ReadError};

/// Leads from a place in the restated text back to one in hers.
#[derive(Clone, Debug)]
pub struct Origin {
    pub typed: String,
    /// For each part, its offset in the restated text and in the typed one. The first ascend.
    parts: Vec<(usize, usize)>,
    /// Those that only the typed text shows, each with its offset there.
    pub doubts: Vec<(usize, String)>,
}

impl Origin {
    /// Places a fault of the restated text in the typed one.
    pub fn placed(&self, mut fault: Fault) -> ReadError {
        fault.at = fault.at.map(|at| self.typed_offset(at));
        fault.in_question(&self.typed)
    }

    pub fn typed_offset(&self, at: usize) -> usize {
        let begun = self.parts.partition_point(|&(start, _)| start <= at);
        self.parts[..begun].last().map_or(0, |&(_, typed)| typed)
    }
}

/// A restated text, while it is written.
pub struct Restatement {
    text: String,
    origin: Origin,
}

impl Restatement {
    pub fn of(typed: &str) -> Self {
        let origin = Origin {
            typed: typed.into(),
            parts: Vec::new(),
            doubts: Vec::new(),
        };
        let text = String::new();
        Restatement { text, origin }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds a part that stands for what is typed `at`.
    pub fn push(&mut self, part: &str, at: usize) {
        self.origin.parts.push((self.text.len(), at));
        self.text += part;
    }

    /// Adds white space, which has no place of its own.
    pub fn push_blank(&mut self, blank: char) {
        self.text.push(blank);
    }

    /// Adds a doubt whose place is in the typed text.
    pub fn doubt(&mut self, at: usize, cause: String) {
        self.origin.doubts.push((at, cause));
    }

    pub fn finish(mut self) -> (String, Origin) {
        self.push("", self.origin.typed.len());
        (self.text, self.origin)
    }
}
