//! How words and terminals are written for people: the tree `a (b _end)` is the word `a b`.
//!
//! A terminal that could pass for something else is in quotes, and a character that cannot be seen
//! is an escape there, as in `"a\u{A0}b"`. An option takes that spelling back. A file does not.

use crate::visible::is_visible;
use hopump_kernel::grammar::Grammar;
use hopump_kernel::grammar::names::{END_MARK, quote, text_of, unquoted};
use std::ops::RangeInclusive;

/// The ways to write the empty word.
pub const EMPTY_WORDS: [&str; 3] = ["ε", "λ", "epsilon"];

/// The characters that are not letters in a pattern.
pub const PATTERN_OPERATORS: &str = "()|*+?.";

/// In a rejected prefix, this stands for any tree.
const BLANK: &str = "_";

/// In an option on a word grammar, each of these opens quotes.
const OPENING_QUOTES: [char; 7] = ['\'', '‘', '’', '‚', '“', '”', '„'];

/// Combining marks that leave no trace, and the accents with which `e` and a mark pass for `é`.
const DECEPTIVE_MARKS: [RangeInclusive<char>; 5] = [
    '\u{300}'..='\u{36f}',
    '\u{17b4}'..='\u{17b5}',
    '\u{180b}'..='\u{180f}',
    '\u{fe00}'..='\u{fe0f}',
    '\u{e0100}'..='\u{e01ef}',
];

const ESCAPE_OPENING: &str = r"\u{";

/// The most hexadecimal digits in an escape.
const ESCAPE_DIGITS: usize = 6;

/// A terminal as a letter of a word. It has quotes only where the word could else be misread.
/// The name may already be as [`terminal`] writes it.
pub fn letter(name: &str) -> String {
    let text = text_of(&unescaped(name));
    if text == BLANK || escaped(&text) != text {
        escaped(&quote(&text))
    } else {
        letter_as_option(name)
    }
}

/// A letter for programs, which need quotes only where `--member` does, and no escapes.
fn letter_as_option(name: &str) -> String {
    let text = text_of(name);
    let needs_quotes = text.contains(['"', '`'])
        || text.contains(char::is_whitespace)
        || text.starts_with(OPENING_QUOTES)
        || EMPTY_WORDS.contains(&text.as_str());
    if needs_quotes { quote(&text) } else { text }
}

/// The unary terminals of a grammar, each as a letter of a word.
pub fn letters(grammar: &Grammar) -> Vec<String> {
    let terminals = grammar.terminals.iter();
    let unary = terminals.filter(|terminal| terminal.arity == 1);
    unary.map(|terminal| letter(&terminal.name)).collect()
}

/// The word of a tree such as `a (b _end)`, or of its letters alone.
pub fn word(tree: &str) -> String {
    spell_word(tree, letter)
}

/// The same word for programs, which pass it to `--member`.
pub fn word_as_option(tree: &str) -> String {
    spell_word(tree, letter_as_option)
}

fn spell_word(tree: &str, spell: fn(&str) -> String) -> String {
    let letters: Vec<String> = names_of_letters(tree).map(spell).collect();
    letters.join(" ")
}

/// The names in a tree such as `a (b _end)`, or in its letters alone, without the end mark.
pub(crate) fn names_of_letters(tree: &str) -> impl Iterator<Item = &str> {
    let mut is_unquoted = unquoted();
    let is_separator = move |c| is_unquoted(c) && matches!(c, ' ' | '(' | ')');
    let names = tree.split(is_separator);
    names.filter(|&name| !name.is_empty() && name != END_MARK)
}

/// A terminal as a node of a tree.
pub fn terminal(name: &str) -> String {
    if name == BLANK {
        quote(name)
    } else {
        escaped(name)
    }
}

/// Each terminal with its arity, as in `a/2`.
pub fn alphabet(grammar: &Grammar) -> Vec<String> {
    let mut entries = Vec::new();
    for each in &grammar.terminals {
        entries.push(format!("{}/{}", terminal(&each.name), each.arity));
    }
    entries
}

/// A tree such as `a (b e) e`, a path such as `(a,1)(e,0)` or a pattern, in which each `_` is a terminal.
pub fn tree(text: &str) -> String {
    let mut is_unquoted = unquoted();
    let mut shown = String::new();
    let mut name = String::new();
    for c in text.chars() {
        if is_unquoted(c) && (matches!(c, ' ' | ',' | '{') || PATTERN_OPERATORS.contains(c)) {
            shown += &terminal(&name);
            shown.push(c);
            name.clear();
        } else {
            name.push(c);
        }
    }
    shown + &terminal(&name)
}

/// A text with an escape for each character that cannot be seen. Only a name in quotes has such
/// characters, so this serves for any text that is made of names.
pub fn escaped(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        let follows_other_script =
            !shown.ends_with(|last: char| last.is_ascii()) && !shown.is_empty();
        if c.is_ascii() || is_visible(c) || (follows_other_script && is_plain_mark(c)) {
            shown.push(c);
        } else {
            shown += &format!("{ESCAPE_OPENING}{:X}}}", u32::from(c));
        }
    }
    shown
}

/// Whether it is a combining mark that shows on its letter, as the vowels of Hindi and Thai do.
fn is_plain_mark(c: char) -> bool {
    // The standard library escapes a mark only at the start of a string.
    let is_escaped_alone = c.escape_debug().len() > 1;
    let after_letter = format!("a{c}");
    let is_mark = is_escaped_alone && after_letter.escape_debug().eq(after_letter.chars());
    is_mark && !DECEPTIVE_MARKS.iter().any(|marks| marks.contains(&c))
}

/// Undoes [`escaped`] within double quotes.
pub fn unescaped(mut text: &str) -> String {
    let mut is_unquoted = unquoted();
    let mut is_in_quotes = false;
    let mut plain = String::new();
    while let Some(c) = text.chars().next() {
        let length = if is_in_quotes && let Some((meant, length)) = leading_escape(text) {
            plain.push(meant);
            length
        } else if is_in_quotes && text.starts_with(r"\\") {
            plain += r"\\";
            r"\\".len()
        } else {
            is_in_quotes = !is_unquoted(c);
            plain.push(c);
            c.len_utf8()
        };
        text = &text[length..];
    }
    plain
}

/// The character beyond ASCII whose escape begins the text, and the length of that escape.
fn leading_escape(text: &str) -> Option<(char, usize)> {
    let rest = text.strip_prefix(ESCAPE_OPENING)?;
    let digits = rest.bytes().take(ESCAPE_DIGITS);
    let count = digits.take_while(u8::is_ascii_hexdigit).count();
    let after = rest[count..].strip_prefix('}')?;
    let code = u32::from_str_radix(&rest[..count], 16).ok()?;
    let meant = char::from_u32(code).filter(|c| !c.is_ascii())?;
    Some((meant, text.len() - after.len()))
}
