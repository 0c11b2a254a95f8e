//! Which terminals are choice, and which are counted.

use super::error::{Fault, bail, ensure};
use super::sorts::Sorting;
use super::source::{Ask, Format, ReadOptions};
use super::syntax::{Declaration, Role, Syntax};
use hopump_kernel::grammar::Terminal;
use hopump_kernel::grammar::names::{name_of, text_of};
use hopump_kernel::index::TerminalId;

pub struct Alphabet {
    /// The grammar's terminals, in order of name.
    pub terminals: Vec<Terminal>,
    /// For each terminal of the file, its role and, unless it is a plain choice, its place above.
    pub meanings: Vec<(Role, Option<TerminalId>)>,
    pub notes: Vec<String>,
}

/// The name of a terminal, with its place if the file has it.
type Named<'a> = (&'a str, Option<usize>);

pub fn settle(
    syntax: &Syntax,
    sorting: &Sorting,
    options: &ReadOptions,
) -> Result<Alphabet, Fault> {
    let (entries, mut all, mut notes) = (&syntax.terminals.entries, Vec::new(), Vec::new());
    for ((_, declared), &sort) in entries.iter().zip(&sorting.terminals) {
        let arity = sorting.solution.measure(sort).arity;
        all.push(declared.unwrap_or(Declaration {
            arity,
            role: Role::Node,
            counted: true,
        }));
    }

    // The file's `%count` comes first, so that it may name what an option turns into choice.
    if let Some(names) = &syntax.count {
        count(
            syntax,
            &mut all,
            "%count",
            names
                .iter()
                .map(|name| (name.text, Some(name.at)))
                .collect(),
        )?;
    }
    let br_chooses = syntax.format == Format::Hrs && options.ask != Some(Ask::Property);
    let odd = |arity| format!("`br` has arity {arity}, so it is a terminal and not a choice");
    match (
        &options.choice,
        syntax
            .terminals
            .find("br")
            .filter(|_| br_chooses)
            .map(|br| &mut all[br]),
    ) {
        (Some(names), _) => notes = choose(syntax, &mut all, names)?,
        (None, Some(Declaration { arity: 2, role, .. })) => *role = Role::Choice,
        (None, br) => notes.extend(br.map(|br| odd(br.arity))),
    }
    if let Some(names) = &options.count {
        count(
            syntax,
            &mut all,
            "--count",
            names.iter().map(|name| (name.as_str(), None)).collect(),
        )?;
    }

    let mut kept =
        Vec::from_iter((0..all.len()).filter(|&terminal| all[terminal].role != Role::Choice));
    kept.sort_by_key(|&terminal| entries[terminal].0.text);
    let (mut terminals, mut meanings) = (Vec::new(), vec![(Role::Choice, None); all.len()]);
    for (position, terminal) in kept.into_iter().enumerate() {
        let Declaration {
            arity,
            role,
            counted,
        } = all[terminal];
        let arity = if role == Role::NodeAboveChoice {
            1
        } else {
            arity
        };
        terminals.push(Terminal {
            name: entries[terminal].0.text.into(),
            arity,
            counted,
        });
        meanings[terminal] = (role, Some(TerminalId::new(position)));
    }
    Ok(Alphabet {
        terminals,
        meanings,
        notes,
    })
}

fn count(
    syntax: &Syntax,
    all: &mut [Declaration],
    origin: &str,
    names: Vec<Named>,
) -> Result<(), Fault> {
    all.iter_mut().for_each(|terminal| terminal.counted = false);
    for (name, at) in names {
        let unknown = || Fault {
            at,
            cause: missing(syntax, origin, name),
        };
        let terminal = syntax
            .terminals
            .find(&name_of(&text_of(name)))
            .ok_or_else(unknown)?;
        let is_node = all[terminal].role != Role::Choice;
        ensure!(
            is_node,
            at,
            "{origin} names `{name}`, which is a choice and so occurs in no tree"
        );
        all[terminal].counted = true;
    }
    Ok(())
}

/// Gives a note for each name that the grammar lacks.
fn choose(
    syntax: &Syntax,
    all: &mut [Declaration],
    names: &[String],
) -> Result<Vec<String>, Fault> {
    // One list, such as `br,or`, may serve many files. A list that fits nothing is a slip.
    let plausible = names
        .iter()
        .any(|name| name == "br" || syntax.terminals.find(name).is_some());
    let mut notes = Vec::new();
    for name in names {
        match syntax
            .terminals
            .find(name)
            .map(|terminal| &mut all[terminal])
        {
            Some(Declaration {
                arity: 2.., role, ..
            }) => *role = Role::Choice,
            Some(Declaration { arity, .. }) => {
                bail!(
                    None,
                    "--choice names `{name}` of arity {arity}, but a choice has 2 or more sides"
                )
            }
            None if plausible => notes.push(missing(syntax, "--choice", name)),
            None => bail!(None, "{}", missing(syntax, "--choice", name)),
        }
    }
    Ok(notes)
}

fn missing(syntax: &Syntax, origin: &str, name: &str) -> String {
    let hint = syntax.terminals.suggest(name);
    format!(
        "{origin} names `{}`, which is not a terminal of this grammar{hint}",
        name.escape_debug()
    )
}
