//! The modes that take a folder of grammars and its `expected.tsv`. Each returns the faults that it found.

use crate::measure::{Bench, Measurement, NO_CHAIN, extremes};
use crate::table::{greatest, head};
use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};

/// Below this many seconds, a baseline mostly measures the start of a process.
const FAIR_BASELINE: f64 = 0.1;

pub struct Case {
    pub name: String,
    pub path: PathBuf,
    /// A verdict, or `open`.
    pub expected: String,
    pub flags: &'static [&'static str],
    /// Seconds, `-`, `timeout`, `crash` or `undecided`.
    baseline: String,
}

impl std::fmt::Display for Case {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.name)
    }
}

/// Reads the columns `file` and `property`, `verdict` or `language`, and as the baseline a column whose name
/// ends in `seconds`.
pub fn cases(folder: &Path, only: &str, property: bool) -> Result<Vec<Case>> {
    let table = folder.join("expected.tsv");
    let place = table.display();
    let text = std::fs::read_to_string(&table).with_context(|| format!("cannot read {place}"))?;
    let mut lines = text
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty());
    let header: Vec<&str> = lines.next().unwrap_or_default().0.split('\t').collect();
    let column = |name| {
        header
            .iter()
            .position(|it| *it == name)
            .context(format!("{place} has no column {name}"))
    };
    let (file, (verdict, [yes, no], flags)) = (
        column("file")?,
        match property {
            true => (
                column("property")?,
                ["holds", "violated"],
                &["--property"][..],
            ),
            false => (
                column("verdict").or(column("language"))?,
                ["finite", "infinite"],
                NO_CHAIN,
            ),
        },
    );
    // Beside a `language` column, the times are for another question.
    let seconds = header
        .iter()
        .position(|name| name.ends_with("seconds"))
        .filter(|_| header[verdict] != "language");

    let mut cases = Vec::new();
    for (line, number) in lines {
        let cells: Vec<&str> = line.split('\t').collect();
        ensure!(
            cells.len() == header.len(),
            "{place}:{number}: expected {} columns",
            header.len()
        );
        let (name, expected, baseline) = (
            cells[file],
            cells[verdict],
            seconds.map_or("-", |at| cells[at]),
        );
        if ![yes, no, "open"].contains(&expected) {
            bail!("{place}:{number}: the verdict `{expected}` is not {yes}, {no} or open");
        }
        if !["-", "timeout", "crash", "undecided"].contains(&baseline)
            && !baseline.parse().is_ok_and(f64::is_finite)
        {
            bail!(
                "{place}:{number}: the baseline `{baseline}` is not a number, -, timeout, crash or undecided"
            );
        }
        if name.contains(only) {
            let path = folder.join(name);
            cases.push(Case {
                name: name.into(),
                path,
                expected: expected.into(),
                flags,
                baseline: baseline.into(),
            });
        }
    }
    ensure!(!cases.is_empty(), "{place} lists no file to run");
    Ok(cases)
}

pub fn verdicts(bench: &Bench, cases: &[Case]) -> Result<Vec<String>> {
    let (mut faults, mut certified) = (Vec::new(), 0);
    head(&["File", "Expected", "Verdict"]);
    for Case {
        name,
        path,
        expected,
        flags,
        ..
    } in cases
    {
        let run = bench.measure(path, flags)?;
        println!("| {name} | {expected} | {} |", run.verdict);
        certified += usize::from(run.certified());
        let lost = run.verdict == "unknown" && expected != "open";
        faults.extend(
            run.fault(name, expected)
                .or(lost.then(|| run.complaint(name, expected))),
        );
    }
    println!("\nCertified: {certified} of {}", cases.len());
    Ok(faults)
}

pub fn speed(bench: &Bench, cases: &[Case]) -> Result<Vec<String>> {
    let mut runs: Vec<(&Case, Measurement)> = Vec::new();
    head(&[
        "File",
        "Verdict",
        "Prove s",
        "Check s",
        "Peak MB",
        "Bytes",
        "Baseline s",
        "Times faster",
    ]);
    for case in cases {
        let run = bench.measure(&case.path, case.flags)?;
        let ratio = ratio(case, &run).map_or("-".into(), |ratio| format!("{ratio:.1}"));
        println!(
            "| {case} | {} | {} | {} | {ratio} |",
            run.verdict,
            run.cost_cells(),
            case.baseline
        );
        runs.push((case, run));
    }

    println!(
        "\n- Certified: {} of {}",
        runs.iter().filter(|(_, run)| run.certified()).count(),
        runs.len()
    );
    for (case, run) in runs
        .iter()
        .filter(|(case, run)| case.expected == "open" || !run.certified())
    {
        println!("- {}", run.complaint(&case.name, &case.expected));
    }
    extremes(&runs);
    for limit in [1.0, 10.0] {
        println!(
            "- Files over {limit} s: {}",
            runs.iter().filter(|(_, run)| run.seconds() > limit).count()
        );
    }
    against_baseline(&runs);
    Ok(runs
        .iter()
        .filter_map(|(case, run)| run.fault(&case.name, &case.expected))
        .collect())
}

fn ratio(case: &Case, run: &Measurement) -> Option<f64> {
    case.baseline
        .parse::<f64>()
        .ok()
        .filter(|_| run.certified())
        .map(|baseline| baseline / run.seconds())
}

fn against_baseline(runs: &[(&Case, Measurement)]) {
    let fair = runs.iter().filter(|(case, _)| {
        case.baseline
            .parse()
            .is_ok_and(|it: f64| it >= FAIR_BASELINE)
    });
    let ratios: Vec<(f64, &Case)> = fair
        .clone()
        .filter_map(|(case, run)| Some((ratio(case, run)?, *case)))
        .collect();
    let (total, certified) = (fair.count(), ratios.len());
    println!(
        "- Files with a baseline of {FAIR_BASELINE} s or more: {total}, of which {certified} certified"
    );
    if let Some((least, case)) = ratios.iter().min_by(|a, b| a.0.total_cmp(&b.0)) {
        let mean =
            (ratios.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / certified as f64).exp();
        println!("- Times faster on those, geometric mean: {mean:.1}");
        println!("- Times faster on those, least: {least:.1} ({})", case.name);
        println!(
            "- Slower than the baseline: {}",
            ratios.iter().filter(|(ratio, _)| *ratio < 1.0).count()
        );
    }
}

pub fn chains(bench: &Bench, cases: &[Case]) -> Result<Vec<String>> {
    let (mut faults, mut missing, mut extras, mut times) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let (mut infinite, mut by_default) = (0, 0);
    head(&[
        "File",
        "Chain by auto",
        "Extra s for auto",
        "Chain by require",
        "Prove s",
        "Check s",
        "Peak MB",
        "Bytes",
    ]);
    for case @ Case {
        name,
        path,
        expected,
        ..
    } in cases
    {
        let (skip, auto) = (
            bench.measure(path, NO_CHAIN)?,
            bench.measure(path, &["--chain=auto"])?,
        );
        faults.extend(
            [&skip, &auto]
                .into_iter()
                .filter_map(|run| run.fault(name, expected)),
        );
        let extra = auto.seconds() - skip.seconds();
        extras.push((extra, case));
        if skip.verdict != "infinite" && expected != "infinite" {
            continue;
        }

        let require = bench.measure(path, &["--chain=require"])?;
        faults.extend(require.fault(name, expected));
        println!(
            "| {name} | {} | {extra:.3} | {} | {} |",
            auto.chain_cell(),
            require.chain_cell(),
            require.cost_cells()
        );
        infinite += 1;
        by_default += usize::from(auto.chain);
        match require.chain {
            true => times.push((require.seconds(), case)),
            false => missing.push(format!("- No chain for {name}: {}", require.message)),
        }
    }
    println!(
        "\n- Chains with --chain require: {} of {infinite} infinite files",
        times.len()
    );
    println!("- Chains with --chain auto: {by_default} of {infinite}");
    greatest("Slowest chain, s", times);
    greatest("Most time added by --chain auto, s", extras);
    missing.iter().for_each(|line| println!("{line}"));
    Ok(faults)
}
