//! A reader for `.hog` text, without `%start`.

use std::collections::{BTreeMap, BTreeSet};
use std::str::FromStr;

use super::{Grammar, Rule, Term, sorts};

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

/// The tokens with their line numbers, last first.
fn tokens(text: &str) -> Vec<(usize, &str)> {
    let mut found = Vec::new();
    for (index, line) in text.lines().enumerate() {
        let mut rest = line.trim_start();
        while let Some(first) = rest.chars().next()
            && first != '#'
        {
            let length = if is_name_character(first) {
                rest.find(|character| !is_name_character(character))
                    .unwrap_or(rest.len())
            } else if rest.starts_with("->") {
                2
            } else {
                first.len_utf8()
            };
            let token = match &rest[..length] {
                "=" | "→" => "->",
                "+" => "|",
                "fun" => "\\",
                other => other,
            };
            found.push((index + 1, token));
            rest = rest[length..].trim_start();
        }
    }
    found.reverse();
    found
}

struct Parser<'a> {
    tokens: Vec<(usize, &'a str)>,
    scope: Vec<String>,
}

impl Parser<'_> {
    fn peek(&self) -> &str {
        self.tokens.last().map_or("", |token| token.1)
    }

    fn expected(&self, what: &str) -> String {
        match self.tokens.last() {
            Some((line, token)) => format!("line {line}: expected {what}, found `{token}`"),
            None => format!("expected {what} at the end of the text"),
        }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| next.1 == token).is_some()
    }

    fn require(&mut self, token: &str) -> Result<(), String> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{token}`")))
        }
    }

    fn name(&mut self) -> Result<String, String> {
        if !self.peek().starts_with(is_name_character) {
            return Err(self.expected("a name"));
        }
        let name = self.peek().to_owned();
        self.tokens.pop();
        Ok(name)
    }

    fn names_until(&mut self, end: &str) -> Result<Vec<String>, String> {
        let mut names = Vec::new();
        while !self.eat(end) {
            names.push(self.name()?);
        }
        Ok(names)
    }

    /// `x y -> term`, as in a rule or a λ.
    fn binding(&mut self) -> Result<(Vec<String>, Term), String> {
        let parameters = self.names_until("->")?;
        let outer = self.scope.len();
        self.scope.extend(parameters.iter().cloned());
        let body = self.choice()?;
        self.scope.truncate(outer);
        Ok((parameters, body))
    }

    fn choice(&mut self) -> Result<Term, String> {
        let mut term = self.application()?;
        while self.eat("|") {
            term = term.or(self.application()?);
        }
        Ok(term)
    }

    fn application(&mut self) -> Result<Term, String> {
        let mut term = self.atom()?;
        while !matches!(self.peek(), "" | "." | ")" | "|") {
            term = term.apply(self.atom()?);
        }
        Ok(term)
    }

    fn atom(&mut self) -> Result<Term, String> {
        if self.eat("(") {
            let term = self.choice()?;
            self.require(")")?;
            return Ok(term);
        }
        if self.eat("\\") {
            let (parameters, body) = self.binding()?;
            return Ok(body.under(&parameters));
        }
        let name = self.name()?;
        Ok(if name.starts_with(char::is_uppercase) {
            Term::Nonterminal(name)
        } else if self.scope.contains(&name) {
            Term::Variable(name)
        } else {
            Term::Terminal(name)
        })
    }

    fn arities(&mut self) -> Result<BTreeMap<String, usize>, String> {
        let mut arities = BTreeMap::new();
        while !self.eat(".") {
            let name = self.name()?;
            self.require("/")?;
            let arity = self.peek().parse().map_err(|_| self.expected("an arity"))?;
            self.tokens.pop();
            arities.insert(name, arity);
        }
        Ok(arities)
    }
}

impl FromStr for Grammar {
    type Err = String;

    fn from_str(text: &str) -> Result<Grammar, String> {
        let mut parser = Parser {
            tokens: tokens(text),
            scope: Vec::new(),
        };
        let mut terminals = None;
        let mut counted = None;
        let mut expect = None;
        let mut rules = Vec::new();
        while !parser.tokens.is_empty() {
            if !parser.eat("%") {
                let name = parser.name()?;
                let (parameters, body) = parser.binding()?;
                parser.require(".")?;
                rules.push(Rule {
                    name,
                    parameters,
                    body,
                });
            } else if parser.eat("terminals") {
                terminals = Some(parser.arities()?);
            } else if parser.eat("count") {
                counted = Some(BTreeSet::from_iter(parser.names_until(".")?));
            } else if parser.eat("expect") {
                expect = Some(parser.name()?);
                parser.require(".")?;
            } else {
                return Err(parser.expected("`terminals`, `count` or `expect`"));
            }
        }

        let terminals = sorts::infer(&rules, terminals.as_ref())?.arities;
        let counted = counted.unwrap_or_else(|| terminals.keys().cloned().collect());
        if let Some(name) = counted.iter().find(|name| !terminals.contains_key(*name)) {
            return Err(format!("{name} is counted, but is no terminal"));
        }
        Ok(Grammar {
            terminals,
            counted,
            expect,
            rules,
        })
    }
}
