//! The first stage: a loop that gains, with no marker placed.
//!
//! Plain saturation settles most programs in its first turn. After that it shares its turns with two
//! narrower searches, which can only find less but do not drown in types.

use super::attempt::Attempt;
use super::saturation::Stage;
use super::slice::Slice;
use crate::search::meter::{Meter, Outcome};
use crate::search::options::Unknown;
use crate::search::program::{Kind, Program};
use std::rc::Rc;

/// The work for each pruned program, on the first pass over them. It doubles with each pass.
const PRUNED_WORK: u64 = 250_000;

pub struct Loops {
    program: Rc<Program>,
    plain: Attempt,
    narrow: Narrow,
    /// How many loops have been handed out.
    found: usize,
}

enum Narrow {
    NotYet,
    Running {
        in_families: Box<Attempt>,
        pruned: Box<Pruned>,
    },
    /// The search in families has ended without a loop, so there is hardly one to find.
    Ended,
}

/// Tries the whole program with joint families, and then each program that lacks one side of one choice.
struct Pruned {
    sides: Vec<Option<(usize, usize)>>,
    started: usize,
    /// The attempt under way, and the work that it may still do.
    current: Option<(Attempt, u64)>,
}

impl Loops {
    pub fn new(program: Rc<Program>) -> Self {
        Loops {
            plain: Attempt::new(program.clone(), Stage::unmarked()),
            program,
            narrow: Narrow::NotYet,
            found: 0,
        }
    }

    pub fn hopeful(&self) -> bool {
        !matches!(self.narrow, Narrow::Ended)
    }

    /// Does about `work` units. After a find, a further call looks for another.
    pub fn run(&mut self, work: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        let share = if matches!(self.narrow, Narrow::Running { .. }) { work / 3 + 1 } else { work };
        let mut outcome = self.plain.run(meter.work + share, self.found, meter)?;
        match (&outcome, &mut self.narrow) {
            (Outcome::Paused, Narrow::NotYet) => {
                let in_families =
                    Box::new(Attempt::in_families(self.program.clone(), Stage::unmarked(), false));
                self.narrow = Narrow::Running { in_families, pruned: Box::new(Pruned::new(&self.program)) };
            }
            (Outcome::Paused, Narrow::Running { in_families, pruned }) => {
                match in_families.run(meter.work + share, self.found, meter)? {
                    Outcome::Exhausted => self.narrow = Narrow::Ended,
                    Outcome::Paused => outcome = pruned.run(&self.program, share, meter)?,
                    found => outcome = found,
                }
            }
            _ => {}
        }
        self.found += usize::from(matches!(outcome, Outcome::Found(_)));
        Ok(outcome)
    }
}

impl Pruned {
    fn new(program: &Program) -> Self {
        let sides = program.nodes.iter().enumerate().flat_map(|(id, node)| match &node.kind {
            Kind::OneOf(sides) if sides.len() > 1 && !node.cut => {
                (0..sides.len()).map(|side| (id, side)).collect()
            }
            _ => Vec::new(),
        });
        Pruned { sides: [None].into_iter().chain(sides.map(Some)).collect(), started: 0, current: None }
    }

    fn run(&mut self, program: &Program, work: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        let until = meter.work + work;
        while meter.work < until {
            let (mut attempt, left) = self.current.take().unwrap_or_else(|| self.start(program));
            let before = meter.work;
            meter.tick(program.nodes.len())?;
            match attempt.run(until.min(meter.work + left), 0, meter)? {
                Outcome::Found(slice) => return Ok(Outcome::Found(slice)),
                Outcome::Paused if meter.work - before < left => {
                    self.current = Some((attempt, left - (meter.work - before)))
                }
                _ => {}
            }
        }
        Ok(Outcome::Paused)
    }

    fn start(&mut self, program: &Program) -> (Attempt, u64) {
        let (pass, left_out) = (self.started / self.sides.len(), self.sides[self.started % self.sides.len()]);
        self.started += 1;
        let mut pruned = program.clone();
        if let Some((node, side)) = left_out
            && let Kind::OneOf(sides) = &mut pruned.nodes[node].kind
        {
            sides.remove(side);
        }
        (
            Attempt::in_families(Rc::new(pruned), Stage::unmarked(), left_out.is_none()),
            PRUNED_WORK << pass.min(20),
        )
    }
}
