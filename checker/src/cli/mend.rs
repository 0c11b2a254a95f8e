//! The command that writes a grammar's certificate, fit to paste into a POSIX shell.

use super::reading::{PATH_FLAGS, Reading};
use hopump_reader::Expectation;
use std::path::Path;

pub fn mend(
    grammar: &Path,
    certificate: &Path,
    reading: &Reading,
    expect: Option<Expectation>,
) -> String {
    let mut command = format!("to mend it, run: hopump prove {}", path_word(grammar));
    if certificate != grammar.with_extension("hopc") {
        command += &format!(" -o {}", path_word(certificate));
    }
    for (flag, value) in reading.flags() {
        command += &match value {
            Some(file) if PATH_FLAGS.contains(&flag) => {
                format!(" {flag} {}", path_word(file.as_ref()))
            }
            Some(value) => format!(" {flag} {}", word(value.as_encoded_bytes())),
            None => format!(" {flag}"),
        };
    }
    if expect == Some(Expectation::Chain) {
        command += " --chain require";
    }
    command
}

/// A path that begins with `-` would be taken for a flag.
fn path_word(path: &Path) -> String {
    let bytes = path.as_os_str().as_encoded_bytes();
    if bytes.starts_with(b"-") {
        word(&[b"./", bytes].concat())
    } else {
        word(bytes)
    }
}

/// One word of the shell that stands for these bytes.
fn word(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) if !text.is_empty() && text.chars().all(needs_no_quotes) => text.into(),
        Ok(text) if !text.contains(char::is_control) => {
            format!("'{}'", text.replace('\'', r"'\''"))
        }
        Ok(_) | Err(_) => octal_word(bytes),
    }
}

fn needs_no_quotes(c: char) -> bool {
    c.is_alphanumeric() || "_-+.,/".contains(c)
}

/// What cannot be printed on one line, `printf` makes from octal.
fn octal_word(bytes: &[u8]) -> String {
    let mut escaped = String::new();
    for &byte in bytes {
        let c = char::from(byte);
        if c.is_ascii() && needs_no_quotes(c) {
            escaped.push(c);
        } else {
            escaped += &format!("\\{byte:03o}");
        }
    }
    // A substitution drops the newlines at its end, so they follow it.
    let dropped = bytes.iter().rev().take_while(|&&byte| byte == b'\n');
    let newlines = "$'\\n'".repeat(dropped.count());
    format!("\"$(printf '{escaped}')\"{newlines}")
}
