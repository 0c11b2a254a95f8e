//! From sorted syntax to a [`Grammar`]: η-expansion, de Bruijn indices and hash-consing.
//!
//! Rules, λs, choices, partly applied terminals and the forms for data are η-expanded down to ground sort.
//! Nothing else is. Data becomes functions, as `docs/reference/grammars.md` states.
//! A variable's *level* is its position among the λs in scope, counted from the outside.

use super::error::{Fault, ensure};
use super::sorts::Sorting;
use super::spelling::ascii;
use super::syntax::{Role, Shape, Syntax};
use super::terminals::Alphabet;
use super::unify::Unknown;
use hopump_kernel::grammar::{Equation, Expr, Grammar, Sort};
use hopump_kernel::index::{ExprId, NameId, NonterminalId, SortId};
use hopump_kernel::limits::GRAMMAR_NODES;
use hopump_kernel::pool::Pool;
use std::ops::Range;

/// Work to do. `Term`, `Applied` and `Receiver` leave one result, and the others combine results.
enum Task {
    /// A node, η-expanded if it must be.
    Term(usize),
    /// A node applied to the variables in scope from this level on.
    Applied(usize, usize),
    /// `λx y. f x y …`: the function of a `_dcons`, then applied to the variables in scope from this level on.
    Receiver(usize, usize),
    /// The variables at these levels, one result each.
    Variables(Range<usize>),
    /// Join a head and this many arguments.
    App(usize),
    /// Put this terminal of the file above this many children.
    Const(usize, usize),
    /// Join this many sides.
    Choice(usize),
    /// Bind the variables in scope from this level on.
    Abs(usize),
}

struct Elaborator<'a> {
    syntax: &'a Syntax<'a>,
    sorting: &'a Sorting,
    alphabet: &'a Alphabet,
    names: Pool<&'a str>,
    sorts: Pool<Sort>,
    terms: Pool<Expr>,
    /// For each root of the solution that has been entered, its sort.
    known_sorts: Vec<Option<SortId>>,
    /// The λs in scope. One that η-expansion made takes its name from the first variable to land on it.
    scope: Vec<(Option<&'a str>, SortId)>,
    /// The level of each variable of the syntax.
    levels: Vec<usize>,
    tasks: Vec<Task>,
    results: Vec<ExprId>,
    /// Nodes so far, counted without sharing.
    size: usize,
}

pub fn elaborate(
    syntax: &Syntax,
    sorting: &Sorting,
    alphabet: &Alphabet,
) -> Result<Grammar, Fault> {
    let mut this = Elaborator {
        syntax,
        sorting,
        alphabet,
        names: Pool::new(|_| None),
        sorts: Pool::new(|_| None),
        terms: Pool::new(|term| term.children().max().map(ExprId::at)),
        known_sorts: vec![None; sorting.solution.cells.len()],
        scope: Vec::new(),
        levels: vec![0; syntax.variables],
        tasks: Vec::new(),
        results: Vec::new(),
        size: 0,
    };
    let mut rules = Vec::new();
    for (name, alternatives) in &syntax.nonterminals.entries {
        let sort = this.sort(sorting.nodes[alternatives[0]]);
        this.expand(alternatives[0], usize::MAX);
        this.choice(alternatives, 0);
        while let Some(task) = this.tasks.pop() {
            this.run(task);
            let fits = this.size + this.scope.len() <= GRAMMAR_NODES;
            let when = "after η-expansion";
            ensure!(
                fits,
                name.at,
                "the grammar is over the size limit of {GRAMMAR_NODES} nodes, {when}"
            );
        }
        rules.push(Equation {
            name: ascii(name.text),
            sort,
            body: this.take_one(),
        });
    }
    let (terminals, start) = (alphabet.terminals.clone(), NonterminalId::new(syntax.start));
    let names = this.names.entries.into_iter().map(ascii).collect();
    let (sorts, terms) = (this.sorts.entries, this.terms.entries);
    Ok(Grammar {
        terminals,
        names,
        sorts,
        terms,
        rules,
        start,
        question: None,
    })
}

impl Elaborator<'_> {
    fn run(&mut self, task: Task) {
        match task {
            Task::Term(node) => {
                let level = self.scope.len();
                let expands = match self.syntax.nodes[node].shape {
                    Shape::App(head, _) => {
                        matches!(self.syntax.nodes[head].shape, Shape::Terminal(_))
                    }
                    Shape::Variable(_) | Shape::Nonterminal(_) => false,
                    _ => true,
                };
                if expands {
                    self.expand(node, usize::MAX);
                }
                self.applied(node, level);
            }
            Task::Applied(node, level) => self.applied(node, level),
            Task::Receiver(function, level) => {
                let parts = self.scope.len();
                self.expand(function, 2);
                self.tasks.push(Task::App(2 + parts - level));
                self.tasks
                    .extend([level..parts, parts..parts + 2].map(Task::Variables));
                self.tasks.push(Task::Term(function));
            }
            Task::Variables(levels) => levels.for_each(|level| self.variable(level)),
            Task::App(count) => {
                for argument in self.take(count) {
                    let function = self.take_one();
                    self.give(Expr::App(function, argument));
                }
            }
            Task::Const(terminal, mut count) => {
                let (role, terminal) = self.alphabet.meanings[terminal];
                if role != Role::Node {
                    self.join(count);
                    count = 1;
                }
                if let Some(terminal) = terminal {
                    let children = self.take(count);
                    self.give(Expr::Const(terminal, children));
                }
            }
            Task::Choice(count) => self.join(count),
            Task::Abs(level) => {
                for (name, sort) in self.scope.split_off(level).into_iter().rev() {
                    let (name, body) =
                        (NameId(self.names.add(name.unwrap_or("x"))), self.take_one());
                    self.give(Expr::Abs(name, sort, body));
                }
            }
        }
    }

    /// Opens a λ for each argument that the node takes, up to `most`.
    fn expand(&mut self, node: usize, most: usize) {
        self.tasks.push(Task::Abs(self.scope.len()));
        let (mut sort, end) = (
            self.sorting.nodes[node],
            self.scope.len().saturating_add(most),
        );
        while let Some((from, to)) = self
            .sorting
            .solution
            .arrow(sort)
            .filter(|_| self.scope.len() < end)
        {
            let from = self.sort(from);
            self.scope.push((None, from));
            sort = to;
        }
    }

    fn applied(&mut self, node: usize, level: usize) {
        let nodes = &self.syntax.nodes;
        let (head, arguments) = match &nodes[node].shape {
            Shape::Abs(variable, body) => {
                self.levels[*variable] = level;
                self.scope[level].0.get_or_insert(nodes[node].name);
                return self.tasks.push(Task::Applied(*body, level + 1));
            }
            Shape::Choice(sides) => return self.choice(sides, level),
            // Only a number that no `_case` looks at can be past the last λ.
            Shape::Number(n) => {
                return self.variable((level + *n as usize).min(self.scope.len() - 1));
            }
            Shape::Case(number, branches) => {
                let width = self
                    .sorting
                    .solution
                    .measure(self.sorting.nodes[*number])
                    .arity as usize;
                self.tasks.push(Task::App(width));
                self.tasks.extend(
                    branches[..width]
                        .iter()
                        .rev()
                        .map(|&branch| Task::Applied(branch, level)),
                );
                return self.tasks.push(Task::Term(*number));
            }
            Shape::Pair(first, second) => {
                self.tasks
                    .extend([Task::App(2), Task::Term(*second), Task::Term(*first)]);
                return self.variable(level);
            }
            &Shape::Unpair(pair, function) => {
                return self.tasks.extend([
                    Task::App(1),
                    Task::Receiver(function, level),
                    Task::Term(pair),
                ]);
            }
            Shape::App(head, arguments) => (*head, arguments.as_slice()),
            _ => (node, &[][..]),
        };
        let count = arguments.len() + self.scope.len() - level;
        self.tasks.push(match nodes[head].shape {
            Shape::Terminal(terminal) => Task::Const(terminal, count),
            _ => Task::App(count),
        });
        self.tasks.push(Task::Variables(level..self.scope.len()));
        self.tasks
            .extend(arguments.iter().rev().map(|&argument| Task::Term(argument)));
        match nodes[head].shape {
            Shape::Terminal(_) => {}
            Shape::Variable(variable) => self.variable(self.levels[variable]),
            Shape::Nonterminal(nonterminal) => {
                self.give(Expr::Nonterminal(NonterminalId::new(nonterminal)))
            }
            _ => self.tasks.push(Task::Term(head)),
        }
    }

    fn choice(&mut self, sides: &[usize], level: usize) {
        self.tasks.push(Task::Choice(sides.len()));
        self.tasks
            .extend(sides.iter().rev().map(|&side| Task::Applied(side, level)));
    }

    fn join(&mut self, sides: usize) {
        if sides > 1 {
            let sides = self.take(sides);
            self.give(Expr::Choice(sides));
        }
    }

    fn variable(&mut self, level: usize) {
        self.give(Expr::Var(
            (self.scope.len() - 1 - level) as u32,
            self.scope[level].1,
        ));
    }

    fn give(&mut self, term: Expr) {
        self.size += 1;
        self.results.push(ExprId(self.terms.add(term)));
    }

    fn take(&mut self, count: usize) -> Vec<ExprId> {
        self.results.split_off(self.results.len() - count)
    }

    fn take_one(&mut self) -> ExprId {
        self.results
            .pop()
            .expect("a task runs after those that give its parts")
    }

    /// Enters a sort in the grammar's table, its parts first.
    fn sort(&mut self, sort: Unknown) -> SortId {
        let solution = &self.sorting.solution;
        let (mut top, mut waiting) = (sort, Vec::new());
        loop {
            let known = |sort| self.known_sorts[solution.root(sort)].ok_or(sort);
            let entered = known(top).or_else(|_| match solution.arrow(top) {
                Some((from, to)) => Ok(SortId(
                    self.sorts.add(Sort::Arrow(known(from)?, known(to)?)),
                )),
                None => Ok(SortId(self.sorts.add(Sort::Ground))),
            });
            match entered {
                Ok(entered) => {
                    self.known_sorts[solution.root(top)] = Some(entered);
                    let Some(whole) = waiting.pop() else {
                        return entered;
                    };
                    top = whole;
                }
                Err(part) => waiting.push(std::mem::replace(&mut top, part)),
            }
        }
    }
}
