//! What surrounds the rules in each format: directives, sections and declarations.

use super::error::{Fault, fail};
use super::lexer::{Kind, Token};
use super::names::resolve;
use super::parser::Parser;
use super::source::{Expectation, Format};
use super::syntax::{Declaration, Role, Syntax};
use crate::grammar::question;
use crate::limits::ARITY;
use clap::ValueEnum;
use std::collections::BTreeSet;

/// The sections of a `.hrs` file that hold its rules, and those that hold its automaton.
const RULES: [&str; 3] = ["%BEGING", "%HORS", "%GRAMMAR"];
const AUTOMATON: [&str; 6] = ["%BEGINA", "%BEGINR", "%BEGINATA", "%APT", "%TRANSITION", "%PRIORITY"];

const INF_BUILT_IN: [(&str, Declaration); 4] = [
    ("a", Declaration { arity: 1, role: Role::Node, counted: true }),
    ("b", Declaration { arity: 2, role: Role::Choice, counted: false }),
    ("e", Declaration { arity: 0, role: Role::Node, counted: false }),
    ("t", Declaration { arity: 2, role: Role::Node, counted: false }),
];

/// The directives that can be judged only once the whole file has been seen.
#[derive(Default)]
struct Directives<'a> {
    start: Option<Token<'a>>,
    /// Whether every terminal must be declared.
    closed: bool,
}

/// With `property`, the automaton of a `.hrs` file is going to be read.
pub fn parse(text: &str, property: bool) -> Result<Syntax<'_>, Fault> {
    let mut parser = Parser::new(text)?;
    let Directives { start, closed } = match parser.syntax.format {
        Format::Hog => parser.hog()?,
        Format::Hrs => parser.hrs(property).map(|()| Directives::default())?,
        Format::Inf => parser.inf().map(|()| Directives { start: None, closed: true })?,
    };
    resolve(parser.syntax, start, closed)
}

impl<'a> Parser<'a> {
    fn hog(&mut self) -> Result<Directives<'a>, Fault> {
        let mut directives = Directives::default();
        while self.lexer.next.kind != Kind::End {
            match self.lexer.next.kind {
                Kind::Directive => self.directive(&mut directives)?,
                _ => self.rule()?,
            }
        }
        Ok(directives)
    }

    fn directive(&mut self, directives: &mut Directives<'a>) -> Result<(), Fault> {
        let Token { text, at, .. } = self.lexer.next;
        if let Ok(kind) = question::Kind::from_str(&text[1..], false) {
            return self.question(kind);
        }
        if !["%start", "%count", "%terminals", "%expect"].contains(&text) {
            return self
                .lexer
                .unexpected("`%start`, `%count`, `%terminals`, `%expect` or a question such as `%within`");
        }
        self.lexer.advance()?;
        match text {
            "%start" if directives.start.is_none() => {
                directives.start = Some(self.lexer.expect(Kind::Upper, "a nonterminal")?)
            }
            "%expect" if self.syntax.expect.is_none() => {
                let claims = "`finite`, `infinite`, `chain`, `empty`, `nonempty`, `holds` or `violated`";
                let claim = Expectation::from_str(self.lexer.next.text, false);
                self.syntax.expect = Some(claim.or_else(|_| self.lexer.unexpected(claims))?);
                self.lexer.advance()?;
            }
            "%count" => {
                let count = self.syntax.count.get_or_insert_default();
                while let Some(name) = self.lexer.accept(Kind::Lower)? {
                    count.push(name);
                }
            }
            "%terminals" => {
                directives.closed = true;
                while let Some(name) = self.lexer.accept(Kind::Lower)? {
                    self.lexer.expect(Kind::Sign('/'), "`/` and an arity")?;
                    let arity = self.lexer.number("an arity", ARITY)?;
                    self.declare(name, Declaration { arity, role: Role::Node, counted: true })?;
                }
            }
            _ => return fail(at, format!("`{text}` is given twice")),
        }
        self.lexer.full_stop()
    }

    /// A pattern may hold full stops, so the last one before the next rule or directive ends it.
    fn question(&mut self, kind: question::Kind) -> Result<(), Fault> {
        let Token { text, at, .. } = self.lexer.advance()?;
        if !self.syntax.questions.is_empty() {
            return fail(at, format!("`{text}` is a second question; ask one at a time"));
        }
        let ends = |token: Token| match token.kind {
            Kind::Upper => !kind.has_lines(),
            other => matches!(other, Kind::Directive | Kind::End),
        };
        let (start, mut last) = (self.lexer.next.at, self.lexer);
        while !ends(self.lexer.next) {
            last = self.lexer;
            self.lexer.advance()?;
        }
        if kind.has_lines() {
            self.syntax.questions.push((kind, start..self.lexer.next.at));
            self.keyword("%end")?;
        } else if last.next.kind == Kind::Sign('.') {
            self.syntax.questions.push((kind, start..last.next.at));
            self.lexer = last;
        }
        self.lexer.full_stop()
    }

    /// A section that opens with `%BEGIN…` closes with `%END…`. Any other lasts until the next one.
    fn hrs(&mut self, property: bool) -> Result<(), Fault> {
        let (mut automaton, mut unknown) = (BTreeSet::new(), BTreeSet::new());
        while self.lexer.next.kind != Kind::End {
            let header @ Token { text, at, .. } = self.lexer.next;
            let closed = text.strip_prefix("%BEGIN");
            if closed.is_none() && !RULES.contains(&text) && !AUTOMATON.contains(&text) {
                return self.lexer.unexpected("a section of the .hrs format, such as `%BEGING`");
            }
            self.lexer.advance()?;
            if AUTOMATON.contains(&text) {
                let start = self.lexer.next.at;
                self.skip_section(None)?;
                match (text, start..self.lexer.next.at) {
                    ("%BEGINA", span) if property => {
                        self.syntax.questions.push((question::Kind::Property, span))
                    }
                    ("%BEGINATA", span) if property => {
                        self.syntax.questions.push((question::Kind::Alternating, span))
                    }
                    ("%BEGINR", span) if property => self.syntax.ranks = span,
                    _ if property => {
                        return fail(
                            at,
                            format!("`{text}` is part of a parity automaton, and only trivial ones are read"),
                        );
                    }
                    _ => _ = automaton.insert(text),
                }
            } else if !RULES.contains(&text) {
                self.skip_section(Some(header))?;
                unknown.insert(text);
            } else if !self.syntax.nodes.is_empty() {
                return fail(at, format!("`{text}` begins a second section of rules"));
            }
            while !matches!(self.lexer.next.kind, Kind::Directive | Kind::End) {
                self.rule()?;
            }
            closed.map(|section| self.keyword(&format!("%END{section}"))).transpose()?;
        }
        for (names, what) in [(automaton, "the automaton"), (unknown, "an unknown section")] {
            let names = Vec::from_iter(names).join(", ");
            self.syntax.notes.extend((!names.is_empty()).then(|| format!("{what} was skipped: {names}")));
        }
        Ok(())
    }

    /// In an `unknown` section, a sentence with an arrow and a nonterminal could be a rule.
    fn skip_section(&mut self, unknown: Option<Token>) -> Result<(), Fault> {
        let (mut arrow, mut nonterminal, mut head) = (false, false, None);
        while !matches!(self.lexer.next.kind, Kind::Directive | Kind::End) {
            let token = self.lexer.advance()?;
            match token.kind {
                Kind::Lower if unknown.is_none() => _ = self.syntax.automaton_names.insert(token.text),
                Kind::Arrow | Kind::Sign('←'..='⇿' | '⟰'..='⟿') => {
                    self.syntax.automaton_heads.extend(head.take());
                    arrow = true;
                }
                Kind::Upper => (nonterminal, head) = (true, head.or((!arrow).then_some(token))),
                Kind::Sign('.') => (arrow, nonterminal, head) = (false, false, None),
                _ => {}
            }
            if let Some(Token { text, at, .. }) = unknown.filter(|_| arrow && nonterminal) {
                let advice =
                    "move its rules to `%BEGING`, or put it in a comment if it is no part of the grammar";
                return fail(at, format!("the section `{text}` is unknown, and could hold rules; {advice}"));
            }
        }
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
        while self.lexer.next.kind != Kind::End
            && !["End", "Terminals"].iter().any(|word| self.lexer.at_sentence(word))
        {
            line(self)?;
        }
        self.keyword("End")?;
        self.lexer.full_stop()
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
        let arity = self.lexer.number("an arity", ARITY)?;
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

    fn declare(&mut self, name: Token<'a>, declaration: Declaration) -> Result<(), Fault> {
        let terminal = self.syntax.terminals.enter(name);
        match self.syntax.terminals.entries[terminal].1.replace(declaration) {
            Some(_) => fail(name.at, format!("the terminal `{}` is declared twice", name.text)),
            None => Ok(()),
        }
    }
}
