//! What the reader is told, and what it gives back.

use crate::error::{ReadError, Site};
use crate::expectation::{Expect, Expectation};
use crate::notation::Notation;
use crate::origin::Origin;
use crate::translation::Translation;
use hopump_kernel::grammar::Grammar;
use hopump_kernel::grammar::question::Kind;
use std::sync::Arc;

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
    /// The rule to ask about, in place of the file's start.
    pub start: Option<String>,
    /// Read a word grammar in this notation.
    pub notation: Option<Notation>,
    /// The bytes of files with more rules of a word grammar.
    pub with: Vec<Vec<u8>>,
    /// Read a plain word grammar, in which each character outside quotes is a symbol.
    pub letters: bool,
    /// Read a plain word grammar, in which a terminal is a string of characters.
    pub characters: bool,
    /// What was typed, if `ask` is restated.
    pub(crate) origin: Option<Origin>,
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

impl Ask {
    /// The question of this kind that has this text.
    pub(crate) fn of(kind: Kind, text: String) -> Ask {
        match kind {
            Kind::Within => Ask::Within(text),
            Kind::Outside => Ask::Outside(text),
            Kind::Automaton => Ask::Automaton(text.into_bytes()),
            Kind::Member => Ask::Member(text),
            Kind::Property | Kind::Alternating => Ask::Property,
        }
    }
}

/// A grammar file that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    pub grammar: Grammar,
    /// For a word grammar, that of its translation.
    pub format: Format,
    /// That of a word grammar.
    pub notation: Option<Notation>,
    /// The file's `%expect` directive.
    pub expectation: Option<Expectation>,
    /// The same, if it is one of these three.
    pub expect: Option<Expect>,
    /// What the user should know about the reading, such as a section that was skipped.
    pub notes: Vec<String>,
    /// What looks like a slip, such as a rule that is never reached, each as `line:column: cause`.
    pub warnings: Vec<String>,
    /// The same warnings, with more about each.
    #[doc(hidden)]
    pub remarks: Vec<Remark>,
    /// That of a word grammar.
    #[doc(hidden)]
    pub translation: Option<Arc<Translation>>,
}

impl Source {
    pub(crate) fn set_remarks(&mut self, remarks: Vec<Remark>) {
        self.warnings = remarks.iter().map(|it| it.text.clone()).collect();
        self.remarks = remarks;
    }
}

/// A warning.
#[derive(Clone, Debug)]
pub struct Remark {
    pub site: Site,
    /// As `line:column: cause`.
    pub text: String,
    pub severity: Severity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The meaning is plain, but odd.
    Slip,
    /// The writer may well have meant something other than what is read.
    Doubt,
}

impl Remark {
    pub(crate) fn new(message: &ReadError, severity: Severity) -> Self {
        Remark {
            site: message.site,
            text: message.to_string(),
            severity,
        }
    }
}

/// The format of a grammar of trees, which its content decides.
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
