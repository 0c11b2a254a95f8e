//! Draws a question, and a grammar that it can be asked of.

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use super::generate::grammar;
use crate::question::Question;
use crate::rewrite::enumerate;
use crate::syntax::{Grammar, Term};

pub const KINDS: [&str; 6] = [
    "within",
    "outside",
    "automaton",
    "member",
    "property",
    "alternating",
];

/// A grammar of at most this order, with a question of this kind. They depend only on the arguments.
pub fn asked(seed: u64, order: u32, kind: &str) -> (Grammar, Question) {
    let has_words = |grammar: &Grammar| grammar.terminals.values().all(|&arity| arity < 2);
    let drawn = match kind {
        "within" | "outside" => (seed << 8..)
            .map(|seed| grammar(seed, order))
            .find(has_words)
            .unwrap(),
        "property" | "alternating" => scheme(grammar(seed, order)),
        _ => grammar(seed, order),
    };
    let question = question(seed * 5 + u64::from(order), &drawn, kind);
    (drawn, question)
}

pub fn question(seed: u64, grammar: &Grammar, kind: &str) -> Question {
    let mut asker = Asker {
        rng: Rng::with_seed(seed).fork(),
        grammar,
        states: 1,
    };
    asker.states = 1 + asker.below(3);
    let text = match kind {
        "within" | "outside" => asker.pattern(3),
        "member" => asker.member(),
        _ => asker.automaton(kind),
    };
    Question {
        kind: kind.into(),
        text,
    }
}

/// A node `br` takes the place of each choice between trees. Of a choice between functions one side is kept.
fn scheme(mut grammar: Grammar) -> Grammar {
    fn settled(term: &Term, branching: u32) -> Term {
        match term {
            Term::Choice(left, _) if branching == 0 => settled(left, 0),
            Term::Choice(left, right) => {
                let [left, right] = [left, right].map(|side| settled(side, branching - 1));
                Term::Terminal("br".into()).apply(left).apply(right)
            }
            Term::Apply(left, right) => settled(left, branching).apply(settled(right, branching)),
            Term::Lambda(name, body) => Term::Lambda(name.clone(), settled(body, branching).into()),
            name => name.clone(),
        }
    }
    grammar.rules.dedup_by(|next, first| {
        let same = next.name == first.name;
        if same {
            first.body = first.body.clone().or(next.body.clone());
        }
        same
    });
    grammar.terminals.insert("br".into(), 2);
    for index in 0..grammar.rules.len() {
        let body = grammar.rules[index].body.clone();
        for branching in [9, 1, 0] {
            grammar.rules[index].body = settled(&body, branching);
            if grammar.sorting().is_ok() {
                break;
            }
        }
    }
    grammar
}

struct Asker<'a> {
    rng: Rng,
    grammar: &'a Grammar,
    states: usize,
}

impl Asker<'_> {
    /// Drawn as a `u32`, since a `usize` would give other questions on other machines.
    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    fn terminal(&mut self, fits: impl Fn(usize) -> bool) -> (String, usize) {
        let all = Vec::from_iter(self.grammar.terminals.iter().filter(|it| fits(*it.1)));
        let (name, &arity) = all[self.below(all.len())];
        (name.clone(), arity)
    }

    /// Parts are not always put in parentheses, so that precedence matters.
    fn pattern(&mut self, depth: u32) -> String {
        match self.below(if depth == 0 { 10 } else { 40 }) {
            0..7 => self.terminal(|arity| arity == 1).0 + ["", "", "*"][self.below(3)],
            7..9 => [".", ".*"][self.below(2)].into(),
            9 => "()".into(),
            10..21 => format!("{} {}", self.pattern(depth - 1), self.pattern(depth - 1)),
            21..28 => format!("{}|{}", self.pattern(depth - 1), self.pattern(depth - 1)),
            28..31 => self.pattern(depth - 1) + ["*", "+", "?"][self.below(3)],
            _ => format!(
                "({}){}",
                self.pattern(depth - 1),
                ["*", "*", "+", "?", ""][self.below(5)]
            ),
        }
    }

    /// Half of the time a tree of the language, if it has a small one.
    fn member(&mut self) -> String {
        let own = Vec::from_iter(
            enumerate(self.grammar, 500)
                .trees
                .into_iter()
                .filter(|it| it.size() <= 30),
        );
        match self.below(2 * own.len() + 1) {
            index if index < own.len() => own[index].to_string(),
            _ => self.tree(3),
        }
    }

    fn tree(&mut self, depth: u32) -> String {
        let (name, arity) = self.terminal(|arity| depth > 0 || arity == 0);
        (0..arity).fold(name, |text, _| format!("{text} ({})", self.tree(depth - 1)))
    }

    fn automaton(&mut self, kind: &str) -> String {
        let (mut lines, missing) = (Vec::new(), [3, 10, 25][self.below(3)]);
        for (state, (letter, &arity)) in iproduct!(0..self.states, &self.grammar.terminals) {
            let present = usize::from(lines.is_empty() || self.below(100) >= missing);
            let more = usize::from(kind == "automaton" && self.below(4) == 0);
            for _ in 0..present + more {
                let right = match kind {
                    "alternating" => self.formula(arity, 2),
                    _ => (0..arity).map(|_| self.state()).join(" "),
                };
                lines.push(format!("q{state} {letter} -> {right}."));
            }
        }
        lines.join("\n")
    }

    fn state(&mut self) -> String {
        if self.below(12) == 0 {
            "top".into()
        } else {
            format!("q{}", self.below(self.states))
        }
    }

    fn formula(&mut self, arity: usize, depth: u32) -> String {
        match self.below(if depth == 0 { 12 } else { 24 }) {
            0 => "false".into(),
            1 => "true".into(),
            _ if arity == 0 => "true".into(),
            2..12 => format!("({},{})", 1 + self.below(arity), self.state()),
            12..18 => format!(
                r"{} /\ {}",
                self.formula(arity, depth - 1),
                self.formula(arity, depth - 1)
            ),
            18..21 => format!(
                r"{} \/ {}",
                self.formula(arity, depth - 1),
                self.formula(arity, depth - 1)
            ),
            _ => format!(
                r"({} \/ {})",
                self.formula(arity, depth - 1),
                self.formula(arity, depth - 1)
            ),
        }
    }
}
