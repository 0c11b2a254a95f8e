//! Questions about a grammar of characters.
//!
//! A question takes part in splitting the characters into letters. So each of its classes is a
//! choice of letters, and it becomes a question about letters with the same answer. Over the
//! letters `[0-4]`, `[5-9]` and `a`, the pattern `\d+a` becomes `("[0-4]" | "[5-9]")+ "a"`.

use crate::characters::CharSet;
use crate::characters::pattern::{self, Piece};
use crate::error::{Fault, ReadError, bail};
use crate::lexer::{Letters, Lexer, TokenKind};
use crate::source::{Ask, Format};
use crate::word_grammar::translate::Alphabet;
use hopump_kernel::grammar::names::{quote, text_of};
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::limits::{GRAMMAR_BYTES, STATES};

#[derive(Default)]
pub struct Asking {
    question: Option<(Kind, Body)>,
    /// The sets of `--count`.
    counted: Option<Vec<CharSet>>,
    /// Placed in the question's text.
    pub doubts: Vec<Fault>,
}

enum Body {
    /// A pattern, or a word, which is a pattern of single characters.
    Pieces(Vec<Piece>),
    /// The text of an automaton, and the characters that it names.
    Automaton(String, Vec<CharSet>),
}

impl Asking {
    pub fn read(question: Option<(Kind, &str)>, count: Option<&str>) -> Result<Self, ReadError> {
        let mut asking = Asking::default();
        if let Some((kind, text)) = question {
            let body = asking.body(kind, text);
            asking.question = Some((kind, body.map_err(|fault| fault.in_question(text))?));
        }
        if let Some(list) = count {
            asking.counted = Some(counted(list).map_err(|fault| fault.in_grammar(""))?);
        }
        Ok(asking)
    }

    fn body(&mut self, kind: Kind, text: &str) -> Result<Body, Fault> {
        match kind {
            Kind::Within | Kind::Outside => {
                let pattern = pattern::parse(text)?;
                self.doubts = pattern.doubts;
                Ok(Body::Pieces(pattern.pieces))
            }
            Kind::Member => word(text),
            Kind::Automaton => Ok(Body::Automaton(text.into(), characters_in(text)?)),
            Kind::Property | Kind::Alternating => bail!(None, "a word grammar has no property"),
        }
    }

    /// The sets that the question and the count tell apart.
    pub fn sets(&self) -> Vec<&CharSet> {
        let mut sets = Vec::new();
        match &self.question {
            Some((_, Body::Pieces(pieces))) => {
                for piece in pieces {
                    // A `.` matches whatever letters there are.
                    if let Piece::Class(set) = piece
                        && *set != CharSet::all()
                    {
                        sets.push(set);
                    }
                }
            }
            Some((_, Body::Automaton(_, characters))) => sets.extend(characters),
            None => {}
        }
        sets.extend(self.counted.iter().flatten());
        sets
    }

    /// The question about letters. The alphabet must respect the [`sets`](Self::sets).
    pub fn ask(&self, alphabet: &Alphabet) -> Result<Option<Ask>, Fault> {
        let Some((kind, body)) = &self.question else {
            return Ok(None);
        };
        let text = match body {
            Body::Pieces(pieces) => over_letters(pieces, alphabet)?,
            Body::Automaton(text, _) => text.clone(),
        };
        Ok(Some(Ask::of(*kind, text)))
    }

    /// The counted letters, each in quotes.
    pub fn count(&self, alphabet: &Alphabet) -> Option<Vec<String>> {
        let sets = self.counted.as_ref()?.iter();
        let letters = sets.flat_map(|set| alphabet.letters_in(set));
        Some(letters.map(|&it| quote(&alphabet.letters[it])).collect())
    }

    /// The first character of the word that is asked about which is in none of these sets.
    pub fn stranger(&self, sets: &[&CharSet]) -> Option<u32> {
        let Some((Kind::Member, Body::Pieces(pieces))) = &self.question else {
            return None;
        };
        let ranges = sets.iter().flat_map(|set| set.ranges());
        let known = CharSet::new(ranges.copied().collect());
        let mut characters = pieces.iter().filter_map(|piece| match piece {
            Piece::Class(set) => set.single(),
            Piece::Open | Piece::Close | Piece::Bar | Piece::Repeat { .. } => None,
        });
        characters.find(|&code| !known.contains(code))
    }
}

fn word(text: &str) -> Result<Body, Fault> {
    // The automaton for a word has one more state than the word has characters.
    let longest = STATES - 1;
    if let Some((at, _)) = text.char_indices().nth(longest) {
        bail!(at, "the word is over the limit of {longest} characters");
    }
    let characters = text.chars().map(CharSet::of);
    Ok(Body::Pieces(characters.map(Piece::Class).collect()))
}

/// The letters of an automaton that are one character each. A letter stands before its arrow.
fn characters_in(automaton: &str) -> Result<Vec<CharSet>, Fault> {
    let mut lexer = Lexer::new(automaton, 0, Format::Hog, Letters::Quoted)?;
    let mut sets = Vec::new();
    while !lexer.at_end() {
        let token = lexer.advance()?;
        if lexer.next.kind != TokenKind::Arrow {
            continue;
        }
        let text = text_of(token.text);
        let mut characters = text.chars();
        if let (Some(c), None) = (characters.next(), characters.next()) {
            sets.push(CharSet::of(c));
        }
    }
    Ok(sets)
}

/// The sets in a list such as `a,[0-9],\n`. A character that stands alone means itself, even a
/// comma.
fn counted(mut list: &str) -> Result<Vec<CharSet>, Fault> {
    let mut sets = Vec::new();
    while let Some(first) = list.chars().next() {
        let after_first = &list[first.len_utf8()..];
        let (set, rest) = if after_first.is_empty() || after_first.starts_with(',') {
            (CharSet::of(first), after_first)
        } else {
            let in_count = |fault: Fault| Fault::new(None, format!("in --count, {}", fault.cause));
            pattern::leading_class(list).map_err(in_count)?
        };
        if !rest.is_empty() && !rest.starts_with(',') {
            bail!(
                None,
                "--count takes characters or classes, with commas between them, as in `a,[0-9]`"
            );
        }
        sets.push(set);
        list = rest.strip_prefix(',').unwrap_or(rest);
    }
    Ok(sets)
}

fn over_letters(pieces: &[Piece], alphabet: &Alphabet) -> Result<String, Fault> {
    let mut text = String::new();
    for piece in pieces {
        text += &match piece {
            Piece::Class(set) => format!(" {}", choice_of_letters(set, alphabet)),
            Piece::Open => " (".into(),
            Piece::Close => ")".into(),
            Piece::Bar => " |".into(),
            &Piece::Repeat { least, most } => repetition(least, most),
        };
        if text.len() > GRAMMAR_BYTES {
            bail!(
                None,
                "with its classes spelt as letters, this is over the limit of {GRAMMAR_BYTES} bytes"
            );
        }
    }
    Ok(text)
}

fn choice_of_letters(set: &CharSet, alphabet: &Alphabet) -> String {
    if *set == CharSet::all() {
        return ".".into();
    }
    let letters = alphabet.letters_in(set).iter();
    let names: Vec<String> = letters.map(|&it| quote(&alphabet.letters[it])).collect();
    match &names[..] {
        [only] => only.clone(),
        _ => format!("({})", names.join(" | ")),
    }
}

fn repetition(least: u32, most: Option<u32>) -> String {
    match (least, most) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (_, None) => format!("{{{least},}}"),
        (_, Some(most)) => format!("{{{least},{most}}}"),
    }
}
