//! The code can be read from the bottom up: no module depends on one that depends on it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

type Module = Vec<String>;

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| {
        if path.is_dir() {
            sources(&path)
        } else {
            vec![path]
        }
    });
    files
        .filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
        .collect()
}

/// Each path from `crate` or `super` in the code of a module, with braces multiplied out.
fn paths(module: &Module, text: &str) -> Vec<Module> {
    let code = text
        .lines()
        .map(|line| line.split("//").next().unwrap())
        .collect::<Vec<_>>()
        .join(" ");
    let code = code
        .replace("::", " :: ")
        .replace(',', " , ")
        .replace('{', " { ")
        .replace('}', " } ")
        + " end";
    let words: Vec<&str> = code
        .split([' ', '(', ')', '<', '>', ';', '&'])
        .filter(|w| !w.is_empty())
        .collect();
    let mut found = Vec::new();
    for start in (1..words.len()).filter(|&at| words[at] == "::") {
        let mut path = match words[start - 1] {
            "crate" => Vec::new(),
            "super" => module[..module.len() - 1].to_vec(),
            _ => continue,
        };
        let mut braces = Vec::new();
        for pair in words[start..].windows(2) {
            match (pair[0], pair[1]) {
                ("::", "{") => braces.push(path.len()),
                ("::" | "{" | ",", name)
                    if name != "}" && (pair[0] == "::" || !braces.is_empty()) =>
                {
                    path.push(name.into())
                }
                (_, "::") => {}
                (_, next) => {
                    found.push(path.clone());
                    let Some(&length) = braces.last() else { break };
                    path.truncate(length);
                    braces.pop_if(|_| next == "}");
                    if braces.is_empty() {
                        break;
                    }
                }
            }
        }
    }
    found
}

/// A folder counts as one module to its siblings, and its `mod.rs` stands above all that is in it.
fn faults(files: &BTreeMap<Module, String>) -> Vec<String> {
    let (mut faults, mut uses) = (Vec::new(), BTreeSet::new());
    for (module, text) in files {
        for path in paths(module, text) {
            let shared = module
                .iter()
                .zip(&path)
                .take_while(|(ours, theirs)| ours == theirs)
                .count();
            match path
                .get(..=shared)
                .filter(|sibling| files.contains_key(*sibling))
            {
                _ if shared == module.len() => {}
                Some(sibling) => _ = uses.insert((module[..=shared].join("/"), sibling.join("/"))),
                None => faults.push(format!(
                    "{} uses {} from above",
                    module.join("/"),
                    path.join("::")
                )),
            }
        }
    }
    // Only the edges of cycles outlast the removal of those that start or end nowhere.
    loop {
        let before = uses.clone();
        uses.retain(|(from, to)| {
            before.iter().any(|e| e.0 == *to) && before.iter().any(|e| e.1 == *from)
        });
        if uses == before {
            faults.extend(
                uses.iter()
                    .map(|(from, to)| format!("{from} uses {to} in a cycle")),
            );
            return faults;
        }
    }
}

#[test]
fn no_modules_form_a_cycle() {
    for package in ["checker", "prover"] {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("..")
            .join(package)
            .join("src");
        let file = |path: PathBuf| {
            let name = path.strip_prefix(&root).unwrap().with_extension("");
            let parts = name.iter().map(|part| part.to_str().unwrap().to_string());
            (
                parts.filter(|part| part != "mod").collect(),
                std::fs::read_to_string(path).unwrap(),
            )
        };
        assert_eq!(
            faults(&sources(&root).into_iter().map(file).collect()),
            [""; 0],
            "{package}"
        );
    }
}

#[test]
fn a_cycle_is_seen_in_each_spelling() {
    let with = |text: &str| {
        let files = [
            ("a", ""),
            ("a/x", "use crate::b::B;"),
            ("a/y", text),
            ("b", ""),
            ("c", "crate::a::x::f()"),
        ];
        faults(
            &files
                .map(|(name, text)| (name.split('/').map(String::from).collect(), text.into()))
                .into(),
        )
    };
    assert_eq!(
        with("use super::x::{self, X}; use crate::{b, a::x}; // crate::c"),
        [""; 0]
    );
    for text in [
        "use crate::c::C;",
        "use crate::{b::{B, D}, c};",
        "fn f() { g(crate::c::f(), 1) }",
    ] {
        assert_eq!(
            with(text),
            ["a uses c in a cycle", "c uses a in a cycle"],
            "{text}"
        );
    }
    assert_eq!(with("use super::{x, A};"), ["a/y uses a::A from above"]);
}
