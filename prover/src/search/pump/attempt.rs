//! One stage of the search on one program, which can be paused and taken up again.

use super::families::Families;
use super::lasso;
use super::saturation::{Saturation, Stage};
use super::slice::{self, Slice};
use super::types::Types;
use crate::search::meter::{Meter, Outcome};
use crate::search::options::Unknown;
use crate::search::program::Program;
use std::rc::Rc;

/// Small programs are saturated whole before the first look for a loop, so their pumps are the smallest.
const FIRST_LOOK: usize = 2_000;

pub struct Attempt {
    saturation: Saturation,
    next_look: usize,
}

impl Attempt {
    pub fn new(program: Rc<Program>, stage: Stage) -> Self {
        Attempt::with(program, stage, Types::new(), None)
    }

    /// An attempt that works in rounds, and keeps each variable to one family of types.
    pub fn in_families(program: Rc<Program>, stage: Stage, joint: bool) -> Self {
        let families = Families::new(&program, joint);
        Attempt::with(program, stage, Types::new(), Some(families))
    }

    fn with(program: Rc<Program>, stage: Stage, types: Types, families: Option<Families>) -> Self {
        let next_look = FIRST_LOOK.max(2 * program.nodes.len());
        Attempt { saturation: Saturation::new(program, stage, types, families), next_look }
    }

    /// Works until the meter shows `until`. It passes over the first `skip` places for the hole.
    pub fn run(&mut self, until: u64, skip: usize, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        while meter.work < until {
            let saturation = &mut self.saturation;
            saturation.run(self.next_look.min(saturation.edges.len() + FIRST_LOOK), meter)?;
            let (edges, exhausted) = (saturation.edges.len(), saturation.exhausted());
            if edges < self.next_look && !exhausted {
                continue;
            }
            self.next_look = edges + edges / 2;
            meter.tick(edges / 8)?;
            if let Some(lasso) = lasso::find(saturation, skip) {
                return Ok(Outcome::Found(slice::cut(saturation, &lasso)));
            }
            if exhausted && !self.learn_families(meter)? {
                return Ok(Outcome::Exhausted);
            }
        }
        Ok(Outcome::Paused)
    }

    /// Starts again with what has been learnt about families. Says whether anything has been.
    fn learn_families(&mut self, meter: &mut Meter) -> Result<bool, Unknown> {
        let saturation = &mut self.saturation;
        let Some(mut families) = saturation.families.take() else { return Ok(false) };
        if !families.learn(saturation, meter)? {
            return Ok(false);
        }
        meter.tick(saturation.program.nodes.len())?;
        let (program, types) = (saturation.program.clone(), saturation.types.without_environments());
        *self = Attempt::with(program, saturation.stage.clone(), types, Some(families));
        Ok(true)
    }
}
