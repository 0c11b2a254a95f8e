//! Seeded grammars of each notation, against the interpreter of that notation.

use super::translated;
use crate::lists::listed;
use crate::properties::{Tally, options, seeds};
use hopump::testing::{self, EmptinessStrategy, Searches};
use hopump::{ChainMode, Claim, Sample, SampleFormat};
use hopump_check::cli::reading::Reading;
use hopump_kernel::theorem::Conclusion;
use hopump_tests::words::{LONGEST, Notation, Size, Spelling, grammar, short_words, size};
use itertools::Itertools;

fn compare(notation: Notation) {
    let mut tally = Tally::new();
    for seed in 0..seeds(150) {
        let drawn = grammar(seed, notation);
        let Spelling { text, letters } = Spelling::of(&drawn, seed);
        let spell = |word: &Vec<usize>| word.iter().map(|&letter| letters[letter]).join(" ");
        let expected = Vec::from_iter(short_words(&drawn).iter().map(spell).sorted());
        let read = translated(&text, &Reading::default());
        let (words, is_whole) = listed(&read, true, 64, |tree| tree.len() <= LONGEST + 1);
        assert!(is_whole, "{text}");
        assert_eq!(
            Vec::from_iter(words.iter().cloned().sorted()),
            expected,
            "{text}"
        );

        let theorem = testing::prove(&read, &options(ChainMode::Auto))
            .unwrap()
            .theorem;
        let found = match theorem.conclusion() {
            Conclusion::Empty => Size::Empty,
            Conclusion::AtMost(_) | Conclusion::Bounded => Size::Finite,
            Conclusion::Infinite | Conclusion::Chain => Size::Infinite,
            Conclusion::Holds | Conclusion::Violated => panic!("no property was asked"),
        };
        assert!(
            notation != Notation::ContextFree || found == size(&drawn),
            "{text}"
        );
        assert!(found != Size::Empty || words.is_empty(), "{text}");
        for which in [Sample::Witness, Sample::Pump(0), Sample::Pump(1)] {
            let sample = |format| hopump::sample(&theorem, which, format).ok();
            if sample(SampleFormat::Size)
                .is_some_and(|size| size.parse().is_ok_and(|size: usize| size <= LONGEST))
            {
                assert!(
                    expected.contains(&sample(SampleFormat::Word).unwrap()),
                    "{text}"
                );
                *tally.entry("sampled").or_default() += 1;
            }
        }
        *tally
            .entry(["empty", "finite", "infinite"][found as usize])
            .or_default() += 1;

        let mut rng = fastrand::Rng::with_seed(seed);
        let other = spell(&(0..rng.usize(..=LONGEST)).map(|_| rng.usize(..2)).collect());
        let mut candidates = Vec::from_iter(words.last());
        // Both letters and the end mark: a word may only have letters of the grammar.
        if read.terminals.len() == 3 {
            candidates.push(&other);
        }
        for word in candidates {
            let asked = translated(
                &text,
                &Reading {
                    member: Some(word.clone()),
                    ..Reading::default()
                },
            );
            let mut options = options(ChainMode::Skip);
            if notation == Notation::ContextFree {
                options.searches = Searches::EmptinessBy(EmptinessStrategy::Chart);
            }
            let theorem = testing::prove(&asked, &options).unwrap().theorem;
            let is_in = expected.contains(word);
            assert_eq!(
                (theorem.witness().is_some(), theorem.claim() != Claim::Empty),
                (is_in, is_in),
                "{text}\n{word}"
            );
            *tally.entry(if is_in { "in" } else { "out" }).or_default() += 1;
        }
    }
    println!("{tally:?}");
    assert!(
        tally.len() == 6 && tally.values().all(|&count| count >= 10),
        "{tally:?}"
    );
}

#[test]
fn context_free_grammars_have_their_words_and_the_textbook_verdict() {
    compare(Notation::ContextFree);
}

#[test]
fn macro_grammars_have_their_words() {
    compare(Notation::Macro);
}

#[test]
fn indexed_grammars_have_their_words() {
    compare(Notation::Indexed);
}
