//! Files that could mean two grammars, or none. Each comes with the file that the advice leads to.

use super::{by_letters, first, input, refusal};
use hopump_check::cli::reading::Reading;

/// A file, the same after the advice, and then its first words.
const MENDED: &[(&str, &str, &str)] = &[
    (
        "S -> cSd | e",
        "S -> c S d | e",
        "e|c e d|c c e d d|c c c e d d d",
    ),
    ("S -> AB\nA -> a\nB -> b", "S -> A B\nA -> a\nB -> b", "a b"),
    (
        "all -> one*\none -> x",
        "all -> Xs\nXs -> one Xs | ε\none -> x",
        "|x|x x|x x x",
    ),
    ("S -> a+", "S -> 'a+'", "a+"),
    ("S -> 'a' ?", "S -> 'a' '?'", "a ?"),
    (
        "<s> ::= <d>+\n<d> ::= 0",
        "<s> ::= <d> '+'\n<d> ::= 0",
        "0 +",
    ),
    ("S -> ( a | b ) c", "S -> G c\nG -> a | b", "a c|b c"),
    ("S -> a [ b ]", "S -> a '[' b ']'", "a [ b ]"),
    (
        "S -> a { , a }",
        "S -> a R\nR -> , a R | ε",
        "a|a , a|a , a , a|a , a , a , a",
    ),
    ("S -> 'a' [0.5] | 'b' [0.5]", "S -> 'a' | 'b'", "a|b"),
    (
        "S -> F(a)\nF(x) -> F(xa) | x",
        "S -> F(a)\nF(x) -> F(x a) | x",
        "a|a a|a a a|a a a a",
    ),
    (
        "S -> F(a b)\nF(x) -> cxd",
        "S -> F(a b)\nF(x) -> c x d",
        "c a b d",
    ),
    ("s -> csd | e", "s -> 'csd' | e", "csd|e"),
    ("S -> a ∣ b", "S -> a | b", "a|b"),
    ("S -> a / b", "S -> a '/' b", "a / b"),
    ("S -> a | ∈", "S -> a | ε", "|a"),
    (
        "<n> ::= '0' [ <n> ]",
        "<n> ::= '0' | '0' <n>",
        "0|0 0|0 0 0|0 0 0 0",
    ),
    ("e ::= 'x' , 'y'", "e ::= 'x' 'y'", "x y"),
    ("<a> ::= 'z' ; the end", "<a> ::= 'z' # the end", "z"),
    (
        "S -> T[gf]\nT[g] -> a T\nT[f] -> b",
        "S -> U[f]\nU -> T[g]\nT[g] -> a T\nT[f] -> b",
        "a b",
    ),
    ("S -> a | Epsilon", "S -> a | ε", "|a"),
    ("S -> a | Λ", "S -> a | 'Λ'", "Λ|a"),
    ("e -> a | eps", "e -> a | epsilon", "|a"),
    (
        "S -> T[z]\nT[x] -> T[gx]\nT[z] -> a",
        "S -> T[z]\nT -> T[g]\nT[z] -> a",
        "a",
    ),
    (
        "S -> T[f]\nT[f] -> b T\nT[ε] -> a",
        "S -> U[z]\nU -> T[f]\nT[f] -> b T\nT[z] -> a",
        "b a",
    ),
    ("S -> a-z", "S -> 'a-z'", "a-z"),
    ("S -> a Noun", "S -> a 'Noun'", "a Noun"),
    ("<s> ::= <t>", "<s> ::= '<t>'", "<t>"),
    ("<s> ::= t\n<t> ::= x", "<s> ::= <t>\n<t> ::= x", "x"),
    ("S -> a | eps", "S -> a | ε", "|a"),
    ("S -> a || b", "S -> a | ε | b", "|a|b"),
    ("S -> λ x", "S -> 'λ' x", "\"λ\" x"),
    ("S -> A.\nA -> 'a'", "S -> A.\nA -> 'a'.", "a"),
    ("S -> a ;", "S -> a ';'", "a ;"),
    ("S -> a // one", "S -> a # one", "a"),
    ("S -> A A -> a", "S -> A\nA -> a", "a"),
    ("S -> a\n  b", "S -> a b", "a b"),
    ("S -> 'a", "S -> \"'\" a", "\"'\" a"),
    ("S ->\n | a", "S -> ε\n | a", "|a"),
    ("S -> F\nF(x) -> x", "S -> F(a)\nF(x) -> x", "a"),
    ("S -> F(a, b)\nF(x) -> x", "S -> F(a b)\nF(x) -> x", "a b"),
    (
        "F(x) -> x\nS -> F(a)",
        "%start S\nF(x) -> x\nS -> F(a)",
        "a",
    ),
    ("S -> T[f..]\nT[f] -> a", "S -> T[f]\nT[f] -> a", "a"),
];

const HOPELESS: &[&str] = &[
    "",
    "| a",
    "a S -> b",
    "S -> _end",
    "S -> 'a\u{1b}[2J'",
    "S -> a\u{200b}",
    "S -> F(a\nF(x) -> x",
    "S -> F(a, a)\nF(x, x) -> x",
    "S -> F(a)\nF(x) -> x\nF(x, y) -> y",
    "S -> F(T[f])\nF(x) -> x\nT[f] -> a",
    "S[f] -> a",
    "S -> N[NUM=?n]\nN[NUM=sg] -> 'he'",
    "%token a\nS -> a",
    "%start T\nS -> a",
];

#[test]
fn each_refusal_has_a_place_and_advice_that_works() {
    let mut messages = String::new();
    for text in MENDED.iter().map(|it| &it.0).chain(HOPELESS) {
        let error = input("g.cfg", text, &Reading::default())
            .err()
            .unwrap_or_else(|| panic!("{text} is read"));
        let place = error.split(':').skip(1).take(2);
        let numbers = place.filter(|part| part.parse::<u32>().is_ok()).count();
        assert_eq!(numbers, 2, "{error}");
        messages += &format!("{text:?}\n  {error}\n");
    }
    for (_, mended, words) in MENDED {
        assert_eq!(first(mended, &Reading::default()), *words, "{mended}");
    }
    insta::assert_snapshot!(messages);
}

#[test]
fn an_operator_of_ebnf_points_to_the_option_that_reads_it() {
    for text in [
        "S -> a*",
        "S -> 'a' ?",
        "S -> ( a | b ) c",
        "S -> a [ b ]",
        "S -> [A]\nA -> a",
        "S -> (a b)",
        "S -> A[item]\nA -> a",
        "S -> a-z",
        "S -> a / b",
        "S -> 'a' , 'b'",
        "<n> ::= '0' [ <n> ]",
    ] {
        let error = refusal(text, &Reading::default());
        assert!(
            error.lines().next().unwrap().contains("--notation"),
            "{error}"
        );
    }
}

#[test]
fn letters_refuse_what_they_would_tear_apart() {
    let error = |text| input("g.cfg", text, &by_letters()).err().unwrap();
    assert!(
        error("Sum -> a")
            .contains("1:1: with --letters each character is a symbol, so write `Sum` as `<Sum>`")
    );
    assert!(error("S -> a#b").contains("1:7: this `#` may be a letter or begin a comment"));
    assert!(error("S -> aB").contains("1:7: the nonterminal `B` has no rule"));
    assert!(error("S -> aSa' | bSb' | ε").contains("1:9: this may be a prime or open quotes"));
    assert!(error("S -> aA,\nA -> b").contains("1:8: this `,` may end the rule"));
    assert!(error(r"S -> aS | \epsilon").contains("may be a letter, or stand for nothing"));
    assert!(error("S -> a eps b").contains("1:8: this `eps` may stand for nothing"));
    let lambda = Reading {
        member: Some("λx".into()),
        ..by_letters()
    };
    assert!(
        input("g.cfg", "S -> 'λ' x", &lambda)
            .err()
            .unwrap()
            .contains("may be the letter or the empty word")
    );
    let member = Reading {
        member: Some("if0".into()),
        ..by_letters()
    };
    assert!(
        input("g.cfg", "S -> 'if' 0 | if", &member)
            .err()
            .unwrap()
            .contains("`if` may be one letter or several")
    );
    assert!(error("S -> (ab)*").contains("looks like repetition"));
}

#[test]
fn the_name_settles_what_the_content_cannot() {
    let both = "S -> \"Hi\".";
    let plain = Reading::default();
    assert!(input("g.cfg", both, &plain).unwrap().translation.is_some());
    assert!(input("g.hog", both, &plain).unwrap().translation.is_none());
    assert!(
        input("g.txt", both, &plain)
            .err()
            .unwrap()
            .contains("1:6: this may be a grammar of words or of trees")
    );
    assert!(
        input("g.txt", "S -> a S | b", &plain)
            .unwrap()
            .translation
            .is_some()
    );
    assert!(
        input("g.hog", "S -> a S | b", &plain)
            .err()
            .unwrap()
            .contains("a name that ends in .cfg")
    );
}

#[test]
fn an_operator_that_is_also_a_letter_is_not_guessed_at() {
    let reading = Reading {
        within: Some("n + n".into()),
        ..Reading::default()
    };
    assert!(
        input("g.cfg", "E -> E + n | n", &reading)
            .err()
            .unwrap()
            .contains("may be the letter or the operator")
    );
}

#[test]
fn an_index_without_effect_draws_a_warning() {
    let warnings = |text| {
        input("g.cfg", text, &Reading::default())
            .unwrap()
            .warnings
            .join("\n")
    };
    assert!(
        warnings("E -> E[i] | id").starts_with("1:7: `[i]` pushes an index, but no rule pops one")
    );
    assert!(warnings("S -> T[f]\nT[g] -> a").starts_with("2:1: no rule pushes `g`"));
    assert_eq!(warnings("S -> T[z]\nT -> T[g] | b\nT[g] -> a"), "");
}

#[test]
fn the_limits_hold() {
    let error = |text: String| input("g.cfg", &text, &Reading::default()).err().unwrap();
    assert!(
        error(format!("S -> {}", "a".repeat(1001)))
            .contains("1:6: this symbol is over the length limit")
    );
    assert!(
        error("S -> a\n".repeat(hopump_kernel::limits::GRAMMAR_BYTES / 7 + 1))
            .contains("over the size limit")
    );
    // Each of the nonterminals is passed what each other makes of the stack.
    let rules = (0..3_000).map(|it| format!("A{it}[f] -> A{}\nA{it} -> A{0}\n", (it + 1) % 3_000));
    assert!(
        error(format!("S -> A0[f]\n{}", String::from_iter(rules)))
            .contains("its translation is too large")
    );
}
