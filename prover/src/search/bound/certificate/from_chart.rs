//! Writes a chart as a derivation.
//!
//! A witness follows one exit of each place, by the reason that the chart has for it. A proof that
//! there is no word follows all exits, and none of them is an end.

use super::draft::Draft;
use crate::search::bound::analysis::chart::{Chart, Exit, Move, PlaceId, ROOT, Reason};
use crate::search::bound::outcome::{Found, Setback};
use crate::search::ir::code::{Action, FunctionId, Origin};
use crate::search::meter::Meter;
use crate::stack::deeper;
use hopump_kernel::certificate::proof::{Rule, Weight};
use hopump_kernel::index::{EntryId, StepId, TypeId};
use hopump_kernel::rules::bound::order::Side;
use rustc_hash::FxHashMap;

struct ChartWriter<'w, 'a> {
    chart: &'w mut Chart<'a>,
    side: Side,
    draft: Draft<'a>,
    /// The steps of the body that is being written.
    steps: FxHashMap<(PlaceId, Exit), StepId>,
    pending: Vec<PendingEntry>,
}

/// An entry that has no body yet.
struct PendingEntry {
    entry: EntryId,
    body: PlaceId,
    exit: Exit,
    /// Its type before each argument.
    types: Vec<TypeId>,
}

/// What the type of a rule says of one parameter.
struct Parameter {
    /// The states at which the argument is read, in the order of their types.
    states: Vec<u32>,
    /// What is left of the type after this argument.
    rest: TypeId,
}

/// The witness, or the proof that there is no word, from a chart that knows which holds.
pub fn write_chart<'a>(
    chart: &mut Chart<'a>,
    draft: Draft<'a>,
    meter: &mut Meter,
) -> Result<Option<Found>, Setback> {
    let side = if chart.has_word() {
        Side::Lower
    } else {
        Side::Upper
    };
    let mut writer = ChartWriter {
        chart,
        side,
        draft,
        steps: FxHashMap::default(),
        pending: Vec::new(),
    };

    let (root, _) = writer.cite(ROOT, Exit::End);
    while let Some(pending) = writer.pending.pop() {
        let size_before = writer.draft.writer.entries();
        writer.derive_entry(pending);
        writer.draft.require_room()?;
        meter.tick(1 + writer.draft.writer.entries() - size_before)?;
    }
    Ok(writer.draft.finish(root, side).ok())
}

impl ChartWriter<'_, '_> {
    /// The type that says that a state accepts some word of a term, or that it accepts none.
    fn ground(&mut self, state: u32) -> TypeId {
        let weight = match self.side {
            Side::Lower => Weight::Number(0),
            Side::Upper => Weight::None,
        };
        self.draft.ground(weight, Some(state))
    }

    fn derive_entry(&mut self, pending: PendingEntry) {
        // A step is shared within one scope only.
        self.steps.clear();
        let body = self.derive(pending.body, pending.exit);
        let step = self.draft.abstraction(&pending.types, body);
        self.draft.set_body(pending.entry, step);
    }

    /// Cites the rule that has this body. Its type requires an argument for each exit followed.
    fn cite(&mut self, body: PlaceId, exit: Exit) -> (StepId, Vec<Parameter>) {
        let place = self.chart.place(body);
        let function = &self.chart.functions[place.function as usize];
        let Origin::Rule(rule) = function.origin else {
            unreachable!("each function is a rule")
        };

        let followed = match self.side {
            Side::Lower => vec![exit],
            Side::Upper => self.chart.exits(body).keys().copied().collect(),
        };
        let mut required = vec![Vec::new(); function.arity];
        for exit in followed {
            if let Exit::Into(Move { position, state }) = exit {
                required[position as usize].push((self.ground(state), state));
            }
        }

        // The type is built from its last argument to its first.
        let mut ty = self.ground(place.state);
        let mut types = Vec::new();
        let mut parameters = Vec::new();
        for mut members in required.into_iter().rev() {
            members.sort_unstable();
            let (members, states) = members.into_iter().unzip();
            parameters.push(Parameter { states, rest: ty });
            ty = self.draft.arrow(members, ty);
            types.push(ty);
        }
        types.reverse();
        parameters.reverse();

        let (entry, is_new) = self.draft.entry(rule, ty);
        if is_new {
            self.pending.push(PendingEntry {
                entry,
                body,
                exit,
                types,
            });
        }
        (self.draft.axiom(Rule::Cite(entry), ty), parameters)
    }

    /// Derives that a place has an exit, or in a proof of emptiness that it has no end.
    fn derive(&mut self, place: PlaceId, exit: Exit) -> StepId {
        if let Some(&known) = self.steps.get(&(place, exit)) {
            return known;
        }
        let ty = self.ground(self.chart.place(place).state);
        let step = match self.chart.op(place).action {
            Action::Parameter => self.draft.axiom(Rule::Var, ty),
            Action::Call(callee) => self.call(place, callee, exit),
            _ => self.terminal_or_choice(place, exit, ty),
        };
        self.steps.insert((place, exit), step);
        step
    }

    fn derive_operand(&mut self, place: PlaceId, operand: Move, exit: Exit) -> StepId {
        let operand = self.chart.operand(place, operand);
        deeper(|| self.derive(operand, exit))
    }

    /// In a proof of emptiness there is none.
    fn reason(&self, place: PlaceId, exit: Exit) -> Option<Reason> {
        self.chart.exits(place).get(&exit).copied()
    }

    fn call(&mut self, place: PlaceId, callee: FunctionId, exit: Exit) -> StepId {
        let through = match self.reason(place, exit) {
            Some(reason) => reason.through,
            None => Exit::End,
        };
        let body = self.chart.body(callee, self.chart.place(place).state);
        let (mut step, parameters) = self.cite(body, through);
        for (position, parameter) in (0..).zip(parameters) {
            let mut premises = vec![step];
            for state in parameter.states {
                premises.push(self.derive_operand(place, Move { position, state }, exit));
            }
            step = self.draft.writer.step(Rule::App, parameter.rest, premises);
        }
        step
    }

    fn terminal_or_choice(&mut self, place: PlaceId, exit: Exit, ty: TypeId) -> StepId {
        let reason = self.reason(place, exit);
        let moves = self.moves_followed(place, reason);
        let mut premises = Vec::new();
        for &operand in &moves {
            premises.push(self.derive_operand(place, operand, exit));
        }

        let op = self.chart.op(place);
        if op.action != Action::Choice {
            let children = moves.iter().map(|operand| operand.position).zip(premises);
            return self.draft.transition(op.operands.len(), children, ty);
        }
        let rule = match reason {
            Some(_) => Rule::Choice(moves[0].position),
            None => Rule::Choices,
        };
        self.draft.writer.step(rule, ty, premises)
    }

    /// The move that a reason names, unless the word ends here. Without a reason, all moves.
    fn moves_followed(&mut self, place: PlaceId, reason: Option<Reason>) -> Vec<Move> {
        let mut moves = Vec::new();
        for successor in self.chart.successors(place) {
            let Exit::Into(operand) = successor else {
                continue;
            };
            let Some(reason) = reason else {
                moves.push(operand);
                continue;
            };
            if self.chart.operand(place, operand) == reason.from {
                return vec![operand];
            }
        }
        moves
    }
}
