//! The names of an archive's proofs.

use std::collections::HashSet;

/// The most characters that a name keeps.
const NAME_LENGTH: usize = 80;

/// A name that needs no quoting in a shell, a link or `SHA256SUMS`, and that Windows allows.
pub fn safe_name(name: &str) -> String {
    let words: Vec<&str> = name
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
        .collect();
    let mut name = words.join("-");
    name.truncate(NAME_LENGTH);
    if name.is_empty() {
        "proof".into()
    } else if is_windows_device(&name) {
        name + "-proof"
    } else {
        name
    }
}

fn is_windows_device(name: &str) -> bool {
    match name.to_ascii_lowercase().as_bytes() {
        b"con" | b"prn" | b"aux" | b"nul" => true,
        [b'c', b'o', b'm', digit] | [b'l', b'p', b't', digit] => digit.is_ascii_digit(),
        _ => false,
    }
}

/// Numbers the later copies of a name: `a`, `a`, `a-2` become `a`, `a-3`, `a-2`. Some file systems
/// ignore case, so this does too.
pub fn distinct(names: &[&str]) -> Vec<String> {
    let given: HashSet<String> = names.iter().map(|name| name.to_ascii_lowercase()).collect();
    let mut taken = HashSet::new();
    let mut settled = Vec::new();
    for &name in names {
        let mut candidate = name.to_string();
        for number in 2.. {
            let key = candidate.to_ascii_lowercase();
            let belongs_to_another = candidate != name && given.contains(&key);
            if !belongs_to_another && !taken.contains(&key) {
                taken.insert(key);
                break;
            }
            candidate = format!("{name}-{number}");
        }
        settled.push(candidate);
    }
    settled
}
