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

/// One way for a state to accept a letter.
struct Line {
    state: String,
    letter: String,
    formula: Formula,
}

/// It starts in the state of the first line.
pub struct Automaton {
    lines: Vec<Line>,
}

/// The states that accept a subtree.
enum Accepting<'a> {
    All,
    Only(BTreeSet<&'a str>),
}

impl Accepting<'_> {
    fn contains(&self, state: &str) -> bool {
        match self {
            Accepting::All => true,
            Accepting::Only(states) => states.contains(state),
        }
    }
}

impl Automaton {
    /// Reads lines such as `s p -> t top.`
    pub fn with_states(text: &str) -> Automaton {
        Automaton::read(text, states)
    }

    /// Reads lines such as `s p -> (1,s) \/ (2,t).`
    pub fn with_formulas(text: &str) -> Automaton {
        Automaton::read(text, disjunction)
    }

    fn read(text: &str, right_side: fn(&mut Tokens) -> Formula) -> Automaton {
        let mut tokens = Tokens::new(text);
        let mut lines = Vec::new();
        while !tokens.peek().is_empty() {
            let state = tokens.take();
            let letter = tokens.take();
            tokens.expect("->");
            let formula = right_side(&mut tokens);
            tokens.expect(".");
            lines.push(Line {
                state,
                letter,
                formula,
            });
        }
        Automaton { lines }
    }

    pub fn accepts(&self, tree: &Tree) -> bool {
        let mut accepting: Vec<Accepting> = Vec::new();
        for node in &tree.nodes {
            if node.label == HOLE {
                accepting.push(Accepting::All);
                continue;
            }
            let accepts_child =
                |child: usize, state: &str| accepting[node.children[child]].contains(state);
            let states = self
                .lines
                .iter()
                .filter(|line| line.letter == node.label && line.formula.holds(&accepts_child))
                .map(|line| line.state.as_str())
                .collect();
            accepting.push(Accepting::Only(states));
        }
        accepting[tree.root()].contains(&self.lines[0].state)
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

/// A state for each child, where `top` asks nothing.
fn states(tokens: &mut Tokens) -> Formula {
    let mut moves = Vec::new();
    let mut child = 0;
    while tokens.peek() != "." {
        let state = tokens.take();
        if state != "top" {
            moves.push(Formula::Move(child, state));
        }
        child += 1;
    }
    Formula::All(moves)
}

fn disjunction(tokens: &mut Tokens) -> Formula {
    Formula::Any(tokens.list("\\/", conjunction))
}

fn conjunction(tokens: &mut Tokens) -> Formula {
    Formula::All(tokens.list("/\\", factor))
}

fn factor(tokens: &mut Tokens) -> Formula {
    if tokens.eat("true") {
        return Formula::All(Vec::new());
    }
    if tokens.eat("false") {
        return Formula::Any(Vec::new());
    }
    tokens.expect("(");
    let inner = match tokens.peek().parse::<usize>() {
        Ok(child) => {
            tokens.take();
            tokens.expect(",");
            Formula::Move(child - 1, tokens.take())
        }
        Err(_) => disjunction(tokens),
    };
    tokens.expect(")");
    inner
}
