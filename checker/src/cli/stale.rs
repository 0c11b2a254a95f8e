//! A certificate is stale if it is about another grammar than the one in the user's file.

use super::console::shown;
use super::failure::Failure;
use super::mend::mend;
use super::reading::Reading;
use crate::theorem::Theorem;
use hopump_kernel::grammar::question::{Kind, Question};
use hopump_kernel::grammar::{Grammar, SourceText};
use hopump_reader::Source;
use hopump_reader::detect::TREE_EXTENSIONS;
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
    if wanted == proved && are_worded_alike(&source.grammar, theorem.grammar()) {
        return Ok(());
    }

    let advice = match clash_over(certificate, grammar) {
        Some(clash) => clash,
        None => mend(grammar, certificate, reading, source.expectation),
    };
    let hint = hint_on_options(theorem.grammar(), &source.grammar, reading);
    let name = shown(grammar);
    let difference = difference(&source.grammar, theorem.grammar());
    let cause = format!(
        "stale: it is for another grammar than {name}, with other {difference} \
         (sha256 {proved:.DIGEST_DIGITS$}, not {wanted:.DIGEST_DIGITS$}){hint}\n  {advice}"
    );
    Err(Failure::rejected(cause).at(certificate))
}

/// Proving a word grammar again without its options would answer another question.
fn hint_on_options(proved: &Grammar, wanted: &Grammar, reading: &Reading) -> &'static str {
    let (Some(text), Some(_)) = (&proved.source, &wanted.source) else {
        return "";
    };
    let had_options = text.start.is_some() || text.files.len() > 1 || proved.question.is_some();
    if had_options && *reading == Reading::default() {
        "\n  it was proved with options: give the same with --grammar, or for a folder, write \
         them into a .hog file with `hopump convert`"
    } else {
        ""
    }
}

/// Two sources can have one translation: the class `[0-9]` becomes the letter `'[0-9]'`, and the
/// patterns `[a]` and `a` become the same. The theorem is in the terms of the certificate's source,
/// so those must be the user's.
fn are_worded_alike(ours: &Grammar, theirs: &Grammar) -> bool {
    let both_have_sources = ours.source.is_some() && theirs.source.is_some();
    if both_have_sources && ours.is_of_characters() != theirs.is_of_characters() {
        return false;
    }
    let is_pattern = |question: &Question| match question.kind {
        Kind::Within | Kind::Outside => true,
        Kind::Automaton | Kind::Member | Kind::Property | Kind::Alternating => false,
    };
    match (ours.written_question(), theirs.written_question()) {
        (Some(left), Some(right)) if ours.question.as_ref().is_some_and(is_pattern) => {
            left == right
        }
        _ => true,
    }
}

/// The same as [`difference`], if both are word grammars. Their letters follow from all else.
fn difference_in_sources(ours: &SourceText, theirs: &SourceText) -> Option<&'static str> {
    if ours.start != theirs.start {
        Some("options: another --start, or none")
    } else if ours.question != theirs.question {
        Some("options: another question, or none")
    } else if ours.count != theirs.count {
        Some("options: another --count, or none")
    } else if ours.files.len() != theirs.files.len() {
        Some("options: other files for --with")
    } else if ours.files != theirs.files {
        Some("rules")
    } else if ours != theirs {
        Some("options: another --notation, --letters or --characters")
    } else {
        None
    }
}

/// Names the part in which the grammars differ, to follow the words "with other".
fn difference(ours: &Grammar, theirs: &Grammar) -> &'static str {
    if let (Some(ours), Some(theirs)) = (&ours.source, &theirs.source)
        && let Some(difference) = difference_in_sources(ours, theirs)
    {
        return difference;
    }
    // A question may add terminals, and those are then not to blame.
    let text_asked = |grammar: &Grammar| grammar.question.as_ref().map(|it| it.text.clone());
    let start_name = |grammar: &Grammar| grammar.rules[grammar.start.at()].name.clone();
    if text_asked(ours) == text_asked(theirs) && ours.alphabet() != theirs.alphabet() {
        "terminals or another --choice"
    } else if ours.question != theirs.question {
        "directives or options: another question, or none"
    } else if ours.terminals != theirs.terminals {
        "counted terminals: another %count or --count"
    } else if ours.start != theirs.start && start_name(ours) != start_name(theirs) {
        "directives or options: another %start or --start"
    } else {
        "rules"
    }
}

/// The clash, if `g.hopc` has been written for `g.hrs` and is checked against another `g.hog`.
fn clash_over(certificate: &Path, grammar: &Path) -> Option<String> {
    if certificate != grammar.with_extension("hopc") {
        return None;
    }
    clash(&TREE_EXTENSIONS.map(|extension| grammar.with_extension(extension)))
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
