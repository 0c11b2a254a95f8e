//! Evaluations of one kind, under caps that rise wherever they hide the next tree.

use super::evaluation::{Code, evaluate};
use super::languages::Languages;
use super::sets::{Result, Set, Stop};
use super::trees::{CROWDED, Caps, LARGE, LONG, MOST_NODES, WIDE};

pub const FIRST_CAPS: Caps = Caps {
    crowd: 20,
    long: 32,
    large: 4,
    wide: 4,
};

/// The factor by which the cap on trees goes towards the number that is wanted.
const CROWD_FACTOR: usize = 32;

/// A cap may be doubled if that multiplies the work by no more than this. Else it takes a smaller step.
const WORK_FACTOR: u64 = 20;
pub const FREE_WORK: u64 = 300_000;

pub struct Climb {
    with_holes: bool,
    pub caps: Caps,
    /// Those of the last gap.
    pub causes: u32,
    /// For the caps `large` and `wide`.
    steps: [u32; 2],
    /// The work of the last evaluation that ended, and of all.
    last: u64,
    pub spent: u64,
}

impl Climb {
    pub fn new(with_holes: bool, caps: Caps) -> Self {
        Climb {
            with_holes,
            caps,
            causes: 0,
            steps: [caps.large, caps.wide],
            last: 0,
            spent: 0,
        }
    }

    /// The next evaluation, which may do at most `allowed` units of work.
    pub fn evaluate(
        &mut self,
        code: &Code,
        languages: &mut Languages,
        allowed: u64,
    ) -> Result<Set> {
        let growing = [LARGE, WIDE].map(|cause| self.causes & cause != 0);
        let [large, wide] = [0, 1].map(|cap| if growing[cap] { self.steps[cap] } else { 0 });
        let tried = Caps {
            large: self.caps.large + large,
            wide: self.caps.wide + wide,
            ..self.caps
        };
        let worth = if large.max(wide) > 1 {
            FREE_WORK + WORK_FACTOR * self.last
        } else {
            u64::MAX
        };
        let before = languages.sets.meter.work;
        (languages.sets.trees.caps, languages.sets.until) =
            (tried, before.saturating_add(worth.min(allowed)));
        let found = evaluate(code, languages, self.with_holes);
        let work = languages.sets.meter.work - before;
        self.spent += work;
        for (step, _) in self.steps.iter_mut().zip(growing).filter(|it| it.1) {
            *step = match found {
                Ok(_) => (2 * *step).min(MOST_NODES),
                Err(Stop::Overrun) if worth < allowed => step.div_ceil(2),
                Err(_) => *step,
            };
        }
        let found = found?[0].clone();
        (self.caps, self.last) = (tried, work);
        Ok(found)
    }

    /// Takes note of the gap that has kept it from listing `most` trees.
    pub fn rise(&mut self, size: u32, causes: u32, most: usize) {
        let Caps { crowd, long, .. } = &mut self.caps;
        self.causes = causes;
        if causes & CROWDED != 0 {
            *crowd = if *crowd < most {
                crowd.saturating_mul(CROWD_FACTOR).min(most)
            } else {
                crowd.saturating_mul(2)
            };
        }
        // Until its size is known, a tree may be far too large to build.
        if causes & (LONG | LARGE | WIDE) == LONG {
            *long = size.max(2 * *long).min(MOST_NODES);
        }
    }
}
