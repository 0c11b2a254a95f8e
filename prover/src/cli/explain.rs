//! `hopump explain`.

use super::output;
use clap::{ValueEnum, ValueHint};
use hopump::ReportFormat;
use hopump_check::cli::console::{say, shown, warn};
use hopump_check::cli::failure::Failure;
use hopump_check::cli::files;
use hopump_check::cli::judge::read_theorem;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  hopump explain g.hopc                                   Read the proof in a terminal
  hopump explain g.hopc --format html -o g.html           Write one self-contained page
  hopump explain g.hopc --format latex --body -o g.tex    Write an appendix for a paper
  hopump explain g.hopc --format coq -o g.v               Write the theorem for Coq to check";

/// Check a certificate, and report on its theorem and its proof
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Explain {
    /// The certificate to report on
    #[arg(value_name = "CERT", value_hint = ValueHint::FilePath)]
    certificate: PathBuf,
    /// The kind of report
    #[arg(long, default_value = "text")]
    format: Format,
    /// With --format latex, give only the body of the document
    #[arg(long)]
    body: bool,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Latex,
    Html,
    Coq,
}

impl Explain {
    pub fn run(&self) -> Result<(), Failure> {
        let format = match (self.format, self.body) {
            (Format::Text, false) => ReportFormat::Text,
            (Format::Html, false) => ReportFormat::Html,
            (Format::Coq, false) => ReportFormat::Coq,
            (Format::Latex, false) => ReportFormat::Latex,
            (Format::Latex, true) => ReportFormat::LatexBody,
            (_, true) => return Err(Failure::error("--body needs --format latex")),
        };
        if let Some(path) = &self.output {
            output::spare(path, std::slice::from_ref(&self.certificate))?;
        }
        let report = hopump::explain(&read_theorem(&self.certificate)?, format);
        match &self.output {
            Some(path) => files::write(path, report.as_bytes())?,
            None => say(report),
        }
        if let Some(path) = self
            .output
            .as_ref()
            .filter(|it| format == ReportFormat::Coq && !suits_coq(it))
        {
            let rule = "letters, digits, _ and ' before .v, with a letter or _ first";
            warn(format_args!(
                "note: {}: coqc needs a file name with only {rule}\n",
                shown(path)
            ));
        }
        Ok(())
    }
}

/// Coq makes a module's name of the file's.
fn suits_coq(path: &Path) -> bool {
    let stem = path
        .file_name()
        .and_then(|name| name.to_str()?.strip_suffix(".v"))
        .unwrap_or_default();
    stem.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && stem
            .chars()
            .all(|it| it.is_alphanumeric() || it == '_' || it == '\'')
}
