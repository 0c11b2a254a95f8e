//! The cost of the verified checker: as the extracted program, and inside Coq.

use crate::agreement::{COQ, Comparison, files};
use crate::corpus::Case;
use crate::measure::{Bench, NO_CHAIN};
use crate::table::{greatest, head};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

fn prove(bench: &Bench, grammar: &Path, flags: &[&str]) -> Result<Option<PathBuf>> {
    let (run, certificate) = bench.prove(grammar, flags)?;
    ensure!(
        run.success || run.line["verdict"] == "unknown",
        "{}",
        run.line
    );
    Ok(run.success.then_some(certificate))
}

/// The certificates have a chain wherever the prover finds one by default.
pub fn speed(bench: &Bench, cases: &[Case]) -> Result<Vec<String>> {
    let (mut faults, mut runs) = (Vec::new(), Vec::new());
    head(&[
        "File",
        "Verdict",
        "Check s",
        "Verified s",
        "Ratio",
        "Peak MB",
    ]);
    for case in cases {
        let flags = if case.flags == NO_CHAIN {
            &[]
        } else {
            case.flags
        };
        let Some(certificate) = prove(bench, &case.path, flags)? else {
            faults.push(format!("{case}: there is no certificate"));
            continue;
        };
        let all = (0..bench.runs.get()).map(|_| Comparison::of(bench, &certificate));
        let mut all = all.collect::<Result<Vec<_>>>()?;
        all.sort_by(|a, b| a.verified.seconds.total_cmp(&b.verified.seconds));
        let median = all.swap_remove(all.len() / 2);
        faults.extend(median.fault(&case.name));
        let Comparison { everyday, verified } = median;
        let (verdict, ratio) = (
            &verified.line["verdict"],
            verified.seconds / everyday.seconds,
        );
        let cells = format!(
            "{:.3} | {:.3} | {ratio:.1}",
            everyday.seconds, verified.seconds
        );
        println!(
            "| {case} | {} | {cells} | {:.0} |",
            verdict.as_str().unwrap_or("-"),
            verified.peak_mb
        );
        runs.push((case, verified, ratio));
    }
    println!(
        "\n- Accepted: {} of {}",
        runs.iter().filter(|run| run.1.success).count(),
        cases.len()
    );
    let chains = || runs.iter().filter(|run| run.1.line["chain"].is_object());
    println!("- With a chain: {}", chains().count());
    greatest(
        "Slowest chain, s",
        chains().map(|(case, run, _)| (run.seconds, case)),
    );
    greatest(
        "Slowest, s",
        runs.iter().map(|(case, run, _)| (run.seconds, case)),
    );
    greatest(
        "Most memory, MB",
        runs.iter().map(|(case, run, _)| (run.peak_mb, case)),
    );
    let mean = (runs.iter().map(|run| run.2.ln()).sum::<f64>() / runs.len() as f64).exp();
    println!("- Ratio to hopump-check, geometric mean: {mean:.1}");
    greatest(
        "Ratio to hopump-check, greatest",
        runs.iter().map(|(case, _, ratio)| (*ratio, case)),
    );
    Ok(faults)
}

/// A grammar without a certificate beside it is proved first, and left out if the search gives up.
pub fn export(bench: &Bench, folder: &Path, only: &str) -> Result<Vec<String>> {
    let (mut faults, mut times) = (Vec::new(), Vec::new());
    let source = bench.scratch.path().join("exported.v");
    head(&["File", "Bytes", "coqc s"]);
    for path in files(folder, &["hopc", "hog"], only)? {
        let name = path.file_name().unwrap_or_default().display().to_string();
        let certificate = match path.with_extension("hopc") {
            stored if stored == path => Some(stored),
            stored if stored.exists() => continue,
            _ => prove(bench, &path, &[])?,
        };
        let Some(certificate) = certificate else {
            println!("| {name} | no certificate | - |");
            continue;
        };
        let mut explain = Command::new(&bench.programs.prover);
        explain
            .arg("explain")
            .arg(&certificate)
            .args(["--format=coq", "-o"])
            .arg(&source);
        ensure!(explain.status()?.success(), "{name} is not exported");

        let mut coq = Command::new("coqc");
        coq.arg("-Q")
            .arg(Path::new(COQ).join("theories"))
            .arg("Hopump")
            .arg(&source);
        let start = Instant::now();
        let output = coq.output().context("cannot start coqc")?;
        let seconds = start.elapsed().as_secs_f64();
        println!(
            "| {name} | {} | {seconds:.1} |",
            std::fs::metadata(certificate)?.len()
        );
        let printed =
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        if !output.status.success() || printed.trim() != "Closed under the global context" {
            faults.push(format!("{name}: {printed:.600}"));
        }
        times.push((seconds, name));
    }
    println!();
    greatest("Slowest, s", times);
    Ok(faults)
}
