//! Files that are read, but that another book or tool would read in another way.

use super::{by_letters, doubts, first};
use hopump_check::cli::reading::Reading;

/// A file, the same with that reading spelt out, and the other grammar that may be meant.
const DOUBTED: &[(&str, &str, &str)] = &[
    (
        "S -> 0 S 0 | 1 S 1 | 0#1",
        "S -> 0 S 0 | 1 S 1 | 0\n#1",
        "S -> 0 S 0 | 1 S 1 | 0 '#' 1",
    ),
    ("S -> x # S | y", "S -> x\n# S | y", "S -> x '#' S | y"),
    ("S -> x S y | $", "S -> x S y | '$'", "S -> x S y | ε"),
    ("S -> 0 S 1 | 01", "S -> 0 S 1 | '01'", "S -> 0 S 1 | 0 1"),
    ("n -> a | null", "n -> a | 'null'", "n -> a | ε"),
    (r"S -> '\' | 'a'", r#"S -> "' | " "a'""#, r"S -> '\\' | 'a'"),
    (r"S -> 'a\n'", r"S -> 'a\\n'", "S -> 'a␊'"),
    (
        "s -> np vp\nnp -> 'I' | 'you'",
        "s -> np \"vp\"\nnp -> 'I' | 'you'",
        "s -> np vp\nnp -> 'I' | 'you'\nvp -> 'go'",
    ),
    ("S -> \"TER:X\" y", "S -> 'TER:X' y", "S -> \"X\" y"),
    ("S -> \"VAR:x\"", "S -> 'VAR:x'", "S -> <x>\n<x> -> a"),
    ("S -> a \\\n | b", "S -> a '\\\\'\n | b", "S -> a\n | b"),
    ("S -> '0' - '2'", "S -> '0' '-' '2'", "S -> '0' | '1' | '2'"),
    (
        "S -> A .\nA -> 'a'",
        "S -> A '.'\nA -> 'a'",
        "S -> A .\nA -> 'a' .",
    ),
    ("E -> E[i] | n", "E -> E | n", "E -> E '[' i ']' | n"),
    (
        "S -> T[z]\nT[α] -> U[α]\nU[z] -> a",
        "S -> T[z]\nT[α] -> U[α]\nU[z] -> a\nV -> U[α]",
        "S -> T[z]\nT[σ] -> U[σ]\nU[zσ] -> a",
    ),
];

#[test]
fn each_doubt_says_how_to_write_either_meaning() {
    let plain = &Reading::default();
    let mut messages = String::new();
    for &(text, same, other) in DOUBTED {
        let found = doubts(text, plain);
        assert_eq!(found.len(), 1, "{text}\n{found:?}");
        messages += &format!("{text:?}\n  {}\n", found[0]);

        assert_eq!(first(same, plain), first(text, plain), "{text}");
        assert_ne!(first(other, plain), first(text, plain), "{text}");
        assert_eq!(doubts(same, plain), [""; 0], "{same}");
        assert_eq!(doubts(other, plain), [""; 0], "{other}");
    }
    insta::assert_snapshot!(messages);
}

#[track_caller]
fn assert_doubted(texts: &[&str], reading: &Reading, sign: &str) {
    for text in texts {
        let found = doubts(text, reading);
        assert!(
            found.len() == 1 && found[0].contains(sign),
            "{text}\n{found:?}"
        );
    }
}

#[track_caller]
fn assert_certain(texts: &[&str], reading: &Reading) {
    for text in texts {
        assert_eq!(doubts(text, reading), [""; 0], "{text}");
    }
}

#[test]
fn a_comment_that_reads_like_the_rest_of_its_rule_is_doubted() {
    let cut = [
        "S -> a # b",
        "S -> a S #",
        "S -> a#",
        "S -> a'#' S",
        "S -> a #b",
        "S -> left#right",
        "S -> a | # S",
        "S -> a # S # S",
        "S -> 0 S | 0 # 1",
        "S -> id # id",
        "S -> x # S | something else",
        "S -> 'a' # 'b' S",
        "S -> a | #define id",
        "<a list> ::= x # <a list>",
        "S -> a\n | b # S",
        "S -> T[f] # T[f]\nT[f] -> a",
        "S -> F(a, b)\nF(x, y) -> x # F(y, x)",
    ];
    assert_doubted(&cut, &Reading::default(), "`#`");
    assert_doubted(
        &["S -> aSb | a #Sb", "S -> ab | a # ba"],
        &by_letters(),
        "`#`",
    );
}

#[test]
fn a_comment_in_prose_is_not() {
    let prose = [
        "# S | a\nS -> a\n  # b",
        "S -> a S | b # S is the start",
        "S -> a S b | ε  # a^n b^n",
        "S -> a S b | ε  # { a^n b^n | n >= 0 }",
        "S -> a # either a | b",
        "S -> a# the only word",
        "S -> 'a'#comment",
        "S -> a S # 1\nS -> b # 2",
        "S -> 0 S # (1)\nS -> 1 # rule 2",
        "S -> a # was: S -> a | b",
        "S -> a | # empty",
        "S -> a | # ε",
        "S -> a | #epsilon",
        "S -> a | # the base case",
        "S -> the dog runs # the dog runs",
        "S -> 'a'. # S",
        "S -> a # it's one letter",
        "S -> a # TODO",
        "S -> a '#' b",
    ];
    assert_certain(&prose, &Reading::default());
    assert_certain(&["S -> aSb | ε # balanced"], &by_letters());
}

#[test]
fn what_others_write_for_the_empty_word_is_doubted_as_a_whole_alternative() {
    for sign in ["$", "^", "@", "_", "&", "∧", "€", "null", "nil", "none"] {
        let whole = [
            &format!("S -> x S | {sign}") as &str,
            &format!("S -> {sign}\nS -> x"),
            &format!("S -> F({sign}, x)\nF(y, z) -> y z"),
        ];
        let other = [
            &format!("S -> x {sign} | {sign} x") as &str,
            &format!("S -> x | '{sign}'"),
            &format!("S -> F(x) {sign}\nF(y) -> y"),
        ];
        for reading in [Reading::default(), by_letters()] {
            assert_doubted(&whole, &reading, &format!("`{sign}`"));
            assert_certain(&other, &reading);
        }
    }
    let names = [
        "value -> true | false\nvalue -> null",
        "S -> null\nnull -> ε",
        "S -> F(a)\nF(nil) -> nil",
        "S -> c S d | e",
    ];
    assert_certain(&names, &Reading::default());
}

#[test]
fn a_backslash_is_doubted_where_other_tools_differ() {
    let plain = &Reading::default();
    let ambiguous = [
        r"S -> '\'|'a'",
        r"S -> '\t'",
        r"S -> '\r\n'",
        r"S -> '\x41'",
        r"S -> '\u00e9'",
        r"S -> '\u{e9}'",
        r#"S -> '\"'"#,
    ];
    assert_doubted(&ambiguous, plain, "backslash");
    let certain = [
        r"S -> '\\' | '\\n'",
        r"S -> '\'' S '\'' | 'it\'s'",
        r#"S -> "say \"hi\" now" | "\"\"""#,
        r"S -> '\times' | '\alpha' | '\('",
        r"S -> a \ b | a \",
    ];
    assert_certain(&certain, plain);
}

#[test]
fn a_bare_name_is_doubted_where_the_other_letters_are_quoted() {
    let plain = &Reading::default();
    let missing = [
        "S -> NP vp\nNP -> 'the' 'dog'",
        "<s> ::= vp \"x\" vp",
        "s -> np vp\nnp -> 'I'",
        "expr -> expr '+' vp | '(' expr ')' | '?'",
    ];
    assert_doubted(&missing, plain, "`vp` has no rule");
    let usual = [
        "s -> np vp\nnp -> you",
        "E -> E '+' E | '(' E ')' | id",
        "<sum> ::= <sum> \"+\" num | ε",
        "s -> 'csd' | e",
        "S -> 'Ann' runs | he \"isn't\"",
        "list -> x ',' list | x",
        "stmt -> if cond then stmt | skip ';'",
        "S -> F('a')\nF(word) -> word word | epsilon",
    ];
    assert_certain(&usual, plain);
    assert_certain(&["S -> a'if'b"], &by_letters());
}

#[test]
fn only_a_few_doubts_of_each_kind_are_given() {
    let text = "S -> $ | \"TER:X\" | '\\n' # S\n".repeat(50);
    let found = doubts(&text, &Reading::default());
    for sign in ["`$`", "`TER:`", r"`\n`", "`#`"] {
        assert_eq!(
            found.iter().filter(|it| it.contains(sign)).count(),
            5,
            "{sign}"
        );
    }
}

#[test]
fn a_rule_that_is_never_used_is_no_doubt() {
    assert_certain(&["S -> T[f]\nT[g] -> a"], &Reading::default());
}
