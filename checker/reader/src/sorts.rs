//! Sort inference. Each name and each λ gives one equation.

use super::error::{Fault, bail, ensure, place};
use super::syntax::{Node, Shape, Syntax};
use super::unify::{Cell, Failure, GROUND, Measure, Solution, Unknown, add, first_order, unify};
use hopump_kernel::limits::{ARITY, ORDER};
use std::collections::HashMap;

/// The sort that a node has by itself must be the one that its place needs.
struct Constraint {
    node: usize,
    has: Unknown,
    needs: Unknown,
}

pub struct Sorting {
    pub solution: Solution,
    pub nodes: Vec<Unknown>,
    pub terminals: Vec<Unknown>,
}

pub fn infer(syntax: &Syntax) -> Result<Sorting, Fault> {
    let (start, rules) = &syntax.nonterminals.entries[syntax.start];
    let takes = rules
        .iter()
        .any(|&rule| matches!(syntax.nodes[rule].shape, Shape::Abs(..)));
    let cause = "takes an argument, but must have sort `o`; put another rule first";
    ensure!(
        !takes,
        start.at,
        "the start symbol `{}` {cause}",
        start.text
    );
    let problem = Problem::of(syntax);
    let mut solution = problem
        .solve(problem.constraints.len())
        .or_else(|_| problem.blame(syntax))?;
    for ((name, _), &sort) in syntax.terminals.entries.iter().zip(&problem.terminals) {
        let is_tree = matches!(
            solution.measure(sort),
            Measure {
                order: ..2,
                data: false,
                ..
            }
        );
        let (text, cause) = (
            name.text,
            "but a terminal and its children are trees, of sort `o`",
        );
        ensure!(
            is_tree,
            name.at,
            "the terminal `{text}` would need sort `{}`, {cause}",
            solution.show(sort)
        );
    }
    if problem
        .nodes
        .iter()
        .any(|&sort| solution.measure(sort).data)
    {
        let widths = widths(syntax, |node| solution.root(problem.nodes[node]))?;
        solution = solution.without_data(|root| widths.get(&root).map_or(1, |&(width, _)| width));
    }
    for (&Node { at, .. }, &sort) in syntax.nodes.iter().zip(&problem.nodes) {
        let Measure { order, arity, .. } = solution.measure(sort);
        ensure!(
            order <= ORDER,
            at,
            "the sort here has order {order}, over the order limit of {ORDER}"
        );
        ensure!(
            arity <= ARITY,
            at,
            "the sort here has arity {arity}, over the arity limit of {ARITY}"
        );
    }
    Ok(Sorting {
        solution,
        nodes: problem.nodes,
        terminals: problem.terminals,
    })
}

/// For each sort of numbers, the branches and the place of its narrowest `_case`. Every number must fit it.
fn widths(
    syntax: &Syntax,
    sort: impl Fn(usize) -> usize,
) -> Result<HashMap<usize, (usize, usize)>, Fault> {
    let mut widths = HashMap::new();
    for node in &syntax.nodes {
        if let Shape::Case(number, branches) = &node.shape {
            let case = (branches.len(), node.at);
            widths
                .entry(sort(*number))
                .and_modify(|known| *known = case.min(*known))
                .or_insert(case);
        }
    }
    for (position, node) in syntax.nodes.iter().enumerate() {
        if let Shape::Number(number) = node.shape
            && let Some(&(width, at)) = widths
                .get(&sort(position))
                .filter(|case| number as usize >= case.0)
        {
            let case = format!("`_case {width}` on line {}", place(syntax.text, at).0);
            bail!(
                node.at,
                "the number {number} may reach the {case}, which takes only 0 to {}",
                width - 1
            );
        }
    }
    Ok(widths)
}

#[derive(Default)]
struct Problem {
    cells: Vec<Cell>,
    /// The λs and then the names, rule by rule, so that a wrong use is blamed and not the definition.
    constraints: Vec<Constraint>,
    nodes: Vec<Unknown>,
    terminals: Vec<Unknown>,
}

impl Problem {
    fn add(&mut self, cell: Cell) -> Unknown {
        add(&mut self.cells, cell)
    }

    fn of(syntax: &Syntax) -> Self {
        let nodes = vec![GROUND; syntax.nodes.len()];
        let mut this = Problem {
            cells: vec![Cell::Ground],
            nodes,
            ..Self::default()
        };
        let mut of_arity = vec![GROUND];
        for (_, declaration) in &syntax.terminals.entries {
            let sort = declaration
                .map(|it| first_order(&mut this.cells, &mut of_arity, it.arity as usize));
            this.terminals
                .push(sort.unwrap_or_else(|| add(&mut this.cells, Cell::Open)));
        }
        let mut open = |count| Vec::from_iter((0..count).map(|_| this.add(Cell::Open)));
        let (variables, mut nonterminals) = (
            open(syntax.variables),
            open(syntax.nonterminals.entries.len()),
        );
        nonterminals[syntax.start] = GROUND;

        let (mut pending, mut uses) = (Vec::new(), Vec::new());
        for ((_, rules), &sort) in syntax.nonterminals.entries.iter().zip(&nonterminals).rev() {
            pending.extend(rules.iter().rev().map(|&rule| (rule, sort)));
        }
        while let Some((node, needs)) = pending.pop() {
            this.nodes[node] = needs;
            let has = match &syntax.nodes[node].shape {
                Shape::Variable(variable) => variables[*variable],
                Shape::Terminal(terminal) => this.terminals[*terminal],
                Shape::Nonterminal(nonterminal) => nonterminals[*nonterminal],
                Shape::Abs(variable, body) => {
                    let result = this.add(Cell::Open);
                    pending.push((*body, result));
                    this.add(Cell::Arrow(variables[*variable], result))
                }
                Shape::App(head, arguments) => {
                    let is_terminal = matches!(syntax.nodes[*head].shape, Shape::Terminal(_));
                    let mut function = needs;
                    for &argument in arguments.iter().rev() {
                        let sort = if is_terminal {
                            GROUND
                        } else {
                            this.add(Cell::Open)
                        };
                        pending.push((argument, sort));
                        function = this.add(Cell::Arrow(sort, function));
                    }
                    pending.push((*head, function));
                    continue;
                }
                Shape::Choice(sides) => {
                    pending.extend(sides.iter().rev().map(|&side| (side, needs)));
                    continue;
                }
                Shape::Number(_) => this.add(Cell::Number),
                Shape::Case(number, branches) => {
                    pending.extend(branches.iter().rev().map(|&branch| (branch, needs)));
                    pending.push((*number, this.add(Cell::Number)));
                    continue;
                }
                Shape::Pair(first, second) => {
                    let parts = [*second, *first].map(|part| (part, this.add(Cell::Open)));
                    pending.extend(parts);
                    this.add(Cell::Pair(parts[1].1, parts[0].1))
                }
                Shape::Unpair(pair, function) => {
                    let (first, second) = (this.add(Cell::Open), this.add(Cell::Open));
                    let rest = this.add(Cell::Arrow(second, needs));
                    pending.push((*function, this.add(Cell::Arrow(first, rest))));
                    pending.push((*pair, this.add(Cell::Pair(first, second))));
                    continue;
                }
            };
            let is_lambda = matches!(syntax.nodes[node].shape, Shape::Abs(..));
            (if is_lambda {
                &mut this.constraints
            } else {
                &mut uses
            })
            .push(Constraint { node, has, needs });
        }
        this.constraints.append(&mut uses);
        this
    }

    /// Solves the first `count` constraints.
    fn solve(&self, count: usize) -> Result<Solution, Failure> {
        let equations = self.constraints[..count]
            .iter()
            .map(|it| [it.needs, it.has]);
        unify(self.cells.clone(), equations.rev().collect())
    }

    /// Finds the first constraint that cannot be met, by bisection.
    fn blame<T>(&self, syntax: &Syntax) -> Result<T, Fault> {
        let (mut good, mut bad) = (0, self.constraints.len());
        while good + 1 < bad {
            let middle = good.midpoint(bad);
            if self.solve(middle).is_ok() {
                good = middle
            } else {
                bad = middle
            }
        }
        let before = self
            .solve(good)
            .expect("bisection keeps the first `good` constraints solvable");
        let Constraint { node, has, needs } = self.constraints[good];
        let (node, has, needs) = (&syntax.nodes[node], before.show(has), before.show(needs));
        let subject = if matches!(node.shape, Shape::Abs(..)) {
            "the function of "
        } else {
            ""
        };
        let cycle = matches!(self.solve(bad), Err(Failure::Cycle));
        let why = if cycle {
            "; to make them equal, a sort would have to contain itself"
        } else {
            ""
        };
        let clash = format!(
            "`{}` has sort `{has}`, but here it needs sort `{needs}`",
            node.name
        );
        bail!(node.at, "sort clash: {subject}{clash}{why}")
    }
}
