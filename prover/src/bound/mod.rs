//! The search for a bound typing: a series of analyses on ever finer scales. `docs/search.md` explains it.

mod analysis;
mod emit;
mod lift;
mod values;

use crate::meter::{Meter, Outcome};
use crate::options::Unknown;
use crate::program::Program;
use analysis::{Analysis, Progress};
use hopump_check::proof::{Bound, Weight};
use lift::{Code, Opacity};
use std::rc::Rc;
use values::{FIN, Level, NONE, Scale};

/// Opaque numbers on the first scale that has them. Later scales have more.
const OPAQUE: u32 = 8;

/// One analysis to run.
#[derive(Clone, Copy)]
struct Plan {
    scale: Scale,
    opacity: Opacity,
    /// Whether it is dropped when it turns out to be dear.
    optional: bool,
}

pub struct Search {
    program: Rc<Program>,
    code: Rc<Code>,
    plans: Box<dyn Iterator<Item = Plan>>,
    /// The analysis under way, and the work that it may still do.
    current: Option<(Analysis, u64)>,
    /// The work that an optional analysis may do.
    allowance: u64,
}

fn number(number: u64) -> Level {
    Level::Typed(Weight::Number(number))
}

fn plan(floor: Level, cap: Option<u64>, beyond: Level, optional: bool) -> Plan {
    Plan { scale: Scale { floor, cap, opaque: 0, beyond }, opacity: Opacity::Off, optional }
}

impl Search {
    fn with(
        program: Rc<Program>,
        allowance: u64,
        plans: impl Iterator<Item = Plan> + 'static,
    ) -> Option<Self> {
        let code = Rc::new(lift::lift(&program, Opacity::Off)?);
        Some(Search { program, code, plans: Box::new(plans), current: None, allowance })
    }

    /// Looks for any bound. Cheap, coarse scales come first. The exact scales that follow have no end, and
    /// one of them succeeds if there is a bound.
    pub fn any(program: Rc<Program>) -> Option<Self> {
        let flat = |floor| plan(number(floor), Some(floor), Level::Top, true);
        let coarse = [flat(1), plan(FIN, None, FIN, true), plan(number(0), Some(0), FIN, true), flat(4)];
        let exact = (0..64).flat_map(|round: u32| {
            let exact = plan(NONE, Some((1 << round) / 2), FIN, false);
            let scale = Scale {
                opaque: OPAQUE << round.min(8),
                cap: exact.scale.cap.map(|cap| cap / 4),
                ..exact.scale
            };
            let opaque =
                [Opacity::Eager, Opacity::Sparing].map(|opacity| Plan { scale, opacity, optional: true });
            [exact].into_iter().chain(opaque)
        });
        let allowance = 50_000 + 20 * program.nodes.len() as u64;
        Search::with(program, allowance, coarse.into_iter().chain(exact))
    }

    /// Looks for the true maximum on the scales up to each of `caps` in turn. With no cap, only an empty
    /// language has one.
    pub fn exact(program: Rc<Program>, caps: impl Iterator<Item = Option<u64>> + 'static) -> Option<Self> {
        Search::with(program, 0, caps.map(|cap| plan(NONE, cap, Level::Top, false)))
    }

    /// Does about `work` units.
    pub fn run(&mut self, work: u64, meter: &mut Meter) -> Result<Outcome<Bound>, Unknown> {
        let until = meter.work.saturating_add(work);
        while meter.work < until {
            let Some((analysis, left)) = &mut self.current else {
                let Some(Plan { scale, opacity, optional }) = self.plans.next() else {
                    return Ok(Outcome::Exhausted);
                };
                let code = match opacity {
                    Opacity::Off => Some(self.code.clone()),
                    _ => lift::lift(&self.program, opacity).map(Rc::new),
                };
                meter.tick(self.program.nodes.len())?;
                self.current = code.map(|code| {
                    (Analysis::new(code, scale), if optional { self.allowance } else { u64::MAX })
                });
                continue;
            };
            let before = meter.work;
            match analysis.run(until.min(before.saturating_add(*left)), meter)? {
                Progress::Settled => match emit::typing(analysis, meter)? {
                    Ok(bound) => return Ok(Outcome::Found(bound)),
                    Err(obstacles) => obstacles.into_iter().for_each(|call| analysis.abandon(call)),
                },
                Progress::Failed => *left = 0,
                Progress::Paused => {}
            }
            *left = left.saturating_sub(meter.work - before);
            if *left == 0 {
                self.current = None;
                self.allowance = self.allowance.saturating_add(self.allowance / 2);
            }
        }
        Ok(Outcome::Paused)
    }
}

/// The type of the start symbol.
pub fn weight(bound: &Bound) -> Weight {
    bound.derivation.types[bound.derivation.steps[bound.root.at()].ty.at()].label
}
