//! The lane that fills a chart, and writes it as a derivation. A witness follows one exit of each place. A proof
//! that there is no word follows them all, and then none is an end.

use super::chart::{Chart, Exit, PlaceId, Reason};
use super::lane::{Found, Lane, Setback};
use super::table::Table;
use crate::search::ir::code::{Action, Function, Origin};
use crate::search::meter::{Meter, Outcome};
use crate::stack::deeper;
use hopump_check::certificate::proof::{Rule, Weight};
use hopump_check::index::{EntryId, StepId, TypeId};
use hopump_check::rules::bound::order::Side;
use rustc_hash::FxHashMap;

/// Where a chart applies, no other lane does better on a large question.
const SHARE: u64 = 12;

pub struct Summaries<'a> {
    pub chart: Chart<'a>,
    pub blank: &'a Table<'a>,
}

struct Proof<'c, 'a> {
    chart: &'c mut Chart<'a>,
    side: Side,
    table: Table<'a>,
    steps: FxHashMap<(PlaceId, Exit), StepId>,
    /// Entries without a body, each with its types before each argument.
    pending: Vec<(EntryId, PlaceId, Exit, Vec<TypeId>)>,
}

impl Lane for Summaries<'_> {
    fn share(&self) -> u64 {
        SHARE
    }

    fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Found>, Setback> {
        if !self.chart.fill(until, meter)? {
            return Ok(Outcome::Paused);
        }
        let side = if self.chart.has_word() {
            Side::Lower
        } else {
            Side::Upper
        };
        let (table, steps, pending) = (self.blank.clone(), FxHashMap::default(), Vec::new());
        Proof {
            chart: &mut self.chart,
            side,
            table,
            steps,
            pending,
        }
        .write(meter)
    }
}

impl Proof<'_, '_> {
    fn write(mut self, meter: &mut Meter) -> Result<Outcome<Found>, Setback> {
        let (root, _) = self.cite(0, None);
        while let Some((entry, body, exit, types)) = self.pending.pop() {
            // A step is shared within one scope only.
            self.steps.clear();
            let (before, body) = (self.table.writer.entries(), self.derive(body, exit));
            self.table.bodies[entry.at()] = self.table.abstraction(&types, body);
            self.table.has_room()?;
            meter.tick(1 + self.table.writer.entries() - before)?;
        }
        let found = self.table.finish(root, false).ok().map(|found| Found {
            side: self.side,
            ..found
        });
        Ok(found.map_or(Outcome::Exhausted, Outcome::Found))
    }

    fn ground(&mut self, state: u32) -> TypeId {
        self.table.ground(
            if self.side == Side::Lower {
                Weight::Number(0)
            } else {
                Weight::None
            },
            Some(state),
        )
    }

    /// The rule that has this body. For each parameter it gives the states that it asks for, in the order of their
    /// types, and the type that is left afterwards.
    fn cite(&mut self, body: PlaceId, exit: Exit) -> (StepId, Vec<(Vec<u32>, TypeId)>) {
        let (function, _, state) = self.chart.places[body];
        let Function {
            origin: Origin::Rule(rule),
            arity,
            ..
        } = self.chart.functions[function as usize]
        else {
            unreachable!("each function is a rule")
        };
        let exits = match self.side {
            Side::Lower => Vec::from_iter(exit),
            Side::Upper => self.chart.summaries[body as usize]
                .exits
                .keys()
                .flatten()
                .copied()
                .collect(),
        };
        let mut asked = vec![Vec::new(); arity];
        exits.into_iter().for_each(|(parameter, state)| {
            asked[parameter as usize].push((self.ground(state), state))
        });
        let (mut ty, mut types, mut parameters) = (self.ground(state), Vec::new(), Vec::new());
        for mut members in asked.into_iter().rev() {
            members.sort_unstable();
            let (members, states) = members.into_iter().unzip();
            parameters.insert(0, (states, ty));
            ty = self
                .table
                .writer
                .arrow(self.table.writer.get(ty).label, members, ty);
            types.insert(0, ty);
        }
        let (entry, is_new) = self.table.entry(rule, ty);
        self.pending
            .extend(is_new.then_some((entry, body, exit, types)));
        (
            self.table.writer.step(Rule::Cite(entry), ty, Vec::new()),
            parameters,
        )
    }

    fn derive(&mut self, place: PlaceId, exit: Exit) -> StepId {
        if let Some(&known) = self.steps.get(&(place, exit)) {
            return known;
        }
        let (op, ty) = (
            self.chart.op(place),
            self.ground(self.chart.places[place].2),
        );
        let reason = self.chart.summaries[place as usize]
            .exits
            .get(&exit)
            .copied();
        let step = match op.action {
            Action::Parameter => self.table.writer.step(Rule::Var, ty, Vec::new()),
            Action::Call(callee) => {
                let body = self.chart.body(place, callee);
                let (mut step, parameters) = self.cite(body, reason.and_then(|it| it.through));
                for (position, (states, result)) in (0..).zip(parameters) {
                    let arguments = states
                        .into_iter()
                        .map(|state| self.operand(place, (position, state), exit));
                    let premises = [step].into_iter().chain(arguments).collect();
                    step = self.table.writer.step(Rule::App, result, premises);
                }
                step
            }
            _ => {
                let mut ways = Vec::from_iter(self.chart.ways(place).into_iter().flatten());
                if let Some(Reason { from, .. }) = reason {
                    ways = Vec::from_iter(
                        ways.into_iter()
                            .find(|&way| self.chart.operand(place, way) == from),
                    );
                }
                let premises =
                    Vec::from_iter(ways.iter().map(|&way| self.operand(place, way, exit)));
                match (op.action, reason) {
                    (Action::Choice, Some(_)) => {
                        self.table
                            .writer
                            .step(Rule::Choice(ways[0].0), ty, premises)
                    }
                    (Action::Choice, None) => self.table.writer.step(Rule::Choices, ty, premises),
                    _ => self.table.transition(
                        op.operands.len(),
                        ways.iter().map(|way| way.0).zip(premises),
                        ty,
                    ),
                }
            }
        };
        *self.steps.entry((place, exit)).or_insert(step)
    }

    fn operand(&mut self, place: PlaceId, way: (u32, u32), exit: Exit) -> StepId {
        let operand = self.chart.operand(place, way);
        deeper(|| self.derive(operand, exit))
    }
}
