//! Holds the process to its memory limit.
//!
//! A search looks at its memory only between steps, and one step can double a table. Reading and checking
//! do not look at all. So a thread watches, and ends the process just short of the limit.

use hopump_check::cli::files::uninterrupted;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// The least limit. The program itself and the margin take about half of it.
pub const LEAST_MB: u64 = 16;

/// What may still be taken between the last look and the end: these bytes, and this part of the limit.
const MARGIN: u64 = 3_000_000;
const MARGIN_DIVISOR: u64 = 50;

/// No process fills memory faster than this, so a look can wait until the rest could have been filled.
const BYTES_PER_MICROSECOND: u64 = 10_000;
const SHORTEST_WAIT: Duration = Duration::from_micros(100);

/// Says how the run has ended, and gives the exit status.
pub type Ending = Box<dyn FnOnce() -> i32 + Send>;

#[derive(Clone)]
pub struct Watch(Arc<Mutex<Option<Ending>>>);

impl Watch {
    pub fn start(limit_mb: u64, ending: Ending) -> Self {
        let limit = limit_mb.saturating_mul(1_000_000);
        let most = (limit - limit / MARGIN_DIVISOR).saturating_sub(MARGIN);
        let watch = Watch(Arc::new(Mutex::new(Some(ending))));
        let watcher = watch.clone();
        // The thread inherits the signals that are held back. Without it, the search still looks for itself.
        _ = uninterrupted(|| std::thread::Builder::new().spawn(move || watcher.run(most)));
        watch
    }

    /// While this is held the process is not ended, so a file can be written. `None` ends the watch.
    pub fn ending(&self) -> MutexGuard<'_, Option<Ending>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn run(&self, most: u64) {
        while let Some(stats) = memory_stats::memory_stats() {
            let Some(room) = most.checked_sub(stats.physical_mem as u64) else {
                let mut held = self.ending();
                return held
                    .take()
                    .map_or((), |ending| std::process::exit(ending()));
            };
            std::thread::sleep(
                SHORTEST_WAIT.max(Duration::from_micros(room / BYTES_PER_MICROSECOND)),
            );
        }
    }
}
