//! Reads and writes files, and leaves none half written.

use super::console::shown;
use super::failure::Failure;
use hopump_kernel::grammar::Grammar;
use hopump_kernel::limits;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let Some(its) = path.extension() else {
        return false;
    };
    extensions
        .iter()
        .any(|known| its.eq_ignore_ascii_case(known))
}

/// It is empty if there is none.
pub fn extension(path: &Path) -> &str {
    let extension = path.extension().and_then(|it| it.to_str());
    extension.unwrap_or_default()
}

/// Reads at most one byte past `limit`, which is enough for the caller to refuse the file.
pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let failure = |error| cannot_read(path, error);
    let file = File::open(path).map_err(failure)?;
    let mut bytes = Vec::new();
    let mut limited = file.take(limit as u64 + 1);
    limited.read_to_end(&mut bytes).map_err(failure)?;
    Ok(bytes)
}

pub(super) fn cannot_read(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::error(format!("cannot read: {cause}")).at(path)
}

/// A valid grammar as `.hog` text, unless that is past the limit: shared terms can unfold to
/// gigabytes.
pub fn grammar_text(grammar: &Grammar) -> Option<String> {
    let mut text = io::Cursor::new(vec![0; limits::GRAMMAR_BYTES].into_boxed_slice());
    write!(text, "{grammar}").ok()?;
    let written = &text.get_ref()[..text.position() as usize];
    Some(String::from_utf8_lossy(written).into())
}

/// What all names of one existing file have in common, through symbolic and hard links.
#[cfg(unix)]
pub fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
pub fn identity(path: &Path) -> Option<PathBuf> {
    fs::canonicalize(path).ok()
}

/// Refuses an output that is one of the inputs.
pub fn spare(output: &Path, inputs: &[PathBuf]) -> Result<(), Failure> {
    let Some(target) = identity(output) else {
        return Ok(());
    };
    for input in inputs {
        if identity(input).as_ref() == Some(&target) {
            let cause = format!("writing it would overwrite the input {}", shown(input));
            return Err(Failure::error(cause).at(output));
        }
    }
    Ok(())
}

/// Writes a file whole or not at all. An interrupt leaves no draft.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let written = match fs::metadata(path) {
        // A device or a pipe is to be written to, never replaced. Waiting for it stays open to an
        // interrupt.
        Ok(old) if !old.is_file() => fs::write(path, bytes),
        Ok(old) => path
            .canonicalize()
            .and_then(|file| uninterrupted(|| replace(&file, bytes, Some(old)))),
        Err(_) => uninterrupted(|| replace(path, bytes, None)),
    };
    written.map_err(|error| Failure::error(format!("cannot write: {error}")).at(path))
}

/// Writes a draft beside the file, and renames it.
fn replace(path: &Path, bytes: &[u8], old: Option<fs::Metadata>) -> io::Result<()> {
    let moment = std::time::UNIX_EPOCH
        .elapsed()
        .unwrap_or_default()
        .as_nanos();
    let draft = path.with_file_name(format!(".hopump-{}-{moment}.tmp", std::process::id()));
    let file = File::create_new(&draft)?;
    let result = fill(&file, bytes, old).and_then(|()| fs::rename(&draft, path));
    if result.is_err() {
        _ = fs::remove_file(&draft);
    }
    result
}

fn fill(mut draft: &File, bytes: &[u8], old: Option<fs::Metadata>) -> io::Result<()> {
    draft.write_all(bytes)?;
    if let Some(old) = old {
        // Not even a power cut may leave an empty file in place of the old one.
        draft.sync_all()?;
        _ = draft.set_permissions(old.permissions());
    }
    Ok(())
}

/// Holds back the signals that end a program until `work` is done. Any other thread must hold them
/// back too.
#[cfg(unix)]
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    use nix::sys::signal::{SigSet, SigmaskHow, Signal};

    // While this one stays blocked, a file size limit is an error to report, like a full disk.
    _ = SigSet::from(Signal::SIGXFSZ).thread_block();
    let ending = SigSet::from_iter([
        Signal::SIGINT,
        Signal::SIGTERM,
        Signal::SIGHUP,
        Signal::SIGQUIT,
    ]);
    let before = ending.thread_swap_mask(SigmaskHow::SIG_BLOCK);
    let result = work();
    if let Ok(mask) = before {
        _ = mask.thread_set_mask();
    }
    result
}

#[cfg(not(unix))]
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    work()
}
