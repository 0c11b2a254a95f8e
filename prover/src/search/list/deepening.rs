//! Iterative deepening: evaluations under caps that rise wherever they hide the next tree.
//!
//! Each strategy has its own caps. The one with holes is mostly far quicker, and goes alone. But
//! holes multiply where trees branch, and pile up in a loop that keeps capturing its arguments.
//! Wherever that may happen, the strategy without holes gets an equal share of the work.

use super::caps::{Caps, Causes, MOST_NODES};
use super::evaluation::{Code, Strategy, evaluate};
use super::languages::Languages;
use super::sets::{Result, Set, Stop};
use super::trees::Gap;
use crate::search::ir::code::INITIAL_STATE;
use hopump_kernel::calculus::statement::Context;

/// The factor by which the cap on sets goes towards the number of trees that is wanted. A smaller
/// one would give the first trees of a long list sooner, and repeat more work.
const SET_SIZE_FACTOR: usize = 32;

/// The work can be exponential in the caps on arguments and holes. A stride in those is given up if
/// it multiplies the work by more than this. A greater factor would lose more on a stride that is
/// too long, and a smaller one would take more evaluations.
const WORK_FACTOR: u64 = 20;

/// Any evaluation may do this much work, which is too little to be worth saving.
const FREE_WORK: u64 = 300_000;

/// If the cap on holes is this high and still hides the next tree, they seem to pile up without
/// end. A lower number would halve the speed on more grammars that only need many holes.
const PILED_UP_HOLES: u32 = 16;

/// Without holes each different argument is a call of its own, so the cap on them starts at the
/// least.
const FIRST_ARGUMENT_SIZE_WITHOUT_HOLES: u32 = 1;

pub struct Deepening {
    with_holes: Progress,
    without_holes: Progress,
    /// Whether the grammar is of a kind in which holes may multiply.
    may_have_many_holes: bool,
}

/// How far one strategy has come.
struct Progress {
    /// The caps on sets and trees for its next evaluation. The other two are those of its last.
    caps: Caps,
    /// The caps that have caused its last gap.
    causes: Causes,
    /// By how much the caps on arguments and holes are to rise. A stride doubles after an
    /// evaluation that ends, and halves after one that it has made too slow.
    argument_size_stride: u32,
    holes_stride: u32,
    /// The work of its last evaluation that ended, and of all its evaluations.
    last_work: u64,
    total_work: u64,
}

impl Deepening {
    pub fn new(context: &Context, caps: Caps) -> Self {
        Deepening {
            with_holes: Progress::new(caps),
            without_holes: Progress::new(Caps {
                argument_size: FIRST_ARGUMENT_SIZE_WITHOUT_HOLES,
                ..caps
            }),
            may_have_many_holes: may_have_many_holes(context),
        }
    }

    pub fn next_strategy(&self) -> Strategy {
        let is_behind = self.without_holes.total_work + FREE_WORK < self.with_holes.total_work;
        if self.is_shared() && is_behind {
            Strategy::WithoutHoles
        } else {
            Strategy::WithHoles
        }
    }

    /// The trees of the start symbol, by the strategy's next evaluation. One that overruns its
    /// share of the work is lost, and starts again with a greater share.
    pub fn evaluate(
        &mut self,
        strategy: Strategy,
        code: &Code,
        languages: &mut Languages,
    ) -> Result<Set> {
        let share = if self.is_shared() {
            FREE_WORK + self.with_holes.total_work + self.without_holes.total_work
        } else {
            u64::MAX
        };
        let progress = self.progress(strategy);
        progress.evaluate(strategy, code, languages, share)
    }

    /// Takes note of the gap that has kept the strategy from listing the trees that are wanted.
    pub fn deepen(&mut self, strategy: Strategy, gap: Gap, wanted: usize) {
        let progress = self.progress(strategy);
        progress.causes = gap.causes;

        let caps = &mut progress.caps;
        if gap.causes.contains(Causes::SET_SIZE) {
            caps.set_size = if caps.set_size < wanted {
                caps.set_size.saturating_mul(SET_SIZE_FACTOR).min(wanted)
            } else {
                caps.set_size.saturating_mul(2)
            };
        }

        // Until its size is known, a tree may be far too large to build.
        let is_size_known =
            !gap.causes.contains(Causes::ARGUMENT_SIZE) && !gap.causes.contains(Causes::HOLES);
        if gap.causes.contains(Causes::TREE_SIZE) && is_size_known {
            caps.tree_size = gap.size.max(2 * caps.tree_size).min(MOST_NODES);
        }
    }

    /// Whether both strategies run.
    fn is_shared(&self) -> bool {
        let Progress { caps, causes, .. } = self.with_holes;
        let holes_pile_up = causes.contains(Causes::HOLES) && caps.holes >= PILED_UP_HOLES;
        self.may_have_many_holes || holes_pile_up
    }

    fn progress(&mut self, strategy: Strategy) -> &mut Progress {
        match strategy {
            Strategy::WithHoles => &mut self.with_holes,
            Strategy::WithoutHoles => &mut self.without_holes,
        }
    }
}

impl Progress {
    fn new(caps: Caps) -> Self {
        Progress {
            caps,
            causes: Causes::NONE,
            argument_size_stride: caps.argument_size,
            holes_stride: caps.holes,
            last_work: 0,
            total_work: 0,
        }
    }

    /// The next evaluation, which may do at most `share` units of work.
    fn evaluate(
        &mut self,
        strategy: Strategy,
        code: &Code,
        languages: &mut Languages,
        share: u64,
    ) -> Result<Set> {
        let caps = self.next_caps();
        let stride_limit = self.stride_limit(caps);
        let before = languages.sets.meter.work;
        languages.sets.trees.caps = caps;
        languages.sets.until = before.saturating_add(share.min(stride_limit));

        let result = evaluate(code, languages, strategy);
        let work = languages.sets.meter.work - before;
        self.total_work += work;
        match result {
            Ok(language) => {
                self.caps = caps;
                self.last_work = work;
                self.change_strides(|stride| (2 * stride).min(MOST_NODES));
                Ok(language[INITIAL_STATE as usize].clone())
            }
            Err(Stop::Overrun) if stride_limit < share => {
                self.change_strides(|stride| stride.div_ceil(2));
                Err(Stop::Overrun)
            }
            Err(stop) => Err(stop),
        }
    }

    fn next_caps(&self) -> Caps {
        let mut caps = self.caps;
        if self.causes.contains(Causes::ARGUMENT_SIZE) {
            caps.argument_size += self.argument_size_stride;
        }
        if self.causes.contains(Causes::HOLES) {
            caps.holes += self.holes_stride;
        }
        caps
    }

    /// The work after which a shorter stride than that to `next` is tried, if there is a shorter
    /// one.
    fn stride_limit(&self, next: Caps) -> u64 {
        let in_argument_size = next.argument_size - self.caps.argument_size;
        let in_holes = next.holes - self.caps.holes;
        if in_argument_size > 1 || in_holes > 1 {
            FREE_WORK + WORK_FACTOR * self.last_work
        } else {
            u64::MAX
        }
    }

    /// Changes the strides of the caps that are rising.
    fn change_strides(&mut self, change: impl Fn(u32) -> u32) {
        if self.causes.contains(Causes::ARGUMENT_SIZE) {
            self.argument_size_stride = change(self.argument_size_stride);
        }
        if self.causes.contains(Causes::HOLES) {
            self.holes_stride = change(self.holes_stride);
        }
    }
}

/// Under a question an argument has a hole for each state, so that order 1 is enough.
fn may_have_many_holes(context: &Context) -> bool {
    let grammar = context.grammar;
    let has_branching = grammar.terminals.iter().any(|terminal| terminal.arity > 1);
    match context.statement.order {
        0 => false,
        1 => has_branching && grammar.question.is_some(),
        2 => has_branching,
        3.. => true,
    }
}
