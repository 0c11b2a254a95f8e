//! What a name is in a file.
//!
//! For ISO, `a b` is one name and `a-b` is an exception. For Wirth, `a b` is a sequence. Many files
//! of either kind have names like `a-b`. The file's commas tell which holds, and so do the left
//! sides of all files.

use super::tokens::{Token, Tokens};
use crate::notation::Notation;
use hopump_kernel::hashing::HashSet;

/// What all files define.
#[derive(Default)]
pub struct LeftSides {
    /// Whether some left side has several words.
    has_spaced_name: bool,
    /// Whether some left side has a hyphen.
    has_hyphened_name: bool,
    /// The keys of the left sides.
    defined: HashSet<String>,
}

pub struct Survey<'a> {
    has_comma: bool,
    left_sides: &'a LeftSides,
}

impl LeftSides {
    /// Adds those of a file. It stops at a fault, which the parser then meets too.
    pub fn add(&mut self, mut tokens: Tokens) {
        // The words since the last rule ended, while nothing else has come.
        let mut left_side = Some(Vec::new());
        while let Ok((token, _)) = tokens.read() {
            match (token, &mut left_side) {
                (Token::End, _) => break,
                (Token::Terminator, _) => left_side = Some(Vec::new()),
                (Token::Word(word), Some(words)) => words.push(word),
                (Token::Defines, Some(words)) => {
                    self.define(words);
                    left_side = None;
                }
                _ => left_side = None,
            }
        }
    }

    fn define(&mut self, words: &[&str]) {
        let key = words.concat();
        self.has_spaced_name |= words.len() > 1;
        self.has_hyphened_name |= key.contains('-');
        self.defined.insert(key);
    }
}

impl<'a> Survey<'a> {
    pub fn of(mut tokens: Tokens, left_sides: &'a LeftSides) -> Self {
        let has_comma = loop {
            match tokens.read() {
                Ok((Token::Comma, _)) => break true,
                Ok((Token::End, _)) | Err(_) => break false,
                Ok(_) => {}
            }
        };
        Survey {
            has_comma,
            left_sides,
        }
    }

    /// Whether words in a row are one name.
    pub fn joins_words(&self) -> bool {
        self.has_comma || self.left_sides.has_spaced_name
    }

    pub fn defines(&self, name: &str) -> bool {
        self.left_sides.defined.contains(&Notation::Iso.key(name))
    }

    /// Whether the hyphens in this text are signs of exception.
    pub fn is_exception(&self, text: &str) -> bool {
        !self.left_sides.has_hyphened_name && self.is_made_of_rules(text, '-')
    }

    /// Whether this is like `a b`, in a file whose left sides are `a`, `b` and `ab`.
    pub fn may_be_sequence(&self, name: &str) -> bool {
        !self.left_sides.has_spaced_name && self.is_made_of_rules(name, ' ') && self.defines(name)
    }

    /// Whether this text has several pieces between such joints, and each is the name of a rule.
    pub fn is_made_of_rules(&self, text: &str, joint: char) -> bool {
        text.contains(joint) && text.split(joint).all(|piece| self.defines(piece))
    }
}
