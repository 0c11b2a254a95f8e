//! From sorted syntax to a [`Grammar`]: η-expansion, de Bruijn indices and hash-consing.
//!
//! Rules, λs, choices, partly applied terminals and the forms for data are η-expanded down to
//! ground sort. Nothing else is. So if `a` and `b` are unary, `F -> a | b` becomes
//! `F = λx. (a x + b x)`. Data becomes functions, as `docs/reference/grammars.md` states.
//!
//! A variable's *level* is its position among the λs in scope, counted from the outside. To
//! η-expand a node, we open a λ for each argument that it takes, and then apply it to the variables
//! from the level of the first of those λs on.
//!
//! In place of recursion there is a stack of tasks and a stack of their results. The task that is
//! pushed last runs first, so a term's own task is pushed before those of its parts.

use crate::error::{Fault, bail};
use crate::missing_branch;
use crate::sorts::{Sorting, Unknown};
use crate::spelling::ascii;
use crate::syntax::{NodeId, Nonterminal, Shape, Syntax};
use crate::terminals::{Alphabet, Meaning};
use hopump_kernel::grammar::{Equation, Expr, Grammar, Sort};
use hopump_kernel::index::{ExprId, NameId, NonterminalId, SortId};
use hopump_kernel::limits::GRAMMAR_NODES;
use hopump_kernel::pool::Pool;
use std::ops::Range;

/// The name of a variable that η-expansion made, if the file has none for it.
const DEFAULT_NAME: &str = "x";

enum Task {
    /// Give a node, η-expanded if it must be.
    Term(NodeId),
    /// Give a node applied to the variables in scope from this level on.
    Applied { node: NodeId, level: usize },
    /// Give `λx y. f x y …` for the function `f` of a `_dcons`. The dots are the variables in scope
    /// from this level on.
    Receiver { function: NodeId, level: usize },
    /// Give the variables at these levels, one result each.
    Variables(Range<usize>),
    /// Give this many branches that a `_case` lacks, one result each.
    MissingBranches(usize),
    /// Join the last results: a head and this many arguments.
    App { arguments: usize },
    /// Put this terminal of the file above the last results.
    Const { terminal: usize, children: usize },
    /// Join the last results in a choice.
    Choice { sides: usize },
    /// Close the λs in scope from this level on, around the last result.
    Abs { level: usize },
}

/// A λ that is in scope.
struct Binder<'a> {
    /// The name of the first variable of the file that stands for it.
    name: Option<&'a str>,
    sort: SortId,
}

struct Elaborator<'a> {
    syntax: &'a Syntax<'a>,
    sorting: &'a Sorting,
    alphabet: &'a Alphabet,
    names: Pool<&'a str>,
    sorts: Pool<Sort>,
    terms: Pool<Expr>,
    /// For each root of the solution that has been entered in `sorts`, its position there.
    known_sorts: Vec<Option<SortId>>,
    /// By level.
    scope: Vec<Binder<'a>>,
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
    let mut elaborator = Elaborator {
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
    for nonterminal in &syntax.nonterminals.entries {
        rules.push(elaborator.equation(nonterminal)?);
    }
    if sorting.overflow.is_some() {
        rules.push(elaborator.equation_of_missing_branch());
    }
    Ok(Grammar {
        terminals: alphabet.terminals.clone(),
        names: elaborator.names.entries.into_iter().map(ascii).collect(),
        sorts: elaborator.sorts.entries,
        terms: elaborator.terms.entries,
        rules,
        start: NonterminalId::new(syntax.start),
        question: None,
        source: None,
    })
}

impl Elaborator<'_> {
    /// All rules of a nonterminal, as `λx1 … xk. (t1 + … + tp)`.
    fn equation(&mut self, nonterminal: &Nonterminal) -> Result<Equation, Fault> {
        let Nonterminal { name, rules } = nonterminal;
        let sort = self.sort(self.sorting.nodes[rules[0]]);
        self.open_all_lambdas(rules[0]);
        self.choice(rules, 0);
        while let Some(task) = self.tasks.pop() {
            self.run(task);
            if self.size + self.scope.len() > GRAMMAR_NODES {
                let limit = format!("the size limit of {GRAMMAR_NODES} nodes");
                bail!(name.at, "the grammar is over {limit}, after η-expansion");
            }
        }
        Ok(Equation {
            name: ascii(name.text),
            sort,
            body: self.take_one(),
        })
    }

    /// The nonterminal after those of the file, which stands for each branch that a `_case` lacks.
    fn missing_branch(&self) -> Expr {
        let after_own = self.syntax.nonterminals.entries.len();
        Expr::Nonterminal(NonterminalId::new(after_own))
    }

    /// `NoBranch = NoBranch`, which gives no tree.
    fn equation_of_missing_branch(&mut self) -> Equation {
        self.give(self.missing_branch());
        Equation {
            name: missing_branch::rule_name(self.syntax),
            sort: SortId(self.sorts.add(Sort::Ground)),
            body: self.take_one(),
        }
    }

    fn run(&mut self, task: Task) {
        match task {
            Task::Term(node) => self.term(node),
            Task::Applied { node, level } => self.applied(node, level),
            Task::Receiver { function, level } => self.receiver(function, level),
            Task::Variables(levels) => {
                for level in levels {
                    self.give_variable(level);
                }
            }
            Task::MissingBranches(count) => {
                for _ in 0..count {
                    self.give(self.missing_branch());
                }
            }
            Task::App { arguments } => self.join_application(arguments),
            Task::Const { terminal, children } => self.join_terminal(terminal, children),
            Task::Choice { sides } => self.join_choice(sides),
            Task::Abs { level } => self.close_lambdas(level),
        }
    }

    fn term(&mut self, node: NodeId) {
        let level = self.scope.len();
        if self.must_expand(node) {
            self.open_all_lambdas(node);
        }
        self.applied(node, level);
    }

    fn must_expand(&self, node: NodeId) -> bool {
        let nodes = &self.syntax.nodes;
        match nodes[node].shape {
            Shape::Variable(_) | Shape::Nonterminal(_) => false,
            Shape::App { head, .. } => matches!(nodes[head].shape, Shape::Terminal(_)),
            Shape::Terminal(_) | Shape::Abs { .. } | Shape::Choice(_) => true,
            Shape::Number(_) | Shape::Case { .. } | Shape::Pair(..) | Shape::Unpair { .. } => true,
        }
    }

    fn open_all_lambdas(&mut self, node: NodeId) {
        self.open_lambdas(node, usize::MAX);
    }

    /// Opens a λ for each argument that the node takes, up to `most`. They are closed after all
    /// tasks that are pushed from now on.
    fn open_lambdas(&mut self, node: NodeId, most: usize) {
        let level = self.scope.len();
        self.tasks.push(Task::Abs { level });
        let mut remaining = self.sorting.nodes[node];
        for _ in 0..most {
            let Some((from, to)) = self.sorting.solution.arrow(remaining) else {
                break;
            };
            let sort = self.sort(from);
            self.scope.push(Binder { name: None, sort });
            remaining = to;
        }
    }

    /// Gives a node applied to the variables in scope from `level` on.
    fn applied(&mut self, node: NodeId, level: usize) {
        let written = &self.syntax.nodes[node];
        match written.shape {
            Shape::Variable(_) | Shape::Terminal(_) | Shape::Nonterminal(_) => {
                self.application(node, &[], level);
            }
            Shape::App {
                head,
                ref arguments,
            } => self.application(head, arguments, level),
            // The λ of the file merges with the one that is already open at this level.
            Shape::Abs { variable, body } => {
                self.levels[variable] = level;
                self.scope[level].name.get_or_insert(written.name);
                self.all_applied(&[body], level + 1);
            }
            Shape::Choice(ref sides) => self.choice(sides, level),
            // The number `i` is `λx0 … xn. xi`. Only one that no `_case` has a branch for is past `n`.
            Shape::Number(number) => {
                let innermost = self.scope.len() - 1;
                self.give_variable(innermost.min(level + number as usize));
            }
            // `_case n s t1 … tn` is `s t1 … tk`, where `k` is the arity of the sort of `s`.
            Shape::Case {
                number,
                ref branches,
            } => {
                let sort = self.sorting.nodes[number];
                let width = self.sorting.solution.measure(sort).arity as usize;
                self.tasks.push(Task::App { arguments: width });
                let written = width.min(branches.len());
                self.tasks.push(Task::MissingBranches(width - written));
                self.all_applied(&branches[..written], level);
                self.tasks.push(Task::Term(number));
            }
            // `(s, t)` is `λf. f s t`.
            Shape::Pair(first, second) => {
                self.tasks.push(Task::App { arguments: 2 });
                self.tasks.push(Task::Term(second));
                self.tasks.push(Task::Term(first));
                self.give_variable(level);
            }
            // `_dcons s f` is `s (λx y. f x y …)`.
            Shape::Unpair { pair, function } => {
                self.tasks.push(Task::App { arguments: 1 });
                self.tasks.push(Task::Receiver { function, level });
                self.tasks.push(Task::Term(pair));
            }
        }
    }

    /// Gives a head applied to its written arguments, and then to the variables from `level` on.
    fn application(&mut self, head: NodeId, written: &[NodeId], level: usize) {
        let shape = &self.syntax.nodes[head].shape;
        let variables = level..self.scope.len();
        let count = written.len() + variables.len();
        self.tasks.push(match *shape {
            Shape::Terminal(terminal) => Task::Const {
                terminal,
                children: count,
            },
            _ => Task::App { arguments: count },
        });
        self.tasks.push(Task::Variables(variables));
        for &argument in written.iter().rev() {
            self.tasks.push(Task::Term(argument));
        }
        match *shape {
            // A terminal is no term by itself: `Task::Const` holds it.
            Shape::Terminal(_) => {}
            Shape::Variable(variable) => self.give_variable(self.levels[variable]),
            Shape::Nonterminal(rule) => self.give(Expr::Nonterminal(NonterminalId::new(rule))),
            _ => self.tasks.push(Task::Term(head)),
        }
    }

    fn receiver(&mut self, function: NodeId, level: usize) {
        let end = self.scope.len();
        let further = level..end;
        let parts = end..end + 2;
        self.open_lambdas(function, parts.len());
        let arguments = parts.len() + further.len();
        self.tasks.push(Task::App { arguments });
        self.tasks.push(Task::Variables(further));
        self.tasks.push(Task::Variables(parts));
        self.tasks.push(Task::Term(function));
    }

    fn choice(&mut self, sides: &[NodeId], level: usize) {
        self.tasks.push(Task::Choice { sides: sides.len() });
        self.all_applied(sides, level);
    }

    fn all_applied(&mut self, nodes: &[NodeId], level: usize) {
        for &node in nodes.iter().rev() {
            self.tasks.push(Task::Applied { node, level });
        }
    }

    fn join_application(&mut self, arguments: usize) {
        for argument in self.take(arguments) {
            let function = self.take_one();
            self.give(Expr::App(function, argument));
        }
    }

    fn join_terminal(&mut self, terminal: usize, children: usize) {
        match self.alphabet.meanings[terminal] {
            Meaning::Node(id) => {
                let children = self.take(children);
                self.give(Expr::Const(id, children));
            }
            Meaning::Choice => self.join_choice(children),
            Meaning::NodeAboveChoice(id) => {
                self.join_choice(children);
                let choice = self.take_one();
                self.give(Expr::Const(id, vec![choice]));
            }
        }
    }

    /// A single side stands for itself.
    fn join_choice(&mut self, sides: usize) {
        if sides > 1 {
            let sides = self.take(sides);
            self.give(Expr::Choice(sides));
        }
    }

    fn close_lambdas(&mut self, level: usize) {
        for binder in self.scope.split_off(level).into_iter().rev() {
            let name = NameId(self.names.add(binder.name.unwrap_or(DEFAULT_NAME)));
            let body = self.take_one();
            self.give(Expr::Abs(name, binder.sort, body));
        }
    }

    fn give_variable(&mut self, level: usize) {
        let de_bruijn_index = (self.scope.len() - 1 - level) as u32;
        self.give(Expr::Var(de_bruijn_index, self.scope[level].sort));
    }

    fn give(&mut self, term: Expr) {
        self.size += 1;
        self.results.push(ExprId(self.terms.add(term)));
    }

    fn take(&mut self, count: usize) -> Vec<ExprId> {
        self.results.split_off(self.results.len() - count)
    }

    fn take_one(&mut self) -> ExprId {
        let result = self.results.pop();
        result.expect("a task runs after those that give its parts")
    }

    /// The position of a sort in the grammar's table.
    fn sort(&mut self, sort: Unknown) -> SortId {
        if self.known_sort(sort).is_none() {
            self.enter_sort(sort);
        }
        self.known_sort(sort).expect("the sort has been entered")
    }

    fn known_sort(&self, sort: Unknown) -> Option<SortId> {
        self.known_sorts[self.sorting.solution.root(sort)]
    }

    /// Enters a sort in the grammar's table, its parts first.
    fn enter_sort(&mut self, sort: Unknown) {
        let solution = &self.sorting.solution;
        let mut path = vec![sort];
        while let Some(&top) = path.last() {
            let mut entry = Sort::Ground;
            if let Some((from, to)) = solution.arrow(top) {
                let Some(known_from) = self.known_sort(from) else {
                    path.push(from);
                    continue;
                };
                let Some(known_to) = self.known_sort(to) else {
                    path.push(to);
                    continue;
                };
                entry = Sort::Arrow(known_from, known_to);
            }
            self.known_sorts[solution.root(top)] = Some(SortId(self.sorts.add(entry)));
            path.pop();
        }
    }
}
