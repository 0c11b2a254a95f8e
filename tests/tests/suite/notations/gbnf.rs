//! GBNF.

use super::support::{assert_languages, doubted, refusals};

#[test]
fn strings_and_classes() {
    assert_languages(
        "gbnf",
        &[
            (
                r#"root ::= "on" | "n" ."#,
                &["on", "n?", "n\n"],
                &["ON", "n"],
            ),
            (r##"root ::= "#" "" [#]"##, &["##"], &["#"]),
            (r#"root ::= "\n\r\t\\\"\[\]""#, &["\n\r\t\\\"[]"], &[""]),
            (r#"root ::= "\x41B\u00e9\U0001F600""#, &["ABé😀"], &["A"]),
            (
                r#"root ::= [a-c\x30-\x32"]"#,
                &["b", "2", "\""],
                &["-", "3"],
            ),
            (r"root ::= [^a-z\n]", &["A", "😀", "^"], &["a", "\n", ""]),
            ("root ::= [a-]", &["a", "-"], &["b"]),
            ("root ::= [-a^]", &["a", "-", "^"], &["0"]),
            ("root ::= [a-c-e]", &["b", "-", "e"], &["d"]),
            (r"root ::= [a\-c]", &["a", "-", "c"], &["b"]),
            (r"root ::= [[-\]]", &["[", "\\", "]"], &["-"]),
            ("root ::= [ぁ-ゟ]", &["あ"], &["ア"]),
        ],
    );
}

#[test]
fn counts_and_groups() {
    assert_languages(
        "gbnf",
        &[
            (r#"root ::= "ab"*"#, &["", "abab"], &["abb"]),
            (r#"root ::= "a" + "b" ?"#, &["a", "aab"], &["b", "abb"]),
            (r#"root ::= "a"{2}"#, &["aa"], &["a", "aaa"]),
            (r#"root ::= "a"{2,}"#, &["aa", "aaa"], &["a"]),
            (r#"root ::= "a" { 1 , 2 }"#, &["a", "aa"], &["", "aaa"]),
            (r#"root ::= "a"{2}{3}"#, &["aaaaaa"], &["aaaa", "aaaaa"]),
            (r#"root ::= ("a"+)?"#, &["", "aa"], &["b"]),
            (r#"root ::= "a" ("b" | "c")"#, &["ab", "ac"], &["c"]),
            (r#"root ::= | "a" | "b""#, &["", "a"], &["ab"]),
            (r#"root ::= "a" ( | "b") () |"#, &["a", "ab", ""], &["b"]),
            ("root ::=", &[""], &["a"]),
        ],
    );
}

#[test]
fn names_and_lines() {
    assert_languages(
        "gbnf",
        &[
            ("x ::= \"x\"\nroot ::= x \"!\"", &["x!"], &["x"]),
            (
                "root ::= 1-a_b A\n1-a_b ::= \"a\"\nA ::= \"b\"",
                &["ab"],
                &["a"],
            ),
            (
                "root ::= # one\n\n  \"a\" | # two\n \"b\"",
                &["a", "b"],
                &[""],
            ),
            ("root ::= (\n\"a\"\n\"b\"\n*\n)", &["a", "abb"], &[""]),
            (
                "root ::= \"a\"\n  # one\n  | \"b\"",
                &["a", "b"],
                &["", "ab"],
            ),
            ("root ::=\n  | \"a\"", &["", "a"], &["aa"]),
            ("  root ::= \"a\"\r\n    b ::= \"b\"\r\n  ", &["a"], &["ab"]),
            ("root ::= \"a\"\nb ::= <think> !<[7]> c", &["a"], &[""]),
        ],
    );
}

#[test]
fn what_is_doubted() {
    let messages = doubted(
        "gbnf",
        &[
            (
                "root ::=\n  | \"a\"\n  | \"b\"",
                &[
                    "root ::=\n    \"a\"\n  | \"b\"",
                    "root ::= \"\"\n  | \"a\"\n  | \"b\"",
                ],
            ),
            (
                "root ::= \"a\" [ws]\nws ::= \" \"",
                &[
                    "root ::= \"a\" [sw]\nws ::= \" \"",
                    "root ::= \"a\" ws?\nws ::= \" \"",
                ],
            ),
            ("root ::= \"a\"+?", &["root ::= \"a\"*", "root ::= \"a\"+"]),
        ],
    );
    insta::assert_snapshot!(messages);
}

#[test]
fn what_is_refused() {
    let messages = refusals(
        "gbnf",
        &[
            "# only a comment",
            r#"s ::= "a""#,
            r#"root = "a""#,
            r#"root <- "a""#,
            "// comment\nroot ::= \"a\"",
            "root ::= \"a\"\n  \"b\"",
            "root ::= \"a\"\n  b",
            "root\n  ::= \"a\"",
            "root ::= \"a\" |\nb ::= \"b\"",
            "root ::=\nb ::= \"b\"",
            r#"root ::= b b ::= "b""#,
            "root ::= (\"a\"\nb ::= \"b\"",
            r#"root ::= "a")"#,
            "root ::= 'a'",
            r#"root ::= "a" / "b""#,
            r#"root ::= &"a" ."#,
            r#"root ::= !"a" ."#,
            r#"root ::= "a";"#,
            "root ::= \"a\nb\"",
            "root ::= [a\n]",
            "root ::= [a-",
            "root ::= []",
            "root ::= [^]",
            "root ::= [[:alpha:]]",
            "root ::= [z-a]",
            r"root ::= [\d]",
            r#"root ::= "\x4""#,
            r#"root ::= "\u{41}""#,
            r#"root ::= "\U00110000""#,
            r"root ::= [a-\UFFFFFFFF]",
            r#"root ::= *"a""#,
            r#"root ::= "a"{,3}"#,
            r#"root ::= {"a"}"#,
            r#"root ::= "a"{3,2}"#,
            r#"root ::= "a"{1000000001}"#,
            "root ::= <think>",
            "root ::= !<[7]>",
            "root ::= <think",
            "root ::= \"a\"\nroot ::= \"b\"",
        ],
    );
    insta::assert_snapshot!(messages);
}
