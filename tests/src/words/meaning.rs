//! The short words of a grammar, as the least sets that satisfy its rules.

use super::rules::{Grammar, Symbol};
use indexmap::IndexMap;
use itertools::iproduct;

/// The most letters of a short word. A set of such words just fits in 64 bits.
pub const LONGEST: usize = 5;

/// Derivations with a deeper stack are left out. A short word of a small grammar needs none.
const DEEPEST: usize = 9;

/// The number whose binary digits are a 1 and then the letters. So `abb` is 0b1011.
type Word = u32;
const EMPTY_WORD: Word = 1;

/// A set of short words, with one bit for each.
type Words = u64;
const NO_WORDS: Words = 0;

/// A nonterminal, its stack with the top last, and the words of each argument.
type Call = (usize, Vec<usize>, Vec<Words>);

fn length(word: Word) -> u32 {
    word.ilog2()
}

fn letters(word: Word) -> Vec<usize> {
    let digit = |place: u32| ((word >> place) & 1) as usize;
    (0..length(word)).rev().map(digit).collect()
}

fn one_letter(letter: usize) -> Word {
    (EMPTY_WORD << 1) + letter as Word
}

fn singleton(word: Word) -> Words {
    1 << word
}

fn members(words: Words) -> impl Iterator<Item = Word> + Clone {
    (EMPTY_WORD..Words::BITS).filter(move |&word| words & singleton(word) != 0)
}

fn concatenation(left: Words, right: Words) -> Words {
    let mut all = NO_WORDS;
    for (first, second) in iproduct!(members(left), members(right)) {
        let shift = length(second);
        let second_letters = second - (EMPTY_WORD << shift);
        let word = (first << shift) + second_letters;
        if length(word) as usize <= LONGEST {
            all |= singleton(word);
        }
    }
    all
}

/// The words of a right side, by what is `known` so far. A new call is entered there with no words.
fn words_of(
    symbols: &[Symbol],
    stack: &[usize],
    arguments: &[Words],
    known: &mut IndexMap<Call, Words>,
) -> Words {
    let mut all = singleton(EMPTY_WORD);
    for symbol in symbols {
        let next = match symbol {
            Symbol::Letter(letter) => singleton(one_letter(*letter)),
            Symbol::Parameter(number) => arguments[*number],
            Symbol::Call(_, Some(_), _) if stack.len() == DEEPEST => NO_WORDS,
            Symbol::Call(name, pushes, given) => {
                let given = given
                    .iter()
                    .map(|it| words_of(it, stack, arguments, known))
                    .collect();
                let pushed = [stack, pushes.as_slice()].concat();
                *known.entry((*name, pushed, given)).or_insert(NO_WORDS)
            }
        };
        all = concatenation(all, next);
    }
    all
}

/// In order of length.
pub fn short_words(grammar: &Grammar) -> Vec<Vec<usize>> {
    let start: Call = (0, Vec::new(), Vec::new());
    let mut known = IndexMap::from([(start.clone(), NO_WORDS)]);
    let mut before = IndexMap::new();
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
    members(known[&start]).map(letters).collect()
}
