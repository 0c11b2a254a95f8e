//! Full stops and semicolons at the ends of rules, which may be letters or punctuation.

use super::scan::{Kind, Token};
use super::spelling::Settings;
use crate::word_grammar::fault::{Fault, Result, WARNINGS_SHOWN, refuse};

/// Drops the full stop of each right side if all have one. Gives doubts if only some do.
pub fn settle(sides: &mut [Vec<Token>], settings: Settings) -> Result<Vec<Fault>> {
    let letter = settings.terminals.noun();
    let semicolons = endings_in(';', sides);
    if semicolons.len() == sides.len() {
        refuse!(
            semicolons[0].at,
            "every rule ends in a semicolon; \
             if it ends the rule, remove it, and if it is a {letter}, write `';'`"
        );
    }

    let full_stops = endings_in('.', sides);
    if full_stops.len() == sides.len() {
        for side in sides {
            drop_full_stop(side);
        }
        return Ok(Vec::new());
    }

    if settings.splitting.is_by_character()
        && let Some(stop) = full_stops.iter().find(|stop| stop.is_glued)
    {
        refuse!(
            stop.at,
            "this full stop may end the rule, but not every rule has one; \
             if it is a {letter}, write `'.'`"
        );
    }
    let cause = format!(
        "this full stop is read as a {letter}, since not every rule ends in one; \
         write `'.'` for that, or end every rule in a full stop"
    );
    let warnings = full_stops.iter().map(|stop| Fault::new(stop.at, &cause));
    Ok(warnings.take(WARNINGS_SHOWN).collect())
}

/// The last token of each right side, where that is bare and ends in this sign.
fn endings_in(sign: char, sides: &[Vec<Token>]) -> Vec<&Token> {
    let last_tokens = sides.iter().filter_map(|side| side.last());
    last_tokens
        .filter(|last| last.kind == Kind::Bare && last.text.ends_with(sign))
        .collect()
}

/// The full stop is the last token, or the last character of one such as `b.`.
fn drop_full_stop(side: &mut Vec<Token>) {
    if let Some(last) = side.last_mut() {
        last.text.pop();
        if last.text.is_empty() {
            side.pop();
        }
    }
    // What stood before the full stop cannot be meant as the end of the rule.
    if let Some(last) = side.last_mut() {
        last.ends_line = false;
    }
}
