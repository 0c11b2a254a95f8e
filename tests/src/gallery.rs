//! The grammars in `certs/` have the languages that their comments and the index claim.

use std::fs;

use itertools::Itertools;

use crate::rewrite::{Membership, enumerate, generates};
use crate::syntax::Grammar;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../certs");

fn text(name: &str) -> String {
    fs::read_to_string(format!("{FOLDER}/{name}.hog")).unwrap()
}

/// The grammar without its question, which this interpreter does not read.
fn grammar(name: &str) -> Grammar {
    let text = text(name);
    let mut kept = Vec::new();
    let mut in_automaton = false;
    for line in text.lines() {
        let starts_with = |directive| line.starts_with(directive);
        if in_automaton {
            in_automaton = line != "%end.";
        } else if ["%automaton", "%property", "%alternating"].contains(&line) {
            in_automaton = true;
        } else if !["%within", "%outside", "%member"]
            .into_iter()
            .any(starts_with)
        {
            kept.push(line);
        }
    }
    kept.join("\n").parse().unwrap()
}

/// The distinct sizes of the trees found, in ascending order, and whether those were all trees.
fn sizes(grammar: &Grammar, fuel: usize) -> (Vec<u128>, bool) {
    let found = enumerate(grammar, fuel);
    let sizes = found.trees.iter().map(|tree| tree.size()).sorted().dedup();
    (sizes.collect(), found.exhaustive)
}

/// Each word found is a `member`, and each `member` of up to six letters is generated. `member`
/// sees the initials of the letters.
fn assert_words(name: &str, letters: &str, member: impl Fn(&str) -> bool) {
    let grammar = grammar(name);
    let leaf = if text(name).contains("_end") {
        "_end"
    } else {
        "e"
    };
    let spell = |word: &[&str]| word.iter().map(|letter| &letter[..1]).collect::<String>();
    let found = enumerate(&grammar, 50_000).trees;
    assert!(!found.is_empty(), "{name}");
    for tree in found {
        let labels = tree.labels();
        assert!(
            member(&spell(&labels[..labels.len() - 1])),
            "{name}: {tree:?}"
        );
    }
    let short = (0..=6).flat_map(|length| {
        (0..length)
            .map(|_| letters.split(' '))
            .multi_cartesian_product()
    });
    let members = short.filter(|word| member(&spell(word))).collect_vec();
    assert!(!members.is_empty(), "{name}");
    for word in members {
        let term = word
            .iter()
            .rev()
            .fold(leaf.to_owned(), |rest, letter| format!("{letter} ({rest})"));
        assert_eq!(
            generates(&grammar, &term.parse().unwrap(), 100_000),
            Membership::Yes,
            "{name}: {term}"
        );
    }
}

/// The positions, among the opening brackets, of those that stay open. `None` if one closes too
/// many.
fn still_open(brackets: &str) -> Option<Vec<usize>> {
    let mut open = Vec::new();
    let mut seen = 0;
    for bracket in brackets.chars() {
        if bracket == 'o' {
            seen += 1;
            open.push(seen);
        } else {
            open.pop()?;
        }
    }
    Some(open)
}

#[test]
fn the_index_lists_each_grammar_with_its_order_and_claim() {
    let index = fs::read_to_string(format!("{FOLDER}/README.md")).unwrap();
    let mut grammars = 0;
    for entry in fs::read_dir(FOLDER).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let Some(name) = file.strip_suffix(".hog") else {
            continue;
        };
        let grammar = grammar(name);
        let row = format!(
            "({file}) | {} | {} |",
            grammar.sorting().unwrap().order,
            grammar.expect.unwrap()
        );
        assert!(index.contains(&row), "{row}");
        grammars += 1;
    }
    assert!(grammars > 0);
}

#[test]
fn word_languages_match_their_definitions() {
    let blocks = |word: &str, letters: &[&str]| {
        word == letters
            .iter()
            .map(|letter| letter.repeat(word.len() / letters.len()))
            .join("")
    };
    assert_words("regular-even", "a b", |word| {
        word.matches('a').count() % 2 == 0
    });
    assert_words("anbn", "a b", |word| blocks(word, &["a", "b"]));
    for name in ["anbncn", "anbncn-inclusion", "anbncn-within"] {
        assert_words(name, "a b c", |word| blocks(word, &["a", "b", "c"]));
    }
    assert_words("dyck", "open close", |word| {
        still_open(word) == Some(Vec::new())
    });
    assert_words("palindromes", "a b", |word| {
        word.chars().eq(word.chars().rev())
    });
    for name in ["copy", "copy-member", "indexed-copy"] {
        assert_words(name, "a b", |word| {
            word[..word.len() / 2] == word[word.len() / 2..]
        });
    }
    assert_words("powers-of-two", "a", |word| word.len().is_power_of_two());
    assert_words("squares", "a", |word| {
        word.len().isqrt().pow(2) == word.len()
    });
    assert_words("finite-four-bits", "zero one", |word| word.len() == 4);
    assert_words("finite-counted-letter", "a b", |word| {
        let middle = word.len().saturating_sub(2);
        middle.is_power_of_two() && word == format!("a{}a", "b".repeat(middle))
    });
    assert_words("fibonacci-words", "a b", |word| {
        let substitute = |word: &String| {
            word.chars()
                .map(|letter| if letter == 'a' { "ab" } else { "a" })
                .collect()
        };
        itertools::iterate("a".to_owned(), substitute)
            .find(|next| next.len() >= word.len())
            .unwrap()
            == word
    });
    assert_words("unsafe-brackets", "open close star", |word| {
        let brackets = word.trim_end_matches('s');
        let due = still_open(brackets).map(|open| open.last().copied().unwrap_or(0));
        !brackets.contains('s') && due == Some(word.len() - brackets.len())
    });
}

#[test]
fn infinite_languages_begin_with_the_stated_sizes() {
    for (name, expected) in [
        ("paper-doubling", &[3, 7, 31, 511][..]),
        ("doubling-shallow", &[3, 7, 31, 511]),
        ("paper-late-start", &[2, 3, 4, 5]),
        ("paper-period-two", &[2, 3, 4, 5]),
        ("binary-trees", &[1, 3, 5, 7]),
        ("tower-order-3", &[3, 5, 17]),
        ("tower-order-4", &[5, 17]),
    ] {
        let (found, exhaustive) = sizes(&grammar(name), 20_000);
        assert!(
            !exhaustive && found.starts_with(expected),
            "{name}: {found:?}"
        );
    }

    // Later rounds crowd this word out of an enumeration, so ask for it directly.
    let word = format!("{}e{}", "a (".repeat(256), ")".repeat(256))
        .parse()
        .unwrap();
    assert_eq!(
        generates(&grammar("tower-order-3"), &word, 200_000),
        Membership::Yes
    );
}

#[test]
fn finite_languages_have_the_stated_sizes() {
    assert_eq!(sizes(&grammar("finite-four-bits"), 1000), (vec![5], true));
    assert_eq!(
        sizes(&grammar("finite-tower"), 2_000_000),
        (vec![65_537], true)
    );

    // No interpreter can write out the real word, so take two floors off its tower.
    let lower = text("finite-idle-loop")
        .replace("T5 T4 T3", "T3")
        .parse()
        .unwrap();
    assert_eq!(sizes(&lower, 1000), (vec![17], true));

    let shorter = text("finite-register")
        .replace("g7 a e", "g2 a e")
        .parse()
        .unwrap();
    assert_eq!(sizes(&shorter, 20_000), (vec![3, 5, 17], true));
    let lower = text("finite-triplers")
        .replace("T3 T2", "T2")
        .parse()
        .unwrap();
    assert_eq!(sizes(&lower, 1000), (vec![28], true));

    let empty = grammar("empty");
    assert!(enumerate(&empty, 10_000).trees.is_empty());
    assert_eq!(
        generates(&empty, &"cons zero zero".parse().unwrap(), 100),
        Membership::No
    );
}
