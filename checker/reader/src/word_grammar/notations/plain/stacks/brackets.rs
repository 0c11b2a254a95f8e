//! What one pair of brackets says in the long form.

use super::mark::{DOTS, Mark};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::notations::plain::spelling::{
    has_several_characters, is_empty_word, plain,
};

/// Besides white space and dots, these may stand between an index and the mark.
const SEPARATORS: [char; 4] = [',', ':', ';', '|'];

/// The stack that some brackets show.
pub enum Stack {
    /// `[]` or `[ε]`.
    Empty,
    /// `[σ]`.
    Rest,
    /// `[gσ]` or `[σg]`.
    OnRest(String),
    /// `[g]`.
    Alone(String),
}

/// The end of the brackets at which an index is pushed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Top {
    Left,
    Right,
}

/// Reads all brackets of a grammar, which must agree on where the top is.
pub struct Brackets {
    pub mark: Mark,
    top: Option<Top>,
}

impl Brackets {
    pub fn new(mark: Mark) -> Self {
        Brackets { mark, top: None }
    }

    /// `text` is what stands in the brackets at this place.
    pub fn read(&mut self, text: &str, at: usize) -> Result<Stack> {
        if text.is_empty() || is_empty_word(text) {
            return Ok(Stack::Empty);
        }
        let (top, written, index) = if let Some(before) = self.mark.before(text) {
            (Top::Left, before, before.trim_end_matches(is_separator))
        } else if let Some(after) = self.mark.after(text) {
            (Top::Right, after, after.trim_start_matches(is_separator))
        } else {
            return Ok(Stack::Alone(self.index(text, text, at)?));
        };
        if index.is_empty() {
            return Ok(Stack::Rest);
        }

        let name = self.index(index, text, at)?;
        let touches_mark = index == written;
        if touches_mark && !is_plainly_one(&name) {
            refuse!(
                at,
                "in `[{text}]`, `{name}` may be one index or several; if it is one, put a space \
                 between it and `{}`, and else give each index a rule of its own",
                self.mark
            );
        }
        if *self.top.get_or_insert(top) != top {
            refuse!(
                at,
                "`[{text}]` has its index at the other end than earlier brackets do; \
                 a stack has one top, so keep `{}` on one side",
                self.mark
            );
        }
        Ok(Stack::OnRest(name))
    }

    /// This index on top of the rest, as the file writes it.
    pub fn on_rest(&self, index: &str) -> String {
        let mark = self.mark;
        let space = if is_plainly_one(index) { "" } else { " " };
        match self.top {
            Some(Top::Left) | None => format!("[{index}{space}{mark}]"),
            Some(Top::Right) => format!("[{mark}{space}{index}]"),
        }
    }

    /// `index` is what the brackets have beside the mark, and `text` is all that they have.
    fn index(&self, index: &str, text: &str, at: usize) -> Result<String> {
        let mark = self.mark;
        if mark.is_in(index) {
            refuse!(
                at,
                "`[{text}]` is no stack; `{mark}` stands for the rest of it, once and at one end"
            );
        }
        if is_empty_word(index) {
            refuse!(
                at,
                "`{index}` is no index; write `[{mark}]` to push or pop none"
            );
        }
        if has_several_characters(index) && index.contains(is_separator) {
            refuse!(
                at,
                "`[{text}]` has several indices, and one rule pushes or pops only one; \
                 give each further index a rule of its own, as in `U[{mark}] -> T{}`",
                self.on_rest("g")
            );
        }
        if has_several_characters(index) && index.contains(['=', '?', '*', '(', '[']) {
            refuse!(
                at,
                "`{index}` is no index; features and patterns are not read"
            );
        }
        Ok(plain(index))
    }
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || SEPARATORS.contains(&c) || DOTS.contains(&c)
}

/// As `g`, `$`, `g'`, `g1` and `g_a` are. `gf` may be two.
fn is_plainly_one(index: &str) -> bool {
    let Some(suffix) = index.strip_prefix(char::is_alphabetic) else {
        return !has_several_characters(index);
    };
    match suffix.strip_prefix('_') {
        Some(subscript) => !has_several_characters(subscript) || is_number(subscript),
        None => is_number(suffix.trim_end_matches('\'')),
    }
}

fn is_number(text: &str) -> bool {
    text.chars().all(char::is_numeric)
}
