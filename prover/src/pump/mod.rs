//! The search for a pumpable derivation. `docs/search.md` explains the stages.

mod emit;
mod lasso;
mod linear;
mod saturate;
mod slice;
mod types;

pub use emit::{Labelled, derivations};
pub use linear::linearity;
pub use saturate::Stage;
pub use slice::Slice;

use crate::meter::{Meter, Outcome};
use crate::options::Unknown;
use crate::program::Program;
use hopump_check::proof::Pump;
use saturate::Saturation;
use std::rc::Rc;
use types::below;

/// Small programs are saturated whole before the first look for a loop, so their pumps are the smallest.
const FIRST_LOOK: usize = 2_000;

/// One stage on one program, which can be paused and taken up again.
pub struct Attempt {
    saturation: Saturation,
    next_look: usize,
}

impl Attempt {
    pub fn new(program: Rc<Program>, stage: Stage) -> Self {
        let next_look = FIRST_LOOK.max(2 * program.nodes.len());
        Attempt { saturation: Saturation::new(program, stage), next_look }
    }

    /// Works until the meter shows `until`.
    pub fn run(&mut self, until: u64, skip: usize, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        while meter.work < until {
            let saturation = &mut self.saturation;
            saturation.run(self.next_look.min(saturation.edges.len() + FIRST_LOOK), meter)?;
            let edges = saturation.edges.len();
            if edges < self.next_look && !saturation.exhausted() {
                continue;
            }
            self.next_look = edges + edges / 2;
            meter.tick(edges / 8)?;
            match lasso::find(saturation, skip) {
                Some(lasso) => return Ok(Outcome::Found(slice::cut(saturation, &lasso))),
                None if saturation.exhausted() => return Ok(Outcome::Exhausted),
                None => {}
            }
        }
        Ok(Outcome::Paused)
    }
}

/// The search at order n, on a grammar or on a triple.
pub struct Search {
    program: Rc<Program>,
    n: u32,
    /// Looks for a loop without markers. It is dropped once it has nothing more to offer.
    unmarked: Option<Attempt>,
    /// Places each marker on its own, anywhere in the program. This is the complete search.
    complete: Option<Attempt>,
    /// How many loops of the unmarked search have been handed out or have led nowhere.
    tried: usize,
    /// The work allowed for placing markers on one slice by one choice of block.
    patience: u64,
    has_tree: bool,
}

fn stage(level: u32, blocks: Vec<u64>) -> Stage {
    Stage { level, blocks, gains: true, root_flags: 0 }
}

impl Search {
    pub fn new(program: Rc<Program>, n: u32) -> Self {
        let unmarked = Some(Attempt::new(program.clone(), stage(0, Vec::new())));
        Search { program, n, unmarked, complete: None, tried: 0, patience: 1 << 16, has_tree: false }
    }

    /// Whether the search has come across a tree of the language.
    pub fn has_tree(&self) -> bool {
        self.has_tree
    }

    /// Whether the search without markers may still find a loop.
    pub fn hopeful(&self) -> bool {
        self.unmarked.is_some()
    }

    /// Does about `work` units. After a find, a further call looks for another.
    pub fn run(&mut self, work: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        if let Some(unmarked) = &mut self.unmarked {
            let outcome = unmarked.run(meter.work + work, self.tried, meter)?;
            self.has_tree |= !unmarked.saturation.roots.is_empty();
            match outcome {
                Outcome::Found(slice) => {
                    self.tried += 1;
                    if let Some(slice) = self.place_markers(slice, meter)? {
                        return Ok(Outcome::Found(slice));
                    }
                    self.patience = self.patience.max(work).saturating_mul(2);
                }
                Outcome::Exhausted => {
                    self.unmarked = None;
                    return Ok(Outcome::Paused);
                }
                // The complete search derives all that this one does, and much more.
                Outcome::Paused => return Ok(Outcome::Paused),
            }
        }
        let blocks = (0..self.n).map(|marker| 1 << marker).collect();
        let complete =
            self.complete.get_or_insert_with(|| Attempt::new(self.program.clone(), stage(self.n, blocks)));
        complete.run(meter.work + work, 0, meter)
    }

    /// Places the markers from the lowest up, in blocks as large as will keep a gain, and slices each time.
    fn place_markers(&self, mut slice: Slice, meter: &mut Meter) -> Result<Option<Slice>, Unknown> {
        let mut placed = 0;
        while placed < self.n {
            let mut size = self.n - placed;
            loop {
                let block = below(placed + size) & !below(placed);
                let until = meter.work + self.patience + 100 * slice.program.nodes.len() as u64;
                meter.tick(slice.program.nodes.len())?;
                let mut attempt = Attempt::new(slice.program.clone(), stage(placed + size, vec![block]));
                let outcome = attempt.run(until, 0, meter)?;
                match outcome {
                    Outcome::Found(next) => break (slice, placed) = (next, placed + size),
                    _ if size == 1 => return Ok(None),
                    _ => size /= 2,
                }
            }
        }
        Ok(Some(slice))
    }
}

/// The certificate's pump, from a grammar's slice that has all its markers.
pub fn pump(slice: &Slice) -> Pump {
    let written = derivations(slice, false);
    let linearity = linearity(&written.derivation, written.roots);
    Pump {
        nonterminal: emit::nonterminal(slice),
        derivation: written.derivation,
        roots: written.roots,
        linearity,
    }
}
