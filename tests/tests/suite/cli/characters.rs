//! Grammars of characters on the command line: what is asked, and what is shown.

use super::{Desk, snapshot};

pub const HOSTS: &str = "\
host  = label *( \".\" label ) / quad
label = ALPHA *2( ALPHA / DIGIT )
quad  = 1*3DIGIT 3( \".\" 1*3DIGIT )
";

pub fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("proofs/host.abnf", HOSTS);
    desk
}

impl Desk {
    /// Whether the word in the file `word` is in the language.
    #[track_caller]
    pub fn has_word(&self, grammar: &str, word: impl AsRef<[u8]>) -> bool {
        self.write("word", word);
        let flags = format!("{grammar} --member-file word --json");
        let proved = self.run(0, &format!("hopump prove -o word.hopc {flags}"));
        let checked = self.run(0, &format!("hopump-check word.hopc --grammar {flags}"));
        assert_eq!(proved.json(), checked.json());
        !proved.json()[0]["witness"].is_null()
    }
}

#[test]
fn answers_are_in_characters() {
    let commands = [
        "hopump prove proofs/host.abnf --start quad --tight",
        "hopump-check proofs/host.hopc",
        "hopump sample proofs/host.hopc --index 0",
        "hopump list proofs/host.abnf --limit 4",
        "hopump list proofs/host.abnf --within a[0-4]?",
        "hopump prove proofs/host.abnf --member a1.B",
        "hopump prove proofs/host.abnf --member 'a \"é'",
        r"hopump prove proofs/host.abnf --outside [\w.]{1,}",
        "hopump prove proofs/host.abnf --start quad --count .,[0-1] --tight",
        "hopump prove proofs/host.abnf",
        "hopump sample proofs/host.hopc --index 2",
        "hopump-check proofs",
    ];
    snapshot("characters", &desk().transcript(0, &commands));
}

#[test]
fn the_witness_in_json_can_be_asked_about() {
    let desk = Desk::new();
    desk.write("g.gbnf", r#"root ::= "\"\\\n" [^\x00-\U0001F5FF] " ""#);
    let json = desk.run(0, "hopump prove g.gbnf --json").json();
    let word = json[0]["witness"]["tree"].as_str().unwrap();
    assert_eq!(word, "\"\\\n😀 ");
    assert!(desk.has_word("g.gbnf", word));
}

#[test]
fn a_file_is_one_word_to_its_last_byte() {
    let desk = Desk::new();
    desk.write("g.abnf", "line = *( %x00 / SP ) CRLF\n");
    assert!(desk.has_word("g.abnf", "\0 \r\n"));
    for other in [" \n", " \r\n\n", "\u{feff}\r\n", ""] {
        assert!(!desk.has_word("g.abnf", other), "{other:?}");
    }

    desk.write("word", b"a\xff");
    let line = "hopump prove g.abnf --member-file word";
    desk.fails(
        2,
        line,
        "word: the word is not UTF-8 after its first 1 bytes",
    );
    desk.write("word", "\r\n");
    desk.fails(2, &format!("{line} -o word"), "overwrite");

    // Over letters, any white space separates them.
    desk.write("g.cfg", "S -> a S b | ε\n");
    assert!(desk.has_word("g.cfg", "a a\r\nb b\n"));
}

#[test]
fn a_file_in_the_wrong_notation_is_told_so() {
    let desk = Desk::new();
    desk.write("rfc.txt", HOSTS);
    desk.write("w3c.bnf", "list ::= item (',' item)*\nitem ::= [a-z]+\n");
    desk.write("parser.ne", "main -> \"x\" main | \"y\"\n");
    desk.write("book.ebnf", "S -> a S | b\n");
    let refused = [
        "hopump list rfc.txt",
        "hopump list w3c.bnf",
        "hopump list parser.ne",
        "hopump list book.ebnf",
        "hopump list rfc.txt --notation abnf --letters",
    ];
    snapshot("wrong_notation", &desk.transcript(2, &refused));

    for (flags, first) in [
        ("rfc.txt --notation abnf", "[A-Z]\n"),
        ("w3c.bnf --notation ebnf", "[a-z]\n"),
        ("parser.ne --notation plain", "y\n"),
        ("book.ebnf --notation plain", "b\n"),
    ] {
        let listed = desk.run(0, &format!("hopump list {flags} --limit 1"));
        assert_eq!(listed.stdout, first);
    }
}

#[test]
fn a_count_is_not_spelt_out() {
    let desk = Desk::new();
    desk.write(
        "g.abnf",
        "a = 1000000*DIGIT\nb = 1000( 7*1000( 999\"ab\" ) )\n",
    );
    desk.run(0, "hopump prove g.abnf --member 123 -o a.hopc");
    desk.run(0, "hopump-check a.hopc --expect empty");
    let json = desk
        .run(0, "hopump prove g.abnf --start b --tight --json")
        .json();
    assert_eq!(json[0]["bound"], "1998000000");
    assert_eq!(json[0]["witness"]["weight"], "1998000000");
    desk.run(0, "hopump convert g.abnf --start b -o g.hog");
    assert!(desk.read("g.hog").len() < 10_000);

    // An automaton has to count, so there the limit on states applies.
    desk.write("g.isoebnf", "a = 'x', b;\nb = 100000 * 'y' - 'z';\n");
    desk.fails(
        2,
        "hopump prove g.isoebnf",
        "g.isoebnf:2:5: the automaton for this exception",
    );
}

#[test]
fn each_rule_without_words_is_named() {
    let desk = Desk::new();
    let rules = "top ::= 'r' | stuck | none\nstuck ::= 'p' stuck\nnone ::= 'a' - [a-z]\n\
                 apart ::= stuck+\nfine ::= stuck* | elsewhere\n";
    desk.write("g.ebnf", rules);
    let listed = desk.run(0, "hopump list g.ebnf");
    assert_eq!(listed.stdout, "r\n");
    let warnings: Vec<&str> = listed
        .stderr
        .lines()
        .filter(|it| it.starts_with("warning"))
        .collect();
    let expected = [
        "warning: g.ebnf:2:1: `stuck` has no words",
        "warning: g.ebnf:3:1: `none` has no words",
        "warning: g.ebnf:4:1: `apart` has no words",
    ];
    assert_eq!(warnings, expected);

    let chain: String = (0..30)
        .map(|i| format!("R{i} -> a R{}\n", (i + 1) % 30))
        .collect();
    desk.write("g.cfg", chain);
    let warnings = desk.run(0, "hopump list g.cfg").stderr;
    assert!(
        (0..30).all(|i| warnings.contains(&format!("`R{i}`"))),
        "{warnings}"
    );
}

#[test]
fn classes_too_long_for_a_name_stay_apart() {
    let desk = Desk::new();
    let class = |last: u32| {
        let evens: String = (0..300)
            .map(|i| format!("#x{:X}", 0x4e00 + 2 * i))
            .collect();
        format!("c ::= [{evens}#x{last:X}]\n")
    };
    desk.write("g.ebnf", class(0x9000));
    assert!(desk.has_word("g.ebnf", "\u{9000}") && !desk.has_word("g.ebnf", "\u{9001}"));
    assert!(desk.run(0, "hopump list g.ebnf").stdout.ends_with("…]\n"));

    desk.run(0, "hopump prove g.ebnf");
    desk.write("g.ebnf", class(0x9001));
    desk.fails(1, "hopump-check g.hopc --grammar g.ebnf", "stale");
}

#[test]
fn a_surrogate_is_no_witness_for_programs() {
    let desk = Desk::new();
    desk.write("g.abnf", "half = %xD800-DFFF\n");
    let json = desk.run(0, "hopump prove g.abnf --json").json();
    assert_eq!(
        json[0]["witness"],
        serde_json::json!({"weight": "1", "tree": null})
    );
    desk.fails(0, "hopump-check g.hopc", r#""\u{D800}""#);
}

#[test]
fn a_rule_may_begin_with_a_hyphen() {
    let desk = Desk::new();
    desk.write("g.gbnf", "root ::= -pair\n-pair ::= \"ab\"\n");
    assert!(desk.has_word("g.gbnf --start -pair", "ab"));
}

/// The groups may be left out on both sides of `::`, and then the `:` of the last part follows.
#[test]
fn a_pattern_finds_a_slip_in_a_grammar_of_addresses() {
    let desk = Desk::new();
    let rules = "addr = [ groups ] \"::\" [ groups ] [ \":\" quad ]\n\
                 groups = 1*4HEXDIG *( \":\" 1*4HEXDIG )\n\
                 quad = 1*3DIGIT 3( \".\" 1*3DIGIT )\n";
    desk.write("g.abnf", rules);
    desk.run(0, "hopump prove g.abnf --within .*:::.*");
    desk.run(0, "hopump-check g.hopc --expect nonempty");
    assert!(desk.has_word("g.abnf", ":::1.2.3.4"));
    desk.run(0, "hopump prove g.abnf --within .*::::.*");
    desk.run(0, "hopump-check g.hopc --expect empty");
}

/// The file has a fault in its last line, which a run that went on reading would report.
#[test]
fn the_time_limit_covers_reading() {
    let desk = Desk::new();
    let rule = |i: usize| format!("r{i} = \"a\" r{} / \"b\"\n", i + 1);
    desk.write("g.abnf", (0..500_000).map(rule).collect::<String>());
    let cause = "the time limit of 0 s was reached while reading";
    desk.fails(3, "hopump prove g.abnf --timeout 0", cause);
    desk.fails(3, "hopump list g.abnf --timeout 0", cause);
    assert!(!desk.path("g.hopc").exists());
}

#[test]
fn the_timestamps_of_the_gallery_are_as_it_says() {
    let desk = Desk::new();
    desk.write("g.abnf", include_str!("../../../../certs/timestamp.abnf"));
    desk.write("g.hopc", include_bytes!("../../../../certs/timestamp.hopc"));
    let json = desk
        .run(0, "hopump-check g.hopc --grammar g.abnf --json")
        .json();
    assert_eq!(json[0]["bound"], "35");
    assert_eq!(json[0]["witness"]["weight"], "35");
    assert!(desk.has_word("g.abnf", "2017-07-10T09:30:00.25+02:00"));
    assert!(!desk.has_word("g.abnf", "2017-13-10"));
}

#[test]
fn likely_slips_get_a_hint() {
    let desk = Desk::new();
    desk.write("g.abnf", "a = [a-z]\nb = *LF \"x\"\nc = c\n");
    desk.fails(2, "hopump list g.abnf", "is written `%x61-7A`");
    desk.fails(
        0,
        "hopump list g.abnf --start c",
        "there is nothing to list",
    );
    desk.write("word", "x\n");
    let line = "hopump prove g.abnf --start b --member-file word";
    desk.fails(0, line, "the word ends in a line feed");
}
