//! Sort inference by unification. What is left open is `o`.

use std::collections::BTreeMap;

use super::{Grammar, Rule, Term};

/// The sort `κ1 → … → κn → o`, as the list of its arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sort(pub Vec<Sort>);

impl Sort {
    pub const GROUND: Sort = Sort(Vec::new());

    pub fn first_order(arity: usize) -> Sort {
        Sort(vec![Sort::GROUND; arity])
    }

    pub fn order(&self) -> u32 {
        self.0
            .iter()
            .map(|argument| argument.order() + 1)
            .max()
            .unwrap_or(0)
    }
}

#[derive(Clone, Debug)]
pub struct Sorting {
    pub nonterminals: BTreeMap<String, Sort>,
    pub arities: BTreeMap<String, usize>,
    /// The greatest order of a nonterminal or a λ.
    pub order: u32,
}

impl Grammar {
    /// The sorts that the text gives, or why it has none.
    pub fn sorting(&self) -> Result<Sorting, String> {
        infer(&self.rules, Some(&self.terminals))
    }
}

#[derive(Clone, Copy)]
enum Cell {
    Open,
    Same(usize),
    Ground,
    Arrow(usize, usize),
}

const GROUND: usize = 0;

#[derive(Default)]
struct Inference<'a> {
    cells: Vec<Cell>,
    nonterminals: BTreeMap<&'a str, usize>,
    terminals: BTreeMap<&'a str, usize>,
    lambdas: Vec<usize>,
    scope: Vec<(&'a str, usize)>,
}

impl<'a> Inference<'a> {
    fn add(&mut self, cell: Cell) -> usize {
        self.cells.push(cell);
        self.cells.len() - 1
    }

    fn find(&self, mut sort: usize) -> usize {
        while let Cell::Same(next) = self.cells[sort] {
            sort = next;
        }
        sort
    }

    fn occurs(&self, open: usize, sort: usize) -> bool {
        let sort = self.find(sort);
        match self.cells[sort] {
            Cell::Arrow(from, to) => self.occurs(open, from) || self.occurs(open, to),
            _ => sort == open,
        }
    }

    fn unify(&mut self, left: usize, right: usize) -> Result<(), String> {
        let (left, right) = (self.find(left), self.find(right));
        match (self.cells[left], self.cells[right]) {
            _ if left == right => Ok(()),
            (Cell::Open, _) if self.occurs(left, right) => Err("an infinite sort is needed".into()),
            (Cell::Open, _) => {
                self.cells[left] = Cell::Same(right);
                Ok(())
            }
            (_, Cell::Open) => self.unify(right, left),
            (Cell::Arrow(from, to), Cell::Arrow(other_from, other_to)) => {
                self.unify(from, other_from)?;
                self.unify(to, other_to)
            }
            _ => Err("sorts clash".into()),
        }
    }

    fn bound(&self, name: &str) -> Option<usize> {
        self.scope
            .iter()
            .rev()
            .find(|binding| binding.0 == name)
            .map(|binding| binding.1)
    }

    fn function(&mut self, parameters: &'a [String], body: &'a Term) -> Result<usize, String> {
        let Some((first, rest)) = parameters.split_first() else {
            return self.term(body);
        };
        let from = self.add(Cell::Open);
        self.scope.push((first, from));
        let to = self.function(rest, body)?;
        self.scope.pop();
        Ok(self.add(Cell::Arrow(from, to)))
    }

    fn term(&mut self, term: &'a Term) -> Result<usize, String> {
        match term {
            Term::Variable(name) => self
                .bound(name)
                .ok_or_else(|| format!("unbound variable {name}")),
            Term::Nonterminal(name) => self
                .nonterminals
                .get(name.as_str())
                .copied()
                .ok_or_else(|| format!("no rule for {name}")),
            Term::Terminal(name) if self.bound(name).is_some() => {
                Err(format!("a variable hides terminal {name}"))
            }
            Term::Terminal(name) => {
                let fresh = self.add(Cell::Open);
                Ok(*self.terminals.entry(name).or_insert(fresh))
            }
            Term::Apply(function, argument) => {
                let (function, argument) = (self.term(function)?, self.term(argument)?);
                let result = self.add(Cell::Open);
                let arrow = self.add(Cell::Arrow(argument, result));
                self.unify(function, arrow)?;
                Ok(result)
            }
            Term::Lambda(name, body) => {
                let sort = self.function(std::slice::from_ref(name), body)?;
                self.lambdas.push(sort);
                Ok(sort)
            }
            Term::Choice(left, right) => {
                let (left, right) = (self.term(left)?, self.term(right)?);
                self.unify(left, right)?;
                Ok(left)
            }
        }
    }

    fn resolve(&self, mut sort: usize) -> Sort {
        let mut arguments = Vec::new();
        while let Cell::Arrow(from, to) = self.cells[self.find(sort)] {
            arguments.push(self.resolve(from));
            sort = to;
        }
        Sort(arguments)
    }
}

pub(super) fn infer(
    rules: &[Rule],
    declared: Option<&BTreeMap<String, usize>>,
) -> Result<Sorting, String> {
    let start = rules.first().ok_or("no rules")?;
    let mut inference = Inference {
        cells: vec![Cell::Ground],
        ..Inference::default()
    };
    for (name, &arity) in declared.into_iter().flatten() {
        let sort = (0..arity).fold(GROUND, |result, _| {
            inference.add(Cell::Arrow(GROUND, result))
        });
        inference.terminals.insert(name, sort);
    }
    for rule in rules {
        let sort = if rule.name == start.name {
            GROUND
        } else {
            inference.add(Cell::Open)
        };
        inference.nonterminals.insert(&rule.name, sort);
    }
    for rule in rules {
        inference
            .function(&rule.parameters, &rule.body)
            .and_then(|sort| inference.unify(sort, inference.nonterminals[rule.name.as_str()]))
            .map_err(|cause| format!("in the rule for {}: {cause}", rule.name))?;
    }

    let mut arities = BTreeMap::new();
    for (&name, &sort) in &inference.terminals {
        let sort = inference.resolve(sort);
        if declared.is_some_and(|declared| !declared.contains_key(name)) {
            return Err(format!("undeclared terminal {name}"));
        }
        if sort.order() > 1 {
            return Err(format!("terminal {name} is applied to a function"));
        }
        arities.insert(name.to_owned(), sort.0.len());
    }
    let functions = inference.nonterminals.values().chain(&inference.lambdas);
    let order = functions
        .map(|&sort| inference.resolve(sort).order())
        .max()
        .unwrap_or(0);
    let nonterminals = inference
        .nonterminals
        .iter()
        .map(|(&name, &sort)| (name.to_owned(), inference.resolve(sort)))
        .collect();
    Ok(Sorting {
        nonterminals,
        arities,
        order,
    })
}
