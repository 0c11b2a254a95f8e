//! What a word grammar's file means.

use super::{by_letters, first, input, translated};
use hopump_check::Expectation;
use hopump_check::cli::reading::Reading;
use hopump_reader::words::letters;

#[test]
fn each_notation_has_its_words() {
    for (text, words) in [
        ("S -> c S d | ε", "|c d|c c d d|c c c d d d"),
        ("S → λ | epsilon | '' | \"\" | | x", "|x"),
        ("S -> S S | ε", ""),
        (
            "<n> ::= <n> <bit> | \"1\"\n<bit> ::= \"0\"\n | \"1\"",
            "1|1 0|1 1|1 0 0",
        ),
        ("<if> ::= if <a test>\n<a test> ::= ok", "if ok"),
        (
            "list -> item | item , list\nitem -> x",
            "x|x , x|x , x , x|x , x , x , x",
        ),
        ("E -> E - n | [ E ] | n", "n|[ n ]|n - n|[ [ n ] ]"),
        ("S -> S S + | n", "n|n n +|n n + n +|n n n + +"),
        ("S -> 'It' V.\nV -> 'is' | \"isn't\".", "It is|It isn't"),
        ("S -> d . d\nS -> d", "d|d . d"),
        ("S -> '#' '|' \"->\" 'S' '\\\\' # a comment", "# | -> S \\"),
        ("S -> 'a b' 'ε' '\"'", r#""a b" "ε" "\"""#),
        ("S -> größer 日本", "größer 日本"),
        ("%start B\nA -> a\nB -> A A", "a a"),
        ("S -> D(E)\nD(x) -> x x\nE -> a | b", "a a|a b|b a|b b"),
        (
            "S -> F(ε, b)\nF(x, y) -> x y | F(y, x y)",
            "b|b b|b b b|b b b b b",
        ),
        ("S -> K(a, N)\nK(x, y) -> x\nN -> b N", "a"),
        (
            "S -> T[z]\nT -> T[f] | W W\nW[f] -> a W\nW[z] -> b",
            "b b|a b a b|a a b a a b|a a a b a a a b",
        ),
        ("S -> T[f] | c\nT[g] -> a", "c"),
    ] {
        assert_eq!(first(text, &Reading::default()), words, "{text}");
    }
}

#[test]
fn epsilon_is_one_word_whatever_the_names_are() {
    for name in ["e", "p", "s", "i", "l", "o", "n"] {
        let text = format!("{name} -> a | epsilon");
        assert_eq!(first(&text, &Reading::default()), "|a", "{text}");
        assert_eq!(first(&text, &by_letters()), "|a", "{text}");

        let text = format!("S -> F(b)\nF({name}) -> a | epsilon");
        assert_eq!(first(&text, &Reading::default()), "|a", "{text}");
    }
}

#[test]
fn with_letters_each_character_is_a_symbol() {
    for (text, words) in [
        ("S -> cSd | cd", "c d|c c d d|c c c d d d|c c c c d d d d"),
        ("S->(S)S|ε", "|( )|( ( ) )|( ) ( )"),
        (
            "S -> aS'\nS' -> 'bc'<x y>\n<x y> -> 0|epsilon",
            "a bc|a bc 0",
        ),
        (
            "S -> F(a)\nF(x) -> x | F(xx)",
            "a|a a|a a a a|a a a a a a a a",
        ),
        ("S -> A[f]b\nA[f] -> aa", "a a b"),
    ] {
        assert_eq!(first(text, &by_letters()), words, "{text}");
    }
}

#[test]
fn an_editor_changes_nothing() {
    let plain = "S -> 'go' A | \"Stop\"\nA -> S x\n  | ε\n";
    let digest = |text: &str| translated(text, &Reading::default()).digest().unwrap();
    for text in [
        format!("\u{feff}{plain}"),
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r"),
        plain.replace(' ', "\t"),
        plain.replace(' ', "\u{a0}"),
        plain.replace('\n', "  \n\n"),
        plain.replace("'go'", "‘go’").replace("\"Stop\"", "“Stop”"),
        format!(
            "# A title -> with an arrow, it's said.\n{}",
            plain.trim_end()
        ),
    ] {
        assert_eq!(digest(&text), digest(plain), "{text:?}");
    }
}

#[test]
fn a_valid_hog_file_keeps_its_meaning_under_any_name() {
    for name in ["g.hog", "g.cfg", "g.txt", "g"] {
        let read = input(name, "S -> a S | e.\n", &Reading::default()).unwrap();
        assert!(
            read.translation.is_none() && !read.grammar.is_of_words(),
            "{name}"
        );
        assert_eq!(
            read.warnings.len(),
            usize::from(["g.cfg", "g.txt"].contains(&name))
        );
    }
}

#[test]
fn questions_use_the_letters_of_the_file() {
    let sums = "E -> E + T | T\nT -> 'N' | ( E )";
    let ask = |change: fn(&mut Reading)| {
        let mut reading = Reading::default();
        change(&mut reading);
        first(sums, &reading)
    };
    assert_eq!(ask(|it| it.member = Some("( N + N )".into())), "( N + N )");
    assert_eq!(ask(|it| it.member = Some("'N' \"+\" N".into())), "N + N");
    assert_eq!(ask(|it| it.member = Some("N +".into())), "∅");
    assert_eq!(ask(|it| it.within = Some("N ('+' N)?".into())), "N|N + N");
    assert_eq!(ask(|it| it.within = Some("N (ε|'+' N)".into())), "N|N + N");
    assert_eq!(
        ask(|it| it.outside = Some("N | . . . .+".into())),
        "( N )|N + N"
    );
    assert_eq!(
        first(
            "S -> aSb | ε",
            &Reading {
                member: Some("aabb".into()),
                ..by_letters()
            }
        ),
        "a a b b"
    );
    assert_eq!(
        first(
            "S -> aSb | ε",
            &Reading {
                within: Some("aa?b*".into()),
                ..by_letters()
            }
        ),
        "a b|a a b b"
    );
}

#[test]
fn any_letter_can_be_counted() {
    for (list, names) in [
        (",", r#"",""#),
        ("x,','", r#""," x"#),
        (r#"'+',",""#, r#""+" ",""#),
    ] {
        let reading = Reading {
            count: Some(list.split(',').map(String::from).collect()),
            ..Reading::default()
        };
        let terminals = translated("L -> x , L | x + L | x", &reading).terminals;
        assert_eq!(
            Vec::from_iter(
                terminals
                    .into_iter()
                    .filter(|it| it.counted)
                    .map(|it| it.name)
            )
            .join(" "),
            names
        );
    }
}

#[test]
fn what_a_file_expects_is_not_expected_of_a_question() {
    let expects = |reading| {
        input("g.cfg", "%expect infinite\nS -> a S | ε", &reading)
            .unwrap()
            .expectation
    };
    assert_eq!(expects(Reading::default()), Some(Expectation::Infinite));
    assert!(
        expects(Reading {
            member: Some("a".into()),
            ..Reading::default()
        })
        .is_none()
    );
}

#[test]
fn expecting_a_property_draws_a_warning() {
    for (name, expectation) in [
        ("holds", Expectation::Holds),
        ("violated", Expectation::Violated),
    ] {
        let text = format!("S -> a\n%expect {name}");
        let source = input("g.cfg", &text, &Reading::default()).unwrap();
        assert_eq!(source.expectation, Some(expectation));
        let warning = format!("2:1: `{name}` is about a property, and no word grammar meets it");
        assert!(source.warnings[0].starts_with(&warning), "{text}");
    }
}

#[test]
fn translations_keep_the_names() {
    let files = [
        "<a sum> ::= <a sum> '+' digit | ε\ndigit ::= 0 | k",
        "S -> F(a, ε)\nF(x, y) -> x y | F(a x, F(y, y))",
        "S -> T[z]\nT -> T[g] | A B\nA[g] -> a A\nA[z] -> ε\nB[z] -> b",
    ];
    let file = |text| {
        let reading = Reading::default();
        let source = input("g.cfg", text, &reading).unwrap();
        hopump::translation_file(&source, "g.cfg".as_ref(), &reading, |it| it.into()).unwrap()
    };
    insta::assert_snapshot!(files.map(file).join("\n\n"));
}

#[test]
fn long_and_deep_rules_need_no_stack() {
    let deep = format!(
        "S -> {}a{}\nF(x) -> x",
        "F(".repeat(50_000),
        ")".repeat(50_000)
    );
    for text in [
        deep,
        format!("S -> {}", "a ".repeat(100_000)),
        format!("S -> {}", "a | ".repeat(100_000)),
    ] {
        let grammar = translated(&text, &Reading::default());
        assert_eq!(letters(&grammar), ["a"]);
    }
}

#[test]
fn a_sign_before_the_full_stop_is_a_letter() {
    assert_eq!(first("S -> 'a' ; .", &Reading::default()), "a ;");
}
