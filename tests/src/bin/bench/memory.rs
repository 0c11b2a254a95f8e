//! How close a run that needs too much memory comes to its `--memory`.

use crate::measure::{Bench, Faults};
use crate::table::head;
use anyhow::Result;
use hopump_tests::families::doubling_loop;

/// The grammar grows with the limit, and needs several times as much.
const RULES_PER_MB: usize = 500;

pub fn run(bench: &Bench, limits: &[u32]) -> Result<Faults> {
    let mut faults = Faults::new();
    head(&["Limit MB", "Verdict", "Peak MB", "Share of the limit"]);
    for &limit in limits {
        let path = bench.write(&doubling_loop(RULES_PER_MB * limit as usize))?;
        let run = bench.once(&path, &["--memory", &limit.to_string()])?;
        let share = run.peak_mb / f64::from(limit);
        println!(
            "| {limit} | {} | {:.1} | {share:.2} |",
            run.verdict, run.peak_mb
        );
        let name = format!("--memory {limit}");
        run.compare(&name, "infinite", &mut faults);
        if share > 1.0 {
            faults.push(format!("{name}: the peak is {:.1} MB", run.peak_mb));
        }
    }
    Ok(faults)
}
