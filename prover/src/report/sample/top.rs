//! The top of a tree of any size. Head reduction finds one node at a time, and leaves the rest
//! unevaluated.

use super::tree::{CUT, Label, Tree, symbol_name};
use hopump_check::Grammar;
use hopump_kernel::calculus::compute::{Head, Triple};
use hopump_kernel::calculus::terms::Terms;
use hopump_kernel::index::TermId;
use std::ops::Range;

/// The checker's units of work that one tree may take. More would reach taller towers, and keep the
/// user waiting.
pub const WORK: u64 = 40_000_000;

impl Tree {
    /// At most `most` nodes of tree(C[D^rounds[t]]), if its root is within reach.
    pub fn top(
        grammar: &Grammar,
        terms: &Terms,
        triple: Triple,
        rounds: u128,
        most: usize,
    ) -> Option<Tree> {
        let mut terms = with_budget(terms, WORK);
        let root = pumped(&mut terms, triple, rounds)?;
        breadth_first(root, most, |term| {
            let (head, children) = terms.head_form(term).ok()?;
            match head {
                Head::Terminal(symbol) => Some((symbol_name(grammar, &terms, symbol), children)),
                Head::Parameter(..) => None,
            }
        })
    }
}

/// A copy of the terms, with a budget of its own.
pub fn with_budget(terms: &Terms, budget: u64) -> Terms {
    let mut terms = terms.clone();
    terms.spent = 0;
    terms.budget = budget;
    terms
}

/// The term C[D^rounds[t]], if the budget allows it.
pub fn pumped(terms: &mut Terms, triple: Triple, rounds: u128) -> Option<TermId> {
    let rounds = u32::try_from(rounds).ok()?;
    let inner = terms.power(triple.d, rounds, triple.t).ok()?;
    terms.plug(triple.c, inner).ok()
}

/// A node of a tree that is numbered level by level.
struct Opened {
    name: String,
    children: Range<usize>,
}

/// Builds at most `most` nodes of a tree, level by level. `open` gives the name and the children of
/// a node. A node that it cannot open, or whose children find no room, becomes the mark of a cut.
/// There is no tree if it cannot open the root.
pub fn breadth_first<T>(
    root: T,
    most: usize,
    mut open: impl FnMut(T) -> Option<(String, Vec<T>)>,
) -> Option<Tree> {
    // A node is `None` once it has had its turn, or if it is a mark from the start.
    let mut queue = vec![Some(root)];
    let mut nodes: Vec<Opened> = Vec::new();
    while nodes.len() < queue.len() {
        let first_child = queue.len();
        let room = most.saturating_sub(queue.len());
        let name = match queue[nodes.len()].take().and_then(&mut open) {
            Some((name, children)) if children.len() <= room => {
                queue.extend(children.into_iter().map(Some));
                name
            }
            // A node of great arity would never find room, so a mark stands for its later children.
            Some((name, children)) if children.len() > most / 2 && room > 0 => {
                queue.extend(children.into_iter().take(room / 2).map(Some));
                queue.push(None);
                name
            }
            None if nodes.is_empty() => return None,
            Some(_) | None => CUT.into(),
        };
        nodes.push(Opened {
            name,
            children: first_child..queue.len(),
        });
    }
    Some(in_preorder(nodes))
}

fn in_preorder(nodes: Vec<Opened>) -> Tree {
    let mut preorder = Vec::new();
    let mut stack = vec![0];
    while let Some(node) = stack.pop() {
        preorder.push(node as u32);
        stack.extend(nodes[node].children.clone().rev());
    }
    let labels = nodes.into_iter().map(|node| Label {
        name: node.name,
        arity: node.children.len(),
    });
    Tree::new(labels.collect(), preorder)
}
