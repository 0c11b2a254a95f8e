//! The letters of a grammar of characters. Each stands for a class, and is named for it.
//!
//! The class `[a]` has the letter `a`, and the class `[0-9]` has the letter `[0-9]`. So the digest
//! covers the classes, and a `.hog` file or the verified checker shows them.

use super::pattern::{self, Piece};
use super::set::CharSet;
use super::shown::{self, Repertoire};
use crate::text::only_character;
use crate::visible::is_visible;
use crate::words::names_of_letters;
use hopump_kernel::grammar::names::{is_harmful, text_of};
use hopump_kernel::limits::NAME_BYTES;
use sha2::{Digest, Sha256};

/// A class is cut after this many bytes. Quotes may double them, and a SHA-256 must still fit.
const CLASS_BYTES: usize = NAME_BYTES / 2 - 100;

/// Marks the cut. A letter's text is ASCII otherwise.
const CUT: char = '…';

/// An example is taken from the first of these ranges that a class meets.
const PREFERRED: [(char, char); 5] = [('a', 'z'), ('0', '9'), ('A', 'Z'), ('!', '~'), (' ', ' ')];

/// How far into each range a visible example is sought.
const SOUGHT: usize = 256;

/// The text of the letter for a class that is not empty. Different classes get different texts.
pub fn text_for(class: &CharSet) -> String {
    if let Some(c) = class.single().and_then(char::from_u32)
        && !is_harmful(c)
    {
        return c.into();
    }

    let mut whole = String::new();
    let mut kept = 0;
    for &range in class.ranges() {
        whole += &shown::range(range, Repertoire::Ascii);
        if whole.len() <= CLASS_BYTES {
            kept = whole.len();
        }
    }
    if kept == whole.len() {
        return format!("[{whole}]");
    }
    format!("[{}]{CUT}{:x}", &whole[..kept], Sha256::digest(&whole))
}

/// A letter of a grammar of characters.
#[derive(Clone, Debug)]
pub struct Letter {
    /// The characters that it stands for, or the first of them if its name is cut.
    class: CharSet,
    is_cut: bool,
}

impl Letter {
    /// The letter that a terminal is. The end mark is none.
    pub fn named(name: &str) -> Option<Letter> {
        let text = text_of(name);
        if let Some(c) = only_character(&text) {
            let class = CharSet::of(c);
            let is_cut = false;
            return Some(Letter { class, is_cut });
        }

        let class = text.split(CUT).next()?;
        let is_cut = class.len() < text.len();
        match &pattern::parse(class).ok()?.pieces[..] {
            [Piece::Class(class)] => {
                let class = class.clone();
                Some(Letter { class, is_cut })
            }
            _ => None,
        }
    }

    /// Whether it stands for more than one character.
    pub fn is_class(&self) -> bool {
        self.class.single().is_none()
    }

    /// One of its characters: a plain one, if it has any.
    pub fn example(&self) -> u32 {
        let plain = PREFERRED.into_iter().flat_map(|(first, last)| first..=last);
        let ranges = self.class.ranges().iter();
        let members = ranges.flat_map(|&(first, last)| (first..=last).take(SOUGHT));
        let characters = members.filter_map(char::from_u32);

        let mut candidates = plain
            .filter(|&c| self.class.contains(c.into()))
            .chain(characters.clone().filter(|&c| is_visible(c)))
            .chain(characters);
        match candidates.next() {
            Some(c) => c.into(),
            // It has only surrogates.
            None => self.class.ranges()[0].0,
        }
    }

    /// Its example as it stands in a string without quotes.
    pub fn shown_example(&self) -> String {
        shown::character(self.example(), r"\", Repertoire::Visible)
    }

    /// As it stands in a listed word: its one character, or its class. `[` and `\` get a backslash.
    pub fn shown(&self) -> String {
        if let Some(code) = self.class.single() {
            return shown::character(code, r"[\", Repertoire::Visible);
        }
        let mut class = shown::class(&self.class);
        if self.is_cut {
            class.insert(class.len() - "]".len(), CUT);
        }
        class
    }
}

/// One string that a tree such as `a ("[0-9]" _end)` stands for, here `a0`.
pub fn example_of(tree: &str) -> Vec<u32> {
    let letters = names_of_letters(tree).filter_map(Letter::named);
    letters.map(|letter| letter.example()).collect()
}

/// The string of these code points, unless one is a surrogate, which no text can hold.
pub fn string_of(codes: &[u32]) -> Option<String> {
    codes.iter().map(|&code| char::from_u32(code)).collect()
}
