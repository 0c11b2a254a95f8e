//! Indexed grammars that write the rest of the stack, as in `S[σ] -> T[fσ]`.

use super::{by_letters, doubts, first, refusal, translated};
use hopump_check::cli::reading::Reading;

const SHORT: &str = "S -> T[f]\nT -> x T[g] | U\nU[g] -> y U\nU[f] -> ε";

#[test]
fn each_long_form_has_the_translation_of_the_short_one() {
    let plain = &Reading::default();
    let digest = |text: &str| translated(text, plain).digest().unwrap();
    assert_eq!(first(SHORT, plain), "|x y|x x y y|x x x y y y");

    // The rest alone, and below the index `i`.
    for (rest, pushed) in [
        ("σ", "iσ"),
        ("σ", "i σ"),
        ("σ", "i, σ"),
        ("σ", "i·σ"),
        ("σ", "i:σ"),
        ("σ", "i|σ"),
        ("σ", "σi"),
        ("α", "iα"),
        ("η", "ηi"),
        ("𝜎", "i𝜎"),
        ("..", "i.."),
        ("..", "..i"),
        ("...", "i, ..."),
        ("·", "i·"),
        ("··", "··i"),
        ("…", "i…"),
        (" .. ", " .. i "),
    ] {
        let (f, g) = (pushed.replace('i', "f"), pushed.replace('i', "g"));
        let rules = format!("T[{rest}] → x T[{g}] | U[{rest}]\nU[{g}] → y U[{rest}]\nU[{f}] → ε");
        for start in [
            format!("S[{rest}] → T[{f}]"),
            "S → T[f]".into(),
            "S[] → T[f]".into(),
        ] {
            let text = format!("{start}\n{rules}");
            assert_eq!(digest(&text), digest(SHORT), "{text}");
            assert_eq!(doubts(&text, plain), [""; 0], "{text}");
        }
    }
}

#[test]
fn long_forms_have_their_words() {
    for (text, words) in [
        // A rule for the empty stack.
        (
            "S[σ] -> S[fσ] | T[σ] T[σ]\nT[fσ] -> a T[σ]\nT[] -> b",
            "b b|a b a b|a a b a a b|a a a b a a a b",
        ),
        ("S[σ] -> a S[fσ]\nS[ε] -> b", "b"),
        (
            "S -> T[f]\nT[fσ] -> a T[σ]\nT[] -> b U\nU[] -> c\nU[fσ] -> d",
            "a b c",
        ),
        // A new stack hides the old one.
        (
            "S -> T[f]\nT[..] -> U[..] U[]\nU[f..] -> a\nU[] -> b",
            "a b",
        ),
        ("S -> T[f]\nT[..] -> U[]\nU[f..] -> a", "∅"),
        (
            "S -> T[f]\nT[..] -> U[]\nU[] -> V[g]\nV[g..] -> a V[..]\nV[f..] -> b\nV[] -> c",
            "a c",
        ),
        // B has no use for a stack.
        ("S -> T[f]\nT[fσ] -> B T[σ]\nT[] -> B\nB -> b", "b b"),
        // Indices that are Greek, signs and words.
        ("S -> T[γ]\nT[..γ] -> a T[..σ]\nT[..σ] -> b", "a b"),
        ("S[α] -> T[αγ]\nT[αγ] -> a U[αγ]\nU[αγ] -> b", "a b"),
        (
            "S[σ] -> T[#σ]\nT[#σ] -> a T[$σ] # the bottom\nT[$σ] -> b",
            "a b",
        ),
        ("S[σ] -> T[np σ]\nT[np σ] -> a T[g1σ]\nT[g1σ] -> b", "a b"),
        ("S[σ] -> T[fσ].\nT[fσ] -> a.", "a"),
        ("<s>[σ] ::= <t>[fσ]\n<t>[fσ] ::= t", "t"),
    ] {
        assert_eq!(first(text, &Reading::default()), words, "{text}");
    }

    let linear = "S[σ] → aS[fσ]c | T[σ]\nT[fσ] → T[σ]b\nT[] → ε";
    let words = "|a b c|a a b b c c|a a a b b b c c c";
    assert_eq!(first(linear, &by_letters()), words);
}

#[test]
fn any_start_has_the_empty_stack() {
    let reading = Reading {
        start: Some("T".into()),
        ..Reading::default()
    };
    assert_eq!(first("S -> T[f]\nT[fσ] -> a T[σ]\nT[] -> b", &reading), "b");
}

#[test]
fn a_file_that_makes_sense_in_the_short_form_is_read_so() {
    for (text, words) in [
        ("S -> T[α]\nT[α] -> a T[β]\nT[β] -> b", "a b"),
        ("S -> T[α]\nT[α] -> a U[αf]\nU[αf] -> b", "a b"),
        ("S -> T[fx]\nT[fx] -> a U[x]\nU[x] -> b", "a b"),
        ("S -> T[fα]\nT[fα] -> a T[∘]\nT[∘] -> b", "a b"),
    ] {
        assert_eq!(first(text, &Reading::default()), words, "{text}");
        assert_eq!(doubts(text, &Reading::default()), [""; 0], "{text}");
    }
}

#[test]
fn rings_are_the_rest_only_where_they_cannot_be_an_index() {
    let plain = &Reading::default();
    let rules = "T[∘∘] -> U[∘∘]\nU[∘∘f] -> a";
    assert_eq!(first(&format!("S[∘∘] -> T[∘∘f]\n{rules}"), plain), "a");

    let short = format!("S -> T[f]\n{rules}");
    assert_eq!(first(&short, plain), "∅");
    assert!(doubts(&short, plain)[0].starts_with("2:1: `∘∘` is read as one index"));
}

#[test]
fn what_books_differ_on_is_refused() {
    let mut messages = String::new();
    for text in [
        "S -> T[f]\nT[σ] -> U[σ] U\nU[fσ] -> a",
        "S -> T[f]\nT[σ] -> B\nB -> U\nU[fσ] -> a",
        "S -> T[f]\nT[σ] -> B\nB -> U[fσ]\nU[fσ] -> a",
        "S -> T[f]\nT[σ] -> U[g]\nU[gσ] -> a",
        "S -> T[f]\nT[fσ] -> a T[σ]\nT -> b",
        "S[σ] -> T[fσ]\nT[f] -> a",
        "S -> T[f]\nT[fσ] -> T[σ]\nT[] -> T[gσ]",
        "S -> T[f]\nT[fσ] -> T[σ]\nT[] -> T[g]",
        "S[σ] -> T[gfσ]\nT[gσ] -> a",
        "S[..] -> T[.. f g]\nT[..g] -> a",
        "S[σ] -> T[fσ]\nT[f, g, σ] -> a",
        "S[σ] -> T[fσ]\nT[σf] -> a",
        "S[σ] -> T[σσ]\nT[σ] -> a",
        "S[σ] -> T[fσg]\nT[σ] -> a",
        "S[σ] -> T[εσ]\nT[σ] -> a",
        "S[σ] -> T[n=1 σ]\nT[σ] -> a",
        "S -> T[f]\nT[f] -> a T\nT[] -> b",
        "S -> T[fσ]\nT[f] -> a",
        "S[σ] -> F(a)\nF(x) -> x",
    ] {
        let error = refusal(text, &Reading::default());
        messages += &format!("{text:?}\n  {error}\n");
    }
    insta::assert_snapshot!(messages);
}
