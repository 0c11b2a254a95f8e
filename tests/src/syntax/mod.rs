//! Grammars as plain syntax trees with named variables. `Display` prints `.hog` text and `FromStr`
//! reads it.
//!
//! The functions here recurse on terms, so they are for grammars of ordinary depth.

mod parse;
mod sorts;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use itertools::Itertools;

pub use sorts::{Sort, Sorting};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Variable(String),
    Nonterminal(String),
    Terminal(String),
    Apply(Box<Term>, Box<Term>),
    Lambda(String, Box<Term>),
    Choice(Box<Term>, Box<Term>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub name: String,
    pub parameters: Vec<String>,
    pub body: Term,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    /// Every terminal, with its arity.
    pub terminals: BTreeMap<String, usize>,
    pub counted: BTreeSet<String>,
    /// The word after `%expect`.
    pub expect: Option<String>,
    /// The first rule names the start symbol. Rules with one name are alternatives.
    pub rules: Vec<Rule>,
}

impl Term {
    pub fn apply(self, argument: Term) -> Term {
        Term::Apply(Box::new(self), Box::new(argument))
    }

    pub fn or(self, other: Term) -> Term {
        Term::Choice(Box::new(self), Box::new(other))
    }

    /// `fun parameters -> self`.
    pub fn under(self, parameters: &[String]) -> Term {
        parameters.iter().rev().fold(self, |body, name| {
            Term::Lambda(name.clone(), Box::new(body))
        })
    }

    /// This term and all terms within it.
    pub fn subterms(&self) -> Vec<&Term> {
        let mut found = vec![self];
        let mut next = 0;
        while let Some(&term) = found.get(next) {
            match term {
                Term::Apply(left, right) | Term::Choice(left, right) => {
                    found.extend([&**left, &**right])
                }
                Term::Lambda(_, body) => found.push(body),
                _ => {}
            }
            next += 1;
        }
        found
    }
}

impl Grammar {
    /// The nonterminals that the start symbol mentions, directly or not, and itself.
    pub fn reachable(&self) -> BTreeSet<&str> {
        let mut reached = BTreeSet::new();
        let mut pending: Vec<&str> = self
            .rules
            .iter()
            .take(1)
            .map(|rule| rule.name.as_str())
            .collect();
        while let Some(name) = pending.pop() {
            if !reached.insert(name) {
                continue;
            }
            for rule in self.rules.iter().filter(|rule| rule.name == name) {
                for term in rule.body.subterms() {
                    if let Term::Nonterminal(callee) = term {
                        pending.push(callee);
                    }
                }
            }
        }
        reached
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Variable(name) | Term::Nonterminal(name) | Term::Terminal(name) => {
                f.write_str(name)
            }
            Term::Apply(function, argument) => {
                match **function {
                    Term::Lambda(..) | Term::Choice(..) => write!(f, "({function})")?,
                    _ => write!(f, "{function}")?,
                }
                match **argument {
                    Term::Lambda(..) | Term::Choice(..) | Term::Apply(..) => {
                        write!(f, " ({argument})")
                    }
                    _ => write!(f, " {argument}"),
                }
            }
            Term::Lambda(name, body) => match **body {
                // The parentheses spare a reader the question of how far a λ reaches.
                Term::Choice(..) => write!(f, "fun {name} -> ({body})"),
                _ => write!(f, "fun {name} -> {body}"),
            },
            Term::Choice(left, right) => {
                match **left {
                    Term::Lambda(..) => write!(f, "({left})")?,
                    _ => write!(f, "{left}")?,
                }
                match **right {
                    Term::Lambda(..) | Term::Choice(..) => write!(f, " | ({right})"),
                    _ => write!(f, " | {right}"),
                }
            }
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "%terminals")?;
        for (name, arity) in &self.terminals {
            write!(f, " {name}/{arity}")?;
        }
        writeln!(f, ".")?;
        if !self.terminals.keys().eq(&self.counted) {
            writeln!(f, "%count {}.", self.counted.iter().join(" "))?;
        }
        if let Some(claim) = &self.expect {
            writeln!(f, "%expect {claim}.")?;
        }
        for rule in &self.rules {
            let parameters: String = rule
                .parameters
                .iter()
                .map(|name| format!(" {name}"))
                .collect();
            writeln!(f, "{}{parameters} -> {}.", rule.name, rule.body)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_inferred_arities_and_the_counted_set() {
        let grammar: Grammar =
            "# note\n%count a.\nS = T_2' (\\x y -> p y x) + e. T_2' f → f (a e) e."
                .parse()
                .unwrap();
        assert_eq!(
            grammar.to_string(),
            "%terminals a/1 e/0 p/2.\n%count a.\n\
             S -> T_2' (fun x -> fun y -> p y x) | e.\nT_2' f -> f (a e) e.\n"
        );
        assert_eq!(grammar.sorting().unwrap().order, 2);
    }

    #[test]
    fn refuses_bad_grammars() {
        for (text, cause) in [
            ("S -> (e.", "expected `)`"),
            ("S -> F.", "no rule for F"),
            ("S -> F F. F x -> e.", "infinite sort"),
            ("S -> a (a e e).", "sorts clash"),
            ("S x -> x.", "sorts clash"),
            ("%terminals e/0. S -> z.", "undeclared terminal z"),
            ("%count z. S -> e.", "z is counted"),
            ("", "no rules"),
        ] {
            let error = text.parse::<Grammar>().unwrap_err();
            assert!(error.contains(cause), "{text}: {error}");
        }
    }
}
