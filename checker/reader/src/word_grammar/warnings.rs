//! What looks like a slip in a word grammar that has a meaning.

use super::fault::{Fault, WARNINGS_SHOWN};
use super::reach::Reached;
use super::rules::{RuleId, Rules};
use super::translate::Exceptions;
use super::tree::{Expr, NodeId};
use std::collections::BTreeSet;

/// So many rules without words get a warning each. One more warning names all the rest.
const WORDLESS_SHOWN: usize = 20;

/// The rules that the start does not lead to.
pub fn unreached(rules: &Rules, start: RuleId, reached: &Reached) -> Vec<Fault> {
    let start = &rules.all[start].name().text;
    let mut warnings = Vec::new();
    for (rule, &is_reached) in rules.all.iter().zip(&reached.rules) {
        let is_own = rule.file == 0;
        if is_own && !is_reached && warnings.len() < WARNINGS_SHOWN {
            let name = rule.name();
            let cause = format!(
                "`{}` is never reached from the start symbol `{start}`",
                name.text
            );
            warnings.push(Fault::new(name.at, cause));
        }
    }
    warnings
}

/// The rules that are in use, and that another of the user's files defines in another way.
pub fn hidden(rules: &Rules, reached: &Reached) -> Vec<Fault> {
    let built_in = rules.files.built_in();
    let mut warnings = Vec::new();
    for (id, rule) in rules.all.iter().enumerate() {
        if !reached.rules[id] || rule.file == built_in || warnings.len() == WARNINGS_SHOWN {
            continue;
        }
        let name = rule.name();
        let mut namesakes = rules.named(&name.text).iter().copied();
        let is_rival = |other: RuleId| {
            let is_written = rules.all[other].file != built_in && !rules.is_placeholder(other);
            other != id && is_written && differ(rules, id, other)
        };
        if namesakes.any(is_rival) {
            let cause = format!(
                "another file defines `{}` in another way, and each file uses its own",
                name.text
            );
            warnings.push(Fault::new(name.at, cause));
        }
    }
    warnings
}

/// The core rules that a file redefines, where that reaches beyond the file. If it says
/// `digit = "0" / "1"`, then `HEXDIG` changes too.
pub fn redefined(rules: &Rules, reached: &Reached) -> Vec<Fault> {
    let files = rules.files;
    let mut used_from_outside = BTreeSet::new();
    for &node in &reached.nodes {
        if let Some(rule) = rules.target(node)
            && rules.all[rule].file != files.file_at(rules.tree.nodes[node].span.start)
        {
            used_from_outside.insert(rule);
        }
    }

    let mut doubts = Vec::new();
    for rule in used_from_outside {
        let name = rules.all[rule].name();
        let mut namesakes = rules.named(&name.text).iter().copied();
        let core = namesakes.find(|&other| rules.all[other].file == files.built_in());
        if core.is_some_and(|core| differ(rules, rule, core)) {
            let cause = format!(
                "`{}` replaces the core rule of that name in other core rules and files too; \
                 rename it if it is not meant to, or else define those rules here",
                name.text
            );
            doubts.push(Fault::new(name.at, cause));
        }
    }
    doubts
}

fn differ(rules: &Rules, left: RuleId, right: RuleId) -> bool {
    let (left, right) = (&rules.all[left], &rules.all[right]);
    let mut pairs = left.bodies().zip(right.bodies());
    left.definitions.len() != right.definitions.len()
        || pairs.any(|(ours, theirs)| !rules.are_alike(ours, theirs))
}

/// The rules of a context-free grammar that have no words, reached or not.
pub fn wordless(rules: &Rules, exceptions: &Exceptions) -> Vec<Fault> {
    let mut names = Vec::new();
    for (rule, has_words) in rules.all.iter().zip(have_words(rules, exceptions)) {
        if !has_words && rule.file != rules.files.built_in() {
            names.push(rule.name());
        }
    }

    let (first, rest) = names.split_at(names.len().min(WORDLESS_SHOWN));
    let mut warnings = Vec::new();
    for name in first {
        let cause = format!("`{}` has no words", name.text);
        warnings.push(Fault::new(name.at, cause));
    }
    if let Some(next) = rest.first() {
        let quoted: Vec<String> = rest.iter().map(|it| format!("`{}`", it.text)).collect();
        let cause = format!("these rules have no words either: {}", quoted.join(", "));
        warnings.push(Fault::new(next.at, cause));
    }
    warnings
}

/// For each rule, whether it has a word, as a least fixed point. What has no meaning is given the
/// benefit of the doubt.
fn have_words(rules: &Rules, exceptions: &Exceptions) -> Vec<bool> {
    // Nodes come first in these tables, and then rules. Each waits for some of its parts.
    let first_rule = rules.tree.nodes.len();
    let mut waits_for = Vec::new();
    let mut users = vec![Vec::new(); first_rule + rules.all.len()];
    for node in 0..first_rule {
        if let Some(rule) = rules.target(node) {
            users[first_rule + rule].push(node);
            waits_for.push(1);
            continue;
        }
        let (needed, parts) = needs(rules, exceptions, node);
        waits_for.push(needed);
        for &part in parts {
            users[part].push(node);
        }
    }
    for (id, rule) in rules.all.iter().enumerate() {
        waits_for.push(if rule.fault.is_some() { 0 } else { 1 });
        for body in rule.bodies() {
            users[body].push(first_rule + id);
        }
    }

    let all = 0..waits_for.len();
    let mut pending: Vec<usize> = all.filter(|&entry| waits_for[entry] == 0).collect();
    while let Some(entry) = pending.pop() {
        for &user in &users[entry] {
            if waits_for[user] == 0 {
                continue;
            }
            waits_for[user] -= 1;
            if waits_for[user] == 0 {
                pending.push(user);
            }
        }
    }
    waits_for[first_rule..].iter().map(|&it| it == 0).collect()
}

/// A node has words if so many of these parts do.
fn needs<'a>(rules: &Rules<'a>, exceptions: &Exceptions, node: NodeId) -> (usize, &'a [NodeId]) {
    const ALWAYS: (usize, &[NodeId]) = (0, &[]);
    const NEVER: (usize, &[NodeId]) = (1, &[]);
    let expr = &rules.tree.nodes[node].expr;
    match expr {
        Expr::Class(set) if set.is_empty() => NEVER,
        Expr::Letter(_) | Expr::Class(_) | Expr::Parameter(_) | Expr::Meaningless(_) => ALWAYS,
        Expr::Name(_) | Expr::Push { .. } | Expr::Call { .. } => ALWAYS,
        Expr::Repeat { least: 0, .. } => ALWAYS,
        Expr::Repeat { .. } | Expr::Choice(_) => (1, expr.parts()),
        Expr::Sequence(parts) => (parts.len(), parts),
        Expr::Except(sides) => match exceptions.get(&node) {
            Some(automaton) if automaton.states.is_empty() => NEVER,
            Some(_) => ALWAYS,
            None => (1, &sides[..1]),
        },
    }
}
