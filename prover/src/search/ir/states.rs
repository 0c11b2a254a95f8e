//! Code under a question. Each function takes a state as a further argument, and has a body for each state,
//! in which terminals are replaced by their transitions. A body is made when it is first called.

use super::code::{Action, Branching, Function, FunctionId, Op, OpId};
use super::program::Few;
use crate::stack::deeper;
use hopump_check::grammar::question::Question;
use hopump_check::index::TerminalId;
use rustc_hash::FxHashMap;
use smallvec::smallvec;
use std::cell::OnceCell;

/// For each state, the body of one function.
type Bodies = Box<[OnceCell<Box<Function>>]>;

pub struct Code<'a> {
    /// Function 0 is the start symbol.
    pub functions: Vec<Function>,
    pub question: Option<&'a Question>,
    bodies: Vec<OnceCell<Bodies>>,
}

struct Body<'a> {
    general: &'a Function,
    question: &'a Question,
    ops: Vec<Op>,
    branchings: Vec<Branching>,
    /// The new operation for an old one or for none, at a state or at none.
    made: FxHashMap<(Option<OpId>, Option<u32>), OpId>,
}

impl<'a> Code<'a> {
    pub fn new(functions: Vec<Function>, question: Option<&'a Question>) -> Self {
        let bodies = question
            .iter()
            .flat_map(|_| &functions)
            .map(|_| OnceCell::new())
            .collect();
        Code {
            functions,
            question,
            bodies,
        }
    }

    pub fn body(&self, id: FunctionId, state: Option<u32>) -> &Function {
        let general = &self.functions[id as usize];
        let Some((question, state)) = self.question.zip(state) else {
            return general;
        };
        let bodies = self.bodies[id as usize]
            .get_or_init(|| question.states.iter().map(|_| OnceCell::new()).collect());
        bodies[state as usize].get_or_init(|| {
            let (ops, branchings, made) = (
                general.ops[..general.arity].to_vec(),
                Vec::new(),
                FxHashMap::default(),
            );
            let mut body = Body {
                general,
                question,
                ops,
                branchings,
                made,
            };
            // The state is a parameter that nothing reads.
            body.ops.push(Op {
                action: Action::Parameter,
                ..blank(state)
            });
            let result = body.op(general.result, Some(state));
            let (
                arity,
                Body {
                    ops, branchings, ..
                },
            ) = (general.arity + 1, body);
            Box::new(Function {
                arity,
                ops,
                result,
                branchings,
                ..*general
            })
        })
    }
}

fn blank(state: u32) -> Op {
    let action = Action::State(state);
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

impl Body<'_> {
    fn push(&mut self, key: (Option<OpId>, Option<u32>), op: Op) -> OpId {
        self.ops.push(op);
        *self.made.entry(key).or_insert(self.ops.len() as OpId - 1)
    }

    fn state(&mut self, state: u32) -> OpId {
        let key = (None, Some(state));
        self.made
            .get(&key)
            .copied()
            .unwrap_or_else(|| self.push(key, blank(state)))
    }

    /// A tree at a state, or any argument as it is.
    fn op(&mut self, id: OpId, state: Option<u32>) -> OpId {
        let old = self.general.op(id);
        match self.made.get(&(Some(id), state)) {
            Some(&known) => return known,
            None if old.action == Action::Parameter && state.is_none() => return id,
            None => {}
        }
        let (action, mut operands) = deeper(|| match (old.action, state) {
            (Action::Parameter, _) => (Action::Apply, smallvec![id]),
            (Action::Const { counted, terminal }, Some(state)) => {
                self.branch(old, counted, terminal, state)
            }
            (action, _) => {
                let inner = state.filter(|_| action == Action::Choice);
                (
                    action,
                    old.operands
                        .iter()
                        .map(|&operand| self.op(operand, inner))
                        .collect(),
                )
            }
        });
        operands.extend(
            state
                .filter(|_| matches!(action, Action::Call(_) | Action::Apply))
                .map(|it| self.state(it)),
        );
        self.push(
            (Some(id), state),
            Op {
                action,
                operands,
                site: old.site.filter(|_| state.is_none()),
                state,
                ..*old
            },
        )
    }

    fn branch(&mut self, old: &Op, counted: bool, terminal: u32, state: u32) -> (Action, Few) {
        let transitions = self.question.transitions(state, TerminalId(terminal));
        let mut moves = Vec::from_iter(
            transitions
                .iter()
                .flat_map(|transition| transition.moves.iter().copied()),
        );
        moves.sort_unstable();
        moves.dedup();
        let position = |step| moves.partition_point(|other| other < step) as u32;
        let ways = transitions
            .iter()
            .map(|transition| transition.moves.iter().map(position).collect())
            .collect();
        let operands = moves
            .iter()
            .map(|&(child, state)| self.op(old.operands[child as usize], Some(state)))
            .collect();
        let (arity, refuting) = (old.operands.len(), self.question.kind.is_property());
        self.branchings.push(Branching {
            counted,
            arity,
            children: moves.iter().map(|it| it.0).collect(),
            ways,
            refuting,
        });
        (Action::Branch(self.branchings.len() as u32 - 1), operands)
    }
}
