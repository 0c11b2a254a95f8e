//! `A - B`, where neither side leads to a recursive rule. Both are then regular, and so is their
//! difference.
//!
//! `sides` builds one nondeterministic automaton for both sides. `difference` determinises it, and
//! accepts where the first side does and the second does not.

mod automaton;
mod difference;
mod sides;

pub use automaton::{Automaton, Exceptions};

use super::alphabet::Alphabet;
use crate::word_grammar::fault::{Fault, Result};
use crate::word_grammar::rules::Rules;
use crate::word_grammar::tree::{Expr, NodeId};
use automaton::Budget;

/// The automaton of each exception among these nodes.
pub fn exceptions(rules: &Rules, nodes: &[NodeId], alphabet: &Alphabet) -> Result<Exceptions> {
    let mut walk = Walk {
        rules,
        marks: vec![Mark::New; rules.tree.nodes.len()],
        finished: Vec::new(),
        finished_rules: vec![false; rules.all.len()],
    };
    for &node in nodes {
        if let Expr::Except(_) = rules.tree.nodes[node].expr {
            walk.from(node)?;
        }
    }

    let mut found = Exceptions::default();
    let mut budget = Budget::default();
    for id in walk.finished {
        let node = &rules.tree.nodes[id];
        if let Expr::Except(pair) = node.expr {
            budget.at = node.span.start;
            let sides = sides::build(rules, alphabet, &found, pair, &mut budget)?;
            let automaton = difference::of(&sides, &mut budget)?;
            found.insert(id, automaton);
        }
    }
    Ok(found)
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    OnPath,
    Finished,
}

/// A depth-first search through parts and names. It finds recursion, and puts an exception after
/// those within it.
struct Walk<'a> {
    rules: &'a Rules<'a>,
    marks: Vec<Mark>,
    finished: Vec<NodeId>,
    finished_rules: Vec<bool>,
}

impl Walk<'_> {
    fn from(&mut self, exception: NodeId) -> Result<()> {
        // Each node on the path, with the successors that are still to be visited.
        let mut path = Vec::new();
        if self.marks[exception] == Mark::New {
            path.push(self.enter(exception));
        }
        while let Some((node, successors)) = path.last_mut() {
            let Some(next) = successors.pop() else {
                self.finish(*node);
                path.pop();
                continue;
            };
            match self.marks[next] {
                Mark::New => path.push(self.enter(next)),
                Mark::OnPath => return Err(self.recursion(exception, &path)),
                Mark::Finished => {}
            }
        }
        Ok(())
    }

    fn enter(&mut self, node: NodeId) -> (NodeId, Vec<NodeId>) {
        self.marks[node] = Mark::OnPath;
        let successors = match self.rules.target(node) {
            Some(rule) if self.finished_rules[rule] => Vec::new(),
            Some(rule) => self.rules.all[rule].bodies().collect(),
            None => self.rules.tree.nodes[node].expr.parts().to_vec(),
        };
        (node, successors)
    }

    fn finish(&mut self, node: NodeId) {
        self.marks[node] = Mark::Finished;
        self.finished.push(node);
        if let Some(rule) = self.rules.target(node) {
            self.finished_rules[rule] = true;
        }
    }

    /// The path ends in a cycle, and so its last name is on that cycle.
    fn recursion(&self, exception: NodeId, path: &[(NodeId, Vec<NodeId>)]) -> Fault {
        let nodes = &self.rules.tree.nodes;
        let mut backwards = path.iter().rev();
        let name = backwards.find_map(|&(node, _)| nodes[node].expr.rule_name());
        let cause = format!(
            "this exception leads to the recursive rule `{}`; \
             `A - B` is read only where neither side is recursive",
            name.unwrap_or_default()
        );
        Fault::new(nodes[exception].span.start, cause)
    }
}
