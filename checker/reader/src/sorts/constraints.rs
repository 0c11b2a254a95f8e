//! The equations between sorts that a grammar gives, and which one to blame if they have no
//! solution.
//!
//! Sorts are handed down from each rule: in `F x`, if the whole needs `o`, then `x` needs a fresh
//! `α` and `F` needs `α → o`. Each name, λ, number and pair then gives one equation.

use super::unify::{Cell, Failure, GROUND, Solution, Unknown, add, first_order, unify};
use crate::error::Fault;
use crate::syntax::{NodeId, Shape, Syntax};

/// The sort that a node has by itself must be the one that its place needs.
struct Constraint {
    node: NodeId,
    has: Unknown,
    needs: Unknown,
}

pub struct Problem {
    cells: Vec<Cell>,
    /// Those of the λs and then the rest, rule by rule, so that a wrong use is blamed and not the
    /// definition.
    constraints: Vec<Constraint>,
    /// The sort of each node of the syntax.
    pub nodes: Vec<Unknown>,
    /// The sort of each terminal of the file.
    pub terminals: Vec<Unknown>,
}

/// What the sort of the start symbol must be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StartSort {
    Ground,
    /// Whatever the rules make it.
    Any,
}

impl Problem {
    pub fn of(syntax: &Syntax, start: StartSort) -> Self {
        let mut walk = Walk::new(syntax, start);
        while let Some((node, needs)) = walk.pending.pop() {
            walk.visit(node, needs);
        }
        let mut constraints = walk.definitions;
        constraints.append(&mut walk.uses);
        Problem {
            cells: walk.cells,
            constraints,
            nodes: walk.nodes,
            terminals: walk.terminals,
        }
    }

    pub fn solve(&self, syntax: &Syntax) -> Result<Solution, Fault> {
        let solution = self.solve_first(self.constraints.len());
        solution.map_err(|_| self.blame(syntax))
    }

    fn solve_first(&self, count: usize) -> Result<Solution, Failure> {
        let constraints = self.constraints[..count].iter();
        let equations = constraints.rev().map(|it| [it.needs, it.has]);
        unify(self.cells.clone(), equations.collect())
    }

    /// The position of the first constraint that cannot be met with those before it, by bisection.
    fn first_unsolvable(&self) -> usize {
        let mut solvable = 0;
        let mut unsolvable = self.constraints.len();
        while solvable + 1 < unsolvable {
            let middle = solvable.midpoint(unsolvable);
            if self.solve_first(middle).is_ok() {
                solvable = middle;
            } else {
                unsolvable = middle;
            }
        }
        solvable
    }

    fn blame(&self, syntax: &Syntax) -> Fault {
        let culprit = self.first_unsolvable();
        let before = self.solve_first(culprit);
        let before = before.expect("the constraints before the culprit are solvable");
        let constraint = &self.constraints[culprit];
        let node = &syntax.nodes[constraint.node];
        let subject = match node.shape {
            Shape::Abs { .. } => format!("the function of `{}`", node.name),
            _ => format!("`{}`", node.name),
        };
        let has = before.show(constraint.has);
        let needs = before.show(constraint.needs);
        let mut cause =
            format!("sort clash: {subject} has sort `{has}`, but here it needs sort `{needs}`");
        if let Err(Failure::Cycle) = self.solve_first(culprit + 1) {
            cause += "; to make them equal, a sort would have to contain itself";
        }
        Fault::new(node.at, cause)
    }
}

/// A walk over all rules, from the top down and from left to right.
struct Walk<'a> {
    syntax: &'a Syntax<'a>,
    cells: Vec<Cell>,
    // The sort of each terminal, variable, nonterminal and node.
    terminals: Vec<Unknown>,
    variables: Vec<Unknown>,
    nonterminals: Vec<Unknown>,
    nodes: Vec<Unknown>,
    /// The nodes to visit, each with the sort that its place needs. The last is next.
    pending: Vec<(NodeId, Unknown)>,
    /// The constraints of λs.
    definitions: Vec<Constraint>,
    /// All other constraints.
    uses: Vec<Constraint>,
}

impl<'a> Walk<'a> {
    fn new(syntax: &'a Syntax<'a>, start: StartSort) -> Self {
        let mut cells = vec![Cell::Ground];
        let terminals = sorts_of_terminals(syntax, &mut cells);
        let variables = fresh_sorts(syntax.variables, &mut cells);
        let mut nonterminals = fresh_sorts(syntax.nonterminals.entries.len(), &mut cells);
        if start == StartSort::Ground {
            nonterminals[syntax.start] = GROUND;
        }

        let mut pending = Vec::new();
        for (nonterminal, &sort) in syntax.nonterminals.entries.iter().zip(&nonterminals) {
            pending.extend(nonterminal.rules.iter().map(|&rule| (rule, sort)));
        }
        pending.reverse();
        Walk {
            syntax,
            cells,
            terminals,
            variables,
            nonterminals,
            nodes: vec![GROUND; syntax.nodes.len()],
            pending,
            definitions: Vec::new(),
            uses: Vec::new(),
        }
    }

    fn visit(&mut self, node: NodeId, needs: Unknown) {
        self.nodes[node] = needs;
        let constraint = |has| Constraint { node, has, needs };
        match self.syntax.nodes[node].shape {
            Shape::Variable(variable) => self.uses.push(constraint(self.variables[variable])),
            Shape::Terminal(terminal) => self.uses.push(constraint(self.terminals[terminal])),
            Shape::Nonterminal(nonterminal) => {
                self.uses.push(constraint(self.nonterminals[nonterminal]));
            }
            Shape::Abs { variable, body } => {
                let result = self.add(Cell::Open);
                let function = self.add(Cell::Arrow(self.variables[variable], result));
                self.pending.push((body, result));
                self.definitions.push(constraint(function));
            }
            Shape::App {
                head,
                ref arguments,
            } => self.application(head, arguments, needs),
            Shape::Choice(ref sides) => self.all_need(sides, needs),
            Shape::Number(_) => {
                let number = self.add(Cell::Number);
                self.uses.push(constraint(number));
            }
            Shape::Case {
                number,
                ref branches,
            } => {
                let number_sort = self.add(Cell::Number);
                self.all_need(branches, needs);
                self.pending.push((number, number_sort));
            }
            Shape::Pair(first, second) => {
                let second_sort = self.add(Cell::Open);
                let first_sort = self.add(Cell::Open);
                let pair = self.add(Cell::Pair(first_sort, second_sort));
                self.pending.push((second, second_sort));
                self.pending.push((first, first_sort));
                self.uses.push(constraint(pair));
            }
            Shape::Unpair { pair, function } => {
                let first_sort = self.add(Cell::Open);
                let second_sort = self.add(Cell::Open);
                let after_first = self.add(Cell::Arrow(second_sort, needs));
                let function_sort = self.add(Cell::Arrow(first_sort, after_first));
                let pair_sort = self.add(Cell::Pair(first_sort, second_sort));
                self.pending.push((function, function_sort));
                self.pending.push((pair, pair_sort));
            }
        }
    }

    fn application(&mut self, head: NodeId, arguments: &[NodeId], result: Unknown) {
        let mut function = result;
        for &argument in arguments.iter().rev() {
            let sort = match self.syntax.nodes[head].shape {
                Shape::Terminal(_) => GROUND,
                _ => self.add(Cell::Open),
            };
            self.pending.push((argument, sort));
            function = self.add(Cell::Arrow(sort, function));
        }
        self.pending.push((head, function));
    }

    fn all_need(&mut self, nodes: &[NodeId], sort: Unknown) {
        for &node in nodes.iter().rev() {
            self.pending.push((node, sort));
        }
    }

    fn add(&mut self, cell: Cell) -> Unknown {
        add(&mut self.cells, cell)
    }
}

fn sorts_of_terminals(syntax: &Syntax, cells: &mut Vec<Cell>) -> Vec<Unknown> {
    let mut by_arity = vec![GROUND];
    let mut sorts = Vec::new();
    for terminal in &syntax.terminals.entries {
        sorts.push(match terminal.declaration {
            Some(declaration) => first_order(cells, &mut by_arity, declaration.arity as usize),
            None => add(cells, Cell::Open),
        });
    }
    sorts
}

fn fresh_sorts(count: usize, cells: &mut Vec<Cell>) -> Vec<Unknown> {
    (0..count).map(|_| add(cells, Cell::Open)).collect()
}
