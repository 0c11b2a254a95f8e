//! `hopump list`.

use super::input;
use super::limits::LimitFlags;
use super::memory::Watch;
use clap::{ValueEnum, ValueHint};
use hopump::SampleError;
use hopump_check::cli::console::warn;
use hopump_check::cli::failure::{Failure, Kind};
use hopump_check::cli::reading::Reading;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  hopump list g.cfg                         Print the 20 shortest words
  hopump list g.hog --limit 5               Print the five smallest trees
  hopump list g.cfg --outside 'a* b*'       Print the shortest words that do not match

Exit status: 0 done, 2 bad usage, unreadable file, bad grammar or bad question, 3 a limit has cut the list.";

const CUT: &str = "the list is cut";

/// Print the smallest words or trees of a language, in order of size. No certificate comes with them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("property", |flag| flag.hide(true)))]
pub struct List {
    /// A word grammar, or a file in the .hog, .hrs or .inf format
    #[arg(value_name = "GRAMMAR", value_hint = ValueHint::FilePath)]
    grammar: PathBuf,
    /// Stop after this many
    #[arg(long, value_name = "N", default_value_t = 20)]
    limit: usize,
    /// How to print each [default: word for a word grammar, and else term]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Term,
    Word,
}

impl List {
    pub fn run(&self) -> Result<(), Failure> {
        let cut = |cause: &dyn std::fmt::Display| {
            Failure::unknown(format!("{CUT}: {cause}")).at(&self.grammar)
        };
        let out_of_memory = cut(&self.limits.memory_reached()).message;
        let ending = move || {
            warn(format_args!("limit: {out_of_memory}\n"));
            Kind::Unknown as i32
        };
        let watch = Watch::start(self.limits.memory, Box::new(ending));
        let input = input::read(&self.grammar, &self.reading)?;
        let grammar = &input.source.grammar;
        if grammar
            .question
            .as_ref()
            .is_some_and(|question| question.kind.is_property())
        {
            return Err(Failure::error(
                "a property is about one tree, so there is no language to list",
            )
            .at(&self.grammar));
        }
        input::print_notes(&self.grammar, &input);

        let as_words = self
            .format
            .map_or(grammar.is_of_words(), |format| format == Format::Word);
        let (mut writer, mut failure) = (hopump::TreeWriter::new(grammar, as_words), None);
        let listed = hopump::list(grammar, self.limit, &self.limits.options(), |tree| {
            failure = match writer.write(tree) {
                Ok(line) => {
                    // The memory limit must not end the process in the middle of a line.
                    let _held = watch.ending();
                    match io::stdout().write_all((line + "\n").as_bytes()) {
                        Ok(()) => return ControlFlow::Continue(()),
                        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => None,
                        Err(error) => Some(Failure::error(format!(
                            "cannot write to standard output: {error}"
                        ))),
                    }
                }
                Err(error @ SampleError::TooLarge(_)) => Some(cut(&error)),
                Err(error) => {
                    Some(Failure::error(format!("{error}; pass --format term")).at(&self.grammar))
                }
            };
            ControlFlow::Break(())
        });
        watch.ending().take();
        failure.map_or_else(|| listed.map_err(|limit| cut(&limit)), Err)
    }
}
