//! One line on a terminal that says what a long run is doing.

use hopump_check::cli::console::warn;
use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A longer line could wrap, and a carriage return would then not reach its start.
const WIDTH: usize = 78;

/// A run shorter than this shows nothing.
const QUIET: Duration = Duration::from_millis(500);

pub struct StatusLine {
    terminal: bool,
    start: Instant,
    drawn: AtomicBool,
}

impl StatusLine {
    pub fn new() -> Self {
        let terminal = std::io::stderr().is_terminal()
            && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        StatusLine {
            terminal,
            start: Instant::now(),
            drawn: AtomicBool::new(false),
        }
    }

    pub fn show(&self, status: &str) {
        if self.terminal && self.start.elapsed() >= QUIET {
            warn(format_args!("\r{status:WIDTH$.WIDTH$}"));
            self.drawn.store(true, Ordering::Relaxed);
        }
    }

    pub fn clear(&self) {
        if self.drawn.swap(false, Ordering::Relaxed) {
            warn(format_args!("\r{:WIDTH$}\r", ""));
        }
    }
}
