//! Large context-free grammars, long members, and `list`.

use crate::cases::{file_name, files};
use crate::measure::{Bench, Faults};
use crate::table::{greatest, head};
use anyhow::{Context, Result};
use fastrand::Rng;
use itertools::Itertools;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

const EXPRESSIONS: &str = "E -> E + E | E '*' E | - E | ( E ) | n\n";

/// One language, by an unambiguous grammar and by an ambiguous one.
const BRACKETS: [&str; 2] = ["S -> ( S ) S | ε", "S -> S S | ( S ) | ε"];

/// The shape of the random grammar.
const RULES_PER_NAME: usize = 5;
const SYMBOLS_PER_RULE: usize = 3;
const TERMINALS: usize = 40;

/// The lines that are listed of each file of a folder, where the wait for the first matters most.
const FIRST_LINES: usize = 20;

/// The exit status of a list that a limit has cut.
const CUT: i32 = 3;

#[derive(clap::Args)]
pub struct Workload {
    folder: Option<PathBuf>,
    #[arg(long, default_value_t = 5000, value_parser = clap::value_parser!(u32).range(10..))]
    rules: u32,
    /// The length of each member, rounded down to a multiple of 4
    #[arg(long, default_value_t = 200, value_parser = clap::value_parser!(u32).range(4..))]
    letters: u32,
    /// The words that are listed of each grammar of brackets
    #[arg(long, default_value_t = 10_000)]
    limit: u32,
}

fn ring(rules: usize) -> String {
    let names = rules - 1;
    let links: String = (0..names)
        .map(|name| format!("N{name} -> a N{} b\n", (name + 1) % names))
        .collect();
    links + "N0 -> c\n"
}

fn precedence(rules: usize) -> String {
    let levels = rules / 2 - 1;
    let mut text = String::new();
    for level in 0..levels {
        let next = level + 1;
        text += &format!("E{level} -> E{level} op{level} E{next}\nE{level} -> E{next}\n");
    }
    text + &format!("E{levels} -> n\nE{levels} -> ( E0 )\n")
}

fn lexicon(rules: usize) -> String {
    let entries: String = (2..rules).map(|word| format!("W -> 'w{word}'\n")).collect();
    format!("S -> W S\nS -> W\n{entries}")
}

fn random(rules: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let names = rules / RULES_PER_NAME;
    let mut text = String::new();
    for rule in 0..names * RULES_PER_NAME {
        // The first rule of each name has terminals alone, so that every name derives a word.
        let is_first = rule % RULES_PER_NAME == 0;
        let symbol = |_| {
            if rng.bool() || is_first {
                format!("t{}", rng.usize(..TERMINALS))
            } else {
                format!("N{}", rng.usize(..names))
            }
        };
        let right = (0..SYMBOLS_PER_RULE).map(symbol).join(" ");
        text += &format!("N{} -> {right}\n", rule / RULES_PER_NAME);
    }
    text
}

/// Words of so many letters, for a multiple of 4, and whether each is an expression.
fn words(letters: usize) -> [(&'static str, String, bool); 5] {
    let sum = "n + ".repeat(letters / 2 - 1);
    let opening = "( n * ".repeat(letters / 4 - 1);
    let closing = " )".repeat(letters / 4 - 1);
    [
        ("one long sum", format!("{sum}- n"), true),
        (
            "nested products",
            format!("{opening}- n + n{closing}"),
            true,
        ),
        ("a sum that ends in +", format!("{sum}n +"), false),
        ("a sum with a ( too many", format!("( {sum}n"), false),
        (
            "products with a ) too many",
            format!("{opening}n + n ){closing}"),
            false,
        ),
    ]
}

fn write(bench: &Bench, text: &str) -> Result<PathBuf> {
    let path = bench.scratch.path().join("generated.cfg");
    std::fs::write(&path, text)?;
    Ok(path)
}

/// One run of `list`.
struct Listing {
    lines: usize,
    seconds_to_first: Option<f64>,
    status: Option<i32>,
}

/// Runs `list`, and prints its row.
fn list(bench: &Bench, name: &str, grammar: &Path, limit: usize) -> Result<Listing> {
    let mut command = Command::new(&bench.programs.prover);
    command
        .arg("list")
        .arg(grammar)
        .arg(format!("--limit={limit}"))
        .arg(format!("--timeout={}", bench.timeout))
        .stdout(Stdio::piped())
        .stderr(Stdio::null());

    let start = Instant::now();
    let mut child = command.spawn()?;
    let output = child.stdout.take().context("`list` has no output")?;
    let arrivals: Vec<f64> = BufReader::new(output)
        .split(b'\n')
        .map(|_| start.elapsed().as_secs_f64())
        .collect();
    let usage = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();

    let lines = arrivals.len();
    let seconds_to_first = arrivals.first().copied();
    let status = usage.status.code();
    let is_cut = status == Some(CUT);
    let first = seconds_to_first.map_or("-".into(), |seconds| format!("{seconds:.3}"));
    let peak_mb = usage.rusage.maxrss / 1_000_000;
    println!("| {name} | {lines} | {is_cut} | {first} | {seconds:.3} | {peak_mb} |");
    Ok(Listing {
        lines,
        seconds_to_first,
        status,
    })
}

/// Four infinite languages, each with about this many rules.
fn large_grammars(bench: &Bench, rules: usize, faults: &mut Faults) -> Result<()> {
    head(&["Grammar", "Chain", "Prove s", "Check s", "Peak MB", "Bytes"]);
    for (name, text) in [
        ("one ring", ring(rules)),
        ("levels of precedence", precedence(rules)),
        ("a lexicon", lexicon(rules)),
        ("random", random(rules)),
    ] {
        let run = bench.measure(&write(bench, &text)?, &["--chain=require"])?;
        println!("| {name} | {} | {} |", run.chain_cell(), run.cost_cells());
        run.compare(name, "infinite", faults);
    }
    Ok(())
}

fn long_members(bench: &Bench, letters: usize, faults: &mut Faults) -> Result<()> {
    head(&["Word", "Member", "Prove s", "Check s", "Peak MB", "Bytes"]);
    for (name, word, is_expression) in words(letters) {
        let run = bench.measure(&write(bench, EXPRESSIONS)?, &[&format!("--member={word}")])?;
        let is_member = !run.empty;
        let answer = if run.certified() {
            is_member.to_string()
        } else {
            "-".into()
        };
        println!("| {name} | {answer} | {} |", run.cost_cells());
        if run.contradicts("finite") {
            faults.push(run.complaint(name, "finite"));
        } else if run.certified() && is_member != is_expression {
            faults.push(format!("{name}: wrong"));
        }
    }
    Ok(())
}

fn lists(bench: &Bench, limit: usize, folder: Option<&Path>, faults: &mut Faults) -> Result<()> {
    head(&["List", "Lines", "Cut", "First line s", "Total s", "Peak MB"]);
    for text in BRACKETS {
        let name = text.replace('|', "\\|");
        let Listing { lines, status, .. } = list(bench, &name, &write(bench, text)?, limit)?;
        if status != Some(CUT) && lines != limit {
            faults.push(format!("{text}: {lines} lines"));
        }
    }

    let paths = match folder {
        Some(folder) => files(folder, &["hog", "hrs", "inf"], "")?,
        None => Vec::new(),
    };
    let mut waits = Vec::new();
    for path in paths {
        let name = file_name(&path);
        let listing = list(bench, &name, &path, FIRST_LINES)?;
        if !matches!(listing.status, Some(0 | CUT)) {
            faults.push(format!("{name}: `list` ends with {:?}", listing.status));
        }
        if let Some(seconds) = listing.seconds_to_first {
            waits.push((seconds, name));
        }
    }
    println!();
    greatest("Slowest first line in the folder, s", waits);
    Ok(())
}

pub fn run(bench: &Bench, workload: &Workload) -> Result<Faults> {
    let rules = workload.rules as usize / RULES_PER_NAME * RULES_PER_NAME;
    let letters = workload.letters as usize / 4 * 4;
    let folder = workload.folder.as_deref();

    let mut faults = Faults::new();
    large_grammars(bench, rules, &mut faults)?;
    println!();
    long_members(bench, letters, &mut faults)?;
    println!();
    lists(bench, workload.limit as usize, folder, &mut faults)?;
    Ok(faults)
}
