//! What all notations write alike: choices, sequences, and no more parentheses than they need.

use crate::notations::grammar::Expr;
use crate::random::Dice;

/// How tightly a phrase holds together, from the loosest up.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Choice,
    Sequence,
    /// A part of a sequence.
    Term,
    /// A side of an exception.
    Factor,
    /// What can be repeated.
    Atom,
}

pub type Phrase = (String, Level);

/// A notation's ways to write things. One of each list is drawn at each use.
pub struct Style {
    /// The names of rules. Some are those that a translation might want for itself.
    pub names: &'static [&'static str],
    /// What may stand on a line between rules.
    pub fillers: &'static [&'static str],
    /// What stands between alternatives.
    pub bars: &'static [&'static str],
    /// What stands between the parts of a sequence.
    pub commas: &'static [&'static str],
    /// What may also stand there within parentheses.
    pub inner_commas: &'static [&'static str],
    /// Writes any expression but a choice or a sequence.
    pub phrase: fn(&mut Pen, &Expr) -> Phrase,
    /// Writes the rule at this position as one definition or more. The first comes first.
    pub definitions: fn(&mut Pen, usize, &Expr) -> Vec<String>,
}

pub struct Pen {
    pub dice: Dice,
    pub style: &'static Style,
    /// One for each rule.
    pub names: Vec<&'static str>,
    pub open_parentheses: usize,
}

impl Pen {
    /// The text of an expression, where one of at least this level must stand.
    pub fn write(&mut self, expr: &Expr, wanted: Level) -> String {
        let (text, level) = self.phrase(expr);
        if level >= wanted {
            return text;
        }
        self.enclosed("(", expr, ")")
    }

    pub fn enclosed(&mut self, opening: &str, expr: &Expr, closing: &str) -> String {
        self.open_parentheses += 1;
        let (text, _) = self.phrase(expr);
        self.open_parentheses -= 1;
        let space = self.dice.pick(&["", " "]);
        format!("{opening}{space}{text}{space}{closing}")
    }

    /// A rule's alternatives in one group or two, for notations that can add to a rule.
    pub fn groups(&mut self, body: &Expr) -> Vec<String> {
        if let Expr::Choice(sides) = body
            && sides.len() > 1
            && self.dice.chance(50)
        {
            let (first, second) = sides.split_at(1 + self.dice.below(sides.len() - 1));
            return vec![self.choice(first), self.choice(second)];
        }
        vec![self.write(body, Level::Choice)]
    }

    fn phrase(&mut self, expr: &Expr) -> Phrase {
        if let Expr::Choice(sides) = expr {
            return (self.choice(sides), Level::Choice);
        }
        if let Expr::Sequence(parts) = expr {
            let mut commas = self.style.commas.to_vec();
            if self.open_parentheses > 0 {
                commas.extend(self.style.inner_commas);
            }
            let text = self.joined(parts, Level::Sequence, &commas);
            return (text, Level::Sequence);
        }
        (self.style.phrase)(self, expr)
    }

    fn choice(&mut self, sides: &[Expr]) -> String {
        self.joined(sides, Level::Choice, self.style.bars)
    }

    fn joined(&mut self, parts: &[Expr], level: Level, separators: &[&str]) -> String {
        let mut text = String::new();
        for (position, part) in parts.iter().enumerate() {
            if position > 0 {
                text += self.dice.pick(separators);
            }
            text += &self.write(part, level);
        }
        text
    }

    /// A text in quotes, for notations without escapes. If it has both kinds, there is no way.
    pub fn quoted(&mut self, text: &str) -> Option<String> {
        let mut quotes = vec!['"', '\''];
        quotes.retain(|&quote| !text.contains(quote));
        if quotes.is_empty() {
            return None;
        }
        let quote = self.dice.pick(&quotes);
        Some(format!("{quote}{text}{quote}"))
    }

    /// A code point in hexadecimal, in either case, with at least so many digits.
    pub fn hexadecimal(&mut self, c: char, digits: usize) -> String {
        let code = u32::from(c);
        if self.dice.chance(50) {
            format!("{code:0digits$X}")
        } else {
            format!("{code:0digits$x}")
        }
    }
}

/// Whether it may stand for itself in a file.
pub fn is_printable(c: char) -> bool {
    !c.is_control() && !matches!(c, '\u{2028}' | '\u{feff}' | '\u{ffff}' | char::MAX)
}

/// The same text, as a sequence of its characters.
pub fn one_by_one(text: &str) -> Expr {
    Expr::Sequence(text.chars().map(|c| Expr::Text(c.into())).collect())
}
