//! A forged certificate is rejected, or else proves something true.
//!
//! `HOPUMP_FORGERIES=n` makes the run n times as long. `--nocapture` shows the counts.

mod change;
#[path = "../../../checker/tests/rules/keep.rs"]
mod keep;
pub mod refute;

use std::collections::BTreeMap;
use std::sync::LazyLock;
use std::time::Duration;
use std::{env, fs};

use fastrand::Rng;
use hopump::testing::{TestOptions, prove};
use hopump::{
    Certificate, ChainMode, Claim, Grammar, ReadOptions, Rejection, Theorem, check, read_grammar,
};
use hopump_kernel::theorem::Conclusion;
use hopump_tests::question::Kind;
use hopump_tests::random;
use itertools::{Itertools, iproduct};

use change::{Donors, Original};
use refute::{language, question, refutation};

const RANDOM_GRAMMARS_PER_ORDER: u64 = 8;
const QUESTIONS_PER_KIND_AND_ORDER: u64 = 2;
const CHANGES_PER_CERTIFICATE: u64 = 150;
const TWINS_PER_CERTIFICATE: usize = 12;

/// The gallery, and some random grammars and questions, each with its theorem. Every third pump is
/// left without a chain.
static HONEST: LazyLock<Vec<Theorem>> = LazyLock::new(|| {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../certs")).unwrap();
    let gallery = files
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "hog"))
        .sorted()
        .map(|path| fs::read_to_string(path).unwrap());
    let drawn = iproduct!(0..RANDOM_GRAMMARS_PER_ORDER * scale(), 0..=4)
        .map(|(seed, order)| random::grammar(seed, order).to_string());
    let asked = iproduct!(0..QUESTIONS_PER_KIND_AND_ORDER * scale(), 0..=3, Kind::ALL)
        .map(|(seed, order, kind)| random::asked(seed, order, kind))
        .map(|(grammar, question)| format!("{}{grammar}", question.directive()));
    let theorems = gallery.chain(drawn).chain(asked).enumerate();
    let stored = fs::read(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../certs/finite-triplers.hopc"
    ))
    .unwrap();
    let with_lines = check(Certificate::from_bytes(&stored).unwrap()).unwrap();
    theorems
        .filter_map(|(index, text)| answer(&read(&text), index % 3 != 2))
        .chain([with_lines])
        .collect()
});

fn scale() -> u64 {
    env::var("HOPUMP_FORGERIES").map_or(1, |text| {
        text.parse().expect("HOPUMP_FORGERIES is a number")
    })
}

fn read(text: &str) -> Grammar {
    read_grammar(text.as_bytes(), &ReadOptions::default())
        .expect(text)
        .grammar
}

/// What the prover finds within a fixed amount of work. Time and memory would vary between runs.
fn answer(grammar: &Grammar, with_chain: bool) -> Option<Theorem> {
    let mut options = TestOptions {
        work: Some(5_000_000),
        timeout: Duration::from_secs(3600),
        memory_mb: 1 << 20,
        ..TestOptions::default()
    };
    if !with_chain {
        options.chain = ChainMode::Skip;
    }
    prove(grammar, &options).ok().map(|proved| proved.theorem)
}

/// Which of two answers that exclude each other a theorem gives.
fn is_infinite_or_violated(theorem: &Theorem) -> bool {
    match theorem.conclusion() {
        Conclusion::Infinite | Conclusion::Chain | Conclusion::Violated => true,
        Conclusion::Empty | Conclusion::AtMost(_) | Conclusion::Bounded => false,
        Conclusion::Holds => false,
    }
}

fn is_property(theorem: &Theorem) -> bool {
    match theorem.conclusion() {
        Conclusion::Holds | Conclusion::Violated => true,
        Conclusion::Empty | Conclusion::AtMost(_) | Conclusion::Bounded => false,
        Conclusion::Infinite | Conclusion::Chain => false,
    }
}

/// Whether the witness of `lower` is a tree that the bound of `upper` rules out.
fn is_too_heavy(upper: &Theorem, lower: &Theorem) -> bool {
    let Some((least, _)) = lower.witness() else {
        return false;
    };
    match upper.conclusion() {
        Conclusion::Empty => true,
        Conclusion::AtMost(most) => least > most,
        Conclusion::Bounded | Conclusion::Infinite | Conclusion::Chain => false,
        Conclusion::Holds | Conclusion::Violated => false,
    }
}

fn contradict(one: &Theorem, other: &Theorem) -> bool {
    is_infinite_or_violated(one) != is_infinite_or_violated(other)
        || is_too_heavy(one, other)
        || is_too_heavy(other, one)
}

fn kind(theorem: &Theorem) -> &'static str {
    let is_narrowed = theorem.grammar().question.is_some();
    match theorem.conclusion() {
        Conclusion::Holds => "property that holds",
        Conclusion::Violated => "violation",
        Conclusion::Infinite | Conclusion::Chain if is_narrowed => "narrowed pump",
        Conclusion::Infinite => "pump",
        Conclusion::Chain => "chain",
        Conclusion::Empty | Conclusion::AtMost(_) | Conclusion::Bounded => {
            if is_narrowed {
                "narrowed bound"
            } else {
                "bound"
            }
        }
    }
}

/// For each kind of forgery, how many were rejected and how many accepted.
#[derive(Default)]
struct Tally {
    counts: BTreeMap<&'static str, [usize; 2]>,
    conditions: BTreeMap<&'static str, usize>,
}

impl Tally {
    /// Seals and checks a forgery. `truth` gives the prover's theorem for its grammar, where there
    /// is one.
    fn judge(
        &mut self,
        kind: &'static str,
        forged: &Certificate,
        truth: impl FnOnce(&Theorem) -> Option<Theorem>,
        how: impl Fn() -> String,
    ) {
        let bytes = forged.to_bytes();
        keep::keep(|| bytes.clone());
        let outcome = Certificate::from_bytes(&bytes).and_then(check);
        self.counts.entry(kind).or_default()[usize::from(outcome.is_ok())] += 1;
        match outcome {
            Ok(theorem) => {
                // No amount of rewriting refutes "some bound exists", but a checked pump does.
                let opposite = truth(&theorem).is_some_and(|truth| contradict(&truth, &theorem));
                let cause = opposite.then(|| "the opposite was proved".to_owned());
                if let Some(cause) =
                    cause.or_else(|| refutation(&theorem, &language(theorem.grammar())))
                {
                    panic!(
                        "a false theorem, by {}: {cause}\n{}{theorem}",
                        how(),
                        theorem.grammar()
                    );
                }
            }
            Err(
                Rejection::Broken { condition, .. }
                | Rejection::Limit {
                    name: condition, ..
                },
            ) => {
                *self.conditions.entry(condition).or_default() += 1;
            }
            Err(other) => panic!(
                "a sealed certificate is not decoded, after {}: {other}",
                how()
            ),
        }
    }

    fn print(&self) {
        for (kind, [rejected, accepted]) in &self.counts {
            println!("{kind}: {rejected} rejected, {accepted} accepted and not refuted");
        }
        println!(
            "from {} certificates, with {} conditions broken",
            HONEST.len(),
            self.conditions.len()
        );
    }
}

/// The theorems about some near twins of a theorem's grammar.
fn twins(theorem: &Theorem, rng: &mut Rng) -> Vec<Theorem> {
    let chosen = rng.choose_multiple(
        random::twins(&language(theorem.grammar())),
        TWINS_PER_CERTIFICATE,
    );
    let directive = question(theorem.grammar()).map_or(String::new(), |it| it.directive());
    chosen
        .iter()
        .filter_map(|twin| answer(&read(&format!("{directive}{twin}")), false))
        .collect()
}

#[test]
fn one_changed_field_proves_nothing_false() {
    let originals: Vec<Original> = HONEST
        .iter()
        .map(|theorem| Original::new(theorem.certificate()))
        .collect();
    let donors = Donors::new(&originals);
    let mut tally = Tally::default();
    for (seed, (honest, original)) in (0..).zip(HONEST.iter().zip(&originals)) {
        let mut rng = Rng::with_seed(seed).fork();
        for _ in 0..CHANGES_PER_CERTIFICATE {
            let (forged, change) = original.forge(&donors, &mut rng);
            let truth = |theorem: &Theorem| match theorem.digest() == honest.digest() {
                true => Some(honest.clone()),
                false => answer(theorem.grammar(), false),
            };
            tally.judge(kind(honest), &forged, truth, || {
                format!("{change} in certificate {seed}")
            });
        }
    }
    tally.print();

    // Changes that all failed at one early test, or all did nothing, would show little.
    assert!(tally.conditions.len() >= 50, "{:#?}", tally.conditions);
    for kind in ["pump", "chain", "bound"] {
        let [rejected, accepted] = tally.counts[kind];
        assert!(accepted >= 20 && rejected > accepted, "{kind}");
    }
    for kind in [
        "narrowed pump",
        "narrowed bound",
        "property that holds",
        "violation",
    ] {
        let [rejected, accepted] = tally.counts[kind];
        assert!(accepted >= 5 && rejected > accepted, "{kind}");
    }
}

/// Most rule tests give a chain its triple directly. These certificates take its conditions to both
/// checkers.
#[test]
fn one_changed_field_of_a_chain_proves_nothing_false() {
    let chains = Vec::from_iter(
        HONEST
            .iter()
            .filter(|theorem| theorem.claim() == Claim::Chain),
    );
    let originals = Vec::from_iter(
        chains
            .iter()
            .map(|it| Original::new(it.certificate()).below("/proof/Infinite/chain/")),
    );
    let donors = Donors::new(&originals);
    let mut tally = Tally::default();
    for (seed, original) in (0..).zip(&originals) {
        let mut rng = Rng::with_seed(seed).fork();
        for _ in 0..CHANGES_PER_CERTIFICATE {
            let (forged, change) = original.forge(&donors, &mut rng);
            tally.judge(
                "part of a chain",
                &forged,
                |_| None,
                || format!("{change} in chain {seed}"),
            );
        }
    }
    tally.print();
    let own = [
        "the heads are equal",
        "a dive goes into what is kept",
        "only what is dropped is skipped",
        "a progression moves",
        "the triple is over a word alphabet",
        "the direction leads to marker 0",
        "e is the only empty leaf",
        "the weak chain covers the progression",
        "the strict chain of paths covers the progression",
    ];
    assert!(
        own.iter()
            .all(|condition| tally.conditions.contains_key(condition)),
        "{:#?}",
        tally.conditions
    );
}

#[test]
fn a_proof_moved_to_a_twin_proves_nothing_false() {
    const OPPOSITE: [&str; 3] = [
        "a bound on an infinite twin",
        "a pump on a finite twin",
        "a verdict on a twin with the other",
    ];
    let mut tally = Tally::default();
    let mut refuted = 0;
    for (seed, honest) in (0..).zip(HONEST.iter()) {
        let twins = twins(honest, &mut Rng::with_seed(seed).fork());
        for (from, onto) in twins
            .iter()
            .flat_map(|twin| [(honest, twin), (twin, honest)])
        {
            let mut kind = "a proof on a twin with the same answer";
            if is_infinite_or_violated(from) != is_infinite_or_violated(onto) {
                kind = OPPOSITE[if is_property(from) {
                    2
                } else {
                    usize::from(is_infinite_or_violated(from))
                }];
                refuted += usize::from(refutation(from, &language(onto.grammar())).is_some());
            }
            let forged = Certificate {
                grammar: onto.grammar().clone(),
                ..from.certificate().clone()
            };
            let how = || format!("moving the proof for\n{}", from.grammar());
            tally.judge(kind, &forged, |_| Some(onto.clone()), how);
        }
    }
    tally.print();

    // Had the checker accepted these, the interpreter would have noticed.
    let opposite: usize = OPPOSITE.iter().map(|kind| tally.counts[kind][0]).sum();
    println!("the interpreter alone refutes {refuted} of the {opposite} with the opposite answer");
    assert!(opposite >= 100 && 2 * refuted > opposite);
}

/// What can be asked of a grammar that was drawn for this kind. A pattern needs words, and a
/// property needs a scheme.
fn kinds_that_fit(kind: Kind) -> &'static [Kind] {
    use Kind::{Alternating, Automaton, Member, Outside, Property, Within};
    match kind {
        Within | Outside => &[Within, Outside, Automaton, Member],
        Automaton | Member => &[Automaton, Member],
        Property | Alternating => &[Automaton, Member, Property, Alternating],
    }
}

#[test]
fn a_proof_moved_to_another_question_proves_nothing_false() {
    let mut tally = Tally::default();
    for (seed, order, kind) in
        iproduct!(0..QUESTIONS_PER_KIND_AND_ORDER * scale(), 0..=3, Kind::ALL)
    {
        let (grammar, first) = random::asked(seed, order, kind);
        let others = iproduct!(1000..1002, kinds_that_fit(kind))
            .map(|(draw, &kind)| random::question(seed + draw, &grammar, kind).directive());
        let grammars = others
            .chain([first.directive(), String::new()])
            .map(|it| read(&format!("{it}{grammar}")));
        let theorems = Vec::from_iter(grammars.filter_map(|grammar| answer(&grammar, false)));
        for (from, onto) in
            iproduct!(&theorems, &theorems).filter(|(from, onto)| from.grammar() != onto.grammar())
        {
            // So `--grammar` rejects the certificate as it is. The forgery also takes the other
            // question.
            assert_ne!(from.digest(), onto.digest());
            let forged = Certificate {
                grammar: onto.grammar().clone(),
                ..from.certificate().clone()
            };
            let kind = if contradict(from, onto) {
                "a question with another answer"
            } else {
                "any other question"
            };
            tally.judge(
                kind,
                &forged,
                |_| Some(onto.clone()),
                || format!("moving the proof for\n{}", from.grammar()),
            );
        }
    }
    tally.print();
    assert!(
        tally.counts["a question with another answer"][0] >= 100
            && tally.counts["any other question"][1] >= 20
    );
}
