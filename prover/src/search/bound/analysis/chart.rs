//! Decides a question about words at order 1, in cubic time, as a chart parser does.
//!
//! A *place* is an operation at a state. A word that is read from there either ends, or goes on in
//! a parameter at some state. These are the place's *exits*. In `A x -> a (b x)`, if `a b` leads
//! from state 0 to state 2, then the body at state 0 has the exit "`x` at state 2". Exits do not
//! depend on the arguments, so each place is evaluated once.

use crate::search::interner::Table;
use crate::search::ir::code::{
    Action, Function, FunctionId, INITIAL_STATE, Op, OpId, Origin, START,
};
use crate::search::meter::Meter;
use crate::search::options::Unknown;
use hopump_kernel::grammar::question::Question;
use hopump_kernel::index::TerminalId;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::collections::VecDeque;
use std::mem::take;

/// So many exits are handed on in the time of a unit of work.
const EXITS_IN_A_UNIT: usize = 8;

/// To open a place takes so many units, and as many again for each of its operands.
const UNITS_TO_OPEN: usize = 2;

pub type PlaceId = u32;

/// The body of the start symbol, at the initial state.
pub const ROOT: PlaceId = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub function: FunctionId,
    op: OpId,
    pub state: u32,
}

/// A parameter or an operand, and the state at which the word goes on in it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Move {
    pub position: u32,
    pub state: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Exit {
    End,
    Into(Move),
}

/// How a place first came by an exit.
#[derive(Clone, Copy)]
pub struct Reason {
    /// The place from which it has the exit. That may be itself.
    pub from: PlaceId,
    /// For a call, the exit of its callee that leads there.
    pub through: Exit,
}

#[derive(Default)]
struct Summary {
    exits: IndexMap<Exit, Reason, FxBuildHasher>,
    /// How many of the exits the users have been told.
    told: usize,
    users: Vec<User>,
}

/// A place that has to hear of the exits of another.
#[derive(Clone, Copy)]
enum User {
    /// It leads there, and so has the same exits. If it is a call, it leads there through this exit
    /// of its callee.
    Predecessor(PlaceId, Exit),
    /// It calls the function whose body that is.
    Caller(PlaceId),
}

pub struct Chart<'a> {
    pub functions: &'a [Function],
    question: &'a Question,
    places: Table<Place>,
    summaries: Vec<Summary>,
    /// The places from here on have not been opened.
    opened: usize,
    /// Places with exits that their users have not been told.
    agenda: VecDeque<PlaceId>,
    /// Work that has yet to go on the meter, counted in exits.
    work: usize,
}

/// Whether a function is a rule in which every term is a tree.
fn is_first_order(function: &Function) -> bool {
    matches!(function.origin, Origin::Rule(_)) && !function.ops.iter().any(Op::is_function)
}

impl Reason {
    /// For an exit that a place has from no other.
    fn own(place: PlaceId) -> Reason {
        Reason {
            from: place,
            through: Exit::End,
        }
    }
}

impl<'a> Chart<'a> {
    /// `functions` is the code without states. There is no chart unless that is of order 1, and the
    /// question's automaton follows a single path.
    pub fn new(functions: &'a [Function], question: &'a Question) -> Option<Self> {
        let mut transitions = question.transitions.iter();
        let reads_words = transitions.all(|transition| transition.moves.len() <= 1);
        if !reads_words || !functions.iter().all(is_first_order) {
            return None;
        }

        let mut chart = Chart {
            functions,
            question,
            places: Table::default(),
            summaries: Vec::new(),
            opened: 0,
            agenda: VecDeque::new(),
            work: 0,
        };
        chart.body(START, INITIAL_STATE);
        Some(chart)
    }

    /// Works until the meter shows `until`, and says whether the answer is known.
    pub fn fill(&mut self, until: u64, meter: &mut Meter) -> Result<bool, Unknown> {
        while !self.has_word() && !self.is_complete() {
            if meter.work >= until {
                return Ok(false);
            }
            if self.opened < self.summaries.len() {
                self.open(self.opened as PlaceId);
                self.opened += 1;
            } else if let Some(place) = self.agenda.pop_front() {
                self.spread(place);
            }
            meter.tick(1 + take(&mut self.work) / EXITS_IN_A_UNIT)?;
        }
        Ok(true)
    }

    /// Whether some word of the language is accepted, as far as is known.
    pub fn has_word(&self) -> bool {
        !self.exits(ROOT).is_empty()
    }

    fn is_complete(&self) -> bool {
        self.opened == self.summaries.len() && self.agenda.is_empty()
    }

    pub fn place(&self, place: PlaceId) -> Place {
        self.places[place]
    }

    pub fn exits(&self, place: PlaceId) -> &IndexMap<Exit, Reason, FxBuildHasher> {
        &self.summaries[place as usize].exits
    }

    pub fn op(&self, place: PlaceId) -> &'a Op {
        let Place { function, op, .. } = self.place(place);
        self.functions[function as usize].op(op)
    }

    fn intern(&mut self, place: Place) -> PlaceId {
        let (id, is_new) = self.places.insert(place);
        if is_new {
            self.summaries.push(Summary::default());
        }
        id
    }

    pub fn operand(&mut self, place: PlaceId, operand: Move) -> PlaceId {
        self.intern(Place {
            function: self.place(place).function,
            op: self.op(place).operands[operand.position as usize],
            state: operand.state,
        })
    }

    pub fn body(&mut self, function: FunctionId, state: u32) -> PlaceId {
        self.intern(Place {
            function,
            op: self.functions[function as usize].result,
            state,
        })
    }

    /// Where a terminal or a choice leads in one step: into an operand, or to the word's end.
    pub fn successors(&self, place: PlaceId) -> Vec<Exit> {
        let op = self.op(place);
        let state = self.place(place).state;
        let Action::Const { terminal, .. } = op.action else {
            let sides = 0..op.operands.len() as u32;
            let into = |position| Exit::Into(Move { position, state });
            return sides.map(into).collect();
        };

        let transitions = self.question.transitions(state, TerminalId(terminal));
        transitions
            .iter()
            .map(|transition| match transition.moves.first() {
                Some(&(position, state)) => Exit::Into(Move { position, state }),
                None => Exit::End,
            })
            .collect()
    }

    /// Gives a new place the exits of its own, and subscribes it to the places that it leads to.
    fn open(&mut self, place: PlaceId) {
        let Place { op, state, .. } = self.place(place);
        self.work += UNITS_TO_OPEN * EXITS_IN_A_UNIT * (1 + self.op(place).operands.len());
        match self.op(place).action {
            Action::Parameter => {
                let position = op;
                let exit = Exit::Into(Move { position, state });
                self.add(place, exit, Reason::own(place));
            }
            Action::Call(callee) => {
                let body = self.body(callee, state);
                self.subscribe(body, User::Caller(place));
            }
            _ => {
                for successor in self.successors(place) {
                    match successor {
                        Exit::End => self.add(place, Exit::End, Reason::own(place)),
                        Exit::Into(operand) => {
                            let next = self.operand(place, operand);
                            self.subscribe(next, User::Predecessor(place, Exit::End));
                        }
                    }
                }
            }
        }
    }

    fn subscribe(&mut self, place: PlaceId, user: User) {
        let summary = &mut self.summaries[place as usize];
        summary.users.push(user);
        for index in 0..summary.told {
            self.tell(user, place, index);
        }
    }

    /// Tells a user the exit that has this index at the place `from`.
    fn tell(&mut self, user: User, from: PlaceId, index: usize) {
        self.work += 1;
        let exit = self.exits(from).keys()[index];
        match (user, exit) {
            (User::Predecessor(place, through), _) => {
                self.add(place, exit, Reason { from, through });
            }
            (User::Caller(call), Exit::End) => {
                let through = Exit::End;
                self.add(call, Exit::End, Reason { from, through });
            }
            (User::Caller(call), Exit::Into(parameter)) => {
                let argument = self.operand(call, parameter);
                self.subscribe(argument, User::Predecessor(call, exit));
            }
        }
    }

    fn add(&mut self, place: PlaceId, exit: Exit, reason: Reason) {
        let Summary { exits, told, .. } = &mut self.summaries[place as usize];
        let is_on_agenda = *told < exits.len();
        exits.entry(exit).or_insert(reason);
        if !is_on_agenda && *told < exits.len() {
            self.agenda.push_back(place);
        }
    }

    /// Tells the users of a place its next exit.
    fn spread(&mut self, place: PlaceId) {
        let summary = &mut self.summaries[place as usize];
        let exit_index = summary.told;
        summary.told += 1;
        if summary.told < summary.exits.len() {
            self.agenda.push_back(place);
        }
        for index in 0..summary.users.len() {
            let user = self.summaries[place as usize].users[index];
            self.tell(user, place, exit_index);
        }
    }
}
