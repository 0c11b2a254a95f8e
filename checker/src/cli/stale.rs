//! A certificate is stale if it is about another grammar than the one in the user's file.

use super::console::shown;
use super::failure::Failure;
use super::files::GRAMMAR_EXTENSIONS;
use super::mend::mend;
use super::reading::Reading;
use crate::theorem::Theorem;
use hopump_kernel::grammar::Grammar;
use hopump_reader::Source;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// A message shows this many digits of a digest.
const DIGEST_DIGITS: usize = 12;

/// Rejects the `theorem` of the file `certificate`, unless it is about the `source` of the file
/// `grammar`.
pub fn refuse(
    theorem: &Theorem,
    certificate: &Path,
    source: &Source,
    grammar: &Path,
    reading: &Reading,
) -> Result<(), Failure> {
    // Equal tables have one digest, and need not be loaded a second time.
    if source.grammar == *theorem.grammar() {
        return Ok(());
    }
    let proved = theorem.digest();
    let wanted = source
        .grammar
        .digest()
        .map_err(|limit| Failure::error(limit).at(grammar))?;
    if wanted == proved {
        return Ok(());
    }

    let advice = match clash_over(certificate, grammar) {
        Some(clash) => clash,
        None => mend(grammar, certificate, reading, source.expectation),
    };
    let name = shown(grammar);
    let difference = difference(&source.grammar, theorem.grammar());
    let cause = format!(
        "stale: it is for another grammar than {name}, with other {difference} \
         (sha256 {proved:.DIGEST_DIGITS$}, not {wanted:.DIGEST_DIGITS$})\n  {advice}"
    );
    Err(Failure::rejected(cause).at(certificate))
}

/// Names the part in which the grammars differ, to follow the words "with other".
fn difference(ours: &Grammar, theirs: &Grammar) -> &'static str {
    let both_or_neither_ask = ours.question.is_some() == theirs.question.is_some();
    if both_or_neither_ask && ours.alphabet() != theirs.alphabet() {
        "terminals or another --choice"
    } else if ours.question != theirs.question {
        "directives or options: another question, or none"
    } else if ours.terminals != theirs.terminals {
        "counted terminals: another %count or --count"
    } else {
        "rules"
    }
}

/// The clash, if `g.hopc` has been written for `g.hrs` and is checked against another `g.hog`.
fn clash_over(certificate: &Path, grammar: &Path) -> Option<String> {
    if certificate != grammar.with_extension("hopc") {
        return None;
    }
    clash(&GRAMMAR_EXTENSIONS.map(|extension| grammar.with_extension(extension)))
}

/// One certificate serves two files only if they hold one grammar. Else proving either makes the
/// other stale, and this says so.
pub fn clash(grammars: &[PathBuf]) -> Option<String> {
    let files: Vec<&PathBuf> = grammars.iter().filter(|path| path.is_file()).collect();
    if files.len() < 2 {
        return None;
    }
    let digests: HashSet<String> = files.iter().filter_map(|path| digest_of(path)).collect();
    if digests.len() < 2 {
        return None;
    }
    let names: Vec<String> = files.iter().map(|path| shown(path)).collect();
    Some(format!(
        "{} are different grammars, so each needs a .hopc file of its own; rename one, or remove \
         one",
        names.join(" and ")
    ))
}

fn digest_of(path: &Path) -> Option<String> {
    let source = Reading::default().read_file(path).ok()?;
    source.grammar.digest().ok()
}
