//! Questions about a grammar of characters.
//!
//! A question takes part in splitting the characters into letters. So each of its classes is a
//! choice of letters, and it becomes a question about letters with the same answer. Over the
//! letters `[0-4]`, `[5-9]` and `a`, the pattern `\d+a` becomes `("[0-4]" | "[5-9]")+ "a"`.

use super::automaton::{self, Line};
use crate::characters::CharSet;
use crate::characters::pattern::{self, Piece};
use crate::error::{Fault, ReadError, bail};
use crate::origin::Restatement;
use crate::repetition::Count;
use crate::source::{Ask, ReadOptions};
use crate::word_grammar::translate::Alphabet;
use hopump_kernel::grammar::names::quote;
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::hashing::HashSet;
use hopump_kernel::limits::{GRAMMAR_BYTES, STATES};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Asking {
    question: Option<(Kind, Body)>,
    /// The question's text.
    typed: String,
    /// The sets of `--count`.
    counted: Option<Vec<CharSet>>,
    /// Placed in the question's text.
    pub doubts: Vec<Fault>,
}

enum Body {
    /// A pattern, or a word, which is a pattern of single characters. Each piece has its offset.
    Pieces(Vec<Piece>, Vec<usize>),
    Automaton(Vec<Line>),
}

impl Asking {
    pub fn read(question: Option<(Kind, &str)>, count: Option<&str>) -> Result<Self, ReadError> {
        let mut asking = Asking::default();
        if let Some((kind, text)) = question {
            asking.typed = text.into();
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
                Ok(Body::Pieces(pattern.pieces, pattern.places))
            }
            Kind::Member => word(text),
            Kind::Automaton => Ok(Body::Automaton(automaton::lines(text)?)),
            Kind::Property | Kind::Alternating => bail!(None, "a word grammar has no property"),
        }
    }

    /// The sets that the question and the count tell apart.
    pub fn sets(&self) -> Vec<&CharSet> {
        let mut sets = Vec::new();
        match &self.question {
            Some((_, Body::Pieces(pieces, _))) => {
                for piece in pieces {
                    // A `.` matches whatever letters there are.
                    if let Piece::Class(set) = piece
                        && *set != CharSet::all()
                    {
                        sets.push(set);
                    }
                }
            }
            Some((_, Body::Automaton(lines))) => sets.extend(lines.iter().filter_map(Line::class)),
            None => {}
        }
        sets.extend(self.counted.iter().flatten());
        sets
    }

    /// The question and the count, as options about letters. The alphabet must respect the
    /// [`sets`](Self::sets).
    pub fn options(&self, alphabet: &Alphabet) -> Result<ReadOptions, ReadError> {
        let mut options = ReadOptions {
            count: self.count(alphabet),
            ..ReadOptions::default()
        };
        if let Some((kind, body)) = &self.question {
            let mut restated = Restatement::of(&self.typed);
            restate(body, alphabet, &mut restated).map_err(|it| it.in_question(&self.typed))?;
            let (text, origin) = restated.finish();
            options.ask = Some(Ask::of(*kind, text));
            options.origin = Some(origin);
        }
        Ok(options)
    }

    /// The counted letters, each in quotes.
    fn count(&self, alphabet: &Alphabet) -> Option<Vec<String>> {
        let sets: HashSet<&CharSet> = self.counted.as_ref()?.iter().collect();
        let letters = sets.into_iter().flat_map(|set| alphabet.letters_in(set));
        let letters: BTreeSet<usize> = letters.copied().collect();
        Some(
            letters
                .iter()
                .map(|&it| quote(&alphabet.letters[it]))
                .collect(),
        )
    }

    /// The first character of the word that is asked about which is in none of these sets.
    pub fn stranger(&self, sets: &[&CharSet]) -> Option<u32> {
        let Some((Kind::Member, Body::Pieces(pieces, _))) = &self.question else {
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
    let places = text.char_indices().map(|(at, _)| at).collect();
    Ok(Body::Pieces(characters.map(Piece::Class).collect(), places))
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

fn restate(body: &Body, alphabet: &Alphabet, restated: &mut Restatement) -> Result<(), Fault> {
    match body {
        Body::Pieces(pieces, places) => {
            for (piece, &at) in pieces.iter().zip(places) {
                restated.push(&over_letters(piece, alphabet), at);
                check_size(restated, at)?;
            }
        }
        Body::Automaton(lines) => {
            for line in lines {
                let Some(class) = line.class() else {
                    line.restate(None, restated);
                    continue;
                };
                for &letter in alphabet.letters_in(class) {
                    line.restate(Some(&quote(&alphabet.letters[letter])), restated);
                    check_size(restated, line.at())?;
                }
            }
        }
    }
    Ok(())
}

fn check_size(restated: &Restatement, at: usize) -> Result<(), Fault> {
    if restated.text().len() > GRAMMAR_BYTES {
        bail!(
            at,
            "with its classes spelt as letters, this is over the limit of {GRAMMAR_BYTES} bytes"
        );
    }
    Ok(())
}

fn over_letters(piece: &Piece, alphabet: &Alphabet) -> String {
    match piece {
        Piece::Class(set) => format!(" {}", choice_of_letters(set, alphabet)),
        Piece::Open => " (".into(),
        Piece::Close => ")".into(),
        Piece::Bar => " |".into(),
        &Piece::Repeat { least, most } => repetition(least, most),
    }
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
        _ => Count { least, most }.to_string(),
    }
}
