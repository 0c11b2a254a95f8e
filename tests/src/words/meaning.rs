//! The short words of a grammar, as the least sets that satisfy its rules, and the textbook test for finiteness.

use super::rules::{Grammar, Symbol};
use indexmap::IndexMap;
use itertools::iproduct;

/// The most letters of a short word.
pub const LONGEST: usize = 5;

/// Derivations with a deeper stack are left out. A short word of a small grammar needs none.
const DEEPEST: usize = 9;

/// A set of short words. A word's bit is the number whose binary digits are a 1 and then its letters.
type Words = u64;
const EMPTY_WORD: Words = 1 << 1;

/// A nonterminal, its stack with the top last, and the words of each argument.
type Call = (usize, Vec<usize>, Vec<Words>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Empty,
    Finite,
    Infinite,
}

fn members(words: Words) -> impl Iterator<Item = u32> + Clone {
    (1..Words::BITS).filter(move |word| words >> word & 1 == 1)
}

fn concatenation(left: Words, right: Words) -> Words {
    let joined = iproduct!(members(left), members(right)).map(|(u, v)| ((u - 1) << v.ilog2()) + v);
    joined
        .filter(|&word| word < Words::BITS)
        .fold(0, |all, word| all | 1 << word)
}

fn words_of(
    symbols: &[Symbol],
    stack: &[usize],
    arguments: &[Words],
    known: &mut IndexMap<Call, Words>,
) -> Words {
    let mut all = EMPTY_WORD;
    for symbol in symbols {
        let next = match symbol {
            Symbol::Letter(letter) => 1 << (2 + letter),
            Symbol::Parameter(number) => arguments[*number],
            Symbol::Call(_, Some(_), _) if stack.len() == DEEPEST => 0,
            Symbol::Call(name, pushes, given) => {
                let given = given
                    .iter()
                    .map(|it| words_of(it, stack, arguments, known))
                    .collect();
                *known
                    .entry((*name, stack.iter().chain(pushes).copied().collect(), given))
                    .or_default()
            }
        };
        all = concatenation(all, next);
    }
    all
}

/// In order of length.
pub fn short_words(grammar: &Grammar) -> Vec<Vec<usize>> {
    let (mut known, mut before) = (
        IndexMap::from([((0, Vec::new(), Vec::new()), 0)]),
        IndexMap::new(),
    );
    while known != before {
        before = known.clone();
        for call @ (name, stack, arguments) in before.keys().rev() {
            for rule in grammar.rules.iter().filter(|rule| rule.name == *name) {
                let Some(stack) = stack.strip_suffix(rule.pops.as_slice()) else {
                    continue;
                };
                known[call] |= words_of(&rule.right, stack, arguments, &mut known);
            }
        }
    }
    let letters = |word: u32| {
        (0..word.ilog2())
            .rev()
            .map(|place| (word >> place & 1) as usize)
            .collect()
    };
    members(known[0]).map(letters).collect()
}

/// A context-free language is infinite if a useful nonterminal derives itself beside some letter.
pub fn size(grammar: &Grammar) -> Size {
    let count = grammar.arities.len();
    let name = |symbol: &Symbol| {
        if let Symbol::Call(name, ..) = symbol {
            Some(*name)
        } else {
            None
        }
    };
    let has = |marked: &[bool], symbol: &Symbol| name(symbol).is_none_or(|name| marked[name]);
    let (mut ends, mut gains) = (vec![false; count], vec![false; count]);
    for (_, rule) in iproduct!(0..2 * count, &grammar.rules) {
        if rule.right.iter().all(|it| has(&ends, it)) {
            ends[rule.name] = true;
            gains[rule.name] |= rule.right.iter().any(|it| has(&gains, it));
        }
    }
    let mut reaches =
        Vec::from_iter((0..count).map(|from| Vec::from_iter((0..count).map(|to| to == from))));
    let mut growing = Vec::new();
    for rule in grammar
        .rules
        .iter()
        .filter(|rule| rule.right.iter().all(|it| has(&ends, it)))
    {
        for (place, used) in rule
            .right
            .iter()
            .enumerate()
            .filter_map(|(place, it)| Some((place, name(it)?)))
        {
            reaches[rule.name][used] = true;
            let grows = rule
                .right
                .iter()
                .enumerate()
                .any(|(other, it)| other != place && has(&gains, it));
            growing.extend(grows.then_some((rule.name, used)));
        }
    }
    for (via, from, to) in iproduct!(0..count, 0..count, 0..count) {
        reaches[from][to] |= reaches[from][via] && reaches[via][to];
    }
    match growing
        .iter()
        .any(|&(from, to)| reaches[0][from] && reaches[to][from])
    {
        true => Size::Infinite,
        false if ends[0] => Size::Finite,
        false => Size::Empty,
    }
}
