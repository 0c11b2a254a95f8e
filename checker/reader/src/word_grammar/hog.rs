//! Puts directives before the rules of a translation, and has the result read as any `.hog` file.

use super::fault::Fault;
use super::files::Files;
use super::names::Names;
use super::translate::Emitted;

use crate::error::{ReadError, Site};
use crate::expectation::Expectation;
use crate::source::{ReadOptions, Source};
use crate::translation::expect_line;
use crate::trees;
use hopump_kernel::grammar::Grammar;
use hopump_kernel::grammar::names::{END_MARK, name_of, text_of};
use hopump_kernel::limits::GRAMMAR_BYTES;

/// A list in a directive is broken into lines of about this many bytes.
const LINE_BYTES: usize = 100;

/// A translation stays this far below the size limit. That leaves room for the comments of its
/// file, which hold a path.
const SPARE_BYTES: usize = 8192;

pub struct Hog<'a> {
    pub files: &'a Files,
    pub letters: &'a Names,
    pub rules: &'a Emitted,
    pub expect: Option<Expectation>,
}

impl Hog<'_> {
    /// Reads it with options that are about its letters. Also gives a text that needs no options.
    pub fn read(&self, options: &ReadOptions) -> Result<(Source, String), ReadError> {
        let names = self.letters.list().iter().map(|letter| name_of(letter));
        let unary = names.clone().map(|name| name + "/1");
        let terminals = list("%terminals", unary.chain([format!("{END_MARK}/0")]));
        let declarations = expect_line(self.expect) + &terminals;
        let head = format!("{declarations}{}", list("%count", names));
        let rules = &self.rules.text;
        self.check_size(head.len())?;

        let source = trees::read(format!("{head}{rules}").as_bytes(), options)
            .map_err(|error| self.in_users_file(error, head.lines().count()))?;
        let head = declarations + &self.option_directives(&source.grammar);
        self.check_size(head.len())?;
        Ok((source, format!("{head}\n{rules}")))
    }

    /// `%count` and the question, for a grammar that got them from options.
    fn option_directives(&self, grammar: &Grammar) -> String {
        // A letter that only the question has is declared by the question.
        let counted = grammar.counted().into_iter();
        let own = counted.filter(|name| self.letters.contains(&text_of(name)));
        let mut text = list("%count", own.map(String::from));
        if let Some(question) = &grammar.question {
            text += &question.directive();
        }
        text
    }

    fn check_size(&self, head_bytes: usize) -> Result<(), ReadError> {
        let room = (GRAMMAR_BYTES - SPARE_BYTES).saturating_sub(head_bytes);
        let Some(fitting) = self.rules.text.as_bytes().get(..room) else {
            return Ok(());
        };
        let line = 1 + fitting.iter().filter(|&&byte| byte == b'\n').count();
        let cause = format!("a grammar has at most {GRAMMAR_BYTES} bytes");
        Err(self.too_large(line, &cause))
    }

    /// A translation is well formed. So an error with a place in it is about a limit.
    fn in_users_file(&self, error: ReadError, head_lines: usize) -> ReadError {
        match (error.site, error.place) {
            (Site::Grammar, Some((line, _))) => {
                self.too_large(line.saturating_sub(head_lines), &error.cause)
            }
            (Site::Grammar, None) | (Site::With(_) | Site::Question, _) => error,
        }
    }

    /// The error for a limit that this line of the rules passes.
    fn too_large(&self, line: usize, cause: &str) -> ReadError {
        let cause = format!("from here on, its translation is too large: {cause}");
        let fault = Fault::new(self.rules.place_of_line(line), cause);
        self.files.placed(&fault)
    }
}

/// A directive with a list, in lines that fit on a page.
fn list(directive: &str, items: impl Iterator<Item = String>) -> String {
    let mut text = directive.to_owned();
    let mut line_start = 0;
    for item in items {
        if text.len() - line_start + item.len() > LINE_BYTES {
            line_start = text.len();
            text += "\n ";
        }
        text += " ";
        text += &item;
    }
    text + ".\n"
}
