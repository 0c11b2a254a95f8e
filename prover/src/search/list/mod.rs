//! The smallest trees of a language, in order.
//!
//! The grammar is evaluated from below, on sets of trees. A set keeps its smallest members, and
//! then a *gap*: a lower bound on the size of those that it leaves out. With room for two trees,
//! `S -> e | a S` has the value {`e`, `a e`, a gap at size 3}. So those two are the first in the
//! list, and the third takes another evaluation with more room. Without a gap the list is complete.
//!
//! The stages, from the outside in:
//!
//! 1. This file hands out the trees that come before the start symbol's gap.
//! 2. `deepening` raises the `caps` that have caused that gap. It also shares the work between two
//!    strategies, with holes for arguments and without, since each is slow where the other is
//!    quick.
//! 3. `evaluation` finds the least fixed point of the rules under one set of caps. It has finitely
//!    many values, so even a rule that produces nothing cannot keep it from ending.
//! 4. `languages` has the value of a ground term: a set for each state of the question's automaton.
//! 5. `sets` and `substitution` compute on such sets, and keep only what the caps allow.
//! 6. `trees` stores trees, holes and gaps, with all equal subtrees shared.

mod caps;
mod deepening;
mod evaluation;
mod languages;
mod sets;
mod substitution;
mod trees;

use super::ir::lambda_lifting::{Ground, lift};
use super::ir::program::Program;
use super::meter::Meter;
use super::options::{Options, Unknown};
use caps::{Caps, Causes, MOST_NODES};
use deepening::Deepening;
use evaluation::Code;
use hopump_kernel::calculus::statement::Context;
use hopump_kernel::grammar::Grammar;
use hopump_kernel::limits;
use hopump_reader::reread_question;
use languages::Languages;
use rustc_hash::FxHashSet;
use sets::{Sets, Stop};
use std::ops::ControlFlow;
use trees::{Gap, Node};

/// Gives `take` up to `most` trees of the language, as narrowed by its question, each as its
/// terminals in preorder. No tree comes twice, or before a smaller one. An error says why the list
/// is cut short.
pub fn list(
    grammar: &Grammar,
    most: usize,
    options: &Options,
    take: impl FnMut(Vec<u32>) -> ControlFlow<()>,
) -> Result<(), Unknown> {
    list_with(grammar, most, Meter::new(options), take)
}

/// [`list`], under the limits of this meter.
pub fn list_with(
    grammar: &Grammar,
    most: usize,
    mut meter: Meter,
    mut take: impl FnMut(Vec<u32>) -> ControlFlow<()>,
) -> Result<(), Unknown> {
    let context = Context::new(grammar, limits::WORK_CEILING, reread_question)
        .map_err(|rejection| Unknown(rejection.to_string()))?;
    let program = Program::of_grammar(&context, None);
    let Some(functions) = lift(&program, Ground::Tree) else {
        return Err(Unknown("the grammar's rules are not η-expanded".into()));
    };
    let code = Code::new(&program, &context.terms, functions);

    meter.activity = "looking for the next tree";
    let caps = Caps::first(most);
    let mut languages = Languages::new(grammar, Sets::new(caps, meter));
    let mut deepening = Deepening::new(&context, caps);
    let mut listed = FxHashSet::default();
    while listed.len() < most {
        let strategy = deepening.next_strategy();
        let found = match deepening.evaluate(strategy, &code, &mut languages) {
            Ok(found) => found,
            Err(Stop::Overrun) => continue,
            Err(Stop::Limit(limit)) => return Err(limit),
        };

        let trees = &languages.sets.trees;
        let gap = found.last().and_then(|&last| trees[last].as_gap());
        for &tree in found.iter() {
            if !is_in_place(trees[tree], gap) {
                continue;
            }
            let is_new = listed.insert(tree);
            if !is_new {
                continue;
            }
            let flow = take(trees.preorder(tree));
            if flow.is_break() || listed.len() == most {
                return Ok(());
            }
        }

        let Some(gap) = gap else {
            return Ok(());
        };
        if gap.size > MOST_NODES {
            let message = format!("any further tree has more than {MOST_NODES} nodes");
            return Err(Unknown(message));
        }
        deepening.deepen(strategy, gap, most);
    }
    Ok(())
}

/// Whether a member of a set is a tree, and the set's gap hides none that comes before it.
fn is_in_place(member: Node, gap: Option<Gap>) -> bool {
    if member.is_gap() {
        return false;
    }
    match gap {
        None => true,
        // A gap may hide earlier trees of its own size, unless it is only the end of a full set.
        Some(gap) => member.size < gap.size || gap.causes == Causes::SET_SIZE,
    }
}
