//! Word grammars: context-free, macro and indexed. They are translated to `.hog` text, which the
//! checker's reader then reads. Nothing here is trusted.
//!
//! `resolve` reads a file in these stages, and gives the `syntax` of a word grammar:
//!
//! 1. `outline` finds the directives, and the two sides of each rule.
//! 2. `nonterminals` collects the left sides.
//! 3. `scan` splits the right sides into tokens, and `endings` drops their full stops.
//! 4. `production` says what each token stands for.
//!
//! On the way, `doubts` refuses what could be meant in two ways. Then `emit` writes the rules as
//! `.hog` text, and `translation` adds the directives and has the result read.
//!
//! This file decides whether a file is a word grammar at all. Only it, `options`, `origin` and
//! `translation` know of paths and flags.

mod doubts;
mod emit;
mod endings;
mod fault;
mod naming;
mod nonterminals;
mod options;
mod origin;
mod outline;
mod production;
mod resolve;
mod scan;
mod spelling;
mod stacks;
mod syntax;
mod translation;

pub use origin::Original;
pub use translation::{Translation, expect_line};

use fault::Fault;
use hopump_check::cli::console::shown;
use hopump_check::cli::failure::Failure;
use hopump_check::cli::files::{WORD_EXTENSIONS, has_extension, named_as_grammar};
use hopump_check::cli::reading::Reading;
use hopump_reader::text::decode;
use hopump_reader::{ReadOptions, Source, read_grammar};
use resolve::{Resolved, resolve};
use spelling::{Splitting, without_comment};
use std::path::Path;

const RENAME_ADVICE: &str = "if it is a word grammar, give the file a name that ends in .cfg";

const READ_AS_TREES: &str = "1:1: this is a valid .hog file, and is read as a grammar of trees; \
                             for one of words, remove its full stops";

/// A grammar file of any notation that has been read.
pub struct Input {
    pub source: Source,
    pub translation: Option<Translation>,
}

/// Reads the file with this path and these bytes. `docs/reference/grammars.md` says how its
/// notation is told.
pub fn read_input(path: &Path, bytes: &[u8], reading: &Reading) -> Result<Input, Failure> {
    let file = File {
        path,
        bytes,
        reading,
    };
    if named_as_grammar(path) && !reading.letters {
        return file
            .read_as_trees()
            .map_err(|failure| file.suggest_words(failure));
    }
    let Ok(text) = decode(bytes) else {
        // The reader says why these bytes are no text.
        return file.read_as_trees();
    };

    let words = resolve(&text, options::splitting(reading));
    if reading.letters {
        return file.read_as_words(&text, words);
    }
    // Valid or not, such a file is no word grammar. Deciding that here saves reading it twice.
    if is_foreign(&words) && !file.is_named_as_words() {
        return file.read_as_trees();
    }
    if file.is_valid_as_trees() {
        file.read_ambiguous(&text, words)
    } else {
        file.read_as_words(&text, words)
    }
}

/// A file whose notation is not yet known, and the flags that it is read with.
struct File<'a> {
    path: &'a Path,
    bytes: &'a [u8],
    reading: &'a Reading,
}

impl File<'_> {
    fn is_named_as_words(&self) -> bool {
        has_extension(self.path, &WORD_EXTENSIONS)
    }

    fn is_valid_as_trees(&self) -> bool {
        read_grammar(self.bytes, &ReadOptions::default()).is_ok()
    }

    /// Reads it in one of the checker's own formats.
    fn read_as_trees(&self) -> Result<Input, Failure> {
        let source = self.reading.source(self.path, self.bytes)?;
        Ok(Input {
            source,
            translation: None,
        })
    }

    fn read_as_words(&self, text: &str, words: fault::Result<Resolved>) -> Result<Input, Failure> {
        let words = words.map_err(|fault| self.refusal(text, &fault))?;
        let (source, translation) = translation::translate(self.path, text, &words, self.reading)?;
        Ok(Input {
            source,
            translation: Some(translation),
        })
    }

    /// Reads a file that is valid as a grammar of trees, but may be meant as one of words. It is
    /// one of trees unless it has quotes, which are far more usual in word grammars.
    fn read_ambiguous(&self, text: &str, words: fault::Result<Resolved>) -> Result<Input, Failure> {
        if is_foreign(&words) {
            return self.read_as_trees();
        }
        if has_quotes(text) {
            if self.is_named_as_words() {
                return self.read_as_words(text, words);
            }
            if let Ok(words) = words
                && let Some(at) = words.first_quotes
            {
                let cause = format!(
                    "this may be a grammar of words or of trees; {RENAME_ADVICE}, \
                     and else one that ends in .hog"
                );
                return Err(self.refusal(text, &Fault::new(at, cause)));
            }
        }

        let mut input = self.read_as_trees()?;
        if self.is_named_as_words() || has_extension(self.path, &["txt"]) {
            input.source.warnings.insert(0, READ_AS_TREES.into());
        }
        Ok(input)
    }

    /// Adds advice to the refusal of a file that is named as a grammar of trees, if it looks like
    /// one of words.
    fn suggest_words(&self, failure: Failure) -> Failure {
        let looks_like_words = decode(self.bytes).is_ok_and(|text| looks_like_words(&text));
        if looks_like_words && !self.is_valid_as_trees() {
            Failure::error(format!("{}\n  {RENAME_ADVICE}", failure.message))
        } else {
            failure
        }
    }

    fn refusal(&self, text: &str, fault: &Fault) -> Failure {
        Failure::error(format!("{}:{}", shown(self.path), fault.placed(text)))
    }
}

fn is_foreign(words: &fault::Result<Resolved>) -> bool {
    words.as_ref().is_err_and(|fault| fault.is_foreign)
}

/// Whether more than one forgotten full stop suggests a word grammar: the text has no full stops
/// at all, or it is a valid word grammar with quotes.
fn looks_like_words(text: &str) -> bool {
    let has_full_stops = text
        .lines()
        .any(|line| without_comment(line).trim_end().ends_with('.'));
    match resolve(text, Splitting::AtSpaces) {
        Ok(words) => words.first_quotes.is_some() || !has_full_stops,
        Err(fault) => !fault.is_foreign && !has_full_stops,
    }
}

fn has_quotes(text: &str) -> bool {
    text.lines().any(|line| without_comment(line).contains('"'))
}
