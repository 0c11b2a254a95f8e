//! The search for a bound typing: analyses on ever finer scales. `docs/search.md` explains them.

mod analysis;
mod closures;
mod lambda_lifting;
mod levels;
mod typing;
mod values;

use super::meter::{Meter, Outcome};
use super::options::Unknown;
use super::program::Program;
use analysis::{Analysis, Progress};
use hopump_check::certificate::proof::{Bound, Weight};
use lambda_lifting::{Code, Opacity};
use levels::{FIN, Level, NONE, Scale};
use std::collections::VecDeque;
use std::rc::Rc;
use typing::Setback;

/// The work after which closures are taken to be endless.
const CLOSURE_WORK: u64 = 4_000_000;

/// One analysis to run.
#[derive(Clone, Copy)]
struct Plan {
    scale: Scale,
    opacity: Opacity,
    as_closures: bool,
    /// The work after which it is dropped.
    work: u64,
}

/// Analyses that run one after another.
struct Lane {
    plans: VecDeque<Plan>,
    /// The analysis under way, and the work that it may still do.
    current: Option<(Analysis, u64)>,
}

/// Lanes that share the work. The first has the largest share.
pub struct Search {
    program: Rc<Program>,
    code: Rc<Code>,
    lanes: Vec<Lane>,
    /// Work that the first lane does before the others begin.
    head_start: u64,
}

fn plan(floor: Level, cap: Option<u64>, beyond: Level) -> Plan {
    Plan {
        scale: Scale { floor, cap, opaque: 0, beyond },
        opacity: Opacity::Off,
        as_closures: false,
        work: u64::MAX,
    }
}

fn closure_plan() -> Plan {
    Plan { as_closures: true, work: CLOSURE_WORK, ..plan(NONE, Some(u64::MAX), Level::Top) }
}

impl Search {
    fn with(program: &Rc<Program>, lanes: Vec<Vec<Plan>>) -> Option<Self> {
        let code = Rc::new(lambda_lifting::lift(program, Opacity::Off)?);
        let lanes = lanes.into_iter().map(|plans| Lane { plans: plans.into(), current: None }).collect();
        Some(Search { program: program.clone(), code, lanes, head_start: 0 })
    }

    /// Looks for any bound. Cheap, coarse scales come first. One of the exact scales that follow succeeds
    /// if there is a bound.
    pub fn any(program: &Rc<Program>) -> Option<Self> {
        let work = 50_000 + 20 * program.nodes.len() as u64;
        let flat = |floor, beyond| plan(Level::Typed(Weight::Number(floor)), Some(floor), beyond);
        let mut plans = vec![
            Plan { work, ..flat(1, Level::Top) },
            Plan { work, ..plan(FIN, None, FIN) },
            Plan { work: 3 * work, ..plan(NONE, Some(16), Level::Top) },
            Plan { work, ..flat(0, FIN) },
            Plan { work, ..flat(4, Level::Top) },
        ];
        plans.extend((0..64).map(|round| plan(NONE, Some((1 << round) / 2), FIN)));
        let opaque = [(0, 8), (4, 16), (16, 64)].into_iter().flat_map(|(cap, opaque)| {
            let scale = Scale { floor: NONE, cap: Some(cap), opaque, beyond: FIN };
            let work = work * u64::from(opaque) / 2;
            [Opacity::Eager, Opacity::Sparing].map(|opacity| Plan {
                scale,
                opacity,
                as_closures: false,
                work,
            })
        });
        let search = Search::with(program, vec![plans, opaque.collect(), vec![closure_plan()]])?;
        Some(Search { head_start: 4 * work, ..search })
    }

    /// Looks for the true maximum, as closures and on the scales up to each of `caps` in turn.
    pub fn exact(program: &Rc<Program>, caps: impl Iterator<Item = u64>) -> Option<Self> {
        let plans = caps.map(|cap| plan(NONE, Some(cap), Level::Top)).collect();
        Search::with(program, vec![vec![closure_plan()], plans])
    }

    /// Looks for a proof that the language is empty.
    pub fn empty(program: &Rc<Program>) -> Option<Self> {
        Search::with(program, vec![vec![plan(NONE, None, Level::Top)]])
    }

    /// Does about `work` units.
    pub fn run(&mut self, work: u64, meter: &mut Meter) -> Result<Outcome<Bound>, Unknown> {
        if self.head_start > 0 {
            self.head_start = self.head_start.saturating_sub(work);
            let found = self.lanes[0].run(&self.program, &self.code, meter.work + work, meter)?;
            return Ok(found.map_or(Outcome::Paused, Outcome::Found));
        }
        let least = work / (self.lanes.len() as u64 + 2);
        for (position, lane) in self.lanes.iter_mut().enumerate() {
            let share = if position == 0 { 3 * least } else { least };
            if let Some(bound) = lane.run(&self.program, &self.code, meter.work + share, meter)? {
                return Ok(Outcome::Found(bound));
            }
        }
        self.lanes.retain(|lane| lane.current.is_some() || !lane.plans.is_empty());
        Ok(if self.lanes.is_empty() { Outcome::Exhausted } else { Outcome::Paused })
    }
}

impl Lane {
    fn run(
        &mut self,
        program: &Program,
        plain: &Rc<Code>,
        until: u64,
        meter: &mut Meter,
    ) -> Result<Option<Bound>, Unknown> {
        while meter.work < until {
            let Some((analysis, left)) = &mut self.current else {
                let Some(Plan { scale, opacity, as_closures, work }) = self.plans.pop_front() else { break };
                let code = match opacity {
                    Opacity::Off => Some(plain.clone()),
                    _ => lambda_lifting::lift(program, opacity).map(Rc::new),
                };
                meter.tick(program.nodes.len())?;
                self.current = code.map(|code| (Analysis::new(code, scale, as_closures), work));
                continue;
            };
            let before = meter.work;
            match analysis.run(until.min(before.saturating_add(*left)), meter)? {
                Progress::Settled => match typing::typing(analysis, meter) {
                    Ok(bound) => return Ok(Some(bound)),
                    Err(Setback::Obstacles(calls)) => {
                        calls.into_iter().for_each(|call| analysis.abandon(call))
                    }
                    Err(Setback::TooLarge) => *left = 0,
                    Err(Setback::Limit(limit)) => return Err(limit),
                },
                Progress::Failed => *left = 0,
                Progress::Paused => {}
            }
            *left = left.saturating_sub(meter.work - before);
            if *left == 0 {
                self.current = None;
            }
        }
        Ok(None)
    }
}

/// The type of the start symbol.
pub fn weight(bound: &Bound) -> Weight {
    bound.derivation.types[bound.derivation.steps[bound.root.at()].ty.at()].label
}
