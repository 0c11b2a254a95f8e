//! `hopump sample`.

use clap::{ValueEnum, ValueHint};
use hopump::{SampleError, SampleFormat};
use hopump_check::cli::console::say;
use hopump_check::cli::failure::Failure;
use hopump_check::cli::judge::read_theorem;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  hopump sample g.hopc --index 2                       Print the tree after two rounds of the pump
  hopump sample g.hopc --index 6 --format size         Count the nodes of a tree too large to print
  hopump sample g.hopc --index 1 --chain --format svg  Draw the second tree of the chain";

/// Check a certificate, and print one of the trees that it promises
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Sample {
    /// A certificate for an infinite language
    #[arg(value_name = "CERT", value_hint = ValueHint::FilePath)]
    certificate: PathBuf,
    /// Which tree, from 0: the tree of C[D^I[t]]
    #[arg(long, value_name = "I")]
    index: u64,
    /// Count along the chain: the tree of C[D^(j+I·k)[t]]
    #[arg(long)]
    chain: bool,
    /// How to print the tree
    #[arg(long, default_value = "term")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Term,
    Word,
    Size,
    Dot,
    Svg,
}

impl Sample {
    pub fn run(&self) -> Result<(), Failure> {
        let theorem = read_theorem(&self.certificate)?;
        let which =
            if self.chain { hopump::Sample::Chain(self.index) } else { hopump::Sample::Pump(self.index) };
        let format = match self.format {
            Format::Term => SampleFormat::Term,
            Format::Word => SampleFormat::Word,
            Format::Size => SampleFormat::Size,
            Format::Dot => SampleFormat::Dot,
            Format::Svg => SampleFormat::Svg,
        };
        let text = hopump::sample(&theorem, which, format).map_err(|error| match error {
            SampleError::TooLarge(_) => Failure::unknown(error).at(&self.certificate),
            _ => Failure::error(error).at(&self.certificate),
        })?;
        say(format_args!("{text}\n"));
        Ok(())
    }
}
