//! A place in a file or a pattern, which moves forward. To look ahead, move a copy.

use std::ops::Range;

/// A message quotes up to this many characters of the file.
const QUOTED_CHARACTERS: usize = 60;

/// A part of a text, with its byte offset there.
#[derive(Clone, Copy)]
pub struct Span<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Span<'a> {
    /// The span of a slice of this one's text.
    pub fn part(self, slice: &'a str) -> Span<'a> {
        let offset = slice.as_ptr().addr() - self.text.as_ptr().addr();
        Span {
            text: slice,
            at: self.at + offset,
        }
    }

    pub fn end(self) -> usize {
        self.at + self.text.len()
    }
}

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    file: Span<'a>,
    offset: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(file: Span<'a>) -> Self {
        Cursor { file, offset: 0 }
    }

    /// At the start of a text that stands by itself.
    pub fn in_text(text: &'a str) -> Self {
        Cursor::new(Span { text, at: 0 })
    }

    /// The place in the whole text, of which the span is a part.
    pub fn at(&self) -> usize {
        self.file.at + self.offset
    }

    /// A cursor at an earlier place.
    pub fn rewound(&self, at: usize) -> Self {
        Cursor {
            file: self.file,
            offset: at - self.file.at,
        }
    }

    pub fn before(&self) -> &'a str {
        &self.file.text[..self.offset]
    }

    pub fn rest(&self) -> &'a str {
        &self.file.text[self.offset..]
    }

    pub fn text(&self, span: Range<usize>) -> &'a str {
        &self.file.text[span.start - self.file.at..span.end - self.file.at]
    }

    /// The text from an earlier place up to here.
    pub fn since(&self, start: usize) -> &'a str {
        self.text(start..self.at())
    }

    pub fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn sees(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    pub fn sees_one(&self, test: impl Fn(char) -> bool) -> bool {
        self.peek().is_some_and(test)
    }

    /// Passes over one character.
    pub fn advance(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.offset += c.len_utf8();
        Some(c)
    }

    /// Passes over so many bytes, which must end where a character does.
    pub fn skip(&mut self, bytes: usize) {
        self.offset += bytes;
    }

    /// Passes over this text, if it comes next.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.sees(text);
        if is_next {
            self.offset += text.len();
        }
        is_next
    }

    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    /// Passes over letters, digits and `_`, and over each of the `joints` between two of those.
    pub fn take_word(&mut self, joints: &[char]) -> &'a str {
        let start = self.at();
        while !self.take_while(is_in_word).is_empty() {
            let mut ahead = *self;
            ahead.take_while(|c| joints.contains(&c));
            if ahead.sees_one(is_in_word) {
                *self = ahead;
            }
        }
        self.since(start)
    }

    pub fn skip_blanks(&mut self) {
        self.take_while(is_blank);
    }

    pub fn skip_blanks_and_lines(&mut self) {
        self.take_while(|c| is_blank(c) || c == '\n');
    }

    /// Stops before the line break.
    pub fn skip_rest_of_line(&mut self) {
        self.take_while(|c| c != '\n');
    }

    /// The blanks before this place, if its line has nothing else before it.
    pub fn indentation(&self) -> Option<&'a str> {
        let before = self.before();
        let earlier = before.trim_end_matches(is_blank);
        if earlier.is_empty() || earlier.ends_with('\n') {
            Some(&before[earlier.len()..])
        } else {
            None
        }
    }

    pub fn is_first_on_line(&self) -> bool {
        self.indentation().is_some()
    }
}

/// White space within a line. A grammar that is copied from a web page has no-break spaces.
pub fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\u{b}' | '\u{c}' | '\u{a0}')
}

pub fn begins_word(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// A text of the file for a message: on one line, not too long, and in backquotes.
pub fn quoted(text: &str) -> String {
    let mut shown = String::from('`');
    for (position, c) in text.chars().enumerate() {
        if position == QUOTED_CHARACTERS || c == '\n' {
            shown.push('…');
            break;
        }
        shown.push(c);
    }
    shown + "`"
}
