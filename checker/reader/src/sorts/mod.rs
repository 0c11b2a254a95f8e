//! Sort inference. `constraints` draws equations from the syntax, `unify` solves them, `arities`
//! and `numbers` settle what they leave open, and this module checks the solution.

mod arities;
mod constraints;
mod numbers;
mod unify;

pub use numbers::Overflow;
pub use unify::Unknown;

use crate::error::{Fault, bail};
use crate::lexer::Token;
use crate::syntax::{Shape, StartOrigin, Syntax};
use constraints::{Problem, StartSort};
use hopump_kernel::grammar::names::END_MARK;
use hopump_kernel::limits::{ARITY, ORDER};
use numbers::Numbers;
use unify::{Measure, Solution};

pub struct Sorting {
    pub solution: Solution,
    /// The sort of each node of the syntax.
    pub nodes: Vec<Unknown>,
    /// The sort of each terminal of the file.
    pub terminals: Vec<Unknown>,
    /// The first number that has no branch in some `_case` of its sort.
    pub overflow: Option<Overflow>,
}

/// The sorts that this gives mention no numbers or pairs: those have become functions.
pub fn infer(syntax: &Syntax) -> Result<Sorting, Fault> {
    match syntax.start_origin {
        StartOrigin::File => check_start_of_file(syntax)?,
        StartOrigin::Option => check_start_of_option(syntax)?,
    }
    let problem = Problem::of(syntax, StartSort::Ground);
    let mut sorting = Sorting {
        solution: problem.solve(syntax)?,
        nodes: problem.nodes,
        terminals: problem.terminals,
        overflow: None,
    };
    check_terminals(syntax, &sorting)?;
    if syntax.has_property() {
        sorting.solution =
            arities::take_from_property(syntax, &sorting.terminals, sorting.solution)?;
    }
    let has_data = |&sort: &Unknown| sorting.solution.measure(sort).has_data;
    if sorting.nodes.iter().any(has_data) {
        let numbers = Numbers::of(syntax, &sorting.nodes, &sorting.solution);
        sorting.solution = sorting.solution.without_data(|root| numbers.width(root));
        sorting.overflow = numbers.overflow;
    }
    check_limits(syntax, &sorting)?;
    Ok(sorting)
}

fn check_start_of_file(syntax: &Syntax) -> Result<(), Fault> {
    let start = &syntax.nonterminals.entries[syntax.start];
    for &rule in &start.rules {
        if let Shape::Abs { .. } = syntax.nodes[rule].shape {
            let Token { text, at, .. } = start.name;
            let cause = "takes an argument, but must have sort `o`; put another rule first";
            bail!(at, "the start symbol `{text}` {cause}");
        }
    }
    Ok(())
}

/// The rules are not at fault if `--start` names a function, so that is no sort clash.
fn check_start_of_option(syntax: &Syntax) -> Result<(), Fault> {
    let problem = Problem::of(syntax, StartSort::Any);
    let solution = problem.solve(syntax)?;
    let start = &syntax.nonterminals.entries[syntax.start];
    let sort = problem.nodes[start.rules[0]];
    let measure = solution.measure(sort);
    if measure.arity == 0 && !measure.has_data {
        return Ok(());
    }

    let Token { text, at, .. } = start.name;
    let sort = solution.show(sort);
    let mut cause =
        format!("--start names `{text}`, which has sort `{sort}`, but a start symbol has sort `o`");
    if syntax.terminals.contains(END_MARK) {
        cause += "; if this file is the translation of a word grammar, ask that grammar itself";
    }
    Err(Fault::new(at, cause))
}

fn check_terminals(syntax: &Syntax, sorting: &Sorting) -> Result<(), Fault> {
    for (terminal, &sort) in syntax.terminals.entries.iter().zip(&sorting.terminals) {
        let measure = sorting.solution.measure(sort);
        if measure.order > 1 || measure.has_data {
            let Token { text, at, .. } = terminal.name;
            let sort = sorting.solution.show(sort);
            let rule = "a terminal and its children are trees, of sort `o`";
            bail!(
                at,
                "the terminal `{text}` would need sort `{sort}`, but {rule}"
            );
        }
    }
    Ok(())
}

fn check_limits(syntax: &Syntax, sorting: &Sorting) -> Result<(), Fault> {
    for (node, &sort) in syntax.nodes.iter().zip(&sorting.nodes) {
        let Measure { order, arity, .. } = sorting.solution.measure(sort);
        if order > ORDER {
            bail!(
                node.at,
                "the sort here has order {order}, over the order limit of {ORDER}"
            );
        }
        if arity > ARITY {
            bail!(
                node.at,
                "the sort here has arity {arity}, over the arity limit of {ARITY}"
            );
        }
    }
    Ok(())
}
