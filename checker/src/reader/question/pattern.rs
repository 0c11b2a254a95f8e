//! A pattern, as a deterministic automaton: Thompson's construction, and then sets of its nodes.

use super::builder::Builder;
use crate::grammar::question;
use crate::hashing::HashMap;
use crate::index::TerminalId;
use crate::limits::WORK;
use crate::reader::error::{Fault, fail};
use crate::reader::lexer::Kind;
use std::collections::BTreeSet;

/// The nodes at which the whole pattern begins and ends.
const ENTRY: usize = 0;
const EXIT: usize = 1;

#[derive(Clone, Default)]
struct Node {
    /// Where it leads without reading.
    free: Vec<usize>,
    /// The letter, or any letter, that leads to the node after this one.
    reads: Option<Option<TerminalId>>,
}

fn parse(builder: &mut Builder) -> Result<Vec<Node>, Fault> {
    let mut nodes = vec![Node::default(); 2];
    // Each part has two nodes in a row. These are the open groups, and the last part of the innermost.
    let (mut open, mut last) = (vec![(ENTRY, 0)], None::<usize>);
    loop {
        let (token, (group, start)) = (builder.lexer.next, open[open.len() - 1]);
        let (end, empty) =
            (last.map_or(group, |part| part + 1), group > ENTRY && nodes[group].free.is_empty());
        match (token.kind, last) {
            (Kind::Lower | Kind::Sign('.' | '('), _) => {
                let letter = if token.kind == Kind::Lower { builder.terminal(token, None)? } else { None };
                if letter.is_some_and(|letter| builder.grammar.terminals[letter.at()].arity == 0) {
                    return fail(
                        token.at,
                        format!("`{}` is a leaf, and a word leaves out its leaf", token.text),
                    );
                }
                let (part, reads) = (nodes.len(), (token.text != "(").then_some(letter));
                nodes.extend([Node { free: Vec::new(), reads }, Node::default()]);
                nodes[end].free.push(part);
                open.extend(reads.is_none().then_some((part, token.at)));
                last = reads.and(Some(part));
            }
            (Kind::Sign(sign @ ('*' | '+' | '?')), Some(part)) => {
                nodes[part].free.extend((sign != '+').then_some(part + 1));
                nodes[part + 1].free.extend((sign != '?').then_some(part));
            }
            (Kind::End, _) if group > ENTRY => return fail(start, "this `(` is never closed"),
            (Kind::Sign(')'), _) if group == ENTRY => return fail(token.at, "this `)` has no `(` to match"),
            (Kind::Sign('|' | ')') | Kind::End, _) if last.is_some() || empty && token.text == ")" => {
                nodes[end].free.push(group + 1);
                last = open.pop_if(|_| token.text == ")").map(|_| group);
            }
            _ => return builder.lexer.unexpected("a letter, `.`, a group, or `()` for the empty word"),
        }
        builder.spend(1, token.at)?;
        if builder.lexer.advance()?.kind == Kind::End {
            return Ok(nodes);
        }
    }
}

pub fn read(builder: &mut Builder) -> Result<(), Fault> {
    let (at, terminals) = (builder.lexer.next.at, &builder.grammar.terminals);
    if let Some(it) = terminals.iter().find(|terminal| terminal.arity > 1) {
        let cause = format!(
            "a pattern is about words, but trees branch at `{}`, which has arity {}",
            it.name, it.arity
        );
        return fail(at, cause + "; use an automaton");
    }
    let (nodes, within, mut work) = (parse(builder)?, builder.kind == question::Kind::Within, 0);
    // A state is the set of nodes that can be reached, of those that read a letter or end the pattern.
    let mut closure = |mut pending: Vec<usize>, looked_at: usize| {
        let mut reached = BTreeSet::new();
        while let Some(node) = pending.pop() {
            pending.extend(reached.insert(node).then_some(&nodes[node].free).into_iter().flatten());
        }
        work += (looked_at + 4 * reached.len()) as u64;
        match work > WORK {
            true => fail(at, format!("determinising this pattern is over the limit of {WORK} units of work")),
            false => {
                Ok(Vec::from_iter(reached.into_iter().filter(|&it| it == EXIT || nodes[it].reads.is_some())))
            }
        }
    };
    let mut pending = vec![(builder.state(None, at)?, closure(vec![ENTRY], 0)?)];
    let mut states = HashMap::from_iter([(pending[0].1.clone(), 0)]);
    while let Some((state, set)) = pending.pop() {
        for (letter, terminal) in (0..).map(TerminalId).zip(terminals) {
            if terminal.arity == 0 {
                // Looking at a leaf is work too.
                closure(Vec::new(), 1 + set.len())?;
                if set.contains(&EXIT) == within {
                    builder.add(state, letter, &[], at)?;
                }
                continue;
            }
            let reading =
                set.iter().filter(|&&node| [Some(None), Some(Some(letter))].contains(&nodes[node].reads));
            let next = closure(reading.map(|node| node + 1).collect(), 1 + set.len())?;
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
