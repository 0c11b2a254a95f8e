//! Shows one rule after another tame, from the leaves of the grammar up to the start symbol.
//!
//! A rule without recursion that names only tame rules is tame at once. Any other is analysed on
//! opaque arguments, with what is already known to be tame hidden. If the start symbol is tame, its
//! weights are bounded, although no number is known.

use super::schedule::Attempt;
use crate::search::bound::analysis::evaluator::{Evaluator, Functions};
use crate::search::bound::analysis::hiding::{Hide, Hiding, Tame};
use crate::search::bound::analysis::levels::{Beyond, Level, NONE, Scale};
use crate::search::bound::analysis::solver::{Solver, Status};
use crate::search::bound::analysis::values::Nesting;
use crate::search::bound::certificate::draft::Draft;
use crate::search::bound::certificate::upper::UpperWriter;
use crate::search::bound::outcome::{Found, Setback};
use crate::search::bound::problem::Problem;
use crate::search::ir::code::{FunctionId, Origin, START};
use crate::search::ir::states::Code;
use crate::search::meter::{Meter, Outcome};
use hopump_kernel::certificate::proof::Weight;
use hopump_kernel::rules::bound::order::Side;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Where small functions are not hidden, closures are told apart to this depth: a boolean, and its
/// negation. Each further level multiplies the closures.
const SMALL_FUNCTION_DEPTH: u32 = 2;

/// The scale has one β for each operation and so many more, for the arguments and the result. A
/// longer chain of βs has been round a loop that grows.
const SPARE_OPAQUE_VALUES: u32 = 2;

pub struct Taming<'a> {
    code: &'a Code<'a>,
    /// It gathers the entries of all analyses.
    draft: Draft<'a>,
    policy: Hide,
    scale: Scale,
    /// It is set up in the first turn, which often does not come.
    hiding: Option<Rc<Hiding<'a>>>,
    /// How many functions have been tried, and the analysis of the next.
    tried: usize,
    solver: Option<Solver<'a>>,
}

impl<'a> Taming<'a> {
    pub fn new(problem: &'a Problem<'a>, policy: Hide) -> Self {
        let code = problem.whole_code();
        Taming {
            code,
            draft: problem.draft(),
            policy,
            scale: Scale {
                floor: NONE,
                cap: Some(0),
                beyond: Beyond::Opaque(code.size() as u32 + SPARE_OPAQUE_VALUES),
            },
            hiding: None,
            tried: 0,
            solver: None,
        }
    }

    fn hiding(&mut self) -> Rc<Hiding<'a>> {
        let set_up = || Rc::new(Hiding::new(&self.code.functions, self.policy));
        self.hiding.get_or_insert_with(set_up).clone()
    }

    /// The analysis of a rule with β0 for each argument.
    fn start_solver(&mut self, rule: FunctionId) -> Solver<'a> {
        let nesting = match self.policy {
            Hide::Eagerly => Nesting::MERGED,
            Hide::LargeOnly => Nesting::Merge(SMALL_FUNCTION_DEPTH),
        };
        let mut evaluator = Evaluator::new(self.code, self.scale, Functions::Closures(nesting));
        evaluator.hide(self.hiding());
        Solver::new(evaluator, rule, Level::Typed(Weight::Opaque(0)))
    }

    fn write_bound(&mut self) -> Outcome<Found> {
        let start = self.code.functions[START as usize].source;
        let root = self.draft.derive_tame(start, &FxHashMap::default());
        match self.draft.clone().finish(root, Side::Upper) {
            Ok(found) => Outcome::Found(found),
            Err(_) => Outcome::Exhausted,
        }
    }
}

impl Attempt for Taming<'_> {
    fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Found>, Setback> {
        let hiding = self.hiding();
        while let Some(&id) = hiding.entrances.get(self.tried) {
            let function = &self.code.functions[id as usize];
            if function.callees().all(|callee| hiding.may_cite(id, callee)) {
                hiding.set_tame(id, Tame::Plainly);
            } else if let Origin::Rule(_) = function.origin {
                let mut solver = match self.solver.take() {
                    Some(paused) => paused,
                    None => self.start_solver(id),
                };
                match solver.run(until, meter)? {
                    Status::Paused => {
                        self.solver = Some(solver);
                        return Ok(Outcome::Paused);
                    }
                    Status::Stable => {
                        UpperWriter::new(&mut solver, &mut self.draft, meter).write_tame_root()?;
                        hiding.set_tame(id, Tame::ByAnalysis);
                    }
                    // Its callers may still be tame, on the arguments that they really pass.
                    Status::AtGoal => {}
                }
            }
            self.tried += 1;
        }

        match hiding.tame(START) {
            Tame::Not => Ok(Outcome::Exhausted),
            Tame::Plainly | Tame::ByAnalysis => Ok(self.write_bound()),
        }
    }
}
