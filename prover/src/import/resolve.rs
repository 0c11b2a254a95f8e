//! From the text of a word grammar to its rules, stage by stage.

use super::doubts::{self, Style};
use super::fault::{Fault, Result, WARNINGS_SHOWN, refuse};
use super::nonterminals::Nonterminals;
use super::outline::{Name, Outline};
use super::scan::{Kind, Scanner};
use super::spelling::Splitting;
use super::syntax::WordGrammar;
use super::{endings, production};

pub struct Resolved {
    pub grammar: WordGrammar,
    pub warnings: Vec<Fault>,
    /// The place of the first letter in quotes.
    pub first_quotes: Option<usize>,
}

pub fn resolve(text: &str, splitting: Splitting) -> Result<Resolved> {
    let outline = Outline::of(text)?;
    let rules = &outline.rules;
    let nonterminals = &Nonterminals::of(rules, splitting)?;

    let scanner = Scanner {
        nonterminals,
        splitting,
    };
    let mut sides = Vec::new();
    for rule in rules {
        sides.push(scanner.scan(rule)?);
    }
    let mut warnings = endings::settle(&mut sides, splitting)?;

    let style = Style::of(&sides, nonterminals, splitting);
    let mut grammar = WordGrammar {
        nonterminals: nonterminals.names.clone(),
        expect: outline.expect,
        ..WordGrammar::default()
    };
    for (rule, tokens) in rules.iter().zip(&sides) {
        production::add(&mut grammar, rule, tokens, &style)?;
    }
    grammar.start = start_symbol(&outline, nonterminals, &grammar)?;

    doubts::check_habits(rules, &sides, &style)?;
    warnings.extend(doubts::check_indices(rules, &sides)?);
    warnings.extend(unreached(&grammar, nonterminals));

    let first_quoted = sides
        .iter()
        .flatten()
        .find(|token| token.kind == Kind::Quoted);
    Ok(Resolved {
        grammar,
        warnings,
        first_quotes: first_quoted.map(|token| token.at),
    })
}

/// The nonterminal in `%start`, or else that of the first rule.
fn start_symbol(
    outline: &Outline,
    nonterminals: &Nonterminals,
    grammar: &WordGrammar,
) -> Result<usize> {
    let &Name { ref text, at, .. } = outline.start.as_ref().unwrap_or(&outline.rules[0].name);
    let Some(start) = nonterminals.number(text) else {
        refuse!(at, "the start symbol `{text}` has no rule");
    };
    if nonterminals.arity(start) > 0 {
        refuse!(
            at,
            "the start symbol `{text}` has parameters; \
             begin with a rule that calls it, or name another with `%start`"
        );
    }

    let mut own_rules = grammar
        .rules
        .iter()
        .filter(|rule| rule.nonterminal == start);
    if own_rules.all(|rule| rule.pops.is_some()) {
        refuse!(
            at,
            "the start symbol `{text}` has an empty stack, but all its rules pop; begin with a \
             rule that pushes, and leave out the rest of the stack, which is inherited"
        );
    }
    Ok(start)
}

/// Warnings on the nonterminals that the start symbol does not lead to.
fn unreached(grammar: &WordGrammar, nonterminals: &Nonterminals) -> Vec<Fault> {
    let start = &grammar.nonterminals[grammar.start];
    let mut warnings = Vec::new();
    for (rule, is_reached) in nonterminals.first_rules.iter().zip(grammar.reached()) {
        if !is_reached && warnings.len() < WARNINGS_SHOWN {
            let name = &rule.name.text;
            let cause = format!("`{name}` is never reached from the start symbol `{start}`");
            warnings.push(Fault::new(rule.name.at, cause));
        }
    }
    warnings
}
