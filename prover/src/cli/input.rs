//! Reads a grammar of any notation for a command, and places a translation beside what the command
//! writes.

use hopump::{Input, Original, Theorem, Translation, read_input};
use hopump_check::cli::console::{shown, warn};
use hopump_check::cli::failure::Failure;
use hopump_check::cli::files;
use hopump_check::cli::judge::print_warnings;
use hopump_check::cli::origin::Origin;
use hopump_check::cli::reading::Reading;
use hopump_kernel::limits::GRAMMAR_BYTES;
use hopump_reader::words;
use std::path::{Path, PathBuf};

/// The most letters that a note lists. They let the user see a misread symbol, but many more would
/// bury the theorem.
const LETTERS_SHOWN: usize = 200;

/// Reads a grammar's file, and prints its warnings.
pub fn read(path: &Path, reading: &Reading) -> Result<Input, Failure> {
    let bytes = files::read(path, GRAMMAR_BYTES)?;
    from_bytes(path, &bytes, reading)
}

pub fn from_bytes(path: &Path, bytes: &[u8], reading: &Reading) -> Result<Input, Failure> {
    let input = read_input(path, bytes, reading)?;
    print_warnings(path, &input.source);
    Ok(input)
}

/// The reader's notes, and that of a word grammar.
pub fn notes(input: &Input) -> Vec<String> {
    let mut notes = input.source.notes.clone();
    if let Some(translation) = &input.translation {
        notes.push(translation_note(input, translation));
    }
    notes
}

pub fn print_notes(path: &Path, input: &Input) {
    for note in notes(input) {
        warn(format_args!("note: {}: {note}\n", shown(path)));
    }
}

/// Says how a word grammar has been read.
pub fn translation_note(input: &Input, translation: &Translation) -> String {
    let all = words::letters(&input.source.grammar);
    let letters = match all.len() {
        0 => "no letters".into(),
        1..=LETTERS_SHOWN => format!("the letters {}", all.join(" ")),
        count => {
            let first = all[..LETTERS_SHOWN].join(" ");
            format!("{count} letters, of which the first are {first}")
        }
    };
    let notation = translation.notation;
    format!("read as {notation} with {letters}, and translated to .hog by untrusted code")
}

/// The text of the file `target`. It names its source by a relative path where there is one, so
/// that the two can be moved together.
pub fn translation_file(translation: &Translation, source: &Path, target: &Path) -> String {
    let path = relative_path(source, target).unwrap_or_else(|| source.into());
    translation.file(path)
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
    origin.compare(theorem.grammar(), certificate)?;
    let bytes = files::read(&origin.source, GRAMMAR_BYTES)?;
    Ok(Some(Original { origin, bytes }))
}

/// Where the translation goes that belongs to a certificate. It never replaces another grammar.
/// Only a certificate that is named `.hopc` gets one, so `-o /dev/stdout` writes nothing else.
pub fn place_for_translation(
    source: &Path,
    certificate: &Path,
) -> Result<Option<PathBuf>, Failure> {
    if !files::has_extension(certificate, &["hopc"]) {
        return Ok(None);
    }
    let place = certificate.with_extension("hog");
    if place.exists() && !may_replace(&place, source) {
        let cause = format!(
            "the translation of {} would overwrite this grammar; \
             remove it, or name another certificate with -o",
            shown(source)
        );
        return Err(Failure::error(cause).at(&place));
    }
    Ok(Some(place))
}

/// Whether the file is a translation of this source, or of one that is gone.
fn may_replace(file: &Path, source: &Path) -> bool {
    let Some(origin) = Origin::of(file) else {
        return false;
    };
    !origin.source.is_file() || files::identity(&origin.source) == files::identity(source)
}
