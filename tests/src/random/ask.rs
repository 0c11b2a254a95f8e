//! Draws a question, and a grammar that it can be asked of.

use itertools::{Itertools, iproduct};

use super::dice::{Dice, combined_seed};
use super::generate::grammar;
use crate::question::{Kind, Question};
use crate::rewrite::enumerate;
use crate::syntax::{Grammar, Term};

/// Questions are small, so that most are settled quickly and a failure can be read.
const MOST_STATES: usize = 3;
const PATTERN_DEPTH: u32 = 3;
const FORMULA_DEPTH: u32 = 2;
const TREE_DEPTH: u32 = 3;

/// A member from the language is found with this much fuel, and has at most this many nodes.
const MEMBER_FUEL: usize = 500;
const LARGEST_MEMBER: u128 = 30;

/// An automaton lacks one of these percentages of its transitions.
const MISSING_PERCENT: [usize; 3] = [3, 10, 25];

/// How many levels of choice in a rule become `br`. The first that leaves it well-sorted is taken.
const BRANCHING_DEPTHS: [u32; 3] = [9, 1, 0];

/// A grammar of at most this order, with a question of this kind. They depend only on the
/// arguments.
pub fn asked(seed: u64, order: u32, kind: Kind) -> (Grammar, Question) {
    let drawn = match kind {
        Kind::Within | Kind::Outside => word_grammar(seed, order),
        Kind::Automaton | Kind::Member => grammar(seed, order),
        Kind::Property | Kind::Alternating => scheme(grammar(seed, order)),
    };
    let question = question(combined_seed(seed, order), &drawn, kind);
    (drawn, question)
}

pub fn question(seed: u64, grammar: &Grammar, kind: Kind) -> Question {
    let mut dice = Dice::new(seed);
    let states = 1 + dice.below(MOST_STATES);
    let mut asker = Asker {
        dice,
        grammar,
        states,
    };
    let text = match kind {
        Kind::Within | Kind::Outside => asker.pattern(PATTERN_DEPTH),
        Kind::Member => asker.member(),
        Kind::Automaton => asker.automaton(Branching::Nondeterministic),
        Kind::Property => asker.automaton(Branching::Deterministic),
        Kind::Alternating => asker.automaton(Branching::Alternating),
    };
    Question { kind, text }
}

/// The first grammar whose trees are words. Seeds start far apart, so that they find different
/// ones.
fn word_grammar(seed: u64, order: u32) -> Grammar {
    let has_words = |grammar: &Grammar| grammar.terminals.values().all(|&arity| arity < 2);
    let first = seed * 256;
    (first..)
        .map(|seed| grammar(seed, order))
        .find(has_words)
        .unwrap()
}

/// The outer `depth` levels of choice become nodes `br`. Below them, the left side is kept.
fn without_choice(term: &Term, depth: u32) -> Term {
    match term {
        Term::Choice(left, _) if depth == 0 => without_choice(left, 0),
        Term::Choice(left, right) => Term::Terminal("br".into())
            .apply(without_choice(left, depth - 1))
            .apply(without_choice(right, depth - 1)),
        Term::Apply(function, argument) => {
            without_choice(function, depth).apply(without_choice(argument, depth))
        }
        Term::Lambda(name, body) => Term::Lambda(name.clone(), without_choice(body, depth).into()),
        Term::Variable(_) | Term::Nonterminal(_) | Term::Terminal(_) => term.clone(),
    }
}

/// A node `br` takes the place of each choice between trees. Of a choice between functions one side
/// is kept.
fn scheme(mut grammar: Grammar) -> Grammar {
    for rule in std::mem::take(&mut grammar.rules) {
        match grammar.rules.last_mut() {
            Some(last) if last.name == rule.name => last.body = last.body.clone().or(rule.body),
            _ => grammar.rules.push(rule),
        }
    }
    grammar.terminals.insert("br".into(), 2);
    for index in 0..grammar.rules.len() {
        let body = grammar.rules[index].body.clone();
        for depth in BRANCHING_DEPTHS {
            grammar.rules[index].body = without_choice(&body, depth);
            if grammar.sorting().is_ok() {
                break;
            }
        }
    }
    grammar
}

#[derive(Clone, Copy, PartialEq)]
enum Branching {
    Deterministic,
    Nondeterministic,
    Alternating,
}

struct Asker<'a> {
    dice: Dice,
    grammar: &'a Grammar,
    states: usize,
}

impl Asker<'_> {
    /// A terminal whose arity `fits`, and that arity.
    fn terminal(&mut self, fits: impl Fn(usize) -> bool) -> (String, usize) {
        let terminals = self.grammar.terminals.iter();
        let fitting: Vec<_> = terminals.filter(|&(_, &arity)| fits(arity)).collect();
        let (name, &arity) = self.dice.pick(&fitting);
        (name.clone(), arity)
    }

    /// Parts are not always put in parentheses, so that precedence matters.
    fn pattern(&mut self, depth: u32) -> String {
        // The first ten outcomes have no parts.
        let outcomes = if depth == 0 { 10 } else { 40 };
        match self.dice.below(outcomes) {
            0..7 => {
                let (letter, _) = self.terminal(|arity| arity == 1);
                letter + self.dice.pick(&["", "", "*"])
            }
            7..9 => self.dice.pick(&[".", ".*"]).into(),
            9 => "()".into(),
            10..21 => format!("{} {}", self.pattern(depth - 1), self.pattern(depth - 1)),
            21..28 => format!("{}|{}", self.pattern(depth - 1), self.pattern(depth - 1)),
            28..31 => self.pattern(depth - 1) + self.dice.pick(&["*", "+", "?"]),
            _ => {
                let group = self.pattern(depth - 1);
                let repetition = self.dice.pick(&["*", "*", "+", "?", ""]);
                format!("({group}){repetition}")
            }
        }
    }

    /// Half of the time a tree of the language, if it has a small one.
    fn member(&mut self) -> String {
        let mut members = enumerate(self.grammar, MEMBER_FUEL).trees;
        members.retain(|tree| tree.size() <= LARGEST_MEMBER);
        let index = self.dice.below(2 * members.len() + 1);
        match members.get(index) {
            Some(member) => member.to_string(),
            None => self.tree(TREE_DEPTH),
        }
    }

    fn tree(&mut self, depth: u32) -> String {
        let (mut text, arity) = self.terminal(|arity| depth > 0 || arity == 0);
        for _ in 0..arity {
            text += &format!(" ({})", self.tree(depth - 1));
        }
        text
    }

    fn automaton(&mut self, branching: Branching) -> String {
        let missing = self.dice.pick(&MISSING_PERCENT);
        let mut lines = Vec::new();
        for (state, (letter, &arity)) in iproduct!(0..self.states, &self.grammar.terminals) {
            let mut transitions = 0;
            // The first line names the initial state, so it is never left out.
            if lines.is_empty() || !self.dice.chance(missing) {
                transitions += 1;
            }
            if branching == Branching::Nondeterministic && self.dice.one_in(4) {
                transitions += 1;
            }
            for _ in 0..transitions {
                let right = match branching {
                    Branching::Alternating => self.formula(arity, FORMULA_DEPTH),
                    Branching::Deterministic | Branching::Nondeterministic => {
                        (0..arity).map(|_| self.state()).join(" ")
                    }
                };
                lines.push(format!("q{state} {letter} -> {right}."));
            }
        }
        lines.join("\n")
    }

    fn state(&mut self) -> String {
        if self.dice.one_in(12) {
            "top".into()
        } else {
            format!("q{}", self.dice.below(self.states))
        }
    }

    fn formula(&mut self, arity: usize, depth: u32) -> String {
        // The first twelve outcomes have no parts.
        let outcomes = if depth == 0 { 12 } else { 24 };
        match self.dice.below(outcomes) {
            0 => "false".into(),
            1 => "true".into(),
            _ if arity == 0 => "true".into(),
            2..12 => format!("({},{})", 1 + self.dice.below(arity), self.state()),
            12..18 => self.connected(r"/\", arity, depth),
            18..21 => self.connected(r"\/", arity, depth),
            _ => format!("({})", self.connected(r"\/", arity, depth)),
        }
    }

    fn connected(&mut self, connective: &str, arity: usize, depth: u32) -> String {
        let left = self.formula(arity, depth - 1);
        let right = self.formula(arity, depth - 1);
        format!("{left} {connective} {right}")
    }
}
