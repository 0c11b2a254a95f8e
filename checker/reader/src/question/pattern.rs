//! A pattern, as a deterministic automaton: Thompson's construction, and then sets of its nodes.

use super::builder::Builder;
use crate::error::{Fault, bail, ensure};
use crate::lexer::{Kind, Token};
use hopump_kernel::grammar::{Terminal, question};
use hopump_kernel::hashing::HashMap;
use hopump_kernel::index::TerminalId;
use hopump_kernel::limits::WORK;
use std::collections::BTreeSet;

/// The nodes at which the whole pattern begins and ends.
const ENTRY: usize = 0;
const EXIT: usize = 1;

#[derive(Clone, Default)]
struct Node {
    /// Where it leads without reading. A set, so that `a****` costs no more to follow than `a*`.
    free: BTreeSet<usize>,
    /// The letter, or any letter, that leads to the node after this one.
    reads: Option<Option<TerminalId>>,
}

/// Each part, which is a letter or a group, begins at one node and ends at the node after that.
fn parse(builder: &mut Builder) -> Result<Vec<Node>, Fault> {
    let mut nodes = vec![Node::default(); 2];
    // The open groups with their places, and the last part since the innermost `(` or `|`.
    let (mut open, mut last) = (vec![(ENTRY, 0)], None::<usize>);
    loop {
        let (token @ Token { kind, text, at }, (group, start)) =
            (builder.lexer.next, open[open.len() - 1]);
        let end = last.map_or(group, |part| part + 1);
        // Only the alternative in `()` may be empty.
        let may_end = last.is_some() || text == ")" && nodes[group].free.is_empty();
        match (kind, last) {
            (Kind::Lower | Kind::Letter | Kind::Sign('.' | '('), _) => {
                let letter = if let Kind::Sign(_) = kind {
                    None
                } else {
                    builder.terminal(token, None)?
                };
                let is_leaf =
                    letter.is_some_and(|letter| builder.grammar.terminals[letter.at()].arity == 0);
                ensure!(
                    !is_leaf,
                    at,
                    "`{text}` is a leaf, and a word leaves out its leaf"
                );
                let (part, reads) = (nodes.len(), (text != "(").then_some(letter));
                nodes.extend([
                    Node {
                        reads,
                        ..Node::default()
                    },
                    Node::default(),
                ]);
                nodes[end].free.insert(part);
                open.extend(reads.is_none().then_some((part, at)));
                last = reads.and(Some(part));
            }
            // The part may be skipped, or repeated, or both.
            (Kind::Sign(sign @ ('*' | '+' | '?')), Some(part)) => {
                nodes[part].free.extend((sign != '+').then_some(part + 1));
                nodes[part + 1].free.extend((sign != '?').then_some(part));
            }
            (Kind::End, _) if group > ENTRY => bail!(start, "this `(` is never closed"),
            (Kind::Sign(')'), _) if group == ENTRY => bail!(at, "this `)` has no `(` to match"),
            (Kind::Sign('|' | ')') | Kind::End, _) if may_end => {
                nodes[end].free.insert(group + 1);
                last = open.pop_if(|_| text == ")").map(|_| group);
            }
            _ => {
                return builder
                    .lexer
                    .unexpected("a letter, `.`, a group, or `()` for the empty word");
            }
        }
        builder.spend(1, at)?;
        if builder.lexer.advance()?.kind == Kind::End {
            return Ok(nodes);
        }
    }
}

pub fn read(builder: &mut Builder) -> Result<(), Fault> {
    let (at, terminals) = (builder.lexer.next.at, &builder.grammar.terminals);
    if let Some(Terminal { name, arity, .. }) = terminals.iter().find(|terminal| terminal.arity > 1)
    {
        let cause = format!("trees branch at `{name}`, which has arity {arity}");
        bail!(
            at,
            "a pattern is about words, but {cause}; use an automaton"
        );
    }
    let all = (0..terminals.len()).map(TerminalId::new);
    let (leaves, letters): (Vec<_>, Vec<_>) = all.partition(|it| terminals[it.at()].arity == 0);
    let (nodes, within, mut work) = (parse(builder)?, builder.kind == question::Kind::Within, 0);
    // A state is the set of nodes that can be reached, of those that read a letter or end the pattern.
    let mut closure = |mut pending: Vec<usize>, looked_at: usize| {
        let mut reached = BTreeSet::new();
        while let Some(node) = pending.pop() {
            pending.extend(
                reached
                    .insert(node)
                    .then_some(&nodes[node].free)
                    .into_iter()
                    .flatten(),
            );
        }
        work += (looked_at + 4 * reached.len()) as u64;
        ensure!(
            work <= WORK,
            at,
            "determinising this pattern is over the limit of {WORK} units of work"
        );
        Ok(Vec::from_iter(
            reached
                .into_iter()
                .filter(|&it| it == EXIT || nodes[it].reads.is_some()),
        ))
    };
    let mut pending = vec![(builder.state(None, at)?, closure(vec![ENTRY], 0)?)];
    let mut states = HashMap::from_iter([(pending[0].1.clone(), 0)]);
    while let Some((state, set)) = pending.pop() {
        // Looking at a leaf is work too.
        closure(Vec::new(), leaves.len().saturating_mul(1 + set.len()))?;
        if set.contains(&EXIT) == within {
            leaves
                .iter()
                .try_for_each(|&leaf| builder.add(state, leaf, &[], at))?;
        }
        for &letter in &letters {
            let reads =
                |&&node: &&usize| [Some(None), Some(Some(letter))].contains(&nodes[node].reads);
            let next = closure(
                set.iter().filter(reads).map(|node| node + 1).collect(),
                1 + set.len(),
            )?;
            if within && next.is_empty() {
                continue;
            }
            if !states.contains_key(&next) {
                states.insert(next.clone(), builder.state(None, at)?);
                pending.push((states[&next], next.clone()));
            }
            builder.add(state, letter, &[states[&next]], at)?;
        }
    }
    Ok(())
}
