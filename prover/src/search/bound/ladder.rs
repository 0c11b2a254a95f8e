//! A lane that analyses the start symbol on one scale after another, until it has a type.

use super::analysis::Analysis;
use super::frames::{Frames, Functions};
use super::graphs::Graphs;
use super::lane::{Found, Lane, Setback};
use super::levels::{Beyond, Level, NONE, Scale};
use super::table::Table;
use super::typing::Typing;
use super::values::{APART, Nesting};
use super::witness::witness;
use crate::search::ir::states::Code;
use crate::search::meter::{Meter, Outcome};
use std::collections::VecDeque;

pub struct Ladder<'a> {
    pub code: &'a Code<'a>,
    pub blank: Table<'a>,
    /// Functions are closures, or else graphs.
    pub closures: Option<Nesting>,
    pub scales: VecDeque<Scale>,
    /// If the start symbol reaches this level, the lane ends with a witness.
    pub enough: Option<Level>,
    pub share: u64,
    pub analysis: Option<Analysis<'a>>,
}

impl<'a> Ladder<'a> {
    pub fn boxed(self) -> Box<dyn Lane + 'a> {
        Box::new(self)
    }
}

impl Lane for Ladder<'_> {
    fn share(&self) -> u64 {
        self.share
    }

    fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Found>, Setback> {
        while let Some(&scale) = self.scales.front() {
            let analysis = self.analysis.get_or_insert_with(|| {
                let graphs = || Functions::Graphs(Box::new(Graphs::new(self.code.functions.len())));
                let functions = self
                    .closures
                    .map_or_else(graphs, |nesting| Functions::Closures(nesting, None));
                let mut frames = Frames::new(self.code, scale, functions);
                self.enough.inspect(|_| frames.remember());
                let mut analysis = Analysis::new(frames, 0, NONE);
                analysis.enough = self.enough.unwrap_or(Level::Top);
                analysis
            });
            match analysis.run(until, meter)? {
                Outcome::Paused => return Ok(Outcome::Paused),
                Outcome::Exhausted
                    if self.enough.is_some()
                        && (scale.beyond != Beyond::Lines || analysis.level(0) != Level::Top) =>
                {
                    let found = witness(&analysis.frames, self.blank.clone(), meter)?;
                    return Ok(found.map_or(Outcome::Exhausted, Outcome::Found));
                }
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
