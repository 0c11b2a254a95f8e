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
