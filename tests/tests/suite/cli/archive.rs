//! `hopump archive`, in each of its formats.

use super::{Desk, STREAM};
use std::io::{Cursor, Read};

const FOREIGN_FILE: &str = "it is no part of this archive, or has been edited";

#[test]
fn an_archive_is_accepted_and_replaces_only_its_own_files() {
    let desk = Desk::new();
    desk.write("stream.hrs", STREAM);
    desk.run(
        0,
        "hopump prove few.hog stream.hrs --count a --choice br,or",
    );
    desk.run(0, "hopump archive few.hopc -o deposit");
    desk.run(0, "hopump archive few.hopc stream.hopc -o deposit");
    desk.run(0, "hopump archive stream.hopc few.hopc -o second/deposit");
    let sums = desk.read("deposit/SHA256SUMS");
    assert_eq!(desk.read("second/deposit/SHA256SUMS"), sums);
    assert_eq!(
        desk.run(0, "hopump-check deposit --json").column("verdict"),
        ["finite", "infinite"]
    );

    desk.fails(2, "hopump archive few.hopc -o deposit", FOREIGN_FILE);
    desk.fails(
        2,
        "hopump archive deposit/proofs/few.hopc stream.hopc -o deposit",
        "would overwrite the input",
    );
    desk.fails(2, "hopump archive few.hopc -o .", FOREIGN_FILE);
    desk.write("deposit/README.md", "Mine.");
    desk.fails(
        2,
        "hopump archive few.hopc stream.hopc -o deposit",
        FOREIGN_FILE,
    );
    assert_eq!(
        [
            desk.read("deposit/README.md"),
            desk.read("deposit/SHA256SUMS")
        ],
        [b"Mine.".to_vec(), sums]
    );
}

#[test]
fn questions_that_were_flags_are_checked_without_them() {
    let desk = Desk::new();
    desk.write("words.hog", "S -> e | a (b S).\n");
    desk.write(
        "scheme.hrs",
        "%BEGING\nS -> br e (a S).\n%ENDG\n%BEGINA\nq br -> q q.\nq e -> .\n%ENDA\n",
    );
    desk.run(
        0,
        "hopump prove words.hog --within .?.?.?. -o few-words.hopc",
    );
    desk.run(0, "hopump prove words.hog --member e -o member.hopc");
    desk.run(0, "hopump prove scheme.hrs --property");
    desk.run(
        0,
        "hopump archive few-words.hopc member.hopc scheme.hopc -o deposit",
    );
    let run = desk.run(0, "hopump-check deposit --json");
    assert_eq!(run.column("verdict"), ["finite", "finite", "violated"]);
}

#[test]
fn a_folder_for_arxiv_is_named_anc_and_has_no_tex() {
    let desk = Desk::new();
    desk.run(0, "hopump prove few.hog pump.hog");
    desk.write("two/paper.tex", "");
    desk.run(0, "hopump archive few.hopc -o three/anc --format folder");
    assert!(desk.path("three/anc/reports/few.tex").exists());
    for (flags, paper) in [
        ("-o one/anc", "one"),
        ("-o two --format arxiv", "two"),
        ("-o three/anc/ --format arxiv", "three"),
    ] {
        desk.run(0, &format!("hopump archive few.hopc pump.hopc {flags}"));
        let mut reports = Vec::from_iter(
            desk.path(&format!("{paper}/anc/reports"))
                .read_dir()
                .unwrap()
                .map(|it| it.unwrap().file_name()),
        );
        reports.sort();
        assert_eq!(reports, ["few.html", "few.txt", "pump.html", "pump.txt"]);
        let sums = String::from_utf8(desk.read(&format!("{paper}/anc/SHA256SUMS"))).unwrap();
        assert!(sums.contains("reports/few.html") && !sums.contains(".tex"));
        assert_eq!(
            desk.run(0, &format!("hopump-check {paper}/anc --json"))
                .json()
                .len(),
            2
        );
    }
    let inside = desk
        .command("hopump archive ../../few.hopc ../../pump.hopc -o .")
        .current_dir(desk.path("one/anc"))
        .output();
    assert!(inside.unwrap().status.success() && !desk.path("one/anc/reports/few.tex").exists());
    desk.write("one/anc/reports/few.tex", "Mine.");
    desk.fails(
        2,
        "hopump archive few.hopc pump.hopc -o one/anc",
        FOREIGN_FILE,
    );
    assert_eq!(desk.read("one/anc/reports/few.tex"), b"Mine.");
}

#[test]
fn a_zip_holds_the_folder_and_nothing_of_the_moment() {
    let desk = Desk::new();
    desk.run(0, "hopump prove few.hog pump.hog");
    let written = desk
        .run(0, "hopump archive few.hopc pump.hopc -o folder")
        .stdout;
    desk.run(0, "hopump archive few.hopc pump.hopc -o one.zip");
    desk.run(0, "hopump archive pump.hopc few.hopc -o other --format zip");
    assert_eq!(desk.read("one.zip"), desk.read("other"));
    let mut zip = zip::ZipArchive::new(Cursor::new(desk.read("one.zip"))).unwrap();
    assert!(written.starts_with(&format!("Wrote {} files", zip.len())));
    for position in 0..zip.len() {
        let mut file = zip.by_index(position).unwrap();
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).unwrap();
        assert_eq!(
            bytes,
            desk.read(&format!(
                "folder/{}",
                file.enclosed_name().unwrap().display()
            ))
        );
        assert_eq!(
            (file.last_modified().unwrap().year(), file.unix_mode()),
            (1980, Some(0o100644))
        );
    }
    for (output, cause) in [
        ("few.hopc", "would overwrite the input"),
        ("few.hog", "would overwrite a grammar"),
        ("folder", "cannot write"),
    ] {
        let line = format!("hopump archive few.hopc --format zip -o {output}");
        desk.fails(2, &line, cause);
    }
    desk.run(0, "hopump-check few.hopc --grammar few.hog");
}

/// Each file of these must be compared with the translation, so that a change to it is rejected.
#[track_caller]
fn assert_compared(desk: &Desk, files: &[&str]) {
    let run = desk.run(0, "hopump-check deposit/proofs");
    assert!(!run.stderr.contains("not checked"), "{}", run.text());
    for file in files {
        let path = format!("deposit/proofs/{file}");
        let text = String::from_utf8(desk.read(&path)).unwrap();
        desk.write(&path, text.replace("\"x\"", "\"x\" \"x\""));
        desk.fails(1, "hopump-check deposit/proofs", "stale");
        desk.write(&path, text);
    }
}

#[test]
fn a_certificate_alone_brings_its_word_grammar() {
    let desk = Desk::new();
    let main = "Top -> Pair\nPair -> \"x\" Rest\n";
    let more = "Rest -> \"x\" | \"y\" Rest\n";
    desk.write("main.cfg", main);
    desk.write("more.cfg", more);
    desk.write("word", "xy\nx");
    desk.write("auto", "q x -> q. q _end -> .");
    let questions = [
        "",
        "--count y",
        "--within 'x y? x'",
        "--member 'x z'",
        "--automaton auto",
        "--characters --count y,[a-c]",
        "--characters --outside x[a-y]*",
        "--characters --member xyx",
        "--characters --member-file word",
        "--characters --automaton auto",
    ];
    for question in questions {
        let flags = format!("--with more.cfg --start Pair {question}");
        desk.run(0, &format!("hopump prove main.cfg {flags} -o g.hopc"));
        desk.write("alone/g.hopc", desk.read("g.hopc"));
        desk.run(0, "hopump archive alone/g.hopc -o deposit");
        assert_eq!(desk.read("deposit/proofs/g.cfg"), main.as_bytes());
        assert_eq!(desk.read("deposit/proofs/g.with-1.cfg"), more.as_bytes());
        assert_compared(&desk, &["g.cfg", "g.with-1.cfg"]);
        std::fs::remove_dir_all(desk.path("deposit")).unwrap();
    }
}

#[test]
fn each_notation_is_archived_under_its_extension() {
    for (notation, file, text) in [
        ("abnf", "g.abnf", "top = 1*\"x\"\n"),
        ("ebnf", "g.ebnf", "top ::= \"x\"+\n"),
        ("iso", "g.isoebnf", "top = [\"x\"];\n"),
        ("gbnf", "g.gbnf", "root ::= \"x\"+\n"),
    ] {
        let desk = Desk::new();
        desk.write("rules.txt", text);
        let flags = format!("--notation {notation} --outside xx -o g.hopc");
        desk.run(0, &format!("hopump prove rules.txt {flags}"));
        desk.run(0, "hopump archive g.hopc -o deposit");
        assert_eq!(
            desk.read(&format!("deposit/proofs/{file}")),
            text.as_bytes()
        );
        desk.run(0, "hopump-check deposit/proofs");
        desk.write(&format!("deposit/proofs/{file}"), text.replace('x', "y"));
        desk.fails(1, "hopump-check deposit/proofs", "stale");
    }
}

#[test]
fn a_proof_about_a_translation_brings_all_files_that_it_names() {
    let desk = Desk::new();
    desk.write("rules/main.bnf", "<top> ::= \"x\" <rest>\r\n");
    desk.write("rules/more.bnf", "<rest> ::= \"x\" | \"y\" <rest>\r\n");
    desk.write("rules/word", "xyx");
    desk.run(
        0,
        "hopump convert rules/main.bnf --with rules/more.bnf --characters \
         --member-file rules/word -o g.hog",
    );
    // With its files out of reach, the certificate keeps no source.
    std::fs::rename(desk.path("rules"), desk.path("away")).unwrap();
    desk.run(0, "hopump prove g.hog");
    std::fs::rename(desk.path("away"), desk.path("rules")).unwrap();
    desk.run(0, "hopump archive g.hopc -o deposit");
    for (copy, file) in [
        ("g.bnf", "main.bnf"),
        ("g.with-1.bnf", "more.bnf"),
        ("g.member.txt", "word"),
    ] {
        let copy = desk.read(&format!("deposit/proofs/{copy}"));
        assert_eq!(copy, desk.read(&format!("rules/{file}")));
    }
    std::fs::remove_dir_all(desk.path("rules")).unwrap();
    assert_compared(&desk, &["g.bnf", "g.with-1.bnf"]);
}
