//! The comment that ties a translation to its word grammar. With it the checker finds that
//! grammar, and tests that it still translates to this one.

use super::console::shown;
use super::failure::Failure;
use super::files;
use super::mend::mend;
use super::reading::Reading;
use crate::theorem::Theorem;
use hopump_kernel::grammar::question::{Kind, Question};
use hopump_kernel::grammar::{Grammar, SourceText, digest};
use hopump_kernel::limits::GRAMMAR_BYTES;
use hopump_reader::characters::letters::{example_of, string_of};
use hopump_reader::text::decode;
use hopump_reader::{Notation, detect, reread_source};
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};

pub const MARK: &str = "# origin: ";

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Origin {
    /// The word grammar, from the folder of the translation.
    pub source: PathBuf,
    /// The paths of `--with` and `--member-file` lead from that folder too. With no notation, the
    /// grammar is a plain one, whatever its extension.
    pub options: Reading,
    pub sha256: String,
}

/// The text of a regular file.
pub fn text(path: &Path) -> Option<String> {
    if !path.is_file() {
        return None;
    }
    let bytes = files::read(path, GRAMMAR_BYTES).ok()?;
    decode(&bytes).ok()
}

/// Covers the rules of the translation, and the lines of the source that are neither blank nor a
/// comment. It leaves out what is asked and what is counted.
pub fn seal(source: &str, translation: &Grammar) -> String {
    let mut rules = translation.clone();
    rules.question = None;
    for terminal in &mut rules.terminals {
        terminal.counted = true;
    }
    let lines: Vec<&str> = source
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .collect();
    let covered = digest(&rules) + &lines.join("\n");
    format!("{:x}", Sha256::digest(covered))
}

impl Origin {
    /// The origin of a translation, with its paths as they lead from the working folder.
    pub fn of(file: &Path) -> Option<Origin> {
        let text = text(file)?;
        let comment = text.lines().find_map(|line| line.strip_prefix(MARK))?;
        let mut origin: Origin = serde_json::from_str(comment).ok()?;
        let folder = file.parent()?;
        origin.source = folder.join(&origin.source);
        let options = &mut origin.options;
        for path in options.with.iter_mut().chain(&mut options.member_file) {
            *path = folder.join(&*path);
        }
        if detect::names_other_notation(files::extension(&origin.source)) {
            options
                .notation
                .get_or_insert(Notation::Plain.name().into());
        }
        Some(origin)
    }

    /// Whether the word grammar is this file, by any name or link.
    pub fn is_from(&self, path: &Path) -> bool {
        files::identity(&self.source) == files::identity(path)
    }

    /// The word grammar, and each file with more of its rules.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        std::iter::once(&self.source).chain(&self.options.with)
    }

    /// Gives a note, or rejects a translation that is out of date. It is the grammar of `theorem`.
    pub fn compare(&self, theorem: &Theorem, file: &Path) -> Result<String, Failure> {
        let grammar = theorem.grammar();
        let name = shown(&self.source);
        let Some(source) = text(&self.source) else {
            return Ok(format!(
                "the grammar says that it is the translation of {name}, and that file is not there"
            ));
        };
        if seal(&source, grammar) == self.sha256 && self.translates_to(theorem, source)? {
            return Ok(format!(
                "the checker has read {name} too{}, and the grammar is its translation",
                self.caveat()
            ));
        }
        let certificate = file.with_extension("hopc");
        let mend = mend(&self.source, &certificate, &self.options, None);
        let cause = format!("stale: it no longer matches {name}\n  {mend}");
        Err(Failure::rejected(cause).at(file))
    }

    /// What a reader of the file's name would not expect.
    fn caveat(&self) -> &'static str {
        let is_plain = self.options.notation.as_deref() == Some(Notation::Plain.name());
        if is_plain && detect::names_other_notation(files::extension(&self.source)) {
            ", as a plain grammar although its extension names another notation"
        } else {
            ""
        }
    }

    /// Anyone can compute a seal, so the rules are translated again. `source` is their text.
    fn translates_to(&self, theorem: &Theorem, source: String) -> Result<bool, Failure> {
        let grammar = theorem.grammar();
        let text = self.source_text(grammar, source)?;
        // Checking the theorem has translated the source that its certificate keeps.
        let is_kept = grammar.source.as_ref() == Some(&text);
        Ok(is_kept || reread_source(&text, grammar).is_ok())
    }

    /// Whether the word grammar is one of characters.
    pub fn is_of_characters(&self) -> bool {
        self.options.characters || self.notation() != Notation::Plain.name()
    }

    fn notation(&self) -> &str {
        let named = self.options.notation.as_deref();
        named.unwrap_or(Notation::Plain.name())
    }

    /// What a certificate of this translation would keep, given the text of the word grammar.
    pub fn source_text(&self, grammar: &Grammar, source: String) -> Result<SourceText, Failure> {
        let options = &self.options;
        let mut files = vec![source];
        for path in &options.with {
            let unreadable = || files::cannot_read(path, "it is gone, or is no file of text");
            files.push(text(path).ok_or_else(unreadable)?);
        }
        let mut text = SourceText {
            notation: self.notation().into(),
            letters: options.letters,
            characters: self.is_of_characters(),
            files,
            start: options.start.clone(),
            question: None,
            count: None,
        };
        if text.characters {
            text.question = grammar.question.as_ref().and_then(|it| self.written(it));
            text.count = options.count.as_ref().map(|list| list.join(","));
        }
        Ok(text)
    }

    /// The question about characters that has become this one about letters.
    fn written(&self, question: &Question) -> Option<String> {
        match question.kind {
            Kind::Within => self.options.within.clone(),
            Kind::Outside => self.options.outside.clone(),
            // Each character of the word has a letter to itself.
            Kind::Member => string_of(&example_of(&question.text)),
            Kind::Automaton => Some(question.text.clone()),
            Kind::Property | Kind::Alternating => None,
        }
    }
}
