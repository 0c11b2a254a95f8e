//! The errors for a sign that a notation does not have, with advice if another notation has it.

use crate::cursor::{Cursor, quoted};
use crate::notation::Notation;
use crate::visible::is_visible;
use crate::word_grammar::fault::Fault;

/// The signs that one piece of advice is for, and that advice. The first that fits is given.
pub type Advice = (&'static [&'static str], &'static str);

/// Those that other notations put between a rule's name and its right side.
const DEFINING_SIGNS: [&str; 8] = ["::=", ":=", "->", "=>", "→", "=/", "=", ":"];

const PEG_ARROWS: [&str; 2] = ["<-", "←"];

const COMMON_ADVICE: &[Advice] = &[
    (
        &["&", "!"],
        "a PEG's predicates have no meaning in a context-free grammar",
    ),
    (
        &["/"],
        "alternatives are separated by `|`, and a PEG's ordered choice means something else",
    ),
    (&["“", "”", "‘", "’", "„"], "a string needs straight quotes"),
    (&["ε", "ϵ", "λ"], "the empty word is `\"\"`"),
];

/// The error for what comes next in a rule's right side.
pub fn unexpected(cursor: &Cursor, notation: Notation, advice: &[Advice]) -> Fault {
    let title = notation.title();
    for (signs, advice) in advice.iter().chain(COMMON_ADVICE) {
        if let Some(sign) = signs.iter().find(|sign| cursor.sees(sign)) {
            let cause = format!("`{sign}` cannot stand here in {title}; {advice}");
            return Fault::new(cursor.at(), cause);
        }
    }
    let cause = format!("{} cannot stand here in {title}", what_is_next(cursor));
    Fault::new(cursor.at(), cause)
}

/// The error where a rule should begin.
pub fn no_name(cursor: &Cursor, notation: Notation, sign: &str, comment: &str) -> Fault {
    let mut cause = format!(
        "a rule of {} begins with a name and `{sign}`, but this is {}",
        notation.title(),
        what_is_next(cursor)
    );
    let comment_signs = ["#", ";", "//", "/*", "(*", "--", "%"];
    if comment_signs.iter().any(|it| cursor.sees(it)) {
        cause += &format!("; a comment is written `{comment}`");
    } else if cursor.sees("<") {
        cause += "; a name has no angle brackets";
    }
    Fault::new(cursor.at(), cause)
}

/// The error where `sign` should follow the name of a rule, which stands at `name_at`.
pub fn no_sign(cursor: &Cursor, notation: Notation, sign: &str, name: &str, at: usize) -> Fault {
    let title = notation.title();
    if let Some(arrow) = PEG_ARROWS.iter().find(|it| cursor.sees(it)) {
        let cause = format!(
            "`{arrow}` begins a rule of a PEG, which does not mean what it would in a \
             context-free grammar; a rule of {title} has `{sign}`"
        );
        return Fault::new(cursor.at(), cause);
    }
    if let Some(other) = DEFINING_SIGNS.iter().find(|it| cursor.sees(it)) {
        let cause = format!("a rule of {title} has `{sign}` after its name, and not `{other}`");
        return Fault::new(cursor.at(), cause);
    }
    let name = quoted(name);
    Fault::new(
        at,
        format!("{name} begins a rule, but no `{sign}` follows it"),
    )
}

/// Whether the sign of a rule comes next, in any notation.
pub fn sees_defining_sign(cursor: &Cursor) -> bool {
    let mut signs = DEFINING_SIGNS.iter().chain(&PEG_ARROWS);
    signs.any(|sign| cursor.sees(sign))
}

fn what_is_next(cursor: &Cursor) -> String {
    match cursor.peek() {
        None => "the end of the file".into(),
        Some('\n') => "the end of the line".into(),
        Some('`') => "a backquote".into(),
        Some(c) if is_visible(c) => format!("`{c}`"),
        Some(c) => format!("the invisible character U+{:04X}", u32::from(c)),
    }
}
