//! Grammars of characters on the command line: what is asked, what is shown, and what is stale.

use super::{Desk, snapshot};

const HOSTS: &str = "\
host  = label *( \".\" label ) / quad
label = ALPHA *2( ALPHA / DIGIT )
quad  = 1*3DIGIT 3( \".\" 1*3DIGIT )
";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("proofs/host.abnf", HOSTS);
    desk
}

impl Desk {
    /// Whether the word in the file `word` is in the language.
    #[track_caller]
    fn has_word(&self, grammar: &str, word: impl AsRef<[u8]>) -> bool {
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
fn each_file_keeps_its_own_rules() {
    let desk = desk();
    desk.write(
        "url.abnf",
        "url = label \":\" host\nlabel = \"_\"\nhost = <see there>\n",
    );
    desk.write("more.abnf", "host =/ \"*\"\n");
    let both = "url.abnf --with proofs/host.abnf";
    assert!(desk.has_word(both, "_:a.b"));
    assert!(!desk.has_word(both, "a:b") && !desk.has_word(both, "_:_"));
    assert!(desk.has_word(&format!("{both} --with more.abnf"), "_:*"));

    desk.write("rival.abnf", "host = \"h\"\n");
    desk.write("broken.abnf", "\nhost = \"a\" lable\n");
    desk.write("binary.abnf", "hex = HEXDIG\ndigit = \"0\" / \"1\"\n");
    let warned = [
        format!("hopump list {both} --limit 1"),
        "hopump list binary.abnf --limit 1".into(),
    ];
    let refused = [
        "hopump list url.abnf".into(),
        "hopump list more.abnf".into(),
        "hopump list url.abnf --with broken.abnf".into(),
        format!("hopump list {both} --with rival.abnf"),
        "hopump list url.abnf --with absent.abnf".into(),
        "hopump list url.abnf --start lable".into(),
        "hopump list few.hog --with url.abnf".into(),
    ];
    let transcript = desk.transcript(0, &warned.each_ref().map(String::as_str))
        + "\n"
        + &desk.transcript(2, &refused.each_ref().map(String::as_str));
    snapshot("with", &transcript);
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
fn prose_gives_way_only_to_another_file() {
    let desk = Desk::new();
    desk.write("other.abnf", "a = \"y\"\n");
    for rules in ["a = \"x\"\na = <or more>\n", "a = <this>\na = \"x\"\n"] {
        desk.write("g.abnf", rules);
        desk.fails(2, "hopump list g.abnf", "2:1: `a` is defined a second time");
        desk.fails(2, "hopump list g.abnf --with other.abnf", "a second time");
    }
    desk.write("g.abnf", "s = CHAR\nCHAR = <any character>\n");
    desk.fails(2, "hopump list g.abnf", "is prose");
}

#[test]
fn a_name_of_several_words_may_come_from_another_file() {
    let desk = Desk::new();
    desk.write("g.isoebnf", "s = long name; long = 'a'; name = 'b';");
    assert!(desk.has_word("g.isoebnf", "ab"));
    desk.write("more.isoebnf", "long name = 'x', 'y';");
    let both = "g.isoebnf --with more.isoebnf";
    assert!(desk.has_word(both, "xy") && !desk.has_word(both, "ab"));

    let alone = desk.run(0, "hopump-check word.hopc").stdout;
    assert!(alone.contains("(* From file 1 of --with *)"), "{alone}");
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
