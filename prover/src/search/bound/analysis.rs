//! Evaluates the grammar from below, on the calls that its root needs.
//!
//! A *question* asks what a cell gives: a call, or a value at a site on some arguments. Answering it makes
//! *demands* on the arguments, which are questions in turn. They go back to the operations that supplied
//! those arguments, so only what is demanded gets evaluated, and a question's demands are the weakest type
//! that serves it.

use super::frames::{Frames, Functions, HIDDEN};
use super::lane::Setback;
use super::levels::{Level, NONE};
use super::values::{CellId, Slot, ValueId};
use crate::search::ir::code::{Action, FunctionId, Op, OpId};
use crate::search::ir::program::Few;
use crate::search::meter::{Meter, Outcome};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use std::collections::BinaryHeap;

pub type QuestionId = u32;

/// The demand for a value that has a level, on no arguments.
pub const WHOLE: QuestionId = u32::MAX;

/// The position of an argument or an operation, and what is asked of it.
type Demand = (u32, QuestionId);

/// So many demands are searched faster than a hash table is.
const LISTED: usize = 16;

/// Closures may never end. With more cells than this they take hundreds of megabytes from the other searches,
/// and their proof would be near the checker's limits.
const MOST_CELLS: usize = 1_000_000;

pub struct Question {
    pub cell: CellId,
    pub answer: ValueId,
    pub demands: SmallVec<[Demand; 2]>,
    askers: SmallVec<[Asker; 1]>,
    /// For a call: where its slots start, and the demands on those of its operations that are functions.
    pub frame: usize,
    needs: Vec<Demand>,
    queued: bool,
}

/// An operation that asks a question in order to meet `demand`, for as long as it has this cell.
#[derive(Clone, Copy)]
struct Asker {
    call: QuestionId,
    op: OpId,
    cell: CellId,
    demand: QuestionId,
}

/// What is kept of a cell from one survey to the next.
#[derive(Clone, Copy, Default)]
struct Record {
    survey: u32,
    question: QuestionId,
    frame: Option<u32>,
}

enum Task {
    /// Finds the questions by which an operation of a call meets a demand.
    Ask(QuestionId, Demand),
    /// Passes a new demand of a question to its first so many askers.
    Pass(QuestionId, Demand, usize),
}

pub struct Analysis<'a> {
    pub frames: Frames<'a>,
    root: CellId,
    /// The analysis ends once the root has this level.
    pub enough: Level,
    records: Vec<Record>,
    survey: u32,
    /// Those asked since the last survey began. The first is the root.
    pub questions: Vec<Question>,
    /// The demands and the needs that are not listed.
    crowds: [FxHashSet<(QuestionId, Demand)>; 2],
    tasks: Vec<Task>,
    /// Calls that are new or urgent, with whether their slots are up to date. They go first.
    fresh: Vec<(QuestionId, bool)>,
    /// Calls to evaluate again, each with its rank.
    stale: BinaryHeap<(u32, QuestionId)>,
    /// Whether no call has been evaluated since a survey that only cleared up.
    clean: bool,
    /// How often questions have been asked, and how often they may be before the next survey.
    asked: usize,
    room: Option<usize>,
}

fn is_new(
    listed: &[Demand],
    crowd: &mut FxHashSet<(QuestionId, Demand)>,
    key: (QuestionId, Demand),
) -> bool {
    !listed[..listed.len().min(LISTED)].contains(&key.1)
        && (listed.len() < LISTED || crowd.insert(key))
}

impl<'a> Analysis<'a> {
    /// Asks what a function gives with this level for each argument.
    pub fn new(mut frames: Frames<'a>, function: FunctionId, arguments: Level) -> Self {
        let (root, survey, clean, asked, room) =
            (frames.call(function, arguments), 0, false, 0, None);
        let (records, questions, crowds, tasks, fresh, stale) = Default::default();
        let mut analysis = Analysis {
            frames,
            root,
            enough: Level::Top,
            records,
            survey,
            questions,
            crowds,
            tasks,
            fresh,
            stale,
            clean,
            asked,
            room,
        };
        analysis.survey(false);
        analysis
    }

    /// As values grow, questions on the old values are left behind, and they breed. A survey forgets all
    /// questions, keeps what is known, and finds those that are really asked.
    fn survey(&mut self, only_clear_up: bool) {
        (self.survey, self.clean, self.asked, self.room) =
            (self.survey + 1, only_clear_up, 0, None);
        self.questions.clear();
        self.crowds.iter_mut().for_each(FxHashSet::clear);
        self.stale.clear();
        self.question(self.root);
    }

    /// Gives up on typing these calls, and starts a survey.
    pub fn abandon(&mut self, calls: impl Iterator<Item = QuestionId>) {
        calls.for_each(|call| self.frames.abandon(self.questions[call as usize].cell));
        self.survey(false);
    }

    /// Works until the meter shows `until`. It finds an answer for the root once all answers agree.
    pub fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<()>, Setback> {
        if matches!(self.frames.functions, Functions::Closures(..))
            && self.records.len() > MOST_CELLS
        {
            return Err(Setback::TooLarge);
        }
        while meter.work < until {
            match self.tasks.pop() {
                Some(Task::Ask(call, demand)) => self.ask(call, demand),
                Some(Task::Pass(question, demand, askers)) => (0..askers)
                    .for_each(|asker| self.pass(self.get(question).askers[asker], demand)),
                None if self.level(0) >= self.enough => return Ok(Outcome::Exhausted),
                None => match self.fresh.pop() {
                    Some((call, up_to_date)) => self.enter(call, up_to_date),
                    // Waiting until the questions have doubled keeps surveys to half of the work.
                    None if self.asked > *self.room.get_or_insert(2 * self.asked) => {
                        self.survey(false)
                    }
                    None => match self.stale.pop() {
                        Some((_, call)) => self.evaluate(call),
                        None if self.clean => return Ok(Outcome::Found(())),
                        None => self.survey(true),
                    },
                },
            }
            meter.tick(1 + std::mem::take(&mut self.frames.work))?;
        }
        Ok(Outcome::Paused)
    }

    pub fn get(&self, question: QuestionId) -> &Question {
        &self.questions[question as usize]
    }

    pub fn level(&self, question: QuestionId) -> Level {
        self.frames.values.level(self.get(question).answer)
    }

    pub fn slot(&self, call: QuestionId, op: OpId) -> Slot {
        self.frames.slots[self.get(call).frame + op as usize]
    }

    /// What an operation is so far taken to give for a demand.
    fn expected(&self, slot: Slot, demand: QuestionId) -> Level {
        if demand == WHOLE {
            self.frames.values.level(slot.answer)
        } else {
            self.level(demand)
        }
    }

    fn question(&mut self, cell: CellId) -> QuestionId {
        self.records
            .resize(self.frames.values.results.len(), Record::default());
        let (record, id) = (
            &mut self.records[cell as usize],
            self.questions.len() as QuestionId,
        );
        if record.survey == self.survey {
            return record.question;
        }
        let (answer, mut frame, mut demands) = (self.frames.result(cell), 0, SmallVec::new());
        if self.frames.values.callee(cell).is_some() {
            self.fresh
                .push((id, self.clean && record.survey + 1 == self.survey));
            frame = *record
                .frame
                .get_or_insert_with(|| self.frames.open(cell) as u32) as usize;
        } else if self.frames.values.is_opaque(cell) {
            demands.extend(
                (0..self.frames.values.arguments(cell).len() as u32)
                    .map(|position| (position, WHOLE)),
            );
        }
        (record.survey, record.question) = (self.survey, id);
        let (askers, needs, queued) = Default::default();
        self.questions.push(Question {
            cell,
            answer,
            demands,
            askers,
            frame,
            needs,
            queued,
        });
        id
    }

    /// The question by which an application meets a demand.
    pub fn question_for(&mut self, call: QuestionId, (op, demand): Demand) -> QuestionId {
        let cell = self.slot(call, op).cell;
        let cell = if demand == WHOLE {
            cell
        } else {
            self.frames.extend(cell, self.get(demand).cell)
        };
        self.question(cell)
    }

    fn enter(&mut self, call: QuestionId, up_to_date: bool) {
        if !up_to_date {
            self.evaluate(call);
        }
        if self.level(call) != Level::Top {
            self.need(
                call,
                (self.frames.function(self.get(call).cell).result, WHOLE),
            );
        }
    }

    fn evaluate(&mut self, call: QuestionId) {
        (self.clean, self.questions[call as usize].queued) = (false, false);
        if self.level(call) == Level::Top {
            return;
        }
        let Question { cell, frame, .. } = *self.get(call);
        let answer = self.frames.evaluate(cell, frame);
        self.raise(call, answer);
        if self.level(call) == Level::Top {
            return;
        }
        let (needs, rearranged) = (
            &self.questions[call as usize].needs,
            &self.frames.rearranged,
        );
        let slots = (0..).zip(&self.frames.slots[frame..frame + rearranged.len()]);
        let whole = slots
            .filter(|(_, slot)| slot.needed == self.survey)
            .map(|(op, _)| (op, WHOLE));
        let again = whole
            .chain(needs.iter().copied())
            .filter(|need| rearranged[need.0 as usize]);
        self.tasks.extend(again.map(|need| Task::Ask(call, need)));
        self.frames.work += needs.len() / 4;
    }

    /// Puts a demand to an operation of a call.
    fn need(&mut self, call: QuestionId, demand: Demand) {
        let question = &mut self.questions[call as usize];
        if (demand.0 as usize) < self.frames.values.arguments(question.cell).len() {
            return self.demand(call, demand);
        }
        if demand.1 == WHOLE {
            let slot = &mut self.frames.slots[question.frame + demand.0 as usize];
            if std::mem::replace(&mut slot.needed, self.survey) == self.survey {
                return;
            }
        } else if is_new(&question.needs, &mut self.crowds[1], (call, demand)) {
            question.needs.push(demand);
        } else {
            return;
        }
        self.tasks.push(Task::Ask(call, demand));
    }

    /// Notes that a question makes a demand on one of its arguments.
    fn demand(&mut self, id: QuestionId, demand: Demand) {
        let question = &mut self.questions[id as usize];
        if is_new(&question.demands, &mut self.crowds[0], (id, demand)) {
            question.demands.push(demand);
            self.tasks
                .push(Task::Pass(id, demand, question.askers.len()));
        }
    }

    fn ask(&mut self, call: QuestionId, (position, demand): Demand) {
        let (function, slot) = (
            self.frames.function(self.get(call).cell),
            self.slot(call, position),
        );
        let op = function.op(position);
        match op.action {
            _ if self.expected(slot, demand) == Level::Top => {}
            _ if demand != WHOLE
                && !self
                    .frames
                    .values
                    .is_about(self.get(demand).cell, slot.value) => {}
            _ if slot.cell == HIDDEN => function
                .parameters_under(position)
                .into_iter()
                .for_each(|x| self.need(call, (x, WHOLE))),
            Action::Call(_) | Action::Apply => {
                let id = self.question_for(call, (position, demand));
                let asker = Asker {
                    call,
                    op: position,
                    cell: slot.cell,
                    demand,
                };
                self.asked += 1;
                self.questions[id as usize].askers.push(asker);
                (0..self.get(id).demands.len())
                    .for_each(|known| self.pass(asker, self.get(id).demands[known]));
                if op.action == Action::Apply && self.level(id) != Level::Top {
                    self.need(call, (op.operands[0], id));
                }
                if let Some(outer) = self.tell(asker, self.level(id)) {
                    self.raise(outer, self.get(id).answer);
                }
            }
            Action::Branch(_) => self
                .limiting(call, position)
                .into_iter()
                .for_each(|it| self.need(call, (op.operands[it as usize], WHOLE))),
            _ => match self.stuck_child(call, position) {
                Some(child) => self.need(call, (op.operands[child], WHOLE)),
                None => op
                    .operands
                    .iter()
                    .for_each(|&operand| self.need(call, (operand, WHOLE))),
            },
        }
    }

    /// The first child of a terminal that has no tree. The others are then not needed.
    pub fn stuck_child(&self, call: QuestionId, op: OpId) -> Option<usize> {
        let op = self.frames.function(self.get(call).cell).op(op);
        let is_stuck =
            |&child: &OpId| self.frames.values.level(self.slot(call, child).value) == NONE;
        if op.action == Action::Choice {
            None
        } else {
            op.operands.iter().position(is_stuck)
        }
    }

    /// The positions of the operands that a terminal at a state needs.
    pub fn limiting(&self, call: QuestionId, op: OpId) -> Few {
        let function = self.frames.function(self.get(call).cell);
        let Op {
            action: Action::Branch(index),
            operands,
            ..
        } = function.op(op)
        else {
            return Few::new();
        };
        let level = |position: u32| {
            self.frames
                .values
                .level(self.slot(call, operands[position as usize]).value)
        };
        function.branchings[*index as usize].limiting(level)
    }

    /// Takes a demand on an argument to the operation that supplied it, or on to the asker's own demand.
    fn pass(&mut self, asker: Asker, (position, demand): Demand) {
        self.frames.work += 1;
        if self.slot(asker.call, asker.op).cell == asker.cell {
            let given = self
                .frames
                .function(self.get(asker.call).cell)
                .op(asker.op)
                .arguments();
            match given.get(position as usize) {
                Some(&argument) => self.need(asker.call, (argument, demand)),
                None => self.demand(asker.demand, (position - given.len() as u32, demand)),
            }
        }
    }

    fn raise(&mut self, id: QuestionId, answer: ValueId) {
        let mut stack = SmallVec::<[_; 4]>::from_elem((id, answer), 1);
        while let Some((id, answer)) = stack.pop() {
            let question = &mut self.questions[id as usize];
            let answer = self.frames.values.join(answer, question.answer);
            if std::mem::replace(&mut question.answer, answer) != answer {
                self.frames.values.results[question.cell as usize] = answer;
                self.frames.work += question.askers.len();
                let outer = (0..question.askers.len())
                    .filter_map(|i| self.tell(self.get(id).askers[i], self.level(id)));
                stack.extend(outer.map(|outer| (outer, answer)));
            }
        }
    }

    /// Tells an asker an answer. If it is news, a graph has to grow, so its maker is evaluated again. A
    /// closure stays as it is, and then this gives the question on it whose answer has to rise.
    fn tell(&mut self, asker: Asker, level: Level) -> Option<QuestionId> {
        let slot = self.slot(asker.call, asker.op);
        let expected = self.expected(slot, asker.demand);
        if slot.cell != asker.cell || level.join(expected) == expected {
            return None;
        }
        if asker.demand != WHOLE && matches!(self.frames.functions, Functions::Closures(..)) {
            return Some(asker.demand);
        }
        if !std::mem::replace(&mut self.questions[asker.call as usize].queued, true) {
            match (self.frames.values.scale.cap, &self.frames.functions) {
                // Each call rises once, and its callers then leave its old graphs behind. So the earliest
                // call goes first.
                (None, Functions::Graphs(_)) => self.stale.push((!asker.call, asker.call)),
                // `Top` is final and makes other questions needless, so there is nothing to gain by waiting.
                _ if level == Level::Top => self.fresh.push((asker.call, false)),
                // The latest goes first, so that callees tend to settle before their callers.
                _ => self.stale.push((asker.call, asker.call)),
            }
        }
        None
    }
}
