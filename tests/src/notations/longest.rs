//! The greatest length of each rule's words, as a least fixed point.

use super::derivatives::automaton;
use super::grammar::{Expr, Grammar};
use std::collections::BTreeMap;

/// In ascending order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Longest {
    NoWord,
    Length(u128),
    Unbounded,
}

impl Longest {
    fn then(self, other: Longest) -> Longest {
        match (self, other) {
            (Longest::NoWord, _) | (_, Longest::NoWord) => Longest::NoWord,
            (Longest::Unbounded, _) | (_, Longest::Unbounded) => Longest::Unbounded,
            (Longest::Length(left), Longest::Length(right)) => Longest::Length(left + right),
        }
    }

    fn times(self, count: u32) -> Longest {
        (0..count).fold(Longest::Length(0), |sum, _| sum.then(self))
    }
}

/// One for each rule.
pub fn longest(grammar: &Grammar) -> Vec<Longest> {
    let mut leaves = BTreeMap::new();
    for piece in grammar.rules.iter().flat_map(Expr::pieces) {
        if let Expr::Class(_) | Expr::Except(..) = piece {
            leaves.insert(piece, of_regular(grammar, piece));
        }
    }
    solve(grammar.rules.len(), |rule, known| {
        of_expr(&grammar.rules[rule], known, &leaves)
    })
}

/// The least solution of so many equations. Where lengths are bounded, some longest word has a
/// derivation that repeats no unknown on a path. So what grows after that many rounds is unbounded.
fn solve(unknowns: usize, equation: impl Fn(usize, &[Longest]) -> Longest) -> Vec<Longest> {
    let mut known = vec![Longest::NoWord; unknowns];
    let mut rounds = 0;
    loop {
        let mut next = known.clone();
        for (unknown, value) in next.iter_mut().enumerate() {
            let found = equation(unknown, &known);
            if found > *value && rounds >= unknowns {
                *value = Longest::Unbounded;
            } else {
                *value = found.max(*value);
            }
        }
        if next == known {
            return known;
        }
        known = next;
        rounds += 1;
    }
}

fn of_regular(grammar: &Grammar, expr: &Expr) -> Longest {
    let states = automaton(grammar, expr);
    let from_each_state = solve(states.len(), |state, known| {
        let mut best = Longest::NoWord;
        if states[state].accepts {
            best = Longest::Length(0);
        }
        for &next in &states[state].successors {
            best = best.max(Longest::Length(1).then(known[next]));
        }
        best
    });
    from_each_state[0]
}

fn of_expr(expr: &Expr, rules: &[Longest], leaves: &BTreeMap<&Expr, Longest>) -> Longest {
    let of_part = |part| of_expr(part, rules, leaves);
    let empty_word = Longest::Length(0);
    match expr {
        Expr::Text(text) | Expr::AnyCase(text) => Longest::Length(text.chars().count() as u128),
        Expr::Class(_) | Expr::Except(..) => leaves[expr],
        &Expr::Name(rule) => rules[rule],
        Expr::Sequence(parts) => parts.iter().map(of_part).fold(empty_word, Longest::then),
        Expr::Choice(sides) => sides.iter().map(of_part).fold(Longest::NoWord, Ord::max),
        Expr::Repeat(_, count) if count.most == Some(0) => empty_word,
        Expr::Repeat(item, count) => {
            let one = of_part(item);
            match count.most {
                Some(most) => one.times(count.least).max(one.times(most)),
                None if one > empty_word => Longest::Unbounded,
                None => one.times(count.least),
            }
        }
    }
}
