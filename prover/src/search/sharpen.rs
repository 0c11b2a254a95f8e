//! Goes on from some bound to "empty", or to a witness and the true maximum.

use super::accept::accept_bound;
use super::bound::{ExactStrategy, Found, Problem};
use super::meter::{Meter, Outcome};
use super::options::{Interim, Options, Proved, Unknown, refused};
use super::selection::Searches;
use hopump_check::{Grammar, Rejection, Theorem};
use hopump_kernel::certificate::proof::{Bound, Weight};
use hopump_kernel::rules::bound::order::Side;
use hopump_kernel::theorem::Conclusion;

/// Without `--tight`, the work for the true maximum: a few milliseconds, which do for textbook
/// examples. Every finite language whose maximum is out of reach pays all of it.
const MAXIMUM_WORK: u64 = 60_000;

/// Without `--tight`, the work for deciding whether a bounded language is empty: about a second.
const EMPTINESS_WORK: u64 = 10_000_000;

const UNLIMITED: u64 = u64::MAX;

const NO_WITNESS: &str = "there is no witness, and the language may even be empty";

/// The best that is known of a bounded language. Each search says whether it has improved on that.
struct Sharpening<'s, 'm> {
    grammar: &'s Grammar,
    problem: &'s Problem<'s>,
    searches: Searches,
    meter: &'s mut Meter<'m>,
    upper: Found,
    witness: Option<Bound>,
}

/// What `--tight` does, in order, for as long as the bound and the witness differ.
#[derive(Clone, Copy)]
enum Stage {
    DecideEmptiness,
    FindMaximum,
    AttainMaximum,
}

impl Stage {
    const ALL: [Stage; 3] = [
        Stage::DecideEmptiness,
        Stage::FindMaximum,
        Stage::AttainMaximum,
    ];
}

/// The theorem for a language that has the bound `upper`, as sharp as the options ask.
pub fn sharpen(
    grammar: &Grammar,
    problem: &Problem,
    upper: Found,
    options: &Options,
    searches: Searches,
    meter: &mut Meter,
) -> Result<Proved, Unknown> {
    let mut sharpening = Sharpening {
        grammar,
        problem,
        searches,
        meter,
        upper,
        witness: None,
    };

    if let Err(limit) = sharpening.try_briefly() {
        // A bound without entries is the automaton's own, and says nothing about the grammar.
        if sharpening.upper.bound.entries.is_empty() {
            return Err(limit);
        }
        if sharpening.witness.is_none() {
            return Ok(Proved {
                theorem: sharpening.accept()?.theorem,
                shortfall: Some(format!("{NO_WITNESS}: {limit}")),
            });
        }
    }

    let best = sharpening.accept()?;
    if options.tight {
        Ok(sharpening.tighten(best, options))
    } else {
        Ok(best)
    }
}

/// Whether a theorem gives the true maximum: its witness meets its bound, or there is no tree.
fn is_exact(theorem: &Theorem) -> bool {
    match theorem.witness() {
        Some((least, _)) => theorem.conclusion() == Conclusion::AtMost(least),
        None => theorem.conclusion() == Conclusion::Empty,
    }
}

impl Sharpening<'_, '_> {
    /// What is tried even without `--tight`.
    fn try_briefly(&mut self) -> Result<(), Unknown> {
        if self.searches.include_maximum() {
            // If the first bound is the true maximum, attaining it takes about as long again.
            let work_to_attain = MAXIMUM_WORK + self.meter.work;
            self.find_maximum(&ExactStrategy::WITHOUT_LINES, MAXIMUM_WORK)?;
            self.attain_maximum(work_to_attain)?;
        }

        // Under a question, whether there is a tree is the very answer that the user wants.
        let work_to_decide = match self.grammar.question {
            Some(_) => UNLIMITED,
            None => EMPTINESS_WORK,
        };
        self.decide_emptiness(work_to_decide)?;
        Ok(())
    }

    /// Improves on `best` until it is exact, or a limit is reached.
    fn tighten(&mut self, mut best: Proved, options: &Options) -> Proved {
        let mut is_reported = false;
        for stage in Stage::ALL {
            if is_exact(&best.theorem) {
                return best;
            }
            if !is_reported && let Some(receive) = &options.interim {
                receive(Interim::Bound(Box::new(best.theorem.clone())));
                is_reported = true;
            }

            match self.run(stage) {
                Ok(true) => {}
                Ok(false) => continue,
                Err(limit) => {
                    best.shortfall = Some(format!("this may not be the least bound: {limit}"));
                    return best;
                }
            }

            let Ok(better) = self.accept() else { break };
            let loses_witness = better.shortfall.is_some() && best.theorem.witness().is_some();
            if loses_witness {
                break;
            }
            best = better;
            is_reported = false;
        }

        best.shortfall = if is_exact(&best.theorem) {
            None
        } else {
            Some("the greatest weight is too large to certify".into())
        };
        best
    }

    fn run(&mut self, stage: Stage) -> Result<bool, Unknown> {
        match stage {
            Stage::DecideEmptiness => self.decide_emptiness(UNLIMITED),
            Stage::FindMaximum => self.find_maximum(&ExactStrategy::ALL, UNLIMITED),
            Stage::AttainMaximum => self.attain_maximum(UNLIMITED),
        }
    }

    fn find_maximum(&mut self, strategies: &[ExactStrategy], work: u64) -> Result<bool, Unknown> {
        let known = match self.upper.weight {
            Weight::Number(number) if !self.upper.exact => number,
            Weight::Number(_) | Weight::None => return Ok(false),
            Weight::Opaque(_) | Weight::Fin | Weight::Affine(..) | Weight::Line(..) => u64::MAX,
        };
        self.meter.activity = "looking for the least bound";
        let outcome = self.problem.maximum(strategies, known, work, self.meter)?;
        Ok(self.keep(outcome))
    }

    fn attain_maximum(&mut self, work: u64) -> Result<bool, Unknown> {
        let maximum = match self.upper.weight {
            Weight::Number(number) if self.upper.exact => number,
            _ => return Ok(false),
        };
        self.meter.activity = "looking for a tree of the greatest weight";
        let outcome = self.problem.attain(maximum, work, self.meter)?;
        Ok(self.keep(outcome))
    }

    fn decide_emptiness(&mut self, work: u64) -> Result<bool, Unknown> {
        if self.knows_whether_empty() {
            return Ok(false);
        }
        self.meter.activity = "deciding whether the language is empty";
        let strategies = self.searches.emptiness_strategies();
        let outcome = self.problem.decide(strategies, work, self.meter)?;
        Ok(self.keep(outcome))
    }

    fn knows_whether_empty(&self) -> bool {
        self.witness.is_some() || self.upper.weight == Weight::None
    }

    /// Keeps what a search has found, and says whether there was anything.
    fn keep(&mut self, outcome: Outcome<Found>) -> bool {
        let Outcome::Found(found) = outcome else {
            return false;
        };
        match found.side {
            Side::Lower => self.witness = Some(found.bound),
            Side::Upper => self.upper = found,
        }
        true
    }

    /// Has the checker accept the bound, with its witness unless that is too large.
    fn accept(&self) -> Result<Proved, Unknown> {
        let accept_with = |witness| accept_bound(self.grammar, self.upper.bound.clone(), witness);
        let mut result = accept_with(self.witness.clone());
        let mut shortfall = None;
        if self.witness.is_some() && matches!(result, Err(Rejection::Limit { .. })) {
            result = accept_with(None);
            shortfall = Some("the witness is too large to certify".into());
        } else if !self.knows_whether_empty() {
            shortfall = Some(format!("{NO_WITNESS}; --tight goes on to decide that"));
        }
        Ok(Proved {
            theorem: result.map_err(refused)?,
            shortfall,
        })
    }
}
