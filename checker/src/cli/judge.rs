//! Whether a certificate proves what the user expects, about the user's grammar.

use super::failure::Failure;
use super::mend::mend;
use super::origin::Origin;
use super::outcome::Outcome;
use super::reading::Reading;
use super::{files, stale};
use crate::theorem::{Theorem, check, check_beside};
use crate::wording::claim::proved_instead;
use hopump_kernel::certificate::Certificate;
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::limits;
use hopump_kernel::rejection::Rejection;
use hopump_kernel::theorem::Conclusion;
use hopump_reader::{Expectation, Format, ReadOptions, Source, choice_note, read_grammar};
use std::path::{Path, PathBuf};

/// A certificate, and the grammar that it must be about.
pub struct Pair {
    pub certificate: PathBuf,
    pub grammar: Option<PathBuf>,
    /// Why the pair fails before any checking.
    pub fault: Option<Failure>,
}

/// What the user has named.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// One certificate.
    Single,
    Folders,
}

/// What the command line says about every pair.
pub struct Judge<'a> {
    pub reading: &'a Reading,
    pub expect: Option<Expectation>,
    pub mode: Mode,
}

impl Judge<'_> {
    pub fn judge(&self, pair: &Pair) -> Outcome {
        let mut notes = Vec::new();
        let result = self.theorem(pair, &mut notes);
        Outcome {
            file: pair.certificate.clone(),
            result,
            notes,
            shortfall: None,
        }
    }

    /// The `notes` are for the user, whether or not there is a theorem.
    fn theorem(&self, pair: &Pair, notes: &mut Vec<String>) -> Result<Theorem, Failure> {
        if let Some(fault) = &pair.fault {
            return Err(fault.clone());
        }
        let theorem = match &pair.grammar {
            Some(grammar) => self.theorem_about(grammar, &pair.certificate, notes)?,
            None => theorem_alone(&pair.certificate, notes)?,
        };
        if let Err(unmet) = meets(&theorem, self.expect, "--expect") {
            return Err(Failure::rejected(unmet).at(&pair.certificate));
        }
        Ok(theorem)
    }

    fn theorem_about(
        &self,
        grammar: &Path,
        certificate: &Path,
        notes: &mut Vec<String>,
    ) -> Result<Theorem, Failure> {
        let source = self.reading.read_file(grammar)?;
        let origin = Origin::of(grammar);
        // What looks odd in a translation is of no use to the user.
        if origin.is_none() {
            self.reading.print_warnings(grammar, &source);
        }
        notes.clone_from(&source.notes);
        if self.mode == Mode::Folders && !certificate.exists() {
            let mend = mend(grammar, certificate, self.reading, source.expectation);
            return Err(Failure::rejected(format!("no certificate\n  {mend}")).at(grammar));
        }

        let theorem = check_beside(read_certificate(certificate)?, &source)
            .map_err(|rejection| Failure::rejected(rejection).at(certificate))?;
        stale::refuse(&theorem, certificate, &source, grammar, self.reading)?;
        *notes = notes_on(&source, &theorem);
        if let Some(origin) = origin {
            notes.push(origin.compare(&theorem, grammar)?);
        }

        if let Err(unmet) = meets(&theorem, source.expectation, "%expect") {
            // A pump that is checked alone passes for `%expect chain`, with a note. So any
            // certificate from `--chain skip` can be checked against its grammar.
            let lacks_only_chain = source.expectation == Some(Expectation::Chain)
                && theorem.conclusion() == Conclusion::Infinite;
            if lacks_only_chain && self.mode == Mode::Single {
                notes.push(unmet);
            } else {
                return Err(Failure::rejected(unmet).at(certificate));
            }
        }
        Ok(theorem)
    }
}

fn theorem_alone(certificate: &Path, notes: &mut Vec<String>) -> Result<Theorem, Failure> {
    let theorem = read_theorem(certificate)?;
    let grammar = theorem.grammar();
    if !grammar.asks_property()
        && let Some(note) = choice_note(&grammar.terminals)
    {
        notes.push(note);
    }
    Ok(theorem)
}

pub fn read_theorem(path: &Path) -> Result<Theorem, Failure> {
    check(read_certificate(path)?).map_err(|rejection| Failure::rejected(rejection).at(path))
}

fn read_certificate(path: &Path) -> Result<Certificate, Failure> {
    let bytes = files::read(path, limits::CERTIFICATE_BYTES)?;
    Certificate::from_bytes(&bytes)
        .map_err(|rejection| Failure::rejected(why_undecodable(&bytes, rejection)).at(path))
}

/// A file of another kind is likelier than a damaged certificate.
fn why_undecodable(bytes: &[u8], rejection: Rejection) -> String {
    if bytes.trim_ascii_start().starts_with(b"{") {
        "this is JSON, not a certificate: `hopump convert` turns it back into one".into()
    } else if read_grammar(bytes, &ReadOptions::default()).is_ok() {
        "this is a grammar, not a certificate: `hopump prove` writes its certificate, a .hopc file"
            .into()
    } else {
        rejection.to_string()
    }
}

/// Says why the theorem is not what is expected. `origin` is `--expect` or `%expect`.
pub fn meets(theorem: &Theorem, expect: Option<Expectation>, origin: &str) -> Result<(), String> {
    match expect {
        Some(expectation) if !theorem.meets(expectation) => Err(format!(
            "`{origin} {}` is not met: the certificate proves {}",
            expectation.name(),
            proved_instead(theorem)
        )),
        Some(_) | None => Ok(()),
    }
}

/// Whether it says that a word of characters which ends in a bare line feed is not in the language.
fn is_lacking_line(theorem: &Theorem) -> bool {
    let grammar = theorem.grammar();
    let (Some(question), Some(text)) = (&grammar.question, grammar.written_question()) else {
        return false;
    };
    let ends_in_line_feed = text.ends_with('\n') && !text.ends_with("\r\n");
    question.kind == Kind::Member && ends_in_line_feed && theorem.conclusion() == Conclusion::Empty
}

/// The reader's notes, and a likely cause of an empty language.
pub fn notes_on(source: &Source, theorem: &Theorem) -> Vec<String> {
    let mut notes = source.notes.clone();
    let grammar = &source.grammar;
    if is_lacking_line(theorem) {
        notes.push("the word ends in a line feed, which `echo` and editors add to a file".into());
    }
    let is_empty = theorem.conclusion() == Conclusion::Empty && grammar.question.is_none();
    if !is_empty || source.format != Format::Hrs {
        return notes;
    }
    notes.push(
        "a .hrs file often describes one infinite tree, or has another name than br for choice"
            .into(),
    );
    if choice_note(&grammar.terminals).is_some() {
        return notes;
    }
    let branching = grammar
        .terminals
        .iter()
        .filter(|terminal| terminal.arity >= 2);
    let names: Vec<&str> = branching.map(|terminal| terminal.name.as_str()).collect();
    notes.push(if names.is_empty() {
        "no terminal here has two or more children, so --choice cannot change that".into()
    } else {
        let names = names.join(", ");
        format!("might be meant as choice: {names}. Give all that are, br included, to --choice")
    });
    notes
}
