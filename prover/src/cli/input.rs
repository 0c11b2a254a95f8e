//! Reads a grammar of any notation for a command, and places a translation beside what the command writes.

use hopump::{Input, Original, Theorem, Translation, read_input};
use hopump_check::cli::console::{shown, warn};
use hopump_check::cli::failure::Failure;
use hopump_check::cli::files;
use hopump_check::cli::judge::print_warnings;
use hopump_check::cli::origin::Origin;
use hopump_check::cli::reading::Reading;
use hopump_check::limits::GRAMMAR_BYTES;
use std::path::{Path, PathBuf};

/// The most letters that a note lists.
const LETTERS: usize = 200;

pub fn read(path: &Path, reading: &Reading) -> Result<Input, Failure> {
    from_bytes(path, &files::read(path, GRAMMAR_BYTES)?, reading)
}

pub fn from_bytes(path: &Path, bytes: &[u8], reading: &Reading) -> Result<Input, Failure> {
    read_input(path, bytes, reading).inspect(|input| print_warnings(path, &input.source))
}

/// The reader's notes, and that of a word grammar.
pub fn notes(input: &Input) -> Vec<String> {
    input
        .source
        .notes
        .iter()
        .cloned()
        .chain(translated(input))
        .collect()
}

pub fn print_notes(path: &Path, input: &Input) {
    notes(input)
        .iter()
        .for_each(|note| warn(format_args!("note: {}: {note}\n", shown(path))));
}

/// The note that a word grammar gets.
pub fn translated(input: &Input) -> Option<String> {
    let (notation, all) = (
        input.translation.as_ref()?.notation,
        input.source.grammar.letters(),
    );
    let letters = match all.len() {
        0 => "no letters".into(),
        1..=LETTERS => format!("the letters {}", all.join(" ")),
        count => format!(
            "{count} letters, of which the first are {}",
            all[..LETTERS].join(" ")
        ),
    };
    Some(format!(
        "read as {notation} with {letters}, and translated to .hog by untrusted code"
    ))
}

/// The text of the file `target`, which will name its source by a path that still leads there if both are moved.
pub fn translation_file(translation: &Translation, source: &Path, target: &Path) -> String {
    let folder = |path: &Path| Path::new(".").join(path.parent()?).canonicalize().ok();
    let relative =
        || Some(pathdiff::diff_paths(folder(source)?, folder(target)?)?.join(source.file_name()?));
    translation.file(relative().unwrap_or_else(|| source.into()))
}

/// The word grammar behind a certificate, if its translation lies beside that. All three must agree.
pub fn original(certificate: &Path, theorem: &Theorem) -> Result<Option<Original>, Failure> {
    let translation = certificate.with_extension("hog");
    let Some(origin) = Origin::of(&translation).filter(|origin| origin.source.is_file()) else {
        return Ok(None);
    };
    origin.compare(theorem.grammar(), certificate)?;
    Ok(Some(Original {
        bytes: files::read(&origin.source, GRAMMAR_BYTES)?,
        origin,
    }))
}

/// Where the translation goes that belongs to a certificate. It never replaces another grammar.
pub fn place_for_translation(
    source: &Path,
    certificate: &Path,
) -> Result<Option<PathBuf>, Failure> {
    let place = certificate.with_extension("hog");
    if !files::has_extension(certificate, &["hopc"]) {
        return Ok(None);
    }
    let is_own = |origin: Origin| {
        !origin.source.is_file() || files::identity(&origin.source) == files::identity(source)
    };
    if place.exists() && !Origin::of(&place).is_some_and(is_own) {
        let cause = format!(
            "the translation of {} would overwrite this grammar",
            shown(source)
        );
        return Err(Failure::error(format!(
            "{cause}; remove it, or name another certificate with -o"
        ))
        .at(&place));
    }
    Ok(Some(place))
}
