//! Refusals of one bare letter by itself, such as `aSb`, `item*` or `a-z`.

use crate::word_grammar::fault::{Fault, Result, refuse};
use crate::word_grammar::notations::plain::advice::{
    USE_A_RULE, USE_NOTATION, USE_SPACES, or_quote,
};
use crate::word_grammar::notations::plain::scan::{Kind, Token};
use crate::word_grammar::notations::plain::spelling::{
    Terminals, has_several_characters, means_nothing,
};
use crate::word_grammar::notations::plain::style::Style;

/// A longer symbol is not searched for nonterminals, which takes time quadratic in its length.
const SEARCHED_BYTES: usize = 64;

/// A capital with this many lower-case letters before and after it is taken for part of a word, as
/// the `S` in `newSet` is. Lower numbers would miss `aSbb`, and higher ones refuse more real words.
const WORD_LETTERS_BEFORE: usize = 3;
const WORD_LETTERS_AFTER: usize = 2;

/// What a `|` may become when it is copied from a paper.
const BARS: [&str; 5] = ["∣", "│", "｜", "¦", r"\mid"];

/// What begins a comment in other notations.
const COMMENTS: [&str; 3] = ["//", "/*", "(*"];

const NO_GROUPS: &str = "The groups of EBNF need --notation";

/// Checks a bare symbol that is no nonterminal, no parameter and not the empty word.
pub fn check_letter(token: &Token, next: Option<&Token>, style: &Style) -> Result<()> {
    if let Some(cause) = other_meaning(token, style) {
        return Err(Fault::new(
            token.at,
            or_quote(&cause, &token.text, style.terminals),
        ));
    }
    if may_end_rule(token, style) {
        refuse!(
            token.at,
            "this full stop may end the rule, but not every rule has one; \
             end every rule in one, or none. If it is a {}, put it in quotes",
            style.terminals.noun()
        );
    }
    match style.terminals {
        Terminals::Letters => Ok(()),
        Terminals::Strings => check_string(token, next),
    }
}

/// Under `--characters` a terminal is more than a name, so each of its characters must be certain.
fn check_string(token: &Token, next: Option<&Token>) -> Result<()> {
    let text = &token.text;
    if text.contains('\'') {
        refuse!(
            token.at,
            "this prime may be a character, or open quotes; \
             put a terminal that has one in `\"`, and a space before quotes"
        );
    }

    // Under `--letters`, what follows a backslash is a token of its own.
    let goes_on = next.is_some_and(|next| next.is_glued && next.kind == Kind::Bare);
    let has_escape = text.contains('\\') && (has_several_characters(text) || goes_on);
    let digits = text.strip_prefix("%x").unwrap_or_default();
    if has_escape || digits.starts_with(|c: char| c.is_ascii_hexdigit()) {
        refuse!(
            token.at,
            "`{text}` may be an escape or stand for itself; put it in quotes, where `\\\\` is a \
             backslash and `\\u{{a}}` is the character with that code point"
        );
    }
    Ok(())
}

/// What else the letter may be. The first guess that fits is given.
fn other_meaning(token: &Token, style: &Style) -> Option<String> {
    let text = token.text.as_str();
    let has_name = text.contains(char::is_alphanumeric);
    let has_bracket = text.contains(['(', ')', '[', ']', '{', '}']);

    if text.ends_with(['*', '+', '?']) && (has_name || has_bracket) {
        return Some(format!(
            "`{text}` looks like repetition, {USE_NOTATION} {USE_A_RULE}"
        ));
    }
    if text.starts_with(char::is_uppercase) && means_nothing(text) {
        return Some(format!(
            "`{text}` has no rule, and may stand for nothing; the empty word is `ε`"
        ));
    }
    if let Some(cause) = run_together(token, style) {
        return Some(cause);
    }
    if text.starts_with(char::is_uppercase) && !may_end_rule(token, style) {
        return Some(format!("the nonterminal `{text}` has no rule"));
    }
    if BARS.iter().any(|bar| text.contains(bar)) {
        return Some(format!(
            "`{text}` may be meant as a bar between alternatives, which is `|`"
        ));
    }
    if COMMENTS.iter().any(|mark| text.starts_with(mark)) {
        return Some("a comment begins with `#`".into());
    }
    if is_probability(text) {
        return Some(format!(
            "`{text}` looks like a probability, which is not read; remove it"
        ));
    }
    if is_range(text) {
        return Some(format!(
            "`{text}` looks like a range, {USE_NOTATION} write out each alternative"
        ));
    }

    let has_name_and_sign = has_name && text.contains([',', ';', '*', '+', '?']);
    if has_several_characters(text) && (has_bracket || has_name_and_sign) {
        return Some(format!(
            "`{text}` may be one symbol or several; {USE_SPACES}. {NO_GROUPS}"
        ));
    }
    None
}

/// Whether it ends its line in a full stop that touches a symbol, as in `b.` or `'+'.`.
fn may_end_rule(token: &Token, style: &Style) -> bool {
    let has_name = token.text.contains(char::is_alphanumeric);
    let touches_symbol = token.is_glued && !style.splitting.is_by_character();
    token.ends_line && token.text.ends_with('.') && (has_name || touches_symbol)
}

fn run_together(token: &Token, style: &Style) -> Option<String> {
    let text = &token.text;
    let inside = nonterminal_inside(text, style)?;
    // `S.` at the end of a line gets the advice on full stops.
    if token.ends_line && text.strip_suffix('.') == Some(inside) {
        return None;
    }

    let mut cause = format!(
        "`{text}` may be one symbol or several, for it holds the nonterminal `{inside}`; \
         {USE_SPACES}"
    );
    if text.contains(['[', '{']) {
        cause += &format!(". {NO_GROUPS}");
    }
    Some(cause)
}

/// The leftmost and longest nonterminal that stands out in a symbol such as `aSb` or `(item)`.
fn nonterminal_inside<'t>(text: &'t str, style: &Style) -> Option<&'t str> {
    if text.len() > SEARCHED_BYTES {
        return None;
    }
    for (start, _) in text.char_indices() {
        let (before, rest) = text.split_at(start);
        for (last, c) in rest.char_indices().rev() {
            let (name, after) = rest.split_at(last + c.len_utf8());
            if style.nonterminals.contains(name) && stands_out(before, name, after, style) {
                return Some(name);
            }
        }
    }
    None
}

/// A name stands out by the signs around it, or by a capital that is not just part of a word.
fn stands_out(before: &str, name: &str, after: &str, style: &Style) -> bool {
    let continues_name = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    let is_between_signs = !before.ends_with(continues_name) && !after.starts_with(continues_name);

    let letters_before = before
        .chars()
        .rev()
        .take_while(|c| c.is_lowercase())
        .count();
    let letters_after = after.chars().take_while(|c| c.is_lowercase()).count();
    let is_in_word = style.has_spaces
        && letters_before >= WORD_LETTERS_BEFORE
        && letters_after >= WORD_LETTERS_AFTER;

    is_between_signs || (name.starts_with(char::is_uppercase) && !is_in_word)
}

/// As in `[0.5]`.
fn is_probability(text: &str) -> bool {
    let inner = text
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    inner.is_some_and(|number| number.parse::<f64>().is_ok())
}

/// As in `a-z` or `0..9`.
fn is_range(text: &str) -> bool {
    let characters: Vec<char> = text.chars().collect();
    match characters[..] {
        [from, '-', to] if from.is_alphanumeric() && to.is_alphanumeric() => true,
        _ => text.contains("..") || text.contains('…'),
    }
}
