//! A lane that analyses the start symbol on one scale after another, until it has a type.

use super::analysis::Analysis;
use super::frames::{Frames, Functions};
use super::graphs::Graphs;
use super::lambda_lifting::Code;
use super::lane::{Found, Lane, Setback};
use super::levels::{NONE, Scale};
use super::table::Table;
use super::typing::Typing;
use super::values::{APART, Nesting};
use crate::search::meter::{Meter, Outcome};
use std::collections::VecDeque;

pub struct Ladder<'a> {
    pub code: &'a Code,
    pub blank: Table<'a>,
    /// Functions are closures, or else graphs.
    pub closures: Option<Nesting>,
    pub scales: VecDeque<Scale>,
    pub analysis: Option<Analysis<'a>>,
}

impl Lane for Ladder<'_> {
    fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Found>, Setback> {
        while let Some(&scale) = self.scales.front() {
            let analysis = self.analysis.get_or_insert_with(|| {
                let graphs = || Functions::Graphs(Box::new(Graphs::new(self.code.len())));
                let functions =
                    self.closures.map_or_else(graphs, |nesting| Functions::Closures(nesting, None));
                Analysis::new(Frames::new(self.code, scale, functions), 0, NONE)
            });
            match analysis.run(until, meter)? {
                Outcome::Paused => return Ok(Outcome::Paused),
                Outcome::Exhausted => (self.analysis, _) = (None, self.scales.pop_front()),
                Outcome::Found(()) => {
                    let mut table = self.blank.clone();
                    let mut typing = Typing::new(analysis, &mut table, meter);
                    let (root, entries) = (typing.root()?, typing.entries);
                    match table.finish(
                        root,
                        scale.floor == NONE && self.closures.is_none_or(|nesting| nesting == APART),
                    ) {
                        Ok(found) => return Ok(Outcome::Found(found)),
                        Err(obstacles) => {
                            analysis.abandon(obstacles.iter().map(|entry| entries[entry.at()].1))
                        }
                    }
                }
            }
        }
        Ok(Outcome::Exhausted)
    }
}
