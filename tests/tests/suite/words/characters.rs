//! Plain grammars under `--characters`, where a terminal is a string.

use super::{doubts, refusal, translated};
use crate::properties::options;
use hopump::{ChainMode, Claim, testing};
use hopump_check::cli::reading::Reading;

fn by_characters() -> Reading {
    Reading {
        characters: true,
        ..Reading::default()
    }
}

fn by_both() -> Reading {
    Reading {
        letters: true,
        ..by_characters()
    }
}

fn has(text: &str, reading: &Reading, word: &str) -> bool {
    let asking = Reading {
        member: Some(word.into()),
        ..reading.clone()
    };
    let proved = testing::prove(&translated(text, &asking), &options(ChainMode::Skip));
    proved.unwrap().theorem.claim() != Claim::Empty
}

#[test]
fn a_terminal_is_its_characters() {
    let json = "<v> ::= \"[\" <v> \"]\" | <s> | \"true\"\n<s> ::= '\"' \"a\" '\"'";
    for (text, member, other) in [
        (json, "[\"a\"]", "[a]"),
        ("S -> if ' ' x", "if x", "ifx"),
        ("S -> a b | ε", "", "ε"),
        ("S -> 'ε' _end", "ε_end", "_end"),
        (
            r"S -> 'a\u{a}' '\u{0}\u{10FFFF}'",
            "a\n\0\u{10ffff}",
            r"a\n",
        ),
        (r"S -> '\\n' '\\u{a}' '\'' \", r"\n\u{a}'\", "\n\n'\\"),
        ("S -> “a\tb” \"it’s\"", "a\tbit’s", "a\tbit's"),
        ("S -> F(ab)\nF(x) -> x '-' x", "ab-ab", "ab-a"),
        ("S -> T[f]\nT[f] -> go T[g]\nT[g] -> 'ne'", "gone", "go"),
        (
            "S[σ] -> S[fσ] | T[σ]\nT[fσ] -> ha T[σ]\nT[] -> !",
            "haha!",
            "hah!",
        ),
    ] {
        assert!(has(text, &by_characters(), member), "{text}");
        assert!(!has(text, &by_characters(), other), "{text}");
    }
}

#[test]
fn it_goes_with_letters() {
    for (text, member, other) in [
        ("S -> aSb | ' to '", "aa to bb", "aatobb"),
        ("S -> F(ab)\nF(x) -> xx", "abab", "ab"),
        ("S -> aT[f]\nT[f] -> bc", "abc", "a[f]"),
    ] {
        assert!(has(text, &by_both(), member), "{text}");
        assert!(!has(text, &by_both(), other), "{text}");
    }
}

#[test]
fn a_string_may_be_longer_than_a_name() {
    let long = "a | ’".repeat(250);
    let text = format!("S -> '{long}' b");
    assert!(has(&text, &by_characters(), &format!("{long}b")));
    assert!(!has(&text, &by_characters(), "b"));

    let unclosed = refusal(&format!("S -> \"{long}"), &by_characters());
    assert!(unclosed.contains("1:6: these quotes are not closed"));
    let bare = refusal(&format!("S -> {}", "a".repeat(1001)), &by_characters());
    assert!(bare.contains("put a longer terminal in quotes"));
}

#[test]
fn a_character_that_is_not_certain_is_refused() {
    let mut messages = String::new();
    for text in [
        r"S -> 'a\n'",
        r"S -> '\x41'",
        r"S -> '\u0041'",
        r#"S -> '\"'"#,
        r"S -> '\u{}'",
        r"S -> '\u{41'",
        r"S -> '\u{d800}'",
        r"S -> '\u{110000}'",
        r"S -> a \n",
        "S -> %x41",
        "S -> don’t",
        "S -> x'='y",
        "S -> 'a\u{200b}'",
        "S -> a\u{1b}",
    ] {
        messages += &format!("{text:?}\n  {}\n", refusal(text, &by_characters()));
    }
    insta::assert_snapshot!(messages);
    assert!(refusal(r"S -> a\n", &by_both()).contains("1:7: `\\` may be an escape"));
}

#[test]
fn no_advice_calls_a_string_a_letter() {
    let mut messages = Vec::new();
    for text in [
        "S -> aSb",
        "S -> Noun",
        "S -> ab*",
        "S -> 'a' ?",
        "S -> a [ b ]",
        "S -> A[item]\nA -> a",
        "S -> A[f\nA -> a",
        "S -> a | eps",
        "S -> a || b",
        "S -> a # | b",
        "S -> a -> b",
        "S -> 'a",
        "S -> λ x",
        "S -> a ;",
        "S -> A.\nA -> 'a'",
        "S -> a / b",
        "<s> ::= t\n<t> ::= x",
    ] {
        messages.push(refusal(text, &by_characters()));
    }
    for text in [
        "S -> a # S",
        "S -> a | null",
        "s -> 'you' vp",
        "S -> \"TER:X\"",
        "S -> A .\nA -> a",
        "S -> a \\\n | b",
    ] {
        messages.push(doubts(text, &by_characters()).remove(0));
    }
    for message in messages {
        let prose = message.replace("--letters", "");
        assert!(
            prose.contains("terminal") && !prose.contains("letter"),
            "{message}"
        );
    }
}
