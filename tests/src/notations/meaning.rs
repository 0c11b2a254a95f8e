//! Whether a grammar has a word: the least fixed point of its rules, over the word's substrings.

use super::grammar::{Count, Expr, Grammar};

/// A set of positions in the word, one to a bit.
type Positions = u128;

/// No longer word can be asked about.
pub const LONGEST_WORD: usize = Positions::BITS as usize - 1;

struct Table {
    word: Vec<char>,
    /// For each rule and position: where the rule's words that begin there are known to end.
    known: Vec<Vec<Positions>>,
}

pub fn generates(grammar: &Grammar, word: &str) -> bool {
    let word: Vec<char> = word.chars().collect();
    let length = word.len();
    assert!(length <= LONGEST_WORD);
    let known = vec![vec![0; length + 1]; grammar.rules.len()];
    let mut table = Table { word, known };

    let mut has_grown = true;
    while has_grown {
        has_grown = false;
        // From the last rule up, so that what an exception takes away is complete before it is used.
        for (rule, body) in grammar.rules.iter().enumerate().rev() {
            for start in (0..=length).rev() {
                let ends = table.ends(body, only(start));
                has_grown |= ends != table.known[rule][start];
                table.known[rule][start] = ends;
            }
        }
    }
    table.known[0][0] & only(length) != 0
}

fn only(position: usize) -> Positions {
    1 << position
}

/// The union of what each position gives.
fn from_each(mut positions: Positions, ends: impl Fn(usize) -> Positions) -> Positions {
    let mut union = 0;
    while positions != 0 {
        let position = positions.trailing_zeros() as usize;
        union |= ends(position);
        positions -= only(position);
    }
    union
}

impl Table {
    /// Where the words of `expr` end that begin at one of these positions.
    fn ends(&self, expr: &Expr, starts: Positions) -> Positions {
        match expr {
            Expr::Text(text) => {
                let step = |from, wanted| self.step(from, |c| c == wanted);
                text.chars().fold(starts, step)
            }
            Expr::AnyCase(text) => {
                let step = |from, wanted| self.step(from, |c| c.eq_ignore_ascii_case(&wanted));
                text.chars().fold(starts, step)
            }
            Expr::Class(class) => self.step(starts, |c| class.contains(c)),
            &Expr::Name(rule) => from_each(starts, |start| self.known[rule][start]),
            Expr::Sequence(parts) => parts.iter().fold(starts, |at, part| self.ends(part, at)),
            Expr::Choice(sides) => sides.iter().fold(0, |all, it| all | self.ends(it, starts)),
            Expr::Repeat(item, count) => self.repeat(item, *count, starts),
            Expr::Except(kept, removed) => from_each(starts, |start| {
                self.ends(kept, only(start)) & !self.ends(removed, only(start))
            }),
        }
    }

    fn step(&self, starts: Positions, fits: impl Fn(char) -> bool) -> Positions {
        from_each(starts, |start| match self.word.get(start) {
            Some(&c) if fits(c) => only(start + 1),
            Some(_) | None => 0,
        })
    }

    fn repeat(&self, item: &Expr, count: Count, starts: Positions) -> Positions {
        let mut ends = starts;
        for _ in 0..count.least {
            ends = self.ends(item, ends);
        }
        for _ in count.least..count.most.unwrap_or(u32::MAX) {
            let more = ends | self.ends(item, ends);
            if more == ends {
                break;
            }
            ends = more;
        }
        ends
    }
}
