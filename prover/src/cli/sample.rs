//! `hopump sample`.

use clap::{ValueEnum, ValueHint};
use hopump::{Claim, SampleError, SampleFormat};
use hopump_check::cli::console::say;
use hopump_check::cli::failure::Failure;
use hopump_check::cli::judge::read_theorem;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  hopump sample g.hopc --index 2                        Print the tree after two rounds of the pump
  hopump sample g.hopc --index 6 --format size          Count the nodes of a tree too large to print
  hopump sample g.hopc --index 1 --chain --format svg   Draw the second tree of the chain
  hopump sample g.hopc --index 6 --format svg --cut 63  Draw the top of a tree too large to draw
  hopump sample finite.hopc --index 0                   Print the witness of a bound, or a counterexample";

/// Check a certificate, and print one of the trees that it promises
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Sample {
    /// A certificate with a pump, a witness or a counterexample
    #[arg(value_name = "CERT", value_hint = ValueHint::FilePath)]
    certificate: PathBuf,
    /// Which tree, from 0: the tree of C[D^I[t]]. A witness or a counterexample is tree 0
    #[arg(long, value_name = "I")]
    index: u64,
    /// Count along the chain: the tree of C[D^(j+I·k)[t]]
    #[arg(long)]
    chain: bool,
    /// How to print the tree [default: word for a word grammar, and else term]
    #[arg(long)]
    format: Option<Format>,
    /// With --format dot or svg, draw at most N nodes from the root down, and mark what is cut off
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    cut: Option<u16>,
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
        let format = match (self.format.unwrap_or(Format::Term), self.cut) {
            (Format::Term, None) => SampleFormat::Term,
            (Format::Word, None) => SampleFormat::Word,
            (Format::Size, None) => SampleFormat::Size,
            (Format::Dot, most) => most.map_or(SampleFormat::Dot, SampleFormat::CutDot),
            (Format::Svg, most) => most.map_or(SampleFormat::Svg, SampleFormat::CutSvg),
            (_, Some(_)) => return Err(Failure::error("--cut needs --format dot or svg")),
        };
        let theorem = read_theorem(&self.certificate)?;
        let format = if self.format.is_none() && theorem.grammar().is_of_words() {
            SampleFormat::Word
        } else {
            format
        };
        let has_one_tree = theorem.witness().is_some() || theorem.claim() == Claim::Violated;
        let which = match theorem.claim() {
            Claim::Infinite | Claim::Chain if self.chain => hopump::Sample::Chain(self.index),
            Claim::Infinite | Claim::Chain => hopump::Sample::Pump(self.index),
            _ if has_one_tree && (self.chain || self.index > 0) => {
                let cause = "the certificate has no pump, and only one tree; ask for --index 0, without --chain";
                return Err(Failure::error(cause).at(&self.certificate));
            }
            _ => hopump::Sample::Witness,
        };
        let text = hopump::sample(&theorem, which, format).map_err(|error| match error {
            SampleError::TooLarge(_) => Failure::unknown(error).at(&self.certificate),
            _ => Failure::error(error).at(&self.certificate),
        })?;
        say(format_args!("{text}\n"));
        Ok(())
    }
}
