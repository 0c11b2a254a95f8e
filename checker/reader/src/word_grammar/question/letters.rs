//! Words and patterns on the command line may be written as in a word grammar's file: with any
//! quotes, with `ε`, and under `--letters` without spaces. The reader of `.hog` knows only double
//! quotes and spaces, so they are restated for it.

use crate::error::{Fault, ReadError};
use crate::origin::{Origin, Restatement};
use crate::repetition::leading_count;
use crate::source::{Ask, ReadOptions};
use crate::text::BYTE_ORDER_MARK;
use crate::word_grammar::names::Names;
use crate::word_grammar::notations::plain::Settings;
use crate::word_grammar::notations::plain::spelling::{
    Lexeme, Quotes, Splitting, characters, quoted,
};
use crate::words::{EMPTY_WORDS, PATTERN_OPERATORS, unescaped};
use hopump_kernel::grammar::names::quote;

/// The options as the reader of `.hog` takes them, for a grammar with these letters.
pub fn restated(options: &ReadOptions, letters: &Names) -> Result<ReadOptions, ReadError> {
    let splitting = Settings::of(options).splitting;
    let mut restated = ReadOptions {
        ask: options.ask.clone(),
        count: options.count.as_ref().map(|it| counted(&it.join(","))),
        choice: options.choice.clone(),
        ..ReadOptions::default()
    };
    let (notation, text) = match &mut restated.ask {
        Some(Ask::Within(text) | Ask::Outside(text)) => (Notation::Pattern, text),
        Some(Ask::Member(text)) => (Notation::Word, text),
        Some(Ask::Automaton(_) | Ask::Property) | None => return Ok(restated),
    };

    let restater = Restater {
        notation,
        splitting,
        letters,
        typed: text,
        restated: Restatement::of(text),
        has_doubt: false,
    };
    let (new_text, origin) = restater.restate()?;
    *text = new_text;
    restated.origin = Some(origin);
    Ok(restated)
}

/// The letters in a list with commas, each in double quotes. A letter may itself be a comma.
fn counted(mut list: &str) -> Vec<String> {
    let mut names = Vec::new();
    while !list.is_empty() {
        let Lexeme { text, length } = match quoted(list) {
            Quotes::Closed(lexeme) => lexeme,
            Quotes::Absent | Quotes::Unclosed => {
                let length = match list.find(',') {
                    Some(0) => ','.len_utf8(),
                    Some(end) => end,
                    None => list.len(),
                };
                Lexeme::new(&list[..length], length)
            }
        };
        names.push(quote(&text));

        let rest = &list[length..];
        list = rest.strip_prefix(',').unwrap_or(rest);
    }
    names
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    Pattern,
    Word,
}

impl Notation {
    fn is_operator(self, c: char) -> bool {
        match self {
            Notation::Pattern => PATTERN_OPERATORS.contains(c),
            Notation::Word => false,
        }
    }

    fn empty_word(self) -> &'static str {
        match self {
            Notation::Pattern => "()",
            Notation::Word => "",
        }
    }
}

struct Restater<'a> {
    notation: Notation,
    splitting: Splitting,
    letters: &'a Names,
    typed: &'a str,
    restated: Restatement,
    /// Only the first doubt is given.
    has_doubt: bool,
}

impl Restater<'_> {
    fn restate(mut self) -> Result<(String, Origin), ReadError> {
        let typed = self.typed;
        let mut done = typed.len() - typed.trim_start_matches(BYTE_ORDER_MARK).len();
        while let Some(c) = typed[done..].chars().next() {
            let refusal = |cause| Fault::new(done, cause).in_question(typed);
            let Lexeme { text, length } = self.lexeme(done, c).map_err(refusal)?;
            self.write(&text, done);
            done += length;
        }
        Ok(self.restated.finish())
    }

    /// What begins `at`, with the character `first`.
    fn lexeme(&mut self, at: usize, first: char) -> Result<Lexeme, String> {
        let (before, rest) = self.typed.split_at(at);
        self.check_operator(before, first, &rest[first.len_utf8()..])?;

        let begins_symbol = self.is_border(self.restated.text().chars().next_back());
        if begins_symbol && let Some(lexeme) = self.quoted_or_empty(rest)? {
            self.doubt_quotes(&rest[..lexeme.length], at);
            return Ok(lexeme);
        }
        if self.splitting.is_by_character() {
            self.check_long_letters(rest, first)?;
            self.doubt_blank(first, at);
            if let Some(count) = self.count(rest, at) {
                return Ok(count);
            }
        }
        Ok(Lexeme::new(first, first.len_utf8()))
    }

    /// Under `--letters` a space goes between two letters. None goes beside an operator, since the
    /// doubt on `a+b` depends on that.
    fn write(&mut self, text: &str, at: usize) {
        let Some(first) = text.chars().next() else {
            return;
        };
        if first.is_whitespace() {
            self.restated.push_blank(' ');
            return;
        }
        let is_in_letter = |c: char| !c.is_whitespace() && !self.notation.is_operator(c);
        let follows_letter = self.restated.text().ends_with(is_in_letter);
        if self.splitting.is_by_character() && follows_letter && is_in_letter(first) {
            self.restated.push_blank(' ');
        }
        self.restated.push(text, at);
    }

    fn doubt(&mut self, at: usize, cause: impl FnOnce() -> String) {
        if !self.has_doubt {
            self.has_doubt = true;
            self.restated.doubt(at, cause());
        }
    }

    fn has_each_character(&self, text: &str) -> bool {
        characters(text).all(|it| self.letters.contains(it))
    }

    /// Under `--letters`, the count that `rest` begins with, unless it can be read as letters.
    fn count(&mut self, rest: &str, at: usize) -> Option<Lexeme> {
        if self.notation != Notation::Pattern {
            return None;
        }
        let (_, length) = leading_count(rest)?;
        let text = &rest[..length];
        if !self.has_each_character(text) {
            return Some(Lexeme::new(text, length));
        }
        let last = self.restated.text().trim_end().chars().next_back();
        if last.is_some_and(|c| c != '(' && c != '|') {
            self.doubt(at, || {
                format!(
                    "`{text}` is read as letters, and not as a count; put the `{{` in quotes for \
                     the first, or for the second write the repetition out, or use --characters"
                )
            });
        }
        None
    }

    /// Quotes are in doubt where the grammar has them as letters, unless they hold a quote: that
    /// is the way to write one.
    fn doubt_quotes(&mut self, written: &str, at: usize) {
        let Quotes::Closed(inner) = quoted(written) else {
            return;
        };
        let is_literal = if self.splitting.is_by_character() {
            self.has_each_character(written)
        } else {
            let mut names = written.split_whitespace();
            names.all(|name| self.letters.contains(name))
        };
        if is_literal && inner.text != "'" && inner.text != "\"" {
            self.doubt(at, || {
                "these quotes are dropped, although the grammar has them as letters; to keep them \
                 use --characters, or write one as `'\"'` or `\"'\"`; to drop them, leave them \
                 out or use another kind, such as `‘a’`"
                    .into()
            });
        }
    }

    /// Under `--letters` a word needs no spaces, so one that the grammar has may be meant.
    fn doubt_blank(&mut self, c: char, at: usize) {
        let is_blank_in_word = self.notation == Notation::Word && c.is_whitespace();
        if is_blank_in_word && self.letters.contains(&c.to_string()) {
            self.doubt(at, || {
                "this space is dropped, although the grammar has it as a letter; to keep it use \
                 --characters, or write `' '`; to drop it, leave it out"
                    .into()
            });
        }
    }

    /// Whether a symbol may begin or end beside this character. `None` is the end of the text.
    fn is_border(&self, neighbour: Option<char>) -> bool {
        self.splitting.is_by_character()
            || neighbour.is_none_or(|c| c.is_whitespace() || self.notation.is_operator(c))
    }

    /// Refuses an operator between spaces that may be meant as a letter. `n + n` would be read as
    /// `n+ n`, and `( n )` as `n`.
    fn check_operator(&self, before: &str, c: char, after: &str) -> Result<(), String> {
        // Textbooks also write a choice as `+`, so that is in doubt even where it is no letter.
        let is_ambiguous = c == '+' || ("(*?".contains(c) && self.letters.contains(&c.to_string()));
        let stands_alone = before.chars().next_back().is_none_or(char::is_whitespace)
            && after.chars().next().is_none_or(char::is_whitespace);
        if self.notation.is_operator(c) && is_ambiguous && stands_alone {
            return Err(format!(
                "`{c}` may be the letter or the operator; write the letter as `\"{c}\"`, the \
                 operator with no space between it and what it applies to, and a choice with `|`"
            ));
        }
        Ok(())
    }

    /// The letter in quotes or the empty word that `rest` begins with, restated.
    fn quoted_or_empty(&self, rest: &str) -> Result<Option<Lexeme>, String> {
        let empty_word = self.notation.empty_word();
        if let Quotes::Closed(Lexeme { mut text, length }) = quoted(rest) {
            // A letter is printed with escapes for what cannot be seen.
            if !self.letters.contains(&text)
                && let Quotes::Closed(plain) = quoted(&unescaped(&rest[..length]))
                && self.letters.contains(&plain.text)
            {
                text = plain.text;
            }
            let text = if text.is_empty() {
                empty_word.into()
            } else {
                quote(&text)
            };
            return Ok(Some(Lexeme { text, length }));
        }

        for word in EMPTY_WORDS {
            if let Some(after) = rest.strip_prefix(word)
                && self.is_border(after.chars().next())
            {
                if self.letters.contains(word) {
                    return Err(format!(
                        "`{word}` may be the letter or the empty word; write `'{word}'` or `''`"
                    ));
                }
                return Ok(Some(Lexeme::new(empty_word, word.len())));
            }
        }
        Ok(None)
    }

    /// Under `--letters`, refuses to split off the `first` character of a longer letter.
    fn check_long_letters(&self, rest: &str, first: char) -> Result<(), String> {
        for letter in self.letters.list() {
            if letter.len() > first.len_utf8() && rest.starts_with(letter) {
                return Err(format!(
                    "`{letter}` may be one letter or several; write it in quotes, or with spaces"
                ));
            }
        }
        Ok(())
    }
}
