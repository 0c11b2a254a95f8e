//! A grammar's rules in the notation of `Export.v`. Terms may be deep, so the stack is explicit.

use super::source::{Source, quoted};
use hopump_kernel::grammar::{Equation, Expr, Grammar};
use hopump_kernel::index::{ExprId, NameId};
use std::collections::HashSet;

/// Something that is still to be written.
enum Piece {
    Sign(&'static str),
    Term(ExprId),
    /// A term that needs parentheses, unless it is a bare name.
    Argument(ExprId),
    /// A side of a choice. Coq would take a list that begins with a bare name for one of strings.
    Side(ExprId),
    /// The end of the innermost variable's scope.
    Unbind,
}

struct Rules<'a> {
    grammar: &'a Grammar,
    source: &'a mut Source,
    /// What a new variable must not be called: terminals, and the variables in scope.
    taken: HashSet<String>,
    scope: Vec<String>,
    /// How many names have been made up.
    invented: usize,
    /// What is still to be written, last piece first.
    pieces: Vec<Piece>,
}

/// Writes the items of the list of rules.
pub fn write_rules(source: &mut Source, grammar: &Grammar) {
    let terminals = grammar.terminals.iter();
    let mut rules = Rules {
        grammar,
        source,
        taken: terminals.map(|terminal| terminal.name.clone()).collect(),
        scope: Vec::new(),
        invented: 0,
        pieces: Vec::new(),
    };
    for (position, rule) in grammar.rules.iter().enumerate() {
        if position > 0 {
            rules.source.lines(";");
        }
        rules.source.lines("\n    ");
        rules.rule(rule);
    }
}

impl Rules<'_> {
    fn rule(&mut self, rule: &Equation) {
        let mut body = rule.body;
        let mut parameters = Vec::new();
        while let Expr::Abs(name, _, inner) = self.grammar.terms[body.at()] {
            parameters.push(self.bind(name));
            body = inner;
        }
        self.source.word(&format!("rule_of {}", quoted(&rule.name)));
        self.source.list(parameters);

        self.pieces.push(Piece::Argument(body));
        while let Some(piece) = self.pieces.pop() {
            self.write(piece);
        }
    }

    fn write(&mut self, piece: Piece) {
        match piece {
            Piece::Sign(sign) => self.source.lines(sign),
            Piece::Term(term) => self.term(term),
            Piece::Argument(term) => {
                if !self.is_name(term) {
                    self.source.word("(");
                    self.pieces.push(Piece::Sign(")"));
                }
                self.term(term);
            }
            Piece::Side(term) => {
                if self.is_name(term) {
                    self.source.word("name");
                }
                self.term(term);
            }
            Piece::Unbind => {
                let name = self.scope.pop().expect("a variable has been bound");
                self.taken.remove(&name);
            }
        }
    }

    /// Puts a variable in scope until the pieces that are pushed next have been written.
    fn bind(&mut self, name: NameId) -> String {
        let mut name = self.grammar.names[name.at()].clone();
        while !self.taken.insert(name.clone()) {
            self.invented += 1;
            name = format!("x{}", self.invented);
        }
        self.pieces.push(Piece::Unbind);
        self.scope.push(name.clone());
        quoted(&name)
    }

    /// Whether a term is a variable or a leaf.
    fn is_name(&self, term: ExprId) -> bool {
        let expr = &self.grammar.terms[term.at()];
        matches!(expr, Expr::Var(..) | Expr::Const(..)) && expr.children().next().is_none()
    }

    /// Writes the beginning of a term, and pushes the rest.
    fn term(&mut self, term: ExprId) {
        let grammar = self.grammar;
        match &grammar.terms[term.at()] {
            &Expr::Var(index, _) => {
                let name = &self.scope[self.scope.len() - 1 - index as usize];
                self.source.word(&quoted(name));
            }
            Expr::Nonterminal(nonterminal) => {
                let name = &grammar.rules[nonterminal.at()].name;
                self.source.word(&format!("call {}", quoted(name)));
            }
            Expr::Const(terminal, children) => {
                let name = &grammar.terminals[terminal.at()].name;
                self.source.word(&quoted(name));
                for &child in children.iter().rev() {
                    self.pieces.push(Piece::Argument(child));
                }
            }
            &Expr::App(function, argument) => {
                self.pieces.push(Piece::Argument(argument));
                // A λ at the head needs parentheses too.
                self.pieces.push(match grammar.terms[function.at()] {
                    Expr::Abs(..) => Piece::Argument(function),
                    _ => Piece::Term(function),
                });
            }
            Expr::Choice(sides) => {
                self.source.word("choice [");
                self.pieces.push(Piece::Sign("]"));
                for (position, &side) in sides.iter().enumerate().rev() {
                    self.pieces.push(Piece::Side(side));
                    if position > 0 {
                        self.pieces.push(Piece::Sign(";"));
                    }
                }
            }
            &Expr::Abs(name, _, body) => {
                let name = self.bind(name);
                self.source.word(&format!("lambda {name}"));
                self.pieces.push(Piece::Argument(body));
            }
        }
    }
}
