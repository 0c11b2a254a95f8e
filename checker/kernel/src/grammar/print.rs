//! A grammar as `.hog` text, which reads back as the same grammar up to the names of variables.
//!
//! This shows a user the statement that was checked. No rule uses it.

use super::names::is_variable_name;
use super::question::{Kind, Question};
use super::tables::{Equation, Expr, Grammar};
use crate::index::ExprId;
use std::collections::HashSet;
use std::fmt::{self, Formatter};

impl Kind {
    /// The name of its directive.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Within => "within",
            Kind::Outside => "outside",
            Kind::Automaton => "automaton",
            Kind::Member => "member",
            Kind::Property => "property",
            Kind::Alternating => "alternating",
        }
    }

    /// Whether its text is a list of transitions, which `%end` closes in a `.hog` file.
    pub fn has_lines(self) -> bool {
        match self {
            Kind::Automaton | Kind::Property | Kind::Alternating => true,
            Kind::Within | Kind::Outside | Kind::Member => false,
        }
    }
}

impl Question {
    /// As a `.hog` file has it.
    pub fn directive(&self) -> String {
        let name = self.kind.name();
        let text = &self.text;
        if self.kind.has_lines() {
            format!("%{name}\n{text}\n%end.\n")
        } else {
            format!("%{name} {text}.\n")
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_list(f, "%terminals", &self.alphabet())?;
        if self.terminals.iter().any(|terminal| !terminal.counted) {
            write_list(f, "%count", &self.counted())?;
        }
        if self.start.at() != 0 {
            writeln!(f, "%start {}.", self.rules[self.start.at()].name)?;
        }
        if let Some(question) = &self.question {
            f.write_str(&question.directive())?;
        }
        let mut printer = Printer::new(self);
        for rule in &self.rules {
            printer.rule(rule, f)?;
        }
        Ok(())
    }
}

fn write_list(f: &mut Formatter<'_>, directive: &str, items: &[impl fmt::Display]) -> fmt::Result {
    f.write_str(directive)?;
    for item in items {
        write!(f, " {item}")?;
    }
    writeln!(f, ".")
}

/// What a place in the text can hold without parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Room {
    Name,
    Application,
    Choice,
}

impl Room {
    /// A λ brings its own parentheses, so it fits wherever a name does.
    fn needed_by(expr: &Expr) -> Room {
        match expr {
            Expr::Choice(_) => Room::Choice,
            Expr::App(..) => Room::Application,
            Expr::Const(_, children) if !children.is_empty() => Room::Application,
            Expr::Const(..) | Expr::Var(..) | Expr::Nonterminal(_) | Expr::Abs(..) => Room::Name,
        }
    }
}

enum Piece {
    Text(&'static str),
    Term(ExprId, Room),
    /// Leave only this many variables in scope.
    Unbind(usize),
}

/// Writes rules with a stack of its own, since a term may be nested a million deep.
struct Printer<'a> {
    grammar: &'a Grammar,
    /// How a λ opens: with `fun`, unless a terminal has that name.
    lambda: &'static str,
    /// What a new variable must not be called: terminals, `fun` and the variables in scope.
    taken: HashSet<String>,
    scope: Vec<String>,
    /// How many names of variables have been made up.
    invented: usize,
    /// What is still to be written, last piece first.
    pieces: Vec<Piece>,
}

impl<'a> Printer<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let names = grammar.terminals.iter().map(|terminal| &terminal.name);
        let mut taken: HashSet<String> = names.cloned().collect();
        let lambda = if taken.contains("fun") {
            "(\\"
        } else {
            "(fun "
        };
        taken.insert("fun".into());
        Printer {
            grammar,
            lambda,
            taken,
            scope: Vec::new(),
            invented: 0,
            pieces: Vec::new(),
        }
    }

    fn rule(&mut self, rule: &Equation, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} ", rule.name)?;
        let body = self.bind(rule.body, f)?;
        self.pieces.push(Piece::Term(body, Room::Choice));
        while let Some(piece) = self.pieces.pop() {
            match piece {
                Piece::Text(text) => f.write_str(text)?,
                Piece::Term(term, room) => self.term(term, room, f)?,
                Piece::Unbind(depth) => self.unbind(depth),
            }
        }
        self.unbind(0);
        writeln!(f, ".")
    }

    /// Writes the beginning of a term, and pushes the rest.
    fn term(&mut self, term: ExprId, room: Room, f: &mut Formatter<'_>) -> fmt::Result {
        let grammar = self.grammar;
        let expr = &grammar.terms[term.at()];
        if Room::needed_by(expr) > room {
            f.write_str("(")?;
            self.pieces.push(Piece::Text(")"));
        }
        match expr {
            Expr::Var(index, _) => {
                let level = self.scope.len() - 1 - *index as usize;
                f.write_str(&self.scope[level])?;
            }
            Expr::Nonterminal(nonterminal) => f.write_str(&grammar.rules[nonterminal.at()].name)?,
            Expr::Const(terminal, children) => {
                f.write_str(&grammar.terminals[terminal.at()].name)?;
                for &child in children.iter().rev() {
                    self.push_argument(child);
                }
            }
            Expr::App(function, argument) => {
                self.push_argument(*argument);
                self.pieces.push(Piece::Term(*function, Room::Application));
            }
            Expr::Choice(sides) => {
                for (position, &side) in sides.iter().enumerate().rev() {
                    self.pieces.push(Piece::Term(side, Room::Application));
                    if position > 0 {
                        self.pieces.push(Piece::Text(" | "));
                    }
                }
            }
            Expr::Abs(..) => {
                f.write_str(self.lambda)?;
                self.pieces.push(Piece::Text(")"));
                self.pieces.push(Piece::Unbind(self.scope.len()));
                let body = self.bind(term, f)?;
                self.pieces.push(Piece::Term(body, Room::Choice));
            }
        }
        Ok(())
    }

    fn push_argument(&mut self, argument: ExprId) {
        self.pieces.push(Piece::Term(argument, Room::Name));
        self.pieces.push(Piece::Text(" "));
    }

    /// Writes `x y -> ` for the leading λs of a term, and returns their body.
    fn bind(&mut self, mut term: ExprId, f: &mut Formatter<'_>) -> Result<ExprId, fmt::Error> {
        while let Expr::Abs(name, _, body) = self.grammar.terms[term.at()] {
            // The digest does not cover these names, so they must not change what the text means.
            let mut name = self.grammar.names[name.at()].clone();
            while !is_variable_name(&name) || self.taken.contains(&name) {
                self.invented += 1;
                name = format!("x{}", self.invented);
            }
            write!(f, "{name} ")?;
            self.taken.insert(name.clone());
            self.scope.push(name);
            term = body;
        }
        f.write_str("-> ")?;
        Ok(term)
    }

    fn unbind(&mut self, depth: usize) {
        for name in self.scope.drain(depth..) {
            self.taken.remove(&name);
        }
    }
}
