//! The tokens of a file.

use crate::cursor::{Cursor, is_in_word};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::notations::common::body::{Brackets, Count, ROUND, SQUARE};
use crate::word_grammar::notations::common::comments;
use crate::word_grammar::notations::common::literals;

const CURLY: Brackets = Brackets {
    opening: "{",
    closing: "}",
    count: Some(Count::ANY),
};

const OTHER_SQUARE: Brackets = Brackets {
    opening: "(/",
    closing: "/)",
    count: Some(Count::OPTION),
};

const OTHER_CURLY: Brackets = Brackets {
    opening: "(:",
    closing: ":)",
    count: Some(Count::ANY),
};

/// In both tables, a sign comes before any that it begins with.
const BRACKETS: [&Brackets; 5] = [&OTHER_SQUARE, &OTHER_CURLY, &ROUND, &SQUARE, &CURLY];

const SIGNS: [(&str, Token); 13] = [
    ("::=", Token::Defines),
    ("=", Token::Defines),
    ("...", Token::Ellipsis),
    ("..", Token::Ellipsis),
    ("…", Token::Ellipsis),
    (";", Token::Terminator),
    (".", Token::Terminator),
    ("|", Token::Bar),
    ("/", Token::Bar),
    ("!", Token::Bar),
    (",", Token::Comma),
    ("-", Token::Minus),
    ("*", Token::Star),
];

#[derive(Clone, Copy)]
pub enum Token<'a> {
    /// Letters, digits and `_`, with any hyphens between them.
    Word(&'a str),
    String {
        quote: char,
        text: &'a str,
    },
    Special,
    Open(&'static Brackets),
    Close(&'static str),
    Defines,
    Ellipsis,
    Terminator,
    Bar,
    Comma,
    Minus,
    Star,
    /// A character that begins no token.
    Stray,
    End,
}

/// A file from some token on. To look ahead, move a copy.
#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    /// It stands right after the token that was read last.
    pub cursor: Cursor<'a>,
}

impl<'a> Tokens<'a> {
    /// The next token, and a cursor at its start.
    pub fn read(&mut self) -> Result<(Token<'a>, Cursor<'a>)> {
        self.cursor.skip_blanks_and_lines();
        while comments::skip_comment(&mut self.cursor)? {
            self.cursor.skip_blanks_and_lines();
        }
        let start = self.cursor;
        Ok((token(&mut self.cursor)?, start))
    }

    /// Whether the token just read is first on its line, and only words lie between it and a `=`.
    pub fn begins_rule(self, token: Token, start: Cursor) -> Result<bool> {
        if !matches!(token, Token::Word(_)) || !start.is_first_on_line() {
            return Ok(false);
        }
        let mut ahead = self;
        loop {
            match ahead.read()? {
                (Token::Defines, _) => return Ok(true),
                (Token::Word(_), next) if !next.is_first_on_line() => {}
                _ => return Ok(false),
            }
        }
    }

    pub fn peek(mut self) -> Result<Token<'a>> {
        Ok(self.read()?.0)
    }
}

fn token<'a>(cursor: &mut Cursor<'a>) -> Result<Token<'a>> {
    match cursor.peek() {
        None => return Ok(Token::End),
        Some(c) if is_in_word(c) => return Ok(Token::Word(cursor.take_word(&['-']))),
        Some(quote @ ('"' | '\'' | '`')) => return string(cursor, quote),
        Some('?') => return special(cursor),
        Some(_) => {}
    }
    for brackets in BRACKETS {
        if cursor.eat(brackets.opening) {
            return Ok(Token::Open(brackets));
        }
        if cursor.eat(brackets.closing) {
            return Ok(Token::Close(brackets.closing));
        }
    }
    for (sign, token) in SIGNS {
        if cursor.eat(sign) {
            return Ok(token);
        }
    }
    cursor.advance();
    Ok(Token::Stray)
}

fn string<'a>(cursor: &mut Cursor<'a>, quote: char) -> Result<Token<'a>> {
    // Wirth writes the quote itself so.
    for four_quotes in ["\"\"\"\"", "''''"] {
        if cursor.eat(four_quotes) {
            let text = &four_quotes[..1];
            return Ok(Token::String { quote, text });
        }
    }
    let text = literals::string(cursor, quote)?;
    Ok(Token::String { quote, text })
}

/// Two signs that are each meant as in `x?` would hide all that lies between them. So a special
/// sequence does not touch an item before it, and has no `=` after its first line.
fn special<'a>(cursor: &mut Cursor<'a>) -> Result<Token<'a>> {
    let at = cursor.at();
    let before = cursor.before();
    let ends_item = |c| is_in_word(c) || "\"')]}".contains(c);
    let touches_item = before.ends_with(ends_item) && !before.ends_with("*)");
    cursor.advance();
    let text = cursor.take_while(|c| c != '?');
    let (_, later_lines) = text.split_once('\n').unwrap_or_default();
    if touches_item || later_lines.contains('=') || !cursor.eat("?") {
        refuse!(
            at,
            "`?` stands only at both ends of a special sequence; an optional `x` is `[x]`"
        );
    }
    Ok(Token::Special)
}
