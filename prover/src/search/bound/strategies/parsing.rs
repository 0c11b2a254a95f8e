//! Fills a chart, and writes what it says.

use super::schedule::Attempt;
use crate::search::bound::analysis::chart::Chart;
use crate::search::bound::certificate::from_chart::write_chart;
use crate::search::bound::outcome::{Found, Setback};
use crate::search::bound::problem::Problem;
use crate::search::meter::{Meter, Outcome};

pub struct Parsing<'a> {
    problem: &'a Problem<'a>,
    chart: Chart<'a>,
}

impl<'a> Parsing<'a> {
    /// Gives nothing unless a question narrows the language, and a chart can decide it.
    pub fn new(problem: &'a Problem<'a>) -> Option<Self> {
        let whole = problem.whole.as_ref()?;
        let chart = Chart::new(&whole.functions, problem.code.question?)?;
        Some(Parsing { problem, chart })
    }
}

impl Attempt for Parsing<'_> {
    fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Found>, Setback> {
        let is_decided = self.chart.fill(until, meter)?;
        if !is_decided {
            return Ok(Outcome::Paused);
        }
        let found = write_chart(&mut self.chart, self.problem.draft(), meter)?;
        Ok(found.map_or(Outcome::Exhausted, Outcome::Found))
    }
}
