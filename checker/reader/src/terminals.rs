//! Which terminals are choice, and which are counted.

use crate::error::{Fault, bail};
use crate::sorts::Sorting;
use crate::source::{Format, ReadOptions};
use crate::suggest;
use crate::syntax::{Declaration, Role, Syntax};
use hopump_kernel::grammar::Terminal;
use hopump_kernel::grammar::names::{name_of, text_of};
use hopump_kernel::index::TerminalId;

pub struct Alphabet {
    /// The grammar's terminals, in order of name.
    pub terminals: Vec<Terminal>,
    /// One for each terminal of the file.
    pub meanings: Vec<Meaning>,
    /// The names of the file's terminals that are choice, in order.
    pub choices: Vec<String>,
    pub notes: Vec<String>,
}

/// The [`Role`] of a terminal of the file, with the terminal of the grammar that it becomes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Node(TerminalId),
    Choice,
    NodeAboveChoice(TerminalId),
}

pub fn settle(
    syntax: &Syntax,
    sorting: &Sorting,
    options: &ReadOptions,
) -> Result<Alphabet, Fault> {
    let mut draft = Draft::new(syntax, sorting);
    // The file's `%count` comes first, so that it may name what an option turns into choice.
    if let Some(names) = &syntax.count {
        draft.count_none();
        for name in names {
            draft.count("%count", name.text, Some(name.at))?;
        }
    }
    if let Some(names) = &options.choice {
        draft.choose(names)?;
    } else if syntax.format == Format::Hrs && !options.asks_property() {
        draft.choose_br();
    }
    if let Some(names) = &options.count {
        draft.count_none();
        for name in names {
            draft.count("--count", name, None)?;
        }
    }
    Ok(draft.finish())
}

/// The terminals of the file, while directives and options are applied to them.
struct Draft<'a> {
    syntax: &'a Syntax<'a>,
    /// One for each terminal of the file.
    declarations: Vec<Declaration>,
    notes: Vec<String>,
}

impl<'a> Draft<'a> {
    /// A terminal that is not declared has the arity of its inferred sort.
    fn new(syntax: &'a Syntax<'a>, sorting: &Sorting) -> Self {
        let mut declarations = Vec::new();
        for (terminal, &sort) in syntax.terminals.entries.iter().zip(&sorting.terminals) {
            let inferred = Declaration::counted_node(sorting.solution.measure(sort).arity);
            declarations.push(terminal.declaration.unwrap_or(inferred));
        }
        Draft {
            syntax,
            declarations,
            notes: Vec::new(),
        }
    }

    fn count_none(&mut self) {
        for declaration in &mut self.declarations {
            declaration.counted = false;
        }
    }

    /// Counts a terminal that `origin`, a directive or an option, names.
    fn count(&mut self, origin: &str, name: &str, at: Option<usize>) -> Result<(), Fault> {
        let Some(terminal) = self.syntax.terminals.find(&name_of(&text_of(name))) else {
            return Err(Fault::new(at, self.not_a_terminal(origin, name)));
        };
        let declaration = &mut self.declarations[terminal];
        if declaration.role == Role::Choice {
            bail!(
                at,
                "{origin} names `{name}`, which is a choice and so occurs in no tree"
            );
        }
        declaration.counted = true;
        Ok(())
    }

    /// Makes a choice of each terminal that `--choice` names.
    fn choose(&mut self, names: &[String]) -> Result<(), Fault> {
        let terminals = &self.syntax.terminals;
        // One list, such as `br,or`, may serve many files. A list that fits nothing is a slip.
        let is_plausible = names.iter().any(|it| it == "br" || terminals.contains(it));
        for name in names {
            let Some(terminal) = terminals.find(name) else {
                let cause = self.not_a_terminal("--choice", name);
                if !is_plausible {
                    return Err(Fault::new(None, cause));
                }
                self.notes.push(cause);
                continue;
            };
            let arity = self.declarations[terminal].arity;
            if arity < 2 {
                let rule = "a choice has 2 or more sides";
                bail!(None, "--choice names `{name}` of arity {arity}, but {rule}");
            }
            self.declarations[terminal].role = Role::Choice;
        }
        Ok(())
    }

    /// By the custom of `.hrs` files, a binary `br` is a choice.
    fn choose_br(&mut self) {
        let Some(br) = self.syntax.terminals.find("br") else {
            return;
        };
        let arity = self.declarations[br].arity;
        if arity == 2 {
            self.declarations[br].role = Role::Choice;
        } else {
            let note = format!("`br` has arity {arity}, so it is a terminal and not a choice");
            self.notes.push(note);
        }
    }

    fn not_a_terminal(&self, origin: &str, name: &str) -> String {
        let hint = suggest::near(self.syntax.terminals.names(), name);
        let name = name.escape_debug();
        format!("{origin} names `{name}`, which is not a terminal of this grammar{hint}")
    }

    /// Numbers the terminals that occur in trees, in order of name.
    fn finish(self) -> Alphabet {
        let name_at = |position: usize| self.syntax.terminals.entries[position].name.text;
        let mut by_name: Vec<usize> = (0..self.declarations.len()).collect();
        by_name.sort_by_key(|&position| name_at(position));

        let mut terminals = Vec::new();
        let mut choices = Vec::new();
        let mut meanings = vec![Meaning::Choice; by_name.len()];
        for position in by_name {
            let declaration = self.declarations[position];
            let id = TerminalId::new(terminals.len());
            let (meaning, arity) = match declaration.role {
                Role::Node => (Meaning::Node(id), declaration.arity),
                Role::NodeAboveChoice => (Meaning::NodeAboveChoice(id), 1),
                Role::Choice => {
                    choices.push(name_at(position).into());
                    continue;
                }
            };
            meanings[position] = meaning;
            terminals.push(Terminal {
                name: name_at(position).into(),
                arity,
                counted: declaration.counted,
            });
        }
        Alphabet {
            terminals,
            meanings,
            choices,
            notes: self.notes,
        }
    }
}
