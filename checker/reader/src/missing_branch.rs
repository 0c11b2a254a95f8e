//! What a `_case` does with a number that it has no branch for.
//!
//! Such a run is stuck, so it adds no tree to a language. But a property accepts whatever diverges,
//! and must not hold because a run is stuck. So there the run ends in a leaf that the automaton has
//! no line for. If no run is stuck, neither choice shows.

use crate::error::place;
use crate::sorts::Overflow;
use crate::spelling::ascii;
use crate::syntax::Syntax;
use crate::unused;
use hopump_kernel::grammar::{Expr, Grammar};
use hopump_kernel::hashing::HashSet;
use hopump_kernel::index::{ExprId, TerminalId};

const RULE: &str = "NoBranch";
const LEAF: &str = "no_branch";

/// The name of the rule that stands for each missing branch.
pub fn rule_name(syntax: &Syntax) -> String {
    let taken: HashSet<String> = syntax.nonterminals.names().map(ascii).collect();
    fresh_name(RULE, |name| taken.contains(name))
}

/// Completes a grammar whose last rule is `NoBranch = NoBranch`, and gives the note on it.
pub fn settle(syntax: &Syntax, overflow: &Overflow, grammar: &mut Grammar) -> String {
    let outcome = if syntax.has_property() {
        let leaf = end_in_leaf(syntax, grammar);
        format!("end in the leaf `{leaf}`, which the automaton has no line for")
    } else {
        "be stuck, and give no tree".into()
    };
    let Overflow { number, at, case } = overflow;
    let (line, _) = place(syntax.text, *at);
    let (case_line, _) = place(syntax.text, case.at);
    let width = case.width;
    format!(
        "the number {number} on line {line} has no branch in the `_case {width}` on line \
         {case_line}; a run that took it there would {outcome}"
    )
}

/// Makes a new leaf the right side of the last rule, and gives its name.
fn end_in_leaf(syntax: &Syntax, grammar: &mut Grammar) -> String {
    let is_taken =
        |name: &str| syntax.terminals.contains(name) || syntax.automaton_names.contains(name);
    let name = fresh_name(LEAF, is_taken);
    unused::declare(grammar, vec![(name.clone(), 0)]);

    let leaf = grammar.terminals.partition_point(|other| other.name < name);
    let last = grammar.rules.len() - 1;
    grammar.rules[last].body = ExprId::new(grammar.terms.len());
    grammar
        .terms
        .push(Expr::Const(TerminalId::new(leaf), Vec::new()));
    name
}

/// The stem, with a number after it if it is taken.
fn fresh_name(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = stem.to_owned();
    let mut number = 0;
    while is_taken(&name) {
        number += 1;
        name = format!("{stem}{number}");
    }
    name
}
