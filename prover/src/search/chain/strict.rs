//! The search for Strict(j, k) on one triple, by the three steps of `docs/proofs/chain.md`.
//!
//! - **Spine** finds a strict embedding of `C[Dʲ[x]]` in `C[D^(j+k)[x]]`, which ends the chain. It
//!   is the cheapest, and so is tried first.
//! - **Word** turns a triple over words into one of lower order, and goes on with that.
//! - **Descend** turns any triple into one over words, by following one path in each tree, and goes
//!   on with a Word step.
//!
//! The checker's own rules compute the triple that each transformation gives.

use super::effort::Effort;
use super::embedding::{Strictness, find_embedding};
use super::failure::{Failure, OUT_OF_WORK, no_chain};
use crate::search::ir::program::{Counted, Program};
use crate::search::meter::{Meter, Outcome};
use crate::search::pump::orders::{self, Orders};
use crate::search::pump::{self, Label, Saturation, Stage};
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::calculus::statement::Context;
use hopump_kernel::certificate::proof::{
    Chain, Descend, Embedding, Leaves, Link, Marks, Progression, Side, Transformation,
};
use hopump_kernel::limits;
use hopump_kernel::rejection::Rejection;
use hopump_kernel::rules::chain::{self, embedding, words};
use std::rc::Rc;

/// So many units of the checker's work take about as long as one of the search's.
const CHECKER_UNITS_PER_UNIT: u64 = 8;

/// A computation on terms cannot be paused, and is lost if it is cut off. So it may take this many
/// times the allowance of its part.
const OVERRUN_FACTOR: u64 = 4;

/// The indices 0, 1, 2, …
const ALL_INDICES: Progression = Progression { j: 0, k: 1 };

/// One attempt, at one effort.
pub struct ChainSearch<'a, 'g, 'm> {
    context: &'a mut Context<'g>,
    meter: &'a mut Meter<'m>,
    effort: Effort,
    /// No new part is begun once the meter shows this.
    until: u64,
}

/// A proof of Strict, and the progression on which it holds.
struct Found {
    chain: Chain,
    at: Progression,
}

impl<'a, 'g, 'm> ChainSearch<'a, 'g, 'm> {
    pub fn new(
        context: &'a mut Context<'g>,
        meter: &'a mut Meter<'m>,
        effort: Effort,
        until: u64,
    ) -> Self {
        ChainSearch {
            context,
            meter,
            effort,
            until,
        }
    }

    /// A chain for a grammar's triple, on any progression.
    pub fn any_chain(&mut self, triple: Triple) -> Result<Chain, Failure> {
        let found = if self.prefers_word_step(triple) {
            match self.word(triple) {
                Err(Failure::NoChain(_)) => self.any_spine(triple)?,
                result => result?,
            }
        } else {
            self.strict(triple)?
        };
        Ok(found.chain)
    }

    /// A chain for a grammar's triple that holds on the progression `wanted`.
    pub fn chain_at(&mut self, triple: Triple, wanted: Progression) -> Result<Chain, Failure> {
        let found = match self.spine(triple, &[wanted]) {
            Err(Failure::NoChain(_)) => self.lower_order(triple)?,
            result => result?,
        };
        if !covers(found.at, wanted) {
            return no_chain("the chain that was found does not cover the progression");
        }
        Ok(found.chain)
    }

    /// For a grammar of words, the paper's corollary bounds the sizes by a tower that is lower than
    /// the grammar's order. If the triple has that order, only a Word step gives such a bound.
    fn prefers_word_step(&self, triple: Triple) -> bool {
        let terminals = &self.context.grammar.terminals;
        let has_branching = terminals.iter().any(|terminal| terminal.arity > 1);
        let ends = terminals.iter().filter(|terminal| terminal.arity == 0);
        let is_of_words = !has_branching && ends.count() == 1;

        let order = self.context.statement.order;
        is_of_words && order > 0 && self.order_of(triple) >= order
    }

    fn order_of(&self, triple: Triple) -> u32 {
        triple.order(&self.context.terms)
    }
}

/// The steps of a chain.
impl ChainSearch<'_, '_, '_> {
    /// Spine where it applies, and else a step to a lower order.
    fn strict(&mut self, triple: Triple) -> Result<Found, Failure> {
        match self.any_spine(triple) {
            Err(Failure::NoChain(_)) if self.order_of(triple) > 0 => self.lower_order(triple),
            result => result,
        }
    }

    /// Word if the triple is over words, and else Descend.
    fn lower_order(&mut self, triple: Triple) -> Result<Found, Failure> {
        match self.metered(|context| words::require_word(context, triple)) {
            Ok(()) => self.word(triple),
            Err(Failure::NoChain(_)) => self.descend(triple),
            Err(Failure::Limit(limit)) => Err(Failure::Limit(limit)),
        }
    }

    fn any_spine(&mut self, triple: Triple) -> Result<Found, Failure> {
        let candidates = self.effort.progressions_within(ALL_INDICES);
        self.spine(triple, &candidates)
    }

    fn spine(&mut self, triple: Triple, candidates: &[Progression]) -> Result<Found, Failure> {
        let sides = [Side::Outside];
        let Some(spine) = self.embed(triple, &sides, candidates, Strictness::Strict)? else {
            return no_chain("no strict embedding was found along the spine");
        };
        let at = spine.at;
        let links = Vec::new();
        let chain = Chain { links, spine };
        Ok(Found { chain, at })
    }

    /// FTr and then STr give trees of lower order, whose leaves spell the words.
    fn word(&mut self, triple: Triple) -> Result<Found, Failure> {
        let prepared = self.metered(|context| words::preprocess(&mut context.terms, triple))?;
        let first = self.find_ftr(prepared)?;
        let leaves = self.metered(|context| chain::first(context, &first, prepared))?;
        let second = self.find_str(leaves)?;
        let lowered = self.metered(|context| chain::second(context, &second, leaves))?;

        let Found { mut chain, at } = self.strict(lowered)?;
        let at = second.source(at)?;
        let at = first.source(at)?;
        let link = Link {
            descend: None,
            first,
            second,
        };
        chain.links.insert(0, link);
        Ok(Found { chain, at })
    }

    /// PDT picks a path in each tree. Where the paths form a strict chain, it is enough that the
    /// trees embed weakly.
    fn descend(&mut self, triple: Triple) -> Result<Found, Failure> {
        let directed = self.find_pdt(triple)?;
        let linearity = pump::linearity(&directed.derivation, directed.roots);
        let trees =
            self.metered(|context| chain::direct(context, &directed, &linearity, triple))?;
        let paths = self.metered(|context| words::path(&mut context.terms, trees))?;
        let of_paths = self.word(paths)?;

        let sides = [Side::Outside, Side::Inside];
        let candidates = self.effort.progressions_within(of_paths.at);
        let Some(weak) = self.embed(trees, &sides, &candidates, Strictness::Weak)? else {
            return no_chain("no weak embedding was found for the directed triple");
        };

        let at = directed.source(weak.at)?;
        // A Descend step is stored in the link of the Word step that follows it.
        let mut chain = of_paths.chain;
        chain.links[0].descend = Some(Descend {
            directed,
            linearity,
            at: weak.at,
            weak,
        });
        Ok(Found { chain, at })
    }
}

/// The parts that the steps are made of. For the pump search, a triple is the grammar `C[X]` with
/// `X = t + D[X]`.
impl ChainSearch<'_, '_, '_> {
    /// The first embedding among the candidates that is at least as strict as is needed.
    fn embed(
        &mut self,
        triple: Triple,
        sides: &[Side],
        candidates: &[Progression],
        needed: Strictness,
    ) -> Result<Option<Embedding>, Failure> {
        let until = self.end_of_next_part()?;
        for &at in candidates {
            for &side in sides {
                let result = self.metered(|context| {
                    let (left, right) = embedding::sides(&mut context.terms, triple, side, at)?;
                    find_embedding(&mut context.terms, left, right)
                });
                match result {
                    Ok(Some(found)) if found.strictness >= needed => {
                        let steps = found.steps;
                        return Ok(Some(Embedding { side, at, steps }));
                    }
                    Ok(_) | Err(Failure::NoChain(_)) => {}
                    Err(Failure::Limit(limit)) => return Err(Failure::Limit(limit)),
                }
            }
            if self.meter.work > until {
                break;
            }
        }
        Ok(None)
    }

    /// A PDT derivation is a pump in which every terminal is counted.
    fn find_pdt(&mut self, triple: Triple) -> Result<Transformation<Marks>, Failure> {
        let program = Rc::new(Program::of_triple(self.context, triple, Counted::All));
        let mut search = pump::Search::without_runs(program, self.order_of(triple).max(1));
        let until = self.end_of_next_part()?;
        loop {
            match search.run(until.saturating_sub(self.meter.work), self.meter)? {
                Outcome::Found(slice) => return Ok(pump::directed_derivations(&slice)),
                Outcome::Paused if self.meter.work < until => {}
                Outcome::Paused | Outcome::Exhausted => {
                    return no_chain("no directed derivation was found within the work allowed");
                }
            }
        }
    }

    /// The types of FTr only say how arguments are used, so they have no flags.
    fn find_ftr(&mut self, triple: Triple) -> Result<Transformation<()>, Failure> {
        self.find_periodic_typing(triple, Counted::Nothing, orders::NONE)
    }

    /// The types of STr have flag 0 for "has a letter", and the whole tree must have one.
    fn find_str(&mut self, triple: Triple) -> Result<Transformation<Leaves>, Failure> {
        self.find_periodic_typing(triple, Counted::Letters, orders::only(0))
    }

    /// A typing without markers, in which some number of Ds take a type to itself.
    fn find_periodic_typing<L: Label>(
        &mut self,
        triple: Triple,
        counted: Counted,
        root_flags: Orders,
    ) -> Result<Transformation<L>, Failure> {
        let program = Rc::new(Program::of_triple(self.context, triple, counted));
        let until = self.end_of_next_part()?;
        let mut saturation = Saturation::new(program, Stage::Periodic { root_flags });
        match saturation.run(until, self.meter)? {
            Outcome::Found(slice) => Ok(pump::derivations(&slice)),
            Outcome::Exhausted | Outcome::Paused => {
                no_chain("no typing that lowers the order was found within the work allowed")
            }
        }
    }
}

/// The work that the parts may do.
impl ChainSearch<'_, '_, '_> {
    fn allowance(&self) -> Result<u64, Failure> {
        match self.effort.allowance(self.until, self.meter) {
            0 => no_chain(OUT_OF_WORK),
            work => Ok(work),
        }
    }

    /// What the meter will show when a part that begins now has used its allowance.
    fn end_of_next_part(&self) -> Result<u64, Failure> {
        Ok(self.meter.work + self.allowance()?)
    }

    /// Computes on terms, and charges the meter for what the checker's rules have spent.
    fn metered<T>(
        &mut self,
        compute: impl FnOnce(&mut Context) -> Result<T, Rejection>,
    ) -> Result<T, Failure> {
        let allowed = self.allowance()? * CHECKER_UNITS_PER_UNIT * OVERRUN_FACTOR;
        // A result is of no use if the checker will not grant the work to compute it again.
        let checkable = limits::WORK + self.effort.work;
        let before = self.context.terms.spent;
        self.context.terms.budget = before + allowed.min(checkable);

        let result = compute(self.context);
        let spent = self.context.terms.spent - before;
        self.meter.tick((spent / CHECKER_UNITS_PER_UNIT) as usize)?;
        Ok(result?)
    }
}

/// Whether every index of `part` is one of `whole`. Strict carries over to such a part.
fn covers(whole: Progression, part: Progression) -> bool {
    part.j >= whole.j
        && (part.j - whole.j).is_multiple_of(whole.k)
        && part.k.is_multiple_of(whole.k)
}
