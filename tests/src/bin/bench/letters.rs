//! `--count x` for each letter x of each large file of a folder.

use crate::corpus::Case;
use crate::measure::{Bench, TARGET_SECONDS, extremes};
use crate::table::{head, most};
use anyhow::{Context, Result, anyhow, ensure};

/// Returns the faults that it found.
pub fn run(bench: &Bench, cases: &[Case], over_bytes: usize) -> Result<Vec<String>> {
    let (mut faults, mut runs, mut files) = (Vec::new(), Vec::new(), 0);
    head(&[
        "File",
        "Letters",
        "Finite",
        "Infinite",
        "Unsettled",
        "Slowest letter",
        "Prove and check s",
    ]);
    for Case {
        name,
        path,
        expected,
        ..
    } in cases
    {
        let bytes = std::fs::read(path).with_context(|| format!("cannot read {name}"))?;
        if bytes.len() <= over_bytes {
            continue;
        }
        let source = hopump::read_grammar(&bytes, &Default::default())
            .map_err(|it| anyhow!("{name}: {it}"))?;
        let (letters, first) = (&source.grammar.terminals, runs.len());
        for letter in letters {
            let run = bench.measure(path, &[&format!("--count={}", letter.name)])?;
            let name = format!("{name} with {}", letter.name);
            // A bound on some letters is a bound on each of them. Nothing follows for the rest.
            let expected = if letter.counted && expected == "finite" {
                "finite"
            } else {
                "open"
            };
            faults.extend(run.fault(&name, expected));
            runs.push((name, run));
        }

        let own = || runs[first..].iter().map(|(_, run)| run);
        let [finite, infinite] =
            ["finite", "infinite"].map(|it| own().filter(|run| run.verdict == it).count());
        let slowest = most(own().map(|run| run.seconds()).zip(letters))
            .map_or("- | -".into(), |(seconds, letter)| {
                format!("{} | {seconds:.3}", letter.name)
            });
        let unsettled = letters.len() - finite - infinite;
        println!(
            "| {name} | {} | {finite} | {infinite} | {unsettled} | {slowest} |",
            letters.len()
        );
        files += 1;
    }
    ensure!(files > 0, "no file has more than {over_bytes} bytes");

    let missed: Vec<_> = runs
        .iter()
        .filter(|(_, it)| !it.certified() || it.seconds() > TARGET_SECONDS)
        .collect();
    let (met, all) = (runs.len() - missed.len(), runs.len());
    println!("\n- Files: {files}\n- Letters settled within {TARGET_SECONDS} s: {met} of {all}");
    extremes(&runs);
    for (name, run) in missed {
        println!(
            "- Missed: {name}: {} after {:.1} s",
            run.verdict,
            run.seconds()
        );
    }
    Ok(faults)
}
