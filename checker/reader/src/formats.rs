//! What surrounds the rules in each format: directives, sections and declarations.

use super::error::{Fault, bail, ensure};
use super::expectation::Expectation;
use super::lexer::{Kind, Lexer, Token};
use super::names::resolve;
use super::parser::Parser;
use super::source::Format;
use super::syntax::{Declaration, Role, Syntax};
use hopump_kernel::grammar::question;
use hopump_kernel::limits::ARITY;
use std::collections::BTreeSet;

/// The sections of a `.hrs` file that hold its rules, and those that hold its automaton.
const RULES: [&str; 3] = ["%BEGING", "%HORS", "%GRAMMAR"];
const AUTOMATON: [&str; 6] = [
    "%BEGINA",
    "%BEGINR",
    "%BEGINATA",
    "%APT",
    "%TRANSITION",
    "%PRIORITY",
];

const INF_BUILT_IN: [(&str, Declaration); 4] = [
    (
        "a",
        Declaration {
            arity: 1,
            role: Role::Node,
            counted: true,
        },
    ),
    (
        "b",
        Declaration {
            arity: 2,
            role: Role::Choice,
            counted: false,
        },
    ),
    (
        "e",
        Declaration {
            arity: 0,
            role: Role::Node,
            counted: false,
        },
    ),
    (
        "t",
        Declaration {
            arity: 2,
            role: Role::Node,
            counted: false,
        },
    ),
];

/// With `property`, the automaton of a `.hrs` file is going to be read.
pub fn parse(text: &str, property: bool) -> Result<Syntax<'_>, Fault> {
    let mut parser = Parser::new(text)?;
    match parser.syntax.format {
        Format::Hog => parser.hog()?,
        Format::Hrs => parser.hrs(property)?,
        Format::Inf => parser.inf()?,
    }
    resolve(parser.syntax)
}

impl<'a> Parser<'a> {
    fn hog(&mut self) -> Result<(), Fault> {
        while self.lexer.next.kind != Kind::End {
            if self.lexer.next.kind == Kind::Directive {
                self.directive()?
            } else {
                self.rule()?
            }
        }
        Ok(())
    }

    fn directive(&mut self) -> Result<(), Fault> {
        let Token { text, at, .. } = self.lexer.next;
        let mut kinds = question::Kind::ALL.into_iter();
        if let Some(kind) = kinds.find(|kind| kind.name() == &text[1..]) {
            return self.question(kind);
        }
        let wanted = "`%start`, `%count`, `%terminals`, `%expect` or a question such as `%within`";
        self.lexer.pass(
            ["%start", "%count", "%terminals", "%expect"].contains(&text),
            wanted,
        )?;
        match text {
            "%start" if self.syntax.start_name.is_none() => {
                self.syntax.start_name = Some(self.lexer.expect(Kind::Upper, "a nonterminal")?)
            }
            "%expect" if self.syntax.expect.is_none() => {
                let claims =
                    "`finite`, `infinite`, `chain`, `empty`, `nonempty`, `holds` or `violated`";
                self.syntax.expect = Expectation::from_name(self.lexer.next.text);
                self.lexer.pass(self.syntax.expect.is_some(), claims)?;
            }
            "%count" => {
                let count = self.syntax.count.get_or_insert_default();
                while let Some(name) = self.lexer.terminal()? {
                    count.push(name);
                }
            }
            "%terminals" => {
                self.syntax.closed = true;
                while let Some(name) = self.lexer.terminal()? {
                    self.lexer.expect(Kind::Sign('/'), "`/` and an arity")?;
                    let arity = self.lexer.number("an arity", ARITY)?;
                    self.declare(
                        name,
                        Declaration {
                            arity,
                            role: Role::Node,
                            counted: true,
                        },
                    )?;
                }
            }
            _ => bail!(at, "`{text}` is given twice"),
        }
        self.lexer.full_stop()
    }

    /// A pattern may hold full stops, so the last one before the next rule or directive ends it.
    fn question(&mut self, kind: question::Kind) -> Result<(), Fault> {
        let Token { text, at, .. } = self.lexer.advance()?;
        ensure!(
            self.syntax.questions.is_empty(),
            at,
            "`{text}` is a second question; ask one at a time"
        );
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
            self.syntax
                .questions
                .push((kind, start..self.lexer.next.at));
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
            let is_section = closed.is_some() || RULES.contains(&text) || AUTOMATON.contains(&text);
            self.lexer.pass(
                is_section,
                "a section of the .hrs format, such as `%BEGING`",
            )?;
            if AUTOMATON.contains(&text) {
                let start = self.lexer.next.at;
                self.skip_section(None)?;
                let (span, questions) = (start..self.lexer.next.at, &mut self.syntax.questions);
                match text {
                    _ if !property => _ = automaton.insert(text),
                    "%BEGINA" => questions.push((question::Kind::Property, span)),
                    "%BEGINATA" => questions.push((question::Kind::Alternating, span)),
                    "%BEGINR" => self.syntax.ranks.push(span),
                    _ => bail!(
                        at,
                        "`{text}` is part of a parity automaton, and only trivial ones are read"
                    ),
                }
            } else if !RULES.contains(&text) {
                self.skip_section(Some(header))?;
                unknown.insert(text);
            } else if !self.syntax.nodes.is_empty() {
                bail!(at, "`{text}` begins a second section of rules");
            }
            while !matches!(self.lexer.next.kind, Kind::Directive | Kind::End) {
                self.rule()?;
            }
            closed
                .map(|section| self.keyword(&format!("%END{section}")))
                .transpose()?;
        }
        for (names, what) in [
            (automaton, "the automaton"),
            (unknown, "an unknown section"),
        ] {
            let names = Vec::from_iter(names).join(", ");
            self.syntax
                .notes
                .extend((!names.is_empty()).then(|| format!("{what} was skipped: {names}")));
        }
        Ok(())
    }

    /// In an `unknown` section, a sentence with an arrow and a nonterminal could be a rule.
    fn skip_section(&mut self, unknown: Option<Token>) -> Result<(), Fault> {
        let (mut arrow, mut nonterminal, mut head) = (false, false, None);
        while !matches!(self.lexer.next.kind, Kind::Directive | Kind::End) {
            let token = self.lexer.advance()?;
            match token.kind {
                Kind::Lower if unknown.is_none() => {
                    _ = self.syntax.automaton_names.insert(token.text)
                }
                Kind::Arrow | Kind::Sign('←'..='⇿' | '⟰'..='⟿') => {
                    self.syntax.automaton_heads.extend(head.take());
                    arrow = true;
                }
                Kind::Upper => (nonterminal, head) = (true, head.or((!arrow).then_some(token))),
                Kind::Sign('.') => (arrow, nonterminal, head) = (false, false, None),
                _ => {}
            }
            if let Some(Token { text, at, .. }) = unknown.filter(|_| arrow && nonterminal) {
                let advice = "or put it in a comment if it is no part of the grammar";
                let cause = format!("the section `{text}` is unknown, and could hold rules");
                bail!(at, "{cause}; move its rules to `%BEGING`, {advice}");
            }
        }
        Ok(())
    }

    fn inf(&mut self) -> Result<(), Fault> {
        self.syntax.closed = true;
        self.inf_section("Grammar", Self::rule)?;
        if self.lexer.next.kind != Kind::End {
            self.inf_section("Terminals", Self::inf_terminal)?;
        }
        self.lexer.expect(Kind::End, "the end of the file")?;
        for (name, declared) in &mut self.syntax.terminals.entries {
            *declared = declared.or(INF_BUILT_IN
                .iter()
                .find(|it| it.0 == name.text)
                .map(|it| it.1));
        }
        Ok(())
    }

    fn inf_section(
        &mut self,
        title: &str,
        line: fn(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let wanted = format!("the section `{title}.` of the .inf format");
        self.lexer.pass(self.lexer.next.text == title, &wanted)?;
        self.lexer.full_stop()?;
        let ends = |lexer: Lexer| {
            ["End", "Terminals"]
                .iter()
                .any(|word| lexer.at_sentence(word))
        };
        while self.lexer.next.kind != Kind::End && !ends(self.lexer) {
            line(self)?;
        }
        self.keyword("End")?;
        self.lexer.full_stop()
    }

    fn inf_terminal(&mut self) -> Result<(), Fault> {
        let name @ Token { text, at, .. } =
            self.lexer.expect(Kind::Lower, "a terminal or `End.`")?;
        let is_free = INF_BUILT_IN.iter().all(|(built_in, _)| *built_in != text);
        ensure!(
            is_free,
            at,
            "`{text}` is built into the .inf format, and cannot be declared"
        );
        self.lexer.expect(Kind::Arrow, "`->`")?;
        let arity = self.lexer.number("an arity", ARITY)?;
        let all = !self.lexer.sign('+')? && self.lexer.sign('*')?;
        let counted = self.lexer.sign('$')?;
        let role = if all || arity < 2 {
            Role::Node
        } else {
            Role::NodeAboveChoice
        };
        self.declare(
            name,
            Declaration {
                arity,
                role,
                counted,
            },
        )?;
        self.lexer.full_stop()
    }

    fn keyword(&mut self, word: &str) -> Result<(), Fault> {
        self.lexer
            .pass(self.lexer.next.text == word, &format!("`{word}`"))
            .map(drop)
    }

    fn declare(&mut self, name: Token<'a>, declaration: Declaration) -> Result<(), Fault> {
        let terminal = self.syntax.terminals.enter(name);
        let earlier = self.syntax.terminals.entries[terminal]
            .1
            .replace(declaration);
        ensure!(
            earlier.is_none(),
            name.at,
            "the terminal `{}` is declared twice",
            name.text
        );
        Ok(())
    }
}
