//! Goes on from some bound to "empty", or to a witness and the true maximum.

use super::accept::accept_bound;
use super::bound::{Found, Problem};
use super::meter::{Meter, Outcome};
use super::options::{Interim, Options, Proved, Searches, Unknown, refused};
use hopump_check::certificate::proof::{Bound, Weight};
use hopump_check::rules::bound::order::Side;
use hopump_check::{Claim, Grammar, Rejection, Theorem};

/// Without `--tight`, the work for the true maximum: a few milliseconds, which do for textbook examples.
const SHARPENING: u64 = 60_000;

/// Without `--tight`, the work for deciding whether a bounded language is empty: about a second.
const EMPTINESS: u64 = 10_000_000;

const UNDECIDED: &str =
    "there is no witness, and the language may even be empty; --tight goes on to decide that";

struct Sharpening<'s, 'm> {
    grammar: &'s Grammar,
    problem: &'s Problem<'s>,
    meter: &'s mut Meter<'m>,
    upper: Found,
    witness: Option<Bound>,
    /// The one lane that may decide, in a test.
    only: Option<usize>,
}

pub fn sharpen(
    grammar: &Grammar,
    problem: &Problem,
    upper: Found,
    options: &Options,
    meter: &mut Meter,
) -> Result<Proved, Unknown> {
    // The lane that has found the true maximum takes about as long again to attain it.
    let attaining = SHARPENING + meter.work;
    // A question is asked for the sake of its answer.
    let deciding = if grammar.question.is_some() {
        u64::MAX
    } else {
        EMPTINESS
    };
    let only = if let Searches::Deciding(lane) = options.searches {
        Some(lane)
    } else {
        None
    };
    let mut this = Sharpening {
        grammar,
        problem,
        meter,
        upper,
        witness: None,
        only,
    };
    let early = match only {
        None => this
            .least(false, SHARPENING)
            .and_then(|_| this.attain(attaining)),
        Some(_) => Ok(false),
    };
    match early.and_then(|_| this.decide(deciding)) {
        // What an automaton says of its own trees is no answer about the grammar.
        Err(limit) if this.upper.bound.entries.is_empty() => return Err(limit),
        Err(limit) if this.witness.is_none() => {
            let shortfall = Some(format!(
                "there is no witness, and the language may even be empty: {limit}"
            ));
            return Ok(Proved {
                shortfall,
                ..this.accept()?
            });
        }
        _ => {}
    }
    let mut best = this.accept()?;
    if !options.tight {
        return Ok(best);
    }
    let stages: [fn(&mut Sharpening) -> _; 3] = [
        |it| it.decide(u64::MAX),
        |it| it.least(true, u64::MAX),
        |it| it.attain(u64::MAX),
    ];
    let mut fresh = true;
    for stage in stages {
        if is_exact(&best.theorem) {
            return Ok(best);
        }
        if std::mem::take(&mut fresh) {
            options
                .interim
                .iter()
                .for_each(|receive| receive(Interim::Bound(best.theorem.clone().into())));
        }
        match stage(&mut this) {
            Ok(false) => {}
            Ok(true) => match this.accept() {
                Ok(better) if better.shortfall.is_none() || best.theorem.witness().is_none() => {
                    (best, fresh) = (better, true)
                }
                _ => break,
            },
            Err(limit) => {
                return Ok(Proved {
                    shortfall: Some(format!("this may not be the least bound: {limit}")),
                    ..best
                });
            }
        }
    }
    let too_large =
        (!is_exact(&best.theorem)).then(|| "the greatest weight is too large to certify".into());
    Ok(Proved {
        shortfall: too_large,
        ..best
    })
}

fn is_exact(theorem: &Theorem) -> bool {
    theorem.claim()
        == theorem
            .witness()
            .map_or(Claim::Empty, |(least, _)| Claim::AtMost(least))
}

/// Each stage says whether it has found something.
impl Sharpening<'_, '_> {
    fn take(&mut self, outcome: Outcome<Found>) -> bool {
        match outcome {
            Outcome::Found(found) if found.side == Side::Lower => self.witness = Some(found.bound),
            Outcome::Found(found) => self.upper = found,
            _ => return false,
        }
        true
    }

    fn least(&mut self, lines: bool, work: u64) -> Result<bool, Unknown> {
        let known = match self.upper.weight {
            Weight::Number(number) if !self.upper.exact => number,
            Weight::Number(_) | Weight::None => return Ok(false),
            _ => u64::MAX,
        };
        self.meter.activity = "looking for the least bound";
        self.problem
            .least(known, lines, work, self.meter)
            .map(|outcome| self.take(outcome))
    }

    fn attain(&mut self, work: u64) -> Result<bool, Unknown> {
        let Found {
            weight: Weight::Number(most),
            exact: true,
            ..
        } = self.upper
        else {
            return Ok(false);
        };
        self.meter.activity = "looking for a tree of the greatest weight";
        self.problem
            .attain(most, work, self.meter)
            .map(|outcome| self.take(outcome))
    }

    fn decide(&mut self, work: u64) -> Result<bool, Unknown> {
        if self.witness.is_some() || self.upper.weight == Weight::None {
            return Ok(false);
        }
        self.meter.activity = "deciding whether the language is empty";
        self.problem
            .decide(self.only, work, self.meter)
            .map(|outcome| self.take(outcome))
    }

    fn accept(&self) -> Result<Proved, Unknown> {
        let with = |witness| accept_bound(self.grammar, self.upper.bound.clone(), witness);
        let (result, shortfall) = match with(self.witness.clone()) {
            Err(Rejection::Limit { .. }) if self.witness.is_some() => {
                (with(None), Some("the witness is too large to certify"))
            }
            result => (
                result,
                (self.witness.is_none() && self.upper.weight != Weight::None).then_some(UNDECIDED),
            ),
        };
        Ok(Proved {
            theorem: result.map_err(refused)?,
            shortfall: shortfall.map(String::from),
        })
    }
}
