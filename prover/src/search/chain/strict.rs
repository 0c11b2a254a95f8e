//! The search for Strict(j, k) on one triple: Spine where it applies, and else a step to a lower order.

use super::embedding::embedding;
use crate::search::ir::program::{Counted, Program};
use crate::search::meter::{Meter, Outcome};
use crate::search::options::Unknown;
use crate::search::pump::{self, Label, Saturation, Stage};
use hopump_check::certificate::proof::{
    Chain, Descend, Embedding, Link, Progression, Side, Transformation,
};
use hopump_check::kernel::compute::Triple;
use hopump_check::kernel::statement::Context;
use hopump_check::rules::chain;
use hopump_check::rules::chain::{embedding, words};
use hopump_check::{Rejection, limits};
use std::rc::Rc;

/// Units of the checker's work that take about as long as one of the search's.
const CHECKER_UNITS: u64 = 8;

/// The work for one part of a chain, for each step of the pump. Rules with dozens of parameters need it.
pub const PASS: u64 = 50;

pub enum Failure {
    /// The whole run must stop.
    Limit(Unknown),
    NoChain(String),
}

/// How hard one attempt tries.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The greatest number of starts and periods, added together, that is tried for an embedding.
    pub reach: u32,
    /// The work for each transformation, and for each run of embeddings.
    pub work: u64,
}

pub struct Strict<'a, 'g, 'm> {
    pub context: &'a mut Context<'g>,
    pub meter: &'a mut Meter<'m>,
    pub effort: Effort,
    /// No new part is begun once the meter shows this.
    pub until: u64,
}

/// A proof of Strict at a progression.
type Found = (Chain, Progression);

impl From<Unknown> for Failure {
    fn from(limit: Unknown) -> Self {
        Failure::Limit(limit)
    }
}

impl From<Rejection> for Failure {
    fn from(rejection: Rejection) -> Self {
        Failure::NoChain(match rejection {
            Rejection::Limit { .. } => "the terms are too large for the work allowed".into(),
            other => format!("the checker refuses a step: {other}"),
        })
    }
}

impl Effort {
    /// Each effort reaches twice as far as the last, with six times the work. Every part also has to pass
    /// over a triple of this size.
    pub fn rising(size: u64) -> impl Iterator<Item = Effort> {
        (0..4).map(move |effort| Effort {
            reach: 4 << effort,
            work: 50_000 * 6u64.pow(effort) + PASS * size,
        })
    }
}

fn no_chain<T>(reason: &str) -> Result<T, Failure> {
    Err(Failure::NoChain(reason.into()))
}

/// `first`, or if that finds no chain, what `second` finds.
fn or_else<T>(
    first: Result<T, Failure>,
    second: impl FnOnce() -> Result<T, Failure>,
) -> Result<T, Failure> {
    if let Err(Failure::NoChain(_)) = first {
        second()
    } else {
        first
    }
}

impl Strict<'_, '_, '_> {
    /// A chain for a grammar's triple. With `wanted`, it must hold on that progression.
    pub fn top(&mut self, triple: Triple, wanted: Option<Progression>) -> Result<Chain, Failure> {
        let terminals = &self.context.grammar.terminals;
        let of_words = terminals.iter().all(|a| a.arity <= 1)
            && terminals.iter().filter(|a| a.arity == 0).count() == 1;
        let order = self.context.statement.order;
        let found = match wanted {
            Some(at) => or_else(self.spine(triple, &[at]), || self.lower(triple)),
            // The corollary for words: only a Word step brings the height below the grammar's order.
            None if of_words && order > 0 && triple.order(&self.context.terms) >= order => {
                or_else(self.word(triple), || {
                    self.spine(triple, &self.progressions(Progression { j: 0, k: 1 }))
                })
            }
            None => self.strict(triple),
        };
        let (chain, at) = found?;
        match wanted {
            Some(Progression { j, k })
                if j < at.j || !(j - at.j).is_multiple_of(at.k) || !k.is_multiple_of(at.k) =>
            {
                no_chain("the chain that was found does not cover the progression")
            }
            _ => Ok(chain),
        }
    }

    fn strict(&mut self, triple: Triple) -> Result<Found, Failure> {
        let spine = self.spine(triple, &self.progressions(Progression { j: 0, k: 1 }));
        if triple.order(&self.context.terms) == 0 {
            spine
        } else {
            or_else(spine, || self.lower(triple))
        }
    }

    fn lower(&mut self, triple: Triple) -> Result<Found, Failure> {
        match self.metered(|context| words::require_word(context, triple)) {
            Ok(()) => self.word(triple),
            Err(Failure::NoChain(_)) => self.descend(triple),
            Err(limit) => Err(limit),
        }
    }

    /// The parts of a progression that are within reach, early and short ones first.
    fn progressions(&self, whole: Progression) -> Vec<Progression> {
        let parts = (1..=self.effort.reach)
            .flat_map(|sum| (1..=sum).map(move |periods| (sum - periods, periods)));
        parts
            .map(|(starts, periods)| Progression {
                j: whole.j + starts * whole.k,
                k: periods * whole.k,
            })
            .collect()
    }

    fn allowance(&self) -> Result<u64, Failure> {
        match self
            .until
            .saturating_sub(self.meter.work)
            .min(self.effort.work)
        {
            0 => no_chain("the work allowed ran out"),
            work => Ok(work),
        }
    }

    /// Computes on terms within the allowance, and within what the checker will grant later.
    fn metered<T>(
        &mut self,
        compute: impl FnOnce(&mut Context) -> Result<T, Rejection>,
    ) -> Result<T, Failure> {
        let before = self.context.terms.spent;
        self.context.terms.budget =
            before + (self.allowance()? * CHECKER_UNITS * 4).min(limits::WORK + self.effort.work);
        let result = compute(self.context);
        self.meter
            .tick(((self.context.terms.spent - before) / CHECKER_UNITS) as usize)?;
        Ok(result?)
    }

    /// The first embedding among the candidates that is strict, or weak if that will do.
    fn embed(
        &mut self,
        triple: Triple,
        sides: &[Side],
        candidates: &[Progression],
        strict: bool,
    ) -> Result<Option<Embedding>, Failure> {
        let until = self.meter.work + self.allowance()?;
        for (&at, &side) in candidates
            .iter()
            .flat_map(|at| sides.iter().map(move |side| (at, side)))
        {
            let found = self.metered(|context| {
                let (left, right) = embedding::sides(&mut context.terms, triple, side, at)?;
                embedding(&mut context.terms, left, right)
            });
            match found {
                Ok(Some((steps, is_strict))) if is_strict || !strict => {
                    return Ok(Some(Embedding { side, at, steps }));
                }
                Err(Failure::Limit(limit)) => return Err(limit.into()),
                _ if self.meter.work > until && Some(&side) == sides.last() => break,
                _ => {}
            }
        }
        Ok(None)
    }

    fn spine(&mut self, triple: Triple, candidates: &[Progression]) -> Result<Found, Failure> {
        match self.embed(triple, &[Side::Outside], candidates, true)? {
            Some(spine @ Embedding { at, .. }) => Ok((
                Chain {
                    links: Vec::new(),
                    spine,
                },
                at,
            )),
            None => no_chain("no strict embedding was found along the spine"),
        }
    }

    fn descend(&mut self, triple: Triple) -> Result<Found, Failure> {
        let program = Rc::new(Program::of_triple(self.context, triple, Counted::All));
        let mut search =
            pump::Search::without_runs(program, triple.order(&self.context.terms).max(1));
        let until = self.meter.work + self.allowance()?;
        let slice = loop {
            match search.run(until.saturating_sub(self.meter.work), self.meter)? {
                Outcome::Found(slice) => break slice,
                Outcome::Paused if self.meter.work < until => {}
                _ => return no_chain("no directed derivation was found within the work allowed"),
            }
        };
        let directed = pump::directed_derivations(&slice);
        let linearity = pump::linearity(&directed.derivation, directed.roots);
        let output =
            self.metered(|context| chain::direct(context, &directed, &linearity, triple))?;
        let path = self.metered(|context| words::path(&mut context.terms, output))?;

        let (mut chain, paths) = self.word(path)?;
        let Some(weak) = self.embed(
            output,
            &[Side::Outside, Side::Inside],
            &self.progressions(paths),
            false,
        )?
        else {
            return no_chain("no weak embedding was found for the directed triple");
        };
        let at = directed.source(weak.at)?;
        chain.links[0].descend = Some(Descend {
            directed,
            linearity,
            at: weak.at,
            weak,
        });
        Ok((chain, at))
    }

    fn word(&mut self, triple: Triple) -> Result<Found, Failure> {
        let prepared = self.metered(|context| words::preprocess(&mut context.terms, triple))?;
        let first = self.transformation(prepared, Counted::Nothing)?;
        let leaves = self.metered(|context| chain::first(context, &first, prepared))?;
        let second = self.transformation(leaves, Counted::Letters)?;
        let lowered = self.metered(|context| chain::second(context, &second, leaves))?;
        let (mut chain, at) = self.strict(lowered)?;
        let at = first.source(second.source(at)?)?;
        chain.links.insert(
            0,
            Link {
                descend: None,
                first,
                second,
            },
        );
        Ok((chain, at))
    }

    /// FTr types say how arguments are used, and STr types add flag 0 for "has a letter". Both are the
    /// pump search's types without markers, and any loop through D will do.
    fn transformation<L: Label>(
        &mut self,
        triple: Triple,
        counted: Counted,
    ) -> Result<Transformation<L>, Failure> {
        let program = Rc::new(Program::of_triple(self.context, triple, counted));
        let stage = Stage::Periodic {
            root_flags: pump::orders::of_terminal(counted == Counted::Letters),
        };
        let until = self.meter.work + self.allowance()?;
        match Saturation::new(program, stage).run(until, self.meter)? {
            Outcome::Found(slice) => Ok(pump::derivations(&slice)),
            _ => no_chain("no typing that lowers the order was found within the work allowed"),
        }
    }
}
