//! The checks on names that have to wait until the whole file has been seen.

use crate::characters::shown::on_one_line;
use crate::error::{Fault, bail};
use crate::lexer::Token;
use crate::spelling::ascii;
use crate::suggest;
use crate::syntax::{Nonterminal, Shape, StartOrigin, Syntax, Table};
use std::collections::HashMap;

/// Checks the names, and finds the start symbol and the nonterminal that each use refers to.
pub fn resolve(syntax: &mut Syntax) -> Result<(), Fault> {
    check_terminals_are_ascii(syntax)?;
    check_spellings_differ(syntax)?;
    if syntax.nodes.is_empty() {
        bail!(0, "the grammar has no rules");
    }
    syntax.start = match syntax.start_name {
        Some(name) => find_defined(&syntax.nonterminals, name.text, name.at)?,
        None => 0,
    };
    for node in &mut syntax.nodes {
        if let Shape::Nonterminal(nonterminal) = &mut node.shape {
            *nonterminal = find_defined(&syntax.nonterminals, node.name, node.at)?;
        }
    }
    if syntax.needs_declarations {
        check_terminals_are_declared(syntax)?;
    }
    Ok(())
}

/// Puts the rule that `--start` names in place of the file's start symbol. The name may also be
/// spelt as a certificate does.
pub fn start_at(syntax: &mut Syntax, name: &str) -> Result<(), Fault> {
    let spelling = ascii(name);
    let mut nonterminals = syntax.nonterminals.entries.iter();
    let Some(start) = nonterminals.position(|it| ascii(it.name.text) == spelling) else {
        let hint = suggest::near(syntax.nonterminals.names(), name);
        let name = on_one_line(name);
        bail!(
            None,
            "--start names `{name}`, which is not a rule of this grammar{hint}"
        );
    };
    // What the file expects is about its own start symbol.
    if start != syntax.start {
        syntax.expect = None;
    }
    syntax.start = start;
    syntax.start_origin = StartOrigin::Option;
    Ok(())
}

fn find_defined(nonterminals: &Table<Nonterminal>, name: &str, at: usize) -> Result<usize, Fault> {
    let Some(position) = nonterminals.find(name) else {
        let hint = suggest::near(nonterminals.names(), name);
        bail!(at, "the nonterminal `{name}` is undefined{hint}");
    };
    Ok(position)
}

fn check_terminals_are_declared(syntax: &Syntax) -> Result<(), Fault> {
    let terminals = &syntax.terminals.entries;
    let Some(undeclared) = terminals.iter().find(|it| it.declaration.is_none()) else {
        return Ok(());
    };
    let Token { text, at, .. } = undeclared.name;
    let declared = terminals.iter().filter(|it| it.declaration.is_some());
    let hint = suggest::near(declared.map(|it| it.name.text), text);
    bail!(
        at,
        "`{text}` is neither a variable nor a declared terminal{hint}"
    )
}

/// Whether a certificate would spell the name in another way, as it spells `φ` as `phi`.
fn needs_respelling(name: &str) -> bool {
    !name.is_ascii() && !name.starts_with('"')
}

/// A terminal is part of the theorem, so it is never respelt.
fn check_terminals_are_ascii(syntax: &Syntax) -> Result<(), Fault> {
    for terminal in &syntax.terminals.entries {
        let Token { text, at, .. } = terminal.name;
        if needs_respelling(text) {
            let rule = format!("a terminal's name is in ASCII, as `{}` is", ascii(text));
            bail!(at, "`{text}` is no parameter here, and {rule}");
        }
    }
    Ok(())
}

/// No two names may differ in spelling alone, as `x₁` and `x1` do: the writer could have meant one.
fn check_spellings_differ(syntax: &Syntax) -> Result<(), Fault> {
    let nonterminals = syntax.nonterminals.entries.iter();
    let in_heads = nonterminals.map(|it| (it.name.text, it.name.at));
    let in_terms = syntax.nodes.iter().map(|node| (node.name, node.at));
    let names = in_heads.chain(in_terms);

    let mut respelt: HashMap<String, &str> = HashMap::new();
    for (name, _) in names.clone() {
        if needs_respelling(name) {
            respelt.insert(ascii(name), name);
        }
    }
    if respelt.is_empty() {
        return Ok(());
    }
    for (name, at) in names {
        if let Some(&other) = respelt.get(&ascii(name))
            && other != name
        {
            let advice = "write one name in one way, or rename one";
            bail!(at, "`{name}` and `{other}` are too alike; {advice}");
        }
    }
    Ok(())
}
