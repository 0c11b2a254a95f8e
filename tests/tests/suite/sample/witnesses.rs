//! Witnesses and counterexamples, both those that the checker prints and those that are too large
//! for it.

use super::theorem;
use crate::forgery::refute::allows;
use crate::report::{gallery, stored};
use hopump::testing::{self, TestOptions};
use hopump::{ChainMode, ReadOptions, Sample, SampleError, SampleFormat, Theorem};
use hopump_tests::random;
use hopump_tests::rewrite::{Membership, generates};
use hopump_tests::tree::Tree;

/// `Long f x` applies f 2^14 times, which is past what the checker prints.
const LONG: &str =
    "Long f x -> Four (Four (Four (Four (Four (Four (Four f)))))) x. Four f x -> f (f (f (f x))).";

fn show(theorem: &Theorem, format: SampleFormat) -> Result<String, SampleError> {
    hopump::sample(theorem, Sample::Witness, format)
}

fn printed(theorem: &Theorem) -> Option<&str> {
    theorem
        .witness()
        .and_then(|(_, tree)| tree)
        .or(theorem.counterexample())
}

fn past_the_checker(rules: &str) -> Theorem {
    let theorem = theorem(&format!("{rules} {LONG}"), ChainMode::Skip);
    assert_eq!(printed(&theorem), None);
    theorem
}

fn top(theorem: &Theorem, most: u16) -> String {
    let graph = show(theorem, SampleFormat::CutDot(most)).unwrap();
    Vec::from_iter(
        graph
            .split("label=\"")
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap()),
    )
    .join(" ")
}

#[test]
fn the_tree_is_the_one_that_the_checker_prints() {
    let mut compared = 0;
    for (name, theorem) in gallery().filter(|(_, theorem)| printed(theorem).is_some()) {
        assert_eq!(
            show(&theorem, SampleFormat::Term).ok().as_deref(),
            printed(&theorem),
            "{name}"
        );
        assert_eq!(
            show(&theorem, SampleFormat::CutSvg(99)).unwrap(),
            show(&theorem, SampleFormat::Svg).unwrap(),
            "{name}"
        );
        compared += 1;
    }
    assert!(compared >= 7);
}

#[test]
fn towers_are_written_measured_and_cut() {
    assert_eq!(
        show(&stored("finite-tower"), SampleFormat::Word).unwrap(),
        ["a"; 65_536].join(" ")
    );
    assert_eq!(
        show(&stored("finite-triplers"), SampleFormat::Size).unwrap(),
        (3u64.pow(27) + 1).to_string()
    );
    let huge = stored("finite-idle-loop");
    let size = show(&huge, SampleFormat::Size).unwrap();
    assert!(size.len() == 19_729 && size.starts_with("20035299") && size.ends_with("19156737"));
    assert_eq!(top(&huge, 4), "a a a ⋯");
    assert!(matches!(
        show(&huge, SampleFormat::Term),
        Err(SampleError::TooLarge(_))
    ));
}

#[test]
fn a_long_witness_takes_the_choices_that_its_states_need() {
    let theorem = past_the_checker("%within (a b)*. S -> Long Either e. Either x -> a x | b x.");
    assert_eq!(
        show(&theorem, SampleFormat::Word).unwrap(),
        ["a b"; 8_192].join(" ")
    );
    let automaton = "%automaton q p -> l r. l a -> l. l e -> . r b -> r. r e -> . %end.";
    let theorem = past_the_checker(&format!(
        "{automaton} S -> Both (Long Either e). Both x -> p x x. Either x -> a x | b x."
    ));
    assert_eq!(show(&theorem, SampleFormat::Size).unwrap(), "32771");
    assert_eq!(top(&theorem, 5), "p a ⋯ b ⋯");
}

#[test]
fn a_long_path_is_written_like_a_short_one() {
    let theorem =
        past_the_checker("%property q br -> q q. q e -> . %end. S -> Long (br e) (fail e).");
    assert_eq!(
        show(&theorem, SampleFormat::Term).unwrap(),
        "(br,2)".repeat(16_384) + "(fail,0)"
    );
    assert_eq!(
        show(&theorem, SampleFormat::Word).unwrap(),
        "br ".repeat(16_384) + "fail"
    );
    assert_eq!(show(&theorem, SampleFormat::Size).unwrap(), "16385");
    assert_eq!(top(&theorem, 3), "(br,2) (br,2) ⋯");
}

#[test]
fn a_long_prefix_unites_what_each_state_rejects() {
    let prefix = |start: &str| {
        let lines = r"l p -> (1,q). r p -> (2,q). q a -> (1,q). q b -> (1,q).";
        past_the_checker(&format!(
            "%alternating s c -> {start}. {lines} %end. S -> c (p (Long a e) (b e))."
        ))
    };
    let left = "(a ".repeat(16_384) + "e" + &")".repeat(16_384);
    for (start, right, size) in [
        ("(1,l)", "_", "16387"),
        (r"(1,l) \/ (1,r)", "(b e)", "16389"),
    ] {
        let theorem = prefix(start);
        assert!(
            show(&theorem, SampleFormat::Term).unwrap() == format!("c (p {left} {right})"),
            "{start}"
        );
        assert_eq!(show(&theorem, SampleFormat::Size).unwrap(), size);
    }
}

/// Each grammar stands beside a long word, so that its tree comes from the derivation and not from
/// the checker.
#[test]
fn large_witnesses_of_random_grammars_are_members_of_the_stated_weight() {
    let mut members = 0;
    for (seed, order) in itertools::iproduct!(0..60, 1..=4) {
        let drawn = random::grammar(seed, order);
        let rules = drawn.to_string();
        let rules = Vec::from_iter(rules.lines().filter(|line| !line.starts_with('%'))).join("\n");
        let text = format!(
            "Root -> root (Long long stop) {}. {rules} {LONG}",
            drawn.rules[0].name
        );
        let Ok(source) = hopump::read_grammar(text.as_bytes(), &ReadOptions::default()) else {
            continue;
        };
        let options = TestOptions {
            chain: ChainMode::Skip,
            tight: true,
            work: Some(200_000),
            ..TestOptions::default()
        };
        let Ok(proved) = testing::prove(&source.grammar, &options) else {
            continue;
        };
        let Some((least, None)) = proved.theorem.witness() else {
            continue;
        };
        let size: u64 = show(&proved.theorem, SampleFormat::Size)
            .unwrap()
            .parse()
            .unwrap();
        assert!(
            least <= size && allows(&proved.theorem, size.into()),
            "{text}"
        );
        if size < 17_000 {
            let term = show(&proved.theorem, SampleFormat::Term).unwrap();
            let tree: Tree = term
                .split_once("stop")
                .unwrap()
                .1
                .trim_start_matches(')')
                .parse()
                .unwrap();
            let found = generates(&drawn, &tree, 50_000);
            assert_ne!(found, Membership::No, "{text}");
            members += usize::from(found == Membership::Yes);
        }
    }
    assert!(members >= 30, "{members}");
}

#[test]
fn a_theorem_without_a_witness_says_why() {
    let mut bare = stored("finite-four-bits").certificate().clone();
    bare.witness = None;
    for (theorem, cause) in [
        (stored("empty"), "the language is empty"),
        (stored("anbncn-inclusion"), "the narrowed language is empty"),
        (stored("file-safe"), "the property holds"),
        (stored("anbn"), "the certificate has a pump"),
        (
            hopump::check(bare).unwrap(),
            "the certificate has a bound but no witness",
        ),
    ] {
        let found = show(&theorem, SampleFormat::Size);
        assert!(
            matches!(&found, Err(SampleError::NoWitness(text)) if text.starts_with(cause)),
            "{found:?}"
        );
    }
}

#[test]
fn the_pump_of_a_narrowed_language_stays_within_it() {
    for index in 0..4 {
        let word = hopump::sample(
            &stored("anbncn-within"),
            Sample::Pump(index),
            SampleFormat::Word,
        )
        .unwrap();
        let blocks = ["a", "b", "c"].map(|letter| vec![letter; 2 * index as usize + 2].join(" "));
        assert_eq!(word, blocks.join(" "));
    }
}
