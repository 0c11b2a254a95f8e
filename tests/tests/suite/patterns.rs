//! Patterns, over letters and over characters: what they match, and what is said of bad ones.

mod automaton;
mod messages;
mod random;

use automaton::{Asked, read, within};
use hopump_check::cli::reading::Reading;

const AB: &str = "S -> a S | b S | ε";

fn by_letters() -> Reading {
    Reading {
        letters: true,
        ..Reading::default()
    }
}

fn by_characters() -> Reading {
    Reading {
        characters: true,
        ..Reading::default()
    }
}

#[track_caller]
fn stored(name: &str, grammar: &str, reading: &Reading) -> String {
    let source = read(name, grammar, reading).unwrap();
    source.grammar.question.unwrap().text
}

#[test]
fn a_count_is_stored_in_one_way() {
    let expected = "a{2} (a | b){1,} b*{0,3}{2} .{2}";
    for pattern in [
        expected,
        "a {02}(a|b){1,}b*{0,3}{2,2}.{2}",
        r#"'a'{2} ("a" | b) {1,} b* {0,3} {2} . {2}"#,
    ] {
        for reading in [Reading::default(), by_letters()] {
            assert_eq!(stored("g.cfg", AB, &within(pattern, reading)), expected);
        }
    }
    let file = "%within a { 2 } (a | b){1 ,} b*{0, 3}{2} .{2}. S -> a (b e).";
    assert_eq!(stored("g.hog", file, &Reading::default()), expected);
    let glued = within("a{2}b{3}", Reading::default());
    assert_eq!(stored("g.cfg", AB, &glued), "a{2} b{3}");
}

#[test]
fn braces_that_can_be_letters_are_letters() {
    let braces = "S -> '{' S '}' | 2 | a";
    for (grammar, reading, pattern, expected, doubts) in [
        (braces, Reading::default(), "{ .* }", r#""{" .* "}""#, 0),
        (braces, Reading::default(), "a{2}", "a{2}", 0),
        (braces, by_letters(), "{2}", r#""{" "2" "}""#, 0),
        (braces, by_letters(), "a{2}", r#"a "{" "2" "}""#, 1),
        (braces, by_letters(), "a'{'2}", r#"a "{" "2" "}""#, 0),
        (braces, by_letters(), "a{3}", "a{3}", 0),
        ("S -> 'a{2}'", Reading::default(), "a{2}", r#""a{2}""#, 0),
        ("S -> 'a{2}' a", Reading::default(), "a{2}", r#""a{2}""#, 1),
        ("S -> 'a{2}' a", Reading::default(), "a {2}", "a{2}", 0),
    ] {
        let source = read("g.cfg", grammar, &within(pattern, reading)).unwrap();
        assert_eq!(source.warnings.len(), doubts, "{pattern}");
        assert_eq!(source.grammar.question.unwrap().text, expected);
    }
}

#[test]
fn a_long_count_has_a_state_for_each_letter() {
    let hex = "S -> '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ' S | ε";
    for (pattern, longest) in [
        (".{0,5000}", 5000),
        ("[^a]{0,5000}", 5000),
        ("[0-9a-f]{255}", 255),
        ("(b{99}){101}", 9999),
    ] {
        let asked = Asked::of("g.cfg", hex, &within(pattern, by_characters()));
        assert_eq!(asked.states(), longest + 1, "{pattern}");
        assert!(asked.accepts_string(&"b".repeat(longest)));
        assert!(!asked.accepts_string(&"b".repeat(longest + 1)));
    }
}

#[test]
fn signs_mean_what_they_do_in_grep() {
    let grammar = r#"S -> 'abcdA019_ -^$.{},:[]\\' S | ε"#;
    for (pattern, inside, outside) in [
        ("", "", "a"),
        ("a|", "", "b"),
        ("^a$|^b$", "b", "^b$"),
        ("(^|.*,)a(,.*|$)", "b,a", "ba"),
        ("[]a]+", "]a", "["),
        ("[^]a]", "[", "]"),
        ("[a-]+", "a-", "b"),
        ("[+--]", ",", "."),
        ("[$^.]+", "^$.", "a"),
        ("[[:upper:][:digit:]]+", "A0", "a"),
        ("[a[]+", "[a", "]"),
        (r"\w\W\d\D\s\S", "_-0a a", "_-0a  "),
        (r"[\d\]\\]+", r"0]\", "d"),
        (r"\x41\u{61}\u0062", "Aab", "aab"),
        ("a{,2}", "", "aaa"),
        ("a{0}b", "b", "ab"),
        ("{a}{}", "{a}{}", "a"),
        ("(?:ab){2}", "abab", "abb"),
        ("a b", "a b", "ab"),
    ] {
        let asked = Asked::of("g.cfg", grammar, &within(pattern, by_characters()));
        assert!(asked.accepts_string(inside), "{pattern}");
        assert!(!asked.accepts_string(outside), "{pattern}");
    }
}

#[test]
fn an_automaton_reads_characters_and_classes() {
    let lines = r#"
        q "[0-4]" -> q.  # Comments are allowed.
        q 7 -> r.
        r "\n" -> s.
        r "\x00" -> s.
        s "." -> s.
        s _end -> ."#;
    let asked = Asked::by_automaton("S -> '039' S | 7 S | '.a' S | ε", lines).unwrap();
    for word in ["7\n", "0437\0.."] {
        assert!(asked.accepts_string(word), "{word:?}");
    }
    for word in ["7", "97\n", "7\na"] {
        assert!(!asked.accepts_string(word), "{word:?}");
    }
}

#[test]
fn counted_classes_may_overlap() {
    let reading = Reading {
        count: Some(["[0-4]", "3", "", "", r"\n"].map(String::from).into()),
        ..by_characters()
    };
    let grammar = read("g.cfg", "S -> '039,a'", &reading).unwrap().grammar;
    let expected = [r#"",""#, r#""0""#, r#""3""#, r#""[124]""#, r#""[\\n]""#];
    assert_eq!(grammar.counted(), expected);
}
