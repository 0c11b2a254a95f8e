//! How time and memory grow with the number of rules.

use crate::measure::{Bench, Faults, Measurement, NO_CHAIN};
use crate::table::head;
use anyhow::{Result, ensure};
use hopump_tests::families::{doubling_loop, idle_loop, wide_choice};

/// The text of a grammar with so many rules.
type Family = fn(usize) -> String;

/// Each with its name and its verdict.
const FAMILIES: [(&str, Family, &str); 3] = [
    ("doubling loop", doubling_loop, "infinite"),
    ("idle loop", idle_loop, "finite"),
    ("wide choice", wide_choice, "infinite"),
];

/// How many times as much a grammar costs as the one of the size before.
#[derive(Clone, Copy)]
struct Factors {
    time: f64,
    memory: f64,
}

impl Factors {
    fn max(self, other: Factors) -> Factors {
        Factors {
            time: self.time.max(other.time),
            memory: self.memory.max(other.memory),
        }
    }
}

pub fn run(bench: &Bench, sizes: &[u32], only: &str) -> Result<Faults> {
    let mut families = FAMILIES.to_vec();
    families.retain(|(name, ..)| name.contains(only));
    ensure!(!families.is_empty(), "no family's name contains `{only}`");

    let mut faults = Faults::new();
    let mut factors = Vec::new();
    head(&[
        "Family",
        "Rules",
        "Verdict",
        "Prove s",
        "Check s",
        "Peak MB",
        "Bytes",
        "Time factor",
        "Memory factor",
    ]);
    for (name, family, expected) in families {
        let mut previous: Option<Measurement> = None;
        for &rules in sizes {
            let path = bench.write(&family(rules as usize))?;
            let run = bench.measure(&path, NO_CHAIN)?;
            let growth = match previous {
                Some(previous) if previous.certified() && run.certified() => {
                    let time = run.seconds() / previous.seconds();
                    let memory = run.peak_mb / previous.peak_mb;
                    factors.push(Factors { time, memory });
                    format!("{time:.1} | {memory:.1}")
                }
                _ => "- | -".into(),
            };
            let costs = run.cost_cells();
            println!(
                "| {name} | {rules} | {} | {costs} | {growth} |",
                run.verdict
            );
            if run.verdict != expected {
                faults.push(run.complaint(&format!("{name} of {rules} rules"), expected));
            }
            previous = Some(run);
        }
    }
    if let Some(Factors { time, memory }) = factors.into_iter().reduce(Factors::max) {
        println!(
            "\n- Greatest factor from one size to the next: {time:.1} in time, \
             {memory:.1} in memory"
        );
    }
    Ok(faults)
}
