//! A folder of proofs that stands on its own beside a paper.

mod zip;

pub use self::zip::zipped;

use super::explain::{ReportFormat, explain};
use super::hog::hog_file;
use crate::import::Original;
use hopump_check::grammar::question::Kind;
use hopump_check::{Claim, Expectation, Theorem};
use hopump_manual::ARCHIVED_PAGES;
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, HashSet};
use std::fmt;

const REPORTS: [(&str, ReportFormat); 3] = [
    ("txt", ReportFormat::Text),
    ("tex", ReportFormat::Latex),
    ("html", ReportFormat::Html),
];

/// The most characters that a proof's name keeps.
const NAME_LENGTH: usize = 80;

/// Why there is no archive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ArchiveError(String);

impl fmt::Display for ArchiveError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ArchiveError {}

/// The files of an archive of these theorems: relative paths with `/`, in ascending order, and their bytes.
///
/// Give each theorem a name without an extension. Names are made safe for any file system, and those that
/// clash get a number. The result does not depend on the order of the theorems.
pub fn archive(theorems: &[(&str, &Theorem)]) -> Result<Vec<(String, Vec<u8>)>, ArchiveError> {
    deposit(
        &Vec::from_iter(
            theorems
                .iter()
                .map(|&(name, theorem)| (name, theorem, None)),
        ),
        true,
    )
}

/// As [`archive`], with the word grammars behind the theorems. arXiv allows no `.tex` among ancillary files.
#[doc(hidden)]
pub fn deposit(
    theorems: &[(&str, &Theorem, Option<&Original>)],
    with_latex: bool,
) -> Result<Vec<(String, Vec<u8>)>, ArchiveError> {
    if theorems.is_empty() {
        return Err(ArchiveError("an archive needs at least one proof".into()));
    }
    let mut proofs = Vec::from_iter(theorems.iter().map(|&(name, theorem, original)| {
        (
            safe_name(name),
            theorem.certificate().to_bytes(),
            theorem,
            original,
        )
    }));
    proofs.sort_by(|a, b| {
        (&a.0, &a.1, b.3.map(|it| &it.bytes)).cmp(&(&b.0, &b.1, a.3.map(|it| &it.bytes)))
    });
    proofs.dedup_by(|a, b| (&a.0, &a.1) == (&b.0, &b.1));
    let names = distinct(proofs.iter().map(|proof| proof.0.as_str()).collect());

    let mut files = BTreeMap::new();
    let mut readme = String::from(include_str!("readme.md"));
    for (name, (_, certificate, theorem, original)) in names.iter().zip(proofs) {
        let (mut grammar, mut links) = (grammar_file(name, theorem)?, String::from("[Grammar]"));
        if let Some(original) = original {
            let (source, line) = original.renamed(name);
            grammar += &line;
            links = format!("[Word grammar](proofs/{source}), its [translation]");
            files.insert(format!("proofs/{source}"), original.bytes.clone());
        }
        files.insert(format!("proofs/{name}.hog"), grammar.into_bytes());
        files.insert(format!("proofs/{name}.hopc"), certificate);
        for (extension, format) in REPORTS
            .into_iter()
            .filter(|report| with_latex || report.0 != "tex")
        {
            files.insert(
                format!("reports/{name}.{extension}"),
                explain(theorem, format).into_bytes(),
            );
        }
        readme += &format!(
            "\n### `{name}`\n\n{links}(proofs/{name}.hog), [certificate](proofs/{name}.hopc), \
             [report](reports/{name}.html).\n\n```text\n{theorem}\n```\n"
        );
    }
    files.insert("README.md".into(), readme.into_bytes());
    files.extend(
        ARCHIVED_PAGES
            .iter()
            .map(|&(name, text)| (format!("docs/{name}"), with_flat_links(text).into())),
    );
    let sums: String = files
        .iter()
        .map(|(path, bytes)| format!("{:x}  {path}\n", Sha256::digest(bytes)))
        .collect();
    files.insert("SHA256SUMS".into(), sums.into_bytes());
    Ok(files.into_iter().collect())
}

/// The grammar carries its counted letters and its choices, so the folder is checked without flags.
fn grammar_file(name: &str, theorem: &Theorem) -> Result<String, ArchiveError> {
    let expect = match theorem.claim() {
        Claim::Chain => Expectation::Chain,
        Claim::Infinite => Expectation::Infinite,
        Claim::Holds => Expectation::Holds,
        Claim::Violated => Expectation::Violated,
        // These two answer a question, where `finite` would say nothing.
        Claim::Empty if theorem.grammar().question.is_some() => Expectation::Empty,
        _ if theorem
            .grammar()
            .question
            .as_ref()
            .is_some_and(|it| it.kind == Kind::Member)
            && theorem.witness().is_some() =>
        {
            Expectation::Nonempty
        }
        _ => Expectation::Finite,
    };
    hog_file(theorem.grammar(), theorem.digest(), Some(expect)).map_err(|cause| {
        ArchiveError(format!(
            "the grammar of `{name}` cannot be written as a .hog file: {cause}"
        ))
    })
}

/// An archive keeps its pages in one folder, so links between them lose their folders. A link to
/// any other file of the project becomes plain text.
fn with_flat_links(page: &str) -> String {
    let mut text = String::new();
    let mut rest = page;
    while let Some((before, after)) = rest.split_once("](")
        && let Some((target, after)) = after.split_once(')')
    {
        let path = target.split('#').next().unwrap_or_default();
        let file = path.rsplit('/').next().unwrap_or_default();
        let is_archived = ARCHIVED_PAGES.iter().any(|&(name, _)| name == file);
        let is_in_project = path.ends_with(".md") || path.starts_with("../");
        if is_archived {
            let anchor = &target[path.len()..];
            text.extend([before, "](", file, anchor, ")"]);
        } else if is_in_project && let Some((before, words)) = before.rsplit_once('[') {
            text.extend([before, words]);
        } else {
            text.extend([before, "](", target, ")"]);
        }
        rest = after;
    }
    text + rest
}

/// A name that needs no quoting in a shell, a link or `SHA256SUMS`, and that Windows allows.
fn safe_name(name: &str) -> String {
    let words = name
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty());
    let mut name = words.collect::<Vec<_>>().join("-");
    name.truncate(NAME_LENGTH);
    let device = matches!(
        name.to_ascii_lowercase().as_bytes(),
        b"con"
            | b"prn"
            | b"aux"
            | b"nul"
            | [b'c', b'o', b'm', b'0'..=b'9']
            | [b'l', b'p', b't', b'0'..=b'9']
    );
    match name.is_empty() {
        true => "proof".into(),
        false if device => name + "-proof",
        false => name,
    }
}

/// Numbers the later copies of a name. Some file systems ignore case, so this does too.
fn distinct(names: Vec<&str>) -> Vec<String> {
    let given: HashSet<String> = names.iter().map(|name| name.to_ascii_lowercase()).collect();
    let mut taken = HashSet::new();
    let settle = |name: &str| {
        let (mut candidate, mut number) = (name.to_string(), 1);
        while (number > 1 && given.contains(&candidate.to_ascii_lowercase()))
            || !taken.insert(candidate.to_ascii_lowercase())
        {
            number += 1;
            candidate = format!("{name}-{number}");
        }
        candidate
    };
    names.into_iter().map(settle).collect()
}
