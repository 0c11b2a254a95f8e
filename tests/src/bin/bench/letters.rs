//! `--count x` for each letter x of each large file of a folder.

use crate::cases::Case;
use crate::measure::{Bench, Faults, Measurement, TARGET_SECONDS, extremes};
use crate::table::{head, most};
use anyhow::{Context, Result, anyhow, ensure};
use hopump::{ReadOptions, read_grammar};

pub fn run(bench: &Bench, cases: &[Case], over_bytes: usize) -> Result<Faults> {
    let mut faults = Faults::new();
    let mut runs = Vec::new();
    let mut files = 0;
    head(&[
        "File",
        "Letters",
        "Finite",
        "Infinite",
        "Unsettled",
        "Slowest letter",
        "Prove and check s",
    ]);
    for case in cases {
        let bytes = std::fs::read(&case.path).with_context(|| format!("cannot read {case}"))?;
        if bytes.len() <= over_bytes {
            continue;
        }
        let source = read_grammar(&bytes, &ReadOptions::default())
            .map_err(|error| anyhow!("{case}: {error}"))?;

        let name_with = |letter: &str| format!("{case} with {letter}");
        let mut by_letter = Vec::new();
        for letter in &source.grammar.terminals {
            let run = bench.measure(&case.path, &[&format!("--count={}", letter.name)])?;
            // A bound on some letters is a bound on each of them. Nothing follows for the rest.
            let is_bounded = letter.counted && case.expected == "finite";
            let expected = if is_bounded { "finite" } else { "open" };
            run.compare(&name_with(&letter.name), expected, &mut faults);
            by_letter.push((letter.name.as_str(), run));
        }
        print_row(case, &by_letter);
        for (letter, run) in by_letter {
            runs.push((name_with(letter), run));
        }
        files += 1;
    }
    ensure!(files > 0, "no file has more than {over_bytes} bytes");

    println!("\n- Files: {files}");
    print_summary(&runs);
    Ok(faults)
}

fn print_row(case: &Case, by_letter: &[(&str, Measurement)]) {
    let count = |verdict| {
        by_letter
            .iter()
            .filter(|(_, run)| run.verdict == verdict)
            .count()
    };
    let letters = by_letter.len();
    let finite = count("finite");
    let infinite = count("infinite");
    let unsettled = letters - finite - infinite;
    let times = by_letter
        .iter()
        .map(|(letter, run)| (run.seconds(), letter));
    let slowest = match most(times) {
        Some((seconds, letter)) => format!("{letter} | {seconds:.3}"),
        None => "- | -".into(),
    };
    println!("| {case} | {letters} | {finite} | {infinite} | {unsettled} | {slowest} |");
}

fn print_summary(runs: &[(String, Measurement)]) {
    let missed: Vec<_> = runs
        .iter()
        .filter(|(_, run)| !run.certified() || run.seconds() > TARGET_SECONDS)
        .collect();
    let met = runs.len() - missed.len();
    println!(
        "- Letters settled within {TARGET_SECONDS} s: {met} of {}",
        runs.len()
    );
    extremes(runs);
    for (name, run) in missed {
        println!(
            "- Missed: {name}: {} after {:.1} s",
            run.verdict,
            run.seconds()
        );
    }
}
