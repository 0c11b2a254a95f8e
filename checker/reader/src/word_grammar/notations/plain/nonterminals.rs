//! What the left sides of all rules say together: which names are nonterminals, and of what kind.

use super::outline::{Name, Rule};
use super::spelling::{Splitting, has_several_characters};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::names::Names;
use hopump_kernel::limits::ARITY;
use std::iter;

pub struct Nonterminals<'a> {
    pub names: Names,
    /// The first rule of each. Its other rules agree with this one in arity and in spelling.
    pub first_rules: Vec<&'a Rule<'a>>,
    /// Whether any rule pops an index.
    pub any_pops: bool,
}

impl<'a> Nonterminals<'a> {
    pub fn of(rules: &'a [Rule<'a>], splitting: Splitting) -> Result<Self> {
        let mut names = Names::default();
        let mut first_rules = Vec::new();
        for rule in rules {
            let number = names.enter(&rule.name.text);
            if number == first_rules.len() {
                first_rules.push(rule);
            }
            check_left_side(rule, first_rules[number])?;
            if splitting.is_by_character() {
                check_single_characters(rule)?;
            }
        }

        let any_pops = rules.iter().any(|rule| rule.pops.is_some());
        Ok(Nonterminals {
            names,
            first_rules,
            any_pops,
        })
    }

    pub fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.names.number(name)
    }

    pub fn is_macro(&self, name: &str) -> bool {
        self.number(name)
            .is_some_and(|number| self.first_rules[number].parameters.is_some())
    }

    pub fn arity(&self, number: usize) -> usize {
        self.first_rules[number].arity()
    }
}

/// `first` is the first rule for the same nonterminal.
fn check_left_side(rule: &Rule, first: &Rule) -> Result<()> {
    let Name {
        ref text,
        at,
        is_angled,
    } = rule.name;
    if is_angled != first.name.is_angled {
        refuse!(
            at,
            "both `{text}` and `<{text}>` have rules; write one name in one way, or rename one"
        );
    }

    let arity = rule.arity();
    let first_arity = first.arity();
    if arity != first_arity {
        refuse!(
            at,
            "`{text}` has arity {arity} here, but {first_arity} in its first rule"
        );
    }
    // The translation adds one parameter, for the rest of the word.
    if arity >= ARITY as usize {
        refuse!(at, "`{text}` is over the limit on arity ({ARITY})");
    }
    Ok(())
}

/// Under `--letters`, a bare name of several characters could never be used on a right side.
fn check_single_characters(rule: &Rule) -> Result<()> {
    for name in iter::once(&rule.name).chain(rule.parameters()) {
        let text = &name.text;
        if !name.is_angled && has_several_characters(text.trim_end_matches('\'')) {
            refuse!(
                name.at,
                "with --letters each character is a symbol, so write `{text}` as `<{text}>` \
                 throughout if it is one name. A rule has one nonterminal on its left, and pops \
                 an index as in `A[g]`"
            );
        }
    }
    Ok(())
}
