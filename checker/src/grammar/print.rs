//! A grammar as `.hog` text, which reads back as the same grammar up to the names of variables.

use super::{names::is_name, tables::Equation, tables::Expr, tables::Grammar};
use crate::index::ExprId;
use std::collections::HashSet;
use std::fmt::{self, Formatter};

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let declared = self
            .alphabet()
            .into_iter()
            .map(|terminal| format!(" {terminal}"));
        writeln!(f, "%terminals{}.", String::from_iter(declared))?;
        if self.terminals.iter().any(|a| !a.counted) {
            let counted = self.counted().into_iter().map(|name| format!(" {name}"));
            writeln!(f, "%count{}.", String::from_iter(counted))?;
        }
        if self.start.at() != 0 {
            writeln!(f, "%start {}.", self.rules[self.start.at()].name)?;
        }
        self.question
            .iter()
            .try_for_each(|question| f.write_str(&question.directive()))?;
        let mut taken =
            HashSet::from_iter(self.terminals.iter().map(|terminal| terminal.name.clone()));
        let lambda = if taken.insert("fun".into()) {
            "(fun "
        } else {
            "(\\"
        };
        let mut printer = Printer {
            grammar: self,
            lambda,
            taken,
            scope: vec![],
            invented: 0,
            pieces: vec![],
        };
        self.rules.iter().try_for_each(|rule| printer.rule(rule, f))
    }
}

/// What a place in the text can hold without parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Room {
    Name,
    Application,
    Choice,
}

enum Piece {
    Text(&'static str),
    Term(ExprId, Room),
    /// Leave only this many variables in scope.
    Unbind(usize),
}

struct Printer<'a> {
    grammar: &'a Grammar,
    lambda: &'static str,
    /// What a new variable must not be called: terminals, `fun` and the variables in scope.
    taken: HashSet<String>,
    scope: Vec<String>,
    invented: usize,
    /// What is still to be written, last piece first.
    pieces: Vec<Piece>,
}

impl Printer<'_> {
    fn rule(&mut self, rule: &Equation, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} ", rule.name)?;
        let body = self.bind(rule.body, f)?;
        self.pieces.extend([
            Piece::Text(".\n"),
            Piece::Unbind(0),
            Piece::Term(body, Room::Choice),
        ]);
        while let Some(piece) = self.pieces.pop() {
            match piece {
                Piece::Text(text) => f.write_str(text)?,
                Piece::Term(term, room) => self.term(term, room, f)?,
                Piece::Unbind(depth) => self
                    .scope
                    .drain(depth..)
                    .for_each(|it| _ = self.taken.remove(&it)),
            }
        }
        Ok(())
    }

    /// Writes the beginning of a term, and pushes the rest.
    fn term(&mut self, term: ExprId, room: Room, f: &mut Formatter<'_>) -> fmt::Result {
        let (grammar, pieces) = (self.grammar, &mut self.pieces);
        let expr = &grammar.terms[term.at()];
        let needs = match expr {
            Expr::Choice(_) => Room::Choice,
            Expr::App(..) => Room::Application,
            Expr::Const(_, children) if !children.is_empty() => Room::Application,
            _ => Room::Name,
        };
        if needs > room {
            f.write_str("(")?;
            pieces.push(Piece::Text(")"));
        }
        let argument = |&term: &ExprId| [Piece::Term(term, Room::Name), Piece::Text(" ")];
        match expr {
            Expr::Var(index, _) => {
                f.write_str(&self.scope[self.scope.len() - 1 - *index as usize])?
            }
            Expr::Nonterminal(nonterminal) => f.write_str(&grammar.rules[nonterminal.at()].name)?,
            Expr::Const(terminal, children) => {
                f.write_str(&grammar.terminals[terminal.at()].name)?;
                pieces.extend(children.iter().rev().flat_map(argument));
            }
            Expr::App(function, last) => {
                pieces.extend(argument(last));
                pieces.push(Piece::Term(*function, Room::Application));
            }
            Expr::Choice(sides) => {
                let side =
                    |&term: &ExprId| [Piece::Text(" | "), Piece::Term(term, Room::Application)];
                pieces.extend(sides.iter().rev().flat_map(side).skip(1));
            }
            Expr::Abs(..) => {
                f.write_str(self.lambda)?;
                pieces.extend([Piece::Text(")"), Piece::Unbind(self.scope.len())]);
                let body = self.bind(term, f)?;
                self.pieces.push(Piece::Term(body, Room::Choice));
            }
        }
        Ok(())
    }

    /// Writes `x y -> ` for the leading λs of a term, and returns their body.
    fn bind(&mut self, mut term: ExprId, f: &mut Formatter<'_>) -> Result<ExprId, fmt::Error> {
        while let Expr::Abs(name, _, body) = self.grammar.terms[term.at()] {
            // The digest does not cover these names, so they must not change what the text means.
            let mut name = self.grammar.names[name.at()].clone();
            while !is_name(&name, false) || !self.taken.insert(name.clone()) {
                self.invented += 1;
                name = format!("x{}", self.invented);
            }
            write!(f, "{name} ")?;
            self.scope.push(name);
            term = body;
        }
        f.write_str("-> ").map(|()| term)
    }
}
