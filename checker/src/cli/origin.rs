//! The comment that ties a translation to its word grammar. The checker cannot read that grammar.
//! It only tells whether either file has changed since the prover wrote the one from the other.

use super::console::shown;
use super::failure::Failure;
use super::files;
use super::mend::mend;
use super::reading::Reading;
use hopump_kernel::grammar::{Grammar, digest};
use hopump_kernel::limits::GRAMMAR_BYTES;
use hopump_reader::text::decode;
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};

pub const MARK: &str = "# origin: ";

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Origin {
    /// The word grammar, from the folder of the translation.
    pub source: PathBuf,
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
    /// The origin of a translation, with `source` as a path from the working folder.
    pub fn of(file: &Path) -> Option<Origin> {
        let text = text(file)?;
        let comment = text.lines().find_map(|line| line.strip_prefix(MARK))?;
        let mut origin: Origin = serde_json::from_str(comment).ok()?;
        origin.source = file.parent()?.join(&origin.source);
        Some(origin)
    }

    /// Gives a note, or rejects a translation that is out of date.
    pub fn compare(&self, grammar: &Grammar, file: &Path) -> Result<String, Failure> {
        let name = shown(&self.source);
        let state = match text(&self.source) {
            None => "that file is not there",
            Some(source) if seal(&source, grammar) == self.sha256 => "neither file has changed",
            Some(_) => {
                let certificate = file.with_extension("hopc");
                let mend = mend(&self.source, &certificate, &self.options, None);
                let cause = format!("stale: it no longer matches {name}\n  {mend}");
                return Err(Failure::rejected(cause).at(file));
            }
        };
        Ok(format!(
            "untrusted code has translated the grammar from {name}, and {state}"
        ))
    }
}
