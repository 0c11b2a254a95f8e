//! The grammar and the automaton of its question, as Coq definitions.

use super::source::{Source, quoted};
use hopump_check::grammar::question::Question;
use hopump_check::grammar::{Equation, Expr, Grammar};
use hopump_check::index::ExprId;
use std::collections::HashSet;

pub fn write(source: &mut Source, grammar: &Grammar) {
    source.lines("\nDefinition G : grammar := {|\n  rules := [");
    let taken = grammar
        .terminals
        .iter()
        .map(|terminal| terminal.name.clone())
        .collect();
    let mut rules = Rules {
        grammar,
        source,
        taken,
        scope: Vec::new(),
        invented: 0,
        pieces: Vec::new(),
    };
    for (position, rule) in grammar.rules.iter().enumerate() {
        rules
            .source
            .lines(if position > 0 { ";\n    " } else { "\n    " });
        rules.rule(rule);
    }
    source.lines(&format!(
        " ];\n  start := {};\n  counted :=",
        quoted(&grammar.rules[grammar.start.at()].name)
    ));
    source.list(
        grammar
            .terminals
            .iter()
            .filter(|it| it.counted)
            .map(|it| quoted(&it.name)),
    );
    source.lines(" |}.\n");
    if let Some(question) = &grammar.question {
        automaton(source, grammar, question);
    }
}

fn automaton(source: &mut Source, grammar: &Grammar, question: &Question) {
    source.lines("\n(** The question as it was asked, and the names of the states 0, 1, ... The theorem is about A. *)\n");
    source.lines("Definition question :=");
    let text = question.text.lines().flat_map(|line| {
        let characters = Vec::from_iter(line.chars());
        Vec::from_iter(
            characters
                .chunks(90)
                .map(|part| quoted(&String::from_iter(part))),
        )
    });
    source.list(
        [quoted(&format!("%{}", question.kind.name()))]
            .into_iter()
            .chain(text),
    );
    source.lines(".\nDefinition states : list string :=");
    source.list(question.states.iter().map(|state| quoted(state)));

    let is_property = question.kind.is_property();
    source.lines(&format!(
        ".\nDefinition A : {} :=",
        if is_property {
            "alternating"
        } else {
            "automaton"
        }
    ));
    source.list(question.transitions.iter().map(|transition| {
        let moves = transition
            .moves
            .iter()
            .map(|(child, state)| match is_property {
                true => format!("({child}, {state})"),
                false => state.to_string(),
            });
        let terminal = quoted(&grammar.terminals[transition.terminal.at()].name);
        format!(
            "({}, {terminal}, [{}])",
            transition.state,
            Vec::from_iter(moves).join("; ")
        )
    }));
    source.lines(".\n");
}

enum Piece {
    Sign(&'static str),
    /// With `true`, it is an argument.
    Term(ExprId, bool),
    /// Coq takes a list that begins with a bare name for one of strings.
    Side(ExprId),
    Unbind,
}

struct Rules<'a> {
    grammar: &'a Grammar,
    source: &'a mut Source,
    /// What a new variable must not be called: terminals, and the variables in scope.
    taken: HashSet<String>,
    scope: Vec<String>,
    invented: usize,
    /// What is still to be written, last piece first.
    pieces: Vec<Piece>,
}

impl Rules<'_> {
    fn rule(&mut self, rule: &Equation) {
        let (mut body, mut parameters) = (rule.body, Vec::new());
        while let Expr::Abs(name, _, inner) = self.grammar.terms[body.at()] {
            parameters.push(self.bind(name.at()));
            body = inner;
        }
        self.source.word(&format!("rule_of {}", quoted(&rule.name)));
        self.source.list(parameters);
        self.pieces.push(Piece::Term(body, true));
        while let Some(piece) = self.pieces.pop() {
            match piece {
                Piece::Sign(sign) => self.source.lines(sign),
                Piece::Term(term, is_argument) => self.term(term, is_argument),
                Piece::Side(term) => {
                    if self.is_name(term) {
                        self.source.word("name");
                    }
                    self.term(term, false);
                }
                Piece::Unbind => self
                    .scope
                    .pop()
                    .into_iter()
                    .for_each(|name| _ = self.taken.remove(&name)),
            }
        }
    }

    /// Puts a variable in scope until the pieces that are pushed next have been written.
    fn bind(&mut self, name: usize) -> String {
        let mut name = self.grammar.names[name].clone();
        while !self.taken.insert(name.clone()) {
            self.invented += 1;
            name = format!("x{}", self.invented);
        }
        self.pieces.push(Piece::Unbind);
        self.scope.push(name.clone());
        quoted(&name)
    }

    fn is_name(&self, term: ExprId) -> bool {
        let expr = &self.grammar.terms[term.at()];
        matches!(expr, Expr::Var(..) | Expr::Const(..)) && expr.children().next().is_none()
    }

    /// Writes the beginning of a term, and pushes the rest.
    fn term(&mut self, term: ExprId, is_argument: bool) {
        let grammar = self.grammar;
        let expr = &grammar.terms[term.at()];
        if is_argument && !self.is_name(term) {
            self.source.word("(");
            self.pieces.push(Piece::Sign(")"));
        }
        match expr {
            Expr::Var(index, _) => self
                .source
                .word(&quoted(&self.scope[self.scope.len() - 1 - *index as usize])),
            Expr::Nonterminal(it) => self
                .source
                .word(&format!("call {}", quoted(&grammar.rules[it.at()].name))),
            Expr::Const(terminal, children) => {
                self.source
                    .word(&quoted(&grammar.terminals[terminal.at()].name));
                self.pieces
                    .extend(children.iter().rev().map(|&child| Piece::Term(child, true)));
            }
            &Expr::App(function, argument) => {
                let is_redex = matches!(grammar.terms[function.at()], Expr::Abs(..));
                self.pieces
                    .extend([Piece::Term(argument, true), Piece::Term(function, is_redex)]);
            }
            Expr::Choice(sides) => {
                self.source.word("choice [");
                self.pieces.push(Piece::Sign("]"));
                let side = |&side: &ExprId| [Piece::Sign(";"), Piece::Side(side)];
                self.pieces
                    .extend(sides.iter().rev().flat_map(side).skip(1));
            }
            &Expr::Abs(name, _, body) => {
                let name = self.bind(name.at());
                self.source.word(&format!("lambda {name}"));
                self.pieces.push(Piece::Term(body, true));
            }
        }
    }
}
