//! The textbook test for whether a context-free language is empty, finite or infinite.

use super::rules::{Grammar, Rule, Symbol};
use itertools::iproduct;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Empty,
    Finite,
    Infinite,
}

/// What each nonterminal derives.
#[derive(Clone, PartialEq)]
struct Yields {
    some_word: Vec<bool>,
    nonempty_word: Vec<bool>,
}

impl Yields {
    fn of(grammar: &Grammar) -> Yields {
        let names = grammar.arities.len();
        let mut yields = Yields {
            some_word: vec![false; names],
            nonempty_word: vec![false; names],
        };
        loop {
            let before = yields.clone();
            for rule in grammar
                .rules
                .iter()
                .filter(|rule| before.is_productive(rule))
            {
                yields.some_word[rule.name] = true;
                if rule.right.iter().any(|symbol| before.gives_letter(symbol)) {
                    yields.nonempty_word[rule.name] = true;
                }
            }
            if yields == before {
                return yields;
            }
        }
    }

    fn is_productive(&self, rule: &Rule) -> bool {
        let mut called = rule.right.iter().filter_map(nonterminal);
        called.all(|name| self.some_word[name])
    }

    fn gives_letter(&self, symbol: &Symbol) -> bool {
        nonterminal(symbol).is_none_or(|name| self.nonempty_word[name])
    }

    /// Whether a rule can put a letter beside its symbol at this place.
    fn gives_letter_beside(&self, rule: &Rule, place: usize) -> bool {
        let mut others = rule.right[..place].iter().chain(&rule.right[place + 1..]);
        others.any(|symbol| self.gives_letter(symbol))
    }
}

fn nonterminal(symbol: &Symbol) -> Option<usize> {
    match symbol {
        Symbol::Call(name, ..) => Some(*name),
        Symbol::Letter(_) | Symbol::Parameter(_) => None,
    }
}

/// A context-free language is infinite if a useful nonterminal derives itself beside some letter.
pub fn size(grammar: &Grammar) -> Size {
    let names = grammar.arities.len();
    let yields = Yields::of(grammar);

    let mut reaches: Vec<Vec<bool>> = (0..names)
        .map(|from| (0..names).map(|to| to == from).collect())
        .collect();
    let mut growing_calls = Vec::new();
    for rule in grammar
        .rules
        .iter()
        .filter(|rule| yields.is_productive(rule))
    {
        for (place, symbol) in rule.right.iter().enumerate() {
            let Some(callee) = nonterminal(symbol) else {
                continue;
            };
            reaches[rule.name][callee] = true;
            if yields.gives_letter_beside(rule, place) {
                growing_calls.push((rule.name, callee));
            }
        }
    }
    // Warshall's transitive closure.
    for (via, from, to) in iproduct!(0..names, 0..names, 0..names) {
        reaches[from][to] |= reaches[from][via] && reaches[via][to];
    }

    let is_on_useful_cycle = |(from, to): (usize, usize)| reaches[0][from] && reaches[to][from];
    if growing_calls.into_iter().any(is_on_useful_cycle) {
        Size::Infinite
    } else if yields.some_word[0] {
        Size::Finite
    } else {
        Size::Empty
    }
}
