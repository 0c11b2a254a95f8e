//! Warns where a file has a reading, but its writer may well have meant another, as some other
//! book or tool would. Each doubt names the sign, and says how to write either meaning.
//!
//! A doubt can be made an error, so none may arise from a file that is written in a usual way.

mod bare_names;
mod comments;
mod nothings;
mod run_together;
mod signs;

use super::outline::Rule;
use super::scan::{Comment, Token};
use super::style::Style;
use crate::word_grammar::fault::{Fault, WARNINGS_SHOWN};
use std::ops::Range;

/// `sides` has the tokens of each rule, and `files` says which rules each file has.
pub fn find(
    rules: &[Rule],
    sides: &[Vec<Token>],
    files: &[Range<usize>],
    comments: &[Comment],
    style: &Style,
) -> Vec<Fault> {
    let mut doubts = comments::cuts(comments, sides, style);
    doubts.extend(nothings::other_signs(rules, sides, style));
    doubts.extend(run_together::find(rules, sides, style));

    let of_files = files.iter().flat_map(|file| {
        bare_names::among_quoted(&rules[file.clone()], &sides[file.clone()], style)
    });
    doubts.extend(of_files.take(WARNINGS_SHOWN));

    for kind in signs::KINDS {
        let found = sides.iter().flat_map(|tokens| {
            (0..tokens.len()).filter_map(|position| kind(tokens, position, style))
        });
        doubts.extend(found.take(WARNINGS_SHOWN));
    }
    doubts
}
