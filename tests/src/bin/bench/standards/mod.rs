//! The mode `standards`: published grammars, against answers that others have computed.

mod outcome;
mod questions;
mod rule_names;

use crate::measure::{Bench, Faults};
use crate::table::{greatest, head, median};
use anyhow::{Result, ensure};
use clap::ValueEnum;
use outcome::Outcome;
use questions::Question;
use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

/// The most time that one question should take, to prove and check.
const TARGET_SECONDS: f64 = 1.0;

/// In an error that has been put on one line, this begins the excerpt of the file.
const EXCERPT: &str = "   | ";

#[derive(clap::Args)]
pub struct Selection {
    folder: PathBuf,
    #[arg(long, value_delimiter = ',', default_value = "lengths,words,odata,iso")]
    parts: Vec<Part>,
    /// Take one question in this many
    #[arg(long, default_value = "1")]
    every: NonZeroUsize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// The greatest length of each rule of expected.jsonl
    Lengths,
    /// The words of those rules
    Words,
    /// The words of odata/cases.jsonl
    Odata,
    /// Each rule of the files in iso/, which must be read or refused
    Iso,
}

impl Part {
    fn title(self) -> &'static str {
        match self {
            Part::Lengths => "Lengths",
            Part::Words => "Words",
            Part::Odata => "OData",
            Part::Iso => "ISO",
        }
    }

    fn questions(self, folder: &Path) -> Result<Vec<Question>> {
        match self {
            Part::Lengths => questions::lengths(folder),
            Part::Words => questions::words(folder),
            Part::Odata => questions::odata(folder),
            Part::Iso => questions::iso(folder),
        }
    }
}

/// What is printed after the table of the parts.
#[derive(Default)]
struct Findings {
    /// The seconds of each question, and its name.
    times: Vec<(f64, String)>,
    /// For each reason, the rules that are refused for it.
    refusals: BTreeMap<String, usize>,
    misses: Vec<String>,
    faults: Faults,
}

pub fn run(bench: &Bench, selection: &Selection, only: &str) -> Result<Faults> {
    let folder = &selection.folder;
    let mut parts = Vec::new();
    for &part in &selection.parts {
        let mut questions = part.questions(folder)?;
        questions.retain(|question| question.file.contains(only));
        let chosen = questions.into_iter().step_by(selection.every.get());
        parts.push((part, Vec::from_iter(chosen)));
    }
    parts.retain(|(_, questions)| !questions.is_empty());
    ensure!(!parts.is_empty(), "no question is selected");

    head(&[
        "Part",
        "Questions",
        "Right",
        "Refused",
        "Missed",
        "Wrong",
        "Median s",
        "Slowest s",
        &format!("Over {TARGET_SECONDS} s"),
    ]);
    let mut findings = Findings::default();
    for (part, questions) in parts {
        let cells = findings.ask_all(bench, folder, &questions)?;
        println!("| {} | {} | {cells} |", part.title(), questions.len());
    }
    findings.print();
    Ok(findings.faults)
}

impl Findings {
    /// Gives the cells from `Right` on.
    fn ask_all(&mut self, bench: &Bench, folder: &Path, questions: &[Question]) -> Result<String> {
        let mut right = 0;
        let mut refused = 0;
        let mut missed = 0;
        let mut wrong = 0;
        let mut times = Vec::new();
        for question in questions {
            let run = outcome::ask(bench, folder, question)?;
            match outcome::judge(&question.answer, &run) {
                Outcome::Right => right += 1,
                Outcome::Refused => {
                    refused += 1;
                    *self.refusals.entry(reason(&run.message)).or_default() += 1;
                }
                Outcome::Missed => {
                    missed += 1;
                    self.misses.push(outcome::complaint(question, &run));
                }
                Outcome::Wrong => {
                    wrong += 1;
                    self.faults.push(outcome::complaint(question, &run));
                }
            }
            times.push(run.seconds());
            self.times.push((run.seconds(), question.to_string()));
        }

        let slow = times.iter().filter(|&&it| it > TARGET_SECONDS).count();
        let slowest = times.iter().copied().fold(0.0, f64::max);
        let median = median(times);
        Ok(format!(
            "{right} | {refused} | {missed} | {wrong} | {median:.3} | {slowest:.3} | {slow}"
        ))
    }

    fn print(&self) {
        if !self.refusals.is_empty() {
            println!();
            head(&["Rules refused", "Reason"]);
        }
        for (reason, rules) in &self.refusals {
            println!("| {rules} | {} |", reason.replace('|', r"\|"));
        }

        println!();
        greatest("Slowest to prove and check, s", self.times.clone());
        for (seconds, question) in &self.times {
            if *seconds > TARGET_SECONDS {
                println!("- Slow: {question}: {seconds:.3} s");
            }
        }
        for miss in &self.misses {
            println!("- Missed: {miss}");
        }
    }
}

/// The place and the cause of an error.
fn reason(error: &str) -> String {
    match error.split_once(EXCERPT) {
        Some((reason, _excerpt)) => reason.into(),
        None => error.into(),
    }
}
