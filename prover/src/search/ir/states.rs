//! Code under a question, without a product grammar.
//!
//! Each function takes a state of the automaton as a further argument. It has a body for each
//! state, in which terminals are replaced by their transitions. A body is made when first called.

use super::code::{Action, Branching, Function, FunctionId, Op, OpId};
use super::program::Few;
use crate::stack::deeper;
use hopump_kernel::grammar::question::Question;
use hopump_kernel::index::TerminalId;
use rustc_hash::FxHashMap;
use smallvec::smallvec;
use std::cell::OnceCell;

/// For each state, the body of one function.
type Bodies = Box<[OnceCell<Box<Function>>]>;

/// The code of a grammar, and its question if it has one.
pub struct Code<'a> {
    /// The functions without states. The first is the start symbol.
    pub functions: Vec<Function>,
    pub question: Option<&'a Question>,
    bodies: Vec<OnceCell<Bodies>>,
}

/// Makes the body of one function for one state.
struct Specialiser<'a> {
    general: &'a Function,
    question: &'a Question,
    ops: Vec<Op>,
    branchings: Vec<Branching>,
    made: FxHashMap<Source, OpId>,
}

/// What an operation of a specialised body stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    State(u32),
    /// An operation of the general body: a tree at a state, or an argument as it is.
    Op(OpId, Option<u32>),
}

impl<'a> Code<'a> {
    pub fn new(functions: Vec<Function>, question: Option<&'a Question>) -> Self {
        let mut bodies = Vec::new();
        if question.is_some() {
            bodies.resize_with(functions.len(), OnceCell::new);
        }
        Code {
            functions,
            question,
            bodies,
        }
    }

    /// How many operations the functions have, without states.
    pub fn size(&self) -> usize {
        let sizes = self.functions.iter().map(|function| function.ops.len());
        sizes.sum()
    }

    pub fn body(&self, id: FunctionId, state: Option<u32>) -> &Function {
        let general = &self.functions[id as usize];
        let (Some(question), Some(state)) = (self.question, state) else {
            return general;
        };
        let none_yet = || question.states.iter().map(|_| OnceCell::new()).collect();
        let bodies = self.bodies[id as usize].get_or_init(none_yet);
        bodies[state as usize].get_or_init(|| Box::new(specialise(general, question, state)))
    }
}

fn specialise(general: &Function, question: &Question, state: u32) -> Function {
    // The state is one more parameter, which nothing reads.
    let mut parameters = general.ops[..general.arity].to_vec();
    parameters.push(bare_op(Action::Parameter));

    let mut specialiser = Specialiser {
        general,
        question,
        ops: parameters,
        branchings: Vec::new(),
        made: FxHashMap::default(),
    };
    let result = specialiser.op(general.result, Some(state));
    Function {
        arity: general.arity + 1,
        ops: specialiser.ops,
        result,
        branchings: specialiser.branchings,
        ..*general
    }
}

/// An operation that stands for no term.
fn bare_op(action: Action) -> Op {
    Op {
        action,
        operands: Few::new(),
        site: None,
        source: 0,
        closed: false,
        state: None,
        carries: false,
    }
}

impl Specialiser<'_> {
    fn push(&mut self, source: Source, op: Op) -> OpId {
        let id = self.ops.len() as OpId;
        self.ops.push(op);
        self.made.insert(source, id);
        id
    }

    fn state(&mut self, state: u32) -> OpId {
        let source = Source::State(state);
        match self.made.get(&source) {
            Some(&known) => known,
            None => self.push(source, bare_op(Action::State(state))),
        }
    }

    /// A tree at a state, or with no state any argument as it is.
    fn op(&mut self, id: OpId, state: Option<u32>) -> OpId {
        let source = Source::Op(id, state);
        if let Some(&known) = self.made.get(&source) {
            return known;
        }
        let old = self.general.op(id);
        if old.action == Action::Parameter && state.is_none() {
            return id;
        }

        let (action, mut operands) = deeper(|| match (old.action, state) {
            // A tree that is a parameter is applied to the state.
            (Action::Parameter, _) => (Action::Apply, smallvec![id]),
            (Action::Const { counted, terminal }, Some(state)) => {
                let (branching, operands) = self.branching(old, counted, terminal, state);
                self.branchings.push(branching);
                (Action::Branch(self.branchings.len() as u32 - 1), operands)
            }
            (Action::Choice, _) => (Action::Choice, self.operands(old, state)),
            (action, _) => (action, self.operands(old, None)),
        });
        if let Some(state) = state
            && action.is_application()
        {
            operands.push(self.state(state));
        }

        let new = Op {
            action,
            operands,
            site: if state.is_some() { None } else { old.site },
            state,
            ..*old
        };
        self.push(source, new)
    }

    fn operands(&mut self, old: &Op, state: Option<u32>) -> Few {
        let operands = old.operands.iter();
        operands.map(|&operand| self.op(operand, state)).collect()
    }

    /// The transitions of a terminal at a state, with an operand for each distinct move of theirs.
    fn branching(
        &mut self,
        old: &Op,
        counted: bool,
        terminal: u32,
        state: u32,
    ) -> (Branching, Few) {
        let transitions = self.question.transitions(state, TerminalId(terminal));
        let mut moves = Vec::new();
        for transition in transitions {
            moves.extend_from_slice(&transition.moves);
        }
        moves.sort_unstable();
        moves.dedup();

        let mut children = Few::new();
        let mut operands = Few::new();
        for &(child, state) in &moves {
            children.push(child);
            operands.push(self.op(old.operands[child as usize], Some(state)));
        }

        let position_of = |wanted| moves.partition_point(|other| other < wanted) as u32;
        let transitions = transitions
            .iter()
            .map(|transition| transition.moves.iter().map(position_of).collect())
            .collect();
        let branching = Branching {
            counted,
            arity: old.operands.len(),
            children,
            transitions,
            refuting: self.question.kind.is_property(),
        };
        (branching, operands)
    }
}
