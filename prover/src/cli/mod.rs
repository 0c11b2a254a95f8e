//! The command line of `hopump`.

mod batch;
mod completions;
mod convert;
mod output;
mod progress;
mod prove;

use clap::{Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  hopump prove g.hog                     Decide g.hog, and write the certificate g.hopc
  hopump-check g.hopc --grammar g.hog    Check it with the independent checker
  hopump sample g.hopc --index 2         Print a tree of the pump
  hopump explain g.hopc                  Show the pump in terms of the grammar's rules
  hopump archive g.hopc -o proofs        Make a folder to deposit with a paper

Exit status: 0 done, 1 the certificate given is invalid, 2 bad usage, unreadable file or bad grammar,
3 unknown, or a limit was reached.";

/// Decides whether a higher-order grammar's language is finite or infinite, and writes a certificate
#[derive(Parser)]
#[command(name = "hopump", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Prove(prove::Prove),
    Convert(convert::Convert),
    Completions(completions::Completions),
}

pub fn main() -> ! {
    let Arguments { command } = hopump_check::cli::parse();
    let done = match command {
        Command::Prove(prove) => std::process::exit(prove.run()),
        Command::Convert(convert) => convert.run(),
        Command::Completions(completions) => completions.run(),
    };
    match done {
        Ok(()) => std::process::exit(0),
        Err(failure) => failure.exit(false),
    }
}
