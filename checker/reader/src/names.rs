//! The checks on names that have to wait until the whole file has been seen.

use super::error::{Fault, bail, ensure};
use super::lexer::Token;
use super::spelling::ascii;
use super::syntax::{Shape, Syntax, suggest};
use std::collections::HashMap;

pub fn resolve(mut syntax: Syntax) -> Result<Syntax, Fault> {
    check_spellings(&syntax)?;
    let Syntax {
        nodes,
        nonterminals,
        terminals,
        start,
        start_name,
        closed,
        ..
    } = &mut syntax;
    ensure!(!nodes.is_empty(), 0, "the grammar has no rules");
    let defined = |name: &str, at: usize| match nonterminals.find(name) {
        Some(nonterminal) => Ok(nonterminal),
        None => bail!(
            at,
            "the nonterminal `{name}` is undefined{}",
            nonterminals.suggest(name)
        ),
    };
    *start = start_name.map_or(Ok(0), |name| defined(name.text, name.at))?;
    for node in nodes {
        if let Shape::Nonterminal(nonterminal) = &mut node.shape {
            *nonterminal = defined(node.name, node.at)?;
        }
    }
    if *closed
        && let Some((name, _)) = terminals
            .entries
            .iter()
            .find(|(_, declared)| declared.is_none())
    {
        let declared = terminals
            .entries
            .iter()
            .filter(|(_, declared)| declared.is_some());
        let hint = suggest(declared.map(|(name, _)| name.text), name.text, true);
        bail!(
            name.at,
            "`{}` is neither a variable nor a declared terminal{hint}",
            name.text
        );
    }
    Ok(syntax)
}

/// A terminal is part of the theorem, so it is never respelt. Nor may two names differ in spelling alone:
/// the writer could have meant one.
fn check_spellings(syntax: &Syntax) -> Result<(), Fault> {
    for &(Token { text, at, .. }, _) in &syntax.terminals.entries {
        let (rule, is_spelt) = (
            "a terminal's name is in ASCII",
            text.is_ascii() || text.starts_with('"'),
        );
        ensure!(
            is_spelt,
            at,
            "`{text}` is no parameter here, and {rule}, as `{}` is",
            ascii(text)
        );
    }
    let rules = syntax
        .nonterminals
        .entries
        .iter()
        .map(|(name, _)| (name.text, name.at));
    let names = rules.chain(syntax.nodes.iter().map(|node| (node.name, node.at)));
    let foreign = names
        .clone()
        .filter(|(name, _)| !name.is_ascii() && !name.starts_with('"'));
    let respelt: HashMap<String, &str> = foreign.map(|(name, _)| (ascii(name), name)).collect();
    for (name, at) in names.take_while(|_| !respelt.is_empty()) {
        let other = respelt.get(&ascii(name)).copied().unwrap_or(name);
        let advice = "write one name in one way, or rename one";
        ensure!(
            other == name,
            at,
            "`{name}` and `{other}` are too alike; {advice}"
        );
    }
    Ok(())
}
