//! The notation in which reports are composed, before they take the form of text, LaTeX or HTML.
//!
//! Prose may hold `$formulas$`, `` `code` ``, and what [`link`] and [`anchor`] make. A formula is
//! Unicode, with `^{…}`, `_{…}` and names made by [`name`]. What a user wrote goes through
//! [`name`], [`code`] or [`quoted`]. They put control characters, which no user's text has, in
//! place of the signs of the markup.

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

/// Each role with the letter that marks it in a name, in the order of the enum.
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

/// The signs that a user's text must not show, and the character that stands for the first.
const SIGNS: [char; 14] = [
    '$', '`', '«', '»', '⟪', '⟫', '⟦', '⟧', '¦', '‹', '›', '.', '{', '}',
];
const FIRST_STAND_IN: u8 = 0x86;

/// The stand-in for a space at which no line may break.
const FIRM_SPACE: char = '\u{85}';

/// A text whose spaces are all kept, and stay on one line.
pub fn unbroken(text: &str) -> String {
    let firm = |c| if c == ' ' { FIRM_SPACE } else { c };
    text.chars().map(firm).collect()
}

/// A user's text, with a stand-in for each sign of the markup.
fn veiled(text: &str) -> String {
    let veil = |c: char| match SIGNS.iter().position(|&sign| sign == c) {
        Some(position) => char::from(FIRST_STAND_IN + position as u8),
        None => c,
    };
    text.chars().map(veil).collect()
}

/// The character that the user wrote.
pub fn unveiled(c: char) -> char {
    if c == FIRM_SPACE {
        return ' ';
    }
    match (c as usize).checked_sub(FIRST_STAND_IN.into()) {
        Some(position) if position < SIGNS.len() => SIGNS[position],
        Some(_) | None => c,
    }
}

pub fn link(place: &str, prose: &str) -> String {
    format!("⟦{place}¦{prose}⟧")
}

/// A question's text or a tree, with its middle left out if it has more than `most` characters.
pub fn code(text: &str, most: usize) -> String {
    let length = text.chars().count();
    let text = veiled(text);
    if length <= most {
        return format!("`{text}`");
    }
    let at = |position| {
        text.char_indices()
            .nth(position)
            .map_or(text.len(), |(at, _)| at)
    };
    let mut head = &text[..at(most / 2)];
    let mut tail = &text[at(length - most / 4)..];
    // Names stay whole where there is a place between two.
    if let Some(end) = head.rfind([' ', ')']) {
        head = head[..=end].trim_end();
    }
    if let Some(start) = tail.find([' ', '(']) {
        tail = tail[start..].trim_start();
    }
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

pub fn name(role: Role, text: &str) -> String {
    numbered(role, text, "")
}

/// The variable x₂ is `‹vx.2›`.
pub fn numbered(role: Role, text: &str, subscript: impl std::fmt::Display) -> String {
    let (_, letter) = ROLES[role as usize];
    format!("‹{letter}{}.{subscript}›", veiled(&unbroken(text)))
}

pub fn tokens(mut formula: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let enclosed = |open: &str, close: char| formula.strip_prefix(open)?.split_once(close);
        let script = |open: &str| formula.strip_prefix(open).and_then(up_to_closing_brace);
        let (token, rest) = if let Some((inside, rest)) = enclosed("‹", '›') {
            let &(role, _) = ROLES
                .iter()
                .find(|(_, letter)| inside.starts_with(*letter))?;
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
        match c {
            '{' => depth += 1,
            '}' => depth -= 1,
            _ => {}
        }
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
