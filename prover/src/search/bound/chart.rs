//! Decides a question about words at order 1, in cubic time, as a chart parser does.
//!
//! A *place* is an operation at a state. A word that is read from there ends, or goes on in a parameter at some
//! state. These *exits* do not depend on the arguments, so each place is evaluated once.

use crate::search::interner;
use crate::search::ir::code::{Action, Function, FunctionId, Op, OpId, Origin};
use crate::search::meter::Meter;
use crate::search::options::Unknown;
use hopump_check::grammar::question::Question;
use hopump_check::index::TerminalId;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::collections::VecDeque;

/// So many exits are handed on in the time of a unit of work.
const EXITS_IN_A_UNIT: usize = 8;

pub type PlaceId = u32;

/// A parameter and a state, or nothing where the word ends.
pub type Exit = Option<(OpId, u32)>;

/// How a place first came by an exit: from this other place, which a call reaches by this exit of its callee.
#[derive(Clone, Copy, Default)]
pub struct Reason {
    pub from: PlaceId,
    pub through: Exit,
}

#[derive(Default)]
pub struct Summary {
    pub exits: IndexMap<Exit, Reason, FxBuildHasher>,
    /// How many of them the users have been given.
    told: usize,
    users: Vec<User>,
}

#[derive(Clone, Copy)]
enum User {
    /// It has the same exits, and reaches this place by that exit of its callee, if it is a call.
    Heir(PlaceId, Exit),
    Caller(PlaceId),
}

pub struct Chart<'a> {
    pub functions: &'a [Function],
    question: &'a Question,
    /// The first is the start symbol's.
    pub places: interner::Table<(FunctionId, OpId, u32)>,
    pub summaries: Vec<Summary>,
    /// The places from here on have not been looked at.
    opened: usize,
    /// Places with exits that their users lack.
    news: VecDeque<PlaceId>,
    work: usize,
}

impl<'a> Chart<'a> {
    /// `functions` is the code without states.
    pub fn new(functions: &'a [Function], question: &'a Question) -> Option<Self> {
        let is_flat = |it: &Function| {
            matches!(it.origin, Origin::Rule(_)) && it.ops.iter().all(|op| op.site.is_none())
        };
        let applies = functions.iter().all(is_flat)
            && question.transitions.iter().all(|it| it.moves.len() <= 1);
        let (places, summaries, opened, news, work) = Default::default();
        let mut this = Chart {
            functions,
            question,
            places,
            summaries,
            opened,
            news,
            work,
        };
        this.place((0, functions[0].result, 0));
        applies.then_some(this)
    }

    fn place(&mut self, key: (FunctionId, OpId, u32)) -> PlaceId {
        let (id, is_new) = self.places.insert(key);
        self.summaries.extend(is_new.then(Summary::default));
        id
    }

    pub fn op(&self, place: PlaceId) -> &'a Op {
        let (function, op, _) = self.places[place];
        self.functions[function as usize].op(op)
    }

    pub fn operand(&mut self, place: PlaceId, (position, state): (u32, u32)) -> PlaceId {
        self.place((
            self.places[place].0,
            self.op(place).operands[position as usize],
            state,
        ))
    }

    pub fn body(&mut self, place: PlaceId, callee: FunctionId) -> PlaceId {
        self.place((
            callee,
            self.functions[callee as usize].result,
            self.places[place].2,
        ))
    }

    /// Where a terminal or a choice leads: to an operand at a state, or to the word's end.
    pub fn ways(&self, place: PlaceId) -> Vec<Option<(u32, u32)>> {
        let (op, state) = (self.op(place), self.places[place].2);
        match op.action {
            Action::Const { terminal, .. } => {
                let transitions = self.question.transitions(state, TerminalId(terminal));
                transitions
                    .iter()
                    .map(|it| it.moves.first().copied())
                    .collect()
            }
            _ => (0..op.operands.len() as u32)
                .map(|side| Some((side, state)))
                .collect(),
        }
    }

    fn open(&mut self, place: PlaceId) {
        let (_, op, state) = self.places[place];
        self.work += 2 * EXITS_IN_A_UNIT * (1 + self.op(place).operands.len());
        match self.op(place).action {
            Action::Parameter => self.add(place, Some((op, state)), Reason::default()),
            Action::Call(callee) => {
                let body = self.body(place, callee);
                self.enlist(body, User::Caller(place));
            }
            _ => {
                for way in self.ways(place) {
                    match way.map(|way| self.operand(place, way)) {
                        Some(next) => self.enlist(next, User::Heir(place, None)),
                        None => self.add(
                            place,
                            None,
                            Reason {
                                from: place,
                                through: None,
                            },
                        ),
                    }
                }
            }
        }
    }

    fn enlist(&mut self, place: PlaceId, user: User) {
        self.summaries[place as usize].users.push(user);
        (0..self.summaries[place as usize].told).for_each(|exit| self.tell(place, exit, user));
    }

    fn tell(&mut self, from: PlaceId, exit: usize, user: User) {
        self.work += 1;
        match (user, self.summaries[from as usize].exits.keys()[exit]) {
            (User::Heir(heir, through), exit) => self.add(heir, exit, Reason { from, through }),
            (User::Caller(caller), None) => self.add(
                caller,
                None,
                Reason {
                    from,
                    through: None,
                },
            ),
            (User::Caller(caller), Some(exit)) => {
                let argument = self.operand(caller, exit);
                self.enlist(argument, User::Heir(caller, Some(exit)));
            }
        }
    }

    fn add(&mut self, place: PlaceId, exit: Exit, reason: Reason) {
        let Summary { exits, told, .. } = &mut self.summaries[place as usize];
        let was_quiet = *told == exits.len();
        exits.entry(exit).or_insert(reason);
        self.news
            .extend((was_quiet && *told < exits.len()).then_some(place));
    }

    /// Gives the users of a place its next exit.
    fn spread(&mut self, place: PlaceId) {
        let Summary { exits, told, users } = &mut self.summaries[place as usize];
        let (exit, users) = (*told, users.len());
        *told += 1;
        self.news.extend((*told < exits.len()).then_some(place));
        (0..users)
            .for_each(|user| self.tell(place, exit, self.summaries[place as usize].users[user]));
    }

    /// Whether some word of the language is accepted, as far as is known.
    pub fn has_word(&self) -> bool {
        !self.summaries[0].exits.is_empty()
    }

    /// Works until the meter shows `until`, and says whether the answer is known.
    pub fn fill(&mut self, until: u64, meter: &mut Meter) -> Result<bool, Unknown> {
        while !self.has_word() && (self.opened < self.summaries.len() || !self.news.is_empty()) {
            if meter.work >= until {
                return Ok(false);
            } else if self.opened < self.summaries.len() {
                self.opened += 1;
                self.open(self.opened as PlaceId - 1);
            } else if let Some(place) = self.news.pop_front() {
                self.spread(place);
            }
            meter.tick(1 + std::mem::take(&mut self.work) / EXITS_IN_A_UNIT)?;
        }
        Ok(true)
    }
}
