//! The process that proves one grammar of a batch.

use super::flags::Prove;
use hopump_check::cli::failure::{Failure, Kind};
use std::io;
use std::path::Path;
use std::process::{Command, Output};

/// The exit status when each grammar has its certificate. `failure::Kind` has the others.
pub const CERTIFIED: i32 = 0;

/// The exit statuses with which `hopump prove` ends of its own accord.
const NORMAL_STATUSES: [i32; 3] = [CERTIFIED, Kind::Error as i32, Kind::Unknown as i32];

/// Runs the process to its end. A failure means that it could not say how it ended.
pub fn run(prove: &Prove, grammar: &Path) -> Result<Output, Failure> {
    let output = output_of(prove, grammar)
        .map_err(|error| Failure::error(format!("cannot start a process: {error}")).at(grammar))?;
    match output.status.code() {
        Some(status) if NORMAL_STATUSES.contains(&status) => Ok(output),
        _ => {
            let cause = String::from_utf8_lossy(&output.stderr);
            let message = format!("the search ended abnormally ({})\n{cause}", output.status);
            Err(Failure::unknown(message.trim_end()).at(grammar))
        }
    }
}

fn output_of(prove: &Prove, grammar: &Path) -> io::Result<Output> {
    own_program()?.args(prove.arguments_for(grammar)).output()
}

/// Linux keeps the running program under this name, even after its file has been replaced or
/// removed.
#[cfg(target_os = "linux")]
fn own_program() -> io::Result<Command> {
    use std::os::unix::process::CommandExt;

    let mut program = Command::new("/proc/self/exe");
    program.arg0("hopump");
    Ok(program)
}

#[cfg(not(target_os = "linux"))]
fn own_program() -> io::Result<Command> {
    std::env::current_exe().map(Command::new)
}

/// Called in the child. Where the system allows it, a batch that is killed takes its searches with
/// it, and `ps` names them.
pub fn tie_to_parent() {
    #[cfg(target_os = "linux")]
    {
        use nix::sys::prctl;
        use nix::sys::signal::Signal;

        _ = prctl::set_pdeathsig(Signal::SIGTERM);
        _ = prctl::set_name(c"hopump");
    }
}
