//! Turns brackets that show the whole stack into single pops and pushes.
//!
//! | Long | Short |
//! | --- | --- |
//! | `A[σ] -> B[σ] C[gσ]` | `A -> B C[g]` |
//! | `A[gσ] -> B[σ]` | `A[g] -> B` |
//! | `A[σ] -> B[]` | `A -> B[ε]`, where ε is the index [`EMPTY_STACK`], which hides all below it |
//! | `A[] -> B[]` | `A[ε] -> B[ε]` |
//!
//! Books differ on a nonterminal without the mark. In an indexed grammar it inherits the stack, and
//! in a linear one it does not. It is read only where that makes no difference.

use super::brackets::{Brackets, Stack};
use super::mark::Mark;
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::notations::plain::nonterminals::Nonterminals;
use crate::word_grammar::notations::plain::outline::Rule;
use crate::word_grammar::notations::plain::scan::{Kind, Token};
use crate::word_grammar::tree::EMPTY_STACK;
use std::mem::{replace, take};

/// `sides` has the tokens of each rule.
pub fn shorten(
    rules: &mut [Rule],
    sides: &mut [Vec<Token>],
    nonterminals: &Nonterminals,
    mark: Mark,
) -> Result<()> {
    let mut brackets = Brackets::new(mark);
    let mut long_rules = Vec::new();
    for (rule, tokens) in rules.iter().zip(&*sides) {
        long_rules.push(LongRule::of(rule, tokens, nonterminals, &mut brackets)?);
    }
    let grammar = Grammar {
        brackets,
        has_brackets: have_brackets(&long_rules, nonterminals.count()),
        may_have_stack: may_have_stacks(&long_rules, nonterminals.count()),
    };

    for ((rule, tokens), long) in rules.iter_mut().zip(sides).zip(long_rules) {
        let (left, pops) = grammar.left_side(rule, &long.left)?;
        rule.pops = pops;
        let mut pushes = vec![None; tokens.len()];
        for (position, occurrence) in &long.right {
            pushes[*position] = grammar.push(rule, left, &tokens[*position], occurrence)?;
        }
        *tokens = with_pushes(take(tokens), pushes);
    }
    Ok(())
}

/// A nonterminal on either side of a rule.
struct Occurrence {
    nonterminal: usize,
    /// What its brackets show, if it has some.
    stack: Option<Stack>,
}

struct LongRule {
    left: Occurrence,
    /// Each with its position among the tokens.
    right: Vec<(usize, Occurrence)>,
}

impl LongRule {
    fn of(
        rule: &Rule,
        tokens: &[Token],
        nonterminals: &Nonterminals,
        brackets: &mut Brackets,
    ) -> Result<Self> {
        let mut left = Occurrence {
            nonterminal: nonterminals.of_rule(rule),
            stack: None,
        };
        if let Some(span) = rule.brackets {
            left.stack = Some(brackets.read(span.text, span.at)?);
        }

        let mut right = Vec::new();
        for (position, token) in tokens.iter().enumerate() {
            if !token.kind.is_name() {
                continue;
            }
            let Some(nonterminal) = nonterminals.number(&token.text) else {
                continue;
            };
            let stack = match tokens.get(position + 1) {
                Some(next) if next.kind == Kind::Index => Some(brackets.read(&next.text, next.at)?),
                // This is a keyword, as in `<if> ::= if …`.
                _ if token.kind == Kind::Bare && nonterminals.is_angled(nonterminal) => continue,
                _ => None,
            };
            right.push((position, Occurrence { nonterminal, stack }));
        }
        Ok(LongRule { left, right })
    }
}

/// For each nonterminal, whether it is written with brackets anywhere.
fn have_brackets(rules: &[LongRule], count: usize) -> Vec<bool> {
    let mut has_brackets = vec![false; count];
    for rule in rules {
        let right = rule.right.iter().map(|(_, occurrence)| occurrence);
        for occurrence in right.chain([&rule.left]) {
            has_brackets[occurrence.nonterminal] |= occurrence.stack.is_some();
        }
    }
    has_brackets
}

/// For each nonterminal, whether some reading could give it a stack that is not empty.
fn may_have_stacks(rules: &[LongRule], count: usize) -> Vec<bool> {
    let mut pending = Vec::new();
    // For each nonterminal, those that may inherit its stack though no brackets say so.
    let mut heirs = vec![Vec::new(); count];
    for LongRule { left, right } in rules {
        for (_, used) in right {
            match (&left.stack, &used.stack) {
                (_, Some(Stack::Empty)) | (Some(Stack::Empty), None) => {}
                (None, None) => heirs[left.nonterminal].push(used.nonterminal),
                (_, Some(_)) | (Some(_), None) => pending.push(used.nonterminal),
            }
        }
    }

    let mut may_have_stack = vec![false; count];
    while let Some(nonterminal) = pending.pop() {
        if !replace(&mut may_have_stack[nonterminal], true) {
            pending.append(&mut heirs[nonterminal]);
        }
    }
    may_have_stack
}

/// What the left side of a rule says of the stack that its right side gets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Left {
    /// The mark stands for it.
    Marked,
    /// It is empty wherever the nonterminal is used.
    AlwaysEmpty,
    /// The rule pops [`EMPTY_STACK`], so that must be pushed again.
    Emptied,
    /// The nonterminal never has brackets, and may or may not inherit a stack.
    Unknown,
}

struct Grammar {
    brackets: Brackets,
    has_brackets: Vec<bool>,
    may_have_stack: Vec<bool>,
}

impl Grammar {
    /// Also gives the index that the rule pops.
    fn left_side(&self, rule: &Rule, left: &Occurrence) -> Result<(Left, Option<String>)> {
        let name = rule.name.spelt();
        let mark = self.brackets.mark;
        Ok(match &left.stack {
            Some(Stack::OnRest(index)) => (Left::Marked, Some(index.clone())),
            Some(Stack::Alone(index)) => refuse!(
                rule.name.at,
                "`{name}[{index}]` has no `{mark}`, so it may pop any stack or only that of one \
                 index; write `{name}{}`, and for the second go on to a nonterminal whose rules \
                 have `[]`",
                self.brackets.on_rest(index)
            ),
            Some(Stack::Empty | Stack::Rest) | None if !self.may_have_stack[left.nonterminal] => {
                (Left::AlwaysEmpty, None)
            }
            Some(Stack::Rest) => (Left::Marked, None),
            Some(Stack::Empty) => (Left::Emptied, Some(EMPTY_STACK.into())),
            None if self.has_brackets[left.nonterminal] => refuse!(
                rule.name.at,
                "without brackets, this rule may be for any stack or for the empty one; \
                 write `{name}[{mark}]` or `{name}[]`"
            ),
            None => (Left::Unknown, None),
        })
    }

    /// The index that is pushed for a nonterminal on the right of a rule.
    fn push(
        &self,
        rule: &Rule,
        left: Left,
        token: &Token,
        used: &Occurrence,
    ) -> Result<Option<String>> {
        let name = token.spelt();
        let mark = self.brackets.mark;
        let knows_mark = match rule.brackets {
            Some(brackets) => mark.is_in(brackets.text),
            // In `S -> T[fσ]`, it can only stand for the empty stack that S has.
            None => left == Left::AlwaysEmpty,
        };
        Ok(match (&used.stack, left) {
            (Some(Stack::Rest), _) if knows_mark => None,
            (Some(Stack::OnRest(index)), _) if knows_mark => Some(index.clone()),
            (Some(Stack::Rest | Stack::OnRest(_)), _) => refuse!(
                token.at,
                "`{mark}` is the rest of the stack, but the left side of this rule has none; \
                 write `{}[{mark}]` there, or `{name}[]` here",
                rule.name.spelt()
            ),

            (Some(Stack::Empty) | None, Left::AlwaysEmpty) => None,
            (Some(Stack::Empty), _) | (None, Left::Emptied) => Some(EMPTY_STACK.into()),
            (None, _) if !self.has_brackets[used.nonterminal] => None,
            (None, _) => refuse!(
                token.at,
                "without brackets, `{name}` may inherit the stack, or get an empty one as in a \
                 linear indexed grammar; write `{name}[{mark}]` or `{name}[]`"
            ),

            (Some(Stack::Alone(index)), Left::AlwaysEmpty) => Some(index.clone()),
            (Some(Stack::Alone(index)), _) => refuse!(
                token.at,
                "`{name}[{index}]` has no `{mark}`, and is read only in the rules of a nonterminal \
                 that never gets a stack; to push, write `{name}{}`, and for a new stack add a \
                 nonterminal, as in `N[]` with `N[] -> {name}[{index}]`",
                self.brackets.on_rest(index)
            ),
        })
    }
}

/// The tokens without their brackets, and with the index that is pushed after each.
fn with_pushes(tokens: Vec<Token>, pushes: Vec<Option<String>>) -> Vec<Token> {
    let mut short: Vec<Token> = Vec::new();
    for (token, push) in tokens.into_iter().zip(pushes) {
        let &Token { at, ends_line, .. } = &token;
        if token.kind != Kind::Index {
            short.push(token);
        } else if let Some(last) = short.last_mut() {
            last.ends_line = ends_line;
        }
        if let Some(text) = push {
            short.push(Token {
                kind: Kind::Index,
                text,
                at,
                length: 0,
                is_glued: true,
                ends_line,
            });
        }
    }
    short
}
