//! The code can be read from the bottom up: no module depends on one that depends on it. What a
//! user trusts has few dependencies, none of them the prover, and no `unsafe`.

use crate::packages::{ROOT, cargo};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The folders of the packages that make up the checker.
const TRUSTED: [&str; 3] = ["checker/kernel", "checker/reader", "checker"];

/// The parts of a path from the root of a crate, such as `rules`, `pump` and `markers`.
type Module = Vec<String>;

/// What a package's manifest asks for, on any system and with any feature, its tests included.
fn dependencies(name: &str) -> Vec<Value> {
    let metadata = cargo(&["metadata", "--no-deps", "--format-version=1"]);
    let metadata: Value = serde_json::from_str(&metadata).unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    let package = packages.iter().find(|it| it["name"] == name).expect(name);
    package["dependencies"].as_array().unwrap().clone()
}

fn names(dependencies: &[Value]) -> BTreeSet<&str> {
    dependencies
        .iter()
        .map(|dependency| dependency["name"].as_str().unwrap())
        .collect()
}

#[test]
fn the_kernel_depends_on_four_crates() {
    let allowed = BTreeSet::from(["bincode", "num-bigint", "serde", "sha2"]);
    assert_eq!(names(&dependencies("hopump-kernel")), allowed);
}

/// Each package may use those before it, and no other of ours. So none reaches the prover.
#[test]
fn the_checker_never_depends_on_the_prover() {
    let mut earlier = BTreeSet::new();
    for package in [
        "hopump-manual",
        "hopump-kernel",
        "hopump-reader",
        "hopump-check",
    ] {
        let mut ours = dependencies(package);
        ours.retain(|dependency| dependency["path"].is_string());
        let used = names(&ours);
        assert!(used.is_subset(&earlier), "{package} uses {used:?}");
        if package == "hopump-check" {
            assert!(used.contains("hopump-kernel"), "{used:?}");
        }
        earlier.insert(package);
    }
}

/// Unlike `deny`, `forbid` cannot be lifted by an attribute in the code.
#[test]
fn the_checker_forbids_unsafe_code() {
    for folder in TRUSTED {
        let manifest = Path::new(ROOT).join(folder).join("Cargo.toml");
        let manifest = fs::read_to_string(manifest).unwrap();
        let mut lints = manifest
            .lines()
            .skip_while(|&line| line != "[lints.rust]")
            .skip(1)
            .take_while(|line| !line.starts_with('['));
        assert!(
            lints.any(|line| line == r#"unsafe_code = "forbid""#),
            "{folder}"
        );
    }
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

/// The code of each module of the package in this folder.
fn modules(folder: &str) -> BTreeMap<Module, String> {
    let root = Path::new(ROOT).join(folder).join("src");
    let mut modules = BTreeMap::new();
    for path in sources(&root) {
        let name = path.strip_prefix(&root).unwrap().with_extension("");
        let module = name
            .iter()
            .map(|part| part.to_str().unwrap().to_string())
            .filter(|part| part != "mod")
            .collect();
        modules.insert(module, fs::read_to_string(path).unwrap());
    }
    modules
}

/// Enough of Rust's tokens to follow a path. Comments are left out, and `end` comes last.
fn tokens(text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    for line in text.lines() {
        let mut code = line.split("//").next().unwrap().to_string();
        for sign in ["::", ",", "{", "}"] {
            code = code.replace(sign, &format!(" {sign} "));
        }
        let words = code.split([' ', '(', ')', '<', '>', ';', '&']);
        tokens.extend(words.filter(|word| !word.is_empty()).map(String::from));
    }
    tokens.push("end".into());
    tokens
}

/// The paths that continue `path`, with braces multiplied out: `::{a, b::c}` gives two.
fn continuations(mut path: Module, tokens: &[String]) -> Vec<Module> {
    let mut found = Vec::new();
    // The length that the path had at each open brace.
    let mut braces = Vec::new();
    for pair in tokens.windows(2) {
        match (pair[0].as_str(), pair[1].as_str()) {
            ("::", "{") => braces.push(path.len()),
            ("::", name) => path.push(name.into()),
            ("{" | ",", name) if name != "}" && !braces.is_empty() => path.push(name.into()),
            (_, "::") => {}
            (_, next) => {
                found.push(path.clone());
                let Some(&length) = braces.last() else { break };
                path.truncate(length);
                if next == "}" {
                    braces.pop();
                }
                if braces.is_empty() {
                    break;
                }
            }
        }
    }
    found
}

/// Each path from `crate` or `super` in the code of a module.
fn paths(module: &Module, text: &str) -> Vec<Module> {
    let tokens = tokens(text);
    let mut found = Vec::new();
    for start in (1..tokens.len()).filter(|&at| tokens[at] == "::") {
        let base = match tokens[start - 1].as_str() {
            "crate" => Vec::new(),
            "super" => module[..module.len() - 1].to_vec(),
            _ => continue,
        };
        found.extend(continuations(base, &tokens[start..]));
    }
    found
}

/// Removes edges that nothing leads to or follows, until only those on or between cycles are left.
fn keep_cycles(edges: &mut BTreeSet<(String, String)>) {
    loop {
        let before = edges.clone();
        edges.retain(|(from, to)| {
            let is_followed = before.iter().any(|(start, _)| start == to);
            let is_preceded = before.iter().any(|(_, end)| end == from);
            is_followed && is_preceded
        });
        if *edges == before {
            return;
        }
    }
}

/// A folder counts as one module to its siblings, and its `mod.rs` stands above all that is in it.
fn faults(files: &BTreeMap<Module, String>) -> Vec<String> {
    let mut faults = Vec::new();
    let mut uses = BTreeSet::new();
    for (module, text) in files {
        for path in paths(module, text) {
            let shared = module
                .iter()
                .zip(&path)
                .take_while(|(ours, theirs)| ours == theirs)
                .count();
            let is_within_module = shared == module.len();
            if is_within_module {
                continue;
            }
            if let Some(sibling) = path.get(..=shared)
                && files.contains_key(sibling)
            {
                uses.insert((module[..=shared].join("/"), sibling.join("/")));
            } else {
                faults.push(format!(
                    "{} uses {} from above",
                    module.join("/"),
                    path.join("::")
                ));
            }
        }
    }
    keep_cycles(&mut uses);
    for (from, to) in uses {
        faults.push(format!("{from} uses {to} in a cycle"));
    }
    faults
}

#[test]
fn no_modules_form_a_cycle() {
    let mut found = Vec::new();
    for folder in TRUSTED.into_iter().chain(["prover"]) {
        let modules = modules(folder);
        assert!(modules.len() > 1, "{folder}");
        for fault in faults(&modules) {
            found.push(format!("{folder}: {fault}"));
        }
    }
    assert!(found.is_empty(), "{found:#?}");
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
