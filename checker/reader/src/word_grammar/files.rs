//! The files of a word grammar as one text, so that a place in any of them is one number.

use super::fault::Fault;
use crate::cursor::Span;
use crate::error::{self, ReadError, Site};
use std::ops::Range;

pub struct Files {
    /// The grammar's own file, each `--with`, and then the rules that are built in.
    pub text: String,
    /// Where each of those lies. A line break stands between them.
    ranges: Vec<Range<usize>>,
}

impl Files {
    pub fn new(texts: &[String], built_in: &str) -> Self {
        let mut text = String::new();
        let mut ranges = Vec::new();
        for file in texts.iter().map(String::as_str).chain([built_in]) {
            ranges.push(text.len()..text.len() + file.len());
            text += file;
            text += "\n";
        }
        Files { text, ranges }
    }

    /// The user's files, in order.
    pub fn written(&self) -> impl Iterator<Item = Span<'_>> {
        (0..self.built_in()).map(|file| self.span(file))
    }

    /// The number that the built-in rules have among the files.
    pub fn built_in(&self) -> usize {
        self.ranges.len() - 1
    }

    pub fn span(&self, file: usize) -> Span<'_> {
        let range = self.ranges[file].clone();
        Span {
            at: range.start,
            text: &self.text[range],
        }
    }

    /// The number of the file that has this place. The grammar's own is 0.
    pub fn file_at(&self, at: usize) -> usize {
        self.ranges.partition_point(|range| range.start <= at) - 1
    }

    /// Gives a fault its file, line and column. One in the built-in rules gets none.
    pub fn placed(&self, fault: &Fault) -> ReadError {
        let cause = fault.escaped_cause();
        let file = self.file_at(fault.at);
        if file == self.built_in() {
            return error::Fault::new(None, cause).in_grammar("");
        }
        let site = match file.checked_sub(1) {
            Some(position) => Site::With(position),
            None => Site::Grammar,
        };
        let span = self.span(file);
        error::Fault::new(fault.at - span.at, cause).in_text(span.text, site)
    }
}
