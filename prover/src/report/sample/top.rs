//! The top of a tree of any size. Head reduction finds one node at a time, and leaves the rest unevaluated.

use super::tree::{CUT, Tree, label};
use hopump_check::Grammar;
use hopump_check::index::TermId;
use hopump_check::kernel::compute::{Head, Triple};
use hopump_check::kernel::terms::{Term, Terms};

/// The checker's units of work that one tree may take. More would reach taller towers, and keep the user waiting.
pub const WORK: u64 = 40_000_000;

/// The most variables that one node of a term's picture binds.
const BINDERS: usize = 4;

impl Tree {
    /// At most `most` nodes of tree(C[D^rounds[t]]), if its root is within reach.
    pub fn top(
        grammar: &Grammar,
        terms: &Terms,
        triple: Triple,
        rounds: u128,
        most: usize,
    ) -> Option<Tree> {
        let (mut terms, root) = pumped(terms, triple, rounds, WORK)?;
        from_the_root(root, most, |term| match terms.head_form(term).ok()? {
            (Head::Terminal(symbol), children) => Some((label(grammar, &terms, symbol), children)),
            (Head::Parameter(..), _) => None,
        })
    }

    /// At most `most` nodes of the syntax of C[t], which takes no reduction. `@` is application.
    pub fn of_term(grammar: &Grammar, terms: &Terms, triple: Triple, most: usize) -> Option<Tree> {
        let (terms, root) = pumped(terms, triple, 0, u64::MAX)?;
        from_the_root(
            (root, Vec::new()),
            most,
            |(mut term, mut scope): (TermId, Vec<&str>)| {
                let (name, children) = match terms.get(term) {
                    Term::Var(index, _) => (
                        variable(&scope[..scope.len() - *index as usize]),
                        Vec::new(),
                    ),
                    Term::Const(symbol, children) => {
                        (label(grammar, &terms, *symbol), children.to_vec())
                    }
                    Term::Abs(..) => {
                        let mut variables = Vec::new();
                        scope.truncate(if terms.facts(term).loose == 0 {
                            0
                        } else {
                            scope.len()
                        });
                        while let Term::Abs(name, _, body) = *terms.get(term)
                            && variables.len() < BINDERS
                        {
                            scope.push(grammar.names.get(name.at()).map_or("z", |name| name));
                            variables.push(variable(&scope));
                            term = body;
                        }
                        (format!("λ{}", variables.join(" ")), vec![term])
                    }
                    _ => {
                        let mut parts = Vec::new();
                        while let Term::App(function, argument) = *terms.get(term) {
                            parts.push(argument);
                            term = function;
                        }
                        ("@".into(), parts.into_iter().chain([term]).rev().collect())
                    }
                };
                Some((
                    name,
                    children
                        .into_iter()
                        .map(|child| (child, scope.clone()))
                        .collect(),
                ))
            },
        )
    }
}

/// C[D^rounds[t]], among terms that have a budget of their own.
fn pumped(terms: &Terms, triple: Triple, rounds: u128, budget: u64) -> Option<(Terms, TermId)> {
    let mut terms = terms.clone();
    (terms.spent, terms.budget) = (0, budget);
    let inner = terms
        .power(triple.d, rounds.try_into().ok()?, triple.t)
        .ok()?;
    let root = terms.plug(triple.c, inner).ok()?;
    Some((terms, root))
}

/// The last variable of a scope, with a subscript if it hides others of its name.
fn variable(scope: &[&str]) -> String {
    let name = scope[scope.len() - 1];
    let lowered = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    match scope.iter().filter(|&&other| other == name).count() - 1 {
        0 => name.into(),
        hidden => name
            .chars()
            .chain(hidden.to_string().chars().filter_map(lowered))
            .collect(),
    }
}

/// Opens nodes level by level. One that `open` cannot tell, or whose children find no room, becomes a mark.
pub fn from_the_root<T>(
    root: T,
    most: usize,
    mut open: impl FnMut(T) -> Option<(String, Vec<T>)>,
) -> Option<Tree> {
    let (mut waiting, mut nodes) = (vec![Some(root)], Vec::new());
    while nodes.len() < waiting.len() {
        let (first, opened) = (
            waiting.len(),
            waiting[nodes.len()].take().and_then(&mut open),
        );
        let room = most.saturating_sub(first);
        let name = match opened {
            Some((name, children)) if children.len() <= room => {
                waiting.extend(children.into_iter().map(Some));
                name
            }
            // A node of great arity would never find room, so one mark stands for its later children.
            Some((name, children)) if children.len() > most / 2 && room > 0 => {
                waiting.extend(children.into_iter().take(room / 2).map(Some).chain([None]));
                name
            }
            None if nodes.is_empty() => return None,
            _ => CUT.into(),
        };
        nodes.push((name, first..waiting.len()));
    }
    let (mut preorder, mut stack) = (Vec::new(), vec![0]);
    while let Some(node) = stack.pop() {
        preorder.push(node as u32);
        stack.extend(nodes[node].1.clone().rev());
    }
    Some(Tree {
        labels: nodes
            .into_iter()
            .map(|(name, children)| (name, children.len()))
            .collect(),
        preorder,
    })
}
