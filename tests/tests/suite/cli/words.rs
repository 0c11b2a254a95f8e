//! Word grammars on the command line, in a folder and in an archive.

use super::{Desk, snapshot};

const SUMS: &str = "E -> E + T | T\nT -> n | ( E )\n";

/// Letters that mean something in a report's markup, in HTML, LaTeX, DOT or Coq.
const SIGNS: &str = include_str!("../../../exports/quoted-letters.hog");

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("proofs/sums.cfg", SUMS);
    desk.write(
        "pets.bnf",
        "<s> ::= 'Ann' 'has' <pet> | ''\n<pet> ::= 'a cat' | fish fish\n",
    );
    desk
}

#[test]
fn words_are_shown_as_words() {
    let desk = desk();
    let commands = [
        "hopump prove pets.bnf",
        "hopump sample pets.hopc --index 0",
        "hopump sample pets.hopc --index 0 --format size",
        "hopump sample pets.hopc --index 0 --format dot",
        "hopump list pets.bnf",
        "hopump list pets.bnf --format term",
        "hopump prove pets.bnf --member ε",
        "hopump sample pets.hopc --index 0 --format svg",
        "hopump prove proofs/sums.cfg --member 'n + ( n )'",
        "hopump prove proofs/sums.cfg --member 'n n'",
        "hopump prove proofs/sums.cfg --outside '.* (n | \")\")'",
        "hopump prove proofs/sums.cfg",
        "hopump-check proofs",
    ];
    snapshot("words", &desk.transcript(0, &commands));
    let json = desk
        .run(0, "hopump prove proofs/sums.cfg --member 'n + n' --json")
        .json();
    assert_eq!(json[0]["witness"]["tree"], "n + n");
    assert_eq!(json[0]["counted"], serde_json::json!(["(", ")", "+", "n"]));
    assert!(
        desk.run(0, "hopump prove proofs/sums.cfg --member n+n")
            .stderr
            .contains("spaces separate letters")
    );
}

#[test]
fn a_translation_that_no_longer_matches_is_caught() {
    let desk = desk();
    desk.run(0, "hopump prove proofs/sums.cfg --member n");
    desk.write(
        "proofs/sums.cfg",
        format!("\u{feff}# A title\r\n\r\n{}", SUMS.replace('\n', "\r\n")),
    );
    desk.run(0, "hopump-check proofs");

    desk.write("proofs/sums.cfg", "E -> n n\n");
    let stale = desk.run(1, "hopump-check proofs").stdout;
    assert!(
        stale.contains("stale: it no longer matches proofs/sums.cfg"),
        "{stale}"
    );
    for line in [
        "hopump-check proofs/sums.hopc --grammar proofs/sums.hog",
        "hopump archive proofs/sums.hopc -o deposit",
    ] {
        desk.fails(1, line, "stale: it no longer matches proofs/sums.cfg");
    }
    desk.run(
        0,
        stale.split_once("run: ").unwrap().1.lines().next().unwrap(),
    );
    assert!(
        desk.run(0, "hopump-check proofs")
            .stdout
            .contains("finite, empty, for the word `n`")
    );

    let translation = String::from_utf8(desk.read("proofs/sums.hog")).unwrap();
    desk.write("proofs/sums.hog", translation.replace("n (n k)", "n k"));
    desk.run(0, "hopump prove proofs/sums.hog");
    assert!(
        desk.run(1, "hopump-check proofs")
            .stdout
            .contains("no longer matches")
    );

    desk.run(0, "hopump prove proofs/sums.cfg");
    desk.write("proofs/new.cfg", SUMS);
    assert!(
        desk.run(1, "hopump-check proofs")
            .stdout
            .contains("new.cfg: not checked")
    );
    std::fs::remove_file(desk.path("proofs/sums.cfg")).unwrap();
    assert!(
        desk.run(1, "hopump-check proofs")
            .stderr
            .contains("that file is not there")
    );
}

#[test]
fn a_translation_replaces_no_other_grammar() {
    let desk = desk();
    desk.write("pump.cfg", SUMS);
    let before = (desk.names(), desk.read("pump.hog"));
    assert!(
        desk.run(2, "hopump prove pump.cfg")
            .stderr
            .contains("would overwrite this grammar")
    );
    assert_eq!((desk.names(), desk.read("pump.hog")), before);
}

#[test]
fn an_archive_holds_the_word_grammar() {
    let desk = desk();
    desk.write("my words.txt", "S -> aSb | ab\n");
    desk.run(0, "hopump prove pets.bnf");
    desk.run(0, "hopump prove 'my words.txt' --letters");
    desk.run(0, "hopump archive pets.hopc 'my words.hopc' -o deposit");
    assert_eq!(desk.read("deposit/proofs/pets.bnf"), desk.read("pets.bnf"));
    assert_eq!(
        desk.run(0, "hopump-check deposit")
            .stderr
            .matches("the grammar is its translation")
            .count(),
        2
    );
    desk.write("deposit/proofs/my-words.cfg", "S -> ab\n");
    assert!(
        desk.run(1, "hopump-check deposit")
            .stdout
            .contains("my-words.cfg --letters")
    );
}

#[test]
fn convert_keeps_the_question_and_the_source() {
    let desk = desk();
    desk.run(
        0,
        "hopump convert proofs/sums.cfg --within 'n .*' -o asked.hog",
    );
    assert_eq!(
        desk.run(0, "hopump list asked.hog --limit 2").stdout,
        "n\nn + n\n"
    );
    assert!(
        desk.run(0, "hopump prove asked.hog")
            .stdout
            .contains("The narrowed language is infinite")
    );
    let check = desk.run(0, "hopump-check asked.hopc --grammar asked.hog");
    assert!(
        check.stdout.contains("has read proofs/sums.cfg too"),
        "{}",
        check.text()
    );
}

#[test]
fn quoted_terminals_stay_text() {
    let desk = desk();
    desk.write("signs.hog", SIGNS);
    let word = r#"</script><!-- &amp; "\\input{x}\"" $x^{2}% "`«‹t.›»⟦¦⟧⟪⟫" "(* )" "⋯ --""#;
    assert_eq!(
        desk.run(0, "hopump prove signs.hog --json").json()[0]["witness"]["tree"],
        word
    );
    assert_eq!(
        desk.run(0, "hopump sample signs.hopc --index 0")
            .stdout
            .trim_end(),
        word
    );
    let report = |format: &str| {
        desk.run(0, &format!("hopump explain signs.hopc --format {format}"))
            .stdout
    };
    let text = report("text");
    let html = report("html");
    let latex = report("latex");
    assert!(
        text.split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .contains(word),
        "{text}"
    );
    assert!(
        html.contains("&lt;/script&gt;&lt;!-- &amp;amp;")
            && html.contains("`«‹t.›»⟦¦⟧⟪⟫")
            && !html.contains("<!--")
    );
    assert!(latex.contains(r"\symbol{92}input\symbol{123}x\symbol{125}"));
    assert!(latex.is_ascii() && !latex.contains("\\input") && !latex.contains("x^{2}"));
    assert!(
        ![text, html]
            .concat()
            .contains(|c: char| c.is_control() && c != '\n')
    );

    let picture = |format: &str| {
        desk.run(
            0,
            &format!("hopump sample signs.hopc --index 0 --format {format}"),
        )
        .stdout
    };
    assert!(picture("svg").contains(">&lt;/script&gt;&lt;!--</text>"));
    assert!(
        picture("dot").contains(r#"[label="\"\\\\input{x}\\\"\""]"#)
            && picture("dot").contains("&amp;amp;")
    );

    desk.run(0, "hopump convert signs.hopc -o again.hog");
    desk.run(0, "hopump-check signs.hopc --grammar again.hog");
}

#[test]
fn latex_sets_accents_and_greek() {
    let desk = desk();
    desk.write("g.cfg", "S -> 'ïé' α '日'");
    desk.run(0, "hopump prove g.cfg");
    let latex = desk.run(0, "hopump explain g.hopc --format latex").stdout;
    assert!(
        latex.contains(r#"\"{\i}\'{e} \ensuremath{\alpha} [U+65E5]"#),
        "{latex}"
    );
}

#[test]
fn a_word_may_begin_with_a_minus() {
    let desk = desk();
    desk.write("g.cfg", "E -> - E | n");
    assert_eq!(
        desk.run(0, "hopump list g.cfg --member '- n'").stdout,
        "- n\n"
    );
    desk.run(
        0,
        "hopump prove g.cfg proofs/sums.cfg --within '(. .)*' -o out/",
    );
    let outside = desk.run(0, "hopump prove g.cfg --outside '-* n' --json");
    assert_eq!(outside.json()[0]["empty"], true);
    // A sum has an odd number of letters.
    let even = desk.run(0, "hopump-check out --json");
    assert_eq!(even.column("verdict"), ["infinite", "finite"]);
    assert_eq!(even.json()[1]["empty"], true);
}

#[test]
fn a_rejected_path_keeps_its_quoted_terminals() {
    let desk = desk();
    desk.write(
        "path.hog",
        "%property\nq \"(a,1)\" -> q.\n%end.\nS -> \"(a,1)\" \") (\".\n",
    );
    let path = r#"("(a,1)",1)(") (",0)"#;
    assert_eq!(
        desk.run(0, "hopump prove path.hog --json").json()[0]["counterexample"],
        path
    );
    assert_eq!(
        desk.run(0, "hopump sample path.hopc --index 0")
            .stdout
            .trim_end(),
        path
    );
    assert!(
        desk.run(0, "hopump explain path.hopc")
            .stdout
            .contains(r#"has no transition for ") (""#)
    );
}
