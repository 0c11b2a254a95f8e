//! Pairs the grammars in a folder with their certificates.

use super::console::warn;
use super::failure::Failure;
use super::files::{WORD_EXTENSIONS, cannot_read, has_extension, identity, named_as_grammar};
use super::judge::Pair;
use super::origin::{self, Origin};
use super::stale::clash;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// A file that has one of these is taken for a word grammar.
const ARROWS: [&str; 3] = ["->", "→", "::="];

/// At least one pair, in order of path.
pub fn pairs(root: &Path) -> Vec<Pair> {
    let mut folder = Folder::default();
    folder.walk(root);
    let grammars = folder.grammars_by_certificate();
    for namesakes in grammars.values() {
        folder.pair(namesakes);
    }
    folder.refuse_orphans();
    folder.refuse_untranslated(grammars.values().flatten());

    let mut pairs = folder.pairs;
    if pairs.is_empty() {
        let cause = "the folder is empty: it has no grammar and no certificate";
        pairs.push(failed(root, Failure::rejected(cause).at(root)));
    }
    pairs.sort_by(|a, b| (&a.certificate, &a.grammar).cmp(&(&b.certificate, &b.grammar)));
    pairs
}

#[derive(Default)]
struct Folder {
    /// All files below it, at any depth.
    files: BTreeSet<PathBuf>,
    pairs: Vec<Pair>,
}

impl Folder {
    /// Follows links, and enters no folder twice.
    fn walk(&mut self, root: &Path) {
        let mut pending = vec![root.to_path_buf()];
        let mut visited = HashSet::new();
        while let Some(path) = pending.pop() {
            if !path.is_dir() {
                self.add_file(path);
                continue;
            }
            if !visited.insert(identity(&path)) {
                continue;
            }
            match entries(&path) {
                Ok(entries) => pending.extend(entries.into_iter().rev()),
                Err(error) => self.pairs.push(failed(&path, cannot_read(&path, error))),
            }
        }
    }

    fn add_file(&mut self, path: PathBuf) {
        // A link that leads nowhere may have led to a folder of proofs. If it is named as a grammar
        // or a certificate, its pair reports it.
        let will_be_paired = named_as_grammar(&path) || named_as_certificate(&path);
        if !will_be_paired
            && !path.exists()
            && let Some(fault) = unreadable(&path)
        {
            self.pairs.push(failed(&path, fault));
        } else {
            self.files.insert(path);
        }
    }

    /// Several grammars may lay claim to one certificate, by their names or through links.
    fn grammars_by_certificate(&self) -> BTreeMap<PathBuf, Vec<PathBuf>> {
        let mut grammars: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
        for grammar in self.files.iter().filter(|file| named_as_grammar(file)) {
            let certificate = grammar.with_extension("hopc");
            let target = certificate.canonicalize().unwrap_or(certificate);
            grammars.entry(target).or_default().push(grammar.clone());
        }
        grammars
    }

    /// Pairs each of the grammars that have one certificate.
    fn pair(&mut self, namesakes: &[PathBuf]) {
        let clash = clash(namesakes);
        for grammar in namesakes {
            let certificate = grammar.with_extension("hopc");
            let fault = present_but_unreadable(grammar)
                .or_else(|| present_but_unreadable(&certificate))
                .or_else(|| Some(Failure::rejected(clash.as_ref()?).at(grammar)));
            self.pairs.push(Pair {
                certificate,
                grammar: Some(grammar.clone()),
                fault,
            });
        }
    }

    /// An orphan is a certificate with no grammar of its name.
    fn refuse_orphans(&mut self) {
        let grammars = self.files.iter().filter(|file| named_as_grammar(file));
        let paired: HashSet<PathBuf> = grammars.map(|file| file.with_extension("hopc")).collect();
        for file in &self.files {
            if !named_as_certificate(file) || paired.contains(file) {
                continue;
            }
            let cause = "no grammar: no .hog, .hrs or .inf file has this name";
            let fault = unreadable(file).unwrap_or_else(|| Failure::rejected(cause).at(file));
            self.pairs.push(failed(file, fault));
        }
    }

    /// Reports each word grammar of which none of the `grammars` is the translation.
    fn refuse_untranslated<'a>(&mut self, grammars: impl Iterator<Item = &'a PathBuf>) {
        let origins = grammars.filter_map(|grammar| Origin::of(grammar));
        let translated: HashSet<_> = origins.map(|origin| identity(&origin.source)).collect();
        for file in &self.files {
            let is_untranslated = has_extension(file, &WORD_EXTENSIONS)
                && !translated.contains(&identity(file))
                && has_rules(file);
            if !is_untranslated {
                continue;
            }
            let cause = "not checked: `hopump prove` has not translated it";
            let fault = Failure::rejected(cause).at(file);
            // A folder in which nothing is translated may keep word grammars for another purpose.
            if translated.is_empty() {
                warn(format_args!("warning: {}\n", fault.message));
            } else {
                self.pairs.push(failed(file, fault));
            }
        }
    }
}

/// A file that fails by itself.
fn failed(path: &Path, fault: Failure) -> Pair {
    Pair {
        certificate: path.into(),
        grammar: None,
        fault: Some(fault),
    }
}

fn entries(folder: &Path) -> io::Result<BTreeSet<PathBuf>> {
    let mut paths = BTreeSet::new();
    for entry in fs::read_dir(folder)? {
        paths.insert(entry?.path());
    }
    Ok(paths)
}

fn named_as_certificate(path: &Path) -> bool {
    has_extension(path, &["hopc"])
}

fn has_rules(file: &Path) -> bool {
    let has_arrow = |text: String| ARROWS.iter().any(|arrow| text.contains(arrow));
    origin::text(file).is_some_and(has_arrow)
}

fn present_but_unreadable(path: &Path) -> Option<Failure> {
    if path.symlink_metadata().is_err() {
        return None;
    }
    unreadable(path)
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
