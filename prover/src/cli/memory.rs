//! Holds the process to its memory limit.
//!
//! A search measures its memory only between steps, and one step can double a table. Reading and
//! checking do not measure at all. So a thread watches, and ends the process just short of the
//! limit.

use hopump_check::cli::files::uninterrupted;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

/// The least limit. The program itself and the margin take about half of it.
pub const LEAST_MB: u64 = 16;

const BYTES_PER_MB: u64 = 1_000_000;

/// The process may still grow between the last measurement and its end. So it is ended this many
/// bytes, and this fraction of the limit, early. A wider margin gives up on searches that would
/// fit.
const MARGIN_BYTES: u64 = 3_000_000;
const MARGIN_DIVISOR: u64 = 50;

/// No process fills memory faster than this, so the next measurement can wait until the rest could
/// have been filled.
const BYTES_PER_MICROSECOND: u64 = 10_000;

/// Near the limit, a shorter wait would take a whole core, and a longer one a wider margin.
const SHORTEST_WAIT: Duration = Duration::from_micros(100);

/// Says how the run has ended, and gives the exit status.
pub type Ending = Box<dyn FnOnce() -> i32 + Send>;

/// A handle on the watching thread.
#[derive(Clone)]
pub struct Watch(Arc<Mutex<Option<Ending>>>);

impl Watch {
    pub fn start(limit_mb: u64, ending: Ending) -> Self {
        let limit = limit_mb.saturating_mul(BYTES_PER_MB);
        let most_bytes = (limit - limit / MARGIN_DIVISOR).saturating_sub(MARGIN_BYTES);
        let watch = Watch(Arc::new(Mutex::new(Some(ending))));
        let watcher = watch.clone();
        // The thread inherits the blocked signals, so it takes none while a file is being written.
        // If it cannot start, the search still measures its own memory.
        _ = uninterrupted(|| thread::Builder::new().spawn(move || watcher.run(most_bytes)));
        watch
    }

    /// What happens at the limit. While this is held the process is not ended, so a file can be
    /// written.
    pub fn ending(&self) -> MutexGuard<'_, Option<Ending>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// From now on, the limit does not end the process.
    pub fn stop(&self) {
        *self.ending() = None;
    }

    fn run(&self, most_bytes: u64) {
        while let Some(stats) = memory_stats::memory_stats() {
            let Some(room) = most_bytes.checked_sub(stats.physical_mem as u64) else {
                self.end_process();
                return;
            };
            let time_to_fill = Duration::from_micros(room / BYTES_PER_MICROSECOND);
            thread::sleep(time_to_fill.max(SHORTEST_WAIT));
        }
    }

    /// Returns only if the watch has been stopped.
    fn end_process(&self) {
        // The lock is held to the end, so that the main thread begins no file and no second
        // verdict.
        let mut held = self.ending();
        if let Some(ending) = held.take() {
            std::process::exit(ending());
        }
    }
}
