//! `hopump prove` on many grammars.
//!
//! Each grammar gets a process of its own, so that the memory limit holds for each alone, and a crash or
//! the system's killing of one costs no other its certificate.

use super::flags::Prove;
use super::progress::StatusLine;
use hopump_check::cli::console::{say, shown, warn};
use hopump_check::cli::failure::{Failure, Kind};
use hopump_check::cli::files;
use hopump_check::cli::outcome::Outcome;
use std::collections::{BTreeMap, HashMap};
use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

#[derive(Default)]
struct Tally {
    certified: usize,
    unknown: usize,
    failed: usize,
}

/// Returns the exit status: an error outranks `unknown`.
pub fn run(prove: &Prove) -> i32 {
    let total = prove.grammars.len();
    let jobs = prove
        .jobs
        .or(thread::available_parallelism().ok())
        .map_or(1, NonZeroUsize::get);
    let clearances = clearances(prove);
    let next = AtomicUsize::new(0);
    let mut tally = Tally::default();

    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for _ in 0..jobs.min(total) {
            let (sender, next, clearances) = (sender.clone(), &next, &clearances);
            scope.spawn(move || {
                loop {
                    let position = next.fetch_add(1, Ordering::Relaxed);
                    let Some(grammar) = prove.grammars.get(position) else {
                        break;
                    };
                    _ = sender.send((
                        position,
                        clearances[position]
                            .clone()
                            .and_then(|()| child(prove, grammar)),
                    ));
                }
            });
        }
        drop(sender);

        let status = StatusLine::new();
        let mut finished = BTreeMap::new();
        for (position, grammar) in prove.grammars.iter().enumerate() {
            let result = loop {
                if let Some(result) = finished.remove(&position) {
                    break result;
                }
                let done = position + finished.len();
                status.show(&format!(
                    "{done} of {total} done, waiting for {}",
                    shown(grammar)
                ));
                match receiver.recv_timeout(Duration::from_millis(250)) {
                    Ok((position, result)) => _ = finished.insert(position, result),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => {
                        unreachable!("each position is sent once")
                    }
                }
            };
            status.clear();
            tally.report(grammar, result, prove.json);
        }
    });

    let Tally {
        certified,
        unknown,
        failed,
    } = tally;
    let summary =
        format!("{total} grammars: {certified} certified, {unknown} unknown, {failed} failed\n");
    if prove.json {
        warn(summary)
    } else {
        say(summary)
    }
    match (failed, unknown) {
        (1.., _) => Kind::Error as i32,
        (0, 1..) => Kind::Unknown as i32,
        (0, 0) => 0,
    }
}

/// For each grammar, whether its certificate can be written without harm to another's files.
fn clearances(prove: &Prove) -> Vec<Result<(), Failure>> {
    let inputs: HashMap<_, _> = prove
        .grammars
        .iter()
        .filter_map(|grammar| Some((files::identity(grammar)?, grammar)))
        .collect();
    let places: Vec<PathBuf> = prove
        .grammars
        .iter()
        .map(|grammar| resolved(&prove.target(grammar)))
        .collect();
    let mut writers: HashMap<&Path, Vec<&Path>> = HashMap::new();
    for (place, grammar) in places
        .iter()
        .zip(&prove.grammars)
        .filter(|(_, grammar)| grammar.exists())
    {
        writers.entry(place).or_default().push(grammar);
    }

    let clearance = |(grammar, place): (&PathBuf, &PathBuf)| {
        let (target, own) = (prove.target(grammar), files::identity(grammar));
        if let Some(&input) = files::identity(&target).and_then(|identity| inputs.get(&identity)) {
            // A certificate among the inputs has a better error coming.
            if input != grammar {
                files::spare(&target, std::slice::from_ref(input))?;
            }
        }
        let mut rivals = writers.get(place.as_path()).into_iter().flatten();
        match rivals.find(|rival| own.is_some() && files::identity(rival) != own) {
            Some(rival) => {
                let clash = format!(
                    "this grammar and {} would both write {}",
                    shown(rival),
                    shown(&target)
                );
                Err(Failure::error(clash).at(grammar))
            }
            None => Ok(()),
        }
    };
    prove.grammars.iter().zip(&places).map(clearance).collect()
}

/// One spelling for a file that may not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let in_folder = || {
        Some(
            Path::new(".")
                .join(path.parent()?)
                .canonicalize()
                .ok()?
                .join(path.file_name()?),
        )
    };
    path.canonicalize()
        .ok()
        .or_else(in_folder)
        .unwrap_or_else(|| path.into())
}

fn child(prove: &Prove, grammar: &Path) -> Result<Output, Failure> {
    let output = own_program()
        .and_then(|mut program| program.args(prove.arguments_for(grammar)).output())
        .map_err(|error| Failure::error(format!("cannot start a process: {error}")).at(grammar))?;
    match output.status.code() {
        Some(0 | 2 | 3) => Ok(output),
        _ => {
            let cause = String::from_utf8_lossy(&output.stderr);
            let message = format!("the search ended abnormally ({})\n{cause}", output.status);
            Err(Failure::unknown(message.trim_end()).at(grammar))
        }
    }
}

/// Linux keeps the running program under this name, even after its file has been replaced or removed.
#[cfg(target_os = "linux")]
fn own_program() -> io::Result<Command> {
    let mut program = Command::new("/proc/self/exe");
    std::os::unix::process::CommandExt::arg0(&mut program, "hopump");
    Ok(program)
}

#[cfg(not(target_os = "linux"))]
fn own_program() -> io::Result<Command> {
    std::env::current_exe().map(Command::new)
}

/// Where the system allows it, a batch that is killed takes its searches with it, and `ps` names them.
pub fn join_parent() {
    #[cfg(target_os = "linux")]
    let _ = (
        nix::sys::prctl::set_pdeathsig(nix::sys::signal::Signal::SIGTERM),
        nix::sys::prctl::set_name(c"hopump"),
    );
}

impl Tally {
    fn report(&mut self, grammar: &Path, result: Result<Output, Failure>, json: bool) {
        let code = match result {
            Ok(Output {
                status,
                stdout,
                stderr,
            }) => {
                warn(String::from_utf8_lossy(&stderr));
                let gap = if json || stdout.is_empty() { "" } else { "\n" };
                say(format_args!("{}{gap}", String::from_utf8_lossy(&stdout)));
                status.code()
            }
            Err(failure) => {
                let code = failure.kind as i32;
                Outcome::failed(grammar, failure).print(json, false);
                Some(code)
            }
        };
        match code {
            Some(0) => self.certified += 1,
            Some(3) => self.unknown += 1,
            _ => self.failed += 1,
        }
    }
}
