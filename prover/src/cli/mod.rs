//! The command line of `hopump`.

mod archive;
mod completions;
mod convert;
mod deadline;
mod explain;
mod input;
mod limits;
mod list;
mod memory;
mod output;
mod prove;
mod sample;

use clap::{CommandFactory, Parser, Subcommand};
use hopump_check::cli::failure::Kind;
use hopump_check::cli::outcome::{Style, exit};
use limits::report_limit;

const EXAMPLES: &str = "\
Examples:
  hopump prove g.hog                     Decide g.hog, and write the certificate g.hopc
  hopump-check g.hopc --grammar g.hog    Check it with the independent checker
  hopump list g.cfg                      Print the shortest words of a context-free grammar
  hopump sample g.hopc --index 2         Print a tree of the pump
  hopump explain g.hopc                  Show the pump in terms of the grammar's rules
  hopump archive g.hopc -o proofs        Make a folder to deposit with a paper

Exit status: 0 done, 1 the certificate given is invalid, 2 bad usage, unreadable file or bad grammar,
3 unknown, or a limit was reached.";

/// Decides whether a higher-order grammar's language is finite or infinite, and writes a
/// certificate
#[derive(Parser)]
#[command(name = "hopump", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Prove(prove::Prove),
    List(list::List),
    Sample(sample::Sample),
    Explain(explain::Explain),
    Convert(convert::Convert),
    Archive(archive::Archive),
    Completions(completions::Completions),
}

pub fn main() -> ! {
    let Arguments { command } = hopump_check::cli::parse();
    let done = match command {
        Command::Prove(prove) => std::process::exit(prove.run()),
        Command::List(list) => list.run(),
        Command::Sample(sample) => sample.run(),
        Command::Explain(explain) => explain.run(),
        Command::Convert(convert) => convert.run(),
        Command::Archive(archive) => archive.run(),
        Command::Completions(completions) => completions.run(Arguments::command()),
    };
    match done {
        Ok(()) => std::process::exit(0),
        Err(failure) if failure.kind == Kind::Unknown => {
            std::process::exit(report_limit(&failure.message))
        }
        Err(failure) => exit(failure, Style::Text),
    }
}
