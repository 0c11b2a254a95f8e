//! The contents of an archive.

use crate::report::stored;
use crate::sample::theorem;
use hopump::{Certificate, ChainMode, Options, ReadOptions, Theorem, archive};
use hopump_kernel::grammar::Expr;
use hopump_kernel::index::{ExprId, TerminalId};
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::path::Path;

fn files(theorems: &[(&str, &Theorem)]) -> BTreeMap<String, Vec<u8>> {
    let files = archive(theorems).unwrap();
    assert!(files.is_sorted_by(|a, b| a.0 < b.0));
    files.into_iter().collect()
}

fn text<'a>(files: &'a BTreeMap<String, Vec<u8>>, path: &str) -> &'a str {
    str::from_utf8(&files[path]).unwrap()
}

#[test]
fn each_grammar_carries_its_options_and_its_claim() {
    let mut reading = ReadOptions::default();
    reading.count = Some(vec!["b".into()]);
    reading.choice = Some(vec!["or".into()]);
    let source = hopump::read_grammar(b"%BEGING\nS -> or (a S) (b e).\n%ENDG\n", &reading).unwrap();
    let counted = hopump::prove(&source.grammar, &Options::default())
        .unwrap()
        .theorem;
    let [pump, chain] =
        [ChainMode::Skip, ChainMode::Require].map(|mode| theorem("S -> a S | e.", mode));
    let theorems = [("finite", &counted), ("infinite", &pump), ("chain", &chain)];
    let files = files(&theorems);
    for (name, theorem) in theorems {
        let grammar = text(&files, &format!("proofs/{name}.hog"));
        assert!(grammar.starts_with(&format!("%expect {name}.")));
        let source = hopump::read_grammar(grammar.as_bytes(), &ReadOptions::default()).unwrap();
        assert_eq!(source.grammar.digest().unwrap(), theorem.digest());
        assert_eq!(
            &Certificate::from_bytes(&files[&format!("proofs/{name}.hopc")]).unwrap(),
            theorem.certificate()
        );
        assert!(text(&files, "README.md").contains(&theorem.to_string()));
    }
}

#[test]
fn each_grammar_carries_its_question_and_its_answer() {
    for (name, expect, directive) in [
        ("anbncn-inclusion", "empty", "%outside a* b* c*.\n"),
        ("anbncn-within", "chain", "%within (a a)+ b* c*.\n"),
        (
            "copy-member",
            "nonempty",
            "%member a (b (b (a (b (b e))))).\n",
        ),
        (
            "doubling-shallow",
            "finite",
            "%automaton\ntwo a -> one top.\n",
        ),
        (
            "file-safe",
            "holds",
            "%property\nclosed br -> closed closed.\n",
        ),
        ("file-unsafe", "violated", "%property\n"),
        (
            "pairs-alternating",
            "violated",
            "%alternating\nlist cons -> (1,some) /\\ (2,list).\n",
        ),
    ] {
        let files = files(&[("g", &stored(name))]);
        let grammar = text(&files, "proofs/g.hog");
        assert!(
            grammar.starts_with(&format!("%expect {expect}.")) && grammar.contains(directive),
            "{grammar}"
        );
        assert!(
            text(&files, "docs/questions.md").contains("(states.md)")
                && files.contains_key("docs/states.md")
        );
    }
}

#[test]
fn the_sums_cover_every_other_file() {
    let files = files(&[("g", &theorem("S -> e.", ChainMode::Skip))]);
    let others = files.iter().filter(|file| file.0 != "SHA256SUMS");
    let sums: String = others
        .map(|(path, bytes)| format!("{:x}  {path}\n", Sha256::digest(bytes)))
        .collect();
    assert_eq!(text(&files, "SHA256SUMS"), sums);
    assert_eq!(
        text(&files, "docs/format.md").lines().next(),
        include_str!("../../../docs/reference/format.md")
            .lines()
            .next()
    );
}

#[test]
fn every_link_stays_in_the_folder() {
    let files = files(&[("g", &theorem("S -> e.", ChainMode::Skip))]);
    let mut links = 0;
    for path in files.keys().filter(|path| path.ends_with(".md")) {
        let folder = if path.starts_with("docs/") {
            "docs/"
        } else {
            ""
        };
        for link in text(&files, path).split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            if target.ends_with(".md") || folder.is_empty() {
                assert!(
                    files.contains_key(&format!("{folder}{target}")),
                    "{path} links to {target}"
                );
                links += 1;
            }
        }
    }
    assert!(links >= 5);
}

#[test]
fn the_specification_comes_with_the_pages_that_it_cites() {
    let files = files(&[("g", &theorem("S -> e.", ChainMode::Skip))]);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/reference");
    let specification = include_str!("../../../docs/reference/format.md");
    let cited: Vec<&str> = specification
        .split("](")
        .skip(1)
        .map(|link| link.split([')', '#']).next().unwrap())
        .filter(|page| folder.join(page).is_file())
        .collect();
    assert!(!cited.is_empty());

    for page in cited {
        let name = page.rsplit('/').next().unwrap();
        assert!(
            files.contains_key(&format!("docs/{name}")),
            "add {page} to ARCHIVED_PAGES in docs/lib.rs"
        );
    }
}

#[test]
fn names_are_safe_and_distinct_in_any_order() {
    let [one, other] = ["S -> a e.", "S -> b e."].map(|text| theorem(text, ChainMode::Skip));
    let long = "x".repeat(300);
    let mut theorems = vec![
        ("g", &one),
        ("g", &one),
        ("g", &other),
        ("G", &one),
        ("g-2", &one),
        ("λ", &one),
    ];
    theorems
        .extend(["../up\\and\nout", "-rf *", ".hidden", "NUL", &long].map(|name| (name, &other)));
    let found = files(&theorems);
    let names: Vec<&str> = found
        .keys()
        .filter_map(|path| path.strip_prefix("proofs/")?.strip_suffix(".hog"))
        .collect();
    assert_eq!(
        names,
        [
            "G",
            "NUL-proof",
            "g-2",
            "g-3",
            "g-4",
            "hidden",
            "proof",
            "rf",
            "up-and-out",
            &long[..80]
        ]
    );
    theorems.reverse();
    assert!(files(&theorems) == found);
    let refusal = archive(&[]).unwrap_err().to_string();
    assert_eq!(refusal, "an archive needs at least one proof");
}

#[test]
fn a_grammar_that_is_huge_as_text_is_refused_without_being_written_out() {
    let small = theorem(
        &format!("S -> e. U -> {} e e.", "a".repeat(990)),
        ChainMode::Skip,
    );
    let mut certificate = small.certificate().clone();
    let grammar = &mut certificate.grammar;
    for _ in 0..19 {
        grammar
            .terms
            .push(Expr::Const(TerminalId(0), vec![grammar.rules[1].body; 2]));
        grammar.rules[1].body = ExprId::new(grammar.terms.len() - 1);
    }
    let refusal = archive(&[("huge", &hopump::check(certificate).unwrap())])
        .unwrap_err()
        .to_string();
    assert!(
        refusal.ends_with("it is past the limit of 16777216 bytes"),
        "{refusal}"
    );
}
