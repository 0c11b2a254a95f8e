//! The flags of `hopump prove`, and where they send certificates.

use crate::cli::limits::LimitFlags;
use clap::{ValueEnum, ValueHint};
use hopump::{ChainMode, Options};
use hopump_check::cli::reading::Reading;
use std::ffi::{OsStr, OsString};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  hopump prove g.hog                       Write g.hopc, and print the checked theorem
  hopump prove g.cfg --member 'a a b b'    Decide whether a word grammar has this word. Also write g.hog
  hopump prove g.abnf --start host --tight Find the greatest length of a host
  hopump prove g.abnf --within '.*:::.*'   Decide whether some word has three colons in a row
  hopump prove g.hog --count a --tight     Bound the number of a's as closely as possible
  hopump prove g.hrs --choice br,or        Read the terminals br and or as choice
  hopump prove g.hog --outside 'a* b*'     Show that every word is in a*b*, or that some word is not
  hopump prove g.hog --member 'a (b e)'    Decide whether the grammar has this tree
  hopump prove g.hrs --property            Decide whether the file's automaton accepts the scheme's tree
  hopump prove *.inf -o proofs --json      Prove many grammars on all cores

Exit status: 0 certified, whatever the answer, 2 bad usage, unreadable file, bad grammar or bad question,
3 unknown. Without a certificate, no file is written.";

/// Decide grammars, and write a checked certificate for each
#[derive(clap::Args, Clone)]
#[command(after_help = EXAMPLES)]
pub struct Prove {
    /// Word grammars (plain, ABNF, EBNF or GBNF), or files in the .hog, .hrs or .inf format
    #[arg(required = true, value_name = "GRAMMAR", value_hint = ValueHint::FilePath)]
    pub grammars: Vec<PathBuf>,
    /// The certificate, or a folder for the certificates [default: NAME.hopc beside each grammar]
    #[arg(short, long, value_name = "FILE|DIR", value_hint = ValueHint::AnyPath)]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    /// Whether to go on from a pump to a strict chain: within a fixed amount of work, or fail, or
    /// not
    #[arg(long, value_name = "MODE", default_value = "auto")]
    pub chain: Chain,
    /// For a finite language, go on to the least bound that can be proved in time
    #[arg(long)]
    pub tight: bool,
    #[command(flatten)]
    pub limits: LimitFlags,
    /// How many grammars to work on at once [default: the number of cores]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
    /// Set for each process of a batch.
    #[arg(long, hide = true)]
    pub in_batch: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Chain {
    Auto,
    Require,
    Skip,
}

impl Prove {
    /// The folder that `-o` names. It need not exist yet.
    pub fn folder(&self) -> Option<&Path> {
        let output = self.output.as_deref()?;
        let ends_in_separator = output.to_string_lossy().ends_with(std::path::is_separator);
        if self.grammars.len() > 1 || output.is_dir() || ends_in_separator {
            Some(output)
        } else {
            None
        }
    }

    /// Where a grammar's certificate goes.
    pub fn target(&self, grammar: &Path) -> PathBuf {
        let beside = grammar.with_extension("hopc");
        match self.folder() {
            Some(folder) => folder.join(beside.file_name().unwrap_or_default()),
            None => self.output.clone().unwrap_or(beside),
        }
    }

    pub fn search_options(&self, started: Instant) -> Options {
        let mut options = self.limits.options(started);
        options.chain = match self.chain {
            Chain::Auto => ChainMode::Auto,
            Chain::Require => ChainMode::Require,
            Chain::Skip => ChainMode::Skip,
        };
        options.tight = self.tight;
        options
    }

    /// The arguments that prove one of the grammars as this command would.
    pub fn arguments_for(&self, grammar: &Path) -> Vec<OsString> {
        let chain = self.chain.to_possible_value().expect("no mode is hidden");
        let mut arguments = vec![
            "prove".into(),
            "--in-batch".into(),
            with_value("--chain", chain.get_name()),
            with_value("--timeout", self.limits.timeout.to_string()),
            with_value("--memory", self.limits.memory.to_string()),
        ];
        if self.tight {
            arguments.push("--tight".into());
        }
        if self.json {
            arguments.push("--json".into());
        }
        for (flag, value) in self.reading.flags() {
            match value {
                Some(value) => arguments.push(with_value(flag, value)),
                None => arguments.push(flag.into()),
            }
        }
        if let Some(folder) = self.folder() {
            // The empty last part leaves a separator at the end, which marks a folder.
            arguments.push(with_value("--output", folder.join("")));
        }
        arguments.push("--".into());
        arguments.push(grammar.into());
        arguments
    }
}

/// `--flag=value`, as one argument, so that the value may begin with a hyphen.
fn with_value(flag: &str, value: impl AsRef<OsStr>) -> OsString {
    let mut argument = OsString::from(flag);
    argument.push("=");
    argument.push(value);
    argument
}
