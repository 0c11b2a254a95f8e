//! Seeded random patterns, against the `regex` crate.

use super::automaton::Asked;
use super::{by_characters, by_letters};
use crate::properties::seeds;
use fastrand::Rng;
use hopump_check::cli::reading::Reading;
use regex::Regex;

const WORDS: usize = 300;
const LONGEST_WORD: usize = 6;
const DEPTH: u32 = 3;

/// Each as hopump reads it, and as the crate does.
const ATOMS: [(&str, &str); 18] = [
    ("a", "a"),
    ("b", "b"),
    ("5", "5"),
    ("é", "é"),
    (" ", " "),
    (".", "(?s:.)"),
    (r"\.", r"\."),
    (r"\n", r"\n"),
    (r"\d", "[0-9]"),
    (r"\W", "[^0-9A-Za-z_]"),
    (r"\s", r"[\t-\r ]"),
    (r"\u{1F600}", "😀"),
    ("[a-m3-6]", "[a-m3-6]"),
    ("[^b-y]", "[^b-y]"),
    ("[]a-]", r"[\]a\-]"),
    ("[[:alpha:].]", "[A-Za-z.]"),
    (r"[^\x00-\x7f]", r"[^\x00-\x7f]"),
    (r#"["\\]"#, r#"["\\]"#),
];

const LETTERS: [(&str, &str); 5] = [
    ("a", "a"),
    ("b", "b"),
    (".", "."),
    ("(a|b)", "[ab]"),
    ("()", "(?:)"),
];

const REPETITIONS: [&str; 10] = [
    "*", "+", "?", "{0}", "{1}", "{2}", "{0,}", "{2,}", "{0,2}", "{1,3}",
];

/// A pattern, in both notations. The crate reads stacked repetitions in its own way, so it gets
/// parentheses.
fn pattern(rng: &mut Rng, atoms: &[(&str, &str)], depth: u32) -> (String, String) {
    if depth == 0 || rng.u32(..5) == 0 {
        let (ours, theirs) = atoms[rng.usize(..atoms.len())];
        return (ours.into(), theirs.into());
    }
    let (mut ours, mut theirs) = pattern(rng, atoms, depth - 1);
    if rng.u32(..3) > 0 {
        let sign = if rng.bool() { "|" } else { "" };
        let (our_next, their_next) = pattern(rng, atoms, depth - 1);
        ours = format!("({ours}{sign}{our_next})");
        theirs = format!("(?:{theirs}{sign}{their_next})");
    }
    if rng.bool() {
        let repetition = REPETITIONS[rng.usize(..REPETITIONS.len())];
        ours += repetition;
        theirs = format!("(?:{theirs}){repetition}");
    }
    (ours, theirs)
}

/// The words are made of these characters, which the grammar must have.
fn compare(name: &str, grammar: &str, reading: Reading, atoms: &[(&str, &str)], characters: &str) {
    let characters: Vec<char> = characters.chars().collect();
    let mut matches = 0;
    let seeds = seeds(200);
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let (ours, theirs) = pattern(&mut rng, atoms, DEPTH);
        let regex = Regex::new(&format!("^(?:{theirs})$")).unwrap();
        let mut reading = reading.clone();
        let is_within = rng.bool();
        if is_within {
            reading.within = Some(ours.clone());
        } else {
            reading.outside = Some(ours.clone());
        }
        let asked = Asked::of(name, grammar, &reading);

        for _ in 0..WORDS {
            let length = rng.usize(..=LONGEST_WORD);
            let mut character = |_| characters[rng.usize(..characters.len())];
            let word: String = (0..length).map(&mut character).collect();
            let is_match = regex.is_match(&word);
            assert_eq!(
                asked.accepts_string(&word),
                is_match == is_within,
                "seed {seed}: {ours} on {word:?}"
            );
            matches += u64::from(is_match && length > 1);
        }
    }
    assert!(matches > seeds, "few long words match");
}

#[test]
fn random_patterns_over_letters() {
    compare("g.cfg", "S -> aS | bS | cS", by_letters(), &LETTERS, "abc");
}

#[test]
fn random_patterns_over_single_characters() {
    let grammar = r#"S -> 'abz57é .]-"\\😀' S | ε"#;
    let characters = r#"aabz57é .]-"\😀"#;
    compare("g.cfg", grammar, by_characters(), &ATOMS, characters);
}

#[test]
fn random_patterns_across_classes() {
    let grammar = "s = *( %x00-20 / %x21-34 / %x30-63 / %x61-7A / %xE0-1F640 )\n";
    let characters = "aabcdmnyz3457é \n.]-\"\\_😀";
    compare("g.abnf", grammar, Reading::default(), &ATOMS, characters);
}
