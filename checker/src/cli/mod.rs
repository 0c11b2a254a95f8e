//! The command line of `hopump-check`, and what `hopump` shares with it.

pub mod console;
pub mod failure;
pub mod files;
mod folder;
mod json;
pub mod judge;
mod junit;
mod mend;
pub mod origin;
pub mod outcome;
pub mod reading;
mod stale;

use clap::{Parser, ValueHint};
use console::{say, shown, warn};
use failure::Failure;
use hopump_reader::Expectation;
use judge::{Judge, Mode, Pair};
use junit::Case;
use outcome::{Outcome, Style, exit};
use reading::Reading;
use std::path::{Path, PathBuf};
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  hopump-check g.hopc --grammar g.abnf    Check that g.hopc proves a theorem about g.abnf
  hopump-check g.hopc --expect finite     Check it alone, and print the grammar that it holds
  hopump-check proofs --junit report.xml  Check each grammar in a folder against its .hopc

Exit status: 0 accepted, 1 rejected, 2 bad usage, unreadable file or bad grammar.";

/// Checks certificates about higher-order grammars and schemes, and prints what they prove
#[derive(Parser)]
#[command(name = "hopump-check", version, after_help = EXAMPLES, arg_required_else_help = true)]
pub struct Arguments {
    /// A certificate, or folders in which each grammar has a .hopc of the same name
    #[arg(required = true, value_name = "CERT|DIR", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Reject a certificate for any other grammar than this one, or one that contradicts its
    /// %expect
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    grammar: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// Reject a certificate that proves something else. A chain also meets `infinite`
    #[arg(long, value_name = "CLAIM")]
    expect: Option<Expectation>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    /// Also write a JUnit report
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    junit: Option<PathBuf>,
}

/// Parses the command line. A script that asks for JSON gets it for bad usage too.
pub fn parse<A: Parser>() -> A {
    let error = match A::try_parse() {
        Ok(arguments) => return arguments,
        Err(error) => error,
    };
    let wants_json = std::env::args_os().any(|argument| argument == "--json");
    if error.use_stderr() && wants_json {
        let text = error.to_string();
        let cause = text.trim_start_matches("error: ").trim_end();
        exit(Failure::error(cause), Style::Json);
    }
    error.exit()
}

pub fn main() -> ! {
    let arguments: Arguments = parse();
    match arguments.run() {
        Ok(status) => std::process::exit(status),
        Err(failure) => exit(failure, arguments.style()),
    }
}

impl Arguments {
    fn style(&self) -> Style {
        if self.json { Style::Json } else { Style::Text }
    }

    /// Gives the exit status, which is that of the worst failure.
    fn run(&self) -> Result<i32, Failure> {
        let mode = self.mode()?;
        let judge = Judge {
            reading: &self.reading,
            expect: self.expect,
            mode,
        };
        let mut inputs = Vec::new();
        let mut cases = Vec::new();
        for pair in self.paths.iter().flat_map(|path| self.pairs(path)) {
            let started = Instant::now();
            let outcome = judge.judge(&pair);
            self.print(&outcome, &pair, mode);
            cases.push(Case {
                name: shown(&pair.certificate),
                failure: outcome.result.as_ref().err().cloned(),
                seconds: started.elapsed().as_secs_f64(),
            });
            inputs.extend(pair.grammar);
            inputs.push(pair.certificate);
            if mode == Mode::Single {
                // The process is about to end, which frees a large proof faster.
                std::mem::forget(outcome);
            }
        }

        if mode == Mode::Folders {
            self.print_totals(&cases);
        }
        if let Some(report) = &self.junit {
            inputs.extend(self.reading.files());
            files::spare(report, &inputs)?;
            files::write(report, junit::report(&cases).as_bytes())?;
        }
        let failures = cases.iter().filter_map(|case| case.failure.as_ref());
        let statuses = failures.map(|failure| failure.kind as i32);
        Ok(statuses.max().unwrap_or(0))
    }

    /// What the paths are. Refuses flags that do not go with them.
    fn mode(&self) -> Result<Mode, Failure> {
        let has_reading = self.reading != Reading::default();
        if self.paths.len() == 1 && !self.paths[0].is_dir() {
            if has_reading && self.grammar.is_none() {
                return Err(Failure::error(
                    "--start, --count, questions and the like say how to read a grammar, so they \
                     need --grammar",
                ));
            }
            return Ok(Mode::Single);
        }
        if let Some(file) = self.paths.iter().find(|path| !path.is_dir()) {
            let cause = "not a folder: give one certificate, or any number of folders";
            return Err(Failure::error(cause).at(file));
        }
        if has_reading || self.grammar.is_some() {
            return Err(Failure::error(
                "--grammar, --start, --count, questions and the like go with a single certificate. \
                 In a folder, each grammar file says for itself what is counted, what is choice \
                 and what is asked",
            ));
        }
        Ok(Mode::Folders)
    }

    fn pairs(&self, path: &Path) -> Vec<Pair> {
        if path.is_dir() {
            return folder::pairs(path);
        }
        vec![Pair {
            certificate: path.into(),
            grammar: self.grammar.clone(),
            fault: None,
        }]
    }

    fn print(&self, outcome: &Outcome, pair: &Pair, mode: Mode) {
        match (self.style(), mode) {
            (Style::Json, _) => outcome.print(Style::Json),
            // With no grammar to compare, the user must read the one that the certificate holds.
            (Style::Text, Mode::Single) if pair.grammar.is_none() => outcome.print_with_rules(),
            (Style::Text, Mode::Single) => outcome.print(Style::Text),
            (Style::Text, Mode::Folders) => {
                say(format_args!("{}\n", outcome.line()));
                outcome.print_notes();
            }
        }
    }

    fn print_totals(&self, cases: &[Case]) {
        let failed = cases.iter().filter(|case| case.failure.is_some()).count();
        let accepted = cases.len() - failed;
        let totals = format!("{accepted} accepted, {failed} failed\n");
        match self.style() {
            Style::Text => say(totals),
            Style::Json => warn(totals),
        }
    }
}
