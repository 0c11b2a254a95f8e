//! Patterns over letters that a textbook, or Python, would read in another way.

use super::builder::Builder;
use super::items::{Item, Placed};
use crate::repetition::doubt_on_stacking;
use crate::warning::Warning;

pub fn find(builder: &Builder, items: &[Placed]) -> Option<Warning> {
    if let Some(at) = union(items) {
        let mut cause = String::from(
            "this `+` is read as a repetition, and not as a choice; write `a+ b` for the first, \
             or `a | b` for the second",
        );
        if builder.find_terminal(r#""+""#).is_some() {
            cause += r#"; the letter is `"+"`"#;
        }
        return Some(Warning::doubt(at, cause));
    }
    items
        .windows(2)
        .find_map(|it| stacked(builder, it[0], it[1]))
}

/// What the `+` signs of one group, so far, allow them to be.
#[derive(Clone, Copy)]
enum Pluses {
    Absent,
    /// Each stands between two parts. The first is at this offset.
    Infix(usize),
    Suffix,
}

/// In a textbook, `a+b` is a choice. That is not meant in `a+ b` or in `a+b+`, or by someone who
/// writes `|`.
fn union(items: &[Placed]) -> Option<usize> {
    if items.iter().any(|it| it.item == Item::Bar) {
        return None;
    }
    let mut pluses = Pluses::Absent;
    let mut outer = Vec::new();
    for (position, sign) in items.iter().enumerate() {
        match (sign.item, pluses) {
            (Item::Open, _) => {
                outer.push(pluses);
                pluses = Pluses::Absent;
            }
            (Item::Close, Pluses::Infix(at)) => return Some(at),
            (Item::Close, _) => pluses = outer.pop()?,
            (Item::Plus, _) if !is_infix(items, position) => pluses = Pluses::Suffix,
            (Item::Plus, Pluses::Absent) => pluses = Pluses::Infix(sign.at),
            _ => {}
        }
    }
    match pluses {
        Pluses::Infix(at) => Some(at),
        Pluses::Absent | Pluses::Suffix => None,
    }
}

fn is_infix(items: &[Placed], position: usize) -> bool {
    let ([.., before], [sign, after, ..]) = items.split_at(position) else {
        return false;
    };
    let is_spaced_as_suffix = before.end == sign.at && sign.end < after.at;
    after.item.begins_part() && !is_spaced_as_suffix
}

fn stacked(builder: &Builder, first: Placed, second: Placed) -> Option<Warning> {
    let least = match first.item {
        Item::Star | Item::Optional => 0,
        Item::Plus => 1,
        Item::Count(count) => count.least,
        Item::Letter(_) | Item::AnyLetter | Item::Open | Item::Close | Item::Bar => return None,
    };
    let repetition = first.item.spelling(builder);
    let cause = doubt_on_stacking(&repetition, least, &second.item.spelling(builder))?;
    Some(Warning::doubt(second.at, cause))
}
