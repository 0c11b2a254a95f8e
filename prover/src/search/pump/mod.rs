//! The search for a pumpable derivation. `docs/search.md` explains the stages.

mod attempt;
mod derivations;
mod families;
mod family_learning;
mod lasso;
mod linearity;
mod loops;
mod node_table;
mod saturation;
mod slice;
mod types;

pub use attempt::Attempt;
pub use derivations::{Labelled, derivations};
pub use linearity::linearity;
pub use saturation::Stage;
pub use slice::Slice;

use super::meter::{Meter, Outcome};
use super::options::Unknown;
use super::program::Program;
use hopump_check::certificate::proof::Pump;
use loops::Loops;
use std::rc::Rc;
use types::below;

/// The search at order n, on a grammar or on a triple.
pub struct Search {
    program: Rc<Program>,
    n: u32,
    /// Dropped once it has nothing more to offer.
    loops: Option<Loops>,
    /// Places each marker on its own, anywhere in the program. This is the complete search.
    complete: Option<Attempt>,
    /// The work allowed for placing one block of markers on one slice.
    patience: u64,
    /// The first slice that took no markers. It is tried again as the turns grow longer.
    stubborn: Option<Rc<Program>>,
}

impl Search {
    pub fn new(program: Rc<Program>, n: u32) -> Self {
        let loops = Some(Loops::new(program.clone()));
        Search { program, n, loops, complete: None, patience: 1 << 16, stubborn: None }
    }

    /// Whether a loop without markers is still likely to be found.
    pub fn hopeful(&self) -> bool {
        self.loops.as_ref().is_some_and(Loops::hopeful)
    }

    /// Does about `work` units. After a find, a further call looks for another.
    pub fn run(&mut self, work: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        if let Some(loops) = &mut self.loops {
            let outcome = loops.run(work, meter)?;
            match outcome {
                Outcome::Found(slice) => match self.place_markers(slice.program.clone(), meter)? {
                    Some(slice) => return Ok(Outcome::Found(slice)),
                    None => drop(self.stubborn.get_or_insert(slice.program)),
                },
                // The first stage ends on every program, so the complete search can wait for it.
                Outcome::Paused => return Ok(Outcome::Paused),
                Outcome::Exhausted => {
                    self.loops = None;
                    return Ok(Outcome::Paused);
                }
            }
        }
        if let Some(program) = self.stubborn.clone().filter(|_| work > self.patience) {
            self.patience = 2 * work;
            if let Some(slice) = self.place_markers(program, meter)? {
                self.stubborn = None;
                return Ok(Outcome::Found(slice));
            }
        }
        let stage = Stage::gaining(self.n, (0..self.n).map(|marker| 1 << marker).collect());
        let complete = self.complete.get_or_insert_with(|| Attempt::new(self.program.clone(), stage));
        complete.run(meter.work + work, 0, meter)
    }

    /// Places the markers from the lowest up, in blocks as large as will keep a gain, and slices each time.
    fn place_markers(&self, mut program: Rc<Program>, meter: &mut Meter) -> Result<Option<Slice>, Unknown> {
        let (mut placed, mut size) = (0, self.n);
        while size > 0 {
            let stage = Stage::gaining(placed + size, vec![below(placed + size) & !below(placed)]);
            meter.tick(program.nodes.len())?;
            let work = self.patience + 200 * program.nodes.len() as u64;
            let mut outcome =
                Attempt::new(program.clone(), stage.clone()).run(meter.work + work / 8, 0, meter)?;
            if let Outcome::Paused = outcome {
                outcome =
                    Attempt::in_families(program.clone(), stage, false).run(meter.work + work, 0, meter)?;
            }
            match outcome {
                Outcome::Found(slice) if placed + size == self.n => return Ok(Some(slice)),
                Outcome::Found(slice) => {
                    (program, placed, size) = (slice.program, placed + size, self.n - placed - size)
                }
                _ => size /= 2,
            }
        }
        Ok(None)
    }
}

/// The certificate's pump, from a grammar's slice that has all its markers.
pub fn pump(slice: &Slice) -> Pump {
    let written = derivations(slice, false);
    let linearity = linearity(&written.derivation, written.roots);
    Pump {
        nonterminal: derivations::nonterminal(slice),
        derivation: written.derivation,
        roots: written.roots,
        linearity,
    }
}
