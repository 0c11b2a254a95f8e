//! Holds the process to its time limit, where nothing else looks at the clock.
//!
//! A search stops by itself. Reading a large grammar and preparing it for a search do not, so a
//! thread waits beside them.

use super::memory::Ending;
use hopump_check::cli::files::uninterrupted;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// The process gets this much longer. So a search can say for itself where it has stopped, and a
/// small file gets the same error under any limit.
const GRACE: Duration = Duration::from_millis(200);

/// Ends the process when its time is up, unless it has been dropped by then.
pub struct Deadline {
    cancel: Sender<()>,
    thread: Option<JoinHandle<()>>,
}

impl Deadline {
    pub fn at(end: Instant, ending: Ending) -> Self {
        let (cancel, cancelled) = mpsc::channel();
        let wait = move || {
            let left = (end + GRACE).saturating_duration_since(Instant::now());
            if cancelled.recv_timeout(left) == Err(RecvTimeoutError::Timeout) {
                std::process::exit(ending());
            }
        };
        // The thread inherits the blocked signals. If it cannot start, the search still stops.
        let thread = uninterrupted(|| thread::Builder::new().spawn(wait)).ok();
        Deadline { cancel, thread }
    }
}

impl Drop for Deadline {
    /// If the thread is already ending the process, this never returns. So no file and no second
    /// verdict is begun.
    fn drop(&mut self) {
        _ = self.cancel.send(());
        if let Some(thread) = self.thread.take() {
            _ = thread.join();
        }
    }
}
