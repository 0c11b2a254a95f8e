//! Reads a grammar of any notation for a command, and places a translation beside what the command
//! writes.

use hopump::{Grammar, Notation, Original, Source, Theorem};
use hopump_check::cli::console::{shown, warn};
use hopump_check::cli::failure::Failure;
use hopump_check::cli::files;
use hopump_check::cli::origin::{self, Origin};
use hopump_check::cli::reading::Reading;
use hopump_kernel::limits::GRAMMAR_BYTES;
use hopump_reader::{reread_source, words};
use std::path::{Path, PathBuf};

/// The most letters that a note lists. They let the user see a misread symbol, but many more would
/// bury the theorem.
const LETTERS_SHOWN: usize = 200;

/// Reads a grammar's file, and prints its warnings.
pub fn read(path: &Path, reading: &Reading) -> Result<Source, Failure> {
    let bytes = files::read(path, GRAMMAR_BYTES)?;
    let mut source = from_bytes(path, &bytes, reading)?;
    if source.notation.is_none()
        && let Some(origin) = Origin::of(path)
        && origin.is_of_characters()
    {
        restore_source(&mut source.grammar, &origin, path);
    }
    Ok(source)
}

/// Gives the translation of a grammar of characters its source, so that answers are in strings.
fn restore_source(grammar: &mut Grammar, origin: &Origin, path: &Path) {
    if let Some(written) = origin::text(&origin.source)
        && let Ok(text) = origin.source_text(grammar, written)
        && reread_source(&text, grammar).is_ok()
    {
        grammar.source = Some(text);
        return;
    }
    warn(format_args!(
        "warning: {}: with these options, this is not the translation of {} as that is now. \
         Its letters are classes of characters, so ask that file instead\n",
        shown(path),
        shown(&origin.source)
    ));
}

/// Under a question, and in the notations of standards, only the translation can say what is
/// expected. So that line is kept when the file `target` is written again for the same question.
pub fn keep_expectation(source: &mut Source, path: &Path, reading: &Reading, target: &Path) {
    let asks_nothing = source.grammar.question.is_none() && reading.start.is_none();
    let states_its_own = source.notation == Some(Notation::Plain) && asks_nothing;
    if states_its_own {
        return;
    }
    let Some(origin) = Origin::of(target) else {
        return;
    };
    if !origin.is_from(path) || !ask_alike(&origin.options, reading) {
        return;
    }
    if let Ok(earlier) = Reading::default().read_file(target) {
        source.expectation = earlier.expectation;
    }
}

fn ask_alike(left: &Reading, right: &Reading) -> bool {
    let word_file = |it: &Reading| it.member_file.as_deref().map(files::identity);
    // Neither the notation nor more rules change what is asked.
    let question = |it: &Reading| Reading {
        notation: None,
        with: Vec::new(),
        member_file: None,
        ..it.clone()
    };
    question(left) == question(right) && word_file(left) == word_file(right)
}

pub fn from_bytes(path: &Path, bytes: &[u8], reading: &Reading) -> Result<Source, Failure> {
    let source = reading.source(path, bytes)?;
    reading.print_warnings(path, &source);
    Ok(source)
}

/// The reader's notes, and that of a word grammar.
pub fn notes(source: &Source) -> Vec<String> {
    let mut notes = source.notes.clone();
    notes.extend(reading_note(source));
    notes
}

pub fn print_notes(path: &Path, source: &Source) {
    for note in notes(source) {
        warn(format_args!("note: {}: {note}\n", shown(path)));
    }
}

/// Says how a word grammar has been read.
pub fn reading_note(source: &Source) -> Option<String> {
    let translation = source.translation.as_ref()?;
    let title = translation.title();
    if source.grammar.is_of_characters() {
        let start = &translation.start;
        return Some(format!(
            "read as {title}, over characters, from the rule `{start}`"
        ));
    }

    let all = words::letters(&source.grammar);
    let letters = match all.len() {
        0 => "no letters".into(),
        1..=LETTERS_SHOWN => format!("the letters {}", all.join(" ")),
        count => {
            let first = all[..LETTERS_SHOWN].join(" ");
            format!("{count} letters, of which the first are {first}")
        }
    };
    Some(format!("read as {title} with {letters}"))
}

/// The text of the file `target`, for a word grammar that has been read from `path`. It names each
/// file by a relative path where there is one, so that they can be moved together.
pub fn translation_file(
    source: &Source,
    path: &Path,
    reading: &Reading,
    target: &Path,
) -> Option<String> {
    let relative = |file: &Path| relative_path(file, target).unwrap_or_else(|| file.into());
    hopump::translation_file(source, path, reading, relative)
}

/// The way to `source` from the folder of `target`.
fn relative_path(source: &Path, target: &Path) -> Option<PathBuf> {
    let way = pathdiff::diff_paths(real_folder(source)?, real_folder(target)?)?;
    Some(way.join(source.file_name()?))
}

/// The canonical path of a file's folder. The file itself need not exist.
pub fn real_folder(file: &Path) -> Option<PathBuf> {
    // The parent of a bare name is empty, which cannot be made canonical.
    Path::new(".").join(file.parent()?).canonicalize().ok()
}

/// The word grammar behind a certificate, if its translation lies beside that. All three must
/// agree.
pub fn original(certificate: &Path, theorem: &Theorem) -> Result<Option<Original>, Failure> {
    let translation = certificate.with_extension("hog");
    let Some(origin) = Origin::of(&translation) else {
        return Ok(None);
    };
    if !origin.source.is_file() {
        return Ok(None);
    }
    origin.compare(theorem, certificate)?;
    let bytes = files::read(&origin.source, GRAMMAR_BYTES)?;
    let mut with = Vec::new();
    for file in &origin.options.with {
        with.push(files::read(file, GRAMMAR_BYTES)?);
    }
    let member = match &origin.options.member_file {
        Some(file) if file.is_file() => Some(files::read(file, GRAMMAR_BYTES)?),
        Some(_) | None => None,
    };
    Ok(Some(Original {
        origin,
        bytes,
        with,
        member,
    }))
}

/// Where the translation goes that belongs to a certificate. A plain word grammar gets one, and any
/// other only if it has one there already. It never replaces another grammar. Only a certificate
/// that is named `.hopc` gets one, so `-o /dev/stdout` writes nothing else.
pub fn place_for_translation(
    source: &Source,
    path: &Path,
    certificate: &Path,
) -> Result<Option<PathBuf>, Failure> {
    if source.notation.is_none() || !files::has_extension(certificate, &["hopc"]) {
        return Ok(None);
    }
    let place = certificate.with_extension("hog");
    let origin = Origin::of(&place);
    if origin.as_ref().is_some_and(|it| it.is_from(path)) {
        return Ok(Some(place));
    }
    if source.notation != Some(Notation::Plain) {
        return Ok(None);
    }

    let is_orphaned = origin.is_some_and(|it| !it.source.is_file());
    if place.exists() && !is_orphaned {
        let cause = format!(
            "the translation of {} would overwrite this grammar; \
             remove it, or name another certificate with -o",
            shown(path)
        );
        return Err(Failure::error(cause).at(&place));
    }
    Ok(Some(place))
}
