//! `hopump sample`.

use clap::{ValueEnum, ValueHint};
use hopump::{SampleError, SampleFormat, Theorem};
use hopump_check::cli::console::say;
use hopump_check::cli::failure::Failure;
use hopump_check::cli::judge::read_theorem;
use hopump_kernel::theorem::Conclusion;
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
        let asked_format = self.asked_format()?;
        let theorem = read_theorem(&self.certificate)?;
        let format = match asked_format {
            Some(format) => format,
            None if theorem.grammar().is_of_words() => SampleFormat::Word,
            None => SampleFormat::Term,
        };

        let which = self.which_tree(&theorem)?;
        let text = hopump::sample(&theorem, which, format).map_err(|error| match error {
            SampleError::TooLarge(_) => Failure::unknown(error).at(&self.certificate),
            _ => Failure::error(error).at(&self.certificate),
        })?;
        say(format_args!("{text}\n"));
        Ok(())
    }

    /// What `--format` and `--cut` ask for, if they are given.
    fn asked_format(&self) -> Result<Option<SampleFormat>, Failure> {
        let format = match (self.format, self.cut) {
            (None, None) => return Ok(None),
            (Some(Format::Term), None) => SampleFormat::Term,
            (Some(Format::Word), None) => SampleFormat::Word,
            (Some(Format::Size), None) => SampleFormat::Size,
            (Some(Format::Dot), None) => SampleFormat::Dot,
            (Some(Format::Svg), None) => SampleFormat::Svg,
            (Some(Format::Dot), Some(nodes)) => SampleFormat::CutDot(nodes),
            (Some(Format::Svg), Some(nodes)) => SampleFormat::CutSvg(nodes),
            (_, Some(_)) => return Err(Failure::error("--cut needs --format dot or svg")),
        };
        Ok(Some(format))
    }

    fn which_tree(&self, theorem: &Theorem) -> Result<hopump::Sample, Failure> {
        let has_one_tree = match theorem.conclusion() {
            Conclusion::Infinite | Conclusion::Chain => return Ok(self.tree_of_pump()),
            Conclusion::AtMost(_) | Conclusion::Bounded | Conclusion::Empty => {
                theorem.witness().is_some()
            }
            Conclusion::Violated => true,
            Conclusion::Holds => false,
        };
        if has_one_tree && (self.chain || self.index > 0) {
            let cause = "the certificate has no pump, and only one tree; \
                         ask for --index 0, without --chain";
            return Err(Failure::error(cause).at(&self.certificate));
        }
        // If there is no tree at all, `hopump::sample` says why.
        Ok(hopump::Sample::Witness)
    }

    fn tree_of_pump(&self) -> hopump::Sample {
        if self.chain {
            hopump::Sample::Chain(self.index)
        } else {
            hopump::Sample::Pump(self.index)
        }
    }
}
