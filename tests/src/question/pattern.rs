//! Patterns, matched by following the places in the word that each part can reach.

use std::collections::BTreeSet;

use super::tokens::Tokens;

#[derive(Clone)]
pub enum Pattern {
    /// `.` is any letter.
    Letter(String),
    Sequence(Vec<Pattern>),
    Either(Vec<Pattern>),
    OnceOrMore(Box<Pattern>),
}

impl Pattern {
    pub fn read(text: &str) -> Pattern {
        either(&mut Tokens::new(text))
    }

    pub fn matches(&self, word: &[&str]) -> bool {
        self.ends(word, &[0].into()).contains(&word.len())
    }

    /// The places where a match can end, if it begins at one of `starts`.
    fn ends(&self, word: &[&str], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            Pattern::Letter(letter) => {
                let fits = |at: &&usize| {
                    word.get(**at)
                        .is_some_and(|found| letter == "." || found == letter)
                };
                starts.iter().filter(fits).map(|at| at + 1).collect()
            }
            Pattern::Sequence(parts) => parts
                .iter()
                .fold(starts.clone(), |at, part| part.ends(word, &at)),
            Pattern::Either(sides) => sides
                .iter()
                .flat_map(|side| side.ends(word, starts))
                .collect(),
            Pattern::OnceOrMore(part) => {
                let mut reached = BTreeSet::new();
                let mut fresh = starts.clone();
                while !fresh.is_empty() {
                    fresh = &part.ends(word, &fresh) - &reached;
                    reached.extend(&fresh);
                }
                reached
            }
        }
    }
}

fn either(tokens: &mut Tokens) -> Pattern {
    Pattern::Either(tokens.list("|", sequence))
}

fn sequence(tokens: &mut Tokens) -> Pattern {
    let optional = |part| Pattern::Either(vec![part, Pattern::Sequence(Vec::new())]);
    let repeated = |part: Pattern| Pattern::OnceOrMore(part.into());
    let mut parts = Vec::new();
    while !["", "|", ")"].contains(&tokens.peek()) {
        let part = match tokens.take().as_str() {
            "(" => {
                let group = either(tokens);
                tokens.expect(")");
                group
            }
            "?" => optional(parts.pop().unwrap()),
            "+" => repeated(parts.pop().unwrap()),
            "*" => optional(repeated(parts.pop().unwrap())),
            "{" => {
                let part = parts.pop().unwrap();
                let least = tokens.take().parse().unwrap();
                let mut copies = vec![part.clone(); least];
                if tokens.eat(",") {
                    if tokens.peek() == "}" {
                        copies.push(optional(repeated(part)));
                    } else {
                        copies.resize(tokens.take().parse().unwrap(), optional(part));
                    }
                }
                tokens.expect("}");
                Pattern::Sequence(copies)
            }
            letter => Pattern::Letter(letter.into()),
        };
        parts.push(part);
    }
    Pattern::Sequence(parts)
}
