//! Printing, without panics.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

/// The exit status for any file that cannot be written.
const CANNOT_WRITE: i32 = 2;

/// A path as one line of text. A stranger's file name must not forge a line or drive the terminal.
pub fn shown(path: &Path) -> String {
    let escape = |c: char| {
        if c.is_control() {
            c.escape_default().to_string()
        } else {
            c.to_string()
        }
    };
    path.to_string_lossy().chars().map(escape).collect()
}

/// Prints to standard output. A reader that has left changes nothing, least of all the exit status.
pub fn say(text: impl Display) {
    let mut out = io::BufWriter::new(io::stdout().lock());
    let written = write!(out, "{text}").and_then(|()| out.flush());
    if let Err(error) = written
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        warn(format_args!(
            "error: cannot write to standard output: {error}\n"
        ));
        std::process::exit(CANNOT_WRITE)
    }
}

/// Prints to standard error, whose own failure there is nowhere to report.
pub fn warn(text: impl Display) {
    _ = io::stderr().write_all(text.to_string().as_bytes());
}
