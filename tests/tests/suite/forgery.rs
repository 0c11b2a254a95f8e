//! A forged certificate is rejected, or else proves something true.
//!
//! `HOPUMP_FORGERIES=n` makes the run n times as long. `--nocapture` shows the counts.

mod change;
mod refute;

use std::collections::BTreeMap;
use std::sync::LazyLock;
use std::time::Duration;
use std::{env, fs};

use fastrand::Rng;
use hopump::{
    Certificate, ChainMode, Claim, Grammar, Options, ReadOptions, Rejection, Theorem, check, prove,
    read_grammar,
};
use hopump_tests::random;
use itertools::{Itertools, iproduct};

use change::{Donors, Original};
use refute::{language, refutation};

const RANDOM_GRAMMARS_PER_ORDER: u64 = 8;
const CHANGES_PER_CERTIFICATE: u64 = 150;
const TWINS_PER_CERTIFICATE: usize = 12;

/// The gallery and some random grammars, each with its theorem. Every third pump is left without a chain.
static HONEST: LazyLock<Vec<Theorem>> = LazyLock::new(|| {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../certs")).unwrap();
    let gallery = files
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "hog"))
        .sorted()
        .map(|path| fs::read_to_string(path).unwrap());
    let drawn = iproduct!(0..RANDOM_GRAMMARS_PER_ORDER * scale(), 0..=4)
        .map(|(seed, order)| random::grammar(seed, order).to_string());
    let theorems = gallery.chain(drawn).enumerate();
    let stored = fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../certs/finite-triplers.hopc")).unwrap();
    let with_lines = check(Certificate::from_bytes(&stored).unwrap()).unwrap();
    theorems.filter_map(|(index, text)| answer(&read(&text), index % 3 != 2)).chain([with_lines]).collect()
});

fn scale() -> u64 {
    env::var("HOPUMP_FORGERIES").map_or(1, |text| text.parse().expect("HOPUMP_FORGERIES is a number"))
}

fn read(text: &str) -> Grammar {
    read_grammar(text.as_bytes(), &ReadOptions::default()).expect(text).grammar
}

/// What the prover finds within a fixed amount of work. Time and memory would vary between runs.
fn answer(grammar: &Grammar, with_chain: bool) -> Option<Theorem> {
    let mut options = Options::default();
    options.work = Some(5_000_000);
    options.timeout = Duration::from_secs(3600);
    options.memory_mb = 1 << 20;
    if !with_chain {
        options.chain = ChainMode::Skip;
    }
    prove(grammar, &options).ok().map(|proved| proved.theorem)
}

fn is_infinite(theorem: &Theorem) -> bool {
    matches!(theorem.claim(), Claim::Infinite | Claim::Chain)
}

fn kind(theorem: &Theorem) -> &'static str {
    match theorem.claim() {
        Claim::Infinite => "pump",
        Claim::Chain => "chain",
        _ => "bound",
    }
}

/// For each kind of forgery, how many were rejected and how many accepted.
#[derive(Default)]
struct Tally {
    counts: BTreeMap<&'static str, [usize; 2]>,
    conditions: BTreeMap<&'static str, usize>,
}

impl Tally {
    /// Seals and checks a forgery. `infinite` gives the true answer for its grammar, where that is known.
    fn judge(
        &mut self,
        kind: &'static str,
        forged: &Certificate,
        infinite: impl FnOnce(&Theorem) -> Option<bool>,
        how: impl Fn() -> String,
    ) {
        let outcome = Certificate::from_bytes(&forged.to_bytes()).and_then(check);
        self.counts.entry(kind).or_default()[usize::from(outcome.is_ok())] += 1;
        match outcome {
            Ok(theorem) => {
                // No amount of rewriting refutes "some bound exists", but a checked pump does.
                let opposite = infinite(&theorem) == Some(!is_infinite(&theorem));
                let cause = opposite.then(|| "the opposite was proved".to_owned());
                if let Some(cause) = cause.or_else(|| refutation(&theorem, &language(theorem.grammar()))) {
                    panic!("a false theorem, by {}: {cause}\n{}{theorem}", how(), theorem.grammar());
                }
            }
            Err(Rejection::Broken { condition, .. } | Rejection::Limit { name: condition, .. }) => {
                *self.conditions.entry(condition).or_default() += 1;
            }
            Err(other) => panic!("a sealed certificate is not decoded, after {}: {other}", how()),
        }
    }

    fn print(&self) {
        for (kind, [rejected, accepted]) in &self.counts {
            println!("{kind}: {rejected} rejected, {accepted} accepted and not refuted");
        }
        println!("from {} certificates, with {} conditions broken", HONEST.len(), self.conditions.len());
    }
}

/// The theorems about some near twins of a theorem's grammar.
fn twins(theorem: &Theorem, rng: &mut Rng) -> Vec<Theorem> {
    let chosen = rng.choose_multiple(random::twins(&language(theorem.grammar())), TWINS_PER_CERTIFICATE);
    chosen.iter().filter_map(|twin| answer(&read(&twin.to_string()), false)).collect()
}

#[test]
fn one_changed_field_proves_nothing_false() {
    let originals: Vec<Original> =
        HONEST.iter().map(|theorem| Original::new(theorem.certificate())).collect();
    let donors = Donors::new(&originals);
    let mut tally = Tally::default();
    for (seed, (honest, original)) in (0..).zip(HONEST.iter().zip(&originals)) {
        let mut rng = Rng::with_seed(seed).fork();
        for _ in 0..CHANGES_PER_CERTIFICATE {
            let (forged, change) = original.forge(&donors, &mut rng);
            let infinite = |theorem: &Theorem| match theorem.digest() == honest.digest() {
                true => Some(is_infinite(honest)),
                false => answer(theorem.grammar(), false).as_ref().map(is_infinite),
            };
            tally.judge(kind(honest), &forged, infinite, || format!("{change} in certificate {seed}"));
        }
    }
    tally.print();

    // Changes that all failed at one early test, or all did nothing, would show little.
    assert!(tally.conditions.len() >= 50, "{:#?}", tally.conditions);
    for kind in ["pump", "chain", "bound"] {
        let [rejected, accepted] = tally.counts[kind];
        assert!(accepted >= 20 && rejected > accepted, "{kind}");
    }
}

#[test]
fn a_proof_moved_to_a_twin_proves_nothing_false() {
    const OPPOSITE: [&str; 2] = ["a bound on an infinite twin", "a pump on a finite twin"];
    let mut tally = Tally::default();
    let mut refuted = 0;
    for (seed, honest) in (0..).zip(HONEST.iter()) {
        let twins = twins(honest, &mut Rng::with_seed(seed).fork());
        for (from, onto) in twins.iter().flat_map(|twin| [(honest, twin), (twin, honest)]) {
            let mut kind = "a proof on a twin with the same answer";
            if is_infinite(from) != is_infinite(onto) {
                kind = OPPOSITE[usize::from(is_infinite(from))];
                refuted += usize::from(refutation(from, &language(onto.grammar())).is_some());
            }
            let forged = Certificate { grammar: onto.grammar().clone(), ..from.certificate().clone() };
            let how = || format!("moving the proof for\n{}", from.grammar());
            tally.judge(kind, &forged, |_| Some(is_infinite(onto)), how);
        }
    }
    tally.print();

    // Had the checker accepted these, the interpreter would have noticed.
    let opposite: usize = OPPOSITE.iter().map(|kind| tally.counts[kind][0]).sum();
    println!("the interpreter alone refutes {refuted} of the {opposite} with the opposite answer");
    assert!(opposite >= 100 && 2 * refuted > opposite);
}
