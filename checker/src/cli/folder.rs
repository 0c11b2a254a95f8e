//! Pairs the grammars in a folder with their certificates.

use super::console::warn;
use super::failure::Failure;
use super::files::{WORD_EXTENSIONS, cannot_read, has_extension, identity, named_as_grammar};
use super::judge::{Pair, clash};
use super::origin::{Origin, text};
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

/// At least one pair, in order of path.
pub fn pairs(root: &Path) -> Vec<Pair> {
    let alone = |path: &Path, fault| Pair {
        certificate: path.into(),
        grammar: None,
        fault: Some(fault),
    };
    let (mut pairs, mut files) = (Vec::new(), BTreeSet::new());
    let (mut pending, mut visited) = (vec![root.to_path_buf()], HashSet::new());
    while let Some(path) = pending.pop() {
        if !path.is_dir() {
            // A link that leads nowhere may have led to a folder of proofs.
            let is_paired = named_as_grammar(&path) || has_extension(&path, &["hopc"]);
            match if is_paired || path.exists() {
                None
            } else {
                unreadable(&path)
            } {
                Some(fault) => pairs.push(alone(&path, fault)),
                None => _ = files.insert(path),
            }
        } else if visited.insert(identity(&path)) {
            match fs::read_dir(&path)
                .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
            {
                Ok::<BTreeSet<_>, _>(entries) => pending.extend(entries.into_iter().rev()),
                Err(error) => pairs.push(alone(&path, cannot_read(&path, error))),
            }
        }
    }

    let mut unpaired: BTreeSet<_> = files
        .iter()
        .filter(|file| has_extension(file, &["hopc"]))
        .collect();
    let mut owners: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
    for grammar in files.iter().filter(|file| named_as_grammar(file)) {
        let certificate = grammar.with_extension("hopc");
        unpaired.remove(&certificate);
        owners
            .entry(certificate.canonicalize().unwrap_or(certificate))
            .or_default()
            .push(grammar.clone());
    }
    for grammars in owners.values() {
        let clash = clash(grammars).map(Failure::rejected);
        for grammar in grammars {
            let certificate = grammar.with_extension("hopc");
            let present = |path: &&PathBuf| path.symlink_metadata().is_ok();
            let unread = [grammar, &certificate]
                .into_iter()
                .filter(present)
                .find_map(|it| unreadable(it));
            let fault = unread.or_else(|| Some(clash.clone()?.at(grammar)));
            pairs.push(Pair {
                certificate,
                grammar: Some(grammar.clone()),
                fault,
            });
        }
    }
    let orphan =
        |path| Failure::rejected("no grammar: no .hog, .hrs or .inf file has this name").at(path);
    pairs.extend(
        unpaired
            .into_iter()
            .map(|path| alone(path, unreadable(path).unwrap_or(orphan(path)))),
    );
    let origins = owners
        .values()
        .flatten()
        .filter_map(|grammar| Origin::of(grammar));
    let translated = HashSet::<_>::from_iter(origins.map(|origin| identity(&origin.source)));
    let has_rules = |text: String| ["->", "→", "::="].iter().any(|arrow| text.contains(arrow));
    let sources = files
        .iter()
        .filter(|it| has_extension(it, &WORD_EXTENSIONS));
    for file in
        sources.filter(|it| !translated.contains(&identity(it)) && text(it).is_some_and(has_rules))
    {
        let fault = Failure::rejected("not checked: `hopump prove` has not translated it").at(file);
        // A folder in which nothing is translated may keep word grammars for another purpose.
        match translated.is_empty() {
            true => warn(format_args!("warning: {}\n", fault.message)),
            false => pairs.push(alone(file, fault)),
        }
    }
    let empty = Failure::rejected("the folder is empty: it has no grammar and no certificate");
    pairs.extend(pairs.is_empty().then(|| alone(root, empty.at(root))));
    pairs.sort_by(|a, b| (&a.certificate, &a.grammar).cmp(&(&b.certificate, &b.grammar)));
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
    Some(cannot_read(path, cause))
}
