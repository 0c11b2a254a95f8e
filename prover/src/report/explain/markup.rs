//! The notation in which reports are composed, before they take the form of text, LaTeX or HTML.
//!
//! Prose may hold `$formulas$`, `` `code` ``, and what [`link`] and [`anchor`] make. A formula is Unicode, with
//! `^{…}`, `_{…}` and names made by [`name`]. What a user wrote goes through [`name`], [`code`] or [`quoted`].
//! They put control characters, which no user's text has, in place of the signs of the markup.

use num_bigint::BigUint;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Terminal,
    Nonterminal,
    Variable,
    /// An abbreviation. Its name is a Greek letter, which sets it apart from the user's names.
    Defined,
    /// An upright word of the notation, such as `tree`.
    Word,
}

const ROLES: [(Role, char); 5] = [
    (Role::Terminal, 't'),
    (Role::Nonterminal, 'n'),
    (Role::Variable, 'v'),
    (Role::Defined, 'd'),
    (Role::Word, 'w'),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Char(char),
    /// A name and its subscript, which may be empty.
    Name(Role, &'a str, &'a str),
    Above(&'a str),
    Below(&'a str),
}

pub enum Span<'a> {
    Words(&'a str),
    Code(&'a str),
    /// Code in the middle of a sentence, whose ends have to show in plain text too.
    Quoted(&'a str),
    Formula(&'a str),
    /// The name of a place, and the prose that leads there.
    Link(&'a str, &'a str),
    Anchor(&'a str),
}

/// The characters that LaTeX's `[U+XXXX]` takes.
pub const CODE_WIDTH: usize = 8;

/// The signs that a user's text must not show, and the character that stands for the first.
const SIGNS: [char; 14] = [
    '$', '`', '«', '»', '⟪', '⟫', '⟦', '⟧', '¦', '‹', '›', '.', '{', '}',
];
const FIRST_STAND_IN: u8 = 0x86;

fn veiled(text: &str) -> String {
    let stand_in = |c| {
        SIGNS
            .iter()
            .zip(FIRST_STAND_IN..)
            .find(|it| *it.0 == c)
            .map_or(c, |it| it.1.into())
    };
    text.chars().map(stand_in).collect()
}

/// The character that the user wrote.
pub fn unveiled(c: char) -> char {
    SIGNS
        .get((c as usize).wrapping_sub(FIRST_STAND_IN.into()))
        .copied()
        .unwrap_or(c)
}

pub fn link(place: &str, prose: &str) -> String {
    format!("⟦{place}¦{prose}⟧")
}

/// A question's text or a tree, with its middle left out if it has more than `most` characters.
pub fn code(text: &str, most: usize) -> String {
    let (length, text) = (text.chars().count(), &veiled(text));
    if length <= most {
        return format!("`{text}`");
    }
    let at = |position| {
        text.char_indices()
            .nth(position)
            .map_or(text.len(), |(at, _)| at)
    };
    let (head, tail) = (&text[..at(most / 2)], &text[at(length - most / 4)..]);
    // Names stay whole where there is a place between two.
    let head = head
        .rfind([' ', ')'])
        .map_or(head, |end| head[..=end].trim_end());
    let tail = tail
        .find([' ', '('])
        .map_or(tail, |start| tail[start..].trim_start());
    format!("`{head} … {tail}`")
}

/// As [`code`], with backquotes in plain text.
pub fn quoted(text: &str, most: usize) -> String {
    format!("«{}»", code(text, most).trim_matches('`'))
}

pub fn anchor(place: &str) -> String {
    format!("⟪{place}⟫")
}

/// The name of the place that a heading has.
pub fn place(title: &str) -> String {
    let words = title
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase()
}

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

pub fn name(role: Role, text: &str) -> String {
    numbered(role, text, "")
}

pub fn numbered(role: Role, text: &str, subscript: impl std::fmt::Display) -> String {
    format!("‹{}{}.{subscript}›", ROLES[role as usize].1, veiled(text))
}

pub fn tokens(mut formula: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let enclosed = |open: &str, close: char| formula.strip_prefix(open)?.split_once(close);
        let script = |open: &str| formula.strip_prefix(open).and_then(up_to_closing_brace);
        let (token, rest) = if let Some((inside, rest)) = enclosed("‹", '›') {
            let role = ROLES.iter().find(|role| inside.starts_with(role.1))?.0;
            let (text, subscript) = inside[1..].split_once('.').unwrap_or((&inside[1..], ""));
            (Token::Name(role, text, subscript), rest)
        } else if let Some((inside, rest)) = script("^{") {
            (Token::Above(inside), rest)
        } else if let Some((inside, rest)) = script("_{") {
            (Token::Below(inside), rest)
        } else {
            let mut chars = formula.chars();
            (Token::Char(chars.next()?), chars.as_str())
        };
        formula = rest;
        Some(token)
    })
}

fn up_to_closing_brace(text: &str) -> Option<(&str, &str)> {
    let mut depth = 1;
    text.split_once(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    })
}

pub fn spans(mut prose: &str) -> impl Iterator<Item = Span<'_>> {
    std::iter::from_fn(move || {
        let enclosed = |open: char, close: char| prose.strip_prefix(open)?.split_once(close);
        let (span, rest) = if let Some((inside, rest)) = enclosed('$', '$') {
            (Span::Formula(inside), rest)
        } else if let Some((inside, rest)) = enclosed('`', '`') {
            (Span::Code(inside), rest)
        } else if let Some((inside, rest)) = enclosed('«', '»') {
            (Span::Quoted(inside), rest)
        } else if let Some((inside, rest)) = enclosed('⟪', '⟫') {
            (Span::Anchor(inside), rest)
        } else if let Some((inside, rest)) = enclosed('⟦', '⟧') {
            let (place, text) = inside.split_once('¦')?;
            (Span::Link(place, text), rest)
        } else {
            let first = prose.chars().next()?.len_utf8();
            let end = prose[first..]
                .find(['$', '`', '«', '⟪', '⟦'])
                .map_or(prose.len(), |at| first + at);
            (Span::Words(&prose[..end]), &prose[end..])
        };
        prose = rest;
        Some(span)
    })
}

/// As [`width`], for prose.
pub fn prose_width(prose: &str) -> usize {
    let span = |span| match span {
        Span::Words(text) | Span::Code(text) | Span::Quoted(text) | Span::Formula(text) => {
            width(text)
        }
        Span::Link(_, text) => prose_width(text),
        Span::Anchor(_) => 0,
    };
    spans(prose).map(span).sum()
}

/// About how wide a formula is in print, where a digit has width 10.
pub fn width(formula: &str) -> usize {
    let of = |c: char| match c {
        ' ' | ',' | '.' | ':' | '\'' | '|' => 6,
        '(' | ')' => 8,
        '→' | '⇒' => 20,
        'm' | 'w' | 'A'..='Z' | '⊢' | '□' | '∧' | '∨' | '¬' | '⊤' | '≼' | '+' => 15,
        _ => 11,
    };
    let token = |token| match token {
        Token::Char(c) => of(c),
        // LaTeX may have to write a terminal's character as its number.
        Token::Name(Role::Terminal, text, _) => text
            .chars()
            .map(unveiled)
            .map(|c| {
                if c.is_ascii() {
                    of(c)
                } else {
                    CODE_WIDTH * of('0')
                }
            })
            .sum(),
        Token::Name(_, text, subscript) => {
            text.chars().map(of).sum::<usize>() + 9 * subscript.len()
        }
        Token::Above(script) | Token::Below(script) => width(script) * 5 / 6,
    };
    tokens(formula).map(token).sum()
}

/// A number as a formula, rounded down if it is long.
pub fn short(number: &BigUint) -> String {
    let digits = number.to_string();
    match digits.len() {
        ..=10 => digits,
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
    const SHOWN_RUNS: usize = 40;
    let mut all = positions.chunk_by(|a, b| a + 1 == *b);
    let run = |run: &[usize]| match run {
        [first, .., last] => format!("{} to {}", name(*first), name(*last)),
        _ => name(run[0]),
    };
    let mut items: Vec<String> = all.by_ref().take(SHOWN_RUNS).map(run).collect();
    let later: usize = all.map(<[usize]>::len).sum();
    items.extend((later > 0).then(|| format!("{later} later ones")));
    enumeration(&items)
}

/// The items with commas between them. A long list is cut short, and says so.
pub fn listing(items: impl IntoIterator<Item = String>) -> String {
    const SHOWN_WIDTH: usize = 8_000;
    let (mut shown, mut hidden, mut used) = (Vec::new(), 0, 0);
    for item in items {
        if used < SHOWN_WIDTH {
            used += width(&item) + 20;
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
