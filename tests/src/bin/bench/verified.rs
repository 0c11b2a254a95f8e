//! The cost of the verified checker: as the extracted program, and inside Coq.

use crate::agreement::{COQ, Comparison};
use crate::cases::{Asked, Case, file_name, files};
use crate::measure::{Bench, Faults};
use crate::table::{geometric_mean, greatest, head};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

/// All that `Print Assumptions` says of a theorem that rests on no axiom.
const NO_ASSUMPTIONS: &str = "Closed under the global context";

/// The certificate, or `None` if the search gives up.
fn prove(bench: &Bench, grammar: &Path, flags: &[&str]) -> Result<Option<PathBuf>> {
    let (run, certificate) = bench.prove(grammar, flags)?;
    if run.success {
        return Ok(Some(certificate));
    }
    ensure!(run.line["verdict"] == "unknown", "{}", run.line);
    Ok(None)
}

/// The comparison in which the verified checker takes its median time.
fn median_comparison(bench: &Bench, certificate: &Path) -> Result<Comparison> {
    let mut all = Vec::new();
    for _ in 0..bench.runs.get() {
        all.push(Comparison::of(bench, certificate)?);
    }
    all.sort_by(|a, b| a.verified.seconds.total_cmp(&b.verified.seconds));
    Ok(all.swap_remove(all.len() / 2))
}

fn slowdown(comparison: &Comparison) -> f64 {
    comparison.verified.seconds / comparison.everyday.seconds
}

/// The certificates have a chain wherever the prover finds one by default.
pub fn speed(bench: &Bench, cases: &[Case]) -> Result<Faults> {
    let mut faults = Faults::new();
    let mut runs = Vec::new();
    head(&[
        "File",
        "Verdict",
        "Check s",
        "Verified s",
        "Ratio",
        "Peak MB",
    ]);
    for case in cases {
        let flags: &[&str] = match case.asked {
            Asked::Language => &[],
            Asked::Property => &["--property"],
        };
        let Some(certificate) = prove(bench, &case.path, flags)? else {
            faults.push(format!("{case}: there is no certificate"));
            continue;
        };
        let comparison = median_comparison(bench, &certificate)?;
        comparison.note_difference(&case.name, &mut faults);
        let Comparison { everyday, verified } = &comparison;
        println!(
            "| {case} | {} | {:.3} | {:.3} | {:.1} | {:.0} |",
            verified.line["verdict"].as_str().unwrap_or("-"),
            everyday.seconds,
            verified.seconds,
            slowdown(&comparison),
            verified.peak_mb
        );
        runs.push((case, comparison));
    }

    let accepted = runs.iter().filter(|(_, run)| run.verified.success).count();
    println!("\n- Accepted: {accepted} of {}", cases.len());
    print_costs(&runs);
    Ok(faults)
}

fn print_costs(runs: &[(&Case, Comparison)]) {
    let figures = |of: fn(&Comparison) -> f64| runs.iter().map(move |(case, run)| (of(run), case));
    let chain_times: Vec<_> = runs
        .iter()
        .filter(|(_, run)| run.verified.line["chain"].is_object())
        .map(|(case, run)| (run.verified.seconds, case))
        .collect();
    println!("- With a chain: {}", chain_times.len());
    greatest("Slowest chain, s", chain_times);
    greatest("Slowest, s", figures(|run| run.verified.seconds));
    greatest("Most memory, MB", figures(|run| run.verified.peak_mb));
    let mean = geometric_mean(runs.iter().map(|(_, run)| slowdown(run)));
    println!("- Ratio to hopump-check, geometric mean: {mean:.1}");
    greatest("Ratio to hopump-check, greatest", figures(slowdown));
}

/// A grammar without a certificate beside it is proved first, and left out if the search gives up.
pub fn export(bench: &Bench, folder: &Path, only: &str) -> Result<Faults> {
    let mut faults = Faults::new();
    let mut times = Vec::new();
    let source = bench.scratch.path().join("exported.v");
    head(&["File", "Bytes", "coqc s"]);
    for path in files(folder, &["hopc", "hog"], only)? {
        let name = file_name(&path);
        let stored = path.with_extension("hopc");
        let certificate = if stored == path {
            stored
        } else if stored.exists() {
            // That certificate has a row of its own.
            continue;
        } else if let Some(proved) = prove(bench, &path, &[])? {
            proved
        } else {
            println!("| {name} | no certificate | - |");
            continue;
        };
        let exported = Command::new(&bench.programs.prover)
            .arg("explain")
            .arg(&certificate)
            .args(["--format=coq", "-o"])
            .arg(&source)
            .status()?;
        ensure!(exported.success(), "{name} is not exported");

        let start = Instant::now();
        let output = Command::new("coqc")
            .arg("-Q")
            .arg(Path::new(COQ).join("theories"))
            .arg("Hopump")
            .arg(&source)
            .output()
            .context("cannot start coqc")?;
        let seconds = start.elapsed().as_secs_f64();
        let bytes = std::fs::metadata(certificate)?.len();
        println!("| {name} | {bytes} | {seconds:.1} |");

        let printed = [output.stdout, output.stderr].concat();
        let printed = String::from_utf8_lossy(&printed);
        if !output.status.success() || printed.trim() != NO_ASSUMPTIONS {
            faults.push(format!("{name}: {printed:.600}"));
        }
        times.push((seconds, name));
    }
    println!();
    greatest("Slowest, s", times);
    Ok(faults)
}
