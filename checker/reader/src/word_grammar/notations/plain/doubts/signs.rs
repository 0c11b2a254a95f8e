//! Doubts about one token, and the tokens beside it.

use crate::word_grammar::fault::Fault;
use crate::word_grammar::notations::plain::advice::USE_NOTATION;
use crate::word_grammar::notations::plain::scan::{Kind, Token};
use crate::word_grammar::notations::plain::spelling::{
    Terminals, backslashes, has_several_characters,
};
use crate::word_grammar::notations::plain::style::Style;

/// Looks at the token at this position of a right side.
type Finder = fn(&[Token], usize, &Style) -> Option<Fault>;

pub const KINDS: [Finder; 5] = [
    escaped_quote,
    foreign_escape,
    typed_symbol,
    line_continuation,
    range,
];

/// In most programming languages, each of these after a backslash is a control character.
const CONTROL_ESCAPES: &str = "0abfnrtv";

/// In `'\' | 'a'`, the second quote does not close the first. For NLTK it does.
fn escaped_quote(tokens: &[Token], position: usize, style: &Style) -> Option<Fault> {
    let token = &tokens[position];
    let written = quotes_of(token, style)?;
    let mut escaped = backslashes(written).filter_map(|it| Some((it.offset, it.escapes?)));
    let (offset, quote) = escaped.find(|&(_, c)| c != '\\')?;

    // No symbol follows closed quotes as closely as in `'it\'s'`, `'\''` and `"\"\""`.
    let after = &written[offset + '\\'.len_utf8() + quote.len_utf8()..];
    let is_last = !has_several_characters(after);
    if is_last || after.starts_with(|c: char| c.is_alphanumeric() || c == '\\') {
        return None;
    }
    let other = if quote == '\'' { '"' } else { '\'' };
    let cause = format!(
        "this `\\{quote}` is read as a quote in the text, but for some tools it is a backslash \
         that ends the text; write `\\\\` for a backslash, or put the text in `{other}` and leave \
         this backslash out"
    );
    Some(Fault::new(token.at + offset, cause))
}

/// The letter `'\n'` has a backslash and an `n`. Under `--characters` it is refused.
fn foreign_escape(tokens: &[Token], position: usize, style: &Style) -> Option<Fault> {
    let token = &tokens[position];
    if style.terminals == Terminals::Strings {
        return None;
    }
    let written = quotes_of(token, style)?;
    let after = |offset: usize| &written[offset + '\\'.len_utf8()..];
    let mut plain = backslashes(written).filter(|it| it.escapes.is_none());
    let offset = plain.find(|it| begins_escape(after(it.offset)))?.offset;

    let next = after(offset).chars().next()?;
    let cause = format!(
        "`\\{next}` is read as a backslash and `{next}`, and not as an escape; write `\\\\{next}` \
         for those two. For one character, write that itself, or pass --characters and write its \
         code point, as in `\\u{{a}}`"
    );
    Some(Fault::new(token.at + offset, cause))
}

/// Whether other languages have an escape that goes on so. `\times` is a word of LaTeX instead.
fn begins_escape(text: &str) -> bool {
    let mut characters = text.chars();
    match (characters.next(), characters.next()) {
        (Some('\'' | '"'), _) | (Some('u'), Some('{')) => true,
        (Some('x' | 'u' | 'U'), Some(first)) => {
            first.is_ascii_hexdigit() && characters.next().is_some_and(|c| c.is_ascii_hexdigit())
        }
        (Some(c), Some(next)) => CONTROL_ESCAPES.contains(c) && !next.is_alphabetic(),
        _ => false,
    }
}

/// For pyformlang, `"TER:X"` is the letter `X`, and `"VAR:x"` is the nonterminal `x`.
fn typed_symbol(tokens: &[Token], position: usize, style: &Style) -> Option<Fault> {
    let token = &tokens[position];
    let text = &token.text;
    let (kind, name) = text.split_once(':')?;
    if name.is_empty() || quotes_of(token, style)?.starts_with(['\'', '‘']) {
        return None;
    }
    let letter = style.terminals.noun();
    let other_meaning = match kind {
        "TER" => format!("the {letter} `{name}`; write `\"{name}\"`"),
        "VAR" => format!("the nonterminal `{name}`; write `<{name}>` here and in its rules"),
        _ => return None,
    };
    let cause = format!(
        "`{kind}:` is read as part of this {letter}, but pyformlang means {other_meaning} for \
         that, or use single quotes to keep `{kind}:`"
    );
    Some(Fault::new(token.at, cause))
}

/// For NLTK, a backslash at the end of a line joins it to the next.
fn line_continuation(tokens: &[Token], position: usize, style: &Style) -> Option<Fault> {
    let token = &tokens[position];
    let has_next_line = token.ends_line && position + 1 < tokens.len();
    if token.kind != Kind::Bare || !token.text.ends_with('\\') || !has_next_line {
        return None;
    }
    let letter = style.terminals.noun();
    let cause = format!(
        "this `\\` is read as part of a word, but for some tools it joins two lines; \
         remove it, or write the {letter} in quotes, with `\\\\`"
    );
    Some(Fault::new(token.at + token.length - '\\'.len_utf8(), cause))
}

/// As in `'a' - 'z'`. With only its sign bare, it is hardly a subtraction.
fn range(tokens: &[Token], position: usize, _style: &Style) -> Option<Fault> {
    let [first, sign, last] = tokens.get(position..position + 3)? else {
        return None;
    };
    if sign.kind != Kind::Bare || !["-", "–"].contains(&sign.text.as_str()) {
        return None;
    }
    let (from, to) = (quoted_character(first)?, quoted_character(last)?);
    let classes = [
        char::is_ascii_digit,
        char::is_ascii_lowercase,
        char::is_ascii_uppercase,
    ];
    if from >= to || !classes.iter().any(|has| has(&from) && has(&to)) {
        return None;
    }
    let cause = format!(
        "this `{0}` is read as part of a word, and `'{0}'` says so; it may be meant as a range, \
         {USE_NOTATION} write out each alternative",
        sign.text
    );
    Some(Fault::new(sign.at, cause))
}

fn quoted_character(token: &Token) -> Option<char> {
    if token.kind != Kind::Quoted {
        return None;
    }
    token.text.parse().ok()
}

/// A token as it is written, if that is in quotes.
fn quotes_of<'a>(token: &Token, style: &Style<'a>) -> Option<&'a str> {
    (token.kind == Kind::Quoted).then(|| style.written(token))
}
