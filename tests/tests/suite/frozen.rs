//! Certificates and grammars of each released format version. Never regenerate these files, and
//! never accept a change to their snapshot: users have files like them.

use hopump_check::{Certificate, ReadOptions, check, read_grammar};
use hopump_kernel::theorem::Evidence;
use itertools::Itertools;
use std::path::{Path, PathBuf};

fn files(version: &str) -> Vec<PathBuf> {
    let folder = std::fs::read_dir(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("frozen")
            .join(version),
    )
    .unwrap();
    folder.map(|entry| entry.unwrap().path()).sorted().collect()
}

/// Their digests and theorems are in `v2-runs.jsonl`.
#[test]
fn version_2_files_keep_their_bytes() {
    let mut paths = files("v2");
    paths.retain(|path| path.extension().unwrap() == "hopc");
    assert_eq!(paths.len(), 14);
    for bytes in paths.iter().map(|path| std::fs::read(path).unwrap()) {
        let theorem = check(Certificate::from_bytes(&bytes).unwrap()).unwrap();
        assert_eq!(
            (
                theorem.certificate().version(),
                theorem.certificate().to_bytes()
            ),
            (2, bytes)
        );
    }
}

#[test]
fn version_1_files_keep_their_bytes_digests_and_theorems() {
    let mut paths = files("v1");
    paths.retain(|path| path.extension().unwrap() != "hopc");
    let mut theorems = String::new();
    for path in paths {
        let bytes = std::fs::read(path.with_extension("hopc")).unwrap();
        let theorem = check(Certificate::from_bytes(&bytes).unwrap()).unwrap();
        assert_eq!(theorem.certificate().to_bytes(), bytes);
        let grammar = read_grammar(&std::fs::read(&path).unwrap(), &ReadOptions::default())
            .unwrap()
            .grammar;
        assert_eq!(grammar.digest().unwrap(), theorem.digest());

        let figures = match theorem.evidence() {
            Evidence::Finite { bound, .. } => bound.weight.to_string(),
            Evidence::Holds(_) | Evidence::Violated(_) => panic!("version 1 has no properties"),
            Evidence::Infinite { pump, chain } => {
                let chain = chain
                    .as_ref()
                    .map(|c| (c.stages.len(), c.at.j, c.at.k, c.height, &c.c, &c.d));
                format!("pump {:?}, chain {chain:?}", (pump.c1, pump.c2, pump.c3))
            }
        };
        let name = path.file_name().unwrap().display();
        theorems += &format!(
            "{name}: {} {:?}, {figures}\n",
            theorem.digest(),
            theorem.claim()
        );
    }
    insta::assert_snapshot!(theorems);
}
