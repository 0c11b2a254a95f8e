//! A word or a pattern on the command line, in the habits of a word grammar's file.

use super::scan::quoted;
use super::syntax::Names;
use hopump_check::cli::reading::Reading;
use hopump_check::grammar::names::{EMPTY_WORDS, quote};

const OPERATORS: &str = "()|*+?.";

/// The options as the checker's reader takes them.
pub fn restated(reading: &Reading, letters: &Names) -> Result<Reading, String> {
    let text = |flag: &str, text: &Option<String>, signs| {
        let restated = text
            .as_ref()
            .map(|text| restate(text, reading.letters, letters, signs));
        restated
            .transpose()
            .map_err(|cause| format!("in {flag}, {cause}"))
    };
    Ok(Reading {
        within: text("--within", &reading.within, OPERATORS)?,
        outside: text("--outside", &reading.outside, OPERATORS)?,
        member: text("--member", &reading.member, "")?,
        count: reading
            .count
            .as_ref()
            .map(|names| counted(&names.join(","))),
        ..reading.clone()
    })
}

/// The letters in a list with commas, one of which may be a comma.
fn counted(mut list: &str) -> Vec<String> {
    let mut names = Vec::new();
    while !list.is_empty() {
        let bare = list.find(',').map_or(list.len(), |end| end.max(1));
        let (text, length) = quoted(list)
            .flatten()
            .unwrap_or((list[..bare].into(), bare));
        names.push(quote(&text));
        list = list[length..].strip_prefix(',').unwrap_or(&list[length..]);
    }
    names
}

/// Makes all quotes double ones, and with `by_letters` parts the other characters. A word has no `operators`.
fn restate(
    text: &str,
    by_letters: bool,
    letters: &Names,
    operators: &str,
) -> Result<String, String> {
    let is_border = |c: char| c.is_whitespace() || operators.contains(c);
    let (mut done, mut rest) = (String::new(), text);
    while let Some(c) = rest.chars().next() {
        let (before, after) = (&text[..text.len() - rest.len()], &rest[c.len_utf8()..]);
        // `n + n` would be read as `n+ n`, and `( n )` as `n`.
        let is_odd = c == '+' || "(*?".contains(c) && letters.contains(&c.to_string());
        let is_space = |c: Option<char>| c.is_none_or(char::is_whitespace);
        if is_odd
            && operators.contains(c)
            && is_space(before.chars().next_back())
            && is_space(after.chars().next())
        {
            return Err(format!(
                "`{c}` may be the letter or the operator; write the letter as `\"{c}\"`, the operator with no space \
                 between it and what it applies to, and a choice with `|`"
            ));
        }
        let may_begin = by_letters || done.chars().next_back().is_none_or(is_border);
        let nothing = EMPTY_WORDS.into_iter().find(|it| {
            rest.strip_prefix(it)
                .is_some_and(|after| by_letters || after.chars().next().is_none_or(is_border))
        });
        let (piece, length) = match (quoted(rest).flatten(), nothing) {
            (Some((inner, length)), _) if may_begin && !inner.is_empty() => (quote(&inner), length),
            (Some((_, length)), _) if may_begin => (empty_word(operators), length),
            (_, Some(nothing)) if may_begin && letters.contains(nothing) => {
                return Err(format!(
                    "`{nothing}` may be the letter or the empty word; write `'{nothing}'` or `''`"
                ));
            }
            (_, Some(nothing)) if may_begin => (empty_word(operators), nothing.len()),
            _ => {
                match letters
                    .iter()
                    .find(|it| by_letters && it.len() > c.len_utf8() && rest.starts_with(*it))
                {
                    Some(long) => {
                        return Err(format!(
                            "`{long}` may be one letter or several; write it in quotes, or with spaces"
                        ));
                    }
                    None => (c.into(), c.len_utf8()),
                }
            }
        };
        done.extend([piece.as_str(), if by_letters { " " } else { "" }]);
        rest = &rest[length..];
    }
    Ok(done)
}

fn empty_word(operators: &str) -> String {
    if operators.is_empty() {
        String::new()
    } else {
        "()".into()
    }
}
