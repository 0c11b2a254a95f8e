//! What scripts that were written against a release rely on. Never regenerate the files that this
//! reads.

use super::Desk;
use serde_json::Value;
use std::fs;

const FROZEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/frozen");

fn with_frozen_files(folders: &[&str]) -> Desk {
    let desk = Desk::new();
    for folder in folders {
        for entry in fs::read_dir(format!("{FROZEN}/{folder}"))
            .unwrap()
            .map(Result::unwrap)
        {
            desk.write(
                &format!("{folder}/{}", entry.file_name().display()),
                fs::read(entry.path()).unwrap(),
            );
        }
    }
    desk
}

#[test]
fn commands_keep_the_exit_codes_and_json_of_version_1() {
    run_again("v1", 52);
}

#[test]
fn commands_keep_the_exit_codes_and_json_of_version_2() {
    run_again("v2", 5);
}

/// Each has a translation that names its word grammar, and a certificate that keeps no source.
#[test]
fn translations_of_version_2_still_match_their_word_grammars() {
    let desk = with_frozen_files(&["v2-words"]);
    let folder = desk.run(0, "hopump-check v2-words");
    assert!(folder.stdout.ends_with("4 accepted, 0 failed\n"));
    assert_eq!(folder.stderr.matches("is its translation").count(), 4);
    assert!(
        folder
            .stderr
            .contains("misnamed.ebnf too, as a plain grammar")
    );

    for (name, reading) in [
        ("names", "bnf"),
        ("copy", "cfg --member 'a b a b' --count a"),
        ("glued", "txt --letters --outside a*b*"),
        ("misnamed", "ebnf --notation plain"),
    ] {
        let check = format!("hopump-check v2-words/{name}.hopc --grammar");
        desk.run(0, &format!("{check} v2-words/{name}.{reading}"));
        desk.run(
            0,
            &format!("hopump convert v2-words/{name}.{reading} -o fresh.hog"),
        );
        desk.run(0, &format!("{check} fresh.hog"));
    }
}

fn run_again(version: &str, commands: usize) {
    let desk = with_frozen_files(&[version]);
    fs::create_dir(desk.path("out")).unwrap();
    let runs = fs::read_to_string(format!("{FROZEN}/{version}-runs.jsonl")).unwrap();
    assert_eq!(runs.lines().count(), commands);
    for line in runs.lines() {
        let then: Value = serde_json::from_str(line).unwrap();
        let command = then["command"].as_str().unwrap();
        let objects = then["json"].as_array().unwrap();
        let now = desk
            .run(then["exit"].as_i64().unwrap() as i32, command)
            .json();
        assert_eq!(now.len(), objects.len(), "{command}");
        for (old, new) in objects.iter().zip(now) {
            for (key, value) in old.as_object().unwrap() {
                // A message may be reworded, and a later prover may find another proof.
                let of_proof = ["steps", "pump", "chain", "bound"].contains(&key.as_str());
                if key == "message" || of_proof && command.starts_with("hopump prove") {
                    let kind = std::mem::discriminant;
                    assert!(
                        key == "bound" || kind(value) == kind(&new[key]),
                        "{command}: {key}"
                    );
                } else {
                    assert_eq!(value, &new[key], "{command}: {key}");
                }
            }
        }
    }
}

#[test]
fn certificates_that_were_stored_as_json_convert_both_ways() {
    let desk = with_frozen_files(&["v1", "v1-json"]);
    for name in ["at-most", "pump", "chain-descend"] {
        desk.run(
            0,
            &format!("hopump convert v1-json/{name}.json -o out.hopc"),
        );
        assert_eq!(desk.read("out.hopc"), desk.read(&format!("v1/{name}.hopc")));
        desk.run(0, "hopump convert out.hopc -o out.json");
        assert_eq!(
            desk.read("out.json"),
            desk.read(&format!("v1-json/{name}.json"))
        );
    }
}
