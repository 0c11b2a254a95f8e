//! What the reader is told, and what it gives back.

use crate::expectation::{Expect, Expectation};
use hopump_kernel::grammar::Grammar;

/// What the user says about a grammar. For terminals, it overrides what the file says.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The counted terminals.
    pub count: Option<Vec<String>>,
    /// The terminals that stand for a choice among their children. An empty list names none.
    pub choice: Option<Vec<String>>,
    /// What is asked. A file that asks something else is refused.
    pub ask: Option<Ask>,
}

impl ReadOptions {
    pub(crate) fn asks_property(&self) -> bool {
        match self.ask {
            Some(Ask::Property) => true,
            Some(Ask::Within(_) | Ask::Outside(_) | Ask::Automaton(_) | Ask::Member(_)) => false,
            None => false,
        }
    }
}

/// A question about a grammar, as `docs/reference/questions.md` describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ask {
    /// The words that match this pattern.
    Within(String),
    /// The words that do not.
    Outside(String),
    /// The trees that the automaton in this file's bytes accepts.
    Automaton(Vec<u8>),
    /// This one tree.
    Member(String),
    /// Whether the file's own automaton accepts the scheme's tree.
    Property,
}

/// A grammar file that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    pub grammar: Grammar,
    pub format: Format,
    /// The file's `%expect` directive.
    pub expectation: Option<Expectation>,
    /// The same, if it is one of these three.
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
