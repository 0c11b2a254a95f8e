//! Seeded random grammars, with the flags that a user gets by default.

use crate::measure::{Bench, Faults, Measurement, extremes};
use crate::table::head;
use anyhow::{Context, Result};
use itertools::Itertools;
use std::fs;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Draw {
    #[arg(long, value_delimiter = ',', default_value = "3,4")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=4))]
    orders: Vec<u32>,
    /// The first seed
    #[arg(long, value_name = "SEED", default_value_t = 0)]
    first: u64,
    /// How many grammars of each order
    #[arg(long, default_value_t = 3000)]
    count: u64,
    /// Write the grammars that are slow or not certified to this folder
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// A grammar is slow if it takes longer than this
    #[arg(long, value_name = "SECONDS", default_value_t = 1.0)]
    slow: f64,
}

/// The columns of the table.
const KINDS: [&str; 6] = [
    "Empty",
    "Bounded",
    "Chain",
    "Pump alone",
    "Unknown",
    "Failed",
];

/// One of `KINDS`.
fn kind(run: &Measurement) -> &'static str {
    match run.verdict.as_str() {
        "finite" if run.empty => "Empty",
        "finite" => "Bounded",
        "infinite" if run.chain => "Chain",
        "infinite" => "Pump alone",
        "unknown" => "Unknown",
        _ => "Failed",
    }
}

pub fn run(bench: &Bench, draw: &Draw) -> Result<Faults> {
    let end = draw
        .first
        .checked_add(draw.count)
        .context("the last seed is too large")?;
    if let Some(folder) = &draw.keep {
        fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    }
    let is_slow = |run: &Measurement| run.seconds() > draw.slow;

    let mut faults = Faults::new();
    let mut runs = Vec::new();
    head(&[&["Order"][..], &KINDS].concat());
    for &order in &draw.orders {
        let mut kinds = Vec::new();
        for seed in draw.first..end {
            let name = format!("order-{order}-seed-{seed}");
            let text = hopump_tests::random::grammar(seed, order).to_string();
            let run = bench.measure(&bench.write(&text)?, &[])?;
            if let Some(folder) = &draw.keep
                && (!run.certified() || is_slow(&run))
            {
                let path = folder.join(format!("{name}.hog"));
                fs::write(&path, text)
                    .with_context(|| format!("cannot write {}", path.display()))?;
            }
            kinds.push(kind(&run));
            run.compare(&name, "open", &mut faults);
            runs.push((name, run));
        }
        let counts = KINDS.map(|kind| kinds.iter().filter(|&&it| it == kind).count());
        println!("| {order} | {} |", counts.iter().join(" | "));
    }

    let certified = runs.iter().filter(|(_, run)| run.certified()).count();
    let slow = runs.iter().filter(|(_, run)| is_slow(run)).count();
    println!("\n- Certified: {certified} of {}", runs.len());
    println!("- Over {} s: {slow}", draw.slow);
    extremes(&runs);
    for (name, run) in runs.iter().filter(|(_, run)| run.gave_up()) {
        println!("- Unknown: {name}: {}", run.message);
    }
    Ok(faults)
}
