//! Seeded random grammars of each notation, against an interpreter that shares no code with the
//! translation. `HOPUMP_SEEDS` sets how many of each notation are tried.

use crate::properties::{Tally, options, seeds};
use hopump::testing;
use hopump::{Ask, Certificate, ChainMode, Claim, ReadOptions, Source, Theorem};
use hopump_tests::notations::{self, Expr, Files, Grammar, Longest, Notation};
use std::collections::BTreeSet;
use std::fmt;

const SEEDS: u64 = 100;

/// The words that are asked of each grammar, beside the empty one.
const WORDS: usize = 8;

/// Up to this length, the search is asked for the least bound.
const TIGHT_LENGTH: u128 = 300;

/// A count above this is translated by doubling more than once.
const LARGE_COUNT: u32 = 8;

struct Case {
    seed: u64,
    notation: Notation,
    grammar: Grammar,
    files: Files,
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Files { texts, start, .. } = &self.files;
        writeln!(out, "seed {}, --start {start:?}:", self.seed)?;
        writeln!(out, "{}", texts.join("\n--with\n"))
    }
}

impl Case {
    fn new(seed: u64, notation: Notation) -> Case {
        let grammar = notations::grammar(seed, notation);
        Case {
            seed,
            notation,
            files: notations::print(&grammar, notation, seed),
            grammar,
        }
    }

    fn read(&self, ask: Option<Ask>) -> Source {
        let (own, others) = self.files.texts.split_first().unwrap();
        let mut options = ReadOptions::default();
        options.notation = Some(match self.notation {
            Notation::Abnf => hopump::Notation::Abnf,
            Notation::W3c => hopump::Notation::Ebnf,
            Notation::Iso | Notation::Wirth => hopump::Notation::Iso,
            Notation::Gbnf => hopump::Notation::Gbnf,
            Notation::Bnf => hopump::Notation::Plain,
        });
        options.characters = self.notation == Notation::Bnf;
        options.with = others.iter().map(|text| text.clone().into()).collect();
        options.start = self.files.start.map(String::from);
        options.ask = ask;
        let source = hopump::read_grammar(own.as_bytes(), &options);
        source.unwrap_or_else(|error| panic!("{self}is refused: {error}"))
    }

    /// What the checker makes of the bytes of the prover's certificate.
    fn prove(&self, source: &Source, options: &testing::TestOptions) -> Theorem {
        let proved = testing::prove(&source.grammar, options);
        let proved = proved.unwrap_or_else(|reason| panic!("{self}is not settled: {reason}"));
        let bytes = proved.theorem.certificate().to_bytes();
        let checked = hopump::check(Certificate::from_bytes(&bytes).unwrap());
        let theorem = checked.unwrap_or_else(|rejection| panic!("{self}{rejection}"));
        let digest = source.grammar.digest().unwrap();
        assert_eq!(theorem.digest(), digest, "{self}");
        assert!(theorem.translation().is_some(), "{self}");
        theorem
    }

    /// Gives the kind of language that it has compared.
    fn compare_length(&self, source: &Source, longest: Longest) -> &'static str {
        let mut options = options(ChainMode::Skip);
        options.tight = longest <= Longest::Length(TIGHT_LENGTH);
        let theorem = self.prove(source, &options);
        let found = (theorem.claim(), theorem.witness().map(|(weight, _)| weight));
        match longest {
            Longest::NoWord => {
                assert_eq!(found, (Claim::Empty, None), "{self}");
                "empty languages"
            }
            Longest::Unbounded => {
                assert_eq!(found, (Claim::Infinite, None), "{self}");
                "infinite languages"
            }
            Longest::Length(length) if options.tight => {
                let length = length as u64;
                assert_eq!(found, (Claim::AtMost(length), Some(length)), "{self}");
                "exact lengths"
            }
            Longest::Length(length) => {
                let is_bound = match found.0 {
                    Claim::AtMost(bound) => length <= bound.into(),
                    claim => claim == Claim::Bounded,
                };
                let is_reached = u128::from(found.1.unwrap()) <= length;
                assert!(is_bound && is_reached, "{self}{found:?} for {length}");
                "loose bounds"
            }
        }
    }

    /// Gives the kind of word that it has compared.
    fn compare_word(&self, word: &str) -> &'static str {
        let source = self.read(Some(Ask::Member(word.into())));
        let theorem = self.prove(&source, &options(ChainMode::Skip));
        if notations::generates(&self.grammar, word) {
            let weight = theorem.witness().map(|(weight, _)| weight as usize);
            assert_eq!(weight, Some(word.chars().count()), "{self}has {word:?}");
            "members"
        } else {
            assert_eq!(theorem.claim(), Claim::Empty, "{self}lacks {word:?}");
            "other words"
        }
    }

    /// Gives the number of rules that are rightly said to have no words.
    fn compare_warnings(&self, source: &Source, longest: &[Longest]) -> usize {
        let key = |name: &str| match self.notation {
            Notation::Abnf => name.to_ascii_lowercase(),
            Notation::W3c | Notation::Iso | Notation::Wirth => name.into(),
            Notation::Gbnf | Notation::Bnf => name.into(),
        };
        let mut warned = BTreeSet::new();
        for warning in &source.warnings {
            if let Some(before) = warning.strip_suffix("` has no words") {
                warned.insert(key(before.split_once('`').unwrap().1));
            }
        }

        let reached = self.grammar.reached_from(0);
        for (rule, name) in self.files.names.iter().enumerate() {
            let is_warned = warned.contains(&key(name));
            // An exception that the start does not reach needs no meaning, and is not worked out.
            let is_open = !reached.contains(&rule) && self.leads_to(rule, is_exception);
            if is_warned || !is_open {
                let is_wordless = longest[rule] == Longest::NoWord;
                assert_eq!(is_warned, is_wordless, "{self}the warning on `{name}`");
            }
        }
        warned.len()
    }

    fn leads_to(&self, rule: usize, is_sought: fn(&Expr) -> bool) -> bool {
        self.grammar.pieces_from(rule).into_iter().any(is_sought)
    }
}

fn is_exception(expr: &Expr) -> bool {
    matches!(expr, Expr::Except(..))
}

fn is_large_count(expr: &Expr) -> bool {
    matches!(expr, Expr::Repeat(_, count) if count.most > Some(LARGE_COUNT))
}

/// `special` has the kinds of case that must occur, beyond those that every notation has.
fn compare(notation: Notation, special: &[&str]) {
    let mut tally = Tally::new();
    let mut add = |kind, number| *tally.entry(kind).or_default() += number;
    for seed in 0..seeds(SEEDS) {
        let case = Case::new(seed, notation);
        let longest = notations::longest(&case.grammar);
        let source = case.read(None);
        add(case.compare_length(&source, longest[0]), 1);
        add("wordless rules", case.compare_warnings(&source, &longest));
        for word in notations::words(&case.grammar, seed, WORDS) {
            add(case.compare_word(&word), 1);
        }

        add("second files", case.files.texts.len() - 1);
        add("exceptions", case.leads_to(0, is_exception).into());
        add("large counts", case.leads_to(0, is_large_count).into());
    }

    println!("{notation:?}: {tally:?}");
    let count = |kind| tally.get(kind).copied().unwrap_or(0);
    assert!(count("members") >= 100 && count("other words") >= 100);
    let languages = ["empty languages", "infinite languages", "exact lengths"];
    let others = ["wordless rules", "second files"];
    for &kind in languages.iter().chain(&others).chain(special) {
        assert!(count(kind) >= 3, "too few {kind}");
    }
}

#[test]
fn random_abnf_has_its_textbook_meaning() {
    compare(Notation::Abnf, &["large counts"]);
}

#[test]
fn random_w3c_ebnf_has_its_textbook_meaning() {
    compare(Notation::W3c, &["exceptions"]);
}

#[test]
fn random_iso_ebnf_has_its_textbook_meaning() {
    compare(Notation::Iso, &["exceptions", "large counts"]);
}

#[test]
fn random_wirth_ebnf_has_its_textbook_meaning() {
    compare(Notation::Wirth, &[]);
}

#[test]
fn random_gbnf_has_its_textbook_meaning() {
    compare(Notation::Gbnf, &["large counts"]);
}

#[test]
fn random_bnf_of_characters_has_its_textbook_meaning() {
    compare(Notation::Bnf, &[]);
}
