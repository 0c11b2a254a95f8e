//! The search for a pumpable derivation. `docs/contributing/search.md` explains the stages.

mod analysis;
mod certificate;
mod strategies;

pub use analysis::rules::Stage;
pub use analysis::slice::Slice;
pub use certificate::derivations::{Labelled, derivations};
pub use certificate::linearity::linearity;
pub use strategies::saturation::Saturation;

use super::ir::program::{Kind, Node, Program};
use super::meter::{Meter, Outcome};
use super::options::Unknown;
use hopump_check::certificate::proof::Pump;
use std::rc::Rc;
use strategies::placement::Placement;
use strategies::runs::Runs;
use strategies::saturation::SMALL;

/// The whole saturation gets this many times the work of each search that may miss a loop.
const SHARE: u64 = 2;

/// The search at order n, on a grammar or on a triple.
pub struct Search {
    program: Rc<Program>,
    n: u32,
    /// A triple has one choice, so that runs add nothing.
    pub runs: Option<Runs>,
    /// The saturation of the whole program, and its stage: without markers, and at last with all of them.
    whole: Option<Saturation>,
    stage: Stage,
    /// The loop that is being given its markers.
    placement: Option<Placement>,
    turns: usize,
}

impl Search {
    pub fn new(program: Rc<Program>, n: u32) -> Self {
        let runs = Some(Runs::new(program.clone()));
        Search {
            program,
            n,
            runs,
            whole: None,
            stage: Stage::Gaining(0),
            placement: None,
            turns: 0,
        }
    }

    /// The program without one side of one choice, each in turn. Choices within arguments multiply types.
    fn pruned(&mut self) -> Program {
        let mut program = Program::clone(&self.program);
        let sides = |(id, node): (usize, &Node)| match &node.kind {
            Kind::OneOf(sides) if sides.len() > 1 => {
                (0..sides.len()).map(|side| (id, side)).collect()
            }
            _ => Vec::new(),
        };
        let all: Vec<_> = program.nodes.iter().enumerate().flat_map(sides).collect();
        if let Some(&(id, side)) = all.iter().cycle().nth(self.turns)
            && let Kind::OneOf(sides) = &mut program.nodes[id].kind
        {
            sides.remove(side);
        }
        self.turns += 1;
        program
    }

    /// Whether a loop without markers may still be found.
    pub fn hopeful(&self) -> bool {
        self.stage == Stage::Gaining(0)
    }

    /// Does about `work` units. After a find, a further call looks for another.
    pub fn run(&mut self, work: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        if self.placement.is_none() {
            let mut outcome = Outcome::Paused;
            let nodes = self.program.nodes.len();
            if let Some(runs) = self
                .runs
                .as_mut()
                .filter(|_| nodes >= SMALL || self.whole.is_some())
            {
                // Runs go first only for as long as setting up a saturation and its first round would take.
                let work = if self.whole.is_some() {
                    work / SHARE
                } else {
                    work.min(4 * nodes as u64)
                };
                outcome = runs.run(meter.work + work, meter)?;
            }
            if let Outcome::Paused = outcome {
                let start = || Saturation::whole(self.program.clone(), self.stage);
                outcome = self
                    .whole
                    .get_or_insert_with(start)
                    .run(meter.work + work, meter)?;
            }
            if let (Outcome::Paused, Some(_), ..SMALL) = (&outcome, &self.runs, nodes) {
                let pruned = Saturation::whole(Rc::new(self.pruned()), self.stage)
                    .run(meter.work + work / SHARE, meter)?;
                outcome = if let Outcome::Exhausted = pruned {
                    outcome
                } else {
                    pruned
                };
            }
            match (outcome, self.hopeful()) {
                (Outcome::Found(slice), true) => {
                    meter.expect_success(true);
                    self.placement = Some(Placement::new(slice, self.n))
                }
                (Outcome::Exhausted, true) => {
                    meter.expect_success(false);
                    (self.runs, self.whole, self.stage) = (None, None, Stage::Complete(self.n))
                }
                (outcome, _) => return Ok(outcome),
            }
        }
        let Some(placement) = &mut self.placement else {
            return Ok(Outcome::Paused);
        };
        let outcome = placement.run(meter.work + work, meter)?;
        self.placement
            .take_if(|_| !matches!(outcome, Outcome::Paused));
        Ok(if let Outcome::Exhausted = outcome {
            Outcome::Paused
        } else {
            outcome
        })
    }
}

/// The certificate's pump, from a grammar's slice that has all its markers.
pub fn pump(slice: &Slice) -> Pump {
    let written = derivations(slice, false);
    let linearity = linearity(&written.derivation, written.roots);
    Pump {
        nonterminal: certificate::derivations::nonterminal(slice),
        derivation: written.derivation,
        roots: written.roots,
        linearity,
    }
}
