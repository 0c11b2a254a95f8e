//! Large context-free grammars, long members, and `list`.

use crate::agreement::files;
use crate::measure::Bench;
use crate::table::{greatest, head};
use anyhow::Result;
use itertools::Itertools;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

const EXPRESSIONS: &str = "E -> E + E | E '*' E | - E | ( E ) | n\n";
const BRACKETS: [&str; 2] = ["S -> ( S ) S | ε", "S -> S S | ( S ) | ε"];

/// Infinite languages, each with about this many rules.
fn grammars(rules: usize) -> [(&'static str, String); 4] {
    let (mut rng, levels, names) = (fastrand::Rng::with_seed(1), rules / 2 - 1, rules / 5);
    let ring = (0..rules - 1).map(|i| format!("N{i} -> a N{} b\n", (i + 1) % (rules - 1)));
    let precedence = (0..levels).map(|i| format!("E{i} -> E{i} op{i} E{0}\nE{i} -> E{0}\n", i + 1));
    let lexicon = (2..rules).map(|i| format!("W -> 'w{i}'\n"));
    let mut symbol = |name| {
        if rng.bool() || name == 0 {
            format!("t{}", rng.usize(..40))
        } else {
            format!("N{}", rng.usize(..names))
        }
    };
    let random = (0..rules).map(|i| {
        format!(
            "N{} -> {}\n",
            i / 5,
            (0..3).map(|_| symbol(i % 5)).join(" ")
        )
    });
    [
        ("one ring", String::from_iter(ring) + "N0 -> c\n"),
        (
            "levels of precedence",
            String::from_iter(precedence) + &format!("E{levels} -> n\nE{levels} -> ( E0 )\n"),
        ),
        (
            "a lexicon",
            format!("S -> W S\nS -> W\n{}", String::from_iter(lexicon)),
        ),
        ("random", String::from_iter(random)),
    ]
}

/// Words of so many letters, for an even number, and whether each is an expression.
fn words(letters: usize) -> [(&'static str, String, bool); 5] {
    let (sum, nested) = (
        "n + ".repeat(letters / 2 - 1),
        "( n * ".repeat(letters / 4 - 1),
    );
    let closing = " )".repeat(letters / 4 - 1);
    [
        ("one long sum", format!("{sum}- n"), true),
        ("nested products", format!("{nested}- n + n{closing}"), true),
        ("a sum that ends in +", format!("{sum}n +"), false),
        ("a sum with a ( too many", format!("( {sum}n"), false),
        (
            "products with a ) too many",
            format!("{nested}n + n ){closing}"),
            false,
        ),
    ]
}

fn write(bench: &Bench, text: &str) -> Result<PathBuf> {
    let path = bench.scratch.path().join("generated.cfg");
    Ok(std::fs::write(&path, text).map(|()| path)?)
}

/// Prints the cells of one run of `list`. Gives its lines, the time to the first, and its exit status.
fn list(
    bench: &Bench,
    name: &str,
    grammar: &Path,
    limit: usize,
) -> Result<(usize, Option<f64>, Option<i32>)> {
    let mut command = Command::new(&bench.programs.prover);
    command.arg("list").arg(grammar).args([
        format!("--limit={limit}"),
        format!("--timeout={}", bench.timeout),
    ]);
    let (start, mut child) = (
        Instant::now(),
        command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?,
    );
    let lines = child
        .stdout
        .take()
        .into_iter()
        .flat_map(|out| BufReader::new(out).split(b'\n'));
    let times = Vec::from_iter(lines.map(|_| start.elapsed().as_secs_f64()));
    let (usage, seconds) = (child.wait4()?, start.elapsed().as_secs_f64());
    let (first, peak) = (
        times.first().map_or("-".into(), |it| format!("{it:.3}")),
        usage.rusage.maxrss / 1_000_000,
    );
    println!(
        "| {name} | {} | {} | {first} | {seconds:.3} | {peak} |",
        times.len(),
        usage.status.code() == Some(3)
    );
    Ok((times.len(), times.first().copied(), usage.status.code()))
}

/// Returns the faults that it found.
pub fn run(
    bench: &Bench,
    folder: Option<&Path>,
    [rules, letters, limit]: [usize; 3],
) -> Result<Vec<String>> {
    let mut faults = Vec::new();
    head(&["Grammar", "Chain", "Prove s", "Check s", "Peak MB", "Bytes"]);
    for (name, text) in grammars(rules) {
        let run = bench.measure(&write(bench, &text)?, &["--chain=require"])?;
        println!("| {name} | {} | {} |", run.chain_cell(), run.cost_cells());
        faults.extend(run.fault(name, "infinite"));
    }
    println!();
    head(&["Word", "Member", "Prove s", "Check s", "Peak MB", "Bytes"]);
    for (name, word, is_in) in words(letters) {
        let run = bench.measure(&write(bench, EXPRESSIONS)?, &[&format!("--member={word}")])?;
        println!(
            "| {name} | {} | {} |",
            if run.certified() {
                (!run.empty).to_string()
            } else {
                "-".into()
            },
            run.cost_cells()
        );
        faults.extend(
            run.fault(name, "finite")
                .or((run.certified() && run.empty == is_in).then(|| format!("{name}: wrong"))),
        );
    }
    println!();
    head(&["List", "Lines", "Cut", "First line s", "Total s", "Peak MB"]);
    for text in BRACKETS {
        let (lines, _, status) = list(
            bench,
            &text.replace('|', "\\|"),
            &write(bench, text)?,
            limit,
        )?;
        faults.extend(
            (status != Some(3) && lines != limit).then(|| format!("{text}: {lines} lines")),
        );
    }
    let mut firsts = Vec::new();
    for path in folder.map_or(Ok(Vec::new()), |folder| {
        files(folder, &["hog", "hrs", "inf"], "")
    })? {
        let name = path.file_name().unwrap_or_default().display().to_string();
        let (_, first, status) = list(bench, &name, &path, 20)?;
        faults.extend(
            (!matches!(status, Some(0 | 3)))
                .then(|| format!("{name}: `list` ends with {status:?}")),
        );
        firsts.extend(first.map(|first| (first, name)));
    }
    println!();
    greatest("Slowest first line in the folder, s", firsts);
    Ok(faults)
}
