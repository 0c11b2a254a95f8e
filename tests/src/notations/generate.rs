//! Seeded random grammars, each with only what one notation can say.

use super::grammar::{Class, Expr, Grammar, Notation};
use crate::random::Dice;

/// Letters in both cases, neighbours, the signs of the notations, and characters of each length in
/// UTF-8. U+212A is the Kelvin sign, whose lower case in Unicode is `k`.
const PRINTABLE: &str = "aabbcABkz059 \"'\\[]-^#;|(*.,_/?<éÉε…中\u{212a}😀";

/// Only an escape or a number can give these.
const UNPRINTABLE: &str = "\0\t\n\r\u{7f}\u{85}\u{2028}\u{feff}\u{ffff}\u{10ffff}";

const MOST_RULES: u32 = 5;
const DEPTH: u32 = 3;
const SMALL_COUNT: u32 = 4;
const LARGE_COUNT: u32 = 40;

struct Generator {
    dice: Dice,
    notation: Notation,
    /// They are few, so that texts and classes overlap.
    characters: Vec<char>,
    rules: usize,
    /// From here on, a rule names only those after itself.
    first_regular: usize,
}

/// Where an expression is to stand.
#[derive(Clone, Copy)]
struct Place {
    /// It may name the rules from here on.
    first_name: usize,
    /// How many more operators may nest.
    depth: u32,
}

impl Place {
    fn inside(self) -> Place {
        Place {
            depth: self.depth.saturating_sub(1),
            ..self
        }
    }
}

pub fn grammar(seed: u64, notation: Notation) -> Grammar {
    let mut dice = Dice::new(seed << u8::BITS | notation as u64);
    let mut pool: Vec<char> = PRINTABLE.chars().collect();
    if let Notation::Abnf | Notation::W3c | Notation::Gbnf = notation {
        pool.extend(UNPRINTABLE.chars());
    }
    let characters = (0..dice.between(2, 5)).map(|_| dice.pick(&pool)).collect();
    let rules = dice.between(1, MOST_RULES) as usize;
    let mut generator = Generator {
        first_regular: dice.below(rules + 1),
        dice,
        notation,
        characters,
        rules,
    };
    let rules = (0..rules).map(|rule| generator.rule(rule)).collect();
    Grammar { rules }
}

impl Generator {
    fn rule(&mut self, rule: usize) -> Expr {
        let is_regular = rule >= self.first_regular;
        let place = Place {
            first_name: if is_regular { rule + 1 } else { 0 },
            depth: if rule == 0 { DEPTH } else { DEPTH - 1 },
        };
        if self.notation != Notation::Bnf {
            return self.operation(place);
        }

        let mut sides = Vec::new();
        for _ in 0..self.dice.between(1, 3) {
            let length = self.dice.between(1, 3);
            sides.push(Expr::Sequence(
                (0..length).map(|_| self.leaf(place)).collect(),
            ));
        }
        Expr::Choice(sides)
    }

    fn expr(&mut self, place: Place) -> Expr {
        if place.depth == 0 || self.dice.chance(35) {
            self.leaf(place)
        } else {
            self.operation(place)
        }
    }

    fn operation(&mut self, place: Place) -> Expr {
        let has_exceptions = matches!(self.notation, Notation::W3c | Notation::Iso);
        if has_exceptions && self.dice.chance(20) {
            return self.exception(place.inside());
        }
        match self.dice.below(10) {
            0..4 => Expr::Sequence(self.several(place.inside())),
            4..7 => Expr::Choice(self.several(place.inside())),
            _ => self.repetition(place.inside()),
        }
    }

    fn several(&mut self, place: Place) -> Vec<Expr> {
        let length = self.dice.between(2, 3);
        (0..length).map(|_| self.expr(place)).collect()
    }

    /// Two unrelated sides seldom share a word, so one is often made from the other.
    fn exception(&mut self, place: Place) -> Expr {
        let place = Place {
            first_name: place.first_name.max(self.first_regular),
            ..place
        };
        let one = self.expr(place);
        let other = self.expr(place);
        match self.dice.below(7) {
            0 => Expr::Choice(vec![other, one.clone()]).except(one),
            1 => one.clone().repeated(0, None).except(one),
            2 => one.clone().except(Expr::Choice(vec![other, one])),
            3 => {
                let any = one.clone().repeated(0, None);
                let many = Expr::Sequence(vec![one.clone(), one, any.clone()]);
                any.except(many)
            }
            4 => one.repeated(0, None).except(Expr::Text(String::new())),
            _ => one.except(other),
        }
    }

    fn repetition(&mut self, place: Place) -> Expr {
        let has_counts = match self.notation {
            Notation::Abnf | Notation::Gbnf | Notation::Iso => true,
            Notation::W3c | Notation::Wirth | Notation::Bnf => false,
        };
        if has_counts && self.dice.chance(60) {
            return self.counted(place);
        }
        let has_plus = !matches!(self.notation, Notation::Iso | Notation::Wirth);
        let item = self.expr(place);
        match self.dice.below(4) {
            0 => item.repeated(0, None),
            1 if has_plus => item.repeated(1, None),
            _ => item.repeated(0, Some(1)),
        }
    }

    /// A large count gets a small item, so that some of its words are short enough to ask about.
    fn counted(&mut self, place: Place) -> Expr {
        let (item, limit) = if self.dice.chance(40) {
            (self.terminal(), LARGE_COUNT)
        } else {
            (self.expr(place), SMALL_COUNT)
        };
        let most = self.dice.between(0, limit);
        if self.notation == Notation::Iso {
            return item.repeated(most, Some(most));
        }
        let least = self.dice.between(0, most);
        match self.dice.below(6) {
            0 => item.repeated(most, Some(most)),
            1 => item.repeated(least, None),
            2 => item.repeated(0, Some(most)),
            _ => item.repeated(least, Some(most)),
        }
    }

    fn leaf(&mut self, place: Place) -> Expr {
        let names = self.rules - place.first_name;
        if names > 0 && self.dice.chance(40) {
            return Expr::Name(place.first_name + self.dice.below(names));
        }
        if self.notation != Notation::Wirth && self.dice.one_in(12) {
            return Expr::Text(String::new());
        }
        self.terminal()
    }

    fn terminal(&mut self) -> Expr {
        let has_classes = match self.notation {
            Notation::Abnf | Notation::W3c | Notation::Gbnf => true,
            Notation::Iso | Notation::Wirth | Notation::Bnf => false,
        };
        if has_classes && self.dice.chance(40) {
            return Expr::Class(self.class());
        }

        let length = self.dice.pick(&[1, 1, 1, 2, 2, 3]);
        let text: String = (0..length).map(|_| self.character()).collect();
        let fits_quotes = text.chars().all(|c| matches!(c, ' '..='~') && c != '"');
        if self.notation == Notation::Abnf && fits_quotes && self.dice.chance(60) {
            return Expr::AnyCase(text);
        }
        Expr::Text(text)
    }

    fn class(&mut self) -> Class {
        let mut ranges = Vec::new();
        for _ in 0..self.dice.pick(&[1, 1, 2, 3]) {
            let one = self.character();
            let other = self.character();
            ranges.push(match self.dice.below(20) {
                0 => ('\0', char::MAX),
                1 | 2 => ('0', '9'),
                _ => (one.min(other), one.max(other)),
            });
        }
        let is_negated = self.notation != Notation::Abnf && self.dice.chance(30);
        Class { ranges, is_negated }
    }

    fn character(&mut self) -> char {
        self.dice.pick(&self.characters)
    }
}
