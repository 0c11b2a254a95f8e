//! Proves one grammar and checks its certificate, in child processes.

use crate::table::greatest;
use anyhow::{Context, Result};
use hopump_tests::programs::Programs;
use serde_json::{Value, json};
use std::fs::{self, File};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use tempfile::TempDir;
use wait4::Wait4;

/// The most time that a hard grammar should take, to prove and check.
pub const TARGET_SECONDS: f64 = 10.0;

/// The flags that stop at a pump.
pub const NO_CHAIN: &[&str] = &["--chain=skip"];

pub struct Bench {
    pub programs: Programs,
    pub scratch: TempDir,
    pub timeout: f64,
    pub runs: NonZeroUsize,
}

#[derive(Default)]
pub struct Measurement {
    /// The checker's verdict, or the prover's where there is no certificate.
    pub verdict: String,
    pub message: String,
    pub chain: bool,
    pub bound: Option<u64>,
    pub empty: bool,
    pub prove_seconds: f64,
    pub check_seconds: f64,
    /// The greater of the two programs' peaks.
    pub peak_mb: f64,
    pub certificate_bytes: u64,
}

pub struct Run {
    pub line: Value,
    pub success: bool,
    pub seconds: f64,
    pub peak_mb: f64,
}

impl Measurement {
    pub fn certified(&self) -> bool {
        matches!(
            self.verdict.as_str(),
            "finite" | "infinite" | "holds" | "violated"
        )
    }

    pub fn seconds(&self) -> f64 {
        self.prove_seconds + self.check_seconds
    }

    pub fn chain_cell(&self) -> &'static str {
        if self.chain { "yes" } else { "no" }
    }

    /// The cells under `Prove s`, `Check s`, `Peak MB` and `Bytes`.
    pub fn cost_cells(&self) -> String {
        let Measurement {
            prove_seconds,
            check_seconds,
            peak_mb,
            certificate_bytes,
            ..
        } = self;
        format!("{prove_seconds:.3} | {check_seconds:.3} | {peak_mb:.0} | {certificate_bytes}")
    }

    /// Why this contradicts the expected verdict. Giving up contradicts nothing.
    pub fn fault(&self, name: &str, expected: &str) -> Option<String> {
        let right = self.verdict == expected || (expected == "open" && self.certified());
        (!right && self.verdict != "unknown").then(|| self.complaint(name, expected))
    }

    pub fn complaint(&self, name: &str, expected: &str) -> String {
        format!(
            "{name}: expected {expected}, found {} {}",
            self.verdict, self.message
        )
        .trim_end()
        .into()
    }
}

/// Prints the lines of a summary that name the most costly of the runs.
pub fn extremes(runs: &[(impl std::fmt::Display, Measurement)]) {
    let figures = |of: fn(&Measurement) -> f64| runs.iter().map(move |(name, run)| (of(run), name));
    println!(
        "- Total time: {:.3} s",
        figures(Measurement::seconds)
            .map(|(time, _)| time)
            .sum::<f64>()
    );
    greatest(
        "Slowest to prove and check, s",
        figures(Measurement::seconds),
    );
    greatest("Slowest check, s", figures(|run| run.check_seconds));
    greatest("Most memory, MB", figures(|run| run.peak_mb));
    greatest(
        "Largest certificate, kB",
        figures(|run| run.certificate_bytes as f64 / 1e3),
    );
}

impl Bench {
    /// Puts a generated grammar in a file, in place of the last.
    pub fn write(&self, text: &str) -> Result<PathBuf> {
        let path = self.scratch.path().join("generated.hog");
        fs::write(&path, text)?;
        Ok(path)
    }

    /// The run of median time. A search that gives up is not repeated.
    pub fn measure(&self, grammar: &Path, flags: &[&str]) -> Result<Measurement> {
        let mut all = vec![self.once(grammar, flags)?];
        while all.len() < self.runs.get() && all[0].certified() {
            all.push(self.once(grammar, flags)?);
        }
        all.sort_by(|a, b| a.seconds().total_cmp(&b.seconds()));
        let position = all
            .iter()
            .position(|run| !run.certified())
            .unwrap_or(all.len() / 2);
        Ok(all.swap_remove(position))
    }

    /// Runs the prover. A certificate goes to the path that is returned, in place of the last.
    pub fn prove(&self, grammar: &Path, flags: &[&str]) -> Result<(Run, PathBuf)> {
        let certificate = self.scratch.path().join("proof.hopc");
        let mut prover = Command::new(&self.programs.prover);
        prover
            .args(["prove", "--timeout", &self.timeout.to_string()])
            .args(flags);
        Ok((
            self.run(prover.arg(grammar).arg("-o").arg(&certificate))?,
            certificate,
        ))
    }

    /// The flags are the prover's. The checker gets `--count=…` and `--property` too, to read the same grammar.
    pub fn once(&self, grammar: &Path, flags: &[&str]) -> Result<Measurement> {
        let (proved, certificate) = self.prove(grammar, flags)?;

        let text = |run: &Run, key: &str| {
            run.line[key]
                .as_str()
                .unwrap_or_default()
                .replace('\n', " ")
        };
        let mut measurement = Measurement {
            verdict: text(&proved, "verdict"),
            message: text(&proved, "message"),
            prove_seconds: proved.seconds,
            peak_mb: proved.peak_mb,
            ..Measurement::default()
        };
        if proved.success {
            let mut checker = Command::new(&self.programs.checker);
            checker.args(
                flags
                    .iter()
                    .filter(|flag| flag.starts_with("--count=") || **flag == "--property"),
            );
            let is_translated = grammar
                .extension()
                .is_some_and(|extension| extension == "cfg");
            let grammar = if is_translated {
                &certificate.with_extension("hog")
            } else {
                grammar
            };
            let checked = self.run(checker.arg(&certificate).arg("--grammar").arg(grammar))?;
            measurement.verdict = text(&checked, "verdict");
            measurement.message += &text(&checked, "message");
            measurement.chain = !checked.line["chain"].is_null();
            measurement.bound = text(&checked, "bound").parse().ok();
            measurement.empty = checked.line["empty"] == true;
            measurement.check_seconds = checked.seconds;
            measurement.peak_mb = proved.peak_mb.max(checked.peak_mb);
            measurement.certificate_bytes = fs::metadata(&certificate)?.len();
            fs::remove_file(certificate)?;
        }
        Ok(measurement)
    }

    /// Runs a program with `--json`.
    pub fn run(&self, command: &mut Command) -> Result<Run> {
        let log = self.scratch.path().join("line.json");
        command
            .arg("--json")
            .stdout(File::create(&log)?)
            .stderr(Stdio::null());
        let start = Instant::now();
        let usage = command
            .spawn()
            .with_context(|| format!("cannot start {command:?}"))?
            .wait4()?;
        let seconds = start.elapsed().as_secs_f64();
        let line = match serde_json::from_slice(&fs::read(log)?) {
            Ok(line) if matches!(usage.status.code(), Some(0..=3)) => line,
            _ => {
                json!({"verdict": "error", "message": format!("the program crashed ({})", usage.status)})
            }
        };
        Ok(Run {
            line,
            success: usage.status.success(),
            seconds,
            peak_mb: usage.rusage.maxrss as f64 / 1e6,
        })
    }
}
