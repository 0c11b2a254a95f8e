//! The grammar reader: bytes → text → tokens → syntax → sorts → [`Grammar`].
//!
//! No stage recurses, and no type here is recursive, so nesting costs heap and never stack.

mod elaborate;
mod lexer;
mod parser;
mod sorts;
mod syntax;
mod terminals;
mod text;

use crate::grammar::Grammar;
use std::fmt;

/// What the user says about a grammar's terminals. It overrides what the file says.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The counted terminals.
    pub count: Option<Vec<String>>,
    /// The terminals that stand for a choice among their children. An empty list names none.
    pub choice: Option<Vec<String>>,
}

/// A grammar file that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    pub grammar: Grammar,
    pub format: Format,
    /// The file's `%expect` directive.
    pub expect: Option<Expect>,
    /// What the user should know about the reading, such as a section that was skipped.
    pub notes: Vec<String>,
}

/// The notation of a grammar file, which its content decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The native format.
    Hog,
    /// The format of HorSat2 and TRecS.
    Hrs,
    /// The format of InfSat.
    Inf,
}

/// The claim that a certificate is expected to prove.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Expect {
    Finite,
    Infinite,
    Chain,
}

/// Why a grammar was refused. It displays as `line:column: cause`, or as the cause alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    place: Option<(usize, usize)>,
    cause: String,
}

impl ReadError {
    /// The line and column, from 1. A fault in the options or in the file as a whole has none.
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
struct Fault {
    at: Option<usize>,
    cause: String,
}

fn fail<T>(at: impl Into<Option<usize>>, cause: impl Into<String>) -> Result<T, Fault> {
    Err(Fault { at: at.into(), cause: cause.into() })
}

/// Reads a grammar in any of the three formats, infers its sorts and elaborates it.
pub fn read_grammar(bytes: &[u8], options: &ReadOptions) -> Result<Source, ReadError> {
    let text = text::decode(bytes).map_err(|cause| ReadError { place: None, cause })?;
    read_text(&text, options)
        .map_err(|Fault { at, cause }| ReadError { place: at.map(|at| text::place(&text, at)), cause })
}

fn read_text(text: &str, options: &ReadOptions) -> Result<Source, Fault> {
    let mut syntax = parser::parse(text)?;
    let mut notes = std::mem::take(&mut syntax.notes);
    let sorting = sorts::infer(&syntax)?;
    let alphabet = terminals::settle(&syntax, &sorting, options, &mut notes)?;
    let grammar = elaborate::elaborate(&syntax, &sorting, alphabet)?;
    Ok(Source { grammar, format: syntax.format, expect: syntax.expect, notes })
}
