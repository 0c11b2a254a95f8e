//! Whether a certificate proves what the user expects, about the user's grammar.

use super::console::{shown, warn};
use super::failure::Failure;
use super::files::{GRAMMAR_EXTENSIONS, WORD_EXTENSIONS, has_extension, read};
use super::mend::mend;
use super::origin::Origin;
use super::outcome::Outcome;
use super::reading::Reading;
use crate::theorem::{Claim, Theorem, check};
use hopump_kernel::certificate::Certificate;
use hopump_kernel::grammar::Grammar;
use hopump_kernel::limits;
use hopump_reader::{Expectation, Format, ReadOptions, Source, choice_note, read_grammar};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// A certificate, and the grammar that it must be about.
pub struct Pair {
    pub certificate: PathBuf,
    pub grammar: Option<PathBuf>,
    /// Why the pair fails before any checking.
    pub fault: Option<Failure>,
}

/// A pump that is checked alone, and not `in_folder`, passes for `%expect chain` with a note. So any
/// certificate from `--chain skip` can be checked against its grammar.
pub fn judge(
    pair: &Pair,
    reading: &Reading,
    expect: Option<Expectation>,
    in_folder: bool,
) -> Outcome {
    let (certificate, grammar) = (pair.certificate.as_path(), pair.grammar.as_deref());
    let reject = |cause: String| Failure::rejected(cause).at(certificate);
    let mut notes = Vec::new();
    let mut verdict = || {
        pair.fault.clone().map_or(Ok(()), Err)?;
        let source = grammar
            .map(|path| read_source(path, reading).map(|it| (path, it)))
            .transpose()?;
        if let Some((path, source)) = &source {
            print_warnings(path, source);
            notes.clone_from(&source.notes);
            if in_folder && !certificate.exists() {
                let mend = mend(path, certificate, reading, source.expectation);
                return Err(Failure::rejected(format!("no certificate\n  {mend}")).at(path));
            }
        }
        let theorem = read_theorem(certificate)?;
        let is_hinted = grammar.is_none() && !theorem.grammar().asks_property();
        notes.extend(choice_note(&theorem.grammar().terminals).filter(|_| is_hinted));
        if let Some((path, source)) = source {
            // Equal tables have one digest, and need not be loaded a second time.
            let digest = (source.grammar != *theorem.grammar())
                .then(|| source.grammar.digest())
                .transpose();
            let digest = digest.map_err(|limit| Failure::error(limit).at(path))?;
            if let Some(digest) = digest.filter(|digest| digest != theorem.digest()) {
                let (name, cause) = (shown(path), difference(&source.grammar, theorem.grammar()));
                let namesakes = GRAMMAR_EXTENSIONS.map(|extension| path.with_extension(extension));
                let clash = if certificate == path.with_extension("hopc") {
                    clash(&namesakes)
                } else {
                    None
                };
                let mend =
                    clash.unwrap_or_else(|| mend(path, certificate, reading, source.expectation));
                let stale =
                    format!("stale: it is for another grammar than {name}, with other {cause}");
                let digests = format!("sha256 {:.12}, not {digest:.12}", theorem.digest());
                return Err(reject(format!("{stale} ({digests})\n  {mend}")));
            }
            notes = notes_on(&source, &theorem);
            notes.extend(
                Origin::of(path)
                    .map(|it| it.compare(&source.grammar, path))
                    .transpose()?,
            );
            match (
                meets(&theorem, source.expectation, "%expect"),
                source.expectation,
                theorem.claim(),
            ) {
                (Err(unmet), Some(Expectation::Chain), Claim::Infinite) if !in_folder => {
                    notes.push(unmet)
                }
                (met, ..) => met.map_err(reject)?,
            }
        }
        meets(&theorem, expect, "--expect")
            .map_err(reject)
            .map(|()| theorem)
    };
    Outcome {
        file: certificate.into(),
        result: verdict(),
        notes,
        shortfall: None,
    }
}

/// One certificate serves two files only if they hold one grammar. Else proving either makes the other stale.
pub fn clash(grammars: &[PathBuf]) -> Option<String> {
    let files = Vec::from_iter(grammars.iter().filter(|path| path.is_file()));
    let digest = |path: &&PathBuf| {
        read_source(path, &Reading::default())
            .ok()?
            .grammar
            .digest()
            .ok()
    };
    let differ = files.len() > 1
        && files
            .iter()
            .filter_map(digest)
            .collect::<HashSet<_>>()
            .len()
            > 1;
    let names = Vec::from_iter(files.iter().map(|path| shown(path))).join(" and ");
    let advice = "so each needs a .hopc file of its own; rename one, or remove one";
    differ.then(|| format!("{names} are different grammars, {advice}"))
}

pub fn print_warnings(path: &Path, source: &Source) {
    source
        .warnings
        .iter()
        .for_each(|warning| warn(format_args!("warning: {}:{warning}\n", shown(path))));
}

fn read_source(path: &Path, reading: &Reading) -> Result<Source, Failure> {
    let advice =
        "\n  for a word grammar, give the checker the .hog file that `hopump prove` writes from it";
    let advice = if reading.letters || has_extension(path, &WORD_EXTENSIONS) {
        advice
    } else {
        ""
    };
    let source = reading.source(path, &read(path, limits::GRAMMAR_BYTES)?);
    source.map_err(|failure| Failure::error(failure.message + advice))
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
    let theorem =
        certificate.and_then(|certificate| check(certificate).map_err(|wrong| wrong.to_string()));
    theorem.map_err(|cause| Failure::rejected(cause).at(path))
}

pub fn meets(theorem: &Theorem, expect: Option<Expectation>, origin: &str) -> Result<(), String> {
    use Expectation::{Chain, Empty, Finite, Holds, Infinite, Nonempty, Violated};
    let (met, found): (&[_], _) = match theorem.claim() {
        Claim::Empty => (&[Finite, Empty], "finite, and empty"),
        Claim::Infinite => (&[Infinite, Nonempty], "infinite, with no chain"),
        Claim::Chain => (&[Infinite, Nonempty, Chain], "infinite"),
        Claim::Holds => (&[Holds], "that the property holds"),
        Claim::Violated => (&[Violated], "that the property is violated"),
        _ if theorem.witness().is_some() => (&[Finite, Nonempty], "finite, with a witness"),
        _ => (&[Finite], "finite, with no witness"),
    };
    let Some(unmet) = expect.filter(|expect| !met.contains(expect)) else {
        return Ok(());
    };
    Err(format!("`{origin} {unmet:?}` is not met: the certificate proves {found}").to_lowercase())
}

fn difference(ours: &Grammar, theirs: &Grammar) -> &'static str {
    if ours.alphabet() != theirs.alphabet() && ours.question.is_some() == theirs.question.is_some()
    {
        "terminals or another --choice"
    } else if ours.question == theirs.question && ours.terminals != theirs.terminals {
        "counted terminals: another %count or --count"
    } else if ours.question != theirs.question {
        "directives or options: another question, or none"
    } else {
        "rules"
    }
}

/// The reader's notes, and a likely cause of an empty language.
pub fn notes_on(source: &Source, theorem: &Theorem) -> Vec<String> {
    let mut notes = source.notes.clone();
    if source.format == Format::Hrs
        && theorem.claim() == Claim::Empty
        && source.grammar.question.is_none()
    {
        let cause =
            "a .hrs file often describes one infinite tree, or has another name than br for choice";
        let branching = source.grammar.terminals.iter().filter(|a| a.arity >= 2);
        let advice = match Vec::from_iter(branching.map(|a| a.name.as_str()))
            .join(", ")
            .as_str()
        {
            "" => {
                "no terminal here has two or more children, so --choice cannot change that".into()
            }
            all => format!(
                "might be meant as choice: {all}. Give all that are, br included, to --choice"
            ),
        };
        notes.push(cause.into());
        notes.extend(
            choice_note(&source.grammar.terminals)
                .is_none()
                .then_some(advice),
        );
    }
    notes
}
