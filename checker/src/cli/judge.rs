//! Whether a certificate proves what the user expects, about the user's grammar.

use super::console::{shown, warn};
use super::failure::Failure;
use super::files::read;
use super::mend::mend;
use super::outcome::Outcome;
use super::reading::Reading;
use crate::certificate::Certificate;
use crate::grammar::Grammar;
use crate::limits;
use crate::reader::{Expect, Format, ReadOptions, Source, looks_like_choice, read_grammar};
use crate::theorem::{Claim, Theorem, check};
use std::path::Path;

/// A pump that is checked alone, and not `in_folder`, passes for `%expect chain` with a note. So any
/// certificate from `--chain skip` can be checked against its grammar.
pub fn judge(
    certificate: &Path,
    grammar: Option<&Path>,
    reading: &Reading,
    expect: Option<Expect>,
    in_folder: bool,
) -> Outcome {
    let reject = |cause: String| Failure::rejected(cause).at(certificate);
    let mut notes = Vec::new();
    let mut verdict = || {
        let source = grammar.map(|path| read_and_warn(path, reading)).transpose()?;
        notes.extend(source.iter().flat_map(|source| source.notes.clone()));
        let theorem = read_theorem(certificate)?;
        if let Some((path, source)) = grammar.zip(source) {
            let digest = source.grammar.digest().map_err(|limit| Failure::error(limit).at(path))?;
            if digest != theorem.digest() {
                let (name, cause) = (shown(path), difference(&source.grammar, theorem.grammar()));
                let (found, mend) = (theorem.digest(), mend(path, certificate, reading, source.expect));
                return Err(reject(format!(
                    "stale: it is for another grammar than {name}, with other {cause} \
                     (sha256 {found:.12}, not {digest:.12})\n  {mend}"
                )));
            }
            notes = notes_on(&source, &theorem);
            match (meets(&theorem, source.expect, "%expect"), source.expect, theorem.claim()) {
                (Err(unmet), Some(Expect::Chain), Claim::Infinite) if !in_folder => notes.push(unmet),
                (met, ..) => met.map_err(reject)?,
            }
        }
        meets(&theorem, expect, "--expect").map_err(reject).map(|()| theorem)
    };
    Outcome { file: certificate.into(), result: verdict(), notes, shortfall: None }
}

pub fn read_and_warn(path: &Path, reading: &Reading) -> Result<Source, Failure> {
    read_source(path, reading).inspect(|source| print_warnings(path, source))
}

pub fn print_warnings(path: &Path, source: &Source) {
    source.warnings.iter().for_each(|warning| warn(format_args!("warning: {}:{warning}\n", shown(path))));
}

pub fn read_source(path: &Path, reading: &Reading) -> Result<Source, Failure> {
    read_grammar(&read(path, limits::GRAMMAR_BYTES)?, &reading.options())
        .map_err(|error| Failure::error(error.in_file(shown(path))))
}

pub fn read_theorem(path: &Path) -> Result<Theorem, Failure> {
    let bytes = read(path, limits::CERTIFICATE_BYTES)?;
    let certificate = Certificate::from_bytes(&bytes).map_err(|rejection| match bytes.trim_ascii_start() {
        [b'{', ..] => "this is JSON, not a certificate: `hopump convert` turns it back into one".into(),
        _ if read_grammar(&bytes, &ReadOptions::default()).is_ok() => {
            "this is a grammar, not a certificate: `hopump prove` writes its certificate, a .hopc file".into()
        }
        _ => rejection.to_string(),
    });
    let theorem = certificate.and_then(|certificate| check(certificate).map_err(|wrong| wrong.to_string()));
    theorem.map_err(|cause| Failure::rejected(cause).at(path))
}

pub fn meets(theorem: &Theorem, expect: Option<Expect>, origin: &str) -> Result<(), String> {
    let (expected, found) = match (expect, theorem.claim()) {
        (None, _)
        | (Some(Expect::Finite), Claim::Empty | Claim::AtMost(_) | Claim::Bounded)
        | (Some(Expect::Infinite), Claim::Infinite | Claim::Chain)
        | (Some(Expect::Chain), Claim::Chain) => return Ok(()),
        (Some(Expect::Finite), _) => ("finite", "infinite"),
        (Some(Expect::Infinite), _) => ("infinite", "finite"),
        (Some(Expect::Chain), Claim::Infinite) => ("chain", "infinite, with no chain"),
        (Some(Expect::Chain), _) => ("chain", "finite"),
    };
    Err(format!("`{origin} {expected}` is not met: the certificate proves {found}"))
}

fn difference(ours: &Grammar, theirs: &Grammar) -> &'static str {
    let alphabet = |of: &Grammar| Vec::from_iter(of.terminals.iter().map(|a| (a.name.clone(), a.arity)));
    if alphabet(ours) != alphabet(theirs) {
        "terminals or another --choice"
    } else if ours.terminals != theirs.terminals {
        "counted terminals: another %count or --count"
    } else {
        "rules"
    }
}

/// The reader's notes, and a likely cause of an empty language.
pub fn notes_on(source: &Source, theorem: &Theorem) -> Vec<String> {
    let mut notes = source.notes.clone();
    let hinted = source.grammar.terminals.iter().any(looks_like_choice);
    if source.format == Format::Hrs && theorem.claim() == Claim::Empty {
        let branching = source.grammar.terminals.iter().filter(|a| a.arity >= 2);
        let names: Vec<&str> = branching.map(|a| a.name.as_str()).collect();
        notes.push(
            "a .hrs file often describes one infinite tree, or has another name than br for choice".into(),
        );
        notes.extend((!hinted).then(|| match names.join(", ").as_str() {
            "" => "no terminal here has two or more children, so --choice cannot change that".into(),
            names => {
                format!("might be meant as choice: {names}. Give all that are, br included, to --choice")
            }
        }));
    }
    notes
}
