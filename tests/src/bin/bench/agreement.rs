//! Compares the verified checker with the everyday one.

use crate::cases::files;
use crate::measure::{Bench, Faults, Run};
use crate::table::{greatest, head};
use anyhow::{Result, ensure};
use hopump_check::Certificate;
use hopump_kernel::grammar::names::unquoted;
use hopump_reader::characters::letters::{Letter, string_of};
use serde_json::Value;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const COQ: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../checker/coq");

/// The fields of the JSON line that both checkers must agree on.
const FIELDS: [&str; 6] = ["verdict", "bound", "empty", "pump", "chain", "witness"];

/// The condition that only `hopump-check` tests.
const SOURCE: &str = "the grammar is the translation of the source";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Finding {
    Accepted,
    Rejected,
    /// `hopump-check` refuses the file at a limit, and the verified checker goes on to accept it.
    PastLimit,
    /// `hopump-check` stops before it has the witness's tree, and the verified checker finds it.
    FurtherWitness,
    /// `hopump-check` rejects the source, which the verified checker does not read.
    FalseSource,
    Differ,
}

const COLUMNS: [(&str, Finding); 6] = [
    ("Both accept", Finding::Accepted),
    ("Both reject", Finding::Rejected),
    ("Past a limit", Finding::PastLimit),
    ("Further witness", Finding::FurtherWitness),
    ("False source", Finding::FalseSource),
    ("Differ", Finding::Differ),
];

pub struct Comparison {
    pub everyday: Run,
    pub verified: Run,
}

impl Comparison {
    pub fn of(bench: &Bench, certificate: &Path) -> Result<Self> {
        let program = Path::new(COQ).join("hopump-verified");
        ensure!(
            program.is_file(),
            "there is no hopump-verified: run `make -C checker/coq`"
        );
        let everyday = bench.run(Command::new(&bench.programs.checker).arg(certificate))?;
        let mut verified = bench.run(Command::new(program).arg(certificate))?;
        if let Some(letters) = verified.line["witness"]["tree"].as_str()
            && is_of_characters(certificate)?
        {
            verified.line["witness"]["tree"] = example_string(letters).into();
        }
        Ok(Comparison { everyday, verified })
    }

    fn finding(&self) -> Finding {
        let Comparison { everyday, verified } = self;
        let differing: Vec<&str> = FIELDS
            .into_iter()
            .filter(|field| everyday.line[field] != verified.line[field])
            .collect();
        let is_rejected = verified.line["verdict"] == "rejected";
        let message = everyday.line["message"].as_str().unwrap_or_default();
        match (everyday.success, verified.success) {
            (true, true) if differing.is_empty() => Finding::Accepted,
            (true, true) if differing == ["witness"] && self.has_further_witness() => {
                Finding::FurtherWitness
            }
            (false, false) if differing.is_empty() && is_rejected => Finding::Rejected,
            (false, true) if message.contains("past the limit on") => Finding::PastLimit,
            (false, true) if message.contains(SOURCE) => Finding::FalseSource,
            _ => Finding::Differ,
        }
    }

    /// Whether only the verified checker shows a tree, of at least the weight that the other gives.
    fn has_further_witness(&self) -> bool {
        let everyday = &self.everyday.line["witness"];
        let verified = &self.verified.line["witness"];
        let weight = |witness: &Value| witness["weight"].as_str()?.parse::<u64>().ok();
        let (Some(least), Some(found)) = (weight(everyday), weight(verified)) else {
            return false;
        };
        everyday["tree"].is_null() && verified["tree"].is_string() && least <= found
    }

    pub fn note_difference(&self, name: &str, faults: &mut Faults) {
        if self.finding() == Finding::Differ {
            let everyday = self.everyday.line.to_string();
            let verified = self.verified.line.to_string();
            faults.push(format!(
                "{name}\n  hopump-check:    {everyday:.600}\n  hopump-verified: {verified:.600}"
            ));
        }
    }
}

fn is_of_characters(certificate: &Path) -> Result<bool> {
    let decoded = Certificate::from_bytes(&std::fs::read(certificate)?);
    Ok(decoded.is_ok_and(|it| it.grammar.is_of_characters()))
}

/// The verified checker prints the letters of a word. `hopump-check` prints a character of each.
fn example_string(letters: &str) -> Option<String> {
    let mut is_unquoted = unquoted();
    let names = letters.split(|c| is_unquoted(c) && c == ' ');
    let letters = names.filter_map(Letter::named);
    let codes: Vec<u32> = letters.map(|letter| letter.example()).collect();
    string_of(&codes)
}

pub fn run(bench: &Bench, folders: &[PathBuf], only: &str, every: NonZeroUsize) -> Result<Faults> {
    let mut faults = Faults::new();
    let mut acceptance_times = Vec::new();
    let mut rejection_times = Vec::new();
    let titles = COLUMNS.map(|(title, _)| title);
    head(&[&["Folder"][..], &titles].concat());
    for folder in folders {
        let mut findings = Vec::new();
        let certificates = files(folder, &["hopc"], only)?;
        for path in certificates.iter().step_by(every.get()) {
            let name = path.display().to_string();
            let comparison = Comparison::of(bench, path)?;
            findings.push(comparison.finding());
            comparison.note_difference(&name, &mut faults);
            let time = (comparison.verified.seconds, name);
            if comparison.verified.success {
                acceptance_times.push(time);
            } else {
                rejection_times.push(time);
            }
        }
        let count = |finding| findings.iter().filter(|&&it| it == finding).count();
        let cells = COLUMNS.map(|(_, finding)| count(finding).to_string());
        println!("| {} | {} |", folder.display(), cells.join(" | "));
    }
    println!();
    greatest("Slowest acceptance, s", acceptance_times);
    greatest("Slowest rejection, s", rejection_times);
    Ok(faults)
}
