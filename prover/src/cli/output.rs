//! Writes files so that an interrupt leaves neither a broken file nor a draft.

use hopump_check::cli::failure::Failure;
use hopump_check::cli::{files, folder};
use std::path::{Path, PathBuf};

/// Refuses to write a certificate or a report over an input, or over any grammar, as `-o *.hog` would.
pub fn spare(path: &Path, inputs: &[PathBuf]) -> Result<(), Failure> {
    files::spare(path, inputs)?;
    match path.canonicalize() {
        Ok(existing) if folder::named_as_grammar(&existing) => {
            Err(Failure::error("writing it would overwrite a grammar").at(path))
        }
        _ => Ok(()),
    }
}

/// Writes a file whole or not at all.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    // A pipe has no draft, and waiting for its reader must stay open to an interrupt.
    if path.exists() && !path.is_file() {
        return files::write(path, bytes);
    }
    uninterrupted(|| files::write(path, bytes))
}

/// Holds back the signals that end a program until `work` is done. No other thread may be running.
#[cfg(unix)]
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    use nix::sys::signal::{SigSet, SigmaskHow, Signal};

    // While this one stays blocked, a file size limit is an error to report, like a full disk.
    _ = SigSet::from(Signal::SIGXFSZ).thread_block();
    let ending = SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP, Signal::SIGQUIT]);
    let before = ending.thread_swap_mask(SigmaskHow::SIG_BLOCK);
    let result = work();
    _ = before.and_then(|mask| mask.thread_set_mask());
    result
}

#[cfg(not(unix))]
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    work()
}
