//! The command line of `hopump-check`, and what `hopump` shares with it.

pub mod console;
pub mod failure;
pub mod files;
mod folder;
pub mod judge;
mod junit;
mod mend;
pub mod origin;
pub mod outcome;
pub mod reading;

use clap::{Parser, ValueHint};
use console::{say, shown, warn};
use failure::Failure;
use hopump_reader::Expectation;
use judge::{Pair, judge};
use junit::Case;
use outcome::exit;
use reading::Reading;
use std::path::PathBuf;
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  hopump-check g.hopc --grammar g.hog     Check that g.hopc proves a theorem about g.hog
  hopump-check g.hopc --expect finite     Check it alone, and print the grammar that it holds
  hopump-check proofs --junit report.xml  Check each grammar in a folder against its .hopc

Exit status: 0 accepted, 1 rejected, 2 bad usage, unreadable file or bad grammar.";

/// Checks certificates about higher-order grammars and schemes, and prints what they prove
#[derive(Parser)]
#[command(name = "hopump-check", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(mut_arg("letters", |flag| flag.hide(true)))]
pub struct Arguments {
    /// A certificate, or folders in which each .hog, .hrs and .inf file has a .hopc of the same name
    #[arg(required = true, value_name = "CERT|DIR", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Reject a certificate for any other grammar than this one, or one that contradicts its %expect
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
    A::try_parse().unwrap_or_else(|error| {
        if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
            exit(
                Failure::error(error.to_string().trim_start_matches("error: ").trim_end()),
                true,
            );
        }
        error.exit()
    })
}

pub fn main() -> ! {
    let arguments: Arguments = parse();
    std::process::exit(run(&arguments).unwrap_or_else(|failure| exit(failure, arguments.json)))
}

fn run(arguments: &Arguments) -> Result<i32, Failure> {
    let Arguments {
        paths,
        grammar,
        reading,
        expect,
        json,
        junit,
    } = arguments;
    let single = paths.len() == 1 && !paths[0].is_dir();
    if let Some(file) = paths.iter().find(|path| !single && !path.is_dir()) {
        return Err(
            Failure::error("not a folder: give one certificate, or any number of folders").at(file),
        );
    }
    if !single && (grammar.is_some() || *reading != Reading::default()) {
        return Err(Failure::error(
            "--grammar, --count, --choice and questions go with a single certificate. \
             In a folder, each grammar file says for itself what is counted, what is choice and what is asked",
        ));
    }
    if grammar.is_none() && *reading != Reading::default() {
        let cause =
            "--count, --choice and questions say how to read a grammar, so they need --grammar";
        return Err(Failure::error(cause));
    }

    let pairs = paths.iter().flat_map(|path| match path.is_dir() {
        true => folder::pairs(path),
        false => vec![Pair {
            certificate: path.clone(),
            grammar: grammar.clone(),
            fault: None,
        }],
    });
    let (mut inputs, mut cases) = (Vec::new(), Vec::new());
    for pair in pairs {
        let started = Instant::now();
        let outcome = judge(&pair, reading, *expect, !single);
        if single || *json {
            outcome.print(*json, pair.grammar.is_none());
        } else {
            say(format_args!("{}\n", outcome.line()));
            outcome.print_notes();
        }
        let (failure, seconds) = (
            outcome.result.as_ref().err().cloned(),
            started.elapsed().as_secs_f64(),
        );
        cases.push(Case {
            name: shown(&pair.certificate),
            failure,
            seconds,
        });
        inputs.extend(pair.grammar.into_iter().chain([pair.certificate]));
        if single {
            // The process is about to end, which frees a large proof faster.
            std::mem::forget(outcome);
        }
    }

    let failures: Vec<&Failure> = cases
        .iter()
        .filter_map(|case| case.failure.as_ref())
        .collect();
    if !single {
        let summary = format!(
            "{} accepted, {} failed\n",
            cases.len() - failures.len(),
            failures.len()
        );
        if *json { warn(summary) } else { say(summary) }
    }
    if let Some(report) = junit {
        inputs.extend(reading.automaton.clone());
        files::spare(report, &inputs)?;
        files::write(report, junit::report(&cases).as_bytes())?;
    }
    Ok(failures
        .iter()
        .map(|failure| failure.kind as i32)
        .max()
        .unwrap_or(0))
}
