//! Automata, run by evaluating their formulas from the leaves up.

use std::collections::BTreeSet;

use super::tokens::Tokens;
use crate::tree::{HOLE, Tree};

enum Formula {
    /// A child, counted from 0, and a state.
    Move(usize, String),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

pub struct Automaton {
    /// A state, a letter, and one way to accept it.
    lines: Vec<(String, String, Formula)>,
}

impl Automaton {
    pub fn read(text: &str, alternating: bool) -> Automaton {
        let (mut tokens, mut lines) = (Tokens::new(text), Vec::new());
        while !tokens.peek().is_empty() {
            let (state, letter, ()) = (tokens.take(), tokens.take(), tokens.expect("->"));
            let formula = if alternating {
                disjunction(&mut tokens)
            } else {
                states(&mut tokens)
            };
            tokens.expect(".");
            lines.push((state, letter, formula));
        }
        Automaton { lines }
    }

    pub fn accepts(&self, tree: &Tree) -> bool {
        // For each subtree the states that accept it, or `None` for all.
        let mut accepting: Vec<Option<BTreeSet<&str>>> = Vec::new();
        let accepts = |states: &Option<BTreeSet<&str>>, state: &str| {
            states.as_ref().is_none_or(|it| it.contains(state))
        };
        for node in &tree.nodes {
            let child =
                |child: usize, state: &str| accepts(&accepting[node.children[child]], state);
            let met = self
                .lines
                .iter()
                .filter(|(_, letter, formula)| *letter == node.label && formula.holds(&child));
            accepting.push((node.label != HOLE).then(|| met.map(|line| line.0.as_str()).collect()));
        }
        accepts(&accepting[tree.root()], &self.lines[0].0)
    }
}

impl Formula {
    fn holds(&self, accepts: &dyn Fn(usize, &str) -> bool) -> bool {
        match self {
            Formula::Move(child, state) => accepts(*child, state),
            Formula::All(parts) => parts.iter().all(|part| part.holds(accepts)),
            Formula::Any(parts) => parts.iter().any(|part| part.holds(accepts)),
        }
    }
}

fn states(tokens: &mut Tokens) -> Formula {
    let states = std::iter::from_fn(|| (tokens.peek() != ".").then(|| tokens.take())).enumerate();
    Formula::All(
        states
            .filter(|it| it.1 != "top")
            .map(|(child, state)| Formula::Move(child, state))
            .collect(),
    )
}

fn disjunction(tokens: &mut Tokens) -> Formula {
    Formula::Any(tokens.list("\\/", |tokens| Formula::All(tokens.list("/\\", factor))))
}

fn factor(tokens: &mut Tokens) -> Formula {
    match tokens.take().as_str() {
        "true" => Formula::All(Vec::new()),
        "false" => Formula::Any(Vec::new()),
        _ => {
            let inner = match tokens.peek().parse::<usize>() {
                Ok(child) => Formula::Move(
                    child - 1,
                    (tokens.take(), tokens.expect(","), tokens.take()).2,
                ),
                Err(_) => disjunction(tokens),
            };
            tokens.expect(")");
            inner
        }
    }
}
