//! The automaton of an expression that leads to no recursive rule, by Brzozowski's derivatives.
//!
//! The derivative by `c` has the words w for which the expression has cw. With choices kept flat
//! and sorted, an expression has finitely many derivatives, and they are the states.

use super::grammar::{Count, Expr, Grammar};
use std::collections::{BTreeMap, BTreeSet};

const NOTHING: Expr = Expr::Choice(Vec::new());

pub struct State {
    pub accepts: bool,
    /// The states that one character leads to.
    pub successors: BTreeSet<usize>,
}

/// The first state is initial.
pub fn automaton(grammar: &Grammar, expr: &Expr) -> Vec<State> {
    let characters = grammar.borders();
    let mut found = vec![expr.clone()];
    let mut numbers = BTreeMap::from([(expr.clone(), 0)]);
    let mut states = Vec::new();
    while let Some(expr) = found.get(states.len()).cloned() {
        let mut successors = BTreeSet::new();
        for &c in &characters {
            let next = derivative(grammar, &expr, c);
            let number = *numbers.entry(next.clone()).or_insert(found.len());
            if number == found.len() {
                found.push(next);
            }
            successors.insert(number);
        }
        states.push(State {
            accepts: has_empty_word(grammar, &expr),
            successors,
        });
    }
    states
}

fn has_empty_word(grammar: &Grammar, expr: &Expr) -> bool {
    let has_it = |part: &Expr| has_empty_word(grammar, part);
    match expr {
        Expr::Text(text) | Expr::AnyCase(text) => text.is_empty(),
        Expr::Class(_) => false,
        &Expr::Name(rule) => has_it(&grammar.rules[rule]),
        Expr::Sequence(parts) => parts.iter().all(has_it),
        Expr::Choice(sides) => sides.iter().any(has_it),
        Expr::Repeat(item, count) => count.least == 0 || has_it(item),
        Expr::Except(kept, removed) => has_it(kept) && !has_it(removed),
    }
}

fn derivative(grammar: &Grammar, expr: &Expr, c: char) -> Expr {
    let derive = |part: &Expr| derivative(grammar, part, c);
    match expr {
        Expr::Text(text) => match text.strip_prefix(c) {
            Some(rest) => Expr::Text(rest.into()),
            None => NOTHING,
        },
        Expr::AnyCase(text) => match text.strip_prefix(|it: char| it.eq_ignore_ascii_case(&c)) {
            Some(rest) => Expr::AnyCase(rest.into()),
            None => NOTHING,
        },
        Expr::Class(class) if class.contains(c) => Expr::Text(String::new()),
        Expr::Class(_) => NOTHING,
        &Expr::Name(rule) => derive(&grammar.rules[rule]),
        Expr::Choice(sides) => choice(sides.iter().map(derive).collect()),
        Expr::Sequence(parts) => {
            let mut sides = Vec::new();
            for (position, part) in parts.iter().enumerate() {
                sides.push(followed_by(derive(part), &parts[position + 1..]));
                if !has_empty_word(grammar, part) {
                    break;
                }
            }
            choice(sides)
        }
        Expr::Repeat(_, Count { most: Some(0), .. }) => NOTHING,
        Expr::Repeat(item, Count { least, most }) => {
            let fewer = Count {
                least: least.saturating_sub(1),
                most: most.map(|most| most - 1),
            };
            followed_by(derive(item), &[Expr::Repeat(item.clone(), fewer)])
        }
        Expr::Except(kept, removed) => match derive(kept) {
            kept if kept == NOTHING => NOTHING,
            kept => kept.except(derive(removed)),
        },
    }
}

fn choice(sides: Vec<Expr>) -> Expr {
    let mut flat = BTreeSet::new();
    for side in sides {
        match side {
            Expr::Choice(inner) => flat.extend(inner),
            other => flat.extend([other]),
        }
    }
    Expr::Choice(flat.into_iter().collect())
}

fn followed_by(first: Expr, rest: &[Expr]) -> Expr {
    match first {
        Expr::Choice(sides) => choice(sides.into_iter().map(|it| followed_by(it, rest)).collect()),
        Expr::Sequence(parts) => Expr::Sequence([&parts, rest].concat()),
        Expr::Text(text) if text.is_empty() => Expr::Sequence(rest.to_vec()),
        other => Expr::Sequence([&[other], rest].concat()),
    }
}
