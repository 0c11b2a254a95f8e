//! A word or a pattern on the command line, in the habits of a word grammar's file.

use super::scan::quoted;
use super::syntax::Names;
use hopump_check::cli::reading::Reading;
use hopump_check::grammar::names::{EMPTY_WORDS, quote};

/// The options as the checker's reader takes them.
pub fn restated(reading: &Reading, letters: &Names) -> Result<Reading, String> {
    let pattern = |flag: &str, text: &Option<String>| {
        let Some(text) = text else { return Ok(None) };
        // `n + n` would be read as `n+ n`, and `( n )` as `n`.
        let is_odd = |word: &&str| ["(", "*", "+", "?"].contains(word) && letters.contains(*word);
        match text.split_whitespace().find(is_odd) {
            Some(sign) => Err(format!(
                "in {flag}, `{sign}` may be the letter or the operator; write the letter as `\"{sign}\"`, and the \
                 operator with no space between it and what it applies to"
            )),
            None => Ok(Some(restate(text, reading.letters, "(|"))),
        }
    };
    Ok(Reading {
        within: pattern("--within", &reading.within)?,
        outside: pattern("--outside", &reading.outside)?,
        member: reading.member.as_ref().map(|word| restate(word, reading.letters, "")),
        ..reading.clone()
    })
}

/// Makes all quotes double ones. With `letters` it also parts the other characters. A symbol may begin after `signs`.
fn restate(text: &str, letters: bool, signs: &str) -> String {
    let (mut done, mut rest) = (String::new(), text);
    while let Some(c) = rest.chars().next() {
        let may_begin =
            done.chars().next_back().is_none_or(|last| last.is_whitespace() || signs.contains(last));
        let (piece, length) = match quoted(rest).flatten().filter(|_| may_begin) {
            Some((inner, length)) => (quote(&inner), length),
            None => (c.into(), c.len_utf8()),
        };
        done.extend([piece.as_str(), if letters && !EMPTY_WORDS.contains(&text.trim()) { " " } else { "" }]);
        rest = &rest[length..];
    }
    done
}
