//! The nonterminals that a translation adds, for classes, repetitions and exceptions.
//!
//! A count is never spelt out. With `X² -> X X`, the count 2n of X is the count n of X². So a
//! count of n takes about log₂ n rules, and no word gets more derivations than it had.

use super::exceptions::Automaton;
use super::productions::{Item, Nonterminal, Production, Productions, Symbol};
use hopump_kernel::hashing::HashMap;

/// A symbol is written out up to this many times in a row. That is shorter than a rule for it.
const SPELT_OUT: u32 = 3;

/// What a helper stands for is cut after this many characters.
const DESCRIPTION_CHARACTERS: usize = 60;

/// Productions under construction.
#[derive(Default)]
pub struct Draft {
    pub productions: Productions,
    /// The name of the user's rule that is being translated.
    pub owner: String,
    /// The place of what is being translated.
    pub at: usize,
    /// The items of all productions.
    pub size: usize,
    /// How many helpers are named for each rule.
    helpers_of: HashMap<String, usize>,
    known: HashMap<Helper, Symbol>,
}

/// A helper that serves all places which need it.
#[derive(PartialEq, Eq, Hash)]
enum Helper {
    OneOf(Vec<usize>),
    Twice(Symbol),
    AtMost(u32, Symbol),
    Any(Symbol),
}

/// A symbol, as a power of what the user has repeated. This serves only to describe helpers.
#[derive(Clone, Copy)]
struct Power<'a> {
    symbol: Symbol,
    base: &'a str,
    exponent: u32,
}

impl Power<'_> {
    fn description(self) -> String {
        match self.exponent {
            1 => self.base.into(),
            exponent => format!("{exponent} of {}", self.base),
        }
    }
}

/// A text of the grammar, on one short line.
pub fn description(text: &str) -> String {
    let mut line = String::new();
    for (position, c) in text.chars().enumerate() {
        if position == DESCRIPTION_CHARACTERS {
            return line + "…";
        }
        // A line break goes together with the indentation after it.
        let is_indentation = c == ' ' && line.ends_with('\n');
        if !is_indentation {
            line.push(c);
        }
    }
    line
}

impl Draft {
    /// A new helper, which has no production yet.
    pub fn fresh(&mut self, stands_for: String) -> usize {
        let number = self.helpers_of.entry(self.owner.clone()).or_default();
        *number += 1;
        self.productions.nonterminals.push(Nonterminal {
            name: format!("{}_{number}", self.owner),
            stands_for: Some(stands_for.replace('\n', " ")),
        });
        self.productions.nonterminals.len() - 1
    }

    pub fn add(&mut self, production: Production) {
        self.size += 1 + production.right.len();
        self.productions.rules.push(production);
    }

    /// Gives a helper its alternatives. With none, it gets `X -> X`, which has no words.
    fn define(&mut self, nonterminal: usize, mut alternatives: Vec<Vec<Symbol>>) {
        if alternatives.is_empty() {
            alternatives.push(vec![Symbol::nonterminal(nonterminal)]);
        }
        let as_items = |symbols: Vec<Symbol>| symbols.into_iter().map(Item::Symbol).collect();
        let alternatives: Vec<Vec<Item>> = alternatives.into_iter().map(as_items).collect();
        self.add(Production {
            nonterminal,
            parameters: Vec::new(),
            pops: None,
            right: alternatives.join(&Item::Bar),
            at: self.at,
        });
    }

    /// The symbol of a helper. If that is new, `alternatives` makes them, given the symbol.
    fn shared(
        &mut self,
        helper: Helper,
        stands_for: String,
        alternatives: impl FnOnce(&mut Self, Symbol) -> Vec<Vec<Symbol>>,
    ) -> Symbol {
        if let Some(&symbol) = self.known.get(&helper) {
            return symbol;
        }
        let nonterminal = self.fresh(stands_for);
        let symbol = Symbol::nonterminal(nonterminal);
        self.known.insert(helper, symbol);
        let alternatives = alternatives(self, symbol);
        self.define(nonterminal, alternatives);
        symbol
    }

    /// A symbol whose words are these letters.
    pub fn one_of(&mut self, letters: &[usize], stands_for: String) -> Symbol {
        if let &[only] = letters {
            return Symbol::Letter(only);
        }
        self.shared(Helper::OneOf(letters.into()), stands_for, |_, _| {
            letters.iter().map(|&it| vec![Symbol::Letter(it)]).collect()
        })
    }

    /// The symbols that give from `least` to `most` words of one, which the user writes as `base`.
    pub fn repeat(
        &mut self,
        symbol: Symbol,
        base: &str,
        least: u32,
        most: Option<u32>,
    ) -> Vec<Symbol> {
        let power = Power {
            symbol,
            base,
            exponent: 1,
        };
        let mut symbols = self.exactly(least, power);
        match most {
            Some(most) => symbols.extend(self.at_most(most - least, power)),
            None => symbols.push(self.any(power)),
        }
        symbols
    }

    fn twice<'a>(&mut self, power: Power<'a>) -> Power<'a> {
        let mut square = Power {
            exponent: 2 * power.exponent,
            ..power
        };
        let alternatives = vec![vec![power.symbol; 2]];
        let helper = Helper::Twice(power.symbol);
        square.symbol = self.shared(helper, square.description(), |_, _| alternatives);
        square
    }

    fn exactly(&mut self, mut count: u32, mut power: Power) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        while count > SPELT_OUT {
            if count % 2 == 1 {
                symbols.push(power.symbol);
            }
            power = self.twice(power);
            count /= 2;
        }
        symbols.extend((0..count).map(|_| power.symbol));
        symbols
    }

    /// Gives no symbol for the count 0. It recurses at most twice for each bit of the count.
    fn at_most(&mut self, count: u32, power: Power) -> Option<Symbol> {
        if count == 0 {
            return None;
        }
        let one = power.symbol;
        let stands_for = match count {
            1 => format!("{}, or nothing", power.description()),
            _ => format!("up to {count} times {}", power.description()),
        };
        let helper = self.shared(Helper::AtMost(count, one), stands_for, |draft, _| {
            // Up to 2n + 1 are up to n pairs, and one more or not.
            if count % 2 == 1 && count > 1 {
                let square = draft.twice(power);
                let pairs = Vec::from_iter(draft.at_most(count / 2, square));
                return vec![pairs.clone(), [vec![one], pairs].concat()];
            }
            let more = Vec::from_iter(draft.at_most(count - 1, power));
            vec![Vec::new(), [vec![one], more].concat()]
        });
        Some(helper)
    }

    /// `Any -> ε | Any X`. A chart parser takes linear time on this, and quadratic time if the
    /// recursion is on the right.
    fn any(&mut self, power: Power) -> Symbol {
        let stands_for = format!("any number of {}", power.description());
        self.shared(Helper::Any(power.symbol), stands_for, |_, itself| {
            vec![Vec::new(), vec![itself, power.symbol]]
        })
    }

    /// A symbol for the words of an automaton. Each state gets a helper for the words that lead to
    /// it, so that the recursion is on the left here too.
    pub fn automaton(&mut self, automaton: &Automaton, stands_for: String) -> Symbol {
        let whole = self.fresh(stands_for.clone());
        let mut helpers = Vec::new();
        let mut alternatives = Vec::new();
        for number in 0..automaton.states.len() {
            helpers.push(self.fresh(format!("what leads to state {number} in {stands_for}")));
            let is_initial = number == 0;
            alternatives.push(if is_initial {
                vec![Vec::new()]
            } else {
                Vec::new()
            });
        }

        let mut accepted = Vec::new();
        for (state, &helper) in automaton.states.iter().zip(&helpers) {
            let before = Symbol::nonterminal(helper);
            if state.accepts {
                accepted.push(vec![before]);
            }
            for step in &state.moves {
                let letter = self.one_of(&step.letters, format!("a character in {stands_for}"));
                alternatives[step.to].push(vec![before, letter]);
            }
        }

        self.define(whole, accepted);
        for (helper, alternatives) in helpers.into_iter().zip(alternatives) {
            self.define(helper, alternatives);
        }
        Symbol::nonterminal(whole)
    }
}
