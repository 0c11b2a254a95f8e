//! The flags that limit a search, and the report of a limit that is reached.

use super::memory::LEAST_MB;
use hopump::Options;
use hopump_check::cli::console::warn;
use hopump_check::cli::failure::Kind;
use std::time::{Duration, Instant};

/// Thirty years are as good as for ever, and no clock overflows on them.
const LONGEST_SECONDS: f64 = 1e9;

#[derive(clap::Args, Clone)]
pub struct LimitFlags {
    /// Give up on a grammar after this long, which includes reading it
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    #[arg(default_value_t = Options::default().timeout.as_secs_f64())]
    pub timeout: f64,
    /// Give up on a grammar that needs more memory than this
    #[arg(long, value_name = "MB", value_parser = megabytes)]
    #[arg(default_value_t = Options::default().memory_mb)]
    pub memory: u64,
}

impl LimitFlags {
    /// For a run that began at this time.
    pub fn options(&self, started: Instant) -> Options {
        let mut options = Options::default();
        options.started = Some(started);
        options.timeout = Duration::from_secs_f64(self.timeout);
        options.memory_mb = self.memory;
        options
    }

    /// When the time is up for a run that began at this time.
    pub fn end(&self, started: Instant) -> Instant {
        started + Duration::from_secs_f64(self.timeout)
    }

    pub fn time_reached(&self, activity: &str) -> String {
        format!(
            "the time limit of {} s was reached while {activity}",
            self.timeout
        )
    }

    pub fn memory_reached(&self) -> String {
        format!("the memory limit of {} MB was reached", self.memory)
    }
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    match text.parse::<f64>() {
        // `abs` turns -0 into 0.
        Ok(seconds) if seconds >= 0.0 && seconds.is_finite() => {
            Ok(seconds.abs().min(LONGEST_SECONDS))
        }
        _ => Err("expected a number of seconds, such as 60 or 0.5"),
    }
}

fn megabytes(text: &str) -> Result<u64, String> {
    match text.parse() {
        Ok(limit) if limit >= LEAST_MB => Ok(limit),
        _ => Err(format!(
            "expected a whole number of megabytes, and the program needs at least {LEAST_MB}"
        )),
    }
}

/// Gives the exit status. Only `prove` ends in `unknown`: for the other commands, the same status
/// is a limit.
pub fn report_limit(message: &str) -> i32 {
    warn(format_args!("limit: {message}\n"));
    Kind::Unknown as i32
}
