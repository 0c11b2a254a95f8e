//! What stands between symbols and between rules: comments, constraints and labels.

use crate::cursor::{Cursor, Span, begins_word, is_blank, is_in_word};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::notations::common::comments;
use crate::word_grammar::notations::common::doubts::{Doubt, Doubts};
use crate::word_grammar::notations::common::slips;

/// Constraints of well-formedness, of validity and of namespaces, which refer to a standard's prose.
const CONSTRAINTS: [&str; 3] = ["WFC", "VC", "NSC"];

/// Whether the first rule of a file that is named `.ebnf` has `::=`, and not `=`.
pub fn is_w3c(text: &str) -> bool {
    let mut cursor = Cursor::new(Span { text, at: 0 });
    loop {
        match comments::skip_comment(&mut cursor) {
            Ok(true) => continue,
            Ok(false) => {}
            // Both parsers refuse a comment that is not closed.
            Err(_) => return false,
        }
        if cursor.sees("::=") || cursor.sees("@terminals") || cursor.sees("@pass") {
            return true;
        }
        match cursor.advance() {
            None | Some('=') => return false,
            Some('#') => cursor.skip_rest_of_line(),
            Some(_) => {}
        }
    }
}

/// Whether a line begins a rule for `root`, as one does in every file of GBNF.
pub fn has_root(text: &str) -> bool {
    text.lines().any(|line| {
        let rest = line.trim_start().strip_prefix("root");
        rest.is_some_and(|rest| rest.trim_start().starts_with("::="))
    })
}

/// Passes over white space, comments and constraints.
pub fn skip_gap(cursor: &mut Cursor) -> Result<()> {
    loop {
        cursor.skip_blanks_and_lines();
        if sees_hash_comment(*cursor) {
            cursor.skip_rest_of_line();
        } else if !comments::skip_comment(cursor)? && !skip_constraint(cursor)? {
            return Ok(());
        }
    }
}

/// A `#` begins a comment, unless it may be meant for a code point, like `#x20`, `#20` or `#A`.
fn sees_hash_comment(mut cursor: Cursor) -> bool {
    if !cursor.eat("#") {
        return false;
    }
    let word = cursor.take_while(is_in_word);
    let is_hexadecimal = !word.is_empty() && word.chars().all(|c| c.is_ascii_hexdigit());
    let has_digit = word.contains(|c: char| c.is_ascii_digit());
    !is_hexadecimal && !has_digit && !word.starts_with(['x', 'X'])
}

/// Passes over a note like `[ VC: Unique ID ]`, if one comes next. `[vc:_]` is a class.
fn skip_constraint(cursor: &mut Cursor) -> Result<bool> {
    let mut ahead = *cursor;
    if !ahead.eat("[") {
        return Ok(false);
    }
    let is_spaced = !ahead.take_while(is_blank).is_empty();
    let kind = ahead.take_while(|c| c.is_ascii_alphabetic());
    let is_known = CONSTRAINTS.iter().any(|it| it.eq_ignore_ascii_case(kind));
    if !is_known || !ahead.eat(":") || !(is_spaced || ahead.sees_one(is_blank)) {
        return Ok(false);
    }
    let text = ahead.take_while(|c| c != '[' && c != ']');
    if text.contains("::=") || !ahead.eat("]") {
        refuse!(cursor.at(), "this constraint has no `]`");
    }
    *cursor = ahead;
    Ok(true)
}

pub fn name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    if !cursor.sees_one(begins_word) {
        return None;
    }
    Some(cursor.take_word(&['-', '.']))
}

/// Whether a name and `::=` come next. At the start of a line the signs of other notations count
/// too, so that the error is about them.
pub fn begins_rule(mut cursor: Cursor) -> Result<bool> {
    let is_first_on_line = cursor.is_first_on_line();
    if name(&mut cursor).is_none() {
        return Ok(false);
    }
    skip_gap(&mut cursor)?;
    Ok(cursor.sees("::=") || (is_first_on_line && slips::sees_defining_sign(&cursor)))
}

/// Where a label like `[12]` stands, seen from the name of its rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Label {
    Beside,
    Above,
}

/// Passes over a label and the gap after it, if those come next and a rule follows them.
pub fn skip_label(cursor: &mut Cursor) -> Result<Option<Label>> {
    let mut ahead = *cursor;
    if !ahead.eat("[") {
        return Ok(None);
    }
    let text = ahead.take_while(|c| c.is_ascii_alphanumeric() || c == '.' || c == ' ');
    if !text.contains(|c: char| c.is_ascii_digit()) || !ahead.eat("]") {
        return Ok(None);
    }
    let end = ahead.at();
    skip_gap(&mut ahead)?;
    if !begins_rule(ahead)? {
        return Ok(None);
    }
    *cursor = ahead;
    if cursor.since(end).contains('\n') {
        return Ok(Some(Label::Above));
    }
    Ok(Some(Label::Beside))
}

/// Whether the next rule's label comes next, and not a class like `[01]` that ends this rule. The
/// lines tell, or else the `latest` label of the file does.
pub fn sees_label(cursor: Cursor, latest: Option<Label>, doubts: &mut Doubts) -> Result<bool> {
    let mut ahead = cursor;
    let label = skip_label(&mut ahead)?;
    let is_label = match (label, cursor.indentation(), latest) {
        (None, _, _) if stands_like_label(cursor)? => false,
        (None, _, _) => return Ok(false),
        (Some(Label::Beside), Some(_), _) => return Ok(true),
        (Some(Label::Beside), None, _) => latest.is_some(),
        (Some(Label::Above), None, _) => return Ok(false),
        (Some(Label::Above), Some(_), Some(Label::Above)) => return Ok(true),
        (Some(Label::Above), Some(_), Some(Label::Beside)) => true,
        (Some(Label::Above), Some(""), None) => false,
        (Some(Label::Above), Some(_), None) => return Ok(false),
    };
    let reading = if is_label {
        "the label of the next rule"
    } else {
        "a class"
    };
    let cause = format!(
        "this is read as {reading}; begin a rule's line with a label like `[12]`, \
         and put a class in round brackets"
    );
    doubts.add(Doubt::Label, cursor.at(), cause);
    Ok(is_label)
}

/// Whether a line begins here with anything in square brackets, and then a rule.
fn stands_like_label(mut cursor: Cursor) -> Result<bool> {
    if !cursor.is_first_on_line() || !cursor.eat("[") {
        return Ok(false);
    }
    cursor.take_while(|c| c != ']' && c != '\n');
    if !cursor.eat("]") {
        return Ok(false);
    }
    cursor.skip_blanks();
    begins_rule(cursor)
}
