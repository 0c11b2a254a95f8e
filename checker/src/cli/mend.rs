//! The command that writes a grammar's certificate, fit to paste into a POSIX shell.

use super::reading::Reading;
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
            Some(file) if flag == "--automaton" => format!(" {flag} {}", path_word(file.as_ref())),
            Some(value) => format!(" {flag} {}", word(value.as_encoded_bytes())),
            None => format!(" {flag}"),
        };
    }
    command
        + if expect == Some(Expectation::Chain) {
            " --chain require"
        } else {
            ""
        }
}

/// A path that begins with `-` would be taken for a flag.
fn path_word(path: &Path) -> String {
    let bytes = path.as_os_str().as_encoded_bytes();
    word(
        &[
            if bytes.starts_with(b"-") {
                b"./".as_slice()
            } else {
                b""
            },
            bytes,
        ]
        .concat(),
    )
}

/// What cannot be printed on one line, `printf` makes from octal.
fn word(bytes: &[u8]) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_-+.,/".contains(c);
    match str::from_utf8(bytes) {
        Ok(text) if !text.is_empty() && text.chars().all(is_plain) => text.into(),
        Ok(text) if !text.contains(char::is_control) => {
            format!("'{}'", text.replace('\'', r"'\''"))
        }
        _ => {
            let escaped = |&byte: &u8| match char::from(byte) {
                c if c.is_ascii() && is_plain(c) => c.to_string(),
                _ => format!("\\{byte:03o}"),
            };
            // A substitution drops the newlines at its end.
            let newlines = "$'\\n'".repeat(
                bytes
                    .iter()
                    .rev()
                    .take_while(|&&byte| byte == b'\n')
                    .count(),
            );
            format!(
                "\"$(printf '{}')\"{newlines}",
                bytes.iter().map(escaped).collect::<String>()
            )
        }
    }
}
