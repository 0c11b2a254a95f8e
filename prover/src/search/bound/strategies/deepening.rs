//! Iterative deepening: analyses the start symbol on one scale after another, until it has a type.

use super::schedule::Attempt;
use crate::search::bound::analysis::evaluator::{Evaluator, Functions};
use crate::search::bound::analysis::levels::{Beyond, Level, NONE, Scale};
use crate::search::bound::analysis::solver::{ROOT, Solver, Status};
use crate::search::bound::analysis::values::Nesting;
use crate::search::bound::certificate::upper::UpperWriter;
use crate::search::bound::certificate::witness::write_witness;
use crate::search::bound::outcome::{Found, Setback};
use crate::search::bound::problem::Problem;
use crate::search::ir::code::START;
use crate::search::ir::states::Code;
use crate::search::meter::{Meter, Outcome};
use hopump_kernel::rules::bound::order::Side;

/// How the analysis is set up. The scales differ only in their caps.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    pub code: &'a Code<'a>,
    pub functions: Functions,
    pub floor: Level,
    pub caps: Caps,
    pub beyond: Beyond,
    pub goal: Goal,
}

/// The greatest number of each scale.
#[derive(Clone, Copy)]
pub enum Caps {
    /// One scale, which only says whether there is a tree.
    NoNumbers,
    Only(u64),
    /// 1, 2, 4, … and at last this. All scales before one take about as long as that one does.
    DoublingTo(u64),
}

#[derive(Clone, Copy)]
pub enum Goal {
    UpperBound,
    /// A witness if the start symbol reaches this level, and an upper bound if it stays below.
    Witness(Level),
}

pub struct Deepening<'a> {
    problem: &'a Problem<'a>,
    plan: Plan<'a>,
    /// The scale that is being tried, and its analysis once that has begun.
    scale: Scale,
    solver: Option<Solver<'a>>,
}

impl Caps {
    fn first(self) -> Option<u64> {
        match self {
            Caps::NoNumbers => None,
            Caps::Only(cap) => Some(cap),
            Caps::DoublingTo(last) => Some(last.min(1)),
        }
    }

    /// The scale that follows one, if any does.
    fn after(self, scale: Scale) -> Option<Scale> {
        match (self, scale.cap) {
            (Caps::DoublingTo(last), Some(cap)) if cap < last => Some(Scale {
                cap: Some(last.min(cap.saturating_mul(2))),
                ..scale
            }),
            _ => None,
        }
    }
}

impl<'a> Plan<'a> {
    /// Whether the analysis loses nothing, so that its upper bound is attained.
    fn is_exact(&self) -> bool {
        let keeps_functions_apart = match self.functions {
            Functions::Tables => true,
            Functions::Closures(nesting) => nesting == Nesting::APART,
        };
        self.floor == NONE && keeps_functions_apart
    }

    fn solver(&self, scale: Scale) -> Solver<'a> {
        let mut evaluator = Evaluator::new(self.code, scale, self.functions);
        let goal = match self.goal {
            Goal::UpperBound => Level::Top,
            Goal::Witness(level) => {
                evaluator.record_provenance();
                level
            }
        };
        // The start symbol has no arguments.
        let mut solver = Solver::new(evaluator, START, NONE);
        solver.goal = goal;
        solver
    }

    /// Whether an analysis that has reached its goal gives a witness.
    fn has_witness(&self, solver: &Solver) -> bool {
        match self.goal {
            Goal::UpperBound => false,
            // With lines, `Top` may only mean that two weights cannot be compared.
            Goal::Witness(_) => self.beyond != Beyond::Lines || solver.level(ROOT) != Level::Top,
        }
    }
}

impl<'a> Deepening<'a> {
    pub fn new(problem: &'a Problem<'a>, plan: Plan<'a>) -> Self {
        Deepening {
            problem,
            plan,
            scale: Scale {
                floor: plan.floor,
                cap: plan.caps.first(),
                beyond: plan.beyond,
            },
            solver: None,
        }
    }
}

impl Attempt for Deepening<'_> {
    fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Found>, Setback> {
        let plan = self.plan;
        loop {
            let solver = self.solver.get_or_insert_with(|| plan.solver(self.scale));
            match solver.run(until, meter)? {
                Status::Paused => return Ok(Outcome::Paused),
                Status::Stable => {
                    if let Some(mut found) = write_upper_bound(self.problem, solver, meter)? {
                        found.exact = plan.is_exact();
                        return Ok(Outcome::Found(found));
                    }
                }
                Status::AtGoal if plan.has_witness(solver) => {
                    let found = write_witness(&solver.evaluator, self.problem.draft(), meter)?;
                    return Ok(found.map_or(Outcome::Exhausted, Outcome::Found));
                }
                Status::AtGoal => {
                    let Some(next) = plan.caps.after(self.scale) else {
                        return Ok(Outcome::Exhausted);
                    };
                    self.scale = next;
                    self.solver = None;
                }
            }
        }
    }
}

/// Writes a stable analysis. If some calls end in `fin` on a cycle, it gives nothing, and leaves
/// the analysis to go on without them.
fn write_upper_bound<'a>(
    problem: &Problem<'a>,
    solver: &mut Solver<'a>,
    meter: &mut Meter,
) -> Result<Option<Found>, Setback> {
    let mut draft = problem.draft();
    let (root, calls) = UpperWriter::new(solver, &mut draft, meter).write_root()?;
    match draft.finish(root, Side::Upper) {
        Ok(found) => Ok(Some(found)),
        Err(unsound) => {
            solver.abandon(unsound.iter().map(|entry| calls[entry.at()]));
            Ok(None)
        }
    }
}
