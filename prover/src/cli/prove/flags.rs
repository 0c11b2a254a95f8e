//! The flags of `hopump prove`, and where they send certificates.

use crate::cli::limits::LimitFlags;
use clap::{ValueEnum, ValueHint};
use hopump_check::cli::reading::Reading;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  hopump prove g.hog                       Write g.hopc, and print the checked theorem
  hopump prove g.cfg --member 'a a b b'    Decide whether a word grammar has this word. Also write g.hog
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
    /// Word grammars, or files in the .hog, .hrs or .inf format
    #[arg(required = true, value_name = "GRAMMAR", value_hint = ValueHint::FilePath)]
    pub grammars: Vec<PathBuf>,
    /// The certificate, or a folder for the certificates [default: NAME.hopc beside each grammar]
    #[arg(short, long, value_name = "FILE|DIR", value_hint = ValueHint::AnyPath)]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    /// Whether to go on from a pump to a strict chain: within a fixed amount of work, or fail, or not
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
        let marked = |path: &Path| path.to_string_lossy().ends_with(std::path::is_separator);
        self.output
            .as_deref()
            .filter(|path| self.grammars.len() > 1 || path.is_dir() || marked(path))
    }

    /// Where a grammar's certificate goes.
    pub fn target(&self, grammar: &Path) -> PathBuf {
        let beside = grammar.with_extension("hopc");
        match self.folder() {
            Some(folder) => folder.join(beside.file_name().unwrap_or_default()),
            None => self.output.clone().unwrap_or(beside),
        }
    }

    /// The arguments that prove one of the grammars as this command would.
    pub fn arguments_for(&self, grammar: &Path) -> Vec<std::ffi::OsString> {
        let chain = self.chain.to_possible_value().expect("no mode is hidden");
        let mut flags = vec![
            "prove".to_string(),
            "--in-batch".to_string(),
            format!("--chain={}", chain.get_name()),
            format!("--timeout={}", self.limits.timeout),
            format!("--memory={}", self.limits.memory),
        ];
        flags.extend(self.tight.then(|| "--tight".into()));
        flags.extend(self.json.then(|| "--json".into()));
        let mut arguments: Vec<_> = flags.into_iter().map(std::ffi::OsString::from).collect();
        arguments.extend(self.reading.flags().into_iter().map(|(flag, value)| {
            let value = value
                .iter()
                .flat_map(|value| ["=".as_ref(), value.as_os_str()]);
            [flag.as_ref()].into_iter().chain(value).collect()
        }));
        if let Some(folder) = self.folder() {
            // The empty last part leaves a separator at the end, which marks a folder.
            arguments.push(
                ["--output=".as_ref(), folder.join("").as_os_str()]
                    .into_iter()
                    .collect(),
            );
        }
        arguments.extend(["--".into(), grammar.into()]);
        arguments
    }
}
