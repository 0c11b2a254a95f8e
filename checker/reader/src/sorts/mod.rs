//! Sort inference. `constraints` draws equations from the syntax, `unify` solves them, and this
//! module checks the solution.

mod constraints;
mod unify;

pub use unify::Unknown;

use crate::error::{Fault, bail, place};
use crate::lexer::Token;
use crate::syntax::{NodeId, Shape, Syntax};
use constraints::Problem;
use hopump_kernel::limits::{ARITY, ORDER};
use std::collections::HashMap;
use unify::{Measure, Solution};

pub struct Sorting {
    pub solution: Solution,
    /// The sort of each node of the syntax.
    pub nodes: Vec<Unknown>,
    /// The sort of each terminal of the file.
    pub terminals: Vec<Unknown>,
}

/// The sorts that this gives mention no numbers or pairs: those have become functions.
pub fn infer(syntax: &Syntax) -> Result<Sorting, Fault> {
    check_start_symbol(syntax)?;
    let problem = Problem::of(syntax);
    let mut sorting = Sorting {
        solution: problem.solve(syntax)?,
        nodes: problem.nodes,
        terminals: problem.terminals,
    };
    check_terminals(syntax, &sorting)?;
    let has_data = |&sort: &Unknown| sorting.solution.measure(sort).has_data;
    if sorting.nodes.iter().any(has_data) {
        let cases = narrowest_cases(syntax, &sorting);
        check_numbers(syntax, &sorting, &cases)?;
        // A number that no `_case` looks at may as well pick from one tree.
        let width = |root| cases.get(&root).map_or(1, |case| case.width);
        sorting.solution = sorting.solution.without_data(width);
    }
    check_limits(syntax, &sorting)?;
    Ok(sorting)
}

impl Sorting {
    /// A number that two nodes share if their sorts were unified.
    fn root_of(&self, node: NodeId) -> usize {
        self.solution.root(self.nodes[node])
    }
}

fn check_start_symbol(syntax: &Syntax) -> Result<(), Fault> {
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

/// A `_case` with `width` branches. The least is the narrowest, and of those the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Case {
    width: usize,
    at: usize,
}

/// For the root of each sort of numbers, the narrowest `_case` that looks at such a number.
fn narrowest_cases(syntax: &Syntax, sorting: &Sorting) -> HashMap<usize, Case> {
    let mut cases = HashMap::new();
    for node in &syntax.nodes {
        if let Shape::Case { number, branches } = &node.shape {
            let case = Case {
                width: branches.len(),
                at: node.at,
            };
            let narrowest = cases.entry(sorting.root_of(*number)).or_insert(case);
            *narrowest = case.min(*narrowest);
        }
    }
    cases
}

/// Every number must have a branch in the narrowest `_case` of its sort.
fn check_numbers(
    syntax: &Syntax,
    sorting: &Sorting,
    cases: &HashMap<usize, Case>,
) -> Result<(), Fault> {
    for (id, node) in syntax.nodes.iter().enumerate() {
        if let Shape::Number(number) = node.shape
            && let Some(&Case { width, at }) = cases.get(&sorting.root_of(id))
            && number as usize >= width
        {
            let (line, _) = place(syntax.text, at);
            let last = width - 1;
            let case = format!("`_case {width}` on line {line}, which takes only 0 to {last}");
            bail!(node.at, "the number {number} may reach the {case}");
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
