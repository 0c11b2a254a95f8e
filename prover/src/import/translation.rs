//! A word grammar's translation, and the file that keeps it.

use super::origin::origin_line;
use super::resolve::Resolved;
use super::syntax::WordGrammar;
use super::{emit, options};
use hopump_check::cli::failure::Failure;
use hopump_check::cli::origin::{Origin, seal};
use hopump_check::cli::reading::Reading;
use hopump_kernel::grammar::Grammar;
use hopump_kernel::grammar::names::{END_MARK, name_of};
use hopump_kernel::limits::{GRAMMAR_BYTES, GRAMMAR_NODES};
use hopump_reader::{Expectation, ReadOptions, Source, read_grammar};
use std::path::{Path, PathBuf};

/// A list in a directive is broken into lines of about this many bytes.
const LINE_BYTES: usize = 100;

/// A translation's file stays this far below the size limit, since the path in its last line
/// depends on where it is written.
const SPARE_BYTES: usize = 4096;

pub struct Translation {
    /// Such as "a macro grammar".
    pub notation: &'static str,
    /// The directives and the rules.
    text: String,
    options: Reading,
    sha256: String,
}

/// Translates the word grammar that has been read from this path and text. Gives what the
/// checker's reader makes of the translation, too.
pub fn translate(
    path: &Path,
    text: &str,
    words: &Resolved,
    reading: &Reading,
) -> Result<(Source, Translation), Failure> {
    let grammar = &words.grammar;
    let rules = emit::rules(grammar).ok_or_else(|| past_limits(path))?;
    let declarations = declarations(grammar, reading);

    // The reader gets the question and the counted letters from the options.
    let count_all = list(
        "%count",
        grammar.letters.iter().map(|letter| name_of(letter)),
    );
    let options = options::restated(reading, &grammar.letters)
        .map_err(|cause| Failure::error(cause).at(path))?;
    let mut source = read_back(path, &format!("{declarations}{count_all}{rules}"), &options)?;
    source.warnings = words
        .warnings
        .iter()
        .map(|warning| warning.placed(text))
        .collect();

    // The file states both itself, so that it needs no options.
    let option_directives = option_directives(&source.grammar);
    let translation = Translation {
        notation: grammar.notation(),
        text: format!("{declarations}{option_directives}\n{rules}"),
        options: reading.clone(),
        sha256: seal(text, &source.grammar),
    };
    if translation.file(path.into()).len() > GRAMMAR_BYTES - SPARE_BYTES {
        return Err(past_limits(path));
    }
    Ok((source, translation))
}

impl Translation {
    /// The text of its file, from whose folder the path `source` leads to the word grammar.
    pub fn file(&self, source: PathBuf) -> String {
        let mut options = self.options.clone();
        options.automaton = options.automaton.as_deref().map(as_unicode);
        let origin = origin_line(&Origin {
            source: as_unicode(&source),
            options,
            sha256: self.sha256.clone(),
        });

        let Translation { notation, text, .. } = self;
        format!(
            "# hopump has translated this from {notation}, \
             and the checker does not vouch for that.\n\
             # Edit the file that the last line names, \
             or remove that line to make this one your own.\n\
             {text}\n{origin}"
        )
    }
}

/// JSON cannot hold a path that is not Unicode.
fn as_unicode(path: &Path) -> PathBuf {
    path.to_string_lossy().into_owned().into()
}

/// The line that states an expectation, if there is one.
pub fn expect_line(expect: Option<Expectation>) -> String {
    match expect {
        Some(expectation) => format!("%expect {}.\n", expectation.name()),
        None => String::new(),
    }
}

/// `%expect` and `%terminals`.
fn declarations(grammar: &WordGrammar, reading: &Reading) -> String {
    // A word grammar cannot ask a question, so what it expects is about its whole language.
    let expect = if narrows_language(reading) {
        None
    } else {
        grammar.expect
    };

    let letters = grammar.letters.iter().map(|letter| name_of(letter) + "/1");
    let terminals = letters.chain([format!("{END_MARK}/0")]);
    expect_line(expect) + &list("%terminals", terminals)
}

fn narrows_language(reading: &Reading) -> bool {
    // Every field is named, so that a new flag does not compile until it is handled.
    let Reading {
        within,
        outside,
        member,
        automaton,
        property: _,
        letters: _,
        count: _,
        choice: _,
    } = reading;
    within.is_some() || outside.is_some() || member.is_some() || automaton.is_some()
}

/// `%count` and the question, for a grammar that got them from options.
fn option_directives(grammar: &Grammar) -> String {
    let counted = grammar.terminals.iter().filter(|terminal| terminal.counted);
    let mut text = list("%count", counted.map(|terminal| terminal.name.clone()));
    if let Some(question) = &grammar.question {
        text += &question.directive();
    }
    text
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

/// Has the checker's reader read a translation. If it fails even without the options, then a limit
/// is to blame, since a translation is well formed.
fn read_back(path: &Path, hog: &str, options: &Reading) -> Result<Source, Failure> {
    options.source(path, hog.as_bytes()).map_err(|failure| {
        match read_grammar(hog.as_bytes(), &ReadOptions::default()) {
            Ok(_) => failure,
            Err(error) => too_large(path, &error.to_string()),
        }
    })
}

fn past_limits(path: &Path) -> Failure {
    let cause = format!("a grammar has at most {GRAMMAR_BYTES} bytes and {GRAMMAR_NODES} nodes");
    too_large(path, &cause)
}

fn too_large(path: &Path, cause: &str) -> Failure {
    Failure::error(format!("its translation is too large: {cause}")).at(path)
}
