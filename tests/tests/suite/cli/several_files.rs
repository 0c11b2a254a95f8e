//! Which rule a name means, where `--with` gives more files.

use super::characters::desk;
use super::{Desk, snapshot};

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
