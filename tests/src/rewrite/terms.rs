//! One step of call-by-name rewriting, on terms that are shared so that a loop shows as a repeated
//! index.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use crate::syntax::{Grammar, Term};

pub type Id = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape<'a> {
    /// A de Bruijn index.
    Variable(usize),
    Nonterminal(&'a str),
    Terminal(&'a str),
    Apply(Id, Id),
    Lambda(Id),
    Choice(Id, Id),
}

pub enum Step<'a> {
    /// The term rewrites to each of these.
    Alternatives(Vec<Id>),
    /// The term is a terminal with these children.
    Node(&'a str, Vec<Id>),
}

#[derive(Default)]
pub struct Terms<'a> {
    /// Each term, with the number of enclosing λs that it needs to be closed.
    table: IndexMap<Shape<'a>, usize>,
    rules: BTreeMap<&'a str, Vec<Id>>,
}

impl<'a> Terms<'a> {
    /// The table of a well-sorted grammar, and its start symbol.
    pub fn new(grammar: &'a Grammar) -> (Terms<'a>, Id) {
        let mut terms = Terms::default();
        for rule in &grammar.rules {
            let body = terms.convert(&rule.body, &mut rule.parameters.iter().collect());
            let function = rule
                .parameters
                .iter()
                .fold(body, |body, _| terms.add(Shape::Lambda(body)));
            terms.rules.entry(&rule.name).or_default().push(function);
        }
        let start = terms.add(Shape::Nonterminal(&grammar.rules[0].name));
        (terms, start)
    }

    fn shape(&self, term: Id) -> Shape<'a> {
        *self
            .table
            .get_index(term)
            .expect("an index from this table")
            .0
    }

    fn add(&mut self, shape: Shape<'a>) -> Id {
        let free = match shape {
            Shape::Variable(index) => index + 1,
            Shape::Nonterminal(_) | Shape::Terminal(_) => 0,
            Shape::Apply(left, right) | Shape::Choice(left, right) => {
                self.table[left].max(self.table[right])
            }
            Shape::Lambda(body) => self.table[body].saturating_sub(1),
        };
        self.table.insert_full(shape, free).0
    }

    fn convert(&mut self, term: &'a Term, scope: &mut Vec<&'a String>) -> Id {
        let shape = match term {
            Term::Variable(name) => Shape::Variable(
                scope
                    .iter()
                    .rev()
                    .position(|&bound| bound == name)
                    .expect("a bound variable"),
            ),
            Term::Nonterminal(name) => Shape::Nonterminal(name),
            Term::Terminal(name) => Shape::Terminal(name),
            Term::Apply(left, right) => {
                Shape::Apply(self.convert(left, scope), self.convert(right, scope))
            }
            Term::Choice(left, right) => {
                Shape::Choice(self.convert(left, scope), self.convert(right, scope))
            }
            Term::Lambda(name, body) => {
                scope.push(name);
                let body = self.convert(body, scope);
                scope.pop();
                Shape::Lambda(body)
            }
        };
        self.add(shape)
    }

    /// Puts closed `values`, outermost first, for the variables that are free under `depth` λs.
    /// Closed terms are not entered, so the recursion is no deeper than a rule.
    fn substitute(&mut self, term: Id, depth: usize, values: &[Id]) -> Id {
        if self.table[term] <= depth {
            return term;
        }
        let shape = match self.shape(term) {
            Shape::Variable(index) => return values[values.len() - 1 - (index - depth)],
            Shape::Apply(left, right) => Shape::Apply(
                self.substitute(left, depth, values),
                self.substitute(right, depth, values),
            ),
            Shape::Choice(left, right) => Shape::Choice(
                self.substitute(left, depth, values),
                self.substitute(right, depth, values),
            ),
            Shape::Lambda(body) => Shape::Lambda(self.substitute(body, depth + 1, values)),
            constant => constant,
        };
        self.add(shape)
    }

    /// Applies `function`, and β-reduces as many arguments as it has λs in front.
    fn call(&mut self, mut function: Id, arguments: &[Id]) -> Id {
        let mut taken = 0;
        while let Shape::Lambda(body) = self.shape(function) {
            function = body;
            taken += 1;
        }
        let head = self.substitute(function, 0, &arguments[..taken]);
        arguments[taken..].iter().fold(head, |function, &argument| {
            self.add(Shape::Apply(function, argument))
        })
    }

    /// Rewrites a closed term of sort `o` at its head.
    pub fn step(&mut self, mut head: Id) -> Step<'a> {
        let mut arguments = Vec::new();
        while let Shape::Apply(function, argument) = self.shape(head) {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        let functions = match self.shape(head) {
            Shape::Terminal(name) => return Step::Node(name, arguments),
            Shape::Nonterminal(name) => self.rules[name].clone(),
            Shape::Choice(left, right) => vec![left, right],
            Shape::Lambda(_) => vec![head],
            Shape::Variable(_) | Shape::Apply(..) => unreachable!("the head of a closed term"),
        };
        Step::Alternatives(
            functions
                .into_iter()
                .map(|function| self.call(function, &arguments))
                .collect(),
        )
    }
}
