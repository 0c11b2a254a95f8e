//! Where a command may write.

use hopump_check::cli::failure::Failure;
use hopump_check::cli::files;
use hopump_reader::detect::TREE_EXTENSIONS;
use std::path::{Path, PathBuf};

/// Refuses to write a certificate or a report over an input, or over any grammar, as `-o *.hog`
/// would.
pub fn spare(path: &Path, inputs: &[PathBuf]) -> Result<(), Failure> {
    files::spare(path, inputs)?;
    match path.canonicalize() {
        Ok(existing) if files::has_extension(&existing, &TREE_EXTENSIONS) => {
            Err(Failure::error("writing it would overwrite a grammar").at(path))
        }
        _ => Ok(()),
    }
}
