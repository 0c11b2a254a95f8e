//! Names, comments, and the lines on which rules begin.

use crate::cursor::Cursor;
use crate::word_grammar::notations::common::slips;

const TAB_STOP: usize = 8;

/// Passes over white space and comments.
pub fn skip_gap(cursor: &mut Cursor) {
    cursor.skip_blanks_and_lines();
    while cursor.sees(";") {
        cursor.skip_rest_of_line();
        cursor.skip_blanks_and_lines();
    }
}

pub fn name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    if !cursor.sees_one(|c| c.is_ascii_alphabetic()) {
        return None;
    }
    Some(cursor.take_while(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_'))
}

/// No right side has a `=`, so a line that begins with a name and that sign begins a rule, however
/// far it is indented. The signs of other notations count too, so that the error is about them.
pub fn begins_rule(mut cursor: Cursor) -> bool {
    if !cursor.is_first_on_line() || name(&mut cursor).is_none() {
        return false;
    }
    skip_gap(&mut cursor);
    cursor.sees("=") || (!cursor.sees("<") && slips::sees_defining_sign(&cursor))
}

/// The width of the indentation, if the line has nothing else before the cursor.
pub fn margin(cursor: &Cursor) -> Option<usize> {
    let mut width = 0;
    for c in cursor.indentation()?.chars() {
        match c {
            '\t' => width += TAB_STOP - width % TAB_STOP,
            // A form feed, as between the pages of an RFC.
            '\u{c}' => width = 0,
            _ => width += 1,
        }
    }
    Some(width)
}
