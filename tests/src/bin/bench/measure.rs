//! Proves one grammar and checks its certificate, in child processes.

use crate::table::greatest;
use anyhow::{Context, Result};
use hopump_tests::programs::Programs;
use serde_json::{Value, json};
use std::fmt::Display;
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

/// How the flags begin that say what is read and asked. The checker needs them too.
const READING_FLAGS: [&str; 4] = ["--count=", "--property", "--start=", "--member-file="];

/// The message for a program that ends in no documented way.
const CRASH: &str = "the program crashed";

/// What a mode has found wrong, in words. Any fault fails the benchmark.
pub type Faults = Vec<String>;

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
    /// The weight that some tree is proved to reach.
    pub witness: Option<u64>,
    pub empty: bool,
    pub prove_seconds: f64,
    pub check_seconds: f64,
    /// The greater of the two programs' peaks.
    pub peak_mb: f64,
    pub certificate_bytes: u64,
}

/// One run of one program.
pub struct Run {
    /// The JSON that it printed.
    pub line: Value,
    pub success: bool,
    pub seconds: f64,
    pub peak_mb: f64,
}

impl Run {
    /// A field of the JSON on one line, or nothing if it is not a string.
    fn text(&self, key: &str) -> String {
        let text = self.line[key].as_str().unwrap_or_default();
        text.replace('\n', " ")
    }
}

impl Measurement {
    pub fn certified(&self) -> bool {
        matches!(
            self.verdict.as_str(),
            "finite" | "infinite" | "holds" | "violated"
        )
    }

    pub fn gave_up(&self) -> bool {
        self.verdict == "unknown"
    }

    /// Whether the prover has ended with an error of its own, and so the checker has not run.
    pub fn is_refused(&self) -> bool {
        self.verdict == "error" && self.certificate_bytes == 0 && !self.message.starts_with(CRASH)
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

    /// Giving up contradicts nothing, and `open` allows any verdict that has a certificate.
    pub fn contradicts(&self, expected: &str) -> bool {
        let is_right = self.verdict == expected || (expected == "open" && self.certified());
        !is_right && !self.gave_up()
    }

    /// Adds a fault if this contradicts the expected verdict.
    pub fn compare(&self, name: &str, expected: &str, faults: &mut Faults) {
        if self.contradicts(expected) {
            faults.push(self.complaint(name, expected));
        }
    }

    pub fn complaint(&self, name: &str, expected: &str) -> String {
        let found = format!("{} {}", self.verdict, self.message);
        let complaint = format!("{name}: expected {expected}, found {found}");
        complaint.trim_end().into()
    }
}

/// Prints the lines of a summary that name the most costly of the runs.
pub fn extremes(runs: &[(impl Display, Measurement)]) {
    let total: f64 = runs.iter().map(|(_, run)| run.seconds()).sum();
    println!("- Total time: {total:.3} s");

    let figures = |of: fn(&Measurement) -> f64| runs.iter().map(move |(name, run)| (of(run), name));
    let kilobytes = |run: &Measurement| run.certificate_bytes as f64 / 1e3;
    greatest(
        "Slowest to prove and check, s",
        figures(Measurement::seconds),
    );
    greatest("Slowest check, s", figures(|run| run.check_seconds));
    greatest("Most memory, MB", figures(|run| run.peak_mb));
    greatest("Largest certificate, kB", figures(kilobytes));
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
        let uncertified = all.iter().position(|run| !run.certified());
        let median = all.len() / 2;
        Ok(all.swap_remove(uncertified.unwrap_or(median)))
    }

    /// Runs the prover. A certificate goes to the path that is returned, in place of the last.
    pub fn prove(&self, grammar: &Path, flags: &[&str]) -> Result<(Run, PathBuf)> {
        let certificate = self.scratch.path().join("proof.hopc");
        let mut prover = Command::new(&self.programs.prover);
        prover
            .args(["prove", "--timeout", &self.timeout.to_string()])
            .args(flags)
            .arg(grammar)
            .arg("-o")
            .arg(&certificate);
        let run = self.run(&mut prover)?;
        Ok((run, certificate))
    }

    /// Runs the checker, with those of the prover's flags that make it read the same grammar.
    fn check(&self, certificate: &Path, grammar: &Path, flags: &[&str]) -> Result<Run> {
        let mut checker = Command::new(&self.programs.checker);
        for &flag in flags {
            if READING_FLAGS.iter().any(|it| flag.starts_with(it)) {
                checker.arg(flag);
            }
        }
        checker.arg(certificate).arg("--grammar");
        if grammar.extension().is_some_and(|it| it == "cfg") {
            // The checker takes the translation, which the prover puts beside the certificate.
            checker.arg(certificate.with_extension("hog"));
        } else {
            checker.arg(grammar);
        }
        self.run(&mut checker)
    }

    /// Proves with these flags, and checks the certificate if there is one.
    pub fn once(&self, grammar: &Path, flags: &[&str]) -> Result<Measurement> {
        let (proved, certificate) = self.prove(grammar, flags)?;
        if !proved.success {
            return Ok(Measurement {
                verdict: proved.text("verdict"),
                message: proved.text("message"),
                prove_seconds: proved.seconds,
                peak_mb: proved.peak_mb,
                ..Measurement::default()
            });
        }

        let checked = self.check(&certificate, grammar, flags)?;
        let certificate_bytes = fs::metadata(&certificate)?.len();
        fs::remove_file(certificate)?;
        let witness = checked.line["witness"]["weight"].as_str();
        Ok(Measurement {
            verdict: checked.text("verdict"),
            message: proved.text("message") + &checked.text("message"),
            chain: !checked.line["chain"].is_null(),
            bound: checked.text("bound").parse().ok(),
            witness: witness.and_then(|weight| weight.parse().ok()),
            empty: checked.line["empty"] == true,
            prove_seconds: proved.seconds,
            check_seconds: checked.seconds,
            peak_mb: proved.peak_mb.max(checked.peak_mb),
            certificate_bytes,
        })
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

        let has_documented_status = matches!(usage.status.code(), Some(0..=3));
        let line = match serde_json::from_slice(&fs::read(log)?) {
            Ok(line) if has_documented_status => line,
            _ => {
                let message = format!("{CRASH} ({})", usage.status);
                json!({"verdict": "error", "message": message})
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
