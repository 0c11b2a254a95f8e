//! Finds the least results that agree with each other, for just those calls that the root needs.
//!
//! A *query* asks what a full application gives. To answer it, its body makes *demands* on the
//! arguments: for the level of a tree, or for what a function gives, which is a query in turn. A
//! demand goes back to the operation that supplied the argument, and so on.
//!
//! In `S -> Twice A e. Twice f x -> f (f x).` the query `Twice A 1` demands the level of `x`, and
//! `f 1` of `f`. In `S`, the operation `A` has supplied `f`, so `S` asks the query `A 1`. When that
//! answer rises to 2, `Twice A 1` is evaluated again, and demands `f 2`.
//!
//! So an argument that is never used is never evaluated. In the end each query is a type, which
//! takes what the query demands and gives its answer. No weaker type would serve.

use super::evaluator::{Evaluator, HIDDEN};
use super::levels::{Level, NONE};
use super::values::{CellId, Slot, ValueId, Values};
use crate::search::bound::outcome::Setback;
use crate::search::ir::code::{Action, Function, FunctionId, OpId};
use crate::search::ir::program::Few;
use crate::search::meter::Meter;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};
use std::collections::BinaryHeap;
use std::mem::{replace, take};

pub type QueryId = u32;

/// The query with which the analysis starts.
pub const ROOT: QueryId = 0;

/// In place of a query, this demands the level of a tree or of an opaque function.
pub const LEVEL: QueryId = u32::MAX;

/// A list of so many demands is searched faster than a hash table is.
const SHORT_LIST: usize = 16;

/// Closures may never end. With more cells than this they take hundreds of megabytes from the other
/// searches, and their proof would be near the checker's limits.
const MOST_CELLS: usize = 1_000_000;

/// Garbage is collected when the queries asked have grown by this factor. That keeps collections to
/// half of the work. With a greater factor more work would go to garbage.
const GROWTH_BEFORE_COLLECTION: usize = 2;

/// So many demands are looked through in the time of a unit of work.
const DEMANDS_IN_A_UNIT: usize = 4;

/// What is asked of an argument of a query, or of an operation of a call. Parameters are the first
/// operations, so the two are numbered alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Demand {
    pub position: u32,
    /// A query that applies the value at that position, or [`LEVEL`].
    pub query: QueryId,
}

pub struct Query {
    pub cell: CellId,
    pub answer: ValueId,
    /// The demands on its arguments.
    pub demands: SmallVec<[Demand; 2]>,
    askers: SmallVec<[Asker; 1]>,
    /// For a call, where its frame starts.
    frame: usize,
    /// For a call, the demands on its other operations. A slot itself notes a demand for its level.
    inner_demands: Vec<Demand>,
    /// Whether it is waiting to be evaluated again.
    is_queued: bool,
}

/// An operation that has asked a query, in order to meet a demand. The asker lapses when the
/// operation gets another cell.
#[derive(Clone, Copy)]
struct Asker {
    call: QueryId,
    op: OpId,
    cell: CellId,
    /// What is demanded of the operation: a query, or [`LEVEL`].
    purpose: QueryId,
}

/// What is kept of a cell from one epoch to the next.
#[derive(Clone, Copy, Default)]
struct Record {
    /// The last epoch in which it had a query, and that query.
    epoch: u32,
    query: QueryId,
    frame: Option<u32>,
}

enum Task {
    /// Finds the queries by which an operation of a call meets a demand.
    Meet(QueryId, Demand),
    /// Passes a new demand of a query to the askers that it had when the demand arose, whose number
    /// this is. Later ones find the demand themselves.
    Pass(QueryId, Demand, usize),
}

/// A call that is new, or whose result is about to be `Top`.
struct Urgent {
    call: QueryId,
    is_up_to_date: bool,
}

/// The demands of each query that come after the first [`SHORT_LIST`] of a list.
#[derive(Default)]
struct LongLists(FxHashSet<(QueryId, Demand)>);

/// How a share of work ends.
pub enum Status {
    Paused,
    /// All answers agree, and each query is one that the root needs.
    Stable,
    /// The root has reached the goal. Unless that was set lower, the scale has no bound for it.
    AtGoal,
}

pub struct Solver<'a> {
    pub evaluator: Evaluator<'a>,
    root: CellId,
    /// The analysis ends once the root has this level.
    pub goal: Level,
    /// One for each cell.
    records: Vec<Record>,
    /// Each garbage collection starts a new epoch.
    epoch: u32,
    /// Those of this epoch.
    queries: Vec<Query>,
    long_demands: LongLists,
    long_inner_demands: LongLists,
    /// The work that is waiting, in the order in which it is taken.
    tasks: Vec<Task>,
    urgent: Vec<Urgent>,
    /// Calls to evaluate again, each after its priority.
    stale: BinaryHeap<(u32, QueryId)>,
    /// Whether this epoch began with all answers in agreement, and no call has been evaluated in
    /// it.
    is_quiet: bool,
    /// How often queries have been asked in this epoch, and how often they may be.
    asked: usize,
    most_asked: Option<usize>,
}

impl Demand {
    pub fn level_of(position: u32) -> Demand {
        Demand {
            position,
            query: LEVEL,
        }
    }
}

impl LongLists {
    /// Whether a demand is missing from a query's list. If so, the caller has to add it there.
    fn admit(&mut self, query: QueryId, list: &[Demand], demand: Demand) -> bool {
        if list.len() < SHORT_LIST {
            return !list.contains(&demand);
        }
        !list[..SHORT_LIST].contains(&demand) && self.0.insert((query, demand))
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}

/// Running the analysis.
impl<'a> Solver<'a> {
    /// Asks what a function gives with this level for each argument.
    pub fn new(mut evaluator: Evaluator<'a>, function: FunctionId, arguments: Level) -> Self {
        let root = evaluator.root_call(function, arguments);
        let mut solver = Solver {
            evaluator,
            root,
            goal: Level::Top,
            records: Vec::new(),
            epoch: 0,
            queries: Vec::new(),
            long_demands: LongLists::default(),
            long_inner_demands: LongLists::default(),
            tasks: Vec::new(),
            urgent: Vec::new(),
            stale: BinaryHeap::new(),
            is_quiet: false,
            asked: 0,
            most_asked: None,
        };
        solver.collect_garbage();
        solver
    }

    /// Works until the meter shows `until`.
    pub fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Status, Setback> {
        if self.evaluator.has_closures() && self.records.len() > MOST_CELLS {
            return Err(Setback::TooLarge);
        }
        while meter.work < until {
            if let Some(task) = self.tasks.pop() {
                self.perform(task);
            } else if self.level(ROOT) >= self.goal {
                return Ok(Status::AtGoal);
            } else if let Some(urgent) = self.urgent.pop() {
                self.enter(urgent);
            } else if self.is_collection_due() {
                self.collect_garbage();
            } else if let Some((_, call)) = self.stale.pop() {
                self.evaluate(call);
            } else if self.is_quiet {
                return Ok(Status::Stable);
            } else {
                // All answers agree. One more collection leaves only the queries of the proof.
                self.is_quiet = true;
                self.start_epoch();
            }
            meter.tick(1 + take(&mut self.evaluator.work))?;
        }
        Ok(Status::Paused)
    }

    /// Gives up on typing these calls. The analysis can then go on without them.
    pub fn abandon(&mut self, calls: impl Iterator<Item = QueryId>) {
        for call in calls {
            self.evaluator.abandon(self.query(call).cell);
        }
        self.collect_garbage();
    }

    /// When this first runs in an epoch, only the queries that the root needs have been asked.
    /// Their number sets the epoch's limit, `most_asked`.
    fn is_collection_due(&mut self) -> bool {
        let grown = GROWTH_BEFORE_COLLECTION * self.asked;
        self.asked > *self.most_asked.get_or_insert(grown)
    }

    /// When a value grows, the queries about its old value become garbage, but still spawn more
    /// queries. So we forget all queries, keep all results, and ask again from the root.
    fn collect_garbage(&mut self) {
        self.is_quiet = false;
        self.start_epoch();
    }

    fn start_epoch(&mut self) {
        self.epoch += 1;
        self.asked = 0;
        self.most_asked = None;
        self.queries.clear();
        self.long_demands.clear();
        self.long_inner_demands.clear();
        self.stale.clear();
        self.query_of(self.root);
    }

    fn perform(&mut self, task: Task) {
        match task {
            Task::Meet(call, demand) => self.meet(call, demand),
            Task::Pass(query, demand, askers) => {
                for index in 0..askers {
                    self.pass(self.query(query).askers[index], demand);
                }
            }
        }
    }

    /// Starts on a call, by demanding the level of its body.
    fn enter(&mut self, urgent: Urgent) {
        let call = urgent.call;
        if !urgent.is_up_to_date {
            self.evaluate(call);
        }
        if self.level(call) != Level::Top {
            self.need(call, Demand::level_of(self.function(call).result));
        }
    }

    fn evaluate(&mut self, call: QueryId) {
        self.is_quiet = false;
        self.queries[call as usize].is_queued = false;
        if self.level(call) == Level::Top {
            return;
        }
        let Query { cell, frame, .. } = *self.query(call);
        let answer = self.evaluator.evaluate(cell, frame);
        self.raise(call, answer);
        if self.level(call) != Level::Top {
            self.meet_again(call);
        }
    }

    /// An operation is *rewired* if the last evaluation has changed what it rests on. It then has
    /// to meet its demands anew.
    fn meet_again(&mut self, call: QueryId) {
        let query = &self.queries[call as usize];
        let rewired = &self.evaluator.rewired;
        let slots = &self.evaluator.slots[query.frame..];
        for (op, &is_rewired) in rewired.iter().enumerate() {
            if is_rewired && slots[op].needed_in == self.epoch {
                self.tasks
                    .push(Task::Meet(call, Demand::level_of(op as OpId)));
            }
        }
        for &demand in &query.inner_demands {
            if rewired[demand.position as usize] {
                self.tasks.push(Task::Meet(call, demand));
            }
        }
        self.evaluator.work += query.inner_demands.len() / DEMANDS_IN_A_UNIT;
    }
}

/// Queries, and what they hold.
impl<'a> Solver<'a> {
    pub fn values(&self) -> &Values {
        &self.evaluator.values
    }

    pub fn query_count(&self) -> usize {
        self.queries.len()
    }

    pub fn query(&self, query: QueryId) -> &Query {
        &self.queries[query as usize]
    }

    /// The level of a query's answer.
    pub fn level(&self, query: QueryId) -> Level {
        self.values().level(self.query(query).answer)
    }

    /// The body that a call runs.
    pub fn function(&self, call: QueryId) -> &'a Function {
        self.evaluator.function(self.query(call).cell)
    }

    pub fn slot(&self, call: QueryId, op: OpId) -> Slot {
        self.evaluator.slots[self.query(call).frame + op as usize]
    }

    pub fn level_of_op(&self, call: QueryId, op: OpId) -> Level {
        self.values().level(self.slot(call, op).value)
    }

    /// The position of the first child of a terminal that has no tree. The other children are then
    /// not needed. A choice needs all its sides.
    pub fn stuck_child(&self, call: QueryId, op: OpId) -> Option<usize> {
        let op = self.function(call).op(op);
        if op.action == Action::Choice {
            return None;
        }
        let is_stuck = |&child: &OpId| self.level_of_op(call, child) == NONE;
        op.operands.iter().position(is_stuck)
    }

    /// The positions of the operands that a terminal at a state needs.
    pub fn limiting(&self, call: QueryId, op: OpId) -> Few {
        let function = self.function(call);
        let op = function.op(op);
        let Action::Branch(index) = op.action else {
            unreachable!("only a terminal at a state has transitions")
        };
        let level = |position: u32| self.level_of_op(call, op.operands[position as usize]);
        function.branchings[index as usize].limiting(level)
    }

    /// The query by which an application meets a demand. If `P x` has to meet `f 2`, it is `P x 2`.
    pub fn query_for(&mut self, call: QueryId, demand: Demand) -> QueryId {
        let mut cell = self.slot(call, demand.position).cell;
        if demand.query != LEVEL {
            cell = self.evaluator.complete(cell, self.query(demand.query).cell);
        }
        self.query_of(cell)
    }

    fn query_of(&mut self, cell: CellId) -> QueryId {
        let cells = self.values().results.len();
        self.records.resize(cells, Record::default());
        let record = &mut self.records[cell as usize];
        if record.epoch == self.epoch {
            return record.query;
        }

        let id = self.queries.len() as QueryId;
        let mut query = Query {
            cell,
            answer: self.evaluator.result(cell),
            demands: SmallVec::new(),
            askers: SmallVec::new(),
            frame: 0,
            inner_demands: Vec::new(),
            is_queued: false,
        };
        let values = &self.evaluator.values;
        if values.is_call(cell) {
            self.urgent.push(Urgent {
                call: id,
                is_up_to_date: self.is_quiet && record.epoch + 1 == self.epoch,
            });
            let open = || self.evaluator.open_frame(cell) as u32;
            query.frame = *record.frame.get_or_insert_with(open) as usize;
        } else if values.is_opaque(cell) {
            // An opaque function may use all of its arguments.
            let positions = 0..values.arguments(cell).len() as u32;
            query.demands.extend(positions.map(Demand::level_of));
        }

        record.epoch = self.epoch;
        record.query = id;
        self.queries.push(query);
        id
    }
}

/// Demands go back from uses to the operations that supply them.
impl Solver<'_> {
    /// Puts a demand to an operation of a call.
    fn need(&mut self, call: QueryId, demand: Demand) {
        let query = &mut self.queries[call as usize];
        let position = demand.position as usize;
        let is_parameter = position < self.evaluator.values.arguments(query.cell).len();
        if is_parameter {
            self.demand_of_argument(call, demand);
        } else if demand.query == LEVEL {
            let slot = &mut self.evaluator.slots[query.frame + position];
            if slot.needed_in != self.epoch {
                slot.needed_in = self.epoch;
                self.tasks.push(Task::Meet(call, demand));
            }
        } else if self
            .long_inner_demands
            .admit(call, &query.inner_demands, demand)
        {
            query.inner_demands.push(demand);
            self.tasks.push(Task::Meet(call, demand));
        }
    }

    /// Notes that a query makes a demand on one of its arguments, which each asker has to meet.
    fn demand_of_argument(&mut self, id: QueryId, demand: Demand) {
        let query = &mut self.queries[id as usize];
        if self.long_demands.admit(id, &query.demands, demand) {
            query.demands.push(demand);
            self.tasks.push(Task::Pass(id, demand, query.askers.len()));
        }
    }

    fn meet(&mut self, call: QueryId, demand: Demand) {
        let position = demand.position;
        let slot = self.slot(call, position);
        if self.is_pointless(slot, demand.query) {
            return;
        }

        let function = self.function(call);
        let op = function.op(position);
        if slot.cell == HIDDEN {
            for parameter in function.parameters_under(position) {
                self.need(call, Demand::level_of(parameter));
            }
        } else if op.action.is_application() {
            self.ask(call, demand);
        } else if let Action::Branch(_) = op.action {
            for operand in self.limiting(call, position) {
                self.need(call, Demand::level_of(op.operands[operand as usize]));
            }
        } else if let Some(child) = self.stuck_child(call, position) {
            self.need(call, Demand::level_of(op.operands[child]));
        } else {
            for &operand in &op.operands {
                self.need(call, Demand::level_of(operand));
            }
        }
    }

    /// Whether a demand already has `Top` for an answer, or is about a value that the slot has
    /// outgrown.
    fn is_pointless(&self, slot: Slot, purpose: QueryId) -> bool {
        if self.expected(slot, purpose) == Level::Top {
            return true;
        }
        purpose != LEVEL && !self.values().applies(self.query(purpose).cell, slot.value)
    }

    /// Meets a demand on an application, by asking a query.
    fn ask(&mut self, call: QueryId, demand: Demand) {
        let op = self.function(call).op(demand.position);
        let asker = Asker {
            call,
            op: demand.position,
            cell: self.slot(call, demand.position).cell,
            purpose: demand.query,
        };
        let id = self.query_for(call, demand);
        self.asked += 1;
        self.queries[id as usize].askers.push(asker);

        for index in 0..self.query(id).demands.len() {
            self.pass(asker, self.query(id).demands[index]);
        }
        // To apply a parameter is to make this very query a demand on it.
        if op.action == Action::Apply && self.level(id) != Level::Top {
            let on_head = Demand {
                position: op.operands[0],
                query: id,
            };
            self.need(call, on_head);
        }
        if let Some(outer) = self.tell(asker, self.level(id)) {
            self.raise(outer, self.query(id).answer);
        }
    }

    /// Takes a demand on an argument to the operation that supplied it. If the asker is a partial
    /// application, the argument may instead have come from the query that the asker serves.
    fn pass(&mut self, asker: Asker, demand: Demand) {
        self.evaluator.work += 1;
        if self.slot(asker.call, asker.op).cell != asker.cell {
            return;
        }
        let given = self.function(asker.call).op(asker.op).arguments();
        match given.get(demand.position as usize) {
            Some(&position) => self.need(asker.call, Demand { position, ..demand }),
            None => {
                let position = demand.position - given.len() as u32;
                self.demand_of_argument(asker.purpose, Demand { position, ..demand });
            }
        }
    }
}

/// Answers go forward from queries to their askers.
impl Solver<'_> {
    /// What an operation is so far taken to give for a purpose.
    fn expected(&self, slot: Slot, purpose: QueryId) -> Level {
        if purpose == LEVEL {
            self.values().level(slot.answer)
        } else {
            self.level(purpose)
        }
    }

    /// Raises the answer to a query, and to the queries on closures that lead to it.
    fn raise(&mut self, id: QueryId, answer: ValueId) {
        let mut stack: SmallVec<[_; 4]> = smallvec![(id, answer)];
        while let Some((id, answer)) = stack.pop() {
            let query = &mut self.queries[id as usize];
            let answer = self.evaluator.values.join(answer, query.answer);
            if answer == query.answer {
                continue;
            }
            query.answer = answer;
            self.evaluator.values.results[query.cell as usize] = answer;

            let askers = query.askers.len();
            self.evaluator.work += askers;
            for index in 0..askers {
                let asker = self.query(id).askers[index];
                if let Some(outer) = self.tell(asker, self.level(id)) {
                    stack.push((outer, answer));
                }
            }
        }
    }

    /// Tells an asker an answer. If that is news, a level or a table has to grow, so the asker's
    /// call is evaluated again. A closure cannot grow. If the asker holds one, this returns the
    /// query on that closure, and the caller raises its answer.
    fn tell(&mut self, asker: Asker, level: Level) -> Option<QueryId> {
        let slot = self.slot(asker.call, asker.op);
        let expected = self.expected(slot, asker.purpose);
        if slot.cell != asker.cell || level.join(expected) == expected {
            return None;
        }
        if asker.purpose != LEVEL && self.evaluator.has_closures() {
            return Some(asker.purpose);
        }
        self.enqueue(asker.call, level);
        None
    }

    /// Has a call evaluated again, since something that it uses has risen to this level.
    fn enqueue(&mut self, call: QueryId, level: Level) {
        if replace(&mut self.queries[call as usize].is_queued, true) {
            return;
        }
        let has_numbers = self.values().scale.cap.is_some();
        if !has_numbers && !self.evaluator.has_closures() {
            // The earliest call goes first. Each call rises only once here, and then its queries
            // about the old tables are garbage. So most of those are never evaluated, which saves
            // nine tenths of the work on towers and on transducers.
            self.stale.push((u32::MAX - call, call));
        } else if level == Level::Top {
            // `Top` is final and makes other queries needless, so nothing is gained by waiting.
            self.urgent.push(Urgent {
                call,
                is_up_to_date: false,
            });
        } else {
            // The latest call goes first, so that callees tend to settle before their callers.
            self.stale.push((call, call));
        }
    }
}
