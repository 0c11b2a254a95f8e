//! The smallest trees of a language, in order. `docs/contributing/search.md` says how they are found.

mod deepening;
mod evaluation;
mod languages;
mod sets;
mod trees;

use super::ir::lambda_lifting::{Ground, lift};
use super::ir::program::Program;
use super::meter::Meter;
use super::options::{Options, Unknown};
use deepening::{Climb, FIRST_CAPS, FREE_WORK};
use evaluation::Code;
use hopump_check::kernel::statement::Context;
use hopump_check::{Grammar, limits};
use languages::Languages;
use rustc_hash::FxHashSet;
use sets::{Sets, Stop};
use std::ops::ControlFlow;
use trees::{CROWDED, Caps, MOST_NODES, Trees, WIDE};

/// A cap on holes that is this high and still hides the next tree suggests that they pile up without end.
const PILED: u32 = 16;

/// Gives `take` up to `most` trees of the language, as narrowed by its question, each as its terminals in preorder.
/// No tree comes twice, or before a smaller one. An error says why the list is cut short.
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
    let context =
        Context::new(grammar, limits::WORK_CEILING).map_err(|it| Unknown(it.to_string()))?;
    let program = Program::of_grammar(&context, None);
    let functions = lift(&program, Ground::Tree)
        .ok_or(Unknown("the grammar's rules are not η-expanded".into()))?;
    let code = Code::new(&program, &context.terms, functions);
    meter.activity = "looking for the next tree";
    let caps = Caps {
        crowd: FIRST_CAPS.crowd.min(most),
        ..FIRST_CAPS
    };
    let mut languages = Languages::new(
        grammar,
        Sets {
            trees: Trees::new(caps),
            meter,
            until: u64::MAX,
        },
    );
    let (mut holed, mut whole) = (
        Climb::new(true, caps),
        Climb::new(false, Caps { large: 1, ..caps }),
    );
    let (order, branches) = (
        context.statement.order,
        grammar.terminals.iter().any(|it| it.arity > 1),
    );
    let has_many_holes =
        order > 2 || branches && (order == 2 || order == 1 && grammar.question.is_some());
    let mut listed = FxHashSet::default();
    while listed.len() < most {
        // Where holes can fail, the two kinds share the work, and an evaluation that is given up starts again.
        let is_shared = has_many_holes || holed.causes & WIDE != 0 && holed.caps.wide >= PILED;
        let allowed = if is_shared {
            FREE_WORK + holed.spent + whole.spent
        } else {
            u64::MAX
        };
        let climb = if is_shared && whole.spent + FREE_WORK < holed.spent {
            &mut whole
        } else {
            &mut holed
        };
        let found = match climb.evaluate(&code, &mut languages, allowed) {
            Ok(found) => found,
            Err(Stop::Overrun) => continue,
            Err(Stop::Limit(limit)) => return Err(limit),
        };

        let trees = &languages.sets.trees;
        let gap = found
            .last()
            .and_then(|&last| Some((trees[last].size, trees[last].causes()?)));
        // A gap may hide earlier trees of its own size, unless it is only the end of a full set.
        let is_next = |size| gap.is_none_or(|gap| size < gap.0 || gap.1 == CROWDED);
        for &tree in found
            .iter()
            .filter(|&&tree| trees[tree].causes().is_none() && is_next(trees[tree].size))
        {
            if listed.insert(tree)
                && (take(trees.preorder(tree)).is_break() || listed.len() == most)
            {
                return Ok(());
            }
        }
        let Some((size, causes)) = gap else {
            return Ok(());
        };
        if size > MOST_NODES {
            return Err(Unknown(format!(
                "any further tree has more than {MOST_NODES} nodes"
            )));
        }
        climb.rise(size, causes, most);
    }
    Ok(())
}
