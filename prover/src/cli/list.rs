//! `hopump list`.

use super::deadline::Deadline;
use super::input;
use super::limits::{LimitFlags, report_limit};
use super::memory::Watch;
use clap::{ValueEnum, ValueHint};
use hopump::{SampleError, TreeNotation};
use hopump_check::cli::console::{shown, warn};
use hopump_check::cli::failure::Failure;
use hopump_check::cli::reading::Reading;
use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  hopump list g.cfg                         Print the 20 shortest words
  hopump list g.hog --limit 5               Print the five smallest trees
  hopump list g.cfg --outside 'a* b*'       Print the shortest words that do not match

Exit status: 0 done, 2 bad usage, unreadable file, bad grammar or bad question, 3 a limit has cut the list.";

/// Print the smallest words or trees of a language, in order of size. No certificate comes with
/// them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("property", |flag| flag.hide(true)))]
pub struct List {
    /// A word grammar (plain, ABNF, EBNF or GBNF), or a file in the .hog, .hrs or .inf format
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

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Term,
    Word,
}

/// Why printing has ended before the list.
enum Stop {
    /// No one reads on, as in `hopump list g.cfg | head`. That is no failure.
    PipeClosed,
    Failed(Failure),
}

impl List {
    pub fn run(&self) -> Result<(), Failure> {
        let out_of_memory = self.cut(self.limits.memory_reached());
        let ending = move || report_limit(&out_of_memory.message);
        let watch = Watch::start(self.limits.memory, Box::new(ending));

        let started = Instant::now();
        let mut deadline = Some(self.deadline(started));
        let source = input::read(&self.grammar, &self.reading)?;
        let grammar = &source.grammar;
        if grammar.asks_property() {
            let cause = "a property is about one tree, so there is no language to list";
            return Err(Failure::error(cause).at(&self.grammar));
        }
        input::print_notes(&self.grammar, &source);

        let notation = match self.format {
            Some(Format::Word) => TreeNotation::Word,
            Some(Format::Term) => TreeNotation::Term,
            None if grammar.is_of_words() => TreeNotation::Word,
            None => TreeNotation::Term,
        };
        let mut writer = hopump::TreeWriter::new(grammar, notation);
        let mut stop = None;
        let mut is_empty = self.limit > 0;
        let listed = hopump::list(grammar, self.limit, &self.limits.options(started), |tree| {
            // From here on the search stops by itself, and a slow reader of the list may hold it up.
            deadline = None;
            is_empty = false;
            let printed = match writer.write(tree) {
                Ok(line) => print_line(line, &watch),
                Err(error) => Err(Stop::Failed(self.unwritable(error))),
            };
            match printed {
                Ok(()) => ControlFlow::Continue(()),
                Err(cause) => {
                    stop = Some(cause);
                    ControlFlow::Break(())
                }
            }
        });
        drop(deadline);
        watch.stop();

        if is_empty && listed.is_ok() {
            let file = shown(&self.grammar);
            warn(format_args!("note: {file}: there is nothing to list\n"));
        }
        match stop {
            Some(Stop::Failed(failure)) => Err(failure),
            Some(Stop::PipeClosed) | None => listed.map_err(|limit| self.cut(limit)),
        }
    }

    fn deadline(&self, started: Instant) -> Deadline {
        let out_of_time = self.cut(
            self.limits
                .time_reached("reading the grammar or looking for its first tree"),
        );
        let ending = move || report_limit(&out_of_time.message);
        Deadline::at(self.limits.end(started), Box::new(ending))
    }

    /// The failure for a tree that cannot be written as asked.
    fn unwritable(&self, error: SampleError) -> Failure {
        match error {
            SampleError::TooLarge(_) => self.cut(error),
            _ => Failure::error(format!("{error}; pass --format term")).at(&self.grammar),
        }
    }

    fn cut(&self, cause: impl Display) -> Failure {
        Failure::unknown(format!("the list is cut: {cause}")).at(&self.grammar)
    }
}

fn print_line(line: String, watch: &Watch) -> Result<(), Stop> {
    // The memory limit must not end the process in the middle of a line.
    let _held = watch.ending();
    match io::stdout().write_all((line + "\n").as_bytes()) {
        Ok(()) => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(Stop::PipeClosed),
        Err(error) => {
            let cause = format!("cannot write to standard output: {error}");
            Err(Stop::Failed(Failure::error(cause)))
        }
    }
}
