//! The comments that both EBNFs have: `(* … *)`, `/* … */` and `// …`.

use crate::cursor::{Cursor, quoted};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::tree::Expr;

/// A comment that is just one of these words stands for the empty word.
const EMPTY_WORDS: [&str; 6] = ["empty", "nothing", "epsilon", "ε", "empty string", "none"];

/// Passes over one comment, if one comes next.
pub fn skip_comment(cursor: &mut Cursor) -> Result<bool> {
    let start = cursor.at();
    if cursor.eat("//") {
        cursor.skip_rest_of_line();
    } else if cursor.eat("/*") {
        while !cursor.eat("*/") {
            if cursor.advance().is_none() {
                refuse!(start, "this comment has no `*/`");
            }
        }
    } else if cursor.eat("(*") {
        skip_nested(cursor, start)?;
    }
    Ok(cursor.at() > start)
}

fn skip_nested(cursor: &mut Cursor, start: usize) -> Result<()> {
    let mut depth = 1_usize;
    while depth > 0 {
        if cursor.eat("*)") {
            depth -= 1;
        } else if cursor.eat("(*") {
            depth += 1;
        } else if cursor.advance().is_none() {
            refuse!(
                start,
                "this comment has no `*)`; each `(*` in it needs one too"
            );
        }
    }
    Ok(())
}

/// Whether these comments say no more than `/* empty */` does.
pub fn says_empty(comments: &str) -> bool {
    let text = comments.trim_matches(|c: char| !c.is_alphanumeric());
    EMPTY_WORDS.iter().any(|it| it.eq_ignore_ascii_case(text))
}

/// What stands for comments that describe a rule in words.
pub fn prose(comments: &str) -> Expr {
    Expr::Meaningless(format!(
        "only the comment {} stands here, and prose has no meaning as a grammar; \
         write the rule out, with `\"\"` for the empty word",
        quoted(comments)
    ))
}
