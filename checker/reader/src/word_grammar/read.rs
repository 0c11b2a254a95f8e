//! Reads a word grammar from the user's files and options.

use super::files::Files;
use super::notations::{self, plain};
use super::question::letters;
use super::stages::Lowered;
use super::tree::Tree;
use crate::error::{Fault, ReadError, Site, bail};
use crate::notation::Notation;
use crate::source::{Ask, ReadOptions, Source};
use crate::text::{decode, is_latin1};
use hopump_kernel::grammar::SourceText;
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::limits::{FILES, GRAMMAR_BYTES};

const LATIN_1: &str = "a file is not UTF-8, so its other bytes are read as Latin-1";

/// A word grammar's files, and what parsing them has given.
pub struct Reading<'a> {
    options: &'a ReadOptions,
    notation: Notation,
    texts: Vec<String>,
    has_latin1: bool,
    files: Files,
    parsed: super::fault::Result<Tree>,
    /// In a plain grammar, the place of the first letter in quotes.
    first_quotes: Option<usize>,
}

impl<'a> Reading<'a> {
    /// Fails only if a file is no text. A fault in the syntax waits for [`source`](Self::source).
    pub fn parse(
        bytes: &[u8],
        notation: Notation,
        options: &'a ReadOptions,
    ) -> Result<Self, ReadError> {
        let texts = decode_all(bytes, options)?;
        let files = Files::new(&texts, notations::built_in(notation));
        let settings = plain::Settings::of(options);
        let mut first_quotes = None;
        let parsed = if notation == Notation::Plain {
            plain::parse(&files, settings).map(|parsed| {
                first_quotes = parsed.first_quotes;
                parsed.tree
            })
        } else {
            notations::parse(&files, notation, settings)
        };
        Ok(Reading {
            options,
            notation,
            texts,
            has_latin1: is_latin1(bytes) || options.with.iter().any(|it| is_latin1(it)),
            files,
            parsed,
            first_quotes,
        })
    }

    /// The text of the grammar's own file.
    pub fn text(&self) -> &str {
        &self.texts[0]
    }

    pub fn is_well_formed(&self) -> bool {
        self.parsed.is_ok()
    }

    /// Whether it does not even have the outline of a plain grammar.
    pub fn is_foreign(&self) -> bool {
        self.parsed.as_ref().is_err_and(|fault| fault.is_foreign)
    }

    pub fn first_quotes(&self) -> Option<usize> {
        self.first_quotes
    }

    /// Whether some line ends in a full stop, as the rules of a `.hog` file do.
    pub fn has_full_stops(&self) -> bool {
        let mut lines = self.text().lines().map(plain::without_comment);
        lines.any(|line| line.trim_end().ends_with('.'))
    }

    pub fn has_double_quotes(&self) -> bool {
        let mut lines = self.text().lines().map(plain::without_comment);
        lines.any(|line| line.contains('"'))
    }

    pub fn source(&self) -> Result<Source, ReadError> {
        let tree = self.parsed.as_ref().map_err(|it| self.files.placed(it))?;
        self.check_options().map_err(|it| it.in_grammar(""))?;
        let (text, kind) = self.source_text()?;
        let lowered = Lowered::new(&text, &self.files, tree, self.notation, kind)?;

        let mut remarks = lowered.remarks_on_files();
        let mut source;
        if text.characters {
            let options = lowered.options_of_characters()?;
            source = lowered.finish(&options)?;
            remarks.extend(lowered.remarks_on_question());
        } else {
            let options = letters::restated(self.options, &lowered.productions.letters)?;
            source = lowered.finish(&options)?;
            // What looks odd in the translation is of no use to the user.
            let on_question = source.remarks.iter().filter(|it| it.site == Site::Question);
            remarks.extend(on_question.cloned());
        }
        source.set_remarks(remarks);

        source.notes.clone_from(&tree.notes);
        if text.characters && self.has_latin1 {
            source.notes.push(LATIN_1.into());
        }
        Ok(source)
    }

    fn check_options(&self) -> Result<(), Fault> {
        let title = self.notation.title();
        if self.options.letters && self.notation != Notation::Plain {
            bail!(
                None,
                "--letters is for plain grammars, and this is read as {title}; \
                 if it is a plain one, add --notation plain"
            );
        }
        if self.options.asks_property() {
            bail!(
                None,
                "--property needs an automaton in the file, and a word grammar has none"
            );
        }
        Ok(())
    }

    /// What a certificate keeps, and the kind of the question in it.
    fn source_text(&self) -> Result<(SourceText, Option<Kind>), ReadError> {
        let options = self.options;
        let mut text = SourceText {
            notation: self.notation.name().into(),
            letters: options.letters,
            characters: options.characters || self.notation != Notation::Plain,
            files: self.texts.clone(),
            start: options.start.clone(),
            question: None,
            count: None,
        };
        if !text.characters {
            return Ok((text, None));
        }

        if options.choice.as_ref().is_some_and(|it| !it.is_empty()) {
            let cause = "--choice is for grammars of trees, and this is one of characters";
            return Err(Fault::new(None, cause.into()).in_grammar(""));
        }
        text.count = options.count.as_ref().map(|list| list.join(","));
        let (kind, question) = match &options.ask {
            Some(Ask::Within(pattern)) => (Kind::Within, pattern.clone()),
            Some(Ask::Outside(pattern)) => (Kind::Outside, pattern.clone()),
            Some(Ask::Member(word)) => (Kind::Member, word.clone()),
            Some(Ask::Automaton(bytes)) => {
                let automaton = decode(bytes).map_err(|fault| fault.in_question(""))?;
                (Kind::Automaton, automaton)
            }
            Some(Ask::Property) | None => return Ok((text, None)),
        };
        text.question = Some(question);
        Ok((text, Some(kind)))
    }
}

fn decode_all(bytes: &[u8], options: &ReadOptions) -> Result<Vec<String>, ReadError> {
    let mut texts = vec![decode(bytes).map_err(|fault| fault.in_grammar(""))?];
    let mut total = bytes.len();
    for (position, bytes) in options.with.iter().enumerate() {
        let placed = |fault: Fault| fault.in_text("", Site::With(position));
        texts.push(decode(bytes).map_err(placed)?);
        if texts.len() > FILES {
            let cause = format!("with it, the grammar is over the limit of {FILES} files");
            return Err(placed(Fault::new(None, cause)));
        }
        total += bytes.len();
        if total > GRAMMAR_BYTES {
            let cause = format!("with it, the files are over the limit of {GRAMMAR_BYTES} bytes");
            return Err(placed(Fault::new(None, cause)));
        }
    }
    Ok(texts)
}

/// A notation other than `tried` in which these bytes have rules, and no fault of syntax.
pub fn likely_notation(bytes: &[u8], tried: Notation) -> Option<Notation> {
    let options = ReadOptions::default();
    let others = Notation::ALL.into_iter();
    let mut others = others.filter(|&it| it != tried && it != Notation::Plain);
    others.find(|&notation| {
        let Ok(reading) = Reading::parse(bytes, notation, &options) else {
            return false;
        };
        let first = reading.parsed.iter().flat_map(|it| &it.definitions).next();
        first.is_some_and(|it| reading.files.file_at(it.name.at) == 0)
    })
}
