//! Brackets that hold one index each. `[gf]` may be two, and some indices can have no effect.

use super::mark::Mark;
use crate::word_grammar::fault::{Fault, Result, WARNINGS_SHOWN, refuse};
use crate::word_grammar::notations::plain::outline::Rule;
use crate::word_grammar::notations::plain::scan::{Kind, Token};
use crate::word_grammar::notations::plain::spelling::{characters, plain};
use crate::word_grammar::tree::EMPTY_STACK;
use crate::words::EMPTY_WORDS;
use hopump_kernel::hashing::HashSet;

/// In an index, these suggest several indices, or a name for the rest of the stack.
const NOT_IN_INDEX: &str = ".,·…σ[]()<>|*\"";

/// A message quotes this many characters of a bad index.
const SHOWN_CHARACTERS: usize = 40;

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

/// Takes all that is in brackets for one index. `sides` has the tokens of each rule.
pub fn read(rules: &mut [Rule], sides: &mut [Vec<Token>]) -> Result<()> {
    for (rule, tokens) in rules.iter_mut().zip(&mut *sides) {
        if let Some(brackets) = rule.brackets {
            rule.pops = Some(index(brackets.text, brackets.at)?);
        }
        for token in tokens.iter_mut().filter(|it| it.kind == Kind::Index) {
            token.text = index(&token.text, token.at)?;
        }
    }
    check_several(rules, sides)
}

fn index(name: &str, at: usize) -> Result<String> {
    if name.contains(['=', '?']) {
        refuse!(
            at,
            "`[{name:.SHOWN_CHARACTERS$}]` is no index; features are not read"
        );
    }
    if name.is_empty() || EMPTY_WORDS.contains(&name) {
        refuse!(
            at,
            "`[{name}]` is the empty stack only if all rules write the rest of the stack, as in \
             `T[gσ] -> a T[σ]`; write them so, or push an index of your own first and pop it here. \
             If the brackets are part of a word, put them in quotes"
        );
    }
    if name.contains(|c: char| c.is_whitespace() || NOT_IN_INDEX.contains(c)) {
        refuse!(
            at,
            "`[{name:.SHOWN_CHARACTERS$}]` is not one index. Write `T[g]` to push or pop g, or \
             `T[gσ]` if both sides of the rules have σ for the rest of the stack. Push a second \
             index in a rule of its own. If the brackets are part of a word, put them in quotes"
        );
    }
    Ok(plain(name))
}

/// Refuses an index that looks like several.
pub fn check_several(rules: &[Rule], sides: &[Vec<Token>]) -> Result<()> {
    let indices = Indices::of(rules, sides);
    for (rule, tokens) in rules.iter().zip(sides) {
        for Occurrence { index, at } in pop_of(rule).into_iter().chain(pushes_in(tokens)) {
            if indices.may_be_several(index, rule) {
                refuse!(
                    at,
                    "`[{index}]` may be one index or several; push one index in each rule, and \
                     leave out the rest of the stack or call it `σ`. If it is one, rename it"
                );
            }
        }
    }
    Ok(())
}

/// On indices that have no effect, and may well be meant as something else.
pub fn doubts(rules: &[Rule], sides: &[Vec<Token>]) -> Vec<Fault> {
    let mut first_pushed = HashSet::default();
    let mut passed_on = HashSet::default();
    for (rule, tokens) in rules.iter().zip(sides) {
        for Occurrence { index, .. } in pushes_in(tokens) {
            if rule.pops.as_deref() == Some(index) {
                passed_on.insert(index);
            } else {
                first_pushed.insert(index);
            }
        }
    }

    let mut doubts = Vec::new();
    for Occurrence { index, at } in rules.iter().filter_map(pop_of) {
        let looks_like_rest = passed_on.contains(index) || !Mark::at_ends(index).is_empty();
        if looks_like_rest && !first_pushed.contains(index) && doubts.len() < WARNINGS_SHOWN {
            let cause = format!(
                "`{index}` is read as one index, which no stack can come to have; write `σ` in \
                 all rules if you mean the rest of the stack, or push `{index}` in some other rule"
            );
            doubts.push(Fault::new(at, cause));
        }
    }

    let mut pushes = sides.iter().flat_map(|side| pushes_in(side));
    if rules.iter().all(|rule| rule.pops.is_none())
        && let Some(Occurrence { index, at }) = pushes.next()
    {
        let cause = format!(
            "`[{index}]` pushes an index, but no rule pops one; remove it or add such a rule, \
             and if the brackets are part of a word, write `'['` and `']'`"
        );
        doubts.push(Fault::new(at, cause));
    }
    doubts
}

/// Warnings on the rules that pop what no rule pushes.
pub fn never_pushed(rules: &[Rule], sides: &[Vec<Token>]) -> Vec<Fault> {
    let pushed = Indices::of(rules, sides).pushed;
    let mut slips = Vec::new();
    for Occurrence { index, at } in rules.iter().filter_map(pop_of) {
        if index != EMPTY_STACK && !pushed.contains(index) && slips.len() < WARNINGS_SHOWN {
            let cause = format!("no rule pushes `{index}`, so this rule is never used");
            slips.push(Fault::new(at, cause));
        }
    }
    slips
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

impl<'a> Indices<'a> {
    fn of(rules: &'a [Rule], sides: &'a [Vec<Token>]) -> Self {
        let pushes = sides.iter().flat_map(|side| pushes_in(side));
        let pops = rules.iter().filter_map(pop_of);
        Indices {
            pushed: pushes.map(|push| push.index).collect(),
            popped: pops.map(|pop| pop.index).collect(),
        }
    }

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
