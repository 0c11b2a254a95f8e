//! Pairs the grammars in a folder with their certificates.

use super::console::warn;
use super::failure::Failure;
use super::files::{cannot_read, has_extension, identity};
use super::judge::Pair;
use super::mend::mend;
use super::origin::{self, Origin};
use super::reading::Reading;
use super::stale::clash;
use hopump_reader::detect::{PLAIN_EXTENSIONS, STANDARD_EXTENSIONS, TREE_EXTENSIONS};
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// Other files are named `.cfg` too. One that has any of these is taken for a word grammar.
const ARROWS: [&str; 3] = ["->", "→", "::="];

/// At least one pair, in order of path.
pub fn pairs(root: &Path) -> Vec<Pair> {
    let mut folder = Folder::default();
    folder.walk(root);
    let grammars = folder.grammars_by_certificate();
    for namesakes in grammars.values() {
        folder.pair(namesakes);
    }
    let paired: Vec<&Path> = grammars.values().flatten().map(PathBuf::as_path).collect();
    folder.refuse_orphans(&paired);
    folder.refuse_unchecked(&paired);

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
        let will_be_paired = named_as_trees(&path) || named_as_certificate(&path);
        if !will_be_paired
            && !path.exists()
            && let Some(fault) = unreadable(&path)
        {
            self.pairs.push(failed(&path, fault));
        } else {
            self.files.insert(path);
        }
    }

    /// Each grammar of trees, and each of words that has a certificate to itself. The certificate
    /// beside a translation is checked against that, since only it can hold a question.
    fn grammars(&self) -> Vec<&PathBuf> {
        let mut grammars: Vec<_> = self.files.iter().filter(|it| named_as_trees(it)).collect();
        let taken: HashSet<_> = grammars
            .iter()
            .map(|it| it.with_extension("hopc"))
            .collect();
        for file in &self.files {
            let certificate = file.with_extension("hopc");
            let is_free = self.files.contains(&certificate) && !taken.contains(&certificate);
            if is_free && is_word_grammar(file) {
                grammars.push(file);
            }
        }
        grammars
    }

    /// Several grammars may lay claim to one certificate, by their names or through links.
    fn grammars_by_certificate(&self) -> BTreeMap<PathBuf, Vec<PathBuf>> {
        let mut grammars: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
        for grammar in self.grammars() {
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
    fn refuse_orphans(&mut self, grammars: &[&Path]) {
        let paired: HashSet<PathBuf> = grammars
            .iter()
            .map(|file| file.with_extension("hopc"))
            .collect();
        for file in &self.files {
            if !named_as_certificate(file) || paired.contains(file) {
                continue;
            }
            let cause = "no grammar: no file has this name with a grammar's extension, such as .hog \
                         or .abnf; `hopump convert` writes a .hog file that keeps options";
            let fault = unreadable(file).unwrap_or_else(|| Failure::rejected(cause).at(file));
            self.pairs.push(failed(file, fault));
        }
    }

    /// Reports each word grammar that is not among the `grammars`, and of which none of them is the
    /// translation.
    fn refuse_unchecked(&mut self, grammars: &[&Path]) {
        let mut checked = HashSet::new();
        let mut has_direct_pair = false;
        for &grammar in grammars {
            if !named_as_trees(grammar) {
                has_direct_pair = true;
                checked.insert(identity(grammar));
            } else if let Some(origin) = Origin::of(grammar) {
                checked.extend(origin.files().map(|file| identity(file)));
            }
        }

        for file in &self.files {
            if !is_word_grammar(file) || checked.contains(&identity(file)) {
                continue;
            }
            let fault = Failure::rejected(why_unchecked(file)).at(file);
            // A folder that proves nothing of their kind may keep such files for another purpose.
            let is_needed = if has_extension(file, &PLAIN_EXTENSIONS) {
                !checked.is_empty()
            } else {
                has_direct_pair || grammars.is_empty()
            };
            if is_needed {
                self.pairs.push(failed(file, fault));
            } else {
                warn(format_args!("warning: {}\n", fault.on_one_line()));
            }
        }
    }
}

fn why_unchecked(grammar: &Path) -> String {
    let certificate = grammar.with_extension("hopc");
    if certificate.exists() {
        return "not checked: the certificate of its name belongs to another grammar".into();
    }
    let mend = mend(grammar, &certificate, &Reading::default(), None);
    format!("not checked: it has no certificate\n  {mend}")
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

fn named_as_trees(path: &Path) -> bool {
    has_extension(path, &TREE_EXTENSIONS)
}

fn is_word_grammar(file: &Path) -> bool {
    has_extension(file, &STANDARD_EXTENSIONS)
        || (has_extension(file, &PLAIN_EXTENSIONS) && has_rules(file))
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
