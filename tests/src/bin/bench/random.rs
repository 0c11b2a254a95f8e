//! Seeded random grammars, with the flags that a user gets by default.

use crate::measure::{Bench, Measurement, extremes};
use crate::table::head;
use anyhow::{Context, Result};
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

const KINDS: [&str; 6] = [
    "Empty",
    "Bounded",
    "Chain",
    "Pump alone",
    "Unknown",
    "Failed",
];

/// A position in `KINDS`.
fn kind(run: &Measurement) -> usize {
    match run.verdict.as_str() {
        "finite" if run.empty => 0,
        "finite" => 1,
        "infinite" if run.chain => 2,
        "infinite" => 3,
        "unknown" => 4,
        _ => 5,
    }
}

/// Returns the faults that it found.
pub fn run(
    bench: &Bench,
    Draw {
        orders,
        first,
        count,
        keep,
        slow,
    }: Draw,
) -> Result<Vec<String>> {
    let end = first
        .checked_add(count)
        .context("the last seed is too large")?;
    if let Some(folder) = &keep {
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot make {}", folder.display()))?;
    }
    let (mut faults, mut runs) = (Vec::new(), Vec::new());
    head(&[&["Order"][..], &KINDS].concat());
    for order in orders {
        let mut tally = [0; KINDS.len()];
        for seed in first..end {
            let text = hopump_tests::random::grammar(seed, order).to_string();
            let (name, run) = (
                format!("order-{order}-seed-{seed}"),
                bench.measure(&bench.write(&text)?, &[])?,
            );
            if let Some(folder) = keep
                .as_ref()
                .filter(|_| !run.certified() || run.seconds() > slow)
            {
                let path = folder.join(format!("{name}.hog"));
                std::fs::write(&path, text)
                    .with_context(|| format!("cannot write {}", path.display()))?;
            }
            tally[kind(&run)] += 1;
            faults.extend(run.fault(&name, "open"));
            runs.push((name, run));
        }
        println!(
            "| {order} | {} |",
            tally.map(|count: u64| count.to_string()).join(" | ")
        );
    }

    let certified = runs.iter().filter(|(_, run)| run.certified()).count();
    println!("\n- Certified: {certified} of {}", runs.len());
    println!(
        "- Over {slow} s: {}",
        runs.iter().filter(|(_, run)| run.seconds() > slow).count()
    );
    extremes(&runs);
    for (name, run) in runs.iter().filter(|(_, run)| run.verdict == "unknown") {
        println!("- Unknown: {name}: {}", run.message);
    }
    Ok(faults)
}
