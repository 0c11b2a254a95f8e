//! Pairs the grammars in a folder with their certificates.

use super::failure::Failure;
use super::files::identity;
use super::judge::{mend, read_source};
use super::reading::Reading;
use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

pub struct Pair {
    pub certificate: PathBuf,
    pub grammar: Option<PathBuf>,
    /// Why the pair fails before any checking.
    pub fault: Option<Failure>,
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    extensions.iter().any(|extension| path.extension().is_some_and(|its| its.eq_ignore_ascii_case(extension)))
}

pub fn named_as_grammar(path: &Path) -> bool {
    has_extension(path, &["hog", "hrs", "inf"])
}

/// At least one pair, in order of path.
pub fn pairs(root: &Path) -> Vec<Pair> {
    let alone = |path: &Path, fault: Failure| Pair {
        certificate: path.into(),
        grammar: None,
        fault: Some(fault.at(path)),
    };
    let (mut pairs, mut files) = (Vec::new(), BTreeSet::new());
    let (mut pending, mut visited) = (vec![root.to_path_buf()], HashSet::new());
    while let Some(path) = pending.pop() {
        if !path.is_dir() {
            files.insert(path);
        } else if visited.insert(identity(&path)) {
            match fs::read_dir(&path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect()) {
                Ok::<BTreeSet<_>, _>(entries) => pending.extend(entries.into_iter().rev()),
                Err(error) => pairs.push(alone(&path, Failure::error(format!("cannot read: {error}")))),
            }
        }
    }

    let mut unpaired: BTreeSet<_> = files.iter().filter(|file| has_extension(file, &["hopc"])).collect();
    for grammar in files.iter().filter(|file| named_as_grammar(file)) {
        let certificate = grammar.with_extension("hopc");
        unpaired.remove(&certificate);
        // Reading a named pipe could wait for ever.
        let special =
            [grammar, &certificate].into_iter().find(|path| files.contains(*path) && !path.is_file());
        let fault = match special {
            Some(path) => Some(Failure::error("cannot read: not a regular file").at(path)),
            None if files.contains(&certificate) => None,
            None => Some(uncertified(grammar, &certificate)),
        };
        pairs.push(Pair { certificate, grammar: Some(grammar.clone()), fault });
    }
    for certificate in unpaired {
        pairs.push(alone(
            certificate,
            Failure::rejected("no grammar: no .hog, .hrs or .inf file has this name"),
        ));
    }
    if pairs.is_empty() {
        pairs.push(alone(
            root,
            Failure::rejected("the folder is empty: it has no grammar and no certificate"),
        ));
    }
    pairs.sort_by(|a, b| a.certificate.cmp(&b.certificate));
    pairs
}

fn uncertified(grammar: &Path, certificate: &Path) -> Failure {
    let reading = Reading::default();
    let command =
        read_source(grammar, &reading).map(|source| mend(grammar, certificate, &reading, source.expect));
    match command {
        Ok(command) => Failure::rejected(format!("no certificate\n  {command}")).at(grammar),
        Err(failure) => failure,
    }
}
