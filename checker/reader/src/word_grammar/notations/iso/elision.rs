//! Alternatives that are left out, as in `"0" | "1" | … | "9"`.

use super::tokens::{Token, Tokens};
use crate::text::only_character;
use crate::word_grammar::fault::{Result, refuse};
use std::ops::RangeInclusive;

/// Only within these does every reader fill in the same characters.
const ALPHABETS: [RangeInclusive<char>; 3] = ['0'..='9', 'A'..='Z', 'a'..='z'];

/// Passes over `| … | "z"` after the string that begins an alternative, and gives the whole range.
pub fn range(tokens: &mut Tokens, text: &str) -> Result<Option<(u32, u32)>> {
    let Some(first) = only_character(text) else {
        return Ok(None);
    };
    let Some(alphabet) = ALPHABETS.iter().find(|it| it.contains(&first)) else {
        return Ok(None);
    };
    let mut ahead = *tokens;
    let is_elided = skip_ellipsis(&mut ahead)?;
    let Some(next) = next_alternative(&mut ahead)? else {
        return Ok(None);
    };
    if !alphabet.contains(&next) {
        return Ok(None);
    }

    let (first, next) = (u32::from(first), u32::from(next));
    if is_elided && first < next {
        *tokens = ahead;
        return Ok(Some((first, next)));
    }
    if !is_elided && next != first + 1 && skip_ellipsis(&mut ahead)? {
        refuse!(
            ahead.cursor.at(),
            "the two characters before these dots are not neighbours, so it is open what is left \
             out; list them all, or write a range like `\"a\" … \"z\"`"
        );
    }
    Ok(None)
}

/// Passes over `| …`, if that comes next.
fn skip_ellipsis(tokens: &mut Tokens) -> Result<bool> {
    let mut ahead = *tokens;
    if !matches!(ahead.read()?.0, Token::Bar) || !matches!(ahead.read()?.0, Token::Ellipsis) {
        return Ok(false);
    }
    *tokens = ahead;
    Ok(true)
}

/// Reads `|` and an alternative, and gives that if it is just one character.
fn next_alternative(tokens: &mut Tokens) -> Result<Option<char>> {
    if !matches!(tokens.read()?.0, Token::Bar) {
        return Ok(None);
    }
    let Token::String { text, .. } = tokens.read()?.0 else {
        return Ok(None);
    };
    match tokens.peek()? {
        Token::Bar | Token::Close(_) | Token::Terminator => Ok(only_character(text)),
        _ => Ok(None),
    }
}
