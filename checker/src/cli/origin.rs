//! The comment that ties a translation to its word grammar. The checker cannot read that grammar. It only tells
//! whether either file has changed since the prover wrote the one from the other.

use super::console::shown;
use super::failure::Failure;
use super::files;
use super::mend::mend;
use super::reading::Reading;
use hopump_kernel::grammar::{Grammar, digest};
use serde_json::from_str;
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
    let bytes = files::read(
        path.is_file().then_some(path)?,
        hopump_kernel::limits::GRAMMAR_BYTES,
    );
    hopump_reader::text::decode(&bytes.ok()?).ok()
}

/// Covers the rules of the translation, and the lines of the source that are neither blank nor a comment.
pub fn seal(source: &str, translation: &Grammar) -> String {
    let mut rules = Grammar {
        question: None,
        ..translation.clone()
    };
    rules
        .terminals
        .iter_mut()
        .for_each(|terminal| terminal.counted = true);
    let lines = source
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    format!(
        "{:x}",
        Sha256::digest(digest(&rules) + &Vec::from_iter(lines).join("\n"))
    )
}

impl Origin {
    /// Gives `source` as a path from the working folder.
    pub fn of(file: &Path) -> Option<Origin> {
        let it: Self = from_str(text(file)?.lines().find_map(|it| it.strip_prefix(MARK))?).ok()?;
        Some(Origin {
            source: file.parent()?.join(&it.source),
            ..it
        })
    }

    /// Gives a note, or rejects a translation that is out of date.
    pub fn compare(&self, grammar: &Grammar, file: &Path) -> Result<String, Failure> {
        let mend = mend(
            &self.source,
            &file.with_extension("hopc"),
            &self.options,
            None,
        );
        let (name, source) = (shown(&self.source), text(&self.source));
        if source
            .as_ref()
            .is_some_and(|source| seal(source, grammar) != self.sha256)
        {
            return Err(
                Failure::rejected(format!("stale: it no longer matches {name}\n  {mend}")).at(file),
            );
        }
        let state = if source.is_some() {
            "neither file has changed"
        } else {
            "that file is not there"
        };
        Ok(format!(
            "untrusted code has translated the grammar from {name}, and {state}"
        ))
    }
}
