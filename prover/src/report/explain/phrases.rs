//! Small formulas, numbers and lists, as markup.

use super::widths::width;
use num_bigint::BigUint;

/// A number with more digits than this is rounded.
const EXACT_DIGITS: usize = 10;

/// The most runs of positions that are named.
const SHOWN_RUNS: usize = 40;

/// A listing stops once it is this wide. Each item takes room for its comma too.
const LISTING_WIDTH: usize = 8_000;
const COMMA_WIDTH: usize = 20;

/// `factor·i + constant`, without a 1 or a 0 that says nothing.
pub fn affine(factor: impl ToString, constant: impl ToString) -> String {
    match (&*factor.to_string(), &*constant.to_string()) {
        ("1", "0") => "i".into(),
        ("1", constant) => format!("i + {constant}"),
        (factor, "0") => format!("{factor}·i"),
        (factor, constant) => format!("{factor}·i + {constant}"),
    }
}

/// `context^exponent[core]`, likewise.
pub fn power(context: &str, exponent: impl ToString, core: &str) -> String {
    match &*exponent.to_string() {
        "0" => core.into(),
        "1" => format!("{context}[{core}]"),
        exponent => format!("{context}^{{{exponent}}}[{core}]"),
    }
}

/// A number as a formula, rounded down if it is long.
pub fn short(number: &BigUint) -> String {
    let digits = number.to_string();
    match digits.len() {
        ..=EXACT_DIGITS => digits,
        length => format!("≥ {}.{}·10^{{{}}}", &digits[..1], &digits[1..3], length - 1),
    }
}

/// "1 step", "2 steps".
pub fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a", "a and b", "a, b and c".
pub fn enumeration(items: &[String]) -> String {
    match items {
        [earlier @ .., last] if !earlier.is_empty() => format!("{} and {last}", earlier.join(", ")),
        _ => items.concat(),
    }
}

/// Ascending positions as runs, "3, 5 to 9 and 12", each under the name that `name` gives it.
pub fn runs(positions: &[usize], name: impl Fn(usize) -> String) -> String {
    let mut all = positions.chunk_by(|a, b| a + 1 == *b);
    let run = |run: &[usize]| match run {
        [first, .., last] => format!("{} to {}", name(*first), name(*last)),
        _ => name(run[0]),
    };
    let mut items: Vec<String> = all.by_ref().take(SHOWN_RUNS).map(run).collect();
    let later: usize = all.map(<[usize]>::len).sum();
    if later > 0 {
        items.push(format!("{later} later ones"));
    }
    enumeration(&items)
}

/// The items with commas between them. A long list is cut short, and says so.
pub fn listing(items: impl IntoIterator<Item = String>) -> String {
    let mut shown = Vec::new();
    let mut hidden = 0;
    let mut used = 0;
    for item in items {
        if used < LISTING_WIDTH {
            used += width(&item) + COMMA_WIDTH;
            shown.push(format!("${item}$"));
        } else {
            hidden += 1;
        }
    }
    match hidden {
        0 if shown.is_empty() => "none".into(),
        0 => shown.join(", "),
        _ => format!("{} and {hidden} more", shown.join(", ")),
    }
}
