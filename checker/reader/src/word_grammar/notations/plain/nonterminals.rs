//! What the left sides of all rules say together: which names are nonterminals, and of what kind.

use super::outline::{Name, Rule};
use super::spelling::{Splitting, has_several_characters};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::names::Names;
use hopump_kernel::limits::ARITY;
use std::iter;

pub struct Nonterminals {
    names: Names,
    shapes: Vec<Shape>,
    /// Whether the left side of any rule has brackets.
    pub any_pops: bool,
}

/// What the first rule of a nonterminal says. Its other rules agree in arity and in spelling.
struct Shape {
    is_angled: bool,
    is_macro: bool,
    arity: usize,
}

impl Nonterminals {
    pub fn of(rules: &[Rule], splitting: Splitting) -> Result<Self> {
        let mut names = Names::default();
        let mut shapes = Vec::new();
        for rule in rules {
            let number = names.enter(&rule.name.text);
            if number == shapes.len() {
                shapes.push(Shape {
                    is_angled: rule.name.is_angled,
                    is_macro: rule.parameters.is_some(),
                    arity: rule.arity(),
                });
            }
            check_left_side(rule, &shapes[number])?;
            if splitting.is_by_character() {
                check_single_characters(rule)?;
            }
        }

        let any_pops = rules.iter().any(|rule| rule.brackets.is_some());
        Ok(Nonterminals {
            names,
            shapes,
            any_pops,
        })
    }

    pub fn count(&self) -> usize {
        self.shapes.len()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.names.number(name)
    }

    /// The number of the nonterminal on the left of a rule.
    pub fn of_rule(&self, rule: &Rule) -> usize {
        let number = self.number(&rule.name.text);
        number.expect("each left side has been entered")
    }

    pub fn is_macro(&self, name: &str) -> bool {
        self.number(name)
            .is_some_and(|number| self.shapes[number].is_macro)
    }

    pub fn is_angled(&self, number: usize) -> bool {
        self.shapes[number].is_angled
    }

    pub fn arity(&self, number: usize) -> usize {
        self.shapes[number].arity
    }
}

fn check_left_side(rule: &Rule, first: &Shape) -> Result<()> {
    let Name {
        ref text,
        at,
        is_angled,
    } = rule.name;
    if is_angled != first.is_angled {
        refuse!(
            at,
            "both `{text}` and `<{text}>` have rules; write one name in one way, or rename one"
        );
    }

    let arity = rule.arity();
    let first_arity = first.arity;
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
