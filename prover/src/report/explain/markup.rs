//! The notation in which reports are composed, before they take the form of text, LaTeX or HTML.
//!
//! Prose may hold `$formulas$` and `` `code` ``. A formula is Unicode, with `^{…}`, `_{…}` and names made by
//! [`name`]. The checker allows only letters, digits, `_` and `'` in a name, so no name can act as markup.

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
    Formula(&'a str),
}

pub fn name(role: Role, text: &str) -> String {
    numbered(role, text, "")
}

pub fn numbered(role: Role, text: &str, subscript: impl std::fmt::Display) -> String {
    format!("‹{}{text}.{subscript}›", ROLES[role as usize].1)
}

pub fn tokens(mut formula: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let enclosed = |open: &str, close: char| formula.strip_prefix(open)?.split_once(close);
        let (token, rest) = if let Some((inside, rest)) = enclosed("‹", '›') {
            let role = ROLES.iter().find(|role| inside.starts_with(role.1))?.0;
            let (text, subscript) = inside[1..].split_once('.').unwrap_or((&inside[1..], ""));
            (Token::Name(role, text, subscript), rest)
        } else if let Some((inside, rest)) = enclosed("^{", '}') {
            (Token::Above(inside), rest)
        } else if let Some((inside, rest)) = enclosed("_{", '}') {
            (Token::Below(inside), rest)
        } else {
            let mut chars = formula.chars();
            (Token::Char(chars.next()?), chars.as_str())
        };
        formula = rest;
        Some(token)
    })
}

pub fn spans(prose: &str) -> Vec<Span<'_>> {
    let mut spans = Vec::new();
    for (position, piece) in prose.split('$').enumerate() {
        if position % 2 == 1 {
            spans.push(Span::Formula(piece));
        } else {
            let span =
                |(position, piece)| if position % 2 == 1 { Span::Code(piece) } else { Span::Words(piece) };
            spans.extend(piece.split('`').enumerate().map(span));
        }
    }
    spans
}

/// About how wide a formula is in print, where a digit has width 10.
pub fn width(formula: &str) -> usize {
    let of = |c: char| match c {
        ' ' | ',' | '.' | ':' | '\'' | '|' => 6,
        '(' | ')' => 8,
        '→' => 20,
        'm' | 'w' | 'A'..='Z' | '⊢' | '□' | '∧' | '⊤' | '≼' | '+' => 15,
        _ => 11,
    };
    let token = |token| match token {
        Token::Char(c) => of(c),
        Token::Name(_, text, subscript) => text.chars().map(of).sum::<usize>() + 9 * subscript.len(),
        Token::Above(script) | Token::Below(script) => 9 * script.chars().count(),
    };
    tokens(formula).map(token).sum()
}

/// "1 step", "2 steps".
pub fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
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
