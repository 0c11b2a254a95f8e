//! The brackets of an indexed grammar.
//!
//! In the *short form*, `T[g]` pops or pushes g, and the rest of the stack goes without saying. The
//! *long form* has a `mark` for that rest, as in `T[gσ]` or `T[..g]`, and is turned into the short
//! form. A file that makes sense in the short form is read so, even if an index is called `α`.

mod brackets;
mod long_form;
mod mark;
mod short_form;

use super::nonterminals::Nonterminals;
use super::outline::Rule;
use super::scan::{Kind, Token};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::tree::Tree;
use mark::Mark;

/// Gives each rule the index that it pops, and leaves a token for just each index that is pushed.
/// `sides` has the tokens of each rule. The tree has its start, and gets the warnings.
pub fn settle(
    rules: &mut [Rule],
    sides: &mut [Vec<Token>],
    nonterminals: &Nonterminals,
    tree: &mut Tree,
) -> Result<()> {
    check_no_macros(rules, sides)?;
    let short = short_form::read(rules, sides);
    let start = tree
        .start
        .as_ref()
        .map_or(&rules[0].name.text, |it| &it.text);
    let mut start_rules = rules.iter().filter(|rule| rule.name.text == *start);
    let is_short = short.is_ok() && start_rules.any(|rule| rule.brackets.is_none());

    if !is_short && let Some(mark) = Mark::of(rules, sides) {
        long_form::shorten(rules, sides, nonterminals, mark)?;
        short_form::check_several(rules, sides)?;
    } else {
        short?;
        tree.doubts.extend(short_form::doubts(rules, sides));
    }

    let mut slips = short_form::never_pushed(rules, sides);
    slips.retain(|slip| tree.doubts.iter().all(|doubt| doubt.at != slip.at));
    tree.slips.extend(slips);
    Ok(())
}

fn check_no_macros(rules: &[Rule], sides: &[Vec<Token>]) -> Result<()> {
    let mut has_macros = false;
    let mut has_indices = false;
    for (rule, tokens) in rules.iter().zip(sides) {
        has_macros |= rule.arity() > 0;
        has_indices |= rule.brackets.is_some() || tokens.iter().any(|it| it.kind == Kind::Index);
        if has_macros && has_indices {
            refuse!(
                rule.name.at,
                "a grammar has macros or indices, and not both; a .hog file can say more"
            );
        }
    }
    Ok(())
}
