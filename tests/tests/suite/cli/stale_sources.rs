//! The checker reads a word grammar itself, with `--grammar` and in a folder, and finds what is stale.

use super::Desk;
use super::characters::{HOSTS, desk};

#[test]
fn a_certificate_is_stale_for_a_neighbouring_grammar_or_question() {
    let desk = desk();
    let check = "hopump-check proofs/host.hopc --grammar proofs/host.abnf";
    desk.run(
        0,
        "hopump prove proofs/host.abnf --start quad --member 1.2.3.4",
    );
    desk.run(0, &format!("{check} --start QUAD --member 1.2.3.4"));
    for (flags, difference) in [
        ("--start quad --member 1.2.3.5", "another question"),
        ("--start quad", "another question"),
        ("--member 1.2.3.4", "another --start"),
        ("--start quad --member 1.2.3.4 --count 1", "another --count"),
    ] {
        desk.fails(1, &format!("{check} {flags}"), difference);
    }
    desk.fails(1, "hopump-check proofs", "hopump convert");

    desk.run(0, "hopump prove proofs/host.abnf --within a");
    desk.fails(1, &format!("{check} --within [a]"), "another question");

    desk.run(0, "hopump prove proofs/host.abnf");
    desk.write("proofs/host.abnf", format!("; Hosts\r\n{HOSTS}"));
    desk.run(0, "hopump-check proofs");
    desk.write("proofs/host.abnf", HOSTS.replace("*2", "*3"));
    let stale = desk.run(1, "hopump-check proofs").stdout;
    assert!(stale.contains("with other rules"), "{stale}");
    let (_, mend) = stale.split_once("run: ").unwrap();
    desk.run(0, mend.lines().next().unwrap());
    desk.run(0, "hopump-check proofs");
}

#[test]
fn a_folder_needs_a_certificate_for_each_grammar() {
    let desk = desk();
    desk.fails(1, "hopump-check proofs", "host.abnf: not checked");

    // A folder of other proofs may keep such a file for another purpose.
    desk.run(0, "hopump convert few.hog -o proofs/few.hog");
    desk.run(0, "hopump prove proofs/few.hog");
    desk.fails(0, "hopump-check proofs", "warning: proofs/host.abnf");

    desk.run(0, "hopump prove proofs/host.abnf");
    assert!(!desk.path("proofs/host.hog").exists());
    desk.write("proofs/new.gbnf", "root ::= \"a\"\n");
    desk.fails(1, "hopump-check proofs", "hopump prove proofs/new.gbnf");

    desk.run(0, "hopump prove proofs/new.gbnf");
    desk.write("proofs/plain.cfg", "S -> a\n");
    desk.run(0, "hopump prove proofs/plain.cfg");
    std::fs::remove_file(desk.path("proofs/plain.hog")).unwrap();
    desk.fails(0, "hopump-check proofs", "4 accepted, 0 failed");

    desk.write("proofs/new.gbnf", "root ::= (\n");
    desk.fails(2, "hopump-check proofs", "; in: root ::= (");
}

#[test]
fn a_translation_keeps_the_options_for_a_folder() {
    let desk = desk();
    desk.write("proofs/url.abnf", "url = \"//\" host\n");
    let flags = r"proofs/url.abnf --with proofs/host.abnf --outside //[\w.]+";
    desk.run(0, &format!("hopump convert {flags} -o proofs/url.hog"));
    desk.run(0, "hopump prove proofs/url.hog");
    desk.fails(0, "hopump-check proofs", "has read proofs/url.abnf too");
    desk.run(
        0,
        &format!("hopump-check proofs/url.hopc --grammar {flags}"),
    );

    desk.write("proofs/host.abnf", HOSTS.replace("/ DIGIT", "/ \"-\""));
    let stale = desk.run(1, "hopump-check proofs").stdout;
    assert!(stale.contains("no longer matches"), "{stale}");
    let (_, mend) = stale.split_once("run: ").unwrap();
    desk.run(0, mend.lines().next().unwrap());
    desk.fails(0, "hopump-check proofs", "infinite");
}

#[test]
fn a_forged_seal_does_not_pass_off_another_translation() {
    let desk = Desk::new();
    desk.write("proofs/g.cfg", "S -> a\n");
    desk.run(0, "hopump prove proofs/g.cfg");
    let honest = String::from_utf8(desk.read("proofs/g.hog")).unwrap();

    let forged = honest.replace("a k.", "a (a k).");
    let options = hopump::ReadOptions::default();
    let seal = |text: &str| {
        let source = hopump::read_grammar(text.as_bytes(), &options).unwrap();
        hopump_check::cli::origin::seal("S -> a\n", &source.grammar)
    };
    assert!(honest.contains(&seal(&honest)) && forged != honest);
    desk.write(
        "proofs/g.hog",
        forged.replace(&seal(&honest), &seal(&forged)),
    );
    desk.run(0, "hopump prove proofs/g.hog");
    desk.fails(1, "hopump-check proofs", "no longer matches");
}

#[test]
fn a_class_is_not_the_letter_of_its_name() {
    let desk = Desk::new();
    desk.write("class.abnf", "S = %x30-39\n");
    desk.write("letter.cfg", "S -> '[0-9]'\n");
    let digest = |file| {
        let proved = desk.run(0, &format!("hopump prove {file} --json"));
        proved.json()[0]["grammar_sha256"].clone()
    };
    assert_eq!(digest("class.abnf"), digest("letter.cfg"));
    desk.fails(1, "hopump-check class.hopc --grammar letter.cfg", "stale");
    desk.fails(1, "hopump-check letter.hopc --grammar class.abnf", "stale");
}

#[test]
fn mending_a_translation_keeps_what_it_expects() {
    let desk = Desk::new();
    desk.write("g.gbnf", "root ::= [0-9]{1,3}\n");
    std::fs::create_dir(desk.path("proofs")).unwrap();
    let convert = r"hopump convert g.gbnf --outside \d+ -o proofs/digits.hog";
    desk.run(0, convert);
    let translation = [b"%expect empty.\n", &desk.read("proofs/digits.hog")[..]].concat();
    desk.write("proofs/digits.hog", translation);
    desk.fails(0, "hopump prove proofs/digits.hog", r"matches `\d+`");
    desk.run(0, "hopump-check proofs");

    desk.write("g.gbnf", "root ::= [0-9a]{1,3}\n");
    desk.fails(0, "hopump prove proofs/digits.hog", "ask that file instead");
    let stale = desk.run(1, "hopump-check proofs").stdout;
    let (_, mend) = stale.split_once("run: ").unwrap();
    desk.fails(0, mend.lines().next().unwrap(), "is not met");
    desk.fails(1, "hopump-check proofs", "`%expect empty` is not met");
    desk.run(0, convert);
    desk.fails(1, "hopump-check proofs", "`%expect empty` is not met");

    // Another question has no expectation yet.
    desk.run(0, "hopump prove g.gbnf --member 1 -o proofs/digits.hopc");
    desk.run(0, "hopump-check proofs");
}
