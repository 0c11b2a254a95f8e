//! The three formats. They share rules and terms, and differ in what surrounds them.

use super::error::{Fault, fail};
use super::lexer::{Kind, Lexer, Token};
use super::source::{Expect, Format};
use super::syntax::{Declaration, Node, Role, Shape, Syntax, Table};
use crate::limits::{ARITY, GRAMMAR_NODES};
use std::collections::HashMap;

const INF_BUILT_IN: [(&str, Declaration); 4] = [
    ("a", Declaration { arity: 1, role: Role::Node, counted: true }),
    ("b", Declaration { arity: 2, role: Role::Choice, counted: false }),
    ("e", Declaration { arity: 0, role: Role::Node, counted: false }),
    ("t", Declaration { arity: 2, role: Role::Node, counted: false }),
];

struct Parser<'a> {
    lexer: Lexer<'a>,
    syntax: Syntax<'a>,
    /// For each name, the variables in scope that have it, innermost last.
    scope: HashMap<&'a str, Vec<usize>>,
    start: Option<Token<'a>>,
    /// Whether every terminal must be declared.
    closed: bool,
}

/// A term that has begun and not yet ended.
#[derive(Default)]
struct Frame<'a> {
    /// The place of its opening parenthesis. Without one, it ends where the term around it ends.
    parenthesis: Option<usize>,
    parameters: Vec<(Token<'a>, usize)>,
    /// The sides of a choice before the current one.
    sides: Vec<usize>,
    current: Option<usize>,
}

pub fn parse(text: &str) -> Result<Syntax<'_>, Fault> {
    let lexer = Lexer::new(text)?;
    let format = lexer.format;
    let syntax = Syntax {
        format,
        nodes: Vec::new(),
        variables: 0,
        nonterminals: Table::default(),
        terminals: Table::default(),
        start: 0,
        count: None,
        expect: None,
        notes: Vec::new(),
    };
    let mut parser =
        Parser { lexer, syntax, scope: HashMap::new(), start: None, closed: format == Format::Inf };
    match format {
        Format::Hog => parser.hog()?,
        Format::Hrs => parser.hrs()?,
        Format::Inf => parser.inf()?,
    }
    parser.resolve()
}

impl<'a> Parser<'a> {
    fn hog(&mut self) -> Result<(), Fault> {
        while self.lexer.next.kind != Kind::End {
            match self.lexer.next.kind {
                Kind::Directive => self.directive()?,
                _ => self.rule()?,
            }
        }
        Ok(())
    }

    fn directive(&mut self) -> Result<(), Fault> {
        let Token { text, at, .. } = self.lexer.next;
        if !["%start", "%count", "%terminals", "%expect"].contains(&text) {
            return self.lexer.unexpected("`%start`, `%count`, `%terminals` or `%expect`");
        }
        self.lexer.advance()?;
        match text {
            "%start" if self.start.is_none() => {
                self.start = Some(self.lexer.expect(Kind::Upper, "a nonterminal")?)
            }
            "%expect" if self.syntax.expect.is_none() => {
                self.syntax.expect = Some(match self.lexer.next.text {
                    "finite" => Expect::Finite,
                    "infinite" => Expect::Infinite,
                    "chain" => Expect::Chain,
                    _ => return self.lexer.unexpected("`finite`, `infinite` or `chain`"),
                });
                self.lexer.advance()?;
            }
            "%count" => {
                let count = self.syntax.count.get_or_insert_default();
                while let Some(name) = self.lexer.accept(Kind::Lower)? {
                    count.push(name);
                }
            }
            "%terminals" => {
                self.closed = true;
                while let Some(name) = self.lexer.accept(Kind::Lower)? {
                    self.lexer.expect(Kind::Sign('/'), "`/` and an arity")?;
                    let arity = self.arity()?;
                    self.declare(name, Declaration { arity, role: Role::Node, counted: true })?;
                }
            }
            _ => return fail(at, format!("`{text}` is given twice")),
        }
        self.lexer.full_stop()
    }

    fn hrs(&mut self) -> Result<(), Fault> {
        let mut skipped = false;
        while self.lexer.next.kind != Kind::End {
            let Token { text: begin, at, .. } = self.lexer.next;
            let Some(section) = begin.strip_prefix("%BEGIN") else {
                return self.lexer.unexpected("a section of the .hrs format, such as `%BEGING`");
            };
            if section == "G" && !self.syntax.nodes.is_empty() {
                return fail(at, "`%BEGING` is given twice");
            }
            skipped |= section != "G";
            self.lexer.advance()?;
            while !matches!(self.lexer.next.kind, Kind::Directive | Kind::End) {
                if section == "G" { self.rule()? } else { self.lexer.advance().map(drop)? }
            }
            self.keyword(&format!("%END{section}"))?;
        }
        self.syntax.notes.extend(skipped.then(|| "the automaton sections were skipped".into()));
        Ok(())
    }

    fn inf(&mut self) -> Result<(), Fault> {
        self.inf_section("Grammar", Self::rule)?;
        if self.lexer.next.kind != Kind::End {
            self.inf_section("Terminals", Self::inf_terminal)?;
        }
        self.lexer.expect(Kind::End, "the end of the file")?;
        for (name, declaration) in INF_BUILT_IN {
            if let Some(used) = self.syntax.terminals.find(name) {
                self.syntax.terminals.entries[used].1 = Some(declaration);
            }
        }
        Ok(())
    }

    fn inf_section(&mut self, title: &str, line: fn(&mut Self) -> Result<(), Fault>) -> Result<(), Fault> {
        if self.lexer.next.text != title {
            return self.lexer.unexpected(&format!("the section `{title}.` of the .inf format"));
        }
        self.lexer.advance()?;
        self.lexer.full_stop()?;
        while self.lexer.next.kind != Kind::End && !self.at_inf_keyword() {
            line(self)?;
        }
        self.keyword("End")?;
        self.lexer.full_stop()
    }

    fn at_inf_keyword(&self) -> bool {
        self.syntax.format == Format::Inf && matches!(self.lexer.next.text, "End" | "Terminals")
    }

    fn inf_terminal(&mut self) -> Result<(), Fault> {
        let name = self.lexer.expect(Kind::Lower, "a terminal or `End.`")?;
        if INF_BUILT_IN.iter().any(|(built_in, _)| *built_in == name.text) {
            return fail(
                name.at,
                format!("`{}` is built into the .inf format, and cannot be declared", name.text),
            );
        }
        self.lexer.expect(Kind::Arrow, "`->`")?;
        let arity = self.arity()?;
        let all =
            self.lexer.accept(Kind::Sign('+'))?.is_none() && self.lexer.accept(Kind::Sign('*'))?.is_some();
        let counted = self.lexer.accept(Kind::Sign('$'))?.is_some();
        let role = if all || arity < 2 { Role::Node } else { Role::NodeAboveChoice };
        self.declare(name, Declaration { arity, role, counted })?;
        self.lexer.full_stop()
    }

    fn keyword(&mut self, word: &str) -> Result<(), Fault> {
        match self.lexer.next.text == word {
            true => self.lexer.advance().map(drop),
            false => self.lexer.unexpected(&format!("`{word}`")),
        }
    }

    fn arity(&mut self) -> Result<u32, Fault> {
        let Token { text, at, .. } = self.lexer.expect(Kind::Number, "an arity")?;
        match text.parse() {
            Ok(arity) if arity <= ARITY => Ok(arity),
            _ => fail(at, format!("expected a number up to the arity limit of {ARITY}, found `{text}`")),
        }
    }

    fn declare(&mut self, name: Token<'a>, declaration: Declaration) -> Result<(), Fault> {
        let terminal = self.syntax.terminals.enter(name);
        match self.syntax.terminals.entries[terminal].1.replace(declaration) {
            Some(_) => fail(name.at, format!("the terminal `{}` is declared twice", name.text)),
            None => Ok(()),
        }
    }

    fn rule(&mut self) -> Result<(), Fault> {
        if let Token { kind: Kind::Lower, text, at } = self.lexer.next {
            return fail(
                at,
                format!("a rule's name must begin with a capital letter, but `{text}` is lower-case"),
            );
        }
        let name = self.lexer.expect(Kind::Upper, "a rule")?;
        let parameters = self.parameters()?;
        self.lexer.expect(Kind::Arrow, "a lower-case parameter or `->`")?;
        let body = self.right_side(name, Frame { parameters, ..Frame::default() })?;
        let nonterminal = self.syntax.nonterminals.enter(name);
        self.syntax.nonterminals.entries[nonterminal].1.push(body);
        Ok(())
    }

    /// Reads a list of variables, and brings them into scope.
    fn parameters(&mut self) -> Result<Vec<(Token<'a>, usize)>, Fault> {
        let first = self.syntax.variables;
        let mut parameters = Vec::new();
        while let Some(name) = self.lexer.accept(Kind::Lower)? {
            let bound = self.scope.entry(name.text).or_default();
            if name.text != "_" && bound.last().is_some_and(|&other| other >= first) {
                return fail(name.at, format!("the parameter `{}` is named twice", name.text));
            }
            bound.push(self.syntax.variables);
            parameters.push((name, self.syntax.variables));
            self.syntax.variables += 1;
        }
        Ok(parameters)
    }

    /// Reads a term and its full stop.
    fn right_side(&mut self, rule: Token<'a>, mut frame: Frame<'a>) -> Result<usize, Fault> {
        let mut outer = Vec::new();
        loop {
            let Token { kind, text, at } = self.lexer.next;
            if outer.len() > GRAMMAR_NODES {
                return fail(at, format!("this term is over the nesting limit of {GRAMMAR_NODES}"));
            }
            match kind {
                _ if self.at_lambda() => outer.push(std::mem::replace(&mut frame, self.lambda()?)),
                Kind::Lower if self.syntax.format == Format::Hrs && matches!(text, "_case" | "_dcons") => {
                    return fail(at, format!("`{text}` is not supported: encode data as functions"));
                }
                Kind::Upper | Kind::Lower if !self.at_inf_keyword() => {
                    let name = self.name()?;
                    self.apply(&mut frame, name);
                }
                Kind::Sign('(') => {
                    self.lexer.advance()?;
                    outer.push(std::mem::replace(
                        &mut frame,
                        Frame { parenthesis: Some(at), ..Frame::default() },
                    ));
                }
                Kind::Sign('|' | '+') if self.syntax.format == Format::Hog && frame.current.is_some() => {
                    self.lexer.advance()?;
                    frame.sides.extend(frame.current.take());
                }
                Kind::Sign(')' | '.') => {
                    let parenthesis = frame.parenthesis;
                    let term = self.close(frame)?;
                    match (parenthesis, outer.pop()) {
                        (Some(open), _) if text == "." => return fail(open, "this `(` is never closed"),
                        (_, None) if text == ")" => return fail(at, "this `)` has no `(` to match"),
                        (_, None) => return self.lexer.advance().map(|_| term),
                        (_, Some(around)) => frame = around,
                    }
                    if parenthesis.is_some() {
                        self.lexer.advance()?;
                    }
                    self.apply(&mut frame, term);
                }
                _ if frame.current.is_none() => return self.lexer.unexpected("a term"),
                Kind::Sign(_) | Kind::Number => return self.lexer.unexpected("a term or a full stop"),
                _ if text == "%" => return self.lexer.unexpected("a term or a full stop"),
                Kind::Arrow if self.lexer.last_line_end <= rule.at || frame.parenthesis.is_some() => {
                    let cause = format!("a full stop, a `)` or `{}` is missing before it", self.fun());
                    return fail(at, format!("unexpected `{text}` inside a term: {cause}"));
                }
                _ => {
                    // By the time of its arrow, the next rule's head has been taken for arguments.
                    let at = if kind == Kind::Arrow { self.lexer.last_line_end } else { self.lexer.last_end };
                    return fail(
                        at,
                        format!("missing full stop `.` at the end of the rule for `{}`", rule.text),
                    );
                }
            }
        }
    }

    fn fun(&self) -> &'static str {
        if self.syntax.format == Format::Hrs { "_fun" } else { "fun" }
    }

    fn at_lambda(&self) -> bool {
        // A .hrs file may have a terminal `fun`. Its .hog form declares it, and writes λ as `\`.
        self.lexer.next.kind == Kind::Sign('λ')
            || self.lexer.next.text == self.fun() && self.syntax.terminals.find(self.fun()).is_none()
    }

    fn lambda(&mut self) -> Result<Frame<'a>, Fault> {
        let keyword = self.lexer.advance()?;
        let parameters = self.parameters()?;
        if parameters.is_empty() {
            return self.lexer.unexpected(&format!("a variable after `{}`", keyword.text));
        }
        if keyword.kind == Kind::Lower || self.lexer.accept(Kind::Sign('.'))?.is_none() {
            self.lexer.expect(Kind::Arrow, "a variable or `->`")?;
        }
        Ok(Frame { parameters, ..Frame::default() })
    }

    fn name(&mut self) -> Result<usize, Fault> {
        let name = self.lexer.advance()?;
        let shape = match (name.kind, self.scope.get(name.text).and_then(|bound| bound.last())) {
            // Its rules may come later, so `resolve` fills in the number.
            (Kind::Upper, _) => Shape::Nonterminal(0),
            (_, Some(&variable)) => Shape::Variable(variable),
            (_, None) => Shape::Terminal(self.syntax.terminals.enter(name)),
        };
        Ok(self.node(shape, name.text, name.at))
    }

    fn node(&mut self, shape: Shape, name: &'a str, at: usize) -> usize {
        self.syntax.nodes.push(Node { shape, name, at });
        self.syntax.nodes.len() - 1
    }

    fn apply(&mut self, frame: &mut Frame<'a>, argument: usize) {
        let Some(function) = frame.current else {
            frame.current = Some(argument);
            return;
        };
        match &mut self.syntax.nodes[function] {
            Node { shape: Shape::App(_, arguments), .. } => arguments.push(argument),
            &mut Node { at, .. } => {
                frame.current = Some(self.node(Shape::App(function, vec![argument]), "", at))
            }
        }
    }

    fn close(&mut self, mut frame: Frame<'a>) -> Result<usize, Fault> {
        let Some(mut term) = frame.current else {
            return self.lexer.unexpected("a term");
        };
        if let Some(&first) = frame.sides.first() {
            frame.sides.push(term);
            term = self.node(Shape::Choice(frame.sides), "", self.syntax.nodes[first].at);
        }
        for (name, variable) in frame.parameters.into_iter().rev() {
            self.scope.entry(name.text).or_default().pop();
            term = self.node(Shape::Abs(variable, term), name.text, name.at);
        }
        Ok(term)
    }

    /// Checks the names that could not be checked before the whole file was seen.
    fn resolve(mut self) -> Result<Syntax<'a>, Fault> {
        let Syntax { nodes, nonterminals, terminals, start, .. } = &mut self.syntax;
        if nodes.is_empty() {
            return fail(0, "the grammar has no rules");
        }
        let defined = |name: &str, at: usize| match nonterminals.find(name) {
            Some(nonterminal) => Ok(nonterminal),
            None => fail(at, format!("the nonterminal `{name}` is undefined{}", nonterminals.suggest(name))),
        };
        if let Some(name) = self.start {
            *start = defined(name.text, name.at)?;
        }
        for node in nodes {
            if let Shape::Nonterminal(nonterminal) = &mut node.shape {
                *nonterminal = defined(node.name, node.at)?;
            }
        }
        if self.closed
            && let Some((name, _)) = terminals.entries.iter().find(|(_, declared)| declared.is_none())
        {
            let mut declared = Table::<()>::default();
            for (name, _) in terminals.entries.iter().filter(|(_, declared)| declared.is_some()) {
                declared.enter(*name);
            }
            let hint = declared.suggest(name.text);
            return fail(
                name.at,
                format!("`{}` is neither a variable nor a declared terminal{hint}", name.text),
            );
        }
        Ok(self.syntax)
    }
}
