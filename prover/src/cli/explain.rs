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
        let format = self.report_format()?;
        if let Some(path) = &self.output {
            output::spare(path, std::slice::from_ref(&self.certificate))?;
        }
        let report = hopump::explain(&read_theorem(&self.certificate)?, format);

        let Some(path) = &self.output else {
            say(report);
            return Ok(());
        };
        files::write(path, report.as_bytes())?;
        if format == ReportFormat::Coq && !suits_coq(path) {
            let file = shown(path);
            let rule = "letters, digits, _ and ' before .v, with a letter or _ first";
            warn(format_args!(
                "note: {file}: coqc needs a file name with only {rule}\n"
            ));
        }
        Ok(())
    }

    fn report_format(&self) -> Result<ReportFormat, Failure> {
        match self.format {
            Format::Latex if self.body => Ok(ReportFormat::LatexBody),
            Format::Latex => Ok(ReportFormat::Latex),
            _ if self.body => Err(Failure::error("--body needs --format latex")),
            Format::Text => Ok(ReportFormat::Text),
            Format::Html => Ok(ReportFormat::Html),
            Format::Coq => Ok(ReportFormat::Coq),
        }
    }
}

/// Coq names a module after its file, so the stem must be an identifier.
fn suits_coq(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_str();
    let Some(stem) = name.and_then(|name| name.strip_suffix(".v")) else {
        return false;
    };
    let may_begin = |c: char| c.is_alphabetic() || c == '_';
    let may_continue = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    stem.starts_with(may_begin) && stem.chars().all(may_continue)
}
