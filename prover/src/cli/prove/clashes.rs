//! Finds the grammars of a batch whose certificates would harm the files of another. With `-o`,
//! `a/g.hog` and `b/g.hog` would both write `g.hopc`. No one process could see that.

use super::flags::Prove;
use crate::cli::input::real_folder;
use hopump_check::cli::console::shown;
use hopump_check::cli::failure::Failure;
use hopump_check::cli::files;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// For each grammar, the reason not to prove it, if there is one.
pub fn find(prove: &Prove) -> Vec<Option<Failure>> {
    // The grammars by the identity of their files, and by the place of their certificates.
    let mut inputs = HashMap::new();
    let mut writers: HashMap<PathBuf, Vec<&Path>> = HashMap::new();
    let mut places = Vec::new();
    for grammar in &prove.grammars {
        if let Some(identity) = files::identity(grammar) {
            inputs.insert(identity, grammar);
        }
        let place = resolved(&prove.target(grammar));
        if grammar.exists() {
            writers.entry(place.clone()).or_default().push(grammar);
        }
        places.push(place);
    }

    let mut clashes = Vec::new();
    for (grammar, place) in prove.grammars.iter().zip(&places) {
        let target = prove.target(grammar);
        let overwritten = files::identity(&target).and_then(|identity| inputs.get(&identity));
        let rivals = writers.get(place).map(Vec::as_slice).unwrap_or_default();
        clashes.push(check(grammar, &target, overwritten.copied(), rivals).err());
    }
    clashes
}

/// `overwritten` is the input that already lies at the `target`, and `writers` are all the grammars
/// that would write there.
fn check(
    grammar: &Path,
    target: &Path,
    overwritten: Option<&PathBuf>,
    writers: &[&Path],
) -> Result<(), Failure> {
    // An input that is its own target is a certificate. Its own process has a better error for
    // that.
    if let Some(input) = overwritten
        && input != grammar
    {
        files::spare(target, std::slice::from_ref(input))?;
    }

    let identity = files::identity(grammar);
    if identity.is_none() {
        // Its own process will say that it cannot be read.
        return Ok(());
    }
    for writer in writers {
        if files::identity(writer) != identity {
            let rival = shown(writer);
            let clash = format!(
                "this grammar and {rival} would both write {}",
                shown(target)
            );
            return Err(Failure::error(clash).at(grammar));
        }
    }
    Ok(())
}

/// One spelling for a file that may not exist yet.
fn resolved(path: &Path) -> PathBuf {
    if let Ok(real) = path.canonicalize() {
        return real;
    }
    match (real_folder(path), path.file_name()) {
        (Some(folder), Some(name)) => folder.join(name),
        _ => path.into(),
    }
}
