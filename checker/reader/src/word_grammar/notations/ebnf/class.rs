//! Classes like `[^a-z#x20]`, and the doubts about what only looks like one.

use crate::cursor::{Cursor, is_in_word, quoted};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::notations::common::doubts::{Doubt, Doubts};
use crate::word_grammar::notations::common::literals::{self, HEXADECIMAL, Members};
use crate::word_grammar::tree::Expr;
use hopump_kernel::hashing::HashSet;

/// What a writer may put between the members of a class, in the belief that it separates them.
const SEPARATORS: &str = ",|";

const LINK_STARTS: [&str; 2] = ["[http://", "[https://"];

/// Passes over a code like `#x20`, if one comes next.
pub fn code(cursor: &mut Cursor) -> Option<u32> {
    let mut ahead = *cursor;
    if !ahead.eat("#x") {
        return None;
    }
    let code = literals::number(&mut ahead, HEXADECIMAL)?;
    *cursor = ahead;
    Some(code)
}

/// Reads a link like `[http://example.org/#Name]`, if one comes next. So a standard takes a rule
/// from another, whose short title may follow as a superscript.
pub fn link(cursor: &mut Cursor) -> Option<Expr> {
    if !LINK_STARTS.iter().any(|it| cursor.sees(it)) {
        return None;
    }
    let mut ahead = *cursor;
    ahead.take_while(|c| c != ']' && c != '\n');
    if !ahead.eat("]") {
        return None;
    }
    let cause = format!(
        "{} is a link to another standard, which has no meaning as a grammar; \
         write the rule out, or give a file that defines it with --with",
        quoted(ahead.since(cursor.at()))
    );
    ahead.take_while(is_in_word);
    *cursor = ahead;
    Some(Expr::Meaningless(cause))
}

/// Reads what begins with `[`.
pub fn class(cursor: &mut Cursor, doubts: &mut Doubts) -> Result<Expr> {
    let start = cursor.at();
    cursor.advance();
    let mut members = Members::Listed;
    if cursor.eat("^") {
        members = Members::Unlisted;
    }

    let mut class = Class {
        start,
        literals: Vec::new(),
        separator: None,
        follows_code: false,
    };
    let mut ranges = Vec::new();
    while !cursor.eat("]") {
        let at = cursor.at();
        let first = class.member(cursor)?;
        let mut last = first;
        if !cursor.sees("-]") && cursor.eat("-") {
            last = class.member(cursor)?;
        }
        match literals::range(cursor, at, first, last) {
            Ok(range) => ranges.push(range),
            Err(mut fault) => {
                fault.cause += ". `[ … ]` is a class, in which a hyphen is `#x2D`";
                return Err(fault);
            }
        }
    }
    if ranges.is_empty() {
        refuse!(
            start,
            "this class lists nothing; in a class, a closing bracket is written `#x5D`"
        );
    }
    class.doubt(cursor.since(start), doubts);
    Ok(literals::class(ranges, members, cursor.since(start)))
}

/// What is noticed about the spelling of a class.
struct Class {
    start: usize,
    /// The characters that stand for themselves.
    literals: Vec<char>,
    /// A separator between two codes or letters, and its place.
    separator: Option<(char, usize)>,
    follows_code: bool,
}

impl Class {
    fn member(&mut self, cursor: &mut Cursor) -> Result<u32> {
        if let Some(code) = code(cursor) {
            self.follows_code = true;
            return Ok(code);
        }
        let at = cursor.at();
        let c = match cursor.advance() {
            None | Some('\n') => refuse!(
                self.start,
                "this class has no `]` on its line; an option is written `( … )?`"
            ),
            Some(c) => c,
        };
        let is_between_codes = self.follows_code && cursor.sees("#x");
        let follows_letter = self.literals.last().is_some_and(|it| it.is_alphanumeric());
        let is_between_letters = follows_letter && cursor.sees_one(char::is_alphanumeric);
        let separates = match c {
            ' ' => is_between_codes,
            _ => SEPARATORS.contains(c) && (is_between_codes || is_between_letters),
        };
        if separates {
            self.separator.get_or_insert((c, at));
        }
        self.follows_code = false;
        self.literals.push(c);
        Ok(c.into())
    }

    fn doubt(&self, text: &str, doubts: &mut Doubts) {
        let shown = quoted(text);
        if let Some((offset, escape)) = literals::seeming_escape(text, "-") {
            let cause = format!(
                "a backslash is no escape, so `{escape}` puts a backslash in this class; \
                 write a character as a code like `#xA`, and a backslash as `#x5C`"
            );
            doubts.add(Doubt::Backslash, self.start + offset, cause);
        } else if let Some((c, at)) = self.separator {
            let cause = format!(
                "this `{c}` is a member of the class; remove it, or write it as `#x{:X}`",
                u32::from(c)
            );
            doubts.add(Doubt::ClassSeparator, at, cause);
        } else if let Some(c) = self.repeated() {
            let cause = format!(
                "{shown} is a class of single characters, and lists `{c}` twice; \
                 list each once, or write an option as `( … )?`"
            );
            doubts.add(Doubt::ClassOrOption, self.start, cause);
        }
    }

    /// A character that is written twice, as in `[ x ]` or `["-"]`. Two backslashes in a row mean
    /// the same whether or not the first is an escape.
    fn repeated(&self) -> Option<char> {
        let mut seen = HashSet::default();
        let mut previous = None;
        for &c in &self.literals {
            let is_escaped_backslash = c == '\\' && previous == Some('\\');
            if !seen.insert(c) && !is_escaped_backslash {
                return Some(c);
            }
            previous = Some(c);
        }
        None
    }
}
