//! Patterns that a textbook, or Python, would read in another way than `grep -E` does.

use super::pieces::{Piece, Placed};
use crate::error::Fault;
use crate::repetition::doubt_on_stacking;

pub fn find(text: &str, pieces: &[Placed]) -> Vec<Fault> {
    let mut doubts = Vec::new();
    doubts.extend(pieces.windows(2).find_map(|pair| stacked(text, pair)));
    doubts.extend((0..pieces.len()).find_map(|position| union(text, &pieces[position..])));
    doubts
}

fn stacked(text: &str, pair: &[Placed]) -> Option<Fault> {
    let [first, second] = pair else { return None };
    let (Piece::Repeat { least, .. }, Piece::Repeat { .. }) = (&first.piece, &second.piece) else {
        return None;
    };
    let repetition = &text[first.at..second.at];
    let sign = text.get(second.at..=second.at)?;
    let cause = doubt_on_stacking(repetition, *least, sign)?;
    Some(Fault::new(second.at, cause))
}

/// In a textbook, `(a+b)` is a choice. The doubt needs a group of letters and digits with a `+`
/// between them, since `([a-z]+\.)` is everyday usage.
fn union(text: &str, pieces: &[Placed]) -> Option<Fault> {
    let [open, inside @ ..] = pieces else {
        return None;
    };
    if open.piece != Piece::Open {
        return None;
    }
    let group = &text[open.at..];
    let group = group.strip_prefix('(')?;
    let end = group.find(|c: char| !c.is_alphanumeric() && c != '+' && c != ' ')?;
    // Any other space is meant as a character, as in `(a +b)`.
    let inner = group[..end].replace(" + ", "+");
    let is_closed = group[end..].starts_with(')') && !inner.contains(' ');
    let (left, right) = inner.split_once('+')?;
    if !is_closed || left.is_empty() || right.split('+').any(str::is_empty) {
        return None;
    }

    let is_repeat = |it: &&Placed| matches!(it.piece, Piece::Repeat { .. });
    let plus = inside.iter().find(is_repeat)?;
    let cause = "this `+` is read as a repetition, and not as a choice; write `((a+)b)` for the \
                 first, or `(a|b)` for the second";
    Some(Fault::new(plus.at, cause.into()))
}
