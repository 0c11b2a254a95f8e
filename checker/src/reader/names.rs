//! The checks on names that have to wait until the whole file has been seen.

use super::error::{Fault, fail};
use super::lexer::Token;
use super::spelling::ascii;
use super::syntax::{Shape, Syntax, Table};
use std::collections::HashMap;

/// With `closed`, every terminal must be declared.
pub fn resolve<'a>(mut syntax: Syntax<'a>, first: Option<Token>, closed: bool) -> Result<Syntax<'a>, Fault> {
    check_spellings(&syntax)?;
    let Syntax { nodes, nonterminals, terminals, start, .. } = &mut syntax;
    if nodes.is_empty() {
        return fail(0, "the grammar has no rules");
    }
    let defined = |name: &str, at: usize| match nonterminals.find(name) {
        Some(nonterminal) => Ok(nonterminal),
        None => fail(at, format!("the nonterminal `{name}` is undefined{}", nonterminals.suggest(name))),
    };
    if let Some(name) = first {
        *start = defined(name.text, name.at)?;
    }
    for node in nodes {
        if let Shape::Nonterminal(nonterminal) = &mut node.shape {
            *nonterminal = defined(node.name, node.at)?;
        }
    }
    if closed && let Some((name, _)) = terminals.entries.iter().find(|(_, declared)| declared.is_none()) {
        let mut declared = Table::<()>::default();
        for (name, _) in terminals.entries.iter().filter(|(_, declared)| declared.is_some()) {
            declared.enter(*name);
        }
        let hint = declared.suggest(name.text);
        return fail(name.at, format!("`{}` is neither a variable nor a declared terminal{hint}", name.text));
    }
    Ok(syntax)
}

/// A terminal is part of the theorem, so it is never respelt. Nor may two names differ in spelling alone:
/// the writer could have meant one.
fn check_spellings(syntax: &Syntax) -> Result<(), Fault> {
    if let Some((Token { text, at, .. }, _)) =
        syntax.terminals.entries.iter().find(|it| !it.0.text.is_ascii())
    {
        let advice = format!("a terminal's name is in ASCII, as `{}` is", ascii(text));
        return fail(*at, format!("`{text}` is no parameter here, and {advice}"));
    }
    let rules = syntax.nonterminals.entries.iter().map(|(name, _)| (name.text, name.at));
    let names = rules.chain(syntax.nodes.iter().map(|node| (node.name, node.at)));
    let respelt: HashMap<String, &str> =
        names.clone().filter(|(name, _)| !name.is_ascii()).map(|(name, _)| (ascii(name), name)).collect();
    for (name, at) in names.take_while(|_| !respelt.is_empty()) {
        if let Some(other) = respelt.get(&ascii(name)).filter(|&&other| other != name) {
            return fail(
                at,
                format!("`{name}` and `{other}` are too alike; write one name in one way, or rename one"),
            );
        }
    }
    Ok(())
}
