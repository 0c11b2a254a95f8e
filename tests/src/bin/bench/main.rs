//! The benchmark. It runs the release programs as a user does, and prints Markdown tables.

mod agreement;
mod cases;
mod corpus;
mod growth;
mod hard;
mod letters;
mod measure;
mod memory;
mod random;
mod standards;
mod table;
mod verified;
mod words;

use anyhow::{Result, ensure};
use cases::Asked;
use clap::{Parser, Subcommand};
use hopump_tests::programs::Programs;
use measure::Bench;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

/// Measures hopump and its checkers. Fails on a wrong verdict, a rejected certificate or an error
#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    mode: Mode,
    /// Only files or families whose name contains this
    #[arg(long, global = true, default_value = "")]
    only: String,
    /// Seconds for each search
    #[arg(long, global = true, default_value_t = 60.0)]
    timeout: f64,
    /// Take the median of this many runs for each time
    #[arg(long, global = true, default_value = "1")]
    runs: NonZeroUsize,
    /// In `speed`, `verdicts` and `verified`, ask each file's `--property`
    #[arg(long, global = true)]
    property: bool,
    /// The Cargo profile of the programs
    #[arg(long, global = true, default_value = "release")]
    profile: String,
}

#[derive(Subcommand)]
enum Mode {
    /// Time, memory and certificate size for each file of FOLDER/expected.tsv, against its baseline
    Speed { folder: PathBuf },
    /// Verdicts only. Here `unknown` fails too, unless the file is `open`
    Verdicts { folder: PathBuf },
    /// Which infinite files get a chain, and what `--chain auto` costs
    Chains { folder: PathBuf },
    /// Compares hopump-verified with hopump-check on the certificates in some folders
    Agree {
        #[arg(required = true)]
        folders: Vec<PathBuf>,
        /// Take one certificate in this many
        #[arg(long, default_value = "1")]
        every: NonZeroUsize,
    },
    /// Time and memory of hopump-verified for each file of FOLDER/expected.tsv, against
    /// hopump-check
    Verified { folder: PathBuf },
    /// The time that coqc takes on the export of each certificate or grammar in a folder
    Export { folder: PathBuf },
    /// Time and memory on generated families
    Growth {
        #[arg(long, value_delimiter = ',', default_value = "500,5000,50000")]
        #[arg(value_parser = clap::value_parser!(u32).range(3..))]
        rules: Vec<u32>,
    },
    /// The families that are plain to a reader and hard for a search, at several sizes
    Hard {
        /// In place of each family's own. A family skips those that are too small for it
        #[arg(long, value_delimiter = ',')]
        sizes: Vec<usize>,
    },
    /// `--count x` for each letter x of each large file of FOLDER/expected.tsv
    Letters {
        folder: PathBuf,
        /// Only files that are larger than this
        #[arg(long, value_name = "BYTES", default_value_t = 8000)]
        over: usize,
    },
    /// Large context-free grammars, long members, and `list`, also on each file of FOLDER
    Words(words::Workload),
    /// Lengths and words of the grammars that standards publish, against a folder's answers
    Standards(standards::Selection),
    /// Seeded random grammars
    Random(random::Draw),
    /// Peak memory against `--memory`. A peak above the limit fails
    Memory {
        #[arg(long, value_delimiter = ',', default_value = "16,20,100,500")]
        limits: Vec<u32>,
    },
}

fn main() {
    if let Err(error) = run(Arguments::parse()) {
        eprintln!("error: {error:#}");
        std::process::exit(1);
    }
}

fn run(arguments: Arguments) -> Result<()> {
    eprintln!(
        "Building the programs in the {} profile.",
        arguments.profile
    );
    let bench = Bench {
        programs: Programs::build(&arguments.profile),
        scratch: tempfile::tempdir()?,
        timeout: arguments.timeout,
        runs: arguments.runs,
    };
    let only = &arguments.only;
    let asked = if arguments.property {
        Asked::Property
    } else {
        Asked::Language
    };
    let cases = |folder: &Path| cases::listed(folder, only, asked);
    let languages = |folder: &Path| cases::listed(folder, only, Asked::Language);

    let faults = match &arguments.mode {
        Mode::Speed { folder } => corpus::speed(&bench, &cases(folder)?),
        Mode::Verdicts { folder } => corpus::verdicts(&bench, &cases(folder)?),
        Mode::Chains { folder } => corpus::chains(&bench, &languages(folder)?),
        Mode::Agree { folders, every } => agreement::run(&bench, folders, only, *every),
        Mode::Verified { folder } => verified::speed(&bench, &cases(folder)?),
        Mode::Export { folder } => verified::export(&bench, folder, only),
        Mode::Growth { rules } => growth::run(&bench, rules, only),
        Mode::Hard { sizes } => hard::run(&bench, sizes, only),
        Mode::Letters { folder, over } => letters::run(&bench, &languages(folder)?, *over),
        Mode::Words(workload) => words::run(&bench, workload),
        Mode::Standards(selection) => standards::run(&bench, selection, only),
        Mode::Random(draw) => random::run(&bench, draw),
        Mode::Memory { limits } => memory::run(&bench, limits),
    }?;
    ensure!(
        faults.is_empty(),
        "{} failed:\n{}",
        faults.len(),
        faults.join("\n")
    );
    Ok(())
}
