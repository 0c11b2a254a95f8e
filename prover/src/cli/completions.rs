//! `hopump completions`. It covers the checker too, so that the checker needs no code for this.

use clap::CommandFactory;
use clap_complete::Shell;
use hopump_check::cli::console::say;
use hopump_check::cli::failure::Failure;
use std::collections::HashSet;

const EXAMPLES: &str = "\
Examples:
  source <(hopump completions bash)                          In ~/.bashrc, for both programs
  hopump completions fish | source                           In config.fish
  hopump completions zsh hopump-check > ~/.zfunc/_hopump-check   As a file, for one program";

/// Print shell completions for hopump and hopump-check
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell to complete in
    shell: Shell,
    /// Only this program
    #[arg(value_parser = ["hopump", "hopump-check"])]
    program: Option<String>,
}

impl Completions {
    pub fn run(&self, prover: clap::Command) -> Result<(), Failure> {
        let mut script = Vec::new();
        for mut command in [prover, hopump_check::cli::Arguments::command()] {
            let name = command.get_name().to_string();
            if self.program.as_ref().is_none_or(|program| *program == name) {
                clap_complete::generate(self.shell, &mut command, name, &mut script);
            }
        }
        say(without_repeated_using(&String::from_utf8_lossy(&script)));
        Ok(())
    }
}

/// PowerShell takes `using` only at the top of a script, so the second program's must go.
fn without_repeated_using(script: &str) -> String {
    let mut seen = HashSet::new();
    let mut kept = String::new();
    for line in script.split_inclusive('\n') {
        if line.starts_with("using ") && !seen.insert(line) {
            continue;
        }
        kept += line;
    }
    kept
}
