//! Words and patterns on the command line may be written as in a word grammar's file: with any
//! quotes, with `ε`, and under `--letters` without spaces. The reader of `.hog` knows only double
//! quotes and spaces, so they are restated for it.

use crate::error::{Fault, ReadError};
use crate::source::{Ask, ReadOptions};
use crate::word_grammar::names::Names;
use crate::word_grammar::notations::plain::Settings;
use crate::word_grammar::notations::plain::spelling::{Lexeme, Quotes, Splitting, quoted};
use crate::words::{EMPTY_WORDS, PATTERN_OPERATORS, unescaped};
use hopump_kernel::grammar::names::quote;

/// The options as the reader of `.hog` takes them, for a grammar with these letters.
pub fn restated(options: &ReadOptions, letters: &Names) -> Result<ReadOptions, ReadError> {
    let splitting = Settings::of(options).splitting;
    let pattern = Restater {
        notation: Notation::Pattern,
        splitting,
        letters,
    };
    let word = Restater {
        notation: Notation::Word,
        splitting,
        letters,
    };

    let ask = match &options.ask {
        Some(Ask::Within(text)) => Some(Ask::Within(pattern.option("--within", text)?)),
        Some(Ask::Outside(text)) => Some(Ask::Outside(pattern.option("--outside", text)?)),
        Some(Ask::Member(text)) => Some(Ask::Member(word.option("--member", text)?)),
        Some(Ask::Automaton(_) | Ask::Property) | None => options.ask.clone(),
    };
    Ok(ReadOptions {
        ask,
        count: options.count.as_ref().map(|it| counted(&it.join(","))),
        choice: options.choice.clone(),
        ..ReadOptions::default()
    })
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

#[derive(Clone, Copy)]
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
}

impl Restater<'_> {
    fn option(&self, flag: &str, text: &str) -> Result<String, ReadError> {
        let refusal = |cause| Fault::new(None, format!("in {flag}, {cause}")).in_grammar("");
        self.restate(text).map_err(refusal)
    }

    fn restate(&self, text: &str) -> Result<String, String> {
        let mut restated = String::new();
        let mut done = 0;
        while let Some(c) = text[done..].chars().next() {
            let (before, rest) = text.split_at(done);
            self.check_operator(before, c, &rest[c.len_utf8()..])?;

            let begins_symbol = self.is_border(restated.chars().next_back());
            let lexeme = if begins_symbol && let Some(lexeme) = self.quoted_or_empty(rest)? {
                lexeme
            } else {
                self.check_long_letters(rest, c)?;
                Lexeme::new(c, c.len_utf8())
            };

            restated += &lexeme.text;
            if self.splitting.is_by_character() {
                restated.push(' ');
            }
            done += lexeme.length;
        }
        Ok(restated)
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
        if !self.splitting.is_by_character() {
            return Ok(());
        }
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
