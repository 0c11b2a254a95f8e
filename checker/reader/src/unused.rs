//! Adds terminals that no rule uses to a finished grammar.

use hopump_kernel::grammar::names::END_MARK;
use hopump_kernel::grammar::{Expr, Grammar, Terminal};
use hopump_kernel::index::TerminalId;

/// Declares each of these new names with its arity. They are counted just if all terminals were, so
/// a weight that was a size stays one. A question that the grammar has is not renumbered.
pub fn declare(grammar: &mut Grammar, arities: Vec<(String, u32)>) {
    if arities.is_empty() {
        return;
    }
    let weighs_all = grammar.weighs_all();
    let mut terminals = grammar.terminals.clone();
    for (name, arity) in arities {
        // An end mark that is not counted could turn a grammar of trees into one of words.
        let counted = weighs_all || name == END_MARK;
        terminals.push(Terminal {
            name,
            arity,
            counted,
        });
    }
    terminals.sort_by(|left, right| left.name.cmp(&right.name));

    let mut renumbered = Vec::new();
    for terminal in &grammar.terminals {
        let position = terminals.partition_point(|other| other.name < terminal.name);
        renumbered.push(TerminalId::new(position));
    }
    for term in &mut grammar.terms {
        if let Expr::Const(terminal, _) = term {
            *terminal = renumbered[terminal.at()];
        }
    }
    grammar.terminals = terminals;
}
