//! Sort inference. Each name and each λ gives one equation, and union-find solves them all at once.

use super::error::{Fault, fail};
use super::syntax::{Shape, Syntax};
use crate::limits::{ARITY, ORDER};

/// A position in a table of [`Cell`]s.
pub type Unknown = u32;

const GROUND: Unknown = 0;

#[derive(Clone, Copy)]
enum Cell {
    Open,
    Ground,
    Arrow(Unknown, Unknown),
    Same(Unknown),
}

/// The sort that a node has by itself must be the one that its place needs.
struct Constraint {
    node: usize,
    has: Unknown,
    needs: Unknown,
}

#[derive(Debug)]
enum Failure {
    Clash,
    Cycle,
}

#[derive(Clone, Copy, Default)]
pub struct Measure {
    pub order: u32,
    pub arity: u32,
}

/// A solution. Sorts stay shared, since written out they can be exponentially large.
pub struct Solution {
    /// Every `Same` points straight at a cell that is no `Same`.
    cells: Vec<Cell>,
    measures: Vec<Option<Measure>>,
}

pub struct Sorting {
    pub solution: Solution,
    pub nodes: Vec<Unknown>,
    pub terminals: Vec<Unknown>,
}

pub fn infer(syntax: &Syntax) -> Result<Sorting, Fault> {
    let (start, rules) = &syntax.nonterminals.entries[syntax.start];
    if rules.iter().any(|&rule| matches!(syntax.nodes[rule].shape, Shape::Abs(..))) {
        let cause = "takes an argument, but must have sort `o`; put another rule first";
        return fail(start.at, format!("the start symbol `{}` {cause}", start.text));
    }
    let problem = Problem::of(syntax);
    let Ok(solution) = problem.solve(problem.constraints.len()) else {
        return problem.blame(syntax);
    };
    for (node, &sort) in syntax.nodes.iter().zip(&problem.nodes) {
        let Measure { order, arity } = solution.measure(sort);
        for (what, value, limit) in [("order", order, ORDER), ("arity", arity, ARITY)] {
            if value > limit {
                return fail(
                    node.at,
                    format!("the sort here has {what} {value}, over the {what} limit of {limit}"),
                );
            }
        }
    }
    for ((name, _), &sort) in syntax.terminals.entries.iter().zip(&problem.terminals) {
        if solution.measure(sort).order > 1 {
            let sort = solution.show(sort);
            let cause = "but a terminal's children have sort `o`";
            return fail(name.at, format!("the terminal `{}` would need sort `{sort}`, {cause}", name.text));
        }
    }
    Ok(Sorting { solution, nodes: problem.nodes, terminals: problem.terminals })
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
        self.cells.push(cell);
        (self.cells.len() - 1) as Unknown
    }

    fn of(syntax: &Syntax) -> Self {
        let mut this =
            Problem { cells: vec![Cell::Ground], nodes: vec![GROUND; syntax.nodes.len()], ..Self::default() };
        let mut of_arity = vec![GROUND];
        for (_, declaration) in &syntax.terminals.entries {
            let arity = declaration.map(|declaration| declaration.arity as usize);
            while Some(of_arity.len()) <= arity {
                of_arity.push(this.add(Cell::Arrow(GROUND, of_arity[of_arity.len() - 1])));
            }
            let sort = arity.map_or_else(|| this.add(Cell::Open), |arity| of_arity[arity]);
            this.terminals.push(sort);
        }
        let variables: Vec<_> = (0..syntax.variables).map(|_| this.add(Cell::Open)).collect();
        let mut nonterminals: Vec<_> =
            syntax.nonterminals.entries.iter().map(|_| this.add(Cell::Open)).collect();
        nonterminals[syntax.start] = GROUND;

        let mut pending = Vec::new();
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
                        let sort = if is_terminal { GROUND } else { this.add(Cell::Open) };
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
            };
            this.constraints.push(Constraint { node, has, needs });
        }
        this.constraints.sort_by_key(|it| !matches!(syntax.nodes[it.node].shape, Shape::Abs(..)));
        this
    }

    /// Solves the first `count` constraints. Cycles are looked for once, at the end.
    fn solve(&self, count: usize) -> Result<Solution, Failure> {
        let mut cells = self.cells.clone();
        let mut pairs = Vec::new();
        for constraint in &self.constraints[..count] {
            pairs.push((constraint.needs, constraint.has));
            while let Some((left, right)) = pairs.pop() {
                let (left, right) = (find(&mut cells, left), find(&mut cells, right));
                match (cells[left as usize], cells[right as usize]) {
                    _ if left == right => {}
                    (Cell::Open, _) => cells[left as usize] = Cell::Same(right),
                    (_, Cell::Open) => cells[right as usize] = Cell::Same(left),
                    (Cell::Arrow(a, b), Cell::Arrow(c, d)) => {
                        cells[left as usize] = Cell::Same(right);
                        pairs.extend([(a, c), (b, d)]);
                    }
                    _ => return Err(Failure::Clash),
                }
            }
        }
        for unknown in 0..cells.len() {
            find(&mut cells, unknown as Unknown);
        }
        Solution::measured(cells).ok_or(Failure::Cycle)
    }

    /// Finds the first constraint that cannot be met, by bisection.
    fn blame<T>(&self, syntax: &Syntax) -> Result<T, Fault> {
        let (mut good, mut bad) = (0, self.constraints.len());
        while good + 1 < bad {
            let middle = good.midpoint(bad);
            if self.solve(middle).is_ok() { good = middle } else { bad = middle }
        }
        let before = self.solve(good).expect("bisection keeps the first `good` constraints solvable");
        let Constraint { node, has, needs } = self.constraints[good];
        let (node, has, needs) = (&syntax.nodes[node], before.show(has), before.show(needs));
        let subject = if matches!(node.shape, Shape::Abs(..)) { "the function of " } else { "" };
        let cycle = matches!(self.solve(bad), Err(Failure::Cycle));
        let why = if cycle { "; to make them equal, a sort would have to contain itself" } else { "" };
        let clash = format!("`{}` has sort `{has}`, but here it needs sort `{needs}`", node.name);
        fail(node.at, format!("sort clash: {subject}{clash}{why}"))
    }
}

/// The cell that stands for all those equal to `start`. The path to it is compressed.
fn find(cells: &mut [Cell], mut start: Unknown) -> Unknown {
    let mut root = start;
    while let Cell::Same(next) = cells[root as usize] {
        root = next;
    }
    while let Cell::Same(next) = cells[start as usize] {
        cells[start as usize] = Cell::Same(root);
        start = next;
    }
    root
}

impl Solution {
    /// Measures every sort, depth first. Fails if one contains itself.
    fn measured(cells: Vec<Cell>) -> Option<Self> {
        let mut this = Solution { measures: vec![None; cells.len()], cells };
        let mut entered = vec![false; this.cells.len()];
        let mut path = Vec::new();
        for unknown in 0..this.cells.len() {
            path.push(this.root(unknown as Unknown));
            while let Some(&top) = path.last() {
                entered[top] = true;
                let mut measure = Measure::default();
                if let Cell::Arrow(from, to) = this.cells[top] {
                    let mut parts = [this.root(from), this.root(to)].into_iter();
                    match parts.find(|&part| this.measures[part].is_none()) {
                        Some(part) if entered[part] => return None,
                        Some(part) => {
                            path.push(part);
                            continue;
                        }
                        None => {
                            let (from, to) = (this.measure(from), this.measure(to));
                            measure = Measure { order: to.order.max(from.order + 1), arity: to.arity + 1 };
                        }
                    }
                }
                this.measures[top] = Some(measure);
                path.pop();
            }
        }
        Some(this)
    }

    /// A number that unified sorts share.
    pub fn root(&self, sort: Unknown) -> usize {
        match self.cells[sort as usize] {
            Cell::Same(root) => root as usize,
            _ => sort as usize,
        }
    }

    pub fn measure(&self, sort: Unknown) -> Measure {
        self.measures[self.root(sort)].unwrap_or_default()
    }

    /// The two sides of a function sort. A sort that was left open is ground.
    pub fn arrow(&self, sort: Unknown) -> Option<(Unknown, Unknown)> {
        match self.cells[self.root(sort)] {
            Cell::Arrow(from, to) => Some((from, to)),
            _ => None,
        }
    }

    /// The sort as text, cut short if it is long.
    fn show(&self, sort: Unknown) -> String {
        let mut text = String::new();
        let mut pending = vec![("", Some(sort))];
        while let Some((prefix, sort)) = pending.pop() {
            text += prefix;
            if text.len() > 200 {
                return text + "...";
            }
            match sort.map(|sort| self.arrow(sort)) {
                None => {}
                Some(None) => text += "o",
                Some(Some((from, to))) => match self.arrow(from) {
                    Some(_) => pending.extend([(" -> ", Some(to)), (")", None), ("(", Some(from))]),
                    None => pending.push(("o -> ", Some(to))),
                },
            }
        }
        text
    }
}
