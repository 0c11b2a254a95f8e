//! Doubts about the indices of an indexed grammar: `[gf]` may be two, and some can have no effect.

use crate::word_grammar::fault::{Fault, Result, WARNINGS_SHOWN, refuse};
use crate::word_grammar::notations::plain::outline::Rule;
use crate::word_grammar::notations::plain::scan::{Kind, Token};
use crate::word_grammar::notations::plain::spelling::characters;
use hopump_kernel::hashing::HashSet;

/// An index where it is written.
#[derive(Clone, Copy)]
struct Occurrence<'a> {
    index: &'a str,
    at: usize,
}

/// The indices that some rule pushes, and those that some rule pops.
struct Indices<'a> {
    pushed: HashSet<&'a str>,
    popped: HashSet<&'a str>,
}

/// Refuses an index that looks like several, and gives warnings on those that can have no effect.
/// `sides` has the tokens of each rule.
pub fn check_indices(rules: &[Rule], sides: &[Vec<Token>]) -> Result<Vec<Fault>> {
    let pushes: Vec<Occurrence> = sides.iter().flat_map(|side| pushes_in(side)).collect();
    let pops: Vec<Occurrence> = rules.iter().filter_map(pop_of).collect();
    let indices = Indices {
        pushed: pushes.iter().map(|push| push.index).collect(),
        popped: pops.iter().map(|pop| pop.index).collect(),
    };

    for (rule, tokens) in rules.iter().zip(sides) {
        for Occurrence { index, at } in pop_of(rule).into_iter().chain(pushes_in(tokens)) {
            if indices.may_be_several(index, rule) {
                refuse!(
                    at,
                    "`[{index}]` may be one index or several; push one index in each rule, and \
                     leave out the rest of the stack, which is inherited. If it is one, rename it"
                );
            }
        }
    }

    let mut warnings = Vec::new();
    for &Occurrence { index, at } in &pops {
        if !indices.pushed.contains(index) && warnings.len() < WARNINGS_SHOWN {
            let cause = format!("no rule pushes `{index}`, so this rule is never used");
            warnings.push(Fault::new(at, cause));
        }
    }
    if pops.is_empty()
        && let Some(&Occurrence { index, at }) = pushes.first()
    {
        let cause = format!(
            "`[{index}]` pushes an index, but no rule pops one; as letters, brackets need quotes"
        );
        warnings.push(Fault::new(at, cause));
    }
    Ok(warnings)
}

fn pushes_in(tokens: &[Token]) -> impl Iterator<Item = Occurrence<'_>> {
    let indices = tokens.iter().filter(|token| token.kind == Kind::Index);
    indices.map(|token| Occurrence {
        index: &token.text,
        at: token.at,
    })
}

fn pop_of<'a>(rule: &'a Rule) -> Option<Occurrence<'a>> {
    let index = rule.pops.as_deref()?;
    Some(Occurrence {
        index,
        at: rule.name.at,
    })
}

impl Indices<'_> {
    fn contains(&self, index: &str) -> bool {
        self.pushed.contains(index) || self.popped.contains(index)
    }

    /// Whether an index in this rule looks like several that are run together.
    fn may_be_several(&self, index: &str, rule: &Rule) -> bool {
        let after_letter = index.strip_prefix(char::is_alphabetic);
        // In `A[f] -> B[gf]`, the writer may mean to push g on top of f.
        let extends_popped = after_letter.is_some() && after_letter == rule.pops.as_deref();

        let is_one_letter = after_letter == Some("");
        let has_effect = self.pushed.contains(index) && self.popped.contains(index);
        let is_made_of_indices = characters(index).all(|character| self.contains(character));
        extends_popped || (is_made_of_indices && !is_one_letter && !has_effect)
    }
}
