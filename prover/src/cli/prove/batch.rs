//! `hopump prove` on many grammars.
//!
//! Each grammar gets a process of its own, so that the memory limit holds for each alone, and a
//! crash or the system's killing of one costs no other its certificate. The results are printed in
//! the order of the grammars, whichever finishes first.

use super::child::{self, CERTIFIED};
use super::clashes;
use super::flags::Prove;
use super::progress::StatusLine;
use hopump_check::cli::console::{say, shown, warn};
use hopump_check::cli::failure::{Failure, Kind};
use hopump_check::cli::outcome::Outcome;
use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::Output;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

/// While nothing finishes, the status line is drawn this often. That is soon enough to look alive,
/// and too seldom to cost anything.
const REDRAW: Duration = Duration::from_millis(250);

/// What has become of the grammar at this position on the command line.
struct Finished {
    position: usize,
    result: Result<Output, Failure>,
}

/// The grammars, from which each worker thread takes the next.
struct Queue<'a> {
    prove: &'a Prove,
    clashes: Vec<Option<Failure>>,
    next: AtomicUsize,
}

#[derive(Default)]
struct Tally {
    certified: usize,
    unknown: usize,
    failed: usize,
}

/// Returns the exit status.
pub fn run(prove: &Prove) -> i32 {
    let total = prove.grammars.len();
    let workers = jobs(prove).min(total);
    let queue = &Queue {
        prove,
        clashes: clashes::find(prove),
        next: AtomicUsize::new(0),
    };

    let tally = thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for _ in 0..workers {
            let sender = sender.clone();
            scope.spawn(move || queue.work(&sender));
        }
        drop(sender);
        report_in_order(prove, &receiver)
    });

    let Tally {
        certified,
        unknown,
        failed,
    } = tally;
    let summary =
        format!("{total} grammars: {certified} certified, {unknown} unknown, {failed} failed\n");
    if prove.json {
        warn(summary);
    } else {
        say(summary);
    }
    tally.exit_status()
}

fn jobs(prove: &Prove) -> usize {
    match prove.jobs {
        Some(jobs) => jobs.get(),
        None => thread::available_parallelism().map_or(1, NonZeroUsize::get),
    }
}

impl Queue<'_> {
    /// Proves one grammar after another until none is left.
    fn work(&self, sender: &Sender<Finished>) {
        loop {
            let position = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(grammar) = self.prove.grammars.get(position) else {
                return;
            };
            let result = match &self.clashes[position] {
                Some(clash) => Err(clash.clone()),
                None => child::run(self.prove, grammar),
            };
            _ = sender.send(Finished { position, result });
        }
    }
}

fn report_in_order(prove: &Prove, receiver: &Receiver<Finished>) -> Tally {
    let total = prove.grammars.len();
    let status_line = StatusLine::new();
    let mut tally = Tally::default();
    // The results that have come and are not yet printed, by position.
    let mut waiting = BTreeMap::new();

    for (position, grammar) in prove.grammars.iter().enumerate() {
        let result = loop {
            if let Some(result) = waiting.remove(&position) {
                break result;
            }
            let done = position + waiting.len();
            let awaited = shown(grammar);
            status_line.show(&format!("{done} of {total} done, waiting for {awaited}"));
            match receiver.recv_timeout(REDRAW) {
                Ok(finished) => {
                    waiting.insert(finished.position, finished.result);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => unreachable!("each position is sent once"),
            }
        };
        status_line.clear();
        let status = report(prove, grammar, result);
        tally.count(status);
    }
    tally
}

/// Prints what has become of one grammar, and gives its exit status.
fn report(prove: &Prove, grammar: &Path, result: Result<Output, Failure>) -> Option<i32> {
    let output = match result {
        Ok(output) => output,
        Err(failure) => return Some(prove.report(&Outcome::failed(grammar, failure))),
    };
    warn(String::from_utf8_lossy(&output.stderr));

    // A blank line parts one theorem from the next.
    let theorem = String::from_utf8_lossy(&output.stdout);
    let gap = if prove.json || theorem.is_empty() {
        ""
    } else {
        "\n"
    };
    say(format_args!("{theorem}{gap}"));
    output.status.code()
}

impl Tally {
    fn count(&mut self, status: Option<i32>) {
        if status == Some(CERTIFIED) {
            self.certified += 1;
        } else if status == Some(Kind::Unknown as i32) {
            self.unknown += 1;
        } else {
            self.failed += 1;
        }
    }

    /// An error outranks `unknown`.
    fn exit_status(&self) -> i32 {
        if self.failed > 0 {
            Kind::Error as i32
        } else if self.unknown > 0 {
            Kind::Unknown as i32
        } else {
            CERTIFIED
        }
    }
}
