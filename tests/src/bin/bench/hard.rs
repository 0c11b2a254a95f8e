//! The hard families, with the flags that a user gets by default.

use crate::measure::{Bench, Measurement, TARGET_SECONDS, extremes};
use crate::table::head;
use anyhow::{Result, ensure};
use hopump_tests::hard::{FAMILIES, Family};

const TARGET_MB: f64 = 2000.0;
const TARGET_BYTES: u64 = 5_000_000;

/// Returns the faults that it found. `sizes`, if there are any, replace those of each family.
pub fn run(bench: &Bench, sizes: &[usize], only: &str) -> Result<Vec<String>> {
    let mut cases: Vec<(&Family, usize)> = Vec::new();
    for family in FAMILIES.iter().filter(|family| family.name.contains(only)) {
        let sizes = if sizes.is_empty() {
            family.sizes
        } else {
            sizes
        };
        cases.extend(
            sizes
                .iter()
                .filter(|&&size| size >= family.least)
                .map(|&size| (family, size)),
        );
    }
    ensure!(
        !cases.is_empty(),
        "no family whose name contains `{only}` has such a size"
    );

    let (mut faults, mut missed, mut runs) = (Vec::new(), Vec::new(), Vec::new());
    head(&[
        "Family", "Size", "Verdict", "Bound", "Chain", "Prove s", "Check s", "Peak MB", "Bytes",
    ]);
    for (family, size) in cases {
        let (name, text) = (format!("{} at {size}", family.name), (family.text)(size));
        let flags: &[&str] = if family.tight.is_some() {
            &["--tight"]
        } else {
            &[]
        };
        let run = bench.measure(&bench.write(&text)?, flags)?;
        let bound = run.bound.map_or("-".into(), |bound| bound.to_string());
        let chain = if run.verdict == "infinite" {
            run.chain_cell()
        } else {
            "-"
        };
        println!(
            "| {} | {size} | {} | {bound} | {chain} | {} |",
            family.name,
            run.verdict,
            run.cost_cells()
        );

        let weight = family.tight.and_then(|weight| weight(size));
        faults.extend(run.fault(
            &name,
            if text.contains("%expect finite.") {
                "finite"
            } else {
                "infinite"
            },
        ));
        if run.bound.is_some() && run.bound < weight {
            faults.push(format!(
                "{name}: the bound {bound} is below the weight of a tree"
            ));
        }
        let misses = misses(&run, text.contains("%expect chain."), weight);
        missed.extend(
            (!misses.is_empty()).then(|| format!("- Missed: {name}: {}", misses.join(", "))),
        );
        runs.push((name, run));
    }

    let (met, megabytes) = (runs.len() - missed.len(), TARGET_BYTES / 1_000_000);
    println!(
        "\n- Settled within {TARGET_SECONDS} s, {TARGET_MB} MB and a certificate of {megabytes} MB: {met} of {}",
        runs.len()
    );
    extremes(&runs);
    missed.iter().for_each(|line| println!("{line}"));
    Ok(faults)
}

fn misses(run: &Measurement, chain: bool, weight: Option<u64>) -> Vec<&str> {
    if !run.certified() {
        return vec![&run.verdict];
    }
    let targets = [
        (run.seconds() > TARGET_SECONDS, "time"),
        (run.peak_mb > TARGET_MB, "memory"),
        (run.certificate_bytes >= TARGET_BYTES, "size"),
        (chain && !run.chain, "no chain"),
        (
            weight.is_some() && run.bound != weight,
            "not the least bound",
        ),
    ];
    targets
        .into_iter()
        .filter_map(|(missed, what)| missed.then_some(what))
        .collect()
}
