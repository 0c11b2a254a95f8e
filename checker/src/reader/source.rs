//! What the reader is told, and what it gives back.

use crate::grammar::Grammar;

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
    /// What looks like a slip, such as a rule that is never reached, each as `line:column: cause`.
    pub warnings: Vec<String>,
}

/// The notation of a grammar file, which its content decides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// The native format.
    #[default]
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
