//! Compares the verified checker with the everyday one.

use crate::measure::{Bench, Run};
use crate::table::{greatest, head};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const COQ: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../checker/coq");

const FIELDS: [&str; 6] = ["verdict", "bound", "empty", "pump", "chain", "witness"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    Accepted,
    Rejected,
    /// `hopump-check` refuses the file at a limit, and the verified checker goes on to accept it.
    PastLimit,
    /// `hopump-check` stops before it has the witness's tree, and the verified checker finds it.
    FurtherWitness,
    Differ,
}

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
        Ok(Comparison {
            everyday: bench.run(Command::new(&bench.programs.checker).arg(certificate))?,
            verified: bench.run(Command::new(program).arg(certificate))?,
        })
    }

    pub fn finding(&self) -> Finding {
        let (everyday, verified) = (&self.everyday.line, &self.verified.line);
        let differing = Vec::from_iter(
            FIELDS
                .into_iter()
                .filter(|field| everyday[field] != verified[field]),
        );
        let says = |run: &Run, words| {
            run.line["message"]
                .as_str()
                .is_some_and(|it| it.contains(words))
        };
        let weight = |run: &Run| run.line["witness"]["weight"].as_str()?.parse::<u64>().ok();
        match (self.everyday.success, self.verified.success) {
            (true, true) if differing.is_empty() => Finding::Accepted,
            (false, false) if differing.is_empty() && verified["verdict"] == "rejected" => {
                Finding::Rejected
            }
            (false, true) if says(&self.everyday, "past the limit on") => Finding::PastLimit,
            (true, true)
                if differing == ["witness"]
                    && everyday["witness"]["tree"].is_null()
                    && verified["witness"]["tree"].is_string()
                    && weight(&self.everyday)
                        .is_some_and(|least| Some(least) <= weight(&self.verified)) =>
            {
                Finding::FurtherWitness
            }
            _ => Finding::Differ,
        }
    }

    pub fn fault(&self, name: &str) -> Option<String> {
        let [everyday, verified] = [&self.everyday, &self.verified].map(|run| run.line.to_string());
        (self.finding() == Finding::Differ).then(|| {
            format!(
                "{name}\n  hopump-check:    {everyday:.600}\n  hopump-verified: {verified:.600}"
            )
        })
    }
}

/// The files in a folder with one of some extensions, in order of name.
pub fn files(folder: &Path, extensions: &[&str], only: &str) -> Result<Vec<PathBuf>> {
    let entries =
        std::fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut paths = entries
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    paths.retain(|path| {
        path.extension()
            .is_some_and(|it| extensions.iter().any(|wanted| it == *wanted))
    });
    paths.retain(|path| path.to_string_lossy().contains(only));
    ensure!(!paths.is_empty(), "{} has no file to run", folder.display());
    paths.sort();
    Ok(paths)
}

pub fn run(
    bench: &Bench,
    folders: &[PathBuf],
    only: &str,
    every: NonZeroUsize,
) -> Result<Vec<String>> {
    use Finding::*;
    let (mut faults, mut times) = (Vec::new(), Vec::new());
    head(&[
        "Folder",
        "Both accept",
        "Both reject",
        "Past a limit",
        "Further witness",
        "Differ",
    ]);
    for folder in folders {
        let mut counts = BTreeMap::<Finding, usize>::new();
        for path in files(folder, &["hopc"], only)?
            .into_iter()
            .step_by(every.get())
        {
            let (comparison, name) = (Comparison::of(bench, &path)?, path.display().to_string());
            *counts.entry(comparison.finding()).or_default() += 1;
            faults.extend(comparison.fault(&name));
            times.push((
                comparison.verified.success,
                comparison.verified.seconds,
                name,
            ));
        }
        let cells = [Accepted, Rejected, PastLimit, FurtherWitness, Differ]
            .map(|finding| counts.get(&finding).unwrap_or(&0).to_string());
        println!("| {} | {} |", folder.display(), cells.join(" | "));
    }
    println!();
    for (title, success) in [
        ("Slowest acceptance, s", true),
        ("Slowest rejection, s", false),
    ] {
        greatest(
            title,
            times
                .iter()
                .filter(|run| run.0 == success)
                .map(|(_, time, name)| (*time, name)),
        );
    }
    Ok(faults)
}
