//! A folder of proofs that stands on its own beside a paper.

mod links;
mod names;
mod sources;
mod zip;

pub use self::zip::zipped;

use super::explain::{ReportFormat, explain, without_end_mark};
use super::hog::hog_file;
use crate::report::origin::{Original, origin_line};
use hopump_check::Theorem;
use hopump_check::cli::origin::Origin;
use hopump_manual::ARCHIVED_PAGES;
use links::with_flat_links;
use names::{distinct, safe_name};
use sha2::{Digest, Sha256};
use sources::{Sources, sources};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

/// Each report's extension and format.
const REPORTS: [(&str, ReportFormat); 3] = [
    ("txt", ReportFormat::Text),
    ("tex", ReportFormat::Latex),
    ("html", ReportFormat::Html),
];

/// Whether an archive has reports in LaTeX. arXiv allows no `.tex` among ancillary files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LatexReports {
    Included,
    Omitted,
}

/// The bytes of each file, by its path.
type Files = BTreeMap<String, Vec<u8>>;

struct Proof<'a> {
    name: String,
    certificate: Vec<u8>,
    theorem: &'a Theorem,
    /// The word grammar that was found beside the certificate.
    original: Option<&'a Original>,
}

/// Why there is no archive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ArchiveError(String);

impl fmt::Display for ArchiveError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ArchiveError {}

/// The files of an archive of these theorems: relative paths with `/`, in ascending order, and
/// their bytes.
///
/// Give each theorem a name without an extension. Names are made safe for any file system, and
/// those that clash get a number. The result does not depend on the order of the theorems.
pub fn archive(theorems: &[(&str, &Theorem)]) -> Result<Vec<(String, Vec<u8>)>, ArchiveError> {
    let without_originals: Vec<_> = theorems
        .iter()
        .map(|&(name, theorem)| (name, theorem, None))
        .collect();
    deposit(&without_originals, LatexReports::Included)
}

/// As [`archive`], with the word grammars that lie beside the certificates.
#[doc(hidden)]
pub fn deposit(
    theorems: &[(&str, &Theorem, Option<&Original>)],
    latex: LatexReports,
) -> Result<Vec<(String, Vec<u8>)>, ArchiveError> {
    if theorems.is_empty() {
        return Err(ArchiveError("an archive needs at least one proof".into()));
    }

    let mut files = Files::new();
    let mut readme = String::from(include_str!("readme.md"));
    for proof in distinct_proofs(theorems) {
        readme += &add_proof(&mut files, &proof)?;
        add_reports(&mut files, &proof, latex);
    }
    files.insert("README.md".into(), readme.into_bytes());
    for (name, text) in ARCHIVED_PAGES {
        files.insert(format!("docs/{name}"), with_flat_links(text).into_bytes());
    }

    let mut sums = String::new();
    for (path, bytes) in &files {
        sums += &format!("{:x}  {path}\n", Sha256::digest(bytes));
    }
    files.insert("SHA256SUMS".into(), sums.into_bytes());
    Ok(files.into_iter().collect())
}

/// Each proof once, under a name of its own, in an order that does not depend on the given one.
fn distinct_proofs<'a>(theorems: &[(&str, &'a Theorem, Option<&'a Original>)]) -> Vec<Proof<'a>> {
    let mut proofs = Vec::new();
    for &(name, theorem, original) in theorems {
        proofs.push(Proof {
            name: safe_name(name),
            certificate: theorem.certificate().to_bytes(),
            theorem,
            original,
        });
    }
    proofs.sort_by(|a, b| a.rank().cmp(&b.rank()));
    proofs.dedup_by(|a, b| a.name == b.name && a.certificate == b.certificate);

    let given: Vec<&str> = proofs.iter().map(|proof| proof.name.as_str()).collect();
    let names = distinct(&given);
    for (proof, name) in proofs.iter_mut().zip(names) {
        proof.name = name;
    }
    proofs
}

impl Proof<'_> {
    /// Among copies of a proof, one with a word grammar comes first, and so is the one that is
    /// kept.
    fn rank(&self) -> impl Ord {
        let original = self.original.map(|it| (&it.bytes, &it.with, &it.member));
        (&self.name, &self.certificate, Reverse(original))
    }
}

fn add_reports(files: &mut Files, proof: &Proof, latex: LatexReports) {
    for (extension, format) in REPORTS {
        if format == ReportFormat::Latex && latex == LatexReports::Omitted {
            continue;
        }
        let path = format!("reports/{}.{extension}", proof.name);
        files.insert(path, explain(proof.theorem, format).into_bytes());
    }
}

/// Adds the grammar and the certificate, and gives the proof's section of the README.
fn add_proof(files: &mut Files, proof: &Proof) -> Result<String, ArchiveError> {
    let Proof { name, theorem, .. } = proof;
    let mut grammar = grammar_file(name, theorem)?;
    let mut links = format!("[Grammar](proofs/{name}.hog)");
    if let Some(sources) = sources(name, theorem, proof.original) {
        grammar += &origin_line(&sources.origin);
        links = format!(
            "{}, its [translation](proofs/{name}.hog)",
            links_to(&sources)
        );
        for (file, bytes) in sources.files {
            files.insert(format!("proofs/{}", file.display()), bytes);
        }
    }
    files.insert(format!("proofs/{name}.hog"), grammar.into_bytes());
    files.insert(format!("proofs/{name}.hopc"), proof.certificate.clone());
    let theorem = without_end_mark(&theorem.to_string(), theorem);
    Ok(format!(
        "\n### `{name}`\n\n{links}, [certificate](proofs/{name}.hopc), \
         [report](reports/{name}.html).\n\n```text\n{theorem}\n```\n"
    ))
}

fn links_to(sources: &Sources) -> String {
    let Origin {
        source, options, ..
    } = &sources.origin;
    let mut links = format!("[Word grammar](proofs/{})", source.display());
    for file in &options.with {
        links += &format!(" with [more rules](proofs/{})", file.display());
    }
    if let Some(file) = &options.member_file {
        links += &format!(" and the [word](proofs/{})", file.display());
    }
    links
}

/// The grammar carries its counted letters and its choices, so the folder is checked without flags.
fn grammar_file(name: &str, theorem: &Theorem) -> Result<String, ArchiveError> {
    let expectation = Some(theorem.expectation());
    hog_file(theorem.grammar(), theorem.digest(), expectation).map_err(|cause| {
        ArchiveError(format!(
            "the grammar of `{name}` cannot be written as a .hog file: {cause}"
        ))
    })
}
