//! A lane that shows one rule after another tame, from the leaves of the grammar up to the start symbol. A
//! rule that is not plainly tame is analysed on opaque arguments, with what is known to be tame hidden.

use super::analysis::Analysis;
use super::frames::{Frames, Functions};
use super::hiding::{Hiding, Tame};
use super::lane::{Found, Lane, Setback};
use super::levels::{Beyond, Level, NONE, Scale};
use super::table::Table;
use super::typing::Typing;
use super::values::Nesting;
use crate::search::ir::code::Origin;
use crate::search::ir::states::Code;
use crate::search::meter::{Meter, Outcome};
use hopump_check::certificate::proof::Weight;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Where small functions are not hidden, closures are told apart to this depth: a boolean, and its negation.
const SPARING_DEPTH: u32 = 2;

pub struct Taming<'a> {
    code: &'a Code<'a>,
    table: Table<'a>,
    eager: bool,
    scale: Scale,
    /// It is set up in the first turn, which often does not come.
    hiding: Option<Rc<Hiding<'a>>>,
    /// How many functions have been tried, and the analysis of the next.
    tried: usize,
    analysis: Option<Analysis<'a>>,
}

impl<'a> Taming<'a> {
    pub fn new(code: &'a Code<'a>, table: Table<'a>, eager: bool) -> Self {
        // A chain of opaque values that is longer than the code has been round a loop that grows.
        let opaque = 2 + code
            .functions
            .iter()
            .map(|function| function.ops.len() as u32)
            .sum::<u32>();
        let scale = Scale {
            floor: NONE,
            cap: Some(0),
            beyond: Beyond::Opaque(opaque),
        };
        Taming {
            code,
            table,
            eager,
            scale,
            hiding: None,
            tried: 0,
            analysis: None,
        }
    }
}

impl Lane for Taming<'_> {
    fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Found>, Setback> {
        let hiding = self
            .hiding
            .get_or_insert_with(|| Rc::new(Hiding::new(&self.code.functions, self.eager)));
        while let Some(&id) = hiding.entrances.get(self.tried) {
            let (function, tame) = (&self.code.functions[id as usize], &hiding.tame[id as usize]);
            if function.callees().all(|callee| hiding.may_cite(id, callee)) {
                tame.set(Tame::Plainly);
            } else if let Origin::Rule(_) = function.origin {
                let analysis = self.analysis.get_or_insert_with(|| {
                    let functions = Functions::Closures(
                        Nesting::Merge(if self.eager { 0 } else { SPARING_DEPTH }),
                        Some(hiding.clone()),
                    );
                    Analysis::new(
                        Frames::new(self.code, self.scale, functions),
                        id,
                        Level::Typed(Weight::Opaque(0)),
                    )
                });
                match analysis.run(until, meter)? {
                    Outcome::Paused => return Ok(Outcome::Paused),
                    Outcome::Exhausted => {}
                    Outcome::Found(()) => {
                        Typing::new(analysis, &mut self.table, meter).tame_root()?;
                        tame.set(Tame::ByAnalysis);
                    }
                }
            }
            (self.tried, self.analysis) = (self.tried + 1, None);
        }
        if hiding.tame[0].get() == Tame::Not {
            return Ok(Outcome::Exhausted);
        }
        let root = self
            .table
            .tame(self.code.functions[0].source, &FxHashMap::default());
        Ok(self
            .table
            .clone()
            .finish(root, false)
            .map_or(Outcome::Exhausted, Outcome::Found))
    }
}
