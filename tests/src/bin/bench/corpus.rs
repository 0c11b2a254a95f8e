//! The modes `verdicts`, `speed` and `chains`, which take a folder with an `expected.tsv`.

use crate::cases::{Asked, Case};
use crate::measure::{Bench, Faults, Measurement, NO_CHAIN, extremes};
use crate::table::{geometric_mean, greatest, head};
use anyhow::Result;

/// Below this many seconds, a baseline mostly measures the start of a process.
const FAIR_BASELINE: f64 = 0.1;

/// The summary counts the files that take more seconds than each of these.
const SLOW_SECONDS: [f64; 2] = [1.0, 10.0];

/// Measures the verdict alone, without a chain.
fn measure(bench: &Bench, case: &Case) -> Result<Measurement> {
    let flags = match case.asked {
        Asked::Language => NO_CHAIN,
        Asked::Property => &["--property"],
    };
    bench.measure(&case.path, flags)
}

pub fn verdicts(bench: &Bench, cases: &[Case]) -> Result<Faults> {
    let mut faults = Faults::new();
    let mut certified = 0;
    head(&["File", "Expected", "Verdict"]);
    for case in cases {
        let Case { name, expected, .. } = case;
        let run = measure(bench, case)?;
        println!("| {name} | {expected} | {} |", run.verdict);
        if run.certified() {
            certified += 1;
        }
        let is_lost = run.gave_up() && expected != "open";
        if is_lost || run.contradicts(expected) {
            faults.push(run.complaint(name, expected));
        }
    }
    println!("\nCertified: {certified} of {}", cases.len());
    Ok(faults)
}

pub fn speed(bench: &Bench, cases: &[Case]) -> Result<Faults> {
    let mut faults = Faults::new();
    let mut runs = Vec::new();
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
        let run = measure(bench, case)?;
        let ratio = times_faster(case, &run).map_or("-".into(), |ratio| format!("{ratio:.1}"));
        let costs = run.cost_cells();
        println!(
            "| {case} | {} | {costs} | {} | {ratio} |",
            run.verdict, case.baseline
        );
        run.compare(&case.name, &case.expected, &mut faults);
        runs.push((case, run));
    }

    let certified = runs.iter().filter(|(_, run)| run.certified()).count();
    println!("\n- Certified: {certified} of {}", runs.len());
    for (case, run) in &runs {
        if case.expected == "open" || !run.certified() {
            println!("- {}", run.complaint(&case.name, &case.expected));
        }
    }
    extremes(&runs);
    for limit in SLOW_SECONDS {
        let slow = runs.iter().filter(|(_, run)| run.seconds() > limit).count();
        println!("- Files over {limit} s: {slow}");
    }
    against_baseline(&runs);
    Ok(faults)
}

fn times_faster(case: &Case, run: &Measurement) -> Option<f64> {
    if !run.certified() {
        return None;
    }
    Some(case.baseline_seconds()? / run.seconds())
}

fn against_baseline(runs: &[(&Case, Measurement)]) {
    let mut fair = 0;
    let mut ratios = Vec::new();
    for (case, run) in runs {
        if case
            .baseline_seconds()
            .is_none_or(|seconds| seconds < FAIR_BASELINE)
        {
            continue;
        }
        fair += 1;
        if let Some(ratio) = times_faster(case, run) {
            ratios.push((ratio, case));
        }
    }
    println!(
        "- Files with a baseline of {FAIR_BASELINE} s or more: {fair}, of which {} certified",
        ratios.len()
    );

    let Some((least, case)) = ratios.iter().min_by(|a, b| a.0.total_cmp(&b.0)) else {
        return;
    };
    let mean = geometric_mean(ratios.iter().map(|&(ratio, _)| ratio));
    let slower = ratios.iter().filter(|&&(ratio, _)| ratio < 1.0).count();
    println!("- Times faster on those, geometric mean: {mean:.1}");
    println!("- Times faster on those, least: {least:.1} ({case})");
    println!("- Slower than the baseline: {slower}");
}

pub fn chains(bench: &Bench, cases: &[Case]) -> Result<Faults> {
    let mut faults = Faults::new();
    let mut extra_times = Vec::new();
    let mut chain_times = Vec::new();
    let mut missing = Vec::new();
    let mut by_default = 0;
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
    for case in cases {
        let Case { name, expected, .. } = case;
        let skip = bench.measure(&case.path, NO_CHAIN)?;
        skip.compare(name, expected, &mut faults);
        let auto = bench.measure(&case.path, &["--chain=auto"])?;
        auto.compare(name, expected, &mut faults);
        let extra = auto.seconds() - skip.seconds();
        extra_times.push((extra, case));
        if skip.verdict != "infinite" && expected != "infinite" {
            continue;
        }

        let require = bench.measure(&case.path, &["--chain=require"])?;
        require.compare(name, expected, &mut faults);
        println!(
            "| {name} | {} | {extra:.3} | {} | {} |",
            auto.chain_cell(),
            require.chain_cell(),
            require.cost_cells()
        );
        if auto.chain {
            by_default += 1;
        }
        if require.chain {
            chain_times.push((require.seconds(), case));
        } else {
            missing.push(format!("- No chain for {name}: {}", require.message));
        }
    }

    let on_demand = chain_times.len();
    let infinite = on_demand + missing.len();
    println!("\n- Chains with --chain require: {on_demand} of {infinite} infinite files");
    println!("- Chains with --chain auto: {by_default} of {infinite}");
    greatest("Slowest chain, s", chain_times);
    greatest("Most time added by --chain auto, s", extra_times);
    for line in missing {
        println!("{line}");
    }
    Ok(faults)
}
