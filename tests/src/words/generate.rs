//! Seeded word grammars.

use super::rules::{Grammar, Rule, Symbol};
use fastrand::Rng;
use std::ops::RangeInclusive;

/// A grammar is small, so that its short words can be found by brute force.
const NAMES: RangeInclusive<usize> = 2..=4;
const RULES_PER_NAME: RangeInclusive<usize> = 1..=3;
const LONGEST_SIDE: usize = 3;
const MOST_PARAMETERS: usize = 2;
const LETTERS: usize = 2;
const INDICES: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    ContextFree,
    Macro,
    Indexed,
}

struct Generator {
    rng: Rng,
    notation: Notation,
    arities: Vec<usize>,
}

impl Generator {
    fn one_in(&mut self, chances: usize) -> bool {
        self.rng.usize(..chances) == 0
    }

    /// Up to `longest` symbols, for a rule of the nonterminal `owner`.
    fn symbols(&mut self, owner: usize, longest: usize) -> Vec<Symbol> {
        let length = self.rng.usize(..=longest);
        (0..length).map(|_| self.symbol(owner, longest)).collect()
    }

    fn symbol(&mut self, owner: usize, longest: usize) -> Symbol {
        let parameters = self.arities[owner];
        match self.rng.usize(..5) {
            0 | 1 if longest > 1 || self.rng.bool() => self.call(owner, longest),
            2 | 3 if parameters > 0 => Symbol::Parameter(self.rng.usize(..parameters)),
            _ => Symbol::Letter(self.rng.usize(..LETTERS)),
        }
    }

    /// Most calls go to a later nonterminal, so that most derivations can end.
    fn call(&mut self, owner: usize, longest: usize) -> Symbol {
        let names = self.arities.len();
        let least = if self.one_in(3) {
            0
        } else {
            (owner + 1).min(names - 1)
        };
        let name = self.rng.usize(least..names);

        let mut pushes = None;
        if self.notation == Notation::Indexed && (owner == 0 || self.rng.bool()) {
            pushes = Some(self.rng.usize(..INDICES));
        }
        let arguments = (0..self.arities[name])
            .map(|_| self.symbols(owner, longest.saturating_sub(1)))
            .collect();
        Symbol::Call(name, pushes, arguments)
    }

    fn rule(&mut self, name: usize) -> Rule {
        let mut pops = None;
        if self.notation == Notation::Indexed && name > 0 && !self.one_in(3) {
            pops = Some(self.rng.usize(..INDICES));
        }
        let right = self.symbols(name, LONGEST_SIDE);
        Rule { name, pops, right }
    }
}

pub fn grammar(seed: u64, notation: Notation) -> Grammar {
    let mut rng = Rng::with_seed(seed);
    let mut arities = Vec::new();
    for name in 0..rng.usize(NAMES) {
        let has_parameters = notation == Notation::Macro && name > 0;
        let most = if has_parameters { MOST_PARAMETERS } else { 0 };
        arities.push(rng.usize(..=most));
    }

    let mut generator = Generator {
        rng,
        notation,
        arities,
    };
    let mut rules = Vec::new();
    for name in 0..generator.arities.len() {
        for _ in 0..generator.rng.usize(RULES_PER_NAME) {
            rules.push(generator.rule(name));
        }
    }
    Grammar {
        arities: generator.arities,
        rules,
    }
}
