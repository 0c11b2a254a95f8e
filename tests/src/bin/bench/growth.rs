//! How time and memory grow with the number of rules.

use crate::measure::{Bench, Measurement, NO_CHAIN};
use crate::table::head;
use anyhow::{Result, ensure};
use hopump_tests::families::{doubling_loop, idle_loop, wide_choice};

type Family = fn(usize) -> String;

const FAMILIES: [(&str, Family, &str); 3] = [
    ("doubling loop", doubling_loop, "infinite"),
    ("idle loop", idle_loop, "finite"),
    ("wide choice", wide_choice, "infinite"),
];

/// Returns the faults that it found.
pub fn run(bench: &Bench, sizes: &[u32], only: &str) -> Result<Vec<String>> {
    ensure!(
        FAMILIES.iter().any(|(name, ..)| name.contains(only)),
        "no family's name contains `{only}`"
    );
    let (mut faults, mut factors) = (Vec::new(), Vec::new());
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
    for (name, family, expected) in FAMILIES
        .into_iter()
        .filter(|(name, ..)| name.contains(only))
    {
        let mut previous: Option<Measurement> = None;
        for &rules in sizes {
            let run = bench.measure(&bench.write(&family(rules as usize))?, NO_CHAIN)?;
            let factor = previous
                .filter(|previous| previous.certified() && run.certified())
                .map(|previous| {
                    (
                        run.seconds() / previous.seconds(),
                        run.peak_mb / previous.peak_mb,
                    )
                });
            println!(
                "| {name} | {rules} | {} | {} | {} |",
                run.verdict,
                run.cost_cells(),
                factor.map_or("- | -".into(), |(time, memory)| format!(
                    "{time:.1} | {memory:.1}"
                ))
            );
            factors.extend(factor);
            if run.verdict != expected {
                faults.push(run.complaint(&format!("{name} of {rules} rules"), expected));
            }
            previous = Some(run);
        }
    }
    if let Some((time, memory)) = factors
        .into_iter()
        .reduce(|a, b| (a.0.max(b.0), a.1.max(b.1)))
    {
        println!(
            "\n- Greatest factor from one size to the next: {time:.1} in time, {memory:.1} in memory"
        );
    }
    Ok(faults)
}
