//! Words that are in a grammar's language, or nearly. Only `meaning` says which they are.

use super::grammar::{Count, Expr, Grammar};
use super::meaning::LONGEST_WORD;
use crate::random::Dice;
use std::collections::BTreeSet;

/// The expressions that one derivation may expand. It then ends where it stands.
const FUEL: usize = 150;

/// How many derivations are tried for each word that is wanted.
const TRIES: usize = 4;

struct Derivation<'a> {
    grammar: &'a Grammar,
    borders: &'a [char],
    dice: &'a mut Dice,
    fuel: usize,
    word: Vec<char>,
}

/// At most so many words, and the empty one.
pub fn words(grammar: &Grammar, seed: u64, wanted: usize) -> BTreeSet<String> {
    let mut dice = Dice::new(seed);
    let borders = grammar.borders();
    let mut words = BTreeSet::from([String::new()]);
    for _ in 0..wanted * TRIES {
        let mut derivation = Derivation {
            grammar,
            borders: &borders,
            dice: &mut dice,
            fuel: FUEL,
            word: Vec::new(),
        };
        derivation.expand(&grammar.rules[0]);
        if derivation.dice.chance(30) {
            derivation.spoil();
        }
        words.insert(derivation.word.iter().take(LONGEST_WORD).collect());
        if words.len() > wanted {
            break;
        }
    }
    words
}

impl Derivation<'_> {
    fn expand(&mut self, expr: &Expr) {
        if self.fuel == 0 {
            return;
        }
        self.fuel -= 1;
        match expr {
            Expr::Text(text) => self.word.extend(text.chars()),
            Expr::AnyCase(text) => {
                for c in text.chars() {
                    let cases = [c.to_ascii_lowercase(), c.to_ascii_uppercase()];
                    self.word.push(self.dice.pick(&cases));
                }
            }
            Expr::Class(class) => {
                let mut members = self.borders.to_vec();
                members.retain(|&c| class.contains(c));
                if !members.is_empty() {
                    self.word.push(self.dice.pick(&members));
                }
            }
            &Expr::Name(rule) => self.expand(&self.grammar.rules[rule]),
            Expr::Sequence(parts) => parts.iter().for_each(|part| self.expand(part)),
            Expr::Choice(sides) => {
                let side = self.dice.below(sides.len());
                self.expand(&sides[side]);
            }
            Expr::Repeat(item, count) => {
                for _ in 0..self.times(*count) {
                    self.expand(item);
                }
            }
            Expr::Except(_, removed) if self.dice.one_in(4) => self.expand(removed),
            Expr::Except(kept, _) => self.expand(kept),
        }
    }

    /// Mostly an end of the count, or just beyond one.
    fn times(&mut self, Count { least, most }: Count) -> u32 {
        let most = most.unwrap_or(least + 2);
        match self.dice.below(8) {
            0 => least.saturating_sub(1),
            1 => most + 1,
            2 | 3 => least,
            4 | 5 => most,
            _ => self.dice.between(least, most),
        }
    }

    /// Adds, drops or changes one character.
    fn spoil(&mut self) {
        let position = self.dice.below(self.word.len() + 1);
        let stranger = self.dice.pick(self.borders);
        let Some(&c) = self.word.get(position) else {
            return self.word.push(stranger);
        };
        match self.dice.below(5) {
            0 => self.word.insert(position, c),
            1 => drop(self.word.remove(position)),
            2 if c.is_lowercase() => self.word[position] = c.to_uppercase().next().unwrap_or(c),
            2 if c.is_uppercase() => self.word[position] = c.to_lowercase().next().unwrap_or(c),
            _ => self.word[position] = stranger,
        }
    }
}
