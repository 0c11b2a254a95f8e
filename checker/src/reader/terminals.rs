//! Which terminals are choice, and which are counted.

use super::error::{Fault, fail};
use super::sorts::Sorting;
use super::source::{Ask, Format, ReadOptions};
use super::syntax::{Declaration, Role, Syntax};
use crate::grammar::Terminal;
use crate::index::TerminalId;

pub struct Alphabet {
    /// The grammar's terminals, in order of name.
    pub terminals: Vec<Terminal>,
    /// For each terminal of the file, its role and, unless it is a plain choice, its place above.
    pub meanings: Vec<(Role, Option<TerminalId>)>,
}

pub fn settle(
    syntax: &Syntax,
    sorting: &Sorting,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Alphabet, Fault> {
    let entries = &syntax.terminals.entries;
    let inferred =
        |sort| Declaration { arity: sorting.solution.measure(sort).arity, role: Role::Node, counted: true };
    let mut all: Vec<_> = entries
        .iter()
        .zip(&sorting.terminals)
        .map(|((_, declared), &sort)| declared.unwrap_or(inferred(sort)))
        .collect();

    // The file's `%count` comes first, so that it may name what an option turns into choice.
    if let Some(names) = &syntax.count {
        count(syntax, &mut all, "%count", names.iter().map(|name| (name.text, Some(name.at))))?;
    }
    match (&options.choice, syntax.terminals.find("br")) {
        (Some(names), _) => choose(syntax, &mut all, names, notes)?,
        (None, Some(br)) if syntax.format == Format::Hrs && options.ask != Some(Ask::Property) => {
            match all[br].arity {
                2 => all[br].role = Role::Choice,
                arity => notes.push(format!("`br` has arity {arity}, so it is a terminal and not a choice")),
            }
        }
        (None, _) => {}
    }
    if let Some(names) = &options.count {
        count(syntax, &mut all, "--count", names.iter().map(|name| (name.as_str(), None)))?;
    }

    let mut kept: Vec<usize> =
        (0..all.len()).filter(|&terminal| all[terminal].role != Role::Choice).collect();
    kept.sort_by_key(|&terminal| entries[terminal].0.text);
    let mut alphabet = Alphabet { terminals: Vec::new(), meanings: vec![(Role::Choice, None); all.len()] };
    for (position, terminal) in kept.into_iter().enumerate() {
        let Declaration { arity, role, counted } = all[terminal];
        let arity = if role == Role::NodeAboveChoice { 1 } else { arity };
        alphabet.terminals.push(Terminal { name: entries[terminal].0.text.into(), arity, counted });
        alphabet.meanings[terminal] = (role, Some(TerminalId::new(position)));
    }
    Ok(alphabet)
}

fn count<'a>(
    syntax: &Syntax,
    all: &mut [Declaration],
    origin: &str,
    names: impl Iterator<Item = (&'a str, Option<usize>)>,
) -> Result<(), Fault> {
    all.iter_mut().for_each(|terminal| terminal.counted = false);
    for (name, at) in names {
        let Some(terminal) = syntax.terminals.find(name) else {
            return fail(at, no_such_terminal(syntax, origin, name));
        };
        if all[terminal].role == Role::Choice {
            return fail(at, format!("{origin} names `{name}`, which is a choice and so occurs in no tree"));
        }
        all[terminal].counted = true;
    }
    Ok(())
}

fn choose(
    syntax: &Syntax,
    all: &mut [Declaration],
    names: &[String],
    notes: &mut Vec<String>,
) -> Result<(), Fault> {
    // One list, such as `br,or`, may serve many files. A list that fits nothing is a slip.
    let plausible = names.iter().any(|name| name == "br" || syntax.terminals.find(name).is_some());
    for name in names {
        match syntax.terminals.find(name).map(|terminal| &mut all[terminal]) {
            Some(Declaration { arity: 2.., role, .. }) => *role = Role::Choice,
            Some(Declaration { arity, .. }) => {
                return fail(
                    None,
                    format!("--choice names `{name}` of arity {arity}, but a choice has 2 or more sides"),
                );
            }
            None if plausible => notes.push(no_such_terminal(syntax, "--choice", name)),
            None => return fail(None, no_such_terminal(syntax, "--choice", name)),
        }
    }
    Ok(())
}

fn no_such_terminal(syntax: &Syntax, origin: &str, name: &str) -> String {
    let hint = syntax.terminals.suggest(name);
    format!("{origin} names `{}`, which is not a terminal of this grammar{hint}", name.escape_debug())
}
