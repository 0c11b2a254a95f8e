//! Pairs the grammars in a folder with their certificates.

use super::console::shown;
use super::failure::Failure;
use super::files::identity;
use super::judge::{read_and_warn, read_source};
use super::mend::mend;
use super::reading::Reading;
use std::collections::{BTreeMap, BTreeSet, HashSet};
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
            // A link that leads nowhere may have led to a folder of proofs.
            let is_paired = named_as_grammar(&path) || has_extension(&path, &["hopc"]);
            match unreadable(&path).filter(|_| !is_paired && !path.exists()) {
                Some(fault) => pairs.push(alone(&path, fault)),
                None => _ = files.insert(path),
            }
        } else if visited.insert(identity(&path)) {
            match fs::read_dir(&path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect()) {
                Ok::<BTreeSet<_>, _>(entries) => pending.extend(entries.into_iter().rev()),
                Err(error) => pairs.push(alone(&path, Failure::error(format!("cannot read: {error}")))),
            }
        }
    }

    let mut owners: BTreeMap<PathBuf, Vec<&PathBuf>> = BTreeMap::new();
    for grammar in files.iter().filter(|file| named_as_grammar(file)) {
        owners.entry(grammar.with_extension("hopc")).or_default().push(grammar);
    }
    for (certificate, grammars) in &owners {
        let (exists, clash) = (files.contains(certificate), clash(certificate, grammars));
        for &grammar in grammars {
            let fault = [grammar]
                .into_iter()
                .chain(exists.then_some(certificate))
                .find_map(|path| Some(unreadable(path)?.at(path)))
                .or_else(|| Some(clash.clone()?.at(grammar)))
                .or_else(|| (!exists).then(|| uncertified(grammar, certificate)));
            pairs.push(Pair { certificate: certificate.clone(), grammar: Some(grammar.clone()), fault });
        }
    }
    for certificate in
        files.iter().filter(|file| has_extension(file, &["hopc"]) && !owners.contains_key(*file))
    {
        let orphan = Failure::rejected("no grammar: no .hog, .hrs or .inf file has this name");
        pairs.push(alone(certificate, orphan));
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

/// Only a regular file is read: a named pipe could keep the reader waiting for ever.
fn unreadable(path: &Path) -> Option<Failure> {
    let cause = match fs::metadata(path) {
        Ok(metadata) if metadata.is_file() => return None,
        Ok(_) => "not a regular file".into(),
        Err(error) if path.is_symlink() => format!("the link leads nowhere: {error}"),
        Err(error) => error.to_string(),
    };
    Some(Failure::error(format!("cannot read: {cause}")))
}

/// One certificate serves two files only if they hold one grammar. Else proving either makes the other stale.
fn clash(certificate: &Path, grammars: &[&PathBuf]) -> Option<Failure> {
    let digest = |path: &&PathBuf| read_source(path, &Reading::default()).ok()?.grammar.digest().ok();
    let readable = grammars.iter().filter(|path| grammars.len() > 1 && path.is_file());
    (readable.filter_map(digest).collect::<HashSet<_>>().len() > 1).then(|| {
        let names = Vec::from_iter(grammars.iter().map(|path| shown(path))).join(" and ");
        let certificate = shown(certificate);
        Failure::rejected(format!(
            "{names} are different grammars, and cannot share {certificate}; rename one"
        ))
    })
}

fn uncertified(grammar: &Path, certificate: &Path) -> Failure {
    let reading = Reading::default();
    let command =
        read_and_warn(grammar, &reading).map(|source| mend(grammar, certificate, &reading, source.expect));
    match command {
        Ok(command) => Failure::rejected(format!("no certificate\n  {command}")).at(grammar),
        Err(failure) => failure,
    }
}
