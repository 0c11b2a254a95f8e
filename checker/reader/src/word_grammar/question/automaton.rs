//! An automaton over characters. A line such as `q "[0-9]" -> r.` reads a class, and becomes a line
//! for each letter in that class.

use crate::characters::CharSet;
use crate::characters::pattern::leading_class;
use crate::error::{Fault, bail};
use crate::lexer::{Letters, Lexer, Token, TokenKind};
use crate::origin::Restatement;
use crate::source::Format;
use crate::text::only_character;
use hopump_kernel::grammar::names::{END_MARK, text_of};

/// A line begins with a state, and then says what it reads.
const CLASS_POSITION: usize = 1;

/// The tokens up to a full stop. Any fault in their order is left to the reader of automata.
#[derive(Default)]
pub struct Line {
    tokens: Vec<Written>,
    class: Option<CharSet>,
}

struct Written {
    /// The white space before it. Messages about a missing full stop depend on that.
    blank: char,
    text: String,
    at: usize,
}

pub fn lines(text: &str) -> Result<Vec<Line>, Fault> {
    let mut lexer = Lexer::new(text, 0, Format::Hog, Letters::Classes)?;
    let mut lines = Vec::new();
    let mut line = Line::default();
    while !lexer.at_end() {
        let blank = if lexer.at_new_line() { '\n' } else { ' ' };
        let token = lexer.advance()?;
        if line.tokens.len() == CLASS_POSITION && lexer.next.kind == TokenKind::Arrow {
            line.class = class_of(token)?;
        }
        line.tokens.push(Written {
            blank,
            text: token.text.into(),
            at: token.at,
        });
        if token.kind == TokenKind::Sign('.') || lexer.at_end() {
            lines.push(std::mem::take(&mut line));
        }
    }
    Ok(lines)
}

/// The end of the word has none.
fn class_of(token: Token) -> Result<Option<CharSet>, Fault> {
    let text = text_of(token.text);
    if text == END_MARK {
        return Ok(None);
    }
    if let Some(c) = only_character(&text) {
        return Ok(Some(CharSet::of(c)));
    }
    if text.starts_with(['[', '\\']) {
        let at_token = |fault: Fault| Fault::new(token.at, fault.cause);
        if let (class, "") = leading_class(&text).map_err(at_token)? {
            return Ok(Some(class));
        }
    }
    let examples = r#"`a`, `"\n"` or `"[0-9]"`"#;
    bail!(
        token.at,
        "in a grammar of characters a transition reads one character or class, such as \
         {examples}, or else `{END_MARK}`"
    )
}

impl Line {
    pub fn class(&self) -> Option<&CharSet> {
        self.class.as_ref()
    }

    pub fn at(&self) -> usize {
        self.tokens[0].at
    }

    /// Writes it, with this letter in the place of its class.
    pub fn restate(&self, letter: Option<&str>, restated: &mut Restatement) {
        for (position, token) in self.tokens.iter().enumerate() {
            let text = match letter {
                Some(letter) if position == CLASS_POSITION => letter,
                Some(_) | None => &token.text,
            };
            restated.push_blank(token.blank);
            restated.push(text, token.at);
        }
    }
}
