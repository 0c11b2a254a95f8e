//! Estimates of how wide markup is in print. A digit has width 10.

use super::markup::{Role, Span, Token, spans, tokens, unveiled};

/// The characters that LaTeX's `[U+XXXX]` takes.
pub const CODE_WIDTH: usize = 8;

/// The width of a digit in a name's subscript.
const SUBSCRIPT_DIGIT: usize = 9;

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

/// About how wide a formula is.
pub fn width(formula: &str) -> usize {
    tokens(formula).map(token_width).sum()
}

fn token_width(token: Token) -> usize {
    match token {
        Token::Char(c) => char_width(c),
        Token::Name(Role::Defined, text, subscript) => {
            width(text) + SUBSCRIPT_DIGIT * subscript.len()
        }
        Token::Name(_, text, subscript) => text_width(text) + SUBSCRIPT_DIGIT * subscript.len(),
        // Scripts are set smaller.
        Token::Above(script) | Token::Below(script) => width(script) * 5 / 6,
    }
}

fn char_width(c: char) -> usize {
    match c {
        ' ' | ',' | '.' | ':' | '\'' | '|' => 6,
        '(' | ')' => 8,
        '→' | '⇒' => 20,
        'm' | 'w' | 'A'..='Z' | '⊢' | '□' | '∧' | '∨' | '¬' | '⊤' | '≼' | '+' => 15,
        _ => 11,
    }
}

/// About how wide a text of the user's is.
pub fn text_width(text: &str) -> usize {
    text.chars().map(users_char_width).sum()
}

/// LaTeX may have to write a character as its number.
fn users_char_width(c: char) -> usize {
    let c = unveiled(c);
    if c.is_ascii() {
        char_width(c)
    } else {
        CODE_WIDTH * char_width('0')
    }
}
